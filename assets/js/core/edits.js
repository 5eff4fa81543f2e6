// Changes to a study. Each returns a new study, or throws an Error that says what is wrong.
import { settings } from "./settings.js";
import { chanceOf, find, isSmall, sameIds } from "./study.js";

export const withView = (study, changes) => ({ ...study, view: { ...study.view, ...changes } });

/** With other nodes or links, and without references to those that are gone. */
export function withParts(study, parts) {
  const network = { ...study.network, ...parts };
  if (network.links.length > settings.mostLinks) throw new Error(`The limit is ${settings.mostLinks} links.`);
  const { view, connect, allocation } = study;
  const exists = (id) => Boolean(find(network.links, id));
  const left = (rows) => (rows?.some(({ link }) => !exists(link)) ? rows.filter(({ link }) => exists(link)) : rows);
  return {
    ...study,
    network,
    allocation: allocation && { ...allocation, options: left(allocation.options) },
    connect: Array.isArray(connect) ? connect.filter((id) => find(network.nodes, id)) : connect,
    view: {
      ...view,
      before: left(view.before),
      axes: view.axes?.every(exists) ? view.axes : null,
      sliders: view.sliders.every(exists) ? view.sliders : view.sliders.filter(exists),
      family: view.family?.link == null || (exists(view.family.link) && view.axes?.every(exists)) ? view.family : null,
    },
  };
}

/** Give one value to the "links" or "nodes" that `chosen` picks. */
export const withValue = (study, kind, chosen, { r, q }) => withFields(study, kind, chosen, () => ({ r, q }));

/** As `withValue`, with any `fields(part)` but the id. */
export function withFields(study, kind, chosen, fields) {
  const parts = study.network[kind];
  const changed = parts.map((part) => (chosen(part) ? { ...part, ...fields(part) } : part));
  return { ...study, network: { ...study.network, [kind]: sameIds(changed, parts) } };
}

/** Put a link on axis 0 or 1; if it is on the other, the two swap. */
export function withAxis(study, axis, id) {
  const { axes, family, sliders } = study.view;
  if (!axes || !find(study.network.links, id)) return study;
  const chosen = axes.includes(id) && axes[axis] !== id ? axes.toReversed() : axes.with(axis, id);
  return withView(study, {
    axes: chosen,
    sliders: sliders.filter((other) => other !== id),
    family: family?.link === id ? { ...family, link: axes[axis] } : family,
  });
}

export function withSlider(study, id, wanted) {
  const { family } = study.view;
  const sliders = study.view.sliders.filter((other) => other !== id);
  if (!wanted) return withView(study, { sliders, family: family?.link === id ? null : family });
  if (isSmall(study) || study.view.axes?.includes(id)) return study;
  if (sliders.length >= settings.mostSliders - 2) {
    throw new Error(`A large network has up to ${settings.mostSliders} sliders at once. Remove one first.`);
  }
  return withView(study, { sliders: [...sliders, id] });
}

export function emptyStudy() {
  return { ...settings.format, connect: "all", view: settings.view, network: { name: "sketch", nodes: [], links: [] } };
}

/** The first of prefix1, prefix2, ... from `start` on that is not taken. */
export function freshId(isTaken, prefix, start) {
  let count = start;
  while (isTaken(prefix + count)) count++;
  return prefix + count;
}

const nextId = (parts, prefix) => freshId((id) => find(parts, id), prefix, parts.length + 1);

export function addNode(study, position) {
  const { nodes } = study.network;
  return withParts(study, { nodes: [...nodes, { id: nextId(nodes, "v"), position }] });
}

/** The new link is as reliable as the middle one of those there are. */
export function addLink(study, from, to) {
  const { links } = study.network;
  const { r, q } = links.map(chanceOf).sort((a, b) => a.q - b.q)[links.length >> 1] ?? { r: 0.95, q: 0.05 };
  return withParts(study, { links: [...links, { id: nextId(links, "d"), from, to, r, q }] });
}

export const removeLink = (study, id) => withParts(study, { links: study.network.links.filter((k) => k.id !== id) });

export function removeNode(study, id) {
  const { nodes, links } = study.network;
  return withParts(study, {
    nodes: nodes.filter((node) => node.id !== id),
    links: links.filter((link) => link.from !== id && link.to !== id),
  });
}

export function changeNode(study, id, changes) {
  const { nodes } = study.network;
  return withParts(study, { nodes: nodes.map((node) => (node.id === id ? { ...node, ...changes } : node)) });
}

/** Each half gets half the length and √r, so that the two in series are as reliable, and last as long, as the whole. */
export function splitLink(study, id, position, bendsBefore) {
  const { nodes, links } = addNode(study, position).network;
  const middle = nodes.at(-1).id;
  const whole = find(links, id);
  const r = Math.sqrt(chanceOf(whole).r);
  const life = whole.life && { ...whole.life, years: whole.life.years * 2 ** (1 / whole.life.shape) };
  const half = {
    ...whole,
    life,
    spread: undefined,
    r,
    q: chanceOf(whole).q / (1 + r),
    length: whole.length && whole.length / 2,
  };
  const first = { ...half, to: middle, bends: whole.bends?.slice(0, bendsBefore) };
  const second = { ...half, id: nextId(links, "d"), from: middle, bends: whole.bends?.slice(bendsBefore) };
  return withParts(study, { nodes, links: [...links.map((link) => (link === whole ? first : link)), second] });
}

export function toggleTerminal(study, id) {
  const chosen = Array.isArray(study.connect) ? study.connect : [];
  return { ...study, connect: chosen.includes(id) ? chosen.filter((other) => other !== id) : [...chosen, id] };
}

// Questions about a study. It is the document of docs/studies.md, and is never changed in place.
import { settings } from "./settings.js";
import { chanceOf } from "./units.js";

export { chanceOf };

const indexes = new WeakMap();

/** The part with this id, from `network.links`, `network.nodes` or `network.groups`. */
export function find(parts, id) {
  if (!indexes.has(parts)) indexes.set(parts, new Map(parts.map((part, i) => [part.id, i])));
  return parts[indexes.get(parts).get(id)];
}

/** Say that `parts` has the ids of `earlier` in the same order, which spares indexing it again. */
export function sameIds(parts, earlier) {
  if (indexes.has(earlier)) indexes.set(parts, indexes.get(earlier));
  return parts;
}

export const nodeChanceOf = (node) => (node.r == null ? { r: 1, q: 0 } : node);
/** Whether the links are d1, d2, ..., whose symbols are written r₁, r₂, ... */
export const isNumbered = (links) => links.every((link) => /^d\d+$/.test(link.id));
export const isSmall = (study) => study.network.links.length <= settings.allSliders;

export const needsSource = (connect) => connect === "supply" || connect === "demand";
export const hasDemands = ({ nodes }) => nodes.some((node) => node.demand != null);

/** For each node. Where none has a demand, every node that is not a source has 1. */
export function demandsOf(network) {
  const given = hasDemands(network);
  return network.nodes.map((node) => (given ? (node.demand ?? 0) : Number(!node.source)));
}

export const totalDemand = (network) => demandsOf(network).reduce((sum, demand) => sum + demand, 0);

/** The one value of all links off the axes, or null if they differ. */
export function commonValue({ network, view }) {
  let common = null;
  for (const link of network.links) {
    if (view.axes?.includes(link.id)) continue;
    const chance = chanceOf(link);
    if (common && (common.q !== chance.q || common.r !== chance.r)) return null;
    common = chance;
  }
  return common;
}

const allAlike = (a = [], b = [], alike = Object.is) =>
  a === b || (a.length === b.length && a.every((part, i) => alike(part, b[i])));

const sameChance = (a, b) => a.q === b.q && a.r === b.r;

const sameMembers = (g, h) => g.id === h.id && allAlike(g.links, h.links) && allAlike(g.nodes, h.nodes);

/** Whether R is the same function of the links, nodes and groups in both studies. */
export const sameVariety = (a, b) =>
  JSON.stringify(a.connect) === JSON.stringify(b.connect) &&
  allAlike(
    a.network.nodes,
    b.network.nodes,
    (m, n) => m.id === n.id && !m.source === !n.source && (a.connect !== "demand" || m.demand === n.demand),
  ) &&
  allAlike(a.network.links, b.network.links, (k, l) => k.id === l.id && k.from === l.from && k.to === l.to) &&
  allAlike(a.network.valves, b.network.valves, (v, w) => v.link === w.link && v.node === w.node) &&
  allAlike(a.network.groups, b.network.groups, sameMembers);

/** Whether two studies of the same variety give their nodes and groups the same values, but for those that are `free`. */
export const sameNodesApartFrom = (a, b, free) =>
  ["node", "group"].every((kind) =>
    allAlike(
      a.network[`${kind}s`],
      b.network[`${kind}s`],
      (m, n) => m === n || sameChance(nodeChanceOf(m), nodeChanceOf(n)) || free.includes(`${kind}:${m.id}`),
    ),
  );

/** Likewise their links too. */
export const sameApartFrom = (a, b, free) =>
  sameNodesApartFrom(a, b, free) &&
  allAlike(
    a.network.links,
    b.network.links,
    (k, l) => k === l || sameChance(chanceOf(k), chanceOf(l)) || free.includes(k.id),
  );

/** Without the drawing, which computing does not need. */
export function bare(study) {
  const nodes = study.network.nodes.map(({ id, r, q, source, demand }) => ({ id, r, q, source, demand }));
  const links = study.network.links.map((link) =>
    link.bends || link.traits ? { ...link, bends: undefined, traits: undefined } : link,
  );
  const { name, valves, groups } = study.network;
  return { ...study, network: { name, nodes, links, valves, groups } };
}

/** What the user has yet to pick before the criterion means anything, or null. */
export function unpicked({ connect, network }) {
  if (needsSource(connect) && !network.nodes.some((node) => node.source))
    return "This criterion needs a source: click the nodes that supply the others, with Sources on the Network page.";
  if (connect === "demand" && !(totalDemand(network) > 0))
    return "This criterion needs a total demand above 0: give the nodes demands, in the table on the Network page.";
  if (!Array.isArray(connect) || connect.length) return null;
  return "Click the nodes that must reach each other, with Terminals on the Network page.";
}

export function describeCriterion(connect) {
  if (connect === "all") return "every node reaches every other";
  if (connect === "demand") return "a unit of demand, taken at random, reaches a source";
  return connect === "supply" ? "every node reaches a source" : "the chosen nodes reach each other";
}

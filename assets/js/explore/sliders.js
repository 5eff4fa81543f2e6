// A slider for each free variable, one for all fixed links together, and the search for other links.
import { button, el, field, put, whenChanged } from "../core/dom.js";
import { withAxis, withSlider, withValue, withVariable } from "../core/edits.js";
import { endsOf, nameOf } from "../core/names.js";
import { counted, ofQ, ofR, parseChance, reliability, typedReliability } from "../core/numbers.js";
import { commonValue, isSmall } from "../core/study.js";
import { groupVariable, isTiny, nodeVariable, valueOf, variableOf } from "../core/variables.js";
import { symbol } from "../views/algebra.js";
import { roundStep } from "../views/scales.js";

const NINES = 6;
const MATCHES = 8;

/** A track maps the slider's own number to a chance and back. */
function linearTrack([min, max]) {
  return { min, max, step: roundStep((max - min) / 1000), chance: (value) => ofR(value), value: ({ r }) => r };
}

/** A link's slider spans its axis, or from the lower axis up, unless its value lies outside that. */
export function trackOf(study, id) {
  const { axes, x_range, y_range } = study.view;
  const [low, high] = [x_range, y_range][axes?.indexOf(id)] ?? [Math.min(x_range[0], y_range[0]), 1];
  const { r } = valueOf(study, id);
  return linearTrack(r < low || r > high ? [0, 1] : [low, high]);
}

/** By the number of nines: with every link of a city under 0.9, R is 0 to all purposes. */
const ninesTrack = {
  min: 0,
  max: NINES,
  step: 0.01,
  chance: (nines) => ofQ(Number((10 ** -nines).toPrecision(2))),
  value: ({ q }) => Math.min(NINES, -Math.log10(q)),
};

/** It moves the variable of that `name`, unless `withChance(study, chance)` says otherwise. */
export function slider(
  { state, commit, drag },
  name,
  withChance = (study, chance) => withVariable(study, name, chance),
) {
  let track = null;
  const moved = (chance) => withChance(state.study, chance);
  const settle = (chance) => commit(`Set ${name} to ${reliability(chance)}`, moved(chance));
  const range = el("input", { type: "range", "aria-label": `Reliability of ${name}` });
  const current = () => track.chance(range.valueAsNumber);
  let held = false;
  range.addEventListener("input", () => ((held = true), drag(moved(current()))));
  // A slider that is let go where it started fires no change.
  for (const end of ["change", "pointerup", "pointercancel", "blur"]) {
    range.addEventListener(end, () => held && ((held = false), settle(current())));
  }
  const typed = field(`Value of ${name}`, (text) => settle(parseChance(text)), {
    placeholder: "mixed",
    inputmode: "decimal",
  });

  function show(chance, newTrack) {
    if (!held) {
      track = newTrack;
      Object.assign(range, { min: track.min, max: track.max, step: track.step });
      if (chance) range.value = track.value(chance);
    }
    range.style.setProperty("--filled", `${(100 * (range.valueAsNumber - track.min)) / (track.max - track.min)}%`);
    range.setAttribute("aria-valuetext", chance ? reliability(chance) : "mixed");
    typed.show(chance ? typedReliability(chance) : "");
  }
  return { elements: [range, typed.element], show };
}

function variableRow(views, id, numbered, removable) {
  const { state, look } = views;
  const { elements, show } = slider(views, id);
  const axisButtons = ["x", "y"].map((name, axis) =>
    button(name, () => look(withAxis(state.study, axis, id)), {
      class: `axis ${name}`,
      "aria-label": `Put ${id} on the ${name} axis`,
      title: `Put ${id} on the ${name} axis`,
    }),
  );
  const remove =
    removable &&
    button("×", () => look(withSlider(state.study, id, false)), {
      class: "quiet remove",
      "aria-label": `Remove the slider of ${id}`,
    });
  const element = el(
    "div",
    { class: "slider", "data-link": id },
    el("span", { class: "name", title: id }, symbol(id, numbered)),
    elements,
    axisButtons,
    remove,
  );
  return {
    element,
    draw(study) {
      const { axes } = study.view;
      const axis = axes?.indexOf(id) ?? -1;
      show(valueOf(study, id), trackOf(study, id));
      element.dataset.axis = ["x", "y"][axis] ?? "";
      axisButtons.forEach(
        (control, i) => (control.setAttribute("aria-pressed", i === axis), (control.disabled = !axes)),
      );
    },
  };
}

function search({ state, look, attempt, part }, onFound) {
  const list = el("div", { class: "matches" });
  const input = el("input", { type: "search", "aria-label": "Find a link", autocomplete: "off" });
  const choose = attempt((id) => {
    input.value = "";
    put(list);
    onFound(id);
    look(withSlider(state.study, id, true));
  });
  input.addEventListener("input", () => {
    const wanted = input.value.trim().toLowerCase();
    const { nodes, groups = [] } = state.study.network;
    const rank = ({ id, from, to }) =>
      [
        id.toLowerCase() === wanted,
        id.toLowerCase().includes(wanted),
        `${from} ${to} ${endsOf(nodes, { from, to })}`.toLowerCase().includes(wanted),
      ].indexOf(true);
    const found = wanted
      ? state.study.network.links.filter((link) => rank(link) >= 0).sort((a, b) => rank(a) - rank(b))
      : [];
    const entry = ({ id, from, to }) => button([el("b", {}, id), ` ${endsOf(nodes, { from, to })}`], () => choose(id));
    const isNamed = (node) => node.q > 0 && [node.id, node.label].some((name) => name?.toLowerCase() === wanted);
    const nodeEntry = (node) =>
      button([el("b", {}, nameOf(nodes, node.id)), " node"], () => choose(nodeVariable(node)));
    const hasName = (group) => wanted && groupVariable(group).toLowerCase().includes(wanted);
    const groupEntry = (group) => button([el("b", {}, group.id), " group"], () => choose(groupVariable(group)));
    const isExact = (group) => group.id.toLowerCase() === wanted;
    const entries = [
      ...groups.filter(isExact).map(groupEntry),
      ...found.slice(0, MATCHES).map(entry),
      ...nodes.filter(isNamed).slice(0, 2).map(nodeEntry),
      ...groups
        .filter((group) => hasName(group) && !isExact(group))
        .slice(0, 4)
        .map(groupEntry),
    ];
    put(list, entries, wanted && !entries.length && el("p", {}, "No link, node or group has that name."));
  });
  input.addEventListener("keydown", (event) => event.key === "Enter" && list.querySelector("button")?.click());
  put(part("search"), input, list);
  return input;
}

/** Whether the variable has its slider only because the user asked for one. */
export function isOptional(study, name) {
  const { kind, part } = variableOf(study.network, name);
  const always = kind === "links" ? isSmall(study) : isTiny(study) && (kind === "groups" || part.q > 0);
  return !always && !study.view.axes?.includes(name);
}

export function slidersPanel(views, onFound) {
  const { part, fixed, slidersOf } = views;
  const finder = search(views, onFound);
  const together = slider(views, "all fixed links", (study, chance) =>
    withValue(study, "links", (link) => !study.view.axes?.includes(link.id), chance),
  );
  const title = "Moves every link that is not on an axis";
  put(
    part("together"),
    el("div", { class: "slider" }, el("span", { class: "name", title }, "All fixed"), together.elements),
  );
  const rowsOf = whenChanged((key, numbered) => {
    const rows = JSON.parse(key).map(([id, removable]) => variableRow(views, id, numbered, removable));
    put(
      part("sliders"),
      rows.map((row) => row.element),
    );
    return rows;
  });
  return (study, numbered) => {
    const { network } = study;
    const small = isSmall(study);
    const key = JSON.stringify(slidersOf(study).map((id) => [id, !fixed && isOptional(study, id)]));
    for (const row of rowsOf(key, numbered)) row.draw(study);
    const longest = Math.max(
      0,
      ...slidersOf(study).map((id) => (numbered && !id.startsWith("group:") ? 0 : id.length)),
    );
    part("links").style.setProperty("--name", `${Math.min(112, Math.max(56, 14 + 7.5 * longest))}px`);
    part("search").hidden = (small && (isTiny(study) || !network.groups)) || Boolean(fixed);
    finder.placeholder = `Find any of ${counted(network.links.length, "link")}, to give it a slider`;
    part("together").hidden = network.links.length < 3 || (!small && Boolean(fixed));
    together.show(commonValue(study), small ? linearTrack([0, 1]) : ninesTrack);
  };
}

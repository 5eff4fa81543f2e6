// A slider for each free link, one for all fixed links together, and the search for other links.
import { button, byId, el, field, put, whenChanged } from "../core/dom.js";
import { withAxis, withSlider, withValue } from "../core/edits.js";
import { endsOf } from "../core/names.js";
import { counted, ofQ, ofR, parseChance, reliability, typedReliability } from "../core/numbers.js";
import { settings } from "../core/settings.js";
import { commit, drag, look, state } from "../core/store.js";
import { commonValue, freeLinks, isSmall, valueOf } from "../core/study.js";
import { attempt } from "../shell/notices.js";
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

/** `chosen(link)` says which links it moves. */
export function slider(name, chosen) {
  let track = null;
  const moved = (chance) => withValue(state.study, "links", chosen, chance);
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

function linkRow(id, numbered, removable) {
  const { elements, show } = slider(id, (link) => link.id === id);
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

function search(onFound) {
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
    const { nodes } = state.study.network;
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
    put(
      list,
      found.slice(0, MATCHES).map(entry),
      wanted && !found.length && el("p", {}, "No link or node has that name."),
    );
  });
  input.addEventListener("keydown", (event) => event.key === "Enter" && list.querySelector("button")?.click());
  put(byId("search"), input, list);
  return input;
}

export function slidersPanel(onFound) {
  const finder = search(onFound);
  const together = slider("all fixed links", (link) => !state.study.view.axes?.includes(link.id));
  const title = "Moves every link that is not on an axis";
  put(
    byId("together"),
    el("div", { class: "slider" }, el("span", { class: "name", title }, "All fixed"), together.elements),
  );
  const rowsOf = whenChanged((key, numbered) => {
    const rows = JSON.parse(key).map(([id, removable]) => linkRow(id, numbered, removable));
    put(
      byId("sliders"),
      rows.map((row) => row.element),
    );
    return rows;
  });
  return (study, numbered) => {
    const { view, network } = study;
    const small = isSmall(study);
    const key = JSON.stringify(
      freeLinks(study).map((id) => [id, !small && !settings.replies && !view.axes?.includes(id)]),
    );
    for (const row of rowsOf(key, numbered)) row.draw(study);
    const longest = Math.max(0, ...freeLinks(study).map((id) => id.length));
    byId("links").style.setProperty("--name", `${Math.min(112, Math.max(56, 14 + 7.5 * longest))}px`);
    byId("search").hidden = small || Boolean(settings.replies);
    finder.placeholder = `Find any of ${counted(network.links.length, "link")}, to give it a slider`;
    byId("together").hidden = network.links.length < 3 || (!small && Boolean(settings.replies));
    together.show(commonValue(study), small ? linearTrack([0, 1]) : ninesTrack);
  };
}

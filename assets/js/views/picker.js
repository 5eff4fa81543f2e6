// @ts-check
// Picking a link, node or group by its name instead of on a map.
import { button, el, put } from "../core/dom.js";
import { endsOf, nameOf } from "../core/names.js";
import { counted } from "../core/numbers.js";
import { variableFor } from "../core/variables.js";

/** @typedef {import("../core/types.js").Network} Network */
/** @typedef {"links" | "nodes" | "groups"} Kind */
/** @typedef {{ kind: Kind, part: any, name: string }} Match `name` is that of its variable */

const MOST_MATCHES = 8;

/**
 * The best first: those with just this id or label, those whose name begins with it or holds it, then links by their ends.
 * @param {Network} network
 * @param {Kind[]} kinds
 * @param {string} text
 * @returns {Match[]}
 */
export function matchesOf(network, kinds, text) {
  const typed = text.trim();
  const wanted = typed.toLowerCase();
  /** @type {Match[][]} */
  const ranks = [[], [], [], [], []];
  for (const kind of wanted ? kinds : []) {
    for (const part of /** @type {any[]} */ (network[kind] ?? [])) {
      const names = [part.id, part.label ?? ""].map((name) => name.toLowerCase());
      const rank = [
        part.id === typed,
        names.includes(wanted),
        names.some((name) => name.startsWith(wanted)),
        names.some((name) => name.includes(wanted)),
        kind === "links" && endsOf(network.nodes, part).toLowerCase().includes(wanted),
      ].indexOf(true);
      ranks[rank]?.push({ kind, part, name: variableFor(kind, part) });
    }
  }
  return ranks.flat();
}

/**
 * A search field with its matches under it. Enter takes the first.
 * @param {string} label
 * @param {() => Network} network
 * @param {() => Kind[]} kinds
 * @param {(match: Match, event: MouseEvent | KeyboardEvent) => void} onPick
 */
export function picker(label, network, kinds, onPick) {
  const input = el("input", { type: "search", placeholder: label, "aria-label": label, autocomplete: "off" });
  // Safari gives a pressed button no focus, which would close the list before the click.
  const list = el("div", { class: "choices", onmousedown: (/** @type {Event} */ event) => event.preventDefault() });
  const matches = () => matchesOf(network(), kinds(), input.value);

  /** @type {typeof onPick} */
  function choose(match, event) {
    input.value = "";
    input.focus();
    put(list);
    onPick(match, event);
  }

  /** @param {Match} match */
  function entry(match) {
    const { kind, part } = match;
    const { nodes } = network();
    const about = kind === "links" ? endsOf(nodes, part) : kind.slice(0, -1);
    const title = el("b", {}, kind === "nodes" ? nameOf(nodes, part.id) : part.id);
    return button([title, ` ${about}`], (/** @type {MouseEvent} */ event) => choose(match, event));
  }

  function offer() {
    const found = matches();
    const more = found.length - MOST_MATCHES;
    put(
      list,
      found.slice(0, MOST_MATCHES).map(entry),
      more > 0 && el("p", {}, `and ${counted(more, "other")}`),
      input.value.trim() && !found.length && el("p", { role: "status" }, "Nothing to pick here has that name."),
    );
  }

  /** @param {KeyboardEvent} event */
  function onkeydown(event) {
    const stops = [input, ...list.querySelectorAll("button")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) stops[stops.indexOf(event.target) + step]?.focus();
    else if (event.key === "Enter" && event.target === input && matches().length) choose(matches()[0], event);
    else return;
    event.preventDefault();
  }

  for (const type of ["input", "focus"]) input.addEventListener(type, offer);
  return el("div", { class: "picker", onkeydown }, input, list);
}

// The edits, newest first, each with R before and after.
import { el, put } from "../core/dom.js";
import { number, reliability } from "../core/numbers.js";
import { digitsOf } from "../views/result.js";
import { earlierResultOf, state } from "./session.js";

const SHOWN = 30;

/** Those made since the study was opened. */
function edits() {
  const own = state.done.slice(state.done.findLastIndex((edit) => edit.opening) + 1);
  return own.map(({ label, before, after }) => ({
    label,
    before: earlierResultOf(before),
    after: earlierResultOf(after),
  }));
}

export function editRows() {
  const cells = (result) => [result?.r, result?.q, result?.method];
  const headings = ["before", "after"].flatMap((when) =>
    ["reliability", "unreliability", "method"].map((name) => `${name}_${when}`),
  );
  return [
    ["edit", ...headings],
    ...edits().map(({ label, before, after }) => [label, ...cells(before), ...cells(after)]),
  ];
}

const written = (result) =>
  result ? (result.method === "exact" ? "" : "≈ ") + reliability(result, Math.min(7, digitsOf(result))) : "?";

function entry({ label, before, after }) {
  const gain = before && after ? (after.q < 0.5 ? before.q - after.q : after.r - before.r) : 0;
  const real = Math.abs(gain) > 1e-13 * Math.min(after?.r, after?.q);
  return el(
    "li",
    {},
    el("span", { class: "what", title: label }, label),
    el("span", { class: "change" }, `${written(before)} → ${written(after)}`),
    el("span", { class: gain > 0 ? "gain" : "loss" }, real ? (gain > 0 ? "+" : "") + number(gain, 3) : ""),
  );
}

export function drawLog(holder) {
  const entries = edits().slice(-SHOWN).reverse().map(entry);
  put(holder, entries.length ? el("ol", {}, entries) : el("p", {}, "No edits yet. Every edit can be undone."));
}

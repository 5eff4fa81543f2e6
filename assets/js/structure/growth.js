// Growing a ring, with the terms of the compact form that appear and vanish.
import { button, el } from "../core/dom.js";
import { counted } from "../core/numbers.js";
import { note } from "../reports/parts.js";
import { change, openBuiltin } from "../shell/opening.js";
import { attempt } from "../shell/session.js";
import { symbol } from "../views/algebra.js";

const NAMED = 4;

const growButton = (label, text, ring = 0, disabled = false) =>
  button(
    label,
    attempt(() => change(label, "change", { change: text, ring })),
    { disabled },
  );

function controls(shape) {
  const double = shape?.kind === "double ring";
  if (!double && shape?.kind !== "ring")
    return button(
      "Start from a ring of three",
      attempt(() => openBuiltin("ring:3")),
    );
  const row = (chain, ring) =>
    el(
      "div",
      { class: "row", "data-ring": ring },
      el("span", { class: "aside" }, `Ring of ${chain.slice(0, NAMED).join(", ")}${chain.length > NAMED ? ", …" : ""}`),
      el(
        "span",
        { class: "segments" },
        growButton("Add a link", "add", ring),
        growButton("Remove a link", "remove", ring, chain.length < (double ? 2 : 3)),
      ),
    );
  return [
    shape.chains.slice(0, 2).map(row),
    double ? growButton("Open the second ring", "open") : growButton("Close a second ring", "close"),
  ];
}

/** `earlier` holds the terms before the last edit, if they are known. */
export function growthPanel({ shape, terms }, earlier, links) {
  if (terms.refused) return controls(shape);
  const keyOf = (term) => JSON.stringify(term.toSorted());
  const before = earlier?.refused ? null : earlier;
  const [now, then] = [terms, before ?? terms].map((list) => new Set(list.map(keyOf)));
  const all = [...terms, ...(before ?? []).filter((term) => !now.has(keyOf(term)))].sort((a, b) => a.length - b.length);
  // e₃ must mean the third link, as it does in the formulas; otherwise the whole id is written.
  const numbered = links.every((link, i) => link.id === `d${i + 1}`) && all.flat().every((id) => /^d\d+$/.test(id));
  const written = all.map((term, i) => [
    i ? " + " : "",
    el(
      !now.has(keyOf(term)) ? "del" : then.has(keyOf(term)) ? "span" : "ins",
      {},
      term.length ? term.map((id) => symbol(id, numbered, "e")) : "1",
    ),
  ]);
  const [gained, lost] = [all.length - then.size, all.length - now.size];
  return [
    controls(shape),
    el("p", { class: "formula" }, el("i", {}, "R"), " = ", el("i", {}, "M"), " (", all.length ? written : "0", ")"),
    gained + lost > 0 && note(`${counted(gained, "term")} appeared (underlined), ${lost} vanished (struck out).`),
  ];
}

// @ts-check
// The places of the linked views. Each is named by `data-part`, so that a page can hold any number of them.
import { el } from "../core/dom.js";

/**
 * @param {string} name
 * @param {string} kind its classes
 * @param {...Element} children
 */
const box = (name, kind = "", ...children) => el("div", { "data-part": name, class: kind || null }, children);

/**
 * A card, with the parts `${name}-hint` and `${name}-tools` in its head.
 * @param {string} name
 * @param {string} title
 * @param {string} hint
 * @param {...Element} children
 */
function panel(name, title, hint, ...children) {
  const words = el("div", { "data-part": `${name}-hint`, class: "hint" }, hint);
  const head = el("header", {}, el("h2", {}, title), words, box(`${name}-tools`, "tools"));
  return el("section", { "data-part": name, class: "panel" }, head, children);
}

export const layout = () =>
  box(
    "explore",
    "page",
    box(
      "inputs",
      "",
      panel("town", "Network", "Click a link", Object.assign(box("presets"), { hidden: true }), box("map", "map")),
      panel("links", "Reliabilities", "", box("search"), box("sliders"), box("together")),
      panel("window", "Axes", "", box("window-controls")),
    ),
    box("answer", "panel", box("explore-result", "result")),
    panel("surface", "Surface", "Drag to turn, scroll to zoom", box("surface-plot", "plot"), box("surface-controls")),
    panel("frame", "Frame of lines", "R = a r + b", box("frame-plot", "plot")),
    panel("contour", "Contour map", "Click to move", box("contour-plot", "plot")),
    panel(
      "experiment",
      "Failure experiment",
      "Click a link to break or mend it",
      box("trials", "", box("trials-map", "map"), box("trials-plot", "plot")),
    ),
    box(
      "algebra",
      "",
      panel("cuts", "Chain of cuts", "Fixing one link lowers the dimension by one", box("chain")),
      panel("shape", "This surface", "", box("facts")),
    ),
  );

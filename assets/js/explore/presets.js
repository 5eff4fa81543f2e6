// The pictures of the five-site paper, one click each.
import { button, byId, el, put } from "../core/dom.js";
import { withValue, withView } from "../core/edits.js";
import { ofR } from "../core/numbers.js";
import { ask } from "../core/server.js";
import { attempt } from "../shell/notices.js";
import { show } from "../shell/opening.js";
import { diagonal, PAPER_VALUES } from "./controls.js";

const RULED = ["surface", "rulings", "directrices"];
const figures = () => [
  [
    "Surface",
    "The surface over r₁ and r₂ with its directrices, at r₃ = r₄ = r₅ = 0.95",
    { layers: RULED, rulings: "y", frame_lines: 21 },
  ],
  [
    "Family",
    "Five surfaces in parallel projection along (−1, −1, −1)",
    { layers: RULED, family: { link: null, values: PAPER_VALUES }, ...diagonal() },
  ],
  [
    "Frame",
    "The lines R = a r₁ + b for r₂ = 0, 0.025, …, 1",
    { layers: [...RULED, "lines"], rulings: "x", frame_lines: 41, focus: "frame" },
  ],
  ["Cut", "The cut at r₂ = 0.2", { layers: [...RULED, "planes", "lines", "point"], rulings: "x" }, 0.2],
];

export function presets() {
  const open = (view, r2) =>
    attempt(async () => {
      const reply = await ask("builtin", { text: "five-site" });
      const study = withView(reply.study, { axes: ["d1", "d2"], ...structuredClone(view) });
      show({ ...reply, study: r2 ? withValue(study, "links", (link) => link.id === "d2", ofR(r2)) : study });
    });
  const buttons = figures().map(([name, title, view, r2]) => button(name, open(view, r2), { title }));
  put(
    byId("presets"),
    el("span", { title: "The figures of the five-site paper" }, "Paper's figures"),
    el("div", { class: "segments" }, buttons),
  );
}

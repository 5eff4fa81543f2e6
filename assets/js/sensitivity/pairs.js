// The leading links in pairs: their joint importance, and a small contour map of each pair.
import { el } from "../core/dom.js";
import { withAxis } from "../core/edits.js";
import { number, SHARP, significant } from "../core/numbers.js";
import { Section } from "../core/section.js";
import { settings } from "../core/settings.js";
import { valueOf } from "../core/variables.js";
import { card, csvButton, note } from "../reports/parts.js";
import { state, update } from "../shell/session.js";
import { heightScale } from "../views/scales.js";

const PIXELS = 112;
const BANDS = 12;

function bandColours() {
  const stops = settings.surfaceColours.map((hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)));
  return Array.from({ length: BANDS }, (_, band) => {
    const at = (band / BANDS) * (stops.length - 1);
    return [...stops[Math.floor(at)].map((value, i) => value + (at % 1) * (stops[Math.floor(at) + 1][i] - value)), 255];
  });
}

/** Each on a scale of its own, so that the shape shows however small the effect. */
function contours(surface, colours) {
  const canvas = el("canvas", { width: PIXELS, height: PIXELS });
  const image = new ImageData(PIXELS, PIXELS);
  const height = heightScale(
    [0, 1].flatMap((x) => [0, 1].map((y) => surface.over(x, y))),
    "R",
  );
  const band = (x, y) =>
    Math.max(0, Math.min(BANDS - 1, Math.floor(BANDS * height.place(surface.over(x / PIXELS, 1 - y / PIXELS)))));
  for (let n = 0; n < PIXELS * PIXELS; n++) {
    const [x, y] = [n % PIXELS, Math.floor(n / PIXELS)];
    const border = band(x, y) !== band(x + 1, y) || band(x, y) !== band(x, y + 1);
    image.data.set(border ? [255, 255, 255, 255] : colours[band(x, y)], 4 * n);
  }
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas;
}

export function pairsTopic({ links, fields, method }, study, page) {
  if (links.length < 2) return note("Pairs need two links.");
  const body = new Section(links, fields, method);
  const colours = bandColours();
  const surfaceOf = (x, y) => body.keep([x, y], (id) => valueOf(study, id));
  function twistOf(x, y) {
    const { value, error } = surfaceOf(x, y).terms()[3];
    return 2 * error > SHARP * Math.abs(value) ? null : significant(value, error);
  }
  const twists = links.map((y) => links.map((x) => (x === y ? 0 : twistOf(x, y))));
  const most = Math.max(...twists.flat().map(Math.abs)) || 1;

  function cell(y, row, x, column) {
    if (row === column) return el("b", { title: x }, x);
    const twist = twists[row][column];
    const onclick = () => update({ study: withAxis(withAxis(state.study, 0, x), 1, y), page: "explore" });
    const attributes = {
      type: "button",
      onclick,
      "aria-label": `Explore ${x} and ${y}`,
      title: `${x} and ${y}: twist ${twist === null ? "not known" : number(twist)}`,
    };
    if (twist === null) return el("button", attributes, "–");
    if (row > column) return el("button", attributes, contours(surfaceOf(x, y), colours));
    const style = `background: color-mix(in srgb, ${twist < 0 ? "#5aa9e0" : "#f0a050"} ${55 * Math.abs(twist / most) ** 0.4}%, var(--panel))`;
    return el("button", { ...attributes, style }, (twist > 0 ? "+" : "") + number(twist, 2));
  }
  const matrix = el(
    "div",
    { class: "matrix", style: `--size: ${links.length}` },
    links.map((y, row) => links.map((x, column) => cell(y, row, x, column))),
  );
  page.paint({ marked: links });
  return [
    el(
      "div",
      {},
      card(
        `The ${links.length} leading links (${method})`,
        csvButton("pairs", () => [["link", ...links], ...links.map((id, i) => [id, ...twists[i]])]),
        twists.flat().includes(null) && note("A dash marks a pair whose bounds are too wide. Raise the budget."),
        matrix,
      ),
    ),
    el(
      "div",
      {},
      card(
        "How to read it",
        null,
        el(
          "p",
          {},
          "Above the diagonal stands each pair's joint importance, the twist of its surface. Below 0 (blue) the two stand in for each other, so improving one is enough. Above 0 (orange) they complement each other, and are best improved together.",
        ),
        el(
          "p",
          {},
          "Below the diagonal is the pair's contour map: the column's link runs from 0 to 1 across, and the row's upwards.",
        ),
        el("p", {}, "Click any pair to open it in Explore."),
      ),
    ),
  ];
}

// The controls of the view: ranges, scale and target; layers, family, projection and camera.
import { button, el, field, options, put, toggles, whenChanged } from "../core/dom.js";
import { ofQ, parseShare, plainNumber } from "../core/numbers.js";
import { settings } from "../core/settings.js";
import { commonValue, isSmall } from "../core/study.js";
import { valueOf } from "../core/variables.js";
import { symbol } from "../views/algebra.js";

const LEAST_SPAN = 1e-9;
const LAYERS = [
  ["surface", "Surface", "R over the two links on the axes"],
  ["rulings", "Rulings", "The straight lines that make up the surface"],
  ["directrices", "Directrices", "The edges between which the rulings run"],
  ["planes", "Planes", "The two cutting planes, at the sliders' values"],
  ["lines", "Lines", "Where the cutting planes meet the surface"],
  ["point", "Point", "The present state, where the two lines meet"],
  ["target", "Target", "The level plane at the target R, and its hyperbola"],
];

const labelled = (text, ...controls) => el("span", { class: "labelled" }, el("span", {}, text), controls);

function rangeRow({ state, setView }, name) {
  const key = `${name}_range`;
  const ends = ["from", "to"].map((end, i) =>
    field(`${name} axis ${end}`, (text) => {
      const range = state.study.view[key].with(i, parseShare(text));
      if (range[1] - range[0] < LEAST_SPAN) throw new Error("The first number must be below the second.");
      setView({ [key]: range });
    }),
  );
  const title = el("span", { class: `name ${name}` });
  return {
    element: el("span", { class: "range" }, title, ends[0].element, "–", ends[1].element),
    show(view, id, numbered) {
      put(title, numbered && id?.length < 4 ? symbol(id, numbered) : el("i", { class: "symbol" }, name));
      ends.forEach((end, i) => end.show(plainNumber(view[key][i], 15)));
    },
  };
}

export function windowControls(views) {
  const { setView, part } = views;
  const rows = ["x", "y"].map((name) => rangeRow(views, name));
  const zooms = toggles(
    "Range of both axes",
    [0, 0.9, 0.99, 0.999].map((low) => [low, `${low}–1`]),
    (low) => setView({ x_range: [low, 1], y_range: [low, 1] }),
  );
  const scale = toggles(
    "Height",
    [
      ["R", "R", "Reliability"],
      ["logQ", "log Q", "Unreliability on a log scale"],
    ],
    (value) => setView({ scale: value }),
  );
  const target = field("Target R", (text) => setView({ target: text.trim() ? parseShare(text) : null }), {
    "data-part": "target",
    title: "Empty it for a target that follows the surface",
  });
  put(part("window-tools"), zooms.element);
  put(
    part("window-controls"),
    rows[0].element,
    labelled("Height", scale.element),
    rows[1].element,
    labelled("Target", target.element),
  );
  return ({ view }, stage, numbered) => {
    rows.forEach((row, i) => row.show(view, view.axes?.[i], numbered));
    zooms.show(String(view.x_range) === String(view.y_range) && view.x_range[1] === 1 ? view.x_range[0] : null);
    scale.show(view.scale);
    const value = view.target ?? stage?.target?.r;
    target.show(value == null ? "" : plainNumber(value, 15));
  };
}

/** The paper's values, except for all links of a large network, which only make sense near their own. */
function familyValues(study, link) {
  if (link != null || isSmall(study)) return settings.familyValues;
  const q = Math.min(0.2, (commonValue(study) ?? valueOf(study, study.view.axes[0])).q || 0.001);
  return [0.25, 0.5, 1, 2, 4].map((factor) => ofQ(Number((q * factor).toPrecision(3))).r);
}

function familyControls({ state, setView, slidersOf }) {
  const select = el("select", { "data-part": "family", "aria-label": "Family" });
  select.addEventListener("change", () => {
    const link = select.value.startsWith(":") ? select.value.slice(1) : null;
    setView({ family: select.value ? { link, values: familyValues(state.study, link) } : null });
  });
  const values = field(
    "Values of the family",
    (text) => {
      const numbers = text
        .split(/[\s;]+|,\s|,(?=\d*\.)/)
        .filter(Boolean)
        .map(parseShare);
      if (!numbers.length || numbers.length > settings.familyColours.length)
        throw new Error(`Give 1 to ${settings.familyColours.length} values, with spaces between.`);
      setView({ family: { ...state.study.view.family, values: numbers } });
    },
    { "data-part": "family-values" },
  );
  const fill = whenChanged((key) => {
    const others = JSON.parse(key);
    put(select, options([["", "none"], ["all", "all fixed links"], ...others.map((id) => [`:${id}`, id])]));
  });
  return {
    element: labelled("Family", select, values.element),
    show(study) {
      const { axes, family } = study.view;
      fill(JSON.stringify(slidersOf(study).filter((id) => !axes?.includes(id))));
      select.disabled = !axes || study.network.links.length < 3;
      select.value = !family ? "" : family.link == null ? "all" : `:${family.link}`;
      values.element.hidden = !family;
      values.show(family?.values.join("  ") ?? "");
    },
  };
}

export function surfaceControls(views) {
  const { state, setView, part } = views;
  const layers = toggles(
    "Layers",
    LAYERS,
    (layer) => {
      const shown = state.study.view.layers;
      setView({ layers: LAYERS.map(([name]) => name).filter((name) => shown.includes(name) !== (name === layer)) });
    },
    "chips",
  );
  const rulings = toggles(
    "Rulings",
    [
      ["x", "x", "Along the x axis"],
      ["y", "y", "Along the y axis"],
      ["both", "both"],
    ],
    (value) => setView({ rulings: value }),
  );
  const projection = toggles(
    "Projection",
    [
      ["perspective", "Perspective"],
      ["parallel", "Parallel"],
    ],
    (value) => setView({ projection: value }),
  );
  const family = familyControls(views);
  const cameras = [
    button("(−1,−1,−1)", () => setView(structuredClone(settings.diagonal)), {
      "data-part": "diagonal",
      title: "Parallel projection along (−1, −1, −1), as in the paper",
    }),
    button("Reset", () => setView({ camera: { ...settings.view.camera } }), { title: "The first point of view" }),
  ];
  put(part("surface-tools"), cameras);
  put(
    part("surface-controls"),
    layers.element,
    el("div", { class: "row" }, labelled("Rulings along", rulings.element), family.element, projection.element),
  );
  return (study) => {
    layers.show(...study.view.layers);
    rulings.show(study.view.rulings);
    projection.show(study.view.projection);
    family.show(study);
  };
}

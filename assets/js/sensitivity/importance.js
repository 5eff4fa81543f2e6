// The importance of every link, and of every node that can fail: a table, a bar chart and the colours of the map.
import { el, put } from "../core/dom.js";
import { number } from "../core/numbers.js";
import { settings } from "../core/settings.js";
import { titleOf } from "../core/variables.js";
import { bars, card, csvButton, figureButton, note } from "../reports/parts.js";
import { rankOf } from "./ranking.js";

const BARS = 12;
let chosen = "birnbaum";

const valueOf = (cell) => (cell === "inf" ? Infinity : (cell ?? NaN));
const written = (value) => (Number.isNaN(value) ? "–" : value === Infinity ? "∞" : number(value, 4));

/** Importance spans many powers of ten, so the colours follow the top four of them at most. A ratio counts from 1. */
function colouring(values, title, floor) {
  const sizes = values.map((value) => value - floor).filter((size) => size > 0 && size < Infinity);
  const top = sizes.reduce((most, size) => Math.max(most, size), 0) || 1;
  const bottom = Math.max(top / 1e4, sizes.reduce((least, size) => Math.min(least, size), top) / 2);
  return {
    symbol: title,
    labels: [number(floor + bottom, 2), number(floor + top, 2)],
    colours: settings.measureColours,
    share: (_, i) => (values[i] > floor ? Math.log((values[i] - floor) / bottom) / Math.log(top / bottom) : 0),
    widening: 1.5,
  };
}

export function importanceTopic({ variables, measures, notes, method }, { network }, page) {
  const right = el("div");
  const names = variables.map((name) => titleOf(network, name));
  const rows = () => [
    ["id", ...Object.keys(measures), "method"],
    ...variables.map((name, i) => [name, ...Object.values(measures).map((cells) => cells[i]), method]),
  ];

  function show() {
    const [, title, meaning] = settings.measures.find(([key]) => key === chosen);
    const values = measures[chosen].map(valueOf);
    const keys = values.map(rankOf);
    const order = variables.map((_, i) => i).sort((a, b) => keys[b] - keys[a]);
    const tied = keys.filter((key) => key === keys[order[0]]).length;
    const leaders = order.slice(0, BARS);
    const longest = 1.15 * Math.max(0, ...leaders.map((i) => values[i]).filter(Number.isFinite)) || 1;
    const series = {
      values: leaders.map((i) => Math.min(values[i], longest)),
      color: settings.measureColours[2],
      text: leaders.map((i) => written(values[i])),
      textangle: 0,
      hoverinfo: "text",
    };
    put(
      right,
      card(
        title,
        figureButton("importance", () => ({ kind: "importance", measure: chosen })),
        note(meaning),
        tied > BARS && note(`${tied.toLocaleString("en")} links share the highest value.`),
        bars(
          leaders.map((i) => names[i]),
          [series],
          "",
          { xaxis: { rangemode: "nonnegative" } },
        ),
      ),
    );
    page.paint({ measure: chosen, colouring: colouring(values, title, chosen.startsWith("risk") ? 1 : 0) });
  }
  show();
  const columns = Object.fromEntries(Object.entries(measures).map(([key, cells]) => [key, cells.map(valueOf)]));
  const left = card(
    `Every link${variables.length > network.links.length ? " and node" : ""} (${method})`,
    csvButton("importance", rows),
    note("Click a heading to rank, chart and colour by it."),
    notes.map((text) => note(text)),
    page.ranking(
      { names, columns, chosen, written },
      (key) => ((chosen = key), show()),
      (i) => page.choose(variables[i]),
    ),
  );
  return [el("div", {}, left), right];
}

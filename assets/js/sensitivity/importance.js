// The importance of every link: a table, a bar chart and the colours of the map.
import { button, el, put } from "../core/dom.js";
import { number } from "../core/numbers.js";
import { settings } from "../core/settings.js";
import { bars, card, csvButton, note, table } from "../reports/parts.js";
import { figureButton } from "../shell/figures.js";

const ROWS = 300;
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

export function importanceTopic({ measures, notes, method }, { network: { links } }, page) {
  const [left, right] = [el("div"), el("div")];
  const rows = () => [
    ["id", ...Object.keys(measures), "method"],
    ...links.map((link, i) => [link.id, ...Object.values(measures).map((cells) => cells[i]), method]),
  ];

  function show() {
    const [, title, meaning] = settings.measures.find(([key]) => key === chosen);
    const values = measures[chosen].map(valueOf);
    // Rounded, so that links which are equal but for rounding stay in link order.
    const keys = values.map((value) =>
      Number.isNaN(value) ? -1 : Math.min(Number(value.toPrecision(10)), Number.MAX_VALUE),
    );
    const order = links.map((_, i) => i).sort((a, b) => keys[b] - keys[a]);
    const heading = ([key, text, hint]) =>
      button(text, () => ((chosen = key), show()), {
        class: "sorter",
        title: hint,
        "aria-pressed": String(key === chosen),
      });
    const row = (i) => [
      [links[i].id, ...settings.measures.map(([key]) => written(valueOf(measures[key][i])))],
      () => page.choose(links[i].id),
    ];
    const hint = `Click a heading to rank, chart and colour by it${links.length > ROWS ? `. The first ${ROWS} are shown; the CSV has all` : ""}.`;
    put(
      left,
      card(
        `Every link (${method})`,
        csvButton("importance", rows),
        note(hint),
        notes.map((text) => note(text)),
        table(["Link", ...settings.measures.map(heading)], order.slice(0, ROWS).map(row)),
      ),
    );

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
          leaders.map((i) => links[i].id),
          [series],
          "",
          { xaxis: { rangemode: "nonnegative" } },
        ),
      ),
    );
    page.paint({ measure: chosen, colouring: colouring(values, title, chosen.startsWith("risk") ? 1 : 0) });
  }
  show();
  return [left, right];
}

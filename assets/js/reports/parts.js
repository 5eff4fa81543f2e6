// What the topics of the Structure page share.
import { button, el } from "../core/dom.js";
import { number } from "../core/numbers.js";
import { settings } from "../core/settings.js";
import { figureButton as figureButtonOf } from "../explore/figures.js";
import { saveRows } from "../shell/keeping.js";
import { session } from "../shell/session.js";
import { draw, plain, subscript } from "../views/plotting.js";

/** `show(part)`, unless the server refused that part as too large. */
export const unlessRefused = (part, show) => (part?.refused ? el("p", { class: "refused" }, part.refused) : show(part));

export const card = (title, tools, ...content) =>
  el(
    "article",
    { "data-card": title },
    el("header", {}, el("h3", {}, title), el("div", { class: "tools" }, tools)),
    content,
  );

export const csvButton = (name, rows) =>
  button("CSV", () => saveRows(name, rows()), { "aria-label": `Save the ${name} as CSV` });

export const figureButton = (name, describe) => figureButtonOf(session, name, describe);

/** Two digits, and more where two would read as all. */
export const percent = (share) => `${number(100 * share, share > 0.99 ? 4 : 2)}%`;

export const setText = (ids) => (ids.length ? ids.join(", ") : "none");

/** A table whose rows can be picked; `rows` are [cells, onPick]. */
export function table(headings, rows) {
  const row = ([cells, onPick]) =>
    el(
      "tr",
      onPick ? { tabindex: 0, onclick: onPick, onkeydown: (event) => event.key === "Enter" && onPick(event) } : {},
      cells.map((cell) => el("td", {}, cell)),
    );
  const head = el(
    "thead",
    {},
    el(
      "tr",
      {},
      headings.map((text) => el("th", {}, text)),
    ),
  );
  return el("div", { class: "listing" }, el("table", {}, head, el("tbody", {}, rows.map(row))));
}

export const line = (name, x, y, color, width = 2, dash) => ({
  name,
  x,
  y,
  type: "scatter",
  mode: "lines",
  line: { color, width, dash },
});

export const pairs = (rows) =>
  el(
    "dl",
    { class: "pairs" },
    rows.map(([name, value]) => [el("dt", {}, name), el("dd", { "data-name": name }, value)]),
  );

export const note = (...text) => el("p", { class: "note" }, text);

/** Horizontal bars, the first on top; `series` are { name, values, color } with any further Plotly settings. */
export function bars(names, series, across, layout = {}) {
  const places = names.map((_, i) => -i);
  const traces = series.map(({ values, color, ...rest }) => ({
    type: "bar",
    orientation: "h",
    x: values,
    y: places,
    marker: { color },
    hoverinfo: "x",
    ...rest,
  }));
  const yaxis = { tickvals: places, ticktext: names.map((name) => `${plain(subscript(name))} `), showgrid: false };
  const element = chart(traces, across, "", { yaxis, hovermode: "closest", showlegend: series.length > 1, ...layout });
  element.style.height = `${90 + 22 * Math.max(4, names.length)}px`;
  return element;
}

/** A chart that draws itself whenever it gets a size, or is told to `redraw()`. */
export function chart(traces, across, up, { xaxis, yaxis, ...layout } = {}) {
  const holder = el("div", { class: "plot chart" });
  const axis = (text) => ({
    title: { text, standoff: 6 },
    gridcolor: settings.colours.grid,
    zeroline: false,
    fixedrange: true,
    exponentformat: "power",
  });
  const whole = {
    xaxis: { ...axis(across), ...xaxis },
    yaxis: { ...axis(up), hoverformat: ".7~g", automargin: true, ...yaxis },
    showlegend: true,
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", font: { size: 11 } },
    hovermode: "x unified",
    margin: { l: 52, r: 12, t: 8, b: 48 },
    ...layout,
  };
  holder.redraw = () => draw(holder, [...traces], whole, {});
  const observer = new ResizeObserver(() => {
    if (holder.isConnected) return holder.redraw();
    observer.disconnect();
    holder.querySelectorAll(".drawing").forEach((plot) => Plotly.purge(plot));
  });
  observer.observe(holder);
  return holder;
}

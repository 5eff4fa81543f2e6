// What the Plotly views share.
import { settings } from "../core/settings.js";

const FONT = "system-ui, -apple-system, 'Segoe UI', Roboto, 'Liberation Sans', sans-serif";
const ENTITIES = { "&": "&amp;", "<": "&lt;", ">": "&gt;", $: "&#36;", "%": "&#37;" };

/** Keep Plotly from reading markup, templates or LaTeX in a user's text. */
export const plain = (text) => text.replace(/[&<>$%]/g, (mark) => ENTITIES[mark]);

/** What stands under r for a link: 1 for d1, as in the papers, else its id. */
export function subscript(id, numbered) {
  const own = id.startsWith("group:") ? `group ${id.slice(6)}` : numbered ? id.slice(1) : id;
  const text = id.startsWith("node:") ? (numbered ? "" : "node ") + id.slice(5) : own;
  return text.length > 24 ? `${text.slice(0, 23)}…` : text;
}

export const variable = (id, numbered) => `<i>r</i><sub>${plain(subscript(id, numbered))}</sub>`;

export function axis(scale, title, colour = settings.colours.ink, margin = 0) {
  return {
    range: [-margin, 1 + margin],
    tickvals: scale.ticks.map((tick) => tick.at),
    ticktext: scale.ticks.map((tick) => tick.text),
    tickfont: { size: 11, color: settings.colours.muted },
    title: { text: title, font: { size: 16, color: colour } },
    gridcolor: settings.colours.grid,
    zeroline: false,
  };
}

export const flatAxis = (...given) => {
  const common = axis(...given);
  return {
    ...common,
    title: { ...common.title, standoff: 4 },
    fixedrange: true,
    tickangle: 0,
    ticks: "outside",
    ticklen: 3,
    tickcolor: "#0000",
  };
};

/** Room for the longest tick label. */
export const labelRoom = (scale) => 6.4 * Math.max(...scale.ticks.map((tick) => tick.text.length));

/** With only as many ticks as fit side by side in `pixels`, counted from the last. */
export function thinned(scale, pixels) {
  const every = Math.ceil(((labelRoom(scale) + 10) * (scale.ticks.length - 1)) / Math.max(pixels, 1)) || 1;
  return { ticks: scale.ticks.filter((_, i) => (scale.ticks.length - 1 - i) % every === 0) };
}

export function surfaceColours(height) {
  const colours = height.log ? settings.surfaceColours.toReversed() : settings.surfaceColours;
  return colours.map((colour, i) => [i / (colours.length - 1), colour]);
}

/** Lines through lists of points, as Plotly's coordinates with a gap after each line. */
export function coordinates(lines) {
  const points = lines.flatMap((line) => [...line, [null, null, null]]);
  const along = (i) => points.map((point) => point[i]);
  return lines[0]?.[0]?.length === 3 ? { x: along(0), y: along(1), z: along(2) } : { x: along(0), y: along(1) };
}

export const stroke = (name, lines, color, width, dash) => ({
  name,
  type: "scatter",
  mode: "lines",
  ...coordinates(lines),
  line: { color, width, dash },
});

export const dot = (x, y) => ({
  name: "point",
  type: "scatter",
  mode: "markers",
  x: [x],
  y: [y],
  cliponaxis: false,
  marker: { size: 12, color: settings.colours.ink, line: { color: settings.colours.panel, width: 2 } },
});

const SCALED = ["size", "width", "thickness", "l", "r", "t", "b"];

/** With type, lines and margins as large as presenter mode wants them. */
function enlarged(part, key) {
  if (typeof part === "number") return SCALED.includes(key) ? part * settings.scale : part;
  if (key === "contours") return part; // their size is the step between levels
  if (part?.constructor !== Object) return key === "annotations" ? part.map(enlarged) : part;
  return Object.fromEntries(Object.entries(part).map(([name, value]) => [name, enlarged(value, name)]));
}

export const hasRoom = ({ clientWidth, clientHeight }) => clientWidth >= 20 && clientHeight >= 20;

/** Draw at the holder's size. The plot goes in a child, so that it never props the holder open. */
export function draw(holder, traces, layout, config) {
  const { clientWidth: width, clientHeight: height } = holder;
  if (!hasRoom(holder)) return null;
  const plot =
    holder.querySelector(".drawing") ??
    holder.appendChild(Object.assign(document.createElement("div"), { className: "drawing" }));
  const common = {
    font: { family: FONT, size: 12, color: settings.colours.ink },
    hoverlabel: { bgcolor: settings.colours.panel, font: { color: settings.colours.ink } },
    paper_bgcolor: "#0000",
    plot_bgcolor: "#0000",
  };
  Plotly.react(
    plot,
    traces.map(enlarged),
    { ...enlarged({ ...common, showlegend: false, ...layout }), width, height },
    { displayModeBar: false, showSendToCloud: false, ...config },
  );
  return plot;
}

// The front of cost against reliability. A click, or the slider under it, picks a design.
import { byId, el, put, whenChanged } from "../core/dom.js";
import { number, reliability } from "../core/numbers.js";
import { settings } from "../core/settings.js";
import { chart, csvButton, figureButton, line, note } from "../reports/parts.js";
import { plain } from "../views/plotting.js";
import { heightScale } from "../views/scales.js";
import { unpacked } from "./design.js";

export function frontChart({ resource, proven, designs, log }, posed, onPick) {
  put(byId("front-tools"));
  if (!designs.length)
    return {
      elements: note(proven ? "No design fits the other budgets." : "No design was found within the other budgets."),
      mark() {},
    };
  const { colours } = settings;
  const values = designs.map((design) => design.value);
  const height = heightScale(values, log ? "logQ" : "R");
  const costOf = (design) => design.used[resource];
  const points = (name, some, color, marker, width = 0) => ({
    ...line(
      name,
      some.map(costOf),
      some.map(({ value }) => height.place(value)),
      color,
      width,
    ),
    mode: width ? "lines+markers" : "markers",
    marker: { color, ...marker },
    text: some.map((design) => `${plain(resource)} ${number(costOf(design))}, R = ${reliability(design.value)}`),
    hoverinfo: "text",
    cliponaxis: false,
    showlegend: some.length > 0,
  });
  const steps = points(
    proven ? "proven front" : "best found",
    designs,
    colours.ruling,
    { size: designs.length > 60 ? 4 : 7 },
    1.4,
  );
  steps.line.shape = "hv";
  const traces = [steps];
  const symbol = `<i>${height.symbol}</i>${posed().allocation.objective === "exact" ? "" : "<sub>H</sub>"}`;
  const yaxis = {
    range: [-0.03, 1.03],
    tickvals: height.ticks.map((tick) => tick.at),
    ticktext: height.ticks.map((tick) => tick.text),
  };
  const holder = chart(traces, plain(resource), symbol, {
    yaxis,
    xaxis: { rangemode: "nonnegative" },
    hovermode: "closest",
  });
  const label = "Design on the front";
  const range = el("input", { type: "range", min: 0, max: designs.length - 1, value: 0, "aria-label": label });
  const pick = (place) => onPick({ ...unpacked(designs)(place), place });
  range.addEventListener("change", () => pick(range.valueAsNumber));
  holder.addEventListener("click", (event) => {
    const { xaxis, yaxis: upright } = holder.querySelector(".drawing")._fullLayout;
    const box = holder.getBoundingClientRect();
    const away = steps.x.map((x, i) =>
      Math.hypot(
        box.left + xaxis._offset + xaxis.l2p(x) - event.clientX,
        box.top + upright._offset + upright.l2p(steps.y[i]) - event.clientY,
      ),
    );
    pick(away.reduce((best, distance, i) => (distance < away[best] ? i : best), 0));
  });
  const rows = () => [
    [resource, "reliability", "unreliability", "proven"],
    ...designs.map((design) => [costOf(design), design.value.r, design.value.q, proven]),
  ];
  put(
    byId("front-tools"),
    csvButton("front", rows),
    figureButton("front", () => ({ kind: "front", study: posed() })),
  );

  const mark = whenChanged((optimum, picked) => {
    const shown = (design) => (design && costOf(design) != null ? [design] : []);
    traces.splice(
      1,
      2,
      points("answer", shown(optimum), colours.spare, { size: 13, symbol: "diamond" }),
      points("picked", shown(picked), colours.ink, { size: 15, symbol: "circle-open", line: { width: 2.5 } }),
    );
    range.value = picked?.place ?? designs.findLastIndex((design) => optimum && costOf(design) <= costOf(optimum));
    range.style.setProperty("--filled", `${(100 * range.valueAsNumber) / range.max}%`);
    range.setAttribute("aria-valuetext", steps.text[range.valueAsNumber]);
    holder.redraw();
  });
  const hint = note("Click a point, or move the slider, to pick a design.");
  return { elements: [holder, el("div", { class: "slider timeline" }, range), hint], mark };
}

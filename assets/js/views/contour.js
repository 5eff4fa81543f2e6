// The contour map. Pressing or dragging on it moves the point.
import { el } from "../core/dom.js";
import { ofR, reliability } from "../core/numbers.js";
import { settings } from "../core/settings.js";
import { dot, draw, flatAxis, labelRoom, stroke, surfaceColours, thinned, variable } from "./plotting.js";
import { roundStep } from "./scales.js";
import { border, heights, samples } from "./stage.js";

/** `onPoint` gets the two chances, and whether the pointer was released. */
export function contourView(holder, onPoint) {
  const pad = el("div", { class: "pad" });
  holder.append(pad);
  let shown = null;
  let pressed = false;

  function pick(event) {
    const box = pad.getBoundingClientRect();
    const places = [(event.clientX - box.left) / box.width, (box.bottom - event.clientY) / box.height];
    return [shown.view.x_range, shown.view.y_range].map(([low, high], i) => {
      const step = roundStep((high - low) / 500);
      const value = Math.round((low + places[i] * (high - low)) / step) * step;
      return ofR(Math.min(high, Math.max(low, Number(value.toPrecision(14)))));
    });
  }
  pad.addEventListener("pointerdown", (event) => {
    pressed = true;
    pad.setPointerCapture(event.pointerId);
    onPoint(pick(event), false);
  });
  pad.addEventListener("pointermove", (event) => {
    if (pressed) onPoint(pick(event), false);
    else pad.title = `R = ${reliability(shown.surface.at(...pick(event)))}`;
  });
  for (const end of ["pointerup", "pointercancel"]) {
    pad.addEventListener(end, (event) => {
      if (pressed) onPoint(end === "pointerup" ? pick(event) : shown.point, true);
      pressed = false;
    });
  }

  return (stage, numbered) => {
    shown = stage;
    const { colours } = settings;
    const { view, height, inside } = stage;
    const places = samples(stage, 41);
    const heightAt = heights(stage);
    const [u, v] = [stage.x.place(stage.point[0].r), stage.y.place(stage.point[1].r)];
    const edge = border(stage);
    const margin = { l: 38 + labelRoom(stage.y), r: 42 + labelRoom(height), t: 12, b: 46 };
    const map = {
      name: "contours",
      type: "contour",
      x: places,
      y: places,
      z: places.map((y) => places.map((x) => heightAt(x, y))),
      zmin: 0,
      zmax: 1,
      colorscale: surfaceColours(height),
      autocontour: false,
      contours: { start: 0.1, end: 0.9001, size: 0.1 },
      line: { color: colours.panel, width: 0.7 },
      colorbar: {
        tickvals: height.ticks.map((tick) => tick.at),
        ticktext: height.ticks.map((tick) => tick.text),
        tickfont: { size: 11, color: colours.muted },
        title: { text: `<i>${height.symbol}</i>`, font: { size: 14 } },
        thickness: 9,
        outlinewidth: 0,
        x: 1,
        xpad: 12,
        ypad: 0,
      },
    };
    const traces = [
      map,
      inside[1] &&
        stroke(
          "line along x",
          [
            [
              [0, v],
              [1, v],
            ],
          ],
          colours.x,
          2,
        ),
      inside[0] &&
        stroke(
          "line along y",
          [
            [
              [u, 0],
              [u, 1],
            ],
          ],
          colours.y,
          2,
        ),
      stage.before && stroke("before", [border({ ...stage, ...stage.before })], colours.before, 2, "dot"),
      edge.length && stroke("target", [edge], colours.target, 2.8),
      inside.every(Boolean) && dot(u, v),
    ];
    const middle = edge.reduce(
      (best, point) => (Math.abs(point[0] - point[1]) < Math.abs(best[0] - best[1]) ? point : best),
      edge[0],
    );
    const label = middle && {
      x: middle[0],
      y: middle[1],
      showarrow: false,
      text: `<i>R</i> = ${reliability(stage.target, 12)}`,
      xanchor: middle[0] > 0.4 ? "right" : "left",
      yanchor: middle[1] > 0.15 ? "top" : "bottom",
      font: { size: 12, color: colours.target },
      bgcolor: `${colours.panel}d0`,
    };
    const layout = {
      xaxis: flatAxis(
        thinned(stage.x, holder.clientWidth / settings.scale - margin.l - margin.r),
        variable(view.axes[0], numbered),
        colours.x,
      ),
      yaxis: flatAxis(stage.y, variable(view.axes[1], numbered), colours.y),
      annotations: label ? [label] : [],
      margin: { ...margin, autoexpand: false },
    };
    pad.style.inset = [..."trbl"].map((side) => `${margin[side] * settings.scale}px`).join(" ");
    draw(holder, traces.filter(Boolean), layout, { staticPlot: true });
  };
}

// The frame: the rulings along the first axis, seen from the front.
import { settings } from "../core/settings.js";
import { dot, draw, flatAxis, labelRoom, stroke, thinned, variable } from "./plotting.js";
import { number } from "../core/numbers.js";
import { steps } from "./scales.js";
import { heights, samples } from "./stage.js";

export function drawFrame(holder, stage, numbered) {
  const { colours } = settings;
  const { view, height, target, inside, before } = stage;
  const heightAt = heights(stage);
  const line = (v, at = heightAt) => samples(stage, height.log ? 60 : 2).map((u) => [u, at(u, v)]);
  const [u, v] = [stage.x.place(stage.point[0].r), stage.y.place(stage.point[1].r)];
  const level = target && height.place(target);
  const traces = [
    {
      ...stroke(
        "frame",
        steps([0, 1], view.frame_lines)
          .filter((at) => at <= stage.reach)
          .map((at) => line(at)),
        colours.ruling,
        0.9,
      ),
      opacity: 0.6,
    },
    target &&
      view.layers.includes("target") &&
      stroke(
        "target",
        [
          [
            [0, level],
            [1, level],
          ],
        ],
        colours.target,
        1.6,
        "dash",
      ),
    before &&
      stroke(
        "before",
        [line(stage.y.place(before.point[1].r), heights(stage, before.surface))],
        colours.before,
        2,
        "dot",
      ),
    stroke("current line", [line(v)], colours.x, 3.5),
    inside.every(Boolean) && dot(u, height.place(stage.result)),
  ];
  // The lowest line is named where it leaves the most room; the others follow in even steps.
  const lowest = {
    x: 0.5,
    y: heightAt(0.5, 0),
    xanchor: "left",
    yanchor: height.log || heightAt(0.5, 0) < 0.1 ? "bottom" : "top",
    xshift: 4,
    showarrow: false,
    text: `${variable(view.axes[1], numbered)} = ${number(view.y_range[0], 12)}`,
    font: { size: 12, color: colours.y },
  };
  const margin = { l: 38 + labelRoom(height), r: 22, t: 8, b: 46 };
  const layout = {
    xaxis: flatAxis(
      thinned(stage.x, holder.clientWidth / settings.scale - margin.l - margin.r),
      variable(view.axes[0], numbered),
      colours.x,
      0.01,
    ),
    yaxis: flatAxis(height, `<i>${height.symbol}</i>`, colours.ink, 0.02),
    annotations: [lowest],
    margin,
  };
  draw(holder, traces.filter(Boolean), layout, { staticPlot: true });
}

// What the three plots share: the surface, the point, the axes and the target.
import { ofR } from "../core/numbers.js";
import { valueOf } from "../core/variables.js";
import { heightScale, linkScale, roundStep, steps } from "./scales.js";

const TRAIL = 6;

const cornersOf = (surface, view) => view.x_range.flatMap((x) => view.y_range.map((y) => surface.at(ofR(x), ofR(y))));

/** A round number well inside the surface's heights, or the earlier one while that is still inside. */
export function fittingTarget(corners, earlier) {
  const values = corners.map(({ r }) => r);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  if (high - low < 1e-13 * high || high < 1e-290) return null;
  if (earlier > low + 0.3 * (high - low) && earlier < high - 0.03 * (high - low)) return earlier;
  const step = roundStep((high - low) / 10);
  return Number((Math.round((low + 0.78 * (high - low)) / step) * step).toPrecision(15));
}

/** During a drag, `earlier` keeps its axes and target for as long as they serve, so that the surface is seen to move. */
export function stageOf({ familyOf, beforeOf }, study, body, earlier, dragging, sweep = null) {
  const { view } = study;
  const point = view.axes.map((id) => valueOf(study, id));
  const surface = body.keep(view.axes, (id) => valueOf(study, id));
  const trail = (r) => ({
    chance: ofR(r),
    surface: body.keep(view.axes, (id) => (sweep.links.includes(id) ? ofR(r) : valueOf(study, id))),
  });
  const family = sweep
    ? sweep.kind === "body" && steps([0, 1], TRAIL).map(trail)
    : view.family && familyOf(study, body);
  const before = family || sweep ? null : beforeOf(study);
  const corners = cornersOf(surface, view);
  const result = surface.at(...point);
  const [x, y] = [linkScale(view.x_range), linkScale(view.y_range)];
  const inside = [x.place(point[0].r), y.place(point[1].r)].map((at) => at > -1e-9 && at < 1 + 1e-9);

  function fitted(chances, scale) {
    const shown = inside.every(Boolean) ? [...chances, result] : chances;
    const places = dragging && scale ? shown.map(scale.place) : [];
    const serves =
      Math.min(...places) >= -1e-9 &&
      Math.max(...places) <= 1 + 1e-9 &&
      Math.max(...places) - Math.min(...places) > 0.15;
    return serves ? scale : heightScale(shown, view.scale);
  }
  const height = fitted([...corners, ...(before ? cornersOf(before.surface, view) : [])], earlier?.height);
  const ownTarget = dragging && earlier ? earlier.ownTarget : fittingTarget(corners, earlier?.ownTarget);
  const target = view.target ?? ownTarget;
  return {
    view,
    surface,
    family: family || null,
    sweep,
    reach: sweep?.kind === "surface" ? sweep.at : 1, // how much of the y axis the surface covers
    before,
    point,
    result,
    x,
    y,
    inside,
    height,
    ownTarget,
    familyHeight: !family
      ? null
      : fitted(
          family.flatMap((member) => cornersOf(member.surface, view)),
          earlier?.familyHeight,
        ),
    target: target == null ? null : ofR(target),
  };
}

/** The place of a point in the unit square, or null if it lies outside. */
export function placeOf(stage, point) {
  const place = [stage.x.place(point[0].r), stage.y.place(point[1].r)];
  return place.every((at) => at > -1e-9 && at < 1 + 1e-9) ? place : null;
}

/** Where to sample an axis. On a log scale the surface plunges at the upper end, so the samples crowd there. */
export const samples = (stage, count) =>
  steps([0, 1], count).map((at) => (stage.height.log ? 1 - (1 - at) ** 2.5 : at));

/** A function from the unit square to the height of a surface. */
export const heights =
  (stage, surface = stage.surface, height = stage.height) =>
  (u, v) =>
    height.place(surface.over(stage.x.value(u), stage.y.value(v)));

/** Points [u, v] of the unit square where R equals the target. Each ruling crosses it once at most. */
export function border(stage) {
  const { surface, target, x, y } = stage;
  if (!target) return [];
  const excess = (u, v) => {
    const { r, q } = surface.over(x.value(u), y.value(v));
    return target.q < 0.5 ? target.q - q : r - target.r;
  };
  const crossing = (from, to) => from / (from - to);
  return steps([0, 1], 81)
    .flatMap((at) => [
      [crossing(excess(0, at), excess(1, at)), at],
      [at, crossing(excess(at, 0), excess(at, 1))],
    ])
    .filter((point) => point.every((at) => at >= 0 && at <= 1))
    .sort((a, b) => a[0] - b[0] || b[1] - a[1]);
}

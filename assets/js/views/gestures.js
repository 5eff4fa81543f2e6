// @ts-check
// Dragging, the wheel, a trackpad and two fingers on a drawing, as d3-zoom understands them.
import { select, zoom } from "../vendor/d3-zoom.js";

/**
 * While `allowed()`, each step of a gesture comes as a factor about the element's middle and then a shift in pixels.
 * @param {SVGSVGElement} element
 * @param {() => boolean} allowed
 * @param {(factor: number, shift: number[]) => void} onStep
 */
export function panAndZoom(element, allowed, onStep) {
  const holder = element.parentElement;
  let last = { k: 1, x: 0, y: 0 };
  const behaviour = zoom()
    .clickDistance(Infinity)
    .touchable(true)
    .filter(
      (/** @type {MouseEvent} */ event) =>
        element.contains(/** @type {Node} */ (event.target)) && !event.button && allowed(),
    )
    .on("zoom", (/** @type {{ transform: typeof last }} */ { transform }) => {
      const factor = transform.k / last.k;
      const [x, y] = [holder.clientWidth / 2, holder.clientHeight / 2];
      const shift = [transform.x + (x - last.x) * factor - x, transform.y + (y - last.y) * factor - y];
      last = transform;
      onStep(factor, shift);
    });
  // A double click is two clicks of the drawing's tool.
  select(holder).call(behaviour).on("dblclick.zoom", null);
}

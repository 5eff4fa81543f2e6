// The keyboard on a map: the arrows go from one link or node to the next, and Enter does what a click does.
import { ownArrows } from "../core/dom.js";

const STEPS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

/** `count()` is how many there are to pick from; `show`, `pick` and `zoom` get the place of one, or a factor. */
export function mapKeys(canvas, { count, show, pick, zoom }) {
  let place = -1;
  ownArrows(canvas, ({ key, shiftKey }) => {
    if (STEPS[key] && count()) show((place = (Math.max(place + STEPS[key], -1) + count()) % count()));
    else if (["Enter", " "].includes(key) && place >= 0 && place < count()) pick(place, shiftKey);
    else if (["+", "-"].includes(key) && count()) zoom(key === "+" ? 1.6 : 1 / 1.6);
    else return false;
    return true;
  });
}

// @ts-check
// Beside R: what it rests on. All of it follows from the study, so it is shown for exactly as long as it holds.
import { partsOf } from "../core/connection.js";
import { button, el, onceFor, put } from "../core/dom.js";
import { counted, number } from "../core/numbers.js";
import { settings } from "../core/settings.js";
import { commonOutages, isAssumed, kindOf, unitsOf } from "../core/units.js";
import { nodeVariables } from "../core/variables.js";

/** @typedef {{ text: string, doubtful?: boolean, offer?: string }} Premise */

const OUTAGES = { rate: "failures a year", rate_per_km: "failures per km a year", mtbf: "h between failures" };

/**
 * @param {import("../core/types.js").Network} network
 * @returns {Premise[]}
 */
function premises(network) {
  const { links } = network;
  const count = (/** @type {(link: import("../core/types.js").Link) => unknown} */ test) => links.filter(test).length;
  const [assumed, closed, spared] = [count(isAssumed), count((k) => k.closed), count((k) => unitsOf(k) > 1)];
  const [common, parts, weak] = [commonOutages(links), partsOf(network), nodeVariables(network).length];
  const unmeasured = assumed === count((link) => link.rate_per_km != null && link.length == null);
  const sound = count((link) => link.rate === 0);
  const kind = common && kindOf(common.unit);
  return [
    assumed > 0 && {
      text: `${settings.assumed.r} is assumed for ${counted(assumed, "link")}${unmeasured ? " with no length" : ""}`,
      doubtful: true,
      offer: "r",
    },
    parts > 1 && links.length > 0 && { text: counted(parts, "separate part"), doubtful: true, offer: "largest-part" },
    closed > 0 && { text: `${counted(closed, "closed link")} kept`, offer: "drop-closed" },
    2 * common?.count > links.length && {
      text:
        `${number(common.unit[kind], 4)} ${OUTAGES[kind]}, ${number(common.unit.mttr, 4)} h to repair` +
        (common.count < links.length - assumed - sound ? `, on ${counted(common.count, "link")}` : ""),
    },
    sound > 0 && sound < links.length && { text: `no failures on ${counted(sound, "link")}` },
    network.valves?.length > 0 && { text: counted(network.valves.length, "valve") },
    network.groups?.length > 0 && { text: `${counted(network.groups.length, "group")} can fail` },
    spared > 0 && { text: `spares on ${counted(spared, "link")}` },
    weak > 0 && { text: `${counted(weak, "node")} can fail` },
  ].filter(Boolean);
}

/**
 * Adds the line to `holder`, and gives the function that draws it.
 * @param {import("../core/session.js").Session} session
 * @param {HTMLElement} holder
 */
export function basisView({ state, offers, attempt }, holder) {
  const element = holder.appendChild(el("div", { class: "basis" }));
  const entry = (/** @type {Premise} */ { text, doubtful, offer }) =>
    el(
      "span",
      { class: doubtful && "doubtful" },
      text,
      offers[offer] && button(offers[offer][0], attempt(offers[offer][1]), { class: "link", "data-offer": offer }),
    );
  const draw = onceFor((network) => put(element, premises(network).map(entry)));
  // A line that comes or goes would move the view under the pointer.
  return () => state.dragging || draw(state.study.network);
}

// Beside R: what it rests on. All of it follows from the study, so it is shown for exactly as long as it holds.
import { partsOf } from "../core/connection.js";
import { button, byId, el, onceFor, put } from "../core/dom.js";
import { counted, number } from "../core/numbers.js";
import { settings } from "../core/settings.js";
import { state, update } from "../core/store.js";
import { commonOutages, isAssumed, kindOf, unitsOf } from "../core/units.js";
import { attempt } from "./notices.js";
import { change } from "./opening.js";

const OUTAGES = { rate: "failures a year", rate_per_km: "failures per km a year", mtbf: "h between failures" };

/** @typedef {{ text: string, doubtful?: boolean, offer?: [string, () => unknown] }} Premise */

/**
 * @param {{ nodes: any[], links: any[] }} network
 * @returns {Premise[]}
 */
function premises(network) {
  const { nodes, links } = network;
  const count = (test) => links.filter(test).length;
  const [assumed, closed, spared] = [isAssumed, (link) => link.closed, (link) => unitsOf(link) > 1].map(count);
  const [common, parts, weak] = [commonOutages(links), partsOf(network), nodes.filter((node) => node.q > 0).length];
  const edit = (label, text) => () => change(label, "change", { text });
  const unmeasured = assumed === count((link) => link.rate_per_km != null && link.length == null);
  const kind = common && kindOf(common.unit);
  return [
    assumed > 0 && {
      text: `${settings.assumed.r} is assumed for ${counted(assumed, "link")}${unmeasured ? " with no length" : ""}`,
      doubtful: true,
      offer: state.page !== "network" && ["Give reliabilities", () => update({ page: "network" })],
    },
    parts > 1 &&
      links.length > 0 && {
        text: `${counted(parts, "separate part")}`,
        doubtful: true,
        offer: ["Keep the largest part", edit("Kept the largest part", "largest-part")],
      },
    closed > 0 && {
      text: `${counted(closed, "closed link")} kept`,
      offer: ["Drop closed links", edit("Dropped the closed links", "drop-closed")],
    },
    common &&
      2 * common.count > links.length && {
        text:
          `${number(common.unit[kind], 4)} ${OUTAGES[kind]}, ${number(common.unit.mttr, 4)} h to repair` +
          (common.count < links.length - assumed ? `, on ${counted(common.count, "link")}` : ""),
      },
    spared > 0 && { text: `spares on ${counted(spared, "link")}` },
    weak > 0 && { text: `${counted(weak, "node")} can fail` },
  ].filter(Boolean);
}

/** Gives the function that draws it, in the headline of the page in view. */
export function basisLine() {
  const element = el("div", { class: "basis", id: "basis" });
  const entry = (/** @type {Premise} */ { text, doubtful, offer }) =>
    el(
      "span",
      { class: doubtful && "doubtful" },
      text,
      offer && !settings.replies && button(offer[0], attempt(offer[1]), { class: "link" }),
    );
  const draw = onceFor((network, page) => {
    put(element, premises(network).map(entry));
    byId(page).querySelector(".result").append(element);
  });
  // A line that comes or goes would move the view under the pointer.
  return () => state.dragging || draw(state.study.network, state.page);
}

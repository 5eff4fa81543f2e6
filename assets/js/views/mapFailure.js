// @ts-check
// What a failure takes out and who is then cut off, as marks for a map and in words.
import { cutOffNodes, isolation } from "../core/connection.js";
import { nameOf } from "../core/names.js";
import { counted, number } from "../core/numbers.js";
import { hasDemands, needsSource, totalDemand, unpicked } from "../core/study.js";

/** @typedef {import("../core/types.js").Study} Study */

const MOST_NAMED = 4;

/** @param {string[]} names */
export const listed = (names, most = MOST_NAMED) =>
  names.slice(0, most).join(", ") + (names.length > most ? ` and ${names.length - most} more` : "");

/**
 * The nodes that the failure cuts off, without those that were so before it.
 * @param {Study} study
 * @param {string[]} names
 * @param {import("../core/segments.js").Isolation} after
 */
function lossOf(study, names, after) {
  const { network, connect } = study;
  const supply = needsSource(connect);
  const before = supply ? isolation(study, []) : { cutOff: cutOffNodes(study, []), demand: 0 };
  const already = new Set(before.cutOff);
  const dry = (supply ? after.cutOff : cutOffNodes(study, names)).filter((id) => !already.has(id));
  if (!dry.length) return { dry, words: `No ${already.size ? "further " : ""}node is cut off.` };
  const weighed = supply && hasDemands(network) && totalDemand(network) > 0;
  const share = weighed
    ? `, with ${number((100 * (after.demand - before.demand)) / totalDemand(network), 3)}% of the demand`
    : "";
  const who = listed(dry.map((id) => nameOf(network.nodes, id)));
  return { dry, words: `${counted(dry.length, "node")} cut off${share}: ${who}.` };
}

/**
 * `marked` and `extras` are for the map's `draw`.
 * @param {Study} study
 * @param {string[]} names of the variables that have failed
 */
export function failureOf(study, names) {
  const { nodes, valves } = study.network;
  const found = isolation(study, names);
  const { dry, words } = unpicked(study) ? { dry: [], words: "" } : lossOf(study, names, found);
  const shut = found.valves.map(({ link, node }) => `${link} at ${nameOf(nodes, node)}`);
  const segment =
    `Out of service: ${counted(found.links.length, "link")} and ${counted(found.nodes.length, "node")}. ` +
    (shut.length ? `Close ${counted(shut.length, "valve")}: ${listed(shut, 12)}.` : "No valve bounds them.");
  const marked = new Map(found.links.map((id) => [id, "segment"]));
  for (const name of names) marked.set(name, "severed");
  return {
    marked,
    extras: { dry, shut: found.valves },
    sentences: [words, valves?.length && segment].filter(Boolean),
  };
}

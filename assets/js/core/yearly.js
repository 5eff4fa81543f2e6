// @ts-check
// Outages by the year: hours follow from Q, and interruptions need the rate of all that can fail.
import { errorOf, number, significant } from "./numbers.js";
import { chanceOf, isAssumed } from "./units.js";

/** @typedef {import("./types.js").Study} Study */
/** @typedef {import("./types.js").Network} Network */

export const HOURS_A_YEAR = 8760;

/**
 * Whether the study asks about demand while none of its links has a value.
 * @param {Study} study
 */
export const lacksRates = ({ connect, network: { links, nodes } }) =>
  connect === "demand" && links.length > 0 && links.every(isAssumed) && nodes.some((node) => node.source);

/**
 * Whether all that can fail does so at a known rate. Only links have rates.
 * @param {Network} network
 */
export const hasAllRates = ({ links, nodes, groups = [] }) =>
  [nodes, groups].every((parts) => parts.every(({ r, q }) => !q || !r)) &&
  links.some((link) => link.mttr != null) &&
  links.every((link) => (link.mttr != null && !isAssumed(link)) || !chanceOf(link).q || !chanceOf(link).r);

/**
 * Whether the links of two networks of one variety have the same repair times and units. With the same reliabilities,
 * they then fail as often.
 * @param {Network} a
 * @param {Network} b
 */
export const sameRepairs = (a, b) =>
  a.links === b.links || a.links.every((link, i) => link.mttr === b.links[i].mttr && link.units === b.links[i].units);

/**
 * Two decimals, or two digits of what is smaller; but only those that the `error` leaves. Null if it leaves none.
 * @param {number} value
 */
export function yearlyText(value, error = 0) {
  const decimals = value >= 1000 ? 0 : value >= 0.1 ? 2 : 1 - Math.floor(Math.log10(value));
  if (!error && !value) return "0";
  if (2 * error <= 10 ** -decimals && value) return value < 1e-4 ? number(value, 2) : value.toFixed(decimals);
  const known = significant(value, error);
  return known ? number(known) : null;
}

/**
 * The hours a year of a result or, if no digit of them is known, a range that holds them.
 * @param {import("./types.js").Result} result
 */
export function hoursText(result) {
  const known = yearlyText(HOURS_A_YEAR * result.q, HOURS_A_YEAR * errorOf(result));
  if (known) return known;
  const most = HOURS_A_YEAR * result.qUpper;
  const unit = 10 ** (Math.floor(Math.log10(most)) - 1);
  return `0 to ${number(Math.ceil(most / unit) * unit, 2)}`;
}

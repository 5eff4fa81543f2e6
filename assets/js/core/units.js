// @ts-check
// A link's value, from what the user said of it: a reliability, or the outages of one unit; and its parallel units.
// The twin of this in the library is geomodel/network.py.
import { ofQ, ofR } from "./numbers.js";
import { settings } from "./settings.js";

/** @typedef {import("./types.js").Chance} Chance */
/** @typedef {import("./types.js").Unit} Unit */
/** @typedef {import("./types.js").Link} Link */

export const OUTAGES = /** @type {const} */ (["rate", "rate_per_km", "mtbf"]);
const NO_VALUE = Object.fromEntries(["r", "q", "mttr", ...OUTAGES].map((key) => [key, undefined]));
const HOURS_A_YEAR = 8760;
const derived = new WeakMap();

/** @param {Link} link */
export const unitsOf = (link) => link.units ?? 1;

/** @param {Unit} unit */
export const kindOf = (unit) => OUTAGES.find((kind) => unit[kind] != null);

/**
 * @param {Partial<Chance>} chance
 * @param {number} units
 * @returns {Chance}
 */
function inParallel({ r, q }, units) {
  if (units === 1) return { r, q };
  return { r: r < 1e-3 ? -Math.expm1(units * Math.log1p(-r)) + 0 : 1 - q ** units, q: q ** units };
}

/**
 * What is known of one unit of the link.
 * @param {Link} link
 * @returns {Unit}
 */
export function unitOf(link) {
  const kind = kindOf(link);
  if (kind) return { [kind]: link[kind], mttr: link.mttr };
  if (link.r == null || link.units === 0) return {};
  const { r, q } = inParallel(link, 1 / unitsOf(link));
  if (unitsOf(link) === 1) return { r, q };
  return q < r ? ofQ(Number(q.toPrecision(14))) : ofR(Number(r.toPrecision(14)));
}

/**
 * @param {Link} link
 * @returns {Chance}
 */
export function unitChanceOf(link) {
  if (isAssumed(link)) return settings.assumed;
  if (link.mttr == null) return link.units === 0 ? settings.assumed : /** @type {Chance} */ (unitOf(link));
  const failures = link.rate ?? (link.rate_per_km * link.length) / 1000;
  const odds = link.mtbf == null ? (failures * link.mttr) / HOURS_A_YEAR : link.mttr / link.mtbf;
  return odds === Infinity ? { r: 0, q: 1 } : { r: 1 / (1 + odds), q: odds / (1 + odds) };
}

/** @param {Link} link */
export const isAssumed = (link) =>
  link.mttr == null ? link.r == null : link.rate_per_km != null && link.length == null;

/**
 * Of the whole link.
 * @param {Link} link
 * @returns {Chance}
 */
export function chanceOf(link) {
  if (link.r != null) return /** @type {Chance} */ (link);
  if (!derived.has(link)) derived.set(link, inParallel(unitChanceOf(link), unitsOf(link)));
  return derived.get(link);
}

/**
 * The fields that make a link of so many such units.
 * @param {Unit} unit
 * @param {number} units
 */
export const builtOf = (unit, units) => ({
  ...NO_VALUE,
  ...(unit.r == null ? unit : inParallel(unit, units)),
  units: units === 1 ? undefined : units,
});

/**
 * The fields that give the whole of a link, or a node, this reliability.
 * @param {Link} part
 * @param {Partial<Chance>} chance
 */
export const valued = (part, { r, q }) => ({
  ...(part.mttr == null ? {} : NO_VALUE),
  ...(part.units === 0 ? { units: undefined } : {}),
  r,
  q,
});

/**
 * The fields that say what the link is worth, to give them to another.
 * @param {Link} link
 */
export const valueFields = (link) =>
  Object.fromEntries([...Object.keys(NO_VALUE), "units"].map((key) => [key, link[key]]));

/**
 * The link as it was before a design, by its entry in the view's `before`. With `keepEdits`, a value given since stays.
 * @param {Link} link
 * @param {import("./types.js").Earlier} [record]
 * @returns {Link}
 */
export function asBefore(link, record, keepEdits = false) {
  if (!record) return link;
  const edited = keepEdits && Math.abs(chanceOf(link).q - record.applied) > 1e-12 * record.applied;
  if (record.units == null) return edited ? link : { ...link, ...valued(link, record) };
  return { ...link, ...builtOf(record.unit && !edited ? record.unit : unitOf(link), record.units) };
}

/**
 * The outages that most of the links have, if most have any.
 * @param {Link[]} links
 * @returns {{ unit: Unit, count: number } | null}
 */
export function commonOutages(links) {
  const rated = links.filter((link) => link.mttr != null);
  if (2 * rated.length < links.length || !rated.length) return null;
  const alike = [...Map.groupBy(rated, (link) => `${kindOf(link)} ${link[kindOf(link)]} ${link.mttr}`).values()];
  const most = alike.reduce((best, group) => (group.length > best.length ? group : best));
  return { unit: unitOf(most[0]), count: most.length };
}

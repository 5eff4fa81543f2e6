// @ts-check
// The filter of a table: words that a row must hold, and conditions on one column, such as length>500.
import { parseAmount } from "../core/numbers.js";

/** @typedef {import("./columns.js").Column} Column */

const CONDITION = /^([^<>=:]+)(<=|>=|[<>=:])(.*)$/;
const COMPARISONS = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  "=": (a, b) => a === b,
  ">=": (a, b) => a >= b,
  ">": (a, b) => a > b,
};

/**
 * @param {Column[]} columns
 * @param {string} term in lower case
 * @returns {(part: any) => boolean}
 */
function testOf(columns, term) {
  const [, name, sign, wanted] = CONDITION.exec(term) ?? [];
  const column =
    columns.find(({ key }) => key === name) ??
    columns.find(({ title }) => title.toLowerCase().split(/[ _(]/).includes(name));
  if (!column) return (part) => columns.some(({ show }) => show(part).toLowerCase().includes(term));
  const text = (/** @type {any} */ part) => column.show(part).toLowerCase();
  if (sign === ":") return (part) => text(part).includes(wanted);
  if (sign === "=" && !(wanted && column.order)) return (part) => text(part) === wanted;
  if (!column.order) throw new Error(`${column.title} holds no numbers. Write ${name}=… or ${name}:…`);
  const limit = parseAmount(wanted);
  // A reliability very near 1 is shown as 1-1e-15.
  const valueOf = (/** @type {string} */ shown) =>
    shown.startsWith("1-") ? 1 - Number(shown.slice(2)) : Number(shown);
  return (part) => text(part) !== "" && COMPARISONS[sign](valueOf(text(part)), limit);
}

/**
 * The parts that meet every term, as the table shows them; null if there is no term.
 * @template T
 * @param {T[]} parts
 * @param {Column[]} columns
 * @param {string} text
 * @returns {T[]?}
 */
export function filtered(parts, columns, text) {
  const terms = text
    .toLowerCase()
    .replace(/\s*(<=|>=|[<>])\s*|\s+(=)\s*/g, "$1$2")
    .match(/\S+/g);
  const tests = terms?.map((term) => testOf(columns, term));
  return tests ? parts.filter((part) => tests.every((passes) => passes(part))) : null;
}

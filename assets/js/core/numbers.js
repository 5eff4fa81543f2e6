// Reading and writing numbers. A "chance" is { r, q }: a reliability and its complement, each with all its digits.

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** Bounds this close together, relative to their value, support three digits. */
export const SHARP = 1e-3;

/** Digits that a program can read back. */
export function plainNumber(value, digits = 7) {
  const short = Number(value.toPrecision(digits));
  return short !== 0 && Math.abs(short) < 1e-4 ? short.toExponential() : String(short);
}

/** `digits` significant digits, and more where fewer would hide the distance from 1. */
export function number(value, digits = 7) {
  const gap = Math.abs(1 - Math.abs(value));
  const needed = gap > 0 && gap < 0.01 ? Math.min(15, 3 - Math.floor(Math.log10(gap))) : 0;
  const [mantissa, exponent] = plainNumber(value, Math.max(digits, needed)).replace(/^-/, "−").split("e");
  if (!exponent) return mantissa;
  const raised = exponent
    .replace("+", "")
    .replace("-", "⁻")
    .replace(/\d/g, (digit) => SUPERSCRIPTS[digit]);
  return mantissa === "1" ? `10${raised}` : `${mantissa}×10${raised}`;
}

const isAlmostOne = ({ q }) => q > 0 && q < 1e-11;

/**
 * A value without the digits that its error leaves open, as in geomodel/digits.py. It is 0 if all are.
 * @param {number} value
 * @param {number} error How far the value may be from the truth.
 */
export function rounded(value, error) {
  if (!error) return value;
  const power = Math.ceil(Math.log10(2 * error));
  const units = Math.round(value / 10 ** power);
  return Math.abs(units) < 1e17 ? Number(`${units}e${power}`) : value;
}

/**
 * As `rounded`, but NaN if not even the first digit is known.
 * @param {number} value
 * @param {number} error
 */
export const significant = (value, error) => (Math.abs(value) > error && rounded(value, error)) || (error ? NaN : 0);

/**
 * How far a result may be from the truth, taken in whichever of R and Q is small. A plain chance is exact.
 * @param {{ r: number, q: number, lower?: number, upper?: number, qLower?: number, qUpper?: number }} result
 */
export const errorOf = ({ r, q, lower = r, upper = r, qLower = q, qUpper = q }) =>
  q < r ? Math.max(qUpper - q, q - qLower) : Math.max(upper - r, r - lower);

/**
 * R and Q of a result, without the digits that their interval leaves open.
 * @param {{ r: number, q: number }} result
 */
export function knownDigits(result) {
  const [{ r, q }, error] = [result, errorOf(result)];
  return !error ? { r, q } : q < r ? ofQ(rounded(q, error)) : ofR(rounded(r, error));
}

/**
 * Q of a result with the digits that are known or, if none is, a size that it does not exceed.
 * @param {{ r: number, q: number, qUpper?: number }} result
 */
export function unreliability(result, digits = 7) {
  const { q } = knownDigits(result);
  return q || !result.qUpper ? number(q, digits) : `0 to ${bound({ r: result.qUpper, q: 1 }, 2, true)}`;
}

/** A reliability that never reads as 1, or as 0, unless it is. Of a result, only the digits that are known. */
export function reliability(chance, digits = 7) {
  const known = knownDigits(chance);
  if (!known.q && chance.qUpper) return `${bound({ r: chance.lower, q: chance.qUpper }, 2, false)} to 1`;
  if (!known.r && chance.upper) return `0 to ${bound({ r: chance.upper, q: chance.qLower }, 2, true)}`;
  return isAlmostOne(known) ? `1 − ${number(known.q, Math.min(digits, 9))}` : number(known.r, digits);
}

/** As `reliability`, for a field: `parseChance` reads it back. */
export const typedReliability = (chance) =>
  isAlmostOne(chance)
    ? `1-${plainNumber(chance.q, 6)}`
    : plainNumber(chance.r, Math.min(15, 5 - Math.floor(Math.log10(chance.q))));

/** 1 - x as it would be in decimal, so that 0.999999999 gives 1e-9. */
function complement(value) {
  const [mantissa, exponent] = value.toExponential().split("e");
  const decimals = Math.max(0, mantissa.length - 2) - Number(exponent);
  return decimals > 15 ? 1 - value : Number((1 - value).toFixed(decimals));
}

export const ofR = (r) => ({ r, q: complement(r) });
export const ofQ = (q) => ({ r: complement(q), q });

/** A bound on a reliability, rounded outwards so that what is shown still holds. */
export function bound({ r, q }, digits, upper) {
  const small = Math.min(r, q);
  if (small < 1e-290) return r <= q ? (upper && r > 0 ? number(1e-290) : "0") : "1";
  const unit = Math.max(10 ** (Math.floor(Math.log10(small)) + 1 - digits), r > q && q >= 1e-6 ? 1e-15 : 0);
  const outer = Number(((upper === r <= q ? Math.ceil : Math.floor)(small / unit) * unit).toPrecision(15));
  return r > q && q < 1e-6 ? `1 − ${number(outer, 15)}` : number(r <= q ? outer : complement(outer), 15);
}

/** Takes a decimal point or comma, and a per cent sign. */
export function parseNumber(text) {
  const parts = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:e([+-]?\d{1,3}))?(%?)$/i.exec(text.replace(/\s/g, "").replace(",", "."));
  const value = parts ? Number(`${parts[1]}e${Number(parts[2] ?? 0) - (parts[3] ? 2 : 0)}`) : NaN;
  if (!Number.isFinite(value)) throw new Error(`“${text}” is not a number. Write it as 0.99, 99% or 1e-3.`);
  return value;
}

export function parseAmount(text) {
  if (/^\s*[1-9]\d{0,2},\d{3}\s*$/.test(text))
    throw new Error(`“${text}” may have a decimal or a thousands comma. Use a decimal point.`);
  const value = parseNumber(text);
  if (value < 0) throw new Error(`“${text}” is negative. Give 0 or more.`);
  return value;
}

export function parseShare(text) {
  const value = parseNumber(text);
  if (value < 0 || value > 1) throw new Error(`“${text}” is not between 0 and 1. Write 0.99 or 99%.`);
  return value;
}

/** A reliability, also as "1-1e-18". */
export function parseChance(text) {
  const rest = /^\s*1\s*[-−](.+)$/.exec(text);
  return rest ? ofQ(parseShare(rest[1])) : ofR(parseShare(text));
}

export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

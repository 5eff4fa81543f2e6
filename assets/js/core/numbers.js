// Reading and writing numbers. A "chance" is { r, q }: a reliability and its complement, each with all its digits.

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** Digits that a program can read back. */
export function plainNumber(value, digits = 7) {
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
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

/** A reliability that never reads as 1 unless it is 1. */
export const reliability = (chance, digits = 7) =>
  isAlmostOne(chance) ? `1 − ${number(chance.q, Math.min(digits, 9))}` : number(chance.r, digits);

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
  const rounded = Number(((upper === r <= q ? Math.ceil : Math.floor)(small / unit) * unit).toPrecision(15));
  return r > q && q < 1e-6 ? `1 − ${number(rounded, 15)}` : number(r <= q ? rounded : complement(rounded), 15);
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

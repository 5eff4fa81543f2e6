// @ts-check
// The difference between two studies, which share all that an edit left alone.

/** @typedef {null | { to: any } | { keys: Record<string, Patch> } | { at: number, drop: number, items: any[] }} Patch */

const made = new WeakMap();
const isRecord = (/** @type {any} */ value) => value?.constructor === Object;

/**
 * @param {any} from
 * @param {any} to
 * @returns {Patch}
 */
function difference(from, to) {
  if (from === to) return null;
  if (isRecord(from) && isRecord(to)) {
    const changed = Object.keys({ ...from, ...to }).filter((key) => from[key] !== to[key]);
    return { keys: Object.fromEntries(changed.map((key) => [key, difference(from[key], to[key])])) };
  }
  if (!Array.isArray(from) || !Array.isArray(to)) return { to };
  const shorter = Math.min(from.length, to.length);
  let [head, tail] = [0, 0];
  while (head < shorter && from[head] === to[head]) head++;
  while (head + tail < shorter && from.at(-1 - tail) === to.at(-1 - tail)) tail++;
  return { at: head, drop: from.length - head - tail, items: to.slice(head, to.length - tail) };
}

/**
 * @param {object} from
 * @param {object} to
 * @returns {Patch}
 */
export function patchOf(from, to) {
  if (made.get(to)?.from !== from) made.set(to, { from, patch: difference(from, to) });
  return made.get(to).patch;
}

/**
 * @param {any} from
 * @param {Patch} patch
 * @returns {any}
 */
export function patched(from, patch) {
  if (!patch) return from;
  if ("items" in patch) return [...from.slice(0, patch.at), ...patch.items, ...from.slice(patch.at + patch.drop)];
  if (!("keys" in patch)) return patch.to;
  const entries = new Map(Object.entries(from));
  for (const [key, inner] of Object.entries(patch.keys)) entries.set(key, patched(entries.get(key), inner));
  return Object.fromEntries([...entries].filter(([, value]) => value !== undefined));
}

/**
 * Roughly how many nodes and links it holds.
 * @param {Patch} patch
 * @returns {number}
 */
export function weightOf(patch) {
  if (patch && "keys" in patch) return Object.values(patch.keys).reduce((sum, inner) => sum + weightOf(inner), 0);
  return patch && "items" in patch ? patch.items.length : 0;
}

// @ts-check
// What a failure takes out with it. The twin of this in the library is geomodel/segments.py.
// Links and nodes are numbered together, the links first.
import { demandsOf } from "./study.js";
import { variableOf } from "./variables.js";

/** @typedef {import("./types.js").Network} Network */
/** @typedef {import("./types.js").Valve} Valve */
/** @typedef {{ links: string[], nodes: string[], valves: Valve[], cutOff: string[], demand: number }} Isolation */

const layouts = new WeakMap();

/**
 * For each of `count` things, a number that it shares with all that it is joined to.
 * @param {number} count
 * @param {(join: (a: number, b: number) => void) => void} joinAll
 */
export function partNumbers(count, joinAll) {
  const leader = new Int32Array(count);
  for (let i = 0; i < count; i++) leader[i] = i;
  const rootOf = (/** @type {number} */ i) => {
    while (leader[i] !== i) i = leader[i] = leader[leader[i]];
    return i;
  };
  joinAll((a, b) => void (leader[rootOf(a)] = rootOf(b)));
  for (let i = 0; i < count; i++) leader[i] = rootOf(i);
  return leader;
}

/** @param {Network} network */
function newLayout({ links, nodes, valves = [] }) {
  const places = {
    links: new Map(links.map(({ id }, i) => [id, i])),
    nodes: new Map(nodes.map(({ id }, i) => [id, links.length + i])),
  };
  const ends = links.map(({ from, to }) => [places.nodes.get(from), places.nodes.get(to)]);
  const parted = new Set(valves.map(({ link, node }) => `${places.links.get(link)} ${places.nodes.get(node)}`));
  const segments = partNumbers(links.length + nodes.length, (join) => {
    if (valves.length) ends.forEach((pair, i) => pair.forEach((end) => parted.has(`${i} ${end}`) || join(i, end)));
  });
  return { places, ends, segments };
}

/**
 * @param {Network} network
 * @returns {ReturnType<typeof newLayout>}
 */
function layoutOf(network) {
  if (!layouts.has(network)) layouts.set(network, newLayout(network));
  return layouts.get(network);
}

/**
 * The state once the variables with these names have failed. `parts` has a number for each node, which it shares with
 * those that it reaches, or -1 if it is out of service. `isOut(kind, id)` tells that of any link or node.
 * @param {Network} network
 * @param {Iterable<string>} names
 */
export function stateAfter(network, names) {
  const { places, ends, segments } = layoutOf(network);
  const out = new Uint8Array(segments.length);
  for (const name of names) {
    const { kind, part } = variableOf(network, name);
    for (const own of ["links", "nodes"]) {
      const ids = kind === "groups" ? (part[own] ?? []) : kind === own ? [part.id] : [];
      for (const id of ids) out[segments[places[own].get(id)]] = 1;
    }
  }
  const first = ends.length;
  const parts = partNumbers(network.nodes.length, (join) =>
    ends.forEach(([a, b], i) => out[segments[i]] || out[segments[a]] || out[segments[b]] || join(a - first, b - first)),
  );
  for (let i = 0; i < parts.length; i++) if (out[segments[first + i]]) parts[i] = -1;
  const isOut = (/** @type {"links" | "nodes"} */ kind, /** @type {string} */ id) =>
    out[segments[places[kind].get(id)]] === 1;
  return { parts, isOut };
}

/**
 * For each node, whether it works and reaches a source.
 * @param {Network} network
 * @param {Int32Array} parts
 */
export function supplied({ nodes }, parts) {
  const fed = new Uint8Array(nodes.length);
  nodes.forEach((node, i) => node.source && parts[i] >= 0 && (fed[parts[i]] = 1));
  return nodes.map((_, i) => parts[i] >= 0 && fed[parts[i]] === 1);
}

/**
 * The ids of all that is out of service, the valves to close, and the nodes that lose supply, with their demand.
 * Nodes that never had supply count as cut off too.
 * @param {{ network: Network }} study
 * @param {Iterable<string>} names of the variables that have failed
 * @returns {Isolation}
 */
export function isolation({ network }, names) {
  const { parts, isOut } = stateAfter(network, names);
  const fed = supplied(network, parts);
  const idsOut = (/** @type {"links" | "nodes"} */ kind) =>
    network[kind].map(({ id }) => id).filter((id) => isOut(kind, id));
  return {
    links: idsOut("links"),
    nodes: idsOut("nodes"),
    valves: (network.valves ?? []).filter(({ link, node }) => isOut("links", link) !== isOut("nodes", node)),
    cutOff: network.nodes.filter((_, i) => !fed[i]).map(({ id }) => id),
    demand: demandsOf(network).reduce((sum, demand, i) => (fed[i] ? sum : sum + demand), 0),
  };
}

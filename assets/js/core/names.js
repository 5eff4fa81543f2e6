// @ts-check
// Nodes as the user knows them. A name means the node with that id or, failing that, the one with that label.
import { find } from "./study.js";

/** @typedef {{ id: string, label?: string }} Node */

const indexes = new WeakMap();

/**
 * @param {Node[]} nodes
 * @param {string} label
 * @returns {Node[]}
 */
function labelled(nodes, label) {
  if (!indexes.has(nodes))
    indexes.set(
      nodes,
      Map.groupBy(nodes, (node) => node.label),
    );
  return indexes.get(nodes).get(label) ?? [];
}

/**
 * The label, with the id where the label alone would mean another node.
 * @param {Node[]} nodes
 * @param {string} id
 */
export function nameOf(nodes, id) {
  const label = find(nodes, id)?.label;
  if (!label || label === id) return id;
  return labelled(nodes, label).length > 1 || find(nodes, label) ? `${label} (id ${id})` : label;
}

/**
 * The id that a name means. One that no node has is the id of a new node.
 * @param {Node[]} nodes
 * @param {string} name
 */
export function idOf(nodes, name) {
  if (find(nodes, name)) return name;
  const shown = / \(id (.+)\)$/.exec(name)?.[1];
  if (shown && nameOf(nodes, shown) === name) return shown;
  const found = [name, name.replace(/^label:/, "")].map((label) => labelled(nodes, label)).find((some) => some.length);
  if (found?.length > 1) throw new Error(`${found.length} nodes are called “${name}”. Give the id of one.`);
  return found?.[0].id ?? name;
}

/**
 * @param {Node[]} nodes
 * @param {{ from: string, to: string }} link
 */
export const endsOf = (nodes, { from, to }) => `${nameOf(nodes, from)} – ${nameOf(nodes, to)}`;

// Whether a network, or one state of it, is connected. A state is given by the names of the variables that have failed.
import { partNumbers, stateAfter, supplied } from "./segments.js";
import { demandsOf, needsSource } from "./study.js";

export { isolation } from "./segments.js";

/** The ids of the nodes that the criterion requires and that are cut off. Under "demand" they are those of "supply". */
export function cutOffNodes({ network, connect }, failedNames) {
  const { nodes } = network;
  const { parts } = stateAfter(network, failedNames);
  if (needsSource(connect)) {
    const fed = supplied(network, parts);
    return nodes.filter((node, i) => !(fed[i] || node.source)).map((node) => node.id);
  }
  // Without sources, the part that holds the most required nodes counts as the network.
  const terminals = connect === "all" ? null : new Set(connect);
  const required = [...nodes.keys()].filter((i) => terminals?.has(nodes[i].id) ?? true);
  const sizes = new Int32Array(nodes.length);
  for (const i of required) if (parts[i] >= 0) sizes[parts[i]]++;
  const largest = required.reduce((best, i) => (sizes[parts[i]] > (sizes[best] ?? 0) ? parts[i] : best), -1);
  return required.filter((i) => parts[i] < 0 || parts[i] !== largest).map((i) => nodes[i].id);
}

/** 1 if the state is connected and 0 if not; under "demand", the share of the demand that is served. */
export function servedShare(study, failedNames) {
  const { network, connect } = study;
  if (connect !== "demand") return Number(cutOffNodes(study, failedNames).length === 0);
  const fed = supplied(network, stateAfter(network, failedNames).parts);
  let [served, total] = [0, 0];
  demandsOf(network).forEach((demand, i) => {
    total += demand;
    if (fed[i]) served += demand;
  });
  return total && served / total;
}

/** How many connected parts the network has. */
export function partsOf({ nodes, links }) {
  const number = new Map(nodes.map((node, i) => [node.id, i]));
  const joinAll = (join) => links.forEach(({ from, to }) => join(number.get(from), number.get(to)));
  return new Set(partNumbers(nodes.length, joinAll)).size;
}

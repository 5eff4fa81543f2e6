// Whether a network, or one state of it, is connected.

function rootOf(leader, i) {
  while (leader[i] !== i) i = leader[i] = leader[leader[i]];
  return i;
}

/** `isBroken(link)` and `isDown(node)` give the state. Returns the ids of the required nodes that are cut off. */
export function connectionTest({ network: { nodes, links }, connect }) {
  const number = new Map(nodes.map((node, i) => [node.id, i]));
  const ends = links.map((link) => [number.get(link.from), number.get(link.to)]);
  const required = nodes.filter((node) =>
    connect === "all" ? true : connect === "supply" ? !node.source : connect.includes(node.id),
  );
  return (isBroken, isDown) => {
    const leader = nodes.map((_, i) => i);
    const down = nodes.map(isDown);
    const partOf = (i) => rootOf(leader, i);
    ends.forEach(([a, b], i) => isBroken(links[i]) || down[a] || down[b] || (leader[partOf(a)] = partOf(b)));
    const part = (node) => (down[number.get(node.id)] ? -1 : partOf(number.get(node.id)));
    // Without sources, the part that holds the most required nodes counts as the network.
    const groups = [...Map.groupBy(required, part)].filter(([key]) => key >= 0);
    const fed =
      connect === "supply"
        ? nodes.filter((node) => node.source).map(part)
        : [groups.reduce((most, group) => (group[1].length > most[1].length ? group : most), [-1, []])[0]];
    return required.filter((node) => part(node) < 0 || !fed.includes(part(node))).map((node) => node.id);
  };
}

/** How many connected parts the network has. */
export function partsOf({ nodes, links }) {
  const number = new Map(nodes.map((node, i) => [node.id, i]));
  const leader = nodes.map((_, i) => i);
  for (const { from, to } of links) leader[rootOf(leader, number.get(from))] = rootOf(leader, number.get(to));
  return leader.filter((other, i) => other === i).length;
}

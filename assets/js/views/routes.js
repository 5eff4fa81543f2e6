// Where the links of a network run on its drawing, and what lies near a point.

function bowed([ax, ay], [bx, by], bow) {
  return Array.from({ length: 13 }, (_, i) => {
    const [along, aside] = [i / 12, bow * (i / 12) * (1 - i / 12)];
    return [ax + (bx - ax) * along - (by - ay) * aside, ay + (by - ay) * along + (bx - ax) * aside];
  });
}

function loop([x, y], radius) {
  return Array.from({ length: 17 }, (_, i) => [
    x + radius * Math.sin((i * Math.PI) / 8),
    y + radius * (1 - Math.cos((i * Math.PI) / 8)),
  ]);
}

export function bounds(points) {
  if (!points.length)
    return [
      [-1, -1],
      [1, 1],
    ];
  return [Math.min, Math.max].map((pick) =>
    [0, 1].map((i) => points.reduce((best, point) => pick(best, point[i]), points[0][i])),
  );
}

/** The points of each link from its start to its end. Straight links between the same two nodes bow apart. */
export function routesOf({ nodes, links }) {
  const place = new Map(nodes.map((node) => [node.id, node.position]));
  const [low, high] = bounds([...place.values()]);
  const loopRadius = (Math.max(high[0] - low[0], high[1] - low[1]) || 1) / (4 * Math.sqrt(nodes.length) + 8);
  const pairOf = ({ from, to }) => (from < to ? `${from}\n${to}` : `${to}\n${from}`);
  const counts = new Map();
  const ranks = links.map((link) =>
    link.bends?.length ? 0 : counts.set(pairOf(link), (counts.get(pairOf(link)) ?? 0) + 1).get(pairOf(link)),
  );
  return links.map((link, i) => {
    const [a, b] = [place.get(link.from), place.get(link.to)];
    if (!ranks[i]) return [a, ...link.bends, b];
    if (link.from === link.to) return loop(a, loopRadius * Math.sqrt(ranks[i]));
    const count = counts.get(pairOf(link));
    const bow =
      (ranks[i] - (count + 1) / 2) *
      Math.min(0.8, 4 / count) *
      Math.min(1, 2 / Math.sqrt(nodes.length)) *
      (link.from < link.to ? 1 : -1);
    return bow ? bowed(a, b, bow) : [a, b];
  });
}

/** The point half-way along a route. */
export function middleOf(route) {
  const lengths = route.slice(1).map(([x, y], i) => Math.hypot(x - route[i][0], y - route[i][1]));
  let left = lengths.reduce((sum, length) => sum + length) / 2;
  const i = Math.max(
    0,
    lengths.findIndex((length) => (left -= length) <= 0),
  );
  const back = lengths[i] ? -left / lengths[i] : 0;
  return route[i + 1].map((value, axis) => value + back * (route[i][axis] - value));
}

/** The direction, as an angle, in which a node has the most room between its links. */
export function clearSide(id, links, routes) {
  const heading = ([from, to]) => Math.atan2(to[1] - from[1], to[0] - from[0]);
  const turns = [];
  links.forEach((link, i) => {
    if (link.from === id || link.to === id) {
      const ends = [routes[i].slice(0, 2), routes[i].slice(-2).reverse()];
      turns.push(...ends.filter((_, end) => [link.from, link.to][end] === id).map(heading));
    }
  });
  turns.sort((a, b) => a - b);
  const gaps = turns.map((turn, i) => (turns[i + 1] ?? turns[0] + 2 * Math.PI) - turn);
  const widest = gaps.reduce((best, gap, i) => (gap > gaps[best] + 1e-6 ? i : best), 0);
  return turns.length > 1 ? turns[widest] + gaps[widest] / 2 : (turns[0] ?? 0) + Math.PI / 2;
}

/** The nearest route within `reach`: its index, the segment, and the nearest point on it. */
export function nearestRoute(routes, [x, y], reach) {
  let best = null;
  let least = reach * reach;
  routes.forEach((route, index) => {
    for (let segment = 0; segment < route.length - 1; segment++) {
      const [ax, ay] = route[segment];
      const [dx, dy] = [route[segment + 1][0] - ax, route[segment + 1][1] - ay];
      const along = Math.max(0, Math.min(1, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy) || 0));
      const square = (ax + along * dx - x) ** 2 + (ay + along * dy - y) ** 2;
      if (square < least) [least, best] = [square, { index, segment, point: [ax + along * dx, ay + along * dy] }];
    }
  });
  return best;
}

export function nearestNode(nodes, [x, y], reach) {
  let [best, least] = [null, reach];
  for (const node of nodes) {
    const distance = Math.hypot(node.position[0] - x, node.position[1] - y);
    if (distance < least) [best, least] = [node, distance];
  }
  return best;
}

"""Minimal cuts and paths of a connected problem whose nodes all work. Sets of links are tuples of link numbers."""

from collections import defaultdict
from fractions import Fraction
from heapq import heapify, heappop, heappush
from itertools import combinations, product

from geomodel.algebra.terms import Steps, bits
from geomodel.engine.problem import Problem

Links = tuple[int, ...]


def _around(problem: Problem) -> dict[int, list[tuple[int, int]]]:
    around = defaultdict(list)
    for link, a, b in problem.links:
        around[a].append((link, b))
        around[b].append((link, a))
    return around


def minimal_cuts(problem: Problem, steps: Steps) -> list[Links]:
    """The links between a side that holds the first required node and a side that holds another, both connected."""
    around = _around(problem)
    near = {node: sum({1 << other for _, other in pairs}) for node, pairs in around.items()}
    root, required = min(problem.required), sum(1 << node for node in problem.required)
    found = []

    def part_of(seed: int, within: int) -> int:
        part = front = seed & -seed
        while front:
            steps.take(front.bit_count())
            reached = 0
            for node in bits(front):
                reached |= near[node]
            front = reached & within & ~part
            part |= front
        return part

    # Each entry is the far side so far, and those of its nodes that must stay in it.
    everything = sum(1 << node for node in around)
    pending = [(everything & ~(1 << root), 0)]
    while pending:
        far, staying = pending.pop()
        if not far & required:
            continue
        steps.take(far.bit_count())
        node = next((node for node in bits(far & ~staying) if near[node] & ~far), None)
        if node is None:
            found.append(
                tuple(sorted(link for n in bits(staying) for link, other in around[n] if not far >> other & 1))
            )
            steps.take(len(found[-1]))
            continue
        bit = 1 << node
        pending.append((far if staying else part_of(bit, far), staying | bit))
        rest = part_of(staying, far & ~bit) if staying else far & ~bit
        if rest & staying == staying:
            pending.append((rest, staying))
    return found


def minimal_paths(problem: Problem, steps: Steps) -> list[Links]:
    """Trees that join the required nodes: each is built once, by leading each such node in turn to the tree so far."""
    around = _around(problem)
    first, *others = sorted(problem.required)
    found = []
    pending: list[tuple[int, int, int, int | None]] = [(1 << first, 0, 0, None)]  # tree, links, walk, the walk's head
    while pending:
        tree, links, walk, head = pending.pop()
        if head is None:
            head = next((node for node in others if not tree >> node & 1), None)
            if head is None:
                steps.take(links.bit_count())
                found.append(tuple(bits(links)))
                continue
            walk = 1 << head
        steps.take(len(around[head]))
        for link, other in around[head]:
            if tree >> other & 1:
                pending.append((tree | walk, links | 1 << link, 0, None))
            elif not walk >> other & 1:
                pending.append((tree, links | 1 << link, walk | 1 << other, other))
    return found


class SmallCuts:
    """Every minimal cut of one or two links, in a network of any size.

    Take a spanning tree; each other link closes one ring. A link on no ring is a bridge, and two links cut the network
    exactly if they lie on the same rings. The cut matters if the two have different required nodes below them.
    """

    def __init__(self, problem: Problem) -> None:
        around = _around(problem)
        order = [min(problem.required)]
        above: dict[int, tuple[int, int]] = {}
        for node in order:
            for link, other in around[node]:
                if other != order[0] and other not in above:
                    above[other] = link, node
                    order.append(other)
        in_tree = {link for link, _ in above.values()}
        rings = dict.fromkeys(order, 0)
        below = {node: (node in problem.required) << i for i, node in enumerate(order)}
        self._classes: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        for i, (link, a, b) in enumerate(chord for chord in problem.links if chord[0] not in in_tree):
            rings[a] ^= 1 << i
            rings[b] ^= 1 << i
            self._classes[1 << i][0].append(link)
        for node in reversed(order[1:]):
            link, parent = above[node]
            self._classes[rings[node]][below[node]].append(link)
            rings[parent] ^= rings[node]
            below[parent] |= below[node]
        bridges = self._classes.pop(0, {})
        self.singles: list[Links] = [(link,) for required, links in bridges.items() if required for link in links]
        sizes = [[len(links) for links in groups.values()] for groups in self._classes.values()]
        self.pair_count = sum(sum(group) ** 2 - sum(size * size for size in group) for group in sizes) // 2

    def pairs(self) -> list[Links]:
        return [
            (min(pair), max(pair))
            for groups in self._classes.values()
            for ours, theirs in combinations(groups.values(), 2)
            for pair in product(ours, theirs)
        ]


def spanning_tree_count(problem: Problem, steps: Steps) -> int:
    """Kirchhoff's determinant, by removing the nodes one at a time, those with the fewest neighbours first."""
    weights: dict[int, dict[int, Fraction]] = defaultdict(lambda: defaultdict(Fraction))
    for _, a, b in problem.links:
        weights[a][b] += 1
        weights[b][a] += 1
    heap = [(len(near), node) for node, near in weights.items()]
    heapify(heap)
    count = Fraction(1)
    while len(weights) > 1:
        degree, node = heappop(heap)
        if node not in weights or len(weights[node]) != degree:
            continue
        near = weights.pop(node)
        total = sum(near.values(), Fraction())
        count *= total
        steps.take(degree * degree * (1 + total.numerator.bit_length() // 200))
        for (a, x), (b, y) in combinations(near.items(), 2):
            weights[a][b] = weights[b][a] = weights[a][b] + x * y / total
        for other in near:
            del weights[other][node]
            heappush(heap, (len(weights[other]), other))
    return int(count)

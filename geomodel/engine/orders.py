"""Ways to arrange a network's links into a tree of joins."""

import heapq
from collections import deque
from collections.abc import Callable
from itertools import combinations
from random import Random

from geomodel.engine.table import MAX_WIDTH
from geomodel.engine.tree import Scope, Tree

Graph = dict[int, dict[int, int]]
"""Node -> neighbour -> the table that lies between them."""


def reduce_series_parallel(tree: Tree, links: list[tuple[int, int, int]]) -> tuple[dict[Scope, int], list[int]]:
    """Join `links` (table, node, node) that are parallel, in series or dangling, until none is.

    Returns the core that is left, in which each node has three neighbours or more, and the tables that are complete.
    """
    graph: Graph = {}
    hanging: dict[int, int] = {}

    def connect(a: int, b: int, table: int) -> None:
        if b in graph.setdefault(a, {}):
            table = tree.join(graph[a][b], table)
        graph[a][b] = graph.setdefault(b, {})[a] = table

    for table, a, b in links:
        connect(a, b, table)
    complete = []
    queue = deque(graph)
    while queue:
        node = queue.popleft()
        if node not in graph or len(graph[node]) > 2:
            continue
        around = graph.pop(node)
        table = tree.join_all([hanging.pop(node), *around.values()] if node in hanging else around.values())
        for other in around:
            del graph[other][node]
        if len(around) == 2:
            a, b = around
            connect(a, b, table)
        elif around:
            (other,) = around
            hanging[other] = tree.join(hanging[other], table) if other in hanging else table
        else:
            complete.append(table)
        queue.extend(around)
    for node, table in hanging.items():
        connect(node, next(iter(graph[node])), table)
    return {frozenset((a, b)): table for a in graph for b, table in graph[a].items() if a < b}, complete


def graph_of(leaves: list[Scope]) -> Graph:
    graph: Graph = {}
    for table, (a, b) in enumerate(leaves):
        graph.setdefault(a, {})[b] = graph.setdefault(b, {})[a] = table
    return graph


def eliminate(leaves: list[Scope], graph: Graph, random: Random, tick: Callable[[], None]) -> Tree | None:
    """Remove, again and again, the node whose neighbours lack the fewest links among them, joining its tables.

    This suits networks that fall apart at small sets of nodes. None if the boundaries grow past any use.
    """
    near = {node: set(around) for node, around in graph.items()}
    touching = {node: set(around.values()) for node, around in graph.items()}
    scopes = list(leaves)
    tree = Tree(leaves)

    def score(node: int) -> float:
        around = near[node]
        missing = len(around) * (len(around) - 1)
        if len(around) <= 20:
            missing -= sum(len(near[other] & around) for other in around)
        return missing + 0.5 * len(around) + 2 * random.random()

    scores = {node: score(node) for node in near}
    heap = [(value, node) for node, value in scores.items()]
    heapq.heapify(heap)
    while heap:
        value, node = heapq.heappop(heap)
        if node not in near or scores[node] != value:
            continue
        tick()
        around = near.pop(node)
        if len(around) >= MAX_WIDTH:
            return None
        while len(touching[node]) > 1:
            smallest = sorted(touching[node], key=lambda table: len(scopes[table]))[:8]
            a, b = min(combinations(smallest, 2), key=lambda pair: len(scopes[pair[0]] | scopes[pair[1]]))
            joint, union = tree.join(a, b), scopes[a] | scopes[b]
            for other in union:
                touching[other] -= {a, b}
                touching[other].add(joint)
            scopes.append(frozenset(other for other in union if len(touching[other]) > 1))
        for other in around:
            near[other] |= around
            near[other] -= {node, other}
        for other in around:
            scores[other] = score(other)
            heapq.heappush(heap, (scores[other], other))
    return tree


def sweep(
    leaves: list[Scope], graph: Graph, random: Random, tick: Callable[[], None], widest: int = MAX_WIDTH
) -> Tree | None:
    """Add one link at a time to a single table, moving a front across the network from its edge.

    This suits meshes. Half the sweeps advance evenly, the others take the node that widens the front least.
    None as soon as the front has `widest` nodes.
    """
    order = _breadth_first(graph, _breadth_first(graph, random.choice(list(graph)))[-1])
    rank = {node: i for i, node in enumerate(order)}
    greedy = random.random() < 0.5
    waiting = {node: len(around) for node, around in graph.items()}
    passed: set[int] = set()
    candidates = {order[0]}
    front = 0
    tree = Tree(leaves)
    table = None

    def widening(node: int) -> int:
        return (waiting[node] > 0) - sum(waiting[other] == 1 for other in graph[node] if other in passed)

    for following in order:
        node = min(candidates, key=lambda node: (widening(node), rank[node])) if greedy else following
        tick()
        front += widening(node)
        if front >= widest or len(candidates) > 8 * MAX_WIDTH:
            return None
        for other in sorted(passed & graph[node].keys(), key=waiting.__getitem__):
            table = graph[node][other] if table is None else tree.join(table, graph[node][other])
        passed.add(node)
        for other in graph[node]:
            waiting[other] -= 1
        candidates.update(other for other in graph[node] if other not in passed)
        candidates.remove(node)
    return tree


def _breadth_first(graph: Graph, start: int) -> list[int]:
    order, seen = [start], {start}
    for node in order:
        fresh = [other for other in graph[node] if other not in seen]
        seen.update(fresh)
        order += fresh
    return order

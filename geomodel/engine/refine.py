"""Make a tree of joins cheaper by annealing: (A B) C may become (A C) B."""

from random import Random

from geomodel.engine.budget import Progress
from geomodel.engine.tree import Tree

MOVE_SECONDS = 2.5e-6
_ROUNDS = 12


def refine(tree: Tree, rows_at: tuple[float, ...], moves: int, random: Random, progress: Progress) -> Tree:
    """Try about `moves` rotations, spent on the joins that cost most."""
    first = len(tree.leaves)
    boundary = list(tree.boundaries())
    rows = [rows_at[len(nodes)] for nodes in boundary]
    children = dict(enumerate(tree.joins, first))
    chance = random.random
    for stage in range(_ROUNDS):
        progress("Choosing a plan", stage / _ROUNDS)
        costs = {table: rows[a] * rows[b] for table, (a, b) in children.items()}
        heavy = sum(costs.values()) / 3000
        busy = [t for t, (a, b) in children.items() if costs[t] + costs.get(a, 0) + costs.get(b, 0) > heavy]
        heat = 0.5 * (1 - stage / (_ROUNDS - 1))
        for table in random.choices(busy or list(children), k=moves // _ROUNDS):
            inner, c = children[table]
            if inner < first or (c >= first and chance() < 0.5):
                inner, c = c, inner
            if inner < first:
                continue
            a, b = children[inner]
            if chance() < 0.5:
                a, b = b, a
            nodes = (boundary[a] | boundary[c]) & (boundary[b] | boundary[table])
            if len(nodes) >= len(rows_at):
                continue
            count = rows_at[len(nodes)]
            before, after = rows[a] * rows[b] + rows[inner] * rows[c], rows[a] * rows[c] + count * rows[b]
            if after * chance() ** heat <= before:
                children[inner], children[table] = (a, c), (inner, b)
                boundary[inner], rows[inner] = nodes, count
    return _renumbered(tree, children)


def _renumbered(tree: Tree, children: dict[int, tuple[int, int]]) -> Tree:
    downward = [len(tree) - 1]
    for table in downward:
        downward += [child for child in children[table] if child in children]
    result = Tree(tree.leaves)
    number: dict[int, int] = {}
    for table in reversed(downward):
        a, b = children[table]
        number[table] = result.join(number.get(a, a), number.get(b, b))
    return result

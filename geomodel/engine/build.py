"""Work through a tree of joins once, keeping where each pair of rows lands."""

from collections.abc import Callable
from functools import cache

import numpy as np

from geomodel.engine.budget import Budget, OverBudget, Progress, join_seconds
from geomodel.engine.circuit import EITHER, FAILS, WORKS, Circuit, Leaf, index_bytes
from geomodel.engine.demand import DemandCircuit, Joins
from geomodel.engine.problem import Problem
from geomodel.engine.prune import Pruner
from geomodel.engine.result import Floats, Method
from geomodel.engine.search import Schedule
from geomodel.engine.stages import Step
from geomodel.engine.table import FAILED, LIVE, Indexes, Seam, Table, join
from geomodel.engine.tree import kept_bytes, passing_bytes

_REMEMBERED_PAIRS = 2_000
_JOIN_OVERHEAD_SECONDS = 8e-5
_USELESS_PRUNED_MASS = 0.01  # sampling does better than this
_BLOCKS_A_NODE = 0.55
_CARRYING_SECONDS = 2e-8

Built = Circuit | DemandCircuit


@cache
def _leaf(width: int, fallible: int, mirror: bool) -> tuple[Table, tuple[int, ...]]:
    """The table of a vital variable, a fallible node, a mirror or a link, and the state of the variable in each row."""
    rows: list[tuple[tuple[int, ...], int, int, int]]
    if width == 0:
        rows = [((), 0, LIVE, WORKS), ((), 0, FAILED, FAILS)]
    elif width == 1:
        rows = [((0,), 0, LIVE, WORKS), ((0,), 1, LIVE, FAILS)]
    elif mirror:
        rows = [((0, 1), 0, LIVE, EITHER), ((0, 1), 3, LIVE, EITHER)]
    else:
        rows = [((0, 0), 0, LIVE, WORKS), ((0, 1), 0, LIVE, FAILS)]
        rows += [((0, 1), dead, LIVE, EITHER) for dead in (1, 2, 3) if dead & fallible == dead]
    labels, dead_nodes, status, states = zip(*rows, strict=True)
    table = Table(
        np.array(labels, np.uint8).reshape(len(rows), width).T.copy(),
        np.zeros(len(rows), np.uint64),
        np.array(dead_nodes, np.uint64),
        np.array(status, np.uint8),
    )
    return table, states


class Builder:
    """Turns a schedule into circuits: the exact one, or pruned ones of any size."""

    def __init__(self, problem: Problem, schedule: Schedule) -> None:
        self._problem = problem
        self._tree = schedule.tree
        self._expected_seconds = max(0.1, schedule.cost.seconds)
        self._boundaries = self._ordered_boundaries()
        self._seams = [self._seam(i, a, b) for i, (a, b) in enumerate(self._tree.joins, len(self._tree.leaves))]
        self._leaves: list[Leaf] = []
        self._leaf_tables: list[Table] = []
        causes = set(problem.mirrors.values())
        for variable, nodes in zip(schedule.variables, self._boundaries, strict=False):
            table, states = _leaf(len(nodes), self._mask(nodes, problem.fallible), not causes.isdisjoint(nodes))
            self._leaves.append(Leaf(variable, states))
            self._leaf_tables.append(table)
        # Real networks repeat the same few small joins thousands of times.
        self._known_tables: dict[tuple[bytes, ...], Table] = {}
        self._known_joins: dict[tuple[Table, Table, Seam], tuple[Table, Indexes]] = {}
        self._shared = set(self._leaf_tables)

    def _ordered_boundaries(self) -> list[list[int]]:
        """Each boundary with the nodes that stay longest first.

        One required node, the anchor, is never forgotten. So stranding any required node is a failure, and whatever
        is still alive after the last join is a success.
        """
        tree = self._tree
        boundaries = list(tree.boundaries())
        forgotten = {}
        for i, (a, b) in enumerate(tree.joins, len(tree.leaves)):
            for node in (boundaries[a] | boundaries[b]) - boundaries[i]:
                forgotten[node] = i
        if forgotten:
            anchor = max(self._problem.required, key=forgotten.__getitem__)
            forgotten[anchor] = len(tree)
            for i, (a, b) in enumerate(tree.joins, len(tree.leaves)):
                if anchor in boundaries[a] or anchor in boundaries[b]:
                    boundaries[i] |= {anchor}
        self._rank = {node: (-time, node) for node, time in forgotten.items()}
        return [sorted(nodes, key=self._rank.__getitem__) for nodes in boundaries]

    @staticmethod
    def _mask(nodes: list[int], chosen: frozenset[int] | dict[int, int]) -> int:
        return sum(1 << i for i, node in enumerate(nodes) if node in chosen) if chosen else 0

    def _seam(self, table: int, a: int, b: int) -> Seam:
        left, right = self._boundaries[a], self._boundaries[b]
        union = sorted({*left, *right}, key=self._rank.__getitem__)
        return Seam(
            tuple(map(union.index, left)),
            tuple(map(union.index, right)),
            len(union),
            len(self._boundaries[table]),
            self._mask(union, self._problem.required),
            self._mask(union, self._problem.fallible),
            self._problem.demand is None,
        )

    def exact(self, budget: Budget, progress: Progress) -> tuple[Built, float]:
        """The circuit and the seconds it took. Raises OverBudget before a join that would not fit."""
        return self._build(budget, progress, lambda _, seconds: ("Joining", min(1, seconds / self._expected_seconds)))

    def pruned(self, r: Floats, q: Floats, pairs: int, budget: Budget, progress: Progress) -> tuple[Built, float]:
        """As `exact`, with each join cut down to the `pairs` pairs that weigh most at these values of the variables."""
        pruner = Pruner(self._problem, self._leaves, self._boundaries, r, q, pairs)
        return self._build(budget, progress, lambda done, _: ("Narrowing the bounds", done), pruner)

    def _build(
        self,
        budget: Budget,
        progress: Progress,
        stage: Callable[[float, float], tuple[str, float]],
        pruner: Pruner | None = None,
    ) -> tuple[Built, float]:
        first, demand = len(self._leaves), self._problem.demand
        seams: list[Seam] = []
        final: dict[int, Table] = {}
        tables = dict(enumerate(self._leaf_tables))
        steps: list[Step] = []
        seconds = kept = 0.0
        for (a, b), seam in zip(self._tree.joins, self._seams, strict=True):
            if pruner:
                pruner.make_room(a, b, tables, steps)
                if pruner.dropped > _USELESS_PRUNED_MASS:
                    raise OverBudget(seconds)
            if len(tables[a]) < len(tables[b]):
                a, b, seam = b, a, seam._replace(left=seam.right, right=seam.left)
            if demand:
                seams.append(seam)
                final[a], final[b] = tables[a], tables[b]
            key = (tables.pop(a), tables.pop(b), seam)
            pairs = len(key[0]) * len(key[1])
            products = pairs * (1 + _BLOCKS_A_NODE * (len(seam.left) + len(seam.right))) if demand else pairs
            joint = self._known_joins.get(key)
            if joint is None:
                progress(*stage(len(steps) / len(self._seams), seconds))
                needs = (join_seconds(pairs, seam.width) + _JOIN_OVERHEAD_SECONDS) * (2 if pruner else 1)
                needs += _CARRYING_SECONDS * (products - pairs)
                passing = passing_bytes(pairs, seam.width) + 8 * (products - pairs)
                if seconds + needs > budget.seconds or kept + passing > budget.megabytes * 1e6:
                    raise OverBudget(seconds)
                seconds += needs
                joint = self._join(*key)
            table, landing = joint
            tables[first + len(steps)] = table
            steps.append(Step(a, b, len(table), landing))
            if pruner:
                pruner.weigh(first + len(steps) - 1, steps[-1])
            kept += kept_bytes(products, len(table) * (1 + seam.kept if demand else 1)) + index_bytes(int(products))
        method: Method = "bounds" if pruner and pruner.cut else "exact"
        leaks = pruner.leaks if pruner else []
        if demand:
            every = [table for _, table in sorted((final | tables).items())]
            joins = Joins(self._leaves, steps, seams, every, self._boundaries, leaks)
            return DemandCircuit(joins, demand, self._problem.variables, method, progress), seconds
        (root,) = tables.values()
        return Circuit(self._leaves, steps, root.status, method, leaks), seconds

    def _join(self, left: Table, right: Table, seam: Seam) -> tuple[Table, Indexes]:
        table, landing = join(left, right, seam)
        if landing.size <= _REMEMBERED_PAIRS and left in self._shared and right in self._shared:
            table = self._known_tables.setdefault(table.content(), table)
            self._shared.add(table)
            self._known_joins[left, right, seam] = table, landing
        return table, landing

"""The criterion "demand" in one pass. The total is linear in the demands, so its slope along one is that node's own."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from geomodel.engine.budget import Budget, Progress
from geomodel.engine.carrying import Carrier, carried, loading
from geomodel.engine.circuit import EITHER, FAILS, WORKS, Circuit, Leaf, Leak
from geomodel.engine.problem import NOWHERE, Demand
from geomodel.engine.result import Floats, Method
from geomodel.engine.stages import Step
from geomodel.engine.table import FAILED, LIVE, Indexes, Seam, Table


class Joins(NamedTuple):
    """A finished build in which no row fails. Tables and boundaries go by number, leaves first."""

    leaves: list[Leaf]
    steps: list[Step]
    seams: list[Seam]
    tables: list[Table]
    boundaries: list[list[int]]
    leaks: Sequence[Leak]


class DemandCircuit:
    """Each leaf is joined to one more, whose variable holds the demands at its two nodes in place of r and q."""

    def __init__(self, joins: Joins, demand: Demand, variables: int, method: Method, progress: Progress) -> None:
        count = len(joins.leaves)
        self._variables = variables
        slots = {node: (side, i) for i, nodes in enumerate(joins.boundaries[:count]) for side, node in enumerate(nodes)}
        slots |= {demand.hub: (0, count - 1), NOWHERE: (1, count - 1)}  # the last leaf has no node
        self._sides, self._leaves = np.array([slots[home] for home in demand.homes]).T
        self._shares = np.zeros((2, count))
        np.add.at(self._shares, (self._sides, self._leaves), demand.shares)

        leaked = {leak.table: len(leak.states) for leak in joins.leaks}
        known: dict[tuple[Table, bool, int], Carrier] = {}
        carriers = []
        for i, (table, nodes) in enumerate(zip(joins.tables, joins.boundaries, strict=True)):
            key = (table, nodes[:1] == [demand.hub], leaked.get(i, 0))
            carriers.append(known.get(key) or known.setdefault(key, Carrier(*key)))
        loads = {leaf: loading(leaf) for leaf in set(carriers[:count])}
        steps = [Step(i, count + i, leaf.rows, loads[leaf]) for i, leaf in enumerate(carriers[:count])]
        widened: dict[tuple[object, ...], tuple[Indexes, Indexes]] = {}
        for i, (step, seam) in enumerate(zip(joins.steps, joins.seams, strict=True), count):
            own = (seam, carriers[step.left], carriers[step.right], carriers[i])
            if own not in widened:
                progress("Carrying the demand", i / len(carriers))
                widened[own] = carried(step, *own)
            steps.append(Step(step.left + 2 * count, step.right + 2 * count, carriers[i].rows, *widened[own]))
        leaves = joins.leaves + [Leaf(variables + i, (EITHER, WORKS, FAILS)) for i in range(count)]
        leaks = [leak._replace(table=leak.table + 2 * count) for leak in joins.leaks]
        self.circuit = Circuit(leaves, steps, carriers[-1].outcome(), method, leaks)
        self.method, self.seconds, self.megabytes = method, self.circuit.seconds, self.circuit.megabytes

    def loads(self, amounts: Sequence[int]) -> dict[int, list[int]]:
        """The two weights of each added variable, for these demands of the nodes."""
        loads = {self._variables + i: [0, 0] for i in range(self._shares.shape[1])}
        for side, leaf, amount in zip(self._sides.tolist(), self._leaves.tolist(), amounts, strict=True):
            loads[self._variables + leaf][side] += amount
        return loads

    def _loaded(self, r: Floats, q: Floats) -> tuple[Floats, Floats]:
        ours, theirs = (np.broadcast_to(side, (*r.shape[1:], len(side))).T for side in self._shares)
        return np.concatenate([r, ours]), np.concatenate([q, theirs])

    def _by_node(self, by_state: Floats) -> Floats:
        return by_state[[WORKS, FAILS]][self._sides, self._variables + self._leaves]

    def evaluate(self, r: Floats, q: Floats, progress: Progress) -> Floats:
        return self.circuit.evaluate(*self._loaded(r, q), progress)

    def gradient(self, r: Floats, q: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        fields, slopes, perfect, errors = self.circuit.gradient(*self._loaded(r, q))
        return fields, slopes[: len(r)], perfect[: len(r)], errors[: len(r)]

    def lines(self, r: Floats, q: Floats) -> tuple[Floats, Floats]:
        fields, ends = self.circuit.lines(*self._loaded(r, q))
        return fields, ends[:, : len(r)]

    def corners(self, free: Sequence[int], r: Floats, q: Floats, budget: Budget, progress: Progress) -> Floats:
        return self.circuit.corners(free, *self._loaded(r, q), budget, progress)

    def supplied(self, r: Floats, q: Floats, progress: Progress) -> Floats:
        unknown, slopes = self.circuit.slopes(*self._loaded(r, q), (LIVE, FAILED))
        good, bad = map(self._by_node, slopes)
        return self.circuit.read(np.stack([good, np.full_like(good, unknown), bad]))

    def interruptions(self, r: Floats, q: Floats, failures: Floats) -> Floats:
        towards = np.append(failures, np.zeros(self._shares.shape[1]))
        return self._by_node(self.circuit.drift(*self._loaded(r, q), towards)).clip(0)

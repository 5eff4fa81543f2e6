"""The same plan over other numbers: whole numbers, fractions or polynomials give counts and formulas."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from typing import Any

import numpy as np

from geomodel.engine.budget import Budget, OverBudget, Progress
from geomodel.engine.build import Builder
from geomodel.engine.demand import DemandCircuit
from geomodel.engine.problem import Problem
from geomodel.engine.search import schedule
from geomodel.engine.table import LIVE
from geomodel.errors import LimitError, counted

# Python's own arithmetic is fifty times slower than numpy's, so far less fits than in an ordinary plan.
_BUDGET = Budget(seconds=1.5, megabytes=300)


class SymbolicPlan:
    """Only the pairs that can end in a connected network are kept.

    Under a demand, sums are weighted by whole numbers that add up to `scale`.
    """

    def __init__(self, problem: Problem, link_count: int, progress: Progress) -> None:
        refusal = LimitError(
            f"with its {counted(link_count, 'link')} this network is too densely meshed for exact algebra",
            "Its R and its sections can still be computed, and its cuts of one and two links listed.",
        )
        found = schedule(problem, _BUDGET, progress)
        if found is None or found.cost.seconds > _BUDGET.seconds:
            raise refusal
        try:
            built, _ = Builder(problem, found).exact(_BUDGET, progress)
        except OverBudget:
            raise refusal from None
        self.scale, self._loads = 1, {}
        if isinstance(built, DemandCircuit):
            amounts = _whole(problem.demand.amounts if problem.demand else [])
            self.scale, self._loads = sum(amounts), built.loads(amounts)
        circuit = built.circuit if isinstance(built, DemandCircuit) else built
        self._leaves, self._progress = circuit.leaves, progress
        self._always, self._series = problem.always, problem.series
        used = (problem.series.get(leaf.variable, [leaf.variable]) for leaf in circuit.leaves)
        self._idle = sorted(set(range(link_count)).difference(*used))
        self._live = np.flatnonzero(circuit.outcome == LIVE).tolist()

        sizes = [len(leaf.states) for leaf in circuit.leaves] + [step.rows for step in circuit.steps]
        needed = {len(sizes) - 1: circuit.outcome == LIVE}
        self._joins = []
        for table, step in reversed(list(enumerate(circuit.steps, len(circuit.leaves)))):
            wanted, pairs = np.append(needed.pop(table), False), []
            for first, landing in step.blocks():
                right, left = np.nonzero(wanted[landing])
                pairs.append((left, first + right, landing[right, left]))
            left, right, rows = map(np.concatenate, zip(*pairs, strict=True))
            for side, taken in ((step.left, left), (step.right, right)):
                needed[side] = np.bincount(taken, minlength=sizes[side]) > 0
            self._joins.append((step.left, step.right, left, right, rows))
        self._joins.reverse()

    def work(self, cost: Callable[[int, int], float]) -> float:
        """The sum over all products of `cost`, given the numbers of variables on their two sides."""
        sizes, total = [1] * len(self._leaves), 0.0
        for a, b, left, _, _ in self._joins:
            total += len(left) * cost(sizes[a], sizes[b])
            sizes.append(sizes[a] + sizes[b])
        return total

    def run(self, weights: Callable[[int], tuple[Any, Any]]) -> Any:
        """The sum, over the states in which the network is connected, of the product of the variables' weights.

        `weights(variable)` gives those of its working and of its failing: anything that adds and multiplies with ints.
        """
        tables: dict[int, dict[int, Any]] = {}
        for i, (variable, states) in enumerate(self._leaves):
            if variable in self._loads:
                tables[i] = dict(enumerate([1, *self._loads[variable]]))
                continue
            works, fails = (1, 0) if variable == self._always else (0, 1)
            if variable < self._always:
                works, fails = reduce(_in_series, map(weights, self._series.get(variable, [variable])))
            tables[i] = dict(enumerate((works, fails, works + fails)[state] for state in states))
        for i, (a, b, left, right, landing) in enumerate(self._joins):
            self._progress("Deriving", i / len(self._joins))
            ours, theirs = tables.pop(a), tables.pop(b)
            joint: dict[int, Any] = {}
            for j, k, row in zip(left.tolist(), right.tolist(), landing.tolist(), strict=True):
                if j in ours and k in theirs:  # no demand hangs on some blocks
                    product = ours[j] * theirs[k]
                    joint[row] = joint[row] + product if row in joint else product
            tables[len(self._leaves) + i] = joint
        (root,) = tables.values()
        total = sum(root.get(row, 0) for row in self._live)
        for variable in self._idle:
            total = total * sum(weights(variable))
        return total


def _in_series(one: tuple[Any, Any], other: tuple[Any, Any]) -> tuple[Any, Any]:
    return one[0] * other[0], one[1] * (other[0] + other[1]) + one[0] * other[1]


def _whole(amounts: list[float]) -> list[int]:
    """The least whole numbers in the proportion of these decimals."""
    fractions = [Fraction(repr(amount)) for amount in amounts]
    unit = Fraction(math.gcd(*(f.numerator for f in fractions)), math.lcm(*(f.denominator for f in fractions)))
    return [int(each / unit) for each in fractions]

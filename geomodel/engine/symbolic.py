"""The same plan over other numbers: whole numbers, fractions or polynomials give counts and formulas."""

from collections.abc import Callable
from typing import Any

import numpy as np

from geomodel.engine.budget import Budget, OverBudget, Progress
from geomodel.engine.build import Builder
from geomodel.engine.problem import Problem
from geomodel.engine.search import schedule
from geomodel.engine.table import LIVE
from geomodel.errors import LimitError, counted

# Python's own arithmetic is fifty times slower than numpy's, so far less fits than in an ordinary plan.
_BUDGET = Budget(seconds=1.5, megabytes=300)


class SymbolicPlan:
    """Only the pairs that can end in a connected network are kept."""

    def __init__(self, problem: Problem, link_count: int, progress: Progress) -> None:
        refusal = LimitError(
            f"with its {counted(link_count, 'link')} this network is too densely meshed for exact algebra",
            "Its R and its sections can still be computed, and its cuts of one and two links listed.",
        )
        found = schedule(problem, _BUDGET, progress)
        if found is None or found.cost.seconds > _BUDGET.seconds:
            raise refusal
        try:
            circuit, _ = Builder(problem, found).exact(_BUDGET, progress)
        except OverBudget:
            raise refusal from None
        self._leaves, self._progress = circuit.leaves, progress
        self._always = problem.always
        self._idle = sorted(set(range(link_count)).difference(leaf.variable for leaf in circuit.leaves))
        self._live = np.flatnonzero(circuit.outcome == LIVE).tolist()

        needed = {len(circuit.leaves) + len(circuit.steps) - 1: circuit.outcome == LIVE}
        self._joins = []
        for table, step in reversed(list(enumerate(circuit.steps, len(circuit.leaves)))):
            useful = np.append(needed.pop(table), False)[step.landing]
            needed[step.left], needed[step.right] = useful.any(axis=0), useful.any(axis=1)
            right, left = np.nonzero(useful)
            self._joins.append((step.left, step.right, left, right, step.landing[right, left]))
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
            constant = (1, 0) if variable == self._always else (0, 1)
            works, fails = weights(variable) if variable < self._always else constant
            tables[i] = dict(enumerate((works, fails, works + fails)[state] for state in states))
        for i, (a, b, left, right, landing) in enumerate(self._joins):
            self._progress("Deriving", i / len(self._joins))
            ours, theirs = tables.pop(a), tables.pop(b)
            joint: dict[int, Any] = {}
            for j, k, row in zip(left.tolist(), right.tolist(), landing.tolist(), strict=True):
                product = ours[j] * theirs[k]
                joint[row] = joint[row] + product if row in joint else product
            tables[len(self._leaves) + i] = joint
        (root,) = tables.values()
        total = sum(root[row] for row in self._live)
        for variable in self._idle:
            total = total * sum(weights(variable))
        return total

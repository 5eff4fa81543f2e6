"""Evaluations that are good enough to build on."""

import numpy as np

from geomodel.engine.budget import Progress
from geomodel.engine.planning import Plan
from geomodel.engine.result import Floats, Result, Results
from geomodel.errors import LimitError
from geomodel.probability import Chance

_WIDEST_GAP = 1e-6
_BLUNT = ("within the budget, R of this network is not known sharply enough for this question", "Raise the budget.")
_BATCH_VALUES = 2_000_000


def require_sharp(found: Result | Results) -> None:
    if found.method == "estimate" or np.max(np.subtract(found.upper, found.lower)) > _WIDEST_GAP:
        raise LimitError(*_BLUNT)


def surplus(found: Result, goal: Chance) -> float:
    """How far R is above the goal, taken in Q where that has the digits."""
    return goal.q - found.unreliability if goal.q < 0.5 else found.reliability - goal.r


def evaluated(plan: Plan, q: Floats, progress: Progress) -> Results:
    """A batch of unreliabilities, in pieces that keep the memory small."""
    if plan.method == "estimate":
        raise LimitError(*_BLUNT)
    if len(q) * plan.seconds > 10 * plan.budget.seconds:
        raise LimitError(f"this needs {len(q):,} evaluations of {plan.seconds:.1f} s each", "Raise the budget.")
    rows = max(1, _BATCH_VALUES // max(1, q.shape[1]))
    stacks = [plan.batch(q=q[i : i + rows], progress=progress).stack() for i in range(0, len(q), rows)]
    results = Results.of_stack(np.concatenate(stacks, axis=1), plan.method)
    require_sharp(results)
    return results

"""Evaluations that are good enough to build on, and answers drawn from both ends of their bounds."""

import math
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from geomodel.digits import SHARP
from geomodel.engine.budget import Progress
from geomodel.engine.planning import Plan, batch_of
from geomodel.engine.result import Floats, Method, Result, Results, error_of
from geomodel.errors import LimitError, Notice
from geomodel.probability import Chance

REMEDY = Notice("Raise the budget.", "budget", "--max-seconds and --max-megabytes set it")
_BATCH_VALUES = 2_000_000

Answer = TypeVar("Answer")
Bound = Callable[[Result | Results], tuple[Any, Any]]
"""R and Q at one end of their intervals."""


def too_wide() -> LimitError:
    return LimitError("within the budget, R of this network is not known sharply enough for this question", REMEDY)


def require_sharp(found: Results) -> None:
    """Three digits of the smaller of R and Q."""
    if (
        found.method == "estimate"
        or (2 * error_of(found) > SHARP * np.minimum(found.reliability, found.unreliability)).any()
    ):
        raise too_wide()


def at_both_bounds(method: Method, answer: Callable[[Bound], Answer]) -> tuple[Answer, Answer]:
    """The answer if R is at its lower bound, and if at its upper. One that is monotone in R lies between them."""
    worst = answer(lambda found: (found.lower, found.q_upper))
    return worst, worst if method == "exact" else answer(lambda found: (found.upper, found.q_lower))


def surplus(r: Floats, q: Floats, goal: Chance) -> Floats:
    """How far R is above the goal, taken in Q where that has the digits."""
    return goal.q - q if goal.q < 0.5 else r - goal.r


def crossing(excess: Callable[[float], float], reach: float) -> float:
    """Where a rising function of a logarithm passes 0; infinite if that is beyond `reach`."""
    from scipy.optimize import brentq

    if excess(-reach) >= 0:
        return -math.inf
    return math.inf if excess(reach) < 0 else float(brentq(excess, -reach, reach, xtol=1e-12, maxiter=1000))


def evaluated(plan: Plan, r: Floats, q: Floats, progress: Progress) -> Results:
    """A batch of the links' values, in pieces that keep the memory small."""
    if plan.method == "estimate":
        raise too_wide()
    if len(q) * plan.seconds > 10 * plan.budget.seconds:
        raise LimitError(f"this needs {len(q):,} evaluations of {plan.seconds:.1f} s each", REMEDY)
    rows = max(1, _BATCH_VALUES // max(1, q.shape[1]))
    stacks = [batch_of(plan, r[i : i + rows], q[i : i + rows], progress).stack() for i in range(0, len(q), rows)]
    return Results.of_stack(np.concatenate(stacks, axis=1), plan.method)

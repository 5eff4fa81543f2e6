"""Backwards: what the links would need for R to reach a target."""

import math
from dataclasses import dataclass

import numpy as np

from geomodel.criterion import Criterion
from geomodel.engine.budget import Budget, Progress, silent
from geomodel.engine.planning import Plan, as_plan
from geomodel.engine.result import Result
from geomodel.network import Network
from geomodel.probability import Chance
from geomodel.sensitivity.sharp import evaluated, require_sharp, surplus

_LOGIT_REACH = 700.0


@dataclass(frozen=True)
class Needs:
    """The least reliability that reaches the target: of each link `alone`, the others staying as they are, and of all
    links `together` at one value. None means that not even a perfect one suffices."""

    result: Result
    alone: dict[str, Chance | None]
    together: Chance | None


def needs(
    subject: Network | Plan,
    target: float,
    connect: Criterion | None = None,
    *,
    budget: Budget | None = None,
    progress: Progress = silent,
) -> Needs:
    """What the links need for R to be at least `target`."""
    goal = Chance.of_r(target, "a target reliability")
    plan = as_plan(subject, connect, budget, progress)
    gradient = plan.gradient()
    require_sharp(gradient.result)
    alone: dict[str, Chance | None] = {}
    for link, slope, best in zip(
        plan.network.links, gradient.slopes.tolist(), gradient.q_if_perfect.tolist(), strict=True
    ):
        # Q is a line in the link's q, from `best` at q = 0.
        q = min(1.0, (goal.q - best) / slope) if slope else 1.0
        alone[link.id] = Chance(1 - q, q) if best <= goal.q else None
    return Needs(gradient.result, alone, _together(plan, goal, progress))


def _together(plan: Plan, goal: Chance, progress: Progress) -> Chance | None:
    from scipy.optimize import brentq

    def chance(logit: float) -> Chance:
        return Chance(1 / (1 + math.exp(-logit)), 1 / (1 + math.exp(logit)))

    def excess(q: float) -> float:
        return surplus(evaluated(plan, np.full((1, len(plan.network.links)), q), progress)[0], goal)

    if excess(0.0) < 0:
        return None
    if excess(1.0) >= 0:
        return Chance(0.0, 1.0)
    if excess(0.0) == 0 or excess(chance(_LOGIT_REACH).q) < 0:
        return Chance(1.0, 0.0)
    return chance(brentq(lambda logit: excess(chance(logit).q), -_LOGIT_REACH, _LOGIT_REACH, xtol=1e-12))

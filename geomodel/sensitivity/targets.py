"""Backwards: what the links would need for R to reach a target."""

import math
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

import numpy as np

from geomodel.criterion import Criterion
from geomodel.digits import between
from geomodel.engine.budget import Budget, Progress, silent
from geomodel.engine.planning import Plan, as_plan, lines_of
from geomodel.engine.result import Floats, Result
from geomodel.network import Network
from geomodel.probability import Chance
from geomodel.sensitivity.precision import Bound, at_both_bounds, crossing, evaluated, surplus, too_wide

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
    target: float | Decimal,
    connect: Criterion | None = None,
    *,
    budget: Budget | None = None,
    progress: Progress = silent,
) -> Needs:
    """What the links need for R to be at least `target`.

    Under bounds each value has just the digits that they support, and LimitError is raised if one has fewer than three.
    """
    goal = Chance.of_r(target, "a target reliability")
    plan = as_plan(subject, connect, budget, progress)
    result, failed, perfect = lines_of(plan)
    worst, best = at_both_bounds(plan, lambda bound: _alone(bound(failed), bound(perfect), goal))
    alone = {link.id: _agreed(*pair) for link, *pair in zip(plan.network.links, worst, best, strict=True)}
    return Needs(result, alone, _agreed(*at_both_bounds(plan, partial(_together, plan, goal, progress))))


def _agreed(worst: Chance | None, best: Chance | None) -> Chance | None:
    """What is needed, from what would be at the two bounds of R."""
    if worst == best:
        return worst
    if worst and best:
        in_q = worst.q < worst.r
        if not math.isnan(small := between(worst[in_q], best[in_q])):
            return Chance.of_q(small) if in_q else Chance.of_r(small)
    raise too_wide()


def _alone(failed: tuple[Floats, Floats], perfect: tuple[Floats, Floats], goal: Chance) -> list[Chance | None]:
    """R is a line in each link, and the goal divides that line as r to q."""
    lacking, spare = -surplus(*failed, goal), surplus(*perfect, goal)
    return [
        Chance(0.0, 1.0) if r <= 0 else None if q < 0 else Chance(r / (r + q), q / (r + q))
        for r, q in zip(lacking.tolist(), spare.tolist(), strict=True)
    ]


def _together(plan: Plan, goal: Chance, progress: Progress, bound: Bound) -> Chance | None:
    def chance(logit: float) -> Chance:
        return Chance(1 / (1 + math.exp(-logit)), 1 / (1 + math.exp(logit)))

    def excess(logit: float) -> float:
        r, q = (np.full((1, len(plan.network.links)), value) for value in chance(logit))
        return float(surplus(*bound(evaluated(plan, r, q, progress)), goal)[0])

    if (spare := excess(math.inf)) < 0:
        return None
    if spare == 0 and excess(-math.inf) < 0:
        return Chance(1.0, 0.0)
    return chance(crossing(excess, _LOGIT_REACH))

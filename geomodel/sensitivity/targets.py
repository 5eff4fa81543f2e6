"""Backwards: what the variables would need for R to reach a target."""

import math
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial

from geomodel.criterion import Criterion
from geomodel.digits import between
from geomodel.engine.budget import Budget, Progress, silent
from geomodel.engine.multilinear import Multilinear
from geomodel.engine.planning import Subject, as_multilinear
from geomodel.engine.result import Floats, Result
from geomodel.probability import Chance
from geomodel.sensitivity.precision import Bound, at_both_bounds, crossing, surplus, too_wide

_LOGIT_REACH = 700.0


@dataclass(frozen=True)
class Needs:
    """The least reliability that reaches the target: of each link `alone`, the others staying as they are, and of all
    links `together` at one value. None means that not even a perfect one suffices.

    `variables` is as `alone`, with the nodes that can fail after the links.
    """

    result: Result
    alone: dict[str, Chance | None]
    together: Chance | None
    variables: dict[str, Chance | None] = field(default_factory=dict, repr=False)


def needs(
    subject: Subject,
    target: float | Decimal,
    connect: Criterion | None = None,
    *,
    budget: Budget | None = None,
    progress: Progress = silent,
) -> Needs:
    """What the links, and the nodes that can fail, need for R to be at least `target`.

    Under bounds each value has just the digits that they support, and LimitError is raised if one has fewer than three.
    """
    goal = Chance.of_r(target, "a target reliability")
    function, _ = as_multilinear(subject, connect, budget, progress)
    result, failed, perfect = function.lines()
    worst, best = at_both_bounds(result.method, lambda bound: _alone(bound(failed), bound(perfect), goal))
    each = {name: _agreed(*pair) for name, *pair in zip(function.variables, worst, best, strict=True)}
    together = _agreed(*at_both_bounds(result.method, partial(_together, function, goal, progress)))
    return Needs(result, {name: each[name] for name in function.links}, together, each)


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
    """R is a line in each variable, and the goal divides that line as r to q."""
    lacking, spare = -surplus(*failed, goal), surplus(*perfect, goal)
    return [
        Chance(0.0, 1.0) if r <= 0 else None if q < 0 else Chance(r / (r + q), q / (r + q))
        for r, q in zip(lacking.tolist(), spare.tolist(), strict=True)
    ]


def _together(function: Multilinear, goal: Chance, progress: Progress, bound: Bound) -> Chance | None:
    def chance(logit: float) -> Chance:
        return Chance(1 / (1 + math.exp(-logit)), 1 / (1 + math.exp(logit)))

    def excess(logit: float) -> float:
        r, q = chance(logit)
        found = function.evaluate(r, progress=progress) if r < q else function.evaluate(q=q, progress=progress)
        return float(surplus(*bound(found), goal))

    if (spare := excess(math.inf)) < 0:
        return None
    if spare == 0 and excess(-math.inf) < 0:
        return Chance(1.0, 0.0)
    return chance(crossing(excess, _LOGIT_REACH))

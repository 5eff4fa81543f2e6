"""What uncertain reliabilities do to R. R is multilinear, so much of this needs no sampling."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from geomodel import limits
from geomodel.criterion import Criterion
from geomodel.engine.budget import Budget, Progress, silent
from geomodel.engine.planning import Plan, as_plan
from geomodel.engine.result import CONFIDENCE, Floats, Result, Results
from geomodel.errors import InputError, LimitError
from geomodel.laws import Spread
from geomodel.network import Network
from geomodel.probability import Chance
from geomodel.sensitivity.sharp import evaluated, require_sharp

_SAMPLING_SHARE = 0.1
_SAMPLED_VALUES = 4_000_000
_RESAMPLES = 200


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """Arrays follow `links`, the uncertain ones.

    `lowest` and `highest` have every link at an end of its interval (for a beta, of its central 95%); `swing[i]` is how
    far R falls and rises from its `mean` with link i alone at those ends. `samples` draws from the distribution of R.
    `first` and `total` are Sobol indices; where `method` is "sampled", the errors are half-widths at 95%.
    """

    links: tuple[str, ...]
    mean: Result
    lowest: Result
    highest: Result
    swing: Floats
    samples: Results
    deviation: float
    method: Literal["exact", "sampled"]
    first: Floats
    total: Floats
    first_error: Floats
    total_error: Floats


class _Inputs:
    """The spreads as distributions of q, which has the digits: q = least + width x a standard variable."""

    def __init__(self, spreads: list[Spread]) -> None:
        from scipy import stats

        self._least = np.array([Chance.of_r(spread.high).q for spread in spreads])
        self._width = np.array([Chance.of_r(spread.low).q for spread in spreads]) - self._least
        self._groups: list[tuple[list[int], Any]] = []
        self.mean, self.variance, self.ends = (
            np.empty(len(spreads)),
            np.empty(len(spreads)),
            np.empty((2, len(spreads))),
        )
        for kind in sorted({spread.kind for spread in spreads}):
            members = [i for i, spread in enumerate(spreads) if spread.kind == kind]
            place = {"loc": self._least[members], "scale": self._width[members]}
            shapes = np.array([spreads[i].shape for i in members]).T
            if kind == "beta":
                law = stats.beta(shapes[1], shapes[0], **place)
            elif kind == "triangular":
                law = stats.triang(np.clip((1 - shapes[0] - place["loc"]) / place["scale"], 0, 1), **place)
            else:
                law = stats.uniform(**place)
            tail = (1 - CONFIDENCE) / 2 if kind == "beta" else 0.0
            self.mean[members], self.variance[members] = law.mean(), law.var()
            self.ends[:, members] = np.clip([law.ppf(1 - tail), law.ppf(tail)], 0, 1)
            self._groups.append((members, law))

    def draw(self, count: int, random: np.random.Generator) -> Floats:
        drawn = np.empty((count, len(self.mean)))
        for members, law in self._groups:
            drawn[:, members] = law.rvs((count, len(members)), random_state=random)
        return drawn.clip(0, 1)


def uncertainty(
    subject: Network | Plan,
    connect: Criterion | None = None,
    *,
    budget: Budget | None = None,
    progress: Progress = silent,
    seed: int = 0,
) -> Uncertainty:
    """For the links that have a `spread`, taken as independent. Up to 16 of them, the Sobol indices are exact."""
    links = (subject if isinstance(subject, Network) else subject.network).links
    chosen = [i for i, link in enumerate(links) if link.spread]
    if not chosen:
        raise InputError("no link has an uncertain reliability", "Give some an interval or a distribution.")
    plan = as_plan(subject, connect, budget, progress)
    inputs = _Inputs([link.spread for link in links if link.spread])
    ids, present = tuple(links[i].id for i in chosen), np.array([link.q for link in links])

    def filled(rows: Floats) -> Floats:
        q = np.tile(present, (len(rows), 1))
        q[:, chosen] = rows
        return q

    centre = plan.gradient(q=filled(inputs.mean[None])[0])
    slopes = centre.slopes[chosen]
    extremes = evaluated(plan, filled(inputs.ends), progress)
    random = np.random.default_rng(seed)
    affordable = _SAMPLING_SHARE * plan.budget.seconds / (plan.seconds + 1e-4)
    alone = slopes**2 * inputs.variance  # exact, since R is a line in each link

    def drawn(cost: int) -> Floats:
        return inputs.draw(int(np.clip(min(affordable / cost, _SAMPLED_VALUES / len(links)), 100, 10_000)), random)

    method: Literal["exact", "sampled"] = "exact"
    errors = np.zeros((2, len(ids)))
    if exact := _exact_variances(plan, ids, inputs, progress):
        variance, totals = exact
        samples = evaluated(plan, filled(drawn(1)), progress)
    else:
        method, rows = "sampled", drawn(5)
        samples, squares = _sampled_gradients(plan, filled(rows), chosen, progress)
        # What the links do one at a time is known, so only the rest of the variance is left to chance.
        small = -samples.unreliability if centre.result.unreliability < 0.5 else samples.reliability
        mean = -centre.result.unreliability if centre.result.unreliability < 0.5 else centre.result.reliability
        rest = (small - mean + (rows - inputs.mean) @ slopes) ** 2
        variance, totals = alone.sum() + rest.mean(), inputs.variance * squares.mean(axis=0)
        weights = random.multinomial(len(rows), np.full(len(rows), 1 / len(rows)), _RESAMPLES) / len(rows)
        variances = np.maximum(alone.sum() + weights @ rest, 1e-300)[:, None]
        errors = 1.96 * np.array([alone / variances, inputs.variance * (weights @ squares) / variances]).std(axis=1)
    first, total = (part / variance if variance else np.zeros(len(ids)) for part in (alone, totals))
    swing = (slopes * (inputs.mean - inputs.ends)).T
    return Uncertainty(
        ids,
        centre.result,
        extremes[0],
        extremes[1],
        swing,
        samples,
        float(variance**0.5),
        method,
        first,
        total,
        *errors,
    )


def _exact_variances(
    plan: Plan, ids: tuple[str, ...], inputs: _Inputs, progress: Progress
) -> tuple[float, Floats] | None:
    """The variance of R and the part in which each link has a share, or None if the links are too many.

    Written in the links' distances from their means, R is a sum of products that are uncorrelated.
    """
    if len(ids) > limits.FREE_LINKS:
        return None
    try:
        corners = plan.corners(ids, progress=progress)
    except LimitError:
        return None
    terms = corners.unreliability if plan.evaluate().unreliability < 0.5 else corners.reliability
    for axis, (q, variance) in enumerate(zip(inputs.mean, inputs.variance, strict=True)):
        failed, perfect = terms.take(0, axis), terms.take(1, axis)
        terms = np.stack([q * failed + (1 - q) * perfect, (perfect - failed) * variance**0.5], axis)
    parts = terms**2
    parts[(0,) * len(ids)] = 0.0
    return float(parts.sum()), np.array([parts.take(1, axis).sum() for axis in range(len(ids))])


def _sampled_gradients(plan: Plan, q: Floats, chosen: list[int], progress: Progress) -> tuple[Results, Floats]:
    """The results, and the squared slopes: a link's total share is its variance times their mean."""
    if 5 * len(q) * plan.seconds > 10 * plan.budget.seconds:
        raise LimitError(f"sampling this network needs about {5 * len(q) * plan.seconds:.0f} s", "Raise the budget.")
    fields, squares = [], []
    for i, row in enumerate(q):
        progress("Sampling", i / len(q))
        gradient = plan.gradient(q=row)
        require_sharp(found := gradient.result)
        fields.append([found.reliability, found.unreliability, found.lower, found.upper, found.q_lower, found.q_upper])
        squares.append(gradient.slopes[chosen] ** 2)
    return Results.of_stack(np.array(fields).T, plan.method), np.array(squares)

"""The importance of every link, and of pairs."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from geomodel.criterion import Criterion
from geomodel.digits import between
from geomodel.engine.budget import Budget, Progress, silent
from geomodel.engine.planning import Plan, as_plan, lines_of, present, reuse
from geomodel.engine.result import Floats, Result
from geomodel.geometry.section import section, twist_and_error
from geomodel.network import Network
from geomodel.sensitivity.precision import REMEDY, too_wide

MEASURES = {
    "birnbaum": ("Birnbaum", "How much R rises for each unit that the link's own reliability rises."),
    "structural": (
        "Structural",
        "The share of the other links' states in which this link decides, whatever the values.",
    ),
    "improvement_potential": ("Potential", "How much R would rise if the link never failed."),
    "criticality": (
        "Criticality",
        "The chance that, when the network is down, mending this link alone would restore it.",
    ),
    "risk_achievement_worth": ("RAW", "Risk achievement worth: how many times Q grows while the link is out."),
    "risk_reduction_worth": ("RRW", "Risk reduction worth: how many times Q would shrink if the link never failed."),
    "fussell_vesely": (
        "Fussell–Vesely",
        "The share of Q that would go if the link never failed; so defined, it equals criticality.",
    ),
}


@dataclass(frozen=True, eq=False)
class Importance:
    """Each measure as an array in link order. A ratio may be inf; NaN marks one that has no value, as `notes` says."""

    links: tuple[str, ...]
    result: Result
    birnbaum: Floats
    structural: Floats
    improvement_potential: Floats
    criticality: Floats
    risk_achievement_worth: Floats
    risk_reduction_worth: Floats
    fussell_vesely: Floats
    notes: tuple[str, ...]


def ranked(values: Floats) -> list[int]:
    """The highest first. Rounded, so that links which are equal but for rounding stay in link order."""
    keys = [0.0 if np.isnan(value) else -float(f"{value:.10g}") for value in values.tolist()]
    return sorted(range(len(keys)), key=keys.__getitem__)


def importance(
    subject: Network | Plan,
    connect: Criterion | None = None,
    *,
    budget: Budget | None = None,
    progress: Progress = silent,
) -> Importance:
    """All measures of all links, for the cost of a few evaluations.

    Where R is known only between bounds, a measure has just the digits that they support, and is NaN if those are
    fewer than three.
    """
    plan = as_plan(subject, connect, budget, progress)
    links = plan.network.links
    r, q = present(plan)
    if plan.method == "exact":
        gradient = plan.gradient()
        result, measures = gradient.result, _measures(r, q, gradient.slopes, gradient.q_if_perfect)
        notes: list[str] = []
    else:
        result, measures, notes = _from_bounds(plan)
    if not result.q_upper:
        notes.append("The network cannot fail, so the shares and ratios of Q have no value, or are infinite.")

    structural = np.full(len(links), np.nan)
    if plan.method == "exact":
        even = reuse(plan, plan.network.with_values(node_r=1)).gradient(0.5)
        if even.result.reliability > 1e-280 or not plan.evaluate(1.0).reliability:
            structural = even.slopes
    if np.isnan(structural).any():
        notes.append("The network is too large for structural importance, which is under 1e-280 or not known exactly.")

    slopes, potential, share, achievement, reduction = measures
    ids = tuple(link.id for link in links)
    return Importance(ids, result, slopes, structural, potential, share, achievement, reduction, share, tuple(notes))


def _measures(r: Floats, q: Floats, slopes: Floats, q_if_perfect: Floats) -> Floats:
    """Birnbaum, potential, criticality, RAW and RRW. Each rises with the slope, and as `q_if_perfect` falls."""
    potential = q * slopes
    risk = q_if_perfect + potential
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return np.stack([slopes, potential, potential / risk, 1 + r * slopes / risk, risk / q_if_perfect])


def _from_bounds(plan: Plan) -> tuple[Result, Floats, list[str]]:
    gradient, (_, _, perfect) = plan.gradient(), lines_of(plan)
    r, q = present(plan)
    low = _measures(r, q, (gradient.slopes - gradient.error).clip(0), perfect.q_upper)
    high = _measures(r, q, gradient.slopes + gradient.error, perfect.q_lower)
    measures = np.vectorize(between, [float])(low, high)
    if not (measures[0] > 0).any() and gradient.error.any():
        raise too_wide()
    note = "R is known only between bounds, so each measure has just the digits that they support."
    if (np.isnan(measures) & (gradient.result.q_upper > 0)).any():
        note += f" Those with fewer than three are left blank. {REMEDY}"
    return gradient.result, measures, [note]


def joint_importance(
    subject: Network | Plan,
    links: Sequence[str],
    connect: Criterion | None = None,
    *,
    budget: Budget | None = None,
    progress: Progress = silent,
) -> Floats:
    """The twist ∂²R/∂rᵢ∂rⱼ of each pair of `links`, as a symmetric matrix.

    Under bounds a twist has just the digits that they support. It is NaN if those are fewer than three, until the
    budget is raised.
    """
    body = section(subject, links, connect, budget=budget, progress=progress)
    if body.method == "estimate":
        raise too_wide()
    twists = np.zeros((len(body.links),) * 2)
    for i, j in combinations(range(len(body.links)), 2):
        surface = body
        for other in (id for k, id in enumerate(body.links) if k not in (i, j)):
            surface = surface.cut(other)
        twist, error = twist_and_error(surface)
        twists[i, j] = twists[j, i] = between(twist - error, twist + error)
    if len(twists) > 1 and np.isnan(twists[np.triu_indices_from(twists, 1)]).all():
        raise too_wide()
    return twists

"""The importance of every link, and of pairs."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from geomodel.criterion import Criterion
from geomodel.engine.budget import Budget, Progress, silent
from geomodel.engine.planning import Plan, as_plan, reuse
from geomodel.engine.result import Floats, Result
from geomodel.geometry.section import section
from geomodel.network import Network
from geomodel.sensitivity.sharp import require_sharp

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
    """All measures of all links, for the cost of a few evaluations."""
    plan = as_plan(subject, connect, budget, progress)
    links = plan.network.links
    gradient = plan.gradient()
    require_sharp(gradient.result)
    r, q = np.array([link.r for link in links]), np.array([link.q for link in links])
    slopes, risk = gradient.slopes, np.float64(gradient.result.unreliability)
    notes = [] if risk else ["The network cannot fail, so the shares and ratios of Q have no value, or are infinite."]

    structural = np.full(len(links), np.nan)
    if plan.method == "exact":
        even = reuse(plan, plan.network.with_values(node_r=1)).gradient(0.5)
        if even.result.reliability > 1e-280 or not plan.evaluate(1.0).reliability:
            structural = even.slopes
    if np.isnan(structural).any():
        notes.append("The network is too large for structural importance, which is under 1e-280 or not known exactly.")

    with np.errstate(divide="ignore", invalid="ignore"):
        share = np.minimum(q * slopes / risk, 1.0)
        achievement, reduction = (risk + r * slopes) / risk, np.maximum(risk / gradient.q_if_perfect, 1.0)
    ids = tuple(link.id for link in links)
    return Importance(
        ids, gradient.result, slopes, structural, q * slopes, share, achievement, reduction, share, tuple(notes)
    )


def joint_importance(
    subject: Network | Plan,
    links: Sequence[str],
    connect: Criterion | None = None,
    *,
    budget: Budget | None = None,
    progress: Progress = silent,
) -> Floats:
    """The twist ∂²R/∂rᵢ∂rⱼ of each pair of `links`, as a symmetric matrix."""
    body = section(subject, links, connect, budget=budget, progress=progress)
    require_sharp(body.results)
    twists = np.zeros((len(body.links),) * 2)
    for i, j in combinations(range(len(body.links)), 2):
        surface = body
        for other in (id for k, id in enumerate(body.links) if k not in (i, j)):
            surface = surface.cut(other)
        twists[i, j] = twists[j, i] = surface.twist
    return twists

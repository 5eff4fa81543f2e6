"""Which links to look at first."""

import numpy as np

from geomodel.engine.planning import Plan
from geomodel.engine.result import Floats, Gradient

FEW_LINKS = 12


def opening_pair(plan: Plan) -> tuple[str, str] | None:
    """The first two links of a small network; in a large one, the most important link in a ring and its best stand-in.

    Bridges matter more, but all in the same way: R is proportional to each.
    """
    links = plan.network.links
    if len(links) < 2:
        return None
    if len(links) <= FEW_LINKS or plan.method == "estimate":
        return links[0].id, links[1].id
    r = np.array([link.r for link in links])
    present = plan.gradient()
    first = int(np.argmax(np.where(_bridges(present, r), -1.0, present.slopes)))
    r[first] = 0.0
    gain = plan.gradient(r).slopes - present.slopes
    gain[first] = -np.inf
    return links[first].id, links[int(np.argmax(gain))].id


def leading_links(plan: Plan, count: int) -> list[str]:
    """The most important links. A large network gets its opening pair among them, and no more than two bridges."""
    links = plan.network.links
    present = plan.gradient()
    order = np.argsort(-present.slopes, kind="stable")
    if len(links) <= FEW_LINKS:
        return [links[i].id for i in order[:count]]
    bridge = _bridges(present, np.array([link.r for link in links]))[order]
    order = np.concatenate([order[bridge][:2], order[~bridge], order[bridge][2:]])
    return list(dict.fromkeys([*(opening_pair(plan) or ()), *(links[i].id for i in order[:count])]))[:count]


def _bridges(present: Gradient, r: Floats) -> np.ndarray:
    """The links without which R is as good as 0."""
    return present.slopes * r >= present.result.reliability * (1 - 1e-6)

"""Which two links to look at first."""

import numpy as np

from geomodel.engine.planning import Plan

_FEW_LINKS = 12


def opening_pair(plan: Plan) -> tuple[str, str] | None:
    """The first two links of a small network; in a large one, the most important link in a ring and its best stand-in.

    Bridges matter more, but all in the same way: R is proportional to each.
    """
    links = plan.network.links
    if len(links) < 2:
        return None
    if len(links) <= _FEW_LINKS or plan.method == "estimate":
        return links[0].id, links[1].id
    r = np.array([link.r for link in links])
    present = plan.gradient()
    bridge = present.slopes * r >= present.result.reliability * (1 - 1e-6)
    first = int(np.argmax(np.where(bridge, -1.0, present.slopes)))
    r[first] = 0.0
    gain = plan.gradient(r).slopes - present.slopes
    gain[first] = -np.inf
    return links[first].id, links[int(np.argmax(gain))].id

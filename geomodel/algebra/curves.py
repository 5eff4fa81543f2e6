"""R with all links equal, as a curve."""

import numpy as np

from geomodel.engine.budget import Progress
from geomodel.engine.planning import Plan
from geomodel.engine.result import Floats
from geomodel.errors import LimitError

_POINTS = 51
_SMALL = 30


def telling_values(plan: Plan) -> Floats:
    """From 0 to 1 for a small network; a large one is all but disconnected until r is near 1."""
    if plan.method != "exact" or plan.seconds * _POINTS > plan.budget.seconds:
        raise LimitError("this network is too large for its curve to be exact", "Evaluate it at single values.")
    spans = [1.0] if len(plan.network.links) <= _SMALL else [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0]
    top = plan.evaluate(1.0).reliability
    span = next((q for q in spans if plan.evaluate(q=q).reliability < 0.01 * top), 1.0)
    return np.linspace(1 - span, 1, _POINTS)


def curve(plan: Plan, r: Floats, progress: Progress) -> Floats:
    return plan.batch(np.repeat(r[:, None], len(plan.network.links), axis=1), progress=progress).reliability

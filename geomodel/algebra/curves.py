"""R with all links equal, as a curve."""

from contextlib import suppress

import numpy as np

from geomodel.algebra.structures import Structure
from geomodel.catalogue import builtin
from geomodel.engine.budget import Progress
from geomodel.engine.planning import Plan
from geomodel.engine.planning import plan as plan_of
from geomodel.engine.result import Floats
from geomodel.errors import LimitError

_POINTS = 51
_SMALL = 30

Curves = tuple[Floats, list[tuple[str, Floats]]]
"""The values of r, and each curve over them with its name. The network's own is first."""


def _telling_values(plan: Plan) -> Floats:
    """From 0 to 1 for a small network; a large one is all but disconnected until r is near 1."""
    if plan.method != "exact" or plan.seconds * _POINTS > plan.budget.seconds:
        raise LimitError("this network is too large for its curve to be exact", "Evaluate it at single values.")
    spans = [1.0] if len(plan.network.links) <= _SMALL else [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0]
    top = plan.evaluate(1.0).reliability
    span = next((q for q in spans if plan.evaluate(q=q).reliability < 0.01 * top), 1.0)
    return np.linspace(1 - span, 1, _POINTS)


def _curve(plan: Plan, r: Floats, progress: Progress) -> Floats:
    return plan.batch(np.repeat(r[:, None], len(plan.network.links), axis=1), progress=progress).reliability


def beside_others(plan: Plan, progress: Progress) -> Curves:
    """The classic structures with as many links, and those of the papers."""
    r, count = _telling_values(plan), len(plan.network.links)
    names = [f"{kind}:{count}" for kind in ("series", "ring", "parallel")] * (count > 0)
    names += ["five-site", "three-ring"] * (count <= _SMALL)
    plans = [plan, *(plan_of(builtin(name), progress=progress) for name in names if name != plan.network.name)]
    return r, [(each.network.name, _curve(each, r, progress)) for each in plans]


def beside_bounds(plan: Plan, found: Structure, progress: Progress) -> Curves:
    """Those of the two bounds whose sets can be listed."""
    r, lines = _telling_values(plan), []
    for name, bound in (("cut bound", found.cut_bound), ("path bound", found.path_bound)):
        with suppress(LimitError):
            lines.append((name, np.array([bound(value) for value in r.tolist()])))
    if not lines:
        raise LimitError("this network has too many cuts and paths for either bound", "Draw its curve alone.")
    return r, [("exact R", _curve(plan, r, progress)), *lines]

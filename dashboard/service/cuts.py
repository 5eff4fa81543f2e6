"""Corner values for the browser to interpolate."""

from typing import Any

import numpy as np

from geomodel import Chance, Plan, Results, Study, View
from geomodel.engine.budget import Progress
from geomodel.engine.planning import reuse
from geomodel.geometry.pairs import opening_pair
from geomodel.study.study import network_before

ALL_SLIDERS = 12
"""Up to this many links, each has a slider: 2^12 corners still travel and interpolate at once."""
MOST_SLIDERS = 8
"""In a larger network, the axes and the chosen links together."""

_SWEEP_SECONDS = 2.0
_MOST_KNOTS = 40


def section_reply(plan: Plan, study: Study, progress: Progress) -> dict[str, Any]:
    """The variety cut down to the links that have sliders; likewise as it was `before` a design was applied."""
    view = study.view
    earlier = reuse(plan, network_before(study)) if view.before else None
    ids = [link.id for link in plan.network.links]
    axes = view.axes or opening_pair(plan)
    if len(ids) > ALL_SLIDERS:
        ids = list(dict.fromkeys([*(axes or ()), *_third(view), *view.sliders[: MOST_SLIDERS - 2]]))
    return {
        "axes": axes,
        "links": ids,
        "method": plan.method,
        "fields": corner_fields(plan.corners(ids, progress=progress)),
        "before": earlier and corner_fields(earlier.corners(ids, progress=progress)),
    }


def sweep_reply(plan: Plan, study: Study, progress: Progress) -> dict[str, Any]:
    """Sections over the axes with all other links at one common value, for a ladder of such values.

    R is of high degree in the common value, so between these knots the browser can only preview it. The values of a
    family are among the knots, and need no interpolation.
    """
    view = study.view
    ids = [*(view.axes or ()), *_third(view)]
    count = int(np.clip(_SWEEP_SECONDS / (3 * plan.seconds + 1e-9), 6, _MOST_KNOTS))
    hazards = np.geomspace(1e-6, 5, count)  # -ln r: the scale on which the browser interpolates
    common = {Chance(float(np.exp(-h)), float(-np.expm1(-h))) for h in hazards}
    common |= {Chance.of_r(r) for r in (0, 1, *(view.family.values if view.family and not _third(view) else ()))}
    knots = []
    for i, chance in enumerate(sorted(common, reverse=True)):

        def overall(_: str, done: float, finished: int = i) -> None:
            progress("Preparing the slider of all fixed links", (finished + done) / len(common))

        overall("", 0.0)
        knots.append({**chance._asdict(), "fields": corner_fields(plan.corners(ids, q=chance.q, progress=overall))})
    return {"links": ids, "method": plan.method, "knots": knots}


def _third(view: View) -> list[str]:
    return [view.family.link] if view.family and view.family.link is not None else []


def corner_fields(corners: Results) -> list[list[float]]:
    """R and Q, then the four bounds unless they are exact. The first link is the highest bit of a corner's number."""
    fields: list[list[float]] = corners.stack().reshape(6, -1)[: 2 if corners.method == "exact" else 6].tolist()
    return fields

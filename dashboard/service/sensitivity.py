"""What the Sensitivity page shows."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

import geomodel as gm
from dashboard.service.cuts import corner_fields
from dashboard.service.parts import Reply, json_number, result_reply, topic_reply, without_flags
from dashboard.service.plans import Plans
from geomodel.engine.budget import Progress
from geomodel.engine.planning import reuse
from geomodel.geometry.pairs import leading_links
from geomodel.network import life_of, spread_of
from geomodel.sensitivity.ageing import USUAL_TARGET, telling_years
from geomodel.sensitivity.measures import MEASURES
from geomodel.sensitivity.precision import too_wide
from geomodel.sensitivity.supply import one_node_supplied

_LEADERS = 7
_BINS = 30


class _Topics:
    def __init__(self, study: gm.Study, picked: Mapping[Any, list[str]], plans: Plans, progress: Progress) -> None:
        self._study, self._picked, self._plans, self._progress = study, picked, plans, progress

    @cached_property
    def _plan(self) -> gm.Plan:
        return self._plans.get(self._study, self._progress)

    def _target(self, result: gm.Result) -> float:
        """The study's own, or else about half the present Q."""
        own = self._study.view.target
        return gm.Chance.of_q(float(f"{result.unreliability / 2:.1g}")).r if own is None else own

    def importance(self) -> Reply:
        found = gm.importance(self._plan, progress=self._progress)
        measures = {key: list(map(json_number, getattr(found, key).tolist())) for key in MEASURES}
        return {"measures": measures, "notes": list(map(without_flags, found.notes)), "method": found.result.method}

    def pairs(self) -> Reply:
        links = leading_links(self._plan, _LEADERS)
        corners = self._plan.corners(links, progress=self._progress)
        if corners.method == "estimate":
            raise too_wide()
        return {"links": links, "method": corners.method, "fields": corner_fields(corners)}

    def uncertainty(self) -> Reply:
        if not any(map(spread_of, self._study.network.links)):
            return {"links": []}
        found = gm.uncertainty(self._plan, progress=self._progress)
        in_q = found.mean.unreliability < 0.01
        values = found.samples.unreliability if in_q else found.samples.reliability
        flat = np.ptp(values) <= 1e-12 * values.max() + 1e-290
        counts, edges = np.histogram(values, 1 if flat else _BINS, (0, 1) if flat else None)
        arrays = ("swing", "first", "total", "first_error", "total_error")
        return {
            "links": found.links,
            "method": found.method,
            "deviation": found.deviation,
            "histogram": {"inQ": in_q, "counts": counts.tolist(), "edges": edges.tolist()},
            **{name: result_reply(getattr(found, name)) for name in ("mean", "lowest", "highest")},
            **{name: getattr(found, name).tolist() for name in arrays},
        }

    def target(self) -> Reply:
        target = self._target(self._plan.gradient().result)
        found = gm.needs(self._plan, target, progress=self._progress)
        alone = [chance and chance._asdict() for chance in found.alone.values()]
        together = found.together and found.together._asdict()
        return {"target": target, "result": result_reply(found.result), "alone": alone, "together": together}

    def time(self) -> Reply:
        network, view = self._study.network, self._study.view
        lives = [life for life in map(life_of, network.links) if life]
        if not lives:
            return {"years": []}
        found = gm.forecast(self._plan, progress=self._progress)
        years = telling_years(found).tolist()
        results, target = found.at(years), USUAL_TARGET if view.target is None else view.target
        stops = []
        for i, time in enumerate(years if view.axes else ()):
            self._progress("Ageing the surface", i / len(years))
            surface = gm.section(reuse(self._plan, found.network_at(time)), view.axes or ())
            stops.append(
                {"point": [chance._asdict() for chance in surface.point], "fields": corner_fields(surface.results)}
            )
        repaired = all(life.repair_hours is not None for life in lives)
        return {
            "years": years,
            "results": [result_reply(results[i]) for i in range(len(years))],
            "stops": stops,
            "target": target,
            "timeToTarget": json_number(found.time_to(target)),
            "meanTime": json_number(found.mean_time),
            "availability": result_reply(found.availability) | {"hours": found.hours_down_a_year} if repaired else None,
        }

    def supply(self) -> Reply:
        network = self._study.network
        if not any(node.source for node in network.nodes):
            return {"isolated": None}
        supplied = {}
        for node in self._picked.get("nodes", []):
            plan = self._plans.get(gm.Study(*one_node_supplied(network, node)), self._progress)
            supplied[node] = result_reply(plan.evaluate(progress=self._progress))
        return {"isolated": gm.cut_off(network, self._picked.get("links", [])), "supplied": list(supplied.items())}


def sensitivity_reply(
    topic: str, picked: Mapping[Any, list[str]], plans: Plans, study: gm.Study, progress: Progress
) -> Reply:
    of = _Topics(study, picked, plans, progress)
    return topic_reply(topic, of.importance, of.pairs, of.uncertainty, of.target, of.time, of.supply)

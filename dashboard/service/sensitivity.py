"""What the Sensitivity page shows."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any, Literal, NotRequired, TypedDict

import numpy as np

import geomodel as gm
from dashboard.service.cuts import corner_fields
from dashboard.service.notices import notes_of
from dashboard.service.parts import Topic, chance_reply, json_number, refusal_of, result_reply, topic_of
from dashboard.service.plans import Plans
from dashboard.service.replies import ChanceReply, CornersReply, Fields, Noted, Number, Refusal, ResultReply, TextReply
from dashboard.service.requests import Picked, SensitivityRequest
from dashboard.service.supply import NodesReply, SupplyReply, isolation_reply, nodes_reply
from geomodel.elements import life_of, spread_of
from geomodel.engine.budget import Progress
from geomodel.engine.planning import reuse
from geomodel.engine.result import Method
from geomodel.figures.supply_export import supply_text
from geomodel.geometry.pairs import leading_links
from geomodel.segments import lost_demands
from geomodel.sensitivity.ageing import USUAL_TARGET, telling_years
from geomodel.sensitivity.measures import MEASURES, column, row_names
from geomodel.sensitivity.precision import too_wide
from geomodel.sensitivity.supply import one_node_supplied
from geomodel.variables import variable_of

_LEADERS = 7
_BINS = 30


class ImportanceReply(Noted):
    """Each measure follows `variables`; so does `lost`, the demand that each alone cuts off, under "demand"."""

    variables: Sequence[str]
    measures: dict[str, list[Number]]
    method: Method
    lost: NotRequired[list[float]]


class Histogram(TypedDict):
    inQ: bool
    counts: list[int]
    edges: list[float]


class NoSpreads(TypedDict):
    links: Sequence[str]


class UncertaintyReply(NoSpreads):
    method: Literal["exact", "sampled"]
    deviation: float
    histogram: Histogram
    mean: ResultReply
    lowest: ResultReply
    highest: ResultReply
    swing: list[tuple[float, float]]
    first: list[float]
    total: list[float]
    first_error: list[float]
    total_error: list[float]


class TargetReply(TypedDict):
    """`alone` follows `variables`."""

    variables: Sequence[str]
    target: float
    result: ResultReply
    alone: list[ChanceReply | None]
    together: ChanceReply | None


class Stop(TypedDict):
    point: list[ChanceReply]
    fields: Fields


class Availability(ResultReply):
    hours: float


class NoLives(TypedDict):
    years: list[float]


class TimeReply(NoLives):
    results: list[ResultReply]
    stops: list[Stop]
    target: float
    timeToTarget: Number
    meanTime: Number
    availability: Availability | None


class _Topics:
    def __init__(self, study: gm.Study, picked: Picked, plans: Plans, progress: Progress) -> None:
        self._study, self._picked, self._plans, self._progress = study, picked, plans, progress

    @cached_property
    def _plan(self) -> gm.Plan:
        return self._plans.get(self._study, self._progress)

    def _target(self, result: gm.Result) -> float:
        """The study's own, or else about half the present Q."""
        own = self._study.view.target
        return gm.Chance.of_q(float(f"{result.unreliability / 2:.1g}")).r if own is None else own

    def importance(self) -> ImportanceReply:
        found = gm.importance(self._plan, progress=self._progress)
        measures = {key: list(map(json_number, column(found, key).tolist())) for key in MEASURES}
        names, network = row_names(found), self._study.network
        reply: ImportanceReply = {
            "variables": names,
            "measures": measures,
            "method": found.result.method,
            **notes_of(found.notes),
        }
        if self._study.connect == "demand":
            lost = lost_demands(network)
            reply["lost"] = [lost[variable_of(network, name).place] for name in names]
        return reply

    def pairs(self) -> CornersReply:
        links = leading_links(self._plan, _LEADERS)
        corners = self._plan.corners(links, progress=self._progress)
        if corners.method == "estimate":
            raise too_wide()
        return {"links": links, "method": corners.method, "fields": corner_fields(corners)}

    def uncertainty(self) -> UncertaintyReply | NoSpreads:
        if not any(map(spread_of, self._study.network.links)):
            return {"links": []}
        found = gm.uncertainty(self._plan, progress=self._progress)
        in_q = found.mean.unreliability < 0.01
        values = found.samples.unreliability if in_q else found.samples.reliability
        flat = np.ptp(values) <= 1e-12 * values.max() + 1e-290
        counts, edges = np.histogram(values, 1 if flat else _BINS, (0, 1) if flat else None)
        return {
            "links": found.links,
            "method": found.method,
            "deviation": found.deviation,
            "histogram": {"inQ": in_q, "counts": counts.tolist(), "edges": edges.tolist()},
            "mean": result_reply(found.mean),
            "lowest": result_reply(found.lowest),
            "highest": result_reply(found.highest),
            "swing": found.swing.tolist(),
            "first": found.first.tolist(),
            "total": found.total.tolist(),
            "first_error": found.first_error.tolist(),
            "total_error": found.total_error.tolist(),
        }

    def target(self) -> TargetReply:
        target = self._target(self._plan.gradient().result)
        found = gm.needs(self._plan, target, progress=self._progress)
        return {
            "variables": list(found.variables),
            "target": target,
            "result": result_reply(found.result),
            "alone": [chance and chance_reply(chance) for chance in found.variables.values()],
            "together": found.together and chance_reply(found.together),
        }

    def time(self) -> TimeReply | NoLives:
        network, view = self._study.network, self._study.view
        lives = [life for life in map(life_of, network.links) if life]
        if not lives:
            return {"years": []}
        found = gm.forecast(self._plan, progress=self._progress)
        years = telling_years(found).tolist()
        results, target = found.at(years), USUAL_TARGET if view.target is None else view.target
        stops: list[Stop] = []
        for i, time in enumerate(years if view.axes else ()):
            self._progress("Ageing the surface", i / len(years))
            surface = gm.section(reuse(self._plan, found.network_at(time)), view.axes or ())
            stops.append({"point": list(map(chance_reply, surface.point)), "fields": corner_fields(surface.results)})
        availability: Availability | None = None
        if all(life.repair_hours is not None for life in lives):
            availability = {**result_reply(found.availability), "hours": found.hours_down_a_year}
        return {
            "years": years,
            "results": [result_reply(results[i]) for i in range(len(years))],
            "stops": stops,
            "target": target,
            "timeToTarget": json_number(found.time_to(target)),
            "meanTime": json_number(found.mean_time),
            "availability": availability,
        }

    def supply(self) -> SupplyReply:
        network = self._study.network
        if not any(node.source for node in network.nodes):
            return {"isolated": None}
        supplied = {}
        for node in self._picked.nodes:
            plan = self._plans.get(gm.Study(*one_node_supplied(network, node)), self._progress)
            supplied[node] = result_reply(plan.evaluate(progress=self._progress))
        return {**isolation_reply(network, self._picked.links), "supplied": list(supplied.items())}

    def _every_node(self) -> gm.Supply:
        plan = self._plans.get(replace(self._study, connect="demand"), self._progress)
        return gm.supply(plan, progress=self._progress)

    def nodes(self) -> NodesReply | Refusal:
        """Whatever the study's criterion. If refused, the page can still show who is cut off."""
        try:
            return nodes_reply(self._every_node())
        except (gm.InputError, gm.LimitError) as error:
            return refusal_of(error)

    def nodes_file(self, kind: Literal["csv", "geojson"]) -> TextReply:
        return {"text": supply_text(self._study.network, self._every_node(), kind)}


TOPICS: dict[str, Topic[_Topics]] = {
    "importance": Topic(ImportanceReply, _Topics.importance),
    "pairs": Topic(CornersReply, _Topics.pairs),
    "uncertainty": Topic(UncertaintyReply | NoSpreads, _Topics.uncertainty),
    "target": Topic(TargetReply, _Topics.target),
    "time": Topic(TimeReply | NoLives, _Topics.time),
    "supply": Topic(SupplyReply, _Topics.supply),
    "nodes": Topic(NodesReply | Refusal, _Topics.nodes),
    "nodes-csv": Topic(TextReply, partial(_Topics.nodes_file, kind="csv")),
    "nodes-geojson": Topic(TextReply, partial(_Topics.nodes_file, kind="geojson")),
}


def sensitivity_reply(
    asked: SensitivityRequest, plans: Plans, study: gm.Study, progress: Progress
) -> Mapping[str, Any]:
    return topic_of(TOPICS, asked.topic).answer(_Topics(study, asked.picked, plans, progress))

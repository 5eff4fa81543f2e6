"""Who loses supply: every node at once, and those whom the picked links cut off."""

from collections.abc import Sequence
from typing import NotRequired, TypedDict

import geomodel as gm
from dashboard.service.cuts import corner_fields
from dashboard.service.parts import result_reply
from dashboard.service.replies import Fields, ResultReply
from geomodel.engine.result import Method
from geomodel.network import demands_of
from geomodel.segments import isolation


class NodesReply(TypedDict):
    """`demand`, `interruptions` and each of the `fields` follow `nodes`. `result` is that of all demand."""

    nodes: Sequence[str]
    demand: list[float]
    method: Method
    fields: Fields
    interruptions: list[float] | None
    result: ResultReply


class Segment(TypedDict):
    """What is out of service, the `valves` (link, node) that shut it off, and the `demand` lost of the `total`."""

    links: list[str]
    nodes: list[str]
    valves: list[tuple[str, str]]
    demand: float
    total: float


class SupplyReply(TypedDict):
    """`isolated` is null where there is no source."""

    isolated: list[str] | None
    supplied: NotRequired[list[tuple[str, ResultReply]]]
    segment: NotRequired[Segment]


def nodes_reply(found: gm.Supply) -> NodesReply:
    return {
        "nodes": found.nodes,
        "demand": found.demand.tolist(),
        "method": found.results.method,
        "fields": corner_fields(found.results),
        "interruptions": None if found.interruptions_a_year is None else found.interruptions_a_year.tolist(),
        "result": result_reply(found.result),
    }


def isolation_reply(network: gm.Network, names: Sequence[str]) -> SupplyReply:
    found, total = isolation(network, names), sum(demands_of(network))
    return {
        "isolated": found.cut_off,
        "segment": {
            "links": found.links,
            "nodes": found.nodes,
            "valves": found.valves,
            "demand": found.demand,
            "total": total,
        },
    }

"""Every criterion as one problem: do the required nodes reach each other, or how much demand reaches the hub?"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from geomodel.criterion import Criterion, checked_criterion
from geomodel.network import Network, demands_of, part_numbers
from geomodel.segments import incidences, members, segment_numbers

Edge = tuple[int, int, int]  # variable, node, node

NOWHERE = -1


class Demand(NamedTuple):
    """For each node of the network: the problem's node on which it hangs, or NOWHERE, and its demand."""

    hub: int
    homes: list[int]
    amounts: list[float]

    @property
    def shares(self) -> list[float]:
        total = math.fsum(self.amounts)
        return [amount / total for amount in self.amounts]


@dataclass(frozen=True)
class Problem:
    """Numbered nodes and the independent variables that decide whether they are connected.

    The variables are the network's links, nodes and groups, then one that always works and one that never does.
    Only what can matter is listed: no self-loop, and nothing outside the part that holds the required nodes.

    With valves the nodes are segments, and the variable of each stands for the `series` of its links and nodes. A group
    is a fallible node that joins nothing; each link that fails with it passes through a node that `mirrors` it.
    """

    variables: int
    links: list[Edge]
    required: frozenset[int]
    fallible: dict[int, int]  # node -> variable, for nodes that may fail without the network failing
    vital: list[int]  # variables that must work, whatever the links do
    series: dict[int, list[int]] = field(default_factory=dict)
    mirrors: dict[int, int] = field(default_factory=dict)
    demand: Demand | None = None

    @property
    def always(self) -> int:
        return self.variables - 2


class _Graph(NamedTuple):
    size: int
    places: list[int]  # for each link and node of the network, the node that fails with it, or NOWHERE
    links: list[Edge]
    weak: dict[int, int]  # node -> variable
    series: dict[int, list[int]]


def _graph(network: Network, free: Iterable[int], always: int) -> _Graph:
    first, size = len(network.links), len(network.nodes)
    weak = {i for i, node in enumerate(network.nodes, first) if node.chance.q > 0}
    weak.update(variable for variable in free if first <= variable < first + size)
    if not network.valves:
        number = {node.id: i for i, node in enumerate(network.nodes)}
        links = [(i, number[link.start], number[link.end]) for i, link in enumerate(network.links)]
        return _Graph(size, [NOWHERE] * first + [*range(size)], links, {v - first: v for v in weak}, {})
    segments = segment_numbers(network)
    within: dict[int, list[int]] = {}
    for variable in [*range(first), *sorted(weak)]:
        within.setdefault(segments[variable], []).append(variable)
    pairs = dict.fromkeys((segments[link], segments[node]) for link, node in incidences(network))
    return _Graph(
        len(segments),
        segments,
        [(always, a, b) for a, b in pairs if a != b],
        {segment: variables[0] for segment, variables in within.items()},
        {variables[0]: variables for variables in within.values() if variables[1:]},
    )


def pose(network: Network, connect: Criterion, free: Iterable[int] = ()) -> Problem:
    """The sources hang on one extra required node, the hub; those that cannot fail are merged into it.

    The nodes whose variables are `free` count as able to fail, whatever their values.
    """
    connect = checked_criterion(network, connect)
    first_group = len(network.links) + len(network.nodes)
    always = first_group + len(network.groups)
    hub, places, links, weak, series = _graph(network, free, always)
    homes = places[len(network.links) :]
    groups = {variable: members(network, variable) for variable in range(first_group, always)}
    struck = {variable: {places[i] for i in own} - {NOWHERE} for variable, own in groups.items()}

    if connect == "all":
        required = set(homes)
    elif connect in ("supply", "demand"):
        sources = {home for home, node in zip(homes, network.nodes, strict=True) if node.source}
        sure = sources.difference(weak, *struck.values())
        homes = [hub if home in sure else home for home in homes]
        required = {hub}
        if connect == "supply":
            required.update(home for home, node in zip(homes, network.nodes, strict=True) if not node.source)
        links = [(v, hub if a in sure else a, hub if b in sure else b) for v, a, b in links]
        links = [(always, hub, source) for source in sorted(sources - sure)] + links
    else:
        required = {homes[network.node_index(id)] for id in connect}

    part = part_numbers(hub + 1, [(a, b) for _, a, b in links])
    parts = {part[node] for node in required}
    if len(parts) > 1:
        return Problem(always + 2, [], frozenset(), {}, [always + 1])
    demand = None
    if connect == "demand":
        homes = [home if part[home] in parts else NOWHERE for home in homes]
        demand = Demand(hub, homes, demands_of(network))
    links = [(i, a, b) for i, a, b in links if a != b and part[a] in parts and (demand or len(required) > 1)]
    used = {node for _, a, b in links for node in (a, b)}
    fallible = {node: weak[node] for node in sorted((weak.keys() & used) - required)}
    vital = [weak[node] for node in sorted(weak.keys() & required)]

    mirrors: dict[int, int] = {}
    fresh = count(hub + 1)
    for variable, own in groups.items():
        if struck[variable] & required:
            vital.append(variable)
            continue
        cause, nodes, named = next(fresh), struck[variable], set(own)
        for i, (link, a, b) in enumerate(links[:]):
            if link in named or a in nodes or b in nodes:
                mirror = next(fresh)
                mirrors[mirror], fallible[mirror], fallible[cause] = cause, variable, variable
                links[i] = (link, a, mirror)
                links.append((always, mirror, b))
    return Problem(always + 2, links, frozenset(required), fallible, vital, series, mirrors, demand)

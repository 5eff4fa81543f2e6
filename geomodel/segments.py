"""What a failure takes out with it, and who is then cut off, while all else works."""

from collections.abc import Iterable
from typing import NamedTuple

from geomodel.network import Network, demands_of, part_numbers
from geomodel.variables import variable_of


class Isolation(NamedTuple):
    """The ids of all that is out of service, the valves to close, and the nodes that lose supply, with their demand."""

    links: list[str]
    nodes: list[str]
    valves: list[tuple[str, str]]
    cut_off: list[str]
    demand: float


def incidences(network: Network) -> list[tuple[int, int]]:
    """The places of each link and each of its ends. Links come first among the places, then nodes."""
    place = {node.id: i for i, node in enumerate(network.nodes, len(network.links))}
    return [(i, place[end]) for i, link in enumerate(network.links) for end in (link.start, link.end)]


def segment_numbers(network: Network) -> list[int]:
    """For the place of each link and node, a number that it shares with all that no valve parts it from."""
    count = len(network.links) + len(network.nodes)
    if not network.valves:
        return list(range(count))
    valves = {(network.link_index(k), len(network.links) + network.node_index(n)) for k, n in network.valves}
    return part_numbers(count, (pair for pair in incidences(network) if pair not in valves))


def members(network: Network, place: int) -> list[int]:
    """The places of the links and nodes that fail with the variable at this place."""
    count = len(network.links)
    if place < count + len(network.nodes):
        return [place]
    group = network.groups[place - count - len(network.nodes)]
    return [*map(network.link_index, group.links), *(count + network.node_index(id) for id in group.nodes)]


def isolation(network: Network, names: Iterable[str]) -> Isolation:
    """Once the variables with these names have failed. Nodes that never had supply count as cut off too."""
    segments, count = segment_numbers(network), len(network.links)
    out = {segments[i] for name in names for i in members(network, variable_of(network, name).place)}
    dead = [segment in out for segment in segments]
    parts = part_numbers(len(dead), (pair for pair in incidences(network) if not (dead[pair[0]] or dead[pair[1]])))
    fed = {parts[i] for i, node in enumerate(network.nodes, count) if node.source and not dead[i]}
    lost = [i for i in range(len(network.nodes)) if parts[count + i] not in fed]
    demands = demands_of(network)
    return Isolation(
        [link.id for link, gone in zip(network.links, dead, strict=False) if gone],
        [node.id for node, gone in zip(network.nodes, dead[count:], strict=True) if gone],
        [(k, n) for k, n in network.valves if dead[network.link_index(k)] != dead[count + network.node_index(n)]],
        [network.nodes[i].id for i in lost],
        sum(demands[i] for i in lost),
    )


def lost_demands(network: Network) -> list[float]:
    """For the place of every variable, the demand that its failure alone cuts off."""
    segments, count = segment_numbers(network), len(network.links)
    hub = len(segments)
    around: list[list[int]] = [[] for _ in range(hub + 1)]
    feeds = [(hub, segments[i]) for i, node in enumerate(network.nodes, count) if node.source]
    for a, b in [*((segments[k], segments[n]) for k, n in incidences(network)), *feeds]:
        around[a].append(b)
        around[b].append(a)
    below = [0.0] * (hub + 1)
    for segment, demand in zip(segments[count:], demands_of(network), strict=True):
        below[segment] += demand

    # A depth-first search for articulation points: a subtree that reaches no higher than its parent hangs on it.
    lost, found, highest = below.copy(), {hub: 0}, {hub: 0}
    path = [(hub, iter(around[hub]))]
    while path:
        here, others = path[-1]
        if (other := next(others, None)) is None:
            path.pop()
            above = path[-1][0] if path else hub
            lost[above] += below[here] * (highest[here] >= found[above])
            below[above] += below[here]
            highest[above] = min(highest[above], highest[here])
        elif other in found:
            highest[here] = min(highest[here], found[other])
        else:
            found[other] = highest[other] = len(found)
            path.append((other, iter(around[other])))
    alone = [lost[segment] if segment in found else 0.0 for segment in segments]
    if network.groups:
        before = isolation(network, []).demand
        alone += [isolation(network, [f"group:{group.id}"]).demand - before for group in network.groups]
    return alone

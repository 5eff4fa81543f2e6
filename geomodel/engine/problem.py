"""Every criterion as one problem: do the required nodes reach each other?"""

from collections.abc import Iterable
from dataclasses import dataclass

from geomodel.criterion import Criterion, checked_criterion
from geomodel.network import Network, part_numbers


@dataclass(frozen=True)
class Problem:
    """Numbered nodes and the independent variables that decide whether they are connected.

    The variables are the network's links, then its nodes, then one that always works and one that never does.
    Only what can matter is listed: no self-loop, and nothing outside the part that holds the required nodes.
    """

    variables: int
    links: list[tuple[int, int, int]]  # variable, node, node
    required: frozenset[int]
    fallible: dict[int, int]  # node -> variable, for nodes that may fail without the network failing
    vital: list[int]  # variables that must work, whatever the links do

    @property
    def always(self) -> int:
        return self.variables - 2


def pose(network: Network, connect: Criterion, free: Iterable[int] = ()) -> Problem:
    """Under "supply" the sources hang on one extra required node; those that cannot fail are merged into it.

    The nodes whose variables are `free` count as able to fail, whatever their values.
    """
    connect = checked_criterion(network, connect)
    link_count, node_count = len(network.links), len(network.nodes)
    always, never = link_count + node_count, link_count + node_count + 1
    weak = {i for i, node in enumerate(network.nodes) if node.chance.q > 0} | {v - link_count for v in free}
    place = {node.id: i for i, node in enumerate(network.nodes)}
    links = []
    if connect == "all":
        required = set(range(node_count))
    elif connect == "supply":
        hub = node_count
        sources = [i for i, node in enumerate(network.nodes) if node.source]
        required = set(range(node_count + 1)).difference(sources)
        place.update({network.nodes[i].id: hub for i in sources if i not in weak})
        links = [(always, hub, i) for i in sources if i in weak]
    else:
        required = {place[id] for id in connect}
    links += [(i, place[link.start], place[link.end]) for i, link in enumerate(network.links)]

    vital = [link_count + i for i in sorted(weak & required)]
    part = part_numbers(node_count + 1, [(a, b) for _, a, b in links])
    homes = {part[node] for node in required}
    if len(homes) > 1:
        return Problem(never + 1, [], frozenset(), {}, [never])
    links = [(i, a, b) for i, a, b in links if a != b and part[a] in homes and len(required) > 1]
    used = {node for _, a, b in links for node in (a, b)}
    fallible = {i: link_count + i for i in sorted((weak & used) - required)}
    return Problem(never + 1, links, frozenset(required), fallible, vital)

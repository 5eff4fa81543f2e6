"""The variables of a network's R: their kinds, names and values.

A link is named by its id, and a node by "node:" and its id or label. A link that really has such an id wins. Each
variable has a place in the vector of all values: the links come first, then the nodes.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

from geomodel.errors import InputError, quoted, unknown
from geomodel.network import Network, link_place, node_names, node_place
from geomodel.probability import Chance

Kind = Literal["link", "node"]

_NODE = "node:"


class Variable(NamedTuple):
    """`name` is the one that studies and results use, and `id` that of the link or node."""

    name: str
    kind: Kind
    id: str
    place: int
    chance: Chance


def variable_at(network: Network, place: int) -> Variable:
    if place < len(network.links):
        link = network.links[place]
        return Variable(link.id, "link", link.id, place, Chance(link.r, link.q))
    node = network.nodes[place - len(network.links)]
    name = f"{_NODE}{node.id}"
    while link_place(network, name) is not None:
        name = _NODE + name
    return Variable(name, "node", node.id, place, node.chance)


def variable_of(network: Network, name: str) -> Variable:
    """The variable with this name, or an error that offers the nearest."""
    if found := _by_id(network, name := str(name)):
        return found
    if name.startswith(_NODE):
        return variable_at(network, len(network.links) + network.node_index(name.removeprefix(_NODE)))
    if node_place(network, name) is not None:
        raise InputError(f"there is no link {quoted(name)}", f"For the node, write {quoted(_NODE + name)}.")
    raise unknown("link", name, (str(link.id) for link in network.links))


def kind_of(network: Network, name: str) -> Kind | None:
    """None if no variable has just this name; labels do not count."""
    return found.kind if (found := _by_id(network, name)) else None


def _by_id(network: Network, name: str) -> Variable | None:
    if (place := link_place(network, name)) is not None:
        return variable_at(network, place)
    # Where a link has taken a node's name, the node has the prefix once more.
    while name.startswith(_NODE):
        if (place := node_place(network, name := name.removeprefix(_NODE))) is not None:
            return variable_at(network, len(network.links) + place)
        if link_place(network, name) is None:
            break
    return None


def spellings(network: Network) -> list[str]:
    """Every way to name a variable."""
    labels = [node.label for node in network.nodes if node.label]
    nodes = [*(node.id for node in network.nodes), *labels, *(f"label:{label}" for label in labels)]
    return [*(link.id for link in network.links), *(f"{_NODE}{name}" for name in nodes)]


def other_places(network: Network, named: Iterable[str] = ()) -> list[int]:
    """Those of the variables besides the links: whatever can fail, and whatever is `named` although it is perfect."""
    first = len(network.links)
    places = {variable_of(network, name).place for name in named if link_place(network, name) is None}
    return sorted(places.union(i for i, node in enumerate(network.nodes, first) if node.chance.q))


def all_values(network: Network) -> tuple[list[float], list[float]]:
    """r and q at every place."""
    return (
        [link.r for link in network.links] + [node.chance.r for node in network.nodes],
        [link.q for link in network.links] + [node.chance.q for node in network.nodes],
    )


def with_chances(network: Network, values: Mapping[str, float | Chance]) -> Network:
    """A copy in which these variables have these reliabilities."""
    by_kind: dict[Kind, dict[str, float | Chance]] = {"link": {}, "node": {}}
    for name, value in values.items():
        if link_place(network, name) is None:
            found = variable_of(network, name)
            by_kind[found.kind][found.id] = value
        else:
            by_kind["link"][name] = value
    return network.with_values(links=by_kind["link"], nodes=by_kind["node"])


def title_of(network: Network | None, name: str) -> tuple[Kind, str]:
    """The kind of a variable, and what the user calls its link or node. With no network, the name alone decides."""
    if network is None:
        return ("node", name.removeprefix(_NODE)) if name.startswith(_NODE) else ("link", name)
    found = variable_of(network, name)
    return found.kind, found.id if found.kind == "link" else node_names(network, [found.id])[0]


def in_words(network: Network, names: Sequence[str]) -> str:
    """Such as "the links d1 and d2", or "the link d1 and the node v2"."""
    kinds, titles = zip(*(title_of(network, name) for name in names), strict=True)
    if kinds[1:] and len(set(kinds)) == 1:
        return f"the {kinds[0]}s {' and '.join(titles)}"
    return " and ".join(f"the {kind} {title}" for kind, title in zip(kinds, titles, strict=True))

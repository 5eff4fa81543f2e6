"""The variables of a network's R: their kinds, names and values.

A link is named by its id, a node by "node:" and its id or label, and a group by "group:" and its id. A link that really
has such an id wins. Each variable has a place in the vector of all values: the links, then the nodes, then the groups.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from geomodel.elements import checked_chance
from geomodel.errors import InputError, quoted, unknown
from geomodel.network import Network, link_place, node_names, node_place
from geomodel.probability import Chance

Kind = Literal["link", "node", "group"]

_NODE, _GROUP = "node:", "group:"


class Variable(NamedTuple):
    """`name` is the one that studies and results use, and `id` that of the link, node or group."""

    name: str
    kind: Kind
    id: str
    place: int
    chance: Chance


def variable_at(network: Network, place: int) -> Variable:
    if place < len(network.links):
        link = network.links[place]
        return Variable(link.id, "link", link.id, place, Chance(link.r, link.q))
    own = place - len(network.links)
    kind: Kind = "node" if own < len(network.nodes) else "group"
    item = network.nodes[own] if kind == "node" else network.groups[own - len(network.nodes)]
    name = f"{kind}:{item.id}"
    while link_place(network, name) is not None:
        name = f"{kind}:{name}"
    return Variable(name, kind, item.id, place, item.chance)


def variable_of(network: Network, name: str) -> Variable:
    """The variable with this name, or an error that offers the nearest."""
    if found := _by_id(network, name := str(name)):
        return found
    if name.startswith(_NODE):
        return variable_at(network, len(network.links) + network.node_index(name.removeprefix(_NODE)))
    if name.startswith(_GROUP):
        raise unknown("group", name.removeprefix(_GROUP), (group.id for group in network.groups))
    if _group_place(network, name) is not None:
        raise InputError(f"there is no link {quoted(name)}", f"For the group, write {quoted(_GROUP + name)}.")
    if node_place(network, name) is not None:
        raise InputError(f"there is no link {quoted(name)}", f"For the node, write {quoted(_NODE + name)}.")
    raise unknown("link", name, (str(link.id) for link in network.links))


def kind_of(network: Network, name: str) -> Kind | None:
    """None if no variable has just this name; labels do not count."""
    return found.kind if (found := _by_id(network, name)) else None


def _by_id(network: Network, name: str) -> Variable | None:
    if (place := link_place(network, name)) is not None:
        return variable_at(network, place)
    prefix, find, first = _NODE, node_place, len(network.links)
    if name.startswith(_GROUP):
        prefix, find, first = _GROUP, _group_place, first + len(network.nodes)
    # Where a link has taken the name, the node or group has the prefix once more.
    while name.startswith(prefix):
        if (place := find(network, name := name.removeprefix(prefix))) is not None:
            return variable_at(network, first + place)
        if link_place(network, name) is None:
            break
    return None


def _group_place(network: Network, id: str) -> int | None:
    return next((i for i, group in enumerate(network.groups) if group.id == id), None)


def spellings(network: Network) -> list[str]:
    """Every way to name a variable."""
    labels = [node.label for node in network.nodes if node.label]
    nodes = [*(node.id for node in network.nodes), *labels, *(f"label:{label}" for label in labels)]
    groups = [f"{_GROUP}{group.id}" for group in network.groups]
    return [*(link.id for link in network.links), *(f"{_NODE}{name}" for name in nodes), *groups]


def other_places(network: Network, named: Iterable[str] = ()) -> list[int]:
    """Those of the variables besides the links: the groups, the nodes that can fail, and those that are `named`."""
    first = len(network.links)
    places = {variable_of(network, name).place for name in named if link_place(network, name) is None}
    places.update(range(first + len(network.nodes), first + len(network.nodes) + len(network.groups)))
    return sorted(places.union(i for i, node in enumerate(network.nodes, first) if node.chance.q))


def all_values(network: Network) -> tuple[list[float], list[float]]:
    """r and q at every place."""
    others = [node.chance for node in network.nodes] + [group.chance for group in network.groups]
    return (
        [link.r for link in network.links] + [chance.r for chance in others],
        [link.q for link in network.links] + [chance.q for chance in others],
    )


def with_chances(network: Network, values: Mapping[str, float | Chance]) -> Network:
    """A copy in which these variables have these reliabilities."""
    by_kind: dict[Kind, dict[str, float | Chance]] = {"link": {}, "node": {}, "group": {}}
    for name, value in values.items():
        if link_place(network, name) is None:
            found = variable_of(network, name)
            by_kind[found.kind][found.id] = value
        else:
            by_kind["link"][name] = value
    if changed := by_kind["group"]:
        chances = {id: checked_chance(value, "group", id) for id, value in changed.items()}
        network = network.with_groups(replace(g, chance=chances.get(g.id, g.chance)) for g in network.groups)
    return network.with_values(links=by_kind["link"], nodes=by_kind["node"])


def title_of(network: Network | None, name: str) -> tuple[Kind, str]:
    """The kind of a variable, and what the user calls it. With no network, the name alone decides."""
    if network is None:
        if name.startswith(_GROUP):
            return "group", name.removeprefix(_GROUP)
        return ("node", name.removeprefix(_NODE)) if name.startswith(_NODE) else ("link", name)
    found = variable_of(network, name)
    return found.kind, node_names(network, [found.id])[0] if found.kind == "node" else found.id


def in_words(network: Network, names: Sequence[str]) -> str:
    """Such as "the links d1 and d2", or "the link d1 and the node v2"."""
    kinds, titles = zip(*(title_of(network, name) for name in names), strict=True)
    if kinds[1:] and len(set(kinds)) == 1:
        return f"the {kinds[0]}s {' and '.join(titles)}"
    return " and ".join(f"the {kind} {title}" for kind, title in zip(kinds, titles, strict=True))

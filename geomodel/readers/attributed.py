"""Graphs whose nodes and edges carry attributes: the common end of GML, GraphML, node-link JSON and networkx."""

from typing import Any, NamedTuple

from geomodel import limits
from geomodel.errors import InputError, quoted
from geomodel.network import Link, Node, Point
from geomodel.probability import PERFECT, Chance
from geomodel.readers.cells import Row
from geomodel.readers.columns import recognise
from geomodel.readers.draft import Draft, point
from geomodel.readers.values import Values


class Item(NamedTuple):
    """A node, with one key (its id), or an edge, with two (its ends)."""

    keys: tuple[Any, ...]
    attributes: dict[str, Any]
    line: int | None = None


def read(nodes: list[Item], edges: list[Item], directed: bool, draft: Draft) -> None:
    limits.check(len(edges), limits.LINKS, "links")
    limits.check(len(nodes), limits.NODES, "nodes")
    if directed:
        draft.notes.append("The graph is directed, and was read as undirected.")
    draft.may_list_both_directions = True
    _add_nodes(nodes, draft)
    values, rows = _values(edges, dict(draft.options.columns))
    draft.notes += values.notes
    ids = [_text(edge.attributes.get("id")) for edge in edges]
    if not all(ids) or len(set(ids)) < len(ids):
        ids = [f"d{i + 1}" for i in range(len(edges))]
    for id, edge, row in zip(ids, edges, rows, strict=True):
        start, end = _ids(edge, "an edge lacks its source or target")
        chance = _chance(values, row, f"link {quoted(id)}")
        draft.add_link(
            Link(id, start, end, chance, values.length(row), _true(edge.attributes.get("closed"))), edge.line
        )


def _add_nodes(nodes: list[Item], draft: Draft) -> None:
    # On a node, a lone r or q is more likely a radius, a colour or a load than a reliability.
    values, rows = _values([n._replace(attributes={k: v for k, v in n.attributes.items() if k[1:]}) for n in nodes], {})
    if values.present:
        draft.notes += [f"Nodes: {note}" for note in values.notes]
    degrees = {}
    for node, row in zip(nodes, rows, strict=True):
        (id,) = _ids(node, "a node has no id")
        facts = {key.casefold(): value for key, value in node.attributes.items()}
        given = any(row.cell(column.place) for column in values.used)
        chance = _chance(values, row, f"node {quoted(id)}") if given else None
        label = _text(facts.get("label", facts.get("name")))
        source = _true(facts.get("source"))
        draft.add_node(
            Node(id, _position(facts), source, label if label not in ("", id) else None, chance or PERFECT), node.line
        )
        if place := point(facts.get("longitude", facts.get("lon")), facts.get("latitude", facts.get("lat"))):
            degrees[id] = place
    draft.place_on_globe(degrees)


def _values(items: list[Item], given: dict[str, str]) -> tuple[Values, list[Row]]:
    """The attributes that matter, as a table."""
    header = list(dict.fromkeys(key for item in items for key in item.attributes))
    limits.check(len(header), limits.TABLE_COLUMNS, "attribute names", "Remove the attributes that are not needed.")
    columns = recognise(header, given)
    names = [column.name for column in columns.values()]
    rows = [Row(item.line, [_text(item.attributes.get(name)) for name in names]) for item in items]
    return Values({role: column._replace(place=i) for i, (role, column) in enumerate(columns.items())}, rows), rows


def _chance(values: Values, row: Row, owner: str) -> Chance | None:
    try:
        return values.chance(row)
    except InputError as error:
        cause = error.cause.replace("the column", "the attribute")
        raise InputError(f"{owner}: {cause}", error.remedy, line=row.line) from None


def _ids(item: Item, fault: str) -> list[str]:
    ids = [_text(key) for key in item.keys]
    if not all(ids):
        raise InputError(fault, "Give it one.", line=item.line)
    return ids


def _text(value: Any) -> str:
    if isinstance(value, list):
        value = tuple(value)
    return "" if value is None else str(value).encode(errors="replace").decode()


def _true(value: Any) -> bool:
    return _text(value).strip().lower() in ("true", "1", "yes")


def _position(facts: dict[str, Any]) -> Point | None:
    drawn = facts.get("graphics")
    pair = facts.get("pos")
    if hasattr(pair, "tolist"):
        pair = pair.tolist()  # type: ignore[union-attr]
    if isinstance(pair, list | tuple) and len(pair) > 1:
        return point(pair[0], pair[1])
    holder = drawn if isinstance(drawn, dict) else facts
    return point(holder.get("x"), holder.get("y"))

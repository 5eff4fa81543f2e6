"""Graphs whose nodes and edges carry attributes: the common end of GML, GraphML, GEXF, JSON and networkx."""

from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple

from geomodel import limits
from geomodel.elements import Node, Point
from geomodel.errors import InputError, counted, quoted, without_flag
from geomodel.probability import PERFECT
from geomodel.readers import demands, globe, headers
from geomodel.readers.cells import Exact, Row
from geomodel.readers.columns import recognise
from geomodel.readers.draft import Draft, point
from geomodel.readers.facts import Entry, add_links, unused_note
from geomodel.readers.values import Values

_LABELS = ("label", "name")
_LONGITUDES, _LATITUDES = ("longitude", "lon", "lng", "long"), ("latitude", "lat")
_OF_NODES = {"id", "source", "pos", "x", "y", *_LABELS, *_LONGITUDES, *_LATITUDES}


class Item(NamedTuple):
    """A node, with one key (its id), or an edge, with two (its ends).

    A `group` is a box around other nodes. The `course` of an edge holds its points from end to end.
    """

    keys: tuple[Any, ...]
    attributes: dict[str, Any]
    line: int | None = None
    group: bool = False
    course: tuple[Point, ...] = ()


def read_networkx(graph: Any, draft: Draft) -> None:
    def facts(attributes: Mapping[Any, Any]) -> dict[str, Any]:
        return {str(key): value for key, value in attributes.items()}

    nodes = [Item((node,), facts(attributes)) for node, attributes in graph.nodes(data=True)]
    if graph.is_multigraph():
        edges = [Item((a, b), {"key": key} | facts(each)) for a, b, key, each in graph.edges(keys=True, data=True)]
    else:
        edges = [Item((a, b), facts(attributes)) for a, b, attributes in graph.edges(data=True)]
    read(nodes, edges, graph.is_directed(), draft)


def read(nodes: list[Item], edges: list[Item], directed: bool, draft: Draft) -> None:
    limits.check(len(edges), limits.LINKS, "links")
    limits.check(len(nodes), limits.NODES, "nodes")
    if directed:
        draft.notes.append("The graph is directed, and was read as undirected.")
    draft.may_list_both_directions = True
    ends = [_ids(edge, "an edge lacks its source or target") for edge in edges]
    ends = _by_id(ends, nodes)
    joined = {id for pair in ends for id in pair}
    kept = [node for node in nodes if not node.group or text_of(node.keys[0]) in joined]
    if len(kept) < len(nodes):
        draft.notes.append(f"Left out {counted(len(nodes) - len(kept), 'group')}: boxes around nodes, with no links.")
    _add_edges(edges, ends, _add_nodes(kept, draft), draft)


def _by_id(ends: list[list[str]], nodes: list[Item]) -> list[list[str]]:
    """Edges may call a node 1 for 1.0, or all nodes by their labels."""
    ids = [str(text_of(node.keys[0])) for node in nodes]
    called = {end for pair in ends for end in pair}
    if called <= set(ids):
        return ends
    for names in (ids, *([text_of(node.attributes.get(key)) for node in nodes] for key in _LABELS)):
        known = {name.removesuffix(".0"): id for name, id in zip(names, ids, strict=True)}
        if len(known) == len(ids) and all(end.removesuffix(".0") in known for end in called):
            return [[known[end.removesuffix(".0")] for end in pair] for pair in ends]
    return ends


def _add_edges(edges: list[Item], ends: list[list[str]], degrees: dict[str, Point], draft: Draft) -> None:
    header, rows = _table(edges)
    given = {role: name for role, name in draft.options.columns.items() if role not in ("from", "to")}
    draft.preview.graph = True
    draft.preview.rows = headers.preview([header, *(row.cells for row in rows[:9])]) if header else []
    columns = {
        r: c for r, c in recognise(header, given, ends=False).items() if not r.startswith(("from_", "to_", "geo"))
    }
    chosen = columns.pop("id", None)
    ids = [f"d{i + 1}" for i in range(len(edges))]
    for name in [chosen.name] if chosen and chosen.given else [name for name in ("id", "key") if name in header]:
        found = [row.cell(header.index(name)) for row in rows]
        counts = name == "key" and _are_counts(found, ends)
        if (unique := all(found) and len(set(found)) == len(found) and not counts) or counts or name == "id":
            columns["id" if unique else f"{name} of an edge"] = recognise(header, {"id": name})["id"]
        if unique:
            ids = found
            break
    if chosen and chosen.given and "id" not in columns:
        raise InputError(f"the attribute {quoted(chosen.name)} does not tell all links apart", "Choose another.")

    entries = []
    for id, edge, pair, row in zip(ids, edges, ends, rows, strict=True):
        course = edge.course or [degrees[end] for end in pair if end in degrees]
        blank = any(_is_blank(value) for value in edge.attributes.values())
        metres = globe.length_of(course) if degrees else None
        entries.append(Entry(id, pair[0], pair[1], row, blank, edge.course[1:-1], metres))
    add_links(entries, header, columns, draft, lambda error, entry: _of(f"link {quoted(entry.id)}", error))
    globe.place(degrees, entries, draft)


def _are_counts(keys: list[str], ends: list[list[str]]) -> bool:
    """A multigraph numbers the edges between two nodes from 0, unless it is given keys."""
    most = max(Counter(frozenset(pair) for pair in ends).values())
    return set(keys) <= set(map(str, range(most)))


def _add_nodes(nodes: list[Item], draft: Draft) -> dict[str, Point]:
    """Returns the longitudes and latitudes."""
    header, rows = _table(nodes)
    # On a node, a lone r or q is more likely a radius, a colour or a load than a reliability.
    dropped = {role: name for role, name in draft.options.columns.items() if not name}
    found = recognise(header, dropped, ends=False)
    columns = {role: column for role, column in found.items() if not column.guessed and role != "length"}
    values = Values(columns, rows, draft.options.decimal)
    draft.notes += [f"Nodes: {without_flag(note)}" for note in values.notes]
    of_demands, amounts = demands.of_attributes(header, rows, draft)
    degrees, inflows = {}, []
    for node, row, demand in zip(nodes, rows, amounts, strict=True):
        (id,) = _ids(node, "a node has no id")
        facts = {key.casefold(): value for key, value in node.attributes.items() if not _is_blank(value)}
        try:
            chance = values.chance(row) if any(row.cell(column.place) for column in values.used.values()) else None
        except InputError as error:
            raise _of(f"node {quoted(id)}", error) from None
        name = next((text for key in _LABELS if (text := str(text_of(facts.get(key)))) not in ("", id)), None)
        source = text_of(facts.get("source")).strip().lower() in ("true", "1", "1.0", "yes")
        draft.add_node(
            Node(id, _position(facts), source, name, chance or PERFECT, demand and max(0.0, demand)), node.line
        )
        if demand and demand < 0 and not source:
            inflows.append(id)
        if place := point(_angle(facts, _LONGITUDES), _angle(facts, _LATITUDES)):
            degrees[id] = place
    draft.offer_inflows(inflows, "node")
    known = {*_OF_NODES, *(column.name.casefold() for column in (*values.used.values(), of_demands) if column)}
    if others := [n for i, n in enumerate(header) if n.casefold() not in known and any(row.cell(i) for row in rows)]:
        draft.notes.append(unused_note(others, " of the nodes"))
    return degrees


def _angle(facts: dict[str, Any], keys: tuple[str, ...]) -> str:
    return next((str(facts[key]).replace(",", ".") for key in keys if key in facts), "")


def _table(items: list[Item]) -> tuple[list[str], list[Row]]:
    """The attributes that have a value anywhere."""
    header = list(dict.fromkeys(k for item in items for k, value in item.attributes.items() if not _is_blank(value)))
    limits.check(len(header), limits.TABLE_COLUMNS, "attribute names", "Remove the attributes that are not needed.")
    limits.check(len(header) * len(items), limits.TABLE_CELLS, "attributes", "Remove those that are not needed.")
    rows = [
        Row(item.line, ["" if _is_blank(value := item.attributes.get(name)) else text_of(value) for name in header])
        for item in items
    ]
    return header, rows


def _of(owner: str, error: InputError) -> InputError:
    return InputError(f"{owner}: {error.cause.replace('the column', 'the attribute')}", error.remedy, line=error.line)


def _ids(item: Item, fault: str) -> list[str]:
    ids = [str(text_of(key)) for key in item.keys]
    if not all(ids):
        raise InputError(fault, "Give it one.", line=item.line)
    return ids


def _is_blank(value: Any) -> bool:
    """Graph tools write NaN or null for an attribute that only other nodes or edges have."""
    return value is None or (isinstance(value, str | float) and str(value) in ("nan", "NaN", "NAN", "-nan"))


def text_of(value: Any) -> str:
    if isinstance(value, float):
        return "" if value != value else Exact(value)
    if isinstance(value, list):
        value = tuple(value)
    return "" if value is None else str(value).encode(errors="replace").decode()


def _position(facts: dict[str, Any]) -> Point | None:
    pair = facts.get("pos")
    if hasattr(pair, "tolist"):
        pair = pair.tolist()  # type: ignore[union-attr]
    if isinstance(pair, list | tuple) and len(pair) > 1:
        return point(pair[0], pair[1])
    drawn = facts.get("graphics")
    holder = drawn if isinstance(drawn, dict) else facts
    return point(holder.get("x"), holder.get("y"))

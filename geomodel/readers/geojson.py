"""GeoJSON: lines are links, joined by the nodes that their properties name, or else where their ends meet."""

import re
from itertools import count
from typing import Any, NamedTuple

from geomodel import limits
from geomodel.elements import Point
from geomodel.errors import InputError, Notice, counted, quoted
from geomodel.readers import attributed, globe
from geomodel.readers.attributed import Item, text_of
from geomodel.readers.columns import recognise
from geomodel.readers.draft import Draft, point
from geomodel.readers.junctions import Junctions, places_of

TOLERANCE = 0.1
"""Metres, or units of a projected map, within which two ends are one node."""

_DEGREES = re.compile(r"CRS:?8[34]h?$|[:/](?:4\d{3}|6318|6668|7844)$|WGS ?84$")  # few others are numbered 4xxx


class _Feature(NamedTuple):
    properties: dict[str, Any]
    course: tuple[Point, ...]


def looks_like(document: Any) -> bool:
    return isinstance(document, dict) and document.get("type") in ("FeatureCollection", "Feature")


def read(document: dict[str, Any], draft: Draft) -> None:
    draft.kind = "GeoJSON file"
    lines, points = _features(document, draft)
    geographic = _is_geographic(document.get("crs"), lines)
    if not geographic:
        draft.notes.append(
            "The map is projected, in units that the file does not state, so no lengths are taken from it."
        )

    keys = list(dict.fromkeys(key for line in lines for key in line.properties))
    limits.check(len(keys), limits.TABLE_COLUMNS, "properties", "Remove those that are not needed.")
    # Numbers in --column count the attributes that are left once the ends are taken out.
    columns = recognise(keys, {role: name for role, name in draft.options.columns.items() if role in ("from", "to")})
    named = [columns[role].name for role in ("from", "to") if role in columns]
    if len(named) == 2:
        draft.notes.append(f"Links run from {quoted(named[0])} to {quoted(named[1])}.")
        ends = [[_name(line.properties.get(key)) for key in named] for line in lines]
        if lacking := [i for i, pair in enumerate(ends, 1) if not all(pair)]:
            cause = f"line {lacking[0]} of the layer has no {quoted(named[0])} or no {quoted(named[1])}"
            remedy = Notice("Fill it in, or join all lines where their ends meet.", "columns", "--column from= does")
            raise InputError(cause, remedy)
        described = _by_name(points, {name for pair in ends for name in pair})
    else:
        named, (ends, described) = [], _joined(lines, points, geographic, draft)
    found, misses = places_of(ends, [line.course for line in lines])
    places = {name: found.get(name) for pair in ends for name in pair}
    if misses and named:
        text = f"On the map, the nodes are not at the ends of {counted(misses, 'line')}, so these may not name nodes."
        draft.notes.append(Notice(text, "columns", "--column from= joins the lines where their ends meet"))
    if stray := len(points) - len(described.keys() & places.keys()):
        draft.notes.append(f"Left out {counted(stray, 'point')} at which no line ends.")
    axes = ("longitude", "latitude") if geographic else ("x", "y")
    nodes = [
        Item((id,), described.get(id, {}) | dict(zip(axes, at or (), strict=False))) for id, at in places.items() if id
    ]
    edges = [
        Item(
            tuple(pair), {key: value for key, value in line.properties.items() if key not in named}, course=line.course
        )
        for line, pair in zip(lines, ends, strict=True)
    ]
    attributed.read(nodes, edges if "id" in draft.options.columns else _with_ids(edges), False, draft)


def _is_geographic(crs: Any, lines: list[_Feature]) -> bool:
    properties = crs.get("properties") if isinstance(crs, dict) else None
    if isinstance(properties, dict) and not _DEGREES.search(str(properties.get("name"))):
        return False
    return all(globe.on_globe(at) for line in lines for at in line.course)


def _by_name(points: list[_Feature], names: set[str]) -> dict[str, dict[str, Any]]:
    """The properties of the points, under their ids or their names, whichever the lines use more."""
    by_id = {_name(_id_of(each.properties)): each.properties for each in points}
    by_name = {_name(v): each.properties for each in points for k, v in each.properties.items() if k.lower() == "name"}
    return max(by_id, by_name, key=lambda found: len(names & found.keys()))


def _name(value: Any) -> str:
    """A GIS keeps whole numbers as reals."""
    return str(text_of(int(value) if isinstance(value, float) and value.is_integer() else value))


def _id_of(properties: dict[str, Any]) -> Any:
    column = recognise(list(properties)[: limits.TABLE_COLUMNS], ends=False).get("id")
    return properties[column.name] if column else None


def _with_ids(edges: list[Item]) -> list[Item]:
    """The property that names the lines, under the key that graphs use."""
    column = recognise(list(edges[0].attributes), ends=False).get("id") if edges else None
    if not column or len({_name(edge.attributes.get(column.name)) for edge in edges} - {""}) < len(edges):
        return edges
    renamed = (
        {"id" if k == column.name else k: _name(v) if k == column.name else v for k, v in e.attributes.items()}
        for e in edges
    )
    return [edge._replace(attributes=attributes) for edge, attributes in zip(edges, renamed, strict=True)]


def _features(document: dict[str, Any], draft: Draft) -> tuple[list[_Feature], list[_Feature]]:
    """The lines and the points."""
    features = document.get("features") if document["type"] == "FeatureCollection" else [document]
    if not (isinstance(features, list) and all(isinstance(feature, dict) for feature in features)):
        raise InputError("the GeoJSON has no list of features", "Export the layer again.")
    limits.check(len(features), limits.LINKS + limits.NODES, "features")
    lines, points, others = [], [], 0
    for number, feature in enumerate(features, 1):
        properties, geometry = (
            value if isinstance(value := feature.get(key), dict) else {} for key in ("properties", "geometry")
        )
        properties = properties | ({"id": feature["id"]} if "id" in feature and _id_of(properties) is None else {})
        kind, coordinates = geometry.get("type"), geometry.get("coordinates")
        if kind == "MultiPoint" and isinstance(coordinates, list) and len(coordinates) == 1:
            kind, coordinates = "Point", coordinates[0]
        if kind == "Point":
            points.append(_Feature(properties, _course([[coordinates] * 2], number)[:1]))
        elif kind in ("LineString", "MultiLineString"):
            lines.append(_Feature(properties, _course([coordinates] if kind == "LineString" else coordinates, number)))
        elif not geometry and {"from", "to"} <= recognise(list(properties)[: limits.TABLE_COLUMNS]).keys():
            lines.append(_Feature(properties, ()))
        else:
            others += 1
    if others:
        draft.notes.append(f"Left out {counted(others, 'feature')} with neither a line nor a point.")
    return lines, points


def _course(parts: Any, number: int) -> tuple[Point, ...]:
    """The parts of one line, each of which must go on from an end of those before."""
    course: list[Point] = []
    for part in parts if isinstance(parts, list) and parts else [None]:
        found = (
            [point(*at[:2]) if isinstance(at, list) and at[1:] else None for at in part]
            if isinstance(part, list)
            else []
        )
        places = [place for place in found if place]
        if len(places) < max(2, len(found)):
            raise InputError(f"feature {number} has broken coordinates", "Repair its geometry, or remove it.")
        if course and course[-1] not in (places[0], places[-1]):
            course.reverse()
        if course and course[-1] not in (places[0], places[-1]):
            raise InputError(f"feature {number} is several lines that do not meet", "Split it into single parts.")
        course += places if not course else places[1:] if course[-1] == places[0] else places[-2::-1]
    return tuple(course)


def _joined(
    lines: list[_Feature], points: list[_Feature], geographic: bool, draft: Draft
) -> tuple[list[list[str]], dict[str, dict[str, Any]]]:
    """The nodes at the two ends of each line, and the properties of those on which a point lies."""
    if not lines or not all(line.course for line in lines):
        raise InputError("the file has no lines, or one with no geometry", "Export the layer of the pipes or cables.")
    tolerance = TOLERANCE if draft.options.tolerance is None else draft.options.tolerance
    junctions = Junctions([line.course for line in lines], geographic, tolerance)
    described = {at: each.properties for each in points if (at := junctions.at(each.course[0])) is not None}
    own = {at: name for at, properties in described.items() if (name := _name(_id_of(properties)))}
    taken = set(own.values())
    if len(taken) < len(own):
        own, taken = {}, set()
    fresh = (name for i in count(1) if (name := f"v{i}") not in taken)
    names = {at: own.get(at) or next(fresh) for at in dict.fromkeys(at for pair in junctions.pairs for at in pair)}

    unit = "m" if geographic else "map units"
    text = f"The lines name no nodes, so they are joined where their ends lie within {tolerance:g} {unit}."
    if tees := junctions.tees():
        text += f" At {counted(tees, 'place')} a line ends on a bend or stretch of another and is not joined to it"
        text += ": split the lines there."
    draft.notes.append(Notice(text, "tolerance", "--tolerance sets another distance"))
    return [[names[at] for at in pair] for pair in junctions.pairs], {names[at]: p for at, p in described.items()}

"""GraphML, with or without its namespace. Entity definitions are refused."""

import io
import re
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from geomodel import limits
from geomodel.errors import InputError
from geomodel.readers import attributed
from geomodel.readers.attributed import Item
from geomodel.readers.draft import Draft, point


def looks_like(text: str) -> bool:
    return text.lstrip().startswith("<") and "<graphml" in text[:100_000]


def declared_encoding(data: bytes) -> str | None:
    declared = re.match(rb"""<\?xml[^>]{0,100}encoding=["']([\w.-]+)["']""", data)
    name = declared[1].decode() if declared else None
    return None if name is None or name.lower().startswith("utf") else name


def read(text: str, draft: Draft) -> None:
    draft.kind = "GraphML graph"
    root = parse_xml(text)
    graphs = root.findall("graph")
    if len(graphs) != 1:
        raise InputError(f"the file holds {len(graphs)} graphs", "It needs exactly one <graph>.")
    (graph,) = graphs
    if graph.find(".//hyperedge") is not None:
        raise InputError("the graph has hyperedges", "Replace each by a node with ordinary edges.")
    keys = root.findall("key")
    limits.check(len(keys), limits.TABLE_COLUMNS, "attribute names", "Remove the attributes that are not needed.")
    names = {key.get("id", ""): key.get("attr.name") or key.get("id", "") for key in keys}
    defaults = {
        tag: {
            names[key.get("id", "")]: default.strip()
            for key in keys
            if key.get("for", "all") in (tag, "all") and (default := key.findtext("default"))
        }
        for tag in ("node", "edge")
    }

    drawings = {key.get("id") for key in keys if key.get("yfiles.type")}

    def facts(element: Element) -> dict[str, Any]:
        found: dict[str, Any] = dict(defaults[element.tag])
        for data in element.findall("data"):
            if data.get("key") in drawings or len(data):
                found = _drawn(data) | found
            else:
                found[names.get(key := data.get("key", ""), key)] = (data.text or "").strip()
        return found

    nodes = [
        Item((n.get("id"),), facts(n), group=n.find("graph") is not None or "yfiles.foldertype" in n.attrib)
        for n in graph.iter("node")
    ]
    edges = [Item((e.get("source"), e.get("target")), {"id": e.get("id")} | facts(e)) for e in graph.iter("edge")]
    directed = graph.get("edgedefault") == "directed" or any(e.get("directed") == "true" for e in graph.iter("edge"))
    attributed.read(nodes, edges, directed, draft)


def _drawn(data: Element) -> dict[str, Any]:
    """The label and the middle of a shape, as yEd draws them: its y runs down the screen."""
    labels = (each.text for each in data.iter() if each.tag in ("NodeLabel", "EdgeLabel", "Label.Text"))
    found: dict[str, Any] = {}
    if label := next((" ".join(text.split()) for text in labels if text and text.strip()), None):
        found["label"] = label
    for box in (*data.iter("Geometry"), *data.iter("RectD")):
        sides = {name.lower(): value for name, value in box.attrib.items()}
        corner, size = point(sides.get("x"), sides.get("y")), point(sides.get("width"), sides.get("height")) or (0, 0)
        if corner:
            found |= {"x": corner[0] + size[0] / 2, "y": -corner[1] - size[1] / 2}
    return found


def parse_xml(text: str) -> Element:
    """With no namespaces."""
    depth = 0
    try:
        for event, element in iterparse(io.StringIO(text.lstrip()), ("start", "end")):
            depth += 1 if event == "start" else -1
            limits.check(depth, limits.NESTING, "levels of nesting", "Check that this is the right file.")
            element.tag = element.tag.rpartition("}")[2]
    except DefusedXmlException:
        raise InputError("the file defines XML entities, which are refused", "Remove its DOCTYPE.") from None
    except ParseError as error:
        cause = f"the XML is broken ({str(error).partition(': line')[0]})"
        raise InputError(cause, "Check that the file is whole.", line=error.position[0]) from None
    root: Element = element
    return root

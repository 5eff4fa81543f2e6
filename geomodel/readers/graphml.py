"""GraphML, with or without its namespace. Entity definitions are refused."""

import io
import re
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from geomodel import limits
from geomodel.errors import InputError
from geomodel.readers import attributed
from geomodel.readers.attributed import Item
from geomodel.readers.draft import Draft


def looks_like(text: str) -> bool:
    return text.lstrip().startswith("<") and "<graphml" in text[:100_000]


def declared_encoding(data: bytes) -> str | None:
    declared = re.match(rb"""<\?xml[^>]{0,100}encoding=["']([\w.-]+)["']""", data)
    name = declared[1].decode() if declared else None
    return None if name is None or name.lower().startswith("utf") else name


def read(text: str, draft: Draft) -> None:
    draft.kind = "GraphML graph"
    root = _parse(text)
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

    def facts(element: Element) -> dict[str, str]:
        found = {names.get(key := d.get("key", ""), key): (d.text or "").strip() for d in element.findall("data")}
        return defaults[element.tag] | found

    # A node that holds a graph is a group, as yEd draws them; it is a node only if an edge ends at it.
    ends = {edge.get(end) for edge in graph.iter("edge") for end in ("source", "target")}
    nodes = [
        Item((n.get("id"),), facts(n)) for n in graph.iter("node") if n.find("graph") is None or n.get("id") in ends
    ]
    edges = [Item((e.get("source"), e.get("target")), {"id": e.get("id")} | facts(e)) for e in graph.iter("edge")]
    directed = graph.get("edgedefault") == "directed" or any(e.get("directed") == "true" for e in graph.iter("edge"))
    attributed.read(nodes, edges, directed, draft)


def _parse(text: str) -> Element:
    depth = 0
    try:
        for event, element in iterparse(io.StringIO(text.lstrip()), ("start", "end")):
            depth += 1 if event == "start" else -1
            limits.check(depth, limits.NESTING, "levels of nesting", "Check that the file is GraphML.")
            element.tag = element.tag.rpartition("}")[2]
    except DefusedXmlException:
        raise InputError("the file defines XML entities, which are refused", "Remove its DOCTYPE.") from None
    except ParseError as error:
        cause = f"the XML is broken ({str(error).partition(': line')[0]})"
        raise InputError(cause, "Check that the file is whole.", line=error.position[0]) from None
    root: Element = element
    return root

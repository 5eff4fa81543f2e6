"""GEXF, the format of Gephi."""

from typing import Any
from xml.etree.ElementTree import Element

from geomodel.errors import InputError
from geomodel.readers import attributed
from geomodel.readers.attributed import Item
from geomodel.readers.draft import Draft
from geomodel.readers.graphml import parse_xml


def looks_like(text: str) -> bool:
    return text.lstrip().startswith("<") and "<gexf" in text[:100_000]


def read(text: str, draft: Draft) -> None:
    draft.kind = "GEXF graph"
    graph = parse_xml(text).find("graph")
    if graph is None:
        raise InputError("the GEXF file holds no graph", "Check that it is the right file, and whole.")
    declared = {tag: graph.findall(f"attributes[@class='{tag}']/attribute") for tag in ("node", "edge")}
    titles = {tag: {a.get("id"): a.get("title") or a.get("id", "") for a in found} for tag, found in declared.items()}
    defaults = {
        tag: {titles[tag][a.get("id")]: value.strip() for a in found if (value := a.findtext("default"))}
        for tag, found in declared.items()
    }

    def facts(element: Element, *own: str) -> dict[str, Any]:
        values = {v.get("for", v.get("id", "")): v.get("value") for v in element.findall("attvalues/attvalue")}
        drawn = {axis: at.get(axis) for at in element.findall("position") for axis in "xy"}
        named = {titles[element.tag].get(key, key): value for key, value in values.items()}
        if not (key := named.pop("networkx_key", None) or "0").isdigit():
            named["id"] = key
        return defaults[element.tag] | {key: element.get(key) for key in own if key in element.attrib} | drawn | named

    nodes = [Item((n.get("id"),), facts(n, "label"), group=n.find("nodes") is not None) for n in graph.iter("node")]
    edges = [Item((e.get("source"), e.get("target")), facts(e, "id", "label", "weight")) for e in graph.iter("edge")]
    if graph.get("mode") == "dynamic":
        draft.notes.append("The graph changes with time; every node and edge that it ever has was read.")
    attributed.read(nodes, edges, graph.get("defaultedgetype") == "directed", draft)

"""JSON text, and the node-link graphs that networkx, D3 and Cytoscape write in it."""

import json
import re
from typing import Any

import numpy as np

from geomodel import limits
from geomodel.errors import InputError
from geomodel.readers import attributed
from geomodel.readers.attributed import Item
from geomodel.readers.draft import Draft, point


def looks_like(text: str) -> bool:
    return re.match(r'\s*\{\s*["}]', text) is not None


def parse(text: str) -> Any:
    bare = np.frombuffer(re.sub(r'"(?:[^"\\]++|\\.)*+"?', "", text).encode(errors="replace"), np.uint8)
    brackets = bare[np.isin(bare, list(b"[]{}"))]
    depth = np.cumsum(np.where(np.isin(brackets, list(b"[{")), np.int8(1), np.int8(-1)), dtype=np.int32).max(initial=0)
    limits.check(int(depth), limits.NESTING, "levels of nesting", "Check that this is the right file.")
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"the JSON is broken ({error.msg})", "Check that it is whole.", line=error.lineno) from None
    except ValueError:
        raise InputError("the JSON holds a number too long to read", "Shorten it.") from None


def read(document: Any, draft: Draft) -> None:
    draft.kind = "node-link graph"
    nodes, edges = None, None
    if isinstance(document, dict) and "elements" in document:
        draft.kind, (nodes, edges) = "Cytoscape graph", _elements(document["elements"])
    elif isinstance(document, dict):
        nodes, edges = document.get("nodes"), document.get("links", document.get("edges"))
        if isinstance(nodes, list) and isinstance(edges, list):
            nodes, edges = [_flat(node, ("id",), ("key",)) for node in nodes], list(map(_flat_edge, edges))
    if not (isinstance(nodes, list) and isinstance(edges, list) and all(isinstance(x, dict) for x in nodes + edges)):
        raise InputError(
            "the JSON is neither a study nor a node-link graph",
            'A graph has "nodes", a list of objects with an "id", and "links" or "edges" with "source" and "target".',
        )
    # Once D3 has run, a link holds the nodes themselves.
    ends = [[_key(edge.get(end)) for end in ("source", "target")] for edge in edges]
    numbered = all(type(end) is int for pair in ends for end in pair)
    ids = [node.get("id") for node in nodes]
    if all(id is None for id in ids):
        ids = list(range(len(nodes))) if numbered else [node.get("name") for node in nodes]
    elif numbered and _are_places({end for pair in ends for end in pair}, ids):
        ends = [[ids[end] for end in pair] for pair in ends]
        draft.notes.append("The links name their nodes by place in the list, counted from 0, as D3 does.")
    attributed.read(
        [Item((id,), _without(node, "id")) for id, node in zip(ids, nodes, strict=True)],
        [Item(tuple(pair), _without(edge, "source", "target")) for pair, edge in zip(ends, edges, strict=True)],
        document.get("directed") is True,
        draft,
    )


def _flat(item: Any, keys: tuple[str, ...], others: tuple[str, ...]) -> Any:
    """With its nested attributes drawn up, and under our `keys` if it has the `others`, as in graphology and vis.js."""
    if not isinstance(item, dict):
        return {"id": item} if isinstance(item, str | int) else item
    for holder in ("attributes", "data", "properties"):
        if isinstance(item.get(holder), dict):
            item = item[holder] | _without(item, holder)
    if keys[0] not in item and item.keys() >= set(others):
        return _without(item, *others) | {key: item[other] for key, other in zip(keys, others, strict=True)}
    return item


def _flat_edge(edge: Any) -> Any:
    if isinstance(edge, list) and len(edge) == 2:
        return {"source": edge[0], "target": edge[1]}
    return _flat(edge, ("source", "target"), ("from", "to")) if isinstance(edge, dict) else None


def _key(end: Any) -> Any:
    return end.get("id", end.get("index")) if isinstance(end, dict) else end


def _are_places(ends: set[int], ids: list[Any]) -> bool:
    return not {str(end) for end in ends} <= {str(id) for id in ids} and all(0 <= end < len(ids) for end in ends)


def _without(attributes: dict[str, Any], *keys: str) -> dict[str, Any]:
    return {key: value for key, value in attributes.items() if key not in keys}


def _elements(elements: Any) -> tuple[list[Any] | None, list[Any] | None]:
    """Cytoscape's nodes and edges, which come in two lists or in one. A parent node is only a box around others."""
    if isinstance(elements, dict):
        elements = [each for part in elements.values() if isinstance(part, list) for each in part]
    if not (
        isinstance(elements, list) and all(isinstance(e, dict) and isinstance(e.get("data"), dict) for e in elements)
    ):
        return None, None
    edges = [each["data"] for each in elements if "target" in each["data"]]
    boxes = {str(each["data"].get("parent")) for each in elements if "parent" in each["data"]}
    boxes -= {str(edge.get(end)) for edge in edges for end in ("source", "target")}
    nodes = []
    for each in elements:
        if "target" not in each["data"] and str(each["data"].get("id")) not in boxes:
            at = each.get("position")
            place = point(at.get("x"), at.get("y")) if isinstance(at, dict) else None
            nodes.append(each["data"] | ({"x": place[0], "y": -place[1]} if place else {}))
    return nodes, edges

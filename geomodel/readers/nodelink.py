"""JSON text, and the node-link graphs that networkx and D3 write in it."""

import json
import re
from typing import Any

import numpy as np

from geomodel import limits
from geomodel.errors import InputError
from geomodel.readers import attributed
from geomodel.readers.attributed import Item
from geomodel.readers.draft import Draft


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
    if isinstance(document, dict):
        nodes, edges = document.get("nodes"), document.get("links", document.get("edges"))
    if not (isinstance(nodes, list) and isinstance(edges, list) and all(isinstance(x, dict) for x in nodes + edges)):
        raise InputError(
            "the JSON is neither a study nor a node-link graph",
            'A graph has "nodes", a list of objects with an "id", and "links" or "edges" with "source" and "target".',
        )
    # D3 leaves out the ids, and its links then give places in the list of nodes.
    by_place = not any("id" in node for node in nodes)
    named = by_place and not all(isinstance(edge.get("source"), int) for edge in edges)
    ids = [node.get("name") if named else i if by_place else node.get("id") for i, node in enumerate(nodes)]
    attributed.read(
        [Item((id,), node) for id, node in zip(ids, nodes, strict=True)],
        [Item((edge.get("source"), edge.get("target")), edge) for edge in edges],
        document.get("directed") is True,
        draft,
    )

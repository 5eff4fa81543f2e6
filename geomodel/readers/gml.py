"""GML. Parallel edges need no declaration, and labels may repeat or be missing."""

import html
import re
from typing import Any

from geomodel import limits
from geomodel.errors import InputError, quoted
from geomodel.readers import attributed
from geomodel.readers.attributed import Item
from geomodel.readers.draft import Draft, point

_TOKEN = re.compile(r'"[^"]*"?|#[^\n]*|[\[\]\n]|[^\s\[\]"]+')
_WHOLE = "Check that the file is whole."

Entry = tuple[str, Any, int]


def looks_like(text: str) -> bool:
    return re.search(r"^[ \t]*graph\s{0,99}\[", text[:5000], re.IGNORECASE | re.MULTILINE) is not None


def read(text: str, draft: Draft) -> None:
    draft.kind = "GML graph"
    entries = _parse(text)
    graphs = [value for key, value, _ in entries if key.lower() == "graph" and isinstance(value, list)]
    if len(graphs) != 1:
        raise InputError(f"the file holds {len(graphs)} graphs", "It needs exactly one: graph [ ... ].")
    nodes, edges = [], []
    from_yed = any(key == "Creator" and "yFiles" in str(value) for key, value, _ in entries)
    for key, value, line in graphs[0]:
        if key.lower() in ("node", "edge") and isinstance(value, list):
            facts = _facts(value)
            drawn, lettering = facts.pop("graphics", None), facts.pop("LabelGraphics", None)
            if isinstance(lettering, dict) and lettering.get("text"):
                facts.setdefault("label", lettering["text"])
            if key.lower() == "edge":
                edges.append(Item((facts.pop("source", None), facts.pop("target", None)), facts, line))
                continue
            if isinstance(drawn, dict) and (place := point(drawn.get("x"), drawn.get("y"))):
                facts |= {"x": place[0], "y": -place[1] if from_yed else place[1]}  # yEd's y runs down the screen
            facts.pop("gid", None)
            group = facts.pop("isGroup", "0") != "0"
            nodes.append(Item((facts.pop("id", None),), facts, line, group))
    attributed.read(nodes, edges, any(entry[:2] == ("directed", "1") for entry in graphs[0]), draft)


def _facts(entries: list[Entry]) -> dict[str, Any]:
    return {key: _facts(value) if isinstance(value, list) else value for key, value, _ in entries}


def _parse(text: str) -> list[Entry]:
    lists: list[list[Entry]] = [[]]
    key = None
    line = 1
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token == "\n" or token[0] == "#":
            pass
        elif key is None and token == "]" and len(lists) > 1:
            lists.pop()
        elif key is None and (token[0].isalpha() or token[0] == "_"):
            key = token
        elif key is None or token == "]":
            raise InputError(f"{quoted(token)} is out of place", "GML is a list of keys, each with a value.", line=line)
        elif token == "[":
            limits.check(len(lists), limits.NESTING, "levels of nesting", _WHOLE)
            inner: list[Entry] = []
            lists[-1].append((key, inner, line))
            lists.append(inner)
            key = None
        else:
            lists[-1].append((key, _unescaped(token.strip('"')), line))
            key = None
        line += token.count("\n")
    if key is not None or len(lists) > 1:
        raise InputError("the file ends inside a [ ... ] list", _WHOLE, line=line)
    return lists[0]


def _unescaped(text: str) -> str:
    return re.sub(r"&#?\w{1,10};", lambda entity: html.unescape(entity[0]), text) if "&" in text else text

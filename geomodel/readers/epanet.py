"""EPANET .inp files: only the sections that connectivity and the map need."""

import re
from dataclasses import replace

from geomodel.errors import InputError, counted, quoted
from geomodel.network import Link, Node, Point
from geomodel.readers.draft import Draft, finite, point

_TOKEN = re.compile(r'"([^"]*)"?|([^ \t]+)')
_SECTIONS = ("JUNC", "RESER", "TANK", "PIPE", "PUMP", "VALVE", "STATUS", "OPTION", "COORD", "VERTI", "END")
_METRIC = ("LPS", "LPM", "MLD", "CMH", "CMD", "CMS", "SI")
_FOOT = 0.3048

Row = tuple[int, str, list[str]]


def looks_like(text: str) -> bool:
    return re.search(r"^[ \t]*\[(JUNC|PIPE|TITLE|RESER)", text, re.IGNORECASE | re.MULTILINE) is not None


def read(text: str, draft: Draft) -> None:
    draft.kind = "EPANET file"
    rows = _rows(text)
    units = [
        t[1].upper() for _, section, t in rows if section == "OPTION" and t[1:] and t[0].upper().startswith("UNIT")
    ]
    metric = bool(units) and units[-1].startswith(_METRIC)
    positions: dict[str, Point | None] = {}
    bends: dict[str, list[Point]] = {}
    for _, section, tokens in rows:
        if section in ("COORD", "VERTI") and len(tokens) > 2 and (place := point(tokens[1], tokens[2])):
            if section == "COORD":
                positions[tokens[0]] = place
            else:
                bends.setdefault(tokens[0], []).append(place)

    unmeasured = 0
    for line, section, tokens in rows:
        if section in ("JUNC", "RESER", "TANK"):
            draft.add_node(Node(tokens[0], positions.get(tokens[0]), source=section != "JUNC"), line)
        elif section in ("PIPE", "PUMP", "VALVE"):
            if len(tokens) < 3:
                raise InputError(
                    f"the {section.lower()} {quoted(tokens[0])} lacks its two nodes",
                    "Write: id node1 node2.",
                    line=line,
                )
            length = _length(tokens, metric) if section == "PIPE" else None
            unmeasured += section == "PIPE" and length is None
            id, start, end = tokens[:3]
            draft.add_link(Link(id, start, end, None, length, _closed(section, tokens), tuple(bends.get(id, ()))), line)
    if unmeasured:
        draft.notes.append(f"The length of {counted(unmeasured, 'pipe')} is not a positive number and was left out.")

    pumps = {tokens[0] for _, section, tokens in rows if section == "PUMP"}
    for _, section, tokens in rows:
        if section == "STATUS" and len(tokens) > 1:
            for id in _named(tokens[:-1], draft):
                closed = tokens[-1].upper().startswith("CLOSED") or (id in pumps and finite(tokens[-1]) == 0)
                draft.links[id] = replace(draft.links[id], closed=closed)


def _rows(text: str) -> list[Row]:
    rows = []
    section = None
    for line, content in enumerate(text.split("\n"), 1):
        content = content.partition(";")[0].strip(" \t")
        if content.startswith("["):
            section = next((name for name in _SECTIONS if content[1:].lstrip().upper().startswith(name)), None)
            if section == "END":
                break
        elif section and content.strip():
            rows.append((line, section, [inside or bare for inside, bare in _TOKEN.findall(content)]))
    return rows


def _length(tokens: list[str], metric: bool) -> float | None:
    length = finite(tokens[3]) if len(tokens) > 3 else 100.0 if metric else 330.0
    if length is None or length <= 0:
        return None
    return length if metric else round(length * _FOOT, 9)


def _closed(section: str, tokens: list[str]) -> bool:
    words = [token.upper() for token in tokens]
    if section == "PIPE":
        return any(word.startswith("CLOSED") for word in words[6:8])
    pairs = zip(words[3::2], words[4::2], strict=False)
    return section == "PUMP" and any(key == "SPEED" and finite(value) == 0 for key, value in pairs)


def _named(ids: list[str], draft: Draft) -> list[str]:
    """The links that a [STATUS] row names: one id, or a range of numeric ones."""
    if len(ids) == 2 and (ends := point(*ids)):
        return [id for id in draft.links if (number := finite(id)) is not None and ends[0] <= number <= ends[1]]
    return [id for id in ids[:1] if id in draft.links]

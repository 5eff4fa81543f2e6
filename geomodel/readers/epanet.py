"""EPANET .inp files: only the sections that connectivity and the map need."""

import re
from dataclasses import replace

from geomodel.errors import InputError, counted, listed, quoted
from geomodel.network import Link, Node, Point
from geomodel.readers import foreign
from geomodel.readers.draft import Draft, finite, point
from geomodel.readers.units import FOOT

_TOKEN = re.compile(r'"([^"]*)"?|([^ \t]+)')
_SECTIONS = (
    *("JUNC", "RESER", "TANK", "PIPE", "PUMP", "VALVE", "STATUS", "OPTION", "COORD", "VERTI", "END"),
    *("DEMAND", "PATTERN"),
)
_OF_SWMM = ("CONDUITS", "OUTFALLS", "SUBCATCHMENTS", "XSECTIONS", "RAINGAGES")
_METRIC = ("LPS", "LPM", "MLD", "CMH", "CMD", "CMS", "SI")

Row = tuple[int, str, list[str]]


def looks_like(text: str) -> bool:
    return re.search(r"^[ \t]*\[(JUNC|PIPE|TITLE|RESER)", text, re.IGNORECASE | re.MULTILINE) is not None


def read(text: str, draft: Draft) -> None:
    draft.kind = "EPANET file"
    rows = _rows(text)
    settings = {t[0].upper()[:4]: t[1] for _, section, t in rows if section == "OPTION" and t[1:]}
    metric = settings.get("UNIT", "").upper().startswith(_METRIC)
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
        draft.notes.append(f"The length of {counted(unmeasured, 'pipe')} is negative or no number, and was left out.")
    _apply_status(rows, draft)
    draft.offer_inflows(_inflows(rows, settings.get("PATT", "1")), "junction")


def _apply_status(rows: list[Row], draft: Draft) -> None:
    """As in EPANET, a check valve has no status, and a number is a setting that leaves a pipe as it is."""
    kinds = {t[0]: section for _, section, t in rows if section in ("PUMP", "VALVE")}
    checks = {t[0] for _, section, t in rows if section == "PIPE" and any(word.upper() == "CV" for word in t[6:8])}
    if checks:
        draft.remark = f" Water may go either way here, also through {counted(len(checks), 'one-way check valve')}."
    strangers = []
    for tokens in (tokens for _, section, tokens in rows if section == "STATUS" and len(tokens) > 1):
        word, named = tokens[-1].upper(), _named(tokens[:-1], draft)
        strangers += [" to ".join(tokens[:-1])] * (not named)
        for id in named:
            if id not in checks and (id in kinds or word.startswith(("OPEN", "CLOSED"))):
                closed = word.startswith("CLOSED") or (kinds.get(id) == "PUMP" and finite(word) == 0)
                draft.links[id] = replace(draft.links[id], closed=closed)
    if strangers:
        draft.notes.append(f"[STATUS] names links that do not exist: {listed(strangers)}.")


def _inflows(rows: list[Row], usual_pattern: str) -> list[str]:
    """The junctions whose mean demand is negative. Their rows in [DEMANDS] replace the one in [JUNCTIONS]."""
    factors: dict[str, list[float]] = {}
    listed_apart: dict[str, list[list[str]]] = {}
    for _, section, tokens in rows:
        if section == "PATTERN":
            factors.setdefault(tokens[0], []).extend(finite(token) or 0.0 for token in tokens[1:])
        elif section == "DEMAND":
            listed_apart.setdefault(tokens[0], []).append(tokens[1:3])
    means = {name: sum(values) / len(values) for name, values in factors.items() if values}

    def mean(demand: list[str]) -> float:
        return (
            (finite(demand[0]) or 0.0) * means.get(demand[1] if demand[1:] else usual_pattern, 1.0) if demand else 0.0
        )

    junctions = (tokens for _, section, tokens in rows if section == "JUNC")
    return [t[0] for t in junctions if sum(map(mean, listed_apart.get(t[0]) or [t[2:4]])) < 0]


def _rows(text: str) -> list[Row]:
    rows = []
    section = None
    for line, content in enumerate(text.split("\n"), 1):
        if section is None and "[" not in content:
            continue
        content = content.partition(";")[0].strip(" \t")
        if content.startswith("["):
            name = content[1:].lstrip().upper()
            if name.startswith(_OF_SWMM):
                raise foreign.refusal("SWMM")
            section = next((known for known in _SECTIONS if name.startswith(known)), None)
            if section == "END":
                break
        elif section and content.strip():
            # str.split is far quicker, but would also part an id at its no-break space.
            plain = content.isascii() and '"' not in content
            rows.append((line, section, content.split() if plain else [a or b for a, b in _TOKEN.findall(content)]))
    return rows


def _length(tokens: list[str], metric: bool) -> float | None:
    length = finite(tokens[3]) if len(tokens) > 3 else 100.0 if metric else 330.0
    if length is None or length < 0:
        return None
    return length if metric else round(length * FOOT, 9)


def _closed(section: str, tokens: list[str]) -> bool:
    words = [token.upper() for token in tokens]
    if section == "PIPE":
        return any(word.startswith("CLOSED") for word in words[6:8])
    pairs = zip(words[3::2], words[4::2], strict=False)
    return section == "PUMP" and any(key == "SPEED" and finite(value) == 0 for key, value in pairs)


def _named(ids: list[str], draft: Draft) -> list[str]:
    """The links that a [STATUS] row names: one id, or a range, by leading numbers if both ends have one above 0."""
    if len(ids) == 1:
        return [id for id in ids if id in draft.links]
    low, high = map(_leading_number, ids[:2])
    if low > 0 and high > 0:
        return [id for id in draft.links if low <= _leading_number(id) <= high]
    return [id for id in draft.links if ids[0] <= id <= ids[1]]


def _leading_number(id: str) -> int:
    digits = re.match(r"[+-]?[0-9]{1,31}", id)
    return int(digits[0]) if digits else 0

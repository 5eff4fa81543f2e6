"""EPANET .inp files: only the sections that connectivity and the map need."""

import re
from collections.abc import Iterator
from dataclasses import replace
from operator import itemgetter

from geomodel.arguments import unguarded
from geomodel.elements import Link, Node, Point
from geomodel.errors import InputError, counted, listed, quoted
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
_node, _link = unguarded(Node), unguarded(Link)

Row = tuple[int, str, list[str]]
Sections = dict[str, list[Row]]


def looks_like(text: str) -> bool:
    return re.search(r"^[ \t]*\[(JUNC|PIPE|TITLE|RESER)", text, re.IGNORECASE | re.MULTILINE) is not None


def read(text: str, draft: Draft) -> None:
    draft.kind = "EPANET file"
    sections = _sections(text)
    settings = {tokens[0].upper()[:4]: tokens[1] for tokens in _tokens(sections, "OPTION") if tokens[1:]}
    metric = settings.get("UNIT", "").upper().startswith(_METRIC)
    positions = dict(_places(sections, "COORD"))
    bends: dict[str, list[Point]] = {}
    for id, place in _places(sections, "VERTI"):
        bends.setdefault(id, []).append(place)

    for line, section, tokens in _in_order(sections, "JUNC", "RESER", "TANK"):
        draft.add_node(_node(tokens[0], positions.get(tokens[0]), section != "JUNC"), line)
    unmeasured, checks = 0, set()
    for line, section, tokens in _in_order(sections, "PIPE", "PUMP", "VALVE"):
        if len(tokens) < 3:
            cause = f"the {section.lower()} {quoted(tokens[0])} lacks its two nodes"
            raise InputError(cause, "Write: id node1 node2.", line=line)
        id, start, end = tokens[:3]
        length, closed = None, section == "PUMP" and _is_stopped(tokens)
        if section == "PIPE":
            length, status = _length(tokens, metric), " " + " ".join(tokens[6:8]).upper()
            unmeasured += length is None
            closed = " CLOSED" in status
            if " CV" in status:
                checks.add(id)
        draft.add_link(_link(id, start, end, None, length, closed, tuple(bends.get(id, ()))), line)
    if unmeasured:
        draft.notes.append(f"The length of {counted(unmeasured, 'pipe')} is negative or no number, and was left out.")
    if checks:
        draft.remark = f" Flow may go either way here, even through {counted(len(checks), 'one-way check valve')}."
    _apply_status(sections, checks, draft)
    draft.offer_inflows(_inflows(sections, settings.get("PATT", "1")), "junction")


def _sections(text: str) -> Sections:
    sections: Sections = {name: [] for name in _SECTIONS}
    section = None
    for line, content in enumerate(text.split("\n"), 1):
        if "[" in content and (heading := content.partition(";")[0].lstrip(" \t")).startswith("["):
            name = heading[1:].lstrip().upper()
            if name.startswith(_OF_SWMM):
                raise foreign.refusal("SWMM")
            # Old files shorten the names, and other programs add sections such as [PIPE_TAGS].
            section = next((known for known in _SECTIONS if name.startswith(known) and "_" not in name), None)
            if section == "END":
                break
        elif section:
            content = content.partition(";")[0]
            # str.split is far quicker, but would also part an id at its no-break space.
            if content.isascii() and '"' not in content:
                tokens = content.split()
            else:
                tokens = [inside or bare for inside, bare in _TOKEN.findall(content)] if content.strip() else []
            if tokens:
                sections[section].append((line, section, tokens))
    return sections


def _tokens(sections: Sections, name: str) -> Iterator[list[str]]:
    return (tokens for _, _, tokens in sections[name])


def _in_order(sections: Sections, *names: str) -> list[Row]:
    return sorted((row for name in names for row in sections[name]), key=itemgetter(0))


def _places(sections: Sections, name: str) -> Iterator[tuple[str, Point]]:
    return ((t[0], place) for t in _tokens(sections, name) if len(t) > 2 and (place := point(t[1], t[2])))


def _length(tokens: list[str], metric: bool) -> float | None:
    length = finite(tokens[3]) if len(tokens) > 3 else 100.0 if metric else 330.0
    if length is None or length < 0:
        return None
    return length if metric else round(length * FOOT, 9)


def _is_stopped(pump: list[str]) -> bool:
    return any(
        key.upper() == "SPEED" and finite(value) == 0 for key, value in zip(pump[3::2], pump[4::2], strict=False)
    )


def _apply_status(sections: Sections, checks: set[str], draft: Draft) -> None:
    """As in EPANET, a check valve has no status, and a number is a setting that leaves a pipe as it is."""
    kinds = {tokens[0]: section for _, section, tokens in _in_order(sections, "PUMP", "VALVE")}
    strangers = []
    for *ids, status in (tokens for tokens in _tokens(sections, "STATUS") if len(tokens) > 1):
        word, named = status.upper(), _named(ids, draft)
        strangers += [" to ".join(ids)] * (not named)
        for id in named:
            if id not in checks and (id in kinds or word.startswith(("OPEN", "CLOSED"))):
                closed = word.startswith("CLOSED") or (kinds.get(id) == "PUMP" and finite(word) == 0)
                draft.links[id] = replace(draft.links[id], closed=closed)
    if strangers:
        draft.notes.append(f"[STATUS] names links that do not exist: {listed(strangers)}.")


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


def _inflows(sections: Sections, usual_pattern: str) -> list[str]:
    """The junctions whose mean demand is negative. Their rows in [DEMANDS] replace the one in [JUNCTIONS]."""
    factors: dict[str, list[float]] = {}
    for name, *values in _tokens(sections, "PATTERN"):
        factors.setdefault(name, []).extend(finite(value) or 0.0 for value in values)
    means = {name: sum(values) / len(values) for name, values in factors.items() if values}

    def mean(base: str = "0", pattern: str = usual_pattern) -> float:
        return (finite(base) or 0.0) * means.get(pattern, 1.0)

    demands: dict[str, float] = {}
    for tokens in _tokens(sections, "DEMAND"):
        demands[tokens[0]] = demands.get(tokens[0], 0.0) + mean(*tokens[1:3])
    return [t[0] for t in _tokens(sections, "JUNC") if (demands[t[0]] if t[0] in demands else mean(*t[2:4])) < 0]

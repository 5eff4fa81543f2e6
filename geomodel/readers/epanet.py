"""EPANET .inp files: only the sections that connectivity, the demands and the map need."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from operator import itemgetter

from geomodel.arguments import unguarded
from geomodel.elements import Link, Node, Point
from geomodel.errors import InputError, counted, listed, quoted
from geomodel.probability import PERFECT
from geomodel.readers import foreign
from geomodel.readers.demands import total_note
from geomodel.readers.draft import Draft, finite, point
from geomodel.readers.units import FOOT

_TOKEN = re.compile(r'"([^"]*)"?|([^ \t]+)')
_MULTIPLIER = re.compile(r"DEMA\S* MULT", re.IGNORECASE)
_SECTIONS = (
    *("JUNC", "RESER", "TANK", "PIPE", "PUMP", "VALVE", "STATUS", "OPTION", "COORD", "VERTI", "END"),
    *("DEMAND", "PATTERN"),
)
_OF_SWMM = ("CONDUITS", "OUTFALLS", "SUBCATCHMENTS", "XSECTIONS", "RAINGAGES")
_METRIC = ("LPS", "LPM", "MLD", "CMH", "CMD", "CMS", "SI")
_IMPERIAL = ("CFS", "GPM", "MGD", "IMGD", "AFD")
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

    signed = _demands(sections, settings.get("PATT", "1"), draft)
    demands = {id: max(0.0, demand) for id, demand in signed.items()}
    if any(demands.values()):
        origin = "the base demands, the means of their patterns and the multiplier"
        draft.notes.append(total_note(list(demands.values()), origin, _flow_unit(settings)))
    else:
        demands = {}
    for line, section, (id, *_) in _in_order(sections, "JUNC", "RESER", "TANK"):
        draft.add_node(_node(id, positions.get(id), section != "JUNC", None, PERFECT, demands.get(id)), line)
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
        traits = _traits(section, *tokens[4:5] if section == "PIPE" else (), metric=metric)
        course = tuple(bends.get(id, ()))
        draft.add_link(_link(id, start, end, None, length, closed, course, None, None, None, 1, traits), line)
    if unmeasured:
        draft.notes.append(f"The length of {counted(unmeasured, 'pipe')} is negative or no number, and was left out.")
    if checks:
        draft.remark = f" Flow may go either way here, even through {counted(len(checks), 'one-way check valve')}."
    _apply_status(sections, checks, draft)
    draft.offer_inflows([id for id, demand in signed.items() if demand < 0], "junction")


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


@lru_cache(maxsize=256)
def _traits(section: str, diameter: str = "", *, metric: bool) -> tuple[tuple[str, str], ...]:
    size = finite(diameter)
    return (("type", section.lower()), *([(f"diameter ({'mm' if metric else 'in'})", f"{size:g}")] if size else []))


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


def _flow_unit(settings: dict[str, str]) -> str:
    stated = settings.get("UNIT", "GPM").upper()
    return next((unit for unit in (*_METRIC, *_IMPERIAL) if stated.startswith(unit)), "").replace("SI", "LPS")


def _demands(sections: Sections, usual_pattern: str, draft: Draft) -> dict[str, float]:
    """The mean demand of each junction, which may be negative. Its rows in [DEMANDS] replace the one in [JUNCTIONS]."""
    unread: list[str] = []

    def number(text: str, otherwise: float = 0.0) -> float:
        if (value := finite(text)) is None:
            unread.append(text)
        return otherwise if value is None else value

    factors: dict[str, list[float]] = {}
    for name, *values in _tokens(sections, "PATTERN"):
        factors.setdefault(name, []).extend(map(number, values))
    means = {name: sum(values) / len(values) for name, values in factors.items() if values}

    def mean(base: str = "0", pattern: str = usual_pattern) -> float:
        return number(base) * means.get(pattern, 1.0)

    demands = {tokens[0]: mean(*tokens[2:4]) for tokens in _tokens(sections, "JUNC")}
    multipliers = [t[2] for t in _tokens(sections, "OPTION") if t[2:] and _MULTIPLIER.match(f"{t[0]} {t[1]}")]
    sums: dict[str, float] = {}
    for id, *rest in _tokens(sections, "DEMAND"):
        if id not in demands and id.upper().startswith("MULT"):  # as in old files
            multipliers += rest[:1]
        else:
            sums[id] = sums.get(id, 0.0) + mean(*rest[:2])
    if strangers := [id for id in sums if id not in demands]:
        draft.notes.append(f"[DEMANDS] names junctions that do not exist: {listed(strangers)}.")
    multiplier = number(multipliers[-1], 1.0) if multipliers else 1.0
    if unread:
        draft.notes.append(f"The demands may be wrong, since they or their factors hold no number at {listed(unread)}.")
    return {id: sums.get(id, demand) * multiplier for id, demand in demands.items()}

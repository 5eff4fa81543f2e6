"""Which column of a table, or attribute of a graph, means what."""

import re
from collections.abc import Container, Mapping
from typing import NamedTuple

from geomodel.errors import InputError, quoted, unknown
from geomodel.readers import units
from geomodel.readers.units import Quantity, Unit, UnitError

ROLES = {
    "id": "id",
    "from": "from node",
    "to": "to node",
    "reliability": "reliability",
    "unreliability": "unreliability",
    "rate": "failure rate",
    "mtbf": "MTBF",
    "mttr": "repair time",
    "length": "length",
    "circuits": "parallel circuits",
    "closed": "closed (valve, pipe)",
    "switch": "closed (switch)",
    "in_service": "in service",
}
"""The meanings that a user can give to a column."""
SHORTHANDS = {
    "percent": ("reliability", "%"),
    "rate_per_km": ("rate", "per km"),
    "length_m": ("length", "m"),
    "length_km": ("length", "km"),
}
"""Roles with a unit, which holds unless the heading names another."""
QUANTITIES: dict[str, Quantity] = {
    "reliability": "share",
    "unreliability": "share",
    "rate": "rate",
    "mtbf": "time",
    "mttr": "time",
    "length": "length",
}
VALUES = {"reliability", "unreliability", "rate", "mtbf"}
STATES = {"closed", "switch", "in_service"}


class Column(NamedTuple):
    """`unit` is None where none is named. With a `fault` the column has its role by name, but cannot be read."""

    place: int
    name: str
    unit: Unit | None = None
    fault: InputError | None = None
    given: bool = False  # by the user
    guessed: bool = False  # from one letter, or from its place


Columns = dict[str, Column]

_NODE = "(?:node|bus|junction|vertex|station)"
_KEY = "(?:id|name|no|number)?"
_ENDS = [
    (re.compile(f"{_NODE}?{a}{_NODE}?{_KEY}"), re.compile(f"{_NODE}?{b}{_NODE}?{_KEY}"))
    for a, b in (
        ("from", "to"),
        ("source", "target"),
        (f"{_NODE}1", f"{_NODE}2"),
        (f"{_NODE}0", f"{_NODE}1"),
        ("(?:start|begin)", "end"),
        ("(?:source|src|origin)", "(?:dst|dest|destination|sink)"),
        ("upstream", "downstream"),
        ("init", "term"),
        ("sending(?:end)?", "receiving(?:end)?"),
        ("f", "t"),
        ("a", "b"),
        ("u", "v"),
        ("i", "j"),
    )
]
_PART = "(?:link|pipe|line|edge|branch|site|node)"
_COUNT = "(?:n|no|nr|num|number|count)(?:of)?"
_BRACKETED = re.compile(r"[(\[].*")
_HEADINGS = [
    *(("id", form) for form in (f"{_PART}?(?:id|uid)", _PART, f"{_PART}?(?:name|label|no|number)")),
    ("closed", "(?:is)?closed|outofservice|(?:is)?disabled|inactive"),
    ("in_service", "(?:is)?(?:inservice|active|enabled)|inoperation"),
    ("switch", "(?:switch|breaker)(?:status|state|position)|normallyopen"),
    ("status", f"(?:{_PART}|br|initial|init|service|operating|operational|normal)?(?:status|state)"),
    ("circuits", f"(?:{_COUNT})?(?:parallel(?:lines|circuits|pipes|units)?|circuits|ckts)|(?:circuit|parallel)count"),
    ("geometry", r"wkt\w*|geometry|geom"),
    *(
        (f"{end}_{axis}", f"{names}{form}|{form}(?:{n}|{names})")
        for end, names, n in (("from", "(?:from|start|source)", 1), ("to", "(?:to|end|target)", 2))
        for axis, form in (("x", "x"), ("y", "y"), ("lon", "(?:lon|lng|long|longitude)"), ("lat", "(?:lat|latitude)"))
    ),
]
_PLAIN = [(role, re.compile(form)) for role, form in _HEADINGS]
_STEMS = {
    role: re.compile(rf"[\W_]*((?:(?:{_PART}|mean|avg|average|annual|yearly|total)[\W_]*){{0,2}}?)(?:{stem})(.*)", re.I)
    for role, words in {
        "reliability": "reliability|availability|success probability",
        "unreliability": "unreliability|unavailability|failure prob(?:ability)?|prob(?:ability)? of failure|p fail"
        "|forced outage rate",
        "rate": "(?:perm(?:anent)? )?(?:failure|fail|fault|break|burst|outage|out) (?:rate|frequency)|failures|faults"
        "|breaks|bursts|lambda|λ",
        "mtbf": "mtbf|mttf|mean time (?:between failures?|to failure)",
        "mttr": "mttr|(?:mean )?time to (?:repair|restore)|(?:repair|outage|restoration|down) (?:time|duration)|repair",
        "length": "length|len|distance",
    }.items()
    for stem in [words.replace(" ", r"[\W_]*")]
}
_ELECTRICAL = r"[xzbg](?:pu|ohms?|km|perkm|[01])*|br[rxb]|.*(?:react|imped|resist|suscept|conduct|ohm|volt|mva).*|.*kv"
_NOT_RELIABILITY = f"{_ELECTRICAL}|c|.*(?:radius|colou?r|green|blue|theta).*"
_NOT_UNRELIABILITY = f"{_ELECTRICAL}|[pldhv]|dn|hf|.*(?:flow|diam|head|press|veloc|rough|demand|mw|mvar|kw).*"


def squash(heading: str) -> str:
    return re.sub(r"[^\w%]|_", "", heading[:200].casefold())


def recognise(header: list[str], given: Mapping[str, str] | None = None, ends: bool = True) -> Columns:
    """The columns by role. `given` maps roles to headings or column numbers, and wins; an empty one drops the role.

    The attributes of a graph have no `ends` among them.
    """
    chosen, dropped = _given(header, given or {})
    taken = {column.place for column in chosen.values()}
    names, bare = _forms(header, taken)
    found: Columns = {}
    if ends and (places := _end_places(names, bare, chosen)):
        found = {role: chosen.get(role) or Column(i, header[i]) for role, i in zip(("from", "to"), places, strict=True)}
        for i in places:
            names[i] = bare[i] = ""
    for role, pattern in _PLAIN:
        if role not in found and (place := _match(pattern, names, bare)) is not None:
            found[role] = Column(place, header[place])
    for i, heading in enumerate(header):
        if names[i]:
            _add_measure(found, i, heading, header)
        if "length" not in found and names[i] in ("km", "miles", "metres", "meters", "feet", "ft"):
            found["length"] = _measured(Column(i, heading), "length", heading)
    _settle_state(found, [squash(heading) for heading in header])
    overruled = dropped | {role for roles in (VALUES, STATES) if roles & chosen.keys() for role in roles}
    found = {role: column for role, column in found.items() if role not in overruled} | chosen
    return _by_context(found, header, bare, overruled) | found


def _forms(header: list[str], taken: Container[int] = ()) -> tuple[list[str], list[str]]:
    """The headings squashed, with and without what they have in brackets."""
    names = ["" if i in taken else squash(heading) for i, heading in enumerate(header)]
    return names, [
        name and (squash(_BRACKETED.sub("", h[:200])) or name) for name, h in zip(names, header, strict=True)
    ]


def _match(pattern: re.Pattern[str], names: list[str], bare: list[str]) -> int | None:
    for forms in (names,) if names == bare else (names, bare):
        for i, name in enumerate(forms):
            if pattern.fullmatch(name):
                return i
    return None


def _end_places(names: list[str], bare: list[str], chosen: Columns) -> tuple[int, int] | None:
    for first, second in _ENDS:
        start = chosen["from"].place if "from" in chosen else _match(first, names, bare)
        if start is not None:
            end = chosen["to"].place if "to" in chosen else _match(second, names, bare)
            if end is not None:
                return start, end
    return None


def has_keys(header: list[str], ends: bool) -> bool:
    """Whether these are usual headings of a link's two `ends`, or else of an id. Quicker than `recognise`."""
    forms = _forms(header)
    if ends:
        return _end_places(*forms, {}) is not None
    return any(_match(pattern, *forms) is not None for role, pattern in _PLAIN if role == "id")


def _add_measure(found: Columns, place: int, heading: str, header: list[str]) -> None:
    for role, stem in _STEMS.items():
        if not (begun := stem.match(heading[:200])):
            continue
        text = begun[2] + " annual" * bool(re.search("annual|yearly", begun[1], re.I) and role != "length")
        if role == "mttr" and units.is_time_share(text):
            role = "unreliability"
        column = _measured(Column(place, heading), role, text)
        if isinstance(column.fault, UnitError) and not (column.fault.certain or re.match(r"\s*[(\[]", text)):
            continue  # a heading of something else, as "length class"
        if any(squash(other) == squash(heading).replace("min", "max") != squash(heading) for other in header):
            continue  # the least value, not minutes
        known = found.get(role)
        if known and squash(known.name) == squash(heading):
            fault = InputError(f"two columns are called {quoted(heading)}", "Rename or remove one of them.")
            found[role] = known._replace(fault=fault)
        elif not known or (not column.fault and (known.fault or (role == "length" and _better(column, known)))):
            found[role] = column


def _better(length: Column, known: Column) -> bool:
    """Of two lengths, one with a unit; and one headed "length" over one headed only "km"."""
    return bool(length.unit and not known.unit) or units.is_unit(known.name)


def _measured(column: Column, role: str, text: str) -> Column:
    try:
        return column._replace(unit=units.parse(text, QUANTITIES[role]))
    except UnitError as fault:
        fault.cause = f"in the heading {quoted(column.name)}, {fault.cause}"
        return column._replace(fault=fault)


def _settle_state(found: Columns, names: list[str]) -> None:
    """A closed valve stops the flow, and a closed switch carries it."""
    electrical = any(re.fullmatch(f"(?:{_ELECTRICAL}|.*(?:bus|switch|breaker|feeder).*)", name) for name in names)
    if status := found.pop("status", None):
        found.setdefault("switch" if electrical else "in_service", status)
    if electrical and "closed" in found and "closed" in squash(found["closed"].name):
        found.setdefault("switch", found.pop("closed"))


def _by_context(found: Columns, header: list[str], bare: list[str], overruled: set[str]) -> Columns:
    """Roles for the headings that say too little by themselves."""
    taken = {column.place for column in found.values()}
    free = {name: i for i, name in reversed(list(enumerate(bare))) if i not in taken}

    def guess(role: str, stem: str, unless: str = "(?!)") -> Columns:
        if role in overruled or any(re.fullmatch(unless, name) for name in free if name):
            return {}
        for i in sorted(free.values()):
            if begun := re.fullmatch(rf"\W*(?:{stem})((?:[\W_].*)?)", header[i][:200], re.I):
                column = _measured(Column(i, header[i], guessed=True), role, begun[1])
                if not column.fault and not re.search(r"p\.?u", begun[1], re.I):
                    return {role: column}
        return {}

    if not found.keys() & VALUES:
        share = {r: c for r, c in guess("unreliability", "u").items() if c.unit and units.is_time_share(c.unit.text)}
        return guess("reliability", "r", _NOT_RELIABILITY) or guess("unreliability", "q", _NOT_UNRELIABILITY) or share
    if "mttr" not in found and not found.keys() & {"reliability", "unreliability"}:
        duration = {role: column._replace(guessed=False) for role, column in guess("mttr", "duration|dur").items()}
        letter = guess("mttr", "r")  # in the notation of power system reliability: λ, r and U
        return duration or (letter if letter and letter["mttr"].unit else guess("mttr", "r", _ELECTRICAL))
    return {}


def place_of(header: list[str], name: str) -> int | None:
    """Also in another letter case, or without its unit."""
    if name in header:
        return header.index(name)
    for forms in (header, [without_unit(heading)[0] for heading in header]):
        if name.casefold() in (folded := [heading.casefold() for heading in forms]):
            return folded.index(name.casefold())
    return None


def is_number(name: str) -> bool:
    return bool(re.fullmatch("[1-9][0-9]{0,3}", name))


def without_unit(name: str) -> tuple[str, str | None]:
    """A user may add a unit to a column's name or number, as in "Downtime [days]"."""
    parts = re.fullmatch(r"(.+?)\s*(?:\[([^\[\]]*)\]|\(([^()]*)\))", name[:400])
    return (parts[1], parts[2] or parts[3] or "") if parts else (name, None)


def _given(header: list[str], given: Mapping[str, str]) -> tuple[Columns, set[str]]:
    """The columns that the user chose, and the roles that are to have none."""
    chosen: Columns = {}
    dropped: set[str] = set()
    for word, name in given.items():
        role, usual = SHORTHANDS.get(word, (word, ""))
        if role not in ROLES:
            roles = ", ".join([*ROLES, *SHORTHANDS])
            raise InputError(f"a column cannot have the role {quoted(word)}", f"The roles are {roles}.")
        if not name:
            dropped |= STATES if role in STATES else {role}
            continue
        heading, stated = (name, None) if place_of(header, name) is not None else without_unit(name)
        place = int(heading) - 1 if is_number(heading) and int(heading) <= len(header) else place_of(header, heading)
        if place is None:
            raise unknown("column", name, header)
        if any(column.place == place for column in chosen.values()):
            raise InputError(f"the column {quoted(name)} is given two roles", "Give each role its own column.")
        column = Column(place, header[place], given=True)
        chosen[role] = _assigned(column, role, stated, usual) if role in QUANTITIES else column
    return chosen, dropped


def _assigned(column: Column, role: str, stated: str | None, usual: str) -> Column:
    """In the unit that the user `stated`, else in that of the heading, else in the `usual` one of the role."""
    text = units.unit_text(column.name) if stated is None else stated
    own = _STEMS[role].match(column.name[:200])
    if stated is None and own and not _measured(column, role, own[2]).fault and units.is_unit(own[2]):
        text = own[2]
    found = _measured(column, role, text)
    if isinstance(fault := found.fault, UnitError):
        if stated is not None or fault.certain or QUANTITIES[role] != "share":
            example = f"{role}={column.place + 1} [{units.USUAL[QUANTITIES[role]][0]}]"
            fault.remedy += f' Put it in the heading, or state it with the role (--column "{example}").'
            return found
        found = _measured(column, role, "%" * ("%" in text))  # a remark, as in "Reliability (2019)"
    if role == "rate" and usual and not (found.unit and found.unit.metres):
        return _measured(column, role, f"{text} {usual}")
    if stated is not None and not found.unit:
        return found._replace(unit=Unit(1.0, units.USUAL[QUANTITIES[role]][0]) if not usual else None)
    return found if found.unit else _measured(column, role, usual)

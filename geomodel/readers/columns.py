"""Which column of a table, or attribute of a graph, means what."""

import re
from collections.abc import Container, Mapping

from geomodel.errors import InputError, quoted, unknown
from geomodel.readers import measures, units
from geomodel.readers.measures import QUANTITIES as QUANTITIES
from geomodel.readers.measures import Column as Column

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
VALUES = {"reliability", "unreliability", "rate", "mtbf"}
STATES = {"closed", "switch", "in_service"}

Columns = dict[str, Column]

_NODE = "(?:node|bus|junction|vertex|(?:sub)?station)"
_PLACE = f"(?:{_NODE}|site|stop|city|manhole|mh|terminal)"
_KEY = "(?:id|name|no|number|num|idx|code)?"
_ENDS = [
    tuple(re.compile(f"({_PLACE}?){end}({_PLACE}?{_KEY})") for end in (a, b))
    for a, b in (
        ("fr(?:om)?", "to"),
        ("source", "target"),
        (f"{_NODE}1", f"{_NODE}2"),
        (f"{_NODE}0", f"{_NODE}1"),
        ("(?:start|begin)", "(?:end|stop)"),
        ("(?:source|src|origin)", "(?:dst|dest|destination|sink)"),
        ("upstream", "downstream"),
        (f"us{_NODE}", f"ds{_NODE}"),
        (f"inlet{_NODE}", f"outlet{_NODE}"),
        ("aend", "[bz]end"),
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
    ("closed", "(?:is)?closed|outofservice|outserv|(?:is)?disabled|inactive"),
    ("in_service", "(?:is)?(?:inservice|active|enabled|energi[sz]ed)|inoperation"),
    ("switch", "(?:switch|breaker)(?:status|state|position)|normallyopen"),
    ("status", f"(?:{_PART}|br|initial|init|service|operating|operational|normal|lifecycle)?(?:status|state)"),
    (
        "circuits",
        f"(?:{_COUNT})?(?:parallel(?:lines|cables|circuits|pipes|units)?|circuits|ckts)|(?:circuit|parallel)count",
    ),
    ("geometry", r"wkt\w*|geometry|geom"),
    *(
        (f"{end}_{axis}", f"{names}{form}|{form}(?:{n}|{names})")
        for end, names, n in (("from", "(?:from|start|source)", 1), ("to", "(?:to|end|target)", 2))
        for axis, form in (("x", "x"), ("y", "y"), ("lon", "(?:lon|lng|long|longitude)"), ("lat", "(?:lat|latitude)"))
    ),
]
_PLAIN = [(role, re.compile(form)) for role, form in _HEADINGS]
_ELECTRICAL = r"[xzbg](?:pu|ohms?|km|perkm|[01])*|br[rxb]|.*(?:react|imped|resist|suscept|conduct|ohm|volt|mva).*|.*kv"
_OF_A_GRID = f"{_ELECTRICAL}|.*(?:bus(?!iness)|switch|breaker|feeder).*"
_OF_PIPES = ".*(?:diam|rough|pipe|valve).*"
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
            found["length"] = measures.with_unit(Column(i, heading), "length", heading)
    _settle_state(found, [squash(heading) for heading in header])
    overruled = dropped | {role for roles in (VALUES, STATES) if roles & chosen.keys() for role in roles}
    found = {role: column for role, column in found.items() if role not in overruled} | chosen
    found = _by_context(found, header, bare, overruled) | found
    return {role: _with_unit_column(c, header) if role in QUANTITIES else c for role, c in found.items()}


def _with_unit_column(column: Column, header: list[str]) -> Column:
    """As "Length unit" anywhere, or "Unit" right after it."""
    for i, heading in enumerate(header):
        name = re.fullmatch("(.*?)(?:units?|uom)", squash(heading))
        if name and (name[1] == squash(column.name) or (not name[1] and i == column.place + 1)):
            return column._replace(unit_place=i)
    return column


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
        if start is None:
            continue
        end = chosen["to"].place if "to" in chosen else _match(second, names, bare)
        if end is None:
            continue
        if "to" not in chosen and (own := first.fullmatch(bare[start])):
            # "From Name" goes with "To Name", even if "To Number" comes first.
            alike = (i for i, name in enumerate(bare) if (to := second.fullmatch(name)) and to.groups() == own.groups())
            end = next(alike, end)
        return start, end
    return None


def has_keys(header: list[str], ends: bool) -> bool:
    """Whether these are usual headings of a link's two `ends`, or else of an id. Quicker than `recognise`."""
    forms = _forms(header)
    if ends:
        return _end_places(*forms, {}) is not None
    return any(_match(pattern, *forms) is not None for role, pattern in _PLAIN if role == "id")


def _add_measure(found: Columns, place: int, heading: str, header: list[str]) -> None:
    if not (named := measures.named(Column(place, heading))):
        return
    role, column = named
    name, known = squash(heading), found.get(role)
    if "min" in name and name.replace("min", "max") in map(squash, header):
        return  # the least value, not minutes
    if known and squash(known.name) == name:
        fault = InputError(f"two columns are called {quoted(heading)}", "Rename or remove one of them.")
        found[role] = known._replace(fault=fault)
    elif not known or _rank(role, column) > _rank(role, known):
        found[role] = column


def _rank(role: str, column: Column) -> tuple[bool, ...]:
    """Of several columns, one that can be read. Of lengths, one with a unit, and then one that is called a length."""
    if role != "length":
        return (not column.fault,)
    return not column.fault, not units.is_unit(column.name), bool(column.unit), "len" in column.name.casefold()


def _settle_state(found: Columns, names: list[str]) -> None:
    """A closed valve stops the flow, and a closed switch carries it."""
    names = [name for name in names if name != "x" or "y" not in names]  # a place, not a reactance
    electrical = any(re.fullmatch(_OF_A_GRID, name) for name in names)
    if any(re.fullmatch(_OF_PIPES, name) for name in names):
        electrical = any(re.search("bus(?!iness)|volt|kv$|ohm", name) for name in names)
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
                column = measures.with_unit(Column(i, header[i], guessed=True), role, begun[1])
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
        chosen[role] = measures.assigned(column, role, stated, usual) if role in QUANTITIES else column
    return chosen, dropped

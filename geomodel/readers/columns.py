"""Which column of a table means what, and in which unit."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from geomodel.errors import InputError, quoted, unknown
from geomodel.probability import HOURS_A_YEAR

ROLES = {
    "id": "id",
    "from": "from node",
    "to": "to node",
    "reliability": "reliability (0 to 1)",
    "percent": "reliability in per cent",
    "unreliability": "unreliability",
    "rate": "failures a year",
    "rate_per_km": "failures a year per km",
    "mtbf": "MTBF (hours)",
    "mttr": "repair time (hours)",
    "length_m": "length (m)",
    "length_km": "length (km)",
}
"""The meanings that a user can give to a column."""


class Column(NamedTuple):
    """`hours` and `metres` are the sizes of the units in the heading; None where it names none."""

    place: int
    name: str
    percent: bool = False
    hours: float | None = None
    metres: float | None = None


Columns = dict[str, Column]

_NODE = "(?:node|bus|junction|vertex|station)"
_ENDS = [
    (re.compile(f"{_NODE}?{a}{_NODE}?(?:id|name|no|number)?"), re.compile(f"{_NODE}?{b}{_NODE}?(?:id|name|no|number)?"))
    for a, b in (
        ("from", "to"),
        ("source", "target"),
        (f"{_NODE}1", f"{_NODE}2"),
        (f"{_NODE}0", f"{_NODE}1"),
        ("(?:start|begin)", "end"),
        ("(?:source|src|origin)", "(?:dst|dest|destination|sink)"),
        ("upstream", "downstream"),
        ("f", "t"),
        ("a", "b"),
        ("u", "v"),
        ("i", "j"),
    )
]
_PART = "(?:link|pipe|line|edge|branch|site|node)"
_IDS = (f"{_PART}?(?:id|uid)", _PART, f"{_PART}?(?:name|label|no|number)")
_STEMS = {
    "reliability": "reliability|availability|successprobability",
    "unreliability": "unreliability|unavailability|failureprob(?:ability)?|prob(?:ability)?offailure|pfail",
    "rate": "(?:failure|fail|break|outage|permout)rate|failures|breaks|lambda|λ",
    "mtbf": "mtbf|mttf|meantime(?:betweenfailures|tofailure)",
    "mttr": "mttr|meantimetorepair|(?:repair|outage)(?:time|duration)|repair",
    "length": "length|len|distance",
}
_HOURS = {
    "years?|yrs?|annum|y|a": HOURS_A_YEAR,
    "months?": HOURS_A_YEAR / 12,
    "weeks?": 168.0,
    "days?|d": 24.0,
    "hours?|hrs?|h": 1.0,
    "minutes?|min": 1 / 60,
    "fit": 1e9,
}
_METRES = {
    "1000km": 1e6,
    "100km": 1e5,
    "km|kilomet(?:re|er)s?": 1e3,
    "miles?|mi": 1609.344,
    "feet|ft": 0.3048,
    "met(?:re|er)s?|m": 1.0,
}
_PERCENT = "%|percent(?:age)?|pct"
_UNIT = re.compile("|".join([_PERCENT, *list(_HOURS)[:-1], "fit", *_METRES, "per|in|01|1|failures|breaks|occ|f"]))
_EXTRAS = {
    "closed": "closed",
    "geometry": r"wkt\w*|geometry|geom",
    **{f"{end}_{axis}": f"{end}{axis}|{axis}{n}" for end, n in (("from", 1), ("to", 2)) for axis in "xy"},
}


def squash(heading: str) -> str:
    return re.sub(r"[^\w%]|_", "", heading[:200].casefold())


def recognise(header: list[str], given: Mapping[str, str] | None = None) -> Columns:
    """The columns by role. `given` maps roles to headings or column numbers, and wins; an empty one drops the role."""
    names = [squash(heading) for heading in header]
    found: Columns = {}

    def match(pattern: str | re.Pattern[str]) -> Column | None:
        return next((Column(i, header[i]) for i, name in enumerate(names) if re.fullmatch(pattern, name)), None)

    for first, second in _ENDS:
        if (start := match(first)) and (end := match(second)):
            found = {"from": start, "to": end}
            break
    for role, pattern in [*(("id", pattern) for pattern in _IDS), *_EXTRAS.items()]:
        if role not in found and (column := match(pattern)):
            found[role] = column
    for i, name in enumerate(names):
        for role, stem in _STEMS.items():
            if (begun := re.match(f"{_PART}?(?:{stem})", name)) and (
                column := _with_units(Column(i, header[i]), name[begun.end() :])
            ):
                if role not in found or (role == "length" and column.metres and not found[role].metres):
                    found[role] = column
                elif squash(found[role].name) == name and role not in (given or {}):
                    raise InputError(f"two columns are called {quoted(header[i])}", "Rename or remove one of them.")
    # Lone letters count only where nothing else gives the value, and not beside X or P, as in power flow data.
    if not found.keys() & {"reliability", "unreliability", "rate", "mtbf"}:
        if not match("x(?:pu|ohms?)?") and (column := match("r%?")):
            found["reliability"] = column._replace(percent="%" in column.name)
        elif not match("p|x") and (column := match("q%?")):
            found["unreliability"] = column._replace(percent="%" in column.name)
    return _with_given(found, header, given or {})


def _with_units(column: Column, suffix: str) -> Column | None:
    """None where the rest of the heading is not units, as in "length class"."""
    while suffix:
        unit = _UNIT.match(suffix)
        if not unit:
            return None
        suffix = suffix[unit.end() :]
        column = column._replace(
            percent=column.percent or bool(re.fullmatch(_PERCENT, unit[0])),
            hours=next((size for name, size in _HOURS.items() if re.fullmatch(name, unit[0])), column.hours),
            metres=next((size for name, size in _METRES.items() if re.fullmatch(name, unit[0])), column.metres),
        )
    return column


def place_of(header: list[str], name: str) -> int | None:
    folded = [heading.casefold() for heading in header]
    if name in header:
        return header.index(name)
    return folded.index(name.casefold()) if name.casefold() in folded else None


def is_number(name: str) -> bool:
    return bool(re.fullmatch("[1-9][0-9]{0,3}", name))


def _with_given(found: Columns, header: list[str], given: Mapping[str, str]) -> Columns:
    chosen: Columns = {}
    for role, name in given.items():
        if role not in ROLES:
            raise InputError(f"a column cannot have the role {quoted(role)}", f"The roles are {', '.join(ROLES)}.")
        base = {"percent": "reliability", "rate_per_km": "rate", "length_m": "length", "length_km": "length"}.get(
            role, role
        )
        known = found.pop(base, None)
        if not name:
            continue
        place = int(name) - 1 if is_number(name) and int(name) <= len(header) else place_of(header, name)
        if place is None:
            raise unknown("column", name, header)
        if any(column.place == place for column in chosen.values()):
            raise InputError(f"the column {quoted(name)} is given two roles", "Give each role its own column.")
        column = known if known and known.place == place else Column(place, header[place], "%" in header[place])
        metres = {"rate_per_km": 1e3, "length_m": 1.0, "length_km": 1e3}.get(role, column.metres)
        chosen[base] = column._replace(percent=column.percent or role == "percent", metres=metres)
    values = {"reliability", "unreliability", "rate", "mtbf"}
    taken = {column.place for column in chosen.values()}
    overruled = values if values & chosen.keys() else set()
    return {role: c for role, c in found.items() if c.place not in taken and role not in overruled} | chosen

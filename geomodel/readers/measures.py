"""Headings of measured columns: which quantity each one names, and in which unit."""

import re
from typing import NamedTuple

from geomodel.errors import InputError, Notice, quoted
from geomodel.readers import units
from geomodel.readers.units import Quantity, Unit, UnitError

QUANTITIES: dict[str, Quantity] = {
    "reliability": "share",
    "unreliability": "share",
    "rate": "rate",
    "mtbf": "time",
    "mttr": "time",
    "length": "length",
}


class Column(NamedTuple):
    """`unit` is None where none is named. With a `fault` the column has its role by name, but cannot be read."""

    place: int
    name: str
    unit: Unit | None = None
    fault: InputError | None = None
    given: bool = False  # by the user
    guessed: bool = False  # from one letter, or from its place
    unit_place: int | None = None  # of a column that may hold the unit of each row


# In these patterns a blank stands for any punctuation, or for none.
_NAMES = {
    "reliability": r"reliability|availability|avail\b|up time(?= (?:%|pct|percent))"
    "|(?:success|survival) prob(?:ability)?",
    "unreliability": r"unreliability|unavailability|(?:failure|fail|outage) prob(?:ability)?|pof\b"
    r"|p(?:rob(?:ability)?)? (?:of )?fail(?:ure)?|forced outage rate|(?-i:FOR)(?= (?:%|$))",
    "rate": "(?:perm(?:anent)? )?(?:failure|fail|fault|break|burst|outage|out) (?:rate|frequency)"
    r"|failures|faults|breaks|bursts|outages(?= (?:per|/))|lambda|λ|afr\b|(?=(?-i:FIT)$)",
    "mtbf": "mtbf|mttf|mean time (?:between failures?|to failure)",
    "mttr": r"mttr|mdt\b|(?:mean )?time to (?:repair|restore)|(?:repair|outage|restoration|down) (?:time|duration)"
    r"|outage(?= (?:hours|minutes))|repair(?! (?:s\b|rate|no\b|number|(?:year|month|week|day)$|[$€£]))",
    "length": r"(?:length|len|distance|dist)(?: [23]d(?![a-z]))?|(?-i:L)(?=[\W_]+(?:k?m|ft|mi)\W*$)",
}
_SYMBOLS = {"reliability": "[ARr]", "unreliability": "[UQq]", "rate": "λ", "mtbf": "m", "mttr": "r", "length": "[Ll]"}
_BEFORE = (
    "link|pipe|line|edge|branch|site|node|cable|section|segment|component|route|mean|avg|average|estimated|expected"
    "|total|(?:no|number) of|annual|yearly|percent|pct"
)


def _pattern(words: str) -> re.Pattern[str]:
    return re.compile(words.replace(" ", r"[\W_]*"), re.IGNORECASE | re.DOTALL)


# The s of "repair times" is a plural, not seconds.
_HEADINGS = {
    role: _pattern(rf"(?P<before> (?:(?:{_BEFORE}) ){{0,2}}?)(?:{names})(?:s(?![^\W_]))?(?P<after>.*)")
    for role, names in _NAMES.items()
}
_REPEATS = {role: _pattern(rf"^ (?:{names}|(?-i:{_SYMBOLS[role]}))(?![^\W_])") for role, names in _NAMES.items()}


def unit_words(heading: str, role: str) -> str | None:
    """What is left of a heading of this role to name its unit; None for any other heading."""
    if not (parts := _HEADINGS[role].match(heading[:200])):
        return None
    before, text = parts["before"].casefold(), parts["after"]
    if not units.is_unit(text) or role == "reliability":  # its symbol A is no year
        text = _REPEATS[role].sub("", text)
    if re.search("%|percent|pct", before) and "%" not in text:
        text += " %"
    if re.search("annual|yearly", before) and role != "length":
        text += " annual"
    return text


def with_unit(column: Column, role: str, text: str) -> Column:
    try:
        return column._replace(unit=units.parse(text, QUANTITIES[role]))
    except UnitError as fault:
        fault.cause = f"in the heading {quoted(column.name)}, {fault.cause}"
        return column._replace(fault=fault)


def named(column: Column) -> tuple[str, Column] | None:
    """The role that a heading names, and the column with its unit."""
    for role in _HEADINGS:
        if (text := unit_words(column.name, role)) is None:
            continue
        if role == "mttr" and units.is_time_share(text):
            role = "unreliability"
        found = with_unit(column, role, text)
        # Other words that are no unit make it a heading of something else, as "length class".
        if not isinstance(found.fault, UnitError) or found.fault.certain or re.match(r"\s*[(\[]", text):
            return role, found
    return None


def assigned(column: Column, role: str, stated: str | None, usual: str) -> Column:
    """In the unit that the user `stated`, else in that of the heading, else in the `usual` one of the role."""
    text = stated
    if text is None:
        own = unit_words(column.name, role)
        clear = own is not None and not with_unit(column, role, own).fault
        text = own if own is not None and clear else units.unit_text(column.name)
    found, first = with_unit(column, role, text), units.USUAL[QUANTITIES[role]][0]
    if isinstance(fault := found.fault, UnitError):
        if stated is not None or fault.certain or QUANTITIES[role] != "share":
            example = f"{role}={column.place + 1} [{first}]"
            text = f"{fault.remedy} Put it in the heading, or state it with the role."
            fault.remedy = Notice(text, "columns", f'--column "{example}" does')
            return found
        found = with_unit(column, role, "%" if "%" in text else "")  # a remark, as in "Reliability (2019)"
    if role == "rate" and usual and not (found.unit and found.unit.metres):
        return with_unit(column, role, f"{text} {usual}")
    if stated is not None and not found.unit:
        return found._replace(unit=None if usual else Unit(1.0, first))
    return found if found.unit else with_unit(column, role, usual)

"""A table of the options for building links: one row for each type of unit on each link."""

import re

from geomodel.errors import InputError, listed, quoted, without_flag
from geomodel.readers import headers, totals
from geomodel.readers.cells import Row, filled
from geomodel.readers.columns import Column, recognise, squash
from geomodel.readers.draft import Options
from geomodel.readers.values import Values
from geomodel.spares import Option

_UNITS = "(?:n|units?|count|no|number|copies)?"
_HEADINGS = {
    "type": "(?:unit|component)?(?:type|kind)|option|material|variant",
    "min": f"{_UNITS}min(?:imum)?{_UNITS}",
    "max": f"{_UNITS}max(?:imum)?{_UNITS}",
    "units": "units|count|quantity|qty|n",
    "min spares": "min(?:imum)?spares|sparesmin",
    "max spares": "max(?:imum)?spares|sparesmax",
    "built": f"{_UNITS}(?:built|existing){_UNITS}",
}
_AMOUNT = re.compile(r"\W?\s*\d[\d.,'\s]*(?:e[+-]?\d+)?\S{0,3}|[.,]\d+", re.IGNORECASE)
"""With or without a currency or a unit, which is then reported rather than passed over."""
_USAGE = "Head the columns link, type, reliability, min, max, and one for each resource, such as cost."


def read(rows: list[Row], reading: Options, notes: list[str]) -> list[Option]:
    """Every column of numbers that has no other meaning is a resource."""
    start = headers.find(rows, reading, {"id"})
    if start is None:
        raise InputError("the column that names the links was not found", _USAGE)
    header, data = headers.split(rows, start, reading, notes)
    if not data:
        raise InputError("the table has no options", "Add a row for each type of unit on each link.")
    every = [Column(i, name) for i, name in enumerate(header) if name]
    names = [column.name.casefold() for column in every]
    if twice := [column.name for column in every if names.count(column.name.casefold()) > 1]:
        raise InputError(f"two columns are called {quoted(twice[0])}", "Rename or remove one of them.")
    own = {role: c for role, form in _HEADINGS.items() for c in reversed(every) if re.fullmatch(form, squash(c.name))}
    known = recognise(header)
    # A row number may be headed "id" beside the column that names the link.
    link = next((c for c in every if re.fullmatch("(?:link|pipe)(?:id)?", squash(c.name))), known["id"])
    if not ("rate" in known and known["rate"].unit and known["rate"].unit.metres):
        known.pop("length", None)
    data = totals.without_totals(data, [link.place], notes)
    amounts = [column for column in every if column.place != link.place and column != own.get("type")]
    values = Values(known, data, reading.decimal, amounts)
    taken = {column.place for column in (link, known["id"], *own.values(), *values.used.values())}
    others = [column for column in every if column.place not in taken]
    resources = [c for c in others if any(_AMOUNT.fullmatch(row.cell(c.place)) for row in data)]
    if not own.keys() & {"max", "max spares", "units"}:
        notes.append("There is no column max, so each option has one number of units.")
    notes += [without_flag(note) for note in values.notes if note != "Used 'reliability' as reliability."]
    notes += ["Each unit is as reliable as its link is now."] * (not values.used)
    notes += [f"The resources are {listed(column.name for column in resources)}."] * bool(resources)
    if unused := [column.name for column in others if column not in resources]:
        notes.append(f"Not used: {listed(unused, len(unused))}.")

    def count(row: Row, role: str, default: int) -> int:
        value = values.number(row, own[role]) if role in own else default
        if value != int(value):
            raise InputError(f"{quoted(value)} in the column {quoted(own[role].name)} is no count", "Give whole units.")
        return int(value)

    options = []
    for row in data:
        try:
            least = count(row, "min", count(row, "units", count(row, "min spares", 0) + 1))
            type = filled(row, *own["type"][:2]) if "type" in own else "unit"
            uses = {column.name: float(values.number(row, column)) for column in resources}
            most, built = count(row, "max", count(row, "max spares", least - 1) + 1), count(row, "built", 0)
            options.append(
                Option(filled(row, link.place, link.name), type, values.chance(row), least, most, uses, built)
            )
        except InputError as error:
            error.line = row.line
            raise
    return options

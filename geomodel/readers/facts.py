"""Links from rows of values: the common end of tables and of graphs with attributes."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from geomodel.elements import Link, Point
from geomodel.errors import InputError, Notice, counted, listed, quoted
from geomodel.laws import Outages
from geomodel.readers import headers
from geomodel.readers.cells import Row
from geomodel.readers.columns import QUANTITIES, STATES, Columns
from geomodel.readers.draft import Draft
from geomodel.readers.states import States
from geomodel.readers.values import Values

_TRAIT = re.compile(r"\s*((pipe|line|link)[ _]?)?(material|diameter|type|kind)(?![a-z])", re.IGNORECASE)
_MOST_TRAITS = 8


class Entry(NamedTuple):
    """A link and its row. A `blank` one says outright that it has no value. `metres` is its length on the map."""

    id: str
    start: str
    end: str
    row: Row
    blank: bool = False
    bends: tuple[Point, ...] = ()
    metres: float | None = None


def unused_note(names: Iterable[str], whose: str = "") -> str:
    names = list(names)
    return f"Not used{whose}: {listed(names, len(names))}."


def add_links(
    entries: list[Entry],
    header: list[str],
    columns: Columns,
    draft: Draft,
    reword: Callable[[InputError, Entry], InputError] = lambda error, _: error,
) -> None:
    """Also says what was used and what was not, and fills the preview."""
    rows = [entry.row for entry in entries]
    values, states = Values(columns, rows, draft.options.decimal), States(columns, rows)
    used = {role: c for role, c in columns.items() if role not in {*QUANTITIES, *STATES, "circuits"}}
    used |= states.used | values.used | ({"length": values.measure} if values.measure else {})
    draft.preview.roles = {
        column.place: (role, values.units[role].text if role in values.units else "") for role, column in used.items()
    }
    mapped = values.measure is None
    kept = [(i, name.strip()) for i, name in enumerate(header) if i not in draft.preview.roles and _TRAIT.match(name)]
    faults, blanks = [], []
    for entry in entries:
        value, units, length = None, states.units(entry.row), entry.metres if mapped else values.length(entry.row)
        try:
            if entry.blank and values.used and not all(entry.row.cell(c.place) for c in values.used.values()):
                blanks.append(entry.id)
            else:
                found = values.value(entry.row)
                value, length = found, values.needed_length(entry.row, length)
        except InputError as error:
            faults.append(error)
            draft.fault(entry.id, reword(error, entry))
        outages = value if isinstance(value, Outages) else None
        chance = None if value is None or isinstance(value, Outages) else value.in_parallel(units)
        traits = tuple((name, str(text)) for i, name in kept if (text := entry.row.cell(i)))[:_MOST_TRAITS]
        closed = states.closed(entry.row)
        link = Link(*entry[:3], chance, length, closed, entry.bends, outages=outages, units=units, traits=traits)
        draft.add_link(link, entry.row.line)
        if len(draft.preview.links) < headers.PREVIEW_ROWS:
            draft.preview.links.append(link)

    draft.notes += [note for note in values.notes if note != values.summary or len(faults) < len(entries)]
    draft.notes += states.notes
    if faults:
        draft.notes.append(f"The file gives no value for {counted(len(faults), 'link')}: {faults[0].cause}.")
    if blanks:
        name = quoted(next(iter(values.used.values())).name)
        draft.notes.append(
            f"{name} is NaN or empty, which is no value, for {counted(len(blanks), 'link')}: {listed(blanks)}."
        )
    taken = draft.preview.roles.keys() | values.unit_places
    others = [i for i in range(len(header)) if i not in taken and any(row.cell(i) for row in rows)]
    if names := [header[i] or f"column {i + 1}" for i in others if header[i].strip(";") or not header[i]]:
        example = ", as in --column reliability=NAME or --column unreliability=NAME" * (not values.used)
        draft.notes.append(Notice(unused_note(names), "columns", f"--column gives one a role{example}"))

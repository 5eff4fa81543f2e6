"""A table of groups that fail together: a row for each member, with the group's value on at least one of them."""

import math
from collections import defaultdict
from dataclasses import replace

from geomodel.elements import Group
from geomodel.errors import InputError, counted, quoted, without_flag
from geomodel.network import Network
from geomodel.probability import Chance
from geomodel.readers import headers, keyed
from geomodel.readers.cells import Row, filled
from geomodel.readers.columns import QUANTITIES, recognise
from geomodel.readers.draft import Draft
from geomodel.readers.values import Values

_HEADINGS = {"group": (f"(?:group|(?:common)?cause|srlg){keyed.KEY}",), "link": (keyed.LINK,), "node": (keyed.NODE,)}
_USAGE = "Head the columns group, link or node, and reliability (or unreliability; failure rate and repair time)."


def is_header(row: Row) -> bool:
    return {"group"} < keyed.columns_of(headers.heading(row), _HEADINGS).keys()


def apply(network: Network, rows: list[Row], draft: Draft) -> Network:
    header, columns, data = keyed.split(rows, is_header, _HEADINGS, draft, _USAGE)
    measured = recognise(header, draft.options.columns, ends=False)
    measured = {role: column for role, column in measured.items() if role in QUANTITIES and role != "length"}
    # Values takes no hint about the decimal mark from the columns that name things.
    names = dict(zip(("id", "from", "to"), columns.values(), strict=False))
    values = Values(names | measured, data, draft.options.decimal)
    if not (values.used and {"group"} < columns.keys()):
        raise InputError("the columns with the groups, their members and their values were not found", _USAGE)
    if values.per_length:
        raise InputError("a group has no length, so it cannot have a rate per length", "Give its failures a year.")

    finders = {kind: keyed.Finder(network, kind == "node") for kind in ("link", "node") if kind in columns}
    members: dict[tuple[str, str], list[str]] = defaultdict(list)
    first_lines: dict[str, int | None] = {}
    chances: dict[str, tuple[Chance, int | None]] = {}
    for row in data:
        with keyed.on_line(row):
            id = filled(row, *columns["group"][:2])
            first_lines.setdefault(id, row.line)
            for kind, finder in finders.items():
                if row.cell(columns[kind].place):
                    members[id, kind].append(finder.id_in(row, columns[kind]))
            if any(row.cell(column.place) for column in values.used.values()) and (chance := values.chance(row)):
                earlier, line = chances.setdefault(id, (chance, row.line))
                if not all(map(math.isclose, earlier, chance)):
                    cause = f"the group {quoted(id)} has another value here than on line {line}"
                    raise InputError(cause, "A group has one value. Repeat it, or give it on one row only.")
            elif not any(row.cell(columns[kind].place) for kind in finders):
                raise InputError("the row names no link and no node", "Fill one in, or remove the row.")
    for id, line in first_lines.items():
        if id not in chances:
            raise InputError(f"the group {quoted(id)} has no value", "Give it one on any of its rows.", line=line)
        if not (members[id, "link"] or members[id, "node"]):
            raise InputError(f"the group {quoted(id)} is empty", "Give it links or nodes.", line=line)

    groups = [Group(id, chances[id][0], tuple(members[id, "link"]), tuple(members[id, "node"])) for id in first_lines]
    used = {column.place for column in (*columns.values(), *values.used.values())} | values.unit_places
    notes = [
        f"Read {counted(len(groups), 'group')}. When one fails, so do all its links and nodes.",
        *draft.notes,
        *map(without_flag, values.notes),
        *["A group keeps the reliability that follows, and not its rate."] * ("mttr" in values.used),
        *keyed.unused_notes(header, used),
    ]
    return replace(network, groups=tuple(groups), notes=(*network.notes, *notes))

"""A second table that gives reliabilities to the links or nodes of a network, matched by id."""

from dataclasses import replace

from geomodel.elements import Link
from geomodel.errors import ColumnsError, InputError, counted, listed, quoted, without_flag
from geomodel.laws import Outages
from geomodel.network import Network, with_unit_values
from geomodel.probability import Chance
from geomodel.readers import table, totals
from geomodel.readers.cells import Row, checked
from geomodel.readers.draft import Draft
from geomodel.readers.facts import unused_note
from geomodel.readers.keyed import Finder
from geomodel.readers.values import Values


def apply(network: Network, rows: list[Row], draft: Draft, nodes: bool) -> Network:
    kind, notes = "node" if nodes else "link", draft.notes
    header, columns, data = table.split(rows, draft, {"id"})
    data = totals.without_totals(data, [columns["id"].place], notes) if "id" in columns else data
    values = Values(columns, data, draft.options.decimal)
    if "id" not in columns or not values.used:
        raise ColumnsError(
            f"the columns with the {kind}s' ids and their values were not found",
            "Head them id and reliability (or unreliability; failure rate and MTTR; MTBF and MTTR).",
            draft.preview.rows,
        )
    used = {"id": columns["id"], **values.used} | (
        {"length": values.measure} if values.measure and values.per_length else {}
    )
    draft.preview.roles = {
        c.place: (role, values.units[role].text if role in values.units else "") for role, c in used.items()
    }

    finder = Finder(network, nodes)
    ids = finder.ids
    found: dict[int, Row] = {}
    strangers = []
    for row in data:
        name = checked(row.cell(columns["id"].place), columns["id"].name, row.line)
        if (place := finder.place_of(name)) is None:
            strangers.append(name)
        elif found.setdefault(place, row) is not row:
            raise InputError(f"{kind} {quoted(name)} has two rows", "Keep one of them.", line=row.line)
    if not found:
        raise InputError(
            f"no id in the table ({listed(strangers, 3)}) is a {kind} of the network ({listed(ids, 3)})",
            "Check that the two files belong together; ids are case-sensitive.",
        )
    notes += [f"Gave values to {counted(len(found), kind)} from a table.", *map(without_flag, values.notes)]
    if others := [
        name for i, name in enumerate(header) if name and i not in {*draft.preview.roles, *values.unit_places}
    ]:
        notes.append(unused_note(others))
    if strangers:
        notes.append(f"No {kind} matches {counted(len(strangers), 'id')} in the table: {listed(strangers, 20)}.")
    if left := [id for i, id in enumerate(ids) if i not in found]:
        notes.append(f"The table has no row for {counted(len(left), kind)}, left unchanged: {listed(left, 20)}.")
    network = replace(network, notes=(*network.notes, *notes))
    if nodes:
        return network.with_values(nodes={ids[i]: chance for i, row in found.items() if (chance := values.chance(row))})
    return with_unit_values(network, {i: _value(network.links[i], row, values) for i, row in found.items()})


def _value(link: Link, row: Row, values: Values) -> Outages | Chance | None:
    """A rate for another length than the link's own is kept as the failures a year that it gives."""
    value, length = values.value(row), values.needed_length(row, link.length)
    if isinstance(value, Outages) and length is not None and length != link.length:
        return Outages("rate", value.value * length / 1000, value.mttr)
    return value

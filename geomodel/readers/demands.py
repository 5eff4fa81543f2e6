"""The demands of nodes: from a table matched by id, or from the attributes of a graph."""

from dataclasses import replace

from geomodel.errors import InputError, counted, listed, quoted, without_flag
from geomodel.network import Network
from geomodel.readers import headers, keyed, totals
from geomodel.readers.cells import Row
from geomodel.readers.columns import Column
from geomodel.readers.draft import Draft
from geomodel.readers.numbers import is_measure
from geomodel.readers.values import Values

_WHICH = "(?:base|average|avg|mean|peak|total|annual|daily|node|(?:n|no|nr|num|number)(?:of)?)?"
_UNIT = "(?:[kmg]?wh?|[km]?va|lps|ls|gpm|mgd|mld|cfs|cm[dhs]|m[3³][dhs]|[kmg]bps|count)?"
_DEMAND = {
    "demand": tuple(
        f"{_WHICH}(?:{words}){_UNIT}"
        for words in ("demands?", "customers|consumers|subscribers", "loads?|pd|consumption", "population|households")
    )
}
_HEADINGS = {"id": (keyed.NODE, "id|uid", "name|label|loadpoint"), **_DEMAND}
_USAGE = "Head the columns id and demand, and give a row to each node that has a demand."
_LARGEST = 1e100
_TOTAL = "Demands come from"


def is_header(row: Row) -> bool:
    return len(keyed.columns_of(headers.heading(row), _HEADINGS)) == len(_HEADINGS)


def apply(network: Network, rows: list[Row], draft: Draft) -> Network:
    if rows and all(len(row.cells) == 2 for row in rows) and is_measure(rows[0].cells[1]):
        draft.notes.append("The table has no header, so each row is a node and its demand.")
        rows = [rows[0]._replace(cells=["id", "demand"]), *rows]
    header, columns, data = keyed.split(rows, is_header, _HEADINGS, draft, _USAGE)
    if columns.keys() != _HEADINGS.keys():
        raise InputError("the columns with the nodes' ids and their demands were not found", _USAGE)
    nodes, key, column = keyed.Finder(network, nodes=True), columns["id"], columns["demand"]
    data = _without_totals(data, key, nodes, draft.notes)
    values = Values({"id": key}, data, draft.options.decimal, [column])
    found: dict[str, float] = {}
    for row in data:
        with keyed.on_line(row):
            id, demand = nodes.id_in(row, key), float(values.number(row, column))
            if id in found:
                raise InputError(f"node {quoted(row.cell(key.place))} has two rows", "Keep one, with their sum.")
            if not 0 <= demand < _LARGEST:
                raise InputError(
                    f"node {quoted(id)} cannot have the demand {quoted(row.cell(column.place))}",
                    "Give a number from 0 up. A node that feeds the network is a source.",
                )
        found[id] = abs(demand)
    if not any(found.values()):
        cause = f"the demands in the column {quoted(column.name)} add up to 0"
        raise InputError(cause, "Give at least one node a demand above 0.", line=data[-1].line)
    notes = [
        total_note(list(found.values()), f"the column {quoted(column.name)}"),
        *draft.notes,
        *values.notes,
        *keyed.unused_notes(header, {key.place, column.place}),
    ]
    if left := [node.id for node in network.nodes if node.id not in found and not node.source]:
        notes.append(f"The table has no row, and so no demand, for {counted(len(left), 'node')}: {listed(left)}.")
    return replace(network.with_demands(found), notes=(*without_total(network).notes, *notes))


def _without_totals(data: list[Row], key: Column, nodes: keyed.Finder, notes: list[str]) -> list[Row]:
    """A row that names a node is data, even if the node is called Total."""
    kept = {row.line for row in totals.without_totals(data, [key.place], [])}
    skipped = {
        row.line: " ".join(filter(None, row.cells))
        for row in data
        if row.line not in kept and nodes.place_of(row.cell(key.place)) is None
    }
    if skipped:
        notes.append(f"Skipped {counted(len(skipped), 'row')} of totals or remarks: {listed(skipped.values(), 3)}.")
    return [row for row in data if row.line not in skipped]


def total_note(demands: list[float], origin: str, unit: str = "") -> str:
    total, count = f"{sum(demands):,.7g} {unit}".rstrip(), sum(demand > 0 for demand in demands)
    return f"{_TOTAL} {origin}: {total} in all, at {counted(count, 'node')}."


def without_total(network: Network) -> Network:
    """Without the note on demands that are about to be replaced."""
    return replace(network, notes=tuple(note for note in network.notes if not note.startswith(_TOTAL)))


def of_attributes(header: list[str], rows: list[Row], draft: Draft) -> tuple[Column | None, list[float | None]]:
    """The attribute that holds the demands, and that of each node, which may be negative."""
    column, nothing = keyed.columns_of(header, _DEMAND).get("demand"), list[float | None]([None] * len(rows))
    if column is None:
        return None, nothing
    values = Values({}, rows, draft.options.decimal, [column])
    try:
        found = [float(values.number(row, column)) if row.cell(column.place) else None for row in rows]
    except InputError as error:
        cause = error.cause.replace("the column", "the attribute")
        draft.notes.append(f"No demands were read: {cause}. {without_flag(error.remedy)}")
        return None, nothing
    positive = [demand for demand in found if demand and demand > 0]
    if not 0 < sum(positive) < _LARGEST:
        return None, nothing
    draft.notes.append(total_note(positive, f"the attribute {quoted(column.name)}"))
    return column, found

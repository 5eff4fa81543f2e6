"""A second table that gives reliabilities to the links or nodes of a network, matched by id."""

from dataclasses import replace

from geomodel.errors import ColumnsError, InputError, counted, listed, quoted
from geomodel.network import Network
from geomodel.probability import Chance
from geomodel.readers import table
from geomodel.readers.cells import Row
from geomodel.readers.columns import recognise
from geomodel.readers.draft import Options
from geomodel.readers.values import Values, is_numeric


def apply(network: Network, rows: list[Row], options: Options, nodes: bool, notes: list[str]) -> Network:
    kind = "node" if nodes else "link"
    given = options.columns
    start = table.header_place(rows, options, {"id"})
    if start is not None:
        columns, data = recognise(table.heading(rows[start]), given), table.body(rows[start], rows[start + 1 :])
    else:
        width = max((len(row.cells) for row in rows), default=0)
        plain = {"id": "1", "reliability": "2"} if width == 2 and is_numeric(rows[0].cell(1)) else {}
        columns, data = recognise([f"column {i + 1}" for i in range(width)], given or plain), rows
    values = Values(columns, data)
    if "id" not in columns or not values.present:
        raise ColumnsError(
            f"the columns with the {kind}s' ids and their values were not found",
            "Head them id and reliability (or unreliability; failure rate and MTTR; MTBF and MTTR).",
            table.preview(rows),
        )

    lengths = dict.fromkeys(n.id for n in network.nodes) if nodes else {k.id: k.length for k in network.links}
    found: dict[str, Chance] = {}
    strangers = []
    for row in data:
        id = row.cell(columns["id"].place)
        if id in found:
            raise InputError(f"{kind} {quoted(id)} has two rows", "Keep one of them.", line=row.line)
        if id not in lengths:
            strangers.append(id)
        elif chance := values.chance(row, lengths[id]):
            found[id] = chance
    if not found:
        raise InputError(
            f"no id in the table ({listed(strangers, 3)}) is a {kind} of the network ({listed(lengths, 3)})",
            "Check that the two files belong together; ids are case-sensitive.",
        )
    notes += [f"Gave values to {counted(len(found), kind)} from a table.", *values.notes]
    if strangers:
        notes.append(f"No {kind} matches {counted(len(strangers), 'id')} in the table: {listed(strangers, 20)}.")
    if left := [id for id in lengths if id not in found]:
        notes.append(f"The table has no row for {counted(len(left), kind)}, left unchanged: {listed(left, 20)}.")
    valued = network.with_values(nodes=found) if nodes else network.with_values(links=found)
    return replace(valued, notes=(*network.notes, *notes))

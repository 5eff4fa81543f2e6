"""A table of valves, breakers or fuses, laid out as WNTR's valve layer: a link, and the node beside the valve."""

from dataclasses import replace

from geomodel.errors import InputError, counted, quoted
from geomodel.network import Network
from geomodel.readers import headers, keyed
from geomodel.readers.cells import Row
from geomodel.readers.draft import Draft

_HEADINGS = {"link": (keyed.LINK,), "node": (keyed.NODE,)}
_USAGE = "Head the columns link and node, and give a row to each valve: its link, and the end at which it sits."


def is_header(row: Row) -> bool:
    return len(keyed.columns_of(headers.heading(row), _HEADINGS)) == len(_HEADINGS)


def apply(network: Network, rows: list[Row], draft: Draft) -> Network:
    header, columns, data = keyed.split(rows, is_header, _HEADINGS, draft, _USAGE)
    if columns.keys() != _HEADINGS.keys():
        raise InputError("the columns with the valves' links and nodes were not found", _USAGE)
    links, nodes = keyed.Finder(network, nodes=False), keyed.Finder(network, nodes=True)
    valves: dict[tuple[str, str], None] = {}
    for row in data:
        with keyed.on_line(row):
            link = network.links[network.link_index(links.id_in(row, columns["link"]))]
            if (node := nodes.id_in(row, columns["node"])) not in (link.start, link.end):
                raise InputError(
                    f"a valve on link {quoted(link.id)} cannot sit at node {quoted(node)}, which is not an end of it",
                    f"Its ends are {quoted(link.start)} and {quoted(link.end)}.",
                )
        valves[link.id, node] = None
    notes = [
        f"Read {counted(len(valves), 'valve')}. A failure takes out all that lies between the nearest ones.",
        *draft.notes,
        *keyed.unused_notes(header, {column.place for column in columns.values()}),
    ]
    if repeated := len(data) - len(valves):
        notes.append(f"Left out {counted(repeated, 'row')} that another repeats.")
    return replace(network, valves=tuple(valves), notes=(*network.notes, *notes))

"""Files to networks: one module for each format, over one text decoder and one place for units.

docs/formats.md describes them.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import PurePath
from typing import Any

from geomodel import limits
from geomodel.errors import RingsliceError
from geomodel.network import Network
from geomodel.readers import (
    attributed,
    cells,
    demands,
    edgelist,
    epanet,
    foreign,
    geojson,
    gexf,
    gml,
    graphml,
    groups,
    headers,
    lookup,
    matpower,
    matrix,
    nodelink,
    spare_options,
    table,
    text,
    valves,
    workbook,
)
from geomodel.readers.draft import Draft, Options
from geomodel.spares import Allocation, Option

_BY_ENDING = {".graphml": graphml, ".gexf": gexf, ".gml": gml, ".inp": epanet, ".m": matpower}


@contextmanager
def reading(name: str, data: bytes, options: Options | None = None) -> Iterator[None]:
    """Checks the size, and puts the file's name on any error, also on those that the `options` put off."""
    try:
        limits.check(len(data), limits.FILE_BYTES, "bytes")
        foreign.refuse_binary(data, name)
        yield
    except RingsliceError as error:
        error.file = error.file or name
        raise
    for fault in options.faults.values() if options and options.faults else ():
        fault.file = name


def read(data: bytes, name: str, draft: Draft) -> Any:
    """Fill the draft from a file of any format. The parsed JSON is returned instead if it names a "format" of ours."""
    suffix = PurePath(name).suffix.lower()
    if workbook.looks_like(data):
        return _read_cells(_rows(data, draft, {"from", "to"}), draft)
    content = text.decode(data, draft.notes, draft.options.encoding or graphml.declared_encoding(data))
    foreign.refuse_text(content, suffix)
    if suffix in (".json", ".geojson") or nodelink.looks_like(content):
        document = nodelink.parse(content)
        if isinstance(document, dict) and str(document.get("format")).startswith("ringslice"):
            return document
        foreign.refuse_json(document)
        return (geojson if geojson.looks_like(document) else nodelink).read(document, draft)
    reader = _BY_ENDING.get(suffix) or next(
        (f for f in (*_BY_ENDING.values(), edgelist) if f.looks_like(content)), None
    )
    if reader:
        return reader.read(content, draft)
    foreign.refuse_markup(content)
    return _read_cells(_rows(content, draft, {"from", "to"}), draft)


def _read_cells(rows: list[cells.Row], draft: Draft) -> None:
    if found := matrix.find(rows, draft.options):
        matrix.read(found, draft)
    else:
        table.read(rows, draft)


def read_graph(graph: Any, options: Options) -> Network:
    """A networkx graph of any class."""
    draft = Draft(options)
    draft.kind = "networkx graph"
    attributed.read_networkx(graph, draft)
    return draft.finish(str(graph.name or "graph"))


def read_values(network: Network, data: bytes, name: str, draft: Draft, nodes: bool) -> Network:
    with reading(name, data):
        return lookup.apply(network, _rows(data, draft, {"id"}), draft, nodes)


def read_demands(network: Network, data: bytes, name: str, draft: Draft) -> Network:
    with reading(name, data):
        return demands.apply(network, _split(data, draft, demands.is_header), draft)


def read_valves(network: Network, data: bytes, name: str, draft: Draft) -> Network:
    with reading(name, data):
        return valves.apply(network, _split(data, draft, valves.is_header), draft)


def read_groups(network: Network, data: bytes, name: str, draft: Draft) -> Network:
    with reading(name, data):
        return groups.apply(network, _split(data, draft, groups.is_header), draft)


def read_options(data: bytes, name: str, draft: Draft) -> list[Option]:
    with reading(name, data):
        return list(Allocation(spare_options.read(_rows(data, draft, {"id"}), draft.options, draft.notes)).options)


def _rows(data: bytes | str, draft: Draft, needed: set[str]) -> list[cells.Row]:
    """Of a workbook or a text, whose header has the `needed` roles."""

    def is_header(row: cells.Row) -> bool:
        return headers.is_header(row, draft.options.columns, needed)

    return _split(data, draft, is_header, "from" in needed)


def _split(
    data: bytes | str, draft: Draft, is_header: Callable[[cells.Row], bool], may_be_matrix: bool = False
) -> list[cells.Row]:
    def is_wanted(sheet: list[cells.Row]) -> bool:
        headed = any(map(is_header, sheet[: cells.HEAD_ROWS]))
        return headed or (may_be_matrix and matrix.find(sheet, draft.options) is not None)

    if isinstance(data, str):
        return cells.split(data, is_header)
    if workbook.looks_like(data):
        return workbook.split(data, is_wanted, draft)
    return cells.split(text.decode(data, draft.notes, draft.options.encoding), is_header)

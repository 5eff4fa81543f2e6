"""Files to networks: one module for each format, over one text decoder. docs/formats.md describes them."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import PurePath
from typing import Any

from geomodel import limits
from geomodel.errors import InputError, RingsliceError
from geomodel.network import Network
from geomodel.readers import (
    attributed,
    cells,
    epanet,
    gml,
    graphml,
    lookup,
    matpower,
    nodelink,
    table,
    text,
    units,
    workbook,
)
from geomodel.readers.attributed import Item
from geomodel.readers.draft import Draft, Options
from geomodel.spares import Allocation, Option

_TEXT_FORMATS = {".graphml": graphml, ".gml": gml, ".inp": epanet, ".m": matpower}


@contextmanager
def reading(name: str, data: bytes) -> Iterator[None]:
    """Checks the size, and puts the file's name on any error."""
    try:
        limits.check(len(data), limits.FILE_BYTES, "bytes")
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError("this is an old or password-protected Excel file", "Save it as plain .xlsx or as CSV.")
        yield
    except RingsliceError as error:
        error.file = error.file or name
        raise


def read(data: bytes, name: str, draft: Draft) -> Any:
    """Fill the draft from a file of any format. The parsed JSON is returned instead if it names a "format" of ours."""
    options = draft.options
    suffix = PurePath(name).suffix.lower()

    def is_header(row: cells.Row) -> bool:
        return table.is_header(row, options.columns, {"from", "to"})

    if workbook.looks_like(data):
        return table.read(workbook.split(data, options.sheet, is_header, draft.notes), draft)
    content = text.decode(data, draft.notes, options.encoding or graphml.declared_encoding(data))
    if suffix == ".json" or nodelink.looks_like(content):
        document = nodelink.parse(content)
        if isinstance(document, dict) and str(document.get("format")).startswith("ringslice"):
            return document
        return nodelink.read(document, draft)
    reader = _TEXT_FORMATS.get(suffix) or next((f for f in _TEXT_FORMATS.values() if f.looks_like(content)), None)
    return reader.read(content, draft) if reader else table.read(cells.split(content, is_header), draft)


def read_graph(graph: Any, options: Options) -> Network:
    """A networkx graph of any class."""
    draft = Draft(options)
    draft.kind = "networkx graph"

    def facts(attributes: Mapping[Any, Any]) -> dict[str, Any]:
        return {str(key): value for key, value in attributes.items()}

    nodes = [Item((node,), facts(attributes)) for node, attributes in graph.nodes(data=True)]
    edges = [Item((a, b), facts(attributes)) for a, b, attributes in graph.edges(data=True)]
    attributed.read(nodes, edges, graph.is_directed(), draft)
    return draft.finish(str(graph.name or "graph"))


def read_values(network: Network, data: bytes, name: str, options: Options, nodes: bool) -> Network:
    notes: list[str] = []
    with reading(name, data):
        return lookup.apply(network, _rows_by_id(data, options, notes), options, nodes, notes)


def read_options(data: bytes, name: str, notes: list[str]) -> list[Option]:
    with reading(name, data):
        return list(Allocation(units.read(_rows_by_id(data, Options(), notes), notes)).options)


def _rows_by_id(data: bytes, options: Options, notes: list[str]) -> list[cells.Row]:
    def is_header(row: cells.Row) -> bool:
        return table.is_header(row, options.columns, {"id"})

    if workbook.looks_like(data):
        return workbook.split(data, options.sheet, is_header, notes)
    return cells.split(text.decode(data, notes, options.encoding), is_header)

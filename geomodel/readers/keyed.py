"""Tables whose rows name the links and nodes of a network that is already read."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

from geomodel.errors import InputError, counted, quoted, unknown
from geomodel.network import Network
from geomodel.readers import headers
from geomodel.readers.cells import HEAD_ROWS, Row, filled
from geomodel.readers.columns import Column, Columns, squash
from geomodel.readers.draft import Draft
from geomodel.readers.facts import unused_note

KEY = "(?:s|id|name|label|no|number)?"
LINK = f"(?:link|pipe|line|edge|branch){KEY}"
NODE = f"(?:node|junction|bus|site|vertex){KEY}"

Headings = Mapping[str, tuple[str, ...]]
"""For each role, the patterns of its headings, the best first."""


def columns_of(header: list[str], headings: Headings) -> Columns:
    """What a heading has in brackets does not count."""
    names = [squash(re.sub(r"[(\[].*", "", heading[:200])) for heading in header]
    found: Columns = {}
    for role, forms in headings.items():
        taken = {column.place for column in found.values()}
        places = (i for form in forms for i, name in enumerate(names) if i not in taken and re.fullmatch(form, name))
        if (place := next(places, None)) is not None:
            found[role] = Column(place, header[place])
    return found


def split(
    rows: list[Row], is_header: Callable[[Row], bool], headings: Headings, draft: Draft, usage: str
) -> tuple[list[str], Columns, list[Row]]:
    """The headings, the columns by role, and the data."""
    start = next((i for i, row in enumerate(rows[:HEAD_ROWS]) if is_header(row)), None)
    if start is None:
        raise InputError("the header of the table was not found" if rows else "the file is empty", usage)
    if start:
        draft.notes.append(f"Skipped {counted(start, 'row')} above the header.")
    header, data = headers.split(rows, start, draft.options, draft.notes)
    columns, names = columns_of(header, headings), [name.casefold() for name in header]
    if twice := [column.name for column in columns.values() if names.count(column.name.casefold()) > 1]:
        cause = f"two columns are called {quoted(twice[0])}"
        raise InputError(cause, "Rename or remove one of them.", line=rows[start].line)
    if not data:
        raise InputError("the table has no rows under its header", usage, line=rows[start].line)
    return header, columns, data


def unused_notes(header: list[str], places: set[int]) -> list[str]:
    others = [name for i, name in enumerate(header) if name and i not in places]
    return [unused_note(others)] * bool(others)


@contextmanager
def on_line(row: Row) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        error.line = row.line
        raise


class Finder:
    """Finds links or `nodes` by id, by a node's label, or by the whole number that pandas wrote as 1.0."""

    def __init__(self, network: Network, nodes: bool) -> None:
        self.kind = "node" if nodes else "link"
        self.ids = [part.id for part in (network.nodes if nodes else network.links)]
        self._network = network
        self._places = {id: i for i, id in enumerate(self.ids)}
        self._labels = {node.label for node in network.nodes} if nodes else set()

    def place_of(self, name: str) -> int | None:
        if name in self._places:
            return self._places[name]
        if name.removeprefix("label:") in self._labels:
            return self._network.node_index(name)
        return self._places.get(re.sub(r"^(\d+)[.,]0+$", r"\1", name), self._places.get(f"{name}.0"))

    def id_in(self, row: Row, column: Column) -> str:
        name = filled(row, column.place, column.name)
        if (place := self.place_of(name)) is None:
            raise unknown(self.kind, name, self.ids)
        return self.ids[place]

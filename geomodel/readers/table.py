"""Tables of links: CSV, TSV, XLSX, plain edge lists and pasted cells."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import replace

from geomodel.errors import ColumnsError, InputError, counted, listed, quoted
from geomodel.network import Link, Node, Point
from geomodel.readers.cells import HEAD_ROWS, Row
from geomodel.readers.columns import Column, Columns, is_number, place_of, recognise, squash
from geomodel.readers.draft import Draft, Options, point
from geomodel.readers.values import Values, is_numeric

_NAME_THEM = "Head the columns from, to and reliability, or name them: --column from=NAME --column to=NAME."


def heading(row: Row) -> list[str]:
    """Edge lists often put their header in a comment."""
    commented = row.cells[0] == "#" and len(row.cells) > 2 and row.spaced
    return row.cells[1:] if commented else row.cells


def _named(given: Mapping[str, str]) -> list[str]:
    return [name for name in given.values() if name and not is_number(name)]


def is_header(row: Row, given: Mapping[str, str], needed: set[str]) -> bool:
    if names := _named(given):
        return any(place_of(heading(row), name) is not None for name in names)
    try:
        return needed <= recognise(heading(row)).keys()
    except InputError:
        return True  # it has headings, and reading it will say what is wrong with them


def _first_full_row(rows: list[Row]) -> int:
    """Past the titles, which fill fewer cells."""
    width = max((len(row.cells) for row in rows[:HEAD_ROWS]), default=0)
    return next((i for i, row in enumerate(rows) if len(row.cells) >= min(width, max(2, width // 2 + 1))), 0)


def preview(rows: list[Row]) -> list[list[str]]:
    """The first rows of the table proper, for a user to assign the columns."""
    shown = rows[_first_full_row(rows) :][:6]
    return [[row.cell(i)[:200] for i in range(max(len(row.cells) for row in shown))] for row in shown]


def header_place(rows: list[Row], options: Options, needed: set[str]) -> int | None:
    if options.headed is not None:
        return _first_full_row(rows) if options.headed and rows else None
    found = (i for i, row in enumerate(rows[:HEAD_ROWS]) if is_header(row, options.columns, needed))
    if _named(options.columns) and rows:
        return next(found, _first_full_row(rows))
    return next((i for i in found if not _is_link_named_like_a_header(i, rows)), None)


def _is_link_named_like_a_header(place: int, rows: list[Row]) -> bool:
    """ "A B" or "Node1 Node2" heads some tables and is a link of others; there the names come again."""
    row = rows[place]
    columns = recognise(heading(row))
    if columns.keys() != {"from", "to"} or heading(row) != row.cells:
        return False
    ends = {column.name: column.place for column in columns.values()}
    if squash(columns["from"].name) in ("from", "source") and not any(map(is_numeric, row.cells)):
        return False
    again = any(other.cell(i) in ends for other in rows if other.cells != row.cells for i in ends.values())
    return again or any(map(is_numeric, row.cells)) or len(rows) == 1


def body(header: Row, rows: list[Row]) -> list[Row]:
    """The data under a header. Too many cells mean that the values stand in the wrong columns."""
    names = heading(header)
    # Pages of a report repeat the header; but under "A,B" the row "A,B" may well be a link.
    data = [row for row in rows if row.cells != header.cells or max(map(len, names)) == 1]
    data = [row for row in data if not (row.cells[0].startswith("#") and (len(row.cells) == 1 or _is_remark(row)))]
    for row in data:
        if len(row.cells) > len(names):
            raise InputError(
                f"the row has {len(row.cells)} cells but the header has {len(names)}",
                "Put quotes around names and numbers that contain the separator, or head every column.",
                line=row.line,
            )
    return data


def _is_remark(row: Row) -> bool:
    return row.spaced and row.cells[0] == "#"


def read(rows: list[Row], draft: Draft) -> None:
    draft.kind = "table"
    draft.may_list_both_directions = True
    if not rows:
        raise InputError("the file is empty", "It needs a row for each link, with the nodes at its two ends.")
    draft.preview = preview(rows)
    given = draft.options.columns
    start = header_place(rows, draft.options, {"from", "to"})
    if start is not None:
        header = heading(rows[start])
        columns, data = recognise(header, given), body(rows[start], rows[start + 1 :])
        if start:
            draft.notes.append(f"Skipped {counted(start, 'row')} above the header.")
    else:
        header = []
        columns, data = _without_header(rows, draft)
    if not {"from", "to"} <= columns.keys():
        raise ColumnsError("the columns with the two ends of each link were not found", _NAME_THEM, draft.preview)

    draft.notes.append(f"Links run from {quoted(columns['from'].name)} to {quoted(columns['to'].name)}.")
    values = Values(columns, data)
    draft.notes += values.notes
    known = {column.place for column in columns.values()}
    if not values.present and (others := [name for i, name in enumerate(header) if name and i not in known]):
        draft.notes.append(f"Not used: {listed(others)}. --column gives a column a role.")
    _add_links(draft, columns, data, values)


def _without_header(rows: list[Row], draft: Draft) -> tuple[Columns, list[Row]]:
    hashes_are_names = any(row.cell(1).startswith("#") and not row.cells[0].startswith("#") for row in rows)
    hashes_are_names |= all(row.cells[0].startswith("#") for row in rows)
    data = [
        row
        for row in rows
        if not re.match("[#%]", row.cells[0]) or (hashes_are_names and len(row.cells) > 1 and not _is_remark(row))
    ]
    titles = next((i for i, row in enumerate(data) if len(row.cells) > 1), 0)
    data = [row._replace(cells=row.cells[:2]) if row.cells[2:] == ["{}"] else row for row in data[titles:]]
    if skipped := len(rows) - len(data):
        draft.notes.append(f"Skipped {counted(skipped, 'line')} of comment or title.")
    width = max((len(row.cells) for row in data), default=0)
    names = [f"column {i + 1}" for i in range(width)]
    given = dict(draft.options.columns)
    if width in (2, 3) and not given.keys() & {"from", "to"}:
        given = dict(zip(("from", "to", "reliability"), "123"[:width], strict=False)) | given
    columns = recognise(names, given)
    if not {"from", "to"} <= columns.keys() or (
        draft.options.headed is None and _first_row_stands_apart(columns, data)
    ):
        return {}, data
    draft.notes.append("The table has no header, so its first row is a link.")
    return columns, data


def _first_row_stands_apart(columns: Columns, data: list[Row]) -> bool:
    """Whether it looks like a header in words we do not know."""
    first, later = data[0], data[1:]
    if "reliability" in columns and (value := first.cell(columns["reliability"].place)):
        return not is_numeric(value)
    places = [columns["from"].place, columns["to"].place]
    names = {row.cell(i) for row in later for i in places}
    return bool(later) and not any(first.cell(i) in names or is_numeric(first.cell(i)) for i in places)


def _add_links(draft: Draft, columns: Columns, data: list[Row], values: Values) -> None:
    ids = _ids(columns.get("id"), data, draft)
    degrees: dict[str, Point] = {}
    for id, row in zip(ids, data, strict=True):
        # A no-break space looks like any other, and must not make one node into two.
        start, end = (filled(row, columns[role]).replace("\xa0", " ") for role in ("from", "to"))
        for name, role in ((start, "from"), (end, "to")):
            if name not in draft.nodes:
                draft.add_node(Node(name))
            x, y = columns.get(f"{role}_x"), columns.get(f"{role}_y")
            if x and y and (place := point(*(row.cell(c.place).replace(",", ".") for c in (x, y)))):
                draft.nodes[name] = replace(draft.nodes[name], position=place)
        if "geometry" in columns and (line := _line_ends(row.cell(columns["geometry"].place))):
            degrees[start], degrees[end] = line
        closed = "closed" in columns and row.cell(columns["closed"].place).lower() in ("true", "yes", "1", "closed")
        draft.add_link(Link(id, start, end, values.chance(row), values.length(row), closed), row.line)
    draft.place_on_globe(degrees)
    spellings: dict[str, list[str]] = {}
    for name in draft.nodes:
        spellings.setdefault("".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip("."), []).append(
            name
        )
    if alike := [name for names in spellings.values() if names[1:] for name in names]:
        draft.notes.append(f"These names look alike, but are different nodes: {listed(alike)}.")


def filled(row: Row, column: Column) -> str:
    if not row.cell(column.place):
        raise InputError(f"the column {quoted(column.name)} is empty", "Fill it in, or remove the row.", line=row.line)
    return row.cell(column.place)


def _ids(column: Column | None, data: list[Row], draft: Draft) -> list[str]:
    if column:
        ids = [row.cell(column.place) for row in data]
        if (
            squash(column.name).endswith("id")
            or "id" in draft.options.columns
            or (all(ids) and len(set(ids)) == len(ids))
        ):
            return [filled(row, column) for row in data]
        draft.notes.append(f"The column {quoted(column.name)} does not tell all links apart, so they are d1, d2, ...")
    return [f"d{i + 1}" for i in range(len(data))]


def _line_ends(geometry: str) -> tuple[Point, Point] | None:
    """The first and last point of a WKT line."""
    pairs = [part.split() for part in geometry.partition("(")[2].strip("() ").split(",")]
    first, last = (point(*pair[:2]) if len(pair) > 1 else None for pair in (pairs[0], pairs[-1]))
    return (first, last) if first and last else None

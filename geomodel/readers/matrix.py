"""Adjacency matrices, with or without the names of their rows and columns."""

from typing import NamedTuple

from geomodel.errors import InputError, counted, quoted
from geomodel.network import Link, Node
from geomodel.probability import Chance
from geomodel.readers import numbers
from geomodel.readers.cells import Row
from geomodel.readers.draft import Draft, Options

_NO_LINK = {"", "-", ".", "–", "inf", "Inf", "∞", "nan", "NaN", "False", "FALSE"}
_LINK = {"x", "X", "True", "TRUE"}
_TITLES = 5


class Matrix(NamedTuple):
    names: list[str]
    entries: dict[tuple[int, int], float]  # those that are not 0, off the diagonal
    labelled: bool


def find(rows: list[Row], options: Options) -> Matrix | None:
    """The matrix that the rows hold, if they cannot as well be a list of links."""
    if options.columns.get("from") or options.headed is not None:
        return None
    rows = [row for row in rows if not (row.cells[0].startswith(("#", "%")) and (row.spaced or not row.cells[1:]))]
    if len(rows) > max((max(row.width, len(row.cells)) for row in rows[: _TITLES + 1]), default=0) + _TITLES + 1:
        return None
    for start in range(min(_TITLES, len(rows) - 1)):
        if found := _from([row.cells for row in rows[start:]]):
            return found
        if sum(map(bool, rows[start].cells)) > 1 and not rows[start].spaced:
            break
    return None


def _from(table: list[list[str]]) -> Matrix | None:
    margin = min(next(i for i, cell in enumerate(row) if cell) for row in table)
    top, *below = table = [row[margin:] for row in table]
    size, side = len(below), [row[0] for row in below]
    names = top[-size:]
    if size > 1 and len(top) - size in (0, 1) and len(set(side)) == size and set(side) == set(names):
        by_name = {row[0]: row[1:] for row in below}
        entries = _entries([by_name[name] for name in names], size)
        # With numbers for names, three links of an edge list may look like this by chance.
        named = size > 2 or not top[0] or not any(map(numbers.is_numeric, top))
        return Matrix(names, entries, True) if entries is not None and named else None
    numbered = [str(i + 1) for i in range(len(table))]
    for names, cells, labelled in (
        (numbered, table, False),
        (top, below, True),
        ([row[0] for row in table], [row[1:] for row in table], True),
    ):
        size = len(cells)
        square = size > 2 and len(set(names)) == len(names) == size and all(len(row) == size for row in cells)
        if square and (entries := _entries(cells, size)) and _is_plainly_a_matrix(entries, cells):
            return Matrix(names, entries, labelled)
    return None


def _entries(cells: list[list[str]], size: int) -> dict[tuple[int, int], float] | None:
    entries = {}
    for i, row in enumerate(cells):
        for j, cell in enumerate(row):
            if j >= size or not (cell in _NO_LINK or cell in _LINK or numbers.is_numeric(cell)):
                return None
            if i != j and cell not in _NO_LINK:
                text = "1" if cell in _LINK else cell.replace(",", ".").rstrip("% ")
                entries[i, j] = float(f"{float(text) / 100:.15g}") if "%" in cell else float(text)
    return {place: value for place, value in entries.items() if value}


def _is_plainly_a_matrix(entries: dict[tuple[int, int], float], cells: list[list[str]]) -> bool:
    hollow = all(row[i] in _NO_LINK or not row[i].strip("0.,e+") for i, row in enumerate(cells))
    symmetric = all(entries.get((j, i)) == value for (i, j), value in entries.items())
    if len(cells) == 3:
        return hollow and symmetric
    return symmetric or (hollow and (len({i < j for i, j in entries}) == 1 or set(entries.values()) == {1}))


def read(matrix: Matrix, draft: Draft) -> None:
    draft.kind = "adjacency matrix"
    names, entries = matrix.names, matrix.entries
    for name in names:
        draft.add_node(Node(name))
    values = set(entries.values())
    chances = values != {1} and all(0 < v <= 1 for v in values) and draft.options.columns.get("reliability") != ""
    pairs = sorted({(min(place), max(place)) for place in entries})
    for number, (i, j) in enumerate(pairs, 1):
        id, stated = f"d{number}", {entries[place] for place in ((i, j), (j, i)) if place in entries}
        if chances and len(stated) > 1:
            cause = f"the matrix gives {quoted(names[i])} to {quoted(names[j])} another value than the way back"
            draft.fault(id, InputError(cause, "Make it symmetric, or leave one half empty."))
        draft.add_link(Link(id, names[i], names[j], Chance.of_r(min(stated)) if chances and len(stated) == 1 else None))
    draft.notes += ["The matrix has no names, so its nodes are 1, 2, ..."] * (not matrix.labelled)
    if chances:
        draft.notes.append("Used the entries as reliabilities, since all lie between 0 and 1.")
    elif values - {1}:
        draft.notes.append("Each entry that is not 0 is one link. Their sizes, weights or counts, are not used.")
    one_way = sum((j, i) not in entries for i, j in entries)
    if one_way and len({i < j for i, j in entries}) > 1:
        draft.notes.append(
            f"The matrix is not symmetric, and was read as undirected: {counted(one_way, 'link')} ran one way."
        )

"""Which rows of a table are its header and its data, among titles, units, rules, totals and remarks."""

import re
from collections.abc import Mapping
from itertools import zip_longest

from geomodel.errors import InputError, counted, listed
from geomodel.readers import units
from geomodel.readers.cells import HEAD_ROWS, Row, is_error
from geomodel.readers.columns import has_keys, is_number, place_of, recognise, squash, without_unit
from geomodel.readers.draft import Options
from geomodel.readers.numbers import is_measure, is_numeric

PREVIEW_ROWS = 6

_MARK = re.compile(r"[#%~!;*$]+|//+|--")
_RULE = re.compile(r"[-=_+|:─━┼ ]*[-=_─━]{2}[-=_+|:─━┼ ]*")
_NO_UNIT = re.compile(
    r"|\W{1,3}|[(\[].*[)\]]|units?|id|name|text|string|int|no\.?|nr\.?|n/?a|none|bus|node", re.IGNORECASE
)
_TOTAL = re.compile(
    r"(?:grand |sub-? ?)?(?:totals?|sums?|summe|gesamt\w*|totale|totaal|suma|average|avg|mean|count|Σ|итого|всего|разом"
    r"|всього)\b.{0,40}|.{1,40} (?:sub)?total",
    re.IGNORECASE,
)
_COUNT = re.compile(r"\(?\d[\d,]* (?:rows?|records?|links|pipes|lines)\b.*", re.IGNORECASE)


def heading(row: Row, below: list[Row] | None = None) -> list[str]:
    """Without the mark that makes it a comment, unless the rows `below` show that the mark heads a column."""
    if len(row.cells) < 3 or not _MARK.fullmatch(row.cells[0]):
        return row.cells
    widest = max((other.width for other in (below or ())[:HEAD_ROWS] if not is_remark(other)), default=0)
    return row.cells[1:] if (widest < row.width if widest else row.spaced) else row.cells


def _named(given: Mapping[str, str]) -> list[str]:
    return [name for name in given.values() if name and not is_number(without_unit(name)[0])]


def is_header(row: Row, given: Mapping[str, str], needed: set[str]) -> bool:
    if names := _named(given):
        return any(place_of(row.cells, form) is not None for name in names for form in (name, without_unit(name)[0]))
    return has_keys(heading(row), "from" in needed)


def first_full_row(rows: list[Row]) -> int:
    """Past the titles, which fill fewer cells."""
    width = max((len(row.cells) for row in rows[:HEAD_ROWS]), default=0)
    return next((i for i, row in enumerate(rows) if len(row.cells) >= min(width, max(2, width // 2 + 1))), 0)


def preview(rows: list[list[str]]) -> list[list[str]]:
    """The first rows, all of one width, for a user to assign the columns."""
    shown = rows[:PREVIEW_ROWS]
    return [[cell[:200] for cell in row] + [""] * (max(map(len, shown)) - len(row)) for row in shown]


def raw_preview(rows: list[Row]) -> list[list[str]]:
    return preview([row.cells for row in rows[first_full_row(rows) :][:PREVIEW_ROWS]])


def find(rows: list[Row], options: Options, needed: set[str]) -> int | None:
    """The place of the header: a row with the user's headings, or with usual ones for the `needed` roles."""
    if options.headed is False or not rows:
        return None
    found = (i for i, row in enumerate(rows[:HEAD_ROWS]) if is_header(row, options.columns, needed))
    if _named(options.columns):
        return next(found, first_full_row(rows))
    usual = next((i for i in found if not _is_link_named_like_a_header(i, rows)), None)
    return first_full_row(rows) if usual is None and options.headed else usual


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


def split(rows: list[Row], start: int, options: Options, notes: list[str]) -> tuple[list[str], list[Row]]:
    """The headings of the row at `start`, with any units from the row below, and the data under them."""
    header = rows[start]
    data = [row for row in rows[start + 1 :] if not is_remark(row) and not _RULE.fullmatch(" ".join(row.cells))]
    names = heading(header, data)
    # Pages of a report repeat the header; but under "A,B" the row "A,B" may well be a link.
    data = [row for row in data if row.cells != header.cells or max(map(len, names)) == 1]
    for row in rows[start + 1 : start + 3]:
        cells = heading(row, data) if row.cells[0] == header.cells[0] else row.cells
        rest = [other for other in data if other.cells != row.cells]
        if _holds_units(cells, names, rest[:HEAD_ROWS], options.columns):
            names, data = [_with_unit(*pair) for pair in zip_longest(names, cells, fillvalue="")], rest
            notes.append(f"Took line {row.line} as the units of the columns.")
    for row in data:
        if len(row.cells) > len(names) and not _is_summary(row):
            raise InputError(
                f"the row has {len(row.cells)} cells but the header has {len(names)}",
                "Put quotes around names and numbers that contain the separator, or head every column.",
                line=row.line,
            )
    return names, data


def _holds_units(cells: list[str], names: list[str], data: list[Row], given: Mapping[str, str]) -> bool:
    """No number and no name: only units, what stands for none, and headings that are merged over both rows."""
    if not data or len(cells) > len(names) or any(map(is_numeric, cells)):
        return False
    columns = recognise(names, given)
    keys = [columns[role].place for role in ("id", "from", "to") if role in columns]
    known = {row.cell(i) for row in data for i in keys}
    own = [(cells[i], names[i]) for i in keys if i < len(cells)]
    if not keys or any(cell in known or not (cell == name or _NO_UNIT.fullmatch(cell)) for cell, name in own):
        return False
    others = [cell for i, cell in enumerate(cells) if i not in keys and cell not in ("", names[i])]
    return any(cell not in ("", name) for cell, name in own) or any(len(cell) < 30 for cell in others)


def _with_unit(name: str, cell: str) -> str:
    unit = cell.strip("()[] ")
    return name if cell == name or (_NO_UNIT.fullmatch(unit) and not units.is_unit(unit)) else f"{name} ({unit})"


def is_remark(row: Row) -> bool:
    first = row.cells[0]
    return first.startswith("#") and not is_error(first) and (len(row.cells) == 1 or (row.spaced and first == "#"))


def _is_summary(row: Row) -> bool:
    return bool(_COUNT.fullmatch(" ".join(row.cells).strip()))


def without_totals(data: list[Row], keys: list[int], notes: list[str]) -> list[Row]:
    """Without the rows of totals and counts, and the remarks at the foot. `keys` are the columns that name things."""
    sound = [row for row in data if all(row.cell(i) for i in keys) and not (_is_summary(row) or _is_labelled(row))]
    if not sound or len(sound) == len(data):
        return data
    names = {row.cell(i) for row in sound for i in keys}

    def is_total(row: Row) -> bool:
        first, *others = (cell for cell in row.cells if cell)
        own = [cell for i in keys if (cell := row.cell(i))]
        at_foot = (row.line or 0) > (sound[-1].line or 0)
        if first in names and first in own:
            return _is_summary(row) and not names.issuperset(own)
        if _is_labelled(row):  # a refinery may be called Total too, but then its link leads to a known node
            return len(own) < len(keys) or (own[0] == first and not names.intersection(own))
        bare_sums = not own and not row.cells[0] and all(map(is_measure, [first, *others]))
        return _is_summary(row) or (at_foot and (bare_sums or (not others and " " in first)))

    lines = {row.line for row in sound}
    totals = {row.line: " ".join(filter(None, row.cells)) for row in data if row.line not in lines and is_total(row)}
    if totals:
        notes.append(f"Skipped {counted(len(totals), 'row')} of totals or remarks: {listed(totals.values(), 3)}.")
    return [row for row in data if row.line not in totals]


def _is_labelled(row: Row) -> bool:
    return bool(_TOTAL.fullmatch(next(cell for cell in row.cells if cell)))

"""Rows among the data of a table that are no data: totals, counts, and remarks at the foot."""

import re

from geomodel.errors import counted, listed
from geomodel.readers.cells import Row
from geomodel.readers.numbers import is_measure

_LABEL = re.compile(
    r"(?:grand |sub-? ?)?(?:totals?|sums?|summe|gesamt\w*|totale|totaal|suma|razem|toplam|average|avg|mean|count|Σ"
    r"|итого|всего|разом|всього|合计|合計)\b.{0,40}|.{1,40} (?:sub)?total|(?:notes?|sources?|remarks?):.*|(?:#|//) .*",
    re.IGNORECASE | re.DOTALL,
)
_LABEL_OR_NAME = re.compile(r"min(?:imum)?|max(?:imum)?|median|end|eof|n ?= ?\d+", re.IGNORECASE)
_COUNT = re.compile(r"[(\[]?\d[\d,]* (?:rows?|records?|links|pipes|lines)\b.*", re.IGNORECASE)


def is_count(row: Row) -> bool:
    """As "(12 rows)"."""
    filled = _filled(row)
    return (row.spaced or len(filled) == 1) and bool(_COUNT.fullmatch(" ".join(filled)))


def _filled(row: Row) -> list[str]:
    return [cell for cell in row.cells if cell]


def _is_labelled(row: Row) -> bool:
    return bool(_LABEL.fullmatch(_filled(row)[0]))


def is_label(name: str) -> bool:
    """Whether a name says "total" and no more."""
    return name.casefold().rstrip(":s") in ("total", "subtotal", "grand total", "sum")


def without_totals(data: list[Row], keys: list[int], notes: list[str]) -> list[Row]:
    """`keys` are the columns that name things."""

    def named(row: Row) -> list[str]:
        return [cell for i in keys if (cell := row.cell(i))]

    whole = [row for row in data if len(named(row)) == len(keys) and not is_count(row)]
    sound = [row for row in whole if not _is_labelled(row)]
    if not sound or len(sound) == len(data):
        return data
    # A refinery may be called Total too, but then one of its links leads to a known node.
    names = {name for row in sound for name in named(row)}
    names |= {name for row in whole if names.intersection(named(row)) for name in named(row)}

    def is_total(row: Row) -> bool:
        (first, *others), own = _filled(row), named(row)
        at_foot = (row.line or 0) > (sound[-1].line or 0)
        if is_count(row):
            return not own or not names.issuperset(own)
        if len(own) == len(keys):
            figures = all(is_measure(cell) or cell in ("-", first) for cell in own[1:])
            return own[0] == first and not names.intersection(own) and (at_foot or figures)
        if any(name in names and (name == first or not is_measure(name)) for name in own):
            return False  # a link that lacks an end
        if _is_labelled(row):
            return True
        bare_sums = not own and not row.cells[0] and all(map(is_measure, [first, *others]))
        return at_foot and (bare_sums or bool(_LABEL_OR_NAME.fullmatch(first)) or (not others and " " in first))

    lines = {row.line for row in sound}
    totals = {row.line: " ".join(_filled(row)) for row in data if row.line not in lines and is_total(row)}
    if totals:
        notes.append(f"Skipped {counted(len(totals), 'row')} of totals or remarks: {listed(totals.values(), 3)}.")
    return [row for row in data if row.line not in totals]

"""XLSX workbooks to rows of cells, as Excel shows them. Formulas are not run: their stored results are read."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import cache, lru_cache
from typing import Any

from geomodel import limits
from geomodel.errors import InputError, Notice, RingsliceError, counted, listed, quoted, unknown
from geomodel.readers import units
from geomodel.readers.cells import Exact, Row, Uncalculated, collect, make_row
from geomodel.readers.draft import Draft

_MOST_ROWS = 1_048_576
_FORMAT_PART = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].|(;.*)')
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell ref=["']([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})""")
_HIDDEN_ROW = re.compile(rb"""<(?:\w+:)?row [^>]*\bhidden=["'](?:1|true)""")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")

Place = tuple[int, int]


def looks_like(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def split(data: bytes, is_wanted: Callable[[list[Row]], bool], draft: Draft) -> list[Row]:
    """The rows of the named sheet, or else of the first visible one that `is_wanted`, or else that has anything."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return _split(data, is_wanted, draft)
    except RingsliceError:
        raise
    except Exception as error:  # openpyxl lets through whatever zip, zlib and XML raise
        raise InputError(
            f"the file is not a readable XLSX workbook ({type(error).__name__})", "Save it again as .xlsx or as CSV."
        ) from None


def _split(data: bytes, is_wanted: Callable[[list[Row]], bool], draft: Draft) -> list[Row]:
    import openpyxl

    archive = zipfile.ZipFile(io.BytesIO(data))
    unpacked = sum(member.file_size for member in archive.infolist())
    limits.check(unpacked, limits.UNPACKED_BYTES, "unpacked bytes", "Save the sheet with the links as CSV.")
    book = cache(lambda results: openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results))
    sheets, wanted = {page.title: page for page in book(True).worksheets}, draft.options.sheet
    hidden = [title for title, page in sheets.items() if page.sheet_state != "visible"]
    draft.preview.sheets = list(sheets)
    if wanted is not None and wanted not in sheets:
        raise unknown("sheet", wanted, sheets)
    # Libraries that write formulas store 0 or nothing for them, and ask the spreadsheet to calculate on opening.
    pending = bool(re.search(rb"""fullCalcOnLoad=["'](?:1|true)""", archive.read("xl/workbook.xml")))
    chosen: tuple[str, list[Row], list[str]] = ("", [], [])
    for title in [title for title in sheets if title not in hidden] if wanted is None else [wanted]:
        notes: list[str] = []
        rows = _rows(sheets[title], lambda title=title: book(False)[title], pending, notes)  # type: ignore[misc]
        headed = is_wanted(rows)
        if headed or not chosen[1]:
            chosen = title, rows, notes
        if headed:
            break
    title, rows, notes = chosen
    draft.preview.sheets.sort(key=lambda each: each != title)
    if len(sheets) > 1:
        text = f"Used the sheet {quoted(title)} of {listed(sheets)}" + f" (hidden: {listed(hidden)})" * bool(hidden)
        draft.notes.append(Notice(f"{text}.", "sheet", "--sheet picks another"))
    draft.notes += notes
    return rows


def _cells(sheet: Any) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # the size a sheet declares is often wrong
    seen = 0
    for line, cells in enumerate(sheet.iter_rows(), 1):
        seen += len(cells)
        limits.check(seen, limits.TABLE_CELLS, "cells", "Save the sheet with the links as CSV.")
        limits.check(line, _MOST_ROWS, "rows")
        yield line, cells


def _rows(sheet: Any, with_formulas: Callable[[], Any], pending: bool, notes: list[str]) -> list[Row]:
    from openpyxl.utils import column_index_from_string as index

    # Reading row by row, openpyxl tells neither of merged cells nor of hidden rows.
    with sheet._get_source() as source:
        xml = source.read()
    if hidden := len(_HIDDEN_ROW.findall(xml)):
        notes.append(f"The sheet has {counted(hidden, 'hidden row')}; those count like the others.")
    merged = {
        (int(top), index(left.decode()) - 1): (int(bottom), index(right.decode()))
        for left, top, right, bottom in _MERGED.findall(xml)
    }
    uncalculated = _uncalculated(sheet, with_formulas(), pending, notes) if _FORMULA.search(xml) else {}

    def rows() -> Iterator[Row]:
        carried: dict[int, tuple[int, str]] = {}  # by column: the last line of a merged cell, and its text
        for line, cells in _cells(sheet):
            texts = [uncalculated.get((line, i)) or _text(cell) for i, cell in enumerate(cells)]
            carried = {i: held for i, held in carried.items() if line <= held[0]}
            if any(texts):
                texts += [""] * (max(carried, default=0) + 1 - len(texts))
                texts = [carried[i][1] if i in carried else text for i, text in enumerate(texts)]
                for i in [i for i in range(len(texts)) if (line, i) in merged]:
                    bottom, right = merged[line, i]
                    carried[i] = bottom, texts[i]
                    if units.is_unit(texts[i]) and not texts[i][0].isdigit():  # a title or a value is not repeated
                        texts[i:right] = [texts[i]] * (right - i)
            yield make_row(line, texts)

    return collect(rows())


def _uncalculated(sheet: Any, written: Any, pending: bool, notes: list[str]) -> dict[Place, str]:
    formulas = {
        (line, i): (Uncalculated(cell.value if isinstance(cell.value, str) else "="), result)
        for (line, cells), (_, results) in zip(_cells(written), _cells(sheet), strict=True)
        for i, (cell, result) in enumerate(zip(cells, results, strict=True))
        if cell.data_type == "f"
    }
    stored = {result.value for _, result in formulas.values()}
    if stored == {0} and not pending:
        notes.append("Every formula's stored result is 0. If that is wrong, recalculate the workbook and save it.")
    if pending and 0 in stored and stored - {0, None}:
        notes.append("Some formulas have the result 0 and may never have been calculated: recalculate the workbook.")
    nothing_stored = pending and stored <= {0, None}
    return {
        place: text
        for place, (text, result) in formulas.items()
        if nothing_stored or (result.value is None and result.data_type == "n")
    }


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime.time | datetime.timedelta | datetime.datetime) and _is_duration(cell.number_format):
        from openpyxl.utils.datetime import to_excel

        return Exact(f"{24 * to_excel(value):.12g} h")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    power, unit = _shown(cell.number_format or "")
    digits = f"{Decimal(repr(value)).scaleb(power).normalize():f}" if power else repr(value).removesuffix(".0")
    return Exact(digits + unit)


def _is_duration(format: str) -> bool:
    return not re.search("y|mmm|d.?m|m.?d", _FORMAT_PART.sub("", format), re.IGNORECASE)


@lru_cache(maxsize=256)
def _shown(format: str) -> tuple[int, str]:
    """The power of ten by which a format scales a number, and the unit that it writes after it.

    Only a bare % multiplies by 100: one in quotes, or after a backslash, is mere text.
    """
    code = _FORMAT_PART.sub("", format)
    if "%" in code:
        return 2, "%"
    literal = "".join(quoted + escaped for quoted, escaped, _ in _FORMAT_PART.findall(format)).strip()
    if not units.is_unit(literal) or re.match(r'["\\]', format):
        return 0, ""
    return -3 * (len(code.rstrip()) - len(code.rstrip().rstrip(","))), literal if literal == "%" else f" {literal}"

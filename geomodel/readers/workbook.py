"""XLSX workbooks to rows of cells. Formulas are not run: their stored results are read."""

import io
import warnings
import zipfile
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Any

from geomodel import limits
from geomodel.errors import InputError, RingsliceError, listed, quoted, unknown
from geomodel.readers.cells import HEAD_ROWS, Row, collect, make_row

_MOST_ROWS = 1_048_576


def looks_like(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def split(data: bytes, sheet: str | None, is_header: Callable[[Row], bool], notes: list[str]) -> list[Row]:
    """The rows of the named sheet, or else of the first that has a header, or else of the first that has anything."""
    import openpyxl

    try:
        unpacked = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
        limits.check(unpacked, limits.UNPACKED_BYTES, "unpacked bytes", "Save the sheet with the links as CSV.")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = {page.title: page for page in book.worksheets}
            if sheet is not None and sheet not in sheets:
                raise unknown("sheet", sheet, sheets)
            chosen: tuple[str, list[Row]] = ("", [])
            for title in sheets if sheet is None else [sheet]:
                rows = collect(_rows(sheets[title]))
                headed = any(map(is_header, rows[:HEAD_ROWS]))
                if headed or not chosen[1]:
                    chosen = title, rows
                if headed:
                    break
    except RingsliceError:
        raise
    except Exception as error:  # openpyxl lets through whatever zip, zlib and XML raise
        raise InputError(
            f"the file is not a readable XLSX workbook ({type(error).__name__})", "Save it again as .xlsx or as CSV."
        ) from None
    if len(sheets) > 1:
        notes.append(f"Used the sheet {quoted(chosen[0])} of {listed(sheets)}; --sheet picks another.")
    return chosen[1]


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # the size a sheet declares is often wrong
    seen = 0
    for line, cells in enumerate(sheet.iter_rows(), 1):
        seen += len(cells)
        limits.check(seen, limits.TABLE_CELLS, "cells", "Save the sheet with the links as CSV.")
        limits.check(line, _MOST_ROWS, "rows")
        yield make_row(line, [_text(cell) for cell in cells])


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    if "%" in (cell.number_format or ""):
        return f"{Decimal(repr(value)).scaleb(2):f}%"
    return repr(value).removesuffix(".0")

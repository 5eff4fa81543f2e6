"""Cells to reliabilities and lengths, whichever way a table states them."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal

from geomodel.errors import InputError, quoted
from geomodel.probability import HOURS_A_YEAR, Chance
from geomodel.readers.cells import Row
from geomodel.readers.columns import Column, Columns

_PLAIN = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}(?:\1[0-9]{3})*")
_TIME_UNITS = {HOURS_A_YEAR: "year", HOURS_A_YEAR / 12: "month", 168: "week", 24: "day", 1: "hour", 1 / 60: "minute"}


def is_numeric(cell: str) -> bool:
    return bool(_PLAIN.fullmatch(cell.replace(",", ".").rstrip("% ")))


class Values:
    """Reads the rows of one table. `notes` says which columns give the reliability, and how."""

    def __init__(self, columns: Columns, rows: list[Row], others: Sequence[Column] = ()) -> None:
        self._columns = columns
        numeric = [
            columns[r] for r in ("reliability", "unreliability", "rate", "mtbf", "mttr", "length") if r in columns
        ]
        self._mark = _decimal_mark([row.cell(column.place) for column in (*numeric, *others) for row in rows])
        self.used: list[Column] = []
        self.notes: list[str] = []
        self._read: Callable[[Row, float | None], Chance] | None = None
        self.per_length = False
        self._choose(rows)
        if (length := columns.get("length")) and not length.metres:
            unit, size = ("kilometres", 1e3) if self.per_length else ("metres", 1.0)
            self._columns = columns | {"length": length._replace(metres=size)}
            self.notes.append(f"The column {quoted(length.name)} names no unit and was taken to be in {unit}.")

    @property
    def present(self) -> bool:
        return self._read is not None

    def _choose(self, rows: list[Row]) -> None:
        columns = self._columns
        direct = [columns[role] for role in ("reliability", "unreliability") if role in columns]
        if direct:
            self.used, self._read = direct, self._direct
            column = direct[0]
            cells = [row.cell(column.place) for row in rows]
            percent = column.percent or any("%" in cell for cell in cells)
            how = ("as reliability" if "reliability" in columns else "as unreliability") + " in per cent" * percent
            fractions = all(re.fullmatch(r"0?[.,]\d+|0|1(?:[.,]0*)?", cell) for cell in cells)
            if column.percent and "reliability" in columns and rows and fractions:
                raise InputError(
                    f"the column {quoted(column.name)} is headed as per cent, but no value in it is above 1",
                    "Remove the per cent from the heading, or write it after each value.",
                )
        elif "mtbf" in columns and "mttr" in columns:
            self.used, self._read = [columns["mtbf"], columns["mttr"]], self._from_times
            how = f"as MTBF / (MTBF + MTTR), with MTBF in {self._unit('mtbf', 1)}s and MTTR in {self._unit('mttr', 1)}s"
        elif "rate" in columns and "mttr" in columns:
            self.used, self._read = [columns["rate"], columns["mttr"]], self._from_rate
            self.per_length = columns["rate"].metres is not None
            each = f" per {columns['rate'].metres:g} m" if self.per_length else ""
            how = (
                f"as failures per {self._unit('rate', HOURS_A_YEAR)}{each} and repair time in {self._unit('mttr', 1)}s"
            )
        else:
            if lone := columns.get("rate") or columns.get("mtbf"):
                self.notes.append(f"The column {quoted(lone.name)} was not used: it needs a column of repair times.")
            return
        self.notes.append(f"Used {' and '.join(quoted(column.name) for column in self.used)} {how}.")

    def _unit(self, role: str, default: float) -> str:
        hours = self._columns[role].hours or default
        return _TIME_UNITS.get(hours, f"{hours:g} hour")

    def chance(self, row: Row, length: float | None = None) -> Chance | None:
        """The row's reliability; None if the table gives none. `length` serves where the table has no lengths."""
        try:
            return self._read(row, length) if self._read else None
        except InputError as error:
            error.line = row.line
            raise

    def length(self, row: Row) -> float | None:
        """In metres. None where the cell is no length: that matters only to a rate per length, which checks it."""
        if column := self._columns.get("length"):
            try:
                metres = float(self.number(row, column)) * (column.metres or 1.0)
            except InputError:
                return None
            return metres if 0 < metres < 1e100 else None
        return None

    def _direct(self, row: Row, _: float | None) -> Chance:
        makers = {"reliability": Chance.of_r, "unreliability": Chance.of_q}
        found = [make(self._share(row, self._columns[role])) for role, make in makers.items() if role in self._columns]
        if abs(found[0].r - found[-1].r) > 1e-4:
            raise InputError(
                "the reliability and the unreliability do not add up to 1", "Correct or remove one of them."
            )
        return found[0] if found[0].r < 0.5 else found[-1]

    def _from_times(self, row: Row, _: float | None) -> Chance:
        return Chance.of_times(self._hours(row, "mtbf"), self._hours(row, "mttr"))

    def _from_rate(self, row: Row, length: float | None) -> Chance:
        column = self._columns["rate"]
        per_year = float(self.number(row, column)) * HOURS_A_YEAR / (column.hours or HOURS_A_YEAR)
        if column.metres:
            if measure := self._columns.get("length"):
                self.number(row, measure)
                length = self.length(row)
            if not length:
                raise InputError(
                    f"{quoted(column.name)} is a rate per length, but this link has no length",
                    "Give it a positive length, or give a rate for each link.",
                )
            per_year *= length / column.metres
        return Chance.of_rate(per_year / 100 if column.percent else per_year, self._hours(row, "mttr"))

    def _hours(self, row: Row, role: str) -> float:
        return float(self.number(row, self._columns[role])) * (self._columns[role].hours or 1.0)

    def _share(self, row: Row, column: Column) -> Decimal:
        cell = row.cell(column.place)
        text = "".join(cell.split()).replace(",", ".")
        value = _parsed(text.removesuffix("%"), cell, column)
        if column.percent or text.endswith("%"):
            value = value.scaleb(-2)
        if not 0 <= value <= 1:
            raise InputError(
                f"{quoted(cell)} in the column {quoted(column.name)} is not a probability",
                "Write a number from 0 to 1, or a percentage with its sign, as 99%.",
            )
        return value

    def number(self, row: Row, column: Column) -> Decimal:
        cell = row.cell(column.place)
        text = re.sub(r"[\s'’]", "", cell)
        if "," in text and "." in text:
            mark = max(",", ".", key=text.rindex)
        elif grouped := _GROUPED.fullmatch(text):
            if text.count(grouped[1]) > 1:
                mark = "." if grouped[1] == "," else ","
            elif self._mark or grouped[1] == ".":
                mark = self._mark or "."
            else:
                raise InputError(
                    f"{quoted(cell)} in the column {quoted(column.name)} may have a decimal or a thousands comma",
                    "Write it without a thousands separator, or with a decimal point.",
                )
        else:
            mark = "," if "," in text else "."
        return _parsed(text.replace("." if mark == "," else ",", "").replace(",", "."), cell, column)


def _parsed(text: str, cell: str, column: Column) -> Decimal:
    if not _PLAIN.fullmatch(text):
        fault = f"holds {quoted(cell)}, which is not a number" if cell else "is empty"
        raise InputError(f"the column {quoted(column.name)} {fault}", "Write a number there.")
    return Decimal(text)


def _decimal_mark(cells: list[str]) -> str | None:
    """The mark that the unambiguous cells agree on."""
    marks = {max(",", ".", key=c.rfind) for c in cells if ("," in c or "." in c) and not _GROUPED.fullmatch(c)}
    return marks.pop() if len(marks) == 1 else None

"""The values of a table's rows: reliabilities or outages, and lengths, whichever way it states them."""

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property
from statistics import median

from geomodel.errors import InputError, Notice, counted, joined, quoted
from geomodel.laws import Outages
from geomodel.probability import Chance
from geomodel.readers import numbers, units
from geomodel.readers.cells import Row
from geomodel.readers.columns import QUANTITIES, ROLES, Column, Columns
from geomodel.readers.units import Unit, UnitError

_WAYS = (("reliability", "unreliability"), ("reliability",), ("unreliability",), ("mtbf", "mttr"), ("rate", "mttr"))
_SAMPLE = 2000
_DOUBTS = {
    "rate": (lambda value: 0 < value < 1e-4, "per hour"),
    "mtbf": (lambda value: value < 200, "years"),
    "mttr": (lambda value: value > 2000, "minutes"),
}
"""Middle values that the assumed unit makes unlikely, and the unit that they suggest."""


class Values:
    """Reads the rows of one table. `notes` says which columns give the values, in which units, and what is in doubt.

    `used` holds the columns of the reliability by role, and `units` the unit in which each role is read.
    """

    def __init__(
        self, columns: Columns, rows: list[Row], decimal: str | None = None, others: Sequence[Column] = ()
    ) -> None:
        self.notes: list[str] = []
        self.summary = ""
        self.units: dict[str, Unit] = {}
        self._rows = rows[:_SAMPLE]
        self._separator = rows[0].separator if rows else ""
        columns = {role: self._with_units_beside(role, column) for role, column in columns.items()}
        numeric = [*(columns[role] for role in QUANTITIES if role in columns), *others]
        names = {columns[role].place for role in ("id", "from", "to") if role in columns}
        self._mark = (
            decimal
            or numbers.decimal_mark(row.cell(column.place) for column in numeric for row in rows)
            or numbers.decimal_mark(c for row in self._rows[:200] for i, c in enumerate(row.cells) if i not in names)
        )
        self.used = self._choose(columns)
        self.fault = next((column.fault for column in self.used.values() if column.fault), None) or self._not_percent()
        if self.used and not self.fault:
            self._describe()
        self.measure = self._choose_length(columns.get("length"), rows)
        self._doubt_mark(others)

    @property
    def per_length(self) -> bool:
        return self._rate_per_length is not None

    @cached_property
    def _rate_per_length(self) -> Unit | None:
        """Its unit, be it in the heading or in the cells."""
        if not (column := self.used.get("rate")):
            return None
        own = (numbers.split_unit(_cell(row, column), "rate", None)[1] for row in self._rows)
        return next((unit for unit in (column.unit, *own) if unit and unit.metres), None)

    @property
    def unit_places(self) -> set[int]:
        """The columns that gave the units of others."""
        return {c.unit_place for c in (*self.used.values(), self.measure) if c and c.unit_place is not None}

    def _with_units_beside(self, role: str, column: Column) -> Column:
        """Without its column of units, if that holds something else, such as counts."""
        if column.unit_place is None:
            return column
        words = {row.cell(column.unit_place) for row in self._rows}
        holds_units = any(units.is_unit(word) and numbers.unit_of_cell(word, QUANTITIES[role]) for word in words)
        return column if holds_units else column._replace(unit_place=None)

    def _choose(self, columns: Columns) -> Columns:
        named = {role: c for role, c in columns.items() if role in QUANTITIES and role != "length"}
        sound = {role: c for role, c in named.items() if not c.fault and not self._unlikely(role, c)}
        # A remark in brackets may make it a column of something else. Any other fault stops a table that needs it.
        stopping = {
            role: c
            for role, c in named.items()
            if c.fault and (c.given or not isinstance(c.fault, UnitError) or c.fault.certain)
        }
        given = {role: column for role, column in stopping.items() if column.given}
        for pool in (sound | given, sound | stopping):
            for way in _WAYS:
                if pool.keys() >= set(way):
                    return {role: pool[role] for role in way}
        for role, column in named.items():
            if column.fault:
                self._note(f"{_capital(column.fault.cause)}, so the column was not used.", role, column)
            elif role in ("rate", "mtbf"):
                text = f"The column {quoted(column.name)} was not used: it needs a column of repair times."
                self.notes.append(Notice(text, "columns", "--column mttr=NAME names one"))
        return {}

    def _unlikely(self, role: str, column: Column) -> bool:
        """Whether the values speak against a role that was only guessed."""
        values = self._sample(role, column) if column.guessed and not column.unit else []
        if role == "mttr":
            return bool(values) and max(values) <= 1
        return role == "reliability" and len(values) > 1 and column.name.startswith("column") and {*values} == {1}

    def _not_percent(self) -> InputError | None:
        column = self.used.get("reliability")
        if not (column and column.unit and column.unit.size == 0.01 and self._rows):
            return None
        if not all(re.fullmatch(r"0?[.,]\d+|0|1(?:[.,]0*)?", row.cell(column.place)) for row in self._rows):
            return None
        return InputError(
            f"the column {quoted(column.name)} is headed as per cent, but no value in it is above 1",
            "Remove the per cent from the heading, or write it after each value.",
        )

    def _describe(self) -> None:
        parts = []
        for role, column in self.used.items():
            quantity = QUANTITIES[role]
            self.units[role] = column.unit or Unit(1.0, units.USUAL[quantity][0])
            own = self._unit_in_cells(role, column)
            unit = own or self.units[role]
            words = f"{unit.text} per year" if unit.vague and role == "rate" else unit.text
            assumed = quantity != "share" and not own and (not column.unit or unit.vague)
            shown = "" if words == units.USUAL["share"][0] else f" ({words}{', assumed' * assumed})"
            parts.append(f"{quoted(column.name)} as {ROLES[role]}{shown}")
            self._doubt_column(role, column, words if assumed else None)
        self.summary = f"Used {' and '.join(parts)}."
        self.notes.insert(0, self.summary)

    def _doubt_column(self, role: str, column: Column, assumed_unit: str | None) -> None:
        name, values = quoted(column.name), self._sample(role, column)
        middle = median(values) if values else None
        if assumed_unit and middle is not None and _DOUBTS[role][0](middle):
            text = f"The column {name} names no unit of time, and with values such as {middle:g},"
            self._note(f"{text} {quoted(assumed_unit)} is doubtful.", role, column, _DOUBTS[role][1])
        if QUANTITIES[role] == "share" and self.units[role].vague:
            self._note(f"The values of {name} were taken as plain probabilities, not as hours.", role, column, "h/year")
        if role == "mttr" and "total" in column.name.casefold():
            argument = _argument("unreliability", column, "h/year")
            text = f"{name} was taken as the time of one repair."
            self.notes.append(Notice(text, "columns", f"--column {argument} reads it as the sum of a year"))
        plausible = role == "reliability" and (middle is None or middle >= 0.5)
        if column.guessed and not column.unit and not plausible:
            text = f"That {name} is the {ROLES[role]} is a guess."
            self.notes.append(Notice(text, "columns", f"--column {role}=NAME names it, and --column {role}= none"))

    def _choose_length(self, column: Column | None, rows: list[Row]) -> Column | None:
        if column is None:
            return None
        if column.fault:
            if column.given or self.per_length:
                self.fault = self.fault or column.fault
            if column.given:
                raise column.fault
            self._note(f"{_capital(column.fault.cause)}, so no lengths were read.", "length", column)
            return None
        rate = self._rate_per_length
        unit = self.units["length"] = column.unit or (units.length_unit_of(rate) if rate else Unit(1.0, "m"))
        self.measure = column
        values = self._sample("length", column)
        if not column.unit and values and not self._unit_in_cells("length", column):
            middle = median(values)
            doubtful = middle < 20 if unit.size <= 1 else middle > 200
            text = f"The column {quoted(column.name)} names no unit and was taken to be in {unit.text}"
            text += f", which is doubtful for lengths such as {middle:g}." if doubtful else "."
            other = "km" if unit.size <= 1 else "m"
            self.notes.append(Notice(text, "columns", f"--column {_argument(f'length_{other}', column)} reads {other}"))
        faults = [fault for row in rows if row.cell(column.place) and (fault := self._length_fault(row))]
        if faults and not self.per_length:
            self.notes.append(
                joined(f"Left out {counted(len(faults), 'length')}: {faults[0].cause}.", faults[0].remedy)
            )
        return column

    def _doubt_mark(self, others: Sequence[Column]) -> None:
        """Between tabs or blanks, 8.760 is read with a decimal point, as is usual there; but it may be 8760."""
        if self._mark or self._separator in ("", ",", ";"):
            return
        amounts = [column for role, column in self.used.items() if QUANTITIES[role] != "share"]
        for column in (*amounts, *([self.measure] if self.measure else []), *others):
            cells = (row.cell(column.place) for row in self._rows)
            if cell := next((cell for cell in cells if "." in cell and numbers.may_be_thousands(cell)), None):
                text = f"{quoted(cell)} in the column {quoted(column.name)} was read with a decimal point."
                self.notes.append(Notice(text, "columns", "--decimal , makes the point a thousands separator"))
                return

    def _note(self, text: str, role: str, column: Column, unit: str | None = None) -> None:
        argument = _argument(role, column, unit or units.USUAL[QUANTITIES[role]][0])
        self.notes.append(Notice(text, "columns", f"--column {argument} states a unit"))

    def _sample(self, role: str, column: Column) -> list[float]:
        """The plain numbers among the first cells."""
        cells = (row.cell(column.place) for row in self._rows)
        plain = [cell for cell in cells if numbers.is_numeric(cell) and "%" not in cell and " " not in cell]
        mark = "." if QUANTITIES[role] == "share" else self._mark or "."
        return [float(numbers.number(cell, column.name, mark)) for cell in plain]

    def _unit_in_cells(self, role: str, column: Column) -> Unit | None:
        """That of the first cell, if every cell has one of its own."""
        found = [numbers.split_unit(_cell(row, column), QUANTITIES[role], None)[1] for row in self._rows]
        return found[0] if found and all(found) else None

    def value(self, row: Row) -> Chance | Outages | None:
        """What the row says of one unit of its link; None if the table gives no values."""
        if self.fault:
            raise self.fault
        try:
            if "mttr" in self.used:
                return self._outages(row)
            return self._direct(row) if self.used else None
        except InputError as error:
            error.line = row.line
            raise

    def chance(self, row: Row, length: float | None = None) -> Chance | None:
        """The same as a reliability. `length` serves where the table has no lengths."""
        value = self.value(row)
        return value.chance(self.needed_length(row, length)) if isinstance(value, Outages) else value

    def length(self, row: Row) -> float | None:
        """In metres. None where the cell is no length: that matters only to a rate per length, which checks it."""
        try:
            return self._length(row) if self.measure else None
        except InputError:
            return None

    def needed_length(self, row: Row, otherwise: float | None) -> float | None:
        """The length, which a rate per length cannot do without."""
        if not self.per_length:
            return otherwise
        if self.measure and (row.cell(self.measure.place) or otherwise is None):
            if fault := self._length_fault(row):
                raise fault
            return self._length(row)
        if otherwise is None:
            raise InputError(
                f"{quoted(self.used['rate'].name)} is a rate per length, but this link has no length",
                "Give it a length, or give a rate for each link.",
                line=row.line,
            )
        return otherwise

    def _length(self, row: Row) -> float:
        assert self.measure
        metres = self._amount(row, "length", self.measure)[0]
        if not 0 <= metres < 1e100:
            cell = quoted(row.cell(self.measure.place))
            raise InputError(f"{cell} in the column {quoted(self.measure.name)} is no length", "Write 0 or more.")
        return abs(metres)

    def _length_fault(self, row: Row) -> InputError | None:
        try:
            self._length(row)
        except InputError as error:
            error.line = row.line
            return error
        return None

    def _amount(self, row: Row, role: str, column: Column) -> tuple[float, Unit]:
        digits, own = numbers.split_unit(_cell(row, column), QUANTITIES[role], column.unit)
        unit = _completed(own, self.units[role]) if own and role == "rate" else own or self.units[role]
        return _tidy(float(numbers.number(digits, column.name, self._mark, self._separator == ";")), unit.size), unit

    def _outages(self, row: Row) -> Outages:
        mttr = self._amount(row, "mttr", self.used["mttr"])[0]
        if "mtbf" in self.used:
            return Outages("mtbf", self._amount(row, "mtbf", self.used["mtbf"])[0], mttr)
        rate, unit = self._amount(row, "rate", self.used["rate"])
        if unit.metres:
            return Outages("rate_per_km", _tidy(rate, 1000 / unit.metres), mttr)
        return Outages("rate", rate, mttr)

    def _direct(self, row: Row) -> Chance:
        makers = {"reliability": Chance.of_r, "unreliability": Chance.of_q}
        found = [makers[role](self._share(row, role, column)) for role, column in self.used.items()]
        if abs(found[0].r - found[-1].r) > 1e-4:
            raise InputError(
                "the reliability and the unreliability do not add up to 1", "Correct or remove one of them."
            )
        return found[0] if found[0].r < 0.5 else found[-1]

    def _share(self, row: Row, role: str, column: Column) -> Decimal:
        cell = _cell(row, column)
        digits, own = numbers.split_unit(cell, "share", column.unit)
        size = (own or self.units[role]).size
        # No share, and no percentage, has thousands; hours a year and parts per million may.
        mark = self._mark if size < 0.01 else "," if "," in digits else "."
        value = numbers.number(digits, column.name, mark, self._separator == ";") * Decimal(repr(size))
        if 1 < value < 1 + Decimal("1e-15") and size != 1:
            value = Decimal(1)
        if not 0 <= value <= 1:
            raise InputError(
                f"{quoted(cell)} in the column {quoted(column.name)} is not a probability",
                Notice(
                    "Write a number from 0 to 1, or a percentage with its sign, as 99%. "
                    "If the column holds something else, leave it out.",
                    "columns",
                    f"--column {role}= does",
                ),
            )
        return value

    def number(self, row: Row, column: Column) -> Decimal:
        """Of a column with no role."""
        return numbers.number(row.cell(column.place), column.name, self._mark, self._separator == ";")


def _cell(row: Row, column: Column) -> str:
    """With the unit that another column gives it."""
    cell = row.cell(column.place)
    if column.unit_place is None or not (cell and row.cell(column.unit_place)):
        return cell
    return type(cell)(f"{cell} ({row.cell(column.unit_place)})")


def _completed(own: Unit, headed: Unit) -> Unit:
    """The unit of a rate in a cell, with what only the heading says, as for 2% under "failure rate per km"."""
    if "%" in headed.text:
        size = headed.size if own.text == "%" else own.size
    else:
        size = own.size * headed.size if own.vague else own.size
    return own._replace(size=size, metres=own.metres or headed.metres)


def _tidy(value: float, factor: float) -> float:
    """The product, without the noise that converting a unit leaves in the last digit."""
    return value if factor == 1 else float(f"{value * factor:.15g}")


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _argument(role: str, column: Column, unit: str | None = None) -> str:
    """Of --column, fit to be pasted into a shell."""
    name = column.name if re.fullmatch(r"[^\W\d][\w ]{0,40}", column.name) else column.place + 1
    text = f"{role}={name}" + (f" [{unit}]" if unit else "")
    return f'"{text}"' if " " in text else text

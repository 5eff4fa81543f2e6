"""Cells to numbers: decimal marks, thousands, units written after a value, and durations."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache

from geomodel.errors import InputError, Notice, quoted
from geomodel.readers import units
from geomodel.readers.cells import Exact, checked
from geomodel.readers.units import Quantity, Unit, UnitError

_PLAIN = re.compile(r"[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]{1,3})?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}(?:\1[0-9]{3})*")
_WITH_UNIT = re.compile(r"([+-]?[\d.,][\d.,\s'’]{0,40}?(?:[eE][+-]?\d{1,3})?)\s*([^\d\s.,'’eE+-].{0,60})")
_CLOCK = re.compile(r"(?:(\d{1,6}) days?,? )?(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:\.\d{1,9})?))?")
_HOURS_AND_MINUTES = re.compile(r"(\d{1,6}) ?h(?:rs?)? ?([0-5]?\d) ?m(?:ins?)?")
_HOURS = Unit(1.0, "hours")
_ONE_MARK = Notice(
    "Write it without a thousands separator, or name the decimal mark.", "columns", "--decimal , names the comma"
)


def is_numeric(cell: str) -> bool:
    return bool(_PLAIN.fullmatch(cell.replace(",", ".").rstrip("% ")))


def is_measure(cell: str) -> bool:
    """A number, however it is written."""
    return is_numeric(cell) or bool(re.match(r"\d[\d.,' ]*(?::\d\d|$| [^\W\d])", cell))


def may_be_thousands(cell: str) -> bool:
    return bool(_GROUPED.match(cell)) and not isinstance(cell, Exact) and bool(_GROUPED.fullmatch(_digits(cell)))


def _digits(cell: str) -> str:
    return parts[1].strip() if (parts := _WITH_UNIT.fullmatch(cell)) else cell


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that the unambiguous numbers agree on."""
    marks = set()
    for cell in cells:
        if ("," in cell or "." in cell) and not isinstance(cell, Exact):
            digits = _digits(cell)
            if not _GROUPED.fullmatch(digits) and re.fullmatch(
                r"-?(?:\d{1,3}(?:[.,]\d{3})*|\d*)[.,]\d+(?:[eE]\S+)?", digits
            ):
                marks.add(max(",", ".", key=digits.rfind))
    return marks.pop() if len(marks) == 1 else None


def number(cell: str, column: str, mark: str | None, semicolons: bool = False) -> Decimal:
    """`mark` is the decimal mark, if known. If not, 1,500 is refused, and so is 1.500 between `semicolons`."""
    text = re.sub(r"[\s'’]", "", cell).replace("−", "-")
    if isinstance(cell, Exact):
        mark = "."
    elif "," in text and "." in text:
        mark = max(",", ".", key=text.rindex)
    elif grouped := _GROUPED.fullmatch(text):
        if text.count(grouped[1]) > 1:
            mark = "." if grouped[1] == "," else ","
        elif not mark and (grouped[1] == "," or semicolons):
            name = "comma" if grouped[1] == "," else "point"
            cause = f"{quoted(cell)} in the column {quoted(column)} may have a decimal or a thousands {name}"
            raise InputError(cause, _ONE_MARK)
    else:
        mark = "," if "," in text else "."
    text = text.replace("." if mark == "," else ",", "").replace(",", ".")
    if not _PLAIN.fullmatch(text):
        fault = f"holds {quoted(checked(cell, column))}, which is not a number" if cell else "is empty"
        raise InputError(f"the column {quoted(column)} {fault}", "Write a number there.")
    return Decimal(text)


def split_unit(cell: str, quantity: Quantity, headed: Unit | None) -> tuple[str, Unit | None]:
    """The digits of a cell, and the unit that is written after them. A duration such as 4:30 comes in hours."""
    if quantity == "time" and (clock := _CLOCK.fullmatch(cell)):
        days, hours, minutes, seconds = (float(part or 0) for part in clock.groups())
        if clock[4] is None and headed and headed.size < 1:
            raise InputError(f"{quoted(cell)} may be in hours or in minutes", "Write it as h:mm:ss, or as a number.")
        return Exact(repr(24 * days + hours + minutes / 60 + seconds / 3600)), _HOURS
    if quantity == "length" and cell.endswith(("'", "′")):
        return cell[:-1], units.parse("ft", "length")
    if quantity == "time" and (spelt := _HOURS_AND_MINUTES.fullmatch(cell)):
        return Exact(repr(int(spelt[1]) + int(spelt[2]) / 60)), _HOURS
    if (parts := _WITH_UNIT.fullmatch(cell)) and (unit := unit_of_cell(parts[2], quantity)):
        return (Exact(parts[1]) if isinstance(cell, Exact) else parts[1]), unit
    return cell, None


@lru_cache(maxsize=64)
def unit_of_cell(text: str, quantity: Quantity) -> Unit | None:
    try:
        return units.parse(text, quantity)
    except UnitError:
        return None

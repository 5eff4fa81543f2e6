"""Columns that say whether a link is in service, and of how many circuits it is made."""

import re

from geomodel import limits
from geomodel.errors import InputError, Notice, listed, quoted
from geomodel.readers.cells import Row
from geomodel.readers.columns import STATES, Column, Columns, squash

_YES = "1|1\\.0|true|t|yes|y|ja|wahr|oui|vrai|s[ií]|да|так"
_NO = "0|0\\.0|false|f|no|n|nein|falsch|non|faux|нет|ні"
_IN = "active|in|in ?service|on|online|enabled|existing|operational|operating|in use|live|energi[sz]ed|normal|ok|cv|up"
_OUT = (
    "inactive|out|out of service|not in service|off|offline|disabled|abandoned.*|retired|removed|decommissioned|planned"
    "|proposed|disused|de ?energi[sz]ed|disconnected|shut|down|future|under construction"
)
_OPEN = "opened|(?:normally )?open|n[./] ?o\\.?"
_CLOSED = "(?:normally )?closed|n[./]? ?c\\.?"
_LEGEND = re.compile(r"(\d)\s*[=:]\s*([^\d,;/)\]]+)")  # as in "Status (1 = out)"


def _meanings(cells: list[str], role: str, column: Column) -> dict[str, bool | None]:
    """Whether each word stands for a link that is out; None for one that we do not know."""
    yes_is_out = role == "closed" or "open" in squash(re.split(r"[(\[]", column.name)[0])
    known = {_YES: yes_is_out, _NO: not yes_is_out, _IN: False, _OUT: True}
    known |= {_OPEN: role == "switch", _CLOSED: role != "switch", "": False}
    patterns = [(re.compile(words), out) for words, out in known.items()]

    def meaning(cell: str) -> bool | None:
        if cell == "NO" and role == "switch" and not yes_is_out:
            return True
        word = " ".join(cell.casefold().replace("_", " ").replace("-", " ").split())
        return next((out for pattern, out in patterns if pattern.fullmatch(word)), None)

    legend = {code: meaning(word) for code, word in _LEGEND.findall(column.name[:200])}
    if len(legend) == 1 and (stated := next(iter(legend.values()))) is not None:
        legend = {"0": not stated, "1": not stated} | legend
    return {cell: meaning(cell) if legend.get(cell) is None else legend[cell] for cell in cells if cell}


class States:
    """Reads the rows of one table. `used` holds the columns that could be understood."""

    def __init__(self, columns: Columns, rows: list[Row]) -> None:
        self.notes: list[str] = []
        self.used: Columns = {}
        self._out: dict[int, set[str]] = {}
        for role, column in columns.items():
            if role in STATES or role == "circuits":
                cells = list(dict.fromkeys(row.cell(column.place) for row in rows))
                if cells and (
                    self._take(role, column, cells) if role in STATES else self._take_circuits(column, cells)
                ):
                    self.used[role] = column

    def _take(self, role: str, column: Column, cells: list[str]) -> bool:
        meanings = _meanings(cells, role, column)
        strange = [cell for cell, out in meanings.items() if out is None]
        of_a_country = squash(column.name) == "state" and not any(meanings.values())  # where IN and OK are places
        if strange and (len(strange) == len(meanings) or of_a_country) and not column.given:
            return False
        out = [cell for cell, is_out in meanings.items() if is_out]
        self._out[column.place] = set(out)
        name = quoted(column.name)
        if out and not (squash(column.name) == "closed" and role == "closed"):
            text = f"Links with {listed(out)} in the column {name} are out of service, and count as closed."
            other = "in_service" if role == "switch" else "switch"
            swaps = any(re.fullmatch(f"{_OPEN}|{_CLOSED}", cell.casefold()) for cell in meanings)
            swaps |= bool(re.search(r"\d\W+(?:open|closed)", column.name, re.IGNORECASE))
            flag = f"--column {other}={column.place + 1} swaps open and closed"
            self.notes.append(Notice(text, "columns", flag) if swaps else text)
        if strange:
            self.notes.append(f"In the column {name}, {listed(strange)} is not known, and was taken as in service.")
        return True

    def _take_circuits(self, column: Column, cells: list[str]) -> bool:
        odd = [
            c for c in cells if not re.fullmatch(r"[1-9]\d{0,3}(?:[.,]0{1,2})?", c) or _count(c) > limits.CHOICES_A_LINK
        ]
        name = quoted(column.name)
        if odd and column.given:
            raise InputError(f"{quoted(odd[0])} in the column {name} is no number of circuits", "Write 1, 2, 3, ...")
        if odd:
            self.notes.append(f"The column {name} does not count circuits, since it holds {listed(odd, 3)}.")
        elif any(_count(cell) > 1 for cell in cells):
            text = f"Used {name} as parallel circuits, which fail independently and each have the link's value."
            self.notes.append(Notice(text, "columns", "--column circuits= counts each link once"))
        return not odd

    def closed(self, row: Row) -> bool:
        return any(row.cell(place) in out for place, out in self._out.items())

    def units(self, row: Row) -> int:
        return _count(row.cell(self.used["circuits"].place)) if "circuits" in self.used else 1


def _count(cell: str) -> int:
    return int(re.split("[.,]", cell)[0])

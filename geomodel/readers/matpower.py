"""MATPOWER case files. The matrix literals are parsed; nothing is run."""

import re

from geomodel.errors import InputError, counted, quoted
from geomodel.network import Link, Node
from geomodel.readers.draft import Draft, finite

_OPENING = r"^[ \t]*(?:\w+\.)?{}[ \t]*=\s*\["
_ISOLATED = 4

Matrix = list[tuple[int, list[str]]]


def looks_like(text: str) -> bool:
    return re.search(_OPENING.format("branch"), text, re.MULTILINE) is not None


def read(text: str, draft: Draft) -> None:
    draft.kind = "MATPOWER case"
    code = _without_comments(text)
    sources = {_bus(line, row, 1) for line, row in _matrix(code, "gen", needed=False) if _number(line, row, 8) > 0}
    isolated = set()
    for line, row in _matrix(code, "bus"):
        bus = _bus(line, row, 1)
        if _number(line, row, 2) == _ISOLATED:
            isolated.add(bus)
        else:
            draft.add_node(Node(bus, source=bus in sources), line)
    for number, (line, row) in enumerate(_matrix(code, "branch"), 1):
        start, end = _bus(line, row, 1), _bus(line, row, 2)
        if start not in isolated and end not in isolated:
            draft.add_link(Link(str(number), start, end, closed=len(row) > 10 and _number(line, row, 11) == 0), line)
    if isolated:
        draft.notes.append(f"Left out {counted(len(isolated), 'isolated node')} (bus type 4), with their branches.")


def _without_comments(text: str) -> str:
    lines = []
    depth = 0
    for line in text.split("\n"):
        depth += line.strip() == "%{"
        lines.append("" if depth else line.partition("%")[0])
        depth -= depth > 0 and line.strip() == "%}"
    return "\n".join(lines)


def _matrix(code: str, name: str, needed: bool = True) -> Matrix:
    openings = list(re.finditer(_OPENING.format(name), code, re.MULTILINE))
    if not openings:
        if needed:
            raise InputError(f"the matrix mpc.{name} is missing", "Save the case with MATPOWER's savecase.")
        return []
    start = openings[-1].end()
    first = code.count("\n", 0, start) + 1
    stop = code.find("]", start)
    if stop < 0:
        raise InputError(f"the matrix mpc.{name} is never closed", "Check that the file is whole.", line=first)
    rows: Matrix = []
    begun = ""
    for line, content in enumerate(code[start:stop].split("\n"), first):
        content, continued, _ = content.partition("...")
        begun += " " + content
        if not continued:
            rows += [(line, cells) for row in begun.split(";") if (cells := row.replace(",", " ").split())]
            begun = ""
    return rows


def _number(line: int, row: list[str], column: int) -> float:
    value = finite(row[column - 1]) if len(row) >= column else None
    if value is None:
        found = f"holds {quoted(row[column - 1])}" if len(row) >= column else "is missing"
        raise InputError(f"column {column} {found}", "Write a plain number there.", line=line)
    return value


def _bus(line: int, row: list[str], column: int) -> str:
    return f"{_number(line, row, column):.15g}"

"""MATPOWER case files."""

import math
import re

from geomodel.elements import Link, Node
from geomodel.errors import InputError, counted, listed, quoted
from geomodel.readers.demands import total_note
from geomodel.readers.draft import Draft, finite
from geomodel.readers.matlab import Line, Script

_ISOLATED = 4
_SETS_PD = re.compile(r",.*\b(?:PD|3)\b", re.DOTALL)
_COLUMNS = {
    "bus": {"BUS_I": 1, "BUS_TYPE": 2},
    "gen": {"GEN_BUS": 1, "GEN_STATUS": 8, "PMAX": 9},
    "branch": {"F_BUS": 1, "T_BUS": 2, "BR_STATUS": 11},
    "dcline": {"F_BUS": 1, "T_BUS": 2, "BR_STATUS": 3},
}


def looks_like(text: str) -> bool:
    return re.search(r"^[ \t]*(?:\w+\.)?branch[ \t]*=\s*\[", text, re.MULTILINE) is not None


def read(text: str, draft: Draft) -> None:
    draft.kind = "MATPOWER case"
    script = Script(text, _COLUMNS)
    running = [row for row in script.matrices.get("gen", ()) if _number(row, 8) > 0]
    sources = {_bus(row, 1) for row in running if len(row.cells) < 9 or _number(row, 9) > 0}
    buses = [row for row in _needed(script, "bus") if _number(row, 2) != _ISOLATED]
    isolated = {_bus(row, 1) for row in script.matrices["bus"] if _number(row, 2) == _ISOLATED}
    inflows = []
    for row, load in zip(buses, _loads(buses, script, draft), strict=True):
        bus = _bus(row, 1)
        draft.add_node(Node(bus, source=bus in sources, demand=load and max(0.0, load)), row.number)
        if bus not in sources and row.cells[2:] and (finite(row.cells[2]) or 0) < 0:
            inflows.append(bus)
    direct = script.matrices.get("dcline", [])
    for prefix, name, rows in (("", "branch", _needed(script, "branch")), ("dc", "dcline", direct)):
        status = _COLUMNS[name]["BR_STATUS"]
        for number, row in enumerate(rows, 1):
            start, end = _bus(row, 1), _bus(row, 2)
            if start not in isolated and end not in isolated:
                closed = len(row.cells) >= status and _number(row, status) == 0
                draft.add_link(Link(f"{prefix}{number}", start, end, closed=closed), row.number)

    if isolated:
        draft.notes.append(f"Left out {counted(len(isolated), 'isolated node')} (bus type 4), with their branches.")
    if direct:
        draft.notes.append(f"The links include {counted(len(direct), 'DC line')}, numbered from dc1.")
    if idle := list(dict.fromkeys(bus for row in running if (bus := _bus(row, 1)) not in sources)):
        draft.notes.append(f"Generators that make no power (Pmax of 0 or less) are no sources, at {listed(idle)}.")
    if script.applied:
        draft.notes.append(f"Applied what later statements assign to the matrices, on {_lines(script.applied)}.")
    if script.skipped:
        draft.notes.append(
            f"The statements on {_lines(script.skipped)} may change the network, but cannot be followed without MATLAB "
            "and were not applied. To include them, load the case there and write it again with savecase."
        )
    draft.offer_inflows(inflows, "node")


def _loads(buses: list[Line], script: Script, draft: Draft) -> list[float | None]:
    """Pd, which may be negative; or None for all, if no bus has a load."""
    loads = [finite(row.cells[2]) if row.cells[2:] else 0.0 for row in buses]
    if unread := [row.number for row, load in zip(buses, loads, strict=True) if load is None]:
        draft.notes.append(f"Pd is no plain number on {_lines(unread)}, and was left out.")
    if not (positive := [load for load in loads if load and load > 0]):
        return [None] * len(buses)
    # Distribution cases list kW, and divide the whole column by 1000 afterwards.
    later = [line for line, name, index in script.passed_over if name == "bus" and _SETS_PD.search(index)]
    draft.notes.append(total_note(positive, "Pd", "" if later else "MW"))
    if later:
        draft.notes.append(f"Pd is as the matrix lists it, without what is assigned to it on {_lines(later)}.")
    return loads


def _lines(numbers: list[int]) -> str:
    shown = list(dict.fromkeys(numbers))
    return f"line{'s' * bool(shown[1:])} {', '.join(map(str, shown[:8]))}{' and others' * bool(shown[8:])}"


def _needed(script: Script, name: str) -> list[Line]:
    if name not in script.matrices:
        raise InputError(f"the matrix mpc.{name} is missing", "Save the case with MATPOWER's savecase.")
    return script.matrices[name]


def _number(row: Line, column: int) -> float:
    cell = row.cells[column - 1] if len(row.cells) >= column else None
    value = math.inf if cell in ("Inf", "inf") else finite(cell)
    if value is None:
        found = f"holds {quoted(cell)}" if cell else "is missing"
        raise InputError(f"column {column} {found}", "Write a plain number there.", line=row.number)
    return value


def _bus(row: Line, column: int) -> str:
    return f"{_number(row, column):.15g}"

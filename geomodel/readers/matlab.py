"""The matrices that a MATLAB script builds from literals. Statements are matched, never run."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from geomodel import limits
from geomodel.errors import InputError
from geomodel.readers.draft import finite

_STRING = r"""(?<![\w)\]}.'])'[^'\n]*'|"[^"\n]*\""""
_BREAK = re.compile(rf"\.\.\.[^\n]*\n|{_STRING}|[\[({{]|[\])}}]|[;,\n]")
_CODE = re.compile(rf"""(?:[^%#'"]++|{_STRING}|['"])*+""")  # Octave's comments may start with #
_CONTINUATION = re.compile(r"\.\.\.[^\n]*")
_OPERATOR = re.compile(r"\s+([-+*/^])\s+")
_BLOCKS = ("if", "for", "while", "switch", "try")
_ASSIGNMENT = re.compile(r"(?:(\w+)\.)?(\w+)\s*(?:\((.*?)\))?\s*=(?!=)\s*(?:\.\.\.[^\n]*\s*)?(.*)", re.DOTALL)
_INDEX = r"\[[^\]]*\]|[^,\[\]()]+"


class Line(NamedTuple):
    number: int
    cells: list[str]


Matrix = list[Line]


class Script:
    """`columns` gives, for each matrix to follow, the names and numbers of the columns that matter.

    `applied` holds the lines of the later statements that changed these, and `skipped` of those that may have.
    `passed_over` holds the line, the matrix and the index of those that set only other columns.
    """

    def __init__(self, text: str, columns: Mapping[str, Mapping[str, int]]) -> None:
        self.matrices: dict[str, Matrix] = {}
        self.applied: list[int] = []
        self.skipped: list[int] = []
        self.passed_over: list[tuple[int, str, str]] = []
        self._columns = columns
        self._variables: set[str] = set()
        self._owners: dict[str, str | None] = {}  # the struct that holds each matrix; version 1 has none
        depth = 0
        for line, statement in _statements(_without_comments(text)):
            word = re.split(r"\W", statement, maxsplit=1)[0]
            if (word == "return" and not depth) or (word == "function" and self.matrices):
                break
            if word in _BLOCKS:
                depth += 1
            elif word in ("end", "endif", "endfor", "endwhile"):
                depth = max(0, depth - 1)
            if word not in (*_BLOCKS, "function") and (found := _ASSIGNMENT.fullmatch(statement)):
                self._assign(line, found, certain=not depth)
            elif word != "function" and self._may_assign(statement):
                self.skipped.append(line)

    def _may_assign(self, statement: str) -> bool:
        """As after "else", or with Octave's "-="."""
        target = re.search(rf"\b(?:{'|'.join(self._columns)})\b", statement)
        return bool(target and re.search("(?<![=<>~!])=(?!=)", statement[target.end() :]))

    def _assign(self, line: int, statement: re.Match[str], certain: bool) -> None:
        owner, name, index, value = statement.groups()
        index = index and _CONTINUATION.sub("", index)
        value = {"false": "0", "true": "1"}.get(value, value)
        if name in self.matrices and owner != self._owners[name]:
            if index or not (owner == "mpc" or (owner and self._owners[name] is None)):
                return  # a copy, or another case
            self._owners[name] = owner
            if value == name:
                return
        if name not in self._columns:
            self._variables.add(name)
            if self.matrices and ((owner is None and name == "mpc") or name == "branchdc"):
                self.skipped.append(line)
        elif name not in self.matrices:
            if index is None and value.startswith("["):
                self.matrices[name], self._owners[name] = _literal(line, value, name), owner
            if (self.matrices and index is not None) or (name in self.matrices and not value.endswith("]")):
                self.skipped.append(line)
        elif value == "[]" or not self._harmless(index, name):
            done = certain and (self._change(line, name, index, value) if index else self._replace(line, name, value))
            (self.applied if done else self.skipped).append(line)
        else:
            self.passed_over.append((line, name, index or ""))

    def _harmless(self, index: str | None, name: str) -> bool:
        """Whether only columns that do not matter are set. MATPOWER's names for columns are in capitals."""
        last = re.search(rf",\s*({_INDEX})\s*$", index or "")
        words = re.split(r"[\s,]+", last[1].strip("[] ")) if last else [":"]
        if any("end" in word for word in words):
            return False
        matter = self._columns[name]
        named = [w for w in words if re.fullmatch("[A-Z][A-Z0-9_]*", w) and w not in {*matter, *self._variables}]
        places = self._places(" ".join(w for w in words if w not in named), name, 99)
        return places is not None and not {place + 1 for place in places} & {*matter.values()}

    def _replace(self, line: int, name: str, value: str) -> bool:
        """With a new literal, or with itself and further rows."""
        own = re.match(rf"\[\s*(?:\w+\.)?{name}\s*[;\n]", value)
        literal = "[" + value[own.end() :] if own else value
        if not re.fullmatch(r"\[[^\[\]]*\]", literal):
            return False
        rows = _literal(line, literal, name)
        if any(finite(row.cells[0]) is None for row in rows):
            return False
        self.matrices[name] = self.matrices[name] * bool(own) + rows
        return True

    def _change(self, line: int, name: str, index: str, value: str) -> bool:
        """Set some cells to numbers, perhaps in new rows, or delete some rows."""
        if not (parts := re.fullmatch(rf"\s*({_INDEX})\s*,\s*({_INDEX})\s*", index)):
            return False
        (down, across), matrix = parts.groups(), self.matrices[name]
        width = len(matrix[0].cells) if matrix else 0
        rows, columns = self._places(down, name, len(matrix)), self._places(across, name, width)
        cells = re.split(r"[\s,;]+", value.strip("[] \n;"))
        if rows is None or columns is None or max(columns, default=0) >= width:
            return False
        if value == "[]":
            gone = set(rows)
            if across.strip() == ":":
                matrix[:] = [row for i, row in enumerate(matrix) if i not in gone]
            return across.strip() == ":"
        if len(cells) not in (1, len(rows) * len(columns)) or any(
            finite(c) is None and c.lower() != "inf" for c in cells
        ):
            return False
        if max(rows, default=0) >= len(matrix) + len(rows):
            return False
        matrix += [Line(line, ["0"] * width) for _ in range(len(matrix), max(rows, default=-1) + 1)]
        for n, (i, j) in enumerate((i, j) for i in rows for j in columns):
            matrix[i].cells.extend(["0"] * (j + 1 - len(matrix[i].cells)))
            matrix[i].cells[j] = cells[n % len(cells)]
        return True

    def _places(self, index: str, name: str, size: int) -> list[int] | None:
        """Counted from 0; None unless the index is made of numbers, names of columns, ranges and `end`."""
        if index.strip() == ":":
            return list(range(size))
        text = re.sub(
            r"\bend(?:\s*([+-])\s*(\d{1,6}))?", lambda end: str(size + int((end[1] or "") + (end[2] or "0"))), index
        )
        text = re.sub(r"[A-Z_]+", lambda word: str(self._columns[name].get(word[0], word[0])), text)
        places: list[int] = []
        for part in re.sub(r"\s*:\s*", ":", text).strip("[] ").replace(",", " ").replace(";", " ").split():
            if not re.fullmatch(r"[1-9][0-9]{0,5}(?::[1-9][0-9]{0,5}){0,2}", part) or len(places) > limits.LINKS:
                return None
            first, *others = map(int, part.split(":"))
            places += range(first - 1, others[-1] if others else first, others[0] if others[1:] else 1)
        return places


def _without_comments(text: str) -> str:
    lines = []
    depth = 0
    for line in text.split("\n"):
        depth += line.strip() == "%{"
        code = _CODE.match(line)
        lines.append(code[0] if code and not depth else "")
        depth -= depth > 0 and line.strip() == "%}"
    return "\n".join(lines)


def _statements(code: str) -> Iterator[tuple[int, str]]:
    depth, start, line = 0, 0, 1
    for found in (*_BREAK.finditer(code), None):
        mark = found[0] if found else ""
        depth = max(0, depth + (mark in ("[", "(", "{")) - (mark in ("]", ")", "}")))
        if not found or (depth == 0 and mark in (";", ",", "\n")):
            statement = code[start : found.end() if found else None]
            if text := statement.strip(" \t\n;,"):
                yield line, text
            start, line = start + len(statement), line + statement.count("\n")


def _literal(first: int, text: str, name: str) -> Matrix:
    if "]" not in text:
        raise InputError(f"the matrix mpc.{name} is never closed", "Check that the file is whole.", line=first)
    rows: Matrix = []
    begun = ""
    for line, content in enumerate(text[1 : text.index("]")].split("\n"), first):
        content, continued, _ = content.partition("...")
        begun += " " + content
        if not continued:
            if re.search(r"\s[-+*/^]\s", begun):  # "0.1 + 0.2" is one cell
                begun = _OPERATOR.sub(r"\1", " ".join(begun.split()))
            rows += [Line(line, cells) for row in begun.split(";") if (cells := row.replace(",", " ").split())]
            begun = ""
    return rows

"""A tree of joins, and what it will cost."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache

from geomodel.engine.budget import join_seconds
from geomodel.engine.table import MAX_WIDTH

Scope = frozenset[int]


@dataclass
class Tree:
    """Tables are numbered: first the leaves, each given by the nodes it touches, then the result of each join."""

    leaves: list[Scope]
    joins: list[tuple[int, int]] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.leaves) + len(self.joins)

    def join(self, a: int, b: int) -> int:
        self.joins.append((a, b))
        return len(self) - 1

    def join_all(self, tables: Iterable[int]) -> int:
        """Join in pairs, round after round, which keeps the tree shallow."""
        level = list(tables)
        while len(level) > 1:
            paired = len(level) // 2 * 2
            level = [self.join(level[i], level[i + 1]) for i in range(0, paired, 2)] + level[paired:]
        return level[0]

    def graft(self, other: "Tree", tables: list[int]) -> int:
        """Join `tables` as `other` joins its leaves."""
        tables = list(tables)
        for a, b in other.joins:
            tables.append(self.join(tables[a], tables[b]))
        return tables[-1]

    def boundaries(self) -> Iterator[Scope]:
        """For each table, the nodes that it shares with the rest of the network. A leaf keeps all of its own."""
        yield from self.leaves
        degree = Counter(node for leaf in self.leaves for node in leaf)
        seen = {i: dict.fromkeys(leaf, 1) for i, leaf in enumerate(self.leaves)}
        for i, (a, b) in enumerate(self.joins, len(self.leaves)):
            counts = seen.pop(a)
            for node, count in seen.pop(b).items():
                counts[node] = counts.get(node, 0) + count
            seen[i] = {node: count for node, count in counts.items() if count < degree[node]}
            yield frozenset(seen[i])


@dataclass(frozen=True, order=True)
class Cost:
    """A forecast for the exact joins of a tree."""

    seconds: float
    megabytes: float


HOPELESS = Cost(math.inf, math.inf)


@cache
def row_counts(crossing: float, growth: float) -> tuple[float, ...]:
    """The likely number of rows for each width of boundary.

    A disc in the plane gives the non-crossing partitions (Catalan numbers, `crossing` = 0), a dense network all of
    them (Bell numbers, `crossing` = 1), and a region with holes or a few crossing links something between.
    Marks and failed nodes multiply the count by `growth` for each node.
    """
    counts: list[float] = []
    triangle = [1]
    for width in range(2 * MAX_WIDTH + 2):
        catalan = math.comb(2 * width, width) / (width + 1)
        counts.append(catalan * (triangle[0] / catalan) ** crossing)
        following = [triangle[-1]]
        for entry in triangle:
            following.append(following[-1] + entry)
        triangle = following
    return tuple(count * growth**width + 0.5 for width, count in enumerate(counts))


def forecast(tree: Tree, rows_at: tuple[float, ...]) -> Cost:
    boundaries: list[Scope] = []
    for boundary in tree.boundaries():
        if len(boundary) >= MAX_WIDTH:
            return HOPELESS
        boundaries.append(boundary)
    rows = [rows_at[len(leaf)] for leaf in tree.leaves]
    seconds = kept = passing = 0.0
    for a, b in tree.joins:
        width = len(boundaries[a] | boundaries[b])
        if width >= MAX_WIDTH:
            return HOPELESS
        pairs = rows[a] * rows[b]
        rows.append(min(pairs, rows_at[len(boundaries[len(rows)])]))
        seconds += join_seconds(pairs, width)
        kept += kept_bytes(pairs, rows[-1])
        passing = max(passing, passing_bytes(pairs, width))
    return Cost(seconds, (kept + passing) / 1e6)


def kept_bytes(pairs: float, rows: float) -> float:
    """What a join leaves behind: an index for each pair, and a value and a derivative for each row."""
    return 4 * pairs + 16 * rows


def passing_bytes(pairs: float, width: int) -> float:
    """What a join needs only while it is worked out."""
    return pairs * (56 + width)

"""A finished tree of joins as sums of products, to be run for any values of the variables."""

from collections.abc import Sequence
from itertools import groupby
from typing import Literal, NamedTuple

import numpy as np

from geomodel.engine.budget import Budget, Progress
from geomodel.engine.result import Floats, Method, settled
from geomodel.engine.table import FAILED, LIVE, UNKNOWN, Bytes, Indexes
from geomodel.errors import LimitError

WORKS, FAILS, EITHER = range(3)
Loss = Literal["none", "tracked", "untracked"]
"""Whether rows were pruned and, if so, whether their mass arrives in an UNKNOWN row."""

_ROUNDING = 4e-15
_SMALL_PAIRS = 600
_WORKING_FLOATS = 2_000_000
_PAIR_SECONDS = 5e-9
_CALL_SECONDS = 5e-6


class Leaf(NamedTuple):
    variable: int
    states: tuple[int, ...]  # for each row


class Step(NamedTuple):
    left: int
    right: int
    rows: int
    landing: Indexes  # right row x left row -> row


class _Bundle(NamedTuple):
    """Small joins that do not depend on each other, as one list of pairs: one call serves them all."""

    rows: slice
    left: Indexes
    right: Indexes
    landing: Indexes

    def forward(self, values: Floats) -> None:
        products = values[self.left] * values[self.right]
        values[self.rows] = _collect(self.landing, products, self.rows.stop - self.rows.start)

    def backward(self, values: Floats, slopes: Floats) -> None:
        above = slopes[self.rows][self.landing]
        np.add.at(slopes, self.left, above * values[self.right])
        np.add.at(slopes, self.right, above * values[self.left])


class _Product(NamedTuple):
    """One large join."""

    rows: slice
    left: slice
    right: slice
    landing: Indexes

    def forward(self, values: Floats) -> None:
        products = (values[self.right][:, None] * values[self.left]).reshape(self.landing.size, *values.shape[1:])
        values[self.rows] = _collect(self.landing.ravel(), products, self.rows.stop - self.rows.start)

    def backward(self, values: Floats, slopes: Floats) -> None:
        above = np.append(slopes[self.rows], 0.0).take(self.landing)
        slopes[self.left] = np.einsum("ij,i->j", above, values[self.right])
        slopes[self.right] = np.einsum("ij,j->i", above, values[self.left])


def _collect(landing: Indexes, products: Floats, rows: int) -> Floats:
    """Sum the products by the row they land in, for one column or many."""
    if products.ndim == 1:
        return np.asarray(np.bincount(landing, products, rows)[:rows], np.float64)
    columns = products.shape[1]
    cells = landing[:, None] * np.intp(columns) + np.arange(columns)
    return _collect(cells.ravel(), products.ravel(), rows * columns).reshape(rows, columns)


def index_bytes(pairs: int) -> int:
    """What a join needs for its place in a bundle, and for Python's own records."""
    return 1000 + (64 * pairs if pairs <= _SMALL_PAIRS else 0)


class Circuit:
    """All rows of all tables lie in one vector, leaves first; each stage fills a slice from earlier ones."""

    def __init__(self, leaves: list[Leaf], steps: list[Step], outcome: Bytes, loss: Loss) -> None:
        self.method: Method = "exact" if loss == "none" else "bounds"
        self.leaves, self.steps, self.outcome, self._loss = leaves, steps, outcome, loss
        self._variable = np.repeat([leaf.variable for leaf in leaves], [len(leaf.states) for leaf in leaves])
        self._state = np.array([state for leaf in leaves for state in leaf.states])
        self._stages = self._arrange()
        self._size = int(self._stop.max())
        self._pairs = sum(step.landing.size for step in steps)
        self._widest = max([self._size] + [stage.landing.size for stage in self._stages])
        self.megabytes = sum(4 * step.landing.size + index_bytes(step.landing.size) for step in steps) / 1e6
        self.seconds = self._pairs * _PAIR_SECONDS + len(self._stages) * _CALL_SECONDS

    def _arrange(self) -> list[_Bundle | _Product]:
        first, steps = len(self.leaves), self.steps
        depth = [0] * first
        for step in steps:
            depth.append(1 + max(depth[step.left], depth[step.right]))
        stage_of = [(depth[first + i], i if step.landing.size > _SMALL_PAIRS else -1) for i, step in enumerate(steps)]
        order = sorted(range(len(steps)), key=stage_of.__getitem__)
        placed = list(range(first)) + [first + i for i in order]
        sizes = np.array([len(leaf.states) for leaf in self.leaves] + [step.rows for step in steps])
        self._stop = np.empty_like(sizes)
        self._stop[placed] = np.cumsum(sizes[placed])
        self._start = self._stop - sizes

        row, left, right = self._small_pairs([i for i in order if stage_of[i][1] < 0])
        stages: list[_Bundle | _Product] = []
        taken = 0
        for (_, large), group in groupby(order, key=stage_of.__getitem__):
            members = list(group)
            rows = slice(int(self._start[first + members[0]]), int(self._stop[first + members[-1]]))
            if large >= 0:
                step = steps[large]
                stages.append(_Product(rows, self._rows(step.left), self._rows(step.right), step.landing))
                continue
            pairs = slice(taken, taken + sum(steps[i].landing.size for i in members))
            taken = pairs.stop
            landing = row[pairs] - rows.start
            possible = slice(None) if landing.min() >= 0 else landing >= 0
            stages.append(_Bundle(rows, left[pairs][possible], right[pairs][possible], landing[possible]))
        return stages

    def _small_pairs(self, chosen: list[int]) -> tuple[Indexes, Indexes, Indexes]:
        """For each pair of the chosen steps: the places of its row (-1 if void) and of its two factors."""
        steps = [self.steps[i] for i in chosen]
        counts = np.array([step.landing.size for step in steps], np.intp)

        def each(values: Sequence[int]) -> Indexes:
            return np.repeat(np.array(values, np.intp), counts)

        within = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
        right, left = np.divmod(within, each([step.landing.shape[1] for step in steps]))
        row = np.concatenate([np.empty(0, np.intp)] + [step.landing.ravel() for step in steps])
        void = row >= each([step.rows for step in steps])
        row += self._start[len(self.leaves) + each(chosen)]
        row[void] = -1
        left += self._start[each([step.left for step in steps])]
        right += self._start[each([step.right for step in steps])]
        return row, left, right

    def _rows(self, table: int) -> slice:
        return slice(int(self._start[table]), int(self._stop[table]))

    def _forward(self, r: Floats, q: Floats) -> Floats:
        values = np.empty((self._size, *r.shape[1:]))
        values[: len(self._state)] = np.stack([r, q, np.ones_like(r)])[self._state, self._variable]
        for stage in self._stages:
            stage.forward(values)
        return values

    def _read(self, root: Floats) -> Floats:
        """The last table as the six fields of a result."""
        good, unknown, bad = (root[self.outcome == status].sum(axis=0) for status in (LIVE, UNKNOWN, FAILED))
        if self._loss == "none":
            r, q = settled(good, bad)
            return np.stack([r, q, r, r, q, q])
        # Only positive numbers are added and multiplied, so rounding errors stay relative; the bounds allow for them.
        slack = 4 * np.finfo(float).eps * len(self.steps)
        if self._loss == "untracked":
            unknown = np.maximum(1 - (good + bad) * (1 - slack), 0.0)
        lower, q_upper = settled(good * (1 - slack), (bad + unknown) * (1 + slack))
        upper, q_lower = settled((good + unknown) * (1 + slack), bad * (1 - slack))
        r, q = settled(good + unknown / 2, bad + unknown / 2)
        return np.stack([r, q, lower, upper, q_lower, q_upper]).clip(0, 1)

    def evaluate(self, r: Floats, q: Floats, progress: Progress) -> Floats:
        """Six fields x n, for n columns of values."""
        columns = max(1, _WORKING_FLOATS // self._widest)
        parts = []
        for start in range(0, r.shape[1], columns):
            progress("Evaluating", start / r.shape[1])
            part = start if min(columns, r.shape[1]) == 1 else slice(start, start + columns)
            parts.append(self._read(self._forward(r[:, part], q[:, part])[self._rows(-1)]).reshape(6, -1))
        return np.concatenate(parts, axis=1)

    def _backward(self, values: Floats, status: int, variables: int) -> Floats:
        """The derivative of R (LIVE) or Q (FAILED) by the weight of each state of each variable: state x variable."""
        slopes = np.zeros(self._size)
        slopes[self._rows(-1)] = (self.outcome == status) + 0.5 * (self.outcome == UNKNOWN)
        for stage in reversed(self._stages):
            stage.backward(values, slopes)
        cells = self._state * variables + self._variable
        return np.bincount(cells, slopes[: len(cells)], 3 * variables).reshape(3, variables).astype(np.float64)

    def gradient(self, r: Floats, q: Floats) -> tuple[Floats, Floats, Floats]:
        """The six fields; ∂R/∂r for every variable, from whichever of R and Q is small; and Q given each one works.

        The last is a sum of positive terms, so it keeps its digits even where one link causes nearly all of Q.
        """
        values = self._forward(r, q)
        fields = self._read(values[self._rows(-1)])
        of_q = self._backward(values, FAILED, len(r))
        small = self._backward(values, LIVE, len(r)) if fields[0] < fields[1] else -of_q
        slopes = small[WORKS] - small[FAILS]
        slopes[slopes <= _ROUNDING * np.abs(small[WORKS])] = 0.0
        perfect = np.full(len(r), fields[1])
        perfect[self._variable] = (of_q[WORKS] + of_q[EITHER])[self._variable]
        return fields, slopes.clip(0.0, 1.0), perfect.clip(0.0, 1.0)

    def corners(self, free: Sequence[int], r: Floats, q: Floats, budget: Budget, progress: Progress) -> Floats:
        """Six fields x 2 x ... x 2. Only the joins above the free variables are redone, one column for each corner."""
        first = len(self.leaves)
        axes = {i: [leaf.variable] for i, leaf in enumerate(self.leaves) if leaf.variable in free}
        tables = {i: np.array([[0.0, 1.0], [1.0, 0.0], [1.0, 1.0]])[list(self.leaves[i].states)] for i in axes}
        redone = []
        for i, step in enumerate(self.steps, first):
            if step.left in axes or step.right in axes:
                axes[i] = axes.get(step.left, []) + axes.get(step.right, [])
                redone.append((i, step))
        work = sum(step.landing.size << len(axes[i]) for i, step in redone)
        largest = max((step.rows << len(axes[i]) for i, step in redone), default=0)
        if work * _PAIR_SECONDS > max(budget.seconds, 1) or 24 * largest > max(budget.megabytes, 50) * 1e6:
            raise LimitError(
                f"a section over {len(free)} links of this network needs about {work * _PAIR_SECONDS:.0f} s "
                f"and {24 * largest / 1e6:.0f} MB",
                "Leave fewer links free, or raise the budget.",
            )

        values = self._forward(r, q)
        done = 0
        for i, step in redone:
            left, right = (tables.pop(t) if t in axes else values[self._rows(t), None] for t in step[:2])
            if step.landing.size > _SMALL_PAIRS:
                progress("Cutting", done / work)
            tables[i] = _join_columns(step, left, right)
            done += step.landing.size << len(axes[i])
        last = first + len(self.steps) - 1
        found = axes.get(last, [])
        fields = self._read(tables[last] if found else values[self._rows(last), None])
        found += [variable for variable in free if variable not in found]
        fields = np.repeat(fields, (1 << len(free)) // fields.shape[1], axis=1).reshape(6, *[2] * len(free))
        return fields.transpose(0, *(1 + found.index(variable) for variable in free))


def _join_columns(step: Step, left: Floats, right: Floats) -> Floats:
    """The join for each column of `left` with each column of `right`."""
    landing = step.landing.ravel()
    if landing.size * left.shape[1] * right.shape[1] <= _WORKING_FLOATS // 10:
        products = right[:, None, None, :] * left[None, :, :, None]
        return _collect(landing, products.reshape(landing.size, -1), step.rows)
    landing = landing.astype(np.intp)
    result = np.empty((left.shape[1], right.shape[1], step.rows))
    for i, j in np.ndindex(result.shape[:2]):
        result[i, j] = _collect(landing, (right[:, j, None] * left[:, i]).ravel(), step.rows)
    return result.reshape(-1, step.rows).T

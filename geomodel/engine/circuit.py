"""A finished tree of joins as sums of products, to be run for any values of the variables."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from geomodel.engine.budget import Budget, Progress
from geomodel.engine.result import Floats, Method, Results, error_of, settled
from geomodel.engine.stages import WORKING_FLOATS, Bundle, Product, Step, descend, join_columns
from geomodel.engine.table import FAILED, LIVE, UNKNOWN, Bytes, Indexes
from geomodel.errors import LimitError

WORKS, FAILS, EITHER = range(3)

_ROUNDING = 4e-15
_SMALL_PAIRS = 600
_SMALL_CUT = 1_000_000
_PAIR_SECONDS = 5e-9
_CALL_SECONDS = 5e-6


class Leaf(NamedTuple):
    variable: int
    states: tuple[int, ...]  # for each row


class Leak(NamedTuple):
    """The last rows of a pruned table, which no join takes up: what was dropped, for each state of the boundary nodes.

    Their values still lack the chance of that state, for those `variables` whose leaves lie elsewhere in the tree.
    """

    table: int
    variables: Indexes
    states: Indexes  # row x variable

    def chances(self, r: Floats, q: Floats) -> Floats:
        weights = np.stack([r[self.variables], q[self.variables]])
        product = np.ones((len(self.states), *r.shape[1:]))
        for i, states in enumerate(self.states.T):
            product *= weights[states, i]
        return product

    def _factors(self, r: Floats, q: Floats) -> Floats:
        return np.where(self.states == WORKS, r[self.variables], q[self.variables])

    def by_corner(self, free: Sequence[int], r: Floats, q: Floats) -> Iterator[tuple[tuple[slice, ...], Floats]]:
        """The rows' chances on each face of the cube of `free` variables: a row counts only where its states hold."""
        columns = [i for i, variable in enumerate(self.variables.tolist()) if variable in free]
        if not columns:
            yield (), self.chances(r, q)
            return
        states = self.states[:, columns]
        chances = np.delete(self._factors(r, q), columns, axis=1).prod(axis=1)
        for state in np.unique(states, axis=0):
            ends = dict(zip(self.variables[columns].tolist(), (state == WORKS).tolist(), strict=True))
            face = tuple(slice(ends[v], ends[v] + 1) if v in ends else slice(None) for v in free)
            yield face, chances * (states == state).all(axis=1)

    def lines(self, values: Floats, r: Floats, q: Floats) -> Floats:
        """What leaks with each of its `variables` alone failed or perfect: variable x 2."""
        factors = self._factors(r, q)
        before, after = np.ones((2, *factors.shape))
        before[:, 1:], after[:, :-1] = factors[:, :-1].cumprod(axis=1), factors[:, :0:-1].cumprod(axis=1)[:, ::-1]
        return np.stack([values @ (before * after * (self.states == state)) for state in (FAILS, WORKS)], axis=1)


def index_bytes(pairs: int) -> int:
    """What a join needs for its place in a bundle, and for Python's own records."""
    return 1000 + (64 * pairs if pairs <= _SMALL_PAIRS else 0)


class Circuit:
    """All rows of all tables lie in one vector, leaves first; each stage fills a slice from earlier ones.

    What was pruned arrives in an UNKNOWN row of the last table or, where nodes can fail, is left in the `leaks`.
    """

    def __init__(
        self, leaves: list[Leaf], steps: list[Step], outcome: Bytes, method: Method, leaks: Sequence[Leak] = ()
    ) -> None:
        self.method = method
        self.leaves, self.steps, self.outcome = leaves, steps, outcome
        self._leaks = {leak.table: leak for leak in leaks}
        self._variable = np.repeat([leaf.variable for leaf in leaves], [len(leaf.states) for leaf in leaves])
        self._state = np.array([state for leaf in leaves for state in leaf.states])
        self._stages = self._arrange()
        self._size = int(self._stop.max())
        self._pairs = sum(step.pairs for step in steps)
        self._widest = max([self._size] + [stage.pairs for stage in self._stages])
        self.megabytes = sum(4 * step.pairs + index_bytes(step.pairs) for step in steps) / 1e6
        self.seconds = self._pairs * _PAIR_SECONDS + len(self._stages) * _CALL_SECONDS

    def _arrange(self) -> list[Bundle | Product]:
        first, steps = len(self.leaves), self.steps
        depth = [0] * first
        for step in steps:
            depth.append(1 + max(depth[step.left], depth[step.right]))
        stage_of = [(depth[first + i], i if step.pairs > _SMALL_PAIRS else -1) for i, step in enumerate(steps)]
        order = sorted(range(len(steps)), key=stage_of.__getitem__)
        placed = list(range(first)) + [first + i for i in order]
        sizes = np.array([len(leaf.states) for leaf in self.leaves] + [step.rows for step in steps])
        self._stop = np.empty_like(sizes)
        self._stop[placed] = np.cumsum(sizes[placed])
        self._start = self._stop - sizes

        row, left, right = self._small_pairs([i for i in order if stage_of[i][1] < 0])
        stages: list[Bundle | Product] = []
        taken = 0
        for (_, large), group in groupby(order, key=stage_of.__getitem__):
            members = list(group)
            rows = slice(int(self._start[first + members[0]]), int(self._stop[first + members[-1]]))
            if large >= 0:
                step = steps[large]
                stages.append(Product.of(step, rows, int(self._start[step.left]), int(self._start[step.right])))
                continue
            pairs = slice(taken, taken + sum(steps[i].pairs for i in members))
            taken = pairs.stop
            landing = row[pairs] - rows.start
            possible = slice(None) if landing.min() >= 0 else landing >= 0
            stages.append(Bundle(rows, left[pairs][possible], right[pairs][possible], landing[possible]))
        return stages

    def _small_pairs(self, chosen: list[int]) -> tuple[Indexes, Indexes, Indexes]:
        """For each pair of the chosen steps: the places of its row (-1 if void) and of its two factors."""
        blocks = [(i, *block) for i in chosen for block in self.steps[i].blocks()]
        steps, landings = [self.steps[i] for i, _, _ in blocks], [landing for _, _, landing in blocks]
        counts = np.array([landing.size for landing in landings], np.intp)

        def each(values: Sequence[int]) -> Indexes:
            return np.repeat(np.array(values, np.intp), counts)

        within = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
        right, left = np.divmod(within, each([landing.shape[1] for landing in landings]))
        row = np.concatenate([np.empty(0, np.intp)] + [landing.ravel() for landing in landings])
        void = row >= each([step.rows for step in steps])
        row += self._start[len(self.leaves) + each([i for i, _, _ in blocks])]
        row[void] = -1
        left += self._start[each([step.left for step in steps])]
        right += self._start[each([step.right for step in steps])] + each([first for _, first, _ in blocks])
        return row, left, right

    def _rows(self, table: int) -> slice:
        """Without those of its leak."""
        leaked = len(self._leaks[table].states) if table in self._leaks else 0
        return slice(int(self._start[table]), int(self._stop[table]) - leaked)

    def _leaked_rows(self, table: int) -> slice:
        return slice(self._rows(table).stop, int(self._stop[table]))

    def _forward(self, r: Floats, q: Floats) -> Floats:
        values = np.empty((self._size, *r.shape[1:]))
        values[: len(self._state)] = np.stack([r, q, np.ones_like(r)])[self._state, self._variable]
        for stage in self._stages:
            values[stage.rows] = stage.product(values, values)
        return values

    def _sums(self, root: Floats) -> Floats:
        """The last table as the chances that the network works, that this is not known, and that it fails."""
        return np.stack([root[self.outcome == status].sum(axis=0) for status in (LIVE, UNKNOWN, FAILED)])

    def _totals(self, values: Floats, r: Floats, q: Floats) -> Floats:
        """As `_sums`, with the leaks. Two may hold the same state of the network, which only widens the bounds."""
        sums = self._sums(values[self._rows(-1)])
        for table, leak in self._leaks.items():
            sums[1] += (values[self._leaked_rows(table)] * leak.chances(r, q)).sum(axis=0)
        return sums

    def read(self, sums: Floats) -> Floats:
        """The six fields of a result."""
        good, unknown, bad = sums
        if self.method == "exact":
            r, q = settled(good, bad)
            return np.stack([r, q, r, r, q, q])
        # Only positive numbers are added and multiplied, so rounding errors stay relative; the bounds allow for them.
        slack = 4 * np.finfo(float).eps * len(self.steps)
        if self._leaks:
            unknown = np.minimum(unknown, np.maximum(1 - (good + bad) * (1 - slack), 0.0))
        lower, q_upper = settled(good * (1 - slack), (bad + unknown) * (1 + slack))
        upper, q_lower = settled((good + unknown) * (1 + slack), bad * (1 - slack))
        r, q = settled(good + unknown / 2, bad + unknown / 2)
        return np.stack([r, q, lower, upper, q_lower, q_upper]).clip(0, 1)

    def evaluate(self, r: Floats, q: Floats, progress: Progress) -> Floats:
        """Six fields x n, for n columns of values."""
        columns = max(1, WORKING_FLOATS // self._widest)
        parts = []
        for start in range(0, r.shape[1], columns):
            progress("Evaluating", start / r.shape[1])
            part = start if min(columns, r.shape[1]) == 1 else slice(start, start + columns)
            some = r[:, part], q[:, part]
            parts.append(self.read(self._totals(self._forward(*some), *some)).reshape(6, -1))
        return np.concatenate(parts, axis=1)

    def _backward(self, values: Floats, status: int, r: Floats, q: Floats) -> Floats:
        """The derivative of one of the totals by the weight of each state of each variable: state x variable."""
        slopes = np.zeros(self._size)
        slopes[self._rows(-1)] = self.outcome == status
        for table, leak in self._leaks.items() if status == UNKNOWN else ():
            slopes[self._leaked_rows(table)] = leak.chances(r, q)
        for stage in reversed(self._stages):
            stage.backward(values, slopes, slopes)
        return self._by_state(slopes, len(r))

    def _by_state(self, slopes: Floats, variables: int) -> Floats:
        cells = self._state * variables + self._variable
        return np.bincount(cells, slopes[: len(cells)], 3 * variables).reshape(3, variables).astype(np.float64)

    def slopes(self, r: Floats, q: Floats, statuses: Sequence[int]) -> tuple[float, list[Floats]]:
        """The chance that is not known; and the derivatives of each of these totals, as state x variable."""
        values = self._forward(r, q)
        return self._totals(values, r, q)[1], [self._backward(values, status, r, q) for status in statuses]

    def drift(self, r: Floats, q: Floats, towards: Floats) -> Floats:
        """How fast the derivatives of Q change as each variable's weight moves from working to failing at this pace."""
        values, moves = self._forward(r, q), np.empty(self._size)
        moves[: len(self._state)] = np.outer([-1.0, 1.0, 0.0], towards)[self._state, self._variable]
        for stage in self._stages:
            moves[stage.rows] = stage.product(moves, values) + stage.product(values, moves)
        slopes, drifts = np.zeros((2, self._size))
        slopes[self._rows(-1)] = self.outcome == FAILED
        for stage in reversed(self._stages):
            stage.backward(values, slopes, slopes)
            stage.backward(values, drifts, drifts)
            stage.backward(moves, slopes, drifts)
        return self._by_state(drifts, len(r))

    def lines(self, r: Floats, q: Floats) -> tuple[Floats, Floats]:
        """The six fields; and six fields x variable x 2, with each alone failed (index 0) or perfect (index 1)."""
        values = self._forward(r, q)
        totals = self._totals(values, r, q)
        ends = np.tile(totals[:, None, None], (1, len(r), 2))
        for place, status in enumerate((LIVE, UNKNOWN, FAILED)):
            if status != UNKNOWN or self.method != "exact":
                by_state = self._backward(values, status, r, q)
                ends[place, self._variable] = (by_state[[FAILS, WORKS]] + by_state[EITHER]).T[self._variable]
        if self._leaks:  # a leak need not lie above the variable, and then it counts whatever the variable does
            ends[1, self._variable] += totals[1]
        for table, leak in self._leaks.items():  # or else the variable is a node on its boundary, and weighs its rows
            if len(leak.variables):
                ends[1, leak.variables] += leak.lines(values[self._leaked_rows(table)], r, q)
        return self.read(totals), self.read(ends)

    def gradient(self, r: Floats, q: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """The six fields; ∂R/∂r for every variable, from whichever of R and Q is small; Q given each one works; and
        how far the slope may be from the truth.

        The third is a sum of positive terms, so it keeps its digits even where one link causes nearly all of Q.
        """
        errors = np.zeros(len(r))
        if self.method != "exact":
            fields, ends = self.lines(r, q)
            errors[self._variable] = error_of(Results.of_stack(ends, self.method)).sum(axis=1)[self._variable]
            slopes = np.diff(ends[0] if fields[0] < fields[1] else -ends[1])[:, 0]
            return fields, slopes.clip(0.0, 1.0), ends[1, :, 1], errors
        values = self._forward(r, q)
        fields = self.read(self._totals(values, r, q))
        of_q = self._backward(values, FAILED, r, q)
        small = self._backward(values, LIVE, r, q) if fields[0] < fields[1] else -of_q
        slopes = small[WORKS] - small[FAILS]
        slopes[slopes <= _ROUNDING * np.abs(small[WORKS])] = 0.0
        perfect = np.full(len(r), fields[1])
        perfect[self._variable] = (of_q[WORKS] + of_q[EITHER])[self._variable]
        return fields, slopes.clip(0.0, 1.0), perfect.clip(0.0, 1.0), errors

    def corners(self, free: Sequence[int], r: Floats, q: Floats, budget: Budget, progress: Progress) -> Floats:
        """Six fields x 2 x ... x 2. Only the joins above the free variables are redone, one column for each corner.

        Near the root, where nearly all of them lie below, it is cheaper to come down with slopes and meet half way.
        """
        first = len(self.leaves)
        axes = {i: [leaf.variable] for i, leaf in enumerate(self.leaves) if leaf.variable in free}
        tables = {i: np.array([[0.0, 1.0], [1.0, 0.0], [1.0, 1.0]])[list(self.leaves[i].states)] for i in axes}
        redone = {}
        for i, step in enumerate(self.steps, first):
            if step.left in axes or step.right in axes:
                axes[i] = axes.get(step.left, []) + axes.get(step.right, [])
                redone[i] = step
        statuses = [LIVE, FAILED] + [UNKNOWN] * (self.method != "exact")
        descent = [] if self._leaks else _descent(redone, axes, len(statuses))
        work = largest = 0
        for i, below in descent:
            step = redone.pop(i)
            work += step.pairs * len(statuses) << (len(free) - len(axes[i]))
            largest = max(
                largest, int(self._stop[below] - self._start[below]) * len(statuses) << (len(free) - len(axes[below]))
            )
        work += sum(step.pairs << len(axes[i]) for i, step in redone.items())
        largest = max([largest, *(step.rows << len(axes[i]) for i, step in redone.items())])
        if work * _PAIR_SECONDS > max(budget.seconds, 1) or 24 * largest > max(budget.megabytes, 50) * 1e6:
            raise LimitError(
                f"a section over {len(free)} links of this network needs about {work * _PAIR_SECONDS:.0f} s "
                f"and {24 * largest / 1e6:.0f} MB",
                "Leave fewer links free, or raise the budget.",
            )

        def at_corners(columns: Floats, below: list[int]) -> Floats:
            """Columns over some of the free variables, as an axis for each free variable."""
            order = below + [variable for variable in free if variable not in below]
            spread = columns.reshape(len(columns), *[2] * len(below), *[1] * (len(free) - len(below)))
            return spread.transpose(0, *(1 + order.index(variable) for variable in free))

        values = self._forward(r, q)
        sums = np.zeros((3, *[2] * len(free)))

        def add_leak(table: int, leaked: Floats) -> None:
            for face, chances in self._leaks[table].by_corner(free, r, q):
                sums[(slice(1, 2), *face)] += at_corners(chances[None] @ leaked, axes.get(table, []))

        for table in self._leaks:
            if table not in axes:
                add_leak(table, values[self._leaked_rows(table), None])

        def columns_of(table: int) -> Floats:
            return tables.pop(table) if table in axes else values[self._rows(table), None]

        done = 0
        for i, step in redone.items():
            left, right = map(columns_of, step[:2])
            if step.pairs > _SMALL_PAIRS:
                progress("Cutting", done / work)
            tables[i] = join_columns(step, left, right)
            if i in self._leaks:
                tables[i], leaked = np.split(tables[i], [-len(self._leaks[i].states)])
                add_leak(i, leaked)
            done += step.pairs << len(axes[i])
        last = first + len(self.steps) - 1
        if not descent:
            return self.read(sums + at_corners(self._sums(columns_of(last)), axes.get(last, [])))
        slopes, outside = np.equal.outer(statuses, self.outcome).astype(float), []
        for i, last in descent:
            step = self.steps[i - first]
            if step.pairs > _SMALL_PAIRS:
                progress("Cutting", min(1.0, done / work))
            done += step.pairs * len(slopes)
            other = step.right if last == step.left else step.left
            rows = self._rows(last)
            slopes = descend(step, slopes, columns_of(other), last == step.left, rows.stop - rows.start)
            outside += axes.get(other, [])
        met = (slopes @ columns_of(last)).reshape(len(statuses), -1)
        sums[statuses] = at_corners(met, outside + axes[last])
        return self.read(sums)


def _descent(redone: dict[int, Step], axes: dict[int, list[int]], totals: int) -> list[tuple[int, int]]:
    """The joins from the root down that are cheaper from above, each with the table below it on the way."""
    if sum(step.pairs << len(axes[i]) for i, step in redone.items()) < _SMALL_CUT:
        return []
    path, table = [], max(redone)
    count = len(axes[table])
    while table in redone and totals << (count - len(axes[table])) < 1 << len(axes[table]):
        below = max(redone[table][:2], key=lambda own: len(axes.get(own, ())))
        path.append((table, below))
        table = below
    return path

"""A solver whose variables are segments, asked about the links and nodes that lie in series within them."""

from collections.abc import Mapping, Sequence

import numpy as np

from geomodel.engine.budget import Budget, Progress
from geomodel.engine.result import Floats
from geomodel.engine.solver import Solver, of_demand


def _logs(r: Floats, q: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return np.where(q < r, np.log1p(-q), np.log(r))


class Series:
    """Each segment has the place of its first variable."""

    def __init__(self, series: Mapping[int, list[int]]) -> None:
        self.members = np.array([v for variables in series.values() for v in variables], np.intp)
        self.heads = np.array([head for head, variables in series.items() for _ in variables], np.intp)
        self._starts = np.flatnonzero(self.members == self.heads)

    def merged(self, r: Floats, q: Floats) -> tuple[Floats, Floats]:
        """The values with those of the whole segments at their places."""
        r, q = r.copy(), q.copy()
        logs = np.add.reduceat(_logs(r[self.members], q[self.members]), self._starts)
        r[self.heads[self._starts]], q[self.heads[self._starts]] = np.exp(logs), 0.0 - np.expm1(logs)
        return r, q

    def others(self, r: Floats, q: Floats) -> tuple[Floats, Floats]:
        """For each of the `members`, r and q of the rest of its segment. Sums from both ends lose no digits."""
        logs = _logs(r[self.members], q[self.members])
        rest = np.zeros(len(logs))
        for own, into in zip(np.split(logs, self._starts[1:]), np.split(rest, self._starts[1:]), strict=True):
            into[1:] = own[:-1].cumsum()
            into[:-1] += own[:0:-1].cumsum()[::-1]
        return np.exp(rest), 0.0 - np.expm1(rest)


class Segmented:
    def __init__(self, solver: Solver, series: Series) -> None:
        self._solver, self._series = solver, series
        self.method, self.seconds, self.megabytes = solver.method, solver.seconds, solver.megabytes

    def evaluate(self, r: Floats, q: Floats, progress: Progress) -> Floats:
        return self._solver.evaluate(*self._series.merged(r, q), progress)

    def gradient(self, r: Floats, q: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        fields, slopes, perfect, errors = self._solver.gradient(*self._series.merged(r, q))
        members, heads, (works, fails) = self._series.members, self._series.heads, self._series.others(r, q)
        perfect[members] = perfect[heads] + fails * slopes[heads]
        slopes[members], errors[members] = works * slopes[heads], errors[heads]
        return fields, slopes, perfect, errors

    def lines(self, r: Floats, q: Floats) -> tuple[Floats, Floats]:
        fields, ends = self._solver.lines(*self._series.merged(r, q))
        members, (works, fails) = self._series.members, self._series.others(r, q)
        ends[:, members] = ends[:, self._series.heads]
        ends[:, members, 1] = (works * ends[:, members, 1] + fails * ends[:, members, 0]).clip(0, 1)
        return fields, ends

    def corners(self, free: Sequence[int], r: Floats, q: Floats, budget: Budget, progress: Progress) -> Floats:
        head_of = dict(zip(self._series.members.tolist(), self._series.heads.tolist(), strict=True))
        heads = [head_of.get(variable, variable) for variable in free]
        segments = list(dict.fromkeys(heads))
        r, q = r.copy(), q.copy()
        r[list(free)], q[list(free)] = 1.0, 0.0
        r, q = self._series.merged(r, q)
        fields = self._solver.corners(segments, r, q, budget, progress)
        for axis, head in enumerate(segments, 1):  # with its free variables perfect, the rest of a segment may fail
            failed, perfect = fields.take(0, axis), fields.take(1, axis)
            fields = np.stack([failed, (r[head] * perfect + q[head] * failed).clip(0, 1)], axis)
        states = np.indices([2] * len(free))
        return fields[(slice(None), *(states[np.equal(heads, head)].min(axis=0) for head in segments))]

    def supplied(self, r: Floats, q: Floats, progress: Progress) -> Floats:
        return of_demand(self._solver).supplied(*self._series.merged(r, q), progress)

    def interruptions(self, r: Floats, q: Floats, failures: Floats) -> Floats:
        members, heads = self._series.members, self._series.heads
        merged = failures.copy()
        merged[heads] = np.bincount(heads, failures[members] * self._series.others(r, q)[0])[heads]
        return of_demand(self._solver).interruptions(*self._series.merged(r, q), merged)

"""The last resort: count connected trials. Bit t of an integer stands for trial t, so one AND serves thousands."""

import math
from collections.abc import Callable, Sequence
from functools import reduce
from operator import and_
from typing import NoReturn, TypeVar

import numpy as np

from geomodel.engine.budget import Budget, Progress
from geomodel.engine.problem import Problem
from geomodel.engine.result import CONFIDENCE, Floats, Method
from geomodel.errors import LimitError

_Tally = TypeVar("_Tally")
_BATCH_BITS = 400_000_000
_MOST_TRIALS = 1 << 15
_TRIAL_SECONDS_A_LINK = 3e-9
_CORNER_SHARE = 0.05  # a corner starts from what its neighbour reached, so it costs a small part of a fresh run


class Sampler:
    """Seeded estimates. Each variable has a random stream of its own, so nearby values give nearby estimates."""

    method: Method = "estimate"
    megabytes = 0.0

    def __init__(self, problem: Problem, budget: Budget, seed: int) -> None:
        self._problem, self._seed = problem, seed
        size = max(1, len(problem.links))
        wanted = max(1024, min(int(budget.seconds / 20 / (size * _TRIAL_SECONDS_A_LINK)), 50_000 * int(budget.seconds)))
        self._batch = min(wanted, _MOST_TRIALS, max(1024, _BATCH_BITS // size))
        self._batches = wanted // self._batch
        self.trials = self._batch * self._batches
        self.seconds = self.trials * size * _TRIAL_SECONDS_A_LINK
        self._around: dict[int, list[tuple[int, int]]] = {}
        for link, (_, a, b) in enumerate(problem.links):
            self._around.setdefault(a, []).append((link, b))
            self._around.setdefault(b, []).append((link, a))
        # A link needs its own variable, and those of its ends that can fail.
        self._needs = [
            (v, *(problem.fallible[end] for end in ends if end in problem.fallible)) for v, *ends in problem.links
        ]
        self._shares: dict[int, float] = {}
        for home, share in zip(problem.demand.homes, problem.demand.shares, strict=True) if problem.demand else ():
            self._shares[home] = self._shares.get(home, 0.0) + share
        self._order = [problem.demand.hub] if problem.demand else sorted(problem.required & self._around.keys())[:1]
        seen = set(self._order)
        for node in self._order:
            fresh = dict.fromkeys(other for _, other in self._around.setdefault(node, []) if other not in seen)
            seen.update(fresh)
            self._order += fresh

    def evaluate(self, r: Floats, q: Floats, progress: Progress) -> Floats:
        counts = [self._count([], r[:, i], q[:, i], progress)[0] for i in range(r.shape[1])]
        return interval(np.array(counts), self.trials, 1 - CONFIDENCE)

    def gradient(self, r: Floats, q: Floats) -> NoReturn:
        raise LimitError(
            "this network could only be sampled within the budget, and sampling gives no gradient",
            "Raise the budget, or take the slope of a section over the links that interest you.",
        )

    lines = gradient

    def corners(self, free: Sequence[int], r: Floats, q: Floats, budget: Budget, progress: Progress) -> Floats:
        """The corners' intervals hold all at once, so the interval interpolated between them holds too."""
        corners = 1 << len(free)
        if corners * _CORNER_SHARE * self.seconds > max(budget.seconds, 1):
            raise LimitError(
                f"sampling a section over {len(free)} links needs about {corners * _CORNER_SHARE * self.seconds:.0f} s",
                "Leave fewer links free.",
            )
        fields = interval(np.array(self._count(free, r, q, progress)), self.trials, (1 - CONFIDENCE) / corners)
        return fields.reshape(6, *[2] * len(free))

    def supplied(self, r: Floats, q: Floats, progress: Progress) -> Floats:
        homes = self._problem.demand.homes if self._problem.demand else []
        counts = np.zeros(len(homes))
        for batch in range(self._batches):
            counts += self._run(
                batch, [], r, q, progress, lambda reach, _: [reach.get(h, 0).bit_count() for h in homes]
            )[0]
        return interval(counts, self.trials, 1 - CONFIDENCE)

    def _count(self, free: Sequence[int], r: Floats, q: Floats, progress: Progress) -> list[float]:
        """Connected trials at each corner; the first free variable is the highest bit of the corner's number."""
        counts = [0.0] * (1 << len(free))
        for batch in range(self._batches):
            progress("Sampling", batch / self._batches)
            for corner, count in self._run(batch, free, r, q, progress, self._connected).items():
                counts[corner] += count
        return counts

    def _connected(self, reach: dict[int, int], possible: int) -> float:
        """Under a demand each trial counts by the share that it supplies, which varies less than a yes or no would."""
        if self._shares:
            served = math.fsum(share * reach.get(home, 0).bit_count() for home, share in self._shares.items())
            return min(served, self._batch)
        for node in self._problem.required & reach.keys():
            possible &= reach[node]
        return possible.bit_count()

    def _run(
        self,
        batch: int,
        free: Sequence[int],
        r: Floats,
        q: Floats,
        progress: Progress,
        tally: Callable[[dict[int, int], int], _Tally],
    ) -> dict[int, _Tally]:
        """`tally` gets the trials in which each node is reached, and those in which the vital variables work."""
        problem = self._problem
        every = (1 << self._batch) - 1

        def draw(variable: int) -> int:
            return 0 if variable in free else self._draw(batch, variable, r[variable], q[variable])

        vital = every
        for variable in problem.vital:
            vital &= every if variable in free else draw(variable)
        needed = sum(1 << i for i, variable in enumerate(reversed(free)) if variable in problem.vital)
        needs = self._needs
        touched: dict[int, list[int]] = {variable: [] for variable in free}
        drawn = {variable: draw(variable) for variable in set(problem.fallible.values())}
        works = []
        for link, variables in enumerate(needs):
            own = draw(variables[0])
            for variable in variables:
                if variable in touched:
                    touched[variable].append(link)
                    drawn[variables[0]] = own
            works.append(reduce(and_, map(drawn.__getitem__, variables[1:]), own))
        counts = {}

        def put(variable: int, trials: int) -> None:
            drawn[variable] = trials
            for link in touched[variable]:
                works[link] = reduce(and_, map(drawn.__getitem__, needs[link]))

        def visit(corner: int, start: int, reach: dict[int, int], changed: set[int]) -> None:
            progress("Sampling", batch / self._batches)
            self._spread(reach, works, changed)
            counts[corner] = tally(reach, vital if corner & needed == needed else 0)
            for i in range(start, len(free)):
                put(free[i], every)
                ends = {node for link in touched[free[i]] for node in problem.links[link][1:]}
                visit(corner | 1 << (len(free) - 1 - i), i + 1, dict(reach), ends)
                put(free[i], 0)

        visit(0, 0, dict.fromkeys(self._order, 0) | dict.fromkeys(self._order[:1], every), set(self._order[:1]))
        return counts

    def _draw(self, batch: int, variable: int, r: float, q: float) -> int:
        """The trials in which the variable works. Only the rarer outcome is drawn, by the gaps between its trials."""
        rare, size = min(r, q), self._batch
        bits = 0
        if rare > 0:
            random = np.random.default_rng([self._seed, batch, variable])
            hits = np.zeros(size + 1, bool)
            reached = 0.0
            while reached <= size:
                count = int(size * rare + 4 * (size * rare) ** 0.5) + 4
                gaps = np.floor(random.standard_exponential(count) / -np.log1p(-max(rare, 1e-300))) + 1
                places = reached + np.cumsum(gaps)
                hits[places[places <= size].astype(np.intp)] = True
                reached = places[-1]
            bits = int.from_bytes(np.packbits(hits[1:], bitorder="little").tobytes(), "little")
        return bits if r < q else bits ^ ((1 << size) - 1)

    def _spread(self, reach: dict[int, int], works: list[int], changed: set[int]) -> None:
        """Pass `reach` along working links, outwards and back in turn, until nothing changes."""
        order = self._order
        while changed:
            for node in order:
                if node in changed:
                    changed.remove(node)
                    for link, other in self._around[node]:
                        wider = reach[other] | (reach[node] & works[link])
                        if wider != reach[other]:
                            reach[other] = wider
                            changed.add(other)
            order = order[::-1]


def interval(connected: np.ndarray, trials: int, risk: float) -> Floats:
    """The six fields, with the Clopper-Pearson interval: it keeps a width when every trial came out alike."""
    from scipy.special import betaincinv

    def bounds(hits: np.ndarray) -> list[Floats]:
        low = np.where(hits > 0, betaincinv(np.where(hits > 0, hits, 1), trials - hits + 1, risk / 2), 0.0)
        high = np.where(
            hits < trials, betaincinv(hits + 1, np.where(hits < trials, trials - hits, 1), 1 - risk / 2), 1.0
        )
        return [low, high]

    failed = trials - connected
    return np.stack([connected / trials, failed / trials, *bounds(connected), *bounds(failed)])

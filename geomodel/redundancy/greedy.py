"""Good designs quickly: change one link at a time, by gain for cost."""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from geomodel.engine.result import Floats
from geomodel.redundancy.keepers import ROUNDING, Best, Clock, Keeper, Stop
from geomodel.redundancy.parts import LOST
from geomodel.redundancy.space import Box, Columns, Space, best_of

_FRONT_POINTS = 120
_RUNGS = 32


def offer(space: Space, keeper: Keeper, design: Columns) -> None:
    keeper.offer(space.vector(design)[:, None], lambda _: design.copy())


class _Walk:
    """A design that moves. The gains in a large part are renewed only as often as `seconds` allow."""

    def __init__(self, space: Space, design: Columns, seconds: float) -> None:
        self._space, self.design = space, design
        self.loss, self._changes = space.singles(design)
        self._home = {int(row): i for i, (_, rows) in enumerate(space.parts) for row in rows}
        self._stride = [math.ceil(4 * part.seconds * len(rows) / seconds) or 1 for part, rows in space.parts]
        self._moves = [0] * len(space.parts)

    def gains(self) -> Floats:
        return self._changes[self._space.rows, self.design][:, None] - self._changes

    def uses(self) -> tuple[Floats, Floats]:
        """Of the design, and what each choice would add."""
        now = self._space.own[self._space.rows, self.design, 1:]
        return now.sum(axis=0), self._space.own[..., 1:] - now[:, None]

    def move(self, scores: Floats) -> bool:
        """To the choice with the highest score, unless all are -inf."""
        row, column = divmod(int(scores.argmax()), scores.shape[1])
        if scores[row, column] == -np.inf:
            return False
        self.loss += self._changes[row, column] - self._changes[row, self.design[row]]
        self.design[row] = column
        if (i := self._home.get(row)) is not None:
            self._moves[i] += 1
            if self._moves[i] % self._stride[i] == 0:
                part, rows = self._space.parts[i]
                self._changes[rows] = self._space.part_singles(part, rows, self.design)[1]
        return True


def _weights(space: Space, box: Box, limits: Floats, column: int) -> Floats:
    """What a unit of each resource costs: as a share of its budget, and far more if it is the one to be saved."""
    most = np.where(box[..., None], space.own[..., 1:], 0).max(axis=1).sum(axis=0)
    weights = 1 / np.maximum(np.minimum(limits[1:], most), 1e-100)
    return weights * np.where(np.arange(1, len(limits)) == column, 1e3, 1.0)


def _climb(space: Space, box: Box, limits: Floats, weights: Floats, start: Columns, seconds: float) -> Iterator[_Walk]:
    walk = _Walk(space, start, seconds)
    while True:
        yield walk
        gains, (used, more) = walk.gains(), walk.uses()
        better = space.q < space.q[space.rows, walk.design][:, None]
        open_ = box & better & (gains > 0) & (used + more <= limits[1:]).all(axis=2)
        if not walk.move(np.where(open_, gains / np.maximum(more @ weights, 1e-100), -np.inf)):
            return


def _cheapest(space: Space, box: Box, weights: Floats) -> Columns:
    return np.where(box, space.own[..., 1:] @ weights, np.inf).argmin(axis=1)


def _stripped(space: Space, box: Box, limits: Floats, weights: Floats, clock: Clock) -> Columns:
    """From the best of everything down into the budgets. It serves where cheap designs have R = 0, and so no slope."""
    walk = _Walk(space, best_of(box), clock.seconds / 4)
    while True:
        clock.tick()
        used, more = walk.uses()
        excess = (used - limits[1:]).clip(0) @ weights
        saved = excess - (used + more - limits[1:]).clip(0) @ weights
        if not walk.move(np.where(box & (saved > 1e-12 * excess), walk.gains() / saved.clip(1e-100), -np.inf)):
            return walk.design


def seed(space: Space, box: Box, keeper: Best, clock: Clock) -> None:
    """Give the keeper a first design, if one is easily found."""
    limits = keeper.limits.copy()
    weights = _weights(space, box, limits, keeper.column)

    def climb(start: Columns) -> None:
        try:
            for walk in _climb(space, box, limits, weights, start, clock.seconds / 2):
                if keeper.column and walk.loss <= limits[0] * 1.001 and space.vector(start)[0] <= limits[0]:
                    return
                clock.tick()
        finally:
            offer(space, keeper, start)

    if keeper.column:
        offer(space, keeper, best_of(box))
    climb(_cheapest(space, box, weights))
    if keeper.vector[0] >= LOST:
        climb(_stripped(space, box, limits, weights, clock))


def _seed_ladder(space: Space, box: Box, keeper: Keeper, clock: Clock, least: float) -> None:
    """A design for each of many budgets, where the cheapest is no start: it has R = 0, or breaks another budget."""
    most = np.where(box, space.own[..., keeper.column], 0).max(axis=1).sum()
    for share in sorted(np.arange(1, _RUNGS + 1) / _RUNGS, key=lambda share: share.as_integer_ratio()[1]):
        best = Best(0, keeper.limits)
        best.limits[keeper.column] = (least + share * (most - least)) * (1 + ROUNDING)
        seed(space, box, best, clock)
        if best.design is not None:
            offer(space, keeper, best.design)


def seed_front(space: Space, box: Box, keeper: Keeper, clock: Clock) -> None:
    """Designs along the whole greedy way. Only the ladder heeds the time limit."""
    weights = _weights(space, box, keeper.limits, keeper.column)
    design, every = _cheapest(space, box, weights), math.ceil(len(box) / _FRONT_POINTS)
    if (start := space.vector(design))[0] >= LOST or (start > keeper.limits).any():
        with suppress(Stop):
            _seed_ladder(space, box, keeper, clock, start[keeper.column])
    for i, _ in enumerate(_climb(space, box, keeper.limits, weights, design, 1.0)):
        clock.report()
        if i % every == 0:
            offer(space, keeper, design)
    offer(space, keeper, design)
    offer(space, keeper, best_of(box))

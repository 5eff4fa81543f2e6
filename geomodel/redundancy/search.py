"""Branch and bound over boxes of designs.

A part with few designs in the box becomes a table, and the choice from the tables is a knapsack. A part with too many
is replaced by a lower bound that is a sum over its links, and the box is halved until it is dropped or can be solved.
"""

import heapq
import math
from contextlib import suppress
from functools import partial
from itertools import count

import numpy as np

from geomodel.engine.result import Floats
from geomodel.redundancy.greedy import offer
from geomodel.redundancy.keepers import Best, Clock, Keeper, Stop
from geomodel.redundancy.knapsack import Packed, pack, undominated
from geomodel.redundancy.parts import Part
from geomodel.redundancy.screening import least_with, screened
from geomodel.redundancy.space import Box, Columns, Space, best_of, size_of, worst_of

_EFFORT = 2e6
_IDLE_NEIGHBOURHOODS = 12
_MOST_BYTES = 2e8
_MOST_ENTRIES = 1_500_000


def _large(space: Space, box: Box) -> list[tuple[Part, Columns]]:
    """The parts that get no table: each that is too large alone, and the largest while all are too many."""
    sizes = [size_of(box[rows]) for _, rows in space.parts]
    large, entries = [], 0
    for i in sorted(range(len(sizes)), key=sizes.__getitem__):
        if sizes[i] > space.parts[i][0].most or (entries := entries + sizes[i] - 1) > _MOST_ENTRIES:
            large.append(space.parts[i])
    return large


def within_reach(space: Space, box: Box, tables: float = 5000) -> bool:
    """Whether the search would end after so many tables, even if no bound ever dropped a box."""
    return space.exact and math.prod(size_of(box[rows]) // part.most + 1 for part, rows in space.parts) <= tables


def _table(space: Space, part: Part, rows: Columns, box: Box) -> Floats:
    table = np.zeros((space.own.shape[2], 1))
    for row in rows[::-1]:
        table = (space.own[row, box[row]].T[:, :, None] + table[:, None, :]).reshape(len(table), -1)
    table[0] = part.table([space.q[row, box[row]] for row in rows])
    return table


def _pack(space: Space, box: Box, keeper: Keeper, clock: Clock, floor: int = 0, effort: float = math.inf) -> Packed:
    """The knapsack over the box, with this one of the two `floors` for each large part."""
    large = {id(part) for part, _ in _large(space, box)}
    own, base, alone = space.own.copy(), np.zeros(space.own.shape[2]), np.ones(len(box), bool)
    worst, best = (space.q[space.rows, ends(box)] for ends in (worst_of, best_of))
    base[0] = space.constant
    menus, groups = [], []
    for part, rows in space.parts:
        if id(part) in large:
            work = partial(part.floors, worst[rows], best[rows], space.q[rows])
            constant, terms = space.remembered("floors", part, box[rows], work)[floor]
            own[rows, :, 0] = terms
            base[0] += constant - 1e-13 * (constant + np.abs(terms[box[rows]]).sum())
        else:
            menus.append(space.remembered("table", part, box[rows], partial(_table, space, part, rows, box)))
            groups.append(rows)
            alone[rows] = False
    first = worst_of(box)
    settled = alone & (box.sum(axis=1) == 1)
    base += own[settled, first[settled]].sum(axis=0)
    singles = np.flatnonzero(alone & ~settled)
    menus += [own[row, box[row]].T for row in singles]
    rank = np.argsort(~box, axis=1, kind="stable")

    def design(picks: Columns) -> Columns:
        found = first.copy()
        for rows, pick in zip(groups, picks.tolist(), strict=False):
            for row in rows[::-1]:
                pick, place = divmod(pick, int(box[row].sum()))
                found[row] = rank[row, place]
        found[singles] = rank[singles, picks[len(groups) :][: len(singles)]]
        return found

    return pack(base, menus or [np.zeros((len(base), 1))], keeper, design, clock, effort)


def _floor(space: Space, box: Box, keeper: Best, clock: Clock, effort: float) -> float:
    """A lower bound on the keeper's column for the wanted designs in the box; inf if there are none."""
    found = -math.inf
    for floor in (0, 1) if _large(space, box) else (0,):
        relaxed = Best(keeper.column, keeper.limits)
        packed = _pack(space, box, relaxed, clock, floor, effort)
        if relaxed.design is not None:
            offer(space, keeper, relaxed.design)
        reached = math.inf if relaxed.design is None else float(np.nextafter(relaxed.limits[keeper.column], np.inf))
        found = max(found, reached if packed.complete else min(reached, packed.floor))
        if found > keeper.limits[keeper.column]:
            return math.inf
    return found


def _halves(space: Space, box: Box, large: list[tuple[Part, Columns]]) -> list[Box]:
    """Divide the choices of the link that matters most in a large part."""
    rows = np.concatenate([rows for _, rows in large])
    rows = rows[box[rows].sum(axis=1) > 1]
    worst, best = worst_of(box), best_of(box)
    stakes = space.singles(best)[1][rows, worst[rows]] - space.singles(worst)[1][rows, best[rows]]
    row = rows[stakes.argmax()]
    columns = np.flatnonzero(box[row])
    halves = [box.copy(), box.copy()]
    halves[0][row, columns[: len(columns) // 2]] = halves[1][row, columns[len(columns) // 2 :]] = False
    return halves


def _improve(space: Space, box: Box, keeper: Best, clock: Clock) -> None:
    """Solve boxes around the best design, in which a few promising links of each large part are open."""
    random, idle = np.random.default_rng(0), 0
    while keeper.design is not None and idle < _IDLE_NEIGHBOURHOODS:
        design, near = keeper.design, box.copy()
        near[space.rows, design] = True
        changes = space.singles(design)[1]
        costs = (space.own[..., 1:] / keeper.vector[1:].clip(1e-100)).sum(axis=2)
        more = costs - costs[space.rows, design][:, None]
        rates = (np.abs(changes) / np.abs(more).clip(1e-100)).clip(1e-300) * random.lognormal(0, 0.5, (len(box), 1))
        # The best buys not yet made, in turn with the worst that were made.
        ups = np.where(near & (more > 0), -rates, np.inf).min(axis=1)
        downs = np.where(near & (more < 0), rates, np.inf).min(axis=1)
        for part, rows in _large(space, near):
            turns = [np.where(np.isinf(key[rows]), np.inf, key[rows].argsort().argsort()) for key in (ups, downs)]
            order = rows[np.minimum(*turns).argsort(kind="stable")]
            closed = order[np.cumsum(np.log(near[order].sum(axis=1))) > math.log(part.most) - 1e-9]
            near[closed] = np.arange(box.shape[1]) == design[closed, None]
        if not _large(space, near):
            _pack(space, near, keeper, clock, effort=_EFFORT)
        idle = idle + 1 if keeper.design is design else 0


def search(space: Space, box: Box, keeper: Keeper, clock: Clock) -> float:
    """Offer the keeper every design in the box that it wants.

    Returns a lower bound on the keeper's column for the designs not reached in time, which is inf if there are none.
    """
    rows, columns = np.nonzero(box)
    kept = undominated(np.vstack([space.q[box], space.own[box][:, 1:].T]), rows)
    box = np.zeros_like(box)
    box[rows[kept], columns[kept]] = True
    order, far = count(), not within_reach(space, box)
    steps = _Steps(space, keeper, clock, far)
    waiting: list[tuple[float, int, Box]] = []
    floor = float(_least(space, box)[keeper.column])
    with suppress(Stop):
        if isinstance(keeper, Best):
            floor = max(floor, _floor(space, box, keeper, clock, _EFFORT))
            if not space.exact:
                return float(floor)
            if floor < math.inf and far:
                _improve(space, box, keeper, clock)
        while floor <= keeper.limits[keeper.column]:
            clock.tick()
            for bound, half in steps.take(box, floor):
                heapq.heappush(waiting, (bound, -next(order), half))
            if not waiting:
                break
            floor, _, box = heapq.heappop(waiting)
            if len(waiting) * (box.size + 300) > _MOST_BYTES:
                raise Stop
        return math.inf
    return float(floor) if floor <= keeper.limits[keeper.column] else math.inf


def _least(space: Space, box: Box) -> Floats:
    return (least_with(space, box, "resources") + least_with(space, box, "reliability"))[0, box[0]].min(axis=0)


class _Steps:
    """Bounds cost more than a few tables do, so in a search that can end without them they must earn their turns."""

    def __init__(self, space: Space, keeper: Keeper, clock: Clock, needs_bounds: bool) -> None:
        self._space, self._keeper, self._clock = space, keeper, clock
        self._turns, self._effort = (math.inf, _EFFORT) if needs_bounds else (4.0, _EFFORT / 50)

    def take(self, whole: Box, floor: float) -> list[tuple[float, Box]]:
        """Solve or drop the box, or give its halves with a lower bound."""
        space, keeper = self._space, self._keeper
        box = screened(space, whole, keeper.limits)
        if box is None or not len(keeper.wanted((least := _least(space, box))[:, None])):
            return []
        if not (large := _large(space, box)):
            _pack(space, box, keeper, self._clock)
            return []
        floor = max(floor, least[keeper.column])
        self._turns += 0.07
        if isinstance(keeper, Best) and self._turns >= 1:
            floor = max(floor, _floor(space, box, keeper, self._clock, self._effort))
            self._turns += 4 if floor == math.inf else -1
        return [(floor, half) for half in _halves(space, box, large)] if floor < math.inf else []

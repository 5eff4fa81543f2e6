"""Pick one vector from each of several menus, so that the sum suits a keeper: the multiple-choice knapsack.

Sums grow one menu at a time. One is dropped if another is as good in every column, or if it cannot be finished within
the limits. A linear program prices the columns, and the priced total is one more limit, which usually drops nearly
all. Any prices give a valid limit, so the proof does not rest on the tolerances of the solver.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from geomodel.engine.result import Floats
from geomodel.redundancy.keepers import Best, Clock, Keeper
from geomodel.redundancy.space import Columns

_BEAM = 200
_BATCH = 2_000_000
_UNPRICED = 50_000
_MOST_PRICED = 30_000


class Packed(NamedTuple):
    """If the search was not `complete`, a sum that it missed has at least `floor` in the keeper's column."""

    complete: bool
    floor: float = -math.inf


class _Trail(NamedTuple):
    """For each sum: the sum that it grew from, and what was picked."""

    before: "_Trail | None"
    parents: Columns
    picks: Columns


def pack(
    base: Floats,
    menus: list[Floats],
    keeper: Keeper,
    design: Callable[[Columns], Columns],
    clock: Clock,
    effort: float = math.inf,
) -> Packed:
    """Offer the keeper the sums. A menu holds vectors side by side; `design` decodes one pick from each menu."""
    if len(menus) == 1:
        keeper.offer(base[:, None] + menus[0], lambda i: design(np.array([i])))
        return Packed(True)
    return _Packing(base, menus, keeper, design, clock).run(effort)


class _Packing:
    def __init__(
        self, base: Floats, menus: list[Floats], keeper: Keeper, design: Callable[[Columns], Columns], clock: Clock
    ) -> None:
        self._keeper, self._design, self._clock = keeper, design, clock
        sizes = [menu.shape[1] for menu in menus]
        self._menu = np.repeat(np.arange(len(menus)), sizes)
        self._pick = np.concatenate([np.arange(size) for size in sizes])
        self._count, self._base, self._entries = len(menus), base, np.concatenate(menus, axis=1)
        self._prices = np.zeros(len(base))

    def _starts(self) -> Columns:
        return np.searchsorted(self._menu, np.arange(self._count))

    def _keep(self, kept: Columns) -> bool:
        """False if a menu is left empty. Otherwise the least of each menu moves into the base."""
        self._menu, self._pick, self._entries = self._menu[kept], self._pick[kept], self._entries[:, kept]
        if len(np.unique(self._menu)) < self._count:
            return False
        least = np.minimum.reduceat(self._entries, self._starts(), axis=1)
        self._base, self._entries = self._base + least.sum(axis=1), self._entries - least[:, self._menu]
        return True

    def _room(self) -> Floats:
        """What the limits leave above the base; no more than all menus can take."""
        most = np.maximum.reduceat(self._entries, self._starts(), axis=1).sum(axis=1)
        return np.minimum(self._keeper.limits - self._base, most * (1 + 1e-9))

    def _priced(self) -> tuple[Floats, float]:
        """The price of each entry above the least of its menu, and how much of that the limits leave in all."""
        costs = self._prices @ self._entries
        least = np.minimum.reduceat(costs, self._starts())
        room = self._room()
        rounding = 1e-13 * float(self._prices @ (np.abs(self._base) + np.abs(room)))
        return costs - least[self._menu], float(self._prices @ room - least.sum()) + rounding

    def _narrow(self) -> bool:
        costs, room = self._priced()
        kept = self._keeper.wanted(self._base[:, None] + self._entries)
        return self._keep(kept[costs[kept] <= room])

    def run(self, effort: float) -> Packed:
        if not (self._keep(np.arange(len(self._menu))) and self._narrow()):
            return Packed(True)
        if np.log(np.bincount(self._menu)).sum() > math.log(_UNPRICED):
            self._keep(np.sort(undominated(self._entries, self._menu)))
            if isinstance(self._keeper, Best) and len(self._menu) <= _MOST_PRICED:
                self._prices = _prices(self._entries, self._menu, self._room(), self._keeper.column)
        column, floor = self._keeper.column, float(self._base[self._keeper.column])
        if self._prices[column]:
            floor += max(0.0, self._room()[column] - self._priced()[1] / self._prices[column])
        for width in (_BEAM, None) if self._prices.any() else (None,):
            if not self._narrow() or self._grow(width, effort):
                return Packed(True)
        return Packed(False, floor)

    def _grow(self, width: int | None, effort: float) -> bool:
        """Whether every sum was followed: only the `width` cheapest are, and no more than `effort` in all."""
        costs, room = self._priced()
        column = self._keeper.column
        limit = self._base[column] + self._room()[column]
        groups = np.split(np.arange(len(costs)), self._starts()[1:])
        # Menus whose choice is clear come first, while the sums are few.
        order = sorted(groups, key=lambda entries: (len(entries) > 1, len(entries) > _BEAM, -costs[entries].mean()))
        ahead = np.cumsum([math.log(len(entries)) for entries in order][::-1])[::-1]
        entries = np.vstack([self._entries, costs])
        settled = sum(len(group) == 1 for group in order[:-1])
        first = np.array([group[0] for group in order], np.intp)
        start = np.append(self._base, 0.0) + entries[:, first[:settled]].sum(axis=1)
        pending: list[tuple[int, Floats, _Trail | None]] = [(settled, start[:, None], None)]
        whole = True
        while pending:
            self._clock.tick()
            stage, sums, trail = pending.pop()
            menu = order[stage]
            if (effort := effort - sums.shape[1] * len(menu)) < 0:
                return False
            sums = (sums[:, None, :] + entries[:, menu, None]).reshape(len(sums), -1)
            left = room - self._prices[column] * max(0.0, limit - self._keeper.limits[column])
            kept = self._keeper.wanted(sums[:-1])
            kept = kept[sums[-1, kept] <= left]
            count = sums.shape[1] // len(menu)
            if stage == len(order) - 1:
                last = _Trail(trail, kept % count, menu[kept // count])
                self._keeper.offer(sums[:-1, kept], partial(self._decoded, first, last))
                continue
            if len(kept) > 20 and ahead[stage + 1] > 4:
                kept = kept[undominated(sums[:-1, kept] - self._base[:, None])]
            batch = width or max(1, _BATCH // len(sums) // len(order[stage + 1]))
            if len(kept) > batch:
                kept = kept[np.argsort(sums[-1, kept], kind="stable")]
                whole, kept = (False, kept[:width]) if width else (whole, kept)
            for begin in reversed(range(0, len(kept), batch)):
                some = kept[begin : begin + batch]
                pending.append((stage + 1, sums[:, some], _Trail(trail, some % count, menu[some // count])))
        return whole

    def _decoded(self, first: Columns, trail: _Trail | None, i: int) -> Columns:
        picks = np.empty(self._count, np.intp)
        picks[self._menu[first]] = self._pick[first]
        while trail:
            picks[self._menu[trail.picks[i]]] = self._pick[trail.picks[i]]
            i, trail = int(trail.parents[i]), trail.before
        return self._design(picks)


def undominated(vectors: Floats, groups: Columns | None = None) -> Columns:
    """Drop vectors of a group that another matches in all columns and beats or matches in the first and one other."""
    keys = (
        np.ascontiguousarray(vectors.clip(0) + 0.0).view(np.int64) >> 7
    )  # sums that differ only by rounding are equal
    keys = np.vstack([keys, np.zeros(keys.shape[1], np.int64) if groups is None else groups])
    kept = np.arange(keys.shape[1])
    for axis in range(1, len(vectors))[:2] or [0]:
        others = [keys[i, kept] for i in range(1, len(keys)) if i != axis]
        kept = kept[np.lexsort([keys[0, kept], keys[axis, kept], *others])]
        group = np.cumsum(
            np.any([np.diff(keys[i, kept], prepend=-1) for i in range(1, len(keys)) if i != axis], axis=0)
        )
        rank = np.unique(keys[0, kept], return_inverse=True)[1] - group * len(kept)
        kept = kept[rank < np.append(len(kept), np.minimum.accumulate(rank)[:-1])]
    return kept


def _prices(entries: Floats, menu: Columns, room: Floats, column: int) -> Floats:
    """The dual values of the problem in which a pick may be split. Passing a limit is dear, not forbidden."""
    from scipy import sparse
    from scipy.optimize import linprog

    scale = np.where(room > 0, room, 1.0)
    scaled, others = entries / scale[:, None], np.arange(len(room)) != column
    prices = np.where(others, 0.0, 1.0)
    if count := int(others.sum()):
        one_each = sparse.csr_array(
            (np.ones(len(menu)), (menu, np.arange(len(menu)))), (menu[-1] + 1, len(menu) + count)
        )
        found = linprog(
            np.append(scaled[column], [1e6] * count),
            np.hstack([scaled[others], -np.eye(count)]),
            (room / scale)[others],
            one_each,
            np.ones(menu[-1] + 1),
        )
        if found.success:
            prices[others] = (-found.ineqlin.marginals).clip(0)
    return prices / scale

"""Where the lines of a map meet."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from geomodel import limits
from geomodel.elements import Point
from geomodel.network import part_numbers
from geomodel.readers import globe

Course = tuple[Point, ...]


class Junctions:
    """Ends within the tolerance of each other are one junction. `pairs` holds the numbers of each line's two."""

    def __init__(self, courses: list[Course], geographic: bool, tolerance: float) -> None:
        from scipy.spatial import KDTree

        self._courses, self._geographic, self._tolerance = courses, geographic, tolerance
        ends = dict.fromkeys(at for course in courses for at in (course[0], course[-1]))
        self._tree = KDTree([self._in_space(at) for at in ends])
        close = int(self._tree.count_neighbors(self._tree, tolerance))
        limits.check(close, limits.TABLE_CELLS, "pairs of ends", "Lower the tolerance.")
        self._numbers = part_numbers(len(ends), self._tree.query_pairs(tolerance))
        number = dict(zip(ends, self._numbers, strict=True))
        self.pairs = [(number[course[0]], number[course[-1]]) for course in courses]

    def _in_space(self, at: Point) -> Sequence[float]:
        return globe.in_space(at) if self._geographic else at

    def at(self, place: Point) -> int | None:
        distance, nearest = self._tree.query(self._in_space(place))
        return self._numbers[nearest] if distance <= self._tolerance else None

    def tees(self) -> int:
        """How many junctions lie along a line that does not end there."""
        owners = [i for i, course in enumerate(self._courses) for _ in course[1:]]
        segments = np.array([pair for course in self._courses for pair in pairwise(map(self._in_space, course))])
        starts, steps = segments[:, 0], segments[:, 1] - segments[:, 0]
        middles, reach = starts + steps / 2, np.linalg.norm(steps, axis=1) / 2 + self._tolerance
        if self._tree.query_ball_point(middles, reach, return_length=True).sum() > limits.TABLE_CELLS:
            middles, reach = starts, np.full(len(starts), self._tolerance)  # only the bends, then
        near = self._tree.query_ball_point(middles, reach)
        segment = np.repeat(np.arange(len(near)), [len(ends) for ends in near])
        end = np.concatenate(near).astype(int)
        offset, step = self._tree.data[end] - starts[segment], steps[segment]
        along = np.clip((offset * step).sum(1) / np.maximum((step * step).sum(1), 1e-300), 0, 1)
        on = np.linalg.norm(offset - along[:, None] * step, axis=1) <= self._tolerance
        met = ((self._numbers[e], self.pairs[owners[s]]) for e, s in zip(end[on], segment[on], strict=True))
        return len({junction for junction, pair in met if junction not in pair})


def places_of(ends: list[list[str]], courses: list[Course]) -> tuple[dict[str, Point], int]:
    """Where named nodes lie, whichever way their lines were drawn; and how many lines miss those places."""
    drawn = [(pair, (course[0], course[-1])) for pair, course in zip(ends, courses, strict=True) if course]
    tips: dict[str, list[tuple[Point, Point]]] = {}
    for (start, end), (first, last) in drawn:
        tips.setdefault(start, []).append((first, last))
        tips.setdefault(end, []).append((last, first))

    def commonest(own: list[tuple[Point, Point]]) -> Point:
        return min(own[0], key=lambda at: sum(min(math.dist(at, tip) for tip in pair) for pair in own))

    places = {name: commonest(own) for name, own in tips.items() if own[1:]}
    misses = 0
    for (start, end), pair in drawn:
        gap, way = min(
            (
                (sum(math.dist(places.get(name, at), at) for name, at in zip((start, end), way, strict=True)), way)
                for way in (pair, pair[::-1])
            ),
            key=lambda each: each[0],
        )
        misses += gap > math.dist(*pair) / 2 > 0
        places.setdefault(start, way[0])
        places.setdefault(end, way[1])
    return places, misses

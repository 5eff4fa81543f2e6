"""What the scenes of a section share: its axes, and points, lines and numbers taken on them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from geomodel.engine.result import Floats
from geomodel.figures.palette import COLOURS
from geomodel.figures.scales import height_axis, height_of, plain_axis
from geomodel.figures.scene import Axis
from geomodel.figures.text import Label, Notation, Symbol
from geomodel.geometry.section import Section
from geomodel.probability import Chance
from geomodel.study.view import View

_SAMPLES = 41


def sampled(count: int, log: bool) -> Floats:
    """Places from 0 to 1 along an axis. On a log scale the surface plunges at the upper end, so they crowd there."""
    return 1 - np.linspace(1, 0, count) ** (2.5 if log else 1)


@dataclass(frozen=True)
class Stage:
    """A line or surface, perhaps with a `family` of surfaces by the value of what `varies`, or as it was `before`."""

    section: Section
    view: View
    notation: Notation
    family: Sequence[tuple[float, Section]] = ()
    varies: Label = ()
    before: Section | None = None

    @property
    def ranges(self) -> tuple[tuple[float, float], ...]:
        return (self.view.x_range, self.view.y_range)[: len(self.section.links)]

    @property
    def surfaces(self) -> list[Section]:
        return [surface for _, surface in self.family] or [self.section]

    @property
    def symbols(self) -> list[Symbol]:
        return list(map(self.notation.symbol, self.section.links))

    @cached_property
    def axes(self) -> tuple[Axis, ...]:
        named = zip(self.symbols, self.ranges, "xy", strict=False)
        return tuple(plain_axis((symbol,), *ends, COLOURS[name]) for symbol, ends, name in named)

    def inside(self, section: Section) -> list[bool]:
        """Whether each coordinate of the section's point lies in view."""
        return [bool(-1e-9 < axis.place(r) < 1 + 1e-9) for axis, (r, _) in zip(self.axes, section.point, strict=True)]

    def corners(self, section: Section) -> list[Chance]:
        return [section.at(*corner).chance for corner in product(*self.ranges)]

    @cached_property
    def height(self) -> Axis:
        chances = [chance for each in (*self.surfaces, *filter(None, [self.before])) for chance in self.corners(each)]
        chances += [self.section.at().chance] * all(self.inside(self.section))
        return height_axis(chances, self.view.scale == "logQ")

    @cached_property
    def samples(self) -> list[Floats]:
        shares = sampled(_SAMPLES, self.height.log)
        return [(low + shares * (high - low)).clip(low, high) for low, high in self.ranges]

    @property
    def level(self) -> float | None:
        """The height of the target, if there is one in view."""
        if self.view.target is None:
            return None
        level = float(height_of(self.height, *Chance.of_r(self.view.target)))
        return level if self.height.low <= level <= self.height.high else None

    def lift(self, section: Section, *r: ArrayLike) -> Floats:
        """Points on the section, with the coordinates along the last axis."""
        results = section.over(*r)
        height = height_of(self.height, results.reliability, results.unreliability)
        return np.stack(np.broadcast_arrays(*r, height), axis=-1)

    def point(self, section: Section) -> Floats:
        return np.array([[*(r for r, _ in section.point), height_of(self.height, *section.at().chance)]])

    def rulings(self, surface: Section, axis: int, others: ArrayLike) -> Floats:
        """The lines that run along `axis`, one for each value of the other link."""
        r = [self.samples[axis][None, :], np.reshape(others, (-1, 1))]
        return self.lift(surface, *(r[::-1] if axis else r))

    def sheet(self, surface: Section) -> Floats:
        return self.lift(surface, *np.meshgrid(*self.samples))

    def border(self, surface: Section) -> Floats:
        """Where R equals the target: each ruling crosses it once at most."""
        goal, points = Chance.of_r(self.view.target or 0.0), []
        for axis in (0, 1):
            low, high = self.ranges[axis]
            others = np.linspace(*self.ranges[1 - axis], 2 * _SAMPLES - 1)
            ends = [surface.over(*((others, end) if axis else (end, others))) for end in (low, high)]
            start, end = (goal.q - each.unreliability if goal.q < 0.5 else each.reliability - goal.r for each in ends)
            with np.errstate(divide="ignore", invalid="ignore"):
                share = start / (start - end)
            found = np.column_stack([low + share * (high - low), others])[(share >= 0) & (share <= 1)]
            points += (found[:, ::-1] if axis else found).tolist()
        return np.array(sorted(points, key=lambda p: (p[0], -p[1]))).reshape(-1, 2).clip(0, 1)

    def table(self, counts: tuple[int, int]) -> list[list[object]]:
        """Every surface on a grid."""
        named = [(f"{value:.15g}", each) for value, each in self.family] or [("present", self.section)]
        header = ["surface", *(f"r[{link}]" for link in self.section.links), "reliability", "unreliability", "method"]
        steps = [
            [float(f"{r:.15g}") for r in np.linspace(*ends, n)] for ends, n in zip(self.ranges, counts, strict=True)
        ]
        rows: list[list[object]] = [[*header, "lower", "upper"]]
        for name, surface in named + [("before", each) for each in [self.before] if each]:
            x, y = (axis.ravel() for axis in np.meshgrid(*steps, indexing="ij"))
            found = surface.over(x, y)
            cells = np.column_stack([x, y, found.reliability, found.unreliability, found.lower, found.upper])
            rows += [[name, *row[:4], found.method, *row[4:]] for row in cells.tolist()]
        return rows

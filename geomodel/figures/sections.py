"""Scenes of sections: the surface and its family in space, the frame, the line and the contour map."""

import numpy as np
from numpy.typing import ArrayLike

from geomodel.engine.result import Floats
from geomodel.figures.palette import COLOURS, FAMILY
from geomodel.figures.scene import Axis, Dots, Mark, Scene, Sheet, Stroke
from geomodel.geometry.section import Section
from geomodel.probability import format_number
from geomodel.study.view import Family, View

_SAMPLES = 41
_RULINGS = 11


class _Stage:
    """Sections over shared axes, with the height fitted to them."""

    def __init__(self, sections: list[Section], view: View) -> None:
        self.view, self.method = view, sections[0].method
        self.log = view.scale == "logQ"
        self.ranges = (view.x_range, view.y_range)[: len(sections[0].links)]
        ends = [section.over(*np.meshgrid(*self.ranges)) for section in sections]
        if self.log:
            # Q = 0 has no logarithm, so the axis stops a little under the least Q that matters.
            values = np.concatenate([end.unreliability.ravel() for end in ends])
            positive = [q for q in (*values, *(section.at().unreliability for section in sections)) if q > 0] or [1.0]
            self.height = Axis("Q", "", min(positive) / (1 if values.min() > 0 else 10), max(positive), log=True)
        else:
            values = np.concatenate([end.reliability.ravel() for end in ends])
            self.height = Axis("R", "", values.min(), values.max())
        self.axes = tuple(Axis("r", link, *ends) for link, ends in zip(sections[0].links, self.ranges, strict=True))
        self.samples = [np.linspace(*ends, _SAMPLES) for ends in self.ranges]

    def lift(self, section: Section, *r: ArrayLike) -> Floats:
        """Points on the section, with the coordinates along the last axis."""
        results = section.over(*r)
        height = np.maximum(results.unreliability, self.height.low) if self.log else results.reliability
        return np.stack(np.broadcast_arrays(*r, height), axis=-1)

    def along(self, surface: Section, axis: int, others: ArrayLike) -> Floats:
        """The rulings that run along `axis`, one for each value of the other link."""
        r = [self.samples[axis][None, :], np.reshape(others, (-1, 1))]
        return _separate(self.lift(surface, *(r[::-1] if axis else r)))

    def sheet(self, surface: Section) -> Floats:
        return self.lift(surface, *np.meshgrid(*self.samples))

    def border(self, surface: Section) -> Floats:
        """Where R equals the target: each ruling crosses it once at most."""
        points = []
        for axis in (0, 1):
            low, high = self.ranges[axis]
            others = self.samples[1 - axis]
            ends = [surface.over(*((others, end) if axis else (end, others))).reliability for end in (low, high)]
            with np.errstate(divide="ignore", invalid="ignore"):
                share = (np.float64(self.view.target) - ends[0]) / (ends[1] - ends[0])
            found = np.column_stack([low + share * (high - low), others])[(share >= 0) & (share <= 1)]
            points += (found[:, ::-1] if axis else found).tolist()
        return np.array(sorted(points, key=lambda p: (p[0], -p[1]))).reshape(-1, 2).clip(0, 1)

    def scene(self, title: str, marks: list[Mark], across: int, upright: bool = True) -> Scene:
        """With `across` link axes, and the height as another axis if it is `upright`."""
        axes = (*self.axes[:across], *[self.height] * upright)
        return Scene(title, axes, marks, self.height, f"Method: {self.method}. Connectivity only.")


def _separate(lines: Floats) -> Floats:
    gaps = np.full((len(lines), 1, lines.shape[-1]), np.nan)
    return np.concatenate([lines, gaps], axis=1).reshape(-1, lines.shape[-1])


def _wall(*axes: ArrayLike) -> Floats:
    return np.stack(np.meshgrid(*(np.atleast_1d(axis) for axis in axes), indexing="ij"), axis=-1).reshape(2, 2, 3)


def _ruled(stage: _Stage, surface: Section, name: str, colour: str | None) -> list[Mark]:
    view = stage.view
    marks: list[Mark] = []
    if "surface" in view.layers:
        marks.append(Sheet(name, stage.sheet(surface), colour, 0.75 if colour else 0.95))
    for axis in {"x": [0], "y": [1], "both": [0, 1]}[view.rulings]:
        if "rulings" in view.layers:
            others = np.linspace(*stage.ranges[1 - axis], _RULINGS)
            marks.append(Stroke("rulings", stage.along(surface, axis, others), colour or COLOURS["ruling"]))
        if "directrices" in view.layers:
            edges = stage.along(surface, 1 - axis, stage.ranges[axis])
            marks.append(Stroke("directrices", edges, colour or COLOURS["ink"], 2.5))
    return marks


def surface_scene(surface: Section, view: View) -> Scene:
    stage = _Stage([surface], view)
    marks = _ruled(stage, surface, "surface", None)
    x, y = (chance.r for chance in surface.point)
    rise = (stage.height.low, stage.height.high)
    if "planes" in view.layers:
        marks.append(Sheet("cutting plane", _wall(view.x_range, y, rise), COLOURS["x"], 0.12))
        marks.append(Sheet("cutting plane", _wall(x, view.y_range, rise), COLOURS["y"], 0.12))
    if "lines" in view.layers:
        marks.append(Stroke("cut line", stage.along(surface, 0, y), COLOURS["x"], 4))
        marks.append(Stroke("cut line", stage.along(surface, 1, x), COLOURS["y"], 4))
    if "target" in view.layers and view.target is not None and len(border := stage.border(surface)):
        level = 1 - view.target if stage.log else view.target
        marks.append(Sheet("target plane", _wall(view.x_range, view.y_range, level), COLOURS["target"], 0.12))
        marks.append(Stroke("target", stage.lift(surface, *border.T), COLOURS["target"], 3))
    if "point" in view.layers:
        marks.append(Dots("point", stage.lift(surface, [x], [y]), COLOURS["ink"]))
    return stage.scene(surface.equation, marks, 2)


def family_scene(body: Section, view: View) -> Scene:
    """Surfaces over the first two links, with all the other free links at each of the family's values."""
    values = (view.family or Family()).values
    surfaces = []
    for value in values:
        surface = body
        for link in body.links[2:]:
            surface = surface.cut(link, value)
        surfaces.append(surface)
    stage = _Stage(surfaces, view)
    names = " = ".join(f"r[{link}]" for link in body.links[2:])
    marks = [
        mark
        for surface, value, colour in zip(surfaces, values, FAMILY, strict=False)
        for mark in _ruled(stage, surface, format_number(value), colour)
    ]
    return stage.scene(f"Surfaces for values of {names}", marks, 2)


def frame_scene(surface: Section, view: View) -> Scene:
    stage = _Stage([surface], view)
    x, y = (chance.r for chance in surface.point)
    frame = stage.along(surface, 0, np.linspace(*view.y_range, view.frame_lines))
    marks: list[Mark] = [
        Stroke("frame", frame[:, ::2], COLOURS["ruling"], 0.7),
        Stroke("cut line", stage.along(surface, 0, y)[:, ::2], COLOURS["x"], 3),
        Dots("point", stage.lift(surface, [x], [y])[:, ::2], COLOURS["ink"]),
    ]
    return stage.scene(surface.cut(surface.links[1]).equation, marks, 1)


def line_scene(line: Section, view: View) -> Scene:
    stage = _Stage([line], view)
    marks: list[Mark] = [
        Stroke("cut line", stage.lift(line, stage.samples[0]), COLOURS["x"], 3),
        Dots("point", stage.lift(line, [line.point[0].r]), COLOURS["ink"]),
    ]
    return stage.scene(line.equation, marks, 1)


def contour_scene(surface: Section, view: View) -> Scene:
    stage = _Stage([surface], view)
    marks: list[Mark] = [Sheet("surface", stage.sheet(surface))]
    if view.target is not None:
        marks.append(Stroke("target", stage.border(surface), COLOURS["target"], 3))
    marks.append(Dots("point", np.array([[chance.r for chance in surface.point]]), COLOURS["ink"]))
    return stage.scene(surface.equation, marks, 2, upright=False)

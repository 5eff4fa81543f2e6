"""Surfaces and see-through planes as opaque polygons, from the back to the front.

Heights over a grid can be painted cell by cell from the far corner, and no cell hides a nearer one. A plane is never
painted: whatever lies behind it is cut along its outline, and takes on its tint.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from geomodel.engine.result import Floats
from geomodel.figures.palette import along, mixed
from geomodel.figures.printing.pen import WHITE
from geomodel.figures.printing.sight import Eye, Height

_BANDS = 20
_TINT = 0.11

Polygon = list[tuple[float, ...]]


class Skin(NamedTuple):
    """A surface with one colour, or with a ramp by height."""

    height: Height
    colours: Sequence[str]


class Glass(NamedTuple):
    """A plane across the box, on which one `axis` is `at` a value."""

    axis: int
    at: float
    outline: Polygon
    colour: str


def glass(eye: Eye, corners: Floats, colour: str) -> Glass:
    axis, outline = int(np.ptp(corners, axis=0).argmin()), eye.project(corners)
    (x, y), (next_x, next_y) = outline.T, np.roll(outline, -1, axis=0).T
    turned = outline if x @ next_y - y @ next_x > 0 else outline[::-1]
    return Glass(axis, float(corners[0, axis]), list(map(tuple, turned.tolist())), colour)


def _split(polygon: Polygon, values: list[float]) -> tuple[Polygon, Polygon]:
    """The parts of a convex polygon where a linear function, with these values at its corners, is under and over 0."""
    if min(values) >= 0:
        return [], polygon
    if max(values) <= 0:
        return polygon, []
    parts: tuple[Polygon, Polygon] = [], []
    for (start, before), (end, after) in pairwise([*zip(polygon, values, strict=True), (polygon[0], values[0])]):
        parts[before >= 0].append(start)
        if (before >= 0) != (after >= 0):
            share = before / (before - after)
            for part in parts:
                part.append(tuple(a + share * (b - a) for a, b in zip(start, end, strict=True)))
    return parts


def _sliced(polygons: list[Polygon], axis: int, at: float) -> list[Polygon]:
    return [part for polygon in polygons for part in _split(polygon, [p[axis] - at for p in polygon]) if part]


_mixed = cache(mixed)


def _tinted(polygon: Polygon, colour: str, panes: Sequence[Glass]) -> Iterator[tuple[Polygon, str]]:
    """A polygon on the paper as it looks through these planes."""
    if not panes:
        yield polygon, colour
        return
    rest, outside = polygon, []
    for (x, y), (next_x, next_y) in pairwise([*panes[0].outline, panes[0].outline[0]]):
        out, rest = _split(rest, [(next_x - x) * (b - y) - (next_y - y) * (a - x) for a, b in rest])
        if not rest:
            yield from _tinted(polygon, colour, panes[1:])
            return
        outside += [out] * bool(out)
    for part in outside:
        yield from _tinted(part, colour, panes[1:])
    yield from _tinted(rest, _mixed(colour, panes[0].colour, _TINT), panes[1:])


def _triangles(eye: Eye, skins: Sequence[Skin], places: Floats) -> Iterator[tuple[Polygon, Skin, bool]]:
    """Each with its surface and whether the eye sees its upper side."""
    count = len(places) - 1
    i, j, half = np.indices((count, count, 2)).reshape(3, -1)
    corners = np.array([[(0, 0), (1, 0), (1, 1)], [(0, 0), (1, 1), (0, 1)]])[half] + np.column_stack([i, j])[:, None]
    u, v = places[corners[..., 0]], places[corners[..., 1]]
    row, column = (np.searchsorted(places, at) - 1 for at in eye.place[:2])
    under = (eye.place[0] - places[i]) * (places[j + 1] - places[j]) > (eye.place[1] - places[j]) * (
        places[i + 1] - places[i]
    )
    points = np.array([np.stack([u, v, skin.height(u, v)], axis=-1) for skin in skins])
    normals = np.cross(points[:, :, 1] - points[:, :, 0], points[:, :, 2] - points[:, :, 0])
    upper = ((eye.place - points[:, :, 0]) * normals).sum(axis=-1) > 0
    # Over one triangle, upper sides are painted from the lowest up, and undersides from the highest down.
    keys = [
        np.where(upper, 1, -1) * points[..., 2].mean(axis=-1),
        (half == 0) == under,
        -abs(j - column),
        -abs(i - row),
    ]
    listed = points.reshape(-1, 3, 3).tolist()
    for n in np.lexsort([np.broadcast_to(key, upper.shape).ravel() for key in keys]).tolist():
        yield list(map(tuple, listed[n])), skins[n // len(i)], bool(upper.flat[n])


def painted(
    eye: Eye, walls: Sequence[tuple[Floats, str]], skins: Sequence[Skin], panes: Sequence[Glass], places: Floats
) -> Iterator[tuple[Polygon, str]]:
    """Polygons on the paper with their colours, in the order in which to paint them."""
    for pane in panes:
        yield from _tinted(pane.outline, WHITE, panes)
    for wall, colour in walls:
        yield from _tinted(list(map(tuple, eye.project(wall).tolist())), colour, panes)
    pieces = []
    for triangle, skin, upper in _triangles(eye, skins, places) if skins else ():
        parts, heights = [triangle], [point[2] * _BANDS for point in triangle]
        for band in range(int(min(heights)) + 1, int(max(heights)) + 1) if skin.colours[1:] else ():
            parts = _sliced(parts, 2, band / _BANDS)
        for pane in panes:
            parts = _sliced(parts, pane.axis, pane.at)
        pieces += [(part, skin, upper) for part in parts]
    flat = iter(eye.project(np.array([point for part, _, _ in pieces for point in part]).reshape(-1, 3)).tolist())
    for part, skin, upper in pieces:
        middle = [sum(values) / len(part) for values in zip(*part, strict=True)]
        behind = [pane for pane in panes if (middle[pane.axis] - pane.at) * (eye.place[pane.axis] - pane.at) < 0]
        yield from _tinted(
            [tuple(next(flat)) for _ in part], _colour(tuple(skin.colours), int(middle[2] * _BANDS), upper), behind
        )


@cache
def _colour(colours: tuple[str, ...], band: int, upper: bool) -> str:
    """The underside is a little darker, so that a fold shows."""
    colour = along(colours, (band + 0.5) / _BANDS) if colours[1:] else colours[0]
    return colour if upper else mixed(colour, "#33414d", 0.1)

"""What an eye sees of surfaces in the unit box. A surface is a height over the unit square, and none cross."""

from collections.abc import Callable, Sequence

import numpy as np

from geomodel.engine.result import Floats
from geomodel.errors import InputError
from geomodel.study.view import BOX_HEIGHT, View

Height = Callable[[Floats, Floats], Floats]

CORNERS = np.indices((2, 2, 2)).reshape(3, -1).T.astype(float)

_FAR = 1e6
_RAY = np.linspace(0, 1, 41)[1:] ** 2.2
_TOUCHING = 2e-3


class Eye:
    """Plotly's camera. A parallel projection is the perspective from very far away."""

    def __init__(self, view: View) -> None:
        camera = view.camera
        self._size = np.array([1, 1, BOX_HEIGHT]) * camera.zoom * 0.96
        eye, centre = np.array(camera.eye), np.array(camera.center)
        ahead = centre - eye
        if not 1e-9 < np.linalg.norm(ahead) < 1e9:
            raise InputError("the camera's eye lies on the point that it looks at", "Move the eye.")
        ahead /= np.linalg.norm(ahead)
        right = next(
            side for up in (camera.up, (0, 1, 0), (1, 0, 0)) if np.linalg.norm(side := np.cross(ahead, up)) > 1e-6
        )
        right /= np.linalg.norm(right)
        self._axes = np.array([right, np.cross(right, ahead), ahead])
        # The whole box is printed, so an eye that was zoomed into it steps back.
        nearest = (((CORNERS - 0.5) * self._size - eye) @ ahead).min()
        self._eye = eye - ahead * camera.zoom * (
            _FAR if view.projection == "parallel" else max(0, 0.5 - nearest / camera.zoom)
        )
        self.place: Floats = self._eye / self._size + 0.5
        self._distance = -self._eye @ ahead / camera.zoom

    def project(self, points: Floats) -> Floats:
        seen = ((points - 0.5) * self._size - self._eye) @ self._axes.T
        return seen[..., :2] / seen[..., 2:] * self._distance

    def faces(self, axis: int, end: int) -> bool:
        """Whether it sees this wall of the box from outside."""
        return bool(self.place[axis] > 1 if end else self.place[axis] < 0)

    def hidden(self, points: Floats, surfaces: Sequence[Height]) -> np.ndarray:
        """For each point, whether the way to the eye crosses a surface."""
        ahead = self.place - points
        ahead /= np.linalg.norm(ahead, axis=1, keepdims=True)
        with np.errstate(divide="ignore", invalid="ignore"):
            exits = np.where(ahead == 0, np.inf, ((ahead > 0) - points.clip(0, 1)) / ahead)
        # Past the floor or the lid, the ray is clearly under or over every surface.
        length = np.minimum(exits[:, :2].min(axis=1), exits[:, 2] + 0.02)
        u, v, w = np.moveaxis(points[:, None] + (length[:, None] * _RAY)[..., None] * ahead[:, None], -1, 0)
        found = np.zeros(len(points), bool)
        for height in surfaces:
            start = points[:, 2] - height(points[:, 0], points[:, 1])
            gaps = w - height(u.clip(0, 1), v.clip(0, 1)) - np.where(np.abs(start) < _TOUCHING, start, 0.0)[:, None]
            gaps = np.column_stack([np.where(np.abs(start) < _TOUCHING, 0.0, start), gaps])
            found |= (gaps.min(axis=1) < -1e-9) & (gaps.max(axis=1) > 1e-9)
        return found

    def parted(self, points: Floats, surfaces: Sequence[Height]) -> tuple[Floats, Floats]:
        """A stroke as its seen and its hidden stretches, each with NaN where the pen lifts."""
        points = _refined(points)
        drawn = np.isfinite(points[:, 0])
        hidden = np.zeros(len(points), bool)
        hidden[drawn] = self.hidden(points[drawn], surfaces)
        changes = np.flatnonzero(drawn[:-1] & drawn[1:] & (hidden[:-1] != hidden[1:]))
        near, far = points[changes], points[changes + 1]
        for _ in range(6 * bool(len(changes))):
            middle = (near + far) / 2
            same = (self.hidden(middle, surfaces) == hidden[changes])[:, None]
            near, far = np.where(same, middle, near), np.where(same, far, middle)
        points = np.insert(points, changes + 1, near, axis=0)
        side = np.insert(hidden.astype(int), changes + 1, 2)
        return np.where((side == 1)[:, None], np.nan, points), np.where((side == 0)[:, None], np.nan, points)

    def outline(self, height: Height, places: Floats) -> list[Floats]:
        """Where a surface turns away: its tangent plane holds the eye."""
        from contourpy import contour_generator

        u, v = np.meshgrid(places, places)
        step = 1e-6
        slopes = [(height(u + du, v + dv) - height(u - du, v - dv)) / (2 * step) for du, dv in ((step, 0), (0, step))]
        facing = self.place[2] - height(u, v) - slopes[0] * (self.place[0] - u) - slopes[1] * (self.place[1] - v)
        lines = [
            np.asarray(line)
            for line in contour_generator(u, v, np.arcsinh(facing / np.abs(self.place).max())).lines(0.0)
        ]
        return [np.column_stack([line, height(*line.T)]) for line in lines]


def _refined(points: Floats) -> Floats:
    """With no step longer than a twenty-fifth of the box, so that no hidden stretch slips between two points."""
    steps = np.diff(points, axis=0)
    counts = np.ceil(np.nan_to_num(np.linalg.norm(steps, axis=1)) * 25).astype(int).clip(1, 60)
    shares = (np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)) / np.repeat(counts, counts)
    added = shares[:, None] * np.repeat(np.nan_to_num(steps), counts, axis=0)
    return np.vstack([np.repeat(points[:-1], counts, axis=0) + added, points[-1:]])

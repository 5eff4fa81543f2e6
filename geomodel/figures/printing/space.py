"""Print a scene in space."""

from dataclasses import replace
from itertools import groupby

import numpy as np
from matplotlib.collections import PathCollection
from matplotlib.path import Path

from geomodel.engine.result import Floats
from geomodel.figures.palette import COLOURS, surface_ramp
from geomodel.figures.printing import frame3d
from geomodel.figures.printing.lettering import Lettering, Placed, column_beside, traced, write
from geomodel.figures.printing.painting import Polygon, Skin, glass, painted
from geomodel.figures.printing.pen import Pen
from geomodel.figures.printing.sheet import Legend, Paper, fitted, pale
from geomodel.figures.printing.sight import CORNERS, Eye, Height
from geomodel.figures.scene import Dots, Pane, Scene, Sheet, Stroke, Tag, pen_lifted
from geomodel.figures.stage import sampled
from geomodel.study.view import View

_GRID = "#cdd5dc"


def _in_box(scene: Scene, points: Floats) -> Floats:
    """In the unit box."""
    return np.stack([axis.place(points[..., i]) for i, axis in enumerate(scene.axes)], axis=-1)


def _surface_of(scene: Scene, sheet: Sheet) -> Height:
    (a, b), (c, d) = sheet.points[:: len(sheet.points) - 1, :: sheet.points.shape[1] - 1, 2]
    return lambda u, v: scene.axes[2].place((1 - v) * (a + u * (b - a)) + v * (c + u * (d - c)))


def _straightened(points: Floats) -> Floats:
    """Without the points that lie on the line between their neighbours, and with one lift of the pen at a time."""
    before, after = points[1:-1] - points[:-2], points[2:] - points[1:-1]
    bent = ~(np.abs(before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0]) < 1e-9)
    points = points[np.concatenate([[True], bent, [True]])] if len(points) > 2 else points
    lifted = np.isnan(points[:, 0])
    return points[~(lifted & np.append(True, lifted[:-1]))]


def _lines(scene: Scene, eye: Eye, pen: Pen, surfaces: list[Height], places: Floats) -> list[Stroke]:
    """On the paper: the walls' lines, then what is hidden, then what is seen."""
    if pen.line_art:
        walls = [wall[[0, 1, 2, 3, 0]] for _, _, wall in frame3d.far_walls(eye)]
    else:
        walls = list(frame3d.grid_lines(eye, scene.axes))
    strokes = [Stroke("walls", pen_lifted(walls), _GRID, 0.8, slight=True)]
    sheets = [mark for mark in scene.marks if isinstance(mark, Sheet)]
    for sheet, height in zip(sheets, surfaces, strict=True):
        # A sheet with no directrices on some side still ends there.
        rim = _in_box(scene, sheet.points)
        lines = [rim[0], rim[-1], rim[:, 0], rim[:, -1], *eye.outline(height, places)]
        strokes.append(Stroke("outline", pen_lifted(lines), sheet.colour or COLOURS["ruling"], 1.2, slight=True))
    strokes += [replace(m, points=_in_box(scene, m.points)) for m in scene.marks if isinstance(m, Stroke)]
    seen, hidden = [], []
    for stroke in strokes:
        front, back = (_straightened(eye.project(part)) for part in eye.parted(stroke.points, surfaces))
        seen.append(replace(stroke, points=front))
        if not stroke.slight:
            dash = "dash" if stroke.dash == "solid" else stroke.dash
            hidden.append(replace(stroke, name="hidden", points=back, width=min(1.3, stroke.width * 0.6), dash=dash))
    return [seen[0], *hidden, *seen[1:]]


def _fills(scene: Scene, eye: Eye, surfaces: list[Height], places: Floats) -> list[tuple[list[Polygon], str]]:
    ramp = surface_ramp(scene.axes[2].log)
    sheets = [mark for mark in scene.marks if isinstance(mark, Sheet)]
    skins = [Skin(height, [pale(s.colour)] if s.colour else ramp) for s, height in zip(sheets, surfaces, strict=True)]
    panes = [glass(eye, _in_box(scene, mark.points), mark.colour) for mark in scene.marks if isinstance(mark, Pane)]
    walls = [(wall, COLOURS["wall"]) for _, _, wall in frame3d.far_walls(eye)]
    pieces = painted(eye, walls, skins, panes, places)
    return [([polygon for polygon, _ in run], colour) for colour, run in groupby(pieces, key=lambda piece: piece[1])]


def _path(polygons: list[Polygon], scale: float, shift: Floats) -> Path:
    """All turned the same way, so that where two overlap they do not leave a hole."""
    points, codes = [], []
    for polygon in polygons:
        area = sum(a[0] * b[1] - a[1] * b[0] for a, b in zip(polygon, [*polygon[1:], polygon[0]], strict=True))
        points += [*(polygon if area > 0 else polygon[::-1]), polygon[0]]
        codes += [Path.MOVETO, *[Path.LINETO] * (len(polygon) - 1), Path.CLOSEPOLY]
    return Path((scale * np.array(points) + shift).round(2), codes)


def draw(scene: Scene, view: View, pen: Pen) -> Paper:
    eye, log = Eye(view), scene.axes[2].log
    surfaces = [_surface_of(scene, mark) for mark in scene.marks if isinstance(mark, Sheet)]
    count = (17 if surfaces[1:] else 21) + 8 * log
    places = sampled(count, log)
    lines = _lines(scene, eye, pen, surfaces, places)
    dots = [(mark, _in_box(scene, mark.points)) for mark in scene.marks if isinstance(mark, Dots)]
    shown = [mark for mark in scene.marks if isinstance(mark, Tag) and (pen.line_art or not mark.for_line_art)]
    aside, tags = [tag for tag in shown if tag.where == "aside"], []
    for tag in (tag for tag in shown if tag.where != "aside"):
        anchors = _in_box(scene, tag.points)
        seen = anchors[~eye.hidden(anchors, surfaces)]
        tags.append((tag, eye.project(seen if len(seen) else anchors)))

    def lay_out(scale: float) -> list[Placed]:
        labels, ticks = frame3d.lettered(eye, scene.axes, pen, scale)
        if aside:
            spots = scale * eye.project(_in_box(scene, np.array([tag.points for tag in aside])))
            labels += column_beside(aside, spots, scale * eye.project(CORNERS)[:, 0].max(), labels, pen)
        lettering = Lettering(pen, placed=labels)
        for line in lines if tags else ():
            lettering.avoid(traced(scale * line.points, 1.5), line.width)
        lettering.avoid(traced(pen_lifted(ticks), 1.5), 2)
        for _, points in dots:
            lettering.avoid_dots(scale * eye.project(points), 0.3 * pen.size)
        for tag, anchors in sorted(tags, key=lambda each: len(each[1])):
            lettering.add(tag, scale * anchors)
        return lettering.placed

    paper, axes, scale, shift, labels = fitted(pen, Legend(scene, pen), eye.project(CORNERS), lay_out, 1.05)
    if not pen.line_art:
        runs = _fills(scene, eye, surfaces, places)
        colours = [colour for _, colour in runs]
        # A thin edge of its own colour closes the seams that viewers leave between polygons.
        paths = [_path(polygons, scale, shift) for polygons, _ in runs]
        axes.add_collection(
            PathCollection(
                paths, facecolors=colours, edgecolors=colours, linewidths=0.3, joinstyle="round", clip_on=False
            )
        )
    for line in lines:
        axes.plot(*(scale * line.points + shift).T, label=line.name, **pen.line(line))
    ticks = pen_lifted(frame3d.lettered(eye, scene.axes, pen, scale)[1])
    axes.plot(*(ticks + shift).T, label="axes", color=pen.ink(COLOURS["muted"]), linewidth=pen.width(1.3))
    for mark, points in dots:
        hidden = bool(eye.hidden(points, surfaces).all())
        axes.plot(*(scale * eye.project(points) + shift).T, label=mark.name, **pen.marker(mark, hidden))
    write(axes, pen, labels)
    return paper

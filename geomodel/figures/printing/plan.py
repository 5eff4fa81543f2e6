"""Print a map: a scene with no axes, at one scale both ways."""

from dataclasses import replace

import numpy as np
from matplotlib.patches import Polygon

from geomodel.figures.printing.lettering import Lettering, Placed, traced, write
from geomodel.figures.printing.pen import BLACK, HAIRLINE, WHITE, Pen
from geomodel.figures.printing.sheet import Legend, Paper, fitted, line_art_width
from geomodel.figures.scene import Dots, Pane, Scene, Stroke, Tag


def draw(scene: Scene, pen: Pen) -> Paper:
    points = np.concatenate([np.zeros((0, 2)), *(mark.points for mark in scene.marks)])
    points = points[np.isfinite(points[:, 0])] if len(points) else np.zeros((1, 2))
    corners = np.array([points.min(axis=0), points.max(axis=0)])
    marks = [replace(mark, points=mark.points - corners[0]) for mark in scene.marks]
    tags = [mark for mark in marks if isinstance(mark, Tag)]

    def lay_out(scale: float) -> list[Placed]:
        lettering = Lettering(pen)
        for mark in marks if any(tag.where != "at" for tag in tags) else ():
            if isinstance(mark, Stroke):
                lettering.avoid(traced(scale * mark.points, 1.5), 1.0)
            elif isinstance(mark, Pane) and pen.line_art:
                lettering.avoid(traced(scale * np.vstack([mark.points, mark.points[:1]]), 1.5), 0.3)
            elif isinstance(mark, Dots):
                lettering.avoid_dots(scale * mark.points, pen.marker(mark)["markersize"] / 2)
        for tag in tags:
            lettering.add(tag, scale * tag.points)
        return lettering.placed

    tallest = 2.4 if any(tag.where == "at" for tag in tags) else 1.0
    paper, axes, scale, shift, labels = fitted(pen, Legend(scene, pen), corners - corners[0], lay_out, tallest)
    for mark in marks:
        at = scale * mark.points + shift
        if isinstance(mark, Pane):
            face, edge = (WHITE, BLACK) if pen.line_art else (mark.colour, "none")
            axes.add_patch(Polygon(at, facecolor=face, edgecolor=edge, linewidth=HAIRLINE))
        elif isinstance(mark, Stroke):
            keyed = pen.line_art and scene.key and mark.share is not None
            axes.plot(
                *at.T,
                label=mark.name,
                **pen.line(replace(mark, width=line_art_width(mark.share or 0)) if keyed else mark),
            )
        elif isinstance(mark, Dots):
            axes.plot(*at.T, label=mark.name, **pen.marker(mark))
    write(axes, pen, labels)
    return paper

"""Print a chart, on ordinary matplotlib axes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.patches import Polygon

from geomodel.engine.result import Floats
from geomodel.figures.palette import COLOURS, along, surface_ramp
from geomodel.figures.printing.frame3d import TICK_SCALE, thinned
from geomodel.figures.printing.lettering import Lettering, Placed, traced, write
from geomodel.figures.printing.pen import BLACK, HAIRLINE, WHITE, Pen
from geomodel.figures.printing.sheet import MARGIN, Legend, Paper
from geomodel.figures.scene import Axis, Dots, Mark, Pane, Scene, Sheet, Stroke, Tag, pen_lifted
from geomodel.figures.text import Label

_TITLE_SCALE = 1.1
_BANDS = np.linspace(0, 1, 11)


def _widest(labels: Sequence[Label], pen: Pen, scale: float = TICK_SCALE) -> float:
    return max((pen.extent(label, scale)[0] for label in labels), default=0.0)


def _tick_room(axis: Axis, pen: Pen) -> float:
    return _widest([label for _, label in axis.ticks], pen) + 0.6 * pen.size


def _set_axis(side: Any, axis: Axis, pen: Pen, length: float, upright: bool) -> None:
    spots = [np.roll([length * float(axis.place(at)), 0.0], int(upright)) for at, _ in axis.ticks]
    labels = [
        Placed(text, BLACK, spot, pen.extent(text, TICK_SCALE) / 2)
        for spot, (_, text) in zip(spots, axis.ticks, strict=True)
    ]
    kept = {id(label) for label in thinned(labels, pen)}
    texts = [pen.text(label.text if id(label) in kept else (), scale=TICK_SCALE) for label in labels]
    side.set_ticks([at for at, _ in axis.ticks], [text for text, _ in texts])
    side.set_ticks([], minor=True)
    side.set_tick_params(length=0.3 * pen.size, pad=0.25 * pen.size, width=pen.width(1.3), color=BLACK)
    for drawn, (_, look) in zip(side.get_ticklabels(), texts, strict=True):
        drawn.set(**look)
    text, look = pen.text(axis.title, axis.colour, _TITLE_SCALE)
    side.set_label_text(text, **look)
    side.labelpad = 0.3 * pen.size


def _frame(paper: Paper, box: Floats, pen: Pen) -> Any:
    """Axes at `box`, the lower left and upper right corner in points."""
    size = np.array([pen.style.points, paper.height])
    axes = paper.add_axes((*box[0] / size, *(box[1] - box[0]) / size))
    for spine in axes.spines.values():
        spine.set(linewidth=pen.width(1.3), color=BLACK)
    return axes


def _contours(axes: Any, sheet: Sheet, height: Axis, pen: Pen, named: list[Label]) -> list[Mark]:
    """Bands of colour. In line art, lines at the ticks, which are given back with labels unless they are `named`."""
    x, y, z = np.moveaxis(sheet.points, -1, 0)
    heights = height.place(z).clip(1e-9, 1 - 1e-9)
    if not pen.line_art:
        axes.contourf(x, y, heights, _BANDS, colors=_band_colours(height))
        if len(crossed := _BANDS[(heights.min() < _BANDS) & (heights.max() > _BANDS)]):
            axes.contour(x, y, heights, crossed, colors=WHITE, linewidths=HAIRLINE)
        return []
    from contourpy import contour_generator

    marks: list[Mark] = []
    for at, text in height.ticks:
        found = map(np.asarray, contour_generator(x, y, z).lines(at))
        lines = [line for line in found if np.ptp(line, axis=0).any()]
        if lines and (*height.title, " = ", *text) not in named:
            spots = lines[0][len(lines[0]) // 6 : len(lines[0]) - len(lines[0]) // 6]
            words = (*height.title, " = ", *text) if not marks else text
            marks += [Stroke("contour", pen_lifted(lines), BLACK, 1.1), Tag("level", spots, words, where="on")]
    return marks


def _band_colours(height: Axis) -> list[str]:
    return [along(surface_ramp(height.log), share + 0.05) for share in _BANDS[:-1]]


def _colour_bar(paper: Paper, box: Floats, height: Axis, pen: Pen) -> None:
    bar = _frame(paper, box, pen)
    for low, colour in zip(_BANDS, _band_colours(height), strict=False):
        bar.axhspan(low, low + 0.1, color=colour, linewidth=HAIRLINE)
    bar.set(xticks=[], ylim=(0, 1))
    bar.yaxis.tick_right()
    bar.yaxis.set_label_position("right")
    ticks = tuple((float(height.place(at)), text) for at, text in height.ticks)
    _set_axis(bar.yaxis, Axis(height.title, 0, 1, ticks), pen, box[1, 1] - box[0, 1], True)


def _box(scene: Scene, pen: Pen, legend: Legend, barred: bool) -> tuple[Floats, float]:
    """Where the axes stand, and the height of the sheet."""
    (across, up), style, title = scene.axes, pen.style, 1.55 * pen.size
    first, last = (_widest([text for _, text in ticks], pen) / 2 for ticks in (across.ticks[:1], across.ticks[-1:]))
    values = [mark.text for mark in scene.marks if isinstance(mark, Tag) and mark.where == "at"]
    left = MARGIN + max(_tick_room(up, pen) + title * bool(up.title), first)
    right = MARGIN + max(last, 0.4 * pen.size, _widest(values, pen, 1.0))
    if barred and scene.height:
        right = MARGIN + 1.6 * pen.size + _tick_room(scene.height, pen) + title
    bottom, top = MARGIN + 1.7 * pen.size + title, MARGIN + legend.height + 0.6 * pen.size
    wide = max(style.points - left - right, 2 * pen.size)
    square = any(isinstance(mark, Sheet) for mark in scene.marks)
    tall = 1.45 * pen.size * max(3, len(up.ticks)) if values else wide * (1.0 if square else 0.7)
    height = style.fixed_height or tall + bottom + top
    tall = max(height - bottom - top, 2 * pen.size)
    spare = max(0.0, wide - 1.25 * tall) / 2 * square
    return np.array([[left + spare, bottom], [left + wide - spare, bottom + tall]]), height


def draw(scene: Scene, pen: Pen) -> Paper:
    sheets = [mark for mark in scene.marks if isinstance(mark, Sheet)]
    legend, barred = Legend(scene, pen), bool(sheets) and not pen.line_art
    box, height = _box(scene, pen, legend, barred)
    paper = Paper(pen, height)
    axes, (across, up) = _frame(paper, box, pen), scene.axes
    axes.set(yscale="log" if up.log else "linear", axisbelow=True)
    marks = list(scene.marks)
    for sheet in sheets:
        assert scene.height
        marks += _contours(axes, sheet, scene.height, pen, [mark.text for mark in marks if isinstance(mark, Tag)])
        if barred:
            _colour_bar(
                paper, np.column_stack([box[1, 0] + pen.size * np.array([0.8, 1.6]), box[:, 1]]), scene.height, pen
            )
    _set_axis(axes.xaxis, across, pen, box[1, 0] - box[0, 0], False)
    _set_axis(axes.yaxis, up, pen, box[1, 1] - box[0, 1], True)
    axes.set(xlim=(across.low, across.high), ylim=(up.low, up.high), autoscale_on=False)
    if not sheets:
        axes.spines[["top", "right"]].set_visible(False)
    if not sheets and not pen.line_art:
        axes.grid(axis="both" if up.title else "x", color=COLOURS["grid"], linewidth=pen.width(1))

    def on_paper(points: Floats) -> Floats:
        return box[0] + np.column_stack([across.place(points[:, 0]), up.place(points[:, 1])]) * (box[1] - box[0])

    lettering = Lettering(pen, box + np.array([[1.0], [-1.0]]))
    for mark in marks:
        if isinstance(mark, Stroke | Dots):
            x, y = mark.points[:, 0], np.maximum(mark.points[:, 1], up.low) if up.log else mark.points[:, 1]
            inside = not ((y < up.low) | (y > up.high)).any()
            look = pen.line(mark) | {"clip_on": not inside} if isinstance(mark, Stroke) else pen.marker(mark)
            axes.plot(x, y, label=mark.name, zorder=3 + isinstance(mark, Dots), **look)
        if isinstance(mark, Stroke):
            lettering.avoid(traced(on_paper(mark.points), 1.5), mark.width)
        elif isinstance(mark, Dots):
            lettering.avoid_dots(on_paper(mark.points), 0.3 * pen.size)
        elif isinstance(mark, Pane):
            face = "none" if pen.line_art else mark.colour
            axes.add_patch(
                Polygon(mark.points, facecolor=face, edgecolor=pen.ink(mark.colour), linewidth=pen.width(1.5))
            )
    for tag in (mark for mark in marks if isinstance(mark, Tag)):
        lettering.add(tag, on_paper(tag.points))

    def to_data(points: Floats) -> Floats:
        return axes.transData.inverted().transform(points * paper.dpi / 72)

    write(axes, pen, lettering.placed, to_data)
    if legend.height:
        legend.draw(paper.overlay(), height)
    return paper

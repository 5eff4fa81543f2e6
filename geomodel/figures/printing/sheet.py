"""A sheet of an exact size, the legend at its top, and the fitting of a drawing under that."""

import io
import re
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from geomodel.engine.result import Floats
from geomodel.figures.palette import along, mixed
from geomodel.figures.printing.lettering import Placed, write
from geomodel.figures.printing.pen import BLACK, HAIRLINE, WHITE, Pen
from geomodel.figures.scene import Dots, Scene, Sheet, Stroke
from geomodel.figures.text import Label

MARGIN = 2.0

_SETTINGS = {"pdf.fonttype": 42, "ps.fonttype": 42, "svg.fonttype": "path", "svg.hashsalt": "ringslice"}
_UNDATED = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}
_KEY_STEPS = 24
_LOCK = threading.RLock()


@contextmanager
def house_settings() -> Iterator[None]:
    """Ours in place of the user's. They are global, so one thread prints at a time."""
    with _LOCK, matplotlib.style.context(["default", _SETTINGS]):
        yield


def pale(colour: str) -> str:
    """The fill of a surface whose lines have this colour."""
    return mixed(colour, WHITE, 0.55)


class Paper(Figure):
    def __init__(self, pen: Pen, height: float) -> None:
        super().__init__((pen.style.points / 72, height / 72), dpi=144, facecolor=WHITE)
        self.style, self.height, self.notes = pen.style, height, pen.notes

    def overlay(self) -> Any:
        """Unseen axes over the whole sheet, in points."""
        axes = self.add_axes((0, 0, 1, 1), xlim=(0, self.style.points), ylim=(0, self.height))
        axes.set_axis_off()
        return axes

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with house_settings():
            super().savefig(*arguments, **options)

    def to_bytes(self, format: str) -> bytes:
        file = io.BytesIO()
        if format in ("png", "tiff"):
            self._bitmap().save(file, format, dpi=(self.style.dpi,) * 2, compression="tiff_lzw")
            return file.getvalue()
        self.savefig(file, format=format, metadata=_UNDATED.get(format))
        return re.sub(rb"%%CreationDate: .*\n", b"", file.getvalue(), count=1) if format == "eps" else file.getvalue()

    def _bitmap(self) -> Any:
        """With no alpha channel, which publishers refuse, and of the nearest whole number of pixels."""
        from matplotlib.transforms import Bbox
        from PIL import Image

        pixels, file = self.style.pixels(self.height), io.BytesIO()
        box = Bbox([[0, 0], (np.array(pixels) + 1e-3) / self.style.dpi])
        self.savefig(file, format="rgba", dpi=self.style.dpi, bbox_inches=box)
        return Image.frombytes("RGBA", pixels, file.getvalue()).convert("L" if self.style.line_art else "RGB")


class Legend:
    """Entries in centred rows at the top of the sheet."""

    def __init__(self, scene: Scene, pen: Pen) -> None:
        self._pen = pen
        marks = [m for m in scene.marks if isinstance(m, Stroke | Dots | Sheet) and m.legend]
        marks = [mark for mark in marks if not (pen.line_art and isinstance(mark, Sheet))]
        entries: list[tuple[Any, Label]] = [(mark, mark.legend) for mark in marks]
        if scene.legend_title:
            entries.insert(0, (None, (*scene.legend_title, ":" if marks else " as marked")))
        if scene.key:
            entries.append((scene.key, scene.key.title))
        self._rows: list[list[tuple[Any, Label, float]]] = []
        for mark, text in entries:
            width = self._sample(mark) + pen.extent(text)[0] + 0.9 * pen.size
            if not self._rows or sum(entry[2] for entry in self._rows[-1]) + width > pen.style.points:
                self._rows.append([])
            self._rows[-1].append((mark, text, width))
        self.height = pen.size * (1.35 * len(self._rows) + 0.9 * bool(scene.key))

    def _sample(self, mark: Any) -> float:
        sizes = {Stroke: 2.5, Dots: 1.2, Sheet: 1.3, type(None): 0.0}
        return self._pen.size * sizes.get(type(mark), 11.0)

    def draw(self, axes: Any, top: float) -> None:
        pen = self._pen
        for i, row in enumerate(self._rows):
            x = (pen.style.points - sum(width for _, _, width in row) + 0.9 * pen.size) / 2
            y = top - MARGIN - pen.size * (1.35 * i + 0.6)
            for mark, text, width in row:
                sample, half = self._sample(mark), pen.extent(text) / 2
                keyed = not isinstance(mark, Stroke | Dots | Sheet | None)
                write(axes, pen, [Placed(text, BLACK, np.array([x + half[0] + sample * (not keyed), y]), half)])
                if keyed:
                    self._key(axes, mark, x + 2 * half[0] + 1.6 * pen.size, y, sample - 2.8 * pen.size)
                elif isinstance(mark, Stroke):
                    axes.plot([x, x + sample - 0.4 * pen.size], [y, y], **pen.line(mark))
                elif isinstance(mark, Dots):
                    axes.plot(x + 0.4 * pen.size, y, **pen.marker(mark))
                elif mark:
                    look = {"facecolor": pale(mark.colour), "edgecolor": mark.colour, "linewidth": pen.width(2)}
                    axes.add_patch(Rectangle((x, y - 0.3 * pen.size), pen.size, 0.7 * pen.size, **look))
                x += width

    def _key(self, axes: Any, key: Any, left: float, y: float, length: float) -> None:
        """In line art the width of a line stands in for its colour."""
        pen = self._pen
        for step in range(_KEY_STEPS):
            share = step / (_KEY_STEPS - 1)
            thick = pen.width(line_art_width(share)) if pen.line_art else 0.45 * pen.size
            colour, corner = pen.ink(along(key.colours, share)), (left + length * step / _KEY_STEPS, y - thick / 2)
            axes.add_patch(
                Rectangle(corner, length / _KEY_STEPS, thick, color=colour, linewidth=HAIRLINE * (not pen.line_art))
            )
        for at, text in zip(np.linspace(left, left + length, len(key.labels)), key.labels, strict=True):
            write(
                axes, pen, [Placed(text, BLACK, np.array([at, y - 0.85 * pen.size]), pen.extent(text, 0.85) / 2, 0.85)]
            )


def line_art_width(share: float) -> float:
    return 0.9 + 4.0 * share


def fitted(
    pen: Pen, legend: Legend, shape: Floats, lay_out: Callable[[float], list[Placed]], tallest: float
) -> tuple[Paper, Any, float, Floats, list[Placed]]:
    """The largest scale at which `shape` and the labels that `lay_out` gives for that scale fit the sheet.

    Gives the sheet, its axes, the scale, the shift of the scaled drawing, and the labels as shifted.
    """
    style = pen.style
    room = np.array([style.points, style.fixed_height or tallest * style.points]) - 2 * MARGIN - (0, legend.height)
    size, notes = np.maximum(np.ptp(shape, axis=0), 1e-9 * (np.ptp(shape, axis=0).max() or 1e9)), dict(pen.notes)
    scale = float(((room - 2 * pen.size).clip(pen.size) / size).min())
    for attempt in range(12):
        pen.notes.clear()
        pen.notes.update(notes)
        labels = lay_out(scale)
        pad = 0.55 * pen.size
        points = np.concatenate([scale * shape - pad, scale * shape + pad, *(label.corners for label in labels)])
        low, extent = points.min(axis=0), np.ptp(points, axis=0)
        better = float((scale + (room - extent) / size).min())
        if (extent <= room + 0.5).all() and (better < 1.02 * scale or attempt > 1):
            break
        scale = max(better * (1 - 0.004 * attempt), scale / 2) if attempt < 11 else scale
    else:
        pen.notes["The labels do not fit. Enlarge the figure, or lower the type."] = None
    height = style.fixed_height or float(extent[1] + 2 * MARGIN + legend.height)
    paper = Paper(pen, height)
    axes = paper.overlay()
    legend.draw(axes, height)
    shift = (np.array([style.points, height - legend.height]) - extent) / 2 - low
    moved = [
        label._replace(centre=label.centre + shift, leader=None if label.leader is None else label.leader + shift)
        for label in labels
    ]
    return paper, axes, scale, shift, moved

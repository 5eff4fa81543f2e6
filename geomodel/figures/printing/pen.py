"""Type and line in a style."""

from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.ft2font import FT2Font
from matplotlib.textpath import text_to_path

from geomodel.engine.result import Floats
from geomodel.errors import quoted
from geomodel.figures.printing.style import Style
from geomodel.figures.scene import Dots, Stroke
from geomodel.figures.text import Label, Symbol

BLACK, WHITE = "#000000", "#ffffff"
HAIRLINE = 0.3
"""The thinnest line that journals print."""

# Only fonts that come with matplotlib, so that every machine prints the same. Each has its set for mathematics.
_FONTS = {"stix": "STIXGeneral", "dejavuserif": "DejaVuSerif", "dejavusans": "DejaVuSans"}
_DASHES = {"dot": (1, 1.8), "dash": (4, 2.2), "dashdot": (6, 1.8, 1, 1.8), "longdash": (9, 2.5)}
_SHAPES = {"circle": "o", "ring": "o", "square": "s", "diamond": "D"}
_ESCAPED = {ord(mark): "\\" + mark for mark in "\\{}$"}


def _file(font: str) -> Path:
    return Path(matplotlib.get_data_path()) / "fonts" / "ttf" / f"{_FONTS[font]}.ttf"


@cache
def _letters(font: str) -> frozenset[str]:
    return frozenset(map(chr, FT2Font(str(_file(font))).get_charmap()))


def _source(label: Label) -> str:
    """For matplotlib's mathtext, in which only \\text{} keeps a user's words as they are."""
    if all(isinstance(piece, str) for piece in label):
        return "".join(map(str, label)).replace("$", r"\$")

    def words(text: str) -> str:
        return rf"\text{{{text.translate(_ESCAPED)}}}" if text else ""

    def written(symbol: Symbol) -> str:
        scripts = f"_{{{words(symbol.sub)}}}" * bool(symbol.sub) + f"^{{{words(symbol.sup)}}}" * bool(symbol.sup)
        return symbol.base.replace("Ω", r"\Omega") + scripts

    return "$" + "".join(words(piece) if isinstance(piece, str) else written(piece) for piece in label) + "$"


class Pen:
    def __init__(self, style: Style) -> None:
        self.style, self.size, self.line_art = style, style.size, style.line_art
        self.notes: dict[str, None] = {}

    def _set(self, label: Label, scale: float) -> tuple[str, FontProperties]:
        """In the first font that has all its letters."""
        source, fonts = _source(label), list(_FONTS)[0 if self.style.serif else 2 :]
        font = next((font for font in fonts if _letters(font).issuperset(source)), fonts[-1])
        if lacking := "".join(dict.fromkeys(c for c in source if c not in _letters(font))):
            self.notes[f"The fonts lack {quoted(lacking)}, printed as boxes. Rename the links or nodes."] = None
            source = source.translate(dict.fromkeys(map(ord, lacking), "□"))
        return source, FontProperties(fname=_file(font), size=self.size * scale, math_fontfamily=font)

    def text(self, label: Label, colour: str = BLACK, scale: float = 1.0) -> tuple[str, dict[str, Any]]:
        """The string and the keywords for any of matplotlib's texts."""
        source, font = self._set(label, scale)
        return source, {"fontproperties": font, "color": self.ink(colour)}

    def extent(self, label: Label, scale: float = 1.0) -> Floats:
        source, font = self._set(label, scale)
        math = not all(isinstance(piece, str) for piece in label)
        shown = source if math else source.replace(r"\$", "$")
        width, height, _ = text_to_path.get_text_width_height_descent(shown, font, math)
        return np.array([width, max(height, 0.95 * self.size * scale)])

    def ink(self, colour: str) -> str:
        return BLACK if self.line_art else colour

    def width(self, pixels: float) -> float:
        """In points, for a line of this many pixels on the screen."""
        return max(HAIRLINE, pixels * self.size * 0.042)

    def line(self, stroke: Stroke) -> dict[str, Any]:
        # With no colour, the target would look like a cut.
        dash = "dashdot" if self.line_art and stroke.name.startswith("target") else stroke.dash
        width = self.width(stroke.width)
        pattern = [length * max(width, 0.5) / width for length in _DASHES.get(dash, ())]
        return {
            "color": self.ink(stroke.colour),
            "linewidth": width,
            "linestyle": (0, pattern) if pattern else "solid",
            "solid_capstyle": "round",
            "solid_joinstyle": "round",
        }

    def marker(self, dots: Dots, hidden: bool = False) -> dict[str, Any]:
        colour, hollow = (
            self.ink(dots.colour),
            hidden or dots.shape == "ring" or (self.line_art and dots.shape == "square"),
        )
        return {
            "linestyle": "none",
            "marker": _SHAPES[dots.shape],
            "markersize": dots.size * self.size * 0.058,
            "markerfacecolor": WHITE if hollow else colour,
            "markeredgecolor": colour if hollow or dots.size < 7 else WHITE,
            "markeredgewidth": self.width(2 if hollow else 1.2) * (dots.size >= 7),
            "clip_on": False,
        }

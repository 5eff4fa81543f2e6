"""How a figure is printed."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from geomodel.errors import InputError, LimitError, listed, quoted

FORMATS = ("pdf", "svg", "eps", "png", "tiff", "csv")
POINTS_A_MM = 72 / 25.4

_MOST_PIXELS = 100_000_000
_LEAST_EMS = 16


class Preset(NamedTuple):
    width: float
    height: float | None
    font_size: float
    font: str


PRESETS = {
    "single": Preset(85, None, 8, "serif"),
    "double": Preset(175, None, 9, "serif"),
    "slide": Preset(254, 142.875, 16, "sans"),
}


@dataclass(frozen=True)
class Style:
    """`width` is millimetres, or "single" or "double" for a journal's columns, or "slide".

    What is None follows from the width and, for the `height`, from the drawing. `font_size` is in points.
    """

    width: float | str = "single"
    height: float | None = None
    font_size: float | None = None
    font: Literal["serif", "sans"] | None = None
    line_art: bool = False
    dpi: int = 600

    def __post_init__(self) -> None:
        if isinstance(self.width, str) and self.width not in PRESETS:
            raise InputError(f"the width {quoted(self.width)} is not known", f"Give millimetres, or {listed(PRESETS)}.")
        if self.font not in (None, "serif", "sans"):
            raise InputError(f"the font {quoted(self.font)} is not known", "Choose 'serif' or 'sans'.")
        for name, value, low, high in (
            ("width", self.millimetres, 30, 1200),
            ("height", self.height, 20, 1200),
            ("font size", self.font_size, 4, 72),
            ("dpi", self.dpi, 50, 2400),
        ):
            if value is not None and not (isinstance(value, int | float) and low <= value <= high):
                raise InputError(f"the {name} is {quoted(value)}", f"Give a number from {low} to {high}.")
        if self.points < _LEAST_EMS * self.size or (self.fixed_height or 1e9) < _LEAST_EMS / 2 * self.size:
            raise InputError(f"type of {self.size:g} points leaves no room to draw", "Enlarge the figure, or lower it.")

    @property
    def _preset(self) -> Preset:
        return PRESETS[self.width] if isinstance(self.width, str) else PRESETS["single"]._replace(width=self.width)

    @property
    def millimetres(self) -> float:
        return self._preset.width

    @property
    def points(self) -> float:
        return self.millimetres * POINTS_A_MM

    @property
    def fixed_height(self) -> float | None:
        """In points."""
        height = self.height or self._preset.height
        return height and height * POINTS_A_MM

    @property
    def size(self) -> float:
        return self.font_size or self._preset.font_size

    @property
    def serif(self) -> bool:
        return (self.font or self._preset.font) == "serif"

    def pixels(self, height: float) -> tuple[int, int]:
        """For a figure of this height in points."""
        wide, tall = round(self.points / 72 * self.dpi), round(height / 72 * self.dpi)
        if wide * tall > _MOST_PIXELS:
            raise LimitError(f"{wide:,} × {tall:,} pixels are past the limit of 100 million", "Lower the dpi.")
        return wide, tall

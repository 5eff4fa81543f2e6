"""Pictures as plain data. A back end needs to know only these few marks."""

from dataclasses import dataclass, field

from geomodel.engine.result import Floats


@dataclass(frozen=True)
class Axis:
    """A title of `symbol` with a `subscript`; both are plain text."""

    symbol: str
    subscript: str
    low: float
    high: float
    log: bool = False


@dataclass(frozen=True, eq=False)
class Stroke:
    """Lines through points (one row each, in two or three dimensions); a row of NaN lifts the pen."""

    name: str
    points: Floats
    colour: str
    width: float = 1.0


@dataclass(frozen=True, eq=False)
class Dots:
    name: str
    points: Floats
    colour: str
    size: float = 9.0
    labels: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Sheet:
    """A grid of points in space. With no colour it is coloured by height; a flat scene shows it as a contour map."""

    name: str
    points: Floats
    colour: str | None = None
    opacity: float = 1.0


Mark = Stroke | Dots | Sheet


@dataclass(frozen=True)
class Scene:
    """Two axes make a chart, three a space, and none a map."""

    title: str
    axes: tuple[Axis, ...]
    marks: list[Mark] = field(default_factory=list)
    height: Axis | None = None  # what the colour of a sheet stands for
    caveat: str = ""

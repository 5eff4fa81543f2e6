"""One call from a network or a section to a Plotly figure."""

from collections.abc import Callable
from functools import reduce
from typing import Any

from geomodel.errors import InputError, quoted
from geomodel.figures.maps import network_scene
from geomodel.figures.scene import Scene
from geomodel.figures.sections import contour_scene, frame_scene, line_scene, surface_scene
from geomodel.figures.stage import Stage
from geomodel.figures.text import Notation, joined
from geomodel.geometry.section import Section
from geomodel.network import Network
from geomodel.study.view import Family, View, changed_view

_KINDS: dict[int, dict[str, Callable[[Stage], Scene]]] = {
    1: {"line": line_scene},
    2: {"surface": surface_scene, "frame": frame_scene, "contour": contour_scene},
    3: {"family": surface_scene},
}


def _stage(section: Section, view: View) -> Stage:
    """A body gives surfaces over its first two variables, with all its others at each of the family's values."""
    notation, others = Notation.of_names(section.links), section.links[2:]

    def surface(value: float | None) -> Section:
        return reduce(lambda body, link: body.cut(link, value), others, section)

    family = [(value, surface(value)) for value in (view.family or Family()).values if others]
    return Stage(surface(None), view, notation, family, joined(((notation.symbol(name),) for name in others), " = "))


def scene_of(subject: Network | Section, kind: str | None, view: View) -> Scene:
    if not (isinstance(subject, Network) or (isinstance(subject, Section) and subject.links)):
        raise InputError("there is nothing to plot", "Give a network, or a section with a free link.")
    kinds = ["network"] if isinstance(subject, Network) else list(_KINDS[min(len(subject.links), 3)])
    if kind is not None and kind not in kinds:
        raise InputError(f"this cannot be plotted as {quoted(kind)}", f"Choose from: {', '.join(kinds)}.")
    if isinstance(subject, Network):
        return network_scene(subject, view.axes or ())
    return _KINDS[min(len(subject.links), 3)][kind or kinds[0]](_stage(subject, view))


def plot(subject: Network | Section, kind: str | None = None, **settings: Any) -> Any:
    """A Plotly figure: of a network, its map; of a section over one link, its line; over three or more, its family.

    A section over two links is drawn as `kind` "surface", "frame" or "contour". `settings` are fields of `View`,
    such as target=0.9, x_range=(0.9, 1) or scale="logQ".
    """
    from geomodel.figures.to_plotly import draw

    view = changed_view(View(), settings)
    return draw(scene_of(subject, kind, view), view)

"""One call from a network or a section to a figure."""

from typing import Any

from geomodel.errors import InputError, quoted
from geomodel.figures.maps import network_scene
from geomodel.figures.scene import Scene
from geomodel.figures.sections import contour_scene, family_scene, frame_scene, line_scene, surface_scene
from geomodel.geometry.section import Section
from geomodel.network import Network
from geomodel.study.view import View, validated

_KINDS: dict[int, dict[str, Any]] = {
    1: {"line": line_scene},
    2: {"surface": surface_scene, "frame": frame_scene, "contour": contour_scene},
    3: {"family": family_scene},
}


def scene_of(subject: Network | Section, kind: str | None, view: View) -> Scene:
    if isinstance(subject, Network):
        kinds: dict[str, Any] = {"network": network_scene}
    elif isinstance(subject, Section) and subject.links:
        kinds = _KINDS[min(len(subject.links), 3)]
    else:
        raise InputError("there is nothing to plot", "Give a network, or a section with a free link.")
    if kind is not None and kind not in kinds:
        raise InputError(f"this cannot be plotted as {quoted(kind)}", f"Choose from: {', '.join(kinds)}.")
    scene: Scene = kinds[kind or next(iter(kinds))](subject, view)
    return scene


def plot(subject: Network | Section, kind: str | None = None, **settings: Any) -> Any:
    """A Plotly figure: of a network, its map; of a section over one link, its line; over three or more, its family.

    A section over two links is drawn as `kind` "surface", "frame" or "contour". `settings` are fields of `View`,
    such as target=0.9, x_range=(0.9, 1) or scale="logQ".
    """
    from geomodel.figures.to_plotly import draw

    view = validated(View, settings, "a setting", f"The settings are {', '.join(View.model_fields)}.")
    return draw(scene_of(subject, kind, view), view)

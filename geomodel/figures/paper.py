"""The figures of the five-site paper, with the right coefficients."""

from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from geomodel.catalogue import builtin
from geomodel.figures.figure import Figure, figure
from geomodel.figures.maps import network_scene
from geomodel.figures.palette import COLOURS
from geomodel.figures.printing.style import Style
from geomodel.figures.scene import Mark, Pane, Stroke, pen_lifted
from geomodel.figures.text import Symbol
from geomodel.study.study import Study
from geomodel.study.view import BOX_HEIGHT, View, changed_view

DIAGONAL: dict[str, Any] = {
    "projection": "parallel",
    "camera": {"eye": (1.25, 1.25, 1.25 * BOX_HEIGHT), "center": (0, 0, 0), "up": (0, 0, 1), "zoom": 1},
}
"""Looking along (-1, -1, -1), the diagonal of the plot's box."""

_RULED = ("surface", "rulings", "directrices")


class Preset(NamedTuple):
    kind: str
    about: str
    view: dict[str, Any]
    r2: float = 0.95

    @property
    def study(self) -> Study:
        network = builtin("five-site").with_values(links={"d2": self.r2})
        return Study(network, "all", changed_view(View(axes=("d1", "d2")), self.view))


PRESETS = {
    "Surface": Preset(
        "surface",
        "The surface over r₁ and r₂ with its directrices, at r₃ = r₄ = r₅ = 0.95",
        {"layers": _RULED, "rulings": "y", "frame_lines": 21},
    ),
    "Family": Preset(
        "family",
        "Five surfaces in parallel projection along (−1, −1, −1)",
        {"layers": _RULED, "family": {}, **DIAGONAL},
    ),
    "Frame": Preset(
        "frame",
        "The lines R = a r₁ + b for r₂ = 0, 0.025, …, 1",
        {"layers": (*_RULED, "lines"), "rulings": "x", "frame_lines": 41, "focus": "frame"},
    ),
    "Cut": Preset(
        "surface", "The cut at r₂ = 0.2", {"layers": (*_RULED, "planes", "lines", "point"), "rulings": "x"}, 0.2
    ),
}


def _on_a_plan(style: Style) -> Figure:
    """The paper's town plan is not ours to copy, so the structure stands among invented streets."""

    def skewed(points: Any) -> Any:
        return np.asarray(points, float) @ [[1.5, 0.12], [0.16, 1.0]]

    network = builtin("five-site")
    corners = skewed([(0, 2), (2, 2), (2, 0), (0, 0)])
    nodes = [
        replace(n, position=tuple(at), label=str(47 + i))
        for i, (n, at) in enumerate(zip(network.nodes, corners, strict=True))
    ]
    network = replace(network, nodes=tuple(nodes))
    blocks: list[Mark] = []
    for x, y in product(range(-1, 3), repeat=2):
        left, right, bottom, top = max(x + 0.1, -0.6), min(x + 0.9, 2.6), max(y + 0.13, -0.6), min(y + 0.87, 2.6)
        shapes = [[(left, bottom), (right, bottom), (right, top), (left, top)]]
        if (x, y) in ((0, 1), (1, 0)):  # the avenue of the shared link runs through these
            shapes = [
                [(left, bottom), (right - 0.14, bottom), (left, top - 0.1)],
                [(right, top), (left + 0.14, top), (right, bottom + 0.1)],
            ]
        blocks += [Pane("block", skewed(shape), COLOURS["grid"]) for shape in shapes]
    mains = [skewed([(1.6 * x - 0.6, y), (x, y), (x, 1.6 * y - 0.6)]) for x, y in product((0, 2), repeat=2)]
    scene = network_scene(network)
    scene = replace(scene, marks=[*blocks, Stroke("mains", pen_lifted(mains), COLOURS["muted"], 1.6), *scene.marks])
    names = (Symbol("v", "1"), " to ", Symbol("v", "4"))
    caption = (
        "The five-site structure as part of a water network, on a schematic plan. Nodes 47 to 50 are ",
        *names,
        ".",
    )
    return Figure("network", style, None, Study(network), scene, caption)


def paper_figures(style: Style) -> dict[str, Figure]:
    """By the names of their files. The paper describes the last without drawing it."""
    network = builtin("five-site")
    drawn = {
        "plan": _on_a_plan(style),
        "structure": figure(network, "network", style),
        "states": figure(network, "states", style),
    }
    drawn |= {name.lower(): figure(preset.study, preset.kind, style) for name, preset in PRESETS.items()}
    return {f"{i}-{name}": each for i, (name, each) in enumerate(drawn.items(), 1)}

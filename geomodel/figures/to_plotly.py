"""Draw a scene with Plotly."""

import math
from dataclasses import replace
from html import escape
from typing import Any

import numpy as np
import plotly.graph_objects as go

from geomodel.figures.palette import COLOURS, SURFACE
from geomodel.figures.scene import Axis, Dots, Mark, Scene, Sheet, Stroke
from geomodel.study.view import BOX_HEIGHT, View

_NARROW = 1e-3
_UNLISTED = {
    "rulings",
    "directrices",
    "links",
    "nodes",
    "surface",
    "frame",
    "cut line",
    "cutting plane",
    "target plane",
}


def plain(text: str) -> str:
    """Keep Plotly from reading markup, hover templates or LaTeX in a user's text."""
    return escape(text, quote=False).replace("$", "&#36;").replace("%", "&#37;")


def draw(scene: Scene, view: View) -> go.Figure:
    ticks: dict[str, dict[str, Any]] = {}
    if len(scene.axes) == 3:
        scene, ticks = _spread_out(scene)
    figure = go.Figure([_trace(mark, scene) for mark in scene.marks])
    if ticks:
        figure.update_traces(hoverinfo="skip")
    figure.update_layout(
        template="plotly_white",
        title={"text": plain(scene.title), "font": {"size": 14}, "subtitle": {"text": scene.caveat}},
        font={"color": COLOURS["ink"]},
        margin={"l": 60, "r": 20, "t": 70, "b": 50},
        legend={"orientation": "h"},
        height=560,
    )
    axes = {f"{name}axis": _axis(axis) | ticks.get(name, {}) for name, axis in zip("xyz", scene.axes, strict=False)}
    if len(scene.axes) == 3:
        camera: dict[str, Any] = {
            n: dict(zip("xyz", getattr(view.camera, n), strict=True)) for n in ("eye", "center", "up")
        }
        camera["projection"] = {"type": "orthographic" if view.projection == "parallel" else "perspective"}
        size = {"x": view.camera.zoom, "y": view.camera.zoom, "z": view.camera.zoom * BOX_HEIGHT}
        return figure.update_layout(scene={**axes, "camera": camera, "aspectratio": size}, margin={"l": 0, "b": 0})
    return figure.update_layout(axes or {"xaxis": {"visible": False}, "yaxis": {"visible": False, "scaleanchor": "x"}})


def _spread_out(scene: Scene) -> tuple[Scene, dict[str, dict[str, Any]]]:
    """WebGL has single precision, so a very narrow axis is stretched to 0..1 and given its true labels."""
    axes, ticks = list(scene.axes), {}
    low, span = np.zeros(3), np.ones(3)
    for i, axis in enumerate(axes):
        if not axis.log and 0 < axis.high - axis.low < _NARROW:
            low[i], span[i] = axis.low, axis.high - axis.low
            axes[i] = replace(axis, low=0.0, high=1.0)
            digits = min(15, 2 - math.floor(math.log10(span[i] / axis.high)))
            labels = [f"{low[i] + span[i] * place:.{digits}g}" for place in (0, 0.5, 1)]
            ticks["xyz"[i]] = {"tickvals": [0, 0.5, 1], "ticktext": labels}
    if "z" in ticks:  # unseen ticks push its long labels clear of the box
        for name in "xy":
            ticks.setdefault(name, {}).update(ticks="outside", ticklen=20, tickcolor="rgba(0,0,0,0)")
    marks: list[Mark] = [replace(mark, points=(mark.points - low) / span) for mark in scene.marks]
    return replace(scene, axes=tuple(axes), marks=marks), ticks


def _axis(axis: Axis) -> dict[str, Any]:
    low, high = (math.log10(axis.low), math.log10(axis.high)) if axis.log else (axis.low, axis.high)
    margin = (high - low) / 100 or 0.01
    return {
        "title": {"text": f"<i>{axis.symbol}</i>" + (f"<sub>{plain(axis.subscript)}</sub>" if axis.subscript else "")},
        "type": "log" if axis.log else "linear",
        "range": [low - margin, high + margin],
        "exponentformat": "e",
        "dtick": math.ceil((high - low) / 6) if axis.log and high - low > 1.5 else None,
    }


def _trace(mark: Mark, scene: Scene) -> Any:
    coordinates = dict(zip("xyz", np.moveaxis(mark.points, -1, 0), strict=False))
    common = {"name": plain(mark.name), "showlegend": mark.name not in _UNLISTED}
    space = len(scene.axes) == 3
    scatter = go.Scatter3d if space else go.Scatter
    if isinstance(mark, Stroke):
        line = {"color": mark.colour, "width": mark.width * (2 if space else 1)}
        return scatter(**coordinates, **common, mode="lines", line=line)
    if isinstance(mark, Dots):
        return scatter(
            **coordinates,
            **common,
            mode="+".join(["markers"] * bool(mark.size) + ["text"] * bool(mark.labels)),
            marker={"color": mark.colour, "size": mark.size * (0.6 if space else 1)},
            text=[plain(label) for label in mark.labels],
            textposition="top right",
        )
    return _sheet(mark, scene, common)


def _sheet(sheet: Sheet, scene: Scene, common: dict[str, Any]) -> Any:
    x, y, z = np.moveaxis(sheet.points, -1, 0)
    log = scene.height is not None and scene.height.log
    colours = [sheet.colour] * 2 if sheet.colour else SURFACE[::-1] if log else SURFACE
    shade = np.log10(np.maximum(z, 1e-300)) if log else z
    if len(scene.axes) == 2:
        bar = {"title": {"text": "log<sub>10</sub> <i>Q</i>" if log else "<i>R</i>"}}
        return go.Contour(x=x[0], y=y[:, 0], z=shade, colorscale=colours, colorbar=bar, line={"width": 0.5}, **common)
    return go.Surface(
        x=x, y=y, z=z, surfacecolor=shade, colorscale=colours, opacity=sheet.opacity, showscale=False, **common
    )

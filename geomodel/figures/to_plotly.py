"""Draw a scene with Plotly."""

import math
from dataclasses import replace
from html import escape
from typing import Any

import numpy as np
import plotly.graph_objects as go

from geomodel.figures.palette import COLOURS, surface_ramp
from geomodel.figures.scene import Axis, Dots, Key, Mark, Pane, Scene, Sheet, Stroke, Tag
from geomodel.figures.text import Label, Symbol
from geomodel.study.view import BOX_HEIGHT, View

_NARROW = 1e-3
_SHAPES = {"ring": "circle-open"}
_PLACES = {"near": "top right", "on": "top center", "at": "middle right", "aside": "middle right"}


def plain(text: str) -> str:
    """Keep Plotly from reading markup, hover templates or LaTeX in a user's text."""
    return escape(text, quote=False).replace("$", "&#36;").replace("%", "&#37;")


def _marked_up(label: Label) -> str:
    def written(symbol: Symbol) -> str:
        base = f"<i>{symbol.base}</i>" if symbol.base.isalpha() else symbol.base
        return (
            base + f"<sub>{plain(symbol.sub)}</sub>" * bool(symbol.sub) + f"<sup>{symbol.sup}</sup>" * bool(symbol.sup)
        )

    return "".join(plain(piece) if isinstance(piece, str) else written(piece) for piece in label)


def draw(scene: Scene, view: View) -> go.Figure:
    space = len(scene.axes) == 3
    drawn = _spread_out(scene) if space else scene
    marks = [mark for mark in drawn.marks if not (isinstance(mark, Tag) and mark.for_line_art)]
    figure = go.Figure([*(_trace(mark, drawn) for mark in marks), *([_key(scene.key)] if scene.key else [])])
    if drawn is not scene:
        figure.update_traces(hoverinfo="skip")
    figure.update_layout(
        template="plotly_white",
        title={"text": plain(scene.title), "font": {"size": 14}, "subtitle": {"text": scene.caveat}},
        font={"color": COLOURS["ink"]},
        margin={"l": 60, "r": 20, "t": 70, "b": 50},
        legend={"orientation": "h", "title": {"text": _marked_up(scene.legend_title)}},
        height=560,
    )
    axes = {f"{name}axis": _axis(axis) for name, axis in zip("xyz", drawn.axes, strict=False)}
    if not space:
        return figure.update_layout(
            axes or {"xaxis": {"visible": False}, "yaxis": {"visible": False, "scaleanchor": "x"}}
        )
    if drawn.axes[2] is not scene.axes[2]:  # unseen ticks push its long labels clear of the box
        for name in ("xaxis", "yaxis"):
            axes[name].update(ticks="outside", ticklen=20, tickcolor="rgba(0,0,0,0)")
    camera: dict[str, Any] = {
        n: dict(zip("xyz", getattr(view.camera, n), strict=True)) for n in ("eye", "center", "up")
    }
    camera["projection"] = {"type": "orthographic" if view.projection == "parallel" else "perspective"}
    size = {"x": view.camera.zoom, "y": view.camera.zoom, "z": view.camera.zoom * BOX_HEIGHT}
    return figure.update_layout(scene={**axes, "camera": camera, "aspectratio": size}, margin={"l": 0, "b": 0})


def _spread_out(scene: Scene) -> Scene:
    """WebGL has single precision, so a very narrow axis is stretched to 0..1 and given its true labels."""
    narrow = [i for i, axis in enumerate(scene.axes) if not axis.log and axis.high - axis.low < _NARROW]
    if not narrow:
        return scene
    axes, low, span = list(scene.axes), np.zeros(3), np.ones(3)
    sheets = [mark.points.reshape(-1, 3) for mark in scene.marks if isinstance(mark, Sheet)]
    for i in narrow:
        axis = axes[i]
        values = np.concatenate(sheets)[:, i] if sheets else np.zeros(1)
        low[i], span[i] = (values.min(), np.ptp(values)) if np.ptp(values) else (axis.low, axis.high - axis.low)
        digits = min(15, 2 - math.floor(math.log10(span[i] / (axis.origin or axis.high))))
        ticks = tuple((at, (f"{axis.origin + low[i] + span[i] * at:.{digits}g}",)) for at in (0, 0.5, 1))
        axes[i] = replace(axis, low=0.0, high=1.0, ticks=ticks)
    marks: list[Mark] = [replace(mark, points=(mark.points - low) / span) for mark in scene.marks]
    return replace(scene, axes=tuple(axes), marks=marks, height=axes[2])


def _axis(axis: Axis) -> dict[str, Any]:
    low, high = (math.log10(axis.low), math.log10(axis.high)) if axis.log else (axis.low, axis.high)
    return {
        "title": {"text": _marked_up(axis.title)},
        "type": "log" if axis.log else "linear",
        "range": [low - (high - low) / 100, high + (high - low) / 100],
        "tickvals": [at for at, _ in axis.ticks],
        "ticktext": [_marked_up(label) for _, label in axis.ticks],
    }


def _trace(mark: Mark, scene: Scene) -> Any:
    space = len(scene.axes) == 3
    points = mark.points[:1] if isinstance(mark, Tag) and mark.where == "on" else mark.points
    points = points[[len(points) // 2]] if isinstance(mark, Tag) else points
    coordinates = dict(zip("xyz", np.moveaxis(points, -1, 0), strict=False))
    if scene.height and scene.height.log and (name := "z" if "z" in coordinates else "y" * scene.axes[1].log):
        coordinates[name] = np.maximum(coordinates[name], scene.height.low)
    legend = getattr(mark, "legend", ())
    common = {**coordinates, "name": _marked_up(legend) or plain(mark.name), "showlegend": bool(legend)}
    scatter = go.Scatter3d if space else go.Scatter
    if isinstance(mark, Stroke):
        line = {"color": mark.colour, "width": mark.width * (2 if space else 1), "dash": mark.dash}
        return scatter(**common, mode="lines", line=line)
    if isinstance(mark, Dots):
        size = mark.size * (0.6 if space else 1)
        return scatter(
            **common,
            mode="markers",
            marker={"color": mark.colour, "size": size, "symbol": _SHAPES.get(mark.shape, mark.shape)},
        )
    if isinstance(mark, Tag):
        text = {
            "text": [_marked_up(mark.text)],
            "textposition": _PLACES[mark.where],
            "textfont": {"color": mark.colour},
        }
        return scatter(**common, **text, mode="text", hoverinfo="skip")
    if isinstance(mark, Pane) and space:
        return go.Mesh3d(**common, i=[0, 0], j=[1, 2], k=[2, 3], color=mark.colour, opacity=0.12, hoverinfo="skip")
    if isinstance(mark, Pane):
        return scatter(**common, mode="none", fill="toself", fillcolor=mark.colour)
    return _sheet(mark, scene, common)


def _sheet(sheet: Sheet, scene: Scene, common: dict[str, Any]) -> Any:
    assert scene.height
    log = scene.height.log
    colours = [sheet.colour] * 2 if sheet.colour else surface_ramp(log)
    shade = np.log10(common["z"]) if log else common["z"]
    if len(scene.axes) == 3:
        return go.Surface(
            **common, surfacecolor=shade, colorscale=colours, opacity=0.75 if sheet.colour else 0.95, showscale=False
        )
    ticks = _axis(scene.height)
    bar = {
        "title": ticks["title"],
        "tickvals": np.log10(ticks["tickvals"]) if log else ticks["tickvals"],
        "ticktext": ticks["ticktext"],
    }
    grid = {"x": common["x"][0], "y": common["y"][:, 0], "z": shade}
    return go.Contour(**common | grid, colorscale=colours, colorbar=bar, line={"width": 0.5})


def _key(key: Key) -> Any:
    """An unseen point that carries the colour bar."""
    labels = {"tickvals": np.linspace(0, 1, len(key.labels)), "ticktext": [_marked_up(label) for label in key.labels]}
    bar = {"title": {"text": _marked_up(key.title)}, "len": 0.4, **labels}
    marker = {"color": [0], "cmin": 0, "cmax": 1, "colorscale": list(key.colours), "colorbar": bar}
    return go.Scatter(x=[None], y=[None], mode="markers", marker=marker, showlegend=False)

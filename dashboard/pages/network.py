"""The Network page: draw and edit the network, and give it its values."""

from dash import html

from dashboard.pages.parts import box, grid, panel


def layout() -> html.Div:
    return box(
        "network",
        box("verdict", box("network-result", kind="result"), kind="panel"),
        panel(
            "drawing",
            "Drawing",
            "",
            box("drawing-bar"),
            box("drawing-caption", kind="map-caption", role="status"),
            box("editor-map", kind="map"),
        ),
        panel(
            "table",
            "Table",
            "Type in a cell, or paste cells from a spreadsheet",
            grid("grid", "Nothing yet. Draw on the left, or paste rows of from, to and reliability."),
        ),
        panel("assign", "Give values", "", box("assign-form")),
        panel("edits", "Edits", "R before and after each", box("log")),
        kind="page",
        hidden=True,
    )

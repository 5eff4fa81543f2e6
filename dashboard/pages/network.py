"""The Network page: draw and edit the network, and give it its values."""

from dash import html
from dash_ag_grid import AgGrid

from dashboard.pages.parts import box, panel


def layout() -> html.Div:
    options = {
        "readOnlyEdit": True,
        "rowHeight": 28,
        "headerHeight": 32,
        "animateRows": False,
        "stopEditingWhenCellsLoseFocus": True,
        "localeText": {"noRowsToShow": "Nothing yet. Draw on the left, or paste rows of from, to and reliability."},
    }
    grid = AgGrid(id="grid", dashGridOptions=options, style={"height": "100%"})
    return box(
        "network",
        box("verdict", box("network-result", kind="result"), kind="panel"),
        panel("drawing", "Drawing", "", box("drawing-bar"), box("editor-map", kind="map")),
        panel("table", "Table", "Type in a cell, or paste cells from a spreadsheet", box("grid-holder", grid)),
        panel("assign", "Give reliabilities", "", box("assign-form")),
        panel("edits", "Edits", "R before and after each", box("log")),
        kind="page",
        hidden=True,
    )

"""The Optimise page: the question and the options, the design on the network, the front and the screenings."""

from dash import html

from dashboard.pages.parts import box, grid, panel


def layout() -> html.Div:
    return box(
        "optimise",
        box("scope", kind="panel", hidden=True),
        box(
            "asking",
            panel("question", "Question", "", box("question-form")),
            panel(
                "choices",
                "Options",
                "",
                box("choices-bar", kind="row"),
                grid("options-grid", "No options yet. Generate them, open a table, or add a row."),
            ),
            kind="side",
        ),
        box(
            "designing",
            box("best", box("best-result", kind="result"), kind="panel"),
            panel("design", "Design", "", box("design-map", kind="map"), box("design-list")),
            kind="side",
        ),
        box(
            "comparing",
            panel("front", "Cost against reliability", "", box("front-plot")),
            panel("screenings", "Screenings", "", box("rounds")),
            kind="side",
        ),
        kind="page",
        hidden=True,
    )

"""The Explore page: the network, its sliders and the linked views."""

from dash import html

from dashboard.pages.parts import box, panel


def layout() -> html.Div:
    return box(
        "explore",
        box(
            "inputs",
            panel("town", "Network", "Click a link", box("presets"), box("map", kind="map")),
            panel("links", "Link reliabilities", "", box("search"), box("sliders"), box("together")),
            panel("window", "Axes", "", box("window-controls")),
        ),
        box("answer", box("explore-result", kind="result"), kind="panel"),
        panel(
            "surface",
            "Surface",
            "Drag to turn, scroll to zoom",
            box("surface-plot", kind="plot"),
            box("surface-controls"),
        ),
        panel("frame", "Frame of lines", "R = a r + b", box("frame-plot", kind="plot")),
        panel("contour", "Contour map", "Click to move", box("contour-plot", kind="plot")),
        panel(
            "experiment",
            "Failure experiment",
            "Click a link to break or mend it",
            box("trials", box("trials-map", kind="map"), box("trials-plot", kind="plot")),
        ),
        box(
            "algebra",
            panel("cuts", "Chain of cuts", "Fixing one link lowers the dimension by one", box("chain")),
            panel("shape", "This surface", "", box("facts")),
        ),
        kind="page",
    )

"""What stands around every page."""

from dash import html

from dashboard.pages.parts import box


def header() -> html.Header:
    return html.Header(
        [html.H1(["ring", html.Span("slice")]), box("tabs"), box("opening"), box("criterion"), box("keeping")],
        className="top",
    )


def notices() -> html.Div:
    return box("notices", role="status")


def main(*pages: html.Div) -> html.Main:
    return html.Main(list(pages), disable_n_clicks=True)

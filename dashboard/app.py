"""The Dash application. Dash lays out the pages; the scripts in assets/ bring them to life."""

import hashlib
import mimetypes
import re
from typing import Any

from dash import ClientsideFunction, Dash, Input, dcc
from flask import Response, send_file

from dashboard.pages import explore, network, optimise, sensitivity, shell, structure
from dashboard.pages.parts import box
from dashboard.service.routes import routes
from dashboard.settings import PLOTLY, assets_folder, script_settings
from dashboard.standalone import standalone_page
from geomodel import Budget, InputError, Study, limits, load_study
from geomodel.errors import quoted
from geomodel.study.document import to_text

REQUEST_BYTES = 2 * limits.FILE_BYTES
_PRIVATE = "_ringslice"


def create_app(study: Study | None = None, budget: Budget | None = None, prefix: str = "/") -> Dash:
    """The dashboard, opening on `study`, under the path `prefix`. Its `server` is the WSGI application."""
    study = study or load_study("five-site")
    if not re.fullmatch(r"[\w~/-]*", prefix, re.ASCII) or "//" in prefix.strip("/"):
        raise InputError(f"the prefix {quoted(prefix)} is not a plain path", "Write it as /ringslice/.")
    prefix = f"/{prefix.strip('/')}/".replace("//", "/")
    mimetypes.add_type("text/javascript", ".js")  # Windows may say text/plain, and browsers then refuse modules
    app = Dash(
        __name__,
        title="ringslice",
        update_title="",
        assets_folder=str(assets_folder()),
        assets_path_ignore=["^js$"],
        external_scripts=[f"{_PRIVATE}/plotly.min.js"],
        url_base_pathname=None if prefix == "/" else prefix,
    )
    app.index_string = app.index_string.replace("<html>", '<html lang="en">')
    private = app.config.routes_pathname_prefix + _PRIVATE
    app.server.config["MAX_CONTENT_LENGTH"] = REQUEST_BYTES
    app.server.register_blueprint(routes(study, budget or Budget(), standalone_page), url_prefix=private)
    app.server.add_url_rule(f"{private}/plotly.min.js", view_func=_plotly_script)
    settings = dcc.Store(id="settings", data=_settings(app, study))
    pages = (page.layout() for page in (explore, network, structure, sensitivity, optimise))
    app.layout = box("app", shell.header(), shell.notices(), shell.lesson(), shell.main(*pages), settings)
    app.clientside_callback(ClientsideFunction("ringslice", "start"), Input("settings", "data"))
    return app


def _plotly_script() -> Response:
    return send_file(PLOTLY, mimetype="text/javascript")


def _settings(app: Dash, study: Study) -> dict[str, Any]:
    return {
        "main": app.get_asset_url("js/main.js"),
        "routes": app.get_relative_path(f"/{_PRIVATE}/"),
        "start": hashlib.sha256(to_text(study).encode()).hexdigest(),
        **script_settings(),
    }

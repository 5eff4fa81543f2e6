"""The names to which a private server answers.

Any web page can point its own name at 127.0.0.1, and the browser then lets it read what answers there. Only the Host
header tells such a request from the user's own.
"""

import re
from collections.abc import Iterable

from flask import Flask, Response, request

from geomodel.errors import quoted

_OWN = ("localhost", "127.0.0.1", "::1")


def answer_only_to(server: Flask, names: Iterable[str]) -> None:
    """To these names and those of loopback, at any port."""
    allowed = {_bare(name) for name in (*_OWN, *names)}

    def refusal() -> Response | None:
        host = request.headers.get("Host")
        if host is None or _bare(host) in allowed:  # a browser always sends one
            return None
        text = f"This server does not answer to the name {quoted(_bare(host))}. "
        text += "Open it as localhost, or start it with --allow-host NAME.\n"
        return Response(text, 403, {"X-Content-Type-Options": "nosniff"}, mimetype="text/plain")

    server.before_request_funcs.setdefault(None, []).insert(0, refusal)


def _bare(host: str) -> str:
    """Without a port, the brackets of an IPv6 address or a final dot."""
    match = re.fullmatch(r"(?:\[(.*)\]|([^:]*?)\.?)(?::\d*)?", host)
    return ((match[1] or match[2] or "") if match else host).lower()

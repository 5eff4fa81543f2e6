"""The question on which the page opens a file. The commands and the library ask "all" unless told otherwise."""

import json
from dataclasses import replace

from geomodel import InputError, Study
from geomodel.criterion import checked_criterion
from geomodel.readers.text import decode
from geomodel.study.view import changed_view


def on_its_question(study: Study, data: bytes) -> Study:
    """What was read from `data`: under "demand" with the map large, if it has sources and is not a saved study."""
    try:
        checked_criterion(study.network, "demand")
    except InputError:
        return study
    if _is_saved_study(data):
        return study
    return replace(study, connect="demand", view=changed_view(study.view, {"focus": "network"}))


def _is_saved_study(data: bytes) -> bool:
    if b"ringslice" not in data.replace(b"\0", b""):
        return False
    try:
        document = json.loads(decode(data, [], None))
    except (InputError, ValueError, RecursionError):
        return False
    return isinstance(document, dict) and str(document.get("format")).startswith("ringslice")

"""The question on which the page opens a file. The commands and the library ask "all" unless told otherwise."""

import json
from dataclasses import replace

from dashboard.service.replies import UploadReply
from dashboard.service.requests import FileRequest
from dashboard.service.uploads import file_reply
from geomodel import InputError, Study
from geomodel.criterion import checked_criterion
from geomodel.readers.text import decode
from geomodel.study.document import from_document, to_document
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


def opened_file_reply(asked: FileRequest) -> UploadReply:
    reply = file_reply(asked.file)
    if asked.question and "study" in reply and any(node.get("source") for node in reply["study"]["network"]["nodes"]):
        reply["study"] = to_document(on_its_question(from_document(reply["study"]), asked.file.data()))
    return reply

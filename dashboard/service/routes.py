"""The page's private routes. Files arrive as bytes and built-ins by name: nothing here takes a path."""

import json
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from functools import cache, partial
from typing import Any, Literal

from flask import Blueprint, Response, request
from pydantic import Field
from werkzeug.exceptions import RequestEntityTooLarge

from dashboard.service.cuts import section_reply, sweep_reply
from dashboard.service.figures import FigureRequest, figure_reply
from dashboard.service.jobs import Jobs
from dashboard.service.parts import Reply, failure_reply, without_flags
from dashboard.service.plans import Plans
from dashboard.service.sensitivity import sensitivity_reply
from dashboard.service.spares import options_reply, spares_reply
from dashboard.service.structure import structure_reply
from dashboard.service.studies import changed, study_reply
from dashboard.service.uploads import Upload, file_reply, values_reply
from geomodel import Budget, Chance, InputError, Plan, RingsliceError, Study, limits, share_link
from geomodel.catalogue import builtin
from geomodel.engine.budget import Progress
from geomodel.files import written
from geomodel.readers import nodelink
from geomodel.redundancy.solving import SECONDS
from geomodel.spares import usual_allocation
from geomodel.study.document import allocation_document, from_document
from geomodel.study.share import open_link
from geomodel.study.study import baseline, with_compared_values, with_design
from geomodel.study.view import Record, validated

_LINES = "application/x-ndjson"


class _Request(Record):
    """Every field that any route takes."""

    study: Any = None
    text: str = ""
    file: Upload = Upload(name="", content="")
    numbers: list[float] = Field(default_factory=list)
    picked: dict[Literal["links", "nodes"], list[str]] = Field(default_factory=dict)
    figure: FigureRequest = FigureRequest()
    values: dict[str, tuple[float, float]] = Field(default_factory=dict)
    design: dict[str, tuple[str, int]] = Field(default_factory=dict)
    subject: Literal["links", "nodes"] = "links"


def routes(start: Study, budget: Budget, standalone: Callable[[Plan, Study, Progress], str]) -> Blueprint:
    jobs, plans = Jobs(), Plans(budget)

    def job(asked: _Request, work: Callable[[Study, Progress], Reply]) -> Reply:
        return jobs.start(partial(work, from_document(asked.study)))

    def cut(reply: Callable[[Plan, Study, Progress], Reply], study: Study, progress: Progress) -> Reply:
        return reply(plans.get(study, progress), study, progress)

    opening = cache(lambda: study_reply(start))
    handlers: dict[str, Callable[[_Request], Reply]] = {
        "start": lambda _: opening(),
        "builtin": lambda asked: study_reply(Study(builtin(asked.text))),
        "study": lambda asked: study_reply(from_document(asked.study)),
        "link": lambda asked: study_reply(open_link(asked.text)),
        "file": lambda asked: file_reply(asked.file),
        "values": lambda a: values_reply(from_document(a.study), a.file, a.subject == "nodes"),
        "change": lambda a: study_reply(changed(from_document(a.study), a.text, a.numbers, a.subject == "nodes")),
        "check": lambda asked: {"links": len(from_document(asked.study).network.links)},
        "export": lambda asked: {"text": written(from_document(asked.study), asked.text)},
        "share": lambda asked: {"text": share_link(from_document(asked.study), asked.text)},
        "section": lambda asked: job(asked, partial(cut, section_reply)),
        "sweep": lambda asked: job(asked, partial(cut, sweep_reply)),
        "structure": lambda asked: job(asked, partial(structure_reply, asked.text, plans)),
        "sensitivity": lambda asked: job(asked, partial(sensitivity_reply, asked.text, asked.picked, plans)),
        "optimise": lambda a: job(a, partial(spares_reply, a.text, a.numbers[0] if a.numbers else SECONDS, plans)),
        "figure": lambda asked: job(asked, partial(figure_reply, asked.figure, plans)),
        "standalone": lambda asked: job(asked, partial(cut, lambda *given: {"text": standalone(*given)})),
        "options": _new_options,
        "apply": _apply,
        "job": lambda asked: jobs.ask(asked.text),
        "cancel": lambda asked: jobs.cancel(asked.text),
    }
    blueprint = Blueprint("ringslice", __name__)

    @blueprint.post(f"/<any({','.join(handlers)}):name>")
    def answer(name: str) -> Response:
        # A user's mistake is a normal reply: any other status would put an error in the browser's console.
        try:
            reply = handlers[name](_parsed_request())
        except RingsliceError as error:
            reply = {"error": without_flags(str(error))}
        except Exception:
            reply = failure_reply()
        if "job" in reply and request.headers.get("Accept") == _LINES:
            # One answer carries a job to its end, so it does not matter which worker gets the next request.
            return Response(_lines(jobs.follow(reply)), mimetype=_LINES, headers={"X-Accel-Buffering": "no"})
        return Response(_json(reply), mimetype="application/json")

    return blueprint


def _json(reply: Reply) -> str:
    return json.dumps(reply, separators=(",", ":"))


def _lines(replies: Generator[Reply, None, None]) -> Iterator[str]:
    """Progress ends its line, and the last reply does not. The server closes this when the browser hangs up."""
    with closing(replies):
        for reply in replies:
            yield _json(reply) + "\n" * ("job" in reply)


def _parsed_request() -> _Request:
    # Another site's page cannot send this content type without the server's consent.
    if not request.is_json:
        raise InputError("the request is not JSON", "Reload the page.")
    try:
        body = request.get_data(as_text=True)
    except RequestEntityTooLarge:
        raise InputError("the upload is too large", f"The limit is {limits.FILE_BYTES // 10**6} MB.") from None
    return validated(_Request, nodelink.parse(body), "the request", "Reload the page.")


def _new_options(asked: _Request) -> Reply:
    """From a table, or else generated."""
    study, file = from_document(asked.study), asked.file
    if file.name:
        return options_reply(study, file.data(), file.name)
    usual = usual_allocation(baseline(study), 3 if asked.numbers == [3] else 2)
    return {"allocation": allocation_document(usual, whole=True), "notes": []}


def _apply(asked: _Request) -> Reply:
    study = from_document(asked.study)
    if asked.values:
        return study_reply(with_compared_values(study, {id: Chance(*pair) for id, pair in asked.values.items()}))
    return study_reply(with_design(study, asked.design))

"""Notes and errors as data. The page has buttons where the command line has flags."""

import logging
from collections.abc import Iterable

from dashboard.service.replies import ErrorReply, Noted, NoticeReply
from geomodel import LimitError, RingsliceError
from geomodel.errors import ColumnsError, Notice, without_flag


def notice_of(said: str | RingsliceError) -> NoticeReply:
    """The page's form of a note or an error."""
    advice = said if isinstance(said, str) else said.remedy
    text = without_flag(said) if isinstance(said, str) else said.with_remedy(without_flag(advice))
    return {
        "kind": "note" if isinstance(said, str) else "limit" if isinstance(said, LimitError) else "input",
        "text": text,
        "offer": advice.offer if isinstance(advice, Notice) else None,
    }


def notes_of(sentences: Iterable[str]) -> Noted:
    notices = list(map(notice_of, sentences))
    return {"notices": notices, "notes": [notice["text"] for notice in notices]}


def error_reply(error: RingsliceError) -> ErrorReply:
    notice = notice_of(error)
    return {"error": notice["text"], "notice": notice, "rows": error.rows if isinstance(error, ColumnsError) else None}


def failure_reply() -> ErrorReply:
    """For the exception that is being handled, which is a fault of ours."""
    logging.getLogger(__name__).exception("A request failed")
    text = "The server failed on this request. Its terminal shows why."
    return {"error": text, "notice": {"kind": "failure", "text": text, "offer": None}, "rows": None}

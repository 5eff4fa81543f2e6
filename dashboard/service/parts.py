"""Replies made of parts. A part that cannot be had comes as {"refused": why} beside the others."""

import logging
import math
import re
from collections.abc import Callable
from typing import Any

from geomodel import InputError, LimitError, Result
from geomodel.errors import quoted

Reply = dict[str, Any]


def without_flags(text: str) -> str:
    """A message for the page, which has buttons where the command line has flags."""
    return re.sub(r" \(--[^)]*\)|: --column .*(?=\.$)", "", text)


def failure_reply() -> Reply:
    """For the exception that is being handled, which is a fault of ours."""
    logging.getLogger(__name__).exception("A request failed")
    return {"error": "The server failed on this request. Its terminal shows why."}


def part(work: Callable[[], Any]) -> Any:
    try:
        return work()
    except LimitError as refusal:
        return {"refused": str(refusal)}


def topic_reply(topic: str, *works: Callable[[], Reply]) -> Reply:
    """That of the function which the topic names."""
    for work in works:
        if work.__name__ == topic:
            return work()
    raise InputError(f"the topic {quoted(topic)} is not known", "Reload the page.")


def result_reply(result: Result) -> Reply:
    """In the scripts' own terms."""
    bounds = {"lower": result.lower, "upper": result.upper, "qLower": result.q_lower, "qUpper": result.q_upper}
    return {"r": result.reliability, "q": result.unreliability, "method": result.method, **bounds}


def json_number(value: float) -> float | str | None:
    """JSON has neither infinity nor NaN: they become "inf" and null."""
    return None if math.isnan(value) else "inf" if math.isinf(value) else float(value)

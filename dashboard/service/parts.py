"""What replies are made of. A part that cannot be had comes as a refusal beside the others."""

import math
from collections.abc import Callable, Mapping
from typing import Any, Generic, NamedTuple, TypeVar

from dashboard.service.notices import notice_of
from dashboard.service.replies import ChanceReply, Number, Refusal, ResultReply
from geomodel import Chance, InputError, LimitError, Result
from geomodel.errors import quoted

T = TypeVar("T")


class Topic(NamedTuple, Generic[T]):
    """The model of a topic's reply, and what makes it."""

    reply: Any
    answer: Callable[[T], Mapping[str, Any]]


def topic_of(topics: Mapping[str, Topic[T]], name: str) -> Topic[T]:
    if name not in topics:
        raise InputError(f"the topic {quoted(name)} is not known", "Reload the page.")
    return topics[name]


def refusal_of(error: InputError | LimitError) -> Refusal:
    notice = notice_of(error)
    return {"refused": notice["text"], "notice": notice}


def part(work: Callable[[], T]) -> T | Refusal:
    try:
        return work()
    except LimitError as error:
        return refusal_of(error)


def chance_reply(chance: Chance) -> ChanceReply:
    return {"r": chance.r, "q": chance.q}


def result_reply(result: Result) -> ResultReply:
    """In the scripts' own terms."""
    return {
        "r": result.reliability,
        "q": result.unreliability,
        "method": result.method,
        "lower": result.lower,
        "upper": result.upper,
        "qLower": result.q_lower,
        "qUpper": result.q_upper,
    }


def json_number(value: float) -> Number:
    return None if math.isnan(value) else "inf" if math.isinf(value) else float(value)

"""Units as people write them in headings and cells: the one place that knows their names and sizes."""

import math
import re
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from geomodel.errors import InputError, quoted
from geomodel.probability import HOURS_A_YEAR

Quantity = Literal["share", "rate", "time", "length"]

FOOT = 0.3048
MILE = 1609.344


class Unit(NamedTuple):
    """One of it is `size` as a plain share, in failures a year, in hours or in metres.

    A rate per length is for `metres` of link. `vague` marks a rate that names no time, and a share "per year".
    """

    size: float
    text: str
    metres: float | None = None
    vague: bool = False


class UnitError(InputError):
    """`certain` is whether the words must be a unit, and cannot be a mere remark."""

    def __init__(self, cause: str, quantity: Quantity, certain: bool = True) -> None:
        super().__init__(cause, f"Use a unit such as {', '.join(USUAL[quantity][:4])}.")
        self.certain = certain


USUAL: dict[Quantity, list[str]] = {
    "share": ["0 to 1", "%", "h/year", "min/year", "ppm"],
    "rate": ["per year", "per km per year", "per 100 miles per year", "per million hours", "per hour", "FIT"],
    "time": ["hours", "days", "minutes", "years", "weeks", "months", "seconds"],
    "length": ["m", "km", "ft", "miles", "mm"],
}
"""Offered on the page and in messages. The first of each is assumed where a column names none."""

_HOURS = {
    "years?|yrs?|annum|annual(?:ly|i[sz]ed)?|yearly|pa|y|a|jahre?n?|ans?|années?|años?|ann[oi]|anos?|jaar|rok|lat"
    "|года?|лет|рік|рок(?:и|ів)": HOURS_A_YEAR,
    "decades?": 10 * HOURS_A_YEAR,
    "quarters?|quarterly": HOURS_A_YEAR / 4,
    "months?|monthly|mos?|monate?n?|mois|mes(?:es|i)?|мес(?:яц\\w*)?|міс(?:яц\\w*)?": HOURS_A_YEAR / 12,
    "weeks?|weekly|wks?|wochen?|semaines?|semanas?": 168.0,
    "days?|daily|d|tage?n?|jours?|d[ií]as?|giorni|dagen|dni|сут(?:ки|ок)?|дн(?:и|ей|і|ів)?|діб|доб[аиу]": 24.0,
    "hours?|hourly|hrs?|h|std|stunden?|heures?|horas?|ore|uur|godz|ч|час(?:ы|а|ов)?|годин[иау]?": 1.0,
    "minutes?|mins?|minuten|minutos|мин(?:уты?)?|хв": 1 / 60,
    "seconds?|secs?|s|sekunden|сек": 1 / 3600,
    "ms|milliseconds?": 1 / 3_600_000,
}
_METRES = {
    "kms?|kilomet(?:re|er|ro)s?|км": 1e3,
    "met(?:re|er|ro)s?|m|м": 1.0,
    "cm|centimet(?:re|er)s?|см": 1e-2,
    "mm|millimet(?:re|er)s?|мм": 1e-3,
    "miles?|mi": MILE,
    "nmi": 1852.0,
    "yards?|yds?": 3 * FOOT,
    "kft": 1000 * FOOT,
    "feet|foot|ft|lf": FOOT,
    "inch(?:es)?": FOOT / 12,
}
_SHARES = {"%|percent(?:age)?|pct|prozent": 1e-2, "‰|permille": 1e-3, "ppm": 1e-6}
_NUMBERS = {"hundreds?": 1e2, "thousands?|k": 1e3, "millions?|mio": 1e6, "billions?": 1e9}
_PER = "/|per|each|every|pro|par|por|на"
_FILLERS = (
    "in|of|en|в|у|x|pu|unit|fraction|share|decimal|ratio|probability|prob|mean|avg|average|expected|median|est|estimated"
    "|total|nominal|typical|value|assumed|measured|calculated|calc|gis|approx|no|number|times|failures?|fails?|faults?|f"
    "|breaks?|bursts?|outages?|events?|incidents?|repairs?|interruptions?|int|occ(?:urr?ences?)?|ausfälle|cct|circuit"
    "|pipe|line|link|rate|time|last|past|permanent|sustained|us|scaled|user|defined"
)
_ABBREVIATIONS = {"fit": "per 1e9 h", "fpmh": "per 1e6 h", "fpy": "per year", "kh": "1000 h", "mh": "1e6 h"}
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--")
_TOKEN = re.compile(r"\d+(?:\.\d+)?(?:e[+-]?\d{1,2})?|[^\W\d_]+|[%‰/]")
_BRACKETS = re.compile(r"[(\[{<]([^)\]}>]*)[)\]}>]?")
_KINDS = [
    (re.compile(names), kind, size)
    for kind, sizes in (("time", _HOURS), ("length", _METRES), ("share", _SHARES), ("number", _NUMBERS))
    for names, size in sizes.items()
] + [(re.compile(_PER), "per", 1.0), (re.compile(_FILLERS), "filler", 1.0)]


class _Word(NamedTuple):
    text: str
    kind: str | None
    size: float = 1.0


def _words(text: str) -> list[_Word]:
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda power: "^" + power[0], text[:200]).translate(_RAISED)
    text = re.sub(r"\bM[ -](?=h|H)", "million ", text)
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text).casefold()
    for written, plain in (
        (r"(?<!\d)0\s*(?:-|–|\.\.+|to|…)\s*100\s*%?", "%"),
        (r"(?<!\d)0\s*(?:-|–|\.\.+|to|…|,)\s*1(?!\d)|\bp\.\s?u\b|per unit\b(?![ _](?:length|time))", " "),
        (r"per[ _]cent\b", "%"),
        (r"per[ _]mille\b", "‰"),
        (r"\bp\.\s?a\b", "per year"),
        (r"\ban? (?=year|month|week|day|hour|mile|km)", "per "),
        (r"(?<![\d.])10\s*(?:\^|\*\*|(?=-\d))\s*\(?([+-]?\d{1,2})\)?", r"1e\1"),
        (r"(?<![\w.])e(?=[+-]\d)", "1e"),
        (r"(?<=\d)[, ](?=000)|(?<=\d)(?<!\b0)\.(?=000(?!\d))", ""),
        (r"\bh{1,2}\]?:mm(?::ss)?", "hours"),
        (r"^[\s(\[]*['′][\s)\]]*$", "ft"),
        (r"([^\W\d_]+)(?<!\de)\^?-1(?!\d)", r"/\1"),
        (r"(?<![^\W_])per(?!cent|mille)", "per "),
        (r'^\W*in\W*$|^\s*[(\[]["″][)\]]\s*$', "inch"),
        (r"[^\W\d_]+", lambda word: _ABBREVIATIONS.get(word[0], word[0])),
    ):
        text = re.sub(written, plain, text)
    return [_word(token) for token in _TOKEN.findall(text)]


@lru_cache(maxsize=1024)
def _word(token: str) -> _Word:
    if token[0] in "0123456789":
        garbled = re.fullmatch(r"10[369]|10e.*", token)  # 10⁶, as it is pasted or mistyped
        return _Word(token, "number" if 0 < float(token) < 1e30 and not garbled else None, float(token))
    return next(
        (_Word(token, kind, size) for names, kind, size in _KINDS if names.fullmatch(token)), _Word(token, None)
    )


def _measures(word: _Word) -> bool:
    return word.kind in ("time", "length", "share")


def is_unit(text: str) -> bool:
    """Whether the text is a unit of anything that we read, and nothing else."""
    words = _words(text)
    return any(map(_measures, words)) and all(word.kind for word in words)


def is_mentioned(prose: str) -> bool:
    """As in "all times in days"."""
    pairs = pairwise(_words(prose))
    return any(a.text in ("in", "per") and _measures(b) and b.text != "a" for a, b in pairs)


def unit_text(heading: str) -> str:
    """The part of any heading that speaks of units: what is in brackets, and all from the first such word on."""
    words = _words(_BRACKETS.sub(" ", heading))

    def opens(i: int, word: _Word) -> bool:
        last = i == len(words) - 1
        if word.kind == "number":
            return not last and (_measures(words[i + 1]) or words[i + 1].kind in ("per", "number"))
        if word.kind == "per":
            return word.text != "/" or (not last and words[i + 1].kind is not None)
        letter = len(word.text) == 1 and word.kind != "share"
        return _measures(word) and not (letter and (i == 0 or word.text in "ays"))  # not "H time", or "Plan A"

    start = next((i for i, word in enumerate(words) if opens(i, word)), len(words))
    # "Days out of service" has its unit first, and "per fortnight" one that we do not know.
    kept = [
        word
        for i, word in enumerate(words)
        if i >= start and word.kind != "filler" and (word.kind or words[i - 1].kind in ("per", "number"))
    ]
    return " ".join([*(word.text for word in kept), *(part for part in _BRACKETS.findall(heading))]).strip()


def parse(text: str, quantity: Quantity) -> Unit | None:
    """None where the text names no unit. Words that are no unit of this quantity are refused, never passed over."""
    words = _words(text)
    shown = " ".join(re.sub(r"[_()\[\]{}<>]", " ", text).split()).strip(" ,:;-")
    if strange := [word for word in words if word.kind is None]:
        certain = any(word.kind == "per" for word in words)
        raise UnitError(f"the unit {quoted(strange[0].text)} is not known", quantity, certain)
    if quantity in ("time", "length") and words and words[0].text == "/":
        words = words[1:]  # "length / km" is the number of kilometres
    scale, sizes, below = 1.0, dict[tuple[str, bool], list[float]](), False
    for i, word in enumerate(words):
        following = next((w for w in words[i + 1 :] if w.kind not in ("number", "filler")), None)
        if word.kind == "per":
            below = True
        elif word.kind == "share":
            scale *= word.size
        elif word.kind == "number" and word.size != 1:
            counts = following is not None and _measures(following)
            if (below and (counts or quantity == "share")) or (quantity == "rate" and counts and word.size > 1):
                scale /= word.size
            elif not below and (counts or (word.size < 1 and math.log10(word.size).is_integer())):
                scale *= word.size
            else:  # "x 1000" may have been multiplied, or be waiting for it; "2019" is no unit at all
                certain = math.log10(word.size).is_integer()
                raise UnitError(f"it is not clear what {quoted(word.text)} does to the values", quantity, certain)
        elif word.kind in ("time", "length"):
            each = below or quantity == "rate" or bool(re.match("annual|.*ly$", word.text))
            sizes.setdefault((word.kind, each), []).append(word.size)
    if not sizes and scale == 1:
        return None
    unit = _combined(scale, {key: found[0] for key, found in sizes.items()}, quantity, shown)
    if unit is None or any(len(set(found)) > 1 for found in sizes.values()):
        names = {"share": "a probability", "rate": "a failure rate", "time": "a time", "length": "a length"}
        raise UnitError(f"{quoted(shown)} is no unit of {names[quantity]}", quantity)
    return unit


def _combined(scale: float, sizes: dict[tuple[str, bool], float], quantity: Quantity, text: str) -> Unit | None:
    time, per_time = sizes.get(("time", False)), sizes.get(("time", True))
    if quantity == "rate":
        return Unit(scale * HOURS_A_YEAR / (per_time or HOURS_A_YEAR), text, sizes.get(("length", True)), not per_time)
    if quantity != "share":
        return Unit(scale * sizes[quantity, False], text) if sizes.keys() == {(quantity, False)} else None
    if any(kind == "length" for kind, _ in sizes) or (time and not per_time):
        return None
    # "Failure probability per year" is a plain probability, of failing within a year.
    return Unit(scale * time / per_time if time and per_time else scale, text, vague=bool(per_time and not time))


def is_time_share(text: str) -> bool:
    """As in "h/yr"."""
    try:
        return parse(text, "share") is not None and sum(word.kind == "time" for word in _words(text)) == 2
    except UnitError:
        return False


def length_unit_of(rate: Unit) -> Unit:
    """The unit of length that a rate per length is counted in."""
    name = next(word.text for word in _words(rate.text) if word.kind == "length")
    return Unit(rate.metres or 1.0, name)

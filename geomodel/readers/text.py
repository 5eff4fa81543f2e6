"""Bytes to text, for every format: the one place that deals with encodings and line ends."""

import codecs
import re
import unicodedata
from itertools import pairwise

from geomodel.errors import InputError, Notice, quoted

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAVE_AS_UTF8 = Notice("Save the file as UTF-8, or name its encoding.", "encoding", "--encoding does")


def decode(data: bytes, notes: list[str], encoding: str | None = None) -> str:
    """The text with "\\n" line ends. A code page that had to be guessed is named in `notes`."""
    marked = encoding or next((name for bom, name in _BOMS if data.startswith(bom)), None) or _unmarked_utf16(data)
    try:
        text = data.decode(marked or "utf-8")
    except (LookupError, UnicodeError, ValueError) as error:
        if not isinstance(error, UnicodeError):
            raise InputError(f"the encoding {quoted(marked)} is not known", "Try utf-8 or cp1252.") from None
        if marked:
            raise InputError(f"the file is not valid {marked} text", _SAVE_AS_UTF8) from None
        guess = "utf-8" if _is_damaged_utf8(data) else _code_page(data)
        sentence = f"The file is not valid UTF-8; it was read as {guess}. If names look wrong, save it as UTF-8."
        notes.append(Notice(sentence, "encoding", "--encoding names another"))
        text = data.decode(guess, "replace")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n").rstrip("\0\x1a")


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 5 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_damaged_utf8(data: bytes) -> bool:
    """Mostly well-formed, which text in a code page hardly ever is."""
    text = data.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - broken >= 3 * broken


def _code_page(data: bytes) -> str:
    """Statistical detection needs prose. A network has a few names, so the commonest cases are tried directly first."""
    sample = b" ".join(re.findall(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*", data[:2_000_000])[:2000])
    for name, plausible in (("cp1252", _western), ("cp1251", _cyrillic)):
        try:
            if plausible(sample.decode(name)):
                return name
        except UnicodeError:
            continue
    from charset_normalizer import from_bytes

    best = from_bytes(data[:200_000]).best()
    return best.encoding if best and not best.encoding.startswith("utf") else "latin-1"


def _western(words: str) -> bool:
    """Accented letters are scattered among plain ones."""
    crowded = sum(not a.isascii() and not b.isascii() for a, b in pairwise(words))
    return crowded <= 0.25 * sum(not c.isascii() for c in words)


def _cyrillic(words: str) -> bool:
    """Whole words are of Cyrillic letters, and none turns from small letters to capitals."""
    letters = sum(unicodedata.name(c, "").startswith("CYRILLIC") for c in words)
    turns = sum(a.islower() and b.isupper() for a, b in pairwise(words))
    return letters >= 0.9 * len(words.replace(" ", "")) and turns <= 0.03 * letters

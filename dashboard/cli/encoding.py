"""Output to a console or pipe whose code page lacks the signs of mathematics."""

import codecs
import re
import unicodedata
from typing import Any, TextIO, cast

_SIGNS = {
    **dict.fromkeys("−–—", "-"),
    **dict.fromkeys("×·", "*"),
    **dict.fromkeys("…⋯", "..."),
    **dict.fromkeys("‘’′", "'"),
    **dict.fromkeys("“”", '"'),
    **{"≤": "<=", "≥": ">=", "≈": "~", "≠": "!=", "±": "+/-", "→": "->", "∞": "inf", "∂": "d"},
    **{"Ω": "Omega", "λ": "lambda"},
}
_PIECES = re.compile(r"(?P<above>[⁰¹²³⁴-⁹⁺⁻]+)|(?P<below>[₀-₉ᵢⱼ]+)|[^\x00-\x7f]")


def transliterated(text: str, encoding: str) -> str:
    """With what the encoding lacks spelt out: 2×10⁻³ r₁r₂ may become 2*10^-3 r1 r2."""

    def fits(piece: str) -> bool:
        return piece.encode(encoding, "ignore").decode(encoding) == piece

    def spelt(match: re.Match[str]) -> str:
        piece = match[0]
        if fits(piece):
            return piece
        if match.lastgroup:  # a whole exponent at once, since a code page may have its ¹ and lack its ⁴
            level = unicodedata.normalize("NFKC", piece).replace("−", "-")
            return "^" * (match.lastgroup == "above") + level + " " * text[match.end() : match.end() + 1].isalpha()
        # An escape, unlike a question mark, keeps two names apart.
        return _SIGNS.get(piece) or (" " if piece.isspace() else piece.encode("ascii", "backslashreplace").decode())

    return _PIECES.sub(spelt, text)


class _Transliterating:
    encoding = "utf-8"  # it takes any text, so click need not go round it

    def __init__(self, stream: TextIO, encoding: str) -> None:
        self._stream, self._encoding = stream, encoding

    def write(self, text: str) -> int:
        self._stream.write(transliterated(text, self._encoding))
        return len(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


def legible(stream: TextIO) -> TextIO:
    """The stream, such that no text can fail to print."""
    if not (encoding := getattr(stream, "encoding", None)):
        return stream
    if hasattr(stream, "reconfigure"):
        stream.reconfigure(errors="backslashreplace")  # even UTF-8 lacks the stray bytes of a file's name
    return (
        stream if codecs.lookup(encoding).name.startswith("utf") else cast(TextIO, _Transliterating(stream, encoding))
    )

"""Fitting text to a width without a font at hand. The widths err on the wide side of Noto Sans JP."""

import re
import unicodedata
from functools import lru_cache
from itertools import accumulate

_WIDTHS_EM = {
    character: width
    for width, characters in {
        0.36: " .,:;'’|!()-ijlfI",
        0.4: "/t",
        0.62: "`bdhnopqu",
        0.75: "HNOQUØÐ",
        0.95: "MWmw@%&Ææ",
    }.items()
    for character in characters
}
_PIECES = re.compile(r"[!-~\u00a1-\u052f]+|.")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """One line, without the characters that XML forbids."""
    return _UNPRINTABLE.sub(" ", text)


@lru_cache(maxsize=4096)
def _em(character: str) -> float:
    if unicodedata.combining(character):
        return 0.0
    plain = unicodedata.normalize("NFD", character)[0]  # an accent adds nothing
    if plain in _WIDTHS_EM:
        return _WIDTHS_EM[plain]
    if plain.isascii():
        return 0.7 if plain.isupper() else 0.58
    return 0.7 if character.isalpha() and character < "Ā" else 1.0


def width_em(text: str) -> float:
    return sum(map(_em, text))


def wrapped(text: str, limit_em: float) -> list[str]:
    """Lines that fit: broken between words, or inside one that is too long. Nothing but spaces is lost."""
    lines = [""]
    for word in _PIECES.findall(printable(text)):
        for piece in [word] if width_em(word) <= limit_em else word:
            if piece != " " and lines[-1] and width_em(lines[-1] + piece) > limit_em:
                lines.append("")
            lines[-1] += piece
    return [line.strip() for line in lines if line.strip()]


def shortened(text: str, limit_em: float) -> str:
    """For a label whose full text is printed elsewhere."""
    text = printable(text)
    if width_em(text) <= limit_em:
        return text
    fitting = sum(width <= limit_em - 1 for width in accumulate(map(_em, text)))
    return text[:fitting].rstrip() + "…"

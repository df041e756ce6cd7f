"""What the words around a spectrum prove about its weighting, and about whether it is power or pressure.

The table's own words decide, the nearest first. Words that disagree, or that stand elsewhere, are a doubt.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from ductnoise.files._grid import fold
from ductnoise.files._vocabulary import term
from ductnoise.files.spectra._words import A_WEIGHTED, C_WEIGHTED, POWER, PRESSURE, SELF_NOISE, UNWEIGHTED

# "75 dB(A)" and "LwA = 75" give an overall level, and say nothing of the bands.
_OVERALL_LEVEL = re.compile(
    r"(l[wp] ?\(?[ac]\)? ?[=:]? ?)?\b\d\d+([.,]\d)? ?db ?\(?[ac]\b|l[wp] ?\(?[ac]\)? ?[=:] ?\d"
)
_DEFINITION = re.compile(r"(db ?\(?a|l[wp] ?\(?a)\)? ?[=:–-] ")  # "LwA = A-weighted sound power level"
_IN_WORDS = term("weighting.a_in_words")
_OF_A_TOTAL = term("level.overall")
_ANY_LEVEL = term("level.either")
_OTHER_WEIGHTING = re.compile(r"(?<![a-z])(db ?[(\[][bdg][)\]]|[bdg]-weight)")  # which we cannot remove
_PLAIN_DECIBELS = re.compile(r"(?<![a-z])db(?![a-z]| ?[(\[]?[ac]\b)")


class Evidence(NamedTuple):
    own: tuple[str, ...]  # the row's labels, the headings and the table's title, the nearest first
    notes: str  # the table's own
    nearby: tuple[str, ...]  # other text of the sheet or page


class Verdict(NamedTuple):
    """Neither part is set if nothing speaks of the matter."""

    value: str | None = None
    doubt: str = ""  # the words that call for a question


@lru_cache(maxsize=4096)
def is_evidence(text: str) -> bool:
    """Whether a text could bear on a table near it."""
    return any(cue.search(fold(text)) for cue in (A_WEIGHTED, C_WEIGHTED, PRESSURE, SELF_NOISE))


@lru_cache(maxsize=4096)
def _weighting_in(text: str) -> str | None:
    """ "Z", "A" or "C"; "dB" for decibels with no word of weighting; "?" if it may be a total's, or is another."""
    folded = _OVERALL_LEVEL.sub("", fold(text))
    if _OTHER_WEIGHTING.search(folded):
        return "?"
    weighted = UNWEIGHTED.sub("", folded)
    letter = "A" if A_WEIGHTED.search(weighted) else "C" if C_WEIGHTED.search(weighted) else None
    has_plain = _PLAIN_DECIBELS.search(folded)
    if weighted != folded:
        return "?" if letter and not _OF_A_TOTAL.search(folded) else "Z"
    if letter is None:
        return "dB" if has_plain else None
    # "LwA in dB" is one quantity, and "Lw in dB and dB(A)" two.
    names_two = has_plain and re.search(r"db ?[(\[]?[ac]\b|(?<![a-z])lw(?![a-z]| ?\(a)", folded)
    return "?" if names_two or _OF_A_TOTAL.search(folded) else letter


@lru_cache(maxsize=256)
def weighting_of(evidence: Evidence, has_total: bool) -> Verdict:
    """`has_total` if the table has a column of dB(A), which a mention of weighting may be about."""
    is_plain = False
    for text in evidence.own:
        said = _weighting_in(text)
        if said == "dB":
            is_plain = True
        elif said == "Z" or (said and is_plain and has_total and not _IN_WORDS.search(fold(text))):
            return Verdict("Z")
        elif said:
            return Verdict(doubt=text) if said == "?" or is_plain else Verdict(said)
    if _weighting_in(evidence.notes) == "Z":
        return Verdict("Z")
    for text in (evidence.notes, *evidence.nearby):
        if _weighting_in(text) in ("A", "C", "?"):
            # Beside bands in plain dB, or a total, a "dB(A)" elsewhere is that of an overall level.
            is_explained = (is_plain or has_total) and not _IN_WORDS.search(fold(text))
            is_explained = is_explained or (has_total and bool(_DEFINITION.search(fold(text))))
            if not is_explained and not (is_plain and _OF_A_TOTAL.search(fold(text))):
                return Verdict(doubt=text)
    return Verdict("Z" if is_plain else None)


def is_pressure(text: str) -> bool:
    return bool(PRESSURE.search(fold(text))) and not POWER.search(fold(text))


@lru_cache(maxsize=256)
def quantity_of(evidence: Evidence, has_pressure_total: bool) -> Verdict:
    """ "power", or a doubt: sound pressure always needs the user's word on how it was measured."""
    vague = ""
    for text in (*evidence.own, evidence.notes):
        folded = fold(text)
        surely_pressure = PRESSURE.search(folded)
        if POWER.search(folded):
            is_in_doubt = surely_pressure and not has_pressure_total and text is not evidence.notes
            return Verdict(doubt=text) if is_in_doubt else Verdict("power")
        if surely_pressure:
            return Verdict(doubt=text)
        vague = vague or (text if _ANY_LEVEL.search(folded) else "")
    if any(SELF_NOISE.search(fold(text)) for text in evidence.own):
        return Verdict()  # which is rated as power
    nearby = (
        text
        for text in evidence.nearby
        if PRESSURE.search(fold(text)) and not _OVERALL_LEVEL.search(fold(text))
    )
    return Verdict(doubt=vague or next(nearby, ""))

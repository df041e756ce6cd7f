"""Recognising a frequency band in a heading."""

import re
import unicodedata
from bisect import bisect
from functools import lru_cache
from typing import NamedTuple

from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.files._grid import Cell, Row, cell_text, fold
from ductnoise.files._numbers import parse_number, plain_number
from ductnoise.files.spectra._words import BAND_WORDS

# The nominal one-third-octave centres of ISO 266; every third one, from 16 Hz, is an octave's.
THIRDS_HZ: tuple[float, ...] = (
    *(12.5, 16, 20, 25, 31.5, 40, 50, 63, 80, 100, 125, 160, 200, 250, 315, 400, 500, 630, 800),
    *(1000, 1250, 1600, 2000, 2500, 3150, 4000, 5000, 6300, 8000, 10000, 12500, 16000, 20000),
)
OCTAVES_HZ = frozenset(THIRDS_HZ[1::3])
_TOLERANCE = 0.025  # admits 62.5, 64, 31, 32 and the exact centres
_FREQUENCY = re.compile(
    r"(?<![\d.,])(?P<digits>\d{1,2} 000|\d+(?:[.,]\d+)?)"
    r"(?:[ _]?(?P<kilo>k(?![a-gi-z]))(?P<decimals>\d{1,2})?)?[ _]?[(\[]?(?P<hertz>k?hz|ヘルツ|c/?p?s\b)?"
)
_OTHER_UNIT = re.compile(r"[ _(\[]*(fpm|m/s|mm|cfm|m3|l/s|pa|rpm)(?![a-z])")
_BAND_NUMBER = re.compile(
    r"(?P<label>[^\d]*?)(?:(?:octave|band|oct|ob)[ ._#]*)*(?P<number>[1-8])(?:st|nd|rd|th)?"
    r"(?:[ _]*(?:octave|band))*(?P<unit>[ _(]*db\)?)?"
)


class Band(NamedTuple):
    hz: float
    label: str  # the rest of the heading: "il" in "il_63"
    is_explicit: bool  # it says "Hz"


def _nominal(hz: float) -> float | None:
    index = bisect(THIRDS_HZ, hz / (1 + _TOLERANCE))
    return THIRDS_HZ[index] if index < len(THIRDS_HZ) and hz > THIRDS_HZ[index] * (1 - _TOLERANCE) else None


@lru_cache(maxsize=16384)
def band_of(cell: Cell) -> Band | None:
    if not isinstance(cell, str):
        return Band(hz, "", False) if (hz := _nominal(cell)) else None
    text = unicodedata.normalize("NFKC", cell).lower()
    if len(text) > 80:
        return None
    if re.fullmatch(r"\d[.,]\d+e\+?\d\d?", text):  # a spreadsheet's scientific format
        text = cell_text(float(text.replace(",", ".")))
    text = re.sub(r"(?<!\d)(31|62)_5(?!\d)", r"\1.5", text)  # a column's name cannot hold a point
    text = re.sub(r"(?<!\d)(1_25|1_6|2_5|3_15|6_3|12_5)(?=_?k)", lambda m: m[0].replace("_", "."), text)
    matches = [m for m in _FREQUENCY.finditer(text) if m["hertz"] or not _OTHER_UNIT.match(text, m.end())]
    if len(matches) > 1:  # "1/3 octave 125 Hz" is a band; "63 Hz to 8 kHz" and "63 125 250 Hz" are not
        matches = [m for m in matches if m["hertz"] or m["kilo"] or _centre(m)]
        if len(matches) != 1 or re.fullmatch(r"[\d\W]+", text):
            return None
    if not matches or (hz := _centre(match := matches[0])) is None:
        return None
    before, after = text[: match.start()], text[match.end() :]
    if before in ("-", "−", "<", ">"):
        return None
    return Band(hz, " ".join(re.findall(r"[^\W_]+|[%+]|-(?=\d)", f"{before} {after}")), bool(match["hertz"]))


def _centre(match: re.Match[str]) -> float | None:
    number = parse_number(match["digits"] + (f".{match['decimals']}" if match["decimals"] else ""))
    scale = 1000 if match["kilo"] or match["hertz"] == "khz" else 1
    return (
        next(filter(None, (_nominal(value * scale) for value in number.readings)), None) if number else None
    )


def heading_bands(row: Row) -> dict[int, Band]:
    """The bands of a row that reads as a table's heading, by column; nothing for any other row."""
    bands = {column: band for column, band in enumerate(map(band_of, row.cells)) if band}
    # Most rows end here: even with kilohertz written bare, a heading has more bands than other figures.
    if len(bands) < 2 or sum(map(bool, map(plain_number, row.cells))) > 2 * len(bands) + 2:
        return {}
    _add_bare_kilohertz(row, bands)
    if octave_run(bands) or _has_long_run_of_thirds(bands):
        return bands
    centres = {band.hz for band in bands.values()}
    figures = sum(1 for column, cell in enumerate(row.cells) if column not in bands and plain_number(cell))
    explicit = sum(band.is_explicit for band in bands.values())
    # Levels such as 50, 63 and 80, or sizes such as 250, 500 and 1000, stand among other figures.
    enough = len(centres & OCTAVES_HZ) >= 3 or len(centres) >= 6 or (len(centres) >= 2 and explicit >= 2)
    if not enough or max(centres) < 125 or figures > (len(centres) - 3) // 2 * (len(centres) > 4):
        return {}
    rungs = [THIRDS_HZ.index(hz) for hz in centres]
    has_gaps = len(centres - OCTAVES_HZ) > 1 and max(rungs) - min(rungs) > len(rungs) + 1
    return {} if has_gaps and explicit < 2 else bands


def octave_run(bands: dict[int, Band]) -> set[int]:
    """The columns of six or more octaves in a row, which no sizes or velocities make."""
    found: set[int] = set()
    for start in bands:
        run = [band.hz for column in range(start, start + 6) if (band := bands.get(column))]
        if any(tuple(run) == tuple(BANDS_HZ[first : first + 6]) for first in range(3)):
            found.update(range(start, start + 6))
    return found


def _has_long_run_of_thirds(bands: dict[int, Band]) -> bool:
    """Every third from 100 Hz to 5 kHz, in a row: more than any series of sizes has."""
    thirds = THIRDS_HZ[THIRDS_HZ.index(100) : THIRDS_HZ.index(5000) + 1]
    return any(
        all((band := bands.get(start + step)) and band.hz == hz for step, hz in enumerate(thirds))
        for start in bands
    )


def _add_bare_kilohertz(row: Row, bands: dict[int, Band]) -> None:
    """In "250 500 1 2 4 8" and "0.125 0.25 0.5 1 2", the unit stands in another row."""
    for column, cell in enumerate(row.cells):
        number, before = plain_number(cell), bands.get(column - 1)
        if number and before and 0.9 < number.readings[0] <= 20 and before.hz >= 500:
            hz = _nominal(number.readings[0] * 1000)
            if hz and 1 < hz / before.hz < 2.1:
                bands[column] = Band(hz, "", False)


def lone_bands(row: Row) -> dict[int, Band]:
    """Headings such as "Insertion loss at 125 Hz", in a table with too few bands to be known by them."""
    if len(row.cells) < 2 or any(plain_number(cell) for cell in row.cells):
        return {}
    found = {column: band_of(cell) for column, cell in enumerate(row.cells)}
    return {
        column: band for column, band in found.items() if band and band.is_explicit and band.hz in BANDS_HZ
    }


def numbered_bands(row: Row) -> dict[int, Band]:
    """Octave bands 1 to 8, or 2 to 7, as schedules in the United States number them."""
    matches = {
        column: _BAND_NUMBER.fullmatch(cell_text(cell).lower()) for column, cell in enumerate(row.cells)
    }
    found = {
        column: (
            int(match["number"]),
            " ".join(re.findall(r"[^\W_]+", match["label"] + (match["unit"] or ""))),
        )
        for column, match in matches.items()
        if match and (not match["label"] or BAND_WORDS.search(fold(match[0])))
    }
    if any(plain_number(cell) for column, cell in enumerate(row.cells) if column not in found):
        return {}
    if not re.fullmatch("(?:1?2345678?)+", "".join(str(number) for number, _ in found.values())):
        return {}
    return {column: Band(BANDS_HZ[number - 1], label, False) for column, (number, label) in found.items()}

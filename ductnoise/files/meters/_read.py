"""Reading a whole file from a meter."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import repeat
from math import log10
from typing import Any

from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.acoustics.measuring import THIRDS_HZ
from ductnoise.engine.read.fields import WEIGHTINGS
from ductnoise.engine.read.measurements import HIGHEST_READING_DB, LOWEST_READING_DB
from ductnoise.files._grid import Row, Sheet, tidy
from ductnoise.files._numbers import plain_number
from ductnoise.files.errors import FileTooLarge, UnreadableFile
from ductnoise.files.meters._origin import date_of, instrument_of, untried_layout
from ductnoise.files.meters._rows import Series, read_series
from ductnoise.files.meters._tables import Table, find_tables
from ductnoise.files.meters._words import is_background
from ductnoise.files.spectra._log import Log
from ductnoise.files.spectra._model import Item, Reading, Text
from ductnoise.files.spectra._open import open_sheets
from ductnoise.files.spectra._spectrum import (
    Figures,
    Values,
    a_weighted_total,
    octaves,
    unweighted,
)
from ductnoise.i18n import Message

MAX_MEASUREMENTS_IN_A_FILE = 500
_TOTAL_TOLERANCE_DB = 1.0
_WEIGHTINGS: dict[str, Text] = {key: Message(label) for key, label in WEIGHTINGS.items()}


@dataclass(slots=True)
class MeterItem(Item):
    """One measurement. Its `values` are octaves, and its properties may give `date`, `instrument` and `rows`."""

    thirds_db: Values | None = None  # 50 Hz to 10 kHz, if the file has them
    is_background: bool = False  # its rows or its name say that the plant was off

    def to_dict(self, language: str = "en", units: str = "si") -> dict[str, Any]:
        own = {"thirds_db": self.thirds_db, "is_background": self.is_background}
        return {**Item.to_dict(self, language, units), **own}


def read_meter(
    content: bytes | str,
    *,
    answers: Mapping[str, str] | None = None,
    name: str = "Unnamed",
    units: str = "si",
) -> Reading:
    """Read a file's bytes, or pasted text, as `read_spectra` does. Each item is a `MeterItem`.

    Until the question `weighting` is answered, bands of no stated weighting are given as the file has them.
    Raises `UnreadableFile` if there is no table of bands.
    """
    log = Log("sources", answers or {}, units)
    sheets = [sheet for sheet in open_sheets(content, log) if not sheet.hidden]
    tables = [table for sheet in sheets for table in find_tables(sheet)] or _without_headings(content, log)
    _check_count(len(tables))
    found: list[Series] = []
    for number, table in enumerate(tables, 1):
        found += read_series(table, number, log)
        _check_count(len(found))
        if layout := untried_layout(table):
            message = Message(
                "No real file in this layout ({layout}) has been tried. Check the levels against the meter.",
                layout=layout,
            )
            log.assume("untried_layout", message)
    items = (_item(series, number, name, log) for number, series in enumerate(found, 1))
    log.reading.items = [item for item in items if _has_bands(item, log)]
    for key in sorted(log.unused):
        log.warn("unused_answer", key, Message("Nothing in this file asks for this answer."))
    return log.reading


def _check_count(count: int) -> None:
    if count > MAX_MEASUREMENTS_IN_A_FILE:
        raise FileTooLarge(
            Message(
                "The file holds more than {limit} measurements. Split it into parts.",
                limit=MAX_MEASUREMENTS_IN_A_FILE,
            )
        )


def _without_headings(content: bytes | str, log: Log) -> list[Table]:
    """A few lines that each hold the levels of exactly the octaves, or of exactly their thirds."""
    text = content if isinstance(content, str) else content.decode(errors="replace")
    lines = [line for line in text.strip("\ufeff").splitlines()[:MAX_MEASUREMENTS_IN_A_FILE] if line.strip()]
    rows = [_bare_row(number, line) for number, line in enumerate(lines, 1)]
    for bands in (BANDS_HZ, THIRDS_HZ):
        if rows and all(len(row.cells) == len(bands) + 1 for row in rows):
            message = Message(
                "There are no band headings, so the levels were taken as {first} Hz to {last} Hz.",
                first=bands[0],
                last=bands[-1],
            )
            log.assume("bands_assumed", message)
            return find_tables(Sheet("", [Row(0, ["", *map(float, bands)]), *rows]))
    raise UnreadableFile(
        Message(
            "No octave or third-octave bands were found. Export the spectrum from the meter's program as text, "
            "CSV or XLSX, with its frequencies."
        )
    )


def _bare_row(number: int, line: str) -> Row:
    """A label, which may be empty, and the figures that end the line."""
    mark = next((mark for mark in ("\t", ";", ", ") if mark in line), None if " " in line.strip() else ",")
    cells = [tidy(cell) for cell in line[:2000].strip().split(mark)]
    first = len(cells)
    while first and plain_number(cells[first - 1]):
        first -= 1
    return Row(number, [" ".join(cells[:first]), *cells[first:]])


def _item(series: Series, number: int, file_name: str, log: Log) -> MeterItem:
    sheet, count = series.table.sheet, len(series.rows)
    place, mean = sheet.place(series.rows[0].number), _mean(series)
    weighting = series.weighting or _asked_weighting(series, mean, log) or "Z"
    figures = _unweighted(mean, weighting)
    _check_total(series, figures, place, log)
    if not series.is_named_leq:
        log.assume("taken_as_leq", Message("The file does not name the quantity. It was taken as Leq."))
    notes = []
    if series.durations:
        notes.append(
            Message("The energy mean of {count:,} rows, each weighted by its duration.", count=count)
        )
    elif count > 1:
        notes.append(Message("The energy mean of {count:,} rows, each with the same weight.", count=count))
    if series.is_background:
        notes.append(Message("The file says that the plant was off."))
    if weighting != "Z":
        notes.append(Message("The {weighting}-weighting was removed from each band.", weighting=weighting))
    known = {"date": date_of(sheet, series.rows[0], series.rows), "instrument": instrument_of(sheet)}
    in_thirds = series.run.in_thirds
    return MeterItem(
        str(number),
        series.name or file_name,
        "sound_pressure",
        [_to_hundredths(level) for level in octaves(figures, "sound_pressure", in_thirds=in_thirds)],
        place,
        {"rows": float(count), **{key: value for key, value in known.items() if value}},
        weighting,
        is_unnamed=not series.name,
        notes=notes,
        thirds_db=[_to_hundredths(figures.get(hz)) for hz in THIRDS_HZ] if in_thirds else None,
        is_background=series.is_background or is_background(series.name or file_name),
    )


def _to_hundredths(level_db: float | None) -> float | None:
    """None for what a design could not hold, as a removed weighting may make of a wrong figure."""
    is_possible = level_db is not None and LOWEST_READING_DB <= level_db <= HIGHEST_READING_DB
    return round(level_db, 2) + 0.0 if is_possible and level_db is not None else None


def _mean(series: Series) -> Figures:
    rows = list(zip(series.figures, series.durations or repeat(1.0), strict=False))
    bands = sorted({hz for row in series.figures for hz in row})
    return {hz: _energy_mean([(row[hz], weight) for row, weight in rows if hz in row]) for hz in bands}


def _energy_mean(weighted: list[tuple[float, float]]) -> float:
    """Of levels, each with its weight."""
    whole = sum(weight for _, weight in weighted)
    return 10 * log10(sum(weight / whole * 10 ** (level / 10) for level, weight in weighted))


def _unweighted(figures: Figures, weighting: str) -> Figures:
    return figures if weighting == "Z" else unweighted(figures, weighting)


def _stated_dba(series: Series) -> float | None:
    totals = [total for total in series.totals_dba if LOWEST_READING_DB <= total <= HIGHEST_READING_DB]
    if len(totals) != len(series.rows):
        return None
    return _energy_mean(list(zip(totals, series.durations or repeat(1.0), strict=False)))


def _asked_weighting(series: Series, mean: Figures, log: Log) -> str | None:
    question = Message("The file does not say how its bands are weighted. Which weighting do they have?")
    if (stated := _stated_dba(series)) is not None:
        misses = {key: abs(a_weighted_total(_unweighted(mean, key)) - stated) for key in "ZA"}
        if len(fitting := [key for key, miss in misses.items() if miss <= _TOTAL_TOLERANCE_DB]) == 1:
            question = Message(
                "{question} “{weighting}” agrees with the file's own LAeq.",
                question=question,
                weighting=_WEIGHTINGS[fitting[0]],
            )
    return log.ask("weighting", question, _WEIGHTINGS, code="weighting_unstated")


def _check_total(series: Series, figures: Figures, place: Message, log: Log) -> None:
    """It catches a wrong weighting."""
    stated, summed = _stated_dba(series), a_weighted_total(figures)
    if stated is not None and abs(summed - stated) > _TOTAL_TOLERANCE_DB:
        message = Message(
            "The bands add up to {summed:.1f} dBA, but the file's LAeq is {stated:.1f} dB. Check the weighting.",
            summed=summed,
            stated=stated,
        )
        log.warn("total_differs", place, message)


def _has_bands(item: MeterItem, log: Log) -> bool:
    missing = [str(hz) for hz, level in zip(BANDS_HZ, item.values, strict=True) if level is None]
    if len(missing) == len(BANDS_HZ):
        message = Message("{name} has no whole octave band from 63 Hz to 8 kHz.", name=item.name)
        log.skip_data("no_bands", item.place, message)
    elif missing:
        log.warn(
            "bands_missing",
            item.place,
            Message("Nothing was measured at {bands} Hz.", bands=", ".join(missing)),
        )
    return len(missing) < len(BANDS_HZ)

"""One measurement as a record: its levels, its verdict and what a reader should know of it."""

from collections.abc import Iterator, Sequence

import numpy as np
from typing_extensions import TypedDict

from ductnoise.acoustics import measuring
from ductnoise.acoustics.levels import dba
from ductnoise.engine.plain import exact, tenths
from ductnoise.engine.report.rating_labels import rating_label
from ductnoise.engine.report.wording import Spectrum, Text, chosen_label
from ductnoise.engine.solve.measured import Compared, FoundTone, MeasuredStatus
from ductnoise.engine.workings import band_list
from ductnoise.i18n import Message


class Tone(TypedDict):
    band_hz: int
    excess_db: float
    """Over the two neighbouring third octaves: the louder by ISO, and their mean by ANSI."""
    in_background: bool
    """It was there with the plant off too."""


class MeasuredLevels(TypedDict):
    """Null is a band that was not measured, or that has no prediction."""

    name: str
    case: str
    date: str | None
    instrument: str | None
    lp_db: Spectrum
    """The energy mean of the readings, corrected for the background."""
    upper_limit: list[bool]
    """For each band, whether the background was so near that the plant may be quieter still."""
    rated_db: Spectrum
    """`lp_db`, standardised if the measurement asks for that."""
    predicted_db: Spectrum
    """The plant alone, in the measurement's case."""
    residual_db: Spectrum
    """Measured less predicted."""
    dba: float | None
    criterion: str | None
    rating_label: str | None
    """It starts with ≤ where an upper limit sets it, and with ≥ where a band is missing."""
    margin_db: float | None
    """Without the safety margin, and with upper limits taken as levels."""
    status: MeasuredStatus
    tones: list[Tone] | None
    """By ISO 1996-2. Null if no reading is in third octaves."""
    ansi_tones: list[Tone] | None
    """By ANSI S12.9 part 4, which finds those and more."""


def measured_levels(compared: Compared, *, rounded: bool = False) -> MeasuredLevels:
    measurement, verdicts = compared.measurement, compared.verdicts
    figures, criterion = tenths if rounded else exact, verdicts.criteria[0]
    is_whole = not np.isnan(compared.rated_db).any()
    return {
        "name": measurement.title,
        "case": compared.case,
        "date": measurement.date,
        "instrument": measurement.instrument,
        "lp_db": figures(compared.lp_db),
        "upper_limit": compared.upper_limit.tolist(),
        "rated_db": figures(compared.rated_db),
        "predicted_db": figures(compared.predicted_db),
        "residual_db": figures(compared.residual_db),
        "dba": tenths(verdicts.dba[0]) if is_whole else None,
        "criterion": None if criterion is None else str(criterion),
        "rating_label": _bounded_label(compared),
        "margin_db": tenths(verdicts.margin_db[0]) if is_whole or compared.status != "inconclusive" else None,
        "status": compared.status,
        "tones": _tones(compared.tones(measuring.tones)),
        "ansi_tones": _tones(compared.tones(measuring.ansi_tones)),
    }


def _tones(found: list[FoundTone] | None) -> list[Tone] | None:
    if found is None:
        return None
    return [{"band_hz": hz, "excess_db": tenths(excess), "in_background": off} for hz, excess, off in found]


def label_of(compared: Compared, row: int) -> str | None:
    """Of a row of its verdicts, in the terms of the criterion that governs the measurement."""
    verdicts, criterion = compared.verdicts, compared.verdicts.criteria[0]
    if verdicts.silent[row]:
        return None
    if criterion is None and compared.room is None:
        return verdicts.label(row, "dBA")
    return rating_label(verdicts, row, criterion)


def _bounded_label(compared: Compared) -> str | None:
    label, missing = label_of(compared, 0), np.isnan(compared.rated_db)
    if compared.verdicts.scheme(0) == "RC":  # its number and its letters need every band up to 4 kHz
        missing, label = missing[:7], None if missing[:7].any() else label
    is_bound = label != label_of(compared, 1)
    if label is None or (missing.any() and (is_bound or label.startswith("<"))):
        return None
    sign = "≥" if missing.any() else "≤" if is_bound else ""
    return label if label.startswith(("<", ">")) else sign + label


def by_receiver(measured: Sequence[Compared]) -> dict[str, dict[str, MeasuredLevels]]:
    found: dict[str, dict[str, MeasuredLevels]] = {}
    for each in measured:
        found.setdefault(each.receiver.id, {})[each.measurement.id] = measured_levels(each)
    return found


def remarks(compared: Compared) -> Iterator[Text]:
    """Why the verdict is as it is, what was assumed, and where the readings fall short of the method."""
    measurement, missing = compared.measurement, np.isnan(compared.lp_db)
    if compared.upper_limit.any():
        yield Message(
            "At {bands} Hz the background is too near the reading, so the level is only an upper limit.",
            bands=band_list(compared.upper_limit),
        )
    if missing.any():
        yield Message("Nothing was measured at {bands} Hz.", bands=band_list(missing))
    if compared.status == "inconclusive" and compared.upper_limit.any():
        yield Message("A verdict needs another measurement, when the background is quieter.")
    if measurement.background_db is None:
        yield Message("No background was measured, so everything that was heard is counted as the plant's.")
    elif measurement.background_rule != "iso16032":
        yield Message("Background correction: {rule}.", rule=chosen_label(measurement, "background_rule"))
    if measurement.background_db is not None:
        yield from _background_remarks(compared)
    if measurement.standardise:
        yield Message("Standardised to: {state}.", state=chosen_label(measurement, "standardise"))
    if measurement.compare_with == "reverberant":
        yield Message("It is compared with the predicted reverberant level, not with that at the listener.")
    yield from _tone_remarks(compared)
    if compared.room is not None:
        yield from _room_remarks(compared)


def _background_remarks(compared: Compared) -> Iterator[Text]:
    if (uncorrected := np.isnan(compared.background_db) & ~np.isnan(compared.lp_db)).any():
        yield Message("No background was measured at {bands} Hz.", bands=band_list(uncorrected))
    if (swapped := compared.background_db - compared.mean_db > 3).any():
        yield Message(
            "At {bands} Hz it was louder with the plant off than on. Check that the readings are not exchanged.",
            bands=band_list(swapped),
        )


def _tone_remarks(compared: Compared) -> Iterator[Text]:
    by_iso = {each.hz: each for each in compared.tones(measuring.tones) or ()}
    if (by_ansi := compared.tones(measuring.ansi_tones)) == []:
        yield Message("No tone was found in the third octaves. One between two bands would be missed.")
    for tone in by_ansi or ():
        if tone.hz in by_iso:
            tone = by_iso[tone.hz]
            text = Message(
                "There is a tone at {hz} Hz by ISO 1996-2 and ANSI S12.9, {excess:.0f} dB above its neighbours.",
                hz=tone.hz,
                excess=tone.excess_db,
            )
        else:
            text = Message(
                "There is a tone at {hz} Hz by ANSI S12.9 but not by ISO 1996-2, {excess:.0f} dB above the mean of "
                "its neighbours.",
                hz=tone.hz,
                excess=tone.excess_db,
            )
        if tone.in_background:
            yield Message("{tone} It is there with the plant off too.", tone=text)
        else:
            yield Message("{tone} The rating adds nothing for it.", tone=text)


def _room_remarks(compared: Compared) -> Iterator[Text]:
    if compared.measurement.background_rule != "iso16032":
        return
    count, totals = len(compared.readings_db), dba(compared.readings_db)
    totals = totals[np.isfinite(totals)]
    span = float(np.ptp(totals)) if len(totals) else 0.0
    if (needed := measuring.readings_needed(span)) is None:
        yield Message("The readings span {span:.1f} dBA, which is too much for one mean.", span=span)
    elif count < needed == 3:
        yield Message("ISO 16032 asks for three positions, one of them in a corner.")
    elif count < needed:
        yield Message(
            "The readings span {span:.1f} dBA, so ISO 16032 asks for {needed} of them.",
            span=span,
            needed=needed,
        )
    is_sized = compared.solution.complete[compared.r]
    if is_sized and compared.solution.spaces.volume_m3[compared.r] > measuring.LARGEST_ROOM_M3:
        yield Message("ISO 16032 is meant for smaller rooms than this one.")

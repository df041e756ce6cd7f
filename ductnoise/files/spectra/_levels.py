"""Whether printed levels are weighted, and whether they are sound power at all."""

import math
from dataclasses import dataclass

from ductnoise.files._grid import fold
from ductnoise.files._numbers import plain_number
from ductnoise.files.spectra._columns import Column
from ductnoise.files.spectra._evidence import Evidence, Verdict, is_pressure, quantity_of, weighting_of
from ductnoise.files.spectra._log import Log
from ductnoise.files.spectra._model import Item, TableReading, Text
from ductnoise.files.spectra._rows import Entry
from ductnoise.files.spectra._spectrum import Figures, a_weighted_total, energy_sum, unweighted
from ductnoise.files.spectra._words import A_WEIGHTED, SPECIFIC
from ductnoise.i18n import Message, Quantity

UNLABELLED = "unlabelled"  # the key of the answer on levels that nothing calls power or pressure
_TOLERANCE_DB = 1.5  # whole-decibel bands and total can differ by 1 dB through rounding alone
_WEIGHTINGS: dict[str, Text] = {
    "Z": Message("Unweighted"),
    "A": Message("A-weighted"),
    "C": Message("C-weighted"),
}
_QUANTITIES: dict[str, Text] = {
    "power": Message("They are sound power levels"),
    "half": Message("Convert: measured over a reflecting floor (Q = 2)"),
    "free": Message("Convert: measured in an anechoic room (Q = 1)"),
    "skip": Message("Leave these spectra out"),
}


@dataclass(slots=True)
class Spectrum:
    """An item while its figures are still as printed."""

    item: Item
    entry: Entry
    figures: Figures
    evidence: Evidence


def _total(spectrum: Spectrum, column: Column) -> float | None:
    number = plain_number(spectrum.entry.row.at(column.index))
    return number.readings[0] if number and len(spectrum.figures) > 4 else None


def _weighting_by_totals(spectra: list[Spectrum], totals: list[Column]) -> str | None:
    """The weighting under which the bands add up to their dB(A) totals, where only one does."""
    votes = set()
    for column in (column for column in totals if A_WEIGHTED.search(fold(column.heading))):
        for spectrum in spectra[:200]:
            if (total := _total(spectrum, column)) is not None:
                as_z = abs(a_weighted_total(spectrum.figures) - total)
                as_a = abs(energy_sum(spectrum.figures.values()) - total)
                if min(as_z, as_a) < 0.8 and max(as_z, as_a) > _TOLERANCE_DB:
                    votes.add("Z" if as_z < as_a else "A")
    return votes.pop() if len(votes) == 1 else None


def remove_weighting(
    spectra: list[Spectrum], totals: list[Column], key: str, title: Message, shown: TableReading, log: Log
) -> None:
    has_total = any(A_WEIGHTED.search(fold(column.heading)) for column in totals)
    verdicts = [weighting_of(spectrum.evidence, has_total) for spectrum in spectra]
    evident = _weighting_by_totals(spectra, totals)
    # Totals are the table's own evidence: they settle a doubt, but do not overrule its words.
    stated = [evident if verdict.doubt else verdict.value for verdict in verdicts]
    common = (stated[0] or "Z") if len({weighting or "Z" for weighting in stated}) == 1 else None
    doubt = next((verdict.doubt for verdict in verdicts if verdict.doubt), "")
    key = f"weighting.{key}"
    if doubt and not evident:
        question = Message(
            "{spectrum}: “{text}” speaks of weighting, but not surely of these bands. Which are they?",
            spectrum=title,
            text=doubt[:120],
        )
        answer = log.ask(key, question, _WEIGHTINGS, code="ambiguous_weighting")
        stated, chosen = [answer if verdict.doubt else verdict.value for verdict in verdicts], "rows"
    elif common and evident and evident != common:
        question = Message(
            "{spectrum}: the headings say “{stated}”, but the bands add up to the dB(A) total only as "
            "“{evident}”. Which are they?",
            spectrum=title,
            stated=_WEIGHTINGS[common],
            evident=_WEIGHTINGS[evident],
        )
        chosen = log.ask(key, question, _WEIGHTINGS, code="ambiguous_weighting") or "Z"
    else:
        options = _WEIGHTINGS if common else {"rows": Message("As each row says"), **_WEIGHTINGS}
        choice = log.choose(key, Message("{spectrum}: weighting", spectrum=title), options, common or "rows")
        shown.choices.append(choice)
        chosen = choice.value or "Z"
    for spectrum, own in zip(spectra, stated, strict=True):
        weighting = spectrum.item.weighting = (own or "Z") if chosen == "rows" else chosen
        if weighting != "Z":
            spectrum.figures = unweighted(spectrum.figures, weighting)
            note = Message(
                "The bands were {weighting}-weighted; the weighting was removed.", weighting=weighting
            )
            spectrum.item.notes.append(note)
            log.assume("weighting", note, about=weighting)


def check_totals(spectra: list[Spectrum], totals: list[Column], log: Log) -> None:
    """Warn where the bands add up to none of their row's totals."""
    totals = [column for column in totals if not is_pressure(column.heading)]
    for spectrum in spectra:
        misses = []
        for column in totals:
            if (total := _total(spectrum, column)) is not None:
                sums = [a_weighted_total(spectrum.figures)]
                if not A_WEIGHTED.search(fold(column.heading)):
                    sums.append(energy_sum(spectrum.figures.values()))
                misses += [(abs(found - total), total, found) for found in sums]
        if misses and min(misses)[0] > _TOLERANCE_DB:
            _, total, found = min(misses)
            message = Message(
                "The bands add up to {found:.1f} dB, but the stated total is {total:.1f} dB.",
                found=found,
                total=total,
            )
            log.warn("total_mismatch", spectrum.item.name, message)


def _quantity(spectrum: Spectrum, totals: list[Column]) -> Verdict:
    return quantity_of(spectrum.evidence, any(is_pressure(column.heading) for column in totals))


def _pressure_cue(spectrum: Spectrum, totals: list[Column], distances: list[Column]) -> str | None:
    """The words that make a spectrum look like sound pressure."""
    if any(verdict := _quantity(spectrum, totals)):
        return verdict.doubt or None
    for column in distances:
        if (number := plain_number(spectrum.entry.row.at(column.index))) and number.readings[0] > 0:
            return column.heading
    for column in totals:
        total = _total(spectrum, column) if is_pressure(column.heading) else None
        if total is not None and abs(a_weighted_total(spectrum.figures) - total) <= _TOLERANCE_DB:
            return column.heading
    return None


def without_corrections(spectra: list[Spectrum], key: str, log: Log) -> list[Spectrum]:
    """Makers also print the bands as corrections to an overall level, which are no source's spectrum."""
    low = [s for s in spectra if max(s.figures.values()) <= (20 if min(s.figures.values()) < 0 else 10)]
    question = Message(
        "These figures are too low for sound power in dB. They may be corrections to an overall level, "
        "or bels. What are they?"
    )
    specific = {text for text in {t for s in spectra for t in s.evidence.own} if SPECIFIC.search(fold(text))}
    if specific and not low:
        low = [s for s in spectra if specific.intersection(s.evidence.own)]
        question = Message(
            "“{text}” suggests levels for a unit of duty, length or area, and not those of a whole source. "
            "What are they?",
            text=min(specific)[:120],
        )
    if not low:
        return spectra
    options = {answer: _QUANTITIES[answer] for answer in ("power", "skip")}
    if log.ask(f"low.{key}", question, options, code="too_low", at=low[0].item.name) != "skip":
        return spectra
    for item in (spectrum.item for spectrum in low):
        log.skip("item", item.place, Message("{name} is left out, as you chose.", name=item.name))
    left_out = set(map(id, low))
    return [spectrum for spectrum in spectra if id(spectrum) not in left_out]


def _said_to_be_pressure(log: Log) -> bool:
    """Of the file's levels that nothing labels. The pages ask; a program that gives no answer gets sound power."""
    options: dict[str, Text] = {
        "power": _QUANTITIES["power"],
        "pressure": Message("They are sound pressure levels"),
    }
    question = Message(
        "Nothing in the table says whether its levels are sound power or sound pressure. Which are they?"
    )
    if all(choice.key != UNLABELLED for choice in log.reading.choices):
        log.reading.choices.append(log.choose(UNLABELLED, question, options, "power"))
    if UNLABELLED not in log.answers:
        log.assume("power", Message("Levels not labelled as power or pressure were taken as sound power."))
    return log.answers.get(UNLABELLED) == "pressure"


def settle_pressure(
    spectra: list[Spectrum],
    totals: list[Column],
    distances: list[Column],
    key: str,
    log: Log,
    *,
    is_chosen: bool,
) -> list[Spectrum]:
    """The spectra to keep. Sound pressure is marked as such until the user says how it was measured.

    `is_chosen` if the user has said which sound power they are, which labels them.
    """
    cues = [_pressure_cue(spectrum, totals, distances) for spectrum in spectra]
    unlabelled = [i for i, cue in enumerate(cues) if not cue and not _quantity(spectra[i], totals).value]
    if log.kind == "sources" and unlabelled and not is_chosen and _said_to_be_pressure(log):
        for index in unlabelled:
            cues[index] = spectra[index].item.name
    suspects = [spectrum for spectrum, cue in zip(spectra, cues, strict=True) if cue]
    if not suspects:
        return spectra
    question = Message(
        "“{text}” suggests sound pressure levels, which cannot be used as sound power. What are they?",
        text=next(filter(None, cues))[:120],
    )
    if len(unlabelled) == len(spectra):
        question = Message(
            "How were the sound pressure levels of {name} measured?", name=suspects[0].item.name
        )
    answer = log.ask(
        f"quantity.{key}", question, _QUANTITIES, code="sound_pressure", at=suspects[0].item.name
    )
    if answer == "skip":
        for spectrum in suspects:
            log.skip(
                "sound_pressure",
                spectrum.item.place,
                Message("{name} is a sound pressure level.", name=spectrum.item.name),
            )
        return [spectrum for spectrum, cue in zip(spectra, cues, strict=True) if not cue]
    for spectrum in suspects if answer != "power" else []:
        distance = spectrum.item.properties.get("distance_m")
        if answer and not distance:
            log.ask(
                f"distance.{key}",
                Message("At what distance were they measured, in {unit}?", unit=log.unit_label("m")),
                {},
                code="sound_pressure",
            )
            distance = log.number(f"distance.{key}", 0.1, 1000, "m")
        if answer and distance:
            _convert(spectrum, float(distance), 2 if answer == "half" else 1, log)
        else:
            spectrum.item.role = "sound_pressure"
    return spectra


def _convert(spectrum: Spectrum, distance_m: float, q: int, log: Log) -> None:
    gain_db = 10 * math.log10(4 * math.pi * distance_m**2 / q)
    spectrum.figures = {hz: round(level + gain_db, 2) for hz, level in spectrum.figures.items()}
    note = Message(
        "Estimated from sound pressure at {distance}: Lw = Lp + 10 lg(4πr²/{q}) = Lp + {gain:.1f} dB. "
        "This is too low for a machine that is large compared with that distance.",
        distance=Quantity(distance_m, "m"),
        q=q,
        gain=gain_db,
    )
    spectrum.item.notes.append(note)
    spectrum.item.properties["estimate"] = True
    log.assume("pressure_converted", note, about=f"{distance_m}/{q}")

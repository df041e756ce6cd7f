"""What a sound power level is referred to: a power, and for self-noise a face area."""

import re
from functools import lru_cache

from ductnoise.files._grid import Sheet, fold
from ductnoise.files._numbers import parse_number
from ductnoise.files.spectra._evidence import Evidence
from ductnoise.files.spectra._levels import Spectrum
from ductnoise.files.spectra._log import Log
from ductnoise.files.spectra._model import TableReading, Text
from ductnoise.files.spectra._words import SELF_NOISE
from ductnoise.i18n import Message, Quantity
from ductnoise.units import METRES_PER_FOOT, MM_PER_INCH

# A PDF may drop the raised minus, so that 10⁻¹³ W arrives as "1013 W".
_POWER = re.compile(
    r"(?<![\d.])(?:10 ?(?:\^|\*\*|e)? ?[({]? ?[-−–‐]|1(?:\.0)?e[-−]|(?<=re )10|(?<=re: )10) ?(1[23])[)}]? ?(?:w|ワット)"
    r"|(?<![\d.,])(0[.,]1|1) ?(?:pw|picowatt)"
)
_REFERENCES: dict[str, Text] = {"1e-12": "1 pW", "1e-13": "0.1 pW"}
_AREA = re.compile(
    r"(?<![\d.,])(\d[\d.,]*)[ -]?(?:(ft\^?2|sq\.? ?f(?:ee|oo)?t|square[ -]f(?:ee|oo)t)|m\^?2|sq\.? ?m|square met)"
)
_SIDES = re.compile(
    r"(?<![\d.,x×] )(?<![\d.,x×])(\d+) ?(?:mm|in\.?|[\"”])? ?[x×] ?(\d+) ?(mm|in|[\"”])(?! ?[x×])"
)
_OF_THE_FACE = re.compile("face|cross.?section|test|based on|断面|試験")


@lru_cache(maxsize=256)
def _stated_references(texts: tuple[str, ...]) -> tuple[frozenset[str], str]:
    for text in texts:
        if found := _POWER.findall(fold(text)):
            is_old = (exponent == "13" or picowatts[:1] == "0" for exponent, picowatts in found)
            return frozenset("1e-13" if old else "1e-12" for old in is_old), text
    return frozenset(), ""


def old_reference_in(sheets: list[Sheet]) -> str:
    """A title or note anywhere in the file that refers levels to 10⁻¹³ W."""
    notes = (row.text() for sheet in sheets for row in sheet.rows if len(row.cells) < 5)
    likely = (text for text in notes if re.search("[1¹][3³]|[0０][.,][1１] ?p", text))
    return next((text for text in likely if "1e-13" in _stated_references((text,))[0]), "")


def refer_to_picowatt(spectra: list[Spectrum], key: str, shown: TableReading, log: Log) -> None:
    """Older American data are re 10⁻¹³ W, and so read 10 dB higher."""
    key, choice = f"reference.{key}", None
    for spectrum in spectra:
        stated, text = _stated_references((*spectrum.evidence.own, spectrum.evidence.notes))
        if not stated and log.old_reference:
            stated, text = frozenset(_REFERENCES), log.old_reference
        if "1e-13" not in stated or spectrum.item.role == "sound_pressure":
            continue
        if len(stated) > 1:
            question = Message(
                "“{text}” leaves the reference power in doubt. Which holds for the bands?", text=text[:120]
            )
            reference = log.ask(f"doubtful_{key}", question, _REFERENCES, code="ambiguous_reference")
        else:
            if choice is None:
                choice = log.choose(key, Message("Reference power"), _REFERENCES, "1e-13")
                shown.choices.append(choice)
            reference = choice.value
        if reference == "1e-13":
            spectrum.figures = {hz: round(level - 10, 6) for hz, level in spectrum.figures.items()}
            note = Message("The levels were re 0.1 pW; 10 dB was subtracted to refer them to 1 pW.")
            spectrum.item.notes.append(note)
            log.assume("reference_power", note)


@lru_cache(maxsize=256)
def _stated_area(texts: tuple[str, ...]) -> tuple[float, str] | None:
    for text in texts:
        folded = fold(text)
        areas = [
            number.readings[0] * (METRES_PER_FOOT**2 if in_feet else 1)
            for digits, in_feet in _AREA.findall(folded)
            if (number := parse_number(digits))
        ]
        if not areas and _OF_THE_FACE.search(folded):
            sides = _SIDES.findall(folded)
            areas = [
                int(a) * int(b) * ((1 if unit == "mm" else MM_PER_INCH) / 1000) ** 2 for a, b, unit in sides
            ]
        # One area, perhaps in two units; several belong to a list of corrections.
        if areas and 0.005 < min(areas) <= max(areas) < min(1.05 * min(areas), 100):
            return round(areas[0], 4), text
    return None


def _area_nearby(evidence: Evidence, key: str, log: Log) -> tuple[float, str] | None:
    if not (stated := _stated_area(tuple(text for text in evidence.nearby if SELF_NOISE.search(fold(text))))):
        return None
    question = Message("Does “{text}” hold for this table's self-noise?", text=stated[1][:120])
    options: dict[str, Text] = {"yes": Message("Yes"), "no": Message("No")}
    return stated if log.ask(f"area.{key}", question, options, code="ambiguous_area") == "yes" else None


def state_face_area(spectra: list[Spectrum], key: str, log: Log) -> None:
    for spectrum in (spectrum for spectrum in spectra if spectrum.item.role == "self_noise"):
        evidence = spectrum.evidence
        if stated := _stated_area((*evidence.own, evidence.notes)) or _area_nearby(evidence, key, log):
            area_m2, text = stated
            spectrum.item.properties["test_area_m2"] = area_m2
            message = Message(
                "From “{text}”, the self-noise was taken to hold for a face area of {area}.",
                text=text[:120],
                area=Quantity(area_m2, "m²"),
            )
            log.assume("stated_area", message, about=f"{area_m2:g}")

"""What headings and labels mean. The words themselves are in `vocabulary.toml`."""

import re
from functools import lru_cache

from ductnoise.files._grid import fold
from ductnoise.files._sizes import SIZE_HEADING
from ductnoise.files._vocabulary import term, terms
from ductnoise.files.spectra._model import Kind
from ductnoise.i18n import N_

USES = {
    "name": N_("Name"),
    "label": N_("Describes the spectrum"),
    "manufacturer": N_("Manufacturer"),
    "model": N_("Model"),
    "note": N_("Note"),
    "source": N_("Source of the data"),
    "total": N_("Overall level, to check the bands"),
    "distance_m": N_("Measuring distance"),
    "length_mm": N_("Length"),
    "width_mm": N_("Width"),
    "height_mm": N_("Height"),
    "diameter_mm": N_("Diameter"),
    "size_mm": N_("Width × height × length"),
    "thickness_mm": N_("Thickness"),
    "flow_m3h": N_("Airflow"),
    "velocity_m_s": N_("Face velocity"),
    "pressure_pa": N_("Static pressure"),
    "pressure_drop_pa": N_("Pressure drop"),
    "free_area_pct": N_("Free area"),
    "surface_mass_kg_m2": N_("Surface mass"),
    "price": N_("Price"),
    "quantity": N_("Number of units"),
    "ignore": N_("Not read"),
}
# The first that matches decides. "tag", "title", "place" and "type" are candidates for the name.
_HEADINGS = list(terms("heading").items())
_HEADINGS.insert([use for use, _ in _HEADINGS].index("length_mm"), ("size_mm", SIZE_HEADING))  # "L × W × H"
# Under these, "1,2" is a list and "1.2" a label.
TEXTUAL = ("note", "tag", "title", "model", "serial", "label", "source", "place", "type")
SETTING = term("heading.setting")

_SIDES = terms("side")
_DROP = term("heading.pressure_drop_pa")
_LOSS = term("quantity.loss")
SELF_NOISE = term("quantity.self_noise")
_TL = term("quantity.transmission_loss")
_BREAK_IN = term("quantity.break_in")
_ABSORPTION = term("quantity.absorption")
_ABSORPTION_AREA = term("quantity.absorption_area")
_LIMIT = term("quantity.limit")
SCATTERING = term("quantity.scattering")
PER_LENGTH = term("quantity.per_length")
SPECIFIC = term("quantity.specific")
POWER = term("level.power")
PRESSURE = term("level.pressure")
A_WEIGHTED = term("weighting.a", "weighting.a_in_words")
C_WEIGHTED = term("weighting.c")
UNWEIGHTED = term("weighting.none")
FREQUENCY = term("bands.frequency")
BAND_WORDS = term("bands.numbered")
SUMMARY_ROW = term("row.summary")
# A row's name that says only what is measured: "Lw (dB)", "Sound power level", "TL".
QUANTITY_ONLY = re.compile(
    r"(?:(?:sound|power|levels?|lwa?|swl|pwl|s?tl|transmission|loss|reduction|index|r(?= ?[(\[,]|$)|absorption"
    r"|coefficients?|alpha|α ?[sp]?|db ?\(?[az]?|in|re 1 ?pw"
    r"|schallleistung(?:spegel)?|niveau|de|puissance|acoustique|nivel|potencia|sonora|音響|パワー|レベル|透過損失|残響室法|吸音率)"
    r"(?![a-z])[ ,()\[\]-]*){1,8}"
)
# What a laboratory's report prints beside its result.
OTHER_QUANTITY = re.compile(
    r"(?:(?:95 ?% )?(?:confidence|uncertainty)(?: limits?| interval)?|deficienc(?:y|ies)|(?:stc|reference) (?:contour|curve)"
    r"|shifted (?:reference )?curve|reverberation time|残響時間|基準曲線)"
    r"(?: ?[(\[].{1,6}[)\]])?|t ?(?:[12]|[236]0)? ?[(\[]s[)\]]"
)
ALPHA = re.compile("alpha|α|absorption coefficient|吸音率")


@lru_cache(maxsize=4096)
def heading_use(heading: str) -> str | None:
    folded = fold(heading)
    use = next((use for use, pattern in _HEADINGS if pattern.search(folded)), None)
    return "ignore" if use == "setting" else use


@lru_cache(maxsize=4096)
def role_in(text: str, kind: Kind, *, is_label: bool = True) -> str | None:
    """The one role that a text names, or "ignore" for another quantity.

    A label belongs to one spectrum, so that short words count in it which a title may hold by chance.
    """
    folded = fold(text)
    if is_label and _LIMIT.fullmatch(folded):
        return "ignore"
    if kind == "sources":
        return _side(folded, is_label)
    if kind == "silencers":
        folded = re.sub(r"\blow[- ].*|低\w+|noise (control|crit).*", "", folded)  # "low-noise type"
        noise = SELF_NOISE.search(folded) or (is_label and (POWER.search(folded) or "noise" in folded))
        folded = _DROP.sub("", folded)  # a "pressure loss" is no loss of sound
        loss = _LOSS.search(folded) or _TL.search(folded) or "noise reduction" in folded
        if loss and not SELF_NOISE.search(folded):
            return "insertion_loss"
        return "self_noise" if noise and not loss else None
    if kind == "absorption":
        scattering, absorption = SCATTERING.search(folded), _ABSORPTION.search(folded)
        other = scattering or _TL.search(folded)
        is_area = _ABSORPTION_AREA.search(folded) or folded in ("m2", "ft2")
        return "ignore" if is_label and (is_area or (other and not absorption)) else None
    if is_label and _ABSORPTION.search(folded) and not _TL.search(folded):
        return "ignore"
    return "break_in" if _BREAK_IN.search(folded) and not re.search("out|in db", folded) else None


def _side(folded: str, is_label: bool) -> str | None:
    if re.search("[a-z] ?[+&] ?[a-z]", folded):  # the sum of several
        return None
    folded = re.sub("break-? ?out", "casing", folded)
    if not (is_label and re.fullmatch("(lwa? |swl |pwl )?(in|out)( lwa?)?( db)?", folded)):
        folded = re.sub(r"\b(in|out)\b", "", folded)
    found = [role for role, pattern in _SIDES.items() if pattern.search(folded)]
    if len(found) > 1 or re.search(
        "fan|ファン|送風機", folded
    ):  # in "supply fan inlet", supply names the fan
        folded = re.sub("supply|return|extract|給気|還気", "", folded)
        found = [role for role in found if _SIDES[role].search(folded)]
    return found[0] if len(found) == 1 else None


_TOPICS: dict[Kind, re.Pattern[str]] = {
    "silencers": term("topic.silencers", "quantity.self_noise"),
    "sources": term("topic.sources", "level.power"),
    "absorption": term("topic.absorption"),
    "tl": term("topic.tl", "quantity.transmission_loss"),
}


def topics_in(text: str) -> set[Kind]:
    return {kind for kind, pattern in _TOPICS.items() if pattern.search(fold(text))}

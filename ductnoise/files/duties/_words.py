"""What the headings and labels of a rating table mean."""

import re
from functools import lru_cache

from ductnoise.files._grid import fold
from ductnoise.files._units import unit_in
from ductnoise.files._vocabulary import term, terms, words
from ductnoise.files.spectra._words import heading_use
from ductnoise.i18n import N_

_FAN_ALONE = words(r"fan[- ]only|fan alone", "ファン単独|ファンのみ")
_SIDES = terms("box")
_CASING = _SIDES["radiated"].pattern
# In this order, each taking its words out of the text: "outdoor air inlet" is no "inlet".
_OPENINGS = {
    "casing": re.compile(rf"(?:((free )?inlet|return) ?(\+|&|plus|with) ?)?(?:{_CASING})"),
    **terms("machine"),
}
SPECTRA = {
    "box": ("discharge", "radiated", "fan_discharge", "fan_radiated"),
    "machine": ("supply", "return", "intake", "exhaust", "casing", "outdoors"),
}
TYPES = {
    "box": {
        "single_duct": (N_("Single duct"), words(r"single[- ]duct", "単一ダクト")),
        "series": (N_("Series fan-powered"), words(r"series[- ](fan|flow)|fan[- ]powered,? series", "直列")),
        "parallel": (N_("Parallel fan-powered"), words("parallel", "並列")),
    },
    "machine": {
        "fan_coil": (N_("Fan coil"), words(r"fan[- ]?coils?|fcu", "ファンコイル")),
        "air_handler": (N_("Air handler"), words(r"air[- ]handl\w+|ahu", "空調機|空気調和機")),
        "rooftop_unit": (N_("Rooftop unit"), words(r"roof[- ]?top|rtu", "ルーフトップ")),
        "heat_recovery_unit": (
            N_("Heat-recovery unit"),
            words(r"(heat|energy)[- ]recovery|mvhr|[eh]rv|hru", "熱交換"),
        ),
    },
}
MINIMUM = words(r"min|minimum", "最小|最低")
FAN_POWERED = words(r"fan[- ](powered|only|assisted)|primary")
SPEED_NAME = term("speed.name")
NC = words(r"nc|noise criteri(a|on)")
DBA = words(r"db ?\(?a|l[wp] ?\(?a", "騒音値|a特性")
_SPEED = term("speed.heading")
_FIGURE = r"(?<![\w.,])(\d[\d.,]*|[.,]\d+)"
_STATED = {
    "pressure_pa": re.compile(
        _FIGURE + r" ?((?:in\.?|inch(?:es)?|[\"”])? ?(?:w\.? ?[gc]|h2o|iw[gc])|pa|mm ?aq|[\"”]|in)(?![a-z])"
    ),
    "flow_m3h": re.compile(_FIGURE + r" ?(cfm|l/s|m3/h|m3/s|m3/min|cmh)(?![a-z])"),
}
_ABOUT_PRESSURE = words(r"[δ∆d] ?p[st]?|e?s\.?p|static|pressure", "静圧|差圧")
_NAMED = {
    "name": re.compile(r"(?i:\bmod[eè]l[elo]?\b|型式|形式|型番)[ :：]*([^\s,;:()]*[^\s,;:().])"),
    "size": re.compile(
        r"(?i:\b(?:size|(?:bau|nenn)?größe|taille|tamaño)\b|サイズ)[ :：]*"
        r"([^\s,;:()]*\d[^\s,;:().]*|(?:X{0,2}[SL]|[A-Z])(?![\w-]))"
    ),
}


@lru_cache(maxsize=4096)
def spectra_in(text: str, kind: str) -> tuple[str, ...]:
    """The spectra that a text names."""
    folded = fold(text)
    if kind == "box":
        return tuple(name for name, pattern in _SIDES.items() if pattern.search(folded))
    found = []
    for name, pattern in _OPENINGS.items():
        folded, count = pattern.subn("", folded)
        found += [name] if count else []
    return tuple(found)


def is_fan_alone(text: str) -> bool:
    return bool(_FAN_ALONE.search(fold(text)))


def stated(text: str, use: str, *, is_label: bool) -> list[tuple[str, str]]:
    """Each airflow or pressure in a text, as (figure, unit). In a title, a bare 6" is a size and no pressure."""
    folded = fold(text)
    may_be_bare = is_label or _ABOUT_PRESSURE.search(folded)
    found = []
    for match in _STATED[use].finditer(folded):
        is_inches = match[2] in ('"', "”", "in")
        is_size = re.match(r"\.? ?(inlet|dia|ø|[x×])", folded[match.end() :]) or re.search(
            r"(size|[x×]) ?$", folded[: match.start()]
        )
        if not is_inches or (may_be_bare and not is_size):
            found.append(
                (
                    match[1],
                    unit_in(match[2].strip(), like="Pa" if use == "pressure_pa" else "m³/h") or "in. w.g.",
                )
            )
    # The same figure in other units follows it in brackets.
    return [each for each in found if each[1] == found[0][1]]


def names_in(text: str) -> dict[str, str]:
    return {use: match[1] for use, pattern in _NAMED.items() if (match := pattern.search(text))}


@lru_cache(maxsize=4096)
def use_of(heading: str) -> str | None:
    """What a column that is not a band holds. None if its heading does not say."""
    folded = fold(heading)
    general = heading_use(heading)
    is_pressure = (
        general in ("pressure_pa", "pressure_drop_pa")
        or _ABOUT_PRESSURE.search(folded)
        or re.search(r"\bw\.? ?[gc]\b", folded)
    )
    if NC.search(folded):
        return "nc"
    if general == "total":
        return "total"
    if re.search(r"rpm|min-1|velocity|fpm|throw|watt|\bkw\b|\(w\)|\bamps?\b|到達|風速|回転|電力", folded):
        return "ignore"
    if is_pressure:
        return "ignore" if MINIMUM.search(folded) or "sound" in folded else "pressure_pa"
    if _SPEED.search(folded) and not unit_in(folded, like="m³/h"):
        return "speed"
    if (
        general == "size_mm"
        or general == "diameter_mm"
        or re.search(r"\b(inlet|neck|outlet)\b|ネック", folded)
    ):
        if re.search("outlet|出口", folded):
            return "outlet_mm"
        return "size"
    if general in ("model", "tag", "title", "type"):
        return "name"
    if re.fullmatch(r"(sound|noise|opening|port|outlet|spectrum)( \w+)?|開口|種別", folded):
        return "label"
    return general if general in ("flow_m3h", "manufacturer", "label", None) else "ignore"

"""An imported row laid over its entry, so that what people added or corrected by hand stays.

Three versions are compared: what the entry holds, what the row gives, and what the table gave at the earlier
import. A value changes only where the table has. Without an earlier import, whatever the row states counts.
"""

from typing import Any

from catalog.fields import plain
from catalog.matching import Row
from catalog.models import Entry
from catalog.ratings import DUTY
from ductnoise.acoustics.bands import BANDS_HZ, WEIGHTS_DB

Values = dict[str, Any]

NOTE_SEPARATOR = " · "
_TAKES_THE_PLACE_OF = {
    "diameter_mm": ("width_mm", "height_mm"),
    "width_mm": ("diameter_mm",),
    "test_points": ("gap_mm", "lining_mm"),
    "ratings": ("generated_lw_db", "casing_lw_db", "flow_m3h", "pressure_drop_pa"),
}


def lay_over(entry: Entry, row: Row, usual_source: str) -> Values:
    """Alter the entry, and return what the row gave. `usual_source` serves if the row states none."""
    earlier, held = entry.imported or {}, entry.written_values()
    if "ratings" in row.values and row.values.get("weighting") != held.get("weighting"):
        earlier, held = {}, held | {"ratings": None}  # rows in two weightings cannot be mixed
    given = _in_held_weighting({name: plain(value) for name, value in row.values.items()}, held, earlier)
    merged = held | {name: _merged(held[name], given[name], earlier.get(name), row) for name in given}
    for name, others in _TAKES_THE_PLACE_OF.items():
        if given.get(name) and merged[name]:
            merged |= {other: None for other in others if merged.get(other) and not given.get(other)}
    figures = entry.value_names()
    changes_figures = any(merged[name] != held[name] for name in figures)
    if "source" not in given and (changes_figures or not held["source"]):
        given["source"] = usual_source
        merged["source"] = _merged(held["source"], usual_source, earlier.get("source"), row)
    states_figures = all(merged[name] == given[name] for name in figures if name in given)
    if changes_figures or (states_figures and row.data_sheet and not entry.data_sheet):
        entry.data_sheet = row.data_sheet
    if "note" in given:
        merged["note"] = _merged_note(held["note"], given["note"], earlier.get("note", ""))
    keeps_figures = any(name in given and merged[name] != given[name] for name in figures)
    if keeps_figures or not (changes_figures or "estimate" in earlier):
        merged["estimate"] = merged["estimate"] or held["estimate"]  # what stays may be the estimated part
    for name, value in (merged | {"manufacturer": row.identity[0], "name": row.identity[1]}).items():
        setattr(entry, name, value)
    return given


def _is_spectrum(value: object) -> bool:
    return isinstance(value, list) and len(value) == len(BANDS_HZ) and not isinstance(value[0], dict)


def _are_points(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(point, dict) for point in value)


def _merged(held: Any, given: Any, earlier: Any, row: Row) -> Any:
    if earlier is not None and given == earlier:
        return held
    if _are_points(held) and _are_points(given):
        merge = _merged_ratings if "ratings" in row.values else _merged_points
        return merge(held, given, earlier or [], row)
    if _is_spectrum(held) and _is_spectrum(given):
        bands = zip(held, given, earlier or [None] * len(BANDS_HZ), BANDS_HZ, strict=True)
        return [_merged_band(*values, is_guess=hz in row.guessed_hz) for *values, hz in bands]
    return given


def _merged_band(held: Any, given: Any, earlier: Any, *, is_guess: bool) -> Any:
    is_by_hand = held is not None and held != earlier
    return held if given == earlier or (is_by_hand and (given is None or is_guess)) else given


def _speed(point: Values) -> Any:
    speed = point.get("velocity_m_s")
    return round(speed, 3) if isinstance(speed, float) else speed


def _merged_points(held: list[Values], given: list[Values], earlier: list[Values], row: Row) -> list[Values]:
    """Points are paired by velocity. A lone point without one is the other side's first."""
    left, merged = list(held), []
    for point in given:
        own = next((each for each in left if _speed(each) == _speed(point)), None)
        if own is None and len(given) == 1 and None in (_speed(point), _speed(held[0])):
            own = held[0]
        if own is None:
            merged.append(point)
            continue
        left.remove(own)
        was = next((each for each in earlier if _speed(each) == _speed(point)), {})
        merged.append(own | {name: _merged(own.get(name), point[name], was.get(name), row) for name in point})
    # A table that gives a direction's losses anew withdraws its other tests of that direction.
    directions = {_is_reverse(point) for point in given if "attenuation_db" in point}
    return merged + [
        point
        for point in left
        if _speed(point) is not None and not (point in earlier and _is_reverse(point) in directions)
    ]


def _merged_ratings(held: list[Values], given: list[Values], earlier: list[Values], row: Row) -> list[Values]:
    """Rows are paired by duty, so a table of radiated sound can follow that of discharge sound."""
    own, new, old = ({tuple(map(each.get, DUTY)): each for each in rows} for rows in (held, given, earlier))
    merged = [
        own.get(duty, {})
        | {
            name: _merged(own[duty].get(name), value, old.get(duty, {}).get(name), row)
            if duty in own
            else value
            for name, value in rating.items()
        }
        for duty, rating in new.items()
    ]
    return merged + [rating for duty, rating in own.items() if duty not in new and duty not in old and old]


def _is_reverse(point: Values) -> bool:
    return isinstance(speed := _speed(point), int | float) and speed < 0


def _merged_note(held: str, given: str, earlier: str) -> str:
    if given == earlier:
        return held
    from_table = {*earlier.split(NOTE_SEPARATOR), *given.split(NOTE_SEPARATOR)}
    own = [part for part in held.split(NOTE_SEPARATOR) if part not in from_table]
    return NOTE_SEPARATOR.join(filter(None, [*own, given]))[:2000]


def _in_held_weighting(given: Values, held: Values, earlier: Values) -> Values:
    """An entry has one weighting. If any of its levels are to stay, the row's are brought to that weighting."""
    weighting = earlier.get("weighting") or held.get("weighting")
    if given.get("weighting") in (None, weighting) or given["weighting"] not in WEIGHTS_DB:
        return given
    nothing = [None] * len(BANDS_HZ)
    if not any(
        own is not None and new is None
        for name, bands in held.items()
        if _is_spectrum(bands)
        for own, new in zip(bands, given.get(name) or nothing, strict=False)
    ):
        return given
    gains = (WEIGHTS_DB[str(weighting)] - WEIGHTS_DB[given["weighting"]]).tolist()
    spectra = {
        name: plain([None if v is None else round(v + gain, 6) for v, gain in zip(bands, gains, strict=True)])
        for name, bands in given.items()
        if _is_spectrum(bands)
    }
    return given | spectra | {"weighting": weighting}

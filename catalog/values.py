"""An entry's values in the terms of the design file. A field that maps to None is removed."""

import math
from collections.abc import Iterator
from typing import Any

from catalog import models
from catalog.fields import plain
from ductnoise.acoustics.rooms import MAX_ABSORPTION
from ductnoise.engine.read.machines import SPECTRA

Values = dict[str, Any]

_SILENCER_FIELDS = dict.fromkeys(
    [
        *("attenuation_db", "generated_lw_db", "pressure_drop_pa", "model", "length_m"),
        *("face_mm", "face_diameter_mm", "cost", "splitter_gap_mm", "tests", "test_area_m2"),
        *("rated_flow_m3h", "round_lining_mm"),
    ]
)
# The engine repeats the neighbour of a band that these leave out, and says so.
_MAY_STOP_SHORT = ("ratings", "fan_discharge_lw_db", "fan_radiated_lw_db")
_FAN_SPECTRA = dict.fromkeys(
    ["lw_db", "generated_lw_db", "outlet_lw_db", "inlet_lw_db", "casing_lw_db", "weighting"]
)
_FAN_DUTY = dict.fromkeys(
    ["fan_type", "kw", "pressure_pa", "percent_of_peak_efficiency", "wheel_mm", "blades", "rpm"]
)


def reference_to(entry: models.Entry, language: str) -> Values:
    source = entry.texts(language)["source"]
    about = {"id": str(entry.id), "name": entry.title(language), "digest": entry.digest, "source": source}
    return about | caveats_of(entry) | ({"data_sheet": entry.data_sheet} if entry.data_sheet else {})


def caveats_of(entry: models.Entry) -> Values:
    """What the copied figures do not show. The engine scales and labels the estimates that it makes itself."""
    if any(getattr(entry, name, None) for name in ("kw_db", "c_db", "gap_mm", "lining_mm")):
        return {}
    caveats = {"estimate": entry.estimate, "flow_m3h": plain(getattr(entry, "flow_m3h", None))}
    return {name: value for name, value in caveats.items() if value}


def values_for(entry: models.Entry, target: str, language: str, *, flow_m3h: object = None) -> Values | None:
    """What an entry sets in a kind of part, or in a "passes", "surface", "panel" or "option". None if it cannot.

    A terminal that is rated at several airflows gives the rating nearest to `flow_m3h`.
    """
    values: Values
    match target, entry:
        case "fan", models.Fan():
            sides = {name: getattr(entry, name) for name in ("outlet_lw_db", "inlet_lw_db", "casing_lw_db")}
            values = _FAN_SPECTRA | _FAN_DUTY | sides | {"weighting": entry.weighting}
        case "fan", models.Source():
            values = _FAN_SPECTRA | _FAN_DUTY | {"lw_db": entry.lw_db, "weighting": entry.weighting}
        case "fan", models.FanType():
            row = {name: getattr(entry, name) for name in entry.value_names()}
            values = _FAN_SPECTRA | {"fan_type": None, "wheel_mm": None, "kw": row}
        case "source", models.Source():
            values = _source(entry.lw_db, entry.weighting)
        case "source", models.Fan() if entry.casing_lw_db:
            values = _source(entry.casing_lw_db, entry.weighting)
        case "terminal", models.Terminal():
            values = _terminal(entry, flow_m3h)
        case "vav", models.Box():
            values = _vav(entry, language)
        case _, models.Machine() if target == entry.machine_type:
            own = {"model": entry.title(language), "weighting": entry.weighting, "ratings": entry.ratings}
            values = dict.fromkeys(SPECTRA) | own | _stated(entry, "mounting")
        case "custom" | "silencer", models.Box() if not entry.ratings:
            own = _SILENCER_FIELDS | {"model": entry.title(language), "cost": entry.price}
            values = (own if target == "silencer" else {}) | _at_one_duty(entry)
        case "silencer", models.Silencer():
            values = _silencer(entry, entry.test_points, language) | {"includes_end_reflection": None}
        case "option", models.Silencer():
            values = _silencer(entry, entry.test_points, language) | {"name": entry.title(language)}
        case "louvre", models.Louvre():
            point = {
                name: getattr(entry, name)
                for name in ("attenuation_db", "generated_lw_db", "pressure_drop_pa")
            }
            values = _silencer(entry, [point | {"velocity_m_s": entry.face_velocity_m_s}], language)
        case "duct", models.Lining():
            values = {"lining_mm": None, "lining_absorption": _absorption(entry.absorption)}
        case "chamber", models.Lining():
            values = {"lining_absorption": _absorption(entry.absorption)}
        # The engine has the built-in rows under their keys, and marks the bands that it extrapolates.
        case "surface", models.Finish() | models.Lining():
            values = {
                "finish": entry.key or None,
                "absorption": None if entry.key else _absorption(entry.absorption),
            }
        case "panel", models.Partition():
            values = _panel(entry.key, entry.tl_db)
        case "panel", models.Louvre():
            values = _panel(entry.key, entry.attenuation_db)
        case "passes", models.DuctWall():
            values = _duct_wall(entry)
        case "passes", models.Lagging():
            values = {"lagging": None, "lagging_db": entry.attenuation_db}
        case _:
            return None
    return {name: plain(value) for name, value in values.items()}


def spectra_in(
    values: Any, path: tuple[str | int, ...] = ()
) -> Iterator[tuple[tuple[str | int, ...], list[Any]]]:
    """Every spectrum among some values that needs all its bands, with the keys that lead to it."""
    if path and path[0] in _MAY_STOP_SHORT:
        return
    if isinstance(values, list) and len(values) == 8 and not isinstance(values[0], dict):
        yield path, values
    elif isinstance(values, dict | list):
        for key, inner in values.items() if isinstance(values, dict) else enumerate(values):
            yield from spectra_in(inner, (*path, key))


def _source(lw_db: list[Any], weighting: str) -> Values:
    measured = dict.fromkeys(["lp_db", "measured_at_m", "measured_q", "machine_size_m"])
    return measured | {"lw_db": lw_db, "weighting": weighting}


def _section(entry: models.SizedEntry) -> Values:
    section = {name: getattr(entry, name) for name in ("width_mm", "height_mm", "diameter_mm")}
    return section if any(section.values()) else {}


def _stated(entry: models.Entry, *names: str) -> Values:
    """The part keeps its own value where the entry has none."""
    return {name: value for name in names if (value := getattr(entry, name)) is not None}


def _rated_flow(entry: models.Terminal | models.Box) -> float | None:
    return entry.flow_m3h if (entry.flow_m3h or 0) >= 1 else None


def _at_one_duty(entry: models.Box) -> Values:
    names = ("attenuation_db", "generated_lw_db", "pressure_drop_pa", "includes_end_reflection")
    return {name: getattr(entry, name) for name in names} | {"rated_flow_m3h": _rated_flow(entry)}


def _vav(entry: models.Box, language: str) -> Values:
    """The pressure across a box is the system's, and its outlet does not resize the duct beyond it."""
    values = _at_one_duty(entry) | {"model": entry.title(language)}
    del values["pressure_drop_pa"]
    values |= {name: getattr(entry, name) for name in (*_MAY_STOP_SHORT, "casing_lw_db")}
    values["rated_by"] = entry.rated_by if entry.ratings else None
    return values | _stated(entry, "box_type", "pressure_drop_pa")


def nearest_rating(entry: models.Terminal, flow_m3h: object) -> Values:
    """By the ratio of the airflows, since noise follows their logarithm. Without an airflow, the first."""
    if not (isinstance(flow_m3h, int | float) and 0 < flow_m3h < 1e15):
        return dict(entry.ratings[0])
    return dict(min(entry.ratings, key=lambda row: abs(math.log(row["flow_m3h"]) - math.log(flow_m3h))))


def _terminal(entry: models.Terminal, flow_m3h: object) -> Values:
    coefficients = {"a": entry.a, "b": entry.b, "c_db": entry.c_db} if entry.c_db and not entry.key else None
    noise: Values = {"terminal_type": entry.key or None, "coefficients": coefficients}
    noise |= {"generated_lw_db": entry.generated_lw_db, "rating": None, "rated_flow_m3h": _rated_flow(entry)}
    if entry.ratings:
        row = plain(nearest_rating(entry, flow_m3h))
        rating = {
            "nc": row.pop("nc", None),
            "dba": row.pop("dba", None),
            "room_effect_db": entry.room_effect_db,
        }
        noise |= {"rating": rating, "rated_flow_m3h": row.pop("flow_m3h")} | row
    return _section(entry) | noise


def _silencer(entry: models.Silencer | models.Louvre, points: list[Values], language: str) -> Values:
    values = _SILENCER_FIELDS | {
        "model": entry.title(language),
        "length_m": entry.length_mm and round(entry.length_mm / 1000, 6),
        "face_mm": entry.width_mm and [entry.width_mm, entry.height_mm],
        "face_diameter_mm": entry.diameter_mm,
        "cost": entry.price,
        "splitter_gap_mm": getattr(entry, "gap_mm", None),
        "round_lining_mm": getattr(entry, "lining_mm", None),
        "test_area_m2": getattr(entry, "test_area_m2", None),
    }
    if len(points) == 1 and points[0].get("velocity_m_s") is None:
        return values | {name: value for name, value in points[0].items() if name != "velocity_m_s"}
    tests = [
        point | {"velocity_m_s": abs(speed), "direction": "reverse" if speed < 0 else "forward"}
        for point in points
        if (speed := point["velocity_m_s"]) is not None
    ]
    if (
        entry.diameter_mm
        and not values["test_area_m2"]
        and any(point.get("generated_lw_db") for point in points)
    ):
        values["test_area_m2"] = round(math.pi / 4 * (entry.diameter_mm / 1000) ** 2, 6)
    return values | {"tests": tests or None}


def _absorption(bands: list[float | None]) -> list[float | None]:
    return [None if alpha is None else min(alpha, MAX_ABSORPTION) for alpha in bands]


def _panel(key: str, tl_db: list[Any]) -> Values:
    return {"construction": key or None, "tl_db": None if key else tl_db, "estimate": None}


def _duct_wall(entry: models.DuctWall) -> Values:
    if not entry.tl_out_db:
        return {"tl_in_db": entry.tl_in_db}
    values = dict.fromkeys(["specimen", "measured_duct", "breakout_difference_db", "tl_out_db", "tl_in_db"])
    if entry.key.startswith("out_"):
        return values | {"specimen": entry.key}
    return values | {"tl_out_db": entry.tl_out_db, "tl_in_db": entry.tl_in_db}

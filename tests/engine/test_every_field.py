"""No field is accepted and then ignored: it changes the result, draws a warning or is refused."""

import pytest

from ductnoise.engine import DesignError, calculate, describe_forms
from ductnoise.engine.read.uncertainty import UNCERTAINTY_FIELDS
from tests.engine.every_part import SETTINGS

FORMS = {kind: form for group in describe_forms().values() for kind, form in group.items()}
# These are printed, or read by the checks or the selection. The order of elements has tests of its own.
DESCRIPTIVE = {
    "id",
    "name",
    "note",
    "after",
    "model",
    "cost",
    "equipment",
    "locked",
    "space_mm",
    "options",
    "form",
}
# These count only in a case, in an assessment or in the overview, and have tests of their own.
DESCRIPTIVE |= {"on_time_pct", "control", "forward_curved", "role", "hours"}
# This counts only before several like terminals, and has a test of its own.
DESCRIPTIVE |= {"one_per_terminal"}
# These say where a part lies on the plan, and have tests of their own.
DESCRIPTIVE |= {"point_m", "route_m", "outline_m"}
# These change how sure a level is, never the level.
DESCRIPTIVE |= set(UNCERTAINTY_FIELDS)
# A product's length is printed on the sheet, and only a generic splitter's enters a formula.
DESCRIPTIVE_IN = {("silencer", "length_m"), ("louvre", "length_m")}
# The wave models take seconds, and their own tests vary these.
SLOW = {"open_windows", "ground"}
KEPT_QUIETLY = {
    # The mounting matters only for which openings need a duct.
    "fan coil": {"mounting"},
    # A catalog entry brings both sides of a fan.
    "fan by sides": {"outlet_lw_db"},
    # These describe the part and stay when a maker's data replace its estimates.
    "chamber with data": {
        "inside_mm",
        "inlet_m2",
        "outlet_m2",
        "distance_m",
        "angle_deg",
        "lining_absorption",
    },
    "duct with data": {"length_m"},
    "damper with data": {"blades"},
    # It is already warned that the pressure drop is not known.
    "silencer without a drop": {"outlet_condition"},
    # Schultz's equation has no absorption in it, as its method says. The reverberation time still changes.
    "room by Schultz": {"absorption", "objects"},
}
BY_UNIT = {"mm": 120, "m": 1.5, "m²": 0.5, "m³/h": 700, "Pa": 10, "°": 25, "rpm": 1900, "%": 70, "dB": 2.5}
REFERENCES = {"through": ["rest"], "chosen": ["long"], "from_terminal": ["b"], "to_terminal": ["a"]}


def other_value(field, value):
    """A valid value that differs from the present one."""
    kind = field["type"]
    value = field["default"] if value is None else value
    if kind == "boolean":
        return not value
    if kind in ("choice", "reference", "criterion"):
        offered = [choice["value"] for choice in field["choices"]] or REFERENCES.get(
            field["name"], ["office", "plant"]
        )
        return "NC-20" if kind == "criterion" else next(key for key in reversed(offered) if key != value)
    if kind in ("criteria", "number_by_room"):
        return ["20 dBA"] if kind == "criteria" else {"office": 3, "plant": 3}
    if kind in ("spectrum", "vector"):
        return [_other_number(field, each) for each in value or [None] * (len(field["components"]) or 8)]
    if kind == "list" and field["item"] == "vector":
        return [[1, 1, 1.5]]
    if kind in ("object", "list"):
        filled = {inner["name"]: other_value(inner, None) for inner in field["fields"] if inner["required"]}
        return filled if kind == "object" else [filled]
    number = _other_number(field, value)
    return round(number + 0.5) if kind == "integer" else number


def other_values(field, value):
    """Of a few choices, two may rightly share a formula, so the first two are tried after the last."""
    yield other_value(field, value)
    yield from (choice["value"] for choice in field["choices"][:2] if choice["value"] != value)


def _other_number(field, value):
    number = value * 1.5 if value else BY_UNIT.get(field["unit"], 4)
    if field["max"] is not None and number > field["max"]:
        number = 0.6 * field["max"]
    return max(number, field["min"] or 0) if number > 0 else number


def settable(form, fields, holder, prefix=""):
    for field in fields:
        name, value = field["name"], holder.get(field["name"])
        if name in DESCRIPTIVE | SLOW or (form, prefix + name) in DESCRIPTIVE_IN:
            continue
        if field["fields"] and value:
            inner = value[0] if isinstance(value, list) else value
            yield from settable(form, field["fields"], inner, f"{prefix}{name}.")
        else:
            yield prefix + name, field, holder


def outcome(design):
    return calculate(design).to_dict()


def reacts(design, before, holder, name, value):
    original = dict(holder)
    holder[name] = value
    try:
        return outcome(design) != before
    except DesignError:
        return True
    finally:
        holder.clear()
        holder.update(original)


@pytest.mark.parametrize("name", SETTINGS)
def test_no_field_is_ignored(name):
    form, subject, design = SETTINGS[name]
    before = outcome(design)
    ignored = {
        dotted
        for dotted, field, holder in list(settable(form, FORMS[form]["fields"], subject))
        if not any(
            reacts(design, before, holder, field["name"], value)
            for value in other_values(field, holder.get(field["name"]))
        )
    }
    assert ignored == KEPT_QUIETLY.get(name, set())


def test_every_form_has_a_setting():
    assert {setting.form for setting in SETTINGS.values()} == set(FORMS) - SLOW - {"storey", "measurement"}

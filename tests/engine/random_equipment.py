"""Seeded buildings with machines, boxes, a shared void, a neighbour and operating cases."""

import random

from tests.engine.builders import part, room
from tests.engine.equipment import GRID, link
from tests.engine.random_designs import random_design

ROOMS = ["north", "south", "hall"]


def _spectrum(dice, low=55, high=80):
    return [round(dice.uniform(low, high), 1) for _ in range(8)]


def _sheet(dice):
    return {field: _spectrum(dice) for field in ("supply_lw_db", "return_lw_db", "casing_lw_db")}


def _machine(dice, by):
    unit = {"id": "unit", "kind": dice.choice(["air_handler", "heat_recovery_unit"]), "room": "plant"}
    unit |= {"weighting": dice.choice("ZA"), "on_time_pct": dice.choice([100, 40])}
    if by == "spectra":
        return unit | _sheet(dice)
    if by == "speeds":
        rows = [
            {"speed": speed, "flow_m3h": flow, **_sheet(dice)}
            for speed, flow in (("low", 600), ("high", 900))
        ]
        return unit | {"ratings": rows, "speed": "high"}
    rows = [
        {"flow_m3h": flow, "pressure_pa": drop, **_sheet(dice)} for flow in (500, 2000) for drop in (100, 400)
    ]
    return unit | {"ratings": rows, "pressure_pa": 250}


def _outlet(dice, name, **fields):
    usual = {
        "room": dice.choice(ROOMS),
        "flow_m3h": 450,
        "diameter_mm": 250,
        "rating": {"nc": dice.randrange(15, 35)},
    }
    return part("terminal", name, **usual | fields)


def _ducts(dice):
    box = {"ratings": GRID, "pressure_drop_pa": 200, "casing_room": "void", "above": dice.choice(ROOMS)}
    supply = [
        part("fan", "supply-fan", machine="unit", width_mm=400, height_mm=300),
        part("damper", damper_type="volume", control=dice.random() < 0.5),
        part("elbow", style="square", lined=True, generic=True),
        part("vav", "box", box_type=dice.choice(["single_duct", "series"]), **box),
        part("silencer", attenuation_db=_spectrum(dice, 3, 20), generated_lw_db=_spectrum(dice, 20, 40)),
        part("chamber", inside_mm=[900, 600, 500], inlet_face="front", outlet_face="left", lining_mm=25),
        _outlet(dice, "diffuser", count=2, neck_damper={"pressure_ratio": 2}),
    ]
    back = [
        part("fan", "return-fan", machine="unit"),
        _outlet(dice, "intake", room="void", above="hall", flow_m3h=800),
    ]
    return [
        {"id": "supply", "airflow": "supply", "elements": supply},
        {"id": "return", "airflow": "return", "elements": back},
    ]


def _case(dice, name, systems):
    return {
        "id": name,
        "flow_ratio": {system: round(dice.uniform(0.4, 1.2), 2) for system in systems if dice.random() < 0.7},
        "pressure_share": {system: 0.4 for system in systems if dice.random() < 0.3},
        "off": [each for each in (*systems, "machine", "condenser") if dice.random() < 0.15],
        "set": {"north": {"criterion": "NC-25"}, "machine": {"room": dice.choice(ROOMS)}},
    }


def random_equipped_design(seed, by=None):
    """The machine is known `by` "spectra", "speeds" or a "table"."""
    dice, raw = random.Random(seed), random_design(seed)
    raw["systems"][0]["elements"][0]["equipment"] = "AHU"
    raw["systems"] += _ducts(dice)
    raw["rooms"] += [room(name, criterion=None) for name in ("void", "plant", "riser")]
    outdoors = {
        "room": "outside",
        "position_m": [0, 0, 2],
        "facing": {"angle_deg": 40, "width_m": 1, "height_m": 1},
    }
    raw["sources"] += [
        _machine(dice, by or dice.choice(["spectra", "speeds", "table"])),
        {"id": "follower", "room": "riser", "lw_db": _spectrum(dice), "equipment": "AHU"},
        {"id": "condenser", "lp_dba": 55, "measured_at_m": 3, "on_time_pct": 50, **outdoors},
    ]
    raw["paths"] += [link("ceiling", "void", name, effect_db=_spectrum(dice, 15, 30)) for name in ROOMS]
    raw["paths"] += [
        link(
            "transfer_boot",
            "void",
            "south",
            "boot",
            width_mm=600,
            height_mm=300,
            length_m=1,
            duct_end_distance_m=2,
        )
    ]
    assessment = {"method": "bs4142", "background_dba": 35}
    raw["site"] = {"receivers": [{"id": "house", "position_m": [20, 5, 2], "assessment": assessment}]}
    systems = [system["id"] for system in raw["systems"]]
    return raw | {"cases": [_case(dice, name, systems) for name in ("night", "boost")]}

"""Invented equipment, and small designs that hear it."""

import pytest

from ductnoise.engine import DesignError, calculate
from tests.engine.builders import design, flat, part, plain_end, room

FAN_DB = [90, 88, 86, 83, 79, 73, 67, 60]
OCTAVE_LESS_DB = -15.05  # 50 lg 0.5


def near(expected, within=0.051):
    return pytest.approx(expected, abs=within)


def plus(levels, change):
    changes = change if isinstance(change, list) else [change] * len(levels)
    return [level + each for level, each in zip(levels, changes, strict=True)]


def result(raw, case=None):
    found = calculate(raw).to_dict()
    return found["cases"][case] if case else found


def heard(raw, receiver="office", case=None):
    return result(raw, case)["receivers"][receiver]["lp_db"]


def made(raw, element, case=None):
    return result(raw, case)["elements"][element]["generated_lw_db"]


def refused(raw):
    """The place and field of each fault."""
    with pytest.raises(DesignError) as caught:
        calculate(raw)
    return [(fault.at, fault.field) for fault in caught.value.faults]


def codes(raw):
    return {warning["code"] for warning in result(raw)["warnings"]}


def in_case(raw, **case):
    return raw | {"cases": [{"id": "night", **case}]}


def link(kind, start, to, id=None, **fields):
    return part(kind, id or f"{start}-{to}", to=to, **fields) | {"from": start}


def as_power(**fields):
    """A source's place at which the room's Lp equals its Lw."""
    return {"room_effect_db": flat(0), **fields}


def box_row(flow_m3h, pressure_pa, level):
    six = [None, *[level] * 6, None]
    radiated = [None, *[level - 10] * 6, None]
    return {
        "flow_m3h": flow_m3h,
        "pressure_pa": pressure_pa,
        "discharge_lw_db": six,
        "radiated_lw_db": radiated,
    }


#: 10 dB for four times the airflow and 6 dB for four times the pressure, but 2 dB more for both at once.
GRID = [box_row(400, 100, 50), box_row(1600, 100, 60), box_row(400, 400, 56), box_row(1600, 400, 68)]


def zone(flow_m3h=800, **box):
    """A box that feeds the office, and stands in a void that takes 20 dB off on the way to the store."""
    usual = {
        "ratings": GRID,
        "pressure_drop_pa": 200,
        "casing_room": "void",
        "width_mm": 305,
        "height_mm": 254,
    }
    return design(
        part("vav", "box", **usual | box),
        plain_end(flow_m3h=flow_m3h),
        rooms=[room(), room("store"), room("void", criterion=None)],
        paths=[link("ceiling", "void", "store", effect_db=flat(20))],
    )


def driven(kind, *airs, **fields):
    """A machine in the plant room. Each of its ducts carries 1000 m³/h to a room named after its air."""
    systems = [
        {
            "id": f"{air}-system",
            "airflow": air,
            "elements": [part("fan", f"{air}-fan", machine="unit"), plain_end(f"{air}-end", room=air)],
        }
        for air in airs
    ]
    unit = as_power(id="unit", kind=kind, room="plant") | fields
    return design(rooms=[room(name) for name in ("plant", *airs)], systems=systems, sources=[unit])

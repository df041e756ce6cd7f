import copy

from ductnoise.files.merging import Tags
from ductnoise.files.network import read_network

CFM = 1.699011  # m³/h
NOISE = [45, 44, 42, 40, 37, 33, 28, 20]


def read_draft(content, name=""):
    network = read_network(content, name=name).checked()
    return network.design, network.notices


def floor():
    """Two boxes in a void, over an office with two diffusers and a meeting room with one; and a fan coil."""
    room = {"height_m": 2.7, "absorption": 0.2, "criterion": "NC-35"}
    outlet = {"kind": "terminal", "diameter_mm": 200, "distance_m": 2}
    box = {"kind": "vav", "after": "BR-1", "pressure_drop_pa": 125, "casing_room": "void", "diameter_mm": 250}
    sound = {"generated_lw_db": NOISE, "casing_lw_db": NOISE}
    elements = [
        {
            "id": "SF-1",
            "kind": "fan",
            "lw_db": [60, 55, 50, 45, 40, 35, 30, 25],
            "width_mm": 500,
            "height_mm": 300,
        },
        {"id": "DU-1", "kind": "duct", "length_m": 8},
        {"id": "SIL-1", "kind": "silencer", "attenuation_db": [9] * 8, "generated_lw_db": NOISE},
        {"id": "DU-2", "kind": "duct", "route_m": [[0, 0, 3], [6, 0, 3]]},
        {"id": "BR-1", "kind": "branch"},
        {"id": "VAV-1", **box, **sound, "above": "R-101"},
        {"id": "DU-3", "kind": "duct", "length_m": 3, "lining_mm": 25},
        {"id": "BR-2", "kind": "branch"},
        {"id": "SD-1", **outlet, "room": "R-101", "flow_m3h": 300, "generated_lw_db": NOISE},
        {
            "id": "SD-2",
            **outlet,
            "after": "BR-2",
            "room": "R-101",
            "flow_m3h": 200,
            "terminal_type": "round_diffuser",
        },
        {"id": "VAV-2", **box, **sound, "above": "R-102"},
        {"id": "D-7", "name": "SD-3", **outlet, "room": "R-102", "flow_m3h": 250, "rating": {"nc": 20}},
    ]
    return copy.deepcopy(
        {
            "format": "ductnoise/1",
            "name": "Floor",
            "systems": [{"id": "SA", "airflow": "supply", "elements": elements}],
            "rooms": [
                {"id": "R-101", "name": "Office", "length_m": 8, "width_m": 5, **room},
                {"id": "R-102", "name": "Meeting", "outline_m": [[8, 0], [12, 0], [12, 5], [8, 5]], **room},
                {
                    "id": "void",
                    "role": "void",
                    "length_m": 12,
                    "width_m": 5,
                    "height_m": 1,
                    "absorption": 0.2,
                },
            ],
            "sources": [
                {
                    "id": "FCU-1",
                    "kind": "fan_coil",
                    "mounting": "exposed",
                    "room": "R-102",
                    "casing_lw_db": NOISE,
                }
            ],
            "paths": [
                {"id": f"C-{n}", "kind": "ceiling", "from": "void", "to": f"R-{n}", "effect_db": [20] * 8}
                for n in (101, 102)
            ],
            "cases": [{"id": "night", "flow_ratio": {"SA": 0.5}, "set": {"SD-2": {"flow_m3h": 50}}}],
        }
    )


def merge(text, design=None, remembered=None, **answers):
    content = text.encode() if isinstance(text, str) else text
    return read_network(content, into=design or floor(), answers=answers, remembered=remembered)


def parts(design):
    return {name: found.part for name, found in Tags(design).by_id.items()}


def changes(network, design=None):
    """The new value of each field that differs, by part."""
    old, found = parts(design or floor()), {}
    for name, part in parts(network.checked().design).items():
        was = old.get(name, {})
        if differing := {k: part.get(k) for k in was | part if k != "elements" and was.get(k) != part.get(k)}:
            found[name] = differing
    return found


def noticed(network, code):
    return [
        at for notice in network.notices if notice.code == code for at in notice.at or [str(notice.message)]
    ]

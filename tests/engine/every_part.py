"""Each kind of part, in each of the ways that it can be described, inside a design that hears it."""

from typing import NamedTuple

from tests.engine.builders import design, duct, fan, flat, part, room, silencer, terminal


class Setting(NamedTuple):
    """`subject` is the object within `design` that the form describes."""

    form: str
    subject: dict
    design: dict


SIZE = {"width_mm": 500, "height_mm": 400}
ROUND = {"diameter_mm": 400}
GIVEN = {"attenuation_db": flat(4), "generated_lw_db": flat(45), "pressure_drop_pa": 20}
OUTLET = terminal(flow_m3h=3600, terminal_type="square_diffuser", distance_m=2)
MACHINE = {"id": "machine", "room": "plant", "lw_db": flat(85)}
BOUNDARY = {"id": "boundary", "position_m": [30, 4, 1.5]}
PANELS = [{"area_m2": 12, "tl_db": flat(30)}]
BOX = {
    "inside_mm": [1500, 1100, 700],
    "inlet_m2": 0.3,
    "outlet_m2": 0.4,
    "distance_m": 0.8,
    "angle_deg": 30,
    "lining_absorption": 0.6,
}
TESTS = [{"velocity_m_s": 4, **GIVEN}]
KW = {"kw_db": flat(25), "blade_increment_db": 3}


def building(*elements, **fields):
    usual = {
        "rooms": [room(), room("plant", criterion=None)],
        "sources": [MACHINE],
        "site": {"receivers": [BOUNDARY]},
    }
    return design(*elements, **usual | fields)


def inline(kind, **fields):
    element = part(kind, "subject", **fields)
    return Setting(kind, element, building(fan(width_mm=700, height_mm=500), element, OUTLET))


def root(airflow="supply", **fields):
    element = part("fan", **SIZE, **fields)
    return Setting("fan", element, building(element, duct(), OUTLET, airflow=airflow))


def end(**fields):
    element = terminal(**{"flow_m3h": 900, **ROUND, **fields})
    return Setting("terminal", element, building(fan(50), element))


def fork(kind="branch", **fields):
    branch = part("branch", **SIZE)
    rest = part("offtake", "rest", after="branch", flow_m3h=1500, **ROUND)
    subject = branch if kind == "branch" else rest
    subject |= fields
    return Setting(kind, subject, building(fan(60, **SIZE), branch, OUTLET | {"diameter_mm": 600}, rest))


def path(kind, start="plant", to="office", **fields):
    subject = part(kind, "subject", to=to, **fields) | {"from": start}
    outlets = [
        terminal(name, after="branch", room=where)
        for name, where in zip("abcd", ["office", "plant"] * 2, strict=True)
    ]
    roof = {"id": "roof", "room": "outside", "lw_db": flat(95), "position_m": [-20, 0, 2]}
    elements = [fan(30, **SIZE), part("branch"), *outlets]
    return Setting(kind, subject, building(*elements, paths=[subject], sources=[MACHINE, roof]))


def a_room(place, **fields):
    subject = room(**fields)
    return Setting("room", subject, building(fan(**SIZE), terminal(**place), rooms=[subject], sources=[]))


def source(**fields):
    subject = {"id": "subject", **fields}
    return Setting("source", subject, building(sources=[subject]))


def outdoors(form, **site):
    screen = {"id": "screen", "start_m": [10, -20], "end_m": [10, 20], "height_m": 3}
    site = {"receivers": [dict(BOUNDARY)], "barriers": [screen], **site}
    subject = {"site": site, "receiver": site["receivers"][0], "barrier": screen}[form]
    return Setting(
        form, subject, building(sources=[MACHINE | {"room": "outside", "position_m": [0, 0, 1]}], site=site)
    )


def whole(form):
    built = building(
        fan(outlet_lw_db=flat(85), inlet_lw_db=flat(80), lw_db=None, **SIZE), silencer(), OUTLET, settings={}
    )
    return Setting(form, built["systems"][0] if form == "system" else built["settings"], built)


PLACED = {"position_m": [4, 3, 2.7]}
FACING = {"angle_deg": 60}
SLOT = [{"id": "short", **GIVEN}, {"id": "long", **GIVEN, "attenuation_db": flat(20)}]


def machine(kind, *airs, **fields):
    """A machine in the plant room, with a system into the office from each of its openings."""
    subject = {
        "id": "unit",
        "kind": kind,
        "room": "plant",
        "casing_lw_db": flat(70),
        "distance_m": 2,
        **fields,
    }
    subject |= {f"{air}_lw_db": flat(75) for air in airs}
    made = building(part("fan", machine="unit", **SIZE), dict(OUTLET)) | {"sources": [subject]}
    for air in airs[1:]:
        elements = [part("fan", f"{air}-fan", machine="unit", **SIZE), OUTLET | {"id": f"{air}-end"}]
        made["systems"].append(
            {"id": air, "airflow": {"intake": "outdoor"}.get(air, air), "elements": elements}
        )
    return Setting(kind, subject, made)


SETTINGS = {
    "fan coil": machine("fan_coil", "supply", "return", mounting="ducted"),
    "air handler as a machine": machine("air_handler", "supply", "return", "intake", "exhaust"),
    "heat-recovery unit": machine("heat_recovery_unit", "supply", "return", "intake", "exhaust"),
    "rooftop unit": machine("rooftop_unit", "supply", "return", roof_tl_db=flat(20)),
    "fan with data": root(lw_db=flat(80), casing_lw_db=flat(70), casing_room="plant"),
    "fan by sides": root("return", inlet_lw_db=flat(80)),
    "fan by type": root(fan_type="forward_curved", pressure_pa=400, percent_of_peak_efficiency=80),
    "fan by wheel": root(fan_type="radial", pressure_pa=400, wheel_mm=900, blades=8, rpm=1300),
    "fan by own Kw": root(kw=KW, pressure_pa=400),
    "air handler": root(fan_type="ahu_standard", pressure_pa=400),
    "chamber": inline("chamber", **BOX, **SIZE),
    "chamber by its faces": inline(
        "chamber", inside_mm=[1500, 1100, 700], inlet_face="front", outlet_face="left", lining_mm=25, **SIZE
    ),
    "chamber with data": inline("chamber", **BOX, **GIVEN),
    "silencer with data": inline("silencer", **GIVEN, **SIZE),
    "silencer without a drop": inline("silencer", attenuation_db=flat(10), **ROUND),
    "tested silencer": inline("silencer", tests=TESTS, **SIZE),
    "splitter": inline("silencer", splitter_gap_mm=100, length_m=1.2, **SIZE),
    "round silencer": inline("silencer", round_lining_mm=50, length_m=0.9, **ROUND),
    "slot": inline("silencer", options=SLOT, chosen="short", **SIZE),
    "louvre": inline("louvre", **GIVEN, **SIZE),
    "tested louvre": inline("louvre", tests=TESTS, **ROUND),
    "duct": inline("duct", length_m=4, **SIZE),
    "lined round duct": inline("duct", length_m=2, lining_mm=30, **ROUND),
    "duct by absorption": inline("duct", length_m=2, lining_absorption=0.4, **SIZE),
    "duct with data": inline("duct", length_m=2, **GIVEN),
    "duct through a room": inline("duct", length_m=4, passes={"room": "office", "sheet_mm": 0.6}, **SIZE),
    "round duct through a room": inline(
        "duct", length_m=4, passes={"room": "plant", "specimen": "out_spiral_610_0_7"}, **ROUND
    ),
    "duct outdoors": inline(
        "duct", length_m=8, passes={"room": "outside", "sheet_mm": 0.6, "position_m": [20, 0, 3]}, **SIZE
    ),
    "flex": inline("flex", length_m=2, diameter_mm=300),
    "square elbow": inline("elbow", style="square", **SIZE),
    "vaned elbow": inline("elbow", style="square_vaned", **SIZE),
    "round elbow": inline("elbow", style="radiused", **ROUND),
    "taper": inline("transition", **SIZE),
    "step": inline("transition", abrupt=True, **ROUND),
    "branch": fork(),
    "branch with a straight leg": fork(through="outlet"),
    "damper": inline("damper", blades="opposed", loss_coefficient=6, **SIZE),
    "damper by drop": inline("damper", blades="single", pressure_drop_pa=300, **ROUND),
    "damper by angle": inline("damper", blades="parallel", angle_deg=30, **SIZE),
    "damper by type": inline("damper", damper_type="volume", **SIZE),
    "damper with data": inline("damper", **GIVEN),
    "vav": inline("vav", **GIVEN, **SIZE),
    "custom": inline("custom", **ROUND),
    "terminal by type": end(terminal_type="slot", distance_m=2),
    "terminal with data": end(generated_lw_db=flat(40), **PLACED),
    "terminal by own coefficients": end(
        coefficients={"a": 50, "b": 30, "c_db": flat(-8)}, diameter_mm=None, **SIZE
    ),
    "terminal outdoors": end(room="outside", generated_lw_db=flat(60), position_m=[0, 0, 3]),
    "terminal that faces a way": end(
        room="outside", generated_lw_db=flat(60), position_m=[0, 0, 3], facing=FACING
    ),
    "offtake": fork("offtake"),
    "wall": path("partition", panels=PANELS),
    "wall by mass": path("partition", panels=[{"area_m2": 12, "estimate": {"surface_mass_kg_m2": 10}}]),
    "wall by stiffness": path(
        "partition",
        panels=[
            {
                "area_m2": 12,
                "estimate": {"surface_mass_kg_m2": 10, "thickness_mm": 12, "youngs_modulus_gpa": 2},
            }
        ],
    ),
    "wall by type": path("partition", panels=[{"area_m2": 12, "construction": "concrete_100"}]),
    "facade outward": path(
        "partition",
        to="outside",
        panels=PANELS,
        position_m=[20, 0, 2],
        extent={"shape": "wall", "length_m": 6, "width_m": 2},
    ),
    "facade inward": path("partition", "outside", panels=PANELS, position_m=[0, 0, 2]),
    "ceiling": path("ceiling", ceiling="gypsum_13"),
    "ceiling by effect": path("ceiling", effect_db=flat(20)),
    "ceiling by attenuation": path("ceiling", attenuation="gypsum_board_16"),
    "grille": path("grille", **SIZE),
    "grille near a duct": path("grille", duct_end_distance_m=1, **SIZE, **PLACED),
    "boot": path("transfer_boot", length_m=1, lining_mm=25, elbows=1, distance_m=2, **SIZE),
    "louvred wall": path("partition", to="outside", panels=PANELS, position_m=[20, 0, 2], facing=FACING),
    "crosstalk": path("crosstalk"),
    "room": a_room(PLACED, background_lp_db=flat(30)),
    "room with distances": a_room({"distance_m": 2}, criterion=None),
    "room by preset": a_room(PLACED, absorption=None, absorption_preset="hard", listeners_m=[[2, 2, 1.2]]),
    "room by time": a_room({}, absorption=None, reverberation_s=0.6),
    "room by surfaces": a_room(
        PLACED,
        absorption=None,
        surfaces=[{"area_m2": 241, "finish": "gypsum_on_studs"}],
        objects=[{"absorption_m2": flat(2)}],
    ),
    "room by coefficients": a_room(PLACED, absorption=None, surfaces=[{"area_m2": 241, "absorption": 0.2}]),
    "room by Schultz": a_room(PLACED, room_equation="schultz"),
    "source": source(room="office", lw_db=flat(60), distance_m=2),
    "source by pressure": source(room="office", lp_db=flat(60), measured_at_m=1.5),
    "source by its LwA": source(room="office", lw_dba=60, distance_m=2),
    "source by its LpA": source(room="office", lp_dba=60, measured_at_m=1.5),
    "source outdoors": source(
        room="outside", lw_db=flat(80), position_m=[20, 0, 2], extent={"shape": "line", "length_m": 8}
    ),
    "system": whole("system"),
    "settings": whole("settings"),
    "site": outdoors("site", air={"temperature_c": 20, "humidity_pct": 60}),
    "receiver": outdoors("receiver"),
    "barrier": outdoors("barrier"),
}

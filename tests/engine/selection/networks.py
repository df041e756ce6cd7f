"""Small designs with slots, and every combination of their options tried with the ordinary calculation."""

import copy
import itertools
import math

import numpy as np

from ductnoise.acoustics.ratings import rate_rc
from ductnoise.engine import calculate
from ductnoise.engine.selection import select_silencers

ENERGY = {"hours_per_year": 5000, "years": 10, "tariff_per_kwh": 0.2, "efficiency_pct": 50}


def option(name, loss_db, cost, drop_pa=10, noise_db=0):
    spectra = {"attenuation_db": [loss_db] * 8, "generated_lw_db": [noise_db] * 8}
    return {"id": name, **spectra, "pressure_drop_pa": drop_pa, "cost": cost}


def slot(name, *options, **fields):
    return {"id": name, "kind": "silencer", "options": list(options), **fields}


def outlet(name, room, **fields):
    """Lp in the room is the Lw that reaches it."""
    plain = {"flow_m3h": 1800, "end_reflection": "none", "room_effect_db": [0] * 8, "flow_noise": False}
    return {"id": name, "kind": "terminal", "room": room, **plain, **fields}


def room(name, criterion="NC-35", **fields):
    size = {"length_m": 6, "width_m": 5, "height_m": 3}
    return {"id": name, **size, "absorption": 0.2, "criterion": criterion, **fields}


def one_system(*elements, fan_db=60, rooms=None, **fields):
    """NC-35 is 32 dB at 8 kHz, its lowest, so with flat spectra that is the limit."""
    fan = {"id": "fan", "kind": "fan", "lw_db": [fan_db] * 8, "width_mm": 500, "height_mm": 400}
    system = {"id": "SA", "airflow": "supply", "elements": [fan, *elements], **fields}
    return {"format": "ductnoise/1", "name": "Test", "systems": [system], "rooms": rooms or [room("office")]}


def selected(design, catalog=(), **request):
    return select_silencers(design, request, catalog=catalog).to_dict()


def single(*options, **fields):
    return one_system(slot("S", *options), outlet("T", "office"), **fields)


def codes(remarks):
    return {remark["code"] for remark in remarks}


def slots_of(design):
    return [element for system in design["systems"] for element in system["elements"] if "options" in element]


def with_choices(design, choices):
    design = copy.deepcopy(design)
    for each, chosen in zip(slots_of(design), choices, strict=True):
        each["chosen"] = chosen and chosen["id"]
    return design


def passing_combinations(design):
    """(cost, each system's airflow, each system's worst silencer drop) as drawn, of all that pass in every case."""
    ranges = [
        [next((o for o in s["options"] if o["id"] == s.get("chosen")), None)]
        if s.get("locked")
        else [None, *s["options"]]
        for s in slots_of(design)
    ]
    overrides = {"design": {}} | {case["id"]: case.get("set", {}) for case in design.get("cases", [])}
    for choices in itertools.product(*ranges):
        if (result := calculate(with_choices(design, choices))).passes:
            found = result.to_dict()
            systems = found["systems"].values()
            flows, drops = np.array([[each["flow_m3h"], each["max_silencer_drop_pa"]] for each in systems]).T
            if all(
                case["systems"][system["id"]]["max_silencer_drop_pa"]
                <= (system | overrides[name].get(system["id"], {})).get("max_silencer_drop_pa", math.inf)
                for name, case in found.get("cases", {"design": found}).items()
                for system in design["systems"]
            ):
                yield sum(chosen["cost"] for chosen in choices if chosen), flows, drops


def random_building(seed):
    """Four slots in two systems that share rooms, with break-out, walls both ways, crosstalk and a boundary."""
    random = np.random.default_rng(seed)

    def maybe(chance=0.5):
        return random.random() < chance

    def bands(low, high):
        return random.uniform(low, high, 8).round(1).tolist()

    def random_slot(name, **fields):
        options = [
            option(key, 0, int(random.integers(1, 12)) * 50, int(random.integers(5, 60)))
            | {"attenuation_db": bands(mean - 3, mean + 3), "generated_lw_db": bands(20, 40)}
            for key, mean in zip("ab", random.uniform(4, 20, 2), strict=True)
        ]
        return slot(name, *options, **fields)

    def end(name, space, **fields):
        place = [*random.uniform(0.5, 4.5, 2).round(1).tolist(), 3]
        return {"id": name, "kind": "terminal", "room": space, "flow_m3h": 500, "position_m": place, **fields}

    def duct(name, through, **fields):
        passes = {"passes": {"room": through, "sheet_mm": 0.6}} if maybe() else {}
        return {"id": name, "kind": "duct", "length_m": 4, **passes, **fields}

    def fan(name):
        return {"id": name, "kind": "fan", "lw_db": bands(62, 76), "width_mm": 400, "height_mm": 300}

    supply = [fan("f1"), random_slot("main"), duct("d1", "c"), {"id": "tee", "kind": "branch"}]
    supply += [duct("d2", "b", after="tee"), random_slot("left"), end("t1", "a")]
    supply += [random_slot("right", after="tee"), end("t2", "b")]
    second = [fan("f2"), random_slot("other"), duct("d3", "a"), {"id": "tee2", "kind": "branch"}]
    second += [end("t3", str(random.choice(["a", "c"])), after="tee2"), end("t4", "outside", after="tee2")]
    wall = {"kind": "partition", "panels": [{"area_m2": 12, "tl_db": bands(5, 25)}]}
    paths = [{"id": a + b, "from": a, "to": b, **wall} for a, b in ("ab", "ba", "cb") if maybe()]
    design = {
        "format": "ductnoise/1",
        "name": f"Random {seed}",
        "settings": {"safety_margin_db": float(random.choice([0, 0, 1.25]))},
        "systems": [
            {"id": name, "airflow": air, "elements": elements}
            | ({"max_silencer_drop_pa": int(random.integers(45, 110))} if maybe() else {})
            for name, air, elements in [("SA", "supply", supply), ("EA", "exhaust", second)]
        ],
        "rooms": [room(name, listeners_m=[[1, 1, 1.2], [5, 4, 1.2]][: random.integers(3)]) for name in "abc"],
        "site": {"receivers": [{"id": "fence", "position_m": [12, 3, 1.5], "criterion": "45 dBA"}]},
        "paths": paths,
    }
    if maybe(0.4):
        design["sources"] = [{"id": "machine", "room": "a", "lw_db": bands(85, 95)}]
        design["paths"] = [{"id": "talk", "kind": "crosstalk", "from": "a", "to": "b"}]
    # Criteria that one combination only just meets, so that they bind and some cannot be met.
    reference = [random.choice([None, *each["options"], *each["options"]]) for each in slots_of(design)]
    levels = calculate(with_choices(design, reference)).to_dict()["receivers"]
    for receiver in [*design["rooms"], *design["site"]["receivers"]]:
        receiver["criterion"] = _criterion_near(levels[receiver["id"]], random, design["settings"])
    if maybe(0.25):
        slots_of(design)[0].update(locked=True, chosen=reference[0] and reference[0]["id"])
    return design


def random_building_in_cases(seed):
    """The same by night and on boost, with several criteria, an assessment and a crosstalk target."""
    design, random = random_building(seed), np.random.default_rng([seed, 1])
    for each in slots_of(design):
        each.pop("locked", None)
        each["options"][0]["rated_flow_m3h"] = int(random.choice([400, 600, 900]))
    design["systems"][1]["on_time_pct"] = int(random.choice([25, 100]))
    for system in design["systems"]:
        if "max_silencer_drop_pa" in system:
            system["max_silencer_drop_pa"] *= 2.5
    design["cases"] = [
        {"id": "night", "flow_ratio": {"SA": 0.6}, "off": ["EA"][: random.integers(2)], "set": {}},
        {
            "id": "boost",
            "flow_ratio": {"SA": 1.25, "EA": 1.1},
            "set": {"left": {"system_effect_factor": 1.2}},
        },
    ]
    target = {"speech_lp_db": [80] * 8, "criterion": "40 dBA"}
    design["paths"].append({"id": "speech", "kind": "crosstalk", "from": "b", "to": "a", "target": target})
    fence = design["site"]["receivers"][0]
    fence.update(criterion=None, assessment={"method": "bs4142", "background_dba": 40})
    # Each case is held to what one combination only just meets in it, so that any of them may govern.
    reference = [random.choice([None, *each["options"], *each["options"]]) for each in slots_of(design)]
    cases = calculate(with_choices(design, reference)).to_dict()["cases"]
    slack = math.ceil(design["settings"]["safety_margin_db"])
    for case in [*design["cases"], None]:
        levels = cases[case["id"] if case else "design"]["receivers"]
        for part in [*design["rooms"], fence, design["paths"][-1]]:
            result, spare = levels[part["id"]], slack + int(random.choice([0, 0, 1, 3]))
            if part is fence:
                specific = (result["assessment"] or {}).get("specific_dba") or 0
                fields = {"assessment": {"method": "bs4142", "background_dba": max(specific + spare, 0)}}
            elif "target" in part:
                fields = {"target": target | {"criterion": f"{result['dba'] + spare + 0.1:.1f} dBA"}}
            else:
                first = _criterion_near(result, random, design["settings"])
                neutral = first.startswith("RC") and rate_rc(result["lp_db"]).label().endswith("(N)")
                further = f"{max((result['dbc'] or 0) + spare + 0.1, 0):.1f} dBC"
                fields = {"criterion": first + "(N)" * neutral, "criteria": [further]}
            (case["set"].setdefault(part["id"], {}) if case else part).update(fields)
    return design


def _criterion_near(result, random, settings):
    slack = math.ceil(settings["safety_margin_db"]) + int(random.choice([0, 0, 1, 1, 2, 4]))
    scheme = random.choice(["NC", "NR", "RC", "dBA"])
    if result["nc"] is None or not 20 < result["nc"] < 55 or scheme == "dBA":
        return f"{max((result['dba'] or 0) + slack + 0.1, 0):.1f} dBA"
    rating = (
        math.ceil(np.mean(result["lp_db"][3:6])) if scheme == "RC" else result["nc"] + 2 * (scheme == "NR")
    )
    return f"{scheme}-{min(max(rating + slack, 15), 60)}"

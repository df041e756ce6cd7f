"""Silencer selection on the tower (64 slots of 30 candidates, 280 rooms), and on harder buildings made from it.

usage: python benchmarks/selection.py [CASE ...]

The first case times the whole command, start-up included, and must prove a gap of 2 % within 10 s and 500 MB.
The tower in three operating cases must be proven optimal within 10 s, and its tender schedule made within 10 s.
"""

import copy
import itertools
import json
import resource
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

from ductnoise.engine import calculate
from ductnoise.engine.selection import generic_round_silencers, generic_splitters, select_silencers
from ductnoise.engine.selection._answer import Deadline
from ductnoise.engine.selection._brief import Brief
from ductnoise.engine.selection._greedy import room_by_room
from ductnoise.engine.selection._request import read_request

Design = dict[str, Any]
FILE = Path(__file__).resolve().parent / "designs" / "tower-slots.json"
TOWER = json.loads(FILE.read_text("utf-8"))
ENERGY = {"hours_per_year": 3000, "years": 15, "tariff_per_kwh": 0.2, "efficiency_pct": 60}


def command() -> bool:
    start = time.perf_counter()
    words = [sys.executable, "-m", "ductnoise", "select", str(FILE), "--format", "json"]
    found = json.loads(subprocess.run(words, capture_output=True, check=True).stdout)
    seconds, usage = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(
        f"command: {found['status']}, cost {found['cost']:,.0f}, gap {found['gap_pct']:.2f} %, {seconds:.1f} s "
        f"({usage.ru_utime + usage.ru_stime:.1f} s of processor), {megabytes:.0f} MB"
    )
    return bool(found["gap_pct"] <= 2 and seconds <= 10 and megabytes <= 500)


def specification() -> bool:
    start = time.perf_counter()
    words = [sys.executable, "-m", "ductnoise", "select", str(FILE), "--specify", "--format", "json"]
    found = json.loads(subprocess.run(words, capture_output=True, check=True).stdout)
    seconds, needed = time.perf_counter() - start, sum(map(bool, found["slots"].values()))
    print(f"specify: {needed} of {len(found['slots'])} slots needed, {seconds:.1f} s")
    return bool(found["feasible"] and seconds <= 10)


def greedy_cost(design: Design) -> str:
    """From empty slots: take the worst room and make the cheapest single change that brings it within."""
    brief = Brief(design, read_request(None), [])
    problem = brief.problem
    choice = room_by_room(problem, problem.cheapest(), Deadline.after(60))
    failing = sum(
        each["passes"] is False for each in calculate(brief.applied(choice)).to_dict()["receivers"].values()
    )
    return f"{problem.value(choice):,.0f}" + (f" with {failing} rooms still failing" if failing else "")


def eased(design: Design, by: int) -> Design:
    for room in design["rooms"]:
        room["criterion"] = f"NC-{min(max(int(room['criterion'][3:]) + by, 15), 65)}"
    return design


def with_walls() -> Design:
    """Each room shares a wall with the next, so that every slot is heard in every room."""
    design = eased(copy.deepcopy(TOWER), 1)
    wall = {"kind": "partition", "panels": [{"area_m2": 15, "tl_db": [19, 32, 50, 62, 67, 58, 63, 63]}]}
    pairs = list(itertools.pairwise(room["id"] for room in design["rooms"]))
    design["paths"] = [
        {"id": f"{a}>{b}", "from": a, "to": b, **wall} for pair in pairs for a, b in (pair, pair[::-1])
    ]
    return design


def with_returns() -> Design:
    """Each system has a twin that serves the same rooms: 128 slots."""
    design = eased(copy.deepcopy(TOWER), 4)
    for system in copy.deepcopy(design["systems"]):
        for part in (system, *system["elements"]):
            part.update({key: f"{part[key]}-return" for key in ("id", "after") if key in part})
        design["systems"].append(system | {"airflow": "return"})
    return design


def with_shared_halls() -> Design:
    """Every zone also has an outlet in one of seven halls, so that all eight systems are coupled."""
    design = eased(copy.deepcopy(TOWER), 1)
    hall = {"length_m": 15, "width_m": 10, "height_m": 4, "absorption": 0.2, "criterion": "NC-20"}
    design["rooms"] += [{"id": f"hall{zone}", **hall} for zone in range(7)]
    for system in design["systems"]:
        for zone in range(7):
            outlet = {"kind": "terminal", "room": f"hall{zone}", "flow_m3h": 600, "flow_noise": False}
            system["elements"].append(
                {"id": f"{system['id']}h{zone}", "after": f"{system['id']}z{zone}-tee", **outlet}
            )
    return design


def without_listeners() -> Design:
    """The worst point of every room has to be found, and moves with the choice."""
    design = eased(copy.deepcopy(TOWER), 3)
    for room in design["rooms"]:
        del room["listeners_m"]
    return design


def in_three_cases() -> Design:
    """By night less air against stricter criteria; on boost more air in half the systems, against laxer ones."""
    design = copy.deepcopy(TOWER)
    systems = [system["id"] for system in design["systems"]]

    def criteria(by: int) -> Design:
        return {
            room["id"]: {"criterion": room["criterion"]} for room in eased(copy.deepcopy(TOWER), by)["rooms"]
        }

    design["cases"] = [
        {"id": "night", "flow_ratio": dict.fromkeys(systems, 0.7), "set": criteria(-8)},
        {"id": "boost", "flow_ratio": dict.fromkeys(systems[::2], 1.1), "set": criteria(2)},
    ]
    return design


def with_crosstalk() -> Design:
    """A hotel floor: 20 rooms off one duct, with speech held to a target both ways between neighbours."""
    room = {"length_m": 5, "width_m": 4, "height_m": 2.6, "absorption": 0.2, "criterion": "NC-30"}
    fan = {
        "id": "fan",
        "kind": "fan",
        "lw_db": [78, 78, 76, 73, 70, 66, 61, 55],
        "width_mm": 500,
        "height_mm": 300,
    }
    elements: list[Design] = [fan, {"id": "main", "kind": "silencer", "space_mm": {}}]
    elements.append({"id": "tee", "kind": "branch"})
    for n in range(20):
        elements += [
            {"id": f"runout{n}", "kind": "duct", "after": "tee", "length_m": 1 + n % 4, "diameter_mm": 160},
            {"id": f"slot{n}", "kind": "silencer", "space_mm": {}},
            {"id": f"outlet{n}", "kind": "terminal", "room": f"room{n}", "flow_m3h": 110, "distance_m": 1.5},
        ]
    target = {"kind": "crosstalk", "target": {"voice": "loud", "criterion": "NC-15"}}
    pairs = [(f"room{a}", f"room{b}") for n in range(19) for a, b in ((n, n + 1), (n + 1, n))]
    return {
        "format": "ductnoise/1",
        "name": "Hotel floor",
        "systems": [{"id": "SA", "airflow": "supply", "elements": elements}],
        "rooms": [{"id": f"room{n}", **room} for n in range(20)],
        "paths": [{"id": f"{a}>{b}", "from": a, "to": b, **target} for a, b in pairs],
    }


CASES = {
    "tower": (lambda: TOWER, {}),
    "three-cases": (in_three_cases, {}),
    "crosstalk": (with_crosstalk, {}),
    "life-cycle": (lambda: TOWER, {"objective": "life_cycle", "energy": ENERGY}),
    "pressure": (lambda: TOWER, {"objective": "pressure_drop"}),
    "no-listeners": (without_listeners, {}),
    "walls": (with_walls, {}),
    "returns": (with_returns, {}),
    "halls": (with_shared_halls, {}),
}


def case(name: str) -> bool:
    """Whether it was proven optimal within 10 s."""
    build, request = CASES[name]
    design = build()
    start, processor = time.perf_counter(), time.process_time()
    catalog = [*generic_splitters(), *generic_round_silencers()] if name == "crosstalk" else []
    found = select_silencers(design, request | {"time_limit_s": 60}, catalog=catalog).to_dict()
    seconds = time.perf_counter() - start
    took = f"{seconds:.1f} s ({time.process_time() - processor:.1f} s of processor)"
    if not found["feasible"]:
        print(f"{name}: {found['status']}, {took}", *(reason["message"] for reason in found["reasons"][:3]))
        return False
    greedy = "" if name != "tower" else f", room by room {greedy_cost(design)}"
    print(
        f"{name}: {found['status']}, cost {found['cost']:,.5g}{greedy}, gap {found['gap_pct']:.2f} %, {took}"
    )
    return bool(found["status"] == "optimal" and seconds <= 10)


if __name__ == "__main__":
    names = sys.argv[1:] or ["command", "specify", *CASES]
    met = command() if "command" in names else True
    for name in names:
        if name == "specify":
            met &= specification()
        elif name != "command":
            met &= case(name) or name != "three-cases"
    sys.exit(not met)

"""The engine's speed on the tower, beside the open-source peer phonometry, and how it scales.

`benchmarks/run` runs it on Python 3.13, which the peer needs. Without the peer, its part is left out.
"""

import importlib.util
import json
import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.acoustics.levels import to_db
from ductnoise.engine import calculate
from ductnoise.engine.solve.solution import Solution, solve_design

ROOT = Path(__file__).resolve().parent.parent
TOWER = json.loads((ROOT / "benchmarks" / "designs" / "tower.json").read_text("utf-8"))


def medians_ms(*jobs: Callable[[], object], rounds: int) -> list[float]:
    """The jobs take turns, so that a busy machine slows them alike. The first round only warms up."""
    times: list[list[float]] = [[] for _ in jobs]
    for _ in range(rounds + 1):
        for job, taken in zip(jobs, times, strict=True):
            start = time.perf_counter()
            job()
            taken.append(time.perf_counter() - start)
    return [1000 * statistics.median(taken[1:]) for taken in times]


def repeated(design: dict[str, Any], copies: int) -> dict[str, Any]:
    def renamed(part: dict[str, Any], copy: int) -> dict[str, Any]:
        names = {key: f"{part[key]}/{copy}" for key in ("id", "after", "room") if key in part}
        inner = {"elements": [renamed(e, copy) for e in part["elements"]]} if "elements" in part else {}
        return part | names | inner

    parts = {
        key: [renamed(p, copy) for copy in range(copies) for p in design[key]] for key in ("systems", "rooms")
    }
    return json.loads(json.dumps(design | parts))


def chain(length: int) -> dict[str, Any]:
    fan = {"id": "fan", "kind": "fan", "lw_db": [90] * 8, "diameter_mm": 400}
    ducts = [{"id": f"d{i}", "kind": "duct", "length_m": 0.05} for i in range(length - 2)]
    end = {"id": "end", "kind": "terminal", "room": "room", "flow_m3h": 1000, "distance_m": 2}
    room = {"id": "room", "length_m": 6, "width_m": 5, "height_m": 3, "absorption": 0.2}
    system = {"id": "system", "airflow": "supply", "elements": [fan, *ducts, end]}
    return {"format": "ductnoise/1", "name": "Chain", "systems": [system], "rooms": [room]}


def peer_job(solution: Solution) -> Callable[[], list[Any]]:
    """The peer's cascade and rating of every path. It is handed each element's spectra ready-made, untimed."""
    from phonometry.noise_control import DuctElement, combine_duct_paths, duct_path

    network = solution.network
    stages = [
        DuctElement(element.id, loss_db, to_db(noise) if noise.any() else None)
        for element, loss_db, noise in zip(
            network.elements,
            solution.effects.entry_loss_db + solution.effects.loss_db,
            solution.effects.noise,
            strict=True,
        )
    ]
    rooms = []
    for hearing in solution.hearings:
        paths = []
        for node, gain in zip(hearing.nodes, hearing.gains, strict=True):
            fan, *route = reversed([node - network.size, *network.upstream(node - network.size)])
            paths.append((to_db(solution.effects.noise[fan]), [stages[i] for i in route], -to_db(gain)))
        rooms.append(paths)

    def job() -> list[Any]:
        results = [
            combine_duct_paths(
                [
                    duct_path(BANDS_HZ, lw, route, room_effect=effect, self_noise_floor=None)
                    for lw, route, effect in paths
                ]
            )
            for paths in rooms
        ]
        return [(result.received_level, result.rating) for result in results]

    return job


def beside_the_peer() -> None:
    solution = solve_design(TOWER)
    peer = peer_job(solution)
    apart_db = np.abs(np.array([levels for levels, _ in peer()]) - solution.verdicts.lp_db).max()
    ours_ms, peer_ms = medians_ms(lambda: calculate(TOWER), peer, rounds=21)
    print(
        f"tower: {ours_ms:.1f} ms; phonometry: {peer_ms:.0f} ms; {peer_ms / ours_ms:.1f} times as fast (target 10)"
    )
    print(f"largest difference from phonometry: {apart_db:.1e} dB (target 0.01)")


def scaling() -> None:
    tenfold = repeated(TOWER, 10)
    one_ms, ten_ms = medians_ms(lambda: calculate(TOWER), lambda: calculate(tenfold), rounds=11)
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    print(
        f"ten towers: {ten_ms:.0f} ms, {ten_ms / one_ms:.1f} times one (target 12); {peak_mb:.0f} MB (target 500)"
    )
    long = chain(5000)
    print(f"a chain of 5,000 elements: {medians_ms(lambda: calculate(long), rounds=3)[0]:.0f} ms")


def cases() -> None:
    systems = [system["id"] for system in TOWER["systems"]]
    stricter = {room["id"]: {"criterion": "NC-30"} for room in TOWER["rooms"]}
    night = {"id": "night", "flow_ratio": dict.fromkeys(systems, 0.6), "set": stricter}
    held = {
        "id": "part-load",
        "flow_ratio": dict.fromkeys(systems, 0.5),
        "pressure_share": dict.fromkeys(systems, 0.4),
    }
    boost = {"id": "boost", "flow_ratio": dict.fromkeys(systems, 1.1)}
    three, room = TOWER | {"cases": [night, held, boost]}, TOWER["rooms"][0]["id"]
    jobs: dict[str, Callable[[dict[str, Any]], object]] = {
        "calculated": calculate,
        "as a result": lambda design: calculate(design).to_dict(),
        "analysed": lambda design: calculate(design).analysis(room),
    }
    for name, job in jobs.items():
        one_ms, three_ms = medians_ms(partial(job, TOWER), partial(job, three), rounds=15)
        print(
            f"the tower with three further cases, {name}: {three_ms:.0f} ms, {three_ms / one_ms:.1f} times one (target 3.3)"
        )


def connected() -> None:
    design = json.loads((ROOT / "benchmarks" / "designs" / "tower-connected.json").read_text("utf-8"))
    (taken_ms,) = medians_ms(lambda: calculate(design), rounds=21)
    print(f"the connected tower: {taken_ms:.0f} ms (target 150)")


def command() -> None:
    words = [sys.executable, "-m", "ductnoise", "calc", str(ROOT / "ductnoise" / "examples" / "office.json")]
    (taken_ms,) = medians_ms(lambda: subprocess.run(words, check=True, capture_output=True), rounds=5)
    print(f"ductnoise calc on the example, start to end: {taken_ms:.0f} ms (target 1000)")


if __name__ == "__main__":
    scaling()
    connected()
    cases()
    command()
    if importlib.util.find_spec("phonometry"):
        beside_the_peer()

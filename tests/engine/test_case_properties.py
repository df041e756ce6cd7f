"""Laws that hold for any building with equipment, in every case."""

import copy
import json
import random

import numpy as np
import pytest

from ductnoise.engine import calculate, calculate_draft
from ductnoise.engine.read.walk import raw_parts
from ductnoise.engine.solve.blame import Blame
from ductnoise.engine.solve.cases import solve_cases
from tests.engine.builders import design, fan, flat, plain_end, room
from tests.engine.equipment import in_case, link, result
from tests.engine.random_equipment import ROOMS, random_equipped_design
from tests.engine.test_sheet_arithmetic import check_section

any_seed = pytest.mark.parametrize("seed", range(6))


def levels(raw):
    """By case and receiver; a receiver without a result has None."""
    found = {}
    for name, solved in solve_cases(raw).cases.items():
        solution = solved.running
        for receiver in solution.receivers:
            r = solution.receiver_index[receiver.id]
            found[name, receiver.id] = (
                solution.verdicts.lp_db[r].round(6).tolist() if solution.complete[r] else None
            )
    return found


def by_id(raw):
    return {part["id"]: part for _, part in raw_parts(raw)}


@any_seed
def test_an_empty_case_is_the_design(seed):
    cases = result(in_case(random_equipped_design(seed)))["cases"]
    for key in ("elements", "systems"):
        assert cases["night"][key] == cases["design"][key]
    for name, found in cases["night"]["receivers"].items():
        assert found["lp_db"] == cases["design"]["receivers"][name]["lp_db"]


@any_seed
def test_cases_leave_the_design_as_drawn_alone(seed):
    raw = random_equipped_design(seed)
    alone = levels(raw | {"cases": []})
    assert alone.items() <= levels(raw).items()


@any_seed
def test_with_every_system_off_nothing_that_follows_a_fan_is_heard(seed):
    raw = random_equipped_design(seed)
    off = [*(system["id"] for system in raw["systems"]), "machine", "condenser"]
    night = result(in_case(raw, off=off, set={"diffuser": {"flow_m3h": 500}}), "night")
    assert {level for found in night["receivers"].values() for level in found["lp_db"]} == {None}


@any_seed
def test_sheets_add_up_in_every_case(seed):
    details = list(calculate(random_equipped_design(seed)).details(all_cases=True))
    assert {detail["case"] for detail in details} == {"design", "night", "boost"}
    for detail in details:
        *_, last = (check_section(section) for section in detail["sheet"])
        assert last.tolist() == [-np.inf if level is None else level for level in detail["lp_db"]]


@any_seed
def test_shares_add_up_in_every_case(seed):
    for solved in solve_cases(random_equipped_design(seed)).cases.values():
        for solution in filter(None, [solved.running, solved.averaged]):
            blame = Blame(solution.solver)
            for hearing, lp_db in zip(solution.hearings, solution.verdicts.lp_db, strict=True):
                total = blame.contributions(blame.reach(hearing)).sum(axis=0)
                assert total == pytest.approx(10 ** (lp_db / 10), rel=1e-9)


@any_seed
def test_a_machine_is_its_fans_and_its_casing_written_out(seed):
    raw = random_equipped_design(seed, "spectra")
    plain = copy.deepcopy(raw)
    parts = by_id(plain)
    unit = parts["unit"]
    for air in ("supply", "return"):
        own = {"lw_db": unit.pop(f"{air}_lw_db"), "weighting": unit["weighting"]}
        parts[f"{air}-fan"] |= {"machine": None, "equipment": "unit", **own}
    unit |= {"lw_db": unit.pop("casing_lw_db"), "equipment": "unit"}
    del unit["kind"]
    assert levels(plain) == levels(raw)


JUNK = [
    None,
    -1,
    0,
    1e300,
    10**400,
    "",
    "nowhere",
    "outside",
    "void",
    True,
    [],
    {},
    [None] * 8,
    [{}],
    {"north": None},
    {"": []},
]


def places(value):
    """Every container and key within a file, but for single bands."""
    if isinstance(value, dict) or (isinstance(value, list) and len(value) != 8):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])


def half_typed(seed):
    dice, raw = random.Random(seed), json.loads(json.dumps(random_equipped_design(seed % 5)))
    parts = by_id(raw)
    parts["box"] |= {"void_distances_m": {"hall": 2}, "assumed_bands_hz": {"ratings.0.discharge_lw_db": [63]}}
    equipment = [
        raw["cases"],
        raw["sources"],
        raw["systems"][-2:],
        raw["site"],
        raw["paths"][-4:],
        raw["rooms"][:4],
    ]
    for _ in range(dice.randrange(1, 4)):
        holder, key = dice.choice(list(places(dice.choice(equipment))) or [(raw, "cases")])
        junk = copy.deepcopy(dice.choice(JUNK))
        owner = next((name for name, part in parts.items() if part is holder), None)
        if owner and dice.random() < 0.5:
            raw.setdefault("cases", []).append({"id": f"typed-{key}", "set": {owner: {key: junk}}})
        elif isinstance(holder, dict) and dice.random() < 0.3:
            del holder[key]
        else:
            holder[key] = junk
    return raw


@pytest.mark.parametrize("seeds", [range(start, start + 20) for start in (0, 20)], ids=str)
def test_a_half_typed_draft_never_raises(seeds):
    for seed in seeds:
        draft = calculate_draft(half_typed(seed))
        json.dumps([draft.analysis("north", "ja"), draft.to_dict()], allow_nan=False)
        assert not (draft.faults and draft.passes), seed


@pytest.mark.parametrize("by", ["spectra", "speeds", "table"])
def test_a_fault_in_any_part_withholds_each_level_that_it_would_change(by):
    raw = random_equipped_design(len(by), by)
    raw["paths"] = [path for path in raw["paths"] if path["kind"] != "partition"]
    whole, spared = levels(raw), 0
    for name in by_id(raw):
        if name[0] in "AB" and len(name) > 2:  # the first ten elements of a plain tree are enough
            continue
        draft = copy.deepcopy(raw)
        part = by_id(draft)[name]
        part[next((key for key in ("length_m", "flow_m3h") if key in part), "typo")] = "?"
        known = {place: found for place, found in levels(draft).items() if found is not None}
        assert {place for place, found in known.items() if found != whole[place]} == set(), name
        spared += len(known)
    assert spared


@pytest.mark.parametrize(
    ("broken", "moved"),
    [
        ("pump", {"pump": {"room": "store"}}),
        ("fan", {"outlet": {"room": "store"}}),
        ("pump", {"wall": {"to": "store"}}),
    ],
)
def test_a_fault_follows_a_part_that_a_case_moves(broken, moved):
    raw = design(
        fan(),
        plain_end(),
        rooms=[room(name) for name in ("office", *ROOMS, "store")],
        sources=[{"id": "pump", "room": "office", "lw_db": flat(60)}],
        paths=[link("partition", "office", "hall", "wall", panels=[{"area_m2": 9, "tl_db": flat(20)}])],
    )
    by_id(raw)[broken]["lw_db"] = [60, None]
    found = levels(in_case(raw, set=moved))
    assert found["night", "store"] is None
    assert None not in (found["design", "store"], found["night", "north"])

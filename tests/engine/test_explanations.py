"""Finding the one input that was wrong, and adopting it."""

import random
from copy import deepcopy

import numpy as np
import pytest

from ductnoise.engine import calculate
from ductnoise.engine.selection import select_silencers
from tests.engine.builders import (
    design,
    duct,
    fan,
    flat,
    part,
    plain_end,
    room,
    sheet_rows,
    silencer,
    terminal,
    warned,
)
from tests.engine.test_sheet_arithmetic import check_document

AT_250 = np.eye(8)[2]


def building():
    """Two systems serve six offices. The first also hears a pump, and the last a plant room through its wall."""
    systems = []
    for name, airflow, level in (("supply", "supply", 82), ("extract", "exhaust", 82)):
        elements = [
            fan(level, id=f"{name}-fan", width_mm=600, height_mm=400),
            silencer(22, id=f"{name}-silencer", generated_lw_db=flat(40)),
            part("branch", f"{name}-tee", flow_noise=False),
        ]
        for k in range(6 if name == "supply" else 3):
            elements += [
                duct(
                    0.6, id=f"{name}-duct-{k}", after=f"{name}-tee", lining_mm=25, width_mm=250, height_mm=200
                ),
                terminal(f"{name}-outlet-{k}", room=f"office-{k}", flow_m3h=400, generated_lw_db=flat(44)),
            ]
        systems.append({"id": name, "airflow": airflow, "elements": elements})
    wall = {"from": "plant", "to": "office-5", "panels": [{"area_m2": 15, "tl_db": flat(35)}]}
    return design(
        rooms=[*(room(f"office-{k}") for k in range(6)), room("plant", criterion=None)],
        sources=[
            {"id": "pump", "room": "office-0", "lw_db": flat(50)},
            {"id": "chiller", "room": "plant", "lw_db": flat(88)},
        ],
        paths=[part("partition", "wall", **wall)],
    ) | {"systems": systems}


def surveyed(planned, built, draw=None):
    """The design as planned, with readings of the one that was built."""
    found, heard = deepcopy(planned), calculate(built).to_dict()["receivers"]
    for each in found["rooms"]:
        if each.get("criterion"):
            levels = heard[each["id"]]["lp_db"]
            readings = [[level + (draw.gauss(0, 1) if draw else 0) for level in levels] for _ in range(3)]
            each["measurements"] = [{"id": "survey", "readings_db": readings}]
    return found


def with_fault(at, field, change_db):
    """It is planted in the part's own figures, and owes nothing to the code that looks for it."""
    built = building()
    parts = [*built["sources"], *built["paths"], *(each for s in built["systems"] for each in s["elements"])]
    holder = next(each for each in parts if each["id"] == at)
    holder = holder["panels"][0] if field == "tl_db" else holder
    holder[field] = (holder[field] + change_db).tolist()
    return built


FAULTS = [
    ("supply-fan", "lw_db", 6),
    ("extract-fan", "lw_db", 8),
    ("supply-silencer", "attenuation_db", -6),
    ("supply-outlet-4", "generated_lw_db", 9),
    ("pump", "lw_db", 9),
    ("chiller", "lw_db", 7),
    ("wall", "tl_db", -7),
]


@pytest.mark.parametrize(("at", "field", "change_db"), FAULTS)
@pytest.mark.parametrize("seed", range(3))
def test_a_planted_fault_is_among_the_first_three(at, field, change_db, seed):
    draw = random.Random(f"{at} {seed}")
    built = with_fault(at, field, change_db * np.eye(8)[2 + seed])
    found = calculate(surveyed(building(), built, draw)).commissioning()["explanations"]
    assert at in [each["at"] for each in found[:3]]


def test_a_failing_room_is_explained_even_if_a_passing_one_differs_more():
    def source(name, place, level):
        return {
            "id": name,
            "room": place,
            "lw_db": flat(level),
            "room_effect_db": flat(0),
            "uncertainty_db": 8,
        }

    def measured(name, reading):
        return room(
            name, measurements=[{"id": "s", "readings_db": [reading.tolist()]}], effect_uncertainty_db=0
        )

    # Five sources of 10 dB make 17 dB. NC-35 allows 32 dB at 8 kHz.
    sources = [*(source(f"s{k}", "store", 10) for k in range(5)), source("pump", "office", 30)]
    rooms = [measured("store", flat(17) + 9 * np.eye(8)[4]), measured("office", flat(30) + 4 * np.eye(8)[7])]
    planned = design(rooms=rooms, sources=sources)
    result = calculate(planned)
    *best, last = result.commissioning()["explanations"]
    assert [each["at"] for each in best] == [f"s{k}" for k in range(5)]
    assert (last["at"], last["change_db"]) == ("pump", [*[0] * 7, 4])
    assert "difference in office" in last["sentence"]
    assert result.adopting(planned, last["key"])["adjustments"][0]["at"] == "pump"


def test_a_building_as_predicted_needs_no_explanation():
    found = calculate(surveyed(building(), building())).commissioning()
    assert (found["explanations"], found["trial"]) == ([], None)
    assert "agree" in found["summary"]


def test_an_upper_limit_above_the_prediction_accuses_nothing():
    masked = {"id": "survey", "readings_db": [flat(50)], "background_db": flat(49)}
    found = calculate(design(fan(30), plain_end(), rooms=[room(measurements=[masked])])).commissioning()
    assert found["explanations"] == []


def test_switching_off_tells_two_sources_apart():
    # Two equal sources, and 4 dB too much: one of them is 6 dB louder. Without it the level falls by
    # 10 lg(5/1) = 7 dB, and without the other by 10 lg(5/4) = 1 dB.
    sources = [{"id": name, "room": "office", "lw_db": flat(40), "room_effect_db": flat(0)} for name in "ab"]
    reading = (flat(43.01) + 3.98 * AT_250).tolist()
    rooms = [room(measurements=[{"id": "survey", "readings_db": [reading]}], effect_uncertainty_db=0)]
    found = calculate(
        design(rooms=rooms, sources=[each | {"uncertainty_db": 4} for each in sources])
    ).commissioning()
    assert found["trial"] == "To tell them apart, switch off a and measure office again at 250 Hz."
    assert [each["change_db"] for each in found["explanations"]] == [(6 * AT_250).tolist()] * 2
    assert "7 dB" in found["explanations"][0]["if_switched_off"]
    assert "7 dB" not in found["explanations"][1]["if_switched_off"]


@pytest.mark.parametrize(("at", "field", "change_db"), FAULTS)
def test_an_adopted_explanation_explains_as_much_as_it_claimed(at, field, change_db):
    planned = surveyed(building(), with_fault(at, field, change_db * AT_250))
    result = calculate(planned)
    before = result.commissioning()

    def misfit(found):
        return sum(each["residual_db"][2] ** 2 for each in found["measurements"])

    for explanation in before["explanations"]:
        option = result.adopting(planned, explanation["key"])
        assert (option is not None) == explanation["adoptable"]
        if option is not None:
            explained = 1 - misfit(calculate(option).commissioning()) / misfit(before)
            assert explained == pytest.approx(explanation["explained"], abs=0.03)
    assert "adjustments" not in planned


def test_selection_sizes_a_silencer_for_the_adopted_fault():
    options = [{"id": f"loss-{loss}", "attenuation_db": flat(loss), "cost": loss} for loss in (10, 16)]
    slot = part("silencer", options=options, chosen="loss-10")
    reading = (flat(30) + 6 * np.eye(8)[7]).tolist()  # NC-35 allows 32 dB at 8 kHz
    planned = design(
        fan(40), slot, plain_end(), rooms=[room(measurements=[{"id": "s", "readings_db": [reading]}])]
    )
    option = calculate(planned).adopting(planned, "noise:fan")
    assert [select_silencers(each).to_dict()["choices"] for each in (planned, option)] == [
        {"silencer": "loss-10"},
        {"silencer": "loss-16"},
    ]


def test_adjustments_show_on_the_sheet_and_never_make_a_loss_a_gain():
    changes = [
        {"at": "fan", "row": "noise", "change_db": flat(4)},
        {"at": "duct", "row": "loss", "change_db": flat(-9)},
        {"at": "gone", "row": "noise", "change_db": flat(9)},
    ]
    result = calculate(
        design(
            fan(40),
            duct(attenuation_db=flat(5), diameter_mm=300, flow_noise=False),
            plain_end(),
            adjustments=changes,
        )
    )
    assert result.to_dict()["receivers"]["office"]["lp_db"] == pytest.approx(flat(44))
    shown = [
        row["values"] for row in sheet_rows(result.detail("office")) if "to measurements" in row["label"]
    ]
    assert shown == [flat(44), flat(-5)]
    assert set(warned(result.to_dict(), "adjusted_to_measurements")) == {"fan", "duct"}
    assert set(warned(result.to_dict(), "idle_adjustment")) == {"gone"}


def test_sheets_with_every_kind_of_adjustment_add_up():
    rows = [
        ("supply-fan", "noise"),
        ("pump", "noise"),
        ("wall", "loss"),
        ("supply-duct-1", "loss"),
        ("supply-duct-2", "split"),
    ]
    adjusted = building() | {
        "adjustments": [{"at": at, "row": row, "change_db": [-3, 3] * 4} for at, row in rows]
    }
    assert not warned(calculate(adjusted).to_dict(), "idle_adjustment")
    check_document(adjusted)

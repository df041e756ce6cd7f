import re

import pytest

from ductnoise.engine.selection import select_silencers
from tests.engine.selection.networks import one_system, option, outlet, room, slot


def reasons(design):
    found = select_silencers(design).to_dict()
    assert (found["feasible"], found["status"], found["cost"], found["choices"]) == (
        False,
        "infeasible",
        None,
        None,
    )
    return {reason["code"]: reason["message"] for reason in found["reasons"]}


def single(*options, end=None, **fields):
    return one_system(slot("S", *options), end or outlet("T", "office"), **fields)


def test_a_noisy_outlet_is_named_with_the_smallest_neck_that_passes():
    def design(neck_mm):
        diffuser = {
            "terminal_type": "round_diffuser",
            "flow_m3h": 400,
            "diameter_mm": neck_mm,
            "flow_noise": True,
        }
        return single(
            option("A", 50, 1), end=outlet("T", "office", **diffuser), rooms=[room("office", "NC-25")]
        )

    # The guide's example: 31 dB at 1 kHz from a 200 mm neck, where NC-25 allows 27. The level goes
    # with 80 lg D, so 225 mm takes off 4.1 dB.
    message = reasons(design(200))["outlet_noise"]
    assert "NC-25" in message
    neck_mm = int(re.search(r"T \((\d+) mm", message)[1])
    assert neck_mm in (225, 250)
    assert [select_silencers(design(size)).status for size in (neck_mm - 25, neck_mm)] == [
        "infeasible",
        "optimal",
    ]


@pytest.mark.parametrize(
    ("design", "code", "words"),
    [
        (single(option("A", 20, 1)), "too_little_loss", "8.0 dB over NC-35 at 8000 Hz"),
        (single(option("A", 50, 1, noise_db=40)), "self_noise", "8.0 dB over NC-35 at 8000 Hz"),
        (
            single(option("A", 30, 1, 120), option("B", 30, 9, 95), max_silencer_drop_pa=80),
            "pressure_budget",
            "95 Pa",
        ),
        (single(option("A", 29, 1)) | {"settings": {"safety_margin_db": 3}}, "safety_margin", "3 dB"),
        (one_system(slot("S", option("A", 30, 1), locked=True), outlet("T", "office")), "locked", ": S."),
        (
            single(option("A", 30, 1), rooms=[room("office", background_lp_db=[35] * 8)]),
            "background",
            "3.0 dB",
        ),
        (
            single(option("A", 30, 1)) | {"sources": [{"id": "pump", "room": "office", "lw_db": [70] * 8}]},
            "no_slot_on_route",
            "pump",
        ),
        (
            single(
                *(
                    option(k, 0, 1) | {"attenuation_db": il}
                    for k, il in [("A", [40] * 7 + [0]), ("B", [0] * 7 + [40])]
                )
            ),
            "bands_conflict",
            "office",
        ),
    ],
)
def test_the_limit_that_binds_is_named(design, code, words):
    assert words in reasons(design)[code]


def two_rooms_with_opposite_needs():
    """Each room has a limit in one band only, as its outlet passes no other."""
    ends = [
        outlet(name * 2, name, after="tee", attenuation_db=[0 if band == heard else 90 for band in range(8)])
        for name, heard in [("a", 6), ("b", 7), ("c", 0)]
    ]
    options = [
        option(str(k), 0, 1) | {"attenuation_db": [40 * (band == k) for band in range(8)]} for k in (6, 7)
    ]
    tee = {"id": "tee", "kind": "branch", "flow_noise": False}
    return one_system(slot("S", *options), tee, *ends, rooms=[room(name) for name in "abc"])


def test_rooms_that_can_pass_only_apart_are_named_without_the_others():
    assert ": a, b." in reasons(two_rooms_with_opposite_needs())["conflict"]


def test_a_receiver_can_be_left_out_and_the_answer_says_so():
    found = select_silencers(two_rooms_with_opposite_needs(), {"leave_out": ["a"]}).to_dict()
    assert found["choices"] == {"S": "7"}
    assert ["a"] in [note["at"] for note in found["notes"] if note["code"] == "left_out"]

"""Operating cases. The fan's figures are worked by hand from the fan laws and from VDI 2081's allowance."""

import pytest

from ductnoise.acoustics import duty
from ductnoise.engine import DesignError, calculate, calculate_draft
from ductnoise.engine.time_limit import OutOfTime, time_limit
from tests.engine.builders import design, fan, flat, part, plain_end, room, storeys
from tests.engine.equipment import (
    FAN_DB,
    OCTAVE_LESS_DB,
    as_power,
    codes,
    heard,
    in_case,
    link,
    made,
    near,
    plus,
    refused,
    result,
)

HALF = {"flow_ratio": {"system": 0.5}}
AT_HALF_DB = [72.9, 70.9, 67.9, 63.9, 57.9, 51.9, 44.9, 37.9]


def simple(**fields):
    return design(fan(**{"lw_db": FAN_DB} | fields), plain_end())


@pytest.mark.parametrize(
    ("ratio", "lw_db", "dba"),
    [
        (0.5, AT_HALF_DB, 65.2),
        (0.8, [84.5, 82.5, 80.2, 76.9, 72.2, 66.2, 59.9, 52.9], 78.2),
        (1.2, [94.0, 92.5, 90.5, 87.7, 84.0, 78.5, 72.5, 65.8], 89.3),
    ],
)
def test_a_fans_spectrum_falls_and_shifts_with_its_speed(ratio, lw_db, dba):
    office = result(in_case(simple(), flow_ratio={"system": ratio}), "night")["receivers"]["office"]
    assert office["lp_db"] == near(lw_db)
    assert office["dba"] == near(dba)


def test_a_weighted_spectrum_is_unweighted_before_it_is_shifted():
    weighted = plus(FAN_DB, [-26.2, -16.1, -8.6, -3.2, 0, 1.2, 1, -1.1])
    assert heard(in_case(simple(lw_db=weighted, weighting="A"), **HALF), case="night") == near(AT_HALF_DB)


def test_the_casing_and_sources_with_the_fans_tag_follow_it():
    raw = simple(equipment="AHU")
    raw["rooms"] += [room("plant"), room("store")]
    raw["sources"] = [
        as_power(id="casing", room="plant", lw_db=FAN_DB, equipment="AHU"),
        as_power(id="pump", room="store", lw_db=FAN_DB),
    ]
    assert heard(in_case(raw, **HALF), "plant", "night") == near(AT_HALF_DB)
    assert heard(in_case(raw, **HALF), "store", "night") == near(FAN_DB)
    assert heard(in_case(raw, off=["system"]), "plant", "night") == flat(None)


@pytest.mark.parametrize(
    ("share", "speed", "change_db"), [(0, 0.5, -15.05), (0.4, 0.693, -8.2 + 0.4), (1, 0.909, -3.0 + 2.3)]
)
def test_a_fan_that_holds_its_pressure_gets_far_less_quiet(share, speed, change_db):
    raw = in_case(simple(lw_db=flat(80)), **HALF, pressure_share={"system": share})
    assert heard(raw, case="night") == near(flat(80 + change_db), 0.08)
    pressure = duty.controlled_pressure_ratio(0.5, pressure_share=share)
    assert duty.fan_speed_ratio(0.5, pressure_ratio=pressure) == near(speed, 0.001)


@pytest.mark.parametrize(("forward", "k_db"), [(False, [3.2, 0.1, 0.1, 4.1]), (True, [0.3, -0.2, 0.1, 3.8])])
def test_the_allowance_for_the_operating_point(forward, k_db):
    assert duty.off_peak_db([0.5, 0.8, 1, 1.4], forward_curved=forward) == near(plus(k_db, -0.1), 0.06)


def estimated():
    return simple(lw_db=None, fan_type="forward_curved", pressure_pa=400, percent_of_peak_efficiency=90)


def test_an_estimated_fan_is_estimated_as_drawn_and_then_slowed():
    drawn_db = made(estimated(), "fan")
    assert made(in_case(estimated(), **HALF), "fan", "night")[:7] == near(plus(drawn_db[1:], OCTAVE_LESS_DB))


def test_a_fan_whose_efficiency_is_set_still_slows():
    same = in_case(estimated(), **HALF, set={"fan": {"percent_of_peak_efficiency": 90}})
    assert made(same, "fan", "night") == near(made(in_case(estimated(), **HALF), "fan", "night"))


def test_a_fan_whose_pressure_is_set_is_estimated_at_that_duty():
    raw = in_case(estimated(), **HALF, set={"fan": {"pressure_pa": 200}})
    assert made(raw, "fan", "night") == near(plus(made(raw, "fan"), -3.01 - 6.02))


def damped(**fields):
    damper = part(
        "damper", blades="opposed", width_mm=500, height_mm=500, **{"pressure_drop_pa": 100} | fields
    )
    return design(fan(), damper, plain_end(flow_m3h=5400))


@pytest.mark.parametrize(
    ("raw", "lw_db"),
    [
        (in_case(damped()), [57.4, 57.2, 57.0, 56.8, 55.9, 48.1, 40.4, 32.6]),
        (in_case(damped(), **HALF), [39.2, 38.9, 38.7, 37.9, 30.1, 22.3, 14.5, 6.7]),
        (in_case(damped(control=True), **HALF), [52.9, 52.7, 52.5, 52.2, 49.5, 41.7, 33.9, 26.1]),
        (
            in_case(damped(control=True, pressure_drop_pa=None, loss_coefficient=4.63), **HALF),
            [52.9, 52.7, 52.5, 52.2, 49.5, 41.7, 33.9, 26.1],
        ),
        (
            in_case(damped(), **HALF, set={"damper": {"pressure_drop_pa": 250}}),
            [63.1, 62.8, 62.6, 62.4, 62.2, 56.1, 48.3, 40.5],
        ),
    ],
    ids=["as drawn", "fixed blades", "control", "control by coefficient", "more pressure"],
)
def test_a_damper_at_part_load(raw, lw_db):
    assert made(raw, "damper", "night") == near(lw_db, 0.1)


def test_a_throttled_system_that_slows_is_asked_for_its_pressure():
    assert "no_pressure_share" in codes(in_case(damped(control=True), **HALF))
    assert "no_pressure_share" not in codes(in_case(damped(), **HALF))
    assert "no_pressure_share" not in codes(
        in_case(damped(control=True), **HALF, pressure_share={"system": 0.4})
    )


def forked(second_m3h=3000, **branch):
    size = {"diameter_mm": 300}
    return design(
        fan(**size),
        part("branch", flow_noise=False, **branch),
        plain_end(),
        plain_end("second", after="branch", room="store", flow_m3h=second_m3h),
        rooms=[room(), room("store")],
    )


def test_a_value_that_is_set_is_not_scaled():
    raw = in_case(forked(), **HALF, set={"outlet": {"flow_m3h": 800}, "fan": {"lw_db": flat(70)}})
    elements = result(raw, "night")["elements"]
    assert [elements[name]["flow_m3h"] for name in ("outlet", "second", "fan")] == [800, 1500, 2300]
    assert elements["fan"]["generated_lw_db"] == near(flat(70))


def test_a_shut_leg_keeps_its_share_of_the_sound():
    raw = in_case(forked(), set={"outlet": {"flow_m3h": 0}, "fan": {"lw_db": flat(80)}})
    assert heard(raw, case="night") == near(flat(80 - 6.02))


def test_a_leg_drawn_without_air_can_open_only_in_a_split_by_area():
    opened = {"set": {"second": {"flow_m3h": 500}, "fan": {"lw_db": flat(80)}}}
    assert refused(in_case(forked(0), **opened)) == [("branch", "split")]
    assert heard(in_case(forked(0, split="area"), **opened), "store", "night") == near(flat(76.99))


def test_a_case_may_resize_a_duct():
    raw = in_case(forked(), set={"fan": {"diameter_mm": 600}})
    velocities = [result(raw, case)["elements"]["outlet"]["velocity_m_s"] for case in ("design", "night")]
    assert velocities == near([3.93, 0.98], 0.01)


def test_a_case_may_refurnish_a_room():
    raw = design(sources=[{"id": "pump", "room": "office", "lw_db": flat(60)}])
    raw = in_case(raw, set={"office": {"absorption": 0.4}})
    assert heard(raw, case="night") == near(plus(heard(raw, case="design"), -3.01))


def test_the_ducts_of_a_system_that_is_off_still_carry_crosstalk():
    raw = forked() | {"paths": [link("crosstalk", "store", "office")]}
    raw["sources"] = [{"id": "talker", "room": "store", "lw_db": flat(70)}]
    without_a_fan = in_case(raw, set={"fan": {"lw_db": flat(-100)}})
    assert heard(in_case(raw, off=["system"]), case="night") == near(heard(without_a_fan, case="night"))


@pytest.mark.parametrize(
    ("case", "governs", "passes"),
    [
        ({**HALF}, "design", True),
        ({**HALF, "set": {"office": {"criterion": "60 dBA"}}}, "night", False),
        ({"flow_ratio": {"system": 1.2}, "set": {"office": {"criterion": None}}}, "design", True),
    ],
)
def test_the_least_margin_governs(case, governs, passes):
    raw = in_case(simple() | {"rooms": [room(criterion="85 dBA")]}, **case)
    office = result(raw)["receivers"]["office"]
    assert (office["case"], office["passes"], calculate(raw).passes) == (governs, passes, passes)


def test_without_a_criterion_the_loudest_case_governs():
    raw = in_case(simple() | {"rooms": [room(criterion=None)]}, flow_ratio={"system": 1.2})
    assert result(raw)["receivers"]["office"]["case"] == "night"


@pytest.mark.parametrize(
    ("case", "field"),
    [
        ({"set": {"fna": {"lw_db": flat(1)}}}, "cases.0.set.fna"),
        ({"set": {"fan": {"loudness": 1}}}, "cases.0.set.fan.loudness"),
        ({"set": {"fan": {"loudness": None}}}, "cases.0.set.fan.loudness"),
        ({"set": {"outlet": {"flow_m3h": -1}}}, "cases.0.set.outlet.flow_m3h"),
        ({"set": {"outlet": {"flow_m3h": None}}}, "cases.0.set.outlet.flow_m3h"),
        ({"set": {"fan": {"kind": "duct"}}}, "cases.0.set.fan.kind"),
        ({"set": {"outlet": {"room": "nowhere"}}}, "room"),
        ({"flow_ratio": {"fan": 0.5}}, "cases.0.flow_ratio.fan"),
        ({"flow_ratio": {"system": -1}}, "cases.0.flow_ratio.system"),
        ({"pressure_share": {"system": 40}}, "cases.0.pressure_share.system"),
        ({"off": ["office"]}, "cases.0.off.office"),
    ],
)
def test_a_fault_in_a_case_names_the_case_and_the_field(case, field):
    with pytest.raises(DesignError) as caught:
        calculate(in_case(simple(), **case))
    (fault,) = caught.value.faults
    assert (fault.case, fault.field) == ("night", field)
    assert "night" in fault.to_dict()["message"]


@pytest.mark.parametrize("ids", [["design"], ["night", "night"]])
def test_a_case_needs_an_id_of_its_own(ids):
    assert refused(simple() | {"cases": [{"id": id} for id in ids]}) == [(None, f"cases.{len(ids) - 1}.id")]


def test_one_case_alone_is_what_it_is_among_the_others():
    raw = in_case(damped(control=True), **HALF)
    assert calculate_draft(raw, "night").to_dict()["receivers"]["office"]["lp_db"] == heard(raw, case="night")


def test_fifty_cases_stop_at_the_time_limit(monkeypatch):
    """The clock is one that ticks once for each case that is begun."""
    from ductnoise.engine import time_limit as limits
    from ductnoise.engine.solve import cases

    begun, resolve = [], cases.resolve_case
    monkeypatch.setattr(cases, "resolve_case", lambda *given: begun.append(1) or resolve(*given))
    monkeypatch.setattr(limits, "time", type("Clock", (), {"thread_time": staticmethod(lambda: len(begun))}))
    with time_limit(5), pytest.raises(OutOfTime):
        calculate(storeys(1, 1) | {"cases": [{"id": f"case-{n}"} for n in range(50)]})
    assert len(begun) == 5


def test_a_control_damper_nearly_shut_goes_on_beyond_the_end_of_its_method():
    damper = part("damper", blades="opposed", pressure_drop_pa=60, control=True, width_mm=500, height_mm=500)
    raw = in_case(design(fan(), damper, plain_end(flow_m3h=900)), flow_ratio={"system": 0.1})
    found = result(raw)
    # By hand: 0.1 m/s, C = 60/(0.6 × 0.01) = 10,000, a jet of 0.1 × 101 m/s, and St = 63 × 0.5/10.1 = 3.12.
    # Lw = 5 − 10.7 lg 3.12 + 10 lg(63 × 0.25 × 0.5) + 50 lg 10.1 − 18 = 40.9.
    assert found["cases"]["night"]["elements"]["damper"]["generated_lw_db"][0] == pytest.approx(40.9, abs=0.1)
    assert "outside_range" in {warning["code"] for warning in found["warnings"]}

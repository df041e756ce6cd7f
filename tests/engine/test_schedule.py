import pytest

from ductnoise.engine import calculate, calculate_draft

LOSS_DB = [6, 12, 20, 30, 34, 30, 22, 16]


def with_silencer(design, **fields):
    design["systems"][0]["elements"][1] = {"id": "S", "kind": "silencer", **fields}
    return calculate(design).schedule()


def test_a_line_gives_the_product_at_its_duty(design):
    design["systems"][0]["airflow"] = "return"
    product = {"model": "M-9", "length_m": 0.9, "face_mm": [500, 400], "cost": 4321, "pressure_drop_pa": 30}
    (line,) = with_silencer(
        design, attenuation_db=LOSS_DB, generated_lw_db=[33] * 8, system_effect_factor=1.5, **product
    )

    assert (line["tags"], line["quantity"], line["system"], line["rooms"]) == (["S"], 1, "SA", ["Office"])
    assert (line["model"], line["width_mm"], line["height_mm"], line["length_mm"]) == ("M-9", 500, 400, 900)
    assert (line["flow_m3h"], line["direction"]) == (900, "reverse")
    assert line["face_velocity_m_s"] == pytest.approx(0.25 / 0.2)
    assert (line["insertion_loss_db"], line["self_noise_lw_db"]) == (LOSS_DB, [33] * 8)
    assert line["pressure_drop_pa"] == 30
    assert line["notes"] == ["45 Pa as installed, with a system effect of × 1.50."]
    assert "4321" not in str(line)


def test_what_is_not_known_or_is_estimated_says_so(design):
    (bare,) = with_silencer(design, attenuation_db=LOSS_DB)
    (generic,) = with_silencer(design, splitter_gap_mm=100, length_m=1.2)

    assert (bare["pressure_drop_pa"], bare["length_mm"], bare["self_noise_lw_db"]) == (None, None, [None] * 8)
    assert "No self-noise is counted" in bare["notes"][0]
    assert bare["notes"][1] == "The pressure drop is not known: the tenderer is to state it."
    assert (bare["estimated"], generic["estimated"]) == (False, True)
    assert "Estimated" in generic["notes"][0]
    assert "not requirements" in generic["notes"][0]


def test_an_estimated_drop_alone_makes_a_line_an_estimate(design):
    given = {"attenuation_db": LOSS_DB, "generated_lw_db": [30] * 8, "splitter_gap_mm": 100, "length_m": 1.2}
    assert with_silencer(design, **given)[0]["estimated"]
    assert not with_silencer(design, **given, pressure_drop_pa=40)[0]["estimated"]


def test_a_round_product_is_listed_by_its_own_diameter(design):
    (line,) = with_silencer(design, attenuation_db=LOSS_DB, face_diameter_mm=315)
    assert (line["width_mm"], line["height_mm"], line["diameter_mm"]) == (None, None, 315)


def test_a_slot_is_listed_only_once_it_is_filled(design):
    options = [{"id": "short", "attenuation_db": [5] * 8}, {"id": "long", "attenuation_db": LOSS_DB}]

    assert with_silencer(design, options=options) == []
    (line,) = with_silencer(design, options=options, chosen="long")
    assert (line["model"], line["insertion_loss_db"]) == ("long", LOSS_DB)


def test_like_silencers_share_a_line_unless_their_duty_differs(design):
    fan, silencer, _, outlet = design["systems"][0]["elements"]
    design["rooms"].append(design["rooms"][0] | {"id": "store", "name": "Store"})
    elements = [fan, {"id": "tee", "kind": "branch"}]
    for k, (room, flow_m3h) in enumerate([("office", 300), ("office", 500), ("store", 300)]):
        elements += [
            silencer | {"id": f"S{k}", "after": "tee"},
            outlet | {"id": f"T{k}", "room": room, "flow_m3h": flow_m3h},
        ]
    design["systems"][0]["elements"] = elements

    lines = [(line["tags"], line["quantity"], line["rooms"]) for line in calculate(design).schedule()]
    assert lines == [(["S0", "S2"], 2, ["Office", "Store"]), (["S1"], 1, ["Office"])]


def test_an_unfinished_system_has_no_lines(design):
    del design["systems"][0]["elements"][-1]["flow_m3h"]

    assert calculate_draft(design).schedule() == []

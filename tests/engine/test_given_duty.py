"""Given noise belongs to an airflow, and a diffuser may be known by one number. All figures are by hand."""

import numpy as np
import pytest

from ductnoise.acoustics import ratings, terminals
from tests.engine.builders import design, fan, flat, part, plain_end, terminal
from tests.engine.equipment import codes, in_case, made, near, plus, refused, result

GIVEN = {"generated_lw_db": flat(40), "pressure_drop_pa": 20}
SIZE = {"width_mm": 500, "height_mm": 200}
LOSS = {"attenuation_db": flat(5)}


def inline(kind, **fields):
    return design(fan(**SIZE), part(kind, "it", **fields), plain_end())


@pytest.mark.parametrize(
    ("kind", "more", "rise_db"),
    [("silencer", LOSS, 16.56), ("louvre", LOSS, 16.56), ("custom", {}, 15.05), ("damper", {}, 15.05)],
)
def test_at_twice_its_rated_airflow_noise_rises_by_its_exponent_and_the_drop_fourfold(kind, more, rise_db):
    raw = inline(kind, rated_flow_m3h=500, **GIVEN, **more)
    found = result(raw)["elements"]["it"]
    assert found["generated_lw_db"] == near(flat(40 + rise_db))
    assert found["pressure_drop_pa"] == near(80)
    assert "scaled_to_airflow" in codes(raw)


def test_a_terminal_is_rated_by_the_airflow_of_one():
    raw = design(fan(**SIZE), terminal(count=3, rated_flow_m3h=500, **GIVEN))
    assert made(raw, "outlet") == near(flat(58.06))


def test_without_a_rated_airflow_the_figures_hold_as_drawn_and_scale_in_a_case():
    raw = in_case(inline("custom", **GIVEN), flow_ratio={"system": 0.5})
    assert made(raw, "it") == near(flat(40))
    assert made(raw, "it", "night") == near(flat(24.95))


def test_a_slots_option_scales_like_its_silencer():
    raw = inline("silencer", rated_flow_m3h=500, options=[{"id": "a", **GIVEN, **LOSS}], chosen="a")
    assert made(raw, "it") == near(flat(56.56))


def test_tests_scale_by_their_own_rule_alone():
    # 1000 m³/h through 0.1 m² is 2.78 m/s: 55 lg(2.78/2) = 7.85 dB.
    raw = inline("silencer", rated_flow_m3h=100, tests=[{"velocity_m_s": 2, **GIVEN, **LOSS}])
    assert made(raw, "it") == near(flat(47.85))


def test_a_catalog_entrys_airflow_never_scales():
    assert made(inline("custom", catalog={"id": 1, "flow_m3h": 500}, **GIVEN), "it") == near(flat(40))


def rated(rating, flow_m3h=1080, table="ansi", **fields):
    """1080 m³/h through the section is 3 m/s, which puts the peak at 500 Hz."""
    outlet = terminal(flow_m3h=flow_m3h, rating=rating, **SIZE, **fields)
    return design(fan(**SIZE), outlet, settings={"nc_table": table})


NC_30 = [36, 39, 42, 45, 40, 35, 30, 25]
LWA_35 = [25.8, 28.8, 31.8, 34.8, 29.8, 24.8, 19.8, 14.8]


@pytest.mark.parametrize(
    ("rating", "lw_db"),
    [
        ({"nc": 30}, NC_30),
        ({"nc": 30, "room_effect_db": 8}, plus(NC_30, -2)),
        ({"dba": 35, "room_effect_db": 0}, LWA_35),
        ({"dba": 27, "room_effect_db": 8}, LWA_35),
    ],
)
def test_one_number_recovers_the_power_in_cibses_shape(rating, lw_db):
    assert made(rated(rating), "outlet") == near(lw_db)
    assert "spectrum_from_rating" in codes(rated(rating))


def test_no_band_of_a_rated_diffuser_is_above_its_nc_curve_plus_the_room_effect():
    envelope = [67, 58, 51, 45, 42, 39, 38, 37]
    assert ratings.nc_curve_db(30, table="ansi") + 10 == near(envelope)
    assert terminals.lw_of_total_db(np.array(envelope), lwa_db=49.9) == near(envelope)
    for flow_m3h in (270, 1080, 4320):
        assert np.all(made(rated({"nc": 30}, flow_m3h), "outlet") <= np.array(envelope) + 1e-9)


def test_the_fit_to_one_number_holds_for_reynoldss_shape_too():
    above = np.arange(8) - 3
    shape = 0.15 * above - 1.13 * above**2
    from_nc = terminals.lw_under_curve_db(shape, curve_lw_db=ratings.nc_curve_db(30, table="ansi") + 10)
    assert from_nc == near([32.4, 38.2, 41.7, 43.0, 42.0, 38.8, 33.3, 25.5])
    assert terminals.lw_of_total_db(shape, lwa_db=35) == near(
        [21.3, 27.1, 30.6, 31.9, 30.9, 27.7, 22.2, 14.4]
    )


def test_the_shape_is_that_of_cibses_estimate_from_area_and_pressure():
    peak_db = 10 + 10 * np.log10(0.09) + 30 * np.log10(20)
    expected = [29.6, 32.6, 35.6, 38.6, 33.6, 28.6, 23.6, 18.6]
    assert peak_db + terminals.diffuser_shape_db(velocity_m_s=3) == near(expected)


def test_a_rating_keeps_the_shape_of_its_rated_airflow():
    raw = rated({"nc": 30}, 2160, rated_flow_m3h=1080)
    assert made(raw, "outlet") == near(plus(NC_30, 18.06))


def test_the_peak_follows_the_velocity():
    # At 12 m/s the peak is at 2 kHz, where NC-30 is 29 dB in both tables; at 0.75 m/s, 125 Hz: 48 dB.
    assert made(rated({"nc": 30}, 4320, "guide"), "outlet")[5] == near(39)
    assert made(rated({"nc": 30}, 270), "outlet")[:3] == near([52, 55, 50])  # it touches 35 + 10 at 500 Hz


@pytest.mark.parametrize(
    ("rating", "field"),
    [({"dba": 30}, "rating.room_effect_db"), ({}, "rating.nc"), ({"nc": 30, "dba": 30}, "rating.nc")],
)
def test_a_rating_that_cannot_be_read_is_refused_at_its_field(rating, field):
    assert refused(rated(rating)) == [("outlet", field)]


def test_a_rating_needs_a_section():
    assert refused(design(fan(), terminal(rating={"nc": 30}))) == [("outlet", "width_mm")]


@pytest.mark.parametrize(("ratio", "added_db"), [(1, [0, 0, 0]), (3, [15, 5, 2]), (3.5, [16.5, 5.5, 2.5])])
def test_a_damper_at_the_outlet_follows_ashraes_table(ratio, added_db):
    places = ("neck", "plenum_inlet", "upstream")
    assert [terminals.outlet_damper_db(position=at, pressure_ratio=ratio) for at in places] == near(added_db)


def test_a_neck_damper_and_a_poor_approach_add_to_every_band():
    raw = rated({"nc": 30}, neck_damper={"pressure_ratio": 3}, inlet_condition="flexible_bend")
    assert made(raw, "outlet") == near(plus(NC_30, 20))
    assert "terminal_installation" in codes(raw)

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from ductnoise.acoustics import criteria, ratings
from ductnoise.acoustics.tables import load_table

OFFICE = [58, 50, 44, 38, 33, 28, 24, 20]
NC_35 = [60, 52, 45, 40, 36, 34, 33, 32]


@pytest.mark.parametrize("table", ["guide", "ansi"])
def test_tangency_names_the_band_with_either_table(table):
    # By hand: 44 dB at 250 Hz is three quarters of the way from NC-30 (41) to NC-35 (45).
    rating = ratings.rate_nc(OFFICE, table=table)
    assert (rating.tangent, rating.value, rating.step, rating.band) == (33.75, 34, 35, 2)


def test_a_spectrum_on_a_curve_has_that_rating():
    assert ratings.rate_nc(NC_35).label() == "NC-35"
    assert ratings.rate_nr(NC_35).label() == "NR-39"
    rating = ratings.rate_nc([50, 56, 40, 33, 28, 25, 22, 20])
    assert (rating.label(), rating.band) == ("NC-40", 1)


def test_levels_are_compared_as_they_are_printed():
    assert ratings.rate_nc(np.add(NC_35, [[0.04], [0.06]])).labels() == ["NC-35", "NC-36"]


def test_a_rating_is_never_clamped():
    rating = ratings.rate_nc([[90] * 8, [5] * 8, [-np.inf] * 8, [np.nan] * 8])
    assert rating.labels() == [">NC-65", "<NC-15", "<NC-15", "NC-?"]
    assert np.isnan(rating.value).all()
    assert ratings.rate_nc([90] * 8, table="ansi").label() == ">NC-70"


def test_the_two_tables_differ_in_ten_cells():
    numbers = np.arange(15, 70, 5)
    difference = ratings.nc_curve_db(numbers) - ratings.nc_curve_db(numbers, table="ansi")
    assert np.abs(difference).sum() == np.count_nonzero(difference) == 10


def test_two_steps_fall_back_on_tangency_when_a_band_exceeds_the_speech_curve():
    assert ratings.rate_nc_two_step(OFFICE).label() == "NC-34"


def test_nr_is_set_by_the_largest_band():
    assert ratings.rate_nr(OFFICE).tangent == approx((44 - 12) / 0.93)


def test_rc_names_the_region_that_stands_out():
    neutral = np.array([55, 50, 45, 40, 35, 30, 25, 20])
    rating = ratings.rate_rc(
        [neutral, neutral + 9 * (neutral == 55), neutral + 12 * (neutral == 25), [-np.inf] * 8]
    )
    assert [rating.label(i) for i in range(4)] == ["RC-35(N)", "RC-35(LF)", "RC-35(HF)", "<RC-0"]
    assert rating.qai_db[:2].tolist() == [0, 9]


def test_seven_bands_are_refused():
    with pytest.raises(ValueError, match="8 bands"):
        ratings.rate_nc(OFFICE[:7])


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.lists(st.floats(0, 12), min_size=8, max_size=8), st.integers(30, 65), st.sampled_from(["NC", "NR"]))
def test_a_spectrum_passes_its_own_rating_and_fails_the_one_below(dips, number, scheme):
    spectrum = ratings.nc_curve_db(number) - dips
    value = (ratings.rate_nc if scheme == "NC" else ratings.rate_nr)(spectrum).value
    assert criteria.Criterion(scheme, value).margin_db(spectrum) >= 0
    assert criteria.Criterion(scheme, value - 1).margin_db(spectrum) < 0


@pytest.mark.parametrize(("text", "margin"), [("NC-30", -3), ("NR-35", 0.55), ("RC-35", 2), ("41.4 dBA", 0)])
def test_the_margin_is_the_limit_less_the_level(text, margin):
    assert criteria.parse_criterion(text).margin_db(OFFICE) == approx(margin)


@pytest.mark.parametrize("text", ["", "35", "NC", "NC-5", "NC-99", "45 dBB", "NC-35.5", "NC-35 or so"])
def test_a_doubtful_criterion_is_refused(text):
    with pytest.raises(ValueError, match="got"):
        criteria.parse_criterion(text)


def test_every_preset_is_a_criterion_that_can_be_typed():
    presets = [criteria.room_use_criterion(key) for key in load_table("room_uses").keys]
    presets += [criteria.outdoor_limit(key) for key in load_table("outdoor_limits").keys]
    assert [criteria.parse_criterion(str(preset)) for preset in presets] == presets


def test_velocity_limits_are_interpolated_and_held_at_the_ends():
    limit = criteria.max_duct_velocity_m_s(
        nc=[30, 15, 60], round_section=[False, True, True], location=["ceiling", "exposed", "shaft"]
    )
    assert limit == approx([7.5, 8.6, 25.4])
    assert criteria.guide_neck_velocity_m_s(outlet=["diffuser", "linear_vertical"], nc=45).tolist() == [
        3.8,
        5.1,
    ]

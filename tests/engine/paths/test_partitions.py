import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ductnoise.engine import calculate, calculate_draft
from ductnoise.engine.paths import room_paths
from tests.engine.builders import flat, sheet_rows
from tests.engine.paths.helpers import box, building, faults, findings, heard, lg, path, source, wall


def with_panel(**panel):
    return building(sources=[source()], paths=[wall(panels=[{"area_m2": 10, **panel}])])


def test_a_wall_follows_the_guides_equation():
    assert heard(with_panel(tl_db=flat(30))) == pytest.approx(flat(90 + lg(4 * 10 / (20 * 20)) - 30))


def test_an_enclosure_in_a_room_is_rooms_in_series():
    drawn = building(
        rooms=[box("a"), box("b"), box("c")],
        sources=[source()],
        paths=[wall(), wall("b", "c", "next", tl=20)],
    )
    assert heard(drawn, "c") == pytest.approx(flat(90 + 2 * lg(10 / 20) - 50 + lg(4 / 20)))


def test_a_wall_both_ways_is_solved_as_a_loop():
    # Each way passes 10/20 of the power, so room a holds 1 / (1 - 1/4) of what the source gives it.
    drawn = building(sources=[source()], paths=[wall(tl=0), wall("b", "a", "back", tl=0)])
    assert heard(drawn, "a") == pytest.approx(flat(90 + lg(4 / 3) + lg(4 / 20)))


@settings(derandomize=True, max_examples=15, deadline=None)
@given(st.floats(0.1, 500), st.floats(0, 20))
def test_a_wall_never_passes_more_power_than_the_source_gives(area, tl):
    drawn = building(sources=[source()], paths=[wall(area_m2=area, tl=tl)])
    assert heard(drawn).max() <= 90 + lg(4 / 20) + 1e-9


def test_a_room_that_leaks_more_than_it_absorbs_is_warned_about():
    drawn = building(sources=[source()], paths=[wall(area_m2=40, tl=0)])
    assert heard(drawn, "a") == pytest.approx(flat(90 + lg(4 / 40)))
    assert [at for at, _ in findings(drawn, "partitions_exceed_absorption")] == ["a"]


def test_a_built_in_construction_marks_its_unpublished_band():
    drawn = with_panel(construction="concrete_block_200")
    assert 80 - heard(drawn) == pytest.approx([35, 35, 41, 44, 50, 57, 64, 64])
    (row,) = [row for row in sheet_rows(calculate(drawn).detail("b")) if row["method"] == "table_tl"]
    assert row["extrapolated"] == [7]


def test_an_estimate_follows_the_mass_law_and_says_what_it_assumes():
    limp = with_panel(estimate={"surface_mass_kg_m2": 20})
    normal = 20 * np.log10(500 * 20) - 42.5
    assert 80 - heard(limp)[3] == pytest.approx(normal - lg(0.23 * normal), abs=0.4)
    assert "coincidence" in findings(limp, "transmission_loss_assumed")[0][1]
    # 8 mm glass has its critical frequency near 1.5 kHz.
    glass = with_panel(estimate={"surface_mass_kg_m2": 20, "thickness_mm": 8, "youngs_modulus_gpa": 70})
    assert (heard(glass) - heard(limp)).argmax() == 5
    double = with_panel(estimate={"surface_mass_kg_m2": 10, "cavity_mm": 100})
    assert heard(double)[4] < heard(limp)[4] - 15


def test_the_level_difference_and_its_grade_need_no_source():
    drawn = building(paths=[wall(tl=47), wall(id="other", tl=47)])
    (pair,) = room_paths(calculate(drawn), "b")
    assert [(each["level_difference_db"], each["grade"]) for each in pair["paths"]] == [
        (flat(50), "Dr-40")
    ] * 2
    assert (pair["level_difference_db"], pair["grade"], pair["governing_band_hz"]) == (
        flat(47),
        "Dr-35",
        2000,
    )


@pytest.mark.parametrize(
    ("partition", "field"),
    [
        (wall(end="a"), "to"),
        (wall(start="nowhere"), "from"),
        (wall("outside", "outside"), "to"),
        (wall(panels=[]), "panels"),
        (wall(panels=[{"area_m2": 1}]), "panels.0.tl_db"),
        (wall(panels=[{"area_m2": 1, "tl_db": flat(9), "construction": "glass_4"}]), "panels.0.tl_db"),
        (wall(tl=-5, panels=[{"area_m2": 0, "tl_db": flat(9)}]), "panels.0.area_m2"),
        (
            wall(panels=[{"area_m2": 1, "estimate": {"surface_mass_kg_m2": 9, "thickness_mm": 12}}]),
            "panels.0.estimate.youngs_modulus_gpa",
        ),
        (path("door", id="wall"), "kind"),
    ],
)
def test_a_faulty_partition_is_named(partition, field):
    assert faults(building(sources=[source()], paths=[partition])) == [("wall", field)]


def test_an_unfinished_wall_leaves_only_the_room_behind_it_incomplete():
    result = calculate_draft(building(sources=[source()], paths=[wall(panels=[{"area_m2": 1}])]))
    receivers = result.analysis()["receivers"]
    assert (receivers["a"]["status"], receivers["b"]["status"]) == ("no_criterion", "incomplete")
    assert room_paths(result, "b") == []


def test_outdoor_fields_on_an_indoor_wall_are_warned_about():
    drawn = building(paths=[wall(q=4, position_m=[0, 0, 1], incidence="diffuse")])
    assert len(findings(drawn, "unused_field")) == 3


def test_a_wall_larger_than_its_room_is_queried():
    # A room of 5 × 5 × 2.5 m has 100 m² of surface.
    assert not findings(building(paths=[wall(area_m2=100)]), "partition_exceeds_room")
    assert "100 m²" in findings(building(paths=[wall(area_m2=140)]), "partition_exceeds_room")[0][1]

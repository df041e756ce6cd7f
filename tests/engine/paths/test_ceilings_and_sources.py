import numpy as np
import pytest

from ductnoise.engine import calculate
from tests.engine.builders import flat
from tests.engine.paths.helpers import box, building, faults, findings, heard, lg, path, source, wall

TILE = path("ceiling", ceiling="mineral_fibre_16_heavy")


@pytest.mark.parametrize("absorption", [0.1, 0.4])
def test_the_radiated_path_of_ahri_885_table_8(absorption):
    # AHRI Standard 885-2008 prints 125 Hz to 4 kHz. No room effect follows, so the finishes cannot matter.
    unit = source(lw_db=[0, 64, 60, 57, 58, 55, 52, 0], terminal_unit=True)
    rooms = [box("a", absorption=absorption), box("b", absorption=absorption)]
    assert heard(building(rooms=rooms, sources=[unit], paths=[TILE]))[1:7] == pytest.approx(
        [46, 41, 37, 32, 24, 16]
    )


def test_sound_through_a_ceiling_goes_on_through_a_wall():
    paths = [path("ceiling", effect_db=flat(20)), wall("b", "c")]
    drawn = building(rooms=[box("a"), box("b"), box("c")], sources=[source()], paths=paths)
    assert heard(drawn, "c") == pytest.approx(flat(70 - 30 + lg(10 / 20)))


def test_a_ceilings_attenuation_is_followed_by_the_room_effect():
    drawn = building(sources=[source()], paths=[path("ceiling", attenuation="gypsum_board_16")])
    assert heard(drawn) == pytest.approx(90 - np.array([10, 15, 22, 26, 30, 28, 30, 30]) + lg(4 / 20))


def test_a_ceiling_modelled_both_ways_is_warned_about():
    assert findings(building(paths=[TILE, wall()]), "ceiling_counted_twice")


@pytest.mark.parametrize(
    ("ceiling", "field"),
    [
        (path("ceiling"), "ceiling"),
        (TILE | {"effect_db": flat(9)}, "effect_db"),
        (TILE | {"to": "outside"}, "to"),
    ],
)
def test_a_faulty_ceiling_is_named(ceiling, field):
    assert faults(building(paths=[ceiling])) == [("ceiling", field)]


def by_pressure(**fields):
    return building(sources=[source(lw_db=None, lp_db=flat(69), room_effect_db=flat(0), **fields)])


def test_a_pressure_is_converted_with_its_distance_and_never_taken_for_a_power():
    assert heard(by_pressure(measured_at_m=1), "a") == pytest.approx(flat(69 + 8), abs=0.03)
    assert heard(by_pressure(measured_at_m=1.5, measured_q=1), "a") == pytest.approx(
        flat(69 + 14.5), abs=0.03
    )
    assert findings(by_pressure(measured_at_m=1), "power_from_pressure")
    assert faults(by_pressure()) == [("unit", "measured_at_m")]


def test_a_large_machine_is_measured_on_a_box_round_it():
    # By hand: a box of 5 x 4 x 3 m has a top of 20 m² and sides of 54 m².
    drawn = by_pressure(measured_at_m=1, machine_size_m=[3, 2, 2])
    assert heard(drawn, "a") == pytest.approx(flat(69 + lg(74)))


def test_a_weighting_comes_off_a_pressure_once():
    added = heard(by_pressure(measured_at_m=1, weighting="A"), "a") - heard(by_pressure(measured_at_m=1), "a")
    assert added == pytest.approx([26.2, 16.1, 8.6, 3.2, 0, -1.2, -1.0, 1.1])


@pytest.mark.parametrize("fields", [{"lw_db": None}, {"lp_db": flat(60), "measured_at_m": 1}])
def test_a_source_has_a_power_or_a_pressure(fields):
    assert faults(building(sources=[source(**fields)])) == [("unit", "lw_db")]


def test_one_void_over_several_rooms_is_warned_about():
    def ceilings(*rooms):
        paths = [
            {"id": f"to-{room}", "kind": "ceiling", "from": "void", "to": room, "effect_db": [20] * 8}
            for room in rooms
        ]
        made = {
            "format": "ductnoise/1",
            "name": "",
            "rooms": [box(name) for name in ("void", *rooms)],
            "paths": paths,
        }
        return [w["at"] for w in calculate(made).to_dict()["warnings"] if w["code"] == "shared_void"]

    assert ceilings("a", "b") == ["void"]
    assert ceilings("a") == []

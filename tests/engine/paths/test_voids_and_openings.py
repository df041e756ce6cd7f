"""One void over several rooms, return grilles and transfer boots. All figures are by hand."""

import pytest

from tests.engine.builders import design, fan, flat, plain_end, room
from tests.engine.equipment import codes, heard, link, near, plus, refused, result

SIZE = {"width_mm": 600, "height_mm": 300}


def floor(below=("a", "b", "c"), **place):
    """80 dB in a void 0.9 m high, over like rooms whose ceilings take off 20 dB."""
    return design(
        rooms=[room("void", height_m=0.9, criterion=None), *map(room, below)],
        sources=[{"id": "unit", "room": "void", "lw_db": flat(80), **place}],
        paths=[link("ceiling", "void", name, effect_db=flat(20)) for name in below],
    )


def levels(raw):
    return [found["lp_db"][3] for name, found in result(raw)["receivers"].items() if name != "void"]


def test_without_a_place_a_source_is_above_every_room():
    assert levels(floor()) == near([60, 60, 60])
    assert "shared_void" in codes(floor())


def test_the_other_rooms_get_their_share_of_the_floor():
    assert levels(floor(above="a")) == near([60, 55.23, 55.23])
    assert codes(floor(above="a")) & {"shared_void", "void_distance_assumed"} == {"void_distance_assumed"}


def test_distances_replace_the_share():
    raw = floor("abcd", above="a", void_distances_m={"b": 1, "c": 3, "d": 10})
    assert levels(raw) == near([60, 60 - 3.1, 60 - 6.9, 60 - 13.9])


def test_a_distance_counts_under_a_void_with_one_ceiling():
    assert levels(floor("a", void_distances_m={"a": 3})) == near([60 - 6.9])


@pytest.mark.parametrize(
    "place", [{"above": "void"}, {"above": "nowhere"}, {"void_distances_m": {"nowhere": 1}}]
)
def test_a_place_must_be_over_a_room_with_a_ceiling_from_that_void(place):
    assert refused(floor(**place)) == [("unit", *place)]


def opening(kind, **fields):
    """A duct that brings 80 dB into a void with 50 m² of absorption, and an opening from there to the office."""
    rooms = [
        room("void", role="void", criterion=None, length_m=10, width_m=10, height_m=1.25, absorption=0.2),
        room(),
    ]
    way = link(kind, "void", "office", "way", **SIZE, **{"room_effect_db": flat(0)} | fields)
    return design(fan(), plain_end(room="void"), rooms=rooms, paths=[way])


THROUGH_A_HOLE_DB = 80 - 24.44  # 10 lg(0.18/50)
BOOT = {"length_m": 2, "lining_mm": 25, "elbows": 1}
BOOT_DB = [12.0, 7.4, 7.7, 18.1, 36.6, 32.6, 26.8, 23.6]


def test_a_grille_passes_its_share_of_the_voids_absorption():
    assert heard(opening("grille")) == near(flat(THROUGH_A_HOLE_DB))
    assert heard(opening("grille", count=4)) == near(flat(THROUGH_A_HOLE_DB + 6.02))
    assert "grille_distance_assumed" in codes(opening("grille"))


def test_a_boot_adds_up_its_length_its_elbow_and_one_end():
    assert heard(opening("transfer_boot", **BOOT)) == near(
        [THROUGH_A_HOLE_DB - loss for loss in BOOT_DB], 0.1
    )


def test_a_boot_earns_at_most_40_db():
    assert heard(opening("transfer_boot", **BOOT | {"elbows": 2}))[4] == near(THROUGH_A_HOLE_DB - 40)


def test_a_boots_level_difference_is_that_of_a_panel():
    raw = opening("transfer_boot", **BOOT, room_effect_db=None)
    raw["rooms"][1]["absorption"] = 20 / 241.2
    (pair,) = result(raw | {"rooms": [raw["rooms"][0] | {"criterion": "NC-50"}, raw["rooms"][1]]})[
        "between_rooms"
    ]
    assert pair["level_difference_db"] == near(plus(BOOT_DB, 20.5), 0.15)


def test_a_ducts_end_nearby_adds_its_direct_sound():
    # 0.18 (1/50 + 2/4π) = 0.0322 of the power.
    raw = opening("grille", duct_end_distance_m=1)
    assert heard(raw) == near(flat(80 - 14.92))
    assert "grille_near_duct_end" in codes(raw)


def test_a_listeners_distance_adds_the_grilles_own_direct_sound():
    # R = 48.24/0.8 = 60.3 m², and 10 lg(2/4π + 4/60.3) = −6.47.
    assert heard(opening("grille", room_effect_db=None, distance_m=1)) == near(flat(THROUGH_A_HOLE_DB - 6.47))


def test_openings_pass_no_more_power_than_there_is():
    assert heard(opening("grille", count=1000)) == near(flat(80))


def test_the_end_that_is_named_must_open_into_that_space():
    assert refused(opening("grille", duct_end_distance_m=1, duct_end="fan")) == [("way", "duct_end")]

"""Louvres that face a direction. The figures are read from SRL's two tables."""

import numpy as np
import pytest

from ductnoise.acoustics.louvres import louvre_directivity_db
from ductnoise.engine import calculate
from ductnoise.engine.outdoors import site_map, site_section
from tests.engine.builders import design, fan, flat, plain_end
from tests.engine.equipment import heard, link, near, refused

FACE = {"width_m": 1, "height_m": 0.5}
FREE_FIELD_DB = 80 - 30.99  # at 10 m


def towards(angle_deg, around_deg=0):
    angle, around = np.radians(angle_deg), np.radians(around_deg)
    return np.stack(
        np.broadcast_arrays(np.cos(angle), np.sin(angle) * np.cos(around), np.sin(angle) * np.sin(around)),
        axis=-1,
    )


def site(point_m, **facing):
    source = {"id": "louvre", "room": "outside", "lw_db": flat(80), "position_m": [0, 0, 2]}
    source["facing"] = {"angle_deg": 90, **FACE} | facing
    return design(sources=[source], site={"receivers": [{"id": "house", "position_m": point_m}]})


@pytest.mark.parametrize(
    ("point_m", "facing", "index_db"),
    [
        ([0, 10, 2], {}, 3.5 + 3),
        ([8.66, 5, 2], {}, 1 + 3),
        ([0, 5, 10.66], {}, 3.5 + 1.5),
        ([0, -10, 2], {}, 3.5 - 3),  # the smaller of the two falls, once
        ([0, 0, 12], {"tilt_deg": 90}, 3.5 + 3),
    ],
)
def test_the_directivity_replaces_q(point_m, facing, index_db):
    raw = site(point_m, **facing)
    assert heard(raw, "house")[2] == near(FREE_FIELD_DB + index_db)
    assert site_section(calculate(raw), "louvre", "house")["rows"][-1]["values"][2] == near(
        FREE_FIELD_DB + index_db, 0.06
    )


def test_the_map_agrees_with_receivers_in_front_and_behind():
    values = site_map(calculate(site([0, 10, 2])), height_m=2, bounds_m=[-10, -10, 10, 10], size=3)["values"]
    levels = [calculate(site([0, y, 2])).to_dict()["receivers"]["house"]["dba"] for y in (-10, 10)]
    assert [values[0][1], values[2][1]] == near(levels)


def test_it_is_continuous_and_never_below_the_lower_of_its_two_planes():
    angle, around = np.meshgrid(np.arange(0, 180.1, 0.5), np.arange(0, 360, 2), indexing="ij")
    index_db = louvre_directivity_db(towards(angle, around), width_m=3, height_m=0.5)
    assert max(np.abs(np.diff(index_db, axis=axis)).max() for axis in (0, 1)) < 1
    assert np.ptp(index_db[[0, -1]], axis=1).max() < 1e-6
    assert (index_db >= np.minimum(index_db[:, [0]], index_db[:, [45]]) - 1e-9).all()
    assert index_db.min() == near(-20 + 3)  # at 250 Hz: the wide side's rear, and the other side's axis


def test_a_terminal_takes_its_face_from_its_section():
    outlet = plain_end(room="outside", room_effect_db=None, position_m=[0, 0, 2], facing={"angle_deg": 0})
    raw = design(
        fan(width_mm=1000, height_mm=500),
        outlet,
        site={"receivers": [{"id": "house", "position_m": [10, 0, 2]}]},
    )
    assert heard(raw, "house")[2] == near(FREE_FIELD_DB + 6.5)


def test_a_facade_hears_the_directivity():
    def indoors(angle_deg):
        wall = link(
            "partition",
            "outside",
            "office",
            panels=[{"area_m2": 10, "tl_db": flat(20)}],
            position_m=[0, 10, 2],
        )
        return heard(site([5, 5, 2], angle_deg=angle_deg) | {"paths": [wall]})[2]

    assert indoors(90) - indoors(30) == near(2.5)


def test_a_point_source_needs_the_size_of_its_face():
    assert refused(site([0, 10, 2], width_m=None)) == [("louvre", "facing.width_m")]

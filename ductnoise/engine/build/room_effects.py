"""The rows that turn a sound power into a sound pressure in a room."""

import math
from collections.abc import Sequence

import numpy as np

from ductnoise.acoustics import rooms
from ductnoise.engine.build.spaces import Spaces
from ductnoise.engine.read.room import Room
from ductnoise.engine.workings import DESIGN, GUIDE, Input, Method, Term
from ductnoise.i18n import N_

_SCHULTZ = N_("Schultz, 1985, and the ASHRAE Handbook (as reproduced elsewhere)")

GIVEN = Method("room_effect_given", N_("Room effect, as given"), "Lp = Lw − ΔL", DESIGN)
DIRECT_AND_REVERBERANT = Method(
    "room_effect",
    N_("Room effect, with the room constant R"),
    "ΔL = −10 lg[Q/(4π r²) + 4/R]; R = A/(1 − A/S)",
    GUIDE,
    N_("A room of ordinary proportions, whose field is diffuse."),
)
DIFFUSE = Method(
    "room_effect_diffuse",
    N_("Room effect, with the absorption area A"),
    "ΔL = −10 lg(4/A)",
    GUIDE,
    N_("Sound through a surface, or a source without a position: no direct sound is counted."),
)
SCHULTZ = Method(
    "room_effect_schultz",
    N_("Room effect, by Schultz"),
    "ΔL = 10 lg r + 5 lg V + 3 lg f − 12",
    _SCHULTZ,
    N_("A normally furnished room of up to 425 m³. Finishes and directivity do not enter it."),
)
SCHULTZ_ARRAY = Method(
    "room_effect_schultz_array",
    N_("Room effect of a ceiling array, by Schultz"),
    "ΔL = 27.6 lg h + 5 lg(F/(N h²)) + 3 lg f − 1.3 lg N − 15.8",
    _SCHULTZ,
    N_("Four or more like outlets in a ceiling, heard 1.5 m above the floor. It includes their number."),
)
LIKE_SOURCES = Method("like_sources", N_("All the like terminals together"), "ΔL = −10 lg N", GUIDE)


def given(effect_db: Sequence[float]) -> Term:
    return Term("loss", GIVEN, np.array(effect_db, dtype=np.float64))


def like_sources(count: int) -> list[Term]:
    if count == 1:
        return []
    return [Term("loss", LIKE_SOURCES, np.full(8, -10 * math.log10(count)), [Input("N", N_("Count"), count)])]


def schultz_array(room: Room, count: int) -> Term:
    floor_m2 = room.floor_area_m2
    inputs = [
        Input("h", N_("Height"), room.height_m, "m"),
        Input("F", N_("Floor area"), floor_m2, "m²"),
        Input("N", N_("Count"), count),
    ]
    effect_db = rooms.schultz_array_room_effect_db(
        height_m=room.height_m, floor_area_m2=floor_m2, count=count
    )
    return Term("loss", SCHULTZ_ARRAY, effect_db, inputs)


def by_equation(spaces: Spaces, r: int, distance_m: float, q: float) -> Term:
    """The room's own equation at a distance, or its diffuse field where the distance is NaN."""
    absorption = spaces.absorption_input(spaces.rooms[r].id)
    if math.isnan(distance_m):
        return Term(
            "loss", DIFFUSE, rooms.diffuse_room_effect_db(absorption_m2=absorption.value), [absorption]
        )
    distance = Input("r", N_("Distance to the listener"), distance_m, "m")
    if spaces.rooms[r].room_equation == "schultz":
        effect_db = rooms.schultz_room_effect_db(distance_m=distance_m, volume_m3=spaces.volume_m3[r])
        return Term(
            "loss", SCHULTZ, effect_db, [distance, Input("V", N_("Volume"), spaces.volume_m3[r], "m³")]
        )
    inputs = [
        distance,
        Input("Q", N_("Directivity Q"), q),
        Input("S", N_("Surface of the room"), spaces.surface_m2[r], "m²"),
        absorption,
        Input("R", N_("Room constant"), spaces.constant_m2[r], "m²"),
    ]
    effect_db = rooms.room_effect_db(distance_m=distance_m, room_constant_m2=spaces.constant_m2[r], q=q)
    return Term("loss", DIRECT_AND_REVERBERANT, effect_db, inputs)

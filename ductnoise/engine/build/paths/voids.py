"""One void over several rooms: how much less a room hears of what is above another."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ductnoise.acoustics import ceilings
from ductnoise.acoustics.levels import to_db
from ductnoise.engine.build.graph import Arrival, Graph
from ductnoise.engine.build.spaces import Spaces
from ductnoise.engine.read.faults import quoted
from ductnoise.engine.read.fields import OUTSIDE
from ductnoise.engine.read.machines import RooftopUnit
from ductnoise.engine.read.passes import Passes
from ductnoise.engine.read.paths import Ceiling
from ductnoise.engine.read.voids import InVoid
from ductnoise.engine.workings import ENERGY, Check, Input, Method, Term
from ductnoise.i18n import N_, Message

_PLACING = ("above", "void_distances_m", "passes")
_OWN = N_("Our own estimate")
ALONG_VOID = Method(
    "void_distance",
    N_("Along the void"),
    "ΔL = 10 lg[G(r0)/G(r0 + d)]; G(r) = Σ (1 − α)^|n|/(r² + n²h²); r0 = 1.5",
    _OWN,
    N_("Two parallel mirrors. It is checked against no measurement, and ignores beams and ducts in the way."),
    estimate=True,
)
BY_AREA = Method(
    "void_share",
    N_("Share of the void that is over this room"),
    "ΔL = 10 lg(ΣS/S)",
    _OWN,
    N_(
        "Right on average, but too kind to the room next to one loud source. It is checked against no measurement."
    ),
    estimate=True,
)
INTO_VOID = Method("into_void", N_("Power that enters the void"), "ΔL = −10 lg N", ENERGY)
SHARED_VOID = Check(
    "shared_void",
    N_("One void lies over several rooms"),
    N_("What has no place in it counts as right above every room. Say which room each source is above."),
)
NO_DISTANCES = Check(
    "void_distance_assumed",
    N_("Sound in a void is shared among rooms by their area"),
    N_("That is too kind to the room next to a loud source. Give its distances to the rooms beside it."),
    "assumption",
)


def place_in_void(arrival: Arrival) -> InVoid | None:
    """Where the part behind an arrival says that it stands, whether or not it has said so yet."""
    place = vars(arrival.part).get("passes") or arrival.part
    if arrival.space == OUTSIDE and isinstance(place, RooftopUnit):
        return None  # its place is under the roof
    return place if isinstance(place, InVoid) else None


def check_places(graph: Graph, arrivals: Sequence[Arrival], below: Mapping[str, set[str]]) -> None:
    """Refuse what names a room that has no ceiling from the space that it radiates into."""
    for arrival in arrivals:
        if arrival.part.__pydantic_fields_set__.isdisjoint(_PLACING):  # true of most, and quick to tell
            continue
        place = place_in_void(arrival)
        for field, room in _named_rooms(place) if place else ():
            prefix = "passes." if isinstance(place, Passes) else ""
            if room not in below.get(arrival.space, ()) and graph.has_space(
                arrival.part, prefix + field, room, outside=False
            ):
                message = Message(
                    "No ceiling leads from {void} to {room}. Add one, or put this in that room's void.",
                    void=quoted(arrival.space),
                    room=quoted(room),
                )
                graph.refuse(arrival.part, prefix + field, message)


def _named_rooms(place: InVoid) -> Iterator[tuple[str, str]]:
    if place.above is not None:
        yield "above", place.above
    yield from (("void_distances_m", room) for room in place.void_distances_m or ())


def void_terms(spaces: Spaces, arrival: Arrival, ceiling: Ceiling, all_floors_m2: float) -> list[Term]:
    """From the power at an arrival's node to that which counts as right above the ceiling."""
    terms, place = [], place_in_void(arrival)
    if arrival.room_gain is not None:
        terms.append(Term("loss", INTO_VOID, -to_db(arrival.room_gain)))
    elif arrival.count > 1:
        terms.append(
            Term(
                "loss", INTO_VOID, np.full(8, -to_db(arrival.count)), [Input("N", N_("Count"), arrival.count)]
            )
        )
    if place is None or place.above == ceiling.to:
        return terms
    if (distance_m := (place.void_distances_m or {}).get(ceiling.to)) is not None:
        void = spaces.index[ceiling.from_]
        height_m, absorption = (
            spaces.rooms[void].height_m,
            spaces.absorption_m2[void] / spaces.surface_m2[void],
        )
        inputs = [
            Input("d", N_("Horizontal distance"), distance_m, "m"),
            Input("h", N_("Height of the void"), height_m, "m"),
            Input("α", N_("Mean absorption coefficient"), absorption),
        ]
        loss_db = ceilings.along_void_db(distance_m=distance_m, height_m=height_m, absorption=absorption)
        terms.append(Term("loss", ALONG_VOID, loss_db, inputs))
    elif place.above is not None:
        floor_m2 = spaces.rooms[spaces.index[ceiling.to]].floor_area_m2
        inputs = [
            Input("S", N_("Floor area"), floor_m2, "m²"),
            Input("ΣS", N_("Floor area of all the rooms under the void"), all_floors_m2, "m²"),
        ]
        terms.append(Term("loss", BY_AREA, np.full(8, to_db(all_floors_m2 / floor_m2)), inputs))
    return terms


def warn_of_shared_void(graph: Graph, void: str, arrivals: Sequence[Arrival], below: set[str]) -> None:
    room = graph.spaces.rooms[graph.spaces.index[void]]
    places = [(arrival.part, place_in_void(arrival)) for arrival in arrivals]
    unplaced = [
        part
        for part, place in places
        if place and place.above is None and not below <= set(place.void_distances_m or ())
    ]
    if unplaced or not any(place for _, place in places):
        names = ", ".join(dict.fromkeys(part.title for part in unplaced[:10]))
        message = Message("It has ceilings to {count} rooms.", count=len(below))
        graph.warn(
            SHARED_VOID,
            room,
            Message("{message} Without a place: {names}.", message=message, names=names)
            if names
            else message,
        )
    by_area = sum(
        bool(place and place.above and below - {place.above, *(place.void_distances_m or ())})
        for _, place in places
    )
    if by_area:
        graph.warn(NO_DISTANCES, room, Message("Sources in it without distances: {count}.", count=by_area))

"""Every room's size and absorption as arrays."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ductnoise.acoustics import air, rooms
from ductnoise.acoustics.bands import Flags, Floats, Indexes
from ductnoise.engine.read.faults import Fault
from ductnoise.engine.read.room import Room
from ductnoise.engine.workings import OUT_OF_RANGE, Check, Input, Notice, band_list
from ductnoise.i18n import N_, Message, Quantity

LEAKY_ROOM = Check(
    "partitions_exceed_absorption",
    N_("A room's partitions pass more sound than the room absorbs"),
    N_(
        "What they pass is used as the absorption, so that no energy is created. Count openings in the absorption."
    ),
)
SURFACES_DIFFER = Check(
    "surfaces_differ",
    N_("A room's surfaces do not add up to its size"),
    N_("Only the listed surfaces absorb. Check that the floor, the ceiling and all four walls are there."),
)
ABSORPTION_ASSUMED = Check(
    "absorption_assumed",
    N_("A finish has no published absorption in some bands"),
    N_(
        "8 kHz repeats 4 kHz; 63 Hz repeats 125 Hz, halved if porous. Enter measured values if these bands govern."
    ),
    "assumption",
)
_LEAST_ABSORPTION = 1e-3
_WALL_TOLERANCE_M = 0.1


class Spaces:
    """`escaping_m2` gives, by room id, the ΣSτ of the partitions that lead out of it."""

    def __init__(self, all_rooms: Sequence[Room], escaping_m2: Mapping[str, Floats]) -> None:
        self.rooms = all_rooms
        self.index = {room.id: r for r, room in enumerate(all_rooms)}
        self.faults = [Fault("invalid", room.id, *fault) for room in all_rooms for fault in room.faults()]
        self.limits = [room.limits for room in all_rooms]
        self.size_m = np.array([room.size_m for room in all_rooms], dtype=np.float64).reshape(-1, 3)
        self.volume_m3: Floats = self.size_m.prod(axis=1)
        self.surface_m2 = rooms.box_surface_m2(self.size_m)
        self._take_outlines()
        self._place_listeners()
        self._stated_m2 = self._stated_absorption()
        self.absorption_m2 = self._stated_m2.copy()
        for room_id, area_m2 in escaping_m2.items():
            if (r := self.index.get(room_id)) is not None:
                self.absorption_m2[r] = np.maximum(self.absorption_m2[r], area_m2)
        self.constant_m2 = rooms.room_constant_m2(
            absorption_m2=self.absorption_m2, surface_m2=self.surface_m2
        )

    def _take_outlines(self) -> None:
        self.corner_m = np.zeros((len(self.rooms), 2))  # the least x and y of each floor
        self._traced = np.array([room.outline_m is not None for room in self.rooms], dtype=bool)
        self._floors = np.full(len(self.rooms), None)
        for r in np.flatnonzero(self._traced).tolist():
            room = self.rooms[r]
            self.corner_m[r], self._floors[r] = room.corner_m, room.floor
            self.volume_m3[r] = room.floor_area_m2 * room.height_m
            self.surface_m2[r] = 2 * room.floor_area_m2 + room.perimeter_m * room.height_m

    def nearest_inside(self, plan_m: Floats, room: Indexes) -> Floats:
        """For each [x, y], the nearest point of its room's floor."""
        inside_m: Floats = np.clip(plan_m, self.corner_m[room], self.corner_m[room] + self.size_m[room, :2])
        if (traced := self._traced[room]).any():
            import shapely  # slow to import, and most designs have no outline

            lines = shapely.shortest_line(self._floors[room[traced]], shapely.points(plan_m[traced]))
            inside_m[traced] = shapely.get_coordinates(lines)[::2]
        return inside_m

    def excludes(self, points_m: Floats, room: Indexes) -> Flags:
        """Which points lie outside their rooms."""
        plan_m, height_m = points_m[:, :2], points_m[:, 2]
        beside_m = np.abs(plan_m - self.nearest_inside(plan_m, room)).max(axis=1)
        beyond_m = np.maximum(beside_m, np.maximum(-height_m, height_m - self.size_m[room, 2]))
        return np.asarray(beyond_m > _WALL_TOLERANCE_M)

    def _place_listeners(self) -> None:
        listeners = [room.listeners_m for room in self.rooms]
        self.listeners_m = np.array([point for points in listeners for point in points]).reshape(-1, 3)
        self.listeners_room = np.repeat(np.arange(len(listeners)), list(map(len, listeners)))
        for k in np.flatnonzero(self.excludes(self.listeners_m, self.listeners_room)).tolist():
            r = int(self.listeners_room[k])
            field = f"listeners_m.{k - np.searchsorted(self.listeners_room, r)}"
            self.faults.append(Fault("invalid", self.rooms[r].id, field, self.rooms[r].outside_message()))

    def _stated_absorption(self) -> Floats:
        faulty = {fault.at for fault in self.faults}
        surface_m2 = self.surface_m2[:, np.newaxis]
        means = [None if room.objects else room.absorption for room in self.rooms]
        bands = [mean if isinstance(mean, list) else [1 if mean is None else mean] * 8 for mean in means]
        area_m2: Floats = np.array(bands).reshape(-1, 8) * surface_m2
        for r, mean in enumerate(means):
            if mean is None and (room := self.rooms[r]).id not in faulty:
                area_m2[r] = room.absorption_area_m2(float(self.surface_m2[r]))
        for r in np.flatnonzero((area_m2 < _LEAST_ABSORPTION * surface_m2).any(axis=1)).tolist():
            message = Message(
                "A room needs some absorption in every band: a mean coefficient of at least 0.001."
            )
            self.faults.append(Fault("invalid", self.rooms[r].id, "absorption", message))
            area_m2[r] = surface_m2[r]
        return area_m2

    def absorption_input(self, room_id: str, symbol: str = "A") -> Input:
        return Input(symbol, N_("Absorption area"), self.absorption_m2[self.index[room_id]], "m²")

    def reverberation_s(self, r: int) -> list[tuple[str, Floats]]:
        volume, surface, area = self.volume_m3[r], self.surface_m2[r], self.absorption_m2[r]
        air_db_per_m = air.air_absorption_db_per_m(temperature_c=20, humidity_pct=50)
        return [
            (N_("Sabine"), rooms.sabine_time_s(volume_m3=volume, absorption_m2=area)),
            (N_("Eyring"), rooms.eyring_time_s(volume_m3=volume, surface_m2=surface, absorption_m2=area)),
            (
                N_("Eyring-Knudsen, 20 °C, 50 %"),
                rooms.eyring_knudsen_time_s(
                    volume_m3=volume, surface_m2=surface, absorption_m2=area, air_db_per_m=air_db_per_m
                ),
            ),
        ]

    def notices(self) -> Iterator[Notice]:
        raised = self.absorption_m2 > self._stated_m2
        for r in np.flatnonzero(raised.any(axis=1)).tolist():
            message = Message("ΣSτ replaces A at {bands} Hz.", bands=band_list(raised[r]))
            yield Notice(LEAKY_ROOM, self.rooms[r].id, message)
        too_dead = self.absorption_m2 > (rooms.MAX_ABSORPTION + 1e-9) * self.surface_m2[:, np.newaxis]
        for r in np.flatnonzero(too_dead.any(axis=1)).tolist():
            message = Message(
                "The mean absorption is held at 0.99 at {bands} Hz.", bands=band_list(too_dead[r])
            )
            yield Notice(OUT_OF_RANGE, self.rooms[r].id, message)
        for room, surface_m2 in zip(self.rooms, self.surface_m2.tolist(), strict=True):
            if room.surfaces:
                yield from _surface_notices(room, surface_m2)


def _surface_notices(room: Room, surface_m2: float) -> Iterator[Notice]:
    listed = sum(surface.area_m2 for surface in room.surfaces)
    if abs(listed - surface_m2) > 0.05 * surface_m2:
        message = Message(
            "{listed} are listed; the room has {whole}.",
            listed=Quantity(listed, "m²"),
            whole=Quantity(surface_m2, "m²"),
        )
        yield Notice(SURFACES_DIFFER, room.id, message)
    finishes = [surface.finish for surface in room.surfaces if surface.finish]
    if finishes and (assumed := np.asarray(rooms.finish_extrapolated(finishes).any(axis=0))).any():
        yield Notice(ABSORPTION_ASSUMED, room.id, Message("Assumed at {bands} Hz.", bands=band_list(assumed)))

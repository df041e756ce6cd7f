"""The sheet rows of one path through the open air, and what is doubtful about it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ductnoise.acoustics import barriers, ground
from ductnoise.acoustics.bands import CENTRES_HZ, Floats, floats
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.engine.build.outdoors import methods
from ductnoise.engine.build.outdoors._propagation import Propagation, central_ray, propagate_to
from ductnoise.engine.build.outdoors._rays import NO_SCREEN, Rays
from ductnoise.engine.build.outdoors.terrain import Point, Radiator, Screen, Terrain
from ductnoise.engine.read.site import Barrier
from ductnoise.engine.workings import OUT_OF_RANGE, Check, Input, Term, band_list, range_message
from ductnoise.i18n import N_, Message

_RESISTIVITY_UNIT = "kPa·s/m²"
_ENDS_MATTER_DB = 1.0
_MID_BAND = 3


@dataclass(frozen=True)
class Route:
    """From a radiator to a point. `barriers` are the parts behind the terrain's screens."""

    terrain: Terrain
    barriers: Sequence[Barrier]
    radiator: Radiator
    point_m: Point

    @property
    def losses(self) -> Propagation:
        return propagate_to(self.terrain, self.radiator, self.point_m)

    @property
    def ray(self) -> Rays:
        return central_ray(self.terrain, self.radiator, self.point_m)

    @property
    def barrier(self) -> Barrier | None:
        """The one that governs."""
        return None if self.ray.screen[0] == NO_SCREEN else self.barriers[self.ray.screen[0]]

    def terms(self) -> list[Term]:
        terms, losses = [self._spreading()], self.losses
        if facing := self.radiator.facing:
            ahead, aside, up = self.radiator.as_faced(floats(self.point_m) - self.radiator.position_m)
            inputs = [
                Input("b", N_("Width"), facing.width_m, "m"),
                Input("h", N_("Height"), facing.height_m, "m"),
                Input("θ", N_("Angle from its axis"), _degrees(np.hypot(aside, up), ahead), "°"),
                Input("φ", N_("Angle round its axis"), _degrees(abs(up), abs(aside)), "°"),
            ]
            terms.append(Term("loss", methods.DIRECTIVITY, losses.directivity_db, inputs))
        if self.terrain.air is not None:
            inputs = [
                Input("t", N_("Temperature"), self.terrain.air[0], "°C"),
                Input("RH", N_("Relative humidity"), self.terrain.air[1], "%"),
                Input("α", N_("Air absorption"), 1000 * self.terrain.air_db_per_m, "dB/km"),
            ]
            terms.append(Term("loss", methods.AIR, losses.air_db, inputs))
        if self.terrain.resistivity is not None:
            terms.append(self._ground())
        if self.barrier is not None or np.abs(losses.barrier_db).max() > 1e-9:
            terms += self._barrier()
        return terms

    def _spreading(self) -> Term:
        radiator, (length, width) = self.radiator, self.radiator.sides_m
        offset = floats(self.point_m) - radiator.position_m
        along, across, normal = np.abs(radiator.axes @ offset)
        size = [Input("l", N_("Length"), length, "m"), Input("x", N_("Offset along the source"), along, "m")]
        if width:
            method = methods.PLANE
            inputs = [
                Input("d", N_("Perpendicular distance"), normal, "m"),
                *size,
                Input("b", N_("Height or depth"), width, "m"),
                Input("y", N_("Offset across the source"), across, "m"),
            ]
        elif length:
            method = methods.LINE
            inputs = [Input("r", N_("Perpendicular distance"), np.hypot(across, normal), "m"), *size]
        else:
            method, inputs = methods.POINT, [Input("r", N_("Distance"), np.linalg.norm(offset), "m")]
        return Term(
            "loss", method, self.losses.spreading_db, [*inputs, Input("Q", N_("Directivity Q"), radiator.q)]
        )

    def _heights(self) -> list[Input]:
        return [
            Input("hs", N_("Source height"), self.radiator.position_m[2], "m"),
            Input("hr", N_("Receiver height"), self.point_m[2], "m"),
            Input("d", N_("Horizontal distance"), self.ray.distance_m[0], "m"),
        ]

    def _ground(self) -> Term:
        section = self.ray.over_ground
        if self.ray.is_mixed[0]:
            change = Input(
                "x", N_("Distance to the change of ground"), floats(section.edge_distance_m)[0], "m"
            )
            inputs = [*self._heights(), *_resistivities(section), change]
            return Term("loss", methods.MIXED_GROUND, self.losses.ground_db, inputs)
        resistivity = Input(
            "σ", N_("Flow resistivity"), floats(section.source_resistivity)[0], _RESISTIVITY_UNIT
        )
        return Term("loss", methods.GROUND, self.losses.ground_db, [*self._heights(), resistivity])

    def _barrier(self) -> list[Term]:
        ray, losses, barrier, terrain = self.ray, self.losses, self.barrier, self.terrain
        geometry: list[Input] = []
        others: list[Input] = []
        if barrier is not None:
            screen = terrain.screens[ray.screen[0]]
            fresnel = barriers.fresnel_number(
                CENTRES_HZ,
                path_difference_m=ray.difference_m[0],
                speed_of_sound_m_s=terrain.speed_of_sound_m_s,
            )
            geometry = [
                Input("", N_("Barrier"), barrier.title),
                *self._heights(),
                Input("hB", N_("Barrier height"), barrier.height_m, "m"),
                Input("xB", N_("Distance to the barrier"), ray.near_m[0], "m"),
                Input("δ", N_("Path difference"), ray.difference_m[0], "m"),
                Input("N", N_("Fresnel number"), fresnel),
                Input("ΔLmax", N_("Upper limit"), screen.obstacle.limit_db, "dB"),
            ]
            if barrier.thickness_m:
                geometry.insert(6, Input("e", N_("Width of the top"), ray.far_m[0] - ray.near_m[0], "m"))
            others = self._other_ways(screen)
        if terrain.resistivity is not None:
            method = methods.FOUR_PATHS
            others = [*(_resistivities(ray.over_barrier) if barrier else ()), *others]
        elif np.allclose(losses.barrier_db, losses.diffraction_db):
            return [Term("loss", methods.MAEKAWA, losses.barrier_db, geometry)]
        else:
            method = methods.INSERTION
            others.append(
                Input("a", N_("Barrier allowance for reflecting ground"), terrain.barrier_allowance_db, "dB")
            )
        aside = Term(
            "info", methods.MAEKAWA, losses.diffraction_db, geometry, N_("Diffraction loss alone (Maekawa)")
        )
        return [aside, Term("loss", method, losses.barrier_db, others)]

    def _other_ways(self, screen: Screen) -> list[Input]:
        inputs = []
        if screen.counts_ends:
            left, right = screen.obstacle.end_differences_m(self.radiator.position_m, self.point_m)
            inputs += [
                Input("δ1", N_("Path difference round the left end"), left, "m"),
                Input("δ2", N_("Path difference round the right end"), right, "m"),
            ]
        if screen.tl_db is not None:
            inputs.append(Input("TL", N_("Transmission loss"), floats(screen.tl_db), "dB"))
        return inputs

    def barrier_doubts(self) -> Iterator[tuple[Check, Message]]:
        """Of the barrier that governs."""
        ray, barrier = self.ray, self.barrier
        if barrier is None or ray.difference_m[0] <= 0:
            return
        screen, diffraction_db = self.terrain.screens[ray.screen[0]], self.losses.diffraction_db
        needed_db = diffraction_db + barriers.TRANSMISSION_MARGIN_DB
        needed = " ".join(f"{value:.0f}" for value in np.ceil(needed_db.round(1)))
        if barrier.tl_db is None and not barrier.thickness_m:
            message = Message("It needs at least {needed} dB, from 63 Hz to 8 kHz.", needed=needed)
            yield methods.BARRIER_TL_ASSUMED, message
        elif barrier.tl_db is not None and (weak := floats(barrier.tl_db) < needed_db.round(1)).any():
            message = Message(
                "Short at {bands} Hz; it needs {needed} dB.", bands=band_list(weak), needed=needed
            )
            yield methods.BARRIER_TOO_LIGHT, message
        if not screen.counts_ends:
            ends = ray.round_the_ends(int(ray.screen[0]), np.array([True]), np.inf)[0]
            lost_db = float(to_db(1 + ends * to_power(diffraction_db))[_MID_BAND])
            if lost_db > _ENDS_MATTER_DB:
                yield methods.BARRIER_ENDS, Message("They would add {lost:.1f} dB at 500 Hz.", lost=lost_db)
        if self.terrain.resistivity is not None:
            limit_db = screen.obstacle.limit_db
            if (beyond := self.losses.barrier_db > limit_db).any():
                message = Message("Over {limit:g} dB at {bands} Hz.", limit=limit_db, bands=band_list(beyond))
                yield methods.BARRIER_OPTIMISTIC, message
            if barrier.thickness_m:
                yield (
                    methods.GROUND_APPROXIMATE,
                    Message("It counts as a thin wall at its more obstructive edge."),
                )

    def ground_doubts(self) -> Iterator[tuple[Check, Message]]:
        if self.terrain.resistivity is None:
            return
        if (distance_m := float(self.ray.distance_m[0])) > ground.CHECKED_DISTANCE_M.high:
            yield (
                OUT_OF_RANGE,
                range_message(ground.CHECKED_DISTANCE_M, distance_m, N_("Horizontal distance"), "m"),
            )
        changes = np.count_nonzero(np.diff(self.ray.stretches[1][0]))
        if changes == 1:
            yield (
                methods.GROUND_APPROXIMATE,
                Message("The ground changes on the way: up to 4 dB out near the dip."),
            )
        elif changes:
            message = Message(
                "The ground changes {count} times on the way, but the model has one change.", count=changes
            )
            yield methods.GROUND_APPROXIMATE, message


def _degrees(opposite: float, adjacent: float) -> float:
    return float(np.degrees(np.arctan2(round(opposite, 9), adjacent)).round(2))


def allowance_terms(allowance_db: Sequence[float] | Floats | None) -> list[Term]:
    return [] if allowance_db is None else [Term("loss", methods.ALLOWANCE, floats(allowance_db))]


def _resistivities(section: ground.GroundSection) -> list[Input]:
    near, far = floats(section.source_resistivity)[0], floats(section.receiver_resistivity)[0]
    return [
        Input("σs", N_("Flow resistivity on the source's side"), near, _RESISTIVITY_UNIT),
        Input("σr", N_("Flow resistivity on the receiver's side"), far, _RESISTIVITY_UNIT),
    ]

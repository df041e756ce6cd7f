"""What barriers and ground do to sound between pairs of points, as factors on energy."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ductnoise.acoustics import barriers, ground
from ductnoise.acoustics.bands import CENTRES_HZ, Flags, Floats, Indexes, floats
from ductnoise.acoustics.levels import to_power
from ductnoise.engine.build.outdoors.terrain import Terrain
from ductnoise.engine.time_limit import check_time

NO_SCREEN = -1
_CHUNK = 200  # pairs at a time: a band can take thousands of frequency lines for each
_CLEAR_OF_ENDS = 1e-4  # of the distance; the four paths need the edge strictly between the two points


class Rays:
    """n paths, from each row of `sources_m` to the same row of `receivers_m`."""

    def __init__(
        self, terrain: Terrain, sources_m: Floats, receivers_m: Floats, max_lines: int = 4000
    ) -> None:
        check_time()
        self.terrain, self.sources_m, self.receivers_m = terrain, sources_m, receivers_m
        self._max_lines = max_lines
        self.distance_m = np.hypot(*(receivers_m - sources_m)[:, :2].T)
        n = len(sources_m)
        #: The barrier with the largest path difference governs.
        self.screen: Indexes = np.full(n, NO_SCREEN)
        self.difference_m, self.near_m, self.far_m = np.full(n, -np.inf), np.zeros(n), np.zeros(n)
        for number, screen in enumerate(terrain.screens):
            crossing = screen.obstacle.crossing(sources_m, receivers_m)
            larger = crossing.path_difference_m > self.difference_m
            self.screen[larger] = number
            self.difference_m[larger] = crossing.path_difference_m[larger]
            self.near_m[larger], self.far_m[larger] = crossing.near_m[larger], crossing.far_m[larger]

    @cached_property
    def diffraction_db(self) -> Floats:
        """Maekawa's loss over the top of the governing barrier."""
        loss = np.zeros((len(self.screen), 8))
        for number, screen in enumerate(self.terrain.screens):
            here = self.screen == number
            loss[here] = self._maekawa_db(self.difference_m[here], screen.obstacle.limit_db)
        return loss

    def round_the_ends(self, number: int, here: Flags, limit_db: float) -> Floats:
        """The energy that passes both ends of a barrier, for the paths that `here` selects."""
        obstacle = self.terrain.screens[number].obstacle
        differences = obstacle.end_differences_m(self.sources_m[here], self.receivers_m[here])
        return floats(to_power(-self._maekawa_db(differences, limit_db)).sum(axis=1))

    @cached_property
    def barrier_gain(self) -> Floats:
        """The energy with the barrier over that without: over its top, round its ends and through it."""
        if self.terrain.resistivity is None:
            top = to_power(-np.maximum(self.diffraction_db - self.terrain.barrier_allowance_db, 0))
        else:
            top = np.ones((len(self.screen), 8))
            screened = self.screen != NO_SCREEN
            top[screened] = self._band_gain(ground.barrier_over_ground_field, self.over_barrier, screened)
            top[screened] /= self.ground_gain[screened]
        total = top.copy()
        for number, screen in enumerate(self.terrain.screens):
            here = self.screen == number
            if screen.counts_ends:
                total[here] += self.round_the_ends(number, here, screen.obstacle.limit_db)
            if screen.tl_db is not None:
                total[here] += to_power(-floats(screen.tl_db))
        return np.minimum(total, np.maximum(top, 1))

    @cached_property
    def ground_gain(self) -> Floats:
        """The energy over the bare ground over that in a free field."""
        gain = np.ones((len(self.screen), 8))
        if self.terrain.resistivity is not None:
            mixed = self.is_mixed
            gain[~mixed] = self._band_gain(ground.uniform_ground_field, self.over_ground, ~mixed)
            gain[mixed] = self._band_gain(ground.mixed_ground_field, self.over_ground, mixed)
        return gain

    @property
    def is_mixed(self) -> Flags:
        return np.not_equal(self.over_ground.source_resistivity, self.over_ground.receiver_resistivity)

    @cached_property
    def stretches(self) -> tuple[Floats, Floats]:
        return self.terrain.stretches(self.sources_m, self.receivers_m)

    @cached_property
    def over_ground(self) -> ground.GroundSection:
        """The model has one change of ground: from that at the source to that at the receiver.

        If those are alike and other ground lies between, the hardest of them is taken throughout.
        """
        ends, resistivities = self.stretches
        near, far = resistivities[:, 0], resistivities[:, -1]
        lengths = np.diff(ends, prepend=0.0)
        near_length, far_length = (
            (lengths * (resistivities == x[:, np.newaxis])).sum(1) for x in (near, far)
        )
        alike, hardest = near == far, resistivities.max(axis=1)
        return ground.GroundSection(
            self.sources_m[:, 2],
            self.receivers_m[:, 2],
            self.distance_m,
            np.where(alike, hardest, near),
            np.where(alike, hardest, far),
            self._between(self.distance_m * near_length / (near_length + far_length)),
        )

    @cached_property
    def over_barrier(self) -> ground.GroundSection:
        """A block counts as a thin wall at its more obstructive edge. Each leg has the ground where it reflects."""
        heights = floats([screen.obstacle.height_m for screen in self.terrain.screens] or [1.0])[self.screen]
        source, receiver = self.sources_m[:, 2], self.receivers_m[:, 2]
        near, far = barriers.path_difference_m(
            source_height_m=source,
            receiver_height_m=receiver,
            distance_m=self.distance_m,
            edge_distance_m=[self.near_m, self.far_m],
            edge_height_m=heights,
        )
        edge_m = self._between(np.where(near >= far, self.near_m, self.far_m))
        edge = edge_m / np.maximum(self.distance_m, _CLEAR_OF_ENDS)
        fractions = floats(
            [edge * source / (source + heights), 1 - (1 - edge) * receiver / (receiver + heights)]
        )
        before, after = self.terrain.resistivity_at(
            self.sources_m + fractions[..., np.newaxis] * (self.receivers_m - self.sources_m)
        )
        return replace(
            self.over_ground,
            source_resistivity=before,
            receiver_resistivity=after,
            edge_distance_m=edge_m,
            edge_height_m=heights,
        )

    def _between(self, edge_m: Floats) -> Floats:
        return floats(
            np.clip(edge_m, _CLEAR_OF_ENDS * self.distance_m, (1 - _CLEAR_OF_ENDS) * self.distance_m)
        )

    def _maekawa_db(self, difference_m: Floats, limit_db: float) -> Floats:
        fresnel = barriers.fresnel_number(
            CENTRES_HZ, path_difference_m=difference_m, speed_of_sound_m_s=self.terrain.speed_of_sound_m_s
        )
        return barriers.maekawa_loss_db(fresnel, limit_db=limit_db)

    def _band_gain(self, field: ground.Field, section: ground.GroundSection, wanted: Flags) -> Floats:
        columns = np.array(np.broadcast_arrays(*vars(section).values()))[:, wanted]
        chunks = (ground.GroundSection(*columns[:, i : i + _CHUNK]) for i in range(0, wanted.sum(), _CHUNK))
        losses = [ground.band_attenuation_db(field, chunk, max_lines=self._max_lines) for chunk in chunks]
        return to_power(-np.concatenate([np.empty((0, 8)), *losses]))

"""The site and its sources as plain geometry. All of it can be hashed, so that slow results can be cached."""

from dataclasses import dataclass

import numpy as np

from ductnoise.acoustics import air, barriers, ground, louvres, spreading
from ductnoise.acoustics.bands import SPEED_OF_SOUND_M_S, Floats, floats
from ductnoise.engine.read.site import Barrier, Extent, Facing, Site
from ductnoise.engine.workings import range_message
from ductnoise.i18n import N_, Message

Point = tuple[float, ...]
_SPEED_AT_0_C_M_S = 331.5
_SPEED_PER_KELVIN_M_S = 0.61


@dataclass(frozen=True)
class Screen:
    """A barrier of the site."""

    obstacle: barriers.Obstacle
    tl_db: tuple[float, ...] | None = None
    counts_ends: bool = False

    @classmethod
    def of(cls, barrier: Barrier) -> "Screen":
        (x0, y0), (x1, y1) = barrier.start_m, barrier.end_m
        obstacle = barriers.Obstacle((x0, y0), (x1, y1), barrier.height_m, barrier.thickness_m)
        short = obstacle.length_m < barriers.LONG_BARRIER_RATIO * barrier.height_m
        return cls(obstacle, tuple(barrier.tl_db) if barrier.tl_db else None, short or barrier.count_ends)


@dataclass(frozen=True)
class Terrain:
    screens: tuple[Screen, ...] = ()
    #: Temperature in °C and humidity in per cent.
    air: tuple[float, float] | None = None
    #: None leaves the ground's reflection to each source's Q.
    resistivity: float | None = None
    areas: tuple[tuple[tuple[Point, ...], float], ...] = ()
    barrier_allowance_db: float = 0.0

    @classmethod
    def of(cls, site: Site) -> "Terrain":
        areas = site.ground.areas if site.ground else []
        return cls(
            tuple(map(Screen.of, site.barriers)),
            (site.air.temperature_c, site.air.humidity_pct) if site.air else None,
            site.ground.flow_resistivity_kpa_s_m2 if site.ground else None,
            tuple((tuple(map(tuple, area.outline_m)), area.flow_resistivity_kpa_s_m2) for area in areas),
            site.barrier_allowance_db,
        )

    @property
    def speed_of_sound_m_s(self) -> float:
        return _SPEED_AT_0_C_M_S + _SPEED_PER_KELVIN_M_S * self.air[0] if self.air else SPEED_OF_SOUND_M_S

    @property
    def air_db_per_m(self) -> Floats:
        if self.air is None:
            return np.zeros(8)
        return air.air_absorption_db_per_m(temperature_c=self.air[0], humidity_pct=self.air[1])

    def resistivity_at(self, points_m: Floats) -> Floats:
        """The ground's flow resistivity under each point, by the even-odd rule."""
        found = np.full(points_m.shape[:-1], self.resistivity, dtype=np.float64)
        x, y = points_m[..., :1], points_m[..., 1:2]
        for outline, resistivity in self.areas:
            (x0, y0), (x1, y1) = floats(outline).T, np.roll(outline, -1, axis=0).T
            with np.errstate(divide="ignore", invalid="ignore"):
                crossed = ((y0 > y) != (y1 > y)) & (x < x0 + (y - y0) * (x1 - x0) / (y1 - y0))
            found[crossed.sum(axis=-1) % 2 == 1] = resistivity
        return found

    def stretches(self, sources_m: Floats, receivers_m: Floats) -> tuple[Floats, Floats]:
        """The ground under each of n paths: where its stretches end as fractions, and their resistivities.

        Both are shaped (n, stretches). A path with fewer stretches than another repeats its last.
        """
        start, ahead = sources_m[:, np.newaxis, :2], (receivers_m - sources_m)[:, np.newaxis, :2]
        cuts = [np.ones((len(sources_m), 1))]
        for outline, _ in self.areas:
            to_corner, side = floats(outline) - start, np.roll(outline, -1, axis=0) - floats(outline)
            with np.errstate(divide="ignore", invalid="ignore"):
                along, on_side = (_cross(to_corner, each) / _cross(ahead, side) for each in (side, ahead))
            cuts.append(np.where((along > 1e-9) & (along < 1) & (on_side >= 0) & (on_side <= 1), along, 1.0))
        ends = np.sort(np.concatenate(cuts, axis=1), axis=1)
        last = (ends < 1).sum(axis=1, keepdims=True)
        ends = ends[:, : last.max(initial=0) + 1]
        middles = ends - np.diff(ends, prepend=0.0) / 2
        resistivities = self.resistivity_at(start + middles[..., np.newaxis] * ahead)
        return ends, np.take_along_axis(resistivities, np.minimum(np.arange(ends.shape[1]), last), axis=1)


@dataclass(frozen=True)
class Radiator:
    """A point, line or rectangle that radiates outdoors."""

    position_m: Point
    q: float
    extent: Extent | None = None
    facing: Facing | None = None  # with both its sides

    @property
    def sides_m(self) -> tuple[float, float]:
        if self.extent is None:
            return 0.0, 0.0
        return self.extent.length_m, 0.0 if self.extent.shape == "line" else self.extent.width_m or 0.0

    @property
    def axes(self) -> Floats:
        """Unit vectors along its length, along its other side, and normal to both."""
        angle = np.radians(self.extent.angle_deg if self.extent else 0)
        along, aside, up = (np.cos(angle), np.sin(angle), 0), (-np.sin(angle), np.cos(angle), 0), (0, 0, 1)
        return floats(
            [along, up, aside] if self.extent and self.extent.shape == "wall" else [along, aside, up]
        )

    def as_faced(self, directions: Floats) -> Floats:
        """Directions on the site, as their parts ahead of its face, along its width and along its height."""
        turn, tilt = np.radians([self.facing.angle_deg, self.facing.tilt_deg] if self.facing else [0, 0])
        ahead = np.cos(turn) * np.cos(tilt), np.sin(turn) * np.cos(tilt), np.sin(tilt)
        aside = -np.sin(turn), np.cos(turn), 0.0
        return floats(directions @ np.array([ahead, aside, np.cross(ahead, aside)]).T)

    def directivity_db(self, directions: Floats) -> Floats:
        if self.facing is None:
            return np.zeros(8)
        return louvres.louvre_directivity_db(
            self.as_faced(directions), width_m=self.facing.width_m or 0, height_m=self.facing.height_m or 0
        )

    def distance_m(self, points_m: Floats) -> Floats:
        """From its nearest part."""
        beyond = np.abs((points_m - self.position_m) @ self.axes.T) - floats([*self.sides_m, 0]) / 2
        return floats(np.linalg.norm(np.maximum(beyond, 0), axis=-1))

    def spreading_db(self, points_m: Floats) -> Floats:
        along, across, normal = ((points_m - self.position_m) @ self.axes.T).T
        length, width = self.sides_m
        if width:
            return spreading.plane_spreading_db(
                np.abs(normal), length_m=length, width_m=width, along_m=along, across_m=across, q=self.q
            )
        if length:
            return spreading.line_spreading_db(
                np.hypot(across, normal), length_m=length, along_m=along, q=self.q
            )
        return spreading.point_spreading_db(self.distance_m(points_m), q=self.q)

    def points_m(self, counts: tuple[int, int]) -> Floats:
        """The middles of equal cells, so many along each side that it has."""
        along, across = (
            ((np.arange(count) + 0.5) / count - 0.5) * side if side else np.zeros(1)
            for count, side in zip(counts, self.sides_m, strict=True)
        )
        cells = along[:, np.newaxis, np.newaxis] * self.axes[0] + across[:, np.newaxis] * self.axes[1]
        return floats(cells.reshape(-1, 3) + self.position_m)


def site_range_messages(site: Site) -> list[Message]:
    """Where the air or the ground is outside the range of its formula."""
    values = []
    if site.air is not None:
        values.append((air.TEMPERATURE_RANGE_C, site.air.temperature_c, N_("Temperature"), "°C"))
        values.append((air.HUMIDITY_RANGE_PCT, site.air.humidity_pct, N_("Relative humidity"), "%"))
    for surface in (site.ground, *site.ground.areas) if site.ground else ():
        valid = ground.CHECKED_FLOW_RESISTIVITY_KPA_S_M2
        values.append((valid, surface.flow_resistivity_kpa_s_m2, N_("Flow resistivity"), "kPa·s/m²"))
    return [range_message(*each) for each in values if each[0].excludes(each[1])]


def _cross(first: Floats, second: Floats) -> Floats:
    return floats(first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0])

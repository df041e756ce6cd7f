"""The losses from one radiator to many points outdoors."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ductnoise.acoustics.bands import Floats, floats, frozen
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.engine.build.outdoors._rays import Rays
from ductnoise.engine.build.outdoors.terrain import Point, Radiator, Terrain

#: Nearer than this, a receiver counts as standing on the source.
MIN_DISTANCE_M = 0.01
#: Pairs of a source and a receiver in one design.
MAX_ROUTES = 10_000
_MAX_CELLS = (32, 8)
_MAP_CELLS = (4, 2)
_MAP_LINES = 32
_MAX_AIR_LOSS_DB = 1000.0  # keeps the energy ratios below finite over any distance


@dataclass(frozen=True)
class Propagation:
    """Losses in dB, one row for each point. The first five add up to Lw − Lp."""

    spreading_db: Floats
    #: Negative where the source favours the direction.
    directivity_db: Floats
    air_db: Floats
    ground_db: Floats
    #: The insertion loss, by whichever model applies.
    barrier_db: Floats
    #: Maekawa's loss over the top alone.
    diffraction_db: Floats

    @property
    def total_db(self) -> Floats:
        return self.spreading_db + self.directivity_db + self.air_db + self.ground_db + self.barrier_db


def propagate(terrain: Terrain, radiator: Radiator, points_m: Floats, *, rough: bool = False) -> Propagation:
    """Spreading is exact. The other losses of a line or rectangle are means over cells, weighted by energy.

    `rough` is for maps: fewer cells, and fewer frequency lines in a band.
    """
    cells = radiator.points_m(cell_counts(terrain, radiator, points_m, rough=rough))
    sources, receivers = np.tile(cells, (len(points_m), 1)), np.repeat(points_m, len(cells), axis=0)
    rays = Rays(terrain, sources, receivers, _MAP_LINES) if rough else Rays(terrain, sources, receivers)
    distance_m = np.linalg.norm(receivers - sources, axis=-1, keepdims=True)

    def level_db(energy: Floats) -> Floats:
        return to_db(energy.reshape(len(points_m), len(cells), -1).sum(axis=1))

    free = 1 / distance_m**2
    directed = free * to_power(radiator.directivity_db(receivers - sources))
    absorbed = directed * to_power(-np.minimum(terrain.air_db_per_m * distance_m, _MAX_AIR_LOSS_DB))
    reflected = absorbed * rays.ground_gain
    free_db, directed_db, absorbed_db, reflected_db = map(level_db, (free, directed, absorbed, reflected))
    return Propagation(
        np.repeat(radiator.spreading_db(points_m)[:, np.newaxis], 8, axis=1),
        free_db - directed_db,
        directed_db - absorbed_db,
        absorbed_db - reflected_db,
        reflected_db - level_db(reflected * rays.barrier_gain),
        absorbed_db - level_db(absorbed * to_power(-rays.diffraction_db)),
    )


@lru_cache(maxsize=MAX_ROUTES)
def propagate_to(terrain: Terrain, radiator: Radiator, point_m: Point) -> Propagation:
    """For one receiver, whose spectra have no leading axis. Cached, as an edit seldom moves anything outdoors."""
    rows = propagate(terrain, radiator, floats([point_m]))
    return Propagation(*(frozen(each[0]) for each in vars(rows).values()))


@lru_cache(maxsize=MAX_ROUTES)
def central_ray(terrain: Terrain, radiator: Radiator, point_m: Point) -> Rays:
    """The one path from the radiator's middle, whose geometry stands for the rest on a sheet."""
    return Rays(terrain, floats([radiator.position_m]), floats([point_m]))


def cell_counts(terrain: Terrain, radiator: Radiator, points_m: Floats, *, rough: bool) -> tuple[int, int]:
    """Cells no longer than a tenth of the distance, and on a wall no higher than half a metre, if affordable."""
    if terrain == Terrain() and radiator.facing is None:
        return 1, 1
    step_m = max(float(radiator.distance_m(points_m).min()), MIN_DISTANCE_M) / 10
    upright = radiator.extent is not None and radiator.extent.shape == "wall"
    wanted = np.ceil(floats(radiator.sides_m) / (step_m, min(step_m, 0.5) if upright else step_m))
    along, across = np.clip(wanted, np.where(wanted > 0, 2, 1), _MAP_CELLS if rough else _MAX_CELLS)
    return int(along), int(across)

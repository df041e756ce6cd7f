"""What a room or a boundary may hear, and the velocities that usually keep it so."""

import math
import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ductnoise.acoustics._arrays import flags
from ductnoise.acoustics.assessments import whole_db
from ductnoise.acoustics.bands import A_WEIGHTS_DB, C_WEIGHTS_DB, Flags, Floats, Range, floats
from ductnoise.acoustics.levels import dba, dbc
from ductnoise.acoustics.ratings import (
    NEUTRAL_QAI_DB,
    NR_RANGE,
    nc_curve_db,
    nr_curve_db,
    rate_rc,
    rc_curve_db,
    rounded_db,
)
from ductnoise.acoustics.tables import Keys, key_indexes, load_table

CRITERION_RANGES = {
    "NC": Range(15.0, 70.0),
    "NR": NR_RANGE,
    "RC": Range(15.0, 60.0),
    "dBA": Range(0.0, 130.0),
    "dBC": Range(0.0, 130.0),
}
# The share of a main duct's velocity limit that each kind of duct may use.
DUCT_ROLE_SHARES = {"main": 1.0, "branch": 0.8, "runout": 0.5}
VELOCITY_LIMIT_NC_RANGE = Range(25.0, 45.0)

_ABOVE_NC_DB = {"dBA": 5.0, "dBC": 30.0}  # as in most rows of ASHRAE's table of room criteria
_WEIGHTS_DB = {"dBA": A_WEIGHTS_DB, "dBC": C_WEIGHTS_DB}
_CURVE = re.compile(r"(NC|NR|RC)\s*-?\s*(\d{1,3})\s*(\(N\))?", re.IGNORECASE | re.ASCII)
_WEIGHTED = re.compile(r"(\d{1,3}(?:\.\d)?)\s*dB\s*([AC]|\([AC]\)|LAeq)", re.IGNORECASE | re.ASCII)


@dataclass(frozen=True)
class Criterion:
    """A limit on sound pressure: a curve of the "NC", "NR" or "RC" family, a level in "dBA" or "dBC", or "bands"."""

    scheme: str
    value: float
    neutral: bool = False  # an RC spectrum must also be balanced
    as_laeq: bool = False  # how a limit in dBA is written
    #: An assessment adds this to the level in dBA, and compares the sum in whole decibels.
    whole_after_db: float | None = None
    on_time_db: float = 0.0  # an assessment's credit for plant that does not always run; it is added too
    basis: str = ""  # what a limit was derived from, in words of no language
    bands_db: tuple[float, ...] = ()

    @classmethod
    def of_bands(cls, limits_db: ArrayLike, *, basis: str) -> "Criterion":
        return cls("bands", 0, basis=basis, bands_db=tuple(floats(limits_db).tolist()))

    def __str__(self) -> str:
        if self.scheme == "bands":
            return self.basis
        if self.weights_db is None:
            return f"{self.scheme}-{self.value:g}{'(N)' * self.neutral}"
        credit_db = self.on_time_db if math.isfinite(self.on_time_db) else 0
        running_db = round(self.value - (self.whole_after_db or 0) - credit_db, 1)
        level = f"{running_db:g} {'dB LAeq' if self.as_laeq else self.scheme}"
        return f"{level} ({self.basis})" if self.basis else level

    @property
    def weights_db(self) -> Floats | None:
        """The frequency weighting of a limit on the total; None for a curve."""
        return _WEIGHTS_DB.get(self.scheme)

    @property
    def equivalent_nc(self) -> float:
        """About the same strictness as an NC number: for looking up advice, never for a verdict."""
        return self.value - _ABOVE_NC_DB.get(self.scheme, 0)

    def curve_db(self, table: str = "guide") -> Floats | None:
        """The curve, or None for a limit on the total. `table` chooses between the two sets of NC curves."""
        if self.scheme == "NC":
            return nc_curve_db(self.value, table=table)
        if self.weights_db is not None:
            return None
        if self.scheme == "bands":
            return floats(self.bands_db)
        return nr_curve_db(self.value) if self.scheme == "NR" else rc_curve_db(self.value)

    def margin_db(self, lp_db: ArrayLike, table: str = "guide") -> Floats:
        """The limit less the level, one number per spectrum; negative fails.

        For a curve it is the least of the bands. For RC it compares the numbers only, whatever the balance.

        >>> float(parse_criterion("NC-35").margin_db([58, 50, 44, 38, 33, 28, 24, 20]))
        1.0
        """
        if self.scheme == "RC":
            return floats(self.value - rate_rc(lp_db).value)
        if (curve := self.curve_db(table)) is not None:
            return floats(np.round((curve - rounded_db(lp_db)).min(axis=-1), 6))
        total_db = dba(lp_db) if self.scheme == "dBA" else dbc(lp_db)
        if self.whole_after_db is not None:
            return floats(
                np.round(self.value - whole_db(total_db + self.on_time_db + self.whole_after_db), 6)
            )
        return floats(np.round(self.value - rounded_db(total_db), 6))

    def is_unbalanced(self, lp_db: ArrayLike) -> Flags:
        """Which spectra fail a demand to be neutral, whatever their margin.

        >>> bool(parse_criterion("RC-40(N)").is_unbalanced([70, 45, 40, 35, 30, 25, 20, 15]))
        True
        """
        if not self.neutral:
            return np.zeros(np.shape(lp_db)[:-1], dtype=bool)
        return np.asarray(rate_rc(lp_db).qai_db > NEUTRAL_QAI_DB)


def parse_criterion(text: str) -> Criterion:
    """Read "NC-35", "NR-30", "RC-35", "RC-30(N)", "45 dBA", "35 dB LAeq" or "55 dBC", or raise `ValueError`.

    >>> str(parse_criterion("nc 35")), str(parse_criterion("45dB(A)"))
    ('NC-35', '45 dBA')
    """
    if (curve := _CURVE.fullmatch(text.strip())) and (not curve[3] or curve[1].upper() == "RC"):
        criterion = Criterion(curve[1].upper(), float(curve[2]), neutral=bool(curve[3]))
    elif weighted := _WEIGHTED.fullmatch(text.strip()):
        criterion = Criterion(
            "dBC" if "C" in weighted[2].upper() else "dBA", float(weighted[1]), as_laeq=len(weighted[2]) == 4
        )
    else:
        raise ValueError(f"a criterion is written like NC-35, NR-30, RC-35 or 45 dBA, got {text!r}")
    low, high = CRITERION_RANGES[criterion.scheme]
    if not low <= criterion.value <= high:
        raise ValueError(f"{criterion.scheme} runs from {low:g} to {high:g}, got {text!r}")
    return criterion


def room_use_criterion(key: str) -> Criterion:
    """The criterion for a use in the table "room_uses": the strict end of its span, but no lower than NC-15.

    >>> str(room_use_criterion("jp_meeting_room"))
    'NC-30'
    """
    return Criterion("NC", max(float(load_table("room_uses").row(key)["nc"]), CRITERION_RANGES["NC"].low))


def outdoor_limit(key: str) -> Criterion:
    """The Japanese limit for a zone and time in the table "outdoor_limits": the strict end of its span.

    >>> str(outdoor_limit("regulation_1_night"))
    '40 dBA'
    """
    return Criterion("dBA", float(load_table("outdoor_limits").row(key)["dba"]))


def _by_rating(nc: ArrayLike, ratings: Floats, limits: Floats) -> Floats:
    order = ratings.argsort()
    return floats(np.interp(floats(nc), ratings[order], limits[order]))


def max_duct_velocity_m_s(
    *, nc: ArrayLike, round_section: ArrayLike = False, location: Keys = "ceiling", role: Keys = "main"
) -> Floats:
    """The velocity that ASHRAE advises a duct near a room to stay below. It never replaces the calculation.

    `location` is a key of the table "duct_locations" and `role` one of `DUCT_ROLE_SHARES`. Interpolated over
    `VELOCITY_LIMIT_NC_RANGE` and held at its ends.

    >>> max_duct_velocity_m_s(nc=35, role=["main", "runout"]).tolist()
    [8.9, 4.45]
    """
    table, locations = load_table("max_duct_velocity"), load_table("duct_locations").keys
    ratings, round_m_s, rectangular_m_s = map(table.column, ("nc_or_rc", "round_m_s", "rectangular_m_s"))
    by_location = [
        np.where(
            flags(round_section),
            _by_rating(nc, ratings[rows], round_m_s[rows]),
            _by_rating(nc, ratings[rows], rectangular_m_s[rows]),
        )
        for rows in (np.array(table.texts("location")) == key for key in locations)
    ]
    share = floats(list(DUCT_ROLE_SHARES.values()))[key_indexes("role", role, tuple(DUCT_ROLE_SHARES))]
    return floats(np.choose(key_indexes("location", location, locations), by_location) * share)


def max_neck_velocity_m_s(*, nc: ArrayLike, is_return: ArrayLike = False) -> Floats:
    """ASHRAE's neck velocity for a terminal without sound data, over `VELOCITY_LIMIT_NC_RANGE`.

    >>> max_neck_velocity_m_s(nc=35, is_return=[False, True]).tolist()
    [2.5, 3.0]
    """
    table = load_table("max_neck_velocity")
    ratings = table.column("nc_or_rc")
    supply, back = (_by_rating(nc, ratings, table.column(name)) for name in ("supply_m_s", "return_m_s"))
    return np.where(flags(is_return), back, supply)


def guide_neck_velocity_m_s(*, outlet: Keys, nc: ArrayLike) -> Floats:
    """The neck velocity below which an outlet does not affect an office (Japanese guide, table 5.2).

    `outlet` is a key of the table "max_neck_velocity_guide". Interpolated from NC-30 to NC-45 (NC-40 for
    linear diffusers) and held at the ends.

    >>> float(guide_neck_velocity_m_s(outlet="diffuser", nc=35))
    2.3
    """
    table = load_table("max_neck_velocity_guide")
    ratings = floats([30, 35, 40, 45])
    limits = np.stack([table.column(f"nc{rating:g}") for rating in ratings], axis=-1)
    by_outlet = [_by_rating(nc, ratings[np.isfinite(row)], row[np.isfinite(row)]) for row in limits]
    return floats(np.choose(table.index(outlet), by_outlet))

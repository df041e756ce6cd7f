"""Each receiver's ratings, and its margin against its criterion."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from ductnoise.acoustics import ratings
from ductnoise.acoustics.bands import Flags, Floats, Indexes, floats
from ductnoise.acoustics.criteria import Criterion
from ductnoise.acoustics.levels import dba, dbc, to_power
from ductnoise.engine.read.design import Settings

_ONE_BAND = np.eye(8)
_RC_BANDS = np.array([0, 0, 0, 1, 1, 1, 0, 0], dtype=bool)


class Verdicts:
    """Arrays with a row per spectrum. `margin_db` is after the safety margin, and NaN without a criterion."""

    def __init__(
        self,
        lp_db: Floats,
        criteria: Sequence[Criterion | None],
        settings: Settings,
        further: Mapping[int, Sequence[Criterion]] | None = None,
    ) -> None:
        """`further` gives, by row, the criteria that must hold beside the first."""
        self.lp_db, self.settings = lp_db, settings
        self.dba, self.dbc = dba(lp_db), dbc(lp_db)
        self.nc = ratings.rate_nc(lp_db, table=settings.nc_table)
        self.silent: Flags = np.asarray(np.isneginf(lp_db).all(axis=1))
        #: Of several, the one that governs: that with the least margin, unless only an unbalanced spectrum fails.
        self.criteria = list(criteria)
        self.margin_db = np.full(len(lp_db), np.nan)
        self.unbalanced = np.zeros(len(lp_db), dtype=bool)
        #: For the rows that have several criteria, each one's margin.
        self.margins_db: dict[int, dict[Criterion, float]] = {}
        groups: dict[Criterion, list[int]] = defaultdict(list)
        rows_of: dict[int, list[int]] = {}  # by identity, since hashing a criterion is slow
        for r, criterion in enumerate(criteria):
            if criterion is not None:
                if id(criterion) not in rows_of:
                    rows_of[id(criterion)] = groups[criterion]
                rows_of[id(criterion)].append(r)
        for r, more in (further or {}).items():
            if (first := criteria[r]) is not None:
                self.margins_db[r] = dict.fromkeys([first, *more], np.nan)
                for criterion in list(self.margins_db[r])[1:]:
                    groups[criterion].append(r)
        self.band = self.nc.band.copy()  # the governing band; -1 where a sum of bands governs
        for criterion, rows in groups.items():
            self._judge(criterion, np.array(rows))
        self.fails: Flags = (self.margin_db < 0) | self.unbalanced
        for r in np.flatnonzero(self.unbalanced & ~(self.margin_db < 0)).tolist():
            self.criteria[r] = next(
                (each for each in self.margins_db.get(r, ()) if each.neutral), criteria[r]
            )
            self.band[r] = -1

    def _judge(self, criterion: Criterion, rows: Indexes) -> None:
        lp_db, table = self.lp_db[rows], self.settings.nc_table
        margin_db = np.round(criterion.margin_db(lp_db, table) - self.settings.safety_margin_db, 6)
        self.unbalanced[rows] |= criterion.is_unbalanced(lp_db)
        governs = ~(self.margin_db[rows] <= margin_db)
        for r, margin, is_least in (
            zip(rows.tolist(), margin_db.tolist(), governs.tolist(), strict=True) if self.margins_db else ()
        ):
            if r in self.margins_db:
                self.margins_db[r][criterion] = margin
                self.criteria[r] = criterion if is_least else self.criteria[r]
        rows, curve = rows[governs], criterion.curve_db(table)
        self.margin_db[rows] = margin_db[governs]
        if curve is None or criterion.scheme == "RC":
            self.band[rows] = -1
        else:
            self.band[rows] = (curve - ratings.rounded_db(lp_db[governs])).argmin(axis=1)

    @cached_property
    def nc_labels(self) -> list[str]:
        return self.nc.labels()

    def passes(self, r: int) -> bool | None:
        return None if self.criteria[r] is None else not self.fails[r]

    def scheme(self, r: int) -> str:
        criterion = self.criteria[r]
        return "NC" if criterion is None else criterion.scheme

    def label(self, r: int, scheme: str | None = None) -> str | None:
        """The result in the criterion's own terms, or in those of `scheme`."""
        scheme = scheme or self.scheme(r)
        if scheme == "NC":
            return self.nc_labels[r]
        if self.silent[r]:
            return None
        if scheme in ("dBA", "dBC"):
            return f"{ratings.rounded_db((self.dba if scheme == 'dBA' else self.dbc)[r]):.1f} {scheme}"
        if scheme == "bands":
            return None
        return (ratings.rate_nr if scheme == "NR" else ratings.rate_rc)(self.lp_db[r]).label()

    def limit_db(self, r: int) -> Floats | None:
        criterion = self.criteria[r]
        return None if criterion is None else criterion.curve_db(self.settings.nc_table)

    def required_loss_db(self, r: int, lp_db: Floats) -> Floats | None:
        """What would bring spectra within receiver r's criterion. For a total, the same cut in each band."""
        criterion, spare_db = self.criteria[r], self.settings.safety_margin_db
        if criterion is None:
            return None
        curve = criterion.curve_db(self.settings.nc_table)
        if curve is not None and criterion.scheme != "RC":
            return floats(np.maximum(ratings.rounded_db(lp_db) + spare_db - curve, 0))
        shortfall_db = np.maximum(0.0, spare_db - criterion.margin_db(lp_db))[..., np.newaxis]
        return np.where(_RC_BANDS | (criterion.scheme != "RC"), shortfall_db, 0.0)

    def band_weights(self, r: int) -> Floats:
        """Weights on each band's energy whose sum is the quantity that governs."""
        if self.band[r] >= 0:
            return floats(_ONE_BAND[self.band[r]])
        if (criterion := self.criteria[r]) is not None and criterion.weights_db is not None:
            return to_power(criterion.weights_db)
        return np.where(
            _RC_BANDS & np.isfinite(self.lp_db[r]), to_power(-np.nan_to_num(self.lp_db[r], neginf=0)), 0.0
        )

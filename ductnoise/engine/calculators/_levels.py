"""Decibel arithmetic, and the rating of a measured spectrum."""

from typing import Annotated, Any

import numpy as np
from pydantic import Field

from ductnoise.acoustics import levels, ratings
from ductnoise.acoustics.bands import BANDS_HZ, floats
from ductnoise.acoustics.criteria import parse_criterion
from ductnoise.engine.calculators.base import Answer, Calculator, Figure, Spectrum, refusal
from ductnoise.engine.read.design import NC_TABLES, Settings
from ductnoise.engine.read.fields import REQUIRED, WEIGHTINGS, CriterionText, Levels, Model, Whole, declare
from ductnoise.engine.report.sheet import ENERGY_SUM
from ductnoise.engine.solve.verdicts import Verdicts
from ductnoise.engine.workings import ENERGY, Method, range_message
from ductnoise.i18n import N_, Message


def _level(label: str) -> Any:
    return declare(label, "dB", default=REQUIRED, ge=-100, le=200)


class Reading(Model):
    level_db: float = _level(N_("Level", "decibels"))
    count: Whole = declare(N_("Count"), default=1, ge=1, le=1_000_000)


class _Readings(Calculator):
    example = {"levels": [{"level_db": 60}, {"level_db": 63}, {"level_db": 55, "count": 2}]}

    levels: Annotated[list[Reading], Field(min_length=1)] = declare(
        N_("Levels", "decibels"), default=REQUIRED, max_items=1000
    )

    @property
    def _total_db(self) -> float:
        return float(levels.sum_db([each.level_db + levels.to_db(each.count) for each in self.levels]))


class DecibelSum(_Readings):
    key = "decibel_sum"
    title = N_("Decibel sum")
    summary = N_("The level of several unrelated sources together.")
    method = ENERGY_SUM

    def answer(self) -> Answer:
        return Answer([Figure(N_("Energy sum"), self._total_db, "dB")])


class DecibelMean(_Readings):
    key = "decibel_mean"
    title = N_("Decibel mean")
    summary = N_("The mean of several readings, taken on energy.")
    method = Method("energy_mean", N_("Energy mean"), "L = 10 lg[(1/n) Σ 10^(Li/10)]", ENERGY)

    def answer(self) -> Answer:
        mean_db = self._total_db - levels.to_db(sum(each.count for each in self.levels))
        return Answer([Figure(N_("Energy mean"), mean_db, "dB")])


class DecibelDifference(Calculator):
    key = "decibel_difference"
    title = N_("Decibel difference")
    summary = N_("What is left of a level when one of its sources is taken away.")
    method = Method(
        "energy_difference", N_("Energy difference"), "L = 10 lg[10^(L1/10) − 10^(L2/10)]", ENERGY
    )
    example = {"total_db": 65, "part_db": 60}

    total_db: float = _level(N_("Level of all the sources"))
    part_db: float = _level(N_("Level of the source taken away"))

    def answer(self) -> Answer:
        if self.part_db >= self.total_db:
            raise refusal("part_db", Message("A part must be lower than the total."))
        close = self.total_db - self.part_db < levels.BACKGROUND_CORRECTION_RANGE_DB.low
        notes = [
            Message("The levels are so close that a small error in either moves the answer a lot.")
        ] * close
        left_db = levels.subtract_db(self.total_db, self.part_db)
        return Answer([Figure(N_("Energy difference"), left_db, "dB")], notes=notes)


class BackgroundCorrection(Calculator):
    key = "background_correction"
    title = N_("Background correction")
    summary = N_("The level of a source alone, from readings with it on and off.")
    method = Method(
        "background_correction",
        N_("Background correction"),
        "L = 10 lg[10^(Lm/10) − 10^(Lb/10)]",
        N_("JIS Z 8731 (as reproduced elsewhere)"),
        N_("The reading must be at least 4 dB above the background. From 10 dB no correction is made."),
    )
    example = {"measured_db": 52, "background_db": 46}

    measured_db: float = _level(N_("Reading with the source on"))
    background_db: float = _level(N_("Reading with the source off"))

    def answer(self) -> Answer:
        if self.background_db > self.measured_db:
            raise refusal(
                "background_db",
                Message("The background cannot be louder than the reading with the source on."),
            )
        corrected_db = levels.background_corrected_db(self.measured_db, background_db=self.background_db)
        notes = []
        if np.isnan(corrected_db):
            notes.append(
                Message("The reading is less than 4 dB above the background: it is only an upper limit.")
            )
        figures = [
            Figure(N_("Level of the source alone"), corrected_db, "dB"),
            Figure(N_("Correction"), corrected_db - self.measured_db, "dB"),
        ]
        return Answer(figures, notes=notes)


class Rating(Calculator):
    key = "rating"
    title = N_("Rating of a spectrum")
    summary = N_("NC, NR, RC, dBA and dBC of measured octave bands, and their margin against a criterion.")
    method = Method(
        "rating",
        N_("Rating of a spectrum"),
        N_("NC, NR: max(Lp → N); RC = mean(Lp, 500 Hz … 2 kHz); LA = ⊕ (Lp + A)"),
        N_("Beranek, 1957; ISO R 1996; Blazier, 1997 (as reproduced elsewhere)"),
        N_("Levels are rounded to 0.1 dB first. Without 16 and 31.5 Hz, nothing follows about rumble."),
    )
    example = {"lp_db": [58, 50, 44, 38, 33, 28, 24, 20], "criterion": "NC-35"}

    lp_db: Levels = declare(N_("Sound pressure Lp"), "dB", default=REQUIRED)
    weighting: str = declare(N_("Weighting of the bands"), default="Z", choices=WEIGHTINGS)
    criterion: CriterionText | None = declare(N_("Criterion"), widget="criterion")
    nc_table: str = declare(N_("NC curves"), default="guide", choices=NC_TABLES, advanced=True)

    def answer(self) -> Answer:
        lp_db = levels.unweighted_db(floats(self.lp_db), weighting=self.weighting)
        criterion = parse_criterion(self.criterion) if self.criterion else None
        if (
            criterion
            and criterion.scheme == "NC"
            and criterion.value > (top := ratings.NC_RANGES[self.nc_table].high)
        ):
            raise refusal("criterion", Message("These NC curves end at NC-{top:g}.", top=top))
        verdicts = Verdicts(lp_db[np.newaxis], [criterion], Settings(nc_table=self.nc_table))
        rc, step = ratings.rate_rc(lp_db), verdicts.nc.step[0]
        figures = [
            Figure(N_("NC"), verdicts.nc_labels[0]),
            Figure(N_("Band that sets the NC"), BANDS_HZ[verdicts.nc.band[0]], "Hz"),
            Figure(N_("NC, next curve"), step if np.isnan(step) else f"NC-{step:g}"),
            Figure(N_("NR"), ratings.rate_nr(lp_db).label()),
            Figure(N_("RC Mark II"), rc.label()),
            Figure(N_("A-weighted"), verdicts.dba[0], "dBA"),
            Figure(N_("C-weighted"), verdicts.dbc[0], "dBC"),
        ]
        spectra = [Spectrum(N_("Sound pressure level"), lp_db)]
        if (required_db := verdicts.required_loss_db(0, lp_db)) is not None:
            figures.append(Figure(N_("Margin against the criterion"), verdicts.margin_db[0], "dB"))
            if (limit_db := verdicts.limit_db(0)) is not None:
                spectra.append(Spectrum(Message("Criterion {criterion}", criterion=str(criterion)), limit_db))
            spectra.append(Spectrum(N_("Loss still required"), required_db))
        notes = []
        if self.weighting != "Z":
            notes.append(
                Message(
                    "The {weighting}-weighting was taken off the bands before rating.",
                    weighting=self.weighting,
                )
            )
        if ratings.RC_RANGE.excludes(rc.value):
            notes.append(range_message(ratings.RC_RANGE, float(rc.value), N_("RC Mark II")))
        return Answer(figures, spectra, notes)

"""The measurements beside the predictions, the project's error by band, and what might explain it."""

from collections.abc import Iterator, Sequence

import numpy as np
from typing_extensions import TypedDict

from ductnoise.acoustics.measuring import REPRODUCIBILITY_DB
from ductnoise.engine.build.uncertain_inputs import JUDGEMENT
from ductnoise.engine.plain import tenths
from ductnoise.engine.read.paths import Path
from ductnoise.engine.report.explanations import Explanations, explanation_records
from ductnoise.engine.report.measured import MeasuredLevels, label_of, measured_levels, remarks
from ductnoise.engine.report.rating_labels import rating_label
from ductnoise.engine.report.wording import Spectrum, Text, phrase
from ductnoise.engine.solve.cases import SolvedDesign
from ductnoise.engine.solve.explanations import Fit
from ductnoise.engine.solve.measured import Compared
from ductnoise.i18n import N_


class PositionReading(TypedDict):
    name: str
    lp_db: Spectrum


class ComparedMeasurement(MeasuredLevels):
    """One measurement, with its levels to 0.1 dB."""

    id: str
    receiver: str
    receiver_name: str
    case_name: Text | None
    """Null in a design without cases."""
    readings: list[PositionReading]
    mean_db: Spectrum
    background_db: Spectrum | None
    reverberation_s: Spectrum | None
    is_standardised: bool
    compared_db: Spectrum
    """What the residual is of: `lp_db`, or `rated_db` if that was carried to the room as designed."""
    limit_db: Spectrum | None
    predicted_label: str | None
    measured_deviation_db: Spectrum
    predicted_deviation_db: Spectrum
    tolerance_db: Spectrum
    """Twice the standard deviation of the residual, from those of the measurement and the prediction."""
    significant: list[bool]
    """Whether the residual is known to lie beyond the tolerance."""
    remarks: list[Text]


class Unmeasured(TypedDict):
    id: str
    name: str
    criterion: str
    predicted_label: str | None
    """In the case that governs."""


class BandErrors(TypedDict):
    """Of the residuals that are not upper limits."""

    count: list[int]
    mean_db: Spectrum
    spread_db: Spectrum
    """Their sample standard deviation; null for fewer than two."""


class Commissioning(Explanations):
    measurements: list[ComparedMeasurement]
    unmeasured: list[Unmeasured]
    """The rooms and site receivers that have a criterion and no measurement."""
    errors: BandErrors
    caution: Text
    """To be shown beside any figure of uncertainty."""


def commissioning(solved: SolvedDesign) -> Commissioning | None:
    """None if nothing was measured."""
    if not (measured := solved.measured):
        return None
    fit, first = Fit(measured), next(iter(solved.cases.values())).running
    names: dict[str, Text] = {
        key: each.case.title if each.case else phrase(N_("As drawn")) for key, each in solved.cases.items()
    }
    return {
        "measurements": [
            _comparison(fit, m, names[each.case] if first.design.cases else None)
            for m, each in enumerate(measured)
        ],
        "unmeasured": list(_unmeasured(solved)),
        "errors": _band_errors(measured),
        "caution": phrase(JUDGEMENT),
        **explanation_records(fit),
    }


def _unmeasured(solved: SolvedDesign) -> Iterator[Unmeasured]:
    seen = {each.receiver.id for each in solved.measured}
    for name in solved.governing:
        solution = solved.solution_for(name)
        if name in seen or (r := solution.receiver_index.get(name)) is None:
            continue
        receiver, criterion = solution.receivers[r], solution.criteria[r]
        if criterion is not None and not isinstance(receiver, Path):
            is_rated = solution.complete[r] and not solution.verdicts.silent[r]
            label = rating_label(solution.verdicts, r, criterion) if is_rated else None
            yield {"id": name, "name": receiver.title, "criterion": str(criterion), "predicted_label": label}


def _comparison(fit: Fit, m: int, case_name: Text | None) -> ComparedMeasurement:
    compared, deviation_db = fit.measured[m], fit.predicted_deviation_db[m]
    measurement, limit_db = compared.measurement, compared.verdicts.limit_db(0)
    tolerance_db = 2 * np.hypot(REPRODUCIBILITY_DB, deviation_db)
    time_s = measurement.reverberation_s
    return {
        **measured_levels(compared, rounded=True),
        "id": measurement.id,
        "receiver": compared.receiver.id,
        "receiver_name": compared.receiver.title,
        "case_name": case_name,
        "readings": [
            {"name": name, "lp_db": tenths(reading)}
            for name, reading in zip(compared.positions, compared.readings_db, strict=True)
        ],
        "mean_db": tenths(compared.mean_db),
        "background_db": None if measurement.background_db is None else tenths(compared.background_db),
        "reverberation_s": None if time_s is None else np.broadcast_to(time_s, 8).tolist(),
        "is_standardised": measurement.standardise is not None,
        "compared_db": tenths(compared.compared_db),
        "limit_db": None if limit_db is None else tenths(limit_db),
        "predicted_label": label_of(compared, 2),
        "measured_deviation_db": tenths(REPRODUCIBILITY_DB),
        "predicted_deviation_db": tenths(deviation_db),
        "tolerance_db": tenths(tolerance_db),
        "significant": (np.abs(fit.known_db(fit.residual_db)[m]) > tolerance_db).tolist(),
        "remarks": list(remarks(compared)),
    }


def _band_errors(measured: Sequence[Compared]) -> BandErrors:
    residual_db = np.array([np.where(each.upper_limit, np.nan, each.residual_db) for each in measured])
    bands = [column[np.isfinite(column)] for column in residual_db.T]
    return {
        "count": list(map(len, bands)),
        "mean_db": [tenths(known.mean()) if len(known) else None for known in bands],
        "spread_db": [tenths(known.std(ddof=1)) if len(known) > 1 else None for known in bands],
    }

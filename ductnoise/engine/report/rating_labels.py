"""A result in the terms of its criterion."""

from ductnoise.acoustics.criteria import Criterion
from ductnoise.engine.build.paths.privacy import TEST_LEVEL_DB
from ductnoise.engine.plain import tenths
from ductnoise.engine.solve.verdicts import Verdicts


def rating_label(verdicts: Verdicts, r: int, criterion: Criterion | None) -> str | None:
    """The result, written as the criterion is."""
    if criterion is None:
        return verdicts.label(r)
    if criterion.scheme == "bands":
        difference_db = tenths(TEST_LEVEL_DB - verdicts.lp_db[r, verdicts.band[r]])
        return None if difference_db is None else f"D = {difference_db:.1f} dB"
    label = verdicts.label(r, criterion.scheme)
    return label.replace("dBA", "dB LAeq") if label and criterion.as_laeq else label

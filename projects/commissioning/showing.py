"""What pages and documents both show of measurements. `ductnoise report` uses it, so it imports no model."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _

from ductnoise import drawings

Json = dict[str, Any]


def tally_sentence(measurements: Sequence[Json]) -> str:
    found = Counter(each["status"] for each in measurements)
    return _("Verdicts of the measurements: %(pass)d pass, %(fail)d fail, %(inconclusive)d inconclusive.") % {
        status: found[status] for status in ("pass", "fail", "inconclusive")
    }


def charted(measurement: Json, language: str) -> Json:
    """With its chart, and the numbers of the bands that a table marks."""
    limits, beyond = (
        [band for band, is_set in enumerate(measurement[key]) if is_set]
        for key in ("upper_limit", "significant")
    )
    chart = mark_safe(drawings.measured_chart(measurement, language))  # it escapes what users wrote
    return measurement | {"chart": chart, "limit_bands": limits, "significant_bands": beyond}

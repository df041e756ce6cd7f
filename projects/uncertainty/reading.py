"""A worded record of uncertainty, as pages and documents show it."""

from typing import Any

from ductnoise.engine.report.uncertainty import span_start_pct

Json = dict[str, Any]


def least_sure_first(uncertainty: Json) -> list[tuple[str, Json]]:
    """The receivers with their ids, without helper spaces. Those without a criterion come last."""
    shown = [(key, each) for key, each in uncertainty["receivers"].items() if not each["is_helper"]]
    # By the span that is shown, so that rooms which read alike keep the design's order.
    return sorted(
        shown, key=lambda pair: (pair[1]["chance"] is None, span_start_pct(pair[1]["pass_probability"] or 0))
    )


def of_one_receiver(uncertainty: Json | None, receiver: str) -> Json | None:
    """Nothing of the rest of the design, for a page that shows a client one room."""
    if not uncertainty or receiver not in uncertainty["receivers"]:
        return None
    own = {receiver: uncertainty["receivers"][receiver]}
    return uncertainty | {"receivers": own, "rows": [], "defaults": []}

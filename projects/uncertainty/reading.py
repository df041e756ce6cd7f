"""A worded record of uncertainty, as pages and documents show it."""

from typing import Any

Json = dict[str, Any]


def least_sure_first(uncertainty: Json) -> list[tuple[str, Json]]:
    """The receivers with their ids, without helper spaces. Those without a criterion come last."""
    shown = [(key, each) for key, each in uncertainty["receivers"].items() if not each["is_helper"]]
    return sorted(shown, key=lambda pair: (pair[1]["chance"] is None, pair[1]["pass_probability"] or 0))


def of_one_receiver(uncertainty: Json | None, receiver: str) -> Json | None:
    """Nothing of the rest of the design, for a page that shows a client one room."""
    if not uncertainty or receiver not in uncertainty["receivers"]:
        return None
    own = {receiver: uncertainty["receivers"][receiver]}
    return uncertainty | {"receivers": own, "rows": [], "defaults": []}

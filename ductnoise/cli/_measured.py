"""What `ductnoise calc` prints of a design's measurements."""

from collections.abc import Iterator
from typing import Any

from ductnoise.i18n import N_, Message, translate

_STATUSES = {
    "pass": N_("Pass"),
    "fail": N_("Fail"),
    "inconclusive": N_("Inconclusive"),
    "no_criterion": N_("No criterion"),
}


def measured_rows(found: dict[str, Any], bands: list[str], language: str) -> Iterator[list[str]]:
    """A table of `Result.commissioning`: each measurement's residuals and verdict."""
    ratings = (translate(head, language) for head in (N_("Predicted"), N_("Measured"), N_("Result")))
    yield [translate(N_("Measured less predicted"), language), *bands, *ratings]
    for each in found["measurements"]:
        residuals = [
            "–" if level is None else f"{'≤' * is_limit}{level:+.1f}"
            for level, is_limit in zip(each["residual_db"], each["upper_limit"], strict=True)
        ]
        labels = [each[key] or "–" for key in ("predicted_label", "rating_label")]
        yield [
            f"{each['receiver']} ({each['name']})",
            *residuals,
            *labels,
            translate(_STATUSES[each["status"]], language),
        ]


def explanation_lines(found: dict[str, Any], language: str) -> Iterator[str]:
    yield found["summary"]
    for rank, each in enumerate(found["explanations"], 1):
        share = Message("Explains {share}", share=f"{each['explained']:.0%}").render(language)
        outcome = f" → {each['if_switched_off']}" if each["if_switched_off"] else ""
        yield f"{rank}. {each['name']} ({each['row']}; {share}): {each['sentence']}{outcome}"
    if found["explanations"]:
        yield from filter(None, (found["trial"], found["caution"]))

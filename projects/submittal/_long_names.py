"""A very long name is cut short wherever it is used, and printed whole once.

A name can occur a hundred times, and the time to break it into lines grows with the square of its length.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from ductnoise.drawings.text import shortened, wrapped
from projects.submittal.dossier import Dossier, Json

LONGEST_NAME = 150  # characters
_KEPT_EM, _LINE_EM = 24, 60


def abridged(dossier: Dossier) -> tuple[Dossier, list[Json]]:
    """The dossier with its long names cut short and marked, and each one's `mark` and `lines`."""
    named = [
        dossier.particulars,
        dossier.analysis.get("cases", {}),
        *(_without_sheet(detail) for detail in dossier.details),
    ]
    names = list(dict.fromkeys(name for name in _names(named) if len(name) > LONGEST_NAME))
    if not names:
        return dossier, []
    marks = {name: f"†{number}" for number, name in enumerate(names, 1)}
    short = {name: f"{mark} {shortened(name, _KEPT_EM)}" for name, mark in marks.items()}
    # The longest first, as one name may begin with another.
    pattern = re.compile("|".join(map(re.escape, sorted(names, key=len, reverse=True))))

    def abridge(text: str) -> str:
        return pattern.sub(lambda found: short[found[0]], text) if len(text) > LONGEST_NAME else text

    fields = ("analysis", "details", "particulars", "design", "account")
    changed = {field: _with_texts(getattr(dossier, field), abridge) for field in fields}
    in_full = [{"mark": mark, "lines": wrapped(name, _LINE_EM)} for name, mark in marks.items()]
    return replace(dossier, **changed), in_full


def _without_sheet(detail: Json) -> Json:
    return {key: detail[key] for key in ("name", "shares", "arrivals", "machines")}


def _names(record: Any) -> Iterator[str]:
    entries = record.items() if isinstance(record, dict) else (("", each) for each in record)
    for key, value in entries:
        if key in {"name", "model", "equipment"} and isinstance(value, str):
            yield value
        elif isinstance(value, dict) or (value and isinstance(value, list) and isinstance(value[0], dict)):
            yield from _names(value)


def _with_texts(record: Any, change: Callable[[str], str]) -> Any:
    if isinstance(record, dict):
        return {key: _with_texts(value, change) for key, value in record.items()}
    if isinstance(record, list):
        return [_with_texts(value, change) for value in record]
    return change(record) if isinstance(record, str) else record

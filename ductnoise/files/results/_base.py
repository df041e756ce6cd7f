"""What the tables of results share."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from ductnoise import __version__
from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.engine import Result
from ductnoise.files.printed import Heading, Line, Table
from ductnoise.i18n import N_, translate

Json = dict[str, Any]

STATUSES = {
    "pass": N_("Pass"),
    "fail": N_("Fail"),
    "no_criterion": N_("No criterion"),
    "silent": N_("Silent"),
    "incomplete": N_("Incomplete"),
}


class Tables:
    def __init__(self, result: Result, name: str, language: str = "en", units: str = "si") -> None:
        self._result, self._language, self._units = result, language, units
        self._subtitle = f"{name} · ductnoise {__version__}"

    def _text(self, key: str) -> str:
        return translate(key, self._language)

    def _heading(self, key: str, width: float, unit: str = "", decimals: int | None = None) -> Heading:
        return Heading(self._text(key), width, decimals, unit)

    def _bands(self, prefix: str = "") -> list[Heading]:
        return [Heading(f"{prefix} {hz} Hz (dB)".strip(), 8.5, 1) for hz in BANDS_HZ]

    @cached_property
    def _analysis(self) -> Json:
        return self._result.analysis(None, self._language, self._units)

    def _case_name(self, case: str | None) -> str | None:
        return self._analysis.get("cases", {}).get(case, {}).get("name", case)  # type: ignore[no-any-return]

    def _table(
        self, title: str, headings: list[Heading], lines: list[Line], notes: Iterable[str] = ()
    ) -> Table:
        return Table(self._text(title), self._subtitle, headings, lines, list(notes))

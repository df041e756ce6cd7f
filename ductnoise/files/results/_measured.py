"""What was measured, beside what was predicted."""

from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.files._writing import Value
from ductnoise.files.printed import Heading, Line, Table
from ductnoise.files.results._base import STATUSES, Json, Tables
from ductnoise.i18n import N_

_STATUSES = STATUSES | {"inconclusive": N_("Inconclusive")}
_SPECTRA = {
    "mean_db": N_("Energy mean"),
    "background_db": N_("Background, plant off"),
    "lp_db": N_("Measured, plant alone"),
    "rated_db": N_("Standardised"),
    "predicted_db": N_("Predicted"),
    "residual_db": N_("Measured less predicted"),
    "tolerance_db": N_("Expected within ±"),
}
_ERRORS = {"mean_db": N_("Mean error"), "spread_db": N_("Spread (standard deviation)")}


class MeasuredTables(Tables):
    def measurements(self) -> list[Table]:
        """The verdicts and the levels; no table if nothing was measured."""
        found = self._result.commissioning(self._language, self._units)
        return [] if found is None else [self._measured_verdicts(found), self._measured_levels(found)]

    def _places(self) -> list[Heading]:
        titles = (N_("Id"), 16), (N_("Name"), 28), (N_("Measurement"), 16)
        return [self._heading(title, width) for title, width in titles]

    def _measured_verdicts(self, found: Json) -> Table:
        texts = {
            "case_name": (N_("Case"), 16),
            "date": (N_("Date"), 12),
            "instrument": (N_("Instrument"), 24),
            "criterion": (N_("Criterion"), 12),
            "predicted_label": (N_("Predicted"), 12),
            "rating_label": (N_("Measured"), 12),
        }
        headings = [
            *self._places(),
            *(self._heading(*each) for each in texts.values()),
            Heading("dB(A)", 8, 1),
        ]
        headings += [self._heading(N_("Margin"), 8, "dB", 1), self._heading(N_("Result"), 13)]
        lines = [
            Line(
                [
                    *_place(each),
                    *(each[key] for key in (*texts, "dba", "margin_db")),
                    self._text(_STATUSES[each["status"]]),
                    " ".join(each["remarks"]),
                ],
                "alert" if each["status"] == "fail" else "plain",
            )
            for each in found["measurements"]
        ]
        return self._table(N_("Measurements"), [*headings, self._heading(N_("Note"), 70)], lines)

    def _measured_levels(self, found: Json) -> Table:
        lines = []
        for each in found["measurements"]:
            limits = ", ".join(
                str(hz) for hz, is_limit in zip(BANDS_HZ, each["upper_limit"], strict=True) if is_limit
            )
            for key, title in _SPECTRA.items():
                if each[key] is not None and (key != "rated_db" or each["is_standardised"]):
                    bound = limits if key in ("lp_db", "rated_db", "residual_db") else None
                    cells = [*_place(each), self._text(title), *each[key], bound]
                    lines.append(Line(cells, "strong" if key == "residual_db" else "plain"))
        for key, title in _ERRORS.items():
            lines.append(Line([None, None, None, self._text(title), *found["errors"][key], None], "section"))
        headings = [
            *self._places(),
            Heading("", 28),
            *self._bands(),
            self._heading(N_("Upper limits"), 20, "Hz"),
        ]
        return self._table(N_("Measured and predicted"), headings, lines, [found["caution"]])


def _place(measurement: Json) -> list[Value]:
    return [measurement["receiver"], measurement["receiver_name"], measurement["name"]]

"""Each receiver's result: in its governing case, in every case, and as a planning officer assesses it."""

import re

from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.files._writing import Value
from ductnoise.files.printed import Heading, Line, Table
from ductnoise.files.results._base import STATUSES, Json
from ductnoise.files.results._measured import MeasuredTables
from ductnoise.i18n import N_

_KINDS = {"room": N_("Room"), "site": N_("Site receiver"), "crosstalk": N_("Crosstalk")}


class RoomTables(MeasuredTables):
    def rooms(self) -> list[Table]:
        """Each receiver in its governing case, then the faults, warnings and assumptions, then any other tables."""
        tables = [self._governing(), self._findings(self._analysis)]
        if "cases" in self._analysis:
            tables.append(self.cases())
        if (working := self.assessments())[0].lines:
            tables += working
        return tables + self.measurements()

    @property
    def _receivers(self) -> dict[str, Json]:
        return {key: one for key, one in self._analysis["receivers"].items() if not one["is_helper"]}

    def _verdict_headings(self) -> list[Heading]:
        return [
            *self._bands("Lp"),
            Heading("dB(A)", 8, 1),
            Heading("NC", 6, 0),
            self._heading(N_("Rating"), 12),
            self._heading(N_("Criterion"), 12),
            self._heading(N_("Margin"), 8, "dB", 1),
            self._heading(N_("Result"), 13),
            self._heading(N_("Governing band"), 11, "Hz", 0),
        ]

    def _verdict(self, one: Json) -> list[Value]:
        """A target for a level difference has no level to show."""
        is_difference = one["kind"] == "crosstalk" and str(one["rating_label"]).startswith("D =")
        levels = [None] * (len(BANDS_HZ) + 1) if is_difference else [*one["lp_db"], one["dba"]]
        rating = [one[key] for key in ("nc", "rating_label", "criterion", "margin_db")]
        return [*levels, *rating, self._text(STATUSES[one["status"]]), one["governing_band_hz"]]

    def _criteria(self, one: Json) -> str:
        def text(each: Json) -> str:
            margin = "" if each["margin_db"] is None else f", {each['margin_db']:+.1f} dB"
            status = (
                ""
                if each["margin_db"] is None
                else f" ({self._text(STATUSES['fail' if each['fails'] else 'pass'])})"
            )
            return f"{each['criterion']}: {each['rating_label'] or '–'}{margin}{status}"

        return "; ".join(map(text, one["criteria"]))

    def _governing(self) -> Table:
        """Columns that a design has no use for are left out. They come last, so that the others keep their places."""
        receivers, cases = self._receivers, self._analysis.get("cases", {})
        more: list[tuple[Heading, list[Value]]] = []
        if any(one["kind"] == "crosstalk" for one in receivers.values()):
            more.append(
                (
                    self._heading(N_("Kind"), 14),
                    [self._text(_KINDS[one["kind"]]) for one in receivers.values()],
                )
            )
        if any(one["criteria"] for one in receivers.values()):
            more.append(
                (self._heading(N_("Every criterion"), 44), [*map(self._criteria, receivers.values())])
            )
        if cases:
            names: list[Value] = [self._case_name(one["case"]) for one in receivers.values()]
            more.append((self._heading(N_("Governing case"), 16), names))
        for case in cases.values():
            own = [case["receivers"].get(key, {}) for key in receivers]
            rating, margin = (f"{case['name']}: {self._text(key)}" for key in (N_("Rating"), N_("Margin")))
            more.append((Heading(rating, 14), [one.get("rating_label") for one in own]))
            more.append((Heading(margin, 12, 1, "dB"), [one.get("margin_db") for one in own]))
        headings = [self._heading(N_("Id"), 16), self._heading(N_("Name"), 28), *self._verdict_headings()]
        headings += [self._heading(N_("Governing source"), 20), *(heading for heading, _cells in more)]
        lines = [
            _line(
                [
                    key,
                    one["name"],
                    *self._verdict(one),
                    one["governing_source"],
                    *(cells[row] for _, cells in more),
                ],
                one,
            )
            for row, (key, one) in enumerate(receivers.items())
        ]
        return self._table(N_("Room results"), headings, lines)

    def cases(self) -> Table:
        """A line for each receiver in each case."""
        headings = [
            self._heading(title, width)
            for title, width in ((N_("Id"), 16), (N_("Name"), 28), (N_("Case"), 16))
        ]
        headings += [
            *self._verdict_headings(),
            self._heading(N_("Governing case"), 12),
            self._heading(N_("Every criterion"), 44),
        ]
        lines = [
            _line(
                [
                    key,
                    one["name"],
                    case["name"],
                    *self._verdict(one),
                    "✓" * (name == governing["case"]),
                    self._criteria(one),
                ],
                one,
            )
            for key, governing in self._receivers.items()
            for name, case in self._analysis.get("cases", {}).items()
            if (one := case["receivers"].get(key))
        ]
        return self._table(N_("Results by case"), headings, lines)

    def assessments(self) -> list[Table]:
        """The working of each assessed receiver in each period, then what each source gives and must lose."""
        periods = [
            (one["name"], period)
            for key, one in self._receivers.items()
            if one["kind"] == "site"
            for period in self._result.detail(key, self._language, self._units)["assessments"]
        ]
        titles = {N_("Receiver"): 22, N_("Case"): 16, N_("Method"): 22, N_("Period"): 22}
        where = [self._heading(title, width) for title, width in titles.items()]
        working, sources = [], []
        for name, period in periods:
            place = [name, period["case_name"], period["method"], period["period"]]
            working += [
                Line([*place, row["label"], *_with_unit(row["value"]), row["note"]]) for row in period["rows"]
            ]
            result = [*place, self._text(N_("Result")), self._text(STATUSES[period["status"]])]
            working.append(Line(result, "alert" if period["status"] == "fail" else "strong"))
            keys = ("name", "dba", "on_time_pct", "specific_dba", "reduction_db")
            sources += [Line([*place, *(source[key] for key in keys)]) for source in period["sources"]]
        notes = dict.fromkeys(period["note"] for _name, period in periods)
        steps = [
            self._heading(N_("Item"), 32),
            self._heading(N_("Value"), 28, decimals=1),
            self._heading(N_("Unit"), 7),
            self._heading(N_("Note"), 56),
        ]
        shares = [
            self._heading(N_("Source", "noise"), 26),
            self._heading(N_("Level while the plant runs"), 12, "dB", 1),
            self._heading(N_("On-time"), 10, "%", 0),
            self._heading(N_("Specific sound level LAeq,T"), 12, "dB", 1),
            self._heading(N_("Reduction needed"), 12, "dB", 1),
        ]
        return [
            self._table(N_("Assessments"), where + steps, working, notes),
            self._table(N_("Assessed sources"), where + shares, sources, notes),
        ]

    def _findings(self, analysis: Json) -> Table:
        kinds = {"warning": self._text(N_("Warning")), "assumption": self._text(N_("Assumption"))}
        lines = [
            Line([self._text(N_("Fault")), fault["at"], fault["field"], fault["message"]], "alert")
            for fault in analysis["faults"]
        ]
        lines += [
            Line(
                [
                    kinds[finding["severity"]],
                    place["name"],
                    finding["title"],
                    place["message"],
                    place["acknowledged"],
                ]
            )
            for finding in analysis["findings"]
            for place in finding["places"]
        ]
        titles = {
            N_("Kind"): 14,
            N_("Part"): 24,
            N_("Subject"): 36,
            N_("Details"): 70,
            N_("Reason for accepting"): 30,
        }
        headings = [self._heading(title, width) for title, width in titles.items()]
        return Table(self._text(N_("Warnings and assumptions")), self._subtitle, headings, lines)


def _with_unit(value: str) -> tuple[Value, str | None]:
    """A level of the working, such as "−5 dB", as a number and its unit. A judgement in words stays as it is."""
    level = re.fullmatch(r"([+-]?\d+(?:\.\d+)?) dB", value.replace("−", "-"))
    return (float(level[1]), "dB") if level else (value, None)


def _line(cells: list[Value], one: Json) -> Line:
    return Line(cells, "alert" if one["status"] in ("fail", "incomplete") else "plain")

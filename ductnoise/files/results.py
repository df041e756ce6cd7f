"""A calculation's results as tables: rooms, calculation sheets and the silencer schedule."""

from collections.abc import Iterable, Iterator
from typing import Any

from ductnoise import __version__
from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.engine import Result
from ductnoise.files.printed import Heading, Line, Table
from ductnoise.i18n import N_, Message, translate
from ductnoise.units import format_value, with_unit

Json = dict[str, Any]

_STATUSES = {
    "pass": N_("Pass"),
    "fail": N_("Fail"),
    "no_criterion": N_("No criterion"),
    "silent": N_("Silent"),
    "incomplete": N_("Incomplete"),
}
_OPERATORS = {"loss": "−", "generated": "⊕", "carried": "⊕", "level": "→", "total": "→"}
_SHEET_KEY = N_("− is subtracted, ⊕ is added on energy, → is the result so far. An empty band is silent.")
_FORMULAS_IN_SI = N_("Inputs are shown in your units. The formulas take them in SI units.")


class ResultTables:
    """Texts are worded in `units`. Figures stay in SI until the table is written."""

    def __init__(self, result: Result, name: str, language: str = "en", units: str = "si") -> None:
        self._result, self._language, self._units = result, language, units
        self._subtitle = f"{name} · ductnoise {__version__}"

    def _text(self, key: str) -> str:
        return translate(key, self._language)

    def _heading(self, key: str, width: float, unit: str = "", decimals: int | None = None) -> Heading:
        return Heading(self._text(key), width, decimals, unit)

    def _bands(self, prefix: str = "") -> list[Heading]:
        return [Heading(f"{prefix} {hz} Hz (dB)".strip(), 8.5, 1) for hz in BANDS_HZ]

    def rooms(self) -> list[Table]:
        """Each room and site receiver, then the faults, warnings and assumptions behind them."""
        analysis = self._result.analysis(None, self._language, self._units)
        headings = [
            self._heading(N_("Id"), 16),
            self._heading(N_("Name"), 28),
            *self._bands("Lp"),
            Heading("dB(A)", 8, 1),
            Heading("NC", 6, 0),
            self._heading(N_("Rating"), 12),
            self._heading(N_("Criterion"), 12),
            self._heading(N_("Margin"), 8, "dB", 1),
            self._heading(N_("Result"), 13),
            self._heading(N_("Governing band"), 11, "Hz", 0),
            self._heading(N_("Governing source"), 20),
        ]
        lines = [
            Line(
                [
                    *(
                        key,
                        one["name"],
                        *one["lp_db"],
                        one["dba"],
                        one["nc"],
                        one["rating_label"],
                        one["criterion"],
                    ),
                    *(one["margin_db"], self._text(_STATUSES[one["status"]])),
                    *(one["governing_band_hz"], one["governing_source"]),
                ],
                "alert" if one["status"] in ("fail", "incomplete") else "plain",
            )
            for key, one in analysis["receivers"].items()
        ]
        return [
            Table(self._text(N_("Room results")), self._subtitle, headings, lines),
            self._findings(analysis),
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

    def sheets(self, receiver: str | None = None) -> list[Table]:
        """The sheet of one receiver or of each, then the methods that they cite. `KeyError` for an unknown one."""
        details: Iterable[Json] = (
            self._result.details(self._language, self._units)
            if receiver is None
            else [self._result.detail(receiver, self._language, self._units)]
        )
        headings = [
            self._heading(N_("Element"), 26),
            Heading("", 4),
            self._heading(N_("Item"), 40),
            self._heading(N_("Quantity"), 9),
            *self._bands(),
            Heading("dB(A)", 8, 1),
            self._heading(N_("Method"), 8, decimals=0),
            self._heading(N_("Inputs"), 60),
        ]
        methods: dict[str, Json] = {}
        tables = []
        for detail in details:
            methods |= detail["methods"]
            lines = list(self._sheet_lines(detail, {key: number for number, key in enumerate(methods, 1)}))
            tables.append(Table(detail["name"], self._subtitle, headings, lines, self._sheet_notes()))
        return [*tables, self._methods(methods.values())]

    def _sheet_notes(self) -> list[str]:
        notes = [_SHEET_KEY] if self._units == "si" else [_SHEET_KEY, _FORMULAS_IN_SI]
        return [self._text(note) for note in notes]

    def flat_sheets(self, receiver: str | None = None) -> Table:
        """The same as one table, with each line's receiver and its method's title."""
        *sheets, methods = self.sheets(receiver)
        titles = {line.cells[0]: line.cells[1] for line in methods.lines}
        headings = [self._heading(N_("Receiver"), 20), *(sheets[0].headings if sheets else [])]
        lines = []
        for sheet in sheets:
            for line in sheet.lines:
                cells = [sheet.title, *line.cells]
                if len(cells) == len(headings):
                    cells[-2] = titles.get(cells[-2])
                lines.append(Line(cells))
        return Table("", self._subtitle, headings, lines)

    def _sheet_lines(self, detail: Json, methods: dict[str, int]) -> Iterator[Line]:
        yield Line([detail["sentence"]], "section")
        for section in detail["sheet"]:
            yield Line([f"{section['number']}. {section['title']}"], "section")
            for block in section["blocks"]:
                for index, row in enumerate(block["rows"]):
                    yield Line(
                        [
                            *(None if index else block["name"], _OPERATORS.get(row["role"]), row["label"]),
                            *(row["quantity"], *row["values"], row["dba"], methods.get(row["method"])),
                            self._inputs(row, [] if index else block["facts"]),
                        ],
                        "strong" if row["role"] in ("level", "total") else "plain",
                    )

    def _inputs(self, row: Json, facts: list[Json]) -> str:
        texts = [
            f"{one['symbol'] or one['label']} = {_quantity(one['value'], one['unit'], self._units)}"
            for one in (*facts, *row["inputs"])
            if one["value"] is not None
        ]
        if bands := ", ".join(str(BANDS_HZ[index]) for index in row["extrapolated"]):
            texts.append(Message("extrapolated at {bands} Hz", bands=bands).render(self._language))
        return "; ".join(dict.fromkeys(texts))

    def _methods(self, methods: Iterable[Json]) -> Table:
        titles = {
            N_("Method"): 34,
            N_("Formula"): 60,
            N_("Source of the data"): 50,
            N_("Valid range"): 36,
            N_("Note"): 14,
        }
        headings = [Heading("", 5, 0), *(self._heading(title, width) for title, width in titles.items())]
        estimate = self._text(N_("Estimate"))
        lines = [
            Line(
                [
                    number,
                    one["title"],
                    one["formula"],
                    one["source"],
                    one["range"],
                    estimate * one["estimate"],
                ]
            )
            for number, one in enumerate(methods, 1)
        ]
        return Table(self._text(N_("Methods")), self._subtitle, headings, lines)

    def silencers(self) -> Table:
        columns = {
            "tags": self._heading(N_("Tag"), 22),
            "quantity": self._heading(N_("Number of units"), 9, decimals=0),
            "system": self._heading(N_("System"), 18),
            "rooms": self._heading(N_("Rooms"), 30),
            "model": self._heading(N_("Model"), 22),
            "width_mm": self._heading(N_("Width"), 8, "mm", 0),
            "height_mm": self._heading(N_("Height"), 8, "mm", 0),
            "diameter_mm": self._heading(N_("Diameter"), 9, "mm", 0),
            "length_mm": self._heading(N_("Length"), 8, "mm", 0),
            "flow_m3h": self._heading(N_("Airflow"), 9, "m³/h", 0),
            "direction_label": self._heading(N_("Direction"), 12),
            "face_velocity_m_s": self._heading(N_("Face velocity"), 9, "m/s", 1),
            "pressure_drop_pa": self._heading(N_("Pressure drop"), 9, "Pa", 0),
        }
        spectra = {"insertion_loss_db": N_("Insertion loss"), "self_noise_lw_db": N_("Self-noise")}
        bands = [
            heading._replace(width=10)
            for label in spectra.values()
            for heading in self._bands(self._text(label))
        ]
        lines = [
            Line(
                [
                    *(", ".join(one[key]) if isinstance(one[key], list) else one[key] for key in columns),
                    *(value for key in spectra for value in one[key] or [None] * len(BANDS_HZ)),
                    " ".join(one["notes"]),
                ]
            )
            for one in self._result.schedule(self._language, self._units)
        ]
        headings = [*columns.values(), *bands, self._heading(N_("Note"), 40)]
        notes = (
            [self._text(N_("The design has faults, so this schedule may be incomplete."))]
            if self._result.faults
            else []
        )
        return Table(self._text(N_("Silencer schedule")), self._subtitle, headings, lines, notes)


def _quantity(value: object, unit: str, units: str) -> str:
    def figure(one: object) -> str:
        if isinstance(one, list):
            return " ".join(map(figure, one))
        if isinstance(one, int | float) and not isinstance(one, bool):
            return format_value(one, unit, units, figures=2 if unit else 3)
        return "–" if one is None else str(one)

    return with_unit(figure(value), unit, units)

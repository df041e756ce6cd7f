"""The calculation sheets, and the methods that they cite."""

from collections.abc import Iterable, Iterator

from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.files.printed import Heading, Line, Table
from ductnoise.files.results._base import Json, Tables
from ductnoise.i18n import N_, Message
from ductnoise.units import format_value, with_unit

_OPERATORS = {"loss": "−", "generated": "⊕", "carried": "⊕", "level": "→", "total": "→"}
_SHEET_KEY = N_("− is subtracted, ⊕ is added on energy, → is the result so far. An empty band is silent.")
_FORMULAS_IN_SI = N_("The formulas and their symbols are in SI units.")


class SheetTables(Tables):
    def sheets(self, receiver: str | None = None, *, all_cases: bool = False) -> list[Table]:
        """The sheet of one receiver or of each, then the methods that they cite. `KeyError` for an unknown one.

        A sheet is of its receiver's governing case, unless `all_cases` are asked for.
        """
        cases = list(self._analysis.get("cases", ())) if all_cases else []
        details: Iterable[Json] = (
            self._result.details(self._language, self._units, all_cases=all_cases)
            if receiver is None
            else [
                self._result.detail(receiver, self._language, self._units, case=case)
                for case in cases or [None]
            ]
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
            title = " · ".join(
                filter(None, [detail["name"], self._case_name(detail["case"]) if detail["case"] else None])
            )
            tables.append(Table(title, self._subtitle, headings, lines, self._sheet_notes()))
        return [*tables, self._methods(methods.values())]

    def _sheet_notes(self) -> list[str]:
        notes = [_SHEET_KEY] if self._units == "si" else [_SHEET_KEY, _FORMULAS_IN_SI]
        return [self._text(note) for note in notes]

    def flat_sheets(self, receiver: str | None = None, *, all_cases: bool = False) -> Table:
        """The same as one table, with each line's receiver and its method's title."""
        *sheets, methods = self.sheets(receiver, all_cases=all_cases)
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
        """A part's facts follow the reader's units. A formula's inputs stay in SI, so that it can be checked."""
        texts = [
            f"{one['symbol'] or one['label']} = {_quantity(one['value'], one['unit'], units)}"
            for some, units in ((facts, self._units), (row["inputs"], "si"))
            for one in some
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


def _quantity(value: object, unit: str, units: str) -> str:
    def figure(one: object) -> str:
        if isinstance(one, list):
            return " ".join(map(figure, one))
        if isinstance(one, int | float) and not isinstance(one, bool):
            return format_value(one, unit, units, figures=3)
        return "–" if one is None else str(one)

    return with_unit(figure(value), unit, units)

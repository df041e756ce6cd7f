"""The route sheets as a workbook whose sums are formulas, so that a checker can change a figure.

Every formula is built from cell addresses alone. Each also carries the engine's value, for viewers that
do not recalculate.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

import numpy as np
from xlsxwriter.utility import xl_col_to_name

from ductnoise.acoustics.bands import BANDS_HZ, Floats
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.engine.report import routes_lines
from ductnoise.engine.report.routes import RouteSheet, RouteStep
from ductnoise.engine.report.routes_limits import RC_BANDS, WEIGHTS_DB, RouteLimit
from ductnoise.engine.report.routes_lines import Line, Shared
from ductnoise.engine.report.routes_tracing import level_db
from ductnoise.engine.report.wording import Spectrum, Text, phrase, worded
from ductnoise.files._writing import HEADING, MUTED, TITLE, Workbook, write_cell
from ductnoise.files.printed import lines_in_column
from ductnoise.i18n import N_, Message

SILENCE_DB = -200.0  # a number, so that formulas can take it; it is shown as a dash
FIRST_LINE = 8
#: The first column of each group of eight bands, and the first of the totals.
VALUES, TOTAL, NOISE, BARE, HEARD = 3, 11, 13, 22, 31
_TOTALS = {"dBA": TOTAL, "dBC": TOTAL + 1}

_FIGURE = {"num_format": "0", "align": "right", "bottom": 4, "bottom_color": "#BBBBBB"}
_GIVEN = {"font_color": "#0000FF"}
_STRONG = {"bold": True, "bg_color": "#ECEFF1"}
_TENTHS = {"num_format": "0.0"}  # of what is compared with a verdict or a product
_UNSILENCED = ("downstream", "others", "background")  # the lines that this route's silencers do not change
_LIST_WIDTHS = (13, 28, 52, 18, 9, 48)
_LINK = {"font_color": "#0000FF", "underline": 1, "valign": "top"}
_STATUS = {"pass": N_("Pass"), "fail": N_("Fail")}
_HOW_TO_USE = N_(
    "Blue figures may be changed, and black ones follow. The cells hold more decimals than they show."
    " Each sheet stands alone: a change does not"
    " reach other routes or sheets. A dash is silence, kept as −200 dB; # means that no loss on this route is enough."
)

Say = Callable[[Text], str]


def route_workbook(
    sheets: Iterable[RouteSheet], title: str, language: str = "en", units: str = "si"
) -> bytes:
    """A list of the routes, and a worksheet for each. `title` names the project and its revision."""

    def say(text: Text) -> str:
        return str(worded(text, language, units))

    book, pages = Workbook(language, title), routes_lines.shared_sheets(sheets)
    _write_list(book, pages, title, say)
    for page in pages:
        _Worksheet(book, page, say).write(title)
    return book.close()


def _write_list(book: Workbook, pages: Sequence[Shared], title: str, say: Say) -> None:
    sheet = book.add_sheet(say(phrase(N_("Route sheets"))))
    write_cell(sheet, 0, 0, title, book.style(**TITLE))
    notes = [phrase(_HOW_TO_USE), routes_lines.OTHERS_NOTE] if pages else [routes_lines.NONE_KEPT]
    for row, note in enumerate(notes, 1):
        sheet.merge_range(row, 0, row, 5, "", None)
        sheet.set_row(row, 30)
        write_cell(sheet, row, 0, say(note), book.style(**MUTED, text_wrap=True, valign="top"))
    heads = [
        N_("Route sheet"),
        N_("Receiver"),
        N_("Route"),
        N_("Operating case"),
        N_("Verdict"),
        N_("Result"),
    ]
    for column, (head, width) in enumerate(zip(heads, _LIST_WIDTHS, strict=True)):
        sheet.set_column(column, column, width)
        write_cell(sheet, 4, column, say(phrase(head)), book.style(**HEADING))
    sheet.freeze_panes(5, 0)
    listed = [(page.number, each) for page in pages for each in (page.sheet, *page.same)]
    for row, (number, each) in enumerate(listed, 5):
        sheet.write_url(row, 0, f"internal:'{number}'!A1", book.style(**_LINK), str(number))
        texts = [
            each["name"],
            routes_lines.heading(each),
            each["case_name"],
            _status(each),
            routes_lines.verdict(each),
        ]
        count = max(map(lines_in_column, map(say, texts), _LIST_WIDTHS[1:]))
        sheet.set_row(row, min(count * 16, 409))  # LibreOffice does not fit a row to its text
        for column, text in enumerate(texts, 1):
            write_cell(
                sheet, row, column, say(text), book.style(bold=each["governs"], text_wrap=True, valign="top")
            )


def _status(sheet: RouteSheet) -> Text:
    return phrase(_STATUS[sheet["status"]]) if sheet["status"] in _STATUS else ""


def _cell(row: int, column: int) -> str:
    return f"{xl_col_to_name(column)}{row + 1}"


def _bands(row: int, first: int = VALUES) -> str:
    return f"{_cell(row, first)}:{_cell(row, first + 7)}"


def _numbers(values: Spectrum | None) -> Floats:
    return np.maximum(level_db(values or [None] * 8), SILENCE_DB)


def _on_energy(terms: Sequence[str]) -> str:
    """Of cells and ranges. The floor keeps silence from being an error."""
    powers = [f"SUMPRODUCT(10^({each}/10))" if ":" in each else f"10^({each}/10)" for each in terms]
    return f"10*LOG10({'+'.join([*powers, '1E-30'])})"


class _Worksheet:
    """A formula is given as a function of the band's number, from 0."""

    def __init__(self, book: Workbook, page: Shared, say: Say) -> None:
        self._book, self._page, self._route, self._say = book, page, page.sheet, say
        self._sheet = book.add_sheet(str(page.number))
        self._lines = dict(enumerate(routes_lines.route_lines(page.sheet), FIRST_LINE))
        self._rows: dict[str, list[int]] = {}
        for row, line in self._lines.items():
            self._rows.setdefault(line.key, []).append(row)
        self._limits = dict(zip(self._rows.get("limit", ()), self._route["limits"], strict=True))
        self._places = dict(zip(self._rows.get("place", ()), self._rows.get("silencer", ()), strict=True))
        self._last_place = max(self._places, default=FIRST_LINE)
        self._verdict = FIRST_LINE + len(self._lines) + 1
        below = self._verdict + len(self._limits) + 3
        for row, key in enumerate(("alike_noise", "dBA", "dBC"), below):
            self._rows[key] = [row]

    def write(self, title: str) -> None:
        self._write_head(title)
        for row, line in self._lines.items():
            self._write_line(row, line)
        for row in (*self._rows.get("natural", ()), *self._places):
            self._write_noise(row)
        self._write_verdict()
        given = {
            "alike_noise": (
                N_("Noise that the alike routes regenerate, at the listener; part of G"),
                self._route["alike_noise_db"],
            ),
            "dBA": (N_("A-weighting"), WEIGHTS_DB["dBA"].tolist()),
            "dBC": (N_("C-weighting"), WEIGHTS_DB["dBC"].tolist()),
        }
        for key, (label, values) in given.items():
            self._text(self._rows[key][0], 1, phrase(label), **MUTED)
            self._write_bands(
                self._rows[key][0], VALUES, _numbers(values), style=_TENTHS if key in WEIGHTS_DB else {}
            )
        # A condition inside the number format would make LibreOffice drop every minus sign.
        dash = self._book.style(num_format='"–";"–"')
        silence = {"type": "cell", "criteria": "<=", "value": SILENCE_DB / 2, "format": dash}
        self._sheet.conditional_format(FIRST_LINE, VALUES, self._rows["dBC"][0], HEARD + 7, silence)
        self._sheet.print_area(0, 0, self._rows["dBC"][0], NOISE + 7)
        self._sheet.fit_to_pages(1, 1)

    def _text(self, row: int, column: int, text: Text, **style: object) -> None:
        write_cell(self._sheet, row, column, self._say(text), self._book.style(**style))

    def _write_head(self, title: str) -> None:
        sheet, route, number = self._sheet, self._route, self._page.number
        for first, last, width in ((0, 0, 3), (1, 1, 20), (2, 2, 62), (VALUES, HEARD + 7, 6)):
            sheet.set_column(first, last, width)
        sheet.hide_gridlines(2)
        self._text(0, 0, f"{self._say(routes_lines.TITLE)} {number}  {route['name']}", **TITLE)
        self._text(1, 0, routes_lines.heading(route), bold=True)
        self._text(2, 0, " · ".join(filter(None, [title, self._say(route["case_name"])])), **MUTED)
        if route["alike"]:
            names = ", ".join(dict.fromkeys(route["alike"]))
            self._text(3, 0, Message("Alike routes arrive by: {names}", names=names), **MUTED)
        if self._page.same:
            names = ", ".join(each["name"] for each in self._page.same)
            self._text(
                4,
                0,
                Message("The same figures hold, each by its own parts, for: {names}", names=names),
                **MUTED,
            )
        if route["is_nominal"]:
            self._text(5, 0, routes_lines.NOMINAL_NOTE, bold=True)
        box = self._book.style(border=1, align="center", valign="top")
        for column, label in zip((NOISE + 2, NOISE + 4, NOISE + 6), routes_lines.SIGNATURES, strict=True):
            sheet.merge_range(0, column, 2, column + 1, "", box)
            write_cell(sheet, 0, column, self._say(label), box)
        heads = {
            VALUES: routes_lines.LOSS_HEAD,
            NOISE: routes_lines.NOISE_HEAD,
            BARE: phrase(N_("That noise at the listener, without silencers")),
            HEARD: phrase(N_("That noise at the listener, with silencers")),
        }
        style = self._book.style(**HEADING, align="right")
        unwrapped = HEADING | {"text_wrap": False}
        for column in range(VALUES):
            self._text(
                FIRST_LINE - 1, column, phrase(N_("Octave band, Hz")) if column == 1 else "", **unwrapped
            )
        for scheme, column in _TOTALS.items():
            write_cell(sheet, FIRST_LINE - 1, column, scheme, style)
        for first, head in heads.items():
            self._text(FIRST_LINE - 2, first, head, bold=True)
            for band, hz in enumerate(BANDS_HZ):
                write_cell(sheet, FIRST_LINE - 1, first + band, int(hz), style)
        sheet.freeze_panes(FIRST_LINE, 0)

    def _write_line(self, row: int, line: Line) -> None:
        style = _STRONG if line.style in ("total", "required") else MUTED if line.style == "place" else {}
        self._text(row, 0, line.letter, **style)
        if line.step and line.key != "listener":
            about = [line.label] if line.key == "place" else [line.label, *_remarks(line.step)]
            self._text(row, 1, line.step["name"], **style, shrink=True)
            self._text(row, 2, " · ".join(map(self._say, about)), **style, shrink=True)
        else:
            self._sheet.merge_range(row, 1, row, 2, "", None)
            about = [line.label, *(_remarks(line.step) if line.step else ())]
            self._text(row, 1, " · ".join(map(self._say, about)), **style, shrink=True)
        if line.how:
            self._text(row, NOISE, f"  {line.how}", **MUTED)
        style = style | _TENTHS if line.style == "required" or line.key == "spare" else style
        if line.limit and line.limit["scheme"] in WEIGHTS_DB:
            self._write(row, _TOTALS[line.limit["scheme"]], line.limit["value"], style=_TENTHS)
        elif line.key == "of_silencers":
            shown = ["#" if value is None else value for value in line.values or ()]
            self._write_bands(row, VALUES, shown, self._of_silencers, style)
        elif line.values is not None:
            self._write_bands(row, VALUES, _numbers(line.values), self._formula(line.key), style)
        elif line.key == "natural":  # a place where noise is only added
            self._write_bands(row, VALUES, np.zeros(8))
        if line.style in ("level", "total") and line.key != "natural_sum":
            for scheme, column in _TOTALS.items():
                total_db = to_db(to_power(_numbers(line.values) + WEIGHTS_DB[scheme]).sum())
                self._write(row, column, float(total_db), self._weighted(row, scheme), style)

    def _write(self, row: int, column: int, value: Any, formula: str = "", style: Any = None) -> None:
        if formula:
            self._sheet.write_formula(
                row, column, f"={formula}", self._book.style(**_FIGURE | (style or {})), value
            )
        else:
            write_cell(self._sheet, row, column, value, self._book.style(**_FIGURE | (style or {}) | _GIVEN))

    def _write_bands(
        self,
        row: int,
        first: int,
        values: Any,
        formula: Callable[[int], str] | None = None,
        style: Any = None,
    ) -> None:
        for band, value in enumerate(values):
            number = value if isinstance(value, str) else float(value)
            self._write(row, first + band, number, formula(band) if formula else "", style)

    def _at(self, key: str, band: int) -> list[str]:
        return [_cell(row, VALUES + band) for row in self._rows.get(key, ())]

    def _down(self, first: int, band: int, top: int, bottom: int) -> list[str]:
        """The range of a column from one row to another, if there are any."""
        return [f"{_cell(top, first + band)}:{_cell(bottom, first + band)}"] if top <= bottom else []

    def _formula(self, key: str) -> Callable[[int], str] | None:
        """None for a figure that is given."""
        end, last = self._rows["natural_sum"][0] - 1, self._last_place

        def at(band: int, *keys: str) -> list[str]:
            return [cell for each in keys for cell in self._at(each, band)]

        def before(band: int) -> str:
            return _on_energy(at(band, "bare_source", "bare_upstream", *_UNSILENCED))

        def result(band: int) -> str:
            total = _on_energy(at(band, "after_source", "after_upstream", *_UNSILENCED))
            return total if self._places else at(band, "before")[0]

        formulas: dict[str, Callable[[int], str]] = {
            "natural_sum": lambda b: f"SUM({','.join(self._down(VALUES, b, FIRST_LINE + 1, end)) or 0})",
            "bare_source": lambda b: "+".join(
                ["-".join(at(b, "source", "natural_sum", "listener")), *at(b, "alike")]
            ),
            "bare_upstream": lambda b: _on_energy(self._down(BARE, b, FIRST_LINE + 1, last)),
            "downstream": lambda b: _on_energy(self._down(HEARD, b, last + 1, end) + at(b, "alike_noise")),
            "before": before,
            "required": self._required,
            "after_source": lambda b: "-".join(at(b, "bare_source", "silencer")),
            "after_upstream": lambda b: _on_energy(self._down(HEARD, b, FIRST_LINE + 1, last)),
            "result": result,
        }
        return formulas.get(key)

    def _write_noise(self, row: int) -> None:
        """Where it arises, and at the listener: less the losses of the later lines only."""
        own_row, step = self._places.get(row, row), self._lines[row].step
        noise_db, end = _numbers(step and step["noise_db"]), self._rows["natural_sum"][0]
        self._write_bands(own_row, NOISE, noise_db)
        alike = self._rows.get("alike", []) if row <= self._last_place else []
        silencers = [silencer for place, silencer in self._places.items() if place > row]

        def bare(band: int) -> str:
            later = [f"SUM({each})" for each in self._down(VALUES, band, row + 1, end - 1)]
            losses = "-".join([_cell(own_row, NOISE + band), *later, *self._at("listener", band)])
            return "+".join([losses, *(_cell(each, VALUES + band) for each in alike)])

        def heard(band: int) -> str:
            start = bare(band) if row in self._places else _cell(row, BARE + band)
            return "-".join([start, *(_cell(each, VALUES + band) for each in silencers)])

        bare_db = (
            noise_db - self._sum([*range(row + 1, end), *self._rows.get("listener", ())]) + self._sum(alike)
        )
        if row in self._places:  # without the silencer there is no self-noise
            self._write_bands(row, BARE, np.full(8, SILENCE_DB), lambda _: f"{SILENCE_DB:g}")
        else:
            self._write_bands(row, BARE, bare_db, bare)
        self._write_bands(row, HEARD, bare_db - self._sum(silencers), heard)

    def _sum(self, rows: Iterable[int]) -> Floats:
        return sum((_numbers(values) for row in rows if (values := self._lines[row].values)), np.zeros(8))

    def _weighted(self, row: int, scheme: str) -> str:
        return f"10*LOG10(SUMPRODUCT(10^(({_bands(row)}+{_bands(self._rows[scheme][0])})/10)))"

    def _spare(self, band: int) -> str:
        return "".join(f"+{cell}" for cell in self._at("spare", band))

    def _excess(self, row: int, band: int, limit_row: int, *, as_rated: bool = False) -> str:
        """Of a line's level, with the safety margin, over one criterion; `as_rated` rounds it if that does."""
        scheme = self._limits[limit_row]["scheme"]
        if scheme in WEIGHTS_DB:
            over = f"{self._weighted(row, scheme)}-{_cell(limit_row, _TOTALS[scheme])}"
        elif scheme == "RC":
            over = f"{_rc_mean(row)}-{_rc_mean(limit_row)}"
        else:
            over = f"{_cell(row, VALUES + band)}-{_cell(limit_row, VALUES + band)}"
        if as_rated and self._limits[limit_row]["in_whole_db"]:
            over = f"INT({over}+0.5)"
        return f"({over}{self._spare(band)})"

    def _required(self, band: int) -> str:
        counted = [
            row for row, each in self._limits.items() if each["scheme"] != "RC" or band in range(8)[RC_BANDS]
        ]
        excesses = (self._excess(self._rows["before"][0], band, row, as_rated=True) for row in counted)
        return f"MAX({','.join(['0', *excesses])})"

    def _of_silencers(self, band: int) -> str:
        def energy(limit_row: int, *keys: str) -> str:
            rows = [row for key in keys for row in self._rows.get(key, ())]
            return "+".join(f"10^({self._excess(row, band, limit_row)}/10)" for row in rows)

        cuts = [
            f"10*LOG10(({energy(row, 'bare_source', 'bare_upstream')})"
            f"/MAX(0,1-({energy(row, *_UNSILENCED)})))"
            for row in self._limits
        ]
        return f'IFERROR(MAX(0,{",".join(cuts)}),"#")'

    def _write_verdict(self) -> None:
        """Each criterion's margin follows the figures. The verdict is the engine's, and stays as it was issued."""
        for row, (limit_row, limit) in enumerate(self._limits.items(), self._verdict):
            label = Message(
                "Margin against {criterion}, from the figures above", criterion=limit["criterion"]
            )
            self._text(row, 1, label, bold=True)
            self._write(
                row, TOTAL, limit["margin_db"] or 0, self._margin(limit_row, limit), _STRONG | _TENTHS
            )
            self._text(row, TOTAL + 1, "  dB", **MUTED)
        said = "  ".join(
            filter(None, map(self._say, (_status(self._route), routes_lines.verdict(self._route))))
        )
        label = Message("Verdict as calculated, before any change here: {verdict}", verdict=said)
        self._text(self._verdict + len(self._limits), 1, label, bold=True)

    def _margin(self, limit_row: int, limit: RouteLimit) -> str:
        result, spare = self._rows["result"][0], self._spare(0)
        if limit["scheme"] == "curve":
            over = ",".join(map(partial(self._excess, result, limit_row=limit_row), range(8)))
            return f"ROUND(-MAX({over}),1)"
        if limit["scheme"] == "RC":
            return f"{_rc_mean(limit_row)}-(ROUND({_rc_mean(result)},0){spare})"
        excess = f"{self._weighted(result, limit['scheme'])}-{_cell(limit_row, _TOTALS[limit['scheme']])}"
        return f"-(INT({excess}+0.5){spare})" if limit["in_whole_db"] else f"-(ROUND({excess},1){spare})"


def _rc_mean(row: int) -> str:
    return f"AVERAGE({_cell(row, VALUES + RC_BANDS.start)}:{_cell(row, VALUES + RC_BANDS.stop - 1)})"


def _remarks(step: RouteStep) -> list[Text]:
    return [*step["facts"], phrase(N_("estimate"))] if step["estimated"] else step["facts"]

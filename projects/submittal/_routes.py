"""The route sheets as pages: one for each route, in whole decibels."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

import numpy as np
from django.utils import translation
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from ductnoise.acoustics.levels import dba, dbc, to_db, to_power
from ductnoise.drawings.text import printable, shortened, width_em
from ductnoise.engine.plain import exact
from ductnoise.engine.report import routes_lines
from ductnoise.engine.report.routes import RouteSheet, RouteStep
from ductnoise.engine.report.routes_lines import Line, Shared
from ductnoise.engine.report.routes_tracing import level_db, power_of
from ductnoise.engine.report.wording import Spectrum, Text, worded
from ductnoise.files.route_workbook import route_workbook
from ductnoise.i18n import Message
from projects.submittal._filters import NOTHING, fixed
from projects.submittal._piece import Piece
from projects.submittal.dossier import Dossier, Json
from projects.submittal.options import Options

# The lines that a Letter page holds in each style of route.css, and what a line that wraps adds to its own one.
_DENSITIES = {"roomy": (35, 0.6), "plain": (44, 0.7), "dense": (64, math.inf)}
_SURELY_FITS_EM = 26
_NAME_EM, _ONE_LINE_EM, _TWO_LINES_EM = 18, 29, 54
_HEADS = ("63", "125", "250", "500", "1k", "2k", "4k", "8k")
_DIGIT_SPACE, _COLUMN_DIGITS = "\u2007", 4
_LEFT_COLUMNS = 10  # the bands, their total and a gap
_NO_LOSS_IS_ENOUGH = "#"


class Figures:
    """A line's whole figures in columns, within one cell, for the reason that `_columns.py` gives."""

    def __init__(self, texts: Iterable[str]) -> None:
        self.texts = list(texts)

    def boxed(self) -> SafeString:
        return mark_safe("".join(f"<span> {escape(text)}</span>" for text in self.texts))

    def padded(self) -> str:
        return "".join(_DIGIT_SPACE * max(1, _COLUMN_DIGITS - len(text)) + text for text in self.texts)


def route_pieces(dossier: Dossier, options: Options) -> Iterator[tuple[Piece, str]]:
    """Each page, with its receiver's name if it is that receiver's first."""
    pages = routes_lines.shared_sheets(dossier.routes)
    if not pages:
        note = routes_lines.NONE_KEPT.render(options.language)
        yield Piece("route", partial(dict, note=note)), ""
    for page in pages:
        name = " – ".join(filter(None, [page.sheet["name"], _worded(page.sheet["case_name"], options)]))
        context = partial(_page, page, len(pages), dossier, options)
        yield Piece("route", context), shortened(name, 40) if page.sheet["governs"] else ""


def make_route_workbook(
    dossier: Dossier, options: Options, progress: Callable[[float], None] | None = None
) -> bytes:
    """It is quick, so it reports no progress."""
    title = dossier.title
    with translation.override(options.language):
        issue = _("Revision %(letter)s") % {"letter": title.letter} if title.letter else _("DRAFT")
        about = [title.name, title.number, issue, title.dated.isoformat(), _cases_lacking(dossier, options)]
    return route_workbook(dossier.routes, " · ".join(filter(None, about)), options.language, options.units)


def _cases_lacking(dossier: Dossier, options: Options) -> str:
    if dossier.has_all_sheets or not (options.all_cases or options.case):
        return ""
    return _("This revision kept each receiver only in the case that governs it.")


def _worded(text: Text, options: Options) -> str:
    return str(worded(text, options.language, options.units))


def _page(page: Shared, count: int, dossier: Dossier, options: Options) -> Json:
    sheet, say = page.sheet, partial(_worded, options=options)
    lines = _folded(list(routes_lines.route_lines(sheet)))
    rows, density = _fitted(lines, sheet, options)
    issue = dossier.title.issues[-1] if dossier.title.letter and dossier.title.issues else None
    signed = [issue.prepared_by, issue.checked_by, ""] if issue else ["", "", ""]
    return {
        "title": say(routes_lines.TITLE),
        "number": page.number,
        "count": count,
        "receiver": sheet,
        "name": shortened(sheet["name"], 40),
        "route": shortened(say(routes_lines.heading(sheet)), 100),
        "case_name": shortened(say(sheet["case_name"]), 30),
        "alike": shortened(_(", ").join(dict.fromkeys(sheet["alike"])), 55),
        "same": _(", ").join(shortened(each["name"], 14) for each in page.same),
        "heads": [
            (say(routes_lines.LOSS_HEAD), Figures([*_HEADS, "dBA"])),
            (say(routes_lines.NOISE_HEAD), Figures(_HEADS)),
        ],
        "rows": rows,
        "density": density,
        "verdict": say(routes_lines.verdict(sheet)).replace(" -", " −"),
        "signatures": [
            (say(label), shortened(name, 8))
            for label, name in zip(routes_lines.SIGNATURES, signed, strict=True)
        ],
        "cases_lacking": _cases_lacking(dossier, options),
        "others_note": say(routes_lines.OTHERS_NOTE),
        "nominal_note": say(routes_lines.NOMINAL_NOTE) if sheet["is_nominal"] else "",
        "same_cut_note": say(routes_lines.SAME_CUT_NOTE) if routes_lines.has_same_cut(sheet) else "",
        "has_own_requirement": any(line.key == "of_silencers" for line in lines),
        "has_estimates": any(step["estimated"] for step in sheet["steps"]),
    }


def _fitted(lines: list[Line], sheet: RouteSheet, options: Options) -> tuple[list[Json], str]:
    """The rows, and the most open style in which they fit a page. Only a crowded one leaves facts out."""
    rows = [_row(line, sheet, options, _TWO_LINES_EM) for line in lines]
    wrapping = sum("\n" in row["label"] or _wraps(row.get("name", ""), row["label"]) for row in rows)
    for name, (most, per_wrap) in _DENSITIES.items():
        if len(rows) + wrapping * per_wrap <= most:
            return rows, name
    name = "plain" if len(rows) <= _DENSITIES["plain"][0] else "dense"
    return [_row(line, sheet, options, _ONE_LINE_EM) for line in lines], f"{name} unwrapped"


def _row(line: Line, sheet: RouteSheet, options: Options, most_em: float) -> Json:
    step, label = line.step, _worded(line.label, options)
    is_level = line.style in ("level", "total") and line.key != "natural_sum"
    texts = [_whole(value, line.style) for value in line.values or ()]
    if texts and is_level:
        texts.append(_whole(exact(dba(level_db(line.values or []))), line.style))
    how, total = line.how, line.limit and line.limit["value"]
    if line.limit and line.limit["scheme"] == "dBA":
        texts = [*[""] * 8, _whole(total, line.style)]
    elif line.limit and line.limit["scheme"] == "dBC":
        how = f"{_whole(total, line.style)} dBC"
    if line.key in ("before", "result") and any(each["scheme"] == "dBC" for each in sheet["limits"]):
        how = f"{_whole(exact(dbc(level_db(line.values or []))), line.style)} dBC; {how}"
    noise = step["noise_db"] if step and line.key not in ("source", "place") else None
    if noise or how:
        texts += [""] * (_LEFT_COLUMNS - len(texts)) + [_whole(each, "level") for each in noise or ()]
    row = {
        "letter": line.letter,
        "style": line.style,
        "label": label,
        "is_short": width_em(label) < _SURELY_FITS_EM,
        "how": how,
        "figures": Figures(texts),
    }
    if step is None:
        return row
    name = "" if line.key == "listener" else shortened(step["name"], _NAME_EM)
    left_em = most_em - width_em(name)
    about = shortened(label, left_em)
    facts = [_unbroken(_worded(fact, options)) for fact in step["facts"] if line.style != "place"]
    while facts and width_em(" · ".join([about, *facts])) > left_em:  # a figure is never cut short
        facts.pop(0)
    if not name:  # its label takes the name's place
        name, about = about, ""
    label, second_line = " · ".join(filter(None, [about, *facts])), " · ".join(facts)
    first_em, second_em = width_em(name + about), width_em(second_line)
    if (
        most_em > _ONE_LINE_EM
        and _wraps(name, label)
        and second_em > 0
        and max(first_em, second_em) < _ONE_LINE_EM
    ):
        label = f"{about}\n{second_line}"  # or a line might end within a unit
    return row | {
        "name": name,
        "label": label,
        # Looking for places to break a line is a good part of the time that a page takes.
        "is_short": max(map(width_em, f"{name} {label}".split("\n"))) < _SURELY_FITS_EM,
        "is_estimate": step["estimated"] and line.style != "place",
    }


def _wraps(name: str, label: str) -> bool:
    return width_em(f"{name} {label}") > _ONE_LINE_EM


def _unbroken(fact: str) -> str:
    return printable(fact).replace(" × ", "×").replace(" ", "\u00a0")


def _whole(value: float | None, style: str) -> str:
    if value is None:
        return _NO_LOSS_IS_ENOUGH if style == "required" else NOTHING
    # A requirement is rounded up, so that a product which meets the printed figure is enough.
    whole = math.ceil(round(value, 1)) if style == "required" else math.floor(round(value, 6) + 0.5)
    return fixed(min(whole, 999), 0) if whole > -100 else NOTHING


def _folded(lines: list[Line]) -> list[Line]:
    """If they do not fit a page, neighbouring natural losses share a line, the smallest first."""
    runs = [[line] for line in lines]
    while len(runs) > _DENSITIES["dense"][0]:
        sizes = [sum(abs(each or 0) for line in run for each in line.values or ()) + len(run) for run in runs]
        pairs = [k for k in range(len(runs) - 1) if runs[k][0].key == runs[k + 1][0].key == "natural"]
        if not pairs:
            break
        k = min(pairs, key=lambda k: sizes[k] + sizes[k + 1])
        runs[k : k + 2] = [runs[k] + runs[k + 1]]
    return [run[0] if len(run) == 1 else _as_one([line.step for line in run if line.step]) for run in runs]


def _as_one(steps: Sequence[RouteStep]) -> Line:
    loss_db, noise = np.zeros(8), np.zeros(8)
    for step in steps:
        own_db = level_db(step["loss_db"]) if step["loss_db"] else np.zeros(8)
        loss_db += own_db
        noise = noise * to_power(-own_db) + (power_of(step["noise_db"]) if step["noise_db"] else 0)
    values: Spectrum = exact(loss_db)
    together: RouteStep = {
        **steps[0],
        "name": f"{shortened(steps[0]['name'], 6)} … {shortened(steps[-1]['name'], 6)}",
        "facts": [],
        "noise_db": exact(to_db(noise)) if noise.any() else None,
        "estimated": any(step["estimated"] for step in steps),
    }
    return Line(
        "natural", "", Message("{count} losses together", count=len(steps)), values, "loss", step=together
    )

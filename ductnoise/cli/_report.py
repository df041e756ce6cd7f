"""`ductnoise report`: a design file's submittal as a PDF or for Word. It needs no database."""

import argparse
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from ductnoise import __version__
from ductnoise.cli._drawings import add_drawing_argument, drawing_finder
from ductnoise.cli._input import BadInput, calculate_file
from ductnoise.i18n import LANGUAGES
from ductnoise.units import UNIT_SYSTEMS
from projects.submittal.options import (
    PAPERS,
    PRESETS,
    SECTIONS,
    SHEET_CASES,
    USUAL_SECTIONS,
    Options,
    usual_paper,
)

if TYPE_CHECKING:
    from projects.submittal.account import Writing

_SETTINGS = ("TEMPLATES", "LOCALE_PATHS", "STATIC_URL", "STATICFILES_DIRS")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a design file, or - for standard input")
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="OUT.pdf",
        help="or .docx for Word, or .xlsx for the route sheets",
    )
    parser.add_argument("--lang", choices=LANGUAGES, default="en")
    parser.add_argument("--units", choices=UNIT_SYSTEMS, default="si")
    parser.add_argument("--paper", choices=PAPERS, help="default: a4, or letter with --units us")
    parser.add_argument(
        "--sections",
        type=_sections,
        metavar="A,B,…",
        help=f"any of {', '.join(SECTIONS)} (default: the calculation's)",
    )
    parser.add_argument("--preset", choices=PRESETS, help="a set of sections, in place of --sections")
    parser.add_argument(
        "--case",
        default="",
        metavar="ID",
        help="the one case of the report's own sections and the route sheets",
    )
    parser.add_argument(
        "--text", type=Path, metavar="FILE.md", help="your own sections, each under a # heading"
    )
    parser.add_argument(
        "--before", metavar="FILE", help="a design to compare with (default: this one without its treatment)"
    )
    parser.add_argument(
        "--cases",
        choices=SHEET_CASES,
        default=SHEET_CASES[0],
        help="the operating cases whose charts and sheets are printed (default: %(default)s)",
    )
    parser.add_argument("--uncertainty", action="store_true", help="print how sure the results are")
    add_drawing_argument(parser)
    parser.add_argument("--notes", action="store_true", help="print the design's own notes")
    parser.add_argument("--firm", default="", help="for the cover and the footer")
    parser.add_argument("--client", default="", help="for the cover")
    parser.add_argument("--number", default="", help="the job number")


def _sections(text: str) -> tuple[str, ...]:
    names = tuple(name.strip() for name in text.split(","))
    if unknown := [name for name in names if name not in SECTIONS]:
        raise argparse.ArgumentTypeError(f"no section {unknown[0]!r}; choose from {', '.join(SECTIONS)}")
    return names


def _start_templates() -> None:
    """Django without its applications, and so without a database."""
    import django
    from django.conf import settings

    from ductnoise import settings as ours

    if not settings.configured:
        settings.configure(**{name: getattr(ours, name) for name in _SETTINGS})
        django.setup(set_prefix=False)


def _show_progress(done: float) -> None:
    if sys.stderr.isatty():
        print(f"{done:4.0%}", end="\r", file=sys.stderr, flush=True)


@contextmanager
def _tidy_when_terminated() -> Iterator[None]:
    """Left to itself, SIGTERM would end the process before its temporary files are removed."""
    before = signal.signal(signal.SIGTERM, lambda number, _frame: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


def run(arguments: argparse.Namespace) -> int:
    output: Path = arguments.output
    if output.is_dir() or not output.parent.is_dir():
        raise BadInput(f"{output}: give a file's name, in a folder that exists")
    if output.resolve() == Path(arguments.file).resolve():
        raise BadInput(f"{output}: that is the design file")
    result = calculate_file(arguments.file)
    _start_templates()
    from ductnoise.engine.read.cases import AS_DRAWN
    from projects.plans.chapter import with_plans
    from projects.plans.marking import design_in
    from projects.submittal.dossier import Dossier, TitleBlock
    from projects.submittal.pango import can_make_pdf, how_to_install_pango
    from projects.submittal.pdf import make_pdf
    from projects.submittal.weasyprint_extras import missing_letters

    ending = {".docx": "docx", ".xlsx": "xlsx"}.get(output.suffix.lower(), "pdf")
    if ending == "pdf" and not can_make_pdf():
        lines = "".join(f"\n  {system}: {command}" for system, command in how_to_install_pango().items())
        print(f"A PDF needs Pango. To install it:{lines}", file=sys.stderr)
        return 1
    about = {name: getattr(arguments, name) for name in ("firm", "client", "number")}
    title = TitleBlock(result.to_dict()["name"], date.today(), __version__, **about)
    paper = arguments.paper or usual_paper(arguments.units)
    sections = arguments.sections or (PRESETS[arguments.preset][1] if arguments.preset else USUAL_SECTIONS)
    sections += ("uncertainty",) * arguments.uncertainty
    if ending == "xlsx":
        if arguments.preset or set(arguments.sections or ()) - {"route_sheets"}:
            raise BadInput("a workbook holds only the route sheets: leave out --sections and --preset")
        sections = ("route_sheets",)
    cases = [AS_DRAWN, *(each.id for each in result.records.first.design.cases)]
    if arguments.case and arguments.case not in cases:
        raise BadInput(f"no case {arguments.case!r}; choose from {', '.join(cases)}")
    options = Options(
        arguments.lang,
        paper,
        sections,
        arguments.notes,
        arguments.units,
        arguments.cases == "all",
        arguments.case,
        ending,
    )
    sampled = arguments.uncertainty or "uncertainty" in (arguments.sections or ())
    dossier = Dossier.of(result, title, options, writing=_writing(arguments, options), sampled=sampled)
    design = design_in(result)
    dossier = with_plans(dossier, design, drawing_finder(arguments, design), options)
    if ending == "xlsx":
        from projects.submittal._routes import make_route_workbook

        return _write(output, make_route_workbook(dossier, options))
    if ending == "docx":
        from projects.submittal.word import make_word

        return _write(output, make_word(dossier, options, _show_progress))
    with _tidy_when_terminated(), missing_letters() as missing:
        content = make_pdf(dossier, options, _show_progress)
    if missing:
        letters = " ".join(sorted(missing))
        print(
            f"No installed font has these letters, so they are printed as boxes: {letters}", file=sys.stderr
        )
    return _write(output, content)


def _writing(arguments: argparse.Namespace, options: Options) -> "Writing":
    from projects.submittal.account import Writing, baseline
    from projects.submittal.prose import sections_of

    if (arguments.text and not options.wants("text")) or (
        (arguments.before or (arguments.case and not options.wants("route_sheets")))
        and not options.has_report
    ):
        raise BadInput("--text, --before and --case are for the report's own sections: add --preset client")
    try:
        text = arguments.text.read_text("utf-8-sig") if arguments.text else ""
    except OSError as error:
        raise BadInput(f"{arguments.text}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise BadInput(f"{arguments.text}: save it as UTF-8") from None
    other = calculate_file(arguments.before) if arguments.before else None
    before = baseline("option", other.records.first.design.name, other.verdict()) if other else None
    return Writing(sections_of(text), before)


def _write(output: Path, content: bytes) -> int:
    try:
        output.write_bytes(content)
    except OSError as error:
        raise BadInput(f"{output}: {error.strerror}") from None
    return 0

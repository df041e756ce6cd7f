"""`ductnoise plan`: a design file's marked-up plans as a PDF at their original scale. It needs no database."""

import argparse
import sys
from datetime import date
from pathlib import Path

from ductnoise import __version__
from ductnoise.cli._drawings import add_drawing_argument, drawing_finder
from ductnoise.cli._input import BadInput, calculate_file
from ductnoise.cli._report import _start_templates, _tidy_when_terminated, _write
from ductnoise.i18n import LANGUAGES
from ductnoise.units import UNIT_SYSTEMS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a design file, or - for standard input")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT.pdf")
    add_drawing_argument(parser)
    parser.add_argument("--lang", choices=LANGUAGES, default="en")
    parser.add_argument("--units", choices=UNIT_SYSTEMS, default="si")
    parser.add_argument("--case", default="", metavar="ID", help="default: each room's governing case")
    parser.add_argument("--storey", default="", metavar="ID", help="default: all that have something traced")
    parser.add_argument("--firm", default="", help="for the legend")
    parser.add_argument("--number", default="", help="the job number")


def run(arguments: argparse.Namespace) -> int:
    result = calculate_file(arguments.file)
    _start_templates()
    from ductnoise.drawings.plan_pages import Wording
    from ductnoise.engine.read.cases import AS_DRAWN
    from ductnoise.files.errors import UnreadableFile
    from projects.plans.marked_pdf import make_marked_pdf
    from projects.plans.marking import design_in, storey_plans
    from projects.submittal.dossier import TitleBlock
    from projects.submittal.pango import can_make_pdf, how_to_install_pango

    design, say = design_in(result), Wording(arguments.lang, arguments.units)
    cases = [AS_DRAWN, *(each["id"] for each in design.get("cases", ()))]
    if arguments.case and arguments.case not in cases:
        raise BadInput(f"no case {arguments.case!r}; choose from {', '.join(cases)}")
    find = drawing_finder(arguments, design)
    plans = storey_plans(design, result.verdict(*say), result.particulars(*say), find, say, arguments.case)
    if not plans:
        raise BadInput(f"{arguments.file}: nothing is traced on a plan")
    if not (chosen := [plan for plan in plans if arguments.storey in {"", plan.id}]):
        raise BadInput(
            f"nothing is traced on {arguments.storey!r}; choose from {', '.join(plan.id for plan in plans)}"
        )
    if not can_make_pdf():
        print(f"A PDF needs Pango: {'; '.join(how_to_install_pango().values())}", file=sys.stderr)
        return 1
    title = TitleBlock(
        result.to_dict()["name"], date.today(), __version__, firm=arguments.firm, number=arguments.number
    )
    try:
        with _tidy_when_terminated():
            return _write(arguments.output, make_marked_pdf(chosen, title, say))
    except UnreadableFile as error:
        raise BadInput(str(error)) from None

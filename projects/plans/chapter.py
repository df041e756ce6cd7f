"""The marked-up plans as a chapter of the report."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from ductnoise.drawings.plan_pages import Wording
from projects.plans.figures import figure_of
from projects.plans.marking import FindDrawing, Json, storey_plans
from projects.submittal._piece import ROWS_PER_PAGE, Piece
from projects.submittal.dossier import Dossier
from projects.submittal.options import Options


def with_plans(dossier: Dossier, design: Json, find: FindDrawing, options: Options) -> Dossier:
    """The figures are finished here, so that the dossier stays plain data."""
    if not options.wants("plans"):
        return dossier
    say = Wording(options.language, options.units)
    plans = storey_plans(design, dossier.analysis, dossier.particulars, find, say, options.case)
    return replace(dossier, plans=[figure_of(plan, say) for plan in plans])


def plan_pieces(dossier: Dossier) -> Iterator[tuple[Piece, str]]:
    """Each with its storey's name."""
    for plan in dossier.plans:
        rows = len(plan["rooms"]) + len(plan["silencers"])
        yield Piece("plans", partial(dict, plan=plan), [], 2 + rows / ROWS_PER_PAGE), plan["name"]

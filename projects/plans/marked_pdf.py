"""The marked-up plans as a PDF of their own: each original page at its scale, under the marks and a legend."""

import hashlib
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ductnoise.drawings.placement import Placement
from ductnoise.drawings.plan_pages import LEGEND_WIDTH, Legend, Wording, plan_layer
from ductnoise.files.plans import reading
from ductnoise.files.plans.one_page import one_page_pdf
from ductnoise.files.plans.records import METRES_PER_POINT, Document, MarkedPage, PageSize, Paper
from ductnoise.i18n import N_, Message
from projects.plans.marking import Backdrop, StoreyPlan
from projects.submittal.dossier import TitleBlock
from projects.submittal.pdf import font_files, own_files_only
from projects.submittal.weasyprint_extras import font_configuration

_A3_PT, _TABLOID_PT = (1190.55, 841.89), (1224, 792)
_EDGE = 12  # between the legend and the paper's edge, or the tracing
_BLANK = 0.04


def make_marked_pdf(
    plans: Sequence[StoreyPlan],
    title: TitleBlock,
    say: Wording,
    progress: Callable[[float], None] = lambda _done: None,
) -> bytes:
    """Raises `UnreadableFile` if a drawing cannot be used."""
    documents, pages, layers = [], [], []
    for index, plan in enumerate(plans):
        progress(0.6 * index / len(plans))
        backdrop = plan.backdrop or _blank_sheet(plan, say.units)
        page, layer = _marked(plan, backdrop, title, say)
        documents.append(backdrop.document)
        pages.append(page)
        layers.append(layer)
    progress(0.6)
    about = {"/Title": f"{title.name} – {say(N_('Marked-up plans'))}", "/Author": title.firm}
    return reading.bind(documents, pages, _as_pdf(layers, say.language), about)


def _marked(
    plan: StoreyPlan, backdrop: Backdrop, title: TitleBlock, say: Wording
) -> tuple[MarkedPage, tuple[str, int, int]]:
    paper = reading.paper(backdrop.document, backdrop.page)
    # Marks grow with the paper, but more slowly: they still read when a large sheet is printed at half size.
    longest = max(paper.width_pt, paper.height_pt) / _A3_PT[0]
    zoom = longest**0.7 if longest > 1 else min(1, longest / 0.7, paper.height_pt / 300)
    size, per_unit = (
        (paper.width_pt / zoom, paper.height_pt / zoom),
        paper.width_pt / backdrop.page["width"] / zoom,
    )

    def at(points_m: Any) -> NDArray[np.float64]:
        found: NDArray[np.float64] = backdrop.placement.on_sheet(points_m) * (per_unit, -per_unit) + (
            0,
            size[1],
        )
        return found

    point_m = METRES_PER_POINT * paper.user_unit
    ratio = backdrop.placement.metres_per_unit / (per_unit * zoom * point_m)
    issue = Message("Revision {letter}", letter=title.letter) if title.letter else N_("DRAFT")
    lines = [
        title.name,
        " · ".join(filter(None, [title.firm, title.number, say(issue), title.dated.isoformat()])),
    ]
    lines += [
        *plan.remarks,
        say(Message("Scale 1:{ratio} when printed at full size.", ratio=f"{round(ratio, 1):g}")),
    ]
    legend = Legend(say(Message("Noise: {storey}", storey=plan.name)), lines, size[1] - 2 * _EDGE)
    corner = _blank_corner(paper, size, at(plan.marks.points_m), legend.height(plan.marks, at, say))
    layer = plan_layer(plan.marks, at, size, paper.ink, legend, corner or (size[0] + _EDGE, _EDGE), say)
    return MarkedPage(
        backdrop.page["page"], plan.name, zoom, paper.width_pt if corner else layer[1] * zoom
    ), layer


def _blank_corner(
    paper: Paper, size: tuple[float, float], traced: NDArray[np.float64], height: float
) -> tuple[float, float] | None:
    """Where the legend would cover neither the drawing nor the tracing, as far up and right as can be."""
    per_point = paper.ink.shape[1] / size[0]
    taken = paper.ink > _BLANK
    (left, top), (right, bottom) = (
        np.clip(per_point * corner, 0, taken.shape[::-1]).astype(int)
        for corner in (traced.min(axis=0) - 2 * _EDGE, traced.max(axis=0) + 2 * _EDGE)
    )
    taken[top:bottom, left:right] = True
    columns, rows = (math.ceil(per_point * (side + _EDGE)) for side in (LEGEND_WIDTH, height))
    sums = np.pad(taken.cumsum(axis=0).cumsum(axis=1), [(1, 0), (1, 0)])
    covered = (
        sums[rows:, columns:] - sums[:-rows, columns:] - sums[rows:, :-columns] + sums[:-rows, :-columns]
    )
    free = np.argwhere(covered == 0)
    if not len(free):
        return None
    row, column = free[np.argmin(free[:, 0] - free[:, 1])]
    return column / per_point + _EDGE / 2, row / per_point + _EDGE / 2


def _blank_sheet(plan: StoreyPlan, units: str) -> Backdrop:
    """For a storey without a drawing: the largest usual scale at which it fits beside its legend."""
    width, height = _TABLOID_PT if units == "us" else _A3_PT
    points = np.array(plan.marks.points_m)
    low, high = points.min(axis=0), points.max(axis=0)
    room = np.array([width - LEGEND_WIDTH - 8 * _EDGE, height - 6 * _EDGE])
    needed = ((high - low) / room).max() / METRES_PER_POINT
    usual = (24, 48, 96, 192, 384) if units == "us" else (20, 50, 100, 200, 500)
    metres = METRES_PER_POINT * next((ratio for ratio in usual if ratio >= needed), needed)
    u, v = 3 * _EDGE + room / 2 - (low + high) / 2 / metres
    blank = one_page_pdf(width, height, "")
    page = PageSize(page=1, label="", width=width, height=height)
    return Backdrop(
        Document(hashlib.sha256(blank).hexdigest(), lambda: blank), page, Placement(metres, (u, v), 0)
    )


def _as_pdf(layers: Sequence[tuple[str, int, int]], language: str) -> bytes:
    import weasyprint
    from weasyprint.urls import URLFetcher

    style = "body { margin: 0 } div { break-after: page } svg { position: absolute; top: 0; left: 0 }"
    for file, weight in zip(font_files(), ("normal", "bold"), strict=True):
        style += f'@font-face {{ font-family: "Noto Sans JP"; font-weight: {weight}; src: url("{file.as_uri()}") }}'
    body = ""
    for index, (svg, width, height) in enumerate(layers):
        style += f"@page p{index} {{ size: {width}pt {height}pt; margin: 0 }} #p{index} {{ page: p{index}; height: 1pt }}"
        body += f'<div id="p{index}">{svg}</div>'
    with font_configuration() as fonts:
        sheet = weasyprint.CSS(
            string=style, font_config=fonts, url_fetcher=URLFetcher(allowed_protocols={"file"})
        )
        page = weasyprint.HTML(string=f'<html lang="{language}">{body}', url_fetcher=own_files_only())
        return bytes(page.write_pdf(stylesheets=[sheet], font_config=fonts))

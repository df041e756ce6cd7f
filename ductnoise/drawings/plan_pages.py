"""The marked-up plan with its legend: as a figure for a report, and as a layer over the original page."""

import base64
import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from ductnoise.drawings import marks
from ductnoise.drawings._canvas import INK, MUTED, PAPER, RULE, Canvas, box, line, round_step
from ductnoise.drawings._labels import Ink
from ductnoise.drawings.marked_plan import ToCanvas, draw_marks, ink_of, per_metre
from ductnoise.drawings.marks import Marks
from ductnoise.drawings.text import shortened, width_em, wrapped
from ductnoise.i18n import N_, Message, translate
from ductnoise.units import format_quantity, from_display, to_display

LEGEND_WIDTH = 230
_PAD, _ROW, _KEY_ROW, _SIZE = 8, 10, 17, 6.5
_SAMPLE = 24  # the width of what a line of the key explains
_STATUSES = {
    "pass": N_("Meets its criterion"),
    "fail": N_("Exceeds its criterion"),
    "other": N_("Not assessed"),
}


class Wording(NamedTuple):
    language: str
    units: str

    def __call__(self, text: str | Message) -> str:
        return text.render(*self) if isinstance(text, Message) else translate(text, self.language)


class _KeyLine(NamedTuple):
    draw: Callable[[Canvas, float, float], None]  # about the middle of its sample
    text: str


def _key(marked: Marks, say: Wording) -> Iterator[_KeyLine]:
    """Only what is on this plan."""

    def room(status: str, canvas: Canvas, x: float, y: float) -> None:
        marks.draw_room(canvas, [(x - 11, y - 6), (x + 11, y - 6), (x + 11, y + 6), (x - 11, y + 6)], status)
        marks.draw_verdict(canvas, x, y, status)

    def duct(airflow: str, is_lined: bool, canvas: Canvas, x: float, y: float) -> None:
        if is_lined:
            marks.draw_lining(canvas, [(x - 11, y), (x + 11, y)])
        marks.draw_duct(canvas, [(x - 11, y), (x + 11, y)], airflow)

    statuses = {each.status if each.status in _STATUSES else "other" for each in marked.rooms}
    yield from (_KeyLine(partial(room, key), say(text)) for key, text in _STATUSES.items() if key in statuses)
    for airflow, label in {each.airflow: each.airflow_label for each in marked.ducts}.items():
        yield _KeyLine(partial(duct, airflow, False), label)
    if lined := next((each for each in marked.ducts if each.is_lined), None):
        yield _KeyLine(partial(duct, lined.airflow, True), say(N_("Lined duct")))
    if any(each.risers_m for each in marked.ducts):
        yield _KeyLine(marks.draw_riser, say(N_("Riser to another storey")))
    kinds = {
        part.symbol: part.kind_label for part in sorted(marked.parts, key=lambda part: not part.is_silencer)
    }
    for symbol, label in kinds.items():
        yield _KeyLine(partial(marks.draw_part, symbol=symbol), label)


def _draw_key(canvas: Canvas, key: list[_KeyLine], left: float, top: float, width: float) -> float:
    """In as many columns as fit. Returns where it ends."""
    widest = _SAMPLE + 8 + _SIZE * max((width_em(each.text) for each in key), default=0)
    columns = max(int(width // widest), 1)
    for index, each in enumerate(key):
        row, column = divmod(index, columns)
        x, y = left + column * width / columns, top + (row + 0.5) * _KEY_ROW
        each.draw(canvas, x + _SAMPLE / 2, y)
        canvas.text(x + _SAMPLE + 3, y + 2.3, each.text, anchor="start")
    return top + math.ceil(len(key) / columns) * _KEY_ROW


def _draw_scale_bar(canvas: Canvas, x: float, y: float, at: ToCanvas, units: str) -> None:
    length_m = from_display(round_step(to_display(36 / per_metre(at), "m", units)), "m", units)
    end = x + min(length_m * per_metre(at), LEGEND_WIDTH)
    canvas.path(line([(x, y - 3), (x, y), (end, y), (end, y - 3)]))
    canvas.text(end + 4, y, format_quantity(length_m, "m", units), anchor="start")


def plan_figure(
    marked: Marks, at: ToCanvas, size: tuple[int, int], png: bytes, title: str, say: Wording
) -> str:
    """The marks on a picture of that size, with the key below."""
    canvas, (width, height) = Canvas(), size
    if png:
        canvas.picture(f"data:image/png;base64,{base64.b64encode(png).decode()}", (0, 0, width, height))
    draw_marks(canvas, marked, at, width, height, ink_of(png) if png else None)
    canvas.path(box(0.3, 0.3, width - 0.6, height - 0.6), stroke=RULE)
    _draw_scale_bar(canvas, 1, height + 12, at, say.units)
    bottom = _draw_key(canvas, list(_key(marked, say)), 0, height + 17, width)
    return canvas.svg(width, math.ceil(bottom + 1), title)


class Legend(NamedTuple):
    heading: str
    lines: Sequence[str]  # the project, its issue, the case and the scale
    most_height: float

    def height(self, marked: Marks, at: ToCanvas, say: Wording) -> float:
        return self.draw(Canvas(), 0, 0, marked, at, say)

    def draw(
        self, canvas: Canvas, left: float, top: float, marked: Marks, at: ToCanvas, say: Wording
    ) -> float:
        """Returns its height. A table that is too long is cut, with the rooms that fail first."""
        x, y, width = left + _PAD, top + _PAD + 9, LEGEND_WIDTH - 2 * _PAD
        canvas.text(x, y, shortened(self.heading, width / 10), anchor="start", size=10, bold=True)
        y += 3
        for text in (part for each in self.lines for part in wrapped(each, width / _SIZE)[:3]):
            canvas.text(x, y := y + _ROW - 1, text, anchor="start")
        _draw_scale_bar(canvas, x, y := y + 12, at, say.units)
        y = _draw_key(canvas, list(_key(marked, say)), x, y + 5, width)
        spare = max(int((top + self.most_height - y) / _ROW) - 8, 2)
        silencers = marked.silencers[: max(spare - len(marked.rooms), spare // 2) // 2]
        rooms = sorted(marked.rooms, key=lambda room: room.status != "fail")[: spare - 2 * len(silencers)]
        if rooms:
            y = _draw_heads(
                canvas, x, y, {0: say(N_("Room")), 112: say(N_("Criterion")), 162: say(N_("Rating"))}
            )
            for room in sorted(rooms, key=marked.rooms.index):
                y = _draw_row(
                    canvas, x, y, {0: room.key, 14: room.name, 112: room.criterion or "–", 162: room.rating}
                )
                marks.draw_verdict(canvas, x + width - 4, y - 2.3, room.status)
            y = _draw_rest(canvas, x, y, len(marked.rooms) - len(rooms), say)
        if marked.silencers:
            y = _draw_heads(canvas, x, y, {0: say(N_("Silencer"))})
            for part in silencers:
                first, *rest = wrapped(part.about, (width - 52) / _SIZE) or [""]
                y = _draw_row(canvas, x, y, {0: part.name, 46: first})
                y = _draw_row(canvas, x, y - 2, {46: " ".join(rest)}) if rest else y
            y = _draw_rest(canvas, x, y, len(marked.silencers) - len(silencers), say)
        return y + _PAD - top


def _draw_row(canvas: Canvas, x: float, y: float, cells: dict[int, str], *, bold: bool = False) -> float:
    """`cells` are by where each starts."""
    ends = [*list(cells)[1:], LEGEND_WIDTH - 2 * _PAD - 4]
    for (start, text), end in zip(cells.items(), ends, strict=True):
        canvas.text(
            x + start, y + _ROW, shortened(text, (end - start - 1) / _SIZE), anchor="start", bold=bold
        )
    return y + _ROW


def _draw_heads(canvas: Canvas, x: float, y: float, cells: dict[int, str]) -> float:
    y = _draw_row(canvas, x, y + 3, cells, bold=True) + 2.5
    canvas.path(line([(x, y), (x + LEGEND_WIDTH - 2 * _PAD, y)]), stroke=RULE)
    return y - 1


def _draw_rest(canvas: Canvas, x: float, y: float, count: int, say: Wording) -> float:
    if count:
        text = say(Message("More are labelled on the plan: {count}", count=count))
        canvas.text(x, y := y + _ROW, text, anchor="start", fill=MUTED)
    return y


def plan_layer(
    marked: Marks,
    at: ToCanvas,
    page: tuple[float, float],
    ink: Ink,
    legend: Legend,
    corner: tuple[float, float],
    say: Wording,
) -> tuple[str, int, int]:
    """What is laid over a page of that size, with its own size: it is wider if the legend lies beside the page."""
    canvas, (left, top) = Canvas(), corner
    draw_marks(canvas, marked, at, *page, ink)
    canvas.path(
        box(left, top, LEGEND_WIDTH, legend.height(marked, at, say)), stroke=INK, fill=PAPER, width=0.8
    )
    legend.draw(canvas, left, top, marked, at, say)
    width, height = math.ceil(max(page[0], left + LEGEND_WIDTH + _PAD)), math.ceil(page[1])
    return canvas.svg(width, height, legend.heading), width, height

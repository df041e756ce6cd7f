"""Joining letters or words into the labels that a reader sees."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ductnoise.drawings.text import printable
from ductnoise.files.plans._documents import box_around
from ductnoise.files.plans.records import SheetText

# In heights of a capital letter.
_WIDEST_SPACE, _NARROWEST_SPACE, _MOST_RAISED = 1.3, 0.25, 0.5


class Piece(NamedTuple):
    text: str
    u: float  # where its baseline starts
    v: float
    angle: float  # radians
    length: float
    height: float  # of a capital letter


def labels(pieces: Iterable[Piece]) -> list[SheetText]:
    """Pieces join if they follow one another in the file and on one baseline."""
    found: dict[tuple[object, ...], SheetText] = {}
    for run in _runs(piece for piece in pieces if all(map(math.isfinite, piece[1:])) and piece.height > 0):
        if text := " ".join(printable(run.text).split()):
            along = np.array([math.cos(run.angle), math.sin(run.angle)])
            up = np.array([-along[1], along[0]])
            corners = [(run.u, run.v) + along * a + up * b for a in (0, run.length) for b in (0, run.height)]
            box = box_around(np.array(corners))
            angle_deg = round(math.degrees(run.angle), 1) % 360
            label = SheetText(text=text, box=box, height=float(f"{run.height:.4g}"), angle_deg=angle_deg)
            found.setdefault((text, *box), label)
    return list(found.values())


def _runs(pieces: Iterable[Piece]) -> Iterator[Piece]:
    run = None
    for piece in pieces:
        if run and (longer := _joined(run, piece)):
            run = longer
            continue
        if run:
            yield run
        run = piece if piece.text.strip() else None
    if run:
        yield run


def _joined(run: Piece, piece: Piece) -> Piece | None:
    cos, sin = math.cos(run.angle), math.sin(run.angle)
    start = (piece.u - run.u) * cos + (piece.v - run.v) * sin
    raised = (piece.v - run.v) * cos - (piece.u - run.u) * sin
    gap = (start - run.length) / run.height
    is_parallel = math.cos(piece.angle - run.angle) > 0.999
    if not (is_parallel and abs(raised) < _MOST_RAISED * run.height and -1.5 < gap < _WIDEST_SPACE):
        return None
    if not piece.text.strip():  # so that a row of spaces parts two labels
        return run._replace(text=run.text + " ")
    text = run.text + " " * (gap > _NARROWEST_SPACE) + piece.text
    return run._replace(text=text, length=max(run.length, start + piece.length))

"""A DXF's model space, drawn by ezdxf on a page of our own. Its units stay the file's."""

import math
import re
from collections.abc import Iterable
from io import BytesIO
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from ezdxf import recover
from ezdxf.addons.drawing import config
from ezdxf.addons.drawing.backend import Backend
from ezdxf.addons.drawing.frontend import UniversalFrontend
from ezdxf.addons.drawing.pipeline import RenderPipeline2d, prepare_string_for_rendering
from ezdxf.addons.drawing.properties import RenderContext
from ezdxf.document import Drawing
from ezdxf.fonts import fonts
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.path import Command
from numpy.typing import NDArray

from ductnoise.files.errors import UnreadableFile
from ductnoise.files.plans._documents import OpenPdf
from ductnoise.files.plans._lines import lines_of
from ductnoise.files.plans._pdf import page_of
from ductnoise.files.plans._texts import Piece, labels
from ductnoise.files.plans.one_page import LONG_SIDE_PT, one_page_pdf
from ductnoise.files.plans.records import METRES_PER_POINT, PageSize, Reading, StatedScale
from ductnoise.files.plans.refusals import damaged
from ductnoise.i18n import Message

# By the header's $INSUNITS, each with the scales at which drawings in that unit are plotted.
_METRIC, _IMPERIAL = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000), (1, 12, 24, 48, 96, 192, 384, 1200)
_UNITS = {
    1: ("in", 0.0254, _IMPERIAL),
    2: ("ft", 0.3048, _IMPERIAL),
    4: ("mm", 0.001, _METRIC),
    5: ("cm", 0.01, _METRIC),
    6: ("m", 1.0, _METRIC),
    21: ("ft", 1200 / 3937, _IMPERIAL),  # the US survey foot
}
_MARGIN = 0.02  # of the longer side
_STRAY = 10  # times the size of the drawing's bulk, away from it
_LIGHTEST_LINE = 0.55  # CAD's yellow and cyan are meant for a black screen
_NOT_DRAWN = {"XLINE", "RAY"}  # endless lines for setting out
_STEPS = {
    Command.LINE_TO: "%.3f %.3f l",
    Command.MOVE_TO: "%.3f %.3f m",
    Command.CURVE4_TO: "%.3f " * 6 + "c",
}


class _Shape(NamedTuple):
    steps: str  # PDF operators, with a place for each coordinate
    points: NDArray[np.float64]
    colour: str
    is_filled: bool
    is_dashed: bool
    is_lettering: bool


class _Recorder(Backend):
    def __init__(self) -> None:
        super().__init__()
        self.shapes: list[_Shape] = []
        self.is_lettering = self.is_dashed = False

    def enter_entity(self, entity: Any, properties: Any) -> None:
        self.is_dashed = len(properties.linetype_pattern) > 1

    def _add(self, steps: str, points: Any, properties: Any, *, filled: bool = False) -> None:
        corners = np.array(points, dtype=np.float64).reshape(-1, 2)
        if len(corners) and np.isfinite(corners).all():
            self.shapes.append(
                _Shape(steps, corners, properties.color, filled, self.is_dashed, self.is_lettering)
            )

    def draw_line(self, start: Any, end: Any, properties: Any) -> None:
        self._add("%.3f %.3f m %.3f %.3f l", [start.x, start.y, end.x, end.y], properties)

    def draw_path(self, path: Any, properties: Any) -> None:
        self._add(*_outline([path]), properties)

    def draw_filled_paths(self, paths: Iterable[Any], properties: Any) -> None:
        self._add(*_outline(paths), properties, filled=True)

    def draw_filled_polygon(self, points: Any, properties: Any) -> None:
        corners = points.np_vertices()
        self._add(
            "%.3f %.3f m" + " %.3f %.3f l" * (len(corners) - 1) + " h", corners, properties, filled=True
        )

    def _ignore(self, *_arguments: Any, **_named: Any) -> None:
        """Points, linked images and the colour of the screen are no part of the plan."""

    draw_point = draw_image = set_background = clear = exit_entity = _ignore


def _outline(paths: Iterable[Any]) -> tuple[str, list[Any]]:
    steps, points = [], list[Any]()
    for path in filter(len, paths):
        corners = iter(path.np_vertices())
        steps.append(_STEPS[Command.MOVE_TO])
        points.append(next(corners))
        for command in path.command_codes():
            if command == Command.CURVE3_TO:  # PDF has only cubic curves
                start, control, end = points[-1], next(corners), next(corners)
                points += [(start + 2 * control) / 3, (end + 2 * control) / 3, end]
            else:
                points += [next(corners) for _ in range(3 if command == Command.CURVE4_TO else 1)]
            steps.append(_STEPS.get(command, _STEPS[Command.CURVE4_TO]))
    return " ".join(steps), points


class _Pipeline(RenderPipeline2d):
    """It also notes each text, wherever blocks have put it."""

    def __init__(self, recorder: _Recorder) -> None:
        super().__init__(recorder)
        self.recorder = recorder
        self.pieces: list[Piece] = []

    def draw_text(
        self, text: str, transform: Any, properties: Any, cap_height: float, dxftype: str = "TEXT"
    ) -> None:
        text = decode_dxf_unicode(text)
        self.recorder.is_lettering = True
        try:
            super().draw_text(text, transform, properties, cap_height, dxftype)
        finally:
            self.recorder.is_lettering = False
        if plain := prepare_string_for_rendering(text, dxftype).strip():
            width = self.text_engine.get_text_line_width(
                plain, properties.font or self.default_font_face, cap_height
            )
            start, along, up = transform.origin, transform.ux, transform.uy
            height = cap_height * up.magnitude
            self.pieces.append(Piece(plain, start.x, start.y, along.angle, width * along.magnitude, height))


class _Frontend(UniversalFrontend):
    has_skipped = False

    def draw_entity(self, entity: Any, properties: Any) -> None:
        """One object that cannot be drawn does not cost the user the whole plan."""
        try:
            super().draw_entity(entity, properties)
        except MemoryError:
            raise
        except Exception:
            self.has_skipped = True

    def draw_hatch_pattern(self, polygon: Any, paths: Any, properties: Any) -> None:
        """Its boundary alone: a pattern's lines are slow to work out, and in the way of snapping."""
        for path in paths:
            self.pipeline.draw_path(path, properties)


def read(content: bytes, font: Path) -> Reading:
    document = _loaded(content)
    shapes, pieces, has_skipped = _drawn(document, font)
    kept = _without_strays(shapes)
    corners = np.vstack([shape.points for shape in kept])
    low, high = corners.min(axis=0), corners.max(axis=0)
    margin = _MARGIN * (high - low).max()
    if not 1e-9 < margin < 1e12:
        raise _empty()
    low, (width, height) = low - margin, (high - low + 2 * margin).tolist()
    name, unit_m, ratios = _UNITS.get(document.header.get("$INSUNITS", 0), ("", 0, ()))
    points = LONG_SIDE_PT / max(width, height)
    usual = (unit_m / METRES_PER_POINT / ratio for ratio in ratios)
    points = next((each for each in usual if points / 3 < each <= points), points)
    kept.sort(key=lambda shape: shape.is_lettering)
    steps = "1 J 1 j 0.35 w\n" + "\n".join(_operators(shape, low, points) for shape in kept)
    pdf = one_page_pdf(width * points, height * points, steps)
    size = PageSize(page=1, label="", width=width, height=height)
    lines = lines_of(OpenPdf(pdf), size, most_objects=sum(not shape.is_lettering for shape in kept))
    placed = (piece._replace(u=piece.u - low[0], v=piece.v - low[1]) for piece in pieces)
    texts = labels(piece for piece in placed if 0 <= piece.u <= width and 0 <= piece.v <= height)
    stated = [StatedScale(label=name, metres_per_unit=unit_m, source="units", box=None)] if name else []
    refers = any(block.block_record.is_xref for block in document.blocks) or document.modelspace().query(
        "IMAGE"
    )
    notes = ["strays"] * (len(kept) < len(shapes)) + ["references"] * bool(refers) + ["skipped"] * has_skipped
    return Reading("dxf", pdf, [size], [page_of(size, lines, texts, stated, None, notes)])


def _empty() -> UnreadableFile:
    return UnreadableFile(
        Message("The DXF shows nothing in its model space. Save the plan there, or plot it to PDF.")
    )


def _loaded(content: bytes) -> Any:
    if b"EOF" not in content.rstrip(b"\0\x1a \r\n")[-8:]:
        raise damaged()
    if content.startswith(b"AutoCAD Binary DXF"):
        return Drawing.load(binary_tags_loader(content))
    text = re.sub(rb"(?<! ) *(\r\n?|\n)", b"\n", content.removeprefix(b"\xef\xbb\xbf"))
    return recover.read(BytesIO(text))[0]


def _drawn(document: Any, font: Path) -> tuple[list[_Shape], list[Piece], bool]:
    # One font for all text, which has Japanese too, whatever the file names and the machine has.
    if not fonts.font_manager.has_font(font.name):
        fonts.font_manager.scan_folder(font.parent)
    for style in document.styles:
        style.dxf.font = font.name
        style.discard_extended_font_data()
    settings = config.Configuration(
        background_policy=config.BackgroundPolicy.WHITE,
        image_policy=config.ImagePolicy.RECT,  # no file that the drawing names is opened
        line_policy=config.LinePolicy.SOLID,  # the page dashes them, so each stays one line to snap to
    )
    pipeline = _Pipeline(_Recorder())
    frontend = _Frontend(RenderContext(document), pipeline, settings)
    frontend.draw_layout(document.modelspace(), filter_func=lambda entity: entity.dxftype() not in _NOT_DRAWN)
    if not pipeline.recorder.shapes:
        raise _empty()
    return pipeline.recorder.shapes, pipeline.pieces, frontend.has_skipped


def _without_strays(shapes: list[_Shape]) -> list[_Shape]:
    """A line left at the origin of a surveyed drawing would shrink the building to a dot."""
    boxes = np.array([[shape.points.min(axis=0), shape.points.max(axis=0)] for shape in shapes])
    low = np.quantile(boxes[:, 0], 0.05, axis=0, method="lower")
    high = np.quantile(boxes[:, 1], 0.95, axis=0, method="higher")
    reach = _STRAY * (high - low).max() or math.inf
    is_near = ((boxes[:, 0] >= low - reach) & (boxes[:, 1] <= high + reach)).all(axis=1)
    return [shape for shape, near in zip(shapes, is_near, strict=True) if near]


def _operators(shape: _Shape, origin: NDArray[np.float64], points_per_unit: float) -> str:
    red, green, blue = (int(shape.colour[at : at + 2], 16) / 255 for at in (1, 3, 5))
    lightness = 0.3 * red + 0.59 * green + 0.11 * blue
    is_area = shape.is_filled and not shape.is_lettering
    dimmed = 1 if is_area else _LIGHTEST_LINE / max(lightness, _LIGHTEST_LINE)
    colour = " ".join(f"{dimmed * share:.2f}" for share in (red, green, blue))
    path = shape.steps % tuple(((shape.points - origin) * points_per_unit).ravel())
    dash = "[5 2.5] 0 d" if shape.is_dashed else "[] 0 d"
    fill = "f*" if is_area else "f"  # the strokes of a letter may overlap
    return f"{colour} rg {path} {fill}" if shape.is_filled else f"{colour} RG {dash} {path} S"

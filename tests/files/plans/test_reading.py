"""Reading drawings. The expected geometry is what tests/plan_files.py wrote."""

import io
import random

import ezdxf
import numpy as np
import pytest
from PIL import Image
from pypdf.generic import (
    ArrayObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    RectangleObject,
    TextStringObject,
)

from ductnoise.files.errors import FileTooLarge, UnreadableFile
from ductnoise.files.plans import _image, _pdf, limits, reading
from ductnoise.files.plans.records import Window
from ductnoise.files.plans.scales import stated_in
from tests.files.plans.helpers import lines, painted, read, record
from tests.plan_files import (
    HEIGHT_PT,
    METRES_PER_UNIT,
    WIDTH_PT,
    office,
    office_dxf,
    office_plan,
    office_scan,
    pdf_of,
    sheet_point,
)

POINT_M = 0.0254 / 72


def entries(**values):
    return DictionaryObject({NameObject(f"/{key}"): value for key, value in values.items()})


def has_line(found, start, end, within):
    return (
        min(np.abs(found - wanted).max(axis=1).min() for wanted in ([*start, *end], [*end, *start])) < within
    )


def office_lines(place):
    for points, is_closed in office()[0]:
        corners = [place(*point) for point in points]
        yield from zip(corners, corners[1:] + corners[:1] * is_closed, strict=False)


def text_box(content, words):
    return next(each["box"] for each in record(content)["texts"] if each["text"] == words)


@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
def test_lines_text_and_picture_are_where_a_viewer_shows_them(rotate):
    content = office_plan(rotate, corner=(-300, 70))
    page, found = record(content), lines(content)
    assert (page["width"], page["height"]) == pytest.approx((WIDTH_PT, HEIGHT_PT))
    assert all(has_line(found, *line, within=0.01) for line in office_lines(sheet_point))
    assert (np.diff(np.hypot(*(found[:, 2:] - found[:, :2]).T)) <= 1e-3).all()
    assert text_box(content, "MEETING ROOM")[:2] == pytest.approx(sheet_point(8.8, 0.6), abs=0.01)
    assert {"400x300", "ø250", "600 m³/h"} <= {each["text"] for each in page["texts"]}
    assert {each["angle_deg"] for each in page["texts"]} == {0}
    # At the deepest level the west wall, 0.7 points thick, still has a sharp edge in the right place.
    (u, v), side = sheet_point(0, 3), WIDTH_PT / 2**12
    column = int((u - 0.35) // side)
    row = painted(content, reading.tile(page, 12, column, int(v // side)))[256]
    assert np.count_nonzero((row > 20) & (row < 235)) <= 1
    assert np.argmax(row < 128) == pytest.approx(512 * ((u - 0.35) / side - column), abs=2)


def test_what_cannot_be_seen_is_not_snapped_to():
    content = pdf_of(
        [
            "100 100 m 200 100 l S 100 100 m 200 100 l S 200 100 m 100 100 l S "  # one line, three times
            "q 0 0 300 300 re W n 400 400 m 500 400 l S Q "  # clipped away
            "100 200 m 200 200 l S 1 g 90 190 120 20 re f "  # masked
            "-50 -50 m -10 -50 l S"
        ]
    )
    assert lines(content).tolist() == [[100, 100, 200, 100]]


def test_a_curve_is_followed_and_a_turned_label_is_read_along_its_line():
    arc = "200 100 m 200 155.228 155.228 200 100 200 c S"  # a quarter circle about (100, 100)
    content = pdf_of([f"{arc} BT /F1 10 Tf 0 1 -1 0 500 300 Tm (12 x 10) Tj 200 0 Td (350 CFM) Tj ET"])
    assert np.hypot(*(lines(content).reshape(-1, 2) - 100).T) == pytest.approx(100, abs=0.05)
    size, airflow = record(content)["texts"]
    assert (size["text"], airflow["text"], size["angle_deg"]) == ("12 x 10", "350 CFM", 90)
    # Helvetica: a digit is 0.556 em, a space 0.278 and x 0.5.
    assert size["box"] == pytest.approx([492.8, 300, 500, 332.8], abs=0.1)


def test_a_measure_viewport_a_bookmark_and_autocads_comments_are_read():
    def change(writer):
        feet = entries(U=TextStringObject("ft"), C=FloatObject(4 / 72))  # a quarter of an inch to the foot
        viewport = entries(BBox=RectangleObject([0, 0, 500, 400]), Measure=entries(X=ArrayObject([feet])))
        writer.pages[0][NameObject("/VP")] = ArrayObject([viewport])
        note = {"T": TextStringObject("AutoCAD SHX Text"), "Contents": TextStringObject('14"ø')}
        writer.add_annotation(
            0, entries(Subtype=NameObject("/Square"), Rect=RectangleObject([5, 5, 45, 15]), **note)
        )
        writer.add_outline_item(title="M-101", page_number=0)

    content = office_plan(change=change)
    offered = [(each["label"], each["source"], each["metres_per_unit"]) for each in record(content)["scales"]]
    assert offered == [
        ("1:48", "viewport", pytest.approx(48 * POINT_M)),
        ("1:50", "text", pytest.approx(METRES_PER_UNIT)),
    ]
    assert (text_box(content, '14"ø'), record(content)["label"]) == ([5, 5, 45, 15], "M-101")


@pytest.mark.parametrize(
    ("text", "ratios"),
    [
        ('SCALE: 1/4" = 1\'-0"', [48]),
        ("3/32”=1’-0”", [128]),
        ("1½″ = 1′-0″", [8]),
        ('1 1/2" = 1\' - 0"', [8]),
        ("1\" = 20'", [240]),
        ("1 : 100", [100]),
        ("Scale 1:1,250", [1250]),
        ("縮尺　１／２００", [200]),
        ("S=1:30", [30]),
        ("1:100 @ A1", [200.2]),  # on A3, whose long side is 420 of A1's 841 mm
        ("A1:1/50 A3:1/100", [100.1]),
        ('SLOPE 1/4" = 1\'-0"', []),
        ("勾配 1/100", []),
        ("FALL 1:40", []),
        ("11:50", []),
        ("1:50 PM", []),
        ("2024/1/100", []),
        ("1/5", []),
        ("Scale 1:0", []),
        ("0\" = 1'", []),
        ("NOT TO SCALE", []),
    ],
)
def test_a_scale_is_read_from_its_usual_spellings_and_from_nothing_else(text, ratios):
    found = stated_in([{"text": text, "box": [0, 0, 1, 1], "height": 1}], POINT_M, WIDTH_PT)
    assert [each["metres_per_unit"] / POINT_M for each in found] == pytest.approx(ratios, abs=0.1)


@pytest.mark.parametrize("binary", [False, True])
def test_a_dxf_keeps_its_units_and_shows_its_blocks_but_not_its_strays_or_frozen_layers(binary):
    def change(drawing):
        block = drawing.blocks.new("TAG")
        block.add_line((0, 0), (100, 0))
        block.add_mtext("会議室", dxfattribs={"char_height": 20})
        drawing.modelspace().add_blockref("TAG", (102_000, 203_000), {"rotation": 90}).set_scale(10)
        drawing.layers.add("OLD").freeze()
        drawing.modelspace().add_line((101_000, 201_500), (103_000, 201_500), {"layer": "OLD"})
        drawing.modelspace().add_line((-9e6, 0), (-9e6, 1))

    content = office_dxf(binary=binary, change=change)
    page, (u, v, *_) = record(content), text_box(content, "OFFICE")

    def place(x_m, y_m):
        return u + 1000 * (x_m - 1), v + 1000 * (y_m - 0.8)

    wanted = [*office_lines(place), (place(2, 3), place(2, 4))]
    assert all(has_line(lines(content), *line, within=0.1) for line in wanted)
    assert page["line_count"] == len(wanted)
    tag = next(each for each in page["texts"] if each["text"] == "会議室")
    assert (tag["angle_deg"], tag["height"]) == (90, 200)
    assert ([each["metres_per_unit"] for each in page["scales"]], page["notes"]) == ([0.001], ["strays"])
    x, y = place(0, 3)
    assert painted(content, Window.of(page, (x - 50, y - 50, x + 50, y + 50), 101))[50].argmin() in range(
        44, 57
    )


@pytest.mark.parametrize(
    ("version", "encoding", "line_end"), [("R12", "cp932", "\r\n"), ("R2000", "cp1252", " \r")]
)
def test_an_old_dxf_keeps_its_japanese_and_a_dashed_line_is_one_line(version, encoding, line_end):
    drawing = ezdxf.new(version, setup=["linetypes"])
    drawing.encoding = encoding
    drawing.modelspace().add_line((0, 0), (20_000, 0), {"linetype": "DASHED"})
    drawing.modelspace().add_text("ソフト会議室 %%c200", height=300)
    drawing.write(text := io.StringIO())
    page = record(drawing.encode(text.getvalue().replace("\n", line_end)))
    assert ([each["text"] for each in page["texts"]], page["line_count"]) == (["ソフト会議室 Ø200"], 1)


def test_a_dxf_with_an_object_that_cannot_be_drawn_shows_the_rest_and_says_so():
    def change(drawing):
        drawing.blocks.new("LOOP").add_blockref("LOOP", (0, 0))
        drawing.modelspace().add_blockref("LOOP", (0, 0))

    page = record(office_dxf(change=change))
    assert (page["line_count"], page["notes"]) == (record(office_dxf())["line_count"], ["skipped"])


def test_a_dxf_without_units_offers_no_scale():
    assert record(office_dxf(change=lambda drawing: setattr(drawing, "units", 0)))["scales"] == []


def encoded(image, image_format="PNG", **options):
    image.save(file := io.BytesIO(), image_format, **options)
    return file.getvalue()


def test_an_image_is_shown_upright_on_white_and_has_a_size_on_paper_only_if_it_was_scanned():
    stored = Image.new("L", (1200, 40), 255)
    stored.paste(0, (1100, 0, 1200, 40))
    turned = Image.Exif()
    turned[0x0112] = 6  # displayed a quarter turn clockwise, so the black end is at the bottom
    photograph = encoded(stored, "JPEG", exif=turned, dpi=(72, 72))
    page = record(photograph)
    assert (page["width"], page["height"], page["metres_per_unit_at_full_size"]) == (40, 1200, None)
    assert painted(photograph, Window.whole(page, 120))[[5, 105, 115], 2] == pytest.approx(
        [255, 255, 0], abs=3
    )
    assert record(office_scan())["metres_per_unit_at_full_size"] == pytest.approx(0.0254 / 150)
    for image, grey in [(Image.new("RGBA", (9, 9)), 255), (Image.new("I;16", (9, 9), 0x8000), 128)]:
        assert painted(encoded(image), Window.whole(record(encoded(image)), 9))[4, 4] == grey


@pytest.mark.parametrize(
    ("make", "told"),
    [
        (
            lambda: office_plan(change=lambda writer: writer.encrypt("secret", algorithm="AES-256")),
            "password",
        ),
        (lambda: office_plan()[:-200], "damaged"),
        (lambda: office_dxf()[:-500], "damaged"),
        (lambda: office_scan()[:-3000], "damaged"),
        (lambda: office_scan("JPEG")[:-3000], "damaged"),
        (
            lambda: office_dxf(change=lambda drawing: drawing.modelspace().delete_all_entities()),
            "model space",
        ),
        (lambda: b"AC1032" + bytes(100), "DWG"),
        (lambda: b"", "not a PDF"),
    ],
)
def test_a_file_that_cannot_be_used_is_refused_with_the_reason(make, told):
    with pytest.raises(UnreadableFile, match=told):
        read(make())


def test_a_pdf_that_only_forbids_editing_is_read():
    assert (
        record(office_plan(change=lambda writer: writer.encrypt("", "owner")))["scales"][0]["label"] == "1:50"
    )


def test_each_limit_is_stated_when_it_is_passed(monkeypatch):
    for name, value in {"MAX_PAGES": 2, "MAX_PIXELS": 10**6, "MAX_LINES": 4, "MAX_LETTERS": 6}.items():
        monkeypatch.setattr(limits, name, value)
    with pytest.raises(FileTooLarge, match="3 pages, and the limit is 2"):
        _pdf.read(office_plan(pages=3))
    with pytest.raises(FileTooLarge, match="1 megapixels"):
        _image.read(office_scan())
    page = _pdf.read(office_plan()).read[0].record
    assert (page["line_count"], len(page["texts"]), page["notes"]) == (4, 1, ["texts_cut", "lines_cut"])


def test_a_drawing_that_takes_too_long_is_given_up_and_the_next_is_read(monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(FileTooLarge, match=r"more than 0\.01 s"):
        patch.setattr(limits, "READING_TIME_S", 0.01)
        read(pdf_of(["0 0 m 900 800 l S\n" * 20_000]))
    assert len(read(office_plan(pages=4)).pages) == 4


@pytest.mark.parametrize(
    "make", [office_plan, office_dxf, lambda: office_scan(dpi=30)], ids=["pdf", "dxf", "png"]
)
def test_a_mutated_file_is_read_soundly_or_refused(make):
    chance, whole = random.Random(17), make()
    for _ in range(15):
        content = bytearray(whole)
        for _ in range(chance.randint(1, 6)):
            at = chance.randrange(len(content))
            content[at : at + chance.randint(0, 4)] = chance.choice(
                [b"", b"-", b"9" * 20, b"nan", chance.randbytes(2)]
            )
        try:
            page, found = record(bytes(content)), lines(bytes(content))
        except UnreadableFile as refusal:
            assert refusal.render("ja") != refusal.render("en")
        else:
            boxes = [each["box"] for each in page["texts"]]
            assert np.isfinite(found).all() and np.isfinite(boxes).all()
            assert painted(bytes(content), reading.tile(page, 0, 0, 0)).shape == (512, 512)

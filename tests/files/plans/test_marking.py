"""Marks on the plans, without a database."""

import io
import json
import math
import re

import numpy as np
import pypdfium2
import pytest
from pypdf import PdfReader
from pypdf.annotations import Link
from pypdf.generic import ArrayObject, DictionaryObject, NameObject, TextStringObject

from ductnoise.cli import main
from ductnoise.drawings import room_plan
from ductnoise.drawings.placement import Placement
from ductnoise.drawings.plan_pages import Wording
from ductnoise.drawings.traced import traced_parts
from ductnoise.engine import calculate
from projects.plans.figures import figure_of
from projects.plans.marking import storey_plans
from tests.files.plans.helpers import document, read
from tests.plan_files import HEIGHT_PT, WIDTH_PT, office_plan, pdf_of, sheet_point, traced_office


def plans_of(design, content=None, say=Wording("en", "si")):  # noqa: B008
    result = calculate(design)

    def find(_digest):
        return content and (document(content), read(content).pages)

    return storey_plans(design, result.verdict(*say), result.particulars(*say), find, say)


def test_a_placement_turns_anticlockwise_about_its_origin():
    # By hand: 3 units east of the origin, at 2 m each and a quarter turn, is 6 m north.
    placement = Placement(2, (10, 20), 90)
    assert [13, 20, 1] @ placement.to_storey == pytest.approx([0, 6, 1])
    assert placement.on_sheet([0, 6])[0] == pytest.approx([13, 20])


def test_a_riser_is_cut_at_each_floor_and_a_drafts_faults_are_passed_over():
    storeys = [{"id": key, "elevation_m": level} for key, level in [("2", 4), ("1", 0), ("3", 8), (None, 9)]]
    elements = [
        {"id": "up", "route_m": [[0, 0, 3], [5, 0, 3], [5, 0, 11], [5, 2, 11]]},
        {"id": "on the floor", "point_m": [1, 1, 4]},
        {"id": "below", "point_m": [1, 1, -2]},
        {
            "id": "wrong",
            "route_m": [[0, 0], "x"],
            "point_m": [1, None, 1],
            "room": [],
            "position_m": [1, 1, 1],
        },
    ]
    found = traced_parts(
        {"storeys": storeys, "systems": [{"elements": elements}, 7], "rooms": [7, {"id": "r", "storey": {}}]}
    )
    assert {key: [each.id for each in parts] for key, parts in found.items()} == {
        "1": ["up", "below"],
        "2": ["up", "on the floor"],
        "3": ["up"],
    }
    assert [found[key][0].points_m[-1] for key in "123"] == [(5, 0), (5, 0), (5, 2)]
    assert [len(found[key][0].risers_m) for key in "123"] == [1, 2, 1]


def test_a_silencer_without_a_point_goes_between_its_ducts_and_one_on_no_plan_is_counted():
    design = traced_office()
    (plan,) = plans_of(design)
    assert [(part.point_m, part.about) for part in plan.marks.silencers] == [
        ((1, 4.5), "400 × 300 × 1,200 mm")
    ]
    assert [room.status for room in plan.marks.rooms] == ["pass", "fail"]
    for duct in design["systems"][0]["elements"][1:4:2]:
        duct["length_m"] = math.dist(*duct.pop("route_m"))
    (plan,) = plans_of(design)
    assert (plan.marks.silencers, plan.remarks[-1]) == ([], "Silencers that are on no plan: 1.")


def test_a_figure_follows_the_language_and_units_and_keeps_names_as_text():
    design, say = traced_office(), Wording("ja", "us")
    design["rooms"][0]["name"] = "<b>&"
    figure = figure_of(plans_of(design, office_plan(), say)[0], say)
    assert all(
        words in figure["svg"] for words in ["許容値を超える", " ft<", "&lt;b&gt;&amp;", "data:image/png"]
    )
    assert figure["silencers"][0]["about"].endswith("47.2 in")


def test_a_traced_rooms_own_plan_follows_its_outline():
    outline = [[100, 50], [110, 50], [110, 53], [104, 53], [104, 56], [100, 56]]
    room = {"name": "L", "length_m": 10, "width_m": 6, "outline_m": outline, "items": []}
    drawn = re.search(r'd="([^"]+)"[^>]+stroke-width="1.4"', room_plan(room, None, []))[1]
    corners = np.array(re.findall(r"[\d.]+", drawn), dtype=float).reshape(-1, 2)
    per_metre = (corners[1, 0] - corners[0, 0]) / 10
    assert (corners - corners[0]) / (per_metre, -per_metre) == pytest.approx(
        np.subtract(outline, outline[0]), abs=0.02
    )
    assert ((corners >= 0) & (corners <= (222, 150))).all()


def marked_up(tmp_path, content, *words, change=lambda design: None):
    design = traced_office(document(content).digest)
    change(design)
    (tmp_path / "plan.pdf").write_bytes(content)
    (tmp_path / "design.json").write_text(json.dumps(design))
    status = main(["plan", str(tmp_path / "design.json"), "-o", str(tmp_path / "out.pdf"), *words])
    return (tmp_path / "out.pdf").read_bytes() if status == 0 else status


def test_the_marks_lie_on_the_original_page_at_its_scale_and_bring_no_other_page(tmp_path):
    def change(writer):
        writer.add_annotation(0, Link(rect=(0, 0, 9, 9), target_page_index=1))

    pdf = marked_up(tmp_path, office_plan(rotate=270, corner=(40, -90), pages=2, change=change))
    (page,) = pypdfium2.PdfDocument(pdf)
    assert page.get_size() == pytest.approx((WIDTH_PT, HEIGHT_PT))
    picture = np.asarray(page.render(scale=2).to_pil().convert("RGB")).astype(int)

    def colours(x_m, y_m):
        u, v = sheet_point(x_m, y_m)
        return picture[int(2 * (HEIGHT_PT - v)), int(2 * u)]

    red, _green, blue = colours(7, 4.5)
    assert blue > 170 and red < 40  # the route, midway between the drawing's two lines
    assert colours(7, 4.7).max() < 200 < colours(7, 4.6).min()
    red, green, _blue = colours(13.2, 1)
    assert red > 150 and green < 60  # the east wall of the room that fails
    objects = PdfReader(io.BytesIO(pdf))
    streams = [objects.get_object(number) for number in objects.xref[0]]
    data = b"".join(each.get_data() for each in streams if hasattr(each, "get_data"))
    assert [f"LEVEL {n}".encode().hex().encode() in data for n in (1, 2)] == [True, False]


def test_a_full_sheet_gets_its_legend_beside_it_and_a_hidden_layer_stays_hidden(tmp_path):
    def change(writer):
        layer = writer._add_object(
            DictionaryObject(
                {NameObject("/Type"): NameObject("/OCG"), NameObject("/Name"): TextStringObject("Old")}
            )
        )
        start = DictionaryObject({NameObject("/OFF"): ArrayObject([layer])})
        layers = {NameObject("/OCGs"): ArrayObject([layer]), NameObject("/D"): start}
        writer.root_object[NameObject("/OCProperties")] = DictionaryObject(layers)
        writer.pages[0]["/Resources"][NameObject("/Properties")] = DictionaryObject({NameObject("/L"): layer})

    content = pdf_of(
        ["0.8 g 0 0 1200 900 re f /OC /L BDC 0 g 0 0 100 100 re f EMC"], rotate=90, change=change
    )
    (page,) = pypdfium2.PdfDocument(marked_up(tmp_path, content))
    assert page.get_width() > WIDTH_PT + 230
    assert "Scale 1:50" in page.get_textpage().get_text_range()
    assert page.render(scale=0.1).to_pil().convert("L").getpixel((5, 80)) > 200


def test_the_command_says_what_it_lacks_and_never_overwrites_a_drawing(tmp_path, capsys):
    def other_issue(design):
        design["storeys"][0]["sheet"]["drawing"] = "ab" * 32

    (page,) = pypdfium2.PdfDocument(marked_up(tmp_path, office_plan(), change=other_issue))
    assert "is missing" in page.get_textpage().get_text_range()
    assert "--drawing" in capsys.readouterr().err
    drawing = str(tmp_path / "plan.pdf")
    assert marked_up(tmp_path, office_plan(), "--drawing", drawing, change=other_issue) == 2
    for words in (["-o", drawing], ["--case", "night"], ["--storey", "L9"]):
        assert marked_up(tmp_path, office_plan(), *words) == 2
    assert (tmp_path / "plan.pdf").read_bytes() == office_plan()

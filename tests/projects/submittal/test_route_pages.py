"""The route sheets as pages, and the ways to get them."""

import io
import json
import math

import docx
import openpyxl
import pytest

from ductnoise.cli import main
from ductnoise.engine import calculate
from projects.models import Revision
from projects.submittal.dossier import routes_of
from projects.submittal.options import Options
from tests.engine.builders import room
from tests.engine.test_route_sheets import long_line, noisy_line


def eight(value):
    return " ".join([str(value)] * 8)


@pytest.fixture
def report(tmp_path):
    def run(design, name, *arguments):
        (tmp_path / "design.json").write_text(json.dumps(design))
        assert main(["report", str(tmp_path / "design.json"), "-o", str(tmp_path / name), *arguments]) == 0
        return (tmp_path / name).read_bytes()

    return run


def test_a_sheet_prints_the_hand_calculation_in_order(report, printed):
    design = noisy_line(rooms=[room(name="<b>Office</b>")])
    (page,) = printed(report(design, "out.pdf", "--sections", "route_sheets")).pages
    lines = [
        "Route sheet 1/1 <b>Office</b>",
        eight(80),
        f"{eight(5)} {eight(70)}",
        f"{eight(3)} {eight(31)}",
        f"Natural losses, in all {eight(8)}",
        eight(10),
        f"{eight(62)} 69",
        eight(57),
        eight(21),
        f"Other routes {eight(20)}",
        f"Level without this route's silencers {eight(63)}",
        "Criterion NC-35 60 52 45 40 36 34 33 32",
        "Loss required before treatment of this route 4 12 19 24 28 30 31 32",  # from 63.2 dB, rounded up
        f"{eight(30)} {eight(38)}",
        eight(32),
        eight(29),
        f"Result: level at the listener {eight(34)}",
        "Fail",
        "against NC-35: margin -2.2 dB",
    ]
    start = 0
    for line in lines:
        assert line in page[start:], line
        start = page.index(line, start) + len(line)


def test_sixty_elements_fit_one_letter_page_in_japanese(report, printed):
    design = long_line()
    options = "--sections", "route_sheets", "--lang", "ja", "--units", "us"
    (page,) = printed(report(design, "out.pdf", *options)).pages
    lp_db = calculate(design).verdict()["receivers"]["office"]["lp_db"]
    assert " ".join(str(math.floor(each + 0.5)) for each in lp_db) in page
    words = ["消音計算書", "自然減衰量の合計", "許容値 NC-35", "必要減音量", "計算結果"]
    assert sorted(words, key=page.index) == words


def test_the_command_writes_a_workbook_by_its_ending(report):
    assert openpyxl.load_workbook(io.BytesIO(report(noisy_line(), "out.xlsx"))).sheetnames == [
        "Route sheets",
        "1",
    ]


def test_a_revisions_sheets_are_its_drafts_without_the_engine(client, project, revision, pdf_of, monkeypatch):
    def rows(query):
        answer = client.get(f"/api/v1/projects/{project.pk}/report.xlsx?lang=ja&{query}")
        assert answer.status_code == 200
        return list(openpyxl.load_workbook(io.BytesIO(answer.getvalue()))["1"].values)[3:]

    draft = rows("")
    monkeypatch.setattr("ductnoise.engine.calculate", None)
    assert rows(f"revision={revision.pk}") == draft
    (page,) = pdf_of(project, f"revision={revision.pk}&sections=route_sheets").pages
    assert "Prepared Owner Checked Editor Approved" in page


def test_a_revision_of_the_first_release_has_none(revision):
    Revision.objects.update(records_version=1)
    assert routes_of(Revision.objects.get().records, Options(sections=("route_sheets",))) == []


def test_a_limit_in_dbc_is_on_line_k_and_is_what_line_l_takes_away(report, printed):
    design = noisy_line(rooms=[room(criterion="55 dBC")])
    (page,) = printed(report(design, "out.pdf", "--sections", "route_sheets")).pages
    # Eight bands of 63.2 dB, C-weighted, are 63.2 + 10 lg 7.12 = 71.7 dBC.
    assert "72 dBC; E ⊕ F" in page
    assert "K Criterion 55 dBC 55 dBC" in page
    assert f"{eight(17)} J (dBC) - K" in page


def test_in_word_the_signatures_have_boxes_and_nothing_else_shares_the_page(report):
    word = docx.Document(
        io.BytesIO(report(noisy_line(), "out.docx", "--sections", "summary,route_sheets,findings"))
    )
    boxed = word.element.xpath("//w:tc[w:tcPr/w:tcBorders]")
    assert [cell.xpath(".//w:t")[0].text for cell in boxed] == ["Prepared", "Checked", "Approved"]
    findings = next(each for each in word.paragraphs if each.text.endswith("Findings"))
    assert findings.paragraph_format.page_break_before

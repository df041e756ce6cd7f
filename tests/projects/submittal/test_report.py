import io
import json
from importlib.resources import files

import docx
import numpy as np
import pytest
from lxml import html

from ductnoise.cli import main
from ductnoise.drawings._plans import _unrounded
from ductnoise.engine import calculate
from ductnoise.engine.report.treatment import treatment
from projects import designs
from projects.models import Snapshot


def example(name):
    return json.loads((files("ductnoise") / "examples" / f"{name}.json").read_text("utf-8"))


def plain(text):
    return " ".join(text.replace("−", "-").split())


def rows_of(page, heading):
    table = html.fromstring(page).xpath("//table[thead//th[contains(., $text)]]", text=heading)[0]
    return [[plain(cell.text_content()) for cell in row] for row in table.xpath("tr")]


def test_the_office_report_is_short_and_its_figures_are_the_results(make_project, pdf_of, page_of, client):
    design = example("office")
    project, result = make_project(design), calculate(design)
    before = treatment(design)["untreated"]["design"]
    expected = [
        [
            each["name"],
            each["criterion"],
            before[key]["rating_label"] + " Fail",
            each["rating_label"],
            f"{each['margin_db']:+.1f}",
            "✓ Pass" if each["passes"] else "× Fail",
        ]
        for key, each in result.verdict()["receivers"].items()
    ]
    pdf = pdf_of(project, "preset=client")
    assert len(pdf.pages) <= 8
    assert "5 of 5 before, and 1 after" in pdf.pages[1]
    assert all(" ".join(row[:5]) in pdf.pages[1] for row in expected)
    assert pdf.has_in_order([result.detail("boardroom")["required_loss_db"]])

    page = page_of(project, "preset=client")
    assert rows_of(page, "Before") == expected
    silencer = rows_of(page, "What to fit")[1]
    # The return fan is not heard in the two rooms without a return grille.
    assert silencer[2:] == ["Return air, after RD-1", "Boardroom, Open office With the others: Reception"]
    assert "600 × 500 mm, 1.2 m long" in silencer[1]
    assert "5, 9, 16, 24, 28, 25, 18, 12 dB" in silencer[1]

    response = client.get(f"/api/v1/projects/{project.pk}/report.docx?preset=client")
    word = docx.Document(io.BytesIO(response.content))
    assert [[plain(cell.text) for cell in row.cells] for row in word.tables[2].rows[1:]] == expected
    headings = [plain(each.text) for each in word.paragraphs if each.style.name == "Heading 1"]
    assert headings[:3] == ["1 Summary", "2 Recommendations", "3 Before and after"]
    assert len(word.inline_shapes) == 1 + 5
    assert "DRAFT" in word.sections[0].header.paragraphs[0].text


def test_a_chart_puts_each_margin_on_its_scale(make_project, page_of):
    design = example("office")
    chart = html.fromstring(page_of(make_project(design), "sections=before_after")).xpath("//svg")[0]
    zero, ten = (float(chart.xpath("text[. = $mark]/@x", mark=mark)[0]) for mark in ("0", "+10"))
    dots = [float(data[1:].split()[0]) + 2.6 for data in chart.xpath("path/@d") if "a2.6" in data][2:]
    both = treatment(design)["untreated"]["design"], calculate(design).verdict()["receivers"]
    expected = [each[key]["margin_db"] for key in both[1] for each in both]
    assert [10 * (x - zero) / (ten - zero) for x in dots] == pytest.approx(expected, abs=0.1)


def test_one_case_can_be_reported_and_says_that_it_is_alone(make_project, page_of, client):
    design = example("hotel")
    project, case = make_project(design), design["cases"][0]
    page = page_of(project, f"sections=summary&case={case['id']}")
    receivers = calculate(design).in_case(case["id"]).verdict()["receivers"].values()
    expected = [each for each in receivers if not each["is_helper"]]
    for row, each in zip(rows_of(page, "Before"), expected, strict=True):
        assert each["status"] == "silent" or each["rating_label"] in row[3]
    assert f"of the case “{case['name']}” alone" in page
    assert (
        client.get(f"/api/v1/projects/{project.pk}/report/?case=none").json()["faults"][0]["field"] == "case"
    )


def test_before_can_be_an_option_and_is_frozen_with_a_revision(
    project, design, issue, owner, client_for, page_of
):
    option, firm = designs.copy_project(project, "Louder"), client_for(owner)
    loud = designs.load_design(option)
    loud["systems"][0]["elements"][0]["lw_db"] = [110] * 8
    designs.save_design(option, loud)
    address = f"/api/v1/projects/{project.pk}/report/outline/"
    assert firm.patch(address, {"before": "option:999"}).status_code == 400
    assert firm.patch(address, {"before": f"option:{option.pk}"}).status_code == 200
    revision = issue(project)
    designs.delete_project(option)
    page = page_of(project, f"sections=summary&revision={revision.pk}")
    assert "the design “Louder”" in page
    label = calculate(loud).verdict()["receivers"]["office"]["rating_label"]
    assert rows_of(page, "Before")[0][2].startswith(label)
    assert "Louder" not in page_of(project, "sections=summary")


def test_a_revision_from_before_the_report_still_prints(project, revision, page_of):
    Snapshot.objects.filter(receiver="treatment").delete()
    Snapshot.objects.filter(kind="writing").delete()
    page = page_of(project, f"preset=client&revision={revision.pk}")
    assert "issued before recommendations were drafted" in page
    assert "No silencer" not in page


def test_a_revision_page_has_the_recommendations_and_the_site(make_project, issue, client):
    revision = issue(make_project(example("hotel")))
    page = html.fromstring(client.get(revision.get_absolute_url()).content)
    assert "What must be done" in page.text_content()
    assert page.xpath("//*[@id='recommendations']//tr")
    assert page.xpath("//*[@id='site']//svg/@aria-label")[0] == "Site plan"
    assert "→" in page.xpath("//*[@id='site']//svg/@aria-label")[1]


def test_the_command_writes_every_section_for_word_with_own_text(tmp_path, design):
    (tmp_path / "design.json").write_text(json.dumps(design))
    (tmp_path / "text.md").write_text(
        "# Scope\nFor {{client}}: <b>**bold**</b>\x0b\n\n1. One\n\n# End\n{{results}}"
    )
    command = ["report", str(tmp_path / "design.json"), "-o", str(tmp_path / "out.docx"), "--client", "Acme"]
    command += ["--text", str(tmp_path / "text.md")]
    assert main(command) == 2  # its sections would leave the text out
    assert main([*command, "--preset", "everything"]) == 0
    word = docx.Document(tmp_path / "out.docx")
    styles = {plain(each.text): each.style.name for each in word.paragraphs}
    assert (styles["For Acme: <b>bold</b>"], styles["One"], styles["4 Scope"]) == (
        "Normal",
        "List Number",
        "Heading 1",
    )
    levels = " ".join(f"{level:.1f}" for level in calculate(design).detail("office")["lp_db"])
    assert levels in plain(
        " ".join(cell.text for table in word.tables for row in table.rows for cell in row.cells)
    )


def test_contours_are_drawn_on_a_field_without_the_terraces_of_rounding():
    x, y = np.meshgrid(np.arange(40), np.arange(30))
    exact = 30 + 0.021 * x + 0.008 * y
    rounded = exact.round(1)
    smooth = _unrounded(rounded)
    assert np.array_equal(smooth.round(1), rounded)
    assert np.abs(smooth - exact)[5:-5, 5:-5].max() < 0.01

"""What the examples' documents say and draw."""

import re
from datetime import date

import pytest
from lxml import html

from ductnoise.drawings import spectrum_chart
from ductnoise.engine import calculate
from projects.submittal._markup import Markup, wording_of
from projects.submittal.account import Writing
from projects.submittal.dossier import Dossier, TitleBlock
from projects.submittal.options import PRESETS, Options
from tests.projects.submittal.test_report import example, plain

CLIENT = PRESETS["client"][1]


def document(design, sections, language="en", units="si", writing=None):
    options = Options(language, sections=sections, units=units)
    dossier = Dossier.of(calculate(design), TitleBlock("Test", date.min, ""), options, writing=writing)
    with wording_of(options):
        markup = Markup(dossier, options, for_browser=True)
        return html.fromstring(markup.document(markup.body(markup.chapters.pieces)))


def test_a_client_is_told_the_assumptions_in_sentences_and_the_site_has_one_limit():
    writing = Writing([{"title": "Scope", "body": "Written for {{client}}.", "leads": True}])
    text = plain(document(example("hotel"), CLIENT, writing=writing).text_content())
    assert "Written for the client." in text
    assert re.search(r"should be checked against the products chosen\. \(SG-101, SG-102", text)
    assert "Enter " not in text
    # The background of 34 dBA, less 3 dB for character, plus the 2.1 dB that the on-time earns.
    assert "The dashed one is 33.1 dBA" in text
    assert "33.1 dBA (BS 4142)" in text


def test_a_limit_on_the_total_is_charted_beside_the_bands_and_without_curves():
    chart = document(example("five-routes"), ("before_after",)).xpath(
        "//svg[starts-with(@aria-label, 'South boundary')]"
    )[0]
    assert "NC" not in chart.xpath("text/text()")
    zero, forty = (float(chart.xpath("text[. = $mark]/@y", mark=mark)[0]) - 2.3 for mark in ("0", "40"))

    def level(data):
        return 40 * (float(re.findall(r"[\d.]+", data)[1]) - zero) / (forty - zero)

    total = [data for data in chart.xpath("path/@d") if "a2.4" in data][-1]
    assert level(total) == pytest.approx(
        calculate(example("five-routes")).verdict()["receivers"]["boundary"]["dba"], abs=0.2
    )
    assert level(chart.xpath("path[@stroke-dasharray = '5 2.5']/@d")[0]) == pytest.approx(40, abs=0.2)


def test_the_test_level_of_a_level_difference_is_not_charted_but_is_named_on_its_route_sheet():
    design = example("hotel")
    path = next(each for each in design["paths"] if each.get("target"))
    path["target"] = {"level_difference_db": [90] * 8}
    writing = Writing([{"title": "", "body": f"{{{{chart {path['id']}}}}}", "leads": True}])
    page = document(design, (*CLIENT, "receivers", "route_sheets"), writing=writing)
    assert not page.xpath("//svg[starts-with(@aria-label, $name)]", name=path["name"])
    assert "are not a prediction of what is heard" in page.text_content()

    detail = calculate(design).detail(path["id"])
    chart = html.fromstring(spectrum_chart(detail))
    assert {"D", "D ≥ 90 dB"} <= set(chart.xpath("text/text()"))
    ninety = float(chart.xpath("text[. = '90']/@y")[0]) - 2.3
    target = chart.xpath("path[@stroke-dasharray = '5 2.5']/@d")[0]
    assert float(re.findall(r"[\d.]+", target)[1]) == pytest.approx(ninety, abs=0.2)


def test_the_chapter_after_a_turned_plan_is_upright_again(make_project, pdf_of, monkeypatch):
    monkeypatch.setattr("projects.plans.figures._LEGIBLE_PT_PER_M", 1000)  # as if the floor were large
    pdf = pdf_of(make_project(example("traced-floor")), "sections=summary,plans,method")
    is_wide = [page.mediabox.width > page.mediabox.height for page in pdf.reader.pages]
    assert any(is_wide)
    assert not next(
        wide for wide, text in zip(is_wide, pdf.pages, strict=True) if "How they are rated" in text
    )


def test_a_chart_is_asked_for_by_a_name_that_only_one_place_has():
    design = example("office")
    for each in design["rooms"][3:]:
        each["name"] = "Twin"
    writing = Writing([{"title": "", "body": "{{chart open office}}\n\n{{chart Twin}}", "leads": True}])
    page = document(design, ("text",), writing=writing)
    assert [label[:11] for label in page.xpath("//svg/@aria-label")] == ["Open office"]
    assert "[Nothing to show for {{chart Twin}}]" in page.text_content()


def test_a_route_sheet_gives_what_a_checker_needs_to_look_a_loss_up():
    text = plain(document(example("hotel"), ("route_sheets",)).text_content())
    # One of three equal legs, at 120 % of 216 m³/h; and R = 100 m² × 0.12 / (1 − 0.12).
    assert "259 m³/h · share 33.3 %" in text
    assert "R(500 Hz) = 13.6 m² · Q = 2" in text
    assert "SV-101 → SV-102 → Speech between bedrooms" in text
    # Only the fresh air of the bedrooms would exceed a limit on the total without its silencers.
    assert text.count("so line R decides") == 2


def test_parts_of_one_name_are_told_apart():
    text = plain(document(example("hall"), ("summary", "method", "route_sheets", "findings")).text_content())
    assert "BOX-1 Lined diffuser box, BOX-2 Lined diffuser box" in text
    assert re.search("EL-2 Silencing elbow.*RD-4 Lined duct.*t = 50 mm · 8 m.*EL-3 Silencing elbow", text)


def test_a_summary_that_predicts_a_pass_tells_of_a_measurement_that_fails():
    design = example("hall")
    design["rooms"][0]["measurements"] = [{"id": "M", "readings_db": [[70] * 8], "background_db": [10] * 8}]
    text = plain(document(design, ("summary",)).text_content())
    assert re.search("is met at every place.*That is the prediction.*0 pass, 1 fail", text)

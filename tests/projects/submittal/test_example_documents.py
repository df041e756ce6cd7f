"""The examples' documents, whose figures must be the result's in each language and set of units."""

import re
from datetime import date
from functools import cache

import pytest
from lxml import html

from ductnoise.drawings import spectrum_chart
from ductnoise.engine import calculate
from ductnoise.engine.report.treatment import treatment, without
from ductnoise.engine.selection.tender import specify_tender
from ductnoise.units import to_display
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


def numbers(node):
    text = plain(" ".join(node.itertext())).replace(",", "")
    return [float(each) for each in re.findall(r"(?<![\w.-])[-+]?\d+(?:\.\d+)?", text)]


@cache
def expected(name):
    design = example(name)
    untreated = calculate(without(design, treatment(design)["measures"])).verdict()["receivers"]
    return calculate(design).verdict()["receivers"], untreated, specify_tender(design)["types"]


@pytest.mark.parametrize(
    ("name", "language", "units"),
    [
        ("office", "en", "us"),
        ("hotel", "en", "si"),
        ("hall", "ja", "jp"),
        ("vav-floor", "en", "us"),
        ("five-routes", "ja", "si"),
        ("traced-floor", "en", "si"),
    ],
)
def test_the_summary_the_route_sheets_and_the_tender_print_the_results(name, language, units):
    page = document(example(name), ("summary", "route_sheets", "tender"), language, units)
    receivers, untreated, types = expected(name)
    places = {key: each for key, each in receivers.items() if not each["is_helper"]}
    for row, (key, each) in zip(page.xpath("(//table)[1]/tr"), places.items(), strict=True):
        assert untreated[key]["rating_label"] in row[2].text_content()
        assert each["rating_label"] in row[3].text_content()
        assert min(numbers(row[4]), default=None) == each["margin_db"]

    by_name = {each["name"]: each for each in places.values()}
    sheets = page.xpath("//section[contains(@class, 'route')]")
    assert sheets
    for sheet in sheets:
        each = by_name[sheet.findtext(".//h2").partition("\u2003")[2]]
        result = numbers(sheet.xpath(".//table[@class='route-lines']/tr[last()]/td")[1])
        assert result[:9] == pytest.approx([*each["lp_db"], each["dba"]], abs=0.55)

    for row, each in zip(page.xpath("//table[@class='schedule']/tr"), types, strict=True):
        assert numbers(row[6]) == each["attenuation_db"] + each["generated_lw_db"]
        assert numbers(row[4]) == [pytest.approx(to_display(each["flow_m3h"], "m³/h", units), abs=0.5)]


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
    assert level(total) == pytest.approx(expected("five-routes")[0]["boundary"]["dba"], abs=0.2)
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


def test_the_chapter_after_a_turned_plan_is_upright_again(make_project, pdf_of):
    pdf = pdf_of(make_project(example("traced-floor")), "sections=summary,plans,method")
    is_wide = [page.mediabox.width > page.mediabox.height for page in pdf.reader.pages]
    assert any(is_wide)
    assert not next(
        wide for wide, text in zip(is_wide, pdf.pages, strict=True) if "How they are rated" in text
    )

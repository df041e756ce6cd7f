"""Every figure in the examples' documents is the result's: in the PDF's HTML, in Word and in the workbooks."""

import io
import re
from datetime import date
from types import SimpleNamespace

import docx
import numpy as np
import openpyxl
import pytest
from lxml import html

from ductnoise.acoustics.levels import dba
from ductnoise.engine import calculate
from ductnoise.engine.read.walk import raw_parts
from ductnoise.engine.report.routes import route_sheets
from ductnoise.engine.report.routes_lines import route_lines, shared_sheets
from ductnoise.engine.report.treatment import treatment, without
from ductnoise.engine.report.wording import worded
from ductnoise.engine.selection.tender import specify_tender
from ductnoise.files.route_workbook import FIRST_LINE, NOISE, VALUES
from ductnoise.files.tender import schedule_file, schedule_table
from ductnoise.units import to_display
from projects.submittal._markup import Markup, wording_of
from projects.submittal._routes import make_route_workbook
from projects.submittal.dossier import Dossier, TitleBlock
from projects.submittal.options import Options
from projects.submittal.word import make_word
from tests.projects.submittal.test_report import example, plain

SECTIONS = ("summary", "recommendations", "route_sheets", "tender")


@pytest.fixture(
    scope="module",
    params=[
        "office en us",
        "hotel en si",
        "hall ja jp",
        "vav-floor en us",
        "five-routes ja si",
        "traced-floor en si",
    ],
)
def made(request):
    name, language, units = request.param.split()
    design, options = example(name), Options(language, sections=SECTIONS, units=units)
    result = calculate(design)
    dossier = Dossier.of(result, TitleBlock("Test", date.min, ""), options)
    with wording_of(options):
        markup = Markup(dossier, options, for_browser=False)
        page = html.fromstring(markup.document(markup.body(markup.chapters.pieces)))
    return SimpleNamespace(
        design=design,
        options=options,
        units=units,
        result=result,
        dossier=dossier,
        page=page,
        receivers=result.verdict(language, units)["receivers"],
        measures=treatment(design)["measures"],
        sheets=[each.sheet for each in shared_sheets(route_sheets(result.records))],
    )


def text_of(node):
    return plain(" ".join(node.itertext()))


def numbers(text):
    text = re.sub(r"(?<=\d),(?=\d{3})", "", plain(text) if isinstance(text, str) else text_of(text))
    return [float(each) for each in re.findall(r"(?<![A-Za-z\d.-])[-+]?\d+(?:\.\d+)?", text)]


def shown(stored, unit, units):
    """Within the rounding of its display."""
    value = to_display(stored, unit, units)
    return pytest.approx(value, abs=0.5 if value > 20 else 0.05)


def audible(values):
    return [each for each in values or () if each is not None and each >= -99.5]


def test_the_summary(made):
    untreated = calculate(without(made.design, made.measures)).verdict(made.options.language)["receivers"]
    places = {key: each for key, each in made.receivers.items() if not each["is_helper"]}
    for row, (key, each) in zip(made.page.xpath("(//table)[1]/tr"), places.items(), strict=True):
        criteria, before = (one["criteria"] or [one] for one in (each, untreated[key]))
        assert text_of(row[1]) == " ".join(one["criterion"] or "–" for one in criteria)
        assert [plain(line.text) for line in row[2]] == [one["rating_label"] for one in before]
        assert text_of(row[3]) == " ".join(one["rating_label"] for one in criteria)
        assert numbers(row[4]) == [one["margin_db"] for one in criteria if one["criterion"]]
        assert ("×" in text_of(row[5])) == (each["status"] == "fail")

    to_do, achieved = made.page.xpath("(//section)[1]/h3/following-sibling::p[1]")
    kinds = [each["kind"] for each in made.measures]
    assert numbers(to_do) == [kinds.count(kind) for kind in dict.fromkeys(kinds)]
    counts = [sum(each[key]["status"] == "fail" for key in places) for each in (untreated, places)]
    rated = sum(each["criterion"] is not None for each in places.values())
    assert sorted(numbers(achieved)) == sorted([*counts, rated])


def test_the_recommendations(made):
    parts = {part["id"]: part for _, part in raw_parts(made.design)}
    for row, measure in zip(made.page.xpath("(//table)[2]/tr"), made.measures, strict=True):
        part, said = parts[measure["id"]], numbers(row[1])
        for field, unit in (("length_m", "m"), ("lining_mm", "mm")):
            if part.get(field):
                assert shown(part[field], unit, made.units) in said
        if "attenuation_db" in part:
            assert said[-8:] == part["attenuation_db"]
        needing = {key for keys in measure["needed_by"].values() for key in keys}
        bold = "".join(row[3].xpath("div[@class='strong']/text()"))
        assert set(filter(None, re.split(", |、", bold))) == {made.receivers[key]["name"] for key in needing}

    failing = [key for key, each in made.receivers.items() if each["status"] == "fail"]
    for row, key in zip(made.page.xpath("//table[col[@class='band']]/tr"), failing, strict=True):
        assert [numbers(cell)[0] for cell in row[1:]] == made.result.detail(key)["required_loss_db"]
        assert f"(margin {made.receivers[key]['margin_db']} dB)" in text_of(made.page.xpath("//section")[0])


def test_the_route_sheets(made):
    for page, sheet in zip(made.page.xpath("//section[contains(@class, 'route')]"), made.sheets, strict=True):
        rows = page.xpath(".//table[@class='route-lines']/tr")
        for row, line in zip(rows, route_lines(sheet), strict=True):
            expected = audible(line.values)
            if line.values and line.style in ("level", "total") and line.key != "natural_sum":
                expected += audible([float(dba([-300 if each is None else each for each in line.values]))])
            if line.limit and not line.values:
                expected = [line.limit["value"]]
            if line.key in ("natural", "silencer", "listener"):
                expected += audible(line.step["noise_db"])
            printed = numbers(row[1].text.partition("\u2002")[0] if line.how else row[1])
            if line.style == "required":  # rounded up
                expected = np.add(expected, 0.45)
            assert printed == pytest.approx(expected, abs=0.501), line.label

        receiver = made.receivers[sheet["receiver"]]
        assert numbers(rows[-1][1])[:9] == pytest.approx([*receiver["lp_db"], receiver["dba"]], abs=0.55)
        verdict = text_of(page.find_class("route-verdict")[0])
        for each in receiver["criteria"] or [receiver]:
            assert each["rating_label"] in verdict
            assert each["margin_db"] is None or each["margin_db"] in numbers(verdict)


def test_the_route_workbook(made):
    book = openpyxl.load_workbook(io.BytesIO(make_route_workbook(made.dossier, made.options)), data_only=True)
    for worksheet, sheet in zip(book.worksheets[1:], made.sheets, strict=True):
        for row, line in zip(list(worksheet.values)[FIRST_LINE:], route_lines(sheet), strict=False):
            noise = line.step["noise_db"] if line.key in ("natural", "silencer") else None
            for first, values in ((VALUES, line.values), (NOISE, noise)):
                assert audible(row[first : first + 8] if values else ()) == pytest.approx(
                    audible(values), abs=0.1
                )


def test_the_tender_and_its_workbook(made):
    language = made.options.language
    schedule = worded(specify_tender(made.design), language, made.units)
    for row, each in zip(made.page.xpath("//table[@class='schedule']/tr"), schedule["types"], strict=True):
        sizes = (each[f"{side}_mm"] for side in ("width", "height", "diameter", "length"))
        assert numbers(row[1]) == [len(each["places"])]
        assert numbers(row[3]) == [shown(size, "mm", made.units) for size in sizes if size]
        assert numbers(row[4]) == [shown(each["flow_m3h"], "m³/h", made.units)]
        if each["pressure_drop_pa"] is None:
            assert text_of(row[5]) == "–"
        else:
            assert 0.95 < numbers(row[5])[0] / to_display(each["pressure_drop_pa"], "Pa", made.units) <= 1
        assert numbers(row[6]) == each["attenuation_db"] + each["generated_lw_db"]

    content = schedule_file(
        schedule_table(schedule, "Test", language, made.units), "xlsx", language, made.units
    )
    rows = list(openpyxl.load_workbook(io.BytesIO(content)).active.values)
    for each in schedule["types"]:
        own = [row for row in rows if row[0] == each["name"]]
        spectra = [each["attenuation_db"], each["generated_lw_db"]] * len(each["places"])
        assert [list(row[8:16]) for row in own] == spectra
        assert own[0][4] == shown(each["flow_m3h"], "m³/h", made.units)


def test_word_has_the_same_figures_in_every_cell(made):
    word = docx.Document(io.BytesIO(make_word(made.dossier, made.options)))
    cells = [" ".join(each.text for each in cell.p_lst) for cell in word.element.xpath("//w:tc")]
    assert list(map(numbers, cells)) == list(map(numbers, made.page.xpath("//td | //th")))

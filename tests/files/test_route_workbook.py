"""The route sheets' workbook, recalculated by LibreOffice."""

import io
import json
import os
import shutil
import subprocess
from importlib.resources import files

import openpyxl
import pytest

from ductnoise.engine import calculate
from ductnoise.engine.report.routes import route_sheets
from ductnoise.engine.report.routes_lines import shared_sheets
from ductnoise.files.route_workbook import FIRST_LINE, VALUES, route_workbook
from tests.engine.builders import flat, room
from tests.engine.random_designs import random_design
from tests.engine.test_route_sheets import long_line, noisy_line, sheets_of

DESIGNS = [
    noisy_line(rooms=[room(criteria=["40 dBA", "55 dBC"])], settings={"safety_margin_db": 3}),
    noisy_line(rooms=[room(criteria=["RC-30(N)", "NR-30"])]),
    long_line(),
    *map(random_design, range(3)),
    *(
        json.loads((files("ductnoise") / "examples" / f"{name}.json").read_text("utf-8"))
        for name in ("office", "five-routes", "hotel", "vav-floor", "hall", "traced-floor")
    ),
]


def bands(sheet, letter):
    row = next(row for row in sheet.iter_rows(min_row=FIRST_LINE + 1) if row[0].value == letter)
    return row[VALUES : VALUES + 8]


def figures(sheet, letter):
    return [cell.value for cell in bands(sheet, letter)]


@pytest.mark.skipif(not (shutil.which("soffice") or os.environ.get("CI")), reason="needs LibreOffice Calc")
def test_recalculated_it_agrees_with_the_engine_and_a_changed_figure_flows_through(tmp_path):
    routes, expected = [], {}
    for k, result in enumerate(map(calculate, DESIGNS)):
        routes += [each | {"receiver": f"{k} {each['receiver']}"} for each in route_sheets(result.records)]
        expected |= {f"{k} {key}": each for key, each in result.to_dict()["receivers"].items()}
    content = route_workbook(routes, "Test")
    book = openpyxl.load_workbook(io.BytesIO(content))  # saved again, it holds no values to fall back on
    changed = book.copy_worksheet(book["1"])
    for cell in bands(changed, "N"):
        cell.value = 12
    book.save(tmp_path / "given.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "out", "given.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=300)
    found = openpyxl.load_workbook(tmp_path / "out" / "given.xlsx", data_only=True)
    written = openpyxl.load_workbook(io.BytesIO(content), data_only=True)

    for page in shared_sheets(routes):
        name = str(page.number)
        assert figures(found[name], "R") == pytest.approx(
            expected[page.sheet["receiver"]]["lp_db"], abs=0.055
        )
        for ours, theirs in zip(written[name].values, found[name].values, strict=False):
            for value, recalculated in zip(ours, theirs, strict=False):
                if isinstance(value, int | float) and value > -100:
                    assert recalculated == pytest.approx(value, abs=0.101), (name, ours[:3])
                elif value == "#":
                    assert recalculated == value

    weaker = noisy_line()
    weaker["systems"][0]["elements"][2]["attenuation_db"] = flat(12)
    lp_db = calculate(weaker).to_dict()["receivers"]["office"]["lp_db"]
    assert figures(found[changed.title], "R") == pytest.approx(lp_db, abs=0.1)


def test_a_negative_figure_keeps_its_sign():
    sheet = openpyxl.load_workbook(io.BytesIO(route_workbook(sheets_of(noisy_line()), "Test")))["1"]
    assert {cell.number_format for letter in "AHR" for cell in bands(sheet, letter)} == {"0"}


@pytest.mark.parametrize("text", ["=1+1", "@SUM(A1)", "{=1+1}", "-2+3", "http://example.com"])
def test_a_users_text_stays_text(text):
    raw = noisy_line(rooms=[room(name=text)])
    for element in raw["systems"][0]["elements"]:
        element["name"] = text
    book = openpyxl.load_workbook(io.BytesIO(route_workbook(sheets_of(raw), text, "ja", "us")))
    holding = [cell for sheet in book for row in sheet for cell in row if text in str(cell.value)]
    assert len(holding) > 8
    assert {(cell.data_type, cell.hyperlink) for cell in holding} == {("s", None)}


def test_a_row_of_the_list_is_as_tall_as_its_longest_text():
    def height(name):
        routes = sheets_of(noisy_line(rooms=[room(name=name)]))
        return (
            openpyxl.load_workbook(io.BytesIO(route_workbook(routes, "Test"))).active.row_dimensions[6].height
        )

    assert height("Conference room " * 4) >= 3 * height("Office")

import csv
import io
import json
import re
from importlib.resources import files
from xml.etree import ElementTree

import openpyxl
import pytest

from ductnoise.accounts.models import ApiToken
from ductnoise.engine import calculate
from ductnoise.files.design_workbook import design_template
from ductnoise.files.errors import UnreadableFile
from projects.exchange import exports
from projects.jobs import run_pending
from tests.files.merging.helpers import read_draft

NAME = "=SUM(A1) <会議室> & [1]"


@pytest.fixture
def design():
    design = read_draft(design_template())[0]
    design["rooms"][0]["name"] = design["systems"][0]["elements"][2]["name"] = NAME
    design["systems"][0]["elements"][2]["cost"] = 98765
    return design


@pytest.fixture
def get(client_for, viewer, make_project, design):
    project = make_project(design)
    return lambda name, **query: client_for(viewer).get(f"/api/v1/projects/{project.pk}/export/{name}", query)


def book_of(response):
    return openpyxl.load_workbook(io.BytesIO(response.content))


def rows_of(response):
    assert response.content.startswith(b"\xef\xbb\xbf")
    return list(csv.reader(io.StringIO(response.content.decode("utf-8-sig"))))


@pytest.fixture
def levels(design):
    return pytest.approx(calculate(design).to_dict()["receivers"]["R-101"]["lp_db"], abs=0.051)


def test_room_results_hold_numbers_as_numbers_and_names_as_text(get, levels):
    row = book_of(get("rooms.xlsx"))["Room results"][5]
    assert (row[1].value, row[1].data_type) == (NAME, "s")
    assert [cell.value for cell in row[2:10]] == levels


def test_csv_opens_in_japanese_excel_and_runs_no_formula(get, levels):
    headings, row = rows_of(get("rooms.csv", lang="ja"))
    assert "判定" in "".join(headings) or "結果" in "".join(headings)
    assert row[1] == f"'{NAME}"
    assert [float(cell) for cell in row[2:10]] == levels


def test_a_sheet_runs_from_the_fan_to_the_rooms_level(get, levels):
    book = book_of(get("sheets.xlsx"))
    spectra = [
        list(row[4:12])
        for row in book.worksheets[0].iter_rows(min_row=5, values_only=True)
        if row[4] is not None
    ]
    assert spectra[0] == [80, 78, 76, 72, 68, 64, 58, 52]
    assert levels in spectra
    assert book.sheetnames[-1] == "Methods"
    assert sum(bool(row[5]) for row in rows_of(get("sheets.csv", receiver="R-101"))[1:]) == len(spectra)


def test_the_silencer_schedule_has_the_duty_and_no_price(get):
    line = dict(zip(*rows_of(get("silencers.csv")), strict=True))
    # By hand: 1200 m³/h through 0.5 x 0.3 m.
    assert (line["Airflow (m³/h)"], line["Face velocity (m/s)"], line["Insertion loss 250 Hz (dB)"]) == (
        "1200",
        "2.2",
        "18.0",
    )
    assert "98765" not in str(list(book_of(get("silencers.xlsx")).active.values))


@pytest.mark.parametrize(
    ("name", "query"), [("chart.svg", {"receiver": "R-101"}), ("schematic.svg", {"system": "SA-1"})]
)
def test_a_drawing_is_a_whole_svg_file_with_names_as_text(get, name, query):
    response = get(name, **query)
    assert response["Content-Disposition"].startswith("attachment")
    assert "=SUM(A1)" in "".join(ElementTree.fromstring(response.content).itertext())


@pytest.mark.parametrize("name", ["chart.svg", "schematic.svg", "sheets.csv", "rooms.pdf"])
def test_what_does_not_exist_is_not_found(get, name):
    assert get(name, receiver="nowhere", system="nothing").status_code == 404


def test_an_unfinished_design_exports_as_incomplete(client_for, viewer, make_project, design):
    del design["systems"][0]["elements"][1]["length_m"]
    url = f"/api/v1/projects/{make_project(design).pk}/export/"
    responses = {
        name: client_for(viewer).get(url + name, {"receiver": "R-101", "system": "SA-1"})
        for name in exports._MAKERS
    }
    assert all(
        response.status_code == 200 for name, response in responses.items() if not name.endswith("svg")
    )
    assert responses["chart.svg"].status_code == 400
    row = rows_of(responses["rooms.csv"])[1]
    assert (row[2], "Incomplete" in row) == ("", True)


def test_every_sheet_of_a_large_design_is_made_by_a_job(get, client_for, viewer, monkeypatch):
    direct = get("sheets.csv").content
    monkeypatch.setattr(exports, "_ELEMENTS_WITHOUT_A_JOB", 1)
    job = get("sheets.csv").json()
    run_pending()
    assert client_for(viewer).get(f"/api/v1/jobs/{job['id']}/file/").getvalue() == direct


def test_the_schema_needs_no_sign_in(client_for, db):
    assert (
        client_for(None).get("/api/v1/design-schema.json").json()["properties"]["format"]["const"]
        == "ductnoise/1"
    )


METRIC = re.compile(r"[\d(] ?(mm|m|m²|m³|m³/h|m/s|Pa|kg/m.)(?![\w/])")


def test_the_silencer_schedule_is_in_the_units_asked_for(get, design, make_project, client_for, viewer):
    fan, _duct, silencer, *rest = design["systems"][0]["elements"]
    fan.update(width_mm=609.6, height_mm=406.4)
    silencer["pressure_drop_pa"] = 62.27
    for outlet in rest[2::2]:
        outlet["flow_m3h"] = 2038.813
    url = f"/api/v1/projects/{make_project(design).pk}/export/silencers.csv?units=us"
    row = dict(zip(*rows_of(client_for(viewer).get(url)), strict=True))
    shown = ("Width (in)", "Height (in)", "Airflow (cfm)", "Face velocity (fpm)", "Pressure drop (in. w.g.)")
    assert [row[heading] for heading in shown] == ["24", "16", "2400", "900", "0.25"]  # 2,400 cfm over 2⅔ ft²


@pytest.mark.parametrize("name", ["rooms.xlsx", "sheets.xlsx", "silencers.xlsx", "schedule.xlsx"])
def test_a_workbook_in_us_units_names_no_metric_unit(get, name):
    sheets = [
        sheet for sheet in book_of(get(name, units="us")) if sheet.title != "Methods"
    ]  # formulas are in SI
    columns = [column for sheet in sheets for column in sheet.iter_cols(values_only=True)]
    columns = [column for column in columns if "Inputs" not in column]  # and so are their inputs
    texts = [cell for column in columns for cell in column if isinstance(cell, str)]
    assert [text for text in texts if METRIC.search(text)] == []


def test_a_person_gets_their_own_units_and_a_program_si(client, client_for, viewer, make_project, design):
    token = {"Authorization": f"Bearer {ApiToken.issue(viewer, 'script')[1]}"}
    viewer.units = "us"
    viewer.save()
    url = f"/api/v1/projects/{make_project(design).pk}/export/silencers.csv"
    assert "Airflow (cfm)" in rows_of(client_for(viewer).get(url))[0]
    assert "Airflow (m³/h)" in rows_of(client.get(url, headers=token))[0]
    assert "Airflow (cfm)" in rows_of(client.get(f"{url}?units=us", headers=token))[0]


@pytest.fixture
def hotel(client_for, viewer, make_project):
    design = json.loads((files("ductnoise") / "examples" / "hotel.json").read_text("utf-8"))
    url = f"/api/v1/projects/{make_project(design).pk}/export/"
    return design, lambda name, **query: client_for(viewer).get(url + name, query)


def records_of(response):
    headings, *rows = rows_of(response)
    return [dict(zip(headings, row, strict=True)) for row in rows]


def test_the_rooms_have_each_case_and_criterion_and_no_helper_space(hotel):
    design, get = hotel
    rooms = {row["Id"]: row for row in records_of(get("rooms.csv"))}
    judged = [
        part
        for part in (*design["rooms"], *design["site"]["receivers"])
        if part.keys() & {"criterion", "assessment"}
    ]
    targets = [path for path in design["paths"] if "target" in path]
    assert rooms.keys() == {part["id"] for part in judged + targets}
    names = ["As drawn", *(case["name"] for case in design["cases"])]
    for row in rooms.values():
        least = min(float(row[f"{name}: Margin (dB)"]) for name in names)
        assert float(row["Margin (dB)"]) == float(row[f"{row['Governing case']}: Margin (dB)"]) == least
    assert "LAeq" in rooms[judged[0]["id"]]["Every criterion"]
    assert rooms[targets[0]["id"]]["Kind"] == "Crosstalk"
    by_case = records_of(get("cases.csv"))
    assert (len(by_case), sum(bool(row["Governing case"]) for row in by_case)) == (
        len(rooms) * len(names),
        len(rooms),
    )
    sheets = records_of(get("sheets.csv", receiver=judged[0]["id"], cases="all"))
    assert {row["Receiver"] for row in sheets} == {f"{judged[0]['name']} · {name}" for name in names}


def test_assessments_and_schedules_follow_the_cases(hotel):
    design, get = hotel
    night = {
        row["Item"]: row["Value"] for row in records_of(get("assessments.csv")) if row["Case"] == "Night"
    }
    rating, background, excess = (
        float(night[item]) for item in ("Rating level", "Background level LA90", "Excess over the background")
    )
    assert rating - background == excess
    assert not any(value.startswith("'") or value.endswith("dB") for value in night.values())
    coil = next(source for source in design["sources"] if source.get("kind") == "fan_coil")
    lines = records_of(get("equipment.csv", units="si_ls"))
    supply = {
        row["Speed setting"]: row
        for row in lines
        if coil["id"] in row["Tag"] and row["Sound power"] == "Supply air Lw"
    }
    for rated in coil["ratings"]:
        assert float(supply[rated["speed"]]["Lw 500 Hz (dB)"]) == rated["supply_lw_db"][3]
        assert float(supply[rated["speed"]]["Airflow (L/s)"]) == pytest.approx(
            rated["flow_m3h"] / 3.6, abs=0.5
        )
    silencers = [
        part
        for system in design["systems"]
        for part in system["elements"]
        if part["kind"] in ("silencer", "louvre")
    ]
    assert sum(int(row["Number of units"] or 0) for row in records_of(get("silencers.csv"))) == len(silencers)
    for name in ("equipment.xlsx", "assessments.xlsx", "rooms.xlsx"):
        with pytest.raises(UnreadableFile, match="holds results"):
            read_draft(get(name).content)


def test_a_formulas_inputs_stay_in_si(get):
    inputs = " ".join(row["Inputs"] for row in records_of(get("sheets.csv", units="us")))
    assert "W = 19.7 in" in inputs  # the duct's own size follows the reader
    assert "S = 0.15 m²" in inputs  # 500 × 300 mm
    assert "ft²" not in inputs

import hashlib
import io
import json
from datetime import timedelta

import docx
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from openpyxl import load_workbook
from PIL import Image

from catalog.models import Fan
from ductnoise.cli import main
from ductnoise.engine import calculate
from ductnoise.files.design_workbook import write_design_workbook
from ductnoise.files.results.products import ProductTables
from projects.data_sheets import store
from projects.designs import copy_project, save_design
from projects.models import DataSheet
from projects.revisions.differences import differences
from tests.data_sheets import LARGE_OUTLET, SMALL_OUTLET, fan_sheet
from tests.files.documents import pdf, table, text
from tests.files.merging.helpers import read_draft

BANDS = "63,125,250,500,1k,2k,4k,8k"
LEVELS = [60, 58, 55, 52, 49, 45, 40, 34]
CELLS = ",".join(map(str, LEVELS))
FANS = f"Sound power Lw dB\nModel,Side,{BANDS}\nF1,Outlet,{CELLS}\n"
SHEET = {"file": "ab" * 32, "file_name": "<b>fans</b>.pdf", "pages": [2, 3]}


@pytest.fixture
def api(client_for, editor):
    return client_for(editor)


def upload(api, content, name="data.csv"):
    file = SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
    return api.post("/api/v1/data-sheets/", {"file": file}, format="multipart").json()["file"]


def fill(api, design, part, content, **more):
    body = {"design": design, "part": part, "data_sheet": upload(api, content), **more}
    return api.post("/api/v1/import/part/", body, format="json").json()


def import_fans(api, content, name):
    body = {"kind": "fan", "file": SimpleUploadedFile(name, content)}
    assert api.post("/api/v1/import/catalog/", body, format="multipart").status_code == 200


def kept_after_two_days():
    DataSheet.objects.update(used_at=timezone.now() - timedelta(days=2))
    store.purge_data_sheets()
    return sorted(DataSheet.objects.values_list("file_name", flat=True))


def elements(design):
    return design["systems"][0]["elements"]


def test_an_entry_cites_its_page_and_a_design_keeps_the_file(
    api, team, design, project, client_for, outsider
):
    import_fans(api, fan_sheet(), "fans.pdf")
    upload(api, "never used")
    digest = hashlib.sha256(fan_sheet()).hexdigest()
    entry = Fan.objects.get(team=team, name="PF-500")
    assert entry.data_sheet == {"file": digest, "file_name": "fans.pdf", "pages": [3]}
    assert kept_after_two_days() == ["fans.pdf"]

    url = f"/api/v1/data-sheets/{digest}/"
    assert api.get(url).content == fan_sheet()
    assert Image.open(io.BytesIO(api.get(f"{url}pages/3.png").content)).size == (1413, 2000)  # 595 × 842 pt
    assert api.get(f"{url}pages/5.png").status_code == 404
    assert client_for(outsider).get(url).status_code == 404
    borrowed = {"kind": "fan", "data_sheet": digest}
    assert client_for(outsider).post("/api/v1/import/catalog/preview/", borrowed).status_code == 404

    body = {"design": design, "part": "fan", "entry": str(entry.id)}
    elements(design)[0] = api.post("/api/v1/catalog/pick/", body, format="json").json()["part"]
    assert elements(design)[0]["catalog"]["data_sheet"] == entry.data_sheet
    save_design(project, design, None)
    copy = copy_project(project, "Option")
    del elements(design)[0]["catalog"]
    save_design(copy, design, None)
    project.delete()
    Fan.objects.all().delete()
    assert kept_after_two_days() == ["fans.pdf"]
    type(copy).objects.all().delete()
    assert kept_after_two_days() == []


def test_an_entry_cites_the_file_that_last_changed_its_figures(api, team):
    def cited():
        return (Fan.objects.get(team=team).data_sheet or {}).get("file_name")

    api.post("/api/v1/import/catalog/", {"kind": "fan", "text": FANS})
    assert cited() is None
    import_fans(api, FANS.encode(), "first.csv")
    import_fans(api, FANS.encode() + b"\n", "same.csv")
    assert cited() == "first.csv"
    import_fans(api, FANS.replace(",60,", ",62,").encode(), "revised.csv")
    assert cited() == "revised.csv"
    api.post("/api/v1/import/catalog/", {"kind": "fan", "text": FANS})
    assert cited() is None


def test_only_a_pdf_is_shown_in_the_browser_and_unused_uploads_make_room(api, monkeypatch):
    monkeypatch.setattr(store, "MOST_UNHELD", 2)
    digests = [upload(api, f"<script>{number}</script>", "page.html") for number in range(3)]
    gone, _kept, last = (api.get(f"/api/v1/data-sheets/{digest}/") for digest in digests)
    assert (gone.status_code, last["Content-Type"]) == (404, "application/octet-stream")
    assert last["Content-Disposition"].startswith("attachment")


def test_a_part_takes_the_product_that_is_chosen_or_that_has_its_tag(api, design):
    found = fill(api, design, "fan", fan_sheet())
    assert ([each["name"] for each in found["products"]], found["offer"]) == (["PF-315", "PF-500"], None)
    offer = fill(api, design, "fan", fan_sheet(), product=found["products"][1]["key"])["offer"]
    assert (offer["part"]["outlet_lw_db"], offer["part"]["catalog"]["flow_m3h"]) == (LARGE_OUTLET, 4000)
    assert {"field": "lw_db", "before": elements(design)[0]["lw_db"], "after": None} in offer["fields"]
    [effect] = offer["effects"]
    assert effect["after"]["dba"] > effect["before"]["dba"]  # it is louder in every band
    elements(design)[0]["equipment"] = "pf 315"
    assert fill(api, design, "fan", fan_sheet())["offer"]["part"]["outlet_lw_db"] == SMALL_OUTLET


@pytest.mark.parametrize(
    ("part", "table", "expected"),
    [
        (
            {"kind": "terminal", "room": "office", "flow_m3h": 900, "distance_m": 2},
            f"Sound power Lw dB\nModel,Airflow (m³/h),{BANDS}\nD1,600,{CELLS}",
            {"generated_lw_db": LEVELS, "rated_flow_m3h": 600},
        ),
        (
            {"kind": "silencer"},
            f"Insertion loss dB\nModel,Length (mm),{BANDS}\nS1,900,3,6,12,22,28,25,17,12",
            {"attenuation_db": [3, 6, 12, 22, 28, 25, 17, 12], "length_m": 0.9},
        ),
        (
            {"kind": "vav", "pressure_drop_pa": 125},
            f"Single duct, ISO 5135\nDischarge sound power Lw dB\nModel,Airflow (m³/h),Pressure (Pa),{BANDS}\n"
            f"V1,900,125,{CELLS}",
            {"ratings": [{"flow_m3h": 900, "pressure_pa": 125, "discharge_lw_db": LEVELS}]},
        ),
        (
            {"room": "office", "distance_m": 2},
            f"Sound power Lw dB\nModel,{BANDS}\nP1,{CELLS}",
            {"lw_db": LEVELS},
        ),
        (
            {"kind": "air_handler", "room": "office", "distance_m": 2},
            f"Sound power Lw dB\nOpening,{BANDS}\nCasing,{CELLS}",
            {"ratings": [{"casing_lw_db": LEVELS}]},
        ),
    ],
)
def test_each_kind_of_part_is_filled_with_its_duty(api, design, part, table, expected):
    part = part | {"id": "new"}
    if part.get("kind") in (None, "air_handler"):
        design["sources"] = [part]
    elif part["kind"] == "terminal":
        elements(design)[-1] = part
    else:
        elements(design).insert(2, part)
    found = fill(api, design, "new", table)
    assert found["offer"], found["questions"]
    part.clear()
    part |= found["offer"]["part"]
    assert {name: part[name] for name in expected} == expected
    assert [each["source"] for each in calculate(design).outline()["products"]] == ["data.csv"]


def test_a_slot_gains_an_option(api, design):
    own = {"id": "own", "attenuation_db": [5] * 8}
    elements(design)[1] = {"id": "slot", "kind": "silencer", "options": [own], "chosen": "own"}
    table = f"Insertion loss dB\nModel,{BANDS}\nS1,3,6,12,22,28,25,17,12"
    offer = fill(api, design, "slot", table, within="options")["offer"]
    first, added = offer["part"]["options"]
    assert (first, added["id"], added["catalog"]["data_sheet"]["file_name"]) == (own, "S1", "data.csv")
    assert (offer["part"]["chosen"], offer["effects"], offer["incomplete"]) == ("own", [], [])


def test_nothing_is_offered_while_a_question_is_open_and_edits_show(api, design):
    short = "Insertion loss dB\nModel,125,250,500,1k,2k,4k\nS1,6,12,22,28,25,17"
    found = fill(api, design, "silencer", short)
    assert ([each["key"] for each in found["questions"]], found["offer"]) == (["fill"], None)
    part = elements(design)[1] = fill(api, design, "silencer", short, answers={"fill": "cautious"})["offer"][
        "part"
    ]
    assert (part["attenuation_db"], part["catalog"]["assumed_hz"]) == (
        [0, 6, 12, 22, 28, 25, 17, 0],
        [63, 8000],
    )

    def state():
        return api.post("/api/v1/catalog/uses/", {"design": design}, format="json").json()["uses"][0]["state"]

    part["name"] = "By the fan"
    assert state() == "current"
    part["attenuation_db"][2] = 15
    assert state() == "edited"
    assert "cannot fill" in fill(api, design, "duct", short)["detail"]


def test_a_file_without_a_table_is_shown_so_that_it_can_be_marked(api):
    body = {"kind": "source", "text": f"Pump\t{CELLS.replace(',', chr(9))}", "source_rows": 10}
    found = api.post("/api/v1/import/catalog/preview/", body).json()
    assert found["source"]["sheets"][0]["rows"][0]["cells"][:2] == ["Pump", "60"]
    assert "No band headings" in found["unread"][0]
    assert api.post("/api/v1/import/catalog/", body).status_code == 400


def test_documents_workbooks_and_comparisons_cite_the_page(design, tmp_path):
    old = {"id": "sheet-1", "name": "PF-315", "source": SHEET["file_name"], "data_sheet": SHEET}
    elements(design)[0]["catalog"], cited = old, "<b>fans</b>.pdf, pages 2, 3"
    (tmp_path / "design.json").write_text(json.dumps(design))
    main(["report", str(tmp_path / "design.json"), "--sections", "sources", "-o", str(tmp_path / "a.docx")])
    rows = [
        [c.text for c in row.cells]
        for table in docx.Document(tmp_path / "a.docx").tables
        for row in table.rows
    ]
    assert ["PF-315", cited, "fan"] in rows

    [table] = ProductTables(calculate(design), "").tables()
    assert table.lines[0].cells == ["PF-315", cited, "fan"]
    workbook = write_design_workbook(design, "en", "si")
    assert any(cited in row for sheet in load_workbook(io.BytesIO(workbook)) for row in sheet.values)
    assert read_draft(workbook)[0] == design

    [change] = differences({"catalog": old}, {"catalog": old | {"data_sheet": SHEET | {"pages": [4]}}})
    assert (change.before, change.after) == (f"PF-315 ({cited})", "PF-315 (<b>fans</b>.pdf, page 4)")


def test_a_revision_keeps_its_citation_in_any_language(api, design, make_project, issue):
    elements(design)[0]["catalog"] = {
        "id": "sheet-1",
        "name": "PF-315",
        "source": "Test 7",
        "data_sheet": SHEET,
    }
    project = make_project(design)
    revision = issue(project)
    del elements(design)[0]["catalog"]
    save_design(project, design, None)
    page = api.get(f"/projects/{project.pk}/report/?revision={revision.pk}&sections=sources&lang=ja")
    assert "&lt;b&gt;fans&lt;/b&gt;.pdf、2, 3 ページ / Test 7" in page.content.decode()


def test_a_user_who_is_shown_unlabelled_levels_is_asked_what_they_are(api, design):
    bare = f"Model,{BANDS}\nF1,{CELLS}\n"
    found = fill(api, design, "fan", bare)
    assert ([(each["key"], each["value"]) for each in found["questions"]], found["offer"]) == (
        [("unlabelled", None)],
        None,
    )
    assert fill(api, design, "fan", bare, answers={"unlabelled": "power"})["offer"]
    import_fans(api, bare.encode(), "fans.csv")  # a program is not


@pytest.mark.parametrize("part", ["fan", "FCU"])
def test_a_question_about_another_page_does_not_hold_up_a_product(api, design, part):
    design["sources"] = [{"id": "FCU", "kind": "fan_coil"}]
    rows = [["Hz", *BANDS.split(",")], ["Outlet", *LEVELS]]
    pages = [
        [text(40, 60, f"Model: {model}"), text(40, 90, title), table(rows)]
        for model, title in (("K-1", "Sound power, dB"), ("K-2", "Sound level, dB"))
    ]
    sheet = pdf(*pages)
    [key] = [each["key"] for each in fill(api, design, part, sheet)["products"] if each["name"] == "K-1"]
    found = fill(api, design, part, sheet, product=key)
    assert (found["questions"], bool(found["offer"])) == ([], True)


def test_self_noise_for_all_serves_the_table_before_it(api, design):
    losses = f"Insertion loss dB\nModel,{BANDS}\nS1,4,9,17,28,33,27,19,12\n"
    found = fill(api, design, "silencer", f"{losses}\nSelf-noise Lw dB\nModel,{BANDS}\nAll,{CELLS}\n")
    assert [(each["name"], len(each["items"])) for each in found["products"]] == [("S1", 2)]

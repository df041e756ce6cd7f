import re

import openpyxl
import pytest
from playwright.sync_api import expect

from catalog.models import Silencer
from projects.designs import load_design, save_design
from tests.files.ifc.conftest import build, in_process  # noqa: F401
from tests.files.merging.helpers import floor, parts

pytestmark = pytest.mark.browser

CATALOG = "消音器\n型式,L,Run,125,250,500,1k,2k,4k\n<b>甲</b>,36,410,-5,-10,-15,-20,-18,-12\n"


def choose(page, name, content):
    page.get_by_label("Choose a file").set_input_files(
        {"name": name, "mimeType": "text/plain", "buffer": content}
    )


def test_a_catalog_is_previewed_corrected_and_imported(page, team, check_accessibility):
    page.goto("/catalog/silencer/")
    page.get_by_role("link", name="Import").click()
    choose(page, "maker.csv", CATALOG.encode("cp932"))
    expect(page.get_by_label("Name", exact=True)).to_have_value("<b>甲</b>")
    commit = page.get_by_role("button", name="Import", exact=True)
    expect(commit).to_be_disabled()
    check_accessibility(page)

    page.get_by_role("combobox", name="“L” states no unit").select_option("in")
    page.get_by_label("Column C", exact=True).select_option("Price")
    expect(page.get_by_role("rowheader", name="Price 410")).to_be_visible()
    page.get_by_label("Insertion loss, 63 Hz").fill("3")
    page.get_by_label("Insertion loss, 63 Hz").blur()
    page.get_by_label("Missing bands", exact=True).select_option("nearest")
    expect(page.get_by_label("Insertion loss, 8000 Hz")).to_have_value("12")
    commit.click()

    expect(page.get_by_text("Imported. New: 1.")).to_be_visible()
    entry = Silencer.objects.get(team=team)
    assert (entry.length_mm, entry.price) == (914.4, 410)
    assert entry.test_points == [{"attenuation_db": [3, 5, 10, 15, 20, 18, 12, 12]}]


def test_a_schedule_goes_out_is_edited_and_comes_back(page, project, tmp_path, check_accessibility):
    page.goto(f"/projects/{project.pk}/exchange/")
    with page.expect_download() as download:
        page.get_by_role("form", name="Duct and room schedule").get_by_role("link").click()
    download.value.save_as(path := tmp_path / "schedule.xlsx")
    book = openpyxl.load_workbook(path)
    book["Rooms"].cell(3, [cell.value for cell in book["Rooms"][2]].index("height_m") + 1, 3.33)
    book.save(path)

    choose(page, path.name, path.read_bytes())
    expect(page.get_by_role("cell", name="3.33 m")).to_be_visible()
    check_accessibility(page)
    page.get_by_label("Replace the whole design").check()
    page.get_by_role("button", name="Replace the design").click()
    page.wait_for_url(f"**/projects/{project.pk}/*")
    assert load_design(project)["rooms"][0]["height_m"] == 3.33


@pytest.mark.usefixtures("in_process")
def test_a_model_becomes_a_project_once_its_velocities_are_confirmed(page, build):  # noqa: F811
    page.goto("/")
    page.get_by_role("link", name="New project").click()
    page.get_by_role("radio", name="A schedule or model").check()
    page.get_by_role("button", name="Continue to the file").click()
    choose(page, "Level 2.ifc", build().branched().data())
    declared = page.get_by_role("row").filter(has=page.get_by_role("radio")).first
    expect(declared).to_contain_text("1,440 m³/h")  # 300 + 100 L/s
    create = page.get_by_role("button", name="Create the project")
    expect(create).to_be_disabled()
    declared.get_by_role("radio").check()
    create.click()
    page.wait_for_url("**/projects/*/*")
    expect(page).to_have_title(re.compile("Level 2"))


def test_a_schedule_is_mapped_once_merged_in_the_editor_and_undone_in_one_step(
    page, project, check_accessibility
):
    def open_with(text):
        page.locator("summary", has_text="Project").click()
        page.get_by_text("Merge a schedule or model…").click()
        choose(page, "Rev C.csv", text.encode())

    def save():
        with page.expect_response(
            lambda reply: reply.request.method in ("PUT", "PATCH") and "projects" in reply.url
        ):
            page.keyboard.press("Control+s")
        return load_design(project)

    save_design(project, floor())
    page.goto(project.get_absolute_url())
    open_with("Mark,Finish,Luft,Room\nSD-1,White,150,101\nSD-9,White,50,101")
    page.get_by_label("Column C", exact=True).select_option("Airflow")
    accept = page.get_by_role("button", name="Accept the changes")
    page.get_by_role("combobox", name="states no unit").select_option("L/s")
    expect(page.get_by_role("cell", name="540 m³/h")).to_be_visible()
    expect(page.get_by_role("dialog").get_by_role("row", name="Office")).to_contain_text("Fail")
    expect(page.get_by_label("SD-9")).not_to_be_checked()
    expect(page.get_by_label("Remove them")).to_have_count(0)
    check_accessibility(page)
    accept.click()
    expect(accept).to_be_hidden()
    assert parts(save())["SD-1"]["rated_flow_m3h"] == 300
    page.keyboard.press("Control+z")
    assert save() == floor()
    open_with("Mark,Finish,Luft,Room\nSD-1,White,100,101")
    expect(page.get_by_role("cell", name="360 m³/h")).to_be_visible()

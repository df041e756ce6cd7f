"""Typing, pasting, rearranging and undoing, checked on the screen and in the database."""

import pytest
from playwright.sync_api import expect

from projects.designs import load_design
from tests.browser.editing import CLIPBOARD, SMALLEST_SCREEN, Editor, compose, stored


@pytest.fixture
def page(page_for, owner):
    return page_for(owner, viewport=SMALLEST_SCREEN, permissions=CLIPBOARD)


def test_what_is_pasted_or_typed_is_read_kept_and_undone(page, project, design):
    editor = Editor(page, project, "?select=silencer")

    editor.field("attenuation_db").nth(4).focus()
    editor.paste("125\t250\t500\t1k\t2k\t4k\t8k\r\n-5\t-10\t-15\t-20\t-25\t-30\t-35\r\n")
    expect(editor.field("attenuation_db").first).to_have_attribute("aria-invalid", "true")
    assert editor.values("attenuation_db") == ["", "5", "10", "15", "20", "25", "30", "35"]
    expect(editor.line("office")).to_contain_text("Incomplete")
    editor.press("Control+z")
    expect(editor.line("office")).to_contain_text("NC-")
    assert editor.values("attenuation_db")[:2] == ["6", "12"]
    editor.press("Control+y", "Control+z")

    editor.select("duct")
    expect(editor.field("width_mm")).to_have_attribute("placeholder", "400×300")
    editor.enter("length_m", "about 5")
    expect(editor.field("length_m")).to_have_attribute("aria-invalid", "true")
    editor.await_save()
    page.reload()
    expect(editor.field("length_m")).to_have_value("about 5")

    editor.field("length_m").select_text()
    compose(page, "１", "５")
    expect(page.get_by_role("button", name="Undo")).to_be_disabled()
    editor.press("Enter")
    expect(editor.field("length_m")).to_have_value("5")

    page.get_by_label("Display units").select_option("us")
    expect(editor.field("length_m")).to_have_value("16.4")
    editor.field("length_m").fill("16.4")
    editor.press("Tab", "Control+s")
    editor.await_save()
    assert load_design(project) == design


def test_a_new_size_or_order_shows_at_once_and_after_a_reload(page, make_project, design):
    fan, silencer, _, outlet = design["systems"][0]["elements"]
    fan |= {"lw_db": [80] * 8, "width_mm": 300, "height_mm": 200}
    silencer |= {"attenuation_db": [30] * 8, "flow_noise": False}
    outlet |= {"flow_m3h": 1080, "end_reflection": "none", "room_effect_db": [0] * 8}
    outlet |= {"generated_lw_db": [0] * 8}
    del outlet["distance_m"]
    damper = {"id": "damper", "kind": "custom", "attenuation_db": [0] * 8, "generated_lw_db": [60] * 8}
    design["systems"][0]["elements"] = [fan, silencer, damper, outlet]
    project = make_project(design)
    editor = Editor(page, project, "?select=fan&lower=sheet")
    sheet = page.get_by_role("tabpanel", name="Calculation sheet")

    # 0.3 m³/s through 0.09 m² is 3.3 m/s.
    editor.enter("width_mm", "450x200")
    editor.select("damper")
    expect(editor.inspector).to_contain_text("3.3 m/s")
    # 80 − 30 dB and 60 dB make 60.4; with the damper first, 80.04 − 30 is 50.0.
    expect(sheet).to_contain_text("60.4")
    editor.press("Alt+ArrowUp")
    expect(sheet).not_to_contain_text("60.4")
    editor.await_save()
    page.reload()
    expect(editor.inspector).to_contain_text("3.3 m/s")
    expect(sheet).to_contain_text("50.0")
    expect(sheet).not_to_contain_text("60.4")
    order = [element["id"] for element in load_design(project)["systems"][0]["elements"]]
    assert order == ["fan", "damper", "silencer", "outlet"]


def test_a_floor_is_repeated_and_edited_in_the_grid(page, project, design, check_accessibility):
    editor = Editor(page, project, "?select=duct&main=grid")

    editor.press("r", "2")
    check_accessibility(page)
    editor.press("Enter")
    editor.select("office-3")
    expect(editor.line("office-3")).to_contain_text("NC-")
    editor.press("F2")
    page.keyboard.insert_text("office")
    editor.press("Enter")
    expect(editor.inspector).to_contain_text("Another part already has the id office.")
    editor.enter("id", "third")

    page.get_by_label("Table", exact=True).select_option("terminal")
    page.get_by_role("gridcell", name="900", exact=True).first.click()
    editor.press("Control+Shift+ArrowDown")
    page.keyboard.type("100 L/s")
    editor.press("Enter")
    check_accessibility(page)
    editor.press("ArrowLeft")
    compose(page, "さ", "さー", "Office (3)")
    editor.press("Enter")
    page.get_by_label("Table", exact=True).select_option("room")
    page.get_by_role("rowheader", name="third").click()
    editor.paste("third\tBoard room\t9\nstore\tStore\t3,5\n")
    editor.await_save()
    assert stored(project, "outlet-3").items() >= {"room": "third", "flow_m3h": 360}.items()
    assert stored(project, "outlet").items() >= {"room": "third", "flow_m3h": 360}.items()
    assert stored(project, "store") == {"id": "store", "name": "Store", "length_m": 3.5}

    editor.select("duct-2")
    editor.press("Shift+Delete")
    expect(editor.line("outlet-2")).to_have_count(0)
    editor.press(*["Control+z"] * 6)
    editor.await_save()
    assert load_design(project) == design


def test_a_guided_start_gives_a_rated_room_and_an_option_of_it(page, check_accessibility):
    page.goto("/projects/new/")
    page.get_by_role("radio", name="A few questions").check()
    page.get_by_label("Project name").fill("Clinic")
    answers = {
        "The room": {"length_m": "8x6x2.7", "absorption": "0.2", "criterion": "NC-35"},
        "The fan": {"lw_db": "90 90 90 90 90 90 90 90"},
        "The duct": {"width_mm": "400x300", "length_m": "5"},
        "The outlets": {"flow_m3h": "900", "distance_m": "2"},
    }
    for step, fields in answers.items():
        for name, text in fields.items():
            page.get_by_role("group", name=step).locator(f'[data-field="{name}"] input').first.fill(text)
    check_accessibility(page)
    page.get_by_role("button", name="Create the project").click()

    editor = Editor(page)
    expect(editor.line("R-1")).to_contain_text(">NC-65")
    editor.choose("Control+k", "New design option")
    page.get_by_role("button", name="Make the option").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Clinic, option")


def test_a_doubtful_value_is_queried_beside_its_fields(page, project, check_accessibility):
    editor = Editor(page, project, "?select=duct")

    editor.enter("length_m", "5000")
    warning = editor.inspector.get_by_role("button", name="It is 5,000 m long.")
    warning.click()

    expect(page.get_by_role("tabpanel", name="Findings")).to_contain_text("wrong unit")
    check_accessibility(page)
    editor.enter("length_m", "5000 mm")
    expect(warning).to_be_hidden()

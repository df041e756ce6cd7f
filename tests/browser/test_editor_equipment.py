"""Ordinary jobs, entered from their data sheets."""

import pytest
from playwright.sync_api import expect

from catalog.upsert import upsert_entries
from ductnoise.engine import calculate
from projects.designs import load_design
from tests.browser.editing import CLIPBOARD, Editor, stored
from tests.catalog.equipment import grid

M3H_PER_CFM = 1.69901
BOX_SHEET = """\
Airflow (L/s)\tPressure (Pa)\tDischarge\t\t\t\t\t\tRadiated
\t\t125\t250\t500\t1000\t2000\t4000\t125\t250\t500\t1000\t2000\t4000
150\t200\t55\t48\t41\t38\t34\t30\t46\t36\t28\t23\t18\t13
300\t200\t60\t55\t50\t45\t41\t37\t51\t43\t37\t30\t25\t20
"""
COUNT_ENTRIES = """() => {
    window.entries = 0;
    addEventListener("pointerdown", () => window.entries++, true);
    addEventListener("keydown", ({key}) => window.entries += ["Enter", "Tab"].includes(key), true);
}"""
FAN_COIL_SHEET = """\
Low\t216\t45\t43\t41\t37\t32\t26\t19\t13\t43\t41\t38\t34\t29\t22\t15\t9
High\t432\t58\t56\t54\t50\t45\t39\t32\t26\t56\t54\t51\t47\t42\t35\t28\t22
"""


@pytest.fixture
def page(page_for, owner):
    return page_for(owner, permissions=CLIPBOARD)


def room(name, length_m, width_m, criterion):
    size = {"length_m": length_m, "width_m": width_m, "height_m": 2.7}
    return {"id": name.lower(), "name": name, **size, "absorption": 0.2, "criterion": criterion}


def blank(*rooms):
    return {"format": "ductnoise/1", "name": "Job", "rooms": list(rooms)}


def add(editor, name, **fields):
    editor.choose("Control+i", name)
    for field, text in fields.items():
        editor.enter(field, text)


def saved(editor, project):
    editor.await_results()
    editor.await_save()
    return load_design(project)


def test_a_vav_zone_takes_ten_entries(page, team, make_project, check_accessibility):
    upsert_entries(team, "box", [{"name": "Size 8", "source": "Test", "ratings": grid(-10, (400, 1600))}])
    main = [
        {"id": "fan", "kind": "fan", "lw_db": [70] * 8, "width_mm": 600, "height_mm": 400},
        {"id": "main", "kind": "duct", "length_m": 10, "lining_mm": 25},
    ]
    design = blank(room("Office", 6, 5, "NC-35"), room("Meeting", 8, 5, "NC-30"))
    project = make_project(design | {"systems": [{"id": "SA", "airflow": "supply", "elements": main}]})
    editor = Editor(page, project)
    page.get_by_label("Display units").select_option("us")
    dialog = page.get_by_role("dialog")

    # The page does the counting: every click, and every key that confirms a value or moves to another field.
    page.evaluate(COUNT_ENTRIES)
    editor.choose("Control+i", "VAV zone")
    answers = {
        "Room": "Office",
        "Pressure drop": "0.75",
        "Size": "12x10",
        "Length": "10",
        "Count": "2",
        "Airflow of each": "250",
        "Neck diameter": "8",
        "Catalogue rating": "NC-22",
    }
    for label, text in answers.items():
        expect(dialog.get_by_label(label, exact=True)).to_be_focused()
        page.keyboard.type(text)
        editor.press("Enter")
    dialog.get_by_role("button", name="Use Size 8").click()
    assert page.evaluate("window.entries") == 10

    expect(editor.inspector.get_by_role("button", name="Ratings")).to_contain_text("cfm")
    result = calculate(saved(editor, project)).to_dict()
    assert result["receivers"]["office"]["status"] in ("pass", "fail")
    assert stored(project, "DU-1")["lining_mm"] == 25.4
    assert stored(project, "FX-2")["diameter_mm"] == pytest.approx(203.2)
    assert stored(project, "D-2")["rating"] == {"nc": 22}
    assert stored(project, "VAV-1")["above"] == "office"
    expect(editor.line("VOID-1")).to_have_count(0)
    expect(editor.field("fan_running")).to_have_count(0)
    editor.inspector.get_by_role("button", name="Ratings").click()
    check_accessibility(page)
    editor.press("Escape")

    # The next zone starts from this one, under the same void.
    editor.select("meeting")
    editor.choose("i", "VAV zone")
    dialog.get_by_role("button", name="Add", exact=True).click()
    expect(dialog.get_by_text("A value is needed.")).to_have_count(1)
    check_accessibility(page)
    dialog.get_by_label("Airflow").fill("400")
    dialog.get_by_role("button", name="Add", exact=True).click()
    editor.inspector.get_by_role("button", name="Ratings").click()
    editor.paste("300 0.5 55 48 41 38 34 30 46 36 28 23 18 13\n300 1 58 51 45 43 39 36 49 39 32 28 23 19")
    dialog.get_by_label("Row 3, Airflow").focus()
    editor.paste("600 0.5 60 55 50 45 41 37 51 43 37 30 25 20")
    expect(dialog).to_contain_text("The table has no row for 600 cfm")
    dialog.get_by_label("Row 4, Airflow").focus()
    editor.paste("600 1 62 59 54 50 47 43 53 47 41 35 31 26")
    dialog.get_by_role("button", name="Done").click()
    editor.inspector.get_by_role("button", name="More fields").click()
    editor.inspector.get_by_role("button", name="Distances to other rooms").click()
    editor.enter("void_distances_m.office", "10")
    assert [each["to"] for each in saved(editor, project)["paths"]] == ["office", "meeting"]
    assert stored(project, "VOID-1")["length_m"] == 14
    assert stored(project, "VAV-2")["void_distances_m"] == {"office": 3.048}

    # A rating holds at the airflow for which it was typed, until it is typed again.
    editor.select("D-1")
    editor.enter("flow_m3h", "375")
    expect(editor.inspector.locator('[data-field="rated_flow_m3h"]')).to_contain_text("250 cfm")
    editor.enter("rating", "NC-31")
    saved(editor, project)
    assert stored(project, "D-1")["rated_flow_m3h"] == pytest.approx(375 * M3H_PER_CFM)


def test_a_hotel_floor_with_fan_coils_and_heat_recovery(page, make_project, check_accessibility):
    project = make_project(blank(room("Bedroom", 6, 4, "NR-30"), room("Plant", 3, 3, "NR-70")))
    editor = Editor(page, project)

    add(editor, "Fan coil")
    editor.field("room").select_option(label="Above Bedroom (bedroom)")
    expect(editor.inspector).to_contain_text("Assumed: a void 0.9 m high")
    editor.inspector.get_by_role("button", name="Ratings").click()
    editor.paste(FAN_COIL_SHEET)
    page.get_by_role("button", name="Done").click()
    editor.field("speed").select_option("Low")
    editor.line("FCU-1-SA-F").click()
    expect(editor.inspector.locator("input, select")).to_have_count(2)
    editor.enter("width_mm", "600x200")
    add(editor, "Duct", length_m="1.2")
    add(editor, "Terminal", flow_m3h="216", generated_lw_db="24 dB(A)")
    expect(editor.field("rating")).to_have_value("24 dB(A)")
    editor.enter("rating.room_effect_db", "4")

    add(editor, "Heat-recovery unit")
    editor.field("room").select_option("plant")
    for opening in ("Outdoor air", "Exhaust air"):
        editor.inspector.get_by_role("checkbox", name=opening).uncheck()
    expect(editor.field("intake_lw_db")).to_have_count(0)
    for spectrum in ("supply_lw_db", "return_lw_db", "casing_lw_db"):
        editor.enter(spectrum, "40 38 35 30 25 20")
    check_accessibility(page)
    for fan in ("HRU-1-SA-F", "HRU-1-RA-F"):
        editor.line(fan).click()
        editor.enter("width_mm", "160")
        add(editor, "Duct", length_m="8")
        add(editor, "Terminal", flow_m3h="72", rating="LwA 18")
        editor.field("room").select_option("bedroom")

    editor.select("bedroom")
    editor.enter("criterion", "NR30, LAeq 35")
    editor.line("FCU-1-SA-F").click()
    editor.inspector.get_by_role("button", name="Fan coil FCU-1").click()
    editor.enter("id", "FCU-101")
    editor.press("Escape", "r")
    editor.press("Enter")
    design = saved(editor, project)
    assert [each["id"] for each in design["sources"]] == ["FCU-101", "HRU-1", "FCU-101-2"]
    assert stored(project, "bedroom-2")["criteria"] == ["35 dB LAeq"]
    receivers = calculate(design).to_dict()["receivers"]
    assert receivers["bedroom-2"]["dba"] == pytest.approx(receivers["bedroom"]["dba"], abs=0.5)

    editor.select("FCU-101-2")
    editor.press("Delete")
    design = saved(editor, project)
    assert [each["id"] for each in design["systems"]] == ["FCU-101-SA", "HRU-1-SA", "HRU-1-RA"]
    assert len(design["paths"]) == 1


def test_a_hall_in_japanese(page, owner, make_project):
    owner.language = "ja"
    owner.save()
    project = make_project(blank(room("Hall", 20, 15, "NC-25") | {"name": "ホール"}))
    editor = Editor(page, project)
    editor.inspector = page.locator(".ed-inspector")

    add(editor, "空調機", supply_lw_db="85 84 82 79 75 70 65 58")
    editor.inspector.get_by_role("checkbox").nth(1).uncheck()
    editor.line("AHU-1-SA-F").click()
    editor.enter("width_mm", "８００×６００")
    add(editor, "消音チャンバー", inside_mm="1500x1200x1200")
    add(editor, "消音エルボ")
    add(editor, "FD")
    add(editor, "消音器", attenuation_db="8 14 22 30 28 20")
    editor.inspector.get_by_role("button", name="63, 8000 Hz").click()
    add(editor, "ダクト", length_m="10")
    editor.field("passes.room").select_option(label="ホール (hall) の天井裏")
    editor.enter("passes.sheet_mm", "0.8")
    add(editor, "VD")
    add(editor, "消音ボックス 500")
    add(editor, "吹出口", flow_m3h="500", count="8", width_mm="300", rating="ＮＣ－１８")

    result = calculate(saved(editor, project)).to_dict()
    assert result["receivers"]["hall"]["status"] in ("pass", "fail")
    elements = load_design(project)["systems"][0]["elements"]
    assert [each["id"] for each in elements[1:4]] == ["CH-1", "EL-1", "FD-1"]
    assert stored(project, "CH-2")["inside_mm"] == [500, 500, 300]
    assert stored(project, "SIL-1")["attenuation_db"] == [4, 8, 14, 22, 30, 28, 20, 20]
    assert stored(project, "DU-1")["passes"] == {"room": "VOID-1", "above": "hall", "sheet_mm": 0.8}
    assert stored(project, "SIL-1")["assumed_bands_hz"] == {"attenuation_db": [63, 8000]}


def test_a_makers_table_an_open_return_and_crosstalk(page, make_project, design):
    design["rooms"].append(room("Meeting", 5, 4, "NC-30"))
    project = make_project(design)
    editor = Editor(page, project, "?select=duct")

    add(editor, "Parallel fan-powered", pressure_drop_pa="200")
    expect(editor.field("fan_running")).to_be_visible()
    editor.field("casing_room").select_option(label="Above Office (office)")
    editor.inspector.get_by_role("button", name="Ratings").click()
    editor.paste(BOX_SHEET)
    dialog = page.get_by_role("dialog")
    expect(dialog.get_by_label("Row 2, Airflow")).to_have_value("1080")
    dialog.get_by_role("button", name="Done").click()

    add(editor, "Source", lw_db="55 dB(A) at 3 m")
    expect(editor.field("lp_dba")).to_be_focused()
    editor.field("room").select_option("meeting")
    editor.select("outlet")
    editor.inspector.get_by_role("button", name="More fields").click()
    editor.enter("neck_damper.pressure_ratio", "2")
    add(editor, "Terminal", flow_m3h="200")
    editor.field("room").select_option("meeting")
    add(editor, "Crosstalk with a target")
    editor.field("from").select_option("office")
    editor.field("to").select_option("meeting")

    add(editor, "Rooftop unit")
    editor.inspector.get_by_role("checkbox", name="Supply air").uncheck()
    editor.enter("return_lw_db", "76 73 69 65 61 57 52 45")
    add(editor, "Open return", flow_m3h="1100", width_mm="400x300")
    expect(editor.field("name")).to_have_value("Open return")
    editor.field("room").select_option(label="Above Office (office)")
    editor.line("RTU-1-RA-F").click()
    editor.enter("width_mm", "400x300")
    add(editor, "Return or transfer grille", width_mm="600", height_mm="600")
    editor.field("from").select_option(label="VOID-1, over Office")
    editor.field("to").select_option("office")

    result = calculate(saved(editor, project)).to_dict()
    assert stored(project, "outlet")["neck_damper"] == {"pressure_ratio": 2}
    assert stored(project, "D-2")["room"] == "VOID-1"
    assert result["receivers"]["crosstalk-1"]["status"] in ("pass", "fail")

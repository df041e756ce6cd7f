"""What is typed, pasted or repeated lands where the user meant it, and nowhere else."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from ductnoise.engine import calculate
from projects.designs import load_design
from tests.browser.editing import CLIPBOARD, SMALLEST_SCREEN, Editor, compose, stored

FOUND_BY = {
    "Terminal": ["diffuser", "grille", "outlet", "吹出口", "器具"],
    "Silencer": ["attenuator"],
    "Silencing elbow": ["消音エルボ"],
    "Air handler": ["AHU", "空調機"],
    "Elbow": ["bend", "ベンド"],
    "Branch": ["tee"],
    "Partition": ["wall"],
    "Louvre": ["louver"],
    "Volume damper (VD)": ["VD"],
    "Fire damper (FD)": ["ＦＤ"],
}
OVERLAPS = """texts => {
    const boxes = texts.map(text => [text.textContent, text.getBoundingClientRect()]);
    const isLevel = (a, b) => Math.abs(a.top + a.bottom - b.top - b.bottom) / 2 < 0.7 * a.height;
    const meet = (a, b) => a.left < b.right && b.left < a.right && isLevel(a, b);
    return boxes.flatMap(([text, box], place) =>
        boxes.slice(place + 1).filter(([, other]) => meet(box, other)).map(([other]) => [text, other]));
}"""


@pytest.fixture
def page(page_for, owner):
    return page_for(owner, viewport=SMALLEST_SCREEN, permissions=CLIPBOARD)


@pytest.fixture
def floor(design):
    """The small office under a void that its supply and return ducts pass through."""
    duct = design["systems"][0]["elements"][2]
    duct["passes"] = {"room": "void", "sheet_mm": 0.6}
    fan, _, _, outlet = design["systems"][0]["elements"]
    back = [fan | {"id": "extract"}, duct | {"id": "back"}, outlet | {"id": "grille"}]
    design["systems"].append({"id": "RA", "airflow": "return", "elements": back})
    void = {"id": "void", "name": "Ceiling void", "length_m": 8, "width_m": 6, "height_m": 0.8}
    design["rooms"].append(void | {"absorption": 0.2})
    design["paths"] = [
        {"id": "tiles", "kind": "ceiling", "from": "void", "to": "office", "effect_db": [15] * 8}
    ]
    return design


def test_feet_and_inches_are_one_length_and_an_orphan_keeps_its_id(page, make_project, design):
    design["rooms"][0]["id"] = design["systems"][0]["elements"][3]["room"] = "R-1"
    design["site"] = {"barriers": [{"id": "fence", "start_m": [1, 2], "end_m": [9, 2], "height_m": 2}]}
    project = make_project(design)
    editor = Editor(page, project, "?select=fence")
    page.get_by_label("Display units").select_option("us")

    editor.field("start_m").nth(1).fill("35' 6\"")
    editor.select("R-1")
    editor.enter("height_m", "8' 6 1/2\"")
    expect(editor.field("height_m")).to_have_value("8' 6 1/2\"")
    editor.await_save()
    # 426 in and 102.5 in, at 25.4 mm each.
    assert load_design(project)["site"]["barriers"][0]["start_m"] == [1, 10.8204]
    assert stored(project, "R-1") == design["rooms"][0] | {"height_m": 2.6035}

    editor.select("R-1")
    editor.press("Delete")
    editor.choose("i", "room")
    expect(editor.field("id")).to_have_value("R-2")


def test_insert_knows_the_words_of_the_trade(page, project):
    Editor(page, project, "?select=duct").press("i")
    for label, words in FOUND_BY.items():
        for word in words:
            page.get_by_role("dialog").get_by_role("combobox").fill(word)
            expect(page.get_by_role("dialog").get_by_role("option").first, word).to_have_text(label)


def test_the_grid_matches_pasted_lines_by_id_and_knows_rooms_by_name(page, make_project, floor):
    project = make_project(floor)
    editor = Editor(page, project, "?main=grid")
    table = page.get_by_label("Table", exact=True)

    page.get_by_label("Filter the rows").fill("ceiling void")
    expect(page.locator(".ed-grid").get_by_role("rowheader")).to_have_text(["duct", "back"])
    page.get_by_label("Filter the rows").fill("")
    table.select_option("terminal")
    expect(page.get_by_role("gridcell", name="Office (office)")).to_have_count(2)
    page.locator(".ed-grid").get_by_role("rowheader", name="outlet").click()
    editor.paste("grille\tLost\nstranger\tLost\n")
    expect(
        page.get_by_text("No element of this table has the id stranger. Nothing was pasted.")
    ).to_be_visible()
    expect(page.get_by_role("button", name="Undo")).to_be_disabled()

    table.select_option("room")
    page.locator(".ed-grid").get_by_role("rowheader", name="office").click()
    editor.paste("store\tStore\t3\nvoid\tPlenum\t7\noffice\tStudio\t9\n")
    page.get_by_role("gridcell", name="3", exact=True).click()
    page.keyboard.type("4x5x2.5")
    editor.press("Enter")

    table.select_option("fan")
    page.get_by_role("gridcell", name="80", exact=True).first.click()
    editor.paste("extract" + "\t71" * 8 + "\nfan" + "\t82" * 8)
    expect(page.get_by_role("gridcell", name="71", exact=True)).to_have_count(8)
    table.select_option("silencer")
    page.get_by_role("gridcell", name="12", exact=True).click()
    page.keyboard.type("1 2 3 4 5 6 7 8")
    editor.press("Enter")
    expect(page.get_by_role("gridcell", name="7", exact=True)).to_be_visible()
    editor.await_save()

    assert load_design(project)["rooms"] == [
        floor["rooms"][0] | {"name": "Studio", "length_m": 9},
        floor["rooms"][1] | {"name": "Plenum", "length_m": 7},
        {"id": "store", "name": "Store", "length_m": 4, "width_m": 5, "height_m": 2.5},
    ]
    assert [stored(project, fan)["lw_db"] for fan in ("fan", "extract")] == [[82] * 8, [71] * 8]
    assert stored(project, "silencer")["attenuation_db"] == [1, 2, 3, 4, 5, 6, 7, 8]


def test_repeated_floors_share_their_fans_and_are_drawn_legibly(page, make_project, floor):
    floor["systems"][0]["elements"][2] |= {"name": "WEST WING MAIN DUCT", "width_mm": 1200, "height_mm": 1000}
    floor["systems"][0]["elements"][3]["name"] = "会議室西側吹出口その一"
    project = make_project(floor)
    editor = Editor(page, project, "?select=duct")

    editor.press("r", "3", "Enter")
    editor.await_save()
    editor.await_results()

    repeated = load_design(project)
    assert len(repeated["systems"]) == 2
    assert len({room["name"] for room in repeated["rooms"]}) == 8
    assert stored(project, "back-4")["passes"]["room"] == "void-4"
    # Four like floors take a quarter each of a fan's power: 6 dB less, where its noise governs.
    before, after = (calculate(each).to_dict()["receivers"] for each in (floor, repeated))
    assert after["void-4"]["dba"] < before["void"]["dba"] - 3
    assert page.locator(".schematic .node text").evaluate_all(OVERLAPS) == []
    expect(page.locator('.schematic [data-part="duct-3"] .node-name')).to_contain_text("(3)")

    page.get_by_label("Search the schematic").focus()
    page.keyboard.insert_text("silencer")
    compose(page, " ")
    expect(editor.line("duct")).to_have_attribute("aria-selected", "true")
    editor.press("Enter")
    expect(editor.line("silencer")).to_have_attribute("aria-selected", "true")


def test_the_guided_start_sends_only_the_chosen_way_of_giving_the_fan(page, team):
    page.goto("/projects/new/")
    page.get_by_role("radio", name="A few questions").check()
    page.get_by_label("Project name").fill("Clinic")
    spectrum = page.locator('[data-field="lw_db"] input').first
    spectrum.fill("90 90 90 90 90 90 90 90")
    page.get_by_label("Estimate it from the duty").check()
    page.locator('[data-field="pressure_pa"] input').fill("400")
    page.get_by_label("I have the maker's sound power").check()
    expect(spectrum).to_have_value("90")
    page.get_by_label("Estimate it from the duty").check()
    page.get_by_role("button", name="Create the project").click()

    Editor(page)
    assert stored(team.projects.get(), "F-1") == {"id": "F-1", "kind": "fan", "pressure_pa": 400}


def test_faults_name_their_fields_by_label(page, make_project, design):
    design["systems"][0]["elements"][1] |= {"tests": [{"velocity_m_s": "fast"}], "catalog": {"id": []}}
    design["settings"] = {"safety_margin_db": "some"}
    design["site"] = {"air": {"temperature_c": 900, "humidity_pct": 50}, "drawing": {"width_m": -1}}
    Editor(page, make_project(design), "?lower=findings")
    findings = page.get_by_role("tabpanel", name="Findings")
    findings.get_by_role("button", name="Show all").first.click()

    for label in ["Test points 1 › Face velocity", "Settings › Safety margin", "Site › Air › Temperature"]:
        expect(findings).to_contain_text(label)
    assert not re.findall(r"[a-z]+_[a-z_]+", findings.inner_text())


def test_safari_is_told_what_cannot_be_selected():
    for sheet in (Path(__file__).parents[2] / "static" / "src").rglob("*.css"):
        rules = sheet.read_text("utf-8")
        assert rules.count(" user-select:") == rules.count(" -webkit-user-select:"), sheet.name

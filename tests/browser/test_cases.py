"""Day, night and part load in one design, and the neighbour's assessment, as a user meets them."""

import json
from importlib.resources import files

from playwright.sync_api import expect

from catalog.built_in import load_built_ins
from projects.designs import load_design
from tests.browser.editing import CLIPBOARD, SMALLEST_SCREEN, Editor, stored
from tests.browser.looking import drag, open_tab

ROOM = {"length_m": 5, "width_m": 4, "height_m": 2.6, "absorption": 0.25}
HOTEL = {
    "format": "ductnoise/1",
    "name": "Hotel",
    "systems": [
        {
            "id": "SA",
            "airflow": "supply",
            "elements": [
                {"id": "fan", "kind": "fan", "diameter_mm": 250, "lw_db": [58, 54, 48, 42, 38, 34, 30, 26]},
                {"id": "duct", "kind": "duct", "length_m": 4},
                {"id": "outlet", "kind": "terminal", "room": "bed", "flow_m3h": 300, "distance_m": 2},
            ],
        }
    ],
    "rooms": [{"id": "bed", "criterion": "NR-45", **ROOM}, {"id": "store", "role": "plant", **ROOM}],
}


def add_case(page, name, copy_of=None):
    page.get_by_role("button", name="Add a case").click()
    dialog = page.get_by_role("dialog")
    dialog.get_by_label("Name").fill(name)
    if copy_of:
        dialog.get_by_label("Start as a copy of").select_option(label=copy_of)
    dialog.get_by_role("button", name="Add").click()


def await_every_case(page):
    expect(page.locator(".case-bar")).to_have_attribute("data-results", "current")


def test_a_night_is_set_up_overridden_and_found_to_govern(page_for, owner, make_project, check_accessibility):
    project = make_project(HOTEL)
    page = page_for(owner, viewport=SMALLEST_SCREEN, permissions=CLIPBOARD)
    editor = Editor(page, project)
    switch, bar = page.get_by_role("combobox", name="Operating case"), page.locator(".case-bar")
    for absent in (switch, bar, page.get_by_role("tab", name="Cases")):
        expect(absent).to_have_count(0)

    editor.choose("Control+k", "Operating cases")
    add_case(page, "Night")
    expect(switch).to_have_value("night")
    page.get_by_label("Night: SA, Airflow (%)").fill("half")
    editor.press("Enter")
    expect(page.locator(".ed-toast")).to_contain_text("Enter a percentage")
    page.get_by_label("Night: SA, Airflow (%)").fill("60")
    editor.press("Enter")
    expect(editor.line("SA")).to_contain_text("60%")
    editor.select("outlet")
    expect(editor.inspector.locator(".ed-calculated")).to_contain_text("180")  # 60% of 300 m³/h

    expect(editor.line("outlet")).to_contain_text("180")
    editor.enter("flow_m3h", "300")
    expect(editor.inspector.locator(".ed-calculated")).to_contain_text("300")
    editor.inspector.get_by_role("button", name="Remove the override of Airflow").click()
    editor.select("fan")
    expect(editor.inspector).to_contain_text("this case scales it with the airflow")

    editor.select("bed")
    editor.enter("criterion", "NR-5")
    expect(editor.inspector.locator(".case-override")).to_contain_text("As drawn: NR-45")
    expect(editor.line("bed").locator(".case-mark")).to_be_visible()
    editor.await_save()
    assert stored(project, "bed")["criterion"] == "NR-45"
    check_accessibility(page)

    add_case(page, "Late night", copy_of="Night")
    page.get_by_label("Late night: SA runs").uncheck()
    editor.select("bed")
    editor.inspector.get_by_role("button", name="Remove the override of Criterion").click()
    expect(editor.field("criterion").first).to_have_value("NR-45")

    open_tab(page, "Overview")
    switch.select_option(label="As drawn")
    expect(editor.inspector.locator(".case-scaled")).to_have_text("Overridden in: Night")
    await_every_case(page)
    rooms = page.get_by_role("table", name="Results by room")
    expect(rooms.locator("tbody tr")).to_have_count(1)
    for place, text in enumerate(("Fail", "Night", "✓", "✕", "No source", "NR-5", "−")):
        expect(rooms.locator("tbody td").nth(place)).to_contain_text(text)
    expect(page.locator(".verdict .badge")).to_have_text("Pass")
    expect(page.locator(".verdict-case")).to_contain_text("Governing case: Night")
    check_accessibility(page)
    page.get_by_role("button", name="Show the unoccupied spaces (1)").click()
    expect(rooms.locator("tbody tr")).to_have_count(2)
    page.locator(".verdict-case").get_by_role("button", name="Night").click()
    expect(page.locator(".verdict .badge")).to_have_text("Fail")

    editor.enter("id", "suite")
    expect(bar).to_contain_text("has changed every case")
    editor.select("duct")
    editor.enter("length_m", "-1")
    expect(editor.inspector.locator("[data-field=length_m] .field-error")).to_be_visible()
    editor.line("duct").click()
    editor.choose("i", "elbow")
    expect(switch).to_have_value("design")
    expect(bar).to_contain_text("A new part joins every case")
    page.get_by_role("button", name="Undo").click()
    switch.select_option(label="Late night")
    open_tab(page, "Findings")
    page.get_by_role("button", name="Night › duct").click()
    expect(switch).to_have_value("night")
    editor.inspector.get_by_role("button", name="Remove the override of Length").click()

    open_tab(page, "Grid")
    page.get_by_role("gridcell", name="300", exact=True).click()
    editor.paste("250")
    expect(page.locator("[data-overridden]")).to_have_attribute("title", "As drawn: 300 m³/h")
    editor.await_save()
    overrides = {"suite": {"criterion": "NR-5"}, "outlet": {"flow_m3h": 250}}
    assert load_design(project)["cases"] == [
        {"id": "night", "name": "Night", "flow_ratio": {"SA": 0.6}, "set": overrides},
        {"id": "late-night", "name": "Late night", "flow_ratio": {"SA": 0.6}, "off": ["SA"]},
    ]
    assert stored(project, "outlet") == HOTEL["systems"][0]["elements"][2] | {"room": "suite"}
    page.wait_for_url("**case=night**")
    page.reload()
    expect(switch).to_have_value("night")


def test_a_pick_from_the_catalog_in_a_case_is_an_override(page, design, make_project):
    load_built_ins()
    project = make_project(design | {"cases": [{"id": "night"}]})
    drawn = stored(project, "silencer")
    editor = Editor(page, project, "?select=silencer&case=night")
    editor.inspector.get_by_role("button", name="From the catalog…").click()
    page.get_by_role("dialog").get_by_role("button", name="Use Generic splitter").first.click()
    expect(editor.inspector.locator(".case-override").first).to_be_visible()
    editor.await_save()
    assert stored(project, "silencer") == drawn
    assert load_design(project)["cases"][0]["set"]["silencer"]["catalog"]["name"].startswith("Generic")


def test_other_cases_are_grey_until_they_have_followed_an_edit(page, make_project):
    project = make_project(HOTEL | {"cases": [{"id": "night", "flow_ratio": {"SA": 0.6}}]})
    editor = Editor(page, project, "?main=overview&select=outlet&case=night")
    await_every_case(page)
    held = []
    page.route(
        "**/analyse/*",
        lambda route: route.continue_() if "case" in route.request.post_data_json else held.append(route),
    )
    with page.expect_request(lambda sent: "/analyse/" in sent.url and "case" not in sent.post_data_json):
        editor.enter("distance_m", "1")
    cells = page.locator(".overview-rooms tbody td")
    expect(cells.and_(page.locator(":not(.awaited-case)"))).to_have_class("nowrap open-case")
    expect(page.locator(".overview").get_by_role("button", name="Copy as table")).to_be_disabled()
    held.pop().continue_()
    expect(page.locator(".awaited-case")).to_have_count(0)


def test_a_neighbour_is_assessed_by_day_and_at_night(page, make_project, check_accessibility):
    unit = {"id": "unit", "room": "outside", "position_m": [0, 0, 1.5], "lw_db": [70] * 8}
    unit["facing"] = {"angle_deg": 0, "width_m": 1, "height_m": 1}
    assessment = {"method": "bs4142", "background_dba": 60}
    house = {"id": "house", "position_m": [20, 0, 1.5], "assessment": assessment}
    design = {"format": "ductnoise/1", "name": "Yard", "sources": [unit], "site": {"receivers": [house]}}
    project = make_project(design | {"cases": [{"id": "night", "name": "Night"}]})
    editor = Editor(page, project, "?main=site&lower=assessment&select=house&case=night")

    def row(label):
        return page.locator(".assessment-working tr", has_text=label).locator("td.num")

    editor.enter("assessment.background_dba", "25")
    expect(row("Background level")).to_have_text(["60 dB", "25 dB"])
    expect(row("Status")).to_have_text(["Pass", "Fail"])
    expect(page.locator(".assessment")).to_contain_text("only as quoted")
    expect(page.locator(".assessment td.text-fail")).to_have_count(1)
    editor.select("unit")
    editor.inspector.get_by_text("More fields").click()
    editor.enter("on_time_pct", "50")
    expect(row("Correction for on-time")).to_have_text(["0 dB", "−3 dB"])  # 10 lg 0.5
    await_every_case(page)
    check_accessibility(page)

    drag(page, page.locator(".marker", has_text="house"), 0, -40)
    page.get_by_role("combobox", name="Operating case").select_option("design")
    editor.select("unit")
    drag(page, page.locator(".facing-handle"), -40, -40)  # from due east of the unit to due north
    expect(page.get_by_role("slider")).to_have_attribute("aria-valuenow", "90")
    page.get_by_role("slider").press("Shift+ArrowLeft")
    editor.await_save()
    saved = load_design(project)
    assert saved["sources"] == [unit | {"facing": unit["facing"] | {"angle_deg": 135}}]
    assert saved["site"]["receivers"] == [house]
    assert saved["cases"][0]["set"]["house"]["position_m"][1] > 0

    editor.select("house")
    editor.enter("assessment.allowed_excess_db", "-4.6")
    steps = page.locator(".level-steps > span")
    expect(steps.first).to_contain_text(".4")
    assert steps.evaluate_all("all => all.every(step => step.scrollWidth <= step.clientWidth)")
    editor.field("assessment.method").select_option("japan")
    editor.await_save()
    assert load_design(project)["site"]["receivers"][0]["assessment"] == {"method": "japan"}
    page.goto(page.url.split("?")[0] + "exchange/")
    expect(page.get_by_role("form", name="Results by case").get_by_role("link", name="CSV")).to_be_visible()


def test_the_test_level_behind_a_level_difference_is_not_charted(page, make_project):
    design = json.loads((files("ductnoise") / "examples" / "hotel.json").read_text("utf-8"))
    path = next(path for path in design["paths"] if "target" in path)
    path["target"] = {"level_difference_db": 40}
    Editor(page, make_project(design), f"?select={path['id']}&receiver={path['id']}")
    expect(page.locator(".room-spectrum")).to_contain_text("nominal test level")
    expect(page.locator(".room-spectrum")).not_to_contain_text("Lp (dB)")


def test_overrides_follow_a_fan_coil_that_is_copied_and_deleted(page, make_project):
    rows = [{"speed": speed, "casing_lw_db": [level] * 8} for speed, level in (("Low", 30), ("High", 50))]
    unit = {"id": "FCU-1", "kind": "fan_coil", "mounting": "exposed", "room": "bed", "distance_m": 2}
    design = HOTEL | {"systems": [], "sources": [unit | {"speed": "High", "ratings": rows}]}
    project = make_project(design | {"cases": [{"id": "night", "name": "Night"}]})
    editor = Editor(page, project, "?main=cases&case=night&select=FCU-1")
    level = page.locator(".verdict .muted")

    def overrides():
        editor.await_save()
        return load_design(project)["cases"][0].get("set")

    loud_dba = float(level.inner_text().split()[0])
    page.get_by_label("Night: FCU-1, Speed setting").select_option("Low")
    expect(level).to_have_text(f"{loud_dba - 20:.1f} dBA")
    editor.inspector.get_by_role("button", name="Duplicate").click()
    assert overrides() == {"FCU-1": {"speed": "Low"}, "FCU-2": {"speed": "Low"}}
    assert [source["speed"] for source in load_design(project)["sources"]] == ["High", "High"]
    page.get_by_role("button", name="Back to Night").click()
    editor.inspector.get_by_role("button", name="Delete").click()
    assert overrides() == {"FCU-1": {"speed": "Low"}}
    page.get_by_role("button", name="Undo").click()
    assert list(overrides()) == ["FCU-1", "FCU-2"]

    page.get_by_role("button", name="Rename or delete Night").click()
    page.get_by_role("button", name="Delete the case").click()
    expect(page.locator(".case-bar")).to_have_count(0)
    editor.await_save()
    assert "cases" not in load_design(project)

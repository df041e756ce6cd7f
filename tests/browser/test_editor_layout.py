"""The editor's panes on a laptop, and the ways to start a project."""

import re

from playwright.sync_api import expect

from tests.browser.editing import Editor

LAPTOP = {"width": 1366, "height": 768}


def floor_of_six_zones():
    """A main that passes a zone at each of its junctions."""
    elements = [
        {"id": "fan", "kind": "fan", "lw_db": [70] * 8, "width_mm": 600, "height_mm": 400},
        *({"id": f"plant-{number}", "kind": "duct", "length_m": 2} for number in range(5)),
    ]
    for zone in range(6):
        elements += [
            {
                "id": f"main-{zone}",
                "kind": "duct",
                "length_m": 4,
                "after": f"tee-{zone - 1}" if zone else "plant-4",
            },
            {"id": f"tee-{zone}", "kind": "branch"},
            *({"id": f"leg-{zone}-{number}", "kind": "duct", "length_m": 1} for number in range(4)),
            {
                "id": f"outlet-{zone}",
                "kind": "terminal",
                "room": f"room-{zone}",
                "flow_m3h": 300,
                "distance_m": 2,
            },
        ]
    size = {"length_m": 6, "width_m": 5, "height_m": 2.7, "absorption": 0.2}
    return {
        "format": "ductnoise/1",
        "name": "Floor",
        "rooms": [{"id": f"room-{zone}", **size} for zone in range(6)],
        "systems": [{"id": "SA", "airflow": "supply", "elements": elements}],
    }


def test_a_floor_fits_a_laptop_and_any_view_fills_it(page_for, owner, make_project, check_accessibility):
    page = page_for(owner, viewport=LAPTOP)
    editor = Editor(page, make_project(floor_of_six_zones()), "?select=main-0")
    screen = page.locator(".ed-screen").bounding_box()
    drawing, sheet = (page.get_by_role("tabpanel", name=name) for name in ("Schematic", "Calculation sheet"))

    assert editor.inspector.bounding_box()["height"] == screen["height"]
    expect(drawing.locator(".room-card")).to_have_count(6)
    for card in drawing.locator(".room-card").all():
        expect(card).to_be_in_viewport(ratio=1)

    editor.press("F4")
    expect(editor.inspector).to_be_hidden()
    assert drawing.bounding_box()["width"] == screen["width"]
    expect(page).to_have_url(re.compile("fill=main"))
    # A command that needs a field brings the inspector back, and Esc returns to the view.
    editor.press("F2")
    expect(editor.field("id")).to_be_focused()
    editor.press("Escape")
    expect(drawing.get_by_role("tree")).to_be_focused()
    check_accessibility(page)
    editor.press("Shift+F4")
    expect(editor.inspector).to_be_hidden()

    editor.press("F4", "Control+j")
    expect(editor.line("main-0")).to_be_in_viewport()
    page.get_by_role("tab", name="Calculation sheet").dblclick()
    expect(drawing).to_be_hidden()
    assert sheet.bounding_box()["width"] == screen["width"]
    editor.choose("Control+k", "Show: Schematic")
    expect(drawing).to_be_visible()
    editor.press("Control+j")
    expect(sheet).to_be_hidden()


def test_new_project_leads_to_every_way_of_starting(page, check_accessibility):
    def start(way, button="Create the project", name=None):
        page.goto("/")
        page.get_by_role("link", name="New project").click()
        page.get_by_role("radio", name=way).check()
        if name:
            page.get_by_label("Project name").fill(name)
        page.get_by_role("button", name=button).click()

    start("A drawing", name="Clinic")
    expect(page).to_have_url(re.compile(r"/projects/\d+/\?main=floor"))
    start("An example")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Example")
    start("A schedule or model", "Continue to the file")
    expect(page).to_have_url(re.compile("/import/network/"))
    start("A design file", "Continue to the file")
    expect(page.get_by_label("Design file")).to_be_visible()
    check_accessibility(page)

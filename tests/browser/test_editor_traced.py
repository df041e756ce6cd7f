"""Traced parts in the inspector, and a band typed while a case slows its fan."""

import math

import pytest
from playwright.sync_api import expect

from projects.designs import load_design
from tests.browser.editing import Editor, stored

FAN_DB = [90, 86, 82, 78, 74, 70, 66, 62]
ELEMENTS = [
    {"id": "fan", "kind": "fan", "lw_db": FAN_DB, "diameter_mm": 300},
    {"id": "tee", "kind": "branch"},
    {"id": "run", "kind": "duct", "route_m": [[-3, -4, 3], [0, 0, 3], [2, 0, 3]]},
    {"id": "outlet", "kind": "terminal", "room": "office", "flow_m3h": 400, "distance_m": 2},
]
OUTLINE = [[0, 0], [6, 0], [6, 2], [4, 2], [4, 4], [0, 4]]
FLOOR = {
    "format": "ductnoise/1",
    "name": "Traced",
    "storeys": [{"id": "L-1", "elevation_m": 0}],
    "rooms": [{"id": "office", "storey": "L-1", "outline_m": OUTLINE, "height_m": 2.7, "absorption": 0.2}],
    "systems": [{"id": "SA", "airflow": "supply", "elements": ELEMENTS}],
}


def test_traced_sizes_follow_the_plan_and_a_repeat_gets_a_storey(page, make_project, check_accessibility):
    project = make_project(FLOOR)
    editor = Editor(page, project, "?select=office")
    expect(editor.inspector).to_contain_text("20 m²")
    expect(editor.field("length_m")).to_have_count(0)
    expect(editor.field("outline_m")).to_have_count(0)

    editor.select("run")
    expect(editor.field("length_m")).to_have_attribute("placeholder", "7")
    editor.inspector.get_by_role("button", name="Points: 3").click()
    editor.inspector.get_by_label("Point 3 x").fill("4")
    editor.press("Enter")
    expect(editor.line("run")).to_contain_text("9 m")
    check_accessibility(page)
    editor.enter("length_m", "12")
    expect(editor.inspector).to_contain_text("its route is 9 m long")

    editor.press("Escape", "r")
    page.get_by_label("Height from floor to floor").fill("4")
    editor.press("Enter")
    expect(editor.line("office-2")).to_contain_text("NC-")
    editor.await_save()
    assert load_design(project)["storeys"][1] == {"id": "L-2", "elevation_m": 4}
    assert stored(project, "run-2")["route_m"][0] == [-3, -4, 7]


def test_one_band_typed_in_a_slowed_case_starts_from_that_duty(page, make_project):
    project = make_project(FLOOR | {"cases": [{"id": "night", "flow_ratio": {"SA": 0.5}}]})
    editor = Editor(page, project, "?select=fan&case=night")

    editor.enter("lw_db", "91")
    page.get_by_role("button", name="Change it as drawn").click()
    editor.await_results()
    editor.enter("lw_db", "70")
    page.get_by_role("button", name="Set it for night only").click()

    editor.await_save()
    assert stored(project, "fan")["lw_db"] == [91, *FAN_DB[1:]]
    # At half the speed the spectrum moves down an octave, and falls by 50 lg 2.
    slowed = [level - 50 * math.log10(2) for level in FAN_DB[2:]]
    held = load_design(project)["cases"][0]["set"]["fan"]["lw_db"]
    assert held[:7] == pytest.approx([70, *slowed], abs=0.1)

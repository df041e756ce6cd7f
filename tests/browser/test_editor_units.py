"""An engineer who works in US units meets no other in the editor."""

import json
import re
from importlib.resources import files

from playwright.sync_api import expect

from ductnoise.engine import describe_forms
from tests.browser.editing import Editor
from tests.browser.looking import open_tab
from tests.engine.every_part import SETTINGS

METRIC = re.compile(
    r"(?:\d ?|\(|^)(?:[mck]?m|[kG]?Pa|kg|°C)(?![A-Za-z])|m[²³]|\bm/s|L/s|\b(?:mm|Pa)\b|\bmetres?\b",
    re.MULTILINE,
)
WINDOWS = {"from_window_m": [1, 1.2], "to_window_m": [1, 1.2], "offset_m": [3, 0]}
UNROUNDED = re.compile(r"\d\.\d{5}|\d{2}\.\d{3}")
# Everything that can be read, pointed at or spoken, but for the choice of units itself.
READABLE = """root => [...root.querySelectorAll("*")]
    .filter(element => !element.closest("script, [aria-label='Display units']"))
    .flatMap(element => [
        [...element.childNodes].filter(node => node.nodeType === Node.TEXT_NODE).map(node => node.data).join(""),
        element.matches("input:not([type=hidden])") && element.value,
        ...["title", "aria-label", "placeholder"].map(name => element.getAttribute(name)),
    ]).filter(Boolean)"""


def with_every_kind():
    """The example of five routes, without its notes, and a part of each kind that it lacks."""
    design = json.loads(files("ductnoise").joinpath("examples/five-routes.json").read_text("utf-8"))
    elements = [element for system in design["systems"] for element in system["elements"]]
    subjects = {setting.form: setting.subject for setting in reversed(SETTINGS.values())}
    forms = describe_forms()
    others = [subjects[kind] | {"id": f"new-{kind}"} for kind in forms["elements"] if kind != "fan"]
    run = [each for each in others if each["kind"] not in ("terminal", "offtake", "branch")]
    ends = [
        {"id": "new-branch", "kind": "branch"},
        {"id": "new-terminal", "kind": "terminal", "room": "meeting", "flow_m3h": 9000, "distance_m": 2},
        {"id": "new-offtake", "kind": "offtake", "after": "new-branch", "flow_m3h": 900},
    ]
    spare = [subjects["fan"] | {"id": "new-fan"}, *run, *ends]
    design["systems"].append({"id": "spare", "airflow": "supply", "elements": spare})
    ends_of_path = {"from": "plant", "to": "office"}
    opening = {"width_mm": 600, "height_mm": 300}
    design["paths"] += [
        subjects["ceiling"] | {"id": "new-ceiling", **ends_of_path},
        {"id": "new-windows", "kind": "open_windows", **ends_of_path, **WINDOWS},
        {"id": "new-grille", "kind": "grille", **ends_of_path, **opening},
        {"id": "new-boot", "kind": "transfer_boot", **ends_of_path, **opening, "length_m": 2},
    ]
    design["rooms"][0]["objects"] = [{"name": "Sofa", "absorption_m2": [0.5] * 8}]
    for part in [design, *elements, *design["rooms"], *design["sources"], *design["paths"]]:
        part.pop("note", None)
    return design, spare


def test_every_view_and_form_follows_a_change_to_us_units(page_for, owner, make_project):
    design, spare = with_every_kind()
    page = page_for(owner, viewport={"width": 1920, "height": 1200})
    editor = Editor(page, make_project(design), "?lower=findings")
    seen = set()

    def read():
        editor.await_results()
        expect(page.locator("[aria-busy=true], .stale")).to_have_count(0)
        seen.update(page.locator("body").evaluate(READABLE))

    with page.expect_response("**/forms/*"), page.expect_response("**/analyse/*"):
        page.get_by_label("Display units").select_option("us")
    expect(page.get_by_role("tabpanel", name="Findings")).to_contain_text("fpm")
    for button in page.get_by_role("button", name="Show all").element_handles():
        button.click()
    read()

    site = design["site"]
    parts = [*spare, *design["paths"], design["systems"][0], design["sources"][0], design["rooms"][0]]
    parts += [site["receivers"][0], site["barriers"][0]]
    forms = describe_forms()
    assert {part.get("kind") for part in parts} >= {*forms["elements"], *forms["paths"]}
    for part_id in [*(part["id"] for part in parts), "@site", "@settings"]:
        if part_id.startswith("@"):
            editor.press("End")
            editor.line(part_id).click()
        else:
            editor.select(part_id)
        for button in editor.inspector.locator(".fm-more[aria-expanded=false]").element_handles():
            button.click()
        read()

    editor.select("new-duct")
    editor.enter("length_m", "-3")
    expect(editor.inspector).to_contain_text("not -3 ft")
    read()
    editor.enter("length_m", "24")
    editor.select("new-terminal")
    editor.enter("flow_m3h", "2,400")
    expect(editor.line("new-terminal")).to_contain_text("2,400 cfm")

    for receiver in ["office", "boundary"]:
        editor.select(receiver)
        for name in [
            "Room plan",
            "Overview",
            "Site plan",
            "Between rooms",
            "Site section",
            "Calculation sheet",
        ]:
            open_tab(page, name)
            read()
        sections = page.get_by_label("Go to section")
        for index in range(sections.locator("option").count()):
            sections.select_option(index=index)
            read()
    open_tab(page, "Grid")
    tables = page.get_by_label("Table", exact=True)
    for index in range(tables.locator("option").count()):
        tables.select_option(index=index)
        read()

    assert sorted(text for text in seen if METRIC.search(text) or UNROUNDED.search(text)) == []

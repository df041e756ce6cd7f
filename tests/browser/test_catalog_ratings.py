from playwright.sync_api import expect

from tests.browser.editing import Editor
from tests.catalog.equipment import zone
from tests.files.test_duties import side_by_side, table


def button(within, name):
    return within.get_by_role("button", name=name, exact=True)


def test_a_pasted_range_of_boxes_is_imported_and_sized_in_a_design(page, make_project, check_accessibility):
    page.goto("/import/catalog/?kind=box")
    page.get_by_role("textbox", name="Or paste a table").fill(table(*side_by_side()))
    page.get_by_label("By which standard").select_option("ahri")
    expect(page.get_by_text("New: 2.")).to_be_visible()
    button(page, "Import").click()
    page.get_by_role("link", name="Open the catalog").click()
    button(page, "QB 8").click()
    dialog = page.get_by_role("dialog")
    expect(dialog.get_by_role("table", name="Radiated Lw (dB)").locator("tbody tr")).to_have_count(6)

    editor = Editor(page, make_project(zone()), "?select=V")
    button(editor.inspector, "From the catalog…").click()
    expect(dialog.get_by_role("region", name="Sizes for 511 m³/h").locator(".badge.pass")).to_have_count(4)
    check_accessibility(page)
    button(dialog, "Choose QB 8").click()
    expect(editor.inspector.locator(".ct-box")).to_contain_text("appendix E")
    expect(editor.inspector.locator(".ct-box .badge.pass")).to_be_visible()
    editor.await_save()

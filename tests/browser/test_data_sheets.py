import pytest
from playwright.sync_api import expect

from catalog.models import Fan
from tests.browser.editing import Editor, stored
from tests.data_sheets import LARGE_OUTLET, LOOSE, LOOSE_BOX, SMALL_INLET, SMALL_OUTLET, fan_sheet

pytestmark = pytest.mark.browser

_DROP = """([element, bytes]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([new Uint8Array(bytes)], "fans.pdf"));
  for (const type of ["dragover", "drop"])
    element.dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true }));
}"""


def choose(page, name, content):
    page.get_by_label("Choose a file").set_input_files(
        {"name": name, "mimeType": "text/plain", "buffer": content}
    )


def drag_over(page, picture, box):
    picture.scroll_into_view_if_needed()
    page.locator(".ds-view").evaluate("view => view.scrollTo(0, 200)")
    shown = picture.bounding_box()
    for (x, y), button in ((box[:2], page.mouse.down), (box[2:], page.mouse.up)):
        page.mouse.move(shown["x"] + x * shown["width"], shown["y"] + y * shown["height"], steps=2)
        button()


def test_a_data_sheet_is_shown_marked_kept_and_dropped_on_a_part(page, team, project, check_accessibility):
    page.goto("/import/catalog/?kind=fan")
    choose(page, "fans.pdf", fan_sheet())
    pages = page.get_by_role("navigation", name="Where the sound data are").get_by_role("button")
    expect(pages).to_have_text(["Page 2PF-315 · 900 m³/h", "Page 3PF-500 · 4,000 m³/h"])
    expect(page.locator('.ds-page [data-tone="figures"]')).to_have_count(16)
    check_accessibility(page)

    page.get_by_role("combobox", name="Page", exact=True).select_option("4")
    drag_over(page, page.get_by_role("img", name="Page 4"), LOOSE_BOX)
    page.get_by_label("What is this range?").select_option("Casing sound power")
    page.get_by_role("button", name="Mark it").click()
    expect(page.locator('.ds-page [data-tone="figures"]')).to_have_count(8)
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_text("Imported. New: 3.")).to_be_visible()
    cowl = Fan.objects.get(team=team, casing_lw_db__isnull=False)
    assert (cowl.casing_lw_db, cowl.data_sheet["pages"]) == (LOOSE, [4])

    editor = Editor(page, project)
    page.evaluate(_DROP, [editor.line("fan").element_handle(), list(fan_sheet())])
    fill = page.get_by_role("button", name="Fill the part")
    expect(page.get_by_text("Choose the product.")).to_be_visible()
    expect(fill).to_be_disabled()
    page.get_by_role("radio", name="PF-500").check()
    changes = page.get_by_role("region", name="What will change")
    expect(changes).to_contain_text(", ".join(map(str, LARGE_OUTLET)))
    expect(changes).to_contain_text("Its figures hold at 4,000 m³/h")
    expect(page.get_by_role("img", name="Page 3")).to_be_visible()
    check_accessibility(page)
    page.get_by_role("radio", name="PF-315").check()
    expect(changes).to_contain_text(", ".join(map(str, SMALL_OUTLET)))
    fill.click()
    link = editor.inspector.get_by_role("link", name="fans.pdf, page 2")
    assert page.request.get(link.get_attribute("href")).body() == fan_sheet()
    editor.await_save()
    assert stored(project, "fan")["inlet_lw_db"] == SMALL_INLET
    editor.press("Control+z")
    expect(link).to_be_hidden()
    editor.await_save()
    assert stored(project, "fan")["lw_db"][0] == 80 and "catalog" not in stored(project, "fan")

    # By the keyboard, in a grid that has no headings at all.
    editor.select("silencer")
    editor.inspector.get_by_role("button", name="From a data sheet…").press("Enter")
    choose(page, "quote.csv", b"Our offer\nSL-9,4,9,17,28,33,27,19,13\n")
    page.get_by_role("button", name="Mark a range").press("Enter")
    editor.press("ArrowDown", *["Shift+ArrowRight"] * 8, "Enter")
    expect(page.get_by_text("A2:I2")).to_be_visible()
    expect(page.get_by_label("What is this range?")).to_be_focused()
    editor.press("I", "Tab", "Enter")
    expect(changes).to_contain_text("4, 9, 17, 28, 33, 27, 19, 13")
    fill.press("Enter")
    expect(editor.inspector.get_by_role("link", name="quote.csv")).to_be_visible()

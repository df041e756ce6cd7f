import pytest
from playwright.sync_api import expect

from catalog.models import Box
from catalog.upsert import upsert_entries
from catalog.usage import use_entry
from projects.designs import editing
from tests.browser.editing import Editor, stored
from tests.files.spectra.helpers import BANDS, LOSS_CELLS

pytestmark = pytest.mark.browser


def button(within, name):
    return within.get_by_role("button", name=name, exact=True)


@pytest.fixture
def save_box(team):
    def save(**values):
        upsert_entries(team, "box", [{"name": "B-1", "source": "Report 7", **values}])
        return Box.objects.get(team=team)

    save(attenuation_db=[20] * 8, pressure_drop_pa=20, price=100)
    return save


def test_typing_survives_escape_and_a_colleagues_save(page, save_box, browser_errors, check_accessibility):
    page.goto(f"/catalog/box/?entry={save_box().id}")
    dialog = page.get_by_role("dialog")
    price = dialog.locator('[data-field="price"] input')
    button(dialog, "Edit").click()
    price.fill("150")
    for _ in range(3):
        page.keyboard.press("Escape")
    expect(price).to_have_value("150")

    save_box(note="Checked")
    button(dialog, "Save").click()
    button(dialog, "Edit").click()
    assert (save_box().price, save_box().note) == (150, "Checked")

    price.fill("175")
    save_box(price=200)
    button(dialog, "Save").click()
    expect(dialog.get_by_role("alert")).to_contain_text("Price200")
    check_accessibility(page)
    assert save_box().price == 200
    button(dialog, "Save my values").click()
    expect(button(dialog, "Edit")).to_be_visible()
    assert save_box().price == 175
    browser_errors.clear()  # the two answers of 412


def test_an_import_and_an_update_show_what_they_keep(page, project, save_box, check_accessibility):
    with editing(project) as design:
        part = use_entry(design, "silencer", "", save_box(), "none", "en")["part"]
        part.update(pressure_drop_pa=35, attenuation_db=[22] * 8)

    page.goto("/import/catalog/?kind=box")
    page.get_by_label("Or paste a table").fill(f"Model,{BANDS}\nb-1,{LOSS_CELLS}\nB-2,{LOSS_CELLS}")
    known = page.get_by_role("region", name="Already in your catalog")
    expect(known.get_by_role("row", name="Insertion loss")).to_contain_text("20, 20, 20")
    expect(known.get_by_role("row", name="Price")).to_contain_text("Kept")
    check_accessibility(page)
    button(page, "Import").click()
    expect(page.get_by_text("New: 1. Updated: 1.")).to_be_visible()

    editor = Editor(page, project)
    button(page, "See the effect").click()
    dialog = page.get_by_role("dialog")
    expect(dialog.get_by_role("row", name="Insertion loss")).to_contain_text("Replaces your edit")
    expect(dialog.get_by_text("Your edits stay: Pressure drop")).to_be_visible()
    check_accessibility(page)
    button(dialog, "Accept the update").click()
    editor.await_save()
    assert stored(project, "silencer")["pressure_drop_pa"] == 35

"""A newcomer's first visit: change a silencer in the example, see the rating move, take the PDF."""

import json
import re
from importlib.resources import files

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.editing import CLIPBOARD, SMALLEST_SCREEN, Editor


def test_a_better_silencer_makes_the_room_pass_on_screen_and_in_the_pdf(
    page_for, owner, make_project, check_accessibility, job_worker
):
    example = json.loads(files("ductnoise").joinpath("examples/office.json").read_text("utf-8"))
    make_project(example)
    page = page_for(owner, viewport=SMALLEST_SCREEN, permissions=CLIPBOARD)
    page.goto("/")
    page.get_by_role("link", name=example["name"]).first.click()
    editor = Editor(page)
    result = page.get_by_role("tabpanel", name="Result")

    def rating():
        return int(re.search(r"NC-(\d+)", result.inner_text()).group(1))

    expect(result).to_contain_text("Fail")
    before = rating()

    editor.line("SIL-1").click()
    editor.field("attenuation_db").first.click()
    editor.paste("7\t15\t27\t36\t40\t36\t28\t20")
    expect(result).to_contain_text("Pass")
    expect(result).to_contain_text(f"Before (NC-{before})")
    after = rating()
    assert after < before
    expect(page).to_have_url(re.compile("select=SIL-1"))
    check_accessibility(page)

    page.get_by_role("button", name="Submittal PDF").click()
    page.wait_for_url("**/submittal/")
    # Two sections say all that is checked here, and take a fraction of the time.
    page.locator("[type=checkbox][name=sections]").evaluate_all(
        "boxes => boxes.forEach(box => box.checked = ['verdict', 'schedule'].includes(box.value))"
    )
    with page.expect_download(timeout=120_000) as download:
        page.get_by_role("button", name="Download the PDF").click(timeout=120_000)
    text = " ".join(sheet.extract_text() for sheet in PdfReader(download.value.path()).pages)
    assert f"NC-{after}" in text
    assert re.search(r"\b7(\.0)?\s+15(\.0)?\s+27(\.0)?\s+36", text)


def test_a_viewer_sees_everything_and_changes_nothing(page_for, viewer, project):
    page = page_for(viewer)
    editor = Editor(page, project, "?select=duct")

    editor.press("Delete", "i")

    editor.await_save("read_only")
    expect(page.get_by_role("dialog")).to_have_count(0)
    expect(editor.field("length_m")).to_have_value("5")
    expect(editor.field("length_m")).not_to_be_editable()

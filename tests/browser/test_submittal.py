import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

pytestmark = pytest.mark.browser


def test_writing_a_section_and_keeping_it_as_a_template(page, project, check_accessibility):
    page.goto(f"/projects/{project.pk}/writing/")
    page.get_by_role("link", name="Write a section").click()
    check_accessibility(page)
    page.get_by_label("Heading").fill("Scope")
    page.get_by_label("Text", exact=True).fill("Of **{{project}}**.\n\n{{results}}")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("button", name="Move up").click()
    page.get_by_role("button", name="Keep as a template").click()
    expect(page.get_by_role("link", name="Scope")).to_have_count(2)
    check_accessibility(page)
    page.get_by_role("link", name="Read the report").click()
    expect(page.locator("#text-0")).to_have_text("2\u2002Scope")
    expect(page.locator(".prose strong")).to_have_text(project.name)


def test_choosing_printing_and_downloading_a_submittal(
    page, project, revision, check_accessibility, job_worker
):
    page.goto(f"/projects/{project.pk}/submittal/?revision={revision.pk}")
    check_accessibility(page)
    page.get_by_label("Language of the submittal").select_option("ja")
    page.get_by_label("Units").select_option("us")
    page.get_by_label("Paper").select_option("letter")
    expect(page.get_by_label("Calculation sheets")).not_to_be_checked()
    page.get_by_role("button", name="Checker's calculation").click()
    for section in ("Calculation sheets", "System schematics", "Formulas and their sources"):
        page.get_by_label(section).uncheck()
    page.get_by_role("button", name="Printable page").click()

    expect(page.get_by_role("heading", name="消音器一覧表")).to_be_visible()
    expect(page.get_by_role("heading", name="ダクト系統図")).to_have_count(0)
    expect(page.locator(".run").first).to_have_css("white-space", "pre")  # the policy lets its style sheet in
    expect(page.get_by_role("columnheader", name="cfm")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the PDF").click()
    assert download.value.suggested_filename == "Small office A.pdf"
    cover = PdfReader(download.value.path()).pages[0]
    assert cover.mediabox.height == 792
    assert "消音計算書" in cover.extract_text()
    page.go_back()  # from the page of progress
    page.get_by_role("link", name="Sections, paper and language").click()
    expect(page.get_by_label("System schematics")).not_to_be_checked()

    # Firefox and Safari print no running header, but repeat on every page what is fixed.
    page.goto(f"/projects/{project.pk}/report/")
    expect(page.locator(".watermark")).to_be_hidden()
    page.emulate_media(media="print")
    expect(page.locator(".watermark")).to_be_visible()
    expect(page.locator(".watermark")).to_have_text("DRAFT")
    expect(page.locator(".watermark")).to_have_css("position", "fixed")
    edges = page.locator(".sheet").first.locator(".run span:nth-child(9)")
    assert len(set(edges.evaluate_all("all => all.map(each => each.getBoundingClientRect().right)"))) == 1

from playwright.sync_api import expect

from catalog.built_in import load_built_ins
from catalog.upsert import upsert_entries
from tests.browser.editing import Editor, stored
from tests.engine.selection.networks import option, single


def button(within, name):
    return within.get_by_role("button", name=name, exact=True)


def test_an_entry_is_added_picked_changed_and_offered_as_an_update(
    page, project, check_accessibility, browser_errors
):
    load_built_ins()
    page.goto("/catalog/")
    page.get_by_role("searchbox").fill("100 mm airways")
    for length in (900, 1800):
        page.get_by_label(f"Compare Generic splitter, 100 mm airways, {length} mm long").check()
    expect(page.get_by_role("region", name="Comparison").locator(".chart-plot .series")).to_have_count(2)
    check_accessibility(page)

    dialog = page.get_by_role("dialog")

    def type_loss(decibels):
        for cell in dialog.locator('[data-field="test_points.0.attenuation_db"] input').all():
            cell.fill(str(decibels))

    button(page, "Add an entry").click()
    dialog.locator('[data-field="name"] input').fill("<b>S-12</b>")
    type_loss(40)
    button(dialog, "Save").click()
    expect(dialog.locator('[data-field="source"] input')).to_have_attribute("aria-invalid", "true")
    browser_errors.clear()
    dialog.locator('[data-field="source"] input').fill("Test report 7")
    button(dialog, "Save").click()
    expect(dialog.get_by_role("heading")).to_have_text("<b>S-12</b>")
    entry_url = page.url

    editor = Editor(page, project, "?select=silencer")
    button(editor.inspector, "From the catalog…").click()
    button(dialog, "Use <b>S-12</b>").click()
    expect(editor.inspector.get_by_role("link", name="<b>S-12</b>")).to_be_visible()
    editor.await_save()

    page.goto(entry_url)
    button(dialog, "Edit").click()
    type_loss(2)
    button(dialog, "Save").click()
    expect(button(dialog, "Edit")).to_be_visible()

    editor = Editor(page, project)
    button(page, "See the effect").click()
    expect(dialog.get_by_role("row", name="Office")).to_contain_text("Fail")
    check_accessibility(page)
    assert stored(project, "silencer")["attenuation_db"] == [40] * 8
    button(dialog, "Accept the update").click()
    expect(dialog).to_be_hidden()
    editor.await_save()
    assert stored(project, "silencer")["attenuation_db"] == [2] * 8

    editor.select("silencer")
    editor.enter("attenuation_db", "3")
    button(editor.inspector, "Unlink").click()
    expect(editor.inspector.get_by_role("link", name="<b>S-12</b>")).to_be_hidden()
    editor.await_save()
    assert "catalog" not in stored(project, "silencer")


def test_silencers_are_selected_compared_applied_and_undone(
    page, design, make_project, team, job_worker, check_accessibility
):
    tested = {"generated_lw_db": [20] * 8, "face_velocity_m_s": 2, "source": "Test report 7"}
    rows = [("Short", 3, 100, 10), ("Tight", 35, 300, 60), ("Open", 35, 500, 15)]
    entries = [
        {"name": n, "attenuation_db": [il] * 8, "price": p, "pressure_drop_pa": pa} for n, il, p, pa in rows
    ]
    upsert_entries(team, "silencer", [entry | tested for entry in entries])
    design["systems"][0]["elements"][1]["attenuation_db"] = [1] * 8
    project = make_project(design)
    editor, dialog = Editor(page, project, "?select=silencer"), page.get_by_role("dialog")

    button(editor.inspector, "Specify and rank…").click()
    expect(dialog.locator(".sl-ranking tbody th")).to_have_text(["Tight", "Open", "Short", "silencer"])
    editor.press("Escape")
    button(editor.inspector, "Make it a slot").click()
    button(page, "Select silencers").click()
    button(dialog, "Run the selection").click()
    expect(dialog.get_by_text("Proven optimal")).to_be_visible()
    expect(dialog.get_by_role("cell", name="Tight")).to_be_visible()
    check_accessibility(page)
    dialog.locator(".sl-point").nth(1).click()
    button(dialog, "Apply B").click()
    editor.await_save()
    assert stored(project, "silencer")["chosen"] == "Open"
    editor.press("Control+z")
    expect(editor.field("chosen")).to_have_value("silencer")


def test_a_selection_goes_on_behind_its_closed_dialog_and_can_be_cancelled(page, project):
    editor = Editor(page, project)
    button(page, "Select silencers").click()
    with page.expect_response("**/projects/*/selection/?*"):
        button(page, "Run the selection").click()
    editor.press("Escape")
    with page.expect_response("**/cancel/"):
        button(page.locator(".sl-banner"), "Cancel").click()
    assert project.jobs.get().state == "cancelled"


def test_the_dialog_limits_the_length_and_claims_no_budget_for_an_unknown_drop(
    page, design, make_project, team, job_worker, browser_errors
):
    tested = {
        "attenuation_db": [35] * 8,
        "generated_lw_db": [20] * 8,
        "face_velocity_m_s": 2,
        "source": "Report 7",
    }
    rows = [("Long", 1200, 100), ("Short", 900, 300)]
    upsert_entries(team, "silencer", [{"name": n, "length_mm": mm, "price": p} | tested for n, mm, p in rows])
    design["systems"][0]["elements"][1] = {"id": "silencer", "kind": "silencer", "space_mm": {}}
    design["systems"][0]["max_silencer_drop_pa"] = 5
    project = make_project(design)
    editor, dialog = Editor(page, project, "?select=silencer"), page.get_by_role("dialog")

    button(page, "Select silencers").click()
    expect(dialog.get_by_text("keep their own pressure budget")).to_contain_text("(5 Pa)")
    limit = dialog.get_by_label("Longest silencer")
    limit.fill("1")
    button(dialog, "Run the selection").click()
    expect(dialog.get_by_text("Longest silencer: Must be at least 10 mm")).to_be_visible()
    browser_errors.clear()  # the refusal
    limit.fill("1000")
    button(dialog, "Run the selection").click()
    expect(dialog.get_by_text("the budget of 5 Pa is not checked")).to_be_visible()
    expect(dialog.get_by_role("cell", name="Unknown")).to_have_count(2)
    expect(dialog).not_to_contain_text("Proven optimal")
    button(dialog, "Apply A").click()
    editor.await_save()
    assert stored(project, "silencer")["chosen"] == "Short"

    button(editor.inspector, "Specify and rank…").click()
    expect(dialog.get_by_role("row", name="Short")).to_contain_text("Drop unknown")


def test_the_specification_and_the_answer_name_the_case_that_governs(page, design, make_project, job_worker):
    options = [
        {
            "id": name,
            "attenuation_db": [loss] * 8,
            "generated_lw_db": [10] * 8,
            "pressure_drop_pa": 20,
            "cost": loss,
        }
        for name, loss in (("Day only", 35), ("Both", 50))
    ]
    design["systems"][0]["elements"][1] = {"id": "silencer", "kind": "silencer", "options": options}
    louder = {design["systems"][0]["elements"][0]["id"]: {"lw_db": [95] * 8}}
    design["cases"] = [{"id": "boost", "name": "Boost", "set": louder}]
    project = make_project(design)
    editor, dialog = Editor(page, project, "?select=silencer"), page.get_by_role("dialog")

    button(editor.inspector, "Specify and rank…").click()
    expect(dialog.get_by_text("Insertion loss required: Boost")).to_be_visible()
    expect(dialog.get_by_role("row", name="Day only")).to_contain_text("(Boost)")
    editor.press("Escape")
    button(page, "Select silencers").click()
    button(dialog, "Run the selection").click()
    expect(dialog.get_by_role("cell", name="Boost", exact=True)).to_be_visible()
    button(dialog, "Apply A").click()
    editor.await_save()
    assert stored(project, "silencer")["chosen"] == "Both"


def test_the_tender_schedule_is_shown_and_an_offer_judged(
    page, make_project, job_worker, check_accessibility
):
    Editor(page, make_project(single(option("a", 40, 100), max_silencer_drop_pa=75)))
    dialog = page.get_by_role("dialog")
    page.locator("summary", has_text="Project").click()
    button(page, "Tender schedule").click()
    expect(dialog.get_by_text("no loss could be 1 dB lower")).to_be_visible()
    expect(dialog.locator(".sl-tender tbody tr").first.locator("td").last).to_have_text("29")
    dialog.get_by_text("Judge an offer").click()
    bands = "\t".join(f"IL {hz}" for hz in (63, 125, 250, 500, 1000, 2000, 4000, 8000))
    dialog.get_by_role("textbox", name="Paste the contractor").fill(f"Tag\t{bands}\nT1" + "\t27" * 8)
    button(dialog, "Judge the pasted table").click()
    expect(dialog.get_by_text("2 dB at 8000 Hz")).to_be_visible()
    check_accessibility(page)

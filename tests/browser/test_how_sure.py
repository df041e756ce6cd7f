from playwright.sync_api import expect

from projects.designs import load_design
from projects.uncertainty import sampling
from tests.browser.editing import Editor, stored
from tests.browser.looking import open_tab
from tests.engine.selection.test_chance import RANGE, doubted, single


def test_a_chance_is_read_changed_selected_for_and_issued(
    page, make_project, issue, job_worker, check_accessibility, monkeypatch
):
    building = doubted(single(*RANGE))
    building["systems"][0]["elements"][1]["chosen"] = "loss-29"
    project = make_project(building)
    editor = Editor(page, project)
    result, tab = page.get_by_role("region", name="Room result"), page.locator(".how-sure")
    open_tab(page, "How sure")
    # 31 dB against 32, with 4 dB of doubt.
    expect(result).to_contain_text("Chance of passing 60–65 %")
    expect(result.locator(".chart-plot .band")).to_be_attached()
    expect(tab.locator(".doubt-origins")).to_contain_text("100 %")

    tab.get_by_text("Standard deviation of each row").click()
    check_accessibility(page)
    monkeypatch.setattr(sampling, "_MOST_WORK_AT_ONCE", 0)
    tab.get_by_label("Your own deviation for fan").fill("0")
    editor.press("Enter")
    expect(result).to_contain_text("95 % or more")
    editor.await_save()
    assert stored(project, "fan")["uncertainty_db"] == 0
    monkeypatch.undo()
    page.get_by_role("button", name="Undo").click()

    dialog = page.get_by_role("dialog")
    page.get_by_role("button", name="Select silencers").click()
    dialog.locator('[data-field="chance_pct"] input').fill("90")
    dialog.get_by_role("button", name="Run the selection").click()
    expect(dialog).to_contain_text("The confidence costs 60 more")
    dialog.get_by_role("button", name="Apply A").click()
    tab.get_by_label("Include in revisions and documents").check()
    expect(result).to_contain_text("90–95 %")
    editor.await_save()

    assert load_design(project)["settings"]["report_uncertainty"]
    page.goto(issue(project).get_absolute_url())
    page.locator(".how-sure").get_by_role("link", name="office").click()
    expect(result).to_contain_text("90–95 %")
    expect(result.locator(".chart-plot .band")).to_be_attached()

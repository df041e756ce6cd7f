import pytest
from playwright.sync_api import expect

from projects.designs import load_design
from tests.engine import builders

pytestmark = pytest.mark.browser

BANDS = ["63", "125", "250", "500", "1k", "2k", "4k", "8k"]
UNSTATED_LOG = "Time,63,125,250,500,1000,2000,4000,8000\n10:00,9,9,9,9,9,9,9,9\n10:01,9,9,9,9,9,9,9,9"


def test_a_room_is_measured_on_a_phone_and_its_explanation_adopted_at_the_desk(
    page_for, owner, make_project, check_accessibility
):
    design = builders.design(builders.fan(30), builders.plain_end(), cases=[{"id": "night", "name": "Night"}])
    project = make_project(design)
    phone = page_for(owner, viewport={"width": 360, "height": 740}, has_touch=True)
    phone.goto(f"/projects/{project.pk}/measurements/")
    phone.get_by_role("button", name="Add a measurement").click()
    for band, level in zip(BANDS, ["30"] * 6 + ["30,0", "380"], strict=True):
        phone.get_by_label(f"Position 1, {band} Hz").fill(level)
    phone.keyboard.press("Enter")
    expect(phone.get_by_role("alert")).to_contain_text("At 8k Hz")
    phone.get_by_label("Position 1, 8k Hz").fill("38")
    phone.get_by_label("Case").select_option("night")

    phone.get_by_role("button", name="Import from a meter").click()
    meter = {"name": "Background.csv", "mimeType": "text/csv", "buffer": UNSTATED_LOG.encode()}
    phone.get_by_label("Choose a file").set_input_files(meter)
    expect(phone.get_by_text("Answer the question first.")).to_be_visible()
    phone.get_by_label("Which weighting").select_option("Z")
    phone.get_by_role("button", name="Add", exact=True).click()
    expect(phone.get_by_label("Background, plant off, 63 Hz")).to_have_value("9")
    expect(phone.get_by_role("region", name="Survey 1").get_by_role("status")).to_contain_text(
        "NC-41/ NC-35Fail"
    )
    expect(phone.locator("[data-state=saved]")).to_be_visible()
    assert phone.evaluate("document.documentElement.scrollWidth") == 360
    check_accessibility(phone)
    [stored] = load_design(project)["rooms"][0]["measurements"]
    assert (stored["readings_db"], stored["case"]) == ([[*[30] * 7, 38]], "night")

    desk = page_for(owner)
    desk.goto(f"/projects/{project.pk}/?main=cases")
    desk.get_by_role("button", name="Rename or delete Night").click()
    expect(desk.get_by_role("button", name="Delete the case")).to_be_disabled()
    desk.get_by_role("dialog").get_by_label("Name").fill("Late")
    desk.get_by_role("button", name="Rename", exact=True).click()
    desk.get_by_role("tab", name="Measurements").click()
    expect(desk.get_by_role("region", name="All measurements")).to_contain_text("Survey 1 · Late")
    desk.get_by_role("button", name="Adopt as a design option").first.click()
    expect(desk).to_have_title("Test, fan as measured · ductnoise")
    desk.get_by_role("tab", name="Measurements").click()
    expect(desk.get_by_role("region", name="Adjustments to measurements")).to_contain_text("8k Hz +8.1 dB")

import pytest
from playwright.sync_api import expect

from projects.designs import copy_project, editing
from tests.projects.with_cases import with_cases

pytestmark = pytest.mark.browser


def test_twelve_cases_on_a_phone_and_between_options(
    page_for, client_for, owner, design, make_project, issue, check_accessibility
):
    design = with_cases(design)
    design["cases"] += [
        {"id": f"p{k}", "name": f"Part load {k}", "flow_ratio": {"SA": k / 12}} for k in range(1, 12)
    ]
    project = make_project(design)
    link = client_for(owner).post(f"/api/v1{issue(project).get_absolute_url()}links/", {"label": "Client"})
    phone = page_for(None, viewport={"width": 360, "height": 740})

    def fits():
        return phone.evaluate("document.documentElement.scrollWidth") <= 360

    phone.goto(link.json()["url"].removeprefix("http://testserver"))
    table = phone.get_by_role("region", name="Results by case")
    table.get_by_role("row", name="House").get_by_role("link").last.scroll_into_view_if_needed()
    expect(table.get_by_role("rowheader", name="House")).to_be_in_viewport(ratio=0.9)
    assert fits()
    check_accessibility(phone)
    phone.get_by_role("link", name="House").click()
    expect(phone.get_by_text("Shown in the case that governs: Night.")).to_be_visible()
    expect(phone.get_by_role("row", name="Excess over the background")).to_contain_text("+6 dB")
    assert fits()
    check_accessibility(phone)

    with editing(copy_project(project, "Quieter nights", owner)) as draft:
        draft["cases"][0]["set"]["chiller"]["on_time_pct"] = 5
    page = page_for(owner)
    page.goto(f"{project.get_absolute_url()}options/")
    page.get_by_label("Operating case").select_option(label="Night")
    rooms = page.get_by_role("table", name="Results by room")
    expect(rooms.get_by_role("row", name="House")).to_contain_text("+4.0")
    expect(rooms).not_to_contain_text("Void")

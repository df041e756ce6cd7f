"""The schematic, sheet, room plan, overview, findings and options, as a user meets them."""

import pytest
from playwright.sync_api import expect

from tests.browser.editing import CLIPBOARD, SMALLEST_SCREEN, Editor, stored
from tests.browser.looking import drag, open_tab


@pytest.fixture
def two_rooms(design):
    """The small office's fan also serves a studio that is far too loud."""
    elements = design["systems"][0]["elements"]
    outlet = elements.pop()
    second = outlet | {"id": "grille", "after": "tee", "room": "studio"}
    elements += [{"id": "tee", "kind": "branch"}, outlet, second]
    design["rooms"].append(design["rooms"][0] | {"id": "studio", "name": "=Studio <b>", "criterion": "NC-15"})
    return design


def test_a_failing_room_is_traced_from_the_overview_to_a_formula(
    page_for, owner, make_project, two_rooms, check_accessibility
):
    page = page_for(owner, viewport=SMALLEST_SCREEN, permissions=CLIPBOARD)
    editor = Editor(page, make_project(two_rooms), "?main=overview&room=office&lower=sheet")
    worst = page.locator(".overview-rooms tbody tr").first
    expect(worst).to_contain_text("Fail")
    check_accessibility(page)
    worst.get_by_role("button", name="=Studio <b>").click()
    expect(page.locator(".verdict-sentence")).to_contain_text("over NC-15")
    expect(page.locator(".ranking li").first).to_contain_text("fan")

    open_tab(page, "Schematic")
    expect(page.locator(".node.lit[data-part=grille]")).to_have_count(1)
    expect(page.locator(".node.lit[data-part=outlet]")).to_have_count(0)
    page.get_by_role("button", name="Routes only").click()
    expect(page.locator(".node[data-part=outlet]")).to_have_count(0)
    page.get_by_role("button", name="Routes only").click()
    page.locator(".schematic .canvas").focus()
    editor.press("ArrowLeft", "ArrowLeft", "Space")
    expect(page.locator(".fold-summary")).to_contain_text("2 hidden · ✕ Fail")
    page.get_by_label("Search the schematic").fill("ｇｒｉ")
    editor.press("Enter")
    expect(page.locator(".node[data-part=grille]")).to_have_attribute("aria-selected", "true")

    # Two equal flows: each leg gets half the power, 10 lg 2 = 3.0 dB.
    page.get_by_role("button", name="Copy as table").click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    rows = [line.split("\t") for line in page.evaluate("navigator.clipboard.readText()").splitlines()]
    assert ["3"] * 8 in [row[3:11] for row in rows]
    assert "'=Studio <b>" in [row[0] for row in rows]

    page.locator(".sheet table").focus()
    editor.press("Home", *["ArrowDown"] * 5, "ArrowRight", "Enter")  # the silencer's loss at 125 Hz
    expect(page.locator(".formula-value")).to_contain_text("12.0 dB")
    check_accessibility(page)
    editor.press("Escape", "ArrowDown", "Enter")
    expect(page.locator(".formula-value")).to_contain_text("68.0 dB")  # 80 less 12
    expect(page.locator(".formula .marked")).to_have_text(["80.0", "12.0", "68.0"])


def test_outlets_and_listeners_move_on_the_room_plan(page_for, owner, project, check_accessibility):
    page = page_for(owner, viewport=SMALLEST_SCREEN)
    editor = Editor(page, project, "?main=plan&room=office")
    page.get_by_role("button", name="Place outlet").click()
    expect(page.locator(".worst-point")).to_be_visible()
    expect(page.locator(".level-map:not(.stale) path").first).to_be_attached()
    expect(page.locator(".room-spectrum .legend")).to_contain_text("Before")

    outlet = page.locator(".marker", has_text="outlet")
    drag(page, outlet, -2000, 2000)  # far beyond the corner at the origin
    outlet.focus()
    editor.press("Shift+ArrowRight", "ArrowUp")
    page.get_by_role("button", name="Add a listener").click()
    expect(page.locator(".marker.listener")).to_contain_text("NC-")
    check_accessibility(page)
    editor.await_save()
    assert stored(project, "outlet")["position_m"] == [1, 0.1, 2.7]
    assert "distance_m" not in stored(project, "outlet")
    assert stored(project, "office")["listeners_m"] == [[4, 3, 1.2]]

    page.locator(".marker.listener").press("Delete")
    expect(page.locator(".marker.listener")).to_have_count(0)
    editor.press(*["Control+z"] * 5)  # the whole drag is one step
    expect(outlet.locator("title")).to_contain_text("4, 3 m")


def test_a_finding_is_acknowledged_and_two_options_are_compared(
    page, make_project, design, check_accessibility
):
    from projects.designs import load_design

    del design["rooms"][0]["criterion"]
    project = make_project(design)
    editor = Editor(page, project, "?lower=findings")
    finding = page.locator(".finding", has_text="criterion")
    finding.get_by_role("button", name="Acknowledge", exact=True).click()
    page.get_by_label("Reason").fill("A store; nobody works here.")
    page.get_by_role("dialog").get_by_role("button", name="Acknowledge").click()
    expect(finding.locator("q")).to_have_text("A store; nobody works here.")
    check_accessibility(page)
    editor.await_save()
    assert [entry["at"] for entry in load_design(project)["acknowledgements"]] == ["office"]

    page.goto(f"/projects/{project.pk}/options/")
    page.locator(".new-option").get_by_role("textbox").fill("Longer duct")
    page.get_by_role("button", name="Copy as a new option").click()
    editor.line("duct").click()
    editor.enter("length_m", "15")
    editor.await_results()
    editor.await_save()
    page.goto(f"/projects/{project.pk}/options/")
    expect(page.locator(".comparison .text-pass").first).to_contain_text("−")
    expect(page.locator(".changes")).to_contain_text("15")
    page.get_by_role("button", name="Office").click()
    expect(page.locator(".legend")).to_contain_text("B: Longer duct")
    check_accessibility(page)


def test_a_large_design_draws_only_what_is_in_view(page, make_project, design):
    elements = design["systems"][0]["elements"]
    outlet = elements.pop() | {"after": "tee", "flow_m3h": 10}
    elements += [{"id": "tee", "kind": "branch"}, *(outlet | {"id": f"D-{n}"} for n in range(300))]
    Editor(page, make_project(design), "?room=office&select=D-299")
    expect(page.locator(".node[data-part=D-299]")).to_be_in_viewport()
    expect(page.locator(".sheet-block[aria-selected=true]").first).to_be_in_viewport()
    assert page.locator(".node").count() < 30
    assert page.locator(".sheet tr").count() < 80
    page.locator(".sheet table").press("End")
    expect(page.locator(".sheet .role-required")).to_be_in_viewport()


def test_an_unknown_drop_is_not_zero_and_faint_sources_are_summed(page, make_project, design):
    del design["systems"][0]["elements"][1]["pressure_drop_pa"]
    whisper = {"room": "office", "lw_db": [-40] * 8, "distance_m": 2}
    design["sources"] = [{"id": f"whisper-{number}", **whisper} for number in range(40)]
    Editor(page, make_project(design), "?main=overview")

    cells = page.locator(".overview-systems td")
    expect(cells.nth(1)).to_contain_text("≥")
    expect(cells.nth(2)).to_have_text("Not known")
    ranking = page.locator(".ranking").first
    expect(ranking).not_to_contain_text("whisper")
    expect(ranking.locator("li").last).to_contain_text("The rest")

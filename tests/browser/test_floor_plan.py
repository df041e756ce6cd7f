import math
from pathlib import Path

import pytest
from playwright.sync_api import expect

from projects.designs import load_design
from tests.browser.editing import Editor, stored
from tests.browser.looking import open_tab
from tests.browser.tracing import Plan, on_storey
from tests.plan_files import FAN, METRES_PER_UNIT, ROOMS, office_dxf, office_plan

TUTORIAL_PLAN = Path(__file__).parents[2] / "docs" / "office-plan.pdf"
BLANK = {"format": "ductnoise/1", "name": "Office"}


def pdf(content):
    return {"name": "plan.pdf", "mimeType": "application/pdf", "buffer": content}


def lengths(project):
    elements = load_design(project)["systems"][0]["elements"]
    routes = [element["route_m"] for element in elements if "route_m" in element]
    return sorted(sum(map(math.dist, route, route[1:])) for route in routes)


def test_the_tutorial_goes_from_a_pdf_to_rated_rooms_by_pointer(
    page, make_project, job_worker, check_accessibility
):
    project = make_project(BLANK)
    editor, plan = Editor(page, project, "?main=floor"), Plan(page)
    page.get_by_label("Drop a PDF").set_input_files(TUTORIAL_PLAN)
    page.get_by_role("button", name="Use 1:50").click()
    plan.zoom((0, 3), 1)
    plan.await_sheet()

    plan.set("Height", "2.7")
    plan.set("Criterion", "nc35")
    plan.settings.get_by_label("Typical finishes").select_option("absorbent_ceiling")
    plan.click(*ROOMS["OFFICE"], ROOMS["OFFICE"][0], miss=(1, -1))
    plan.click((8.2, 0), miss=(2, -2))
    plan.click((13.2, 6), miss=(-2, 2), clicks=2)
    expect(plan.offers).to_contain_text("It shares 16.2 m² of wall with OFFICE.")

    plan.tool("Duct")
    plan.click(FAN, (11, 4.5))
    plan.take("400×300")
    plan.click((11, 2), clicks=2)
    plan.click((4, 4.5))
    page.keyboard.type("250")
    plan.click((4, 2), clicks=2)

    plan.tool("Outlet")
    plan.settings.get_by_label("Type").select_option("square_diffuser")
    plan.click((4, 2))
    expect(plan.offers).to_contain_text("Written near D-1: 400 m³/h")
    editor.await_save()
    assert "flow_m3h" not in stored(project, "D-1")
    editor.press("t")
    plan.click((11, 2))
    expect(editor.field("flow_m3h")).to_have_value("400")
    editor.press("t", "Escape")
    plan.take("F-1")
    editor.enter("lw_db", "84 82 80 76 72 68 64 58")
    expect(plan.result("OFFICE")).to_contain_text("✕")
    editor.await_save()

    # By the drawing's own geometry: from the fan to the branch, on to the bend, and two drops of 2.5 m.
    assert lengths(project) == pytest.approx([2.5, 2.5, 5.5, 7], rel=0.01)
    for room in load_design(project)["rooms"]:
        for corner, true in zip(room["outline_m"], ROOMS[room["name"]], strict=True):
            assert corner == pytest.approx(on_storey(*true), abs=0.005)
    outlet = stored(project, "D-2")
    assert (outlet["room"], outlet["flow_m3h"], outlet["position_m"][2]) == ("R-2", 600, 2.7)
    check_accessibility(page)

    plan.tool("Silencer")
    plan.click((-0.6, 4.5))
    editor.enter("attenuation_db", "9 17 27 36 40 38 30 22")
    editor.enter("generated_lw_db", "46 43 40 38 36 33 28 22")
    expect(plan.result("OFFICE")).to_contain_text("Pass")
    editor.await_results()

    plan.tool("Select")

    plan.click((2, 2))
    plan.take("Over OFFICE")
    editor.await_save()
    assert stored(project, "DU-4")["passes"] == {"room": "VOID-1", "above": "R-1"}
    plan.offers.get_by_label("Choose a specimen").select_option(index=1)
    expect(plan.result("OFFICE")).to_contain_text("NC-")
    editor.press("Control+z", "Control+z")

    plan.drag((11, 2), (11, 1))
    editor.await_save()
    assert stored(project, "DU-2")["route_m"][1][:2] == pytest.approx(on_storey(11, 1), abs=0.05)
    plan.click((8, 4.5))
    editor.enter("length_m", "9")
    expect(plan.offers).to_contain_text("Its typed length of 9.00 m is used. On the plan it is 7.00 m.")
    plan.settings.get_by_label("Shade ducts by").select_option("power")

    plan.menu("Replace the drawing")
    page.get_by_label("Drop a PDF").set_input_files(pdf(office_plan(revised=True)))
    differences = page.get_by_role("region", name="Differences")
    expect(differences.get_by_role("button", name="D-1", exact=True)).to_be_visible()
    expect(differences.get_by_role("button", name="D-2", exact=True)).to_have_count(0)
    plan.await_sheet()

    # Another kind of file is asked for its own scale, and then lined up under the same tracing.
    editor.await_save()
    traced = lengths(project)
    plan.menu("Replace the drawing")
    dxf = {"name": "plan.dxf", "mimeType": "image/vnd.dxf", "buffer": office_dxf(revised=True)}
    page.get_by_label("Drop a PDF").set_input_files(dxf)
    page.get_by_role("button", name="Use mm").click()
    expect(differences).to_contain_text("was lined up again")
    editor.await_save()
    assert load_design(project)["storeys"][0]["sheet"]["metres_per_unit"] == 0.001
    assert lengths(project) == traced

    editor.select("R-1")
    open_tab(page, "Room plan")
    expect(page.locator(".room-plan .toolbar")).to_contain_text("48 m²")
    expect(page.locator(".level-map path").first).to_be_attached()


def test_storeys_are_scaled_aligned_and_joined_by_a_riser_with_the_keyboard(page, make_project, job_worker):
    project = make_project(BLANK | {"rooms": [{"id": "old", "length_m": 2, "width_m": 2, "height_m": 3}]})
    editor, plan = Editor(page, project, "?main=floor"), Plan(page)
    page.get_by_label("Drop a PDF").set_input_files(pdf(office_plan(pages=2, rotate=90)))
    page.get_by_label("Page 1").check()
    page.get_by_label("Page 2").check()
    page.get_by_role("button", name="Add the storeys").click()
    page.get_by_role("button", name="Set the scale from two points").click()
    # Until it has a scale, a page is shown as 60 m wide.
    for corner in ROOMS["OFFICE"][:2]:
        page.mouse.click(
            *plan.pixel(*(value / METRES_PER_UNIT * 60 / 1190.55 for value in on_storey(*corner)))
        )
    page.keyboard.type("8 m\n")
    expect(page.locator(".floor-footer")).to_contain_text("1:50")

    editor.press("PageUp")
    page.get_by_label("Ratio").fill("1:50")
    editor.press("Enter")
    plan.menu("Align with Level 1")
    plan.click((0, 0), miss=(1, -1))
    expect(page.get_by_label("Storey")).to_have_value("L-1")
    plan.await_sheet()
    plan.click((8.2, 0), miss=(1, -1))
    editor.await_save()
    assert load_design(project)["storeys"][1]["sheet"]["origin"] == pytest.approx(
        [-8.2 / METRES_PER_UNIT, 0], abs=0.1
    )

    editor.press("PageDown", "d", "ArrowUp", "Enter", *["Shift+ArrowLeft"] * 2, "Enter", "PageUp")
    expect(page.get_by_label("Storey")).to_have_value("L-2")
    editor.press("Shift+ArrowDown", "Enter", "Enter", "o", "5", "0", "Enter", "Enter", "Escape")
    editor.await_save()
    elements = load_design(project)["systems"][0]["elements"]
    assert [each["kind"] for each in elements] == [
        "fan",
        "duct",
        "elbow",
        "duct",
        "elbow",
        "duct",
        "terminal",
    ]
    assert [point[2] for point in elements[3]["route_m"]] == [3, 7]
    assert elements[-1]["flow_m3h"] == 50

    editor.press("g", "Shift+ArrowRight", "Enter")
    editor.await_save()
    assert stored(project, "D-1")["point_m"][0] > elements[-1]["point_m"][0] + 0.5

    page.get_by_role("button", name="Place it").press("Enter")
    editor.press("Shift+ArrowUp", "Enter", "Shift+ArrowLeft", "Shift+ArrowDown", "Enter", "Enter")
    editor.await_save()
    assert (stored(project, "old")["storey"], len(stored(project, "old")["outline_m"])) == ("L-2", 4)

"""No edit is lost, and none overwrites another unasked."""

import pytest
from playwright.sync_api import expect

from projects import designs
from tests.browser.editing import Editor, stored
from tests.browser.proxy import altering_etags


def elements_of(project):
    return designs.load_design(project)["systems"][0]["elements"]


def cut_off(page):
    page.route("**/api/**", lambda route: route.abort())


def reconnect(page):
    page.unroute("**/api/**")
    page.evaluate("dispatchEvent(new Event('online'))")


def expect_only_failed_requests(browser_errors):
    assert all("Failed to load resource" in error for error in browser_errors)
    browser_errors.clear()


def test_two_people_see_each_others_work_and_undo_only_their_own(page, page_for, editor, project):
    one, other = Editor(page, project, "?select=duct"), Editor(page_for(editor), project, "?select=duct")

    one.field("length_m").fill("1")
    other.enter("lining_mm", "25")
    expect(one.field("lining_mm")).to_have_value("25")
    page.keyboard.type("2")
    one.press("Enter")
    expect(other.field("length_m")).to_have_value("12")

    other.enter("lining_mm", "50")
    expect(one.field("lining_mm")).to_have_value("50")
    page.get_by_role("button", name="Undo").click()
    expect(other.field("length_m")).to_have_value("5")
    assert stored(project, "duct").items() >= {"length_m": 5, "lining_mm": 50}.items()


def test_a_clash_costs_one_field_and_outlasts_a_reload(page, project, browser_errors, check_accessibility):
    editor = Editor(page, project, "?select=duct")
    editor.field("length_m").fill("9")
    arrival = page.expect_response(lambda reply: "latest" in reply.url and "design" in reply.json())
    with arrival, designs.editing(project) as design:
        design["systems"][0]["elements"][2] |= {"length_m": 8, "name": "Main"}
    editor.press("Enter")
    editor.enter("lining_mm", "25")

    told = "Main › Length: You entered 9 m, but 8 m was saved first, elsewhere."
    expect(page.get_by_role("alert")).to_contain_text(told)
    editor.await_save()
    assert stored(project, "duct").items() >= {"length_m": 8, "lining_mm": 25, "name": "Main"}.items()
    check_accessibility(page)

    page.reload()
    expect(page.get_by_role("alert")).to_contain_text(told)
    page.get_by_role("button", name="Use mine").click()
    expect(page.get_by_role("alert")).to_have_count(0)
    editor.await_save()
    assert stored(project, "duct").items() >= {"length_m": 9, "lining_mm": 25, "name": "Main"}.items()
    expect_only_failed_requests(browser_errors)


def test_two_tabs_each_insert_a_silencer(page, project, browser_errors):
    tabs = [Editor(tab, project, "?select=duct") for tab in (page, page.context.new_page())]
    for tab, name in zip(tabs, ["First", "Second"], strict=True):
        cut_off(tab.page)
        tab.line("duct").click()
        tab.choose("Insert", "silencer")
        tab.enter("name", name)
    for tab in tabs:
        reconnect(tab.page)
        tab.await_save()

    expect(tabs[0].line("SIL-2")).to_be_visible()
    expect(tabs[1].line("SIL-2")).to_have_attribute("aria-selected", "true")
    run = [(element["id"], element.get("name"), element.get("after")) for element in elements_of(project)]
    assert run[3:] == [("SIL-2", "Second", None), ("SIL-1", "First", None), ("outlet", None, None)]

    for _ in range(2):
        tabs[1].page.get_by_role("button", name="Undo").click()
    expect(tabs[0].line("SIL-2")).to_have_count(0)
    assert [element.get("name") for element in elements_of(project)[3:]] == ["First", None]
    expect_only_failed_requests(browser_errors)


@pytest.mark.parametrize("has_locks", [True, False], ids=["https", "plain http"])
def test_offline_edits_of_two_closed_tabs_both_come_back(page, project, has_locks):
    if not has_locks:
        page.context.add_init_script("delete Navigator.prototype.locks")
    changes = {"length_m": "7", "lining_mm": "25", "name": "Still open"}
    tabs = [Editor(page.context.new_page(), project, "?select=duct") for _ in changes]
    for tab, change in zip(tabs, changes.items(), strict=True):
        # Routes end when their tab closes, and would let its last attempt through.
        tab.page.evaluate("() => { window.fetch = () => Promise.reject(new TypeError()) }")
        tab.enter(*change)
        tab.await_save("offline")
    for tab in tabs[:2]:
        tab.page.close()
    assert stored(project, "duct")["length_m"] == 5

    reopened = Editor(page, project, "?select=duct")
    expect(reopened.field("length_m")).to_have_value("7")
    expect(reopened.field("lining_mm")).to_have_value("25")
    reopened.await_save()
    assert stored(project, "duct") == {"id": "duct", "kind": "duct", "length_m": 7, "lining_mm": 25}


def test_a_save_whose_answer_was_lost_counts_once(page, project, browser_errors):
    editor = Editor(page, project, "?select=duct")

    def lose_the_answer(route):
        route.fetch()
        with designs.editing(project) as design:
            design["rooms"][0]["name"] = "Renamed meanwhile"
        route.abort()

    page.route("**/design/", lose_the_answer, times=1)
    editor.line("duct").click()
    editor.choose("Insert", "silencer")
    expect(editor.line("office")).to_contain_text("Renamed meanwhile")
    editor.await_save()
    assert [element["id"] for element in elements_of(project)] == [
        "fan",
        "silencer",
        "duct",
        "SIL-1",
        "outlet",
    ]
    expect_only_failed_requests(browser_errors)


def test_saving_behind_a_proxy_that_alters_etags(browser, live_server, client_for, owner, project):
    with altering_etags(live_server.url) as url, browser.new_context(base_url=url) as context:
        session = client_for(owner).cookies["sessionid"].value
        context.add_cookies([{"name": "sessionid", "value": session, "url": url}])
        editor = Editor(context.new_page(), project, "?select=duct")
        editor.enter("length_m", "6")
        editor.await_save()

        # A program that sends back the tag as it came.
        address = f"/api/v1/projects/{project.pk}/elements/duct/"
        tag = context.request.get(address).headers["etag"]
        token = next(cookie["value"] for cookie in context.cookies() if cookie["name"] == "csrftoken")
        headers = {"If-Match": tag, "X-CSRFToken": token}
        statuses = [
            context.request.patch(address, data={"lining_mm": 25}, headers=headers).status for _ in "12"
        ]
        assert (tag, statuses) == ('W/"2-zstd"', [200, 412])

        expect(editor.field("lining_mm")).to_have_value("25")
        editor.enter("length_m", "7")
        editor.await_save()
    assert stored(project, "duct").items() >= {"length_m": 7, "lining_mm": 25}.items()


def test_an_import_can_be_undone_and_a_deleted_project_recovered(
    page, project, owner, design, browser_errors
):
    designs.save_design(project, designs.blank_design("Imported"), owner, replacing="import")
    editor = Editor(page, project)
    expect(page.get_by_text("The design has been replaced.")).to_be_visible()
    page.get_by_role("button", name="Undo").click()
    editor.await_save()
    assert designs.load_design(project) == design

    editor.select("duct")
    designs.delete_project(project)
    editor.enter("length_m", "6")
    expect(page.get_by_role("alert")).to_contain_text("This project has been deleted.")
    page.get_by_role("button", name="Recover the project").click()
    editor.await_save()
    project.refresh_from_db()
    assert (project.deleted_at, stored(project, "duct")["length_m"]) == (None, 6)
    expect_only_failed_requests(browser_errors)


def test_a_busy_server_is_waited_for_and_an_absent_one_shows_no_other_room(
    page, make_project, design, browser_errors
):
    design["rooms"].append(design["rooms"][0] | {"id": "store", "name": "Store"})
    project = make_project(design)
    editor = Editor(page, project, "?select=outlet")
    busy = {"status": 503, "headers": {"Retry-After": "1"}, "json": {"detail": "Busy."}}
    for pattern in ["**/analyse/*", "**/design/"]:
        page.route(pattern, lambda route: route.fulfill(**busy), times=2)
    page.evaluate(
        "new MutationObserver(() => (window.warned ||= !!document.querySelector('.ed-banner')))"
        ".observe(document.body, { childList: true, subtree: true })"
    )
    editor.enter("flow_m3h", "500")
    editor.await_results()
    editor.await_save()
    assert (stored(project, "outlet")["flow_m3h"], page.evaluate("warned")) == (500, False)

    result = page.locator(".ed-side .ed-view")
    expect(result).to_contain_text("NC-40")
    cut_off(page)
    page.get_by_label("Room shown").select_option("store")
    expect(page.get_by_role("alert")).to_contain_text("The server cannot be reached.")
    expect(result).not_to_contain_text("NC-")
    expect(page.locator(".ed-lower .ed-view")).not_to_contain_text("Office")
    expect_only_failed_requests(browser_errors)


def test_edits_outlast_a_lost_connection_a_lost_reply_and_a_login(page, project, browser_errors):
    editor = Editor(page, project, "?select=duct")

    cut_off(page)
    editor.enter("length_m", "6")
    editor.await_save("offline")
    expect(page.get_by_role("alert")).to_contain_text("out of date")
    page.reload()
    expect(editor.field("length_m")).to_have_value("6")
    editor.await_save("offline")
    reconnect(page)
    editor.await_save()
    assert stored(project, "duct")["length_m"] == 6

    # The server takes the write, but its answer never arrives: that is not someone else's change.
    page.route("**/design/", lambda route: (route.fetch(), route.abort()), times=1)
    editor.enter("length_m", "7")
    editor.await_save("offline")
    editor.enter("length_m", "8")
    editor.await_save()
    assert stored(project, "duct")["length_m"] == 8

    cookies = page.context.cookies()
    page.context.clear_cookies(name="sessionid")
    editor.enter("length_m", "9")
    editor.await_save("signed_out")
    expect(page.get_by_role("link", name="Sign in again")).to_be_visible()
    page.context.add_cookies(cookies)
    editor.press("Control+s")
    editor.await_save()
    assert stored(project, "duct")["length_m"] == 9

    expect_only_failed_requests(browser_errors)


def test_a_slow_old_reply_does_not_replace_a_newer_result(page, project):
    editor = Editor(page, project, "?select=outlet")
    held = []
    page.route("**/analyse/*", lambda route: held.append(route), times=1)

    editor.enter("flow_m3h", "111")
    editor.enter("flow_m3h", "222")
    expect(editor.line("SA")).to_contain_text("222 m³/h")
    with page.expect_request_finished(lambda request: "analyse" in request.url):
        held[0].continue_()
    editor.await_save()

    editor.await_results()
    expect(editor.line("SA")).to_contain_text("222 m³/h")

"""From the first start, through a client's comment and approval, to the next revision."""

from django.conf import settings
from playwright.sync_api import expect

from ductnoise.accounts.joining import first_account_path
from projects.designs import editing
from projects.models import Project
from tests.browser.editing import Editor

PHONE = {"width": 360, "height": 740}


def issue(page, purpose):
    page.get_by_role("button", name="Revisions").click()
    page.get_by_label("Purpose").fill(purpose)
    page.get_by_role("button", name="Issue the revision").click()


def share(page, password=""):
    page.get_by_label("Who it is for").fill("Example Estates")
    page.get_by_label("Password (optional)").fill(password)
    page.get_by_role("button", name="Create a review link").click()
    return page.get_by_role("textbox", name="Review link").input_value()


def comment(client, text):
    form = client.get_by_role("form", name="Add a comment")
    form.get_by_label("Your name").fill("Client Rep")
    form.get_by_label("Comment", exact=True).fill(text)
    form.get_by_role("button").dblclick()
    expect(client.get_by_role("article").filter(has_text=text)).to_have_count(1)


def fits_the_screen(page):
    return page.evaluate("() => document.documentElement.scrollWidth <= innerWidth")


def test_a_revision_is_reviewed_on_a_phone_and_followed_by_the_next(
    page, page_for, project, check_accessibility
):
    Editor(page, project)
    issue(page, "For approval")
    link = share(page, password="plant room")

    client = page_for(None, viewport=PHONE)
    client.goto(link)
    client.get_by_label("Password").fill("plant room")
    client.get_by_role("button", name="Open the review").click()
    expect(client.get_by_role("region", name="Verdict")).to_contain_text("NC-40")
    comment(client, "When is the site test?")
    assert fits_the_screen(client)
    check_accessibility(client)

    client.get_by_role("link", name="Office").click()
    expect(client.get_by_role("region", name="Room result")).to_contain_text("Office")
    client.locator(".sheet-block", has_text="duct").first.click()
    expect(client.get_by_label("About")).to_have_value("duct")
    comment(client, "This duct will be 9 m long.")
    assert fits_the_screen(client)
    check_accessibility(client)

    client.get_by_role("link", name="All rooms").click()
    client.get_by_role("button", name="Approve").click()
    expect(client.get_by_role("region", name="Your decision")).to_contain_text("Approved Client Rep")

    page.reload()
    expect(page.get_by_role("heading", name="Revision A")).to_contain_text("Approved")
    check_accessibility(page)
    page.get_by_role("link", name="Answer in the editor").click()
    editor = Editor(page)
    thread = page.get_by_role("article").filter(has_text="9 m long")
    thread.get_by_role("button", name="duct").click()
    editor.enter("length_m", "9")
    thread.get_by_label("Your reply").fill("Changed for the next revision.")
    thread.get_by_role("button", name="Send and resolve").click()
    expect(thread).to_contain_text("Resolved")
    client.reload()
    expect(client.get_by_role("region", name="Comments")).to_contain_text("Changed for the next revision.")

    issue(page, "For construction")
    client.goto(share(page))
    expect(client.get_by_role("article")).to_contain_text(["When is the site test?"])
    expect(client.get_by_role("article")).to_contain_text("From revision A")

    first, second = project.revisions.all()
    page.goto(f"/projects/{project.pk}/revisions/compare/?before={first.pk}&after={second.pk}")
    expect(page.locator(".changes tbody tr").last.locator("td")).to_have_text(["Length", "5 m", "9 m"])
    check_accessibility(page)


def test_a_corrected_link_keeps_its_password_and_its_verdicts_fit_a_phone(page, page_for, project, issue):
    with editing(project) as draft:
        room = draft["rooms"][0]
        draft["rooms"] += [
            room | {"id": "store", "name": "Telekommunikationsverteilerraum", "criterion": "RC-30"},
            room | {"id": "hall", "name": "Hall", "criterion": None},
        ]
        draft["sources"] = [{"id": "pump", "room": "hall", "lw_db": [110] * 8, "distance_m": 2}]
    page.set_viewport_size({"width": 1280, "height": 500})
    page.goto(issue(project).get_absolute_url())
    page.get_by_label("Who it is for").fill("Example Estates")
    page.get_by_label("Email (optional)").fill("client@example.com")
    page.get_by_label("Password (optional)").fill("plant room")
    for day in ["2001-01-01", "2999-01-01"]:
        page.get_by_label("Last day (optional)").fill(day)
        page.get_by_role("button", name="Create a review link").click()
    expect(page.get_by_text("This server sends no email")).to_be_in_viewport()

    client = page_for(None, viewport=PHONE)
    client.goto(page.get_by_role("textbox", name="Review link").input_value())
    client.get_by_label("Password").fill("plant room")
    client.get_by_role("button", name="Open the review").click()
    comment(client, "Sent in error")
    for language in ["en", "ja"]:
        client.context.add_cookies(
            [{"name": settings.LANGUAGE_COOKIE_NAME, "value": language, "url": client.url}]
        )
        client.reload()
        assert client.locator(".receivers").evaluate(
            "table => table.offsetWidth <= table.parentNode.clientWidth"
        )
        assert fits_the_screen(client)

    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(f"{project.get_absolute_url()}?lower=comments")
    page.get_by_role("article").get_by_role("button", name="Delete").click()
    expect(page.get_by_role("article")).to_have_count(0)


def test_a_newcomer_makes_the_first_account_and_invites_a_colleague(page_for, password, check_accessibility):
    page = page_for(None, timezone_id="Asia/Tokyo")
    page.goto(first_account_path())
    answers = {
        "Your name": "Aki",
        "Firm's name": "Aki Acoustics",
        "Email": "aki@example.com",
        "Password": password,
    }
    for label, text in answers.items():
        page.get_by_label(label).fill(text)
    page.get_by_role("button", name="Create the account").click()

    expect(page.get_by_role("heading", name="Projects")).to_be_visible()
    example = Project.objects.first()
    expect(page.get_by_role("link", name=example.name)).to_be_visible()
    assert example.team.time_zone == "Asia/Tokyo"
    check_accessibility(page)

    page.goto("/team/")
    page.get_by_role("button", name="Create an invitation link").click()
    assert "/accounts/invitation/" in page.get_by_label("Invitation link").input_value()
    check_accessibility(page)

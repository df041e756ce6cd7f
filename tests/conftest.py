"""Fixtures for every test: a firm with one member of each role, an outsider, a project and a browser."""

import os
import shutil
import threading
from pathlib import Path

import pytest

PASSWORD = "quiet rooms at 125 Hz"
AXE = Path(__file__).parent.parent / "static" / "node_modules" / "axe-core" / "axe.min.js"


def _member(team, role, name):
    from ductnoise.accounts.models import Membership, User

    user = User.objects.create_user(f"{name}@example.com", PASSWORD, name=name.title())
    Membership.objects.create(team=team, user=user, role=role)
    return user


@pytest.fixture
def password():
    return PASSWORD


@pytest.fixture
def team(db):
    from ductnoise.accounts.models import Team

    return Team.objects.create(name="Example Acoustics", letterhead="1 Example Street\nexample.com")


@pytest.fixture
def owner(team):
    return _member(team, "owner", "owner")


@pytest.fixture
def editor(team):
    return _member(team, "editor", "editor")


@pytest.fixture
def viewer(team):
    return _member(team, "viewer", "viewer")


@pytest.fixture
def outsider(db):
    """The owner of another firm."""
    from ductnoise.accounts.models import Team

    return _member(Team.objects.create(name="Another Firm"), "owner", "outsider")


@pytest.fixture
def client_for(db):
    """`client_for(user)` is signed in; `client_for(None)` is a stranger. Bodies are JSON by default."""
    from rest_framework.test import APIClient

    def make(user):
        client = APIClient()
        if user:
            client.force_login(user)
        return client

    return make


@pytest.fixture
def design():
    """One fan, one silencer and one outlet into one room."""
    fan = {"lw_db": [80, 80, 78, 75, 72, 68, 64, 60], "width_mm": 400, "height_mm": 300}
    silencer = {"attenuation_db": [6, 12, 20, 30, 34, 30, 22, 16], "pressure_drop_pa": 30}
    outlet = {"room": "office", "flow_m3h": 900, "generated_lw_db": [30] * 8, "distance_m": 2}
    room = {"length_m": 8, "width_m": 6, "height_m": 2.7, "absorption": 0.2, "criterion": "NC-40"}
    elements = [
        {"id": "fan", "kind": "fan", **fan},
        {"id": "silencer", "kind": "silencer", **silencer},
        {"id": "duct", "kind": "duct", "length_m": 5},
        {"id": "outlet", "kind": "terminal", **outlet},
    ]
    return {
        "format": "ductnoise/1",
        "name": "Small office",
        "systems": [{"id": "SA", "airflow": "supply", "elements": elements}],
        "rooms": [{"id": "office", "name": "Office", **room}],
    }


@pytest.fixture
def make_project(team):
    from projects.designs import create_project

    return lambda design, team=team: create_project(team, design)


@pytest.fixture
def project(make_project, design):
    return make_project(design)


@pytest.fixture
def issue(owner):
    """`issue(project, "B")` freezes the project's draft."""
    from projects.revisions.issuing import issue_revision

    return lambda project, letter="A": issue_revision(
        project, owner, letter=letter, purpose="For approval", prepared_by="Owner", checked_by="Editor"
    )


@pytest.fixture
def revision(issue, project):
    return issue(project)


@pytest.fixture
def job_worker(transactional_db):
    """Runs queued jobs in a thread, for browser tests."""
    from django.db import connection

    from projects.jobs import run_pending

    stop = threading.Event()

    def work():
        while not stop.wait(0.1):
            run_pending()
        connection.close()

    thread = threading.Thread(target=work)
    thread.start()
    yield
    stop.set()
    thread.join()


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    # The headless shell is the same engine without the windows, and takes far less time to open a page.
    names = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
    executable = next(filter(None, map(shutil.which, names)), None)
    if executable is None:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("Chromium is not on PATH. On Debian or Ubuntu: sudo apt-get install chromium")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=executable)
        yield chromium
        chromium.close()


@pytest.fixture
def browser_errors():
    """Console errors, uncaught exceptions and requests to other hosts. Clear it after one that you expect."""
    return []


@pytest.fixture
def page_for(browser, live_server, transactional_db, client_for, browser_errors):
    """`page_for(user, **context_options)` is a signed-in page whose `goto` takes paths."""
    from playwright.sync_api import expect

    contexts = []
    expect.set_options(timeout=20_000)

    def on_console(message):
        if message.type == "error" and not message.location["url"].endswith("/favicon.ico"):
            browser_errors.append(f"{message.text} ({message.location['url']})")

    def on_request(request):
        if not request.url.startswith((live_server.url, "data:", "blob:")):
            browser_errors.append(f"request to a third party: {request.url}")

    def make(user, **options):
        options = {"viewport": {"width": 1440, "height": 900}} | options
        context = browser.new_context(base_url=live_server.url, **options)
        contexts.append(context)
        if user:
            session = client_for(user).cookies["sessionid"].value
            context.add_cookies([{"name": "sessionid", "value": session, "url": live_server.url}])
        context.on("console", on_console)
        context.on("weberror", lambda error: browser_errors.append(str(error.error)))
        context.on("request", on_request)
        return context.new_page()

    yield make
    seen = list(browser_errors)
    for context in contexts:
        context.close()
    assert not seen


@pytest.fixture
def page(page_for, owner):
    return page_for(owner)


@pytest.fixture
def check_accessibility():
    """`check_accessibility(page)` fails on any violation of WCAG 2.1 A or AA that axe can find."""

    def check(page):
        if not page.evaluate("() => 'axe' in window"):
            page.evaluate(AXE.read_text("utf-8") + ";null")
        tags = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]
        # Preloading copies imported styles inline, which the pages' security policy refuses.
        options = {"runOnly": tags, "resultTypes": ["violations"], "preload": False}
        report = page.evaluate("options => axe.run(options)", options)
        found = {v["id"]: [node["html"][:160] for node in v["nodes"][:3]] for v in report["violations"]}
        assert not found, found

    return check


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.browser)
        if item.get_closest_marker("django_db") or {"db", "transactional_db"} & {
            *getattr(item, "fixturenames", ())
        }:
            item.add_marker(pytest.mark.database)

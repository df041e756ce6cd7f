"""Make the README's picture of the editor from the example project.

usage: python scripts/screenshot.py [OUT.png]

It serves a throwaway database on the loopback interface, and needs `chromium` on PATH.
"""

import shutil
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import django
from django.core.management import call_command
from django.core.wsgi import get_wsgi_application
from playwright.sync_api import Page, sync_playwright
from waitress.server import create_server

from ductnoise.cli._django import configure

DEFAULT_OUTPUT = Path(__file__).resolve().parent.parent / "docs" / "images" / "editor.png"
DRAWING_MS = 15_000  # for the drawing to be read and its tiles to arrive
WINDOW = {"width": 1680, "height": 960}
VIEW = "?select=SIL-1"


def create_example() -> tuple[str, str]:
    """The session key of a signed-in user, and the path of their example project."""
    from django.test import Client

    from ductnoise.accounts.models import Membership, Team, User
    from projects.designs import create_project
    from projects.examples import examples

    team = Team.objects.create(name="Example Acoustics")
    user = User.objects.create_user("consultant@example.com", None, name="Consultant")
    Membership.objects.create(team=team, user=user, role="owner")
    client = Client()
    client.force_login(user)
    return client.session.session_key, create_project(
        team, examples()["traced-floor"], user
    ).get_absolute_url()


def run_jobs() -> None:
    from projects.jobs import run_pending

    while True:
        run_pending()
        time.sleep(0.2)


@contextmanager
def signed_in_page(url: str, session_key: str) -> Iterator[Page]:
    executable = shutil.which("chromium") or sys.exit("chromium is not on PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable)
        context = browser.new_context(base_url=url, viewport=WINDOW)
        context.add_cookies([{"name": "sessionid", "value": session_key, "url": url}])
        yield context.new_page()
        browser.close()


def main(output: Path) -> None:
    with tempfile.TemporaryDirectory() as data:
        configure(Path(data))
        django.setup()
        call_command("migrate", verbosity=0)
        session_key, path = create_example()
        server = create_server(get_wsgi_application(), host="127.0.0.1", port=0)
        for work in (server.run, run_jobs):
            threading.Thread(target=work, daemon=True).start()
        with signed_in_page(f"http://127.0.0.1:{server.effective_port}", session_key) as page:
            page.goto(path + VIEW)
            page.wait_for_selector(".room-spectrum .trace", state="attached")
            page.wait_for_timeout(DRAWING_MS)
            page.screenshot(path=output)
    print(output)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else DEFAULT_OUTPUT)

"""The newcomer's walk of test_editor_walk.py in Firefox, and what only Firefox's printing shows."""

import os
import re
import shutil

import pytest

from projects.examples import examples
from tests.browser.firefox import running_firefox, until

pytestmark = pytest.mark.browser


@pytest.fixture
def firefox(live_server, transactional_db, tmp_path, owner, password):
    """Signed in as the owner."""
    executable = shutil.which("firefox-esr") or shutil.which("firefox")
    if executable is None:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("Firefox is not on PATH. On Debian: sudo apt-get install firefox-esr")
    with running_firefox(executable, tmp_path, live_server.url.replace("localhost", "127.0.0.1")) as firefox:
        firefox.visit("/")
        firefox.find("[name=username]").send_keys(owner.email)
        firefox.find("[name=password]").send_keys(password)
        firefox.find("button", "Sign in").click()
        until(lambda: firefox.driver.get_url() == firefox.address + "/")
        yield firefox


def test_a_better_silencer_makes_the_room_pass_on_screen_in_the_pdf_and_in_print(
    firefox, make_project, job_worker
):
    example = examples()["office"]
    make_project(example)
    firefox.visit("/")
    firefox.find("a", example["name"]).click()

    def rating(verdict):
        firefox.find(".ed-screen[data-results=current]")
        return int(re.search(r"NC-(\d+)", firefox.find("[role=tabpanel]", verdict).text)[1])

    before = rating("Fail")
    firefox.find('.ed-tree [data-id="SIL-1"]').click()
    firefox.copy("7\t15\t27\t36\t40\t36\t28\t20")
    firefox.find('[data-field="attenuation_db"] input').click()
    firefox.press_with_control("v")
    firefox.find("[role=tabpanel]", f"Before (NC-{before})")
    after = rating("Pass")
    assert after < before

    firefox.find("button", "Submittal PDF").click()
    download = firefox.find("button", "Download the PDF")
    choices = firefox.driver.get_url()
    firefox.driver.execute_script(
        "for (const box of document.querySelectorAll('[type=checkbox][name=sections]'))"
        "  box.checked = ['verdict', 'schedule'].includes(box.value)"
    )
    download.click()
    text = " ".join(page.extract_text() for page in firefox.downloaded_pdf().pages)
    assert f"NC-{after}" in text
    assert re.search(r"\b7(\.0)?\s+15(\.0)?\s+27(\.0)?\s+36", text)

    firefox.driver.navigate(choices)
    firefox.driver.execute_script(
        "for (const box of document.querySelectorAll('[type=checkbox][name=sections]'))"
        "  box.checked = !['route_sheets', 'tender'].includes(box.value)"
    )
    firefox.find("button", "Printable page").click()
    firefox.find(".stamp", "DRAFT")
    pages = [page.extract_text() for page in firefox.printed().pages]
    assert len(pages) > 10
    assert [number for number, text in enumerate(pages, 1) if "DRAFT" not in text] == []

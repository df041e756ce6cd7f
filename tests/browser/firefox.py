"""Firefox, which Playwright cannot drive, through its own Marionette protocol."""

import base64
import io
import json
import subprocess
from contextlib import contextmanager

from marionette_driver import By, Wait, errors
from marionette_driver.keys import Keys
from marionette_driver.marionette import Marionette
from pypdf import PdfReader

PATIENCE_S = 120
PREFERENCES = {
    "marionette.port": 0,  # any free one, which Firefox then writes into the profile
    # Without names and proxies, nothing but the test's own server can be reached.
    "network.dns.disabled": True,
    "network.proxy.type": 0,
    "network.trr.mode": 5,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "browser.download.folderList": 2,
    "browser.download.alwaysOpenPanel": False,
    "pdfjs.disabled": True,
}


def until(condition, message=""):
    passing = (errors.NoSuchElementException, errors.StaleElementException)
    return Wait(None, PATIENCE_S, 0.1, passing).until(lambda _: condition(), message=message)


class Firefox:
    def __init__(self, driver, address, downloads):
        self.driver, self.address, self.downloads = driver, address, downloads

    def visit(self, path):
        self.driver.navigate(self.address + path)

    def find(self, selector, text=""):
        """The first such element that is shown and holds the text, once there is one."""

        def look():
            found = self.driver.find_elements(By.CSS_SELECTOR, selector)
            return next((each for each in found if each.is_displayed() and text in each.text), None)

        return until(look, f"no {selector} with {text!r}")

    def press_with_control(self, key):
        is_mac = self.driver.session_capabilities["platformName"] == "mac"
        modifier = Keys.META if is_mac else Keys.CONTROL
        keyboard = self.driver.actions.sequence("key", "keyboard")
        keyboard.key_down(modifier).send_keys(key).key_up(modifier).perform()

    def copy(self, text):
        """Copy text as from another program, out of a box that is then removed."""
        self.driver.execute_script(
            "const box = document.body.appendChild(document.createElement('textarea'));"
            "box.value = arguments[0]; box.select(); box.focus(); box.onblur = () => box.remove();",
            [text],
        )
        self.press_with_control("c")

    def downloaded_pdf(self):
        def finished():
            files = list(self.downloads.iterdir())
            return len(files) == 1 and files[0].suffix == ".pdf" and files[0].stat().st_size and files[0]

        return PdfReader(until(finished, "nothing was downloaded"))

    def printed(self):
        # The library has no method for this command.
        encoded = self.driver._send_message("WebDriver:Print", {}, key="value")
        return PdfReader(io.BytesIO(base64.b64decode(encoded)))


@contextmanager
def running_firefox(executable, folder, address):
    profile, downloads = folder / "profile", folder / "downloads"
    profile.mkdir()
    downloads.mkdir()
    preferences = PREFERENCES | {"browser.download.dir": str(downloads)}
    lines = [f"user_pref({json.dumps(name)}, {json.dumps(value)});" for name, value in preferences.items()]
    (profile / "user.js").write_text("\n".join(lines))
    command = [executable, "--headless", "--marionette", "--no-remote", "--profile", profile]
    with subprocess.Popen(command) as process:
        try:
            port_file = profile / "MarionetteActivePort"
            port = until(lambda: port_file.exists() and port_file.read_text(), "Firefox did not start")
            driver = Marionette(port=port)
            driver.start_session()
            try:
                driver.set_window_rect(width=1280, height=800)
                yield Firefox(driver, address, downloads)
            finally:
                driver.delete_session()
        finally:
            process.terminate()

import math

import pytest
from playwright.sync_api import expect

from tests.browser.editing import Editor

# Whatever the page sends to the speakers passes a meter, which keeps the last 0.7 s.
METER = """
const connect = AudioNode.prototype.connect;
AudioNode.prototype.connect = function (target, ...rest) {
  if (target instanceof AudioDestinationNode) {
    const meter = new AnalyserNode(this.context, { fftSize: 32768 }), samples = new Float32Array(32768);
    connect.call(this, meter);
    window.meanSquares = (count) => {
      meter.getFloatTimeDomainData(samples);
      const size = samples.length / count;
      const square = (k) => samples.slice(k * size, (k + 1) * size).reduce((sum, each) => sum + each * each, 0) / size;
      return Array.from({ length: count }, (_, k) => square(k));
    };
    window.audio = this.context;
  }
  return connect.call(this, target, ...rest);
};
"""


def play_on(page, seconds):
    """By the sound's own clock, which a busy machine slows."""
    until = page.evaluate("() => audio.currentTime") + seconds
    page.wait_for_function("until => audio.currentTime > until", arg=until)


def level_db(page):
    return 10 * math.log10(page.evaluate("() => meanSquares(1)[0]"))


def test_a_room_is_played_at_true_relative_levels_and_switched_without_a_gap(
    page_for, owner, client_for, design, make_project, issue, check_accessibility
):
    design["systems"][0]["elements"][0]["lw_db"] = [40, 50, 70, 80, 80, 80, 80, 80]
    design["systems"][0]["elements"][1]["attenuation_db"] = [15] * 8
    project, page = make_project(design), page_for(owner)
    page.add_init_script(METER)
    Editor(page, project)
    page.get_by_role("button", name="Listen…").click()
    dialog = page.get_by_role("dialog")
    expect(dialog).to_contain_text("illustration")
    dialog.get_by_role("button", name="Play").click()
    page.wait_for_function("() => window.meanSquares?.(1)[0] > 0")
    play_on(page, 1.8)
    designed_db = level_db(page)
    assert designed_db < -30  # of full scale

    dialog.get_by_role("radio", name="Without silencers").check()
    page.wait_for_function("louder => meanSquares(32).at(-1) > louder", arg=10 ** (designed_db / 10 + 1))
    assert 10 * math.log10(min(page.evaluate("() => meanSquares(32)"))) > designed_db - 6
    play_on(page, 0.9)
    assert level_db(page) - designed_db == pytest.approx(15, abs=0.7)
    check_accessibility(page)
    page.keyboard.press("Escape")
    page.wait_for_function("() => audio.state === 'closed'")

    links = f"/api/v1{issue(project).get_absolute_url()}links/"
    link = client_for(owner).post(links, {"label": "Client"}).json()["url"].removeprefix("http://testserver")
    client = page_for(None, viewport={"width": 360, "height": 720})
    client.add_init_script(METER)
    client.goto(f"{link}room/?id=office")
    client.get_by_role("button", name="Listen…").click()
    client.get_by_role("button", name="Play").click()
    client.wait_for_function("() => window.meanSquares?.(1)[0] > 0")
    expect(client.get_by_role("radio")).to_have_count(4)

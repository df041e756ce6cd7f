"""The editor's speed and memory, in Chromium against a local server.

usage: python benchmarks/editor.py [--edits 40] [--heap-edits 300] [--port 8765] [DESIGN ...]

Each edit changes the airflow of one outlet. The clock starts at the Enter key and stops once the frame that shows
the reply has been drawn. Autosave and polling run as they do for a user. The tower is also timed with three cases,
edited at night; the clock then stops at the open case, and the time until all have followed is given too.
The heap is that of a design of three towers, after a garbage collection, with every edit still in the undo history.
"""

import argparse
import json
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from engine import TOWER, repeated
from playwright.sync_api import Page, sync_playwright

ROOT = Path(__file__).resolve().parent.parent
TARGETS_MS = {ROOT / "ductnoise/examples/office.json": 70, ROOT / "benchmarks/designs/tower.json": 120}
TARGET_WITH_CASES_MS = 150
TARGET_KB = 50
TARGET_HEAP_MB = 60
WARM_UP_EDITS = 3
PAUSE_MS = 1000  # a quick user's pace, and long enough for each edit to be saved

START_CLOCK = """() => {
    const screen = document.querySelector(".ed-screen");
    let start;
    performance.clearResourceTimings();
    addEventListener("keydown", (event) => (start = event.timeStamp), { once: true, capture: true });
    window.elapsed = new Promise((resolve) => {
        const observer = new MutationObserver(() => {
            if (screen.dataset.results !== "current") return;
            observer.disconnect();
            requestAnimationFrame(() => setTimeout(() => resolve([start, performance.now()])));
        });
        observer.observe(screen, { attributeFilter: ["data-results"] });
    });
}"""
READ_CLOCK = """async () => {
    const [start, end] = await elapsed;
    const reply = performance.getEntriesByType("resource").findLast(({ name }) => name.includes("/analyse/"));
    return {
        total: end - start,
        sending: reply.startTime - start,
        waiting: reply.responseEnd - reply.startTime,
        showing: end - reply.responseEnd,
        wire_bytes: reply.transferSize,
        json_bytes: reply.decodedBodySize,
    };
}"""

AWAIT_ALL_CASES = """async () => {
    const [start] = await elapsed;
    while (document.querySelector(".case-bar").dataset.results !== "current")
        await new Promise(requestAnimationFrame);
    return performance.now() - start;
}"""


def with_cases(design: dict[str, Any]) -> dict[str, Any]:
    """Three cases in all: as drawn, a slower night with a stricter criterion in every room, and part load."""
    systems = [system["id"] for system in design["systems"]]
    night = {
        "id": "night",
        "flow_ratio": dict.fromkeys(systems, 0.6),
        "set": {room["id"]: {"criterion": "NC-30"} for room in design["rooms"]},
    }
    part_load = {
        "id": "part-load",
        "flow_ratio": dict.fromkeys(systems, 0.5),
        "pressure_share": dict.fromkeys(systems, 0.4),
    }
    return design | {"cases": [night, part_load]}


@contextmanager
def server(port: int) -> Iterator[str]:
    """A server with no data; yields the link that creates its first account."""
    with tempfile.TemporaryDirectory() as data:
        command = [sys.executable, "-u", "-m", "ductnoise", "serve", "--port", str(port), "--data", data]
        with subprocess.Popen(
            command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
        ) as process:
            try:
                links = (re.search(r"http://\S+/setup/\S+", line) for line in process.stdout or [])
                yield next(link.group() for link in links if link)
            finally:
                process.terminate()


def create_account(page: Page, link: str) -> None:
    page.goto(link)
    for field in page.locator("main input:visible").all():
        texts = {"email": "benchmark@example.com", "password": "an account for timing"}
        field.fill(texts.get(field.get_attribute("type") or "", "Benchmark"))
    with page.expect_navigation():
        page.keyboard.press("Enter")


def open_at_outlet(page: Page, design: dict[str, Any]) -> float:
    """Returns the airflow of the outlet that is then selected."""
    outlet = next(element for element in design["systems"][0]["elements"] if element["kind"] == "terminal")
    token = page.locator("[name=csrfmiddlewaretoken]").first.input_value()
    project = page.request.post(
        "/api/v1/projects/", data={"design": design}, headers={"X-CSRFToken": token}
    ).json()
    case = f"&case={design['cases'][0]['id']}" if design.get("cases") else ""
    page.goto(f"{project['url']}?select={outlet['id']}{case}")
    page.wait_for_selector(".ed-screen[data-results=current]")
    return float(outlet["flow_m3h"])


def type_airflow(page: Page, flow_m3h: float) -> None:
    page.locator(".ed-inspector [data-field=flow_m3h] input").fill(f"{flow_m3h:g}")


def time_edits(page: Page, name: str, design: dict[str, Any], count: int, target_ms: int | None) -> None:
    flow_m3h = open_at_outlet(page, design)
    edits = []
    for edit in range(WARM_UP_EDITS + count):
        type_airflow(page, flow_m3h + edit + 1)
        page.evaluate(START_CLOCK)
        page.keyboard.press("Enter")
        edits.append(page.evaluate(READ_CLOCK))
        if design.get("cases"):
            edits[-1]["all_cases"] = page.evaluate(AWAIT_ALL_CASES)
        page.wait_for_timeout(PAUSE_MS)
    figures = {key: [edit[key] for edit in edits[WARM_UP_EDITS:]] for key in edits[0]}
    median = {key: statistics.median(values) for key, values in figures.items()}
    p95 = statistics.quantiles(figures["total"], n=20, method="inclusive")[-1]
    target = f" (target {target_ms} ms)" if target_ms else ""
    print(f"{name}: p95 {p95:.0f} ms{target}, median {median['total']:.0f} ms, {count} edits")
    print(
        f"  medians: {median['sending']:.0f} ms until the request leaves, {median['waiting']:.0f} ms for the reply,"
        f" {median['showing']:.0f} ms to show it"
    )
    if "all_cases" in median:
        print(f"  every case has followed after a median of {median['all_cases']:.0f} ms")
    wire_kb, json_kb = (max(figures[key]) / 1000 for key in ("wire_bytes", "json_bytes"))
    print(f"  reply: {wire_kb:.1f} kB on the wire (target {TARGET_KB} kB), {json_kb:.0f} kB of JSON")


def measure_heap(page: Page, count: int) -> None:
    devtools = page.context.new_cdp_session(page)

    def heap_mb() -> float:
        page.wait_for_selector(".ed-screen[data-results=current]")
        page.wait_for_selector(".ed-save[data-state=saved]")
        devtools.send("HeapProfiler.collectGarbage")
        return float(devtools.send("Runtime.getHeapUsage")["usedSize"]) / 1e6

    flow_m3h = open_at_outlet(page, repeated(TOWER, 3))
    before_mb = heap_mb()
    for edit in range(count):
        type_airflow(page, flow_m3h + edit + 1)
        page.keyboard.press("Enter")
    print(
        f"three towers: {heap_mb():.0f} MB of heap after {count} edits (target {TARGET_HEAP_MB} MB),"
        f" {before_mb:.0f} MB before"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("designs", nargs="*", type=Path, default=list(TARGETS_MS))
    parser.add_argument("--edits", type=int, default=40)
    parser.add_argument("--heap-edits", type=int, default=300, help="0 leaves the heap out")
    parser.add_argument("--port", type=int, default=8765)
    options = parser.parse_args()
    with server(options.port) as link, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(
            base_url=f"http://127.0.0.1:{options.port}", viewport={"width": 1440, "height": 900}
        )
        create_account(page, link)
        for path in options.designs:
            design = json.loads(path.read_text("utf-8"))
            time_edits(page, path.name, design, options.edits, TARGETS_MS.get(path))
            if design == TOWER:
                name = f"{path.name} with three cases"
                time_edits(page, name, with_cases(design), options.edits, TARGET_WITH_CASES_MS)
        if options.heap_edits:
            measure_heap(page, options.heap_edits)


if __name__ == "__main__":
    main()

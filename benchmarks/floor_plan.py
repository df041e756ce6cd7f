"""How soon a sheet can be traced, and how smoothly, in Chromium against a local server.

usage: python benchmarks/floor_plan.py [--runs 3] [--frames 200] [--port 8765] [SHEET.pdf]

Without a file it uses a made-up sheet of 70,000 lines. A sheet is ready when its lines are indexed for snapping
and its picture is sharp; the clock starts when the file is chosen, and each run has a server of its own. Frames are
timed with 500 parts traced over the sheet at 1:100, all in view. One event is sent in each frame, and a frame's time
runs from its start to that of the next, so it is never less than the screen's own 16.7 ms.
"""

import argparse
import random
import shutil
import statistics
import sys
import time
from pathlib import Path
from typing import Any

from editor import ROOT, create_account, server
from playwright.sync_api import FilePayload, Page, sync_playwright

sys.path.insert(0, str(ROOT))

from tests.plan_files import HEIGHT_PT, WIDTH_PT, pdf_of

TARGET_READY_S = 5
TARGET_FRAME_MS = 33
METRES_PER_POINT = 100 * 0.0254 / 72
ROOM_M = 4

TIME_FRAMES = """async ([action, count]) => {
    const board = document.querySelector(".floor-board");
    const { left, top, width, height } = board.getBoundingClientRect();
    const at = (step, size) => ({
        bubbles: true,
        clientX: left + width * (0.5 + size * Math.sin(step / 17)),
        clientY: top + height * (0.5 + size * Math.sin(step / 11)),
    });
    const pointer = (type, init) => board.dispatchEvent(new PointerEvent(type, init));
    const send = {
        pan: (step) => pointer("pointermove", { ...at(step, 0.05), buttons: 1 }),
        zoom: (step) =>
            board.dispatchEvent(new WheelEvent("wheel", { ...at(0, 0), deltaY: step % 40 < 20 ? -15 : 15 })),
        snap: (step) => pointer("pointermove", at(step, 0.3)),
    }[action];
    if (action === "pan") pointer("pointerdown", at(0, 0));
    const starts = [];
    for (let step = 0; step <= count; step += 1) {
        await new Promise(requestAnimationFrame);
        starts.push(performance.now());
        send(step);
    }
    pointer("pointerup", at(0, 0));
    return starts.slice(1).map((start, frame) => start - starts[frame]);
}"""


def dense_sheet() -> bytes:
    """Mostly strokes as short as lettering and hatching, with one line in fifty as long as a wall."""
    generator = random.Random(1)
    steps = ["0.2 w"]
    for line in range(70_000):
        u, v = generator.uniform(20, WIDTH_PT - 100), generator.uniform(20, HEIGHT_PT - 100)
        across, up = generator.uniform(-1.5, 1.5), generator.uniform(-1.5, 1.5)
        if line % 50 == 0:
            across, up = generator.sample([generator.uniform(10, 80), 0], 2)
        steps.append(f"{u:.2f} {v:.2f} m {u + across:.2f} {v + up:.2f} l S")
    return bytes(pdf_of(["\n".join(steps)]))  # type: ignore[no-untyped-call]


def traced_floor(storey: dict[str, Any]) -> dict[str, Any]:
    """Seven rows of twelve rooms. Each row has a fan and a main, and each room five elements: 511 parts."""
    rooms, systems = [], []
    for row in range(7):
        y = 1 + row * ROOM_M
        elements: list[dict[str, Any]] = [
            {"id": f"F{row}", "kind": "fan", "lw_db": [70] * 8, "diameter_mm": 400, "point_m": [0, y + 3, 3]}
        ]
        after = f"F{row}"
        for column in range(12):
            x, room = 1 + column * ROOM_M, f"R{row}-{column}"
            start, tee, end = [max(x - 2, 0), y + 3, 3], [x + 2, y + 3, 3], [x + 2, y + 1, 3]
            outline = [[x, y], [x + 3.8, y], [x + 3.8, y + 3.8], [x, y + 3.8]]
            finishes = {"height_m": 2.7, "absorption": 0.2, "criterion": "NC-45"}
            rooms.append({"id": room, "storey": storey["id"], "outline_m": outline} | finishes)
            outlet = {"room": room, "flow_m3h": 150, "position_m": [*end[:2], 2.7]}
            elements += [
                {"id": f"{room}-M", "kind": "duct", "after": after, "route_m": [start, tee]},
                {"id": (after := f"{room}-B"), "kind": "branch", "point_m": tee},
                {"id": f"{room}-V", "kind": "damper", "damper_type": "volume", "point_m": tee},
                {"id": f"{room}-X", "kind": "flex", "diameter_mm": 200, "route_m": [tee, end]},
                {"id": f"{room}-D", "kind": "terminal"} | outlet,
            ]
        systems.append({"id": f"S{row}", "airflow": "supply", "elements": elements})
    storey["sheet"]["metres_per_unit"] = METRES_PER_POINT
    return {"storeys": [storey], "rooms": rooms, "systems": systems}


def await_sheet(page: Page) -> None:
    page.wait_for_selector(".floor-board canvas[data-sheet=sharp]", timeout=120_000)


def processor_time_s(page: Page) -> float:
    """Of all the browser's processes. Without a graphics card, they also do its work."""
    assert page.context.browser
    processes = page.context.browser.new_browser_cdp_session().send("SystemInfo.getProcessInfo")
    return float(sum(process["cpuTime"] for process in processes["processInfo"]))


def run(page: Page, sheet: bytes, frames: int) -> dict[str, float]:
    headers = {"X-CSRFToken": page.locator("[name=csrfmiddlewaretoken]").first.input_value()}
    blank = {"format": "ductnoise/1", "name": "Floor plan"}
    project = page.request.post("/api/v1/projects/", data={"design": blank}, headers=headers).json()
    address = f"{project['url']}?main=floor&fill=main"
    page.goto(address)
    picker = page.wait_for_selector(".floor input[type=file]")
    assert picker
    start = time.perf_counter()
    picker.set_input_files(FilePayload(name="sheet.pdf", mimeType="application/pdf", buffer=sheet))
    await_sheet(page)
    figures = {"ready": time.perf_counter() - start}

    page.wait_for_selector(".ed-save[data-state=saved]")
    design_url = f"/api/v1/projects/{project['id']}/design/"
    saved = page.request.get(design_url)
    design = blank | traced_floor(saved.json()["storeys"][0])
    assert page.request.put(design_url, data=design, headers=headers | {"If-Match": saved.headers["etag"]}).ok
    page.goto(address)
    page.wait_for_selector(".floor-room:is(.pass, .fail)")
    page.locator(".floor-board").press("d")
    for action in ("pan", "zoom", "snap"):
        await_sheet(page)
        before_s = processor_time_s(page)
        times = page.evaluate(TIME_FRAMES, [action, frames])
        figures[f"{action} cpu"] = 1000 * (processor_time_s(page) - before_s) / frames
        figures[action] = statistics.quantiles(times, n=20, method="inclusive")[-1]
    return figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sheet", nargs="?", type=Path)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--frames", type=int, default=200)
    parser.add_argument("--port", type=int, default=8765)
    options = parser.parse_args()
    sheet = options.sheet.read_bytes() if options.sheet else dense_sheet()
    runs = []
    for _ in range(options.runs):
        with server(options.port) as link, sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            page = browser.new_page(
                base_url=f"http://127.0.0.1:{options.port}", viewport={"width": 1440, "height": 900}
            )
            create_account(page, link)
            runs.append(run(page, sheet, options.frames))

    def spread(key: str) -> str:
        values = [figures[key] for figures in runs]
        return f"{statistics.median(values):.1f} ({min(values):.1f} to {max(values):.1f})"

    print(f"ready to trace: {spread('ready')} s (target {TARGET_READY_S} s), {options.runs} runs")
    for action in ("pan", "zoom", "snap"):
        print(f"{action}: p95 {spread(action)} ms a frame (target {TARGET_FRAME_MS} ms)")
        print(f"  processor time: {spread(f'{action} cpu')} ms a frame")


if __name__ == "__main__":
    main()

"""How soon the server has a sheet ready, how fast it paints tiles, and what heavy drawings cost it.

usage: .venv/bin/python benchmarks/plans.py [--runs 3] [--port 8770] [SHEET.pdf]

Without a file it uses a made-up sheet of 200,000 lines. A sheet is ready when its page, its lines and the six tiles
of a first view have arrived; the clock starts with the upload. It exits 1 if that takes more than 5 s.
benchmarks/floor_plan.py times the same in a browser.
"""

import io
import random
import statistics
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import ezdxf
from floor_plan import dense_sheet
from installation import Api, design, installation, parser, peak_megabytes, timed, verdict
from PIL import Image
from pypdf import PdfWriter

READY_S = 5
TILES_PER_LEVEL = 20


def spread(values: list[float], unit: str = "s", factor: float = 1) -> str:
    low, middle, high = (factor * pick(values) for pick in (min, statistics.median, max))
    return f"{middle:.3g} {unit} ({low:.3g} to {high:.3g})"


def job(api: Api, path: str, *body: Any, **options: Any) -> tuple[dict[str, Any], float]:
    time.sleep(3)  # the worker starts its next process, as it would between a user's requests
    start = time.perf_counter()
    finished = api.finished_job(api("POST", path, *body, **options).json())
    assert finished["state"] == "done", finished
    return finished, time.perf_counter() - start


def made_ready(api: Api, project: str, content: bytes) -> tuple[str, float]:
    """The address of its first page, and the wait."""
    finished, wait_s = job(api, f"{project}drawings/", files={"file": ("sheet", content)})
    page, start = f"{project}drawings/{finished['result']['drawing']}/pages/1/", time.perf_counter()
    for rest in [
        "",
        "lines/",
        "tiles/0/0/0.png",
        *(f"tiles/2/{x}/{y}.png" for x in (0, 1, 2) for y in (0, 1)),
    ]:
        api("GET", page + rest).raise_for_status()
    return page, wait_s + time.perf_counter() - start


def time_tiles(api: Api, page: str) -> None:
    chance = random.Random(1)
    for level in (2, 5, 10):
        places = [
            (chance.randrange(2**level), chance.randrange(2**level // 2)) for _ in range(TILES_PER_LEVEL)
        ]
        waits = [timed(api, "GET", f"{page}tiles/{level}/{x}/{y}.png")[1] for x, y in places]
        print(f"A tile at level {level}: {spread(waits, 'ms', 1000)}")
    with ThreadPoolExecutor(2) as pool:
        painting = [pool.submit(api, "GET", f"{page}tiles/2/{k % 4}/1.png") for k in range(30)]
        waits = []
        while not painting[-1].done():
            waits.append(timed(api, "GET", "/healthz")[1])
            time.sleep(0.05)
    print(f"/healthz while tiles are painted: {spread(waits, 'ms', 1000)}")


def other_drawings(sheet: bytes) -> Iterator[tuple[str, bytes]]:
    writer = PdfWriter(clone_from=io.BytesIO(sheet))
    for _ in range(99):
        writer.add_page(writer.pages[0])
    writer.write(file := io.BytesIO())
    yield "A set of 100 such sheets", file.getvalue()
    chance, drawing = random.Random(1), ezdxf.new(units=4)
    for number in range(50_000):
        x, y = chance.uniform(0, 60_000), chance.uniform(0, 40_000)
        drawing.modelspace().add_line((x, y), (x + chance.uniform(0, 900), y))
        if number % 50 == 0:
            drawing.modelspace().add_text(f"ROOM {number}", height=200).set_placement((x, y))
    drawing.write(text := io.StringIO())
    yield "A DXF of 50,000 lines and 1,000 texts", text.getvalue().encode()
    Image.linear_gradient("L").resize((9933, 7016)).convert("RGB").save(file := io.BytesIO(), "JPEG")
    yield "A colour scan of A1 at 300 dpi", file.getvalue()


def time_documents(api: Api, project: str, digests: list[str], runs: int) -> None:
    traced = design("traced-floor")
    (storey,) = traced["storeys"]
    storey["sheet"]["drawing"] = digests[0]
    asked = {
        "design": traced,
        "storey": storey["id"],
        "sheet": storey["sheet"] | {"drawing": digests[-1]},
        "align": True,
    }
    print(
        "Comparing two issues:",
        spread([job(api, f"{project}drawing-differences/", asked)[1] for _ in range(runs)]),
    )
    waits = [job(api, f"{api.new_project(traced)}marked-up-plan/", {})[1] for _ in range(runs)]
    print("The marked-up plan's PDF:", spread(waits))


def main() -> int:
    options = parser(__doc__)
    options.add_argument("sheet", nargs="?", type=Path)
    options.add_argument("--runs", type=int, default=3)
    arguments = options.parse_args()
    sheet = arguments.sheet.read_bytes() if arguments.sheet else dense_sheet()
    with installation(arguments.port) as firm:
        web = firm.start_web(arguments.port + 1)
        firm.await_web(arguments.port + 1)
        firm.start_worker()
        api = Api(arguments.port + 1, firm.add_users(1)[0])
        project = api.new_project(design("office"))
        # A comment after its end makes it a file that the server has not seen.
        runs = [made_ready(api, project, sheet + b"%%%d\n" % run) for run in range(arguments.runs)]
        waits = [wait_s for _page, wait_s in runs]
        holds = verdict(
            f"The sheet is ready in {spread(waits)}; the target is {READY_S} s", max(waits) <= READY_S
        )
        time_tiles(api, runs[0][0])
        time_documents(api, project, [page.split("/")[3] for page, _wait_s in runs], arguments.runs)
        for title, content in other_drawings(sheet):
            print(
                f"{title}, {len(content) / 1e6:.1f} MB, is ready in {made_ready(api, project, content)[1]:.1f} s"
            )
        print(f"The web process's peak memory: {peak_megabytes(web)} MB")
    return 0 if holds else 1


if __name__ == "__main__":
    sys.exit(main())

"""Send a server what is past its limits, or within them and costly, with its memory capped. Linux only.

usage: .venv/bin/python benchmarks/limits.py [--time-limit 30] [--gigabytes 2]

Each line gives the answer, the wait, and the server's peak memory so far. Then several users send heavy work at
once, while another has a small design analysed. It exits 1 on a server error, or if an answer takes more than twice
the time limit.
"""

import io
import resource
import subprocess
import sys
import time
import zipfile
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from heavy_designs import HEAVY
from installation import Api, design, installation, parser, peak_megabytes, timed, verdict
from PIL import Image


def oversized(project: str) -> Iterator[tuple[str, str, dict[str, Any]]]:
    bodies = {
        "A body of 17 MB": b" " * 17 * 2**20,
        "Nested a million deep": b"[" * 10**6,
        "Five million empty lists": b"[" + b"[]," * 5 * 10**6 + b"[]]",
    }
    for title, body in bodies.items():
        yield title, "calculate/", {"data": body, "headers": {"Content-Type": "application/json"}}
    image, workbook = io.BytesIO(), io.BytesIO()
    Image.new("1", (12_000, 12_000)).save(image, "PNG")
    with zipfile.ZipFile(workbook, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", b" " * 300 * 10**6)
    for title, route, name, content in [
        ("An upload of 101 MB", f"{project}site-drawings/", "plan.png", bytes(101 * 2**20)),
        ("An image of 144 megapixels", f"{project}site-drawings/", "plan.png", image.getvalue()),
        ("A workbook that unpacks to 300 MB", "import/network/preview/", "ducts.xlsx", workbook.getvalue()),
    ]:
        yield title, route, {"files": {"file": (name, content)}}
    for title, route, make in HEAVY:
        choice = {"analyse": {"receiver": "r0"}, "level-map": {"room": "r0"}}.get(route, {})
        yield title, f"{route}/", {"body": make() if route == "calculate" else {"design": make(), **choice}}


def crowds(project: str) -> Iterator[tuple[str, int, str, dict[str, Any]]]:
    image = io.BytesIO()
    Image.new("RGBA", (8000, 5000), "white").save(image, "PNG")
    upload = {"files": {"file": ("plan.png", image.getvalue())}}
    yield "Five images of 40 megapixels", 5, f"{project}site-drawings/", upload
    yield (
        "Eight analyses of the connected tower",
        8,
        "analyse/",
        {"body": {"design": design("tower-connected")}},
    )


def send_at_once(
    server: subprocess.Popen[bytes], users: list[Api], title: str, route: str, request: Any
) -> bool:
    """The first user is the bystander."""
    small, waits_s = {"design": design("office")}, []
    with ThreadPoolExecutor(len(users)) as pool:
        sent = [pool.submit(user, "POST", route, **request) for user in users[1:]]
        statuses = set()
        while not all(each.done() for each in sent):
            status, wait_s = timed(users[0], "POST", "analyse/", small)
            statuses.add(status)
            waits_s.append(wait_s)
            time.sleep(0.1)
    answers = Counter(each.result().status_code for each in sent)
    told_to_wait = all(each.result().ok or "Retry-After" in each.result().headers for each in sent)
    line = f"{title}: {dict(answers)}, {peak_megabytes(server)} MB; a small analysis took at most {max(waits_s):.1f} s"
    return verdict(line, told_to_wait and statuses == {200})


def main() -> bool:
    command = parser(__doc__)
    command.add_argument("--time-limit", type=int, default=30, help="DUCTNOISE_REQUEST_TIME_LIMIT_S")
    command.add_argument("--gigabytes", type=int, default=2, help="the cap on the server's data")
    options, held = command.parse_args(), []
    with installation(options.port) as firm:
        server = firm.start_web(options.port + 1, DUCTNOISE_REQUEST_TIME_LIMIT_S=str(options.time_limit))
        resource.prlimit(server.pid, resource.RLIMIT_DATA, (options.gigabytes * 2**30,) * 2)
        firm.await_web(options.port + 1)
        users = [Api(options.port + 1, token) for token in firm.add_users(9)]
        api = users[0]
        project = api.new_project(design("office"))
        for title, route, request in oversized(project):
            start = time.perf_counter()
            response = api("POST", route, **request)
            waited, answer = time.perf_counter() - start, response.json()
            said = (
                answer["faults"][0]["message"]
                if answer.get("faults")
                else not response.ok and answer["detail"]
            )
            line = (
                f"{title:<42}{response.status_code}{waited:6.1f} s{peak_megabytes(server):5} MB  {said or ''}"
            )
            held.append(verdict(line[:150], response.status_code < 500 and waited < 2 * options.time_limit))
        for title, count, route, request in crowds(project):
            held.append(send_at_once(server, users[: count + 1], title, route, request))
    return all(held)


if __name__ == "__main__":
    sys.exit(not main())

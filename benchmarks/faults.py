"""Break an installation on purpose, and check that nothing acknowledged is lost.

usage: .venv/bin/python benchmarks/faults.py [--kills 5]

It moves a firm from SQLite to PostgreSQL with `backup` and `restore`, kills the web process in the middle of
saves, kills workers in the middle of jobs, crashes the database under both, and freezes it.
It exits 1 unless every claim holds.
"""

import random
import sys
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import psycopg
import requests
from installation import Api, Installation, design, installation, parser, timed, verdict, wait_for

_WRITING = (
    "SELECT 1 FROM pg_stat_activity WHERE backend_xid IS NOT NULL AND query LIKE '%INTO projects_element%'"
)


def move_from_sqlite(firm: Installation, port: int) -> tuple[str, bool]:
    """Returns a user's token. The server on SQLite is still running while it is backed up."""
    old = firm.start_web(port, DATABASE_URL="")
    firm.await_web(port)
    api = Api(port, firm.add_users(1, DATABASE_URL="")[0])
    paths = ["projects/", "catalog/silencer/"]
    for name in ("office", "five-routes"):
        project = api.new_project(design(name))
        title_block = {"letter": "A", "purpose": "For approval", "prepared_by": "User"}
        revision = f"{project}revisions/{api('POST', f'{project}revisions/', title_block).json()['id']}/"
        paths += [place + part for place in (project, revision) for part in ("design/", "result/")]
    before = [api("GET", path) for path in paths]
    backup = firm.manage("backup", "-", DATABASE_URL="")
    old.terminate()
    old.wait()
    firm.manage("restore", "-", stdin=backup)
    firm.start_web(port)
    firm.await_web(port)
    same = all(
        was.ok and api("GET", path).json() == was.json() for path, was in zip(paths, before, strict=True)
    )
    return api.token, verdict(f"from SQLite to PostgreSQL: {len(paths)} answers are the same", same)


def save_through(firm: Installation, api: Api, fault: Callable[[], None], mend: Callable[[], None]) -> str:
    """Each save of the tower numbers all its elements, so that a half-saved design would hold two numbers."""
    tower = design("tower")
    project = api.new_project(tower)

    def elements(of: dict[str, Any]) -> list[dict[str, Any]]:
        return [element for system in of["systems"] for element in system["elements"]]

    def keep_saving() -> tuple[int, str]:
        acknowledged = 0
        while True:
            for element in elements(tower):
                element["note"] = str(acknowledged + 1)
            try:
                response = api("PUT", f"{project}design/", tower)
            except requests.RequestException:
                return acknowledged, "no answer"
            if not response.ok:
                return acknowledged, str(response.status_code)
            acknowledged += 1

    with ThreadPoolExecutor(1) as pool:
        saving = pool.submit(keep_saving)
        wait_for(lambda: int(api("GET", project).json()["etag"].strip('"')) > 2)
        with psycopg.connect(firm.environment["DATABASE_URL"], autocommit=True) as watcher:
            time.sleep(random.uniform(0, 0.3))
            while not (watcher.execute(_WRITING).fetchone() or saving.done()):
                time.sleep(0.002)
        fault()
        acknowledged, answer = saving.result()
    mend()
    numbers = {element["note"] for element in elements(api("GET", f"{project}design/").json())}
    outcomes = {str(acknowledged): "undone", str(acknowledged + 1): "kept whole"}
    return f"{answer}, {outcomes.get(numbers.pop(), 'LOST') if len(numbers) == 1 else 'TORN'}"


def running_job(api: Api) -> dict[str, Any]:
    job = api(
        "POST", f"{api.new_project(design('tower-slots'))}selection/", {"request": {"time_limit_s": 5}}
    ).json()
    wait_for(lambda: api("GET", f"jobs/{job['id']}/").json()["state"] != "queued")
    return job


def kill_the_server(firm: Installation, api: Api, kills: int) -> bool:
    def start_again() -> None:
        firm.processes[-1].wait()
        firm.start_web(api.port)
        firm.await_web(api.port)

    ends = Counter(save_through(firm, api, firm.processes[-1].kill, start_again) for _ in range(kills))
    safe = ends.keys() <= {"no answer, undone", "no answer, kept whole"}
    return verdict(f"server killed while writing a design: {dict(ends)}", safe)


def kill_workers(firm: Installation, api: Api) -> bool:
    worker, outcomes = firm.start_worker(), []
    for kills in (1, 2):
        job = running_job(api)
        for attempt in range(1, kills + 1):
            line = f"Job {job['id']} started, attempt {attempt}"
            wait_for(lambda line=line: line in firm.log)
            worker.kill()
            worker = firm.start_worker()
        outcomes.append(api.finished_job(job))
    once, twice = outcomes
    return all(
        [
            verdict(f"worker killed in a job: {once['state']}", once["state"] == "done"),
            verdict(f"and killed twice: {twice['state']}, “{twice['message']}”", twice["state"] == "failed"),
        ]
    )


def crash_the_database(firm: Installation, api: Api) -> bool:
    jobs, statuses = [], []

    def crash_in_a_job() -> None:
        jobs.append(running_job(api))
        firm.stop_database()

    def start_again() -> None:
        statuses.extend(api("GET", path).status_code for path in ("/healthz", "projects/"))
        statuses.append(api("GET", "/", cookies={"sessionid": "x" * 32}).status_code)
        time.sleep(3)
        firm.start_database()
        firm.await_web(api.port)

    ends = [save_through(firm, api, fault, start_again) for fault in (firm.stop_database, crash_in_a_job)]
    state = api.finished_job(jobs[0])["state"]
    return all(
        [
            verdict(f"database crashed in a save: {ends}", set(ends) <= {"503, undone", "503, kept whole"}),
            verdict(f"meanwhile the server answered {statuses}", set(statuses) == {503}),
            verdict(f"the same worker took its job up again: {state}", state == "done"),
        ]
    )


def freeze_the_database(firm: Installation, api: Api) -> bool:
    """With more requests waiting than the server has threads, some on connections that were open already."""
    with ThreadPoolExecutor(40) as pool:
        list(pool.map(lambda _: api("GET", "projects/"), range(40)))
        with firm.database_frozen():
            answers = list(pool.map(lambda path: timed(api, "GET", path), ["/healthz", "projects/"] * 20))
            later = timed(api, "GET", "/healthz")
    statuses, longest_s = {status for status, _ in [*answers, later]}, max(wait for _, wait in answers)
    wait_for(lambda: api("GET", "projects/").ok)
    return verdict(
        f"database frozen: 40 requests got {statuses} within {longest_s:.1f} s, then /healthz in {later[1]:.2f} s",
        statuses == {503} and longest_s < 10 and later[1] < 1,
    )


def main() -> bool:
    command = parser(__doc__)
    command.add_argument("--kills", type=int, default=5, help="of the web process")
    options = command.parse_args()
    with installation(options.port) as firm:
        token, moved = move_from_sqlite(firm, options.port + 1)
        api = Api(options.port + 1, token)
        held = [
            kill_the_server(firm, api, options.kills),
            kill_workers(firm, api),
            crash_the_database(firm, api),
            freeze_the_database(firm, api),
        ]
        quiet = verdict(
            "no token or traceback in the log", token not in firm.log and "Traceback" not in firm.log
        )
        if not quiet:
            print(firm.log.partition("Traceback")[2][:6000])
        return moved and quiet and all(held)


if __name__ == "__main__":
    sys.exit(not main())

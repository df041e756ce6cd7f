"""A busy installation on PostgreSQL: 20 users editing for a minute, then 18 clients asking for one PDF.

usage: .venv/bin/python benchmarks/firm.py [--users 20] [--seconds 60] [--pause 1] [--only editors|clients]

The editors have two web processes and two workers. Four users share each project, a copy of the office example.
A user reads it, adds a numbered mark to its note, changes an airflow, has it analysed and saves it with If-Match,
starting over on a 412. Every request goes to either web process. Each user also starts one silencer selection.

The clients have one web process and one worker, whose mail server accepts connections and never speaks. Each is
emailed a review link, and all ask for the revision's PDF at once. Meanwhile another firm saves, and /healthz is asked.

It exits 1 unless every claim holds.
"""

import argparse
import random
import re
import socket
import statistics
import sys
import time
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from typing import Any
from urllib.parse import urlsplit

import requests
from installation import Api, design, installation, parser, peak_megabytes, timed, verdict, wait_for

USERS_ON_A_PROJECT = 4
CLIENTS = 18
LONGEST_WAIT_S = 1


class User:
    def __init__(self, number: int, servers: list[Api], project: str) -> None:
        self.number, self.servers, self.project = number, servers, project
        self.chance = random.Random(number)
        self.saved: list[str] = []
        self.replies: list[tuple[str, int, float]] = []
        self.job: dict[str, Any] = {}

    def ask(self, action: str, *request: Any, **options: Any) -> requests.Response:
        start = time.perf_counter()
        response = self.chance.choice(self.servers).patiently(*request, **options)
        self.replies.append((action, response.status_code, time.perf_counter() - start))
        return response

    def edit(self) -> bool:
        opened = self.ask("open", "GET", f"{self.project}design/")
        draft, mark = opened.json(), f"{self.number}.{len(self.saved)}"
        draft["note"] += f" {mark}"
        outlet = self.chance.choice([e for e in draft["systems"][0]["elements"] if e["kind"] == "terminal"])
        outlet["flow_m3h"] += self.chance.choice([-1, 1])
        self.ask("analyse", "POST", "analyse/", {"design": draft, "receiver": outlet["room"]})
        saved = self.ask(
            "save", "PUT", f"{self.project}design/", draft, headers={"If-Match": opened.headers["ETag"]}
        )
        if saved.ok:
            self.saved.append(mark)
        return saved.ok

    def work(self, seconds: float, pause_s: float) -> None:
        start, job_after_s = time.monotonic(), self.chance.uniform(0, seconds / 2)
        while (elapsed := time.monotonic() - start) < seconds or not self.job:
            if self.edit():
                time.sleep(self.chance.uniform(0, 2 * pause_s))
            if not self.job and elapsed > job_after_s:
                self.job = self.ask("select", "POST", f"{self.project}selection/", {}).json()


def print_times(users: list[User]) -> None:
    times = defaultdict(list)
    for action, _status, seconds in (reply for user in users for reply in user.replies):
        times[action].append(1000 * seconds)
    for action, found in times.items():
        high = sorted(found)[int(0.95 * len(found))]
        print(
            f"{action:<8}{len(found):6} requests, median {statistics.median(found):.0f} ms, 95% {high:.0f} ms"
        )


def editors(options: argparse.Namespace) -> bool:
    with installation(options.port) as firm:
        ports = [options.port + 1, options.port + 2]
        servers = [firm.start_web(port) for port in ports]  # together, so that both try to migrate
        for port in ports:
            firm.await_web(port)
            firm.start_worker()
        tokens = firm.add_users(options.users)
        api = Api(ports[0], tokens[0])
        projects = [api.new_project(design("office") | {"note": ""}) for _ in tokens[::USERS_ON_A_PROJECT]]
        users = [
            User(n, [Api(port, token) for port in ports], projects[n // USERS_ON_A_PROJECT])
            for n, token in enumerate(tokens)
        ]
        with ThreadPoolExecutor(len(users)) as pool:
            list(pool.map(lambda user: user.work(options.seconds, options.pause), users))

        states = Counter(api.finished_job(user.job)["state"] for user in users)
        starts = Counter(map(int, re.findall(r"Job (\d+) started", firm.log)))
        stored = [mark for each in projects for mark in api("GET", f"{each}design/").json()["note"].split()]
        saved = [mark for user in users for mark in user.saved]
        statuses = Counter(status for user in users for _, status, _ in user.replies)
        print_times(users)
        print("Peak memory of the web processes:", *(f"{peak_megabytes(each)} MB" for each in servers))
        claims = {
            f"no error: {dict(statuses)}": statuses.keys() <= {200, 202, 412} and " ERROR " not in firm.log,
            f"no lost edit: {len(saved)} acknowledged, {len(stored)} stored": sorted(saved) == sorted(stored),
            f"each job run once: {dict(states)}": starts == Counter(user.job["id"] for user in users)
            and states.keys() == {"done"},
            "no token in the log": not any(token in firm.log for token in tokens),
        }
        return all_hold(claims)


def clients(options: argparse.Namespace) -> bool:
    with installation(options.port) as firm, socket.create_server(("127.0.0.1", 0)) as smtp:
        port = options.port + 1
        hanging = {"DUCTNOISE_SMTP_HOST": "127.0.0.1", "DUCTNOISE_SMTP_PORT": str(smtp.getsockname()[1])}
        firm.start_web(port, **hanging)
        firm.await_web(port)
        firm.start_worker(**hanging)
        sender, neighbour, stranger = (
            Api(port, token) for token in [*firm.add_users(1), *firm.add_users(1), ""]
        )
        project, draft = sender.new_project(design("office")), design("office")
        own_design = f"{neighbour.new_project(draft)}design/"
        title_block = {"letter": "A", "purpose": "For approval", "prepared_by": "User"}
        links = (
            f"{project}revisions/{sender('POST', f'{project}revisions/', title_block).json()['id']}/links/"
        )

        invited = [{"label": f"Client {n}", "email": f"client{n}@example.com"} for n in range(CLIENTS)]
        paths = [urlsplit(sender("POST", links, each).json()["url"]).path for each in invited]
        answers: dict[str, list[tuple[int, float]]] = {"another firm's save": [], "/healthz": []}
        start = time.monotonic()
        with ThreadPoolExecutor(CLIENTS) as pool:
            asking = [pool.submit(stranger.patiently, "GET", f"{path}report.pdf") for path in paths]
            while not all(each.done() for each in asking):
                draft["note"] = str(time.monotonic())
                answers["another firm's save"].append(timed(neighbour, "PUT", own_design, draft))
                answers["/healthz"].append(timed(stranger, "GET", "/healthz"))
                time.sleep(0.05)
        pdfs, took_s = {each.result().content for each in asking}, time.monotonic() - start
        renders = len(re.findall(r"Job \d+ done", firm.log))
        wait_for(lambda: "could not be sent" in firm.log)
        claims = {
            f"{CLIENTS} clients had the same PDF within {took_s:.1f} s; renders: {renders}": len(pdfs)
            == renders
            == 1
            and pdfs.pop().startswith(b"%PDF"),
            "the mail server hung": "timed out" in firm.log,
        }
        for what, found in answers.items():
            waits_s = [wait_s for _, wait_s in found]
            figures = (
                f"median {1000 * statistics.median(waits_s):.0f} ms, longest {1000 * max(waits_s):.0f} ms"
            )
            holds = {status for status, _ in found} == {200} and max(waits_s) < LONGEST_WAIT_S
            claims[f"{what}, {len(found)} times: {figures} (wanted: under {LONGEST_WAIT_S} s)"] = holds
        return all_hold(claims)


def all_hold(claims: dict[str, bool]) -> bool:
    for claim, holds in claims.items():
        verdict(claim, holds)
    return all(claims.values())


def main() -> bool:
    command = parser(__doc__)
    command.add_argument("--users", type=int, default=20)
    command.add_argument("--seconds", type=float, default=60)
    command.add_argument(
        "--pause", type=float, default=1, help="a user's mean time between edits, in seconds"
    )
    command.add_argument("--only", choices=["editors", "clients"])
    options = command.parse_args()
    held = [part(options) for part in (editors, clients) if options.only in {None, part.__name__}]
    return all(held)


if __name__ == "__main__":
    sys.exit(not main())

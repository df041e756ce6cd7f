"""A firm's installation on loopback: PostgreSQL, and the commands that docker-compose.yml gives its containers."""

import argparse
import json
import os
import re
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psycopg
import requests

ROOT = Path(__file__).resolve().parent.parent
DUCTNOISE = str(Path(sys.executable).with_name("ductnoise"))
_PROGRAMS = max(Path("/usr/lib/postgresql").glob("*/bin"), default=Path())  # where Debian keeps them
_UNPRIVILEGED = ["runuser", "-u", "nobody", "--"] if os.getuid() == 0 else []  # PostgreSQL refuses root
_ADD_USERS = """
from ductnoise.accounts.models import *
team = Team.objects.create(name="Example Acoustics")
for n in range({count}):
    user = User.objects.create_user(f"user{{n}}@firm{{team.pk}}.example.com", name=f"User {{n}}")
    Membership.objects.create(team=team, user=user, role="editor")
    print(ApiToken.issue(user, "benchmark")[1])
"""


def parser(description: str | None) -> argparse.ArgumentParser:
    made = argparse.ArgumentParser(description=description, formatter_class=argparse.RawTextHelpFormatter)
    made.add_argument("--port", type=int, default=8770, help="the database's; servers take the next ones")
    return made


def design(name: str) -> dict[str, Any]:
    folder = "benchmarks/designs" if name.startswith("tower") else "ductnoise/examples"
    return json.loads((ROOT / folder / f"{name}.json").read_text("utf-8"))


def wait_for(condition: Callable[[], Any], seconds: float = 300) -> Any:
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        with suppress(requests.ConnectionError):
            if found := condition():
                return found
        time.sleep(0.1)
    raise TimeoutError


def timed(api: "Api", *request: Any, **options: Any) -> tuple[int, float]:
    """The status, and the wait in seconds."""
    start = time.perf_counter()
    return api(*request, **options).status_code, time.perf_counter() - start


def verdict(claim: str, holds: bool) -> bool:
    print(f"{'ok    ' if holds else 'FAILED'} {claim}", flush=True)
    return holds


@dataclass
class Api:
    port: int
    token: str

    def patiently(self, *request: Any, **options: Any) -> requests.Response:
        """As the editor does: a request that is told when to come back, comes back."""
        while (
            response := self(*request, **options)
        ).status_code == 503 and "Retry-After" in response.headers:
            time.sleep(int(response.headers["Retry-After"]))
        return response

    def __call__(self, method: str, path: str, body: Any = None, **options: Any) -> requests.Response:
        with requests.Session() as session:
            session.trust_env = False  # no proxy
            if self.token:
                session.headers["Authorization"] = f"Bearer {self.token}"
            url = f"http://127.0.0.1:{self.port}" + (path if path.startswith("/") else f"/api/v1/{path}")
            return session.request(method, url, json=body, timeout=600, **options)

    def new_project(self, content: dict[str, Any]) -> str:
        return f"projects/{self('POST', 'projects/', {'design': content}).json()['id']}/"

    def finished_job(self, job: dict[str, Any]) -> dict[str, Any]:
        def finished() -> Any:
            now = self("GET", f"jobs/{job['id']}/").json()
            return now.get("state") in {"done", "failed", "cancelled"} and now

        return wait_for(finished)


class Installation:
    def __init__(self, folder: Path, cluster: Path, port: int) -> None:
        self.folder, self.cluster, self.port = folder, cluster, port
        self.processes: list[subprocess.Popen[bytes]] = []
        self.environment = {k: v for k, v in os.environ.items() if not k.startswith("DUCTNOISE_")} | {
            "DATABASE_URL": f"postgresql://ductnoise@127.0.0.1:{port}/postgres",
            "DUCTNOISE_SECRET_KEY": secrets.token_hex(),
            "DUCTNOISE_DATA": str(folder),
        }

    def postgres(self, program: str, *words: str) -> None:
        command = [*_UNPRIVILEGED, str(_PROGRAMS / program), "--pgdata", str(self.cluster / "data"), *words]
        subprocess.run(command, cwd=self.cluster, check=True, stdout=subprocess.DEVNULL)

    def start_database(self) -> None:
        options = f"-c listen_addresses=127.0.0.1 -p {self.port} -k {self.cluster}"
        self.postgres("pg_ctl", "--wait", "--log", str(self.cluster / "log"), "--options", options, "start")

    def stop_database(self) -> None:
        """As a crash would: with no checkpoint."""
        self.postgres("pg_ctl", "--mode", "immediate", "stop")

    @contextmanager
    def database_frozen(self) -> Iterator[None]:
        """Its connections stay open, and the system goes on accepting new ones."""
        with psycopg.connect(self.environment["DATABASE_URL"]) as connection:
            others = connection.execute("SELECT pid FROM pg_stat_activity WHERE pid <> pg_backend_pid()")
            pids = [int((self.cluster / "data" / "postmaster.pid").read_text().split()[0])]
            pids += [pid for (pid,) in others]

        def tell_all(order: signal.Signals) -> None:
            for pid in pids:
                with suppress(ProcessLookupError):
                    os.kill(pid, order)

        try:
            tell_all(signal.SIGSTOP)
            yield
        finally:
            tell_all(signal.SIGCONT)

    def start(self, *words: str, **variables: str) -> subprocess.Popen[bytes]:
        with (self.folder / "log").open("ab") as log:
            environment = self.environment | variables
            self.processes.append(
                subprocess.Popen([DUCTNOISE, *words], env=environment, stdout=log, stderr=log)
            )
        return self.processes[-1]

    def start_web(self, port: int, **variables: str) -> subprocess.Popen[bytes]:
        return self.start("serve", "--port", str(port), "--no-worker", **variables)

    def start_worker(self, **variables: str) -> subprocess.Popen[bytes]:
        alive = self.folder / f"alive-{len(self.processes)}"
        worker = self.start("manage", "run_jobs", "--alive-file", str(alive), **variables)
        wait_for(alive.exists)
        return worker

    def await_web(self, port: int) -> None:
        wait_for(lambda: Api(port, "")("GET", "/healthz").ok)

    def manage(self, *words: str, stdin: bytes = b"", **variables: str) -> bytes:
        command, environment = [DUCTNOISE, "manage", *words], self.environment | variables
        return subprocess.run(
            command, env=environment, input=stdin, stdout=subprocess.PIPE, check=True
        ).stdout

    def add_users(self, count: int, **variables: str) -> list[str]:
        """The API tokens of a new firm's editors."""
        printed = self.manage("shell", "--command", _ADD_USERS.format(count=count), **variables)
        return re.findall(r"dn_\S+", printed.decode())

    @property
    def log(self) -> str:
        return (self.folder / "log").read_text("utf-8")


@contextmanager
def installation(port: int) -> Iterator[Installation]:
    for taken in range(port, port + 3):  # fail now, and not by talking to somebody else's server
        socket.create_server(("127.0.0.1", taken)).close()
    made = subprocess.check_output(
        [*_UNPRIVILEGED, "mktemp", "-d", "/tmp/ductnoise-postgres.XXXXXX"], text=True
    )
    with tempfile.TemporaryDirectory() as folder:
        firm = Installation(Path(folder), Path(made.strip()), port)
        try:
            firm.postgres("initdb", "--auth=trust", "--username=ductnoise", "--encoding=UTF8", "--locale=C")
            firm.start_database()
            yield firm
        except Exception:
            print(firm.log[-3000:] if firm.processes else "", file=sys.stderr)
            raise
        finally:
            for process in firm.processes:
                process.kill()
                process.wait()
            with suppress(subprocess.CalledProcessError):
                firm.stop_database()
            shutil.rmtree(firm.cluster)


def peak_megabytes(process: subprocess.Popen[bytes]) -> int:
    """On Linux."""
    return int(re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[0]) // 1024

"""What can be tried of the image and the Compose file without a Docker engine."""

import json
import os
import re
import shlex
import shutil
import socket
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(("status", "exit_code"), [(200, 0), (503, 1)])
def test_the_health_check_asks_the_server_and_no_proxy(status, exit_code):
    class Health(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(status if self.path == "/healthz" else 404)
            self.end_headers()

    _, *arguments = json.loads(re.search(r"HEALTHCHECK.*\n +CMD (.*)", (ROOT / "Dockerfile").read_text())[1])
    with HTTPServer(("127.0.0.1", 0), Health) as server, socket.socket() as proxy:
        proxy.bind(("127.0.0.1", 0))  # and refuses every connection
        threading.Thread(target=server.handle_request, daemon=True).start()
        done = subprocess.run(
            [sys.executable, *(each.replace("8000", str(server.server_port)) for each in arguments)],
            env=os.environ | {"http_proxy": f"http://127.0.0.1:{proxy.getsockname()[1]}", "no_proxy": ""},
            capture_output=True,
        )
    assert (done.returncode, done.stderr) == (exit_code, b"")


@pytest.fixture
def environments(tmp_path):
    """`environments(*lines)` is what each service is given, with those lines added to the manual's .env."""
    compose = shutil.which("docker-compose") or pytest.skip("docker-compose is not on PATH")
    shutil.copy(ROOT / "docker-compose.yml", tmp_path)
    first_step = re.search(r"^python3 (-c .*\.env.*)", (ROOT / "docs/deployment.md").read_text("utf-8"), re.M)
    subprocess.run([sys.executable, *shlex.split(first_step[1])], cwd=tmp_path, check=True)

    def read(*lines):
        with (tmp_path / ".env").open("a") as file:
            print(*lines, sep="\n", file=file)
        command = [compose, "config", "--format", "json"]
        printed = subprocess.check_output(command, cwd=tmp_path, env={"HOME": str(tmp_path)}, text=True)
        services = json.loads(printed.replace("$$", "$"))["services"]  # it prints a $ doubled
        return {name: service["environment"] for name, service in services.items()}

    return read


def test_compose_uses_its_own_database_unless_another_is_named(environments):
    assert environments()["web"]["DATABASE_URL"] == "postgresql://ductnoise@database/ductnoise"
    given = environments("DATABASE_URL='postgresql://noise@elsewhere/noise'")
    assert {given[name]["DATABASE_URL"] for name in ("web", "worker")} == {
        "postgresql://noise@elsewhere/noise"
    }


def test_a_password_written_as_the_manual_says_arrives_whole(environments):
    password = "pa$s ${word} #1"
    given = environments(f"POSTGRES_PASSWORD='{password}'", f"DUCTNOISE_SMTP_PASSWORD='{password}'")
    assert given["database"]["POSTGRES_PASSWORD"] == given["web"]["PGPASSWORD"] == password
    assert given["worker"]["DUCTNOISE_SMTP_PASSWORD"] == password

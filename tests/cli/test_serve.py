import os
import re
import socket
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

import pytest

COMMAND = [sys.executable, "-m", "ductnoise"]


@pytest.fixture
def environment(tmp_path):
    inherited = {
        name: value for name, value in os.environ.items() if not name.startswith(("DATABASE", "DJANGO"))
    }
    return inherited | {"DUCTNOISE_DATA": str(tmp_path / "unused")}


@pytest.mark.slow
def test_the_first_start_needs_no_libpq_and_prints_a_link_that_no_log_repeats(tmp_path, environment):
    (tmp_path / "psycopg.py").write_text(
        "raise ImportError('no pq wrapper available')"
    )  # as on Windows on ARM
    environment["PYTHONPATH"] = str(tmp_path)
    command = [*COMMAND, "serve", "--port", "0", "--no-worker", "--data", tmp_path / "data"]
    with subprocess.Popen(
        command, env=environment, text=True, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as server:
        try:
            link = next(line.strip() for line in server.stdout if "/accounts/setup/" in line)
            address, token = re.fullmatch(r"(http://127.0.0.1:\d+)/accounts/setup/(.+)/", link).groups()
            fetch = build_opener(ProxyHandler({})).open
            assert b"Create the first account" in fetch(link).read()
            assert [fetch(address + path).status for path in ["/healthz", "/static/site.css"]] == [200, 200]
        finally:
            server.terminate()
        log = server.stderr.read()

    assert server.returncode == 0
    assert "GET /accounts/setup/[hidden]/ 200" in log
    assert token not in log
    assert (tmp_path / "data" / "ductnoise.sqlite3").exists()
    assert not (tmp_path / "unused").exists()


def test_a_taken_port_is_said_in_one_line(environment):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        command = [*COMMAND, "serve", "--port", str(taken.getsockname()[1])]
        done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n"), "--port" in done.stderr) == (2, 1, True)


@pytest.mark.slow
def test_the_deployment_checks_are_clean_behind_https(environment):
    command = [*COMMAND, "manage", "check", "--deploy", "--fail-level", "WARNING"]
    environment["DUCTNOISE_URL"] = "https://noise.example.com"
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("words", [["serve", "--port", "0"], ["manage", "migrate"]])
def test_a_data_folder_that_cannot_be_written_is_named_with_the_reason(tmp_path, environment, words):
    (tmp_path / "a file").touch()  # permissions would not stop root
    environment["DUCTNOISE_DATA"] = str(tmp_path / "a file" / "data")
    done = subprocess.run([*COMMAND, *words], env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1), done.stderr
    assert re.search(rf"{re.escape(environment['DUCTNOISE_DATA'])}.*: Not a directory", done.stderr)

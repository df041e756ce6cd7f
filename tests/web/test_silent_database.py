"""A PostgreSQL server that accepts connections and says nothing. benchmarks/faults.py also freezes a real one."""

import os
import socket
import subprocess
import sys
import time
from contextlib import suppress

import pytest

ASK = """
import django
django.setup()
from django.test import Client
print(Client(headers={"Host": "localhost"}).get("/healthz").status_code)
"""


def let_in(line):
    """PostgreSQL's protocol: authentication is done, three parameters, and ready for a query."""
    line.recv(1024)
    parameters = [b"server_version\x0015.0\0", b"client_encoding\0UTF8\0", b"TimeZone\0UTC\0"]
    for kind, body in [(b"R", bytes(4)), *((b"S", each) for each in parameters), (b"Z", b"I")]:
        line.sendall(kind + (len(body) + 4).to_bytes(4) + body)


@pytest.mark.slow
@pytest.mark.parametrize("lets_in", [False, True], ids=["silent at once", "silent after the login"])
def test_the_health_check_answers_503(lets_in):
    with socket.create_server(("127.0.0.1", 0)) as database:
        url = (
            f"postgresql://user@127.0.0.1:{database.getsockname()[1]}/name?sslmode=disable&gssencmode=disable"
        )
        environment = os.environ | {"DATABASE_URL": url, "DJANGO_SETTINGS_MODULE": "ductnoise.settings"}
        database.settimeout(0.1)
        lines, deadline = [], time.monotonic() + 120
        with subprocess.Popen([sys.executable, "-c", ASK], env=environment, stdout=subprocess.PIPE) as server:
            while server.poll() is None and time.monotonic() < deadline:
                with suppress(TimeoutError):
                    lines.append(database.accept()[0])
                    if lets_in:
                        let_in(lines[-1])
            server.kill()
            assert server.stdout.read().split() == [b"503"]
        for line in lines:
            line.close()

"""The time and storage that issuing a revision takes, and the size of a client's page for one room.

usage: python benchmarks/revisions.py [--runs N]

It issues through the API, in this process, into a new SQLite database. On a busy machine read the CPU time.
It exits 1 if a target is missed.
"""

import argparse
import logging
import os
import statistics
import sys
import tempfile
import time
from dataclasses import dataclass
from typing import Any

import django
from django.core.management import call_command
from django.test import Client
from installation import design, verdict

from ductnoise.i18n import LANGUAGES

Json = dict[str, Any]


@dataclass
class Figures:
    elapsed_s: list[float]
    cpu_s: list[float]
    stored_mb: float
    page_kb: float  # the largest of any room in any language, uncompressed

    @property
    def seconds(self) -> float:
        return statistics.median(self.elapsed_s)

    def __str__(self) -> str:
        def spread(runs: list[float]) -> str:
            return f"{statistics.median(runs):.2f} s ({min(runs):.2f} to {max(runs):.2f})"

        stored = f"{self.stored_mb:.2f} MB stored; a room's page up to {self.page_kb:.0f} kB"
        return f"{spread(self.elapsed_s)} elapsed, {spread(self.cpu_s)} CPU; {stored}"


def first_floor(tower: Json) -> Json:
    """Each floor has one system, whose id begins those of the floor's rooms."""
    system = tower["systems"][0]
    rooms = [room for room in tower["rooms"] if room["id"].startswith(system["id"])]
    ids = {room["id"] for room in rooms}
    paths = [path for path in tower["paths"] if {path["from"], path["to"]} <= ids]
    return tower | {"systems": [system], "rooms": rooms, "paths": paths}


def signed_in_client() -> Any:
    from rest_framework.test import APIClient

    from ductnoise.accounts.models import Membership, Team, User

    user = User.objects.create_user("editor@example.com", name="Editor")
    Membership.objects.create(team=Team.objects.create(name="Example Acoustics"), user=user, role="editor")
    client = APIClient(SERVER_NAME="localhost")
    client.force_login(user)
    return client


def size_of(visitor: Client, url: str) -> int:
    page = visitor.get(url)
    if page.status_code != 200:
        raise SystemExit(f"{url} did not open.")
    return len(page.content)


def measure(client: Any, content: Json, runs: int) -> Figures:
    from projects.models import Snapshot

    def post(url: str, body: Json) -> Json:
        response = client.post(url, body, format="json")
        if response.status_code != 201:
            raise SystemExit(response.text)
        return dict(response.json())

    revisions = f"/api/v1/projects/{post('/api/v1/projects/', {'design': content})['id']}/revisions/"
    elapsed_s, cpu_s = [], []
    for run in range(runs):
        elapsed, cpu = time.perf_counter(), time.process_time()
        revision = post(revisions, {"letter": str(run), "purpose": "For tender", "prepared_by": "Editor"})
        elapsed_s.append(time.perf_counter() - elapsed)
        cpu_s.append(time.process_time() - cpu)
    stored = Snapshot.objects.filter(revision=revision["id"]).values_list("content", flat=True)
    links = f"{revisions}{revision['id']}/links/"
    urls = [post(links, {"label": "Client", "language": language})["url"] for language in LANGUAGES]
    visitor = Client(SERVER_NAME="localhost")
    rooms = [f"{url}room/?id={room['id']}" for url in urls for room in content["rooms"]]
    page_bytes = max(size_of(visitor, url) for url in rooms)
    return Figures(elapsed_s, cpu_s, sum(map(len, stored)) / 1e6, page_bytes / 1e3)


def main(runs: int) -> bool:
    client, connected_design = signed_in_client(), design("tower-connected")
    measure(client, design("office"), 1)  # a running server has done its imports
    cases = {
        "the tower": design("tower"),
        "one floor of the connected tower": first_floor(connected_design),
        "the connected tower": connected_design,
    }
    found = []
    for name, content in cases.items():
        found.append(measure(client, content, runs))
        print(f"{name}: {found[-1]}", flush=True)
    tower, floor, connected = found
    slower, larger = connected.seconds / floor.seconds, connected.stored_mb / floor.stored_mb
    claims = {
        "the tower within 2 s": tower.seconds <= 2,
        "the tower within 2 MB": tower.stored_mb <= 2,
        "the connected tower within 8 s": connected.seconds <= 8,
        "the connected tower within 10 MB": connected.stored_mb <= 10,
        f"within 10 times the time of one floor: {slower:.1f}": slower <= 10,
        f"within 10 times the storage of one floor: {larger:.1f}": larger <= 10,
        "a room's page within 150 kB": max(each.page_kb for each in found) <= 150,
    }
    return all([verdict(claim, holds) for claim, holds in claims.items()])  # noqa: C419 (each one prints)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--runs", type=int, default=3)
    chosen = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("DATABASE_URL", None)
        os.environ |= {"DUCTNOISE_DATA": folder, "DJANGO_SETTINGS_MODULE": "ductnoise.settings"}
        django.setup()
        logging.disable(logging.INFO)
        call_command("migrate", verbosity=0)
        sys.exit(0 if main(chosen.runs) else 1)

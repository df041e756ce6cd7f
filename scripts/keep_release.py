"""Keep what later versions must stay compatible with, in tests/compatibility/releases/VERSION.

usage: .venv/bin/python scripts/keep_release.py [--schema-only]

That is the OpenAPI description, a backup of a small firm's database with the API's answers about it, the
example designs with their levels, and a digest of each migration. Run it for each release; the folders of earlier
ones are never touched.
"""

import argparse
import io
import json
import logging
import os
import shutil
import sys
from pathlib import Path
from typing import Any

import django

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT))
os.environ.pop("DATABASE_URL", None)
os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"  # a temporary database and a known secret key
django.setup()

from django.core.management import call_command  # noqa: E402
from django.test import Client  # noqa: E402
from django.test.utils import setup_test_environment  # noqa: E402
from PIL import Image  # noqa: E402

from ductnoise import __version__  # noqa: E402
from ductnoise.accounts.models import Membership, Team, User  # noqa: E402
from projects.examples import examples  # noqa: E402
from tests.compatibility import releases  # noqa: E402

WALL = {"name": "Wall W1", "source": "Made up for a test", "tl_db": [None, 19, 25, 34, 40, 46, 48, 52]}
DRAFT = {"format": "ductnoise/1", "name": "未完成", "rooms": [{"id": "hall", "length_m": "about 9"}]}
TITLE_BLOCK = {"letter": "A", "purpose": "For approval", "prepared_by": "Owner"}


def fill_database() -> list[str]:
    """Returns the addresses whose answers are stored, and so may never change."""
    logo = io.BytesIO()
    Image.new("RGB", (8, 8), "navy").save(logo, "PNG")
    team = Team.objects.create(name="Example Acoustics", logo=logo.getvalue(), time_zone="Asia/Tokyo")
    Membership.objects.create(team=team, user=User.objects.create_user(releases.OWNER), role="owner")
    client = releases.owners_client()

    def create(url: str, **body: Any) -> Any:
        response = client.post(url, body, format="multipart" if "file" in body else "json")
        assert response.status_code == 201, response.content
        return response.json()

    entry = create("/api/v1/catalog/partition/", **WALL)
    draft = create("/api/v1/projects/", design=DRAFT)
    project = f"/api/v1/projects/{create('/api/v1/projects/', template='office', client='A client')['id']}/"
    logo.seek(0)
    drawing = create(f"{project}site-drawings/", file=logo)
    revision = f"{project}revisions/{create(f'{project}revisions/', **TITLE_BLOCK)['id']}/"
    link = create(f"{revision}links/", label="The client")
    room = examples()["office"]["rooms"][0]["id"]
    for form in ({"subject": room, "text": "もう少し静かにできますか？"}, {"outcome": "approved"}):
        assert Client().post(link["url"], {"name": "The client", **form}).status_code == 302
    return [
        "/api/v1/projects/",
        f"/api/v1/catalog/partition/{entry['id']}/",
        f"/api/v1/projects/{draft['id']}/design/",
        *(project + part for part in ("design/", "threads/", f"site-drawings/{drawing['file']}/")),
        *(revision + part for part in ("", "design/", "result/", "links/")),
        f"{revision}analysis/?lang=ja&receiver={room}",
    ]


def keep_data(folder: Path) -> None:
    call_command("migrate", verbosity=0)
    releases.write(folder / "answers.json.gz", releases.answers(fill_database()))
    call_command("backup", str(folder / "database.backup.gz"))
    (folder / "designs").mkdir(exist_ok=True)
    for name in examples():
        shutil.copy(ROOT / "ductnoise" / "examples" / f"{name}.json", folder / "designs")
    levels = {name: releases.levels(design) for name, design in examples().items()}
    (folder / "levels.json").write_text(json.dumps(levels) + "\n", "utf-8")
    (folder / "migrations.json").write_text(
        json.dumps(releases.migration_digests(), indent=1) + "\n", "utf-8"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--schema-only", action="store_true", help="refresh only the OpenAPI description")
    schema_only = parser.parse_args().schema_only
    setup_test_environment()
    logging.disable(logging.INFO)
    folder = releases.FOLDER / __version__
    folder.mkdir(parents=True, exist_ok=True)
    releases.write(folder / "openapi.json.gz", Client().get("/api/v1/schema/").json())
    if not schema_only:
        keep_data(folder)
    print(f"Wrote {folder.relative_to(ROOT)}")


if __name__ == "__main__":
    main()

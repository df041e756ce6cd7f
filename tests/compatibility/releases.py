"""What is kept of each release, and how it is read back. scripts/keep_release.py writes it."""

import gzip
import hashlib
import json
from pathlib import Path

from rest_framework.test import APIClient

from ductnoise.accounts.models import User
from ductnoise.engine import calculate

FOLDER = Path(__file__).parent / "releases"
RELEASES = sorted(path for path in FOLDER.glob("*") if path.is_dir())
OWNER = "owner@example.com"


def read(path):
    return json.loads(gzip.decompress(path.read_bytes()))


def write(path, value):
    path.write_bytes(gzip.compress(json.dumps(value).encode(), mtime=0))


def owners_client():
    client = APIClient()
    client.force_login(User.objects.get(email=OWNER))
    return client


def answers(urls):
    """What the API tells the firm's owner: JSON as it is, and a file as its digest."""
    client, found = owners_client(), {}
    for url in urls:
        response = client.get(url)
        assert response.status_code == 200, url
        is_json = response["Content-Type"] == "application/json"
        found[url] = response.json() if is_json else hashlib.sha256(response.getvalue()).hexdigest()
    return found


def levels(design):
    return {name: each["lp_db"] for name, each in calculate(design).to_dict()["receivers"].items()}


def migration_digests():
    """By path, whatever the line endings of the checkout."""
    root = FOLDER.parents[2]
    found = (
        path
        for app in ("catalog", "ductnoise", "projects")
        for path in (root / app).rglob("migrations/0*.py")
    )
    return {
        path.relative_to(root).as_posix(): hashlib.sha256(path.read_text("utf-8").encode()).hexdigest()
        for path in sorted(found)
    }


def losses(stored, found, place=""):
    """Where `found` lacks or contradicts `stored`. A later version may add keys."""
    if isinstance(stored, dict) and isinstance(found, dict):
        for key, value in stored.items():
            yield from losses(value, found[key], f"{place}.{key}") if key in found else [f"{place}.{key}"]
    elif isinstance(stored, list) and isinstance(found, list) and len(stored) == len(found):
        for index, (value, other) in enumerate(zip(stored, found, strict=True)):
            yield from losses(value, other, f"{place}.{index}")
    elif stored != found:
        yield place

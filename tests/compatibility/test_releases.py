"""The backups were made on SQLite, so with DATABASE_URL set these also move a firm to PostgreSQL."""

import json
from urllib.parse import urlsplit

import pytest
from django.core.management import call_command

from tests.compatibility.releases import (
    RELEASES,
    answers,
    levels,
    losses,
    migration_digests,
    owners_client,
    read,
)

every_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def test_a_release_has_been_kept():
    assert RELEASES


@every_release
def test_its_design_files_open_and_give_the_same_levels(release):
    """If a formula is corrected, change levels.json in the same commit, and say why there."""
    for name, stored in json.loads((release / "levels.json").read_text("utf-8")).items():
        found = levels(json.loads((release / "designs" / f"{name}.json").read_text("utf-8")))
        assert found == {receiver: pytest.approx(lp_db, abs=0.05) for receiver, lp_db in stored.items()}


@every_release
def test_its_migrations_have_not_been_edited(release):
    stored = json.loads((release / "migrations.json").read_text("utf-8"))
    assert stored
    assert list(losses(stored, migration_digests())) == []


@pytest.mark.slow
@every_release
def test_its_database_opens_with_everything_as_it_was(release, transactional_db, client):
    call_command("restore", str(release / "database.backup.gz"))

    stored = read(release / "answers.json.gz")
    assert list(losses(stored, answers(stored))) == []

    [[link]] = [answer for url, answer in stored.items() if url.endswith("/links/")]
    assert "もう少し静かにできますか？" in client.get(urlsplit(link["url"]).path).text
    [revision] = [answer for answer in stored.values() if isinstance(answer, dict) and "letter" in answer]
    project = revision["url"].partition("revisions/")[0]
    owner = owners_client()
    assert "Example Acoustics" in owner.get(f"{project}report/?revision={revision['id']}").text
    assert owner.post(f"/api/v1{project}copy/", {"name": "New rows get new ids"}).status_code == 201

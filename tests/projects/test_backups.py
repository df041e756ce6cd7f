import gzip
import io
import threading

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from ductnoise.accounts.models import User
from projects import backups
from projects.designs import load_design, save_design
from projects.models import Project
from tests.plan_files import office_plan
from tests.projects.plans.helpers import add_drawing

pytestmark = pytest.mark.django_db(transaction=True)


def backup():
    file = io.BytesIO()
    backups.write_backup(file)
    return file.getvalue()


@pytest.mark.slow
def test_only_a_whole_backup_is_restored_and_then_it_is_the_same(tmp_path, revision, client_for, owner):
    session = client_for(owner).session.session_key
    result, whole, cut = revision.to_dict(), tmp_path / "whole.gz", tmp_path / "cut.gz"
    add_drawing(revision.project, plan := office_plan())
    revision.pdfs.create(key="a kept PDF", content=b"%PDF")
    call_command("backup", str(whole))
    text = gzip.decompress(whole.read_bytes())
    assert session.encode() not in text
    assert b"a kept PDF" not in text
    assert whole.stat().st_mode & 0o077 == 0
    call_command("flush", interactive=False)

    cut.write_bytes(gzip.compress(b"".join(text.splitlines(keepends=True)[:-2])))
    with pytest.raises(CommandError, match="stops before its end"):
        call_command("restore", str(cut))
    assert not User.objects.exists()

    call_command("restore", str(whole))
    assert Project.objects.get().revisions.get().to_dict() == result
    drawing = Project.objects.get().drawings.get()
    assert (bytes(drawing.content), drawing.pages.count()) == (plan, 1)
    assert backup() == whole.read_bytes()


def test_a_database_in_use_is_never_overwritten(owner, project, design):
    with pytest.raises(backups.BackupError, match="has accounts"):
        backups.restore_backup(io.BytesIO(backup()))
    assert load_design(project) == design


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (b"", "not a ductnoise backup"),
        (b"SQLite format 3", "not a ductnoise backup"),
        (gzip.compress(b"[1]", mtime=0), "not a ductnoise backup"),
        (
            gzip.compress(
                b'{"format": "ductnoise-backup/1", "migrations": [["projects", "9999_x"]]}', mtime=0
            ),
            "later version",
        ),
    ],
    ids=["empty", "not gzip", "other JSON", "later"],
)
def test_what_cannot_be_restored_is_refused(content, complaint):
    with pytest.raises(backups.BackupError, match=complaint):
        backups.restore_backup(io.BytesIO(content))


def test_a_save_during_a_backup_goes_through_and_is_wholly_left_out(project, design, monkeypatch):
    before, models = backup(), backups._models

    def save():
        save_design(project, design | {"rooms": []})
        connection.close()

    def models_with_a_save_between(apps):
        for model in models(apps):
            if model.__name__ == "Room":
                saver = threading.Thread(target=save)
                saver.start()
                saver.join()
            yield model

    monkeypatch.setattr(backups, "_models", models_with_a_save_between)
    assert backup() == before
    assert load_design(project)["rooms"] == []

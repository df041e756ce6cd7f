"""The whole database as one file, which any later version can restore to SQLite or PostgreSQL.

The file is gzipped JSON, a value on each line: a heading that lists the applied migrations, then for each table
an object that names it and its columns, and a list for each row. Rows are read and written through the models
as those migrations left them, so neither direction depends on today's models.
"""

import gzip
import json
import zlib
from base64 import b64encode
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import IO, Any

from django.apps.registry import Apps
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import BinaryField, Model

from ductnoise import __version__
from ductnoise.accounts.models import User

FORMAT = "ductnoise-backup/1"
# A session's key would let a reader sign in, and a restored queue would send its emails again.
# A kept PDF is made again when it is asked for.
_LEFT_OUT = {"sessions.session", "accounts.attempt", "web.email", "web.submission", "projects.keptpdf"}
_END = "end"  # without it, a backup that failed between two rows would look whole
_BYTES_AT_ONCE = 4 * 2**20
_ROWS_AT_ONCE = 50  # of a table without files; a row with one may have 100 MB

Migrations = list[tuple[str, str]]
Lines = Iterator[tuple[Any, int]]  # each line's value and its length


class BackupError(Exception):
    """Its message is for the operator."""


def write_backup(file: IO[bytes]) -> int:
    """The database as it is at one moment, while others go on saving. Returns the number of rows."""
    count = 0
    with _one_moment(), gzip.GzipFile("", "wb", 6, file, mtime=0) as packed:

        def write(value: object) -> None:
            packed.write(json.dumps(value, default=_as_text, separators=(",", ":")).encode() + b"\n")

        executor = MigrationExecutor(connection)
        applied = sorted(executor.loader.applied_migrations)
        if not applied:
            raise BackupError("This database holds nothing. Check DATABASE_URL or --data.")
        write({"format": FORMAT, "version": __version__, "migrations": applied})
        for model in _models(_apps_after(executor, applied, "database")):
            columns = [field.attname for field in model._meta.fields]
            write({"table": model._meta.label_lower, "columns": columns})
            has_files = any(isinstance(field, BinaryField) for field in model._meta.fields)
            rows = model._base_manager.order_by("pk").values_list(*columns)
            for row in rows.iterator(1 if has_files else _ROWS_AT_ONCE):
                write(row)
                count += 1
        write(_END)
    return count


def restore_backup(file: IO[bytes]) -> int:
    """Into a database without accounts, which is then brought up to date. Returns the number of rows."""
    lines = _lines(file)
    heading, _size = next(lines, (None, 0))
    if not isinstance(heading, dict) or heading.get("format") != FORMAT:
        raise BackupError("This is not a ductnoise backup.")
    migrations = [(app, name) for app, name in heading["migrations"]]
    apps = _apps_after(MigrationExecutor(connection), migrations, "backup")
    _drop_unused_tables()
    executor = MigrationExecutor(connection)
    order = executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
    executor.migrate([], plan=[step for step in order if (step[0].app_label, step[0].name) in migrations])
    with transaction.atomic():
        count = _load(apps, lines)
        with connection.cursor() as cursor:
            for statement in connection.ops.sequence_reset_sql(no_style(), _models(apps)):
                cursor.execute(statement)
    call_command("migrate", interactive=False, verbosity=0)
    return count


@contextmanager
def _one_moment() -> Iterator[None]:
    # Not `atomic`, which on SQLite would take the write lock.
    isolation = " ISOLATION LEVEL REPEATABLE READ READ ONLY" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        cursor.execute(f"BEGIN{isolation}")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _as_text(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    return value.isoformat() if isinstance(value, date) else str(value)


def _apps_after(executor: MigrationExecutor, migrations: Migrations, origin: str) -> Apps:
    if not set(migrations) <= executor.loader.graph.nodes.keys():
        raise BackupError(
            f"The {origin} is from a later version of ductnoise than {__version__}. Upgrade first."
        )
    apps: Apps = executor.loader.graph.make_state(migrations).apps
    return apps


def _models(apps: Apps) -> list[type[Model]]:
    found = [m for m in apps.get_models(include_auto_created=True) if m._meta.label_lower not in _LEFT_OUT]
    return sorted(found, key=lambda model: model._meta.label_lower)


def _lines(file: IO[bytes]) -> Lines:
    try:
        for line in gzip.GzipFile(fileobj=file, mode="rb"):
            yield json.loads(line), len(line)
    except (EOFError, ValueError, gzip.BadGzipFile, zlib.error) as error:
        raise BackupError(f"The backup is damaged, or is not a ductnoise backup: {error}") from None


def _drop_unused_tables() -> None:
    """Those of a server that has been started and never used, or of a restore that failed."""
    present = set(connection.introspection.table_names())
    if User._meta.db_table in present and User.objects.exists():
        raise BackupError("This database has accounts. Restore into a new database or a new data folder.")
    ours = {*connection.introspection.django_table_names(), MigrationRecorder.Migration._meta.db_table}
    with connection.schema_editor() as editor:
        for table in sorted(ours & present):
            editor.execute(editor.sql_delete_table % {"table": editor.quote_name(table)})


def _load(apps: Apps, lines: Lines) -> int:
    """Tables may come in any order, because foreign keys are checked when the transaction ends."""
    waiting: list[Model] = []
    count, size, ended = 0, 0, False

    def store() -> None:
        if waiting:
            type(waiting[0])._base_manager.bulk_create(waiting)
            waiting.clear()

    for row, length in lines:
        if not isinstance(row, list) or size > _BYTES_AT_ONCE:
            store()
            size = 0
        ended = row == _END
        if isinstance(row, dict):
            model = apps.get_model(row["table"])
            fields = [model._meta.get_field(column) for column in row["columns"]]
        elif not ended:
            values = {field.attname: field.to_python(v) for field, v in zip(fields, row, strict=True)}
            waiting.append(model(**values))
            count, size = count + 1, size + length
    if not ended:
        raise BackupError("The backup is damaged: it stops before its end.")
    return count

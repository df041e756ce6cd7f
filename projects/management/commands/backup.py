import sys
import tempfile
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import OperationalError

from ductnoise.web.storage import check_data_folder
from projects.backups import BackupError, write_backup


class Command(BaseCommand):
    help = "Write the whole database to one file. The server may keep running."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", help="such as ductnoise.backup.gz; - is standard output")

    def handle(self, *arguments: Any, **options: Any) -> None:
        file = options["file"]
        try:
            count = write_backup(sys.stdout.buffer) if file == "-" else _write_file(Path(file))
        except (BackupError, OSError, OperationalError) as error:
            check_data_folder()
            raise CommandError(error) from None
        self.stderr.write(f"Backed up {count:,} rows.", style_func=str)


def _write_file(path: Path) -> int:
    """Written aside and moved, so that a failure cannot spoil the backup that was there."""
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        aside = Path(folder) / path.name
        aside.touch(mode=0o600)
        with aside.open("wb") as file:
            count = write_backup(file)
        aside.replace(path)
    return count

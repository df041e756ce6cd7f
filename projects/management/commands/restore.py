import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import OperationalError

from ductnoise.web.storage import check_data_folder
from projects.backups import BackupError, restore_backup


class Command(BaseCommand):
    help = "Read a backup into a database that has no accounts yet. Stop the server and the workers first."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", help="what `backup` wrote; - is standard input")

    def handle(self, *arguments: Any, **options: Any) -> None:
        try:
            with sys.stdin.buffer if options["file"] == "-" else Path(options["file"]).open("rb") as file:
                count = restore_backup(file)
        except (BackupError, OSError, OperationalError) as error:
            check_data_folder()
            raise CommandError(error) from None
        self.stdout.write(f"Restored {count:,} rows.")

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError

from records.backup import BackupError, restore_backup


class Command(BaseCommand):
    help = "Bring a backup into an empty database and file store, SQLite or PostgreSQL, and check it."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("archive", type=Path, help="a ZIP file written by `backup`")

    def handle(self, *args: Any, archive: Path, **options: Any) -> None:
        try:
            restore_backup(Path(archive))
        except (BackupError, OSError) as error:
            raise CommandError(f"Cannot restore {archive}: {error}") from error
        call_command("check_records", stdout=self.stdout)

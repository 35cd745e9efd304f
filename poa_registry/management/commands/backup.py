from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from records.backup import BackupError, write_backup


class Command(BaseCommand):
    help = "Write the database and every stored file to one archive. The server may keep running."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("archive", type=Path, help="the ZIP file to write")

    def handle(self, *args: Any, archive: Path, **options: Any) -> None:
        try:
            problems = write_backup(Path(archive))
        except (BackupError, OSError) as error:
            raise CommandError(f"No backup was written to {archive}: {error}") from error
        if problems:
            raise CommandError("\n".join([f"Wrote {archive}, but it lacks these files:", *problems]))
        self.stdout.write(f"Wrote {archive}")

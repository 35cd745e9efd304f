from typing import Any

from django.core.management.base import BaseCommand, CommandError

from records.integrity import check_records


class Command(BaseCommand):
    help = "Verify the audit trail's chain, every record against the trail, and every stored file against its hash."

    def handle(self, *args: Any, **options: Any) -> None:
        verdict = check_records()
        if verdict.problems:
            raise CommandError("\n".join(["The records are not intact.", *verdict.problems]))
        self.stdout.write(f"Intact: {verdict.entries:,} trail entries and {verdict.files:,} files.")
        self.stdout.write(f"Hash of the last entry: {verdict.head or 'none'}")

import shutil
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from accounts.models import Role
from poa_registry.demo import story
from poa_registry.serving import add_server_arguments, serve

MARKER = settings.DATA_DIR / "synthetic"
SAMPLES = settings.DATA_DIR / "samples"


class Command(BaseCommand):
    help = "Serve a synthetic programme from a data folder of its own, building it on the first run."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_server_arguments(parser)
        parser.add_argument("--fresh", action="store_true", help="throw away the demo's data and build it again")

    def handle(self, *args: Any, fresh: bool, **options: Any) -> None:
        if not settings.DEMO or (not MARKER.exists() and any(settings.DATA_DIR.glob("registry.sqlite3*"))):
            raise CommandError(f"{settings.DATA_DIR} is not the demo's folder. Set POA_DEMO_DIR to a new one.")
        self.fresh = fresh or not MARKER.exists() or MARKER.read_text() != "ready"
        serve(self.greet, prepare=self.empty, **options)

    def empty(self) -> None:
        if self.fresh:
            for path in [*settings.DATA_DIR.glob("registry.sqlite3*"), *settings.QUEUE_DIR.iterdir()]:
                path.unlink()
            shutil.rmtree(settings.MEDIA_ROOT, ignore_errors=True)
            MARKER.write_text("building")

    def greet(self) -> None:
        if self.fresh:
            self.stdout.write("Building a synthetic programme…")
            self.stdout.flush()
            story.build(SAMPLES)
            MARKER.write_text("ready")
        self.stdout.write(f"\nThe PoA Registry demo is at {settings.SITE_URL}/\n\n")
        for role in Role:
            self.stdout.write(f"  {role.label:<14} {role + '@example.org':<21} password {story.PASSWORD}")
        self.stdout.write(
            f"\nFiles for the operator to upload for Contoh Rangkong: {SAMPLES}\nCtrl-C stops everything."
        )

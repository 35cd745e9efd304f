from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand

from accounts.models import User
from accounts.views.sign_in import first_run_path
from poa_registry.serving import add_server_arguments, serve


class Command(BaseCommand):
    help = "Migrate, then run the web server, the workers and the scheduler until Ctrl-C."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_server_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        serve(self.greet, **options)

    def greet(self) -> None:
        self.stdout.write(f"PoA Registry is at {settings.SITE_URL}/ with its data in {settings.DATA_DIR}")
        if not User.objects.exists():
            self.stdout.write(f"First run. Create the manager at {settings.SITE_URL}{first_run_path()}")

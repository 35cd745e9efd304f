import os
import threading
import warnings
from argparse import SUPPRESS, ArgumentParser
from importlib import import_module
from typing import Any

from celery.exceptions import SecurityWarning
from django.conf import settings
from django.core.management.base import BaseCommand

from poa_registry.celery import app
from poa_registry.serving import require_pango


class Command(BaseCommand):
    help = "Run one Celery worker. Start as many as you have cores, on any machine with the same settings."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--scheduler", action="store_true", help="run Celery beat instead; `serve` has its own")
        parser.add_argument("--child", action="store_true", help=SUPPRESS)

    def handle(self, *args: Any, scheduler: bool, child: bool, **options: Any) -> None:
        os.environ["CELERY_SKIP_CHECKS"] = "true"
        if child:
            warnings.simplefilter("ignore", SecurityWarning)  # Running as root was the choice of whoever ran `serve`.
            threading.Thread(target=_end_with_parent, daemon=True).start()
        if scheduler:
            app.Beat(quiet=True, loglevel="WARNING", max_interval=5).run()
            return
        require_pango()
        import_module(settings.ROOT_URLCONF)  # Loads the whole product now, not during the first job.
        quiet = {"without_gossip": True, "without_mingle": True, "without_heartbeat": True, "quiet": True}
        app.Worker(
            pool_cls="solo", concurrency=1, loglevel="WARNING", hostname=f"worker-{os.getpid()}", **quiet
        ).start()


def _end_with_parent() -> None:
    """`serve` holds the other end of standard input, which closes however it dies."""
    os.read(0, 1)
    os._exit(1)

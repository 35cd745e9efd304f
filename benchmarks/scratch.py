"""A migrated SQLite database in a scratch folder, for benchmarks that use the site."""

import os

import django
from django.core.management import call_command


def set_up() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    os.environ.pop("DATABASE_URL", None)
    django.setup()
    call_command("migrate", verbosity=0)

"""Makes the commands that need no database known to `help` and `call_command`."""

from argparse import ArgumentParser, Namespace
from contextlib import redirect_stdout
from importlib import import_module
from typing import Any, TextIO, cast

from django.core.management.base import BaseCommand, CommandError

from calculation.messages import InputError
from poa_registry.cli import STANDALONE


def django_command(name: str) -> type[BaseCommand]:
    module = import_module(STANDALONE[name])

    class Command(BaseCommand):
        help = module.__doc__ or ""
        requires_system_checks = []

        def add_arguments(self, parser: ArgumentParser) -> None:
            module.add_arguments(parser)

        def handle(self, *args: Any, **options: Any) -> None:
            try:
                with redirect_stdout(cast(TextIO, self.stdout._out)):
                    status = module.run(Namespace(**options))
            except InputError as error:
                raise CommandError(str(error)) from error
            if status:
                raise CommandError(f"{name} failed", returncode=status)

    return Command

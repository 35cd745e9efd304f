"""`manage.py` and `poa-registry`. Commands that need no database start without loading Django."""

import argparse
import os
import sys
from importlib import import_module
from types import ModuleType

from calculation.messages import InputError

# Each module has a docstring, `add_arguments(parser)` and `run(options) -> exit status`.
STANDALONE = {
    "calculate": "reports.commands.calculate",
    "check_pack": "reports.commands.check_pack",
    "read_table": "records.commands.read_table",
    "screen": "cpas.commands.screen",
}


def run_standalone(command: ModuleType, options: argparse.Namespace) -> int:
    try:
        return command.run(options)
    except InputError as error:
        print(error, file=sys.stderr)
        return 1
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def main() -> None:
    name = sys.argv[1] if len(sys.argv) > 1 else ""
    if name in STANDALONE:
        command = import_module(STANDALONE[name])
        parser = argparse.ArgumentParser(prog=f"{sys.argv[0]} {name}", description=command.__doc__)
        command.add_arguments(parser)
        sys.exit(run_standalone(command, parser.parse_args(sys.argv[2:])))

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "poa_registry.settings")
    if name == "demo":
        os.environ["POA_DEMO"] = "true"
    import_module("django.core.management").execute_from_command_line(sys.argv)

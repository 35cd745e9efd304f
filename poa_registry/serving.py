"""Runs the web server, with Celery workers and the scheduler as child processes that it keeps alive."""

import logging
import os
import signal
import subprocess
import sys
import threading
from argparse import ArgumentParser
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from io import StringIO
from typing import Any

import waitress
from django.conf import settings
from django.core.management import call_command
from django.core.management.base import CommandError
from django.core.wsgi import get_wsgi_application
from django.db import connection

from poa_registry.data_folder import PACKAGE
from records.tables.limits import MAX_BYTES

logger = logging.getLogger(__name__)
PANGO = """PDFs need the Pango library, which was not found. Install it and start again:
  Debian, Ubuntu:  sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-liberation
  Fedora:          sudo dnf install pango liberation-sans-fonts
  macOS:           brew install pango"""


def add_server_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="address to listen on (default: this machine only)")
    parser.add_argument("--port", type=int, default=8000, help="port to listen on; 0 takes a free one")
    parser.add_argument("--workers", type=int, default=2, help="worker processes; 0 where they run elsewhere")
    parser.add_argument("--threads", type=int, default=8, help="requests served at once")


def require_pango() -> None:
    try:
        with redirect_stdout(StringIO()):
            import weasyprint  # noqa: F401
    except OSError as error:
        raise CommandError(PANGO) from error


def serve(
    greet: Callable[[], None],
    *,
    prepare: Callable[[], None] = lambda: None,
    host: str,
    port: int,
    workers: int,
    threads: int,
    **others: Any,
) -> None:
    """Take the port, `prepare`, migrate, start the workers, `greet`, and serve until Ctrl-C or SIGTERM."""
    require_pango()
    server = _listen(host, port, threads)
    if "POA_URL" not in os.environ:
        settings.SITE_URL = os.environ["POA_URL"] = f"http://127.0.0.1:{server.effective_port}"
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        prepare()
        call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
        with _children([["worker"]] * workers + [["worker", "--scheduler"]]):
            greet()
            sys.stdout.flush()
            _hold_database_open()
            server.run()


def _hold_database_open() -> None:
    """SQLite removes its log with the last connection. On a full disk it could not make a new one, even to read."""
    if connection.vendor == "sqlite":
        connection.introspection.table_names()
    else:
        connection.close()


def _listen(host: str, port: int, threads: int) -> Any:
    proxy = {"trusted_proxy": settings.TRUSTED_PROXY, "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto"}
    try:
        return waitress.create_server(
            get_wsgi_application(),
            host="127.0.0.1" if host == "localhost" else host,
            port=port,
            threads=threads,
            ident="",
            connection_limit=500,
            asyncore_use_poll=True,
            max_request_body_size=MAX_BYTES + 2**20,
            **(proxy if settings.TRUSTED_PROXY else {}),
        )
    except (OSError, ValueError) as error:
        raise CommandError(f"Cannot listen on {host}:{port} ({error}). Choose another with --port.") from error


@contextmanager
def _children(commands: list[list[str]]) -> Iterator[None]:
    """Separate processes, not Celery's prefork pool: Polars' threads do not survive a fork."""
    path = os.pathsep.join(filter(None, [str(PACKAGE.parent), os.environ.get("PYTHONPATH")]))

    def start(command: list[str]) -> subprocess.Popen[bytes]:
        return subprocess.Popen(
            [sys.executable, "-P", "-m", "poa_registry", *command, "--child"],
            env=os.environ | {"PYTHONPATH": path},
            stdin=subprocess.PIPE,
            start_new_session=True,
        )

    def watch() -> None:
        while not stopping.wait(2):
            for index, child in enumerate(running):
                if child.poll() is not None:
                    logger.warning("%s stopped with status %s; starting it again", commands[index], child.returncode)
                    running[index] = start(commands[index])

    stopping = threading.Event()
    running = [start(command) for command in commands]
    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        stopping.set()
        watcher.join()
        for child in running:
            child.terminate()
        for child in running:
            try:
                child.wait(5)
            except subprocess.TimeoutExpired:
                child.kill()  # Its job is taken up again at the next start.
                child.wait()

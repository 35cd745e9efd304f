"""The product as real processes on loopback, for tests and benchmarks. Each stops only what it started."""

import os
import re
import socket
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import requests

from tests import needs

ROOT = Path(__file__).parent.parent
MANAGE = [sys.executable, str(ROOT / "manage.py")]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def eventually(check, what, seconds=120):
    """The first true answer of `check`. The deadline only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not (answer := check()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}"
        time.sleep(0.1)
    return answer


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Installation:
    """A data folder with settings of its own."""

    def __init__(self, folder, command=MANAGE, **settings):
        folder.mkdir(parents=True, exist_ok=True)
        self.folder, self.command, self.port, self.started = folder, command, free_port(), []
        self.url, self.database = f"http://127.0.0.1:{self.port}", folder / "data/registry.sqlite3"
        ours = ("POA_", "DJANGO_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL", "AWS_", "PYTHONPATH")
        self.env = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
        self.env |= {"POA_DATA_DIR": str(folder / "data"), "POA_DEMO_DIR": str(folder / "data")} | settings

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        for process in self.started:
            process.kill()
            process.wait()
        if failure:
            print(self.output()[-6000:])

    def run(self, *arguments, check=True):
        done = subprocess.run(
            [*self.command, *map(str, arguments)], env=self.env, cwd=self.folder, capture_output=True, text=True
        )
        assert not (check and done.returncode), done.stderr
        return done

    def start(self, *arguments, command=None, errors=None):
        with (self.folder / "output.log").open("a") as log:
            line = [*(command or self.command), *map(str, arguments)]
            self.started.append(subprocess.Popen(line, env=self.env, cwd=self.folder, stdout=log, stderr=errors or log))
        return self.started[-1]

    def serve(self, *arguments, name="serve"):
        greetings = self.output().count(" is at ")
        process = self.start(name, "--port", self.port, *arguments)
        eventually(lambda: process.poll() is not None or self.output().count(" is at ") > greetings, "the server", 300)
        assert process.poll() is None, self.output()
        return process

    def start_redis(self, port):
        redis = [needs.program("redis-server")]
        process = self.start("--port", port, "--bind", "127.0.0.1", "--save", "", command=redis)
        eventually(lambda: listens(port), "Redis")
        return process

    def output(self):
        log = self.folder / "output.log"
        return log.read_text() if log.exists() else ""


class Visitor(requests.Session):
    """A person with a browser that runs no scripts."""

    def __init__(self, url, email=None, password=None):
        super().__init__()
        self.url, self.trust_env = url, False
        if email:
            self.get("/sign-in/")
            assert "/sign-in/" not in self.send_form("/sign-in/", {"username": email, "password": password}).url

    def request(self, method, path, **options):
        return super().request(method, self.url + path.removeprefix(self.url), timeout=120, **options)

    def send_form(self, path, data=None, **options):
        return self.post(path, {"csrfmiddlewaretoken": self.cookies["csrftoken"]} | (data or {}), **options)

    def link(self, path, pattern):
        found = re.search(f'(?:href|action)="({pattern})"', self.get(path).text)
        return found and found[1]


@contextmanager
def new_postgresql_database():
    server = needs.setting("POA_TEST_POSTGRES", "the URL of a PostgreSQL database whose user may create others")
    name = f"poa_test_{uuid.uuid4().hex}"
    with psycopg.connect(server, autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(server)._replace(path=f"/{name}").geturl()
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")

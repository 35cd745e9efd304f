"""A real server and real workers, which are killed, cut off and starved of disk."""

import hashlib
import os
import resource
import signal
import subprocess
import sys
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path

import boto3
import pytest
from pypdf import PdfReader

from accounts.tokens import issue_token
from records.backup import write_backup
from records.models import storage_key
from tests import needs
from tests.cpas.builders import give_plant
from tests.monitoring.builders import audited
from tests.people import PASSWORD
from tests.processes import Installation, Visitor, eventually, free_port, listens, new_postgresql_database

LOGGER = (needs.CASES / "2-palm-clean/logger.csv").read_bytes()
LAB = (needs.CASES / "2-palm-clean/lab.csv").read_bytes()
IMPATIENT = {"POA_JOB_PATIENCE": "3"}


@pytest.fixture(autouse=True)
def on_linux():
    if sys.platform != "linux":
        needs.absent("these tests watch and limit processes through Linux's interfaces")


@pytest.fixture
def staff_at(people, tmp_path):
    """Restores the test's database into an installation, serves it, and signs in."""
    token = issue_token(people.staff, "Tests")

    def start(site, *options, archive=None):
        if archive is None:
            write_backup(archive := tmp_path / "seed.zip")
        assert "Intact" in site.run("restore", archive).stdout
        site.server = site.serve(*options)
        staff = Visitor(site.url, people.staff.email, PASSWORD)
        staff.headers["Authorization"] = f"Bearer {token}"
        return staff

    return start


def push(staff, period_id, name, content):
    return staff.post(f"/api/v1/periods/{period_id}/files", files={"file": (name, content)})


def wait_until_in_use(staff, upload):
    eventually(lambda: staff.get(f"/api/v1/uploads/{upload['id']}").json()["state"] == "accepted", "the upload")


def finished_report(staff, version=1):
    def drafts():
        reports = staff.get("/api/v1/reports").json()["items"]
        return reports if len(reports) == version and reports[-1]["state"] == "draft" else None

    report = eventually(drafts, "the report")[-1]
    cover = PdfReader(BytesIO(staff.get(report["downloads"]["pdf"]).content)).pages[0].extract_text()
    assert report["credits"] == 17_590
    assert "17,590" in cover
    return report


@contextmanager
def caught_reading(site, content):
    """A new worker, surely in the middle of its job: the stored file is a pipe that it has opened and waits on."""
    path = site.folder / "data/files" / storage_key(hashlib.sha256(content).hexdigest())
    path.unlink()
    os.mkfifo(path)
    worker = site.start("worker", errors=subprocess.PIPE)  # A log file would be stopped by the full disk too.

    def reader_has_come():
        try:
            return os.open(path, os.O_WRONLY | os.O_NONBLOCK)
        except OSError:
            return None

    pipe = eventually(reader_has_come, "the worker to open the file")
    path.unlink()
    path.write_bytes(content)
    os.set_blocking(pipe, True)
    with os.fdopen(pipe, "wb") as stream:
        yield worker, lambda: (stream.write(content), stream.close())


def kill_a_worker_while_it_reads(site, content):
    with caught_reading(site, content) as (worker, _go_on):
        worker.kill()
        worker.wait()


def kill_the_server(site):
    children = children_of(site.server)
    site.server.kill()
    eventually(lambda: not any(map(is_alive, children)), "the scheduler to end with the server")


def children_of(process):
    tasks = Path(f"/proc/{process.pid}/task").iterdir()
    return [int(pid) for task in tasks for pid in (task / "children").read_text().split()]


def is_alive(pid):
    status = Path(f"/proc/{pid}/stat")
    return status.exists() and ") Z" not in status.read_text()


@contextmanager
def full_disk(pids):
    """No file of these processes can take another byte."""
    for pid in pids:
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (0, resource.RLIM_INFINITY))
    yield
    for pid in filter(is_alive, pids):
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY, resource.RLIM_INFINITY))


def test_uploads_survive_a_killed_worker_a_killed_server_and_a_full_disk(period, staff_at, tmp_path):
    give_plant(period.cpa)
    with Installation(tmp_path / "site", **IMPATIENT) as site:
        staff = staff_at(site, "--workers", 0)
        logger = push(staff, period.pk, "logger.csv", LOGGER).json()
        kill_a_worker_while_it_reads(site, LOGGER)
        eventually(lambda: "busy or stopped" in staff.get(logger["page"]).text, "the page to say so")

        kill_the_server(site)
        site.server = site.serve("--workers", 1)
        wait_until_in_use(staff, logger)

        with full_disk([site.server.pid, *children_of(site.server)]):
            assert staff.get("/cpas/").status_code == 200
            refusal = staff.send_form(f"/periods/{period.pk}/uploads/", files={"files": ("lab.csv", LAB)})
            assert (refusal.status_code, "cannot save just now" in refusal.text) == (503, True)
        wait_until_in_use(staff, push(staff, period.pk, "lab.csv", LAB).json())
        assert push(staff, period.pk, "logger.csv", LOGGER).json()["id"] == logger["id"]
        result = f"/api/v1/periods/{period.pk}/result"
        eventually(lambda: staff.get(result).json()["up_to_date"], "the running result")
        assert staff.get(result).json()["credits"] == 17_590
        assert not list((site.folder / "data/files").rglob(".draft-*"))

        children = children_of(site.server)
        site.server.send_signal(signal.SIGINT)
        assert site.server.wait(60) == 0
        assert len(children) == 2
        assert not any(map(is_alive, children))
        assert "Intact" in site.run("check_records").stdout


def test_a_report_survives_the_same_faults_and_a_move_to_postgresql_redis_and_s3(
    period, people, run_jobs, staff_at, tmp_path
):
    audited(period, people, run_jobs)
    archive, page = tmp_path / "backup.zip", f"/periods/{period.pk}/report/"
    with Installation(tmp_path / "small", **IMPATIENT) as site:
        staff = staff_at(site, "--workers", 0)
        staff.send_form(f"{page}prepare/")
        kill_a_worker_while_it_reads(site, LOGGER)
        eventually(lambda: "busy or stopped" in staff.get(page).text, "the page to say so")

        kill_the_server(site)
        site.server = site.serve("--workers", 0)
        with caught_reading(site, LOGGER) as (worker, go_on), full_disk([worker.pid]):
            go_on()
            assert any(b"preparation.build) stopped" in line for line in worker.stderr)
            eventually(lambda: "busy or stopped" in staff.get(page).text, "the page to say so")
        before = finished_report(staff)
        files = {kind: staff.get(url).content for kind, url in before["downloads"].items()}
        site.run("backup", archive)
        assert "in use" in site.run("restore", archive, check=False).stderr

    redis_port, s3_port = free_port(), free_port()
    store = {"AWS_ACCESS_KEY_ID": "test", "AWS_SECRET_ACCESS_KEY": "test", "AWS_EC2_METADATA_DISABLED": "true"}
    store |= {"POA_S3_BUCKET": "registry", "POA_S3_ENDPOINT": f"http://127.0.0.1:{s3_port}", "NO_PROXY": "127.0.0.1"}
    queue = {"REDIS_URL": f"redis://127.0.0.1:{redis_port}/0"} | IMPATIENT
    with (
        new_postgresql_database() as database,
        Installation(tmp_path / "grown", DATABASE_URL=database, **store, **queue) as site,
    ):
        redis = site.start_redis(redis_port)
        site.start("-H", "127.0.0.1", "-p", s3_port, command=[sys.executable, "-m", "moto.server"])
        eventually(lambda: listens(s3_port), "the S3 mock")
        keys = {"aws_access_key_id": "test", "aws_secret_access_key": "test", "region_name": "us-east-1"}
        boto3.client("s3", endpoint_url=store["POA_S3_ENDPOINT"], **keys).create_bucket(Bucket="registry")
        staff = staff_at(site, "--workers", 1, archive=archive)
        assert finished_report(staff) == before
        assert {kind: staff.get(url).content for kind, url in before["downloads"].items()} == files
        assert staff.get("/health/ready").status_code == 200

        redis.kill()
        redis.wait()
        assert "queue cannot be reached" in staff.send_form(f"{page}prepare/").text
        assert staff.get("/health/ready").json()["queue"] is False
        later = staff.get(f"/api/v1/cpas/{period.cpa_id}/periods").json()["items"][1]
        samples = push(staff, later["id"], "july.csv", b"time,cod_untreated [mg/L]\n2024-07-02,51000\n").json()
        assert "queue cannot be reached" in staff.get(samples["page"]).text
        site.start_redis(redis_port)
        wait_until_in_use(staff, samples)
        finished_report(staff, version=2)
        assert not (site.folder / "data/files").exists()
        assert "Intact" in site.run("check_records").stdout

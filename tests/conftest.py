from datetime import date

import pytest
from django.db.backends.sqlite3.base import DatabaseOperations
from django.test import Client
from django.utils import translation

from cpas.models.registry import Cpa, CreditingPeriod, Mill, Supply
from monitoring.models.periods import Period
from records import jobs
from records.models import Job
from tests.people import make_people


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.get_closest_marker("django_db") or {"db", "transactional_db", "live_server"} & set(item.fixturenames):
            item.add_marker("database")


@pytest.fixture(scope="session", autouse=True)
def flush_past_triggers():
    """Django empties SQLite tables between transactional tests with DELETE, which our triggers refuse."""
    flush = DatabaseOperations.execute_sql_flush

    def flush_without_triggers(self, statements):
        with self.connection.cursor() as cursor:
            triggers = cursor.execute("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'").fetchall()
        flush(self, [f'DROP TRIGGER "{name}"' for name, _ in triggers] + statements + [sql for _, sql in triggers])

    DatabaseOperations.execute_sql_flush = flush_without_triggers


@pytest.fixture(autouse=True)
def fresh_surroundings(settings, tmp_path_factory):
    from django.core.cache import cache

    settings.MEDIA_ROOT = tmp_path_factory.mktemp("files")
    cache.clear()
    translation.activate("en")


@pytest.fixture
def people(db):
    return make_people()


@pytest.fixture
def client_of():
    def signed_in(user):
        client = Client()
        client.force_login(user, "django.contrib.auth.backends.ModelBackend")
        return client

    return signed_in


@pytest.fixture
def run_jobs(db):
    """Run what is queued, as a worker would. A test inside a transaction never commits, so nothing else does."""

    def run(may_fail=False):
        for _ in range(200):
            job = Job.objects.filter(state=Job.State.QUEUED).order_by("pk").first()
            if job is None:
                return
            jobs.run(job.pk)
            job.refresh_from_db()
            assert may_fail or job.state == Job.State.DONE, (job.function, job.messages)
        pytest.fail("The queue does not empty")

    return run


@pytest.fixture
def cpa(people):
    """An included CPA of `people.operator`, assigned to `people.verifier`. It has no plant description yet."""
    cpa = Cpa.objects.create(
        reference="CPA-001",
        name="Contoh Sawit Biogas",
        owner="PT Contoh Sawit",
        latitude=0.5123,
        longitude=101.4471,
        state=Cpa.State.INCLUDED,
        included_on=date(2023, 12, 1),
        operator=people.operator.organisation,
        verifier=people.verifier.organisation,
    )
    CreditingPeriod.objects.create(cpa=cpa, start=date(2024, 1, 1), end=date(2030, 12, 31))
    Supply.objects.create(cpa=cpa, mill=Mill.objects.create(name="PKS Contoh", owner=cpa.owner))
    return cpa


@pytest.fixture
def period(cpa):
    """The days of worked case 2."""
    return Period.objects.create(cpa=cpa, number=1, start=date(2024, 1, 1), end=date(2024, 6, 30))

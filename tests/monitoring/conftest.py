from datetime import UTC, datetime

import pytest

from tests.monitoring.builders import upload_case


@pytest.fixture
def travel(monkeypatch):
    """Set the clock to a moment in UTC, such as "2024-07-01 03:00"."""

    def to(moment):
        monkeypatch.setattr("django.utils.timezone.now", lambda: datetime.fromisoformat(moment).replace(tzinfo=UTC))

    return to


@pytest.fixture
def clean(period, run_jobs):
    """The period with worked case 2 uploaded."""
    upload_case(period, run_jobs)
    return period

import pytest

from tests.reports import builders


@pytest.fixture
def untypeset():
    with builders.untypeset():
        yield


@pytest.fixture
def short(cpa, people, run_jobs, untypeset):
    """An audited period of two days, worth 796 credits."""
    return builders.steady(builders.two_days(cpa), people, run_jobs)


@pytest.fixture
def draft(short, people, run_jobs):
    return builders.drafted(short, people, run_jobs)

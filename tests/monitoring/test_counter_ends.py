from datetime import date
from types import SimpleNamespace

import pytest

from monitoring import uploads
from monitoring.counter_ends import counted_twice
from monitoring.models.periods import Period
from monitoring.periods import move
from tests.monitoring.builders import upload

RESULT = SimpleNamespace(channels=["wastewater"])


def read(period, day, level):
    return upload(period, f"{day}.csv", f"time,wastewater [m3 counter]\n2024-{day} 00:00,{level}\n")


def found(period):
    return [str(each.message) for each in counted_twice(period, RESULT) if each.blocks]


@pytest.fixture
def later(period):
    read(period, "06-21", 1000)
    return Period.objects.create(cpa=period.cpa, number=2, start=date(2024, 7, 1), end=date(2024, 12, 31))


def test_a_reading_inside_a_stretch_that_a_locked_period_shared_is_not_counted_twice_unseen(period, later):
    read(later, "07-11", 3000)
    move(period, "submitted")
    assert found(later) == []
    read(later, "07-01", 1200)
    assert "ends one period at 2,000 and starts the next at 1,200" in found(later)[0]
    assert "period 2" in found(period)[0]
    move(period, "collecting", "A reading of 1 July was found.")
    assert found(period) == found(later) == []


@pytest.mark.parametrize(("level", "findings"), [(1500, 1), (2000, 0), (2500, 0)])
def test_nor_is_a_closing_reading_that_was_withdrawn_and_given_again_lower(period, later, level, findings):
    closing = read(later, "07-01", 2000)
    move(period, "submitted")
    uploads.withdraw(closing, "Misread")
    upload(later, "again.csv", f"time,wastewater [m3 counter]\n2024-07-01 00:00,{level}\n2024-07-02 00:00,2600\n")
    assert len(found(later)) == findings


def test_files_that_follow_a_locked_period_raise_nothing(period, later):
    move(period, "submitted")
    read(later, "07-11", 3000)
    assert found(period) == found(later) == []

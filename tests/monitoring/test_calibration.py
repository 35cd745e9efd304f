from datetime import date

import pytest
from django.core.exceptions import ValidationError

from monitoring import instruments
from monitoring.calibration import calibration_gaps
from tests.monitoring.builders import give_certificate, give_instrument


def gaps(period):
    return [(gap["start"], gap["end"], gap["error"]) for gap in calibration_gaps(period)]


def test_a_channel_without_an_instrument_has_no_invented_error(period):
    assert gaps(period) == []


def test_an_instrument_without_a_certificate_is_uncalibrated_throughout(period):
    give_instrument(period.cpa, accuracy_percent=0.2)
    assert gaps(period) == [("2024-01-01", "2024-06-30", 0.002)]


@pytest.mark.parametrize(("found", "error"), [(0.5, 0.02), (3.5, 0.035), (-3.5, 0.035)])
def test_a_late_calibration_takes_the_larger_of_the_two_errors(period, people, found, error):
    meter = give_instrument(period.cpa, installed_on=date(2023, 1, 1))
    give_certificate(meter, people.operator, date(2023, 3, 1))
    give_certificate(meter, people.operator, date(2024, 4, 15), found)
    assert gaps(period) == [("2024-03-01", "2024-04-14", error)]
    assert meter.due_on == date(2025, 4, 15)


@pytest.mark.parametrize(
    ("stated", "first_bare_day"), [(date(2024, 1, 31), "2024-02-01"), (date(2026, 1, 1), "2024-06-01")]
)
def test_a_certificate_holds_until_its_own_end_or_the_intervals_whichever_is_first(
    period, people, stated, first_bare_day
):
    give_certificate(give_instrument(period.cpa, interval_months=6), people.staff, valid_until=stated)
    assert gaps(period) == [(first_bare_day, "2024-06-30", 0.02)]


def test_a_replacement_needs_its_own_certificate(period, people):
    old = give_instrument(period.cpa)
    give_certificate(old, people.staff)
    new = instruments.replace_instrument(old, installed_on=date(2024, 5, 1), name="New", serial="2", accuracy_percent=1)
    give_certificate(new, people.staff, date(2024, 5, 10))
    assert old.removed_on == date(2024, 4, 30)
    assert gaps(period) == [("2024-05-01", "2024-05-09", 0.01)]
    with pytest.raises(ValidationError, match="already been replaced"):
        instruments.replace_instrument(old, installed_on=date(2024, 6, 1), name="New", serial="3", accuracy_percent=1)


def test_days_before_the_first_instrument_are_not_calibrated_by_its_certificate(period, people):
    give_certificate(give_instrument(period.cpa, installed_on=date(2024, 2, 1)), people.staff)
    assert gaps(period) == [("2024-01-01", "2024-01-31", 0.02)]


def test_a_withdrawn_certificate_covers_nothing(period, people):
    instruments.withdraw_certificate(give_certificate(give_instrument(period.cpa), people.staff))
    assert gaps(period) == [("2024-01-01", "2024-06-30", 0.02)]


@pytest.mark.parametrize("typed", [0.002, 0.02, 20])
def test_an_accuracy_that_looks_like_a_slip_needs_confirming(cpa, typed):
    with pytest.raises(ValidationError, match="unusual"):
        give_instrument(cpa, accuracy_percent=typed)
    assert give_instrument(cpa, accuracy_percent=typed, confirmed=True).accuracy_percent == typed


def test_a_certificates_faults_are_all_named_at_once(cpa, people):
    with pytest.raises(ValidationError) as refusal:
        give_certificate(give_instrument(cpa), people.staff, date(2150, 1, 1), 0.03, valid_until=date(2020, 1, 1))
    assert set(refusal.value.error_dict) == {"calibrated_on", "valid_until", "error_percent"}

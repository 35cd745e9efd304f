from datetime import date

import pytest
from django.core.exceptions import ValidationError
from django.db import IntegrityError, connection, transaction

from cpas.models.registry import CreditingPeriod, EarlierClaim
from cpas.states import move as move_cpa
from monitoring.carry import carried_in
from monitoring.models.periods import Period
from monitoring.periods import move, open_due_periods


def spans(cpa):
    return [(each.number, str(each.start), str(each.end)) for each in cpa.periods.all()]


def credit(cpa, start, end):
    first = cpa.crediting_periods.get()
    first.start, first.end = start, end
    first.save()


def test_half_years_open_from_the_crediting_start_and_only_once(cpa, travel, django_assert_num_queries):
    credit(cpa, date(2024, 3, 15), date(2031, 3, 14))
    travel("2025-02-01")
    open_due_periods()
    assert spans(cpa) == [
        (1, "2024-03-15", "2024-06-30"),
        (2, "2024-07-01", "2024-12-31"),
        (3, "2025-01-01", "2025-06-30"),
    ]
    with django_assert_num_queries(1):
        assert open_due_periods() == []


@pytest.mark.parametrize(("zone", "midnight"), [("Asia/Jakarta", 17), ("Asia/Makassar", 16), ("Asia/Jayapura", 15)])
def test_a_half_year_opens_at_the_plants_own_midnight(cpa, period, travel, zone, midnight):
    cpa.time_zone = zone
    cpa.save()
    travel(f"2024-06-30 {midnight - 1}:59")
    assert open_due_periods() == []
    travel(f"2024-06-30 {midnight}:00")
    assert [each.start for each in open_due_periods()] == [date(2024, 7, 1)]


def test_the_first_period_follows_an_earlier_claim_and_takes_its_carry(cpa, travel):
    EarlierClaim.objects.create(cpa=cpa, until=date(2024, 9, 30), periods=2, type_iii_t=41_000, deficit_t=5)
    travel("2025-01-10")
    first, second = open_due_periods()
    assert spans(cpa) == [(3, "2024-10-01", "2024-12-31"), (4, "2025-01-01", "2025-06-30")]
    assert carried_in(first) == {"claimed_earlier": 41_000, "deficit_earlier": 5}
    assert carried_in(second) == {"claimed_earlier": 0, "deficit_earlier": 5}


def test_periods_stop_with_the_crediting_period_and_go_on_after_a_renewal(cpa, travel):
    credit(cpa, date(2024, 1, 1), date(2024, 3, 31))
    travel("2024-06-01")
    open_due_periods()
    assert spans(cpa) == [(1, "2024-01-01", "2024-03-31")]
    CreditingPeriod.objects.create(cpa=cpa, start=date(2024, 4, 1), end=date(2031, 3, 31))
    open_due_periods()
    assert spans(cpa)[1:] == [(2, "2024-04-01", "2024-06-30")]


def test_a_candidate_has_no_periods(cpa):
    cpa.state = "candidate"
    cpa.save()
    assert open_due_periods() == []


def test_a_cpa_that_leaves_has_its_period_cut_short_and_owes_nothing_after(cpa, people, travel):
    travel("2024-08-01")
    open_due_periods()
    move_cpa(cpa, people.manager, "ended", "The mill closed.", date(2024, 5, 10))
    travel("2025-08-01")
    open_due_periods()
    assert [each.end for each in Period.objects.late()] == [date(2024, 5, 10)]
    assert cpa.periods.count() == 2


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("2024-06-30", "2024-12-31"),
        ("2024-07-02", "2024-12-31"),
        ("2024-02-01", "2024-02-02"),
        ("2023-01-01", "2023-06-30"),
    ],
)
def test_the_database_refuses_an_overlap_or_a_gap(period, start, end):
    with pytest.raises(IntegrityError), transaction.atomic():
        Period.objects.create(cpa=period.cpa, number=2, start=start, end=end)


@pytest.mark.parametrize(
    "statement",
    [
        """UPDATE monitoring_period SET "end" = '2024-07-05' WHERE number = 1""",
        """UPDATE monitoring_period SET "end" = '2024-06-05' WHERE number = 1""",
        "UPDATE monitoring_period SET start = '2024-06-05' WHERE number = 2",
        "DELETE FROM monitoring_period WHERE number = 1",
    ],
)
def test_the_database_refuses_to_move_or_drop_a_period(period, statement):
    Period.objects.create(cpa=period.cpa, number=2, start=date(2024, 7, 1), end=date(2024, 12, 31))
    with pytest.raises(IntegrityError), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(statement)


def test_a_period_skips_no_state_and_is_never_returned_once_issued(period):
    with pytest.raises(ValidationError, match="cannot become"):
        move(period, "audited")
    move(period, "submitted")
    with pytest.raises(ValidationError, match="reasons"):
        move(period, "collecting", " ")
    for state in ("audited", "signed_off", "with_verifier", "verified", "issued"):
        move(period, state)
    with pytest.raises(ValidationError, match="cannot become"):
        move(period, "collecting", "A correction")

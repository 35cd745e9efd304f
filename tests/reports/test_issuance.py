import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.db import IntegrityError, connection, models, transaction
from django.urls import reverse
from django.utils import timezone
from hypothesis import given
from hypothesis import strategies as st

from calculation.messages import InputError
from cpas import states
from records.models import KeptError
from reports.ledger.issuance import record_issuance, void_issuance
from reports.ledger.shares import divide, set_shares, shares_of
from reports.models.issuance import Issuance
from reports.models.report import Report
from reports.models.verification import Opinion
from tests.reports.claims import issue, period_of_another_cpa, released, verified


@pytest.fixture
def vintage(period, people):
    return verified(released(period, people, {2024: 1200}), people, {2024: 1000})


def state_of(period):
    period.refresh_from_db()
    return period.state


def unchecked(vintage, people, first, last, tonnes=None):
    """A row written with none of the product's checks and not in its single-writer transaction."""
    serials = {"first_serial": first, "last_serial": last, "tonnes": tonnes or last - first + 1}
    row = Issuance(
        vintage=vintage, series_key="ID-5", issued_on=date(2025, 1, 1), recorded_by=people.manager, **serials
    )
    with transaction.atomic():
        models.Model.save(row)
    return row


def at_once(*calls):
    """How many of the calls, each in a thread with its own connection, went through."""
    start = threading.Barrier(len(calls))

    def attempt(call):
        connection.ensure_connection()
        start.wait()
        try:
            return bool(call())
        except (ValidationError, IntegrityError):
            return False
        finally:
            connection.close()

    with ThreadPoolExecutor(len(calls)) as pool:
        return sum(pool.map(attempt, calls))


def test_a_period_is_issued_once_every_verified_tonne_of_every_vintage_is(period, people):
    first, second = verified(released(period, people, {2024: 1000, 2025: 50}), people).opinion.vintages.all()
    issue(first, people, 600)
    issue(first, people, 400, first=601)
    assert state_of(period) == "verified"
    issue(second, people, 50, first=1001)
    assert state_of(period) == "issued"


def test_no_more_is_issued_than_was_verified(vintage, people):
    issue(vintage, people, 600)
    with pytest.raises(ValidationError, match="Only 400 of the 1,000"):
        issue(vintage, people, 401, first=601)


def test_every_problem_of_an_issuance_is_named_at_once(vintage, people):
    issue(vintage, people, 10)
    with pytest.raises(ValidationError) as refusal:
        issue(vintage, people, 2000, first=5, last_serial=2005, issued_on=date(2024, 6, 30))
    problems = {field: " ".join(texts) for field, texts in refusal.value.message_dict.items()}
    assert set(problems) == {"tonnes", "first_serial", "last_serial", "issued_on"}
    assert "holds 2,001 serial numbers, but 2,000" in problems["last_serial"]
    assert "Serials 5 to 10 are already recorded for CPA-001" in problems["first_serial"]


def test_an_issuance_is_not_dated_in_the_future_nor_recorded_by_staff(vintage, people):
    with pytest.raises(ValidationError, match="not in the future"):
        issue(vintage, people, 1, issued_on=timezone.localdate() + timedelta(1))
    with pytest.raises(ValidationError, match="Only a manager"):
        record_issuance(vintage, people.staff, tonnes=1, series="", first_serial=1, last_serial=1, issued_on=date.min)


def test_a_suspension_is_shown_to_the_verifier_and_an_issuance_needs_confirming_and_keeps_it(period, people, client_of):
    report, hold = released(period, people), "The CPA is suspended: The cover tore."
    states.move(period.cpa, people.manager, "suspended", "The cover tore.")
    for name in ("detail", "record_opinion"):
        assert hold in client_of(people.verifier).get(reverse(f"reports:{name}", args=[report.pk])).text
    assert "Suspended" in client_of(people.verifier).get(reverse("reports:verifier_home")).text
    vintage = verified(report, people)
    with pytest.raises(InputError, match=hold):
        issue(vintage, people, 10)
    client, url = client_of(people.manager), reverse("reports:record_issuance", args=[vintage.pk])
    typed = {"issued_on": "2024-12-02", "tonnes": 10, "first_serial": 1, "last_serial": 10}
    assert hold in client.post(url, typed).text
    assert not Issuance.objects.exists()
    address = client.post(url, typed | {"despite_holds": "on"}).url
    states.move(period.cpa, people.manager, "included", "Repaired.")
    assert hold in client.get(address).text
    assert [issue(vintage, people, 5, first=11).status, Issuance.objects.earliest("pk").status] == [
        "Issued",
        "Issued while on hold",
    ]


def test_a_serial_is_recorded_once_across_cpas_however_its_series_is_spelt(vintage, people):
    issue(vintage, people, 100, first=101)
    other = verified(released(period_of_another_cpa(people), people), people)
    for series, first, tonnes in [("ID-5", 200, 5), ("id 5-", 97, 5), ("ID05", 150, 1), ("ID–5", 1, 300)]:
        with pytest.raises(ValidationError, match="already recorded"):
            issue(other, people, tonnes, first, series=series)
    issue(other, people, 100, first=201)
    issue(other, people, 100, first=101, series="ID-6")
    assert Issuance.objects.count() == 3


@pytest.mark.parametrize(
    ("first", "last", "tonnes", "rule"),
    [
        (600, 700, None, "A serial number is recorded only once"),
        (601, 1001, None, "No more is issued than was verified"),
        (601, 700, 99, "one_serial_per_tonne"),
    ],
)
def test_the_database_itself_refuses_a_wrong_issuance(vintage, people, first, last, tonnes, rule):
    unchecked(vintage, people, 1, 600)
    with pytest.raises(IntegrityError, match=rule):
        unchecked(vintage, people, first, last, tonnes)


def test_the_database_keeps_issued_credits_covered_by_their_opinion(vintage, people):
    mistyped = issue(vintage, people, 10)
    void_issuance(mistyped, people.manager, "Mistyped.")
    issue(vintage, people, 10)
    mistyped.voided_at, vintage.tonnes, vintage.opinion.withdrawn_at = None, 9, timezone.now()
    for row, rule in [(mistyped, "only once"), (vintage, "No more is issued"), (vintage.opinion, "standing positive")]:
        with pytest.raises(IntegrityError, match=rule):
            row.save()


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("firsts", [(1, 1, 1), (1, 2001, 4001)], ids=["same serials", "other serials"])
def test_issuing_several_times_at_once_counts_once(vintage, period, people, firsts):
    assert at_once(*(lambda first=first: issue(vintage, people, 1000, first) for first in firsts)) == 1
    assert (Issuance.objects.get().allocations.get().tonnes, state_of(period)) == (1000, "issued")


@pytest.mark.django_db(transaction=True)
def test_the_triggers_alone_stop_simultaneous_writers(vintage, people):
    assert at_once(*[lambda: unchecked(vintage, people, 1, 10)] * 4) == 1


@pytest.mark.django_db(transaction=True)
def test_two_opinions_at_once_count_once(period, people):
    key = released(period, people).pk
    assert at_once(*[lambda: verified(Report.objects.get(pk=key), people)] * 2) == Opinion.objects.count() == 1


def test_a_mistyped_issuance_is_voided_with_a_reason_and_never_deleted(vintage, period, people):
    mistyped = issue(vintage, people, 1000)
    with pytest.raises(KeptError):
        mistyped.delete()
    with pytest.raises(ValidationError, match="Give the reason"):
        void_issuance(mistyped, people.manager, " ")
    void_issuance(mistyped, people.manager, "Wrong date.")
    assert state_of(period) == "verified"
    with pytest.raises(ValidationError, match="already void"):
        void_issuance(mistyped, people.manager, "Twice.")
    issue(vintage, people, 1000)
    assert list(Issuance.objects.order_by("pk").values_list("voided_reason", flat=True)) == ["Wrong date.", ""]


def test_each_issuance_keeps_the_shares_of_its_day(vintage, cpa, people):
    before = issue(vintage, people, 5)
    set_shares(cpa, [("Mill", Decimal("62.5")), ("Developer", Decimal(25)), ("Coordinator", Decimal("12.5"))])
    after = issue(vintage, people, 101, first=6)
    assert list(before.allocations.values_list("holder", "tonnes")) == [("PT Contoh Sawit", 5)]
    # 63.125, 25.25 and 12.625: the spare tonne goes to the largest remainder.
    assert list(after.allocations.values_list("tonnes", flat=True)) == [63, 25, 13]


@given(st.integers(1, 10**7), st.sets(st.integers(1, 999_999), max_size=8))
def test_shares_are_whole_tonnes_that_sum_exactly_and_are_each_within_a_tonne(tonnes, cuts):
    edges = [0, *sorted(cuts), 10**6]
    percents = [Decimal(edges[at + 1] - edges[at]) / 10**4 for at in range(len(cuts) + 1)]
    parts = divide(tonnes, percents)
    assert sum(parts) == tonnes
    assert all(abs(part - tonnes * percent / 100) < 1 for part, percent in zip(parts, percents, strict=True))


def test_the_shares_form_wants_distinct_holders_and_a_hundred_per_cent(cpa, people, client_of):
    client, url = client_of(people.manager), reverse("reports:shares", args=[cpa.pk])
    page = client.post(url, {"holder_1": "Mill", "percent_1": "60", "holder_2": "mill", "percent_2": "30"}).text
    assert "Name each holder once." in page
    assert "add up to 90 per cent" in page
    client.post(url, {"holder_1": "Mill", "percent_1": "66.67", "holder_3": "Developer", "percent_3": "33.33"})
    assert shares_of(cpa) == [("Mill", Decimal("66.67")), ("Developer", Decimal("33.33"))]

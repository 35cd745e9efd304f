from contextlib import contextmanager
from dataclasses import astuple
from datetime import UTC, date, datetime
from io import BytesIO
from unittest import mock

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from python_calamine import CalamineWorkbook

from cpas.models.registry import Cpa, EarlierClaim
from monitoring.periods import move
from reports.ledger import balances
from reports.ledger.issuance import void_issuance
from reports.ledger.status import status_of
from reports.verification.opinions import record_opinion, withdraw_opinion
from reports.verification.requests import close, raise_request
from tests.reports.claims import following, issue, period_of_another_cpa, released, verified

LISTS = ["ledger", "verification_status", "issuances", "holders", "requests"]


@contextmanager
def on(day):
    """23:30 in Jakarta on that day of March 2025."""
    with mock.patch("django.utils.timezone.datetime") as clock:
        clock.now.return_value = datetime(2025, 3, day, 16, 30, tzinfo=UTC)
        yield


@pytest.fixture
def programme(period, people):
    released(period, people, {2024: 9999})
    first = verified(released(period, people, {2024: 1000}), people, {2024: 900})
    void_issuance(issue(first, people, 900), people.manager, "Mistyped.")
    issue(first, people, 500)
    released(following(period, date(2025, 1, 31)), people, {2024: 700, 2025: 70})
    other = period_of_another_cpa(people)
    EarlierClaim.objects.create(cpa=other.cpa, until=date(2023, 12, 31), vintages={"2023": 5000})
    issue(verified(released(other, people, {2024: 30}), people), people, 30, first=501)
    other.cpa.name = "=1+1"
    other.cpa.save()
    return period.cpa, other.cpa


def exported(client, name, **query):
    response = client.get(reverse(f"reports:{name}"), {"export": "xlsx", **query})
    return CalamineWorkbook.from_filelike(BytesIO(response.getvalue())).get_sheet_by_index(0).to_python()[1:]


def test_the_ledger_counts_only_what_stands(programme):
    ours, other = programme
    # Vintage, claimed, of which earlier, verified, issued.
    assert {key: list(map(astuple, found)) for key, found in balances.by_cpa().items()} == {
        ours.pk: [(2024, 1700, 0, 900, 500), (2025, 70, 0, 0, 0)],
        other.pk: [(2023, 5000, 5000, 0, 0), (2024, 30, 0, 30, 30)],
    }
    assert list(map(astuple, balances.by_vintage())) == [
        (2023, 5000, 5000, 0, 0),
        (2024, 1730, 0, 930, 530),
        (2025, 70, 0, 0, 0),
    ]
    assert balances.total(balances.by_vintage([other])).claimed == 5030


def test_a_draft_claims_nothing(period, people):
    period.reports.create(version=1, state="draft", credits=5, vintages={"2024": 5}, prepared_by=people.staff)
    assert balances.by_vintage() == []


def test_status_and_tonnes_can_be_read_as_of_any_past_day(period, people):
    with on(2):
        first = released(period, people, {2024: 1200})
    with on(3):
        car = raise_request(first, people.verifier, "CAR", "Subject", "Text")
    with on(4):
        move(period, "collecting", "April is missing.")
    with on(5):
        second = released(period, people, {2024: 1000})
        close(car, people.verifier, "Accepted.")
    with on(6):
        negative = record_opinion(second, people.verifier, "negative", "No evidence.")
    with on(7):
        withdraw_opinion(negative, people.verifier, "Evidence found.")
        vintage = verified(second, people, {2024: 900})
    with on(8):
        issue(vintage, people, 400)
    with on(9):
        rest = issue(vintage, people, 500, first=401)
    with on(10):
        void_issuance(rest, people.manager, "Mistyped.")

    def as_of(day):
        (standing,) = status_of([period.cpa], day)[period.cpa_id].periods
        total = balances.total(balances.by_vintage(as_of=day))
        assert (standing.claimed or 0, standing.verified or 0, standing.issued) == astuple(total)[1:2] + astuple(total)[
            3:
        ]
        return standing.stage.label, standing.open_requests, total.claimed, total.verified, total.issued

    assert [as_of(date(2025, 3, day)) for day in range(1, 11)] == [
        ("Not yet reported", 0, 0, 0, 0),
        ("With verifier", 0, 1200, 0, 0),
        ("With verifier", 1, 1200, 0, 0),
        ("Being corrected", 1, 0, 0, 0),
        ("With verifier", 0, 1000, 0, 0),
        ("Negative opinion", 0, 1000, 0, 0),
        ("Verified", 0, 1000, 900, 0),
        ("Partly issued", 0, 1000, 900, 400),
        ("Issued", 0, 1000, 900, 900),
        ("Partly issued", 0, 1000, 900, 400),
    ]
    assert as_of(None) == as_of(date(2025, 3, 10))
    assert status_of([period.cpa], date(2023, 12, 31))[period.cpa_id].periods == []


def test_a_cpa_is_verified_up_to_its_first_unverified_period(period, people):
    second = following(period, date(2024, 12, 31))
    verified(released(second, people), people)
    assert status_of([period.cpa])[period.cpa_id].verified_until is None
    verified(released(period, people), people)
    assert status_of([period.cpa])[period.cpa_id].verified_until == date(2024, 12, 31)


def test_the_ledger_searches_filters_sorts_and_exports(programme, people, client_of):
    client = client_of(people.staff)
    assert exported(client, "ledger", sort="-claimed") == [
        ["CPA-002 =1+1", 2023, 5000, 5000, 0, 0, 0],
        ["CPA-002 =1+1", 2024, 30, "", 30, 30, 0],
        ["CPA-001 Contoh Sawit Biogas", 2024, 1700, "", 900, 500, 400],
        ["CPA-001 Contoh Sawit Biogas", 2025, 70, "", 0, 0, 0],
    ]
    assert [row[2] for row in exported(client, "ledger", vintage=2024, sort="claimed")] == [30, 1700]
    assert [row[1] for row in exported(client, "ledger", q="sawit")] == [2024, 2025]
    assert [row[1:3] for row in exported(client, "ledger", as_of="2024-06-30")] == [[2023, 5000]]
    assert exported(client, "verification_status", q="sawit")[0][2:] == [
        "01/01/2024 – 30/06/2024: Partly issued; 01/07/2024 – 31/01/2025: With verifier",
        date(2024, 6, 30),
        *(0, 1770, 900, 500),
    ]
    assert exported(client, "holders") == [["PT Contoh 2", 2024, 1, 30], ["PT Contoh Sawit", 2024, 1, 500]]
    assert [row[4:] for row in exported(client, "issuances", serial=510, void="no")] == [["501", "530", 30, "Issued"]]


@pytest.mark.parametrize(
    ("as_of", "year", "ours", "other"),
    [
        (None, None, (1770, 0, 900, 500, 400), (5030, 5000, 30, 30, 0)),
        (None, 2024, (1700, 0, 900, 500, 400), (30, 0, 30, 30, 0)),
        (None, 2025, (70, 0, 0, 0, 0), (0, 0, 0, 0, 0)),
        (date(2024, 6, 30), None, (0, 0, 0, 0, 0), (5000, 5000, 0, 0, 0)),
    ],
)
def test_cpas_are_sorted_by_the_totals_that_are_shown(programme, as_of, year, ours, other):
    columns = ("claimed", "earlier", "verified", "issued", "to_issue")
    totals = [balances.total_of_each_cpa(column, as_of, year) for column in columns]
    assert list(Cpa.objects.values_list(*totals)) == [ours, other]


@pytest.mark.parametrize("order", ["", "holder", "-year", "ranges", "-credits"])
def test_a_holders_issuances_of_one_vintage_are_one_line_in_any_order(period, people, client_of, order):
    vintage = verified(released(period, people), people)
    issue(vintage, people, 600)
    issue(vintage, people, 400, first=601)
    assert exported(client_of(people.staff), "holders", sort=order) == [["PT Contoh Sawit", 2024, 2, 1000]]


@pytest.mark.parametrize("query", ["as_of=9999-12-31", "as_of=yesterday", "vintage=x", "vintage=1e99", "serial=1e30"])
def test_a_bad_filter_is_shown_as_an_error(programme, people, client_of, query):
    name = "issuances" if "serial" in query else "ledger"
    assert 'class="text-danger' in client_of(people.staff).get(f"{reverse(f'reports:{name}')}?{query}").text


def test_every_column_of_every_list_sorts(programme, people, client_of):
    for user, name in [*((people.staff, name) for name in LISTS), (people.verifier, "verifier_home")]:
        client, url = client_of(user), reverse(f"reports:{name}")
        for column in client.get(url).context["table"].columns.iterorderable():
            assert client.get(url, {"sort": f"-{column.name}"}).status_code == 200


def test_more_cpas_take_no_more_queries(programme, people, client_of):
    pages = [(client_of(people.staff), name) for name in LISTS] + [(client_of(people.verifier), "verifier_home")]

    def queries_after_adding(numbers):
        for number in numbers:
            report = released(period_of_another_cpa(people, number), people)
            raise_request(report, people.verifier, "FAR", "Subject", "Text")
            issue(verified(report, people), people, 10, first=number * 1000)
        with CaptureQueriesContext(connection) as queries:
            assert {client.get(reverse(f"reports:{name}")).status_code for client, name in pages} == {200}
        return len(queries)

    assert queries_after_adding([3]) == queries_after_adding([4, 5, 6])

from datetime import date
from types import SimpleNamespace

import pytest

from calculation.channels import CHANNELS
from calculation.plant import FileSpec
from monitoring import findings, uploads
from monitoring.locked_files import disagreements
from monitoring.models.periods import Period
from monitoring.periods import move
from monitoring.uploads.reading import read_upload
from tests.monitoring.builders import upload

RESULT = SimpleNamespace(channels=CHANNELS, plant=SimpleNamespace(sampled=[]))
COUNTER = "wastewater [m3 counter]"


def give(period, meaning, rows, reason="", **options):
    """`rows` by month and day of 2024, with or without a time."""
    text = "".join(f"2024-{day}{' 00:00' * (' ' not in day)},{value}\n" for day, value in rows.items())
    spec = FileSpec(path="x", columns={"Value": meaning}, **options)
    received = upload(period, "file.csv", f"Time,Value\n{text}", spec, reason)
    assert received.state == "accepted", received.inspection["problems"]
    return received


def remap(received, **options):
    again = uploads.remap(received, "Misread")
    uploads.map_columns(again, received.spec.model_copy(update=options))
    read_upload(again.pk)


def found(period):
    return [
        (each.code, each.severity, pytest.approx(each.message.values.get("amount")), each.message.values.get("unit"))
        for each in disagreements(period, RESULT)
    ]


def twice(amount, unit="m³"):
    return [("counted_twice", "blocking", amount, unit)]


@pytest.fixture
def later(period):
    return Period.objects.create(cpa=period.cpa, number=2, start=date(2024, 7, 1), end=date(2024, 12, 31))


def test_a_reading_inside_a_stretch_that_a_locked_period_shared_is_not_counted_twice_unseen(period, later):
    give(period, COUNTER, {"06-21": 1000})
    give(later, COUNTER, {"07-11": 3000})
    move(period, "submitted")
    assert found(later) == []
    give(later, COUNTER, {"07-01": 1200})
    assert found(period) == found(later) == twice(800)
    move(period, "collecting", "A reading of 1 July was found.")
    assert found(period) == found(later) == []


@pytest.mark.parametrize(
    ("meaning", "level", "expected"),
    [
        (COUNTER, 1500, twice(500)),
        (COUNTER, 2000, []),
        (COUNTER, 2500, [("counted_nowhere", "warning", 500, "m³")]),
        ("electricity_used [kWh counter]", 2500, [("counted_nowhere", "blocking", 500, "kWh")]),
    ],
)
def test_nor_is_a_closing_reading_that_was_withdrawn_and_given_again(period, later, meaning, level, expected):
    give(period, meaning, {"06-21": 1000})
    closing = give(later, meaning, {"07-01": 2000})
    move(period, "submitted")
    uploads.withdraw(closing, "Misread")
    give(later, meaning, {"07-01": level, "07-02": 2600})
    assert found(later) == expected


def test_nor_a_monthly_bill_that_is_given_again_with_later_dates(period, later):
    bill = give(later, "wastewater [m3]", {"06-16": 3000}, step_minutes=43_830)
    move(period, "submitted")
    uploads.withdraw(bill, "It is July's")
    give(later, "wastewater [m3]", {"07-01": 3000}, step_minutes=43_830)
    [finding] = disagreements(later, RESULT)
    assert "period 1 is locked with 1,500 m³ more" in str(finding.message)
    assert (finding.start, finding.end) == (date(2024, 6, 16), date(2024, 6, 30))


@pytest.mark.parametrize(("meaning", "amount"), [("wastewater [m3]", 600), ("wastewater [m3/h]", 600 * 24)])
def test_nor_a_logbook_row_whose_time_is_taken_for_the_other_end_of_its_day(period, later, meaning, amount):
    logbook = give(later, meaning, {"07-01": 600, "07-02": 610, "07-03": 620}, stamps="end")
    move(period, "submitted")
    remap(logbook, stamps="start")
    assert found(period) == found(later) == twice(amount)


def test_nor_a_row_that_a_locked_later_period_shared(period, later):
    logbook = give(period, "wastewater [m3]", {"06-28 06:00": 400, "06-29 06:00": 440, "06-30 06:00": 480})
    move(later, "submitted")
    remap(logbook, stamps="end")
    assert found(period) == twice(120)


def test_a_delivery_that_moves_between_periods_counts_once_or_is_raised(period, later):
    delivery = give(later, "diesel_used [L]", {"07-06": 900})
    move(period, "submitted")
    uploads.withdraw(delivery, "Day and month swapped")
    assert found(later) == []
    give(later, "diesel_used [L]", {"06-07": 900})
    assert found(later) == [("counted_nowhere", "blocking", 900, "L")]


def test_a_withdrawn_sample_that_a_locked_period_rests_on_is_named(period, later):
    samples = give(later, "cod_untreated [mg/L]", {"06-28": 55_000, "07-05": 56_000})
    move(period, "submitted")
    uploads.withdraw(samples, "Another mill's")
    assert found(later) == [("superseded_readings", "warning", None, None)]


@pytest.mark.parametrize("meaning", [COUNTER, "electricity_used [kWh]", "methane [%]", "cod_untreated [mg/L]"])
def test_files_that_follow_a_locked_period_repeat_it_or_fill_its_gaps_raise_nothing(period, later, meaning):
    rows = {"06-30 21:30": 50, "06-30 22:30": 52, "06-30 23:30": 54, "07-01 00:30": 56}
    give(period, meaning, dict(list(rows.items())[:2]))
    move(period, "submitted")
    first = give(later, meaning, rows)
    assert found(period) == found(later) == []
    uploads.withdraw(first, "Incomplete")
    give(later, meaning, rows | {"07-01 01:30": 58})
    assert found(period) == found(later) == []


def test_a_period_that_has_no_part_in_the_change_hears_nothing_of_it(period, later):
    third = Period.objects.create(cpa=period.cpa, number=3, start=date(2025, 1, 1), end=date(2025, 6, 30))
    bill = give(later, "wastewater [m3]", {"06-16": 3000}, step_minutes=43_830)
    move(period, "submitted")
    uploads.withdraw(bill, "Wrong")
    move(later, "submitted")
    assert (found(period), found(later), found(third)) == (twice(1500), twice(1500), [])


def test_the_locked_period_shows_the_finding_at_once_and_staff_can_accept_it(clean, later, people, run_jobs):
    bill = give(later, "biogas_captured [Nm3]", {"06-16": 3000}, step_minutes=43_830)
    move(clean, "submitted")
    run_jobs()
    uploads.withdraw(bill, "Wrong")
    run_jobs()
    findings.accept(clean.findings.get(code="counted_twice"), people.staff, "June's share is right.")
    assert clean.findings.get(code="counted_twice").status == "accepted"

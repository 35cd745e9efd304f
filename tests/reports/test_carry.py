"""The yearly limit and deficits, from one signed report to the next. See `builders.steady` for the figures."""

from datetime import date

import pytest

from calculation.messages import InputError
from cpas.models.registry import CreditingPeriod, Programme
from monitoring.carry import handed_on
from monitoring.models.periods import Period
from monitoring.uploads import receive
from reports import pack
from tests.reports.builders import signed, steady, steady_log, two_days, with_corrected_flow


@pytest.fixture
def claim(cpa, people, run_jobs, untypeset):
    """Signs a period of 689.6 t of Type III and 107 t of Type I, or its correction to another flow."""

    def sign(number, flow=None):
        if flow is None:
            return signed(steady(two_days(cpa, number), people, run_jobs), people, run_jobs).credits
        period = with_corrected_flow(cpa.periods.get(number=number), people, run_jobs, flow)
        return signed(period, people, run_jobs, reason="Meter factor").credits

    return sign


def limit(tonnes):
    programme = Programme.current()
    programme.limit_t = tonnes
    programme.save()


def test_tonnes_given_up_and_claimed_by_a_later_period_cannot_be_taken_back(claim):
    limit(1800)
    assert [claim(1), claim(2), claim(1, flow=50), claim(3)] == [796, 796, 451, 796]
    # 0.9 × 689.6 + 2 × 689.6 = 1,999.9
    with pytest.raises(InputError, match=r"Period 3 .* would now claim too much"):
        claim(1, flow=90)


def test_an_earlier_period_may_use_all_the_room_that_a_later_one_left(claim, cpa, people, run_jobs):
    limit(1450)
    first = two_days(cpa)
    assert claim(2) == 796
    steady(first, people, run_jobs)
    # 1.1 × 689.6 + 689.6 = 1,448.2, as Type I is outside the limit.
    assert claim(1, flow=110) == 865


@pytest.mark.parametrize(
    ("starts", "after", "start", "claimed"),
    [
        (["2024-02-29"], "2024-12-31", "2025-02-28", 500),
        (["2024-02-29"], "2024-12-31", "2025-03-01", 0),
        (["2024-01-01", "2026-10-01"], "2026-09-30", "2026-10-01", 0),
        (["2024-01-01", "2026-10-01"], "2026-12-31", "2027-07-01", 500),
    ],
)
def test_crediting_years_count_from_the_start_of_the_crediting_period_in_force(cpa, starts, after, start, claimed):
    first = cpa.crediting_periods.get()
    first.start, first.end = date.fromisoformat(starts[0]), date(2026, 9, 30)
    first.save()
    for renewal in starts[1:]:
        CreditingPeriod.objects.create(cpa=cpa, start=date.fromisoformat(renewal), end=date(2030, 9, 30))
    later = Period(cpa=cpa, start=date.fromisoformat(start))
    carry = handed_on({"claimed_earlier": 500, "deficit_earlier": 5}, date.fromisoformat(after), later)
    assert carry == {"claimed_earlier": claimed, "deficit_earlier": 5}


def test_one_file_over_two_periods_carries_a_deficit_into_the_next_report_and_its_pack(
    cpa, people, run_jobs, untypeset, tmp_path
):
    first, second = two_days(cpa, 1), two_days(cpa, 2)
    hungry = steady_log(first).replace(",30,0,3000", ",30,20000,3000")
    receive(first, "both.csv", (hungry + steady_log(second).partition("\n")[2]).encode())
    reports = [signed(steady(each, people, run_jobs, logged=False), people, run_jobs) for each in (first, second)]
    # The first uses 48 × 20 MWh × 0.743 × 1.2 = 855.936 t, so 2 × 796.630 - 855.936 is left.
    assert [each.credits for each in reports] == [0, 737]
    (tmp_path / "pack.zip").write_bytes(reports[1].pack.read())
    assert pack.check(tmp_path / "pack.zip").result.credits == 737

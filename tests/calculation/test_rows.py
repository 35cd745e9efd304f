from datetime import datetime, timedelta
from itertools import accumulate

import pytest
from pytest import approx

from calculation.messages import InputError
from calculation.trace import rows_behind
from tests.calculation.plants import START, found, hourly, plant_for, run, table

WATER, RATE, COUNTER = "wastewater [m3]", "wastewater [m3/h]", "wastewater [m3 counter]"
HALF_YEARS = [{"start": "2024-01-01", "end": "2024-06-30"}, {"start": "2024-07-01", "end": "2024-12-31"}]


def water(*tables, count=None, **changes):
    result = run(*tables, **changes)
    return result.channels["wastewater"].raw if count is None else hourly(result, "wastewater_raw", 0, count)


def test_a_rate_is_multiplied_by_the_step():
    assert water(table({RATE: [4, 8, 12, 16, 20]}, step=15), count=3) == [10, 5, None]


def test_a_row_that_straddles_two_hours_is_shared_by_time():
    result = run(table({WATER: [40, 80], "methane [%]": [50, 70]}, times=[15, 75]))
    assert hourly(result, "wastewater_raw", 0, 3) == [30, 70, 20]
    assert hourly(result, "methane_raw", 0, 3) == approx([0.5, 0.65, 0.7])


def test_a_file_may_stamp_the_end_of_each_step():
    assert water(table({WATER: [1, 2, 3]}, stamps="end"), count=3) == [2, 3, None]


def test_the_step_is_the_most_frequent_spacing_and_a_gap_stays_a_gap():
    assert water(table({RATE: [6] * 5}, times=[0, 10, 20, 30, 120]), count=3) == approx([4, None, 1])


def test_a_declared_step_replaces_the_spacing():
    assert water(table({RATE: [60, 60]}, step=600, declared=timedelta(minutes=10))) == 20


def test_a_rate_logged_early_is_not_counted_twice():
    assert water(table({RATE: [60] * 6}, times=[0, 15, 30, 33, 48, 63]), count=1) == approx([60])


def test_a_clock_that_is_a_second_late_leaves_no_gap():
    times = [0, 15, 30, 45, 60 + 1 / 60, 75, 90, 105]
    assert hourly(run(table({RATE: [60] * 8}, times=times)), "wastewater_status", 0, 2) == ["complete"] * 2


def test_a_monthly_bill_splits_between_the_half_years():
    times = [datetime(2024, 5, 16), datetime(2024, 6, 16), datetime(2024, 7, 16)]
    bill = table({WATER: [None, 3000, None]}, times=times)
    assert [water(bill, period=period) for period in HALF_YEARS] == approx([1500, 1500])


def test_monthly_rows_cover_calendar_months_and_raise_a_finding():
    bills = table({WATER: [744, 696, 744, 720]}, times=[datetime(2024, month, 1) for month in range(1, 5)])
    result = run(bills, period={"start": "2024-01-01", "end": "2024-04-30"})
    assert set(hourly(result, "wastewater_high")) == {1}
    assert "wastewater" in {finding.channel for finding in found(result, "infrequent_readings")}


def test_half_past_midnight_on_1_july_is_in_the_second_half_year():
    log = table({WATER: [1, 2, 4, 8]}, step=30, start=datetime(2024, 6, 30, 23))
    assert [water(log, period=period) for period in HALF_YEARS] == [3, 12]


def test_a_missing_share_is_nothing_on_the_low_side_and_the_peak_on_the_high():
    log = table({WATER: [5, 5, 3, None], "electricity_used [MWh]": [5, 5, 3, None]}, step=30)
    result = run(log)
    assert hourly(result, "wastewater_low", 0, 3) == [10, 3, 0]
    assert hourly(result, "wastewater_high", 0, 3) == [10, 8, 10]
    assert hourly(result, "electricity_used_high", 0, 3) == approx([10, 8.5, 11])


def test_a_state_without_a_row_is_zero_and_the_highest_hourly_mean():
    result = run(table({"methane [%]": [50, 70, 55, None]}, step=30))
    assert hourly(result, "methane_low", 0, 3) == approx([0.6, 0.55, 0])
    assert hourly(result, "methane_high", 0, 3) == approx([0.6, 0.55, 0.6])


@pytest.mark.parametrize(
    ("header", "usual", "wrong"),
    [(WATER, 5, -1), (WATER, 5, 3.4e38), ("methane [%]", 100, 101), ("gas_temperature [degC]", 30, -9999)],
)
def test_an_impossible_reading_is_missing_and_named(header, usual, wrong):
    result, channel = run(table({header: [usual, wrong, usual]})), header.split()[0]
    assert hourly(result, f"{channel}_status", 0, 3) == ["complete", "no_data", "complete"]
    assert "log.csv, row 3" in str(found(result, "impossible_value")[0].message)


@pytest.mark.parametrize(
    ("readings", "amounts", "code"),
    [
        ([327543, 327565, 0, 327611], [22, 23, 23], "counter_dip"),
        ([1000, 1010, 0, 0, 0, 1050], [10, 10, 10, 10, 10], "counter_dip"),
        ([1000, 1010, 1020, 1030, 1040, 0, 900, 1070], [10] * 7, "counter_dip"),
        ([1000, 1010, 99999, 1030, 1040], [10, 10, 10, 10], "counter_dip"),
        ([1000, 1010, 3, 13, 23], [10, None, 10, 10], "counter_reset"),
        ([30, 40, 0, 10, 20, 30, 40, 50], [10, None, 10, 10, 10, 10, 10], "counter_reset"),
        ([0, 100, 200, 5, 105], [100, 100, None, 100], "counter_reset"),
        ([100, 200, 0, 100, 200, 300], [100, None, 100, 100, 100], "counter_reset"),
        ([1000, 1020, 1015, 1018, 1080, 1100], [20, 20, 20, 20, 20], "counter_dip"),
        ([980, 1000, 1020, 800, 1010, 1080, 1100], [20] * 6, "counter_dip"),
        ([980, 1000, 1020, 850, 930, 1010, 1100, 1120], [20] * 7, "counter_dip"),
        ([960, 980, 1000, 970, 990, 1010, 1080, 1100], [20] * 7, "counter_dip"),
        ([1000, 1010, 0, 1030, 0, 1050, 0, 1070], [10] * 7, "counter_dip"),
        ([1000, 1010, 0, 10, 20, 5000, 40, 50], [10, None, 10, 10, 10, 10, 10], "counter_reset"),
        ([960, 980, 1000, 950, 970, 990, 1010, 1030], [20, 20, None, 20, 20, 20, 20], "counter_reset"),
        ([0, 327543, 327565, 327587, 327609], [None, 22, 22, 22], "counter_reset"),
        ([1000, 1010, -9999, 1030], [10, 10, 10], "impossible_value"),
    ],
)
def test_a_counter_that_misbehaves(readings, amounts, code):
    result = run(table({COUNTER: readings}))
    assert hourly(result, "wastewater_raw", 0, len(amounts)) == amounts
    assert len(found(result, code)) == 1


def test_a_flare_that_burns_in_bursts_passes_its_old_level_after_a_reset():
    hours = ([5] * 18 + [600] * 6) * 2
    readings = [*accumulate(hours, initial=0), *accumulate(hours + hours[:20], initial=0)]
    result = run(table({"biogas_flare [Nm3 counter]": readings}))
    assert hourly(result, "biogas_flare_raw", 0, 117) == [*hours, None, *hours, *hours[:20]]


def test_a_counter_bridges_an_outage_and_the_ends_of_the_period():
    result = run(table({COUNTER: [0, 20, 30, 40, 1220]}, times=[-60, 60, 120, 180, 121 * 60]))
    assert set(hourly(result, "wastewater_high")) == {10}
    assert not found(result, "gap")


def test_a_counter_goes_on_from_one_file_to_the_next_unless_other_rows_lie_between():
    first, second = table({COUNTER: [0, 10]}), table({COUNTER: [40, 50]}, times=[180, 240], name="next.csv")
    assert water(first, second, count=4) == [10, 15, 15, 10]
    assert water(first, second, table({RATE: [7, 8]}, times=[60, 120], name="rates.csv"), count=4) == [10, 7, 8, 10]


def test_overlapping_exports_count_once_whatever_their_unit():
    assert water(table({WATER: [1, 2, 3]}), table({"wastewater [L/h]": [2000, 3000, 4000]}, times=[60, 120, 180])) == 10


@pytest.mark.parametrize("header", [WATER, COUNTER, "cod_untreated [mg/L]"])
def test_two_values_for_one_time_name_both_rows(header):
    with pytest.raises(InputError) as error:
        run(table({header: [1, 2, 3]}), table({header: [2.5, 3]}, times=[60, 120], name="again.csv"))
    assert len(error.value.problems) == 1
    assert "01/03/2023 01:00: 2 in log.csv, row 3 and 2.5 in again.csv, row 2" in str(error.value)


def test_a_conflict_outside_the_period_is_left_out_with_its_rows():
    assert water(table({WATER: [1, 2, 3, 4]}, times=[-60, -60, 0, 60])) == 7


def test_a_logbook_over_a_logger_would_count_twice_and_is_refused():
    logbook = table({WATER: [240, 240]}, step=1440, name="book.csv")
    with pytest.raises(InputError, match=r"counted twice.*book\.csv, row 2.*log\.csv, row 2"):
        run(logbook, table({WATER: [10] * 4}, start=START + timedelta(hours=5)))


def test_a_correction_replaces_the_rows_of_its_times():
    correction = table({WATER: [7, 8]}, times=[60, 240], name="fix.csv", correction=True)
    assert water(table({WATER: [5, 99, 5, 5, 0, 5]}), correction, count=6) == approx([5, 7, 5, 5, 8, 5])
    one_row = table({RATE: [40]}, times=[15], name="fix.csv", correction=True)
    assert water(table({RATE: [20] * 4}, step=15), one_row, count=1) == [25]


def test_a_correction_of_daily_totals_replaces_whole_days():
    correction = table({WATER: [240, 216]}, step=1440, name="fix.csv", correction=True)
    assert water(table({WATER: [11] * 72}), correction) == approx(240 + 216 + 24 * 11)


def test_a_correction_cures_an_impossible_reading_or_sample():
    log = table({WATER: [5, -9999, 5], "cod_untreated [t/m3]": [0.05, 5, 0.05]})
    fix = table({WATER: [6], "cod_untreated [t/m3]": [0.05]}, times=[60], name="fix.csv", correction=True)
    result = run(log, fix)
    assert (result.channels["wastewater"].raw, result.sampling["cod_untreated"].mean) == approx((16, 0.05))
    assert not found(result, "impossible_value")


def test_gas_metered_first_in_normal_and_then_in_actual_volumes_adds_up():
    meters = table({"biogas_flare [Nm3]": [100, 100]}), table({"biogas_flare [m3]": [110, 110]}, times=[120, 180])
    result = run(*meters, values={"gas_temperature [degC]": 27.315, "gas_pressure [kPa]": 101.325})
    assert hourly(result, "biogas_flare_low", 0, 5) == approx([100, 100, 100, 100, 0])
    assert hourly(result, "biogas_flare_high", 0, 5) == approx([100] * 5)


def test_a_low_gas_volume_takes_the_low_pressure_and_the_high_temperature():
    log = {"biogas_flare [m3]": [100] * 3, "gas_pressure [kPa]": [101.325, None, 101.325]}
    result = run(table(log | {"gas_temperature [degC]": [27.315, 0, None]}))
    assert hourly(result, "biogas_flare_low", 1, 2) == approx([0, 100 / 1.1])
    assert hourly(result, "biogas_flare_high", 1, 2) == approx([100, 100])


def test_an_hour_leads_back_to_its_rows():
    tables = [table({COUNTER: [10, 20, 0, 40], "methane [%]": [50, 51, 52, 53], "cod_treated [t/m3]": [0.005] * 4})]

    def rows(channel, hour):
        places = rows_behind(plant_for(tables), tables, channel, START + timedelta(hours=hour))
        return [(place.file, place.row, place.value) for place in places]

    assert rows("methane", 1) == [("log.csv", 3, 0.51)]
    assert rows("wastewater", 2) == [("log.csv", 3, 20), ("log.csv", 5, 40)]
    assert len(rows("cod_treated", 100)) == 4
    assert rows("methane", 9) == []


@pytest.mark.parametrize(
    ("header", "step", "value", "total"),
    [(RATE, 60, 7, 3 * 7 + 69 * 40), (WATER, 1440, 24, 72), (WATER, 1440, 0, 0), ("wastewater [m3/d]", 1440, 24, 72)],
)
def test_a_correction_at_a_steady_longer_step_replaces_all_the_time_that_it_covers(header, step, value, total):
    correction = table({header: [value] * 3}, step=step, name="fix.csv", correction=True)
    assert water(table({RATE: [40] * 288}, step=15), correction) == approx(total)


def test_hourly_means_correct_every_minute_of_their_hours():
    correction = table({"methane [%]": [50] * 3}, name="fix.csv", correction=True)
    result = run(table({"methane [%]": [80] * 240}, step=1), correction)
    assert hourly(result, "methane_raw", 0, 4) == approx([0.5, 0.5, 0.5, 0.8])


@pytest.mark.parametrize("later_is_a_correction", [False, True])
def test_amounts_that_correct_a_counter_stand_when_its_next_file_arrives(later_is_a_correction):
    log, correction = table({COUNTER: [0, 90, 180, 190]}), table({WATER: [9, 8]}, name="fix.csv", correction=True)
    later = table({COUNTER: [190, 200]}, times=[180, 240], name="next.csv", correction=later_is_a_correction)
    assert water(log, correction, later, count=4) == [9, 8, 10, 10]


@pytest.mark.parametrize("stamps", ["start", "end"])
def test_loads_of_one_day_add_up_within_a_file_and_count_once_across_files(stamps):
    def diesel(*tables):
        return run(*tables).channels["diesel_used"].raw

    def book(tonnes, times, **options):
        return table({"diesel_used [t]": tonnes}, times=times, stamps=stamps, **options)

    loads = book([2, 2, 3, 10], [1440, 1440, 1440, 2880])
    assert diesel(loads) == diesel(loads, book([2, 2, 3], [1440] * 3, name="again.csv")) == 17
    assert diesel(loads, book([4], [1440], name="fix.csv", correction=True)) == 14


def test_loads_with_a_time_of_day_are_readings_like_any_other():
    assert run(table({"diesel_used [t]": [2, 2, 3]}, times=[90, 90, 95])).channels["diesel_used"].raw == 5
    with pytest.raises(InputError, match=r"two values .* 2 in log\.csv, row 2 and 3 in log\.csv, row 3"):
        run(table({"diesel_used [t]": [2, 3]}, times=[90, 90]))


def test_equal_loads_of_one_date_are_named_and_block_sign_off_only_if_they_earn():
    (finding,) = found(run(table({"diesel_used [t]": [2, 3, 2, 2]}, times=[1440, 1440, 1440, 2880])), "counted_twice")
    assert "(02/03/2023), first in log.csv, row 2 and log.csv, row 4" in str(finding.message)
    assert (finding.severity, finding.tonnes_at_stake) == ("warning", approx(2 * 43.3 * 0.0748, abs=1e-3))
    sold = {"methodology": "AMS-III.AQ/01", "cng_ncv": 50, "cng_factor": 56}
    sales = table({"cng_sold [t]": [4, 4], "cng_produced [t]": [9, 0]}, times=[1440, 1440])
    (finding,) = found(run(sales, utilisation=[sold]), "counted_twice")
    assert (finding.severity, finding.tonnes_at_stake) == ("blocking", approx(4 * 50 * 0.056))

"""Samples, calibrations, shutdowns, deviations and declared zeros."""

from datetime import datetime

import pytest
from pytest import approx
from scipy.special import stdtrit

from calculation.messages import InputError
from calculation.student import student_t
from tests.calculation.plants import HOURS, found, hourly, run, table

WATER, COD = "wastewater [m3]", "cod_untreated [t/m3]"
TWO_MONTHS = {"start": "2023-03-30", "end": "2023-04-02"}
DAY_TWO = {"start": "2023-03-02", "end": "2023-03-02", "reason": "See the log"}
OUTAGE = table({WATER: [10] * 24 + [None] * 24 + [10] * 72})
# Mean 0.05 and deviation 0.01, so p = 2.919986 × 0.01 / (√3 × 0.05).
MARCH_SAMPLES = table({COD: [0.04, 0.05, 0.06]}, start=datetime(2023, 3, 30))
P = 0.3371709


@pytest.mark.parametrize("freedom", [1, 2, 3, 4, 5, 11, 25, 100, 4367])
def test_students_t_equals_scipys(freedom):
    assert student_t(freedom) == approx(stdtrit(freedom, 0.95), rel=1e-9)


def sides(result, channel, hour):
    return [result.hourly[f"{channel}_{side}"][hour] for side in ("low", "high")]


def test_missing_the_precision_widens_every_month_and_an_empty_month_takes_the_extremes():
    result = run(MARCH_SAMPLES, period=TWO_MONTHS)
    assert sides(result, "cod_untreated", 0) == approx([0.05 * (1 - P), 0.05 * (1 + P)])
    assert sides(result, "cod_untreated", 50) == approx([0, 0.06 * (1 + P)])
    # With 13 such samples p = 1.782 × 0.2 / √13 = 0.099; with 12 it is 0.104.
    assert result.sampling["cod_untreated"].more_needed == 10
    assert "about 10 more" in str(found(result, "precision_missed")[0].cure)
    assert str(found(result, "no_samples")[0].start) == "2023-04-01"


def test_a_month_takes_the_mean_of_its_own_samples_within_the_period():
    times = [datetime(2023, 3, 29), datetime(2023, 3, 30), datetime(2023, 3, 31), datetime(2023, 4, 2)]
    result = run(table({COD: [0.9, 0.050, 0.052, 0.049]}, times=times), period=TWO_MONTHS)
    assert sides(result, "cod_untreated", 0) + sides(result, "cod_untreated", 50) == approx(
        [0.051, 0.051, 0.049, 0.049]
    )


def test_one_sample_is_not_adjusted_and_blocks_sign_off():
    result = run(table({COD: [0.05]}))
    assert sides(result, "cod_untreated", 0) == [0.05, 0.05]
    assert "too_few_samples:cod_untreated" in {finding.key for finding in result.blocking}


def test_methane_may_be_sampled():
    result = run(table({"methane [fraction]": [0.4, 0.5, 0.6]}, step=1440), sampled=["methane"])
    assert sides(result, "methane", HOURS - 1) == approx([0.5 * (1 - P), 0.5 * (1 + P)])


def test_a_late_calibration_is_applied_last_and_the_larger_error_counts():
    gaps = [{"channel": "wastewater", "start": "2023-03-02", "end": end, "error": error} for end, error in
            (("2023-03-02", 0.05), ("2023-03-03", 0.02))]  # fmt: skip
    result = run(OUTAGE, calibration_gaps=gaps)
    assert [sides(result, "wastewater", hour) for hour in (23, 24, 71, 72)] == [
        [10, 10],
        [0, 10.5],
        approx([9.8, 10.2]),
        [10, 10],
    ]
    stake = run(OUTAGE).terms["ER"] - result.terms["ER"]
    assert found(result, "calibration_gap")[0].tonnes_at_stake == approx(stake, abs=1e-3)


def test_a_gap_has_at_stake_what_ordinary_readings_would_win_back():
    result, whole = run(OUTAGE), run(table({WATER: [10] * HOURS}))
    (gap,) = found(result, "gap")
    assert (str(gap.start), str(gap.end), gap.key) == ("2023-03-02", "2023-03-02", "gap:wastewater")
    assert gap.tonnes_at_stake == approx(whole.terms["ER"] - result.terms["ER"], abs=1e-3)


def test_a_shutdown_makes_missing_readings_zero_and_keeps_those_that_exist():
    result = run(OUTAGE, shutdowns=[DAY_TWO | {"start": "2023-03-01 12:00", "end": "2023-03-02 23:30"}])
    assert [sides(result, "wastewater", hour) for hour in (23, 24, 47)] == [[10, 10], [0, 0], [0, 5]]
    assert result.channels["wastewater"].hours == {"complete": 96, "no_data": 1, "shutdown": 23, "deviation": 0}


def test_a_shutdown_of_one_meter_excuses_no_other():
    assert sides(run(OUTAGE, shutdowns=[DAY_TWO | {"channels": ["biogas_engine"]}]), "wastewater", 24) == [0, 10]


def deviation(method, channel="wastewater", **more):
    return [DAY_TWO | {"channel": channel, "method": method} | more]


def test_a_backup_meter_counts_only_where_a_deviation_names_it():
    backup = table({"wastewater_backup [m3/h]": [9] * HOURS}, name="backup.csv")
    assert sides(run(OUTAGE, backup), "wastewater", 24) == [0, 10]
    result = run(OUTAGE, backup, deviations=deviation("backup_meter"))
    assert [sides(result, "wastewater", hour) for hour in (23, 24, 48)] == [[10, 10], [9, 9], [10, 10]]
    assert hourly(result, "wastewater_status", 23, 2) == ["complete", "deviation"]
    assert result.channels["wastewater"].files == ["log.csv", "backup.csv"]


def test_a_logbooks_total_replaces_what_a_faulty_meter_logged():
    faulty = table({WATER: [10] * 24 + [500] * 24 + [10] * 71})
    result = run(faulty, deviations=deviation("logbook", value=192, unit="m3"))
    assert (sides(result, "wastewater", 24), hourly(result, "wastewater_logged", 24, 1)) == ([8, 8], [500])
    assert sides(result, "wastewater", HOURS - 1) == [0, 10]


def test_a_rated_maximum_replaces_the_peak_on_the_high_side_only():
    result = run(OUTAGE, deviations=deviation("rated_maximum", value=144, unit="m3/d"))
    assert sides(result, "wastewater", 24) == [0, 6]


def test_an_empty_month_may_take_the_bounds_of_the_interval():
    april = deviation("interval_bounds", "cod_untreated", start="2023-04-01", end="2023-04-02")
    result = run(MARCH_SAMPLES, period=TWO_MONTHS, deviations=april)
    assert sides(result, "cod_untreated", 50) == approx([0.05 * (1 - P), 0.05 * (1 + P)])
    assert not found(result, "no_samples")


def test_a_deviation_without_readings_changes_nothing_and_says_so():
    result = run(OUTAGE, deviations=deviation("backup_meter"))
    assert sides(result, "wastewater", 24) == [0, 10]
    assert found(result, "deviation_without_effect")


def test_a_fuel_without_a_row_needs_a_declared_zero():
    diesel = {"fuels": [{"type": "diesel"}]}
    with pytest.raises(InputError, match=r"Diesel used.*declare that it is zero"):
        run(project=diesel)
    assert run(project=diesel, declared_zero=["diesel_used"]).terms["PE_power"] == approx(1.7832)


def test_fuel_that_was_entered_is_charged_even_if_the_description_forgot_it():
    result = run(table({"diesel_used [L]": [600, 400]}, step=2000))
    assert result.terms["PE_power"] == approx(1.7832 + 0.84 * 43.3 * 0.0748)


def test_every_missing_input_is_named_at_once():
    with pytest.raises(InputError) as error:
        run(table({WATER: [None, None], "biogas_flare [m3]": [1, 1], "lpg_used [L]": [5, 5]}), values={COD: "none"})
    named = ("wastewater", "cod_untreated", "gas_pressure", "gas_temperature", "needs a density")
    assert len(error.value.problems) == len(named)
    assert all(name in str(error.value) for name in named)


def test_a_shutdown_is_advised_only_for_the_gaps_that_it_fills():
    result = run(OUTAGE, table({"methane [%]": [60] * 24 + [None] * 24 + [60] * 72}))
    advised = {gap.channel: "shutdown" in str(gap.cure) for gap in found(result, "gap")}
    assert advised == {"wastewater": True, "methane": False}

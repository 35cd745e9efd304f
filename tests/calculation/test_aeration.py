from datetime import datetime

import pytest

from tests.calculation.plants import HOURS, found, hourly, run, table

OXYGEN = "dissolved_oxygen [mg/L]"
SYSTEMS = [{"type": "aerobic_well_managed", "inflow": "cod_untreated", "outflow": "cod_discharge"}]


def aerated(*tables, **project):
    return run(*tables, aerobic=True, project={"wastewater_systems": SYSTEMS} | project)


def upsets(result):
    return [hour for hour, factor in enumerate(hourly(result, "MCF_aerobic")) if factor == 0.3]


@pytest.mark.parametrize(
    ("minutes", "readings", "hours"),
    [
        ([120, 300, 360], [2, 0.9, 2], [2, 3, 4]),
        ([150, 310, 360], [2, 0.9, 2], [2, 3, 4, 5]),
        ([120, 300, 360], [0.5, 1, 2], [0, 1]),
        ([0, 300, 360], [0.5, 1, 2], []),
    ],
)
def test_low_oxygen_counts_back_to_the_reading_before(minutes, readings, hours):
    result = aerated(table({OXYGEN: readings}, times=minutes), oxygen_interval=HOURS)
    assert upsets(result) == hours
    assert bool(found(result, "oxygen_low")) == bool(hours)


def test_hours_far_from_every_oxygen_reading_have_no_evidence():
    result = aerated(table({OXYGEN: [2, 4]}, times=[0, 100 * 60]))
    assert upsets(result) == list(range(25, 76))
    assert found(result, "oxygen_unknown")[0].tonnes_at_stake == pytest.approx(69.698286 * 51 / HOURS, abs=1e-3)
    assert found(result, "precision_missed")[0].channel == "dissolved_oxygen"


def test_without_oxygen_readings_or_ranges_nothing_is_shown_to_be_aerobic():
    assert len(upsets(aerated())) == HOURS


def test_hours_outside_a_design_range_or_without_its_readings_are_upsets():
    log = table({"aerators_running": [1, 0, None] + [1] * (HOURS - 3)})
    result = aerated(log, operating_ranges=[{"channel": "aerators_running", "low": 1}])
    assert upsets(result) == [1, 2]
    assert found(result, "out_of_range")


@pytest.mark.parametrize("sampled", [[], ["ambient_temperature"]])
def test_a_months_temperature_is_the_mean_of_the_readings_it_has(sampled):
    log = table({"ambient_temperature [degC]": [16, None, 17, 15, 15]}, start=datetime(2023, 3, 31, 21))
    result = run(log, aerobic=True, sampled=sampled, period={"start": "2023-03-31", "end": "2023-04-01"})
    assert result.terms["BE_ww_treatment"] == pytest.approx(149.2344 / 2)
    assert str(found(result, "cold_months")[0].start) == "2023-04-01"

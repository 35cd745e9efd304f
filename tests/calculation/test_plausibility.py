from dataclasses import replace
from datetime import date, datetime
from functools import cache

import polars as pl
import pytest

from calculation.calculate import calculate
from calculation.plant import parse_plant
from reports.plantfile import load
from tests.calculation.plants import run, table
from tests.cpas.builders import CASES

ABOUT_READINGS = {
    "stuck_value",
    "unusual_value",
    "methane_yield",
    "power_out_of_line",
    "cod_out_above_in",
    "effluent_limit",
    "outside_lab",
}
WATER, ENGINE, METHANE = "wastewater [m3]", "biogas_engine [Nm3]", "methane [%]"
USED, EXPORTED, COD = "electricity_used [kWh]", "electricity_exported [kWh]", "cod_untreated [mg/L]"


@cache
def case(name="2-palm-clean"):
    return load(CASES / name / "plant.json")


def on(first, last, header, value):
    """A column with another value from one day of March to another."""
    days = pl.col("time").dt.date().is_between(date(2024, 3, first), date(2024, 3, last))
    return pl.when(days).then(value).otherwise(pl.col(header) if "outside" not in header else None).alias(header)


def found(code, logger=(), lab=(), project=None, **changes):
    plant, readings = case()
    description = plant.model_dump() | changes
    description["project"] |= project or {}
    changed = [replace(r, frame=r.frame.with_columns(*new)) for r, new in zip(readings, (logger, lab), strict=True)]
    return [finding for finding in calculate(parse_plant(description), changed).findings if finding.code == code]


@pytest.mark.parametrize(
    "name", ["1-totals", "2-palm-clean", "3-palm-as-exported", "4-palm-faults", "5-cassava-minutes", "6-aerobic"]
)
def test_believable_readings_raise_no_alarm(name):
    codes = {finding.code for finding in calculate(*case(name)).findings}
    assert not codes & ABOUT_READINGS


def test_a_meter_that_sticks_for_days_is_named_with_its_dates_and_tonnes():
    (finding,) = found("stuck_value", [on(4, 6, WATER, 21.234)])
    assert (finding.channel, finding.start, finding.end) == ("wastewater", date(2024, 3, 4), date(2024, 3, 6))
    # 72 h × 21.234 m³ at about 0.057 t/m³ × 0.73 × 0.25 × 0.89 × 21 is about 300 t of baseline.
    assert 250 < finding.tonnes_at_stake < 450


def test_a_plant_at_rest_is_not_stuck_but_an_electricity_meter_at_zero_under_flow_is():
    assert not found("stuck_value", [on(4, 6, WATER, 0.0), on(4, 6, USED, 0.0)])
    assert [finding.channel for finding in found("stuck_value", [on(4, 6, USED, 0.0)])] == ["electricity_used"]


def test_a_counter_that_bridges_an_outage_is_not_stuck():
    plant, (logger, lab) = case()
    counter = "wastewater [m3 counter]"
    frame = logger.frame.with_columns(pl.col(WATER).cum_sum().alias(counter)).with_columns(on(4, 6, counter, None))
    findings = calculate(plant, [replace(logger, frame=frame.drop(WATER)), lab]).findings
    assert "stuck_value" not in {finding.code for finding in findings}


def test_a_daily_logbook_is_not_stuck():
    plant, (logger, lab) = case()
    days = logger.frame.group_by_dynamic("time", every="1d").agg(
        pl.first("sheet", "row"), pl.sum(WATER, EXPORTED), pl.mean(METHANE)
    )
    readings = [replace(logger, frame=logger.frame.drop(WATER, METHANE, EXPORTED)), replace(logger, frame=days), lab]
    assert not {finding.code for finding in calculate(plant, readings).findings} & ABOUT_READINGS


@pytest.mark.parametrize(
    ("logger", "lab", "words"),
    [
        ([pl.col(METHANE) / 100], [], "0.58 % (01/01/2024 to 30/06/2024), where plants usually read 30 to 85 %"),
        ([pl.col(WATER) * 1000], [], "usually read 0 to 2,000 m³/h"),
        ([], [pl.col(COD) / 1000], "usually read 500 to 150,000 mg/L"),
    ],
)
def test_a_column_in_another_unit_blocks_sign_off(logger, lab, words):
    (finding,) = [finding for finding in found("unusual_value", logger, lab) if finding.blocks]
    assert words in str(finding.message)


def test_one_mistyped_sample_is_a_warning_on_its_day():
    (finding,) = found("unusual_value", lab=[on(4, 4, COD, 560_000.0)])
    assert (finding.severity, finding.start, finding.end) == ("warning", date(2024, 3, 4), date(2024, 3, 4))


@pytest.mark.parametrize(("m3", "words"), [(25_000.0, "usually read 0 to 2,000"), (1_500.0, "usual at this plant")])
def test_one_hour_of_an_absurd_flow_blocks_sign_off(m3, words):
    hour = pl.col("time") == pl.datetime(2024, 3, 4, 5)
    (finding,) = found("unusual_value", [pl.when(hour).then(m3).otherwise(WATER).alias(WATER)])
    assert (finding.channel, finding.start, finding.end) == ("wastewater", date(2024, 3, 4), date(2024, 3, 4))
    assert finding.blocks and words in str(finding.message)
    # A cubic metre earns about 0.2 t.
    assert finding.tonnes_at_stake > m3 * 0.1


def test_one_hour_of_an_absurd_pressure_blocks_sign_off():
    log = table({"biogas_flare [m3]": [100, 101, 102], "gas_pressure [kPa]": [104, 10_400, 103]})
    findings = run(log, values={"gas_temperature [degC]": 30}).blocking
    assert [finding.channel for finding in findings if finding.code == "unusual_value"] == ["gas_pressure"]


def test_a_load_in_kilograms_among_tonnes_blocks_sign_off():
    findings = run(table({"diesel_used [t]": [2, 1.8, 2_100, 2.2]}, step=1440)).blocking
    assert [finding.start for finding in findings if finding.code == "unusual_value"] == [date(2023, 3, 3)]


def test_a_flare_that_takes_all_the_gas_for_an_hour_is_not_unusual():
    log = table({"biogas_flare [Nm3]": [5] * 47 + [600], "biogas_engine [Nm3]": [595] * 47 + [0]})
    assert "unusual_value" not in {finding.code for finding in run(log).findings}


def test_megawatt_hours_read_as_kilowatt_hours_are_noticed():
    (finding,) = found("unusual_value", [pl.col(USED) / 1000])
    assert finding.tonnes_at_stake == pytest.approx(165.97 * 0.743 * 1.2, rel=0.05)


def test_more_methane_than_the_cod_can_yield_blocks_sign_off():
    (finding,) = found("methane_yield", [pl.col(ENGINE) * 1.5])
    # 92,821 m³ × about 0.05 t/m³ removed × 0.25 t/t.
    assert finding.blocks and finding.message.values["most"] == pytest.approx(1_158, rel=0.02)


def test_one_month_with_too_much_methane_is_found_although_the_period_is_plausible():
    (finding,) = found("methane_yield", [on(1, 31, ENGINE, pl.col(ENGINE) * 2.1)])
    assert (finding.start, finding.end) == (date(2024, 3, 1), date(2024, 3, 31))


def test_more_power_than_the_gas_holds_puts_the_excess_at_stake():
    (finding,) = found("power_out_of_line", [on(11, 13, EXPORTED, pl.col(EXPORTED) * 2)])
    assert (finding.blocks, finding.start, finding.end) == (True, date(2024, 3, 11), date(2024, 3, 13))
    excess = finding.message.values["power"] - finding.message.values["most"]
    assert finding.tonnes_at_stake == pytest.approx(excess * 0.743, rel=0.01)


def test_too_little_power_for_the_gas_is_a_warning():
    (finding,) = found("power_out_of_line", [pl.col(EXPORTED) / 10])
    assert (finding.severity, finding.message.values["share"]) == ("warning", pytest.approx(3.4, abs=0.1))


def test_cod_that_rises_through_a_system_is_found():
    (finding,) = found("cod_out_above_in", lab=[on(4, 4, "cod_discharge [mg/L]", 9_000.0)])
    assert (finding.channel, finding.start) == ("cod_discharge", date(2024, 3, 4))


def test_samples_above_the_effluent_limit_are_counted_and_one_at_the_limit_is_not():
    lab = [pl.when(pl.col("time") == datetime(2024, 3, 4)).then(420.0).otherwise(350.0).alias("cod_discharge [mg/L]")]
    (finding,) = found("effluent_limit", lab=lab, effluent_limit=350)
    assert "350 mg/L in 1 of 26 samples (04/03/2024). The highest is 420 mg/L" in str(finding.message)


def test_the_outside_laboratory_may_differ_by_a_fifth():
    outside = "cod_untreated_outside [mg/L]"
    assert not found("outside_lab", lab=[on(4, 4, outside, pl.col(COD) * 0.9)])
    (finding,) = found("outside_lab", lab=[on(4, 4, outside, pl.col(COD) * 0.7)])
    assert (finding.channel, finding.start) == ("cod_untreated", date(2024, 3, 4))
    assert finding.tonnes_at_stake > 4_000


def test_the_sludges_end_use_is_asked_for_and_blocks_once_sludge_was_removed():
    assert [finding.severity for finding in found("sludge_end_use")] == ["warning"]
    assert found("sludge_end_use", values={"sludge_final [t dry]": 40})[0].blocks
    assert not found("sludge_end_use", project={"final_sludge": "soil_application"})

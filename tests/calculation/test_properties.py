"""What must hold for any plant, tried on seeded random ones with gaps, odd steps and two parts."""

from dataclasses import replace
from datetime import datetime

import numpy as np
import polars as pl
import pytest

from tests.calculation.plants import run, table

PERIOD = {"start": "2023-12-30", "end": "2024-01-02"}
START = datetime(2023, 12, 30)
FLARE = {"type": "enclosed", "temperature_range": [500, 1000], "flow_range": [40, 900], "efficiency": "none"}
# Each column's mean, and the same reading in another unit.
LOGGER = {
    "wastewater [m3/h]": (25, "wastewater [L/s]", lambda value: value / 3.6),
    "biogas_captured [m3/h]": (820, "biogas_captured [m3/d]", lambda value: value * 24),
    "biogas_flare [m3/h]": (300, "biogas_flare [m3/min]", lambda value: value / 60),
    "biogas_engine [Nm3/h]": (400, "biogas_engine [Nm3/d]", lambda value: value * 24),
    "methane [%]": (55, "methane [fraction]", lambda value: value / 100),
    "gas_temperature [degC]": (35, "gas_temperature [K]", lambda value: value + 273.15),
    "gas_pressure [kPa]": (104, "gas_pressure [mbar gauge]", lambda value: (value - 101.325) * 10),
    "flare_temperature [degC]": (750, "flare_temperature [degF]", lambda value: value * 1.8 + 32),
    "electricity_used [kW]": (40, "electricity_used [MW]", lambda value: value / 1000),
    "electricity_exported [kW]": (900, "electricity_exported [MW]", lambda value: value / 1000),
}
LABORATORY = {
    "cod_untreated [mg/L]": (55000, "cod_untreated [kg/m3]", lambda value: value / 1000),
    "cod_treated [mg/L]": (6000, "cod_treated [t/m3]", lambda value: value / 1e6),
    "cod_discharge [mg/L]": (300, "cod_discharge [g/L]", lambda value: value / 1000),
}
COLUMNS = LOGGER | LABORATORY


def cells(random, mean, count):
    values = mean * random.uniform(0.5, 1.2) * random.uniform(0.85, 1.15, count)
    return [None if blank else value for value, blank in zip(values, random.random(count) < 0.01, strict=True)]


def outcome(tables, **changes):
    use = {"methodology": "AMS-I.D/17", "emission_factor": 0.743}
    return run(*tables, period=PERIOD, project={"flare": FLARE}, utilisation=[use], **changes)


@pytest.fixture(params=range(6))
def drawn(request):
    random = np.random.default_rng(request.param)
    step, offset = (5, 15, 60)[request.param % 3], int(random.integers(0, 2)) * 3
    times = list(range(offset - step, 96 * 60, step))
    log = table(
        {header: cells(random, mean, len(times)) for header, (mean, *_) in LOGGER.items()}, start=START, times=times
    )
    lab = table(
        {header: cells(random, mean, 8) for header, (mean, *_) in LABORATORY.items()}, 720, START, name="lab.csv"
    )
    return random, [log, lab], outcome([log, lab])


def test_row_order_unit_choice_and_splitting_a_file_change_nothing(drawn):
    random, tables, result = drawn
    shuffled = [replace(part, frame=part.frame[random.permutation(len(part.frame))]) for part in tables]
    converted = [
        replace(part, frame=part.frame.select("time", "sheet", "row", **{
            COLUMNS[header][1]: COLUMNS[header][2](pl.col(header)) for header in part.headers
        }))
        for part in tables
    ]  # fmt: skip
    cuts = [int(random.integers(1, len(part.frame) - 2)) for part in tables]
    split = [
        replace(part, frame=rows, source=f"{at}-{part.source}")
        for part, cut in zip(tables, cuts, strict=True)
        for at, rows in enumerate((part.frame[cut:], part.frame[: cut + int(random.integers(0, 3))]))
    ]
    for changed in (shuffled, converted, split):
        assert outcome(changed).terms == pytest.approx(result.terms, rel=1e-9)


def test_a_late_calibration_never_raises_the_result(drawn):
    random, tables, result = drawn
    for header in random.choice(list(COLUMNS), 5, replace=False):
        gap = {
            "channel": header.split()[0],
            "start": "2023-12-31",
            "end": "2024-01-01",
            "error": random.uniform(0, 0.2),
        }
        assert outcome(tables, calibration_gaps=[gap]).terms["ER"] <= result.terms["ER"] + 1e-9


def test_the_result_exceeds_neither_arm_of_equation_20(drawn):
    result = drawn[2]
    for terms in (result.terms, *(part.terms for part in result.parts)):
        assert terms["ER_treatment"] <= terms["BE"] - terms["PE"] - terms["LE"] + 1e-9
        assert terms["ER_treatment"] <= terms["MD"] - terms["PE_power"] - terms["PE_biomass"] - terms["LE"] + 1e-9
    assert all((result.hourly[f"{name}_low"] <= result.hourly[f"{name}_high"]).all() for name in result.channels)

"""Small plants and tables of readings."""

import tomllib
from datetime import datetime, timedelta
from functools import cache
from pathlib import Path

import polars as pl

from calculation.calculate import calculate
from calculation.plant import parse_plant
from calculation.readings import Readings
from reports.plantfile import load
from tests import needs

WORKED = tomllib.loads((Path(__file__).parent / "worked.toml").read_text())
START = datetime(2023, 3, 1)
HOURS = 120
CASE_NAMES = [*sorted(folder.name for folder in needs.CASES.iterdir() if (folder / "plant.json").exists())]


def merged(base, changes):
    """`"none"` removes an entry, except as a discharge."""
    result = dict(base)
    for key, value in changes.items():
        if value == "none" and key != "discharge":
            result.pop(key, None)
        else:
            result[key] = merged(base.get(key, {}), value) if isinstance(value, dict) else value
    return result


def description(aerobic=False, **changes):
    return merged(merged(WORKED["plant"], WORKED["aerobic"] if aerobic else {}), changes)


def worked_plant(case):
    return parse_plant(description(case.get("aerobic", False), **case.get("plant", {})))


@cache
def worked_result(name):
    return calculate(worked_plant(next(case for case in WORKED["case"] if case["name"] == name)))


def table(columns, step=60, start=START, times=None, name="log.csv", declared=None, **options):
    """`times` are datetimes or minutes from `start`; without them the rows are `step` minutes apart."""
    count = len(next(iter(columns.values())))
    times = [at * step for at in range(count)] if times is None else times
    times = [time if isinstance(time, datetime) else start + timedelta(minutes=time) for time in times]
    place = {
        "time": pl.Series(times, dtype=pl.Datetime("us")),
        "sheet": pl.Series([""] * count, dtype=pl.Categorical),
        "row": pl.Series(range(2, count + 2), dtype=pl.UInt32),
    }
    cells = {header: pl.Series(list(values), dtype=pl.Float64) for header, values in columns.items()}
    return Readings(name, pl.DataFrame(place | cells), step=declared, **options)


def plant_for(tables, aerobic=False, **changes):
    """The worked plant, without the single values of the channels that the tables give."""
    given = {header.split(" ")[0] for readings in tables for header in readings.headers}
    plant = description(aerobic, **changes)
    plant["values"] = {header: value for header, value in plant["values"].items() if header.split(" ")[0] not in given}
    return parse_plant(plant)


def run(*tables, **changes):
    return calculate(plant_for(tables, **changes), tables)


def hourly(result, column, first=0, count=None):
    return result.hourly[column].slice(first, count).to_list()


def found(result, code):
    return [finding for finding in result.findings if finding.code == code]


@cache
def case(name):
    return calculate(*load(needs.CASES / name / "plant.json"))

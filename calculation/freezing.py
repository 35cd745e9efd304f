"""From the graph of a calculation to its result as plain data."""

from collections.abc import Collection
from dataclasses import replace
from datetime import timedelta
from itertools import groupby
from math import sqrt

import numpy as np
import polars as pl

from calculation import __version__
from calculation.channels import CHANNELS
from calculation.equations.aeration import AERATION_REASONS, AEROBIC_MCF, aeration_reasons
from calculation.equations.biomass import stored_so_far
from calculation.equations.flare import FLARE_REASONS, flare_reasons
from calculation.graph.figures import Graph
from calculation.meters import Meters
from calculation.result import STATUSES, TERMS, Carry, Coverage, LimitUse, Part, Result, Sampling, Stretch, Vintage
from calculation.rows.tally import COMPLETE, Tally
from calculation.slips import SLIPS
from calculation.student import student_t
from calculation.timeline import HOUR, stretches

DAY = timedelta(days=1)
PRECISION = 0.1


def freeze(meters: Meters) -> Result:
    graph, timeline = meters.graph, meters.graph.timeline
    values = {key: values.tolist() for key, values in graph.values.items() if graph.scopes[key] != "hour"}
    tallies = {name: meters.tallies[name] for name in CHANNELS if f"{name}_error" in graph.figures}
    hourly = _hourly(graph, tallies)
    ends = [day - DAY for day in timeline.parts[1:]] + [timeline.last_day]
    vintages = zip(timeline.vintages, values["ER_vintage"], values["vintage_credits"], values["deficit"], strict=True)
    year_goes_on = timeline.crediting_year(timeline.last_day)[1] > timeline.last_day + DAY
    return Result(
        code_version=__version__,
        description=graph.plant.model_dump(mode="json", exclude_defaults=True),
        terms={term: sum(values[term]) for term in TERMS},
        parts=[
            Part(start, ends[at], {term: values[term][at] for term in TERMS}) for at, start in enumerate(timeline.parts)
        ],
        vintages=[
            Vintage(day.year, reductions, int(credits), deficit) for day, reductions, credits, deficit in vintages
        ],
        credits=int(values["credits"][0]),
        limit_use=_limit_use(graph),
        carry=Carry(max(0.0, values["claimed"][-1] * year_goes_on), values["deficit"][-1], stored_so_far(meters)),
        figures={key: replace(figure, values=values.get(key, [])) for key, figure in graph.figures.items()},
        grid={scope: hours.tolist() for scope, hours in graph.grid.items() if scope != "hour"},
        constants=list(graph.constants.values()),
        slips=[slip for name, slip in SLIPS.items() if name in graph.slips],
        channels={name: _coverage(meters, counted, hourly) for name, counted in tallies.items()},
        sampling={name: _sampling(counted, values) for name, counted in tallies.items() if counted.samples},
        findings=[],
        hourly=hourly,
    )


def _labels(name: str, places: np.ndarray, labels: Collection[str]) -> pl.Series:
    return pl.Series(name, list(labels)).gather(places)


def _hourly(graph: Graph, tallies: dict[str, Tally]) -> pl.DataFrame:
    columns = {key: values for key, values in graph.values.items() if graph.scopes[key] == "hour"}
    month = np.searchsorted(graph.grid["month"], graph.grid["hour"], "right") - 1
    labels = []
    for name, counted in tallies.items():
        read = sum(counted.raw.values())
        if f"{name}_mean_month" in graph.values:
            read = np.where(counted.missing > 0, np.nan, graph.values[f"{name}_mean_month"][month])
        # An amount in a unit that no equation had to convert is shown as it was read.
        raw = columns[f"{name}_raw"] = np.where(np.isnan(read), np.nan, columns.get(f"{name}_raw", read))
        for side, otherwise in (
            ("low", np.nan_to_num(raw)),
            ("high", np.nan_to_num(raw)),
            ("missing", counted.missing),
        ):
            columns.setdefault(f"{name}_{side}", otherwise)
        labels.append(_labels(f"{name}_status", counted.status, STATUSES))
    if "FE" in columns:
        labels.append(_labels("flare_reason", flare_reasons(graph), FLARE_REASONS))
    if AEROBIC_MCF.symbol in columns:
        labels.append(_labels("aeration_reason", aeration_reasons(graph.values), AERATION_REASONS))
    time = np.datetime64(graph.timeline.start, "us") + (graph.grid["hour"] * HOUR).astype("timedelta64[us]")
    numbers = [pl.Series(key, values, nan_to_null=True) for key, values in columns.items()]
    return pl.DataFrame([pl.Series("time", time), *numbers, *labels])


def _coverage(meters: Meters, counted: Tally, hourly: pl.DataFrame) -> Coverage:
    channel, timeline = counted.channel, meters.graph.timeline
    sides = [hourly[f"{channel.name}_{side}"] for side in ("raw", "low", "high")]
    if counted.kind == "spot":
        sides = [side.filter(sides[0].is_not_null()) for side in sides]
    summed = counted.kind in ("metered", "batch")
    raw, low, high = (float((side.sum() if summed else side.mean()) or 0) for side in sides)  # type: ignore[arg-type]
    gaps = [
        Stretch(timeline.moment(first * HOUR), timeline.moment(after * HOUR), status)
        for place, status in enumerate(STATUSES)
        if place != COMPLETE
        for first, after in stretches(counted.status == place)
    ]
    hours = dict(zip(STATUSES, np.bincount(counted.status, minlength=len(STATUSES)).tolist(), strict=True))
    converted = f"{channel.name}_low" in meters.graph.figures
    unit = channel.unit if converted else meters.graph.figures[f"{[*meters.enter(channel.name).values()][-1]}_low"].unit
    used, gaps = channel.name in meters.used, sorted(gaps, key=lambda gap: gap.start)
    return Coverage(channel.title, counted.kind, unit, used, raw, low, high, hours, gaps, counted.files)


def _sampling(counted: Tally, values: dict[str, list[float]]) -> Sampling:
    name, count = counted.channel.name, len(counted.samples)
    mean = values[f"{name}_mean"][0]
    if count < 2:
        return Sampling(counted.samples, mean, None, None, None, False, 2 - count)
    deviation, t, precision = (values[f"{name}_{symbol}"][0] for symbol in "stp")
    more = samples_needed(deviation / mean) - count if precision > PRECISION else 0
    return Sampling(counted.samples, mean, deviation, t, precision, more > 0 and counted.kind == "sampled", more)


def samples_needed(variation: float) -> int:
    """How many samples of this standard deviation over mean would meet 90/10."""
    count = max(2, int((1.6448 * variation / PRECISION) ** 2))
    while student_t(count - 1) * variation / sqrt(count) > PRECISION:
        count += 1
    return count


def _limit_use(graph: Graph) -> list[LimitUse]:
    years, values = [], graph.values
    for (start, after), group in groupby(
        enumerate(graph.timeline.parts), lambda at: graph.timeline.crediting_year(at[1])
    ):
        parts = [at for at, _day in group]
        earlier = 0.0 if parts[0] else graph.plant.claimed_earlier
        achieved, counted = (float(values[key][parts].sum()) for key in ("ER_type_III", "ER_counted"))
        years.append(LimitUse(start, after - DAY, float(values["ER_limit"][0]), earlier, achieved, counted))
    return years

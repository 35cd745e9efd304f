"""A calculation day by day: each channel's values and how complete they are, and the charts drawn from that."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from typing import Any, TypedDict

import polars as pl
from django.utils.safestring import SafeString
from django.utils.translation import gettext

from calculation import units
from calculation.channels import CHANNELS
from calculation.result import Result
from monitoring.calibration import each_day
from pages import charts
from pages.wording import say

FAMILIAR_UNITS = {"t/m3": ("mg/L", 1e6), "fraction": ("%", 100.0), "TJ": ("GJ", 1e3)}
# Channels that start alike and share a unit are drawn together.
FAMILIES = ("wastewater", "biogas", "electricity", "sludge")


class Daily(TypedDict):
    """`values` are sums where `summed`, else means; `coverage` has keys of `pages.charts.DAYS`."""

    channel: str
    unit: str
    summed: bool
    dots: bool
    values: list[float | None]
    coverage: list[str]


def daily(result: Result) -> list[Daily]:
    days, rows = list(each_day(result.plant.period.start, result.plant.period.end)), []
    for name, channel in result.channels.items():
        unit, factor = FAMILIAR_UNITS.get(channel.unit, (channel.unit, 1.0))
        raw, status = pl.col(f"{name}_raw"), pl.col(f"{name}_status").cast(pl.String)
        summed = channel.kind in ("metered", "batch")
        kind = (
            pl.when((status == "no_data").all() & (raw.count() == 0))
            .then(pl.lit("no_data"))
            .when((status == "no_data").any())
            .then(pl.lit("partial"))
            .otherwise(status.filter(status != "complete").first().fill_null("complete"))
        )
        value = pl.when(raw.count() > 0).then(raw.sum() if summed else raw.mean())
        table = result.hourly.group_by(pl.col("time").dt.date(), maintain_order=True).agg(value=value, kind=kind)
        values = table["value"].to_list()
        if sampling := result.sampling.get(name):
            by_day: dict[date, list[float]] = {}
            for sample in sampling.samples:
                by_day.setdefault(sample.time.date(), []).append(sample.value)
            values = [sum(by_day[day]) / len(by_day[day]) if day in by_day else None for day in days]
        rows.append(
            Daily(
                channel=name,
                unit=units.display(unit),
                summed=summed,
                dots=bool(sampling) or channel.kind == "batch",
                values=[None if each is None else float(f"{each * factor:.5g}") for each in values],
                coverage=table["kind"].to_list(),
            )
        )
    return rows


def calendar(rows: Sequence[Daily], start: date, end: date, width: int = 680) -> SafeString:
    """Days after those calculated are still to come. An outside laboratory or a backup meter is not due every day."""
    count = (end - start).days + 1
    strips = [
        (say(channel.title), (row["coverage"] + ["to_come"] * count)[:count])
        for row in rows
        if not ((channel := CHANNELS[row["channel"]]).checks or channel.backs_up)
    ]
    return charts.coverage_calendar(gettext("Days with readings, by channel"), start, strips, width)


def line_charts(rows: Sequence[Daily], start: date, end: date) -> Iterator[tuple[str, partial[SafeString]]]:
    """Each chart's caption, and a function that draws it at a `width`."""
    days = list(each_day(start, end))
    groups: dict[tuple[str, str], list[Daily]] = {}
    for row in rows:
        channel = CHANNELS[row["channel"]]
        family = next((each for each in FAMILIES if channel.name.startswith(each)), None)
        if any(value is not None for value in row["values"]):
            groups.setdefault((family or channel.checks or channel.backs_up or channel.name, row["unit"]), []).append(
                row
            )
    for (_family, unit), group in groups.items():
        blanks: list[Any] = [None] * len(days)
        series = [
            charts.Series(say(CHANNELS[row["channel"]].title), (row["values"] + blanks)[: len(days)], dots=row["dots"])
            for row in group
        ]
        labels = [str(each.label) for each in series]
        caption = labels[0] if all(label.startswith(labels[0]) for label in labels) else " · ".join(labels)
        axis = gettext("%(unit)s a day") % {"unit": unit} if group[0]["summed"] else unit
        yield caption, partial(charts.line_chart, caption, days, series, axis, height=170)

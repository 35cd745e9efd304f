"""Opening a figure of a frozen calculation into its equation and inputs, down to the rows of the uploaded files."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple
from urllib.parse import urlencode

import numpy as np
import polars as pl
from django.utils.formats import date_format
from django.utils.safestring import SafeString

from calculation.channels import CHANNELS, parse_header
from calculation.equations.aeration import AERATION_REASONS
from calculation.equations.flare import FLARE_REASONS
from calculation.graph.equation import Figure
from calculation.readings import Readings
from calculation.result import STATUSES, TERMS, Place, Result
from reports import typesetting

AMOUNTS = ("tCO2e", "tCH4", "t", "t dry", "t wet", "tCOD", "m3", "Nm3", "MWh", "TJ", "kmol")
LONGEST_MONTH = 31 * 24
# The column that explains a figure's hours, and the channels that are its evidence.
REASONS = {"FE": ("flare_reason", FLARE_REASONS), "MCF_aerobic": ("aeration_reason", AERATION_REASONS)}
EVIDENCE = {
    "FE": ["flame", "flare_temperature", "biogas_flare"],
    "MCF_aerobic": ["dissolved_oxygen", "aerators_running"],
}


class Window(NamedTuple):
    """Hours of the period, from `first` up to but not including `after`."""

    first: int
    after: int


class Amount(NamedTuple):
    """A figure within a window: its one value, or the "total" or "mean" of several."""

    value: float | None
    how: str


@dataclass(frozen=True)
class Opened:
    """One figure within a window of hours."""

    result: Result
    key: str
    window: Window

    @property
    def figure(self) -> Figure:
        return self.result.figures[self.key]

    @property
    def symbol(self) -> SafeString:
        return typesetting.symbol(self.figure.key)

    @property
    def address(self) -> str:
        whole = self.window == (0, len(self.result.hourly))
        return "?" + urlencode({"figure": self.key} | ({} if whole else {"hours": "{}-{}".format(*self.window)}))

    @property
    def is_sample(self) -> bool:
        return self.figure.scope.startswith("sample")

    @cached_property
    def starts(self) -> list[int]:
        scope = self.figure.scope
        return list(range(len(self.result.hourly))) if scope == "hour" else self.result.grid[scope]

    @cached_property
    def rows(self) -> range:
        """The figure's rows that overlap the window. A sample is an instant, and any other row lasts until the next."""
        first, after = self.window
        begin = bisect_left(self.starts, first) if self.is_sample else bisect_right(self.starts, first) - 1
        return range(begin, bisect_left(self.starts, after))

    @property
    def is_single(self) -> bool:
        return len(self.rows) == 1

    @property
    def extent(self) -> Window:
        """The hours that a single row stands for, which may be more than were asked for."""
        if not self.is_single or self.is_sample:
            return self.window
        edges = [*self.starts, len(self.result.hourly)]
        return Window(edges[self.rows[0]], edges[self.rows[0] + 1])

    def moment(self, hour: int) -> datetime:
        return self.result.hourly["time"][0] + timedelta(hours=hour)

    @property
    def when(self) -> str:
        first, after = self.extent
        start, last = self.moment(first), self.moment(after - 1)
        if after - first == 1:
            return f"{date_format(start, 'DATETIME_FORMAT')}–{last.hour + 1:02}:00"
        return " – ".join(dict.fromkeys(date_format(day) for day in (start, last)))

    @property
    def amount(self) -> Amount:
        values = self.result.values(self.key)[self.rows.start : self.rows.stop].astype(float)
        known = values[~np.isnan(values)]
        if self.is_single or not len(known):
            return Amount(float(known[0]) if len(known) else None, "")
        hourly_amount = self.figure.scope == "hour" and self.figure.unit in AMOUNTS
        if self.figure.additive or (hourly_amount and not self.key.endswith(("_fill", "_rated"))):
            return Amount(float(known.sum()), "total")
        return Amount(float(known.mean()), "mean" if np.ptp(known) else "")

    def at(self, key: str, window: Window | None = None) -> "Opened":
        return Opened(self.result, key, window or self.window)

    def below(self, key: str) -> "Opened":
        """An input. Of a wider scope it keeps the narrow window, so that a reader stays near the hour they came for."""
        return self.at(key, self.extent)

    @property
    def formula(self) -> SafeString:
        return typesetting.formula(self.figure, lambda key: self.below(key).address)

    @property
    def working(self) -> str:
        return typesetting.working(self.result, self.key, self.rows[0]) if self.is_single else ""

    @property
    def inputs(self) -> list[tuple[SafeString, "Opened"]]:
        return [(typesetting.symbol(name), self.below(key)) for name, key in typesetting.named_inputs(self.figure)]

    @property
    def users(self) -> list["Opened"]:
        figures = (each for each in self.result.figures.values() if each.key != self.key)
        return [self.at(each.key) for each in figures if any(self.key in keys for keys in each.inputs.values())]

    @property
    def way_up(self) -> list["Opened"]:
        """The terms above this figure on the shortest way from the credits."""
        ways, waiting = {"credits": ["credits"]}, ["credits"]
        for key in waiting:
            for _name, below in typesetting.named_inputs(self.result.figures[key]):
                if below not in ways:
                    ways[below] = [*ways[key], below]
                    waiting.append(below)
        whole = Window(0, len(self.result.hourly))
        return [self.at(key, whole) for key in ways.get(self.key, ["credits", ""])[:-1] if key in ("credits", *TERMS)]

    @property
    def pieces(self) -> list["Opened"]:
        """The window one step finer: the figure's rows, or for hourly values months, then days, then hours."""
        if self.is_single or self.is_sample:
            return []
        first, after = self.window
        if self.figure.scope != "hour":
            cuts = self.starts[self.rows.start + 1 : self.rows.stop]
        elif after - first > LONGEST_MONTH:
            cuts = [hour for hour in self.result.grid["month"] if first < hour < after]
        else:
            cuts = [hour for hour in range(first + 1, after) if after - first <= 24 or hour % 24 == 0]
        return [self.at(self.key, Window(*edges)) for edges in pairwise([first, *cuts, after])]

    @property
    def wider(self) -> "Opened | None":
        """The day around an hour, the month around a day, and then the whole period."""
        first, after = self.extent
        hours = len(self.result.hourly)
        months = [Window(*edges) for edges in pairwise([*self.result.grid["month"], hours])]
        for window in (Window(first - first % 24, first - first % 24 + 24), *months, Window(0, hours)):
            if window.first <= first and after <= window.after and window != (first, after):
                return self.at(self.key, window)
        return None

    @property
    def remarks(self) -> list[tuple[str, int]]:
        """Why hours in the window are as they are, each with how many: gaps, or the flare's and aeration's reasons."""
        hours = self.result.hourly[self.extent.first : self.extent.after]
        column, labels = REASONS.get(self.key, (f"{self.figure.channel}_status", STATUSES))
        if self.figure.scope != "hour" or column not in hours.columns:
            return []
        counts: Any = hours[column].cast(str).value_counts(sort=True).iter_rows()
        return [(labels[code], count) for code, count in counts if code != "complete"]

    @property
    def samples(self) -> list[Place]:
        """Those within the window, or for a sampled hour those of its month."""
        first, after = self.extent
        if self.figure.scope == "hour" and self.result.channels[self.figure.channel].kind == "sampled":
            first, after = (
                self.at(f"{self.figure.channel}_n_month").extent
                if f"{self.figure.channel}_n_month" in self.result.figures
                else (0, len(self.starts))
            )
        samples = self.result.sampling[self.figure.channel].samples
        return [each for each in samples if self.moment(first) <= each.time < self.moment(after)]

    @property
    def sampled_channel(self) -> str:
        shown = self.is_single or self.is_sample
        return self.figure.channel if shown and self.figure.channel in self.result.sampling else ""

    @property
    def logged_channels(self) -> list[str]:
        """The channels whose rows gave this figure in this one hour."""
        if self.figure.scope != "hour" or not self.is_single:
            return []
        names = EVIDENCE.get(self.key, [self.figure.channel])
        return [name for name in names if name in self.result.channels and name != self.sampled_channel]


class Term(NamedTuple):
    key: str
    title: str
    value: float
    rank: str


def term_table(result: Result) -> list[Term]:
    """The terms that apply. A share is part of the total that follows it."""
    return [
        Term(key, title, result.terms[key], "share" if "_" in key else "total")
        for key, title in TERMS.items()
        if result.figures[key].formula or key in ("BE", "PE", "LE")
    ]


def open_figure(result: Result, key: str, hours: str = "") -> Opened | None:
    """None where the key or the hours, which come from an address, name nothing."""
    first, _dash, after = (hours or f"0-{len(result.hourly)}").partition("-")
    try:
        window = Window(int(first), int(after))
    except ValueError:
        return None
    known = key in result.figures and 0 <= window.first < window.after <= len(result.hourly)
    return Opened(result, key, window) if known else None


def as_written(readings: Sequence[Readings], channel: str, place: Place) -> tuple[float, str]:
    """The number in a place's cell, and its unit there."""
    for each in (each for each in readings if each.source == place.file):
        row = each.frame.filter(pl.col("row") == place.row, pl.col("sheet") == place.sheet)
        for header in each.headers:
            meant = parse_header(header)[0]
            if channel in (meant.name, meant.backs_up) and len(cells := row[header].drop_nulls()):
                return cells[0], header.partition("[")[2].removesuffix("]")
    return place.value, CHANNELS[channel].unit

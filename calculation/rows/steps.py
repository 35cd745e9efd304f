"""The time that each row of a file covers."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

import numpy as np
import polars as pl

from calculation.readings import Readings
from calculation.timeline import HOUR

DAY = 24 * HOUR
# A logger's clock may stamp a row this much late without leaving a gap.
LONGEST_JITTER = 5_000_000


@dataclass(frozen=True)
class Clock:
    """The times of a file's rows, as instants from the period's start."""

    readings: Readings
    origin: datetime

    @cached_property
    def _unsorted(self) -> np.ndarray:
        times = self.readings.frame["time"].cast(pl.Datetime("us")).to_numpy()
        return (times - np.datetime64(self.origin, "us")).view(np.int64)

    @cached_property
    def in_order(self) -> bool:
        return bool((np.diff(self._unsorted) >= 0).all())

    @cached_property
    def positions(self) -> np.ndarray:
        return np.arange(len(self._unsorted)) if self.in_order else np.argsort(self._unsorted, kind="stable")

    @cached_property
    def times(self) -> np.ndarray:
        return self._unsorted if self.in_order else self._unsorted[self.positions]

    @cached_property
    def step(self) -> int | None:
        """The most frequent spacing, and the shortest of equally frequent ones. A single row has none."""
        if self.readings.step:
            return self.readings.step // timedelta(microseconds=1)
        spacings = np.diff(self.times)
        spacings = spacings[spacings > 0]
        if not len(spacings):
            return None
        if (spacings == spacings[0]).mean() > 0.5:
            return int(spacings[0])
        distinct, counts = np.unique(spacings, return_counts=True)
        return int(distinct[counts.argmax()])

    @cached_property
    def is_steady(self) -> bool:
        """Whether the step is declared, or is kept at least twice and by most rows. Months differ in length."""
        if self.readings.step or not self.step:
            return bool(self.step)
        kept = abs(np.diff(np.unique(self.times)) - self.step) <= (3 * DAY if self.step >= 28 * DAY else LONGEST_JITTER)
        return bool(kept.sum() > max(1, len(kept) / 2))

    def spans(self, step: int) -> tuple[np.ndarray, np.ndarray]:
        """The start and end of each row. Monthly rows cover calendar months."""
        direction = -1 if self.readings.stamps == "end" else 1
        other = self._months_on(round(step / DAY / 30.44) * direction, step)
        if other is None:
            other = self.times + step * direction
        return (self.times, other) if direction > 0 else (other, self.times)

    def _months_on(self, months: int, step: int) -> np.ndarray | None:
        if not months or abs(step / DAY - abs(months) * 30.44) > 3:
            return None
        times = pl.Series(np.datetime64(self.origin, "us") + self.times.astype("timedelta64[us]"))
        moved = times.dt.offset_by(f"{months}mo")
        if (times == times.dt.month_end()).all():
            moved = moved.dt.month_end()
        elif times.dt.day().n_unique() > 1:
            return None
        return self.times + (moved - times).dt.total_microseconds().to_numpy()

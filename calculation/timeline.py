"""A period as hours, and cut into calendar months, parts and vintages."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property

import numpy as np

HOUR = 3_600_000_000


def anniversary(start: date, years: int) -> date:
    """A crediting period that starts on 29 February turns on 1 March in other years."""
    return start.replace(year=start.year + years, day=1) + timedelta(days=start.day - 1)


@dataclass(frozen=True)
class Timeline:
    """Instants are microseconds from the period's start, and hours are numbered from 0."""

    first_day: date
    last_day: date
    crediting_start: date

    @cached_property
    def start(self) -> datetime:
        return datetime.combine(self.first_day, time())

    @cached_property
    def hours(self) -> int:
        return self.hour(self.last_day) + 24

    @property
    def length(self) -> int:
        return self.hours * HOUR

    def hour(self, day: date) -> int:
        return (day - self.first_day).days * 24

    def instant(self, moment: datetime) -> int:
        return (moment - self.start) // timedelta(microseconds=1)

    def moment(self, instant: int) -> datetime:
        return self.start + timedelta(microseconds=int(instant))

    def day(self, hour: int) -> date:
        return self.first_day + timedelta(days=int(hour) // 24)

    def share(self, span: tuple[datetime, datetime]) -> np.ndarray:
        """How much of each hour lies within the span."""
        edges = np.clip(np.arange(self.hours + 1) * HOUR, self.instant(span[0]), self.instant(span[1]))
        return np.diff(edges) / HOUR

    def crediting_year(self, day: date) -> tuple[date, date]:
        """The first day of the crediting year in which a day lies, and that of the next."""
        years = day.year - self.crediting_start.year
        years -= anniversary(self.crediting_start, years) > day
        return anniversary(self.crediting_start, years), anniversary(self.crediting_start, years + 1)

    def _cut(self, *days: date) -> list[date]:
        return sorted({self.first_day, *(day for day in days if self.first_day < day <= self.last_day)})

    @cached_property
    def vintages(self) -> list[date]:
        return self._cut(*(date(year, 1, 1) for year in range(self.first_day.year, self.last_day.year + 1)))

    @cached_property
    def months(self) -> list[date]:
        return self._cut(*(date(day.year, month, 1) for day in self.vintages for month in range(1, 13)))

    @cached_property
    def parts(self) -> list[date]:
        years = [day.year - self.crediting_start.year for day in self.vintages]
        return self._cut(*self.vintages, *(anniversary(self.crediting_start, count) for count in years))

    def grid(self) -> dict[str, np.ndarray]:
        """The first hour of each row of each scope."""
        cuts = {"period": [self.first_day], "vintage": self.vintages, "part": self.parts, "month": self.months}
        starts = {scope: np.array([self.hour(day) for day in days]) for scope, days in cuts.items()}
        return starts | {"hour": np.arange(self.hours)}


def stretches(hours: np.ndarray) -> list[tuple[int, int]]:
    """The runs of true hours, each as its first hour and the one after its last."""
    edges = np.flatnonzero(np.diff(hours.astype(np.int8), prepend=0, append=0))
    return list(zip(edges[::2].tolist(), edges[1::2].tolist(), strict=True))

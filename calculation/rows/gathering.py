"""Every channel's series, from the files, the single values and the deviations."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from calculation.channels import CHANNELS, Channel, header, parse_header
from calculation.messages import InputError, Message
from calculation.messages import gettext_noop as _
from calculation.plant import Plant
from calculation.plant.events import Deviation
from calculation.readings import Readings
from calculation.rows.columns import Column
from calculation.rows.merging import Series
from calculation.rows.spans import Spans
from calculation.rows.steps import Clock
from calculation.timeline import Timeline


class Logbook:
    """Knows which columns feed which channel. A series is merged when asked for, as a long one takes much memory."""

    def __init__(self, plant: Plant, readings: Sequence[Readings], timeline: Timeline) -> None:
        self.plant, self.timeline = plant, timeline
        self.problems: list[Message] = []
        self._feeds: dict[str, list[tuple[str, Clock | None]]] = {}
        for table in readings:
            clock = Clock(table, timeline.start)
            for text in table.headers:
                self._register(text, clock)
        for text in plant.values:
            self._register(text, None)

    def _register(self, text: str, clock: Clock | None) -> None:
        try:
            self._feeds.setdefault(parse_header(text)[0].name, []).append((text, clock))
        except InputError as error:
            file = clock.readings.source if clock else "values"
            self.problems.append(Message("%(file)s: %(problem)s", file=file, problem=error.problems[0]))

    @property
    def names(self) -> list[str]:
        named = {*self._feeds, *self.plant.declared_zero, *(deviation.channel for deviation in self.plant.deviations)}
        return [name for name in CHANNELS if name in named]

    def kind(self, channel: Channel) -> str:
        sampled = channel.kind == "state" and (channel.backs_up or channel.name) in self.plant.sampled
        return "sampled" if sampled else channel.kind

    def logged(self, name: str) -> Series:
        """The channel's own readings."""
        channel = CHANNELS[name]
        series = Series(channel, self.kind(channel), self.timeline)
        for text, clock in self._feeds.get(name, []):
            _add_column(series, text, clock)
        series.merge()
        for column in [column for column in series.columns if not column.clock]:
            self._hold(series, column, self.plant.values[column.header])
        if name in self.plant.declared_zero and not len(series.spans):
            self._hold(series, _add_column(series, header(name, next(iter(channel.units)))), 0)
        return series

    def _hold(self, series: Series, column: Column, value: float) -> None:
        if len(series.spans):
            twice = _("“%(channel)s” has both a single value for the period and other readings. Keep one of the two.")
            series.problems.append(Message(twice, channel=series.channel.title))
        series.spans = _typed(series, column, value, 0, self.timeline.length)

    def with_deviations(self, logged: Series) -> Series:
        """The readings, with a backup meter's or a logbook's in their place where a deviation says so."""
        series = logged
        for deviation in self.plant.deviations:
            if deviation.channel == logged.channel.name and deviation.method in ("backup_meter", "logbook"):
                series = replace(series, columns=list(series.columns))
                self._stand_in(series, deviation)
        return series

    def _stand_in(self, series: Series, deviation: Deviation) -> None:
        start, end = map(self.timeline.instant, deviation.span)
        if deviation.value is None:
            backup = self.logged(f"{deviation.channel}_backup")
            first = len(series.columns)
            series.columns += [replace(column, index=first + column.index) for column in backup.columns]
            rows = replace(backup.spans, column=backup.spans.column + first).within(start, end)
        else:
            column = _add_column(series, header(deviation.channel, deviation.unit))
            rows = _typed(series, column, deviation.value, start, end if series.kind in ("metered", "state") else start)
        rows = rows.within(0, self.timeline.length)
        if series.kind in ("metered", "state"):
            series.spans = series.spans.under(rows)
        elif len(rows):
            own = series.spans
            series.spans = Spans.joined([own[(own.start < start) | (own.start >= end) | (own.end > own.start)], rows])


def _add_column(series: Series, text: str, clock: Clock | None = None) -> Column:
    series.columns.append(Column(len(series.columns), text, *parse_header(text), clock))
    return series.columns[-1]


def _typed(series: Series, column: Column, value: float, start: int, end: int) -> Spans:
    if not column.possible(np.array(column.unit.convert(value))):
        wrong = _("%(value)s is not a possible value of “%(header)s”.")
        series.problems.append(Message(wrong, value=float(value), header=column.header))
    return column.typed(value, start, end)

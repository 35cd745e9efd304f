"""One channel's rows from all its files: each reading once, corrections applied, conflicts named."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

import numpy as np

from calculation.channels import Channel
from calculation.messages import Message
from calculation.messages import gettext_noop as _
from calculation.result import Place
from calculation.rows.columns import Column, named
from calculation.rows.counters import differences
from calculation.rows.spans import Spans
from calculation.rows.steps import LONGEST_JITTER
from calculation.timeline import HOUR, Timeline

NAMED_CONFLICTS = 20
SECOND = HOUR // 3600
TWO_VALUES = _(
    "“%(channel)s” has two values for %(time)s: %(first)s in %(here)s and %(second)s in %(there)s. "
    "Remove one, or mark the later file as a correction."
)
OVERLAP = _(
    "“%(channel)s” is counted twice around %(time)s: by %(first)s in %(here)s and by %(second)s in %(there)s. "
    "Remove one, or mark the later file as a correction."
)


def _none() -> Spans:
    return Spans.joined([])


@dataclass
class Series:
    """A channel's rows within the period. Samples, batches and oxygen readings hold for an instant."""

    channel: Channel
    kind: str
    timeline: Timeline
    columns: list[Column] = field(default_factory=list)
    spans: Spans = field(default_factory=_none)
    impossible: Spans = field(default_factory=_none)
    counter_readings: Spans = field(default_factory=_none)
    skipped: Spans = field(default_factory=_none)
    resets: Spans = field(default_factory=_none)
    problems: list[Message] = field(default_factory=list)

    def place(self, spans: Spans, at: int) -> Place:
        return self.columns[spans.column[at]].place(spans, at, self.timeline)

    def each(self, spans: Spans, facts: Sequence[object]) -> np.ndarray:
        """A fact about each column, spread over the rows."""
        return np.array(facts)[spans.column]

    def merge(self) -> None:
        files = [column for column in self.columns if column.clock]
        if self.kind in ("metered", "state"):
            counters = [column for column in files if column.unit.form == "counter"]
            rows = self._rows([column for column in files if column not in counters])
            self.spans = self._with_counters(rows, counters) if counters else rows
        else:
            self.spans = self._instants(files)
        if len(self.impossible):
            sound = self.counter_readings.start if len(self.counter_readings) else self.spans.start
            self.impossible = self.impossible[~np.isin(self.impossible.start, sound)]
        period = 0, self.timeline.length
        self.spans, self.impossible = self.spans.within(*period), self.impossible.within(*period)
        self.skipped, self.resets = self.skipped.within(*period), self.resets.within(*period)

    def _read(self, column: Column, step: int | None) -> Spans:
        possible, impossible = column.read(step)
        self.impossible = Spans.joined([self.impossible, impossible])
        return possible

    def _layers(self, columns: list[Column]) -> list[list[Column]]:
        """Each correction is a layer over all that came before; what follows it must agree with it."""
        return [list(group) for _key, group in groupby(columns, lambda column: column.correction and id(column.clock))]

    def _instants(self, columns: list[Column]) -> Spans:
        pending: list[Spans] = []
        for layer in self._layers(columns):
            later = [self._read(column, None) for column in layer]
            if layer[0].correction:
                grain = SECOND if self.kind == "batch" else 1
                times = Spans.joined(later).start // grain
                pending = [spans[~np.isin(spans.start // grain, times)] for spans in pending]
            pending += later
        return self._once(Spans.joined(pending))

    def _rows(self, columns: list[Column]) -> Spans:
        steps = [column.clock.step for column in columns if column.clock and column.clock.step]
        rows = _none()
        for layer in self._layers(columns):
            read = [self._read(c, (c.clock and c.clock.step) or min(steps, default=HOUR)) for c in layer]
            later = Spans.joined([self._per_hour(spans) for spans in read])
            if layer[0].correction:
                rows = rows.under(self._settled(self._in_place_of(rows, later)))
            else:
                rows = Spans.joined([rows, later])
        return self._settled(rows)

    def _amounts(self, spans: Spans) -> np.ndarray:
        return self.each(spans, [self.kind == "metered" and column.unit.form != "rate" for column in self.columns])

    def _per_hour(self, spans: Spans) -> Spans:
        amounts = len(spans) and self._amounts(spans[:1])[0]
        return replace(spans, value=spans.value / (spans.step / HOUR)) if amounts else spans

    def _in_place_of(self, rows: Spans, later: Spans) -> Spans:
        """A few scattered rows of a correction stand for the rows of the same times, not for the time between them.

        Rows that keep a steady step are not scattered. Of the others, amounts that are nearer in size to the totals
        over their own spacing are taken as such totals.
        """
        clock = self.columns[later.column[0]].clock if len(later) else None
        if not len(rows) or not clock or clock.is_steady:
            return later
        at = np.minimum(np.searchsorted(rows.start, later.start), len(rows) - 1)
        if clock.readings.stamps == "end":
            at = np.minimum(np.searchsorted(rows.end, later.end), len(rows) - 1)
            same = rows.end[at] == later.end
        else:
            same = rows.start[at] == later.start
        step = np.where(same, rows.step[at], int(np.median(rows.step)))
        if (step >= later.step).all():
            return later
        stretch = later.step / step
        amounts = self._amounts(later)
        if amounts.any() and np.mean(later.value * np.sqrt(stretch)) > np.mean(rows.value):
            return later
        start = np.where(same, rows.start[at], later.start)
        return replace(
            later, start=start, end=start + step, step=step, value=later.value * np.where(amounts, stretch, 1)
        )

    def _settled(self, rows: Spans) -> Spans:
        """Rows that do not overlap: one that runs into the next ends there, and keeps its amount."""
        if len(rows) < 2 or (rows.end[:-1] == rows.start[1:]).all():
            return rows
        rows = self._once(rows)
        room = rows.start[1:] - rows.end[:-1]
        jitter = np.minimum(rows.step[:-1] // 10, LONGEST_JITTER)
        moved = np.flatnonzero((room != 0) & (room <= jitter))
        if not len(moved):
            return rows
        amounts = self._amounts(rows)
        foreign = moved[(room[moved] < -jitter[moved]) & (rows.column[moved] != rows.column[moved + 1])]
        handover = (rows.step[foreign] == rows.step[foreign + 1]) & (len(foreign) < len(self.columns))
        self._refuse(OVERLAP, rows, foreign[(amounts[foreign] | amounts[foreign + 1]) & ~handover])
        end, value = rows.end.copy(), rows.value.copy()
        end[moved] = rows.start[moved + 1]
        value[moved] *= np.where(amounts[moved], (rows.end - rows.start)[moved] / (end - rows.start)[moved], 1)
        return replace(rows, end=end, value=value)

    def _once(self, rows: Spans) -> Spans:
        twice = np.flatnonzero(np.diff(rows.start) == 0)
        if not len(twice):
            return rows
        totals = rows.value * np.where(self._amounts(rows), np.maximum(rows.step, 1), 1)
        basis = self.each(rows, [column.unit.basis for column in self.columns])
        same = np.isclose(totals[twice], totals[twice + 1], 1e-9, 0)
        same |= np.isclose(rows.value[twice], rows.value[twice + 1], 1e-9, 0) & (
            (rows.step[twice] == rows.step[twice + 1]) | ~self._amounts(rows)[twice]
        )
        self._refuse(TWO_VALUES, rows, twice[~same | (basis[twice] != basis[twice + 1])])
        return rows[np.diff(rows.start, prepend=rows.start[0] - 1) > 0]

    def _with_counters(self, rows: Spans, counters: list[Column]) -> Spans:
        counted = []
        for basis in dict.fromkeys(column.unit.basis for column in counters):
            readings = self._instants([column for column in counters if column.unit.basis == basis])
            between, skipped, resets = differences(readings, self.channel.usual[1])
            kept = readings[~np.isin(readings.start, skipped.start)]
            self.counter_readings = Spans.joined([self.counter_readings, kept])
            self.skipped, self.resets = Spans.joined([self.skipped, skipped]), Spans.joined([self.resets, resets])
            # A counter bridges from one file to the next only where no other rows lie in between.
            opens = kept.column[np.searchsorted(kept.start, between.start)]
            filled = np.searchsorted(rows.start, between.end) > np.searchsorted(rows.end, between.start, "right")
            counted.append(between[~(filled & (opens != between.column))])
        stretches = Spans.joined(counted)
        both, merged = Spans.joined([rows, stretches]), _none()
        for layer in self._layers([column for column in self.columns if column.clock]):
            later = both[np.isin(both.column, [column.index for column in layer])]
            merged = merged.under(self._settled(later)) if layer[0].correction else Spans.joined([merged, later])
        return self._settled(merged)

    def _refuse(self, sentence: str, rows: Spans, firsts: np.ndarray) -> None:
        """Name pairs of neighbouring rows that cannot both stand, if they bear on the period."""
        counter = self.each(rows, [column.unit.form == "counter" for column in self.columns])[firsts]
        start, end = rows.start[firsts], rows.end[firsts]
        first, last = 0, self.timeline.length
        if counter.any():
            first = rows.start[max(0, int(np.searchsorted(rows.start, first, "right")) - 1)]
            last = rows.start[min(len(rows) - 1, int(np.searchsorted(rows.start, last)))] + 1
        firsts = firsts[(start < last) & ((end > first) | (start >= first))]
        for at in firsts[:NAMED_CONFLICTS].tolist():
            here, there = self.place(rows, at), self.place(rows, at + 1)
            one, other = (f"{self.columns[rows.column[i]].cell(rows.position[i]):.12g}" for i in (at, at + 1))
            values = {"first": one, "second": other, "here": named(here), "there": named(there)}
            self.problems.append(Message(sentence, channel=self.channel.title, time=there.time, **values))  # type: ignore[arg-type]
        if len(firsts) > NAMED_CONFLICTS:
            more = _("“%(channel)s” has %(count)s more such conflicts.")
            self.problems.append(Message(more, channel=self.channel.title, count=len(firsts) - NAMED_CONFLICTS))

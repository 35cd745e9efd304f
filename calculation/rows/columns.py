"""A column of a file that feeds a channel, and the way back from a reading to its row."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from calculation.channels import Channel
from calculation.messages import Message
from calculation.messages import gettext_noop as _
from calculation.result import Place
from calculation.rows.spans import TYPED_IN, Spans
from calculation.rows.steps import DAY, Clock
from calculation.timeline import HOUR, Timeline
from calculation.units import Unit

# Control systems write the largest float, 3.4e38, for a failed sensor.
BEYOND_ANY_METER = 1e12


@dataclass(frozen=True)
class Column:
    """Without a `clock` it is a value that was typed in."""

    index: int
    header: str
    channel: Channel
    unit: Unit
    clock: Clock | None = None

    @property
    def file(self) -> str:
        return self.clock.readings.source if self.clock else ""

    @property
    def correction(self) -> bool:
        return bool(self.clock and self.clock.readings.correction)

    def possible(self, values: np.ndarray) -> np.ndarray:
        lowest, highest = self.channel.possible
        return (values >= lowest) & (values <= min(highest * (1 + 1e-12), BEYOND_ANY_METER))

    def read(self, step: int | None) -> tuple[Spans, Spans]:
        """The possible readings and the impossible ones. Without a `step` each holds for an instant."""
        clock = self.clock
        assert clock
        cells = clock.readings.frame[self.header].cast(pl.Float64)
        cells = cells if clock.in_order else cells.gather(clock.positions)
        start, end = clock.spans(step) if step else (clock.times, clock.times)
        values = self.unit.convert(cells.to_numpy())
        spans = Spans(start, end, values, end - start, np.full(len(start), self.index, np.int32), clock.positions)
        if cells.null_count():
            spans = spans[cells.is_not_null().to_numpy()]
        if self.channel.kind == "batch":
            spans = _set_apart(spans, clock.readings.stamps == "end")
        possible = self.possible(spans.value)
        return spans[possible], spans[~possible]

    def typed(self, value: float, start: int, end: int) -> Spans:
        """A single value over a stretch: a total is spread evenly, and a rate or a state holds throughout."""
        spans = Spans.single(start, end, self.unit.convert(value), self.index)
        total = self.channel.kind in ("metered", "batch") and self.unit.form != "rate" and end > start
        return replace(spans, value=spans.value / ((end - start) / HOUR)) if total else spans

    def place(self, spans: Spans, at: int, timeline: Timeline) -> Place:
        position, value = int(spans.position[at]), float(spans.value[at])
        if position == TYPED_IN or not self.clock:
            return Place(timeline.moment(spans.start[at]), value, "", "", None)
        frame = self.clock.readings.frame
        time, sheet, row = (frame[name][position] for name in ("time", "sheet", "row"))
        return Place(time, self.unit.convert(self.cell(position)), self.file, sheet or "", row)

    def cell(self, position: int) -> float:
        """A reading as the file has it."""
        assert self.clock
        return float(self.clock.readings.frame[self.header][int(position)])


def _set_apart(loads: Spans, at_end: bool) -> Spans:
    """A day may have several loads, so each one without a time of day gets a microsecond of its own.

    Loads stamped at their end are put just before it.
    """
    first, after = np.searchsorted(loads.start, loads.start), np.searchsorted(loads.start, loads.start, "right")
    apart = np.arange(len(loads)) - (after if at_end else first)
    instants = loads.start + np.where(loads.start % DAY == 0, apart, -int(at_end))
    return replace(loads, start=instants, end=instants)


def named(place: Place) -> Message:
    if place.sheet:
        sentence = _("%(file)s, sheet %(sheet)s, row %(row)s")
        return Message(sentence, file=place.file, sheet=place.sheet, row=place.row or 0)
    return Message(_("%(file)s, row %(row)s"), file=place.file, row=place.row or 0)

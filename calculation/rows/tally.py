"""A channel hour by hour: what was read, what is missing, and why."""

from dataclasses import dataclass, field

import numpy as np

from calculation.channels import Channel, header, parse_header
from calculation.messages import Message
from calculation.messages import gettext_noop as _
from calculation.plant.events import Deviation
from calculation.result import STATUSES, Place
from calculation.rows.gathering import Logbook
from calculation.rows.merging import Series
from calculation.rows.spans import TYPED_IN, Hours, Spans
from calculation.timeline import HOUR

COMPLETE, NO_DATA, SHUTDOWN, DEVIATION = range(len(STATUSES))
HOT_FLARE_DEGC = 500
NAMED_ROWS = 3


@dataclass(frozen=True)
class Fault:
    """Readings that were not used: how many, the first few, and the hours that they touch."""

    count: int
    examples: list[Place]
    hours: np.ndarray


@dataclass(frozen=True)
class FlareEvidence:
    """From rows of at most an hour: the minutes logged, those hot or with a flame, and the extreme readings."""

    minutes: np.ndarray
    burning: np.ndarray
    lowest: np.ndarray
    highest: np.ndarray


@dataclass
class Tally:
    """`raw` holds the hourly sums or means for each basis, NaN without a reading. `missing` is a share of the hour."""

    channel: Channel
    kind: str
    present: bool
    files: list[str]
    error: np.ndarray
    missing: np.ndarray
    status: np.ndarray
    rated: np.ndarray
    bounded: np.ndarray
    infrequent: np.ndarray
    raw: dict[str, np.ndarray] = field(default_factory=dict)
    logged: np.ndarray | None = None
    rated_bases: set[str] = field(default_factory=set)
    faults: dict[str, Fault] = field(default_factory=dict)
    instants: Spans | None = None
    samples: list[Place] = field(default_factory=list)
    single_value: bool = False
    flare: FlareEvidence | None = None
    idle_deviations: list[Deviation] = field(default_factory=list)


def tally(logbook: Logbook, name: str) -> Tally:
    plant, timeline = logbook.plant, logbook.timeline
    logged = logbook.logged(name)
    series = logbook.with_deviations(logged)
    logbook.problems += series.problems
    spans = series.spans
    error, missing, rated, bounded, infrequent = np.zeros((5, timeline.hours))
    for gap in plant.calibration_gaps:
        if gap.channel == name:
            np.maximum(error, gap.error * timeline.share(gap.span), out=error)
    fed = np.flatnonzero(np.bincount(spans.column))
    files = list(dict.fromkeys(filter(None, (series.columns[at].file for at in fed))))
    status = np.full(timeline.hours, COMPLETE)
    result = Tally(
        series.channel, series.kind, len(spans) > 0, files, error, missing, status, rated, bounded, infrequent
    )
    result.single_value = len(spans) == 1 and spans.position[0] == TYPED_IN and spans.step[0] == timeline.length
    hours = spans.by_hour(timeline.hours)
    _sum_up(result, series, hours, [series.columns[at].unit.basis for at in fed], name in plant.sampled)
    if series is not logged and series.kind in ("metered", "state"):
        result.logged = _hourly(series.kind, logged.spans.by_hour(timeline.hours))
    if name in ("flame", "flare_temperature", "biogas_flare"):
        result.flare = _flare_evidence(result, hours, plant.stage == "ex_ante")
    _explain(result, logbook, series, len(logged.columns))
    for kind, rows in (("impossible", series.impossible), ("dip", series.skipped), ("reset", series.resets)):
        if len(rows):
            examples = [series.place(rows, at) for at in range(min(len(rows), NAMED_ROWS))]
            result.faults[kind] = Fault(len(rows), examples, _touched(rows, timeline.hours))
    return result


def _touched(rows: Spans, count: int) -> np.ndarray:
    return np.bincount(rows.by_hour(count).hour, minlength=count) > 0


def _hourly(kind: str, hours: Hours, chosen: np.ndarray | None = None) -> np.ndarray:
    """Each hour's sum or mean."""
    if kind in ("metered", "state"):
        amount, weight = hours.amount(chosen), hours.covered()
    else:
        instant = hours.pieces.end == hours.pieces.start
        values = hours.pieces.value if chosen is None else hours.pieces.value * chosen
        amount, weight = hours.amount(chosen) + hours.total(values * instant), hours.covered() + hours.total(instant)
    summed = kind in ("metered", "batch")
    return np.divide(amount, 1 if summed else weight, out=np.full(hours.count, np.nan), where=weight > 0)


def _sum_up(result: Tally, series: Series, hours: Hours, bases: list[str], by_samples: bool) -> None:
    timeline, spans = series.timeline, series.spans
    if len(set(bases)) > 1:
        basis = series.each(hours.pieces, [column.unit.basis for column in series.columns])
        result.raw = {name: _hourly(series.kind, hours, basis == name) for name in sorted(set(bases))}
    else:
        result.raw = {bases[0] if bases else "": _hourly(series.kind, hours)}
    if series.kind in ("metered", "state"):
        result.missing[:] = 1 - hours.covered()
        if len(spans) and spans.step.max() > HOUR:
            counted = series.each(hours.pieces, [column.unit.form == "counter" for column in series.columns])
            bridges = counted & (np.median(spans.step) <= HOUR)
            result.infrequent[:] = hours.covered((hours.pieces.step > HOUR) & ~bridges) > 0
    elif series.kind != "batch":
        result.instants = spans
        continuous = len(spans) > 1 and np.median(np.diff(spans.start)) <= HOUR
        if series.kind == "sampled" or by_samples or not continuous:
            result.samples = [series.place(spans, at) for at in range(len(spans))]
    if series.kind == "sampled" and not result.single_value:
        month = np.searchsorted(timeline.grid()["month"], np.arange(timeline.hours), "right")
        result.missing[:] = ~np.isin(month, month[hours.hour])


def _flare_evidence(result: Tally, hours: Hours, estimate: bool) -> FlareEvidence:
    brief = (hours.pieces.step <= HOUR) | estimate
    values = hours.pieces.value
    if result.channel.name == "flame":
        burning = values >= 1
    else:
        burning = (values * (1 - result.error[hours.hour]) if result.error.any() else values) > HOT_FLARE_DEGC + 1e-9
    logged, burnt = (np.round(hours.covered(chosen) * 60, 9) for chosen in (brief, brief & burning))
    return FlareEvidence(logged, burnt, *hours.extremes(values))


def _explain(result: Tally, logbook: Logbook, series: Series, own_columns: int) -> None:
    """Give each hour its status, and let shutdowns and deviations act on what is missing."""
    timeline, name = logbook.timeline, result.channel.name
    stopped = np.zeros(timeline.hours)
    for shutdown in logbook.plant.shutdowns:
        if not shutdown.channels or name in shutdown.channels:
            np.maximum(stopped, timeline.share(shutdown.span), out=stopped)
    unexcused = np.round(np.maximum(result.missing - stopped, 0), 12)
    result.status[result.missing > 0] = SHUTDOWN
    result.status[unexcused > 0] = NO_DATA
    if result.kind == "metered":
        result.missing[:] = np.where(stopped > 0, unexcused, result.missing)
    stand_ins = _touched(series.spans[series.spans.column >= own_columns], timeline.hours)
    for deviation in (deviation for deviation in logbook.plant.deviations if deviation.channel == name):
        hours = timeline.share(deviation.span) > 0
        if result.kind == "sampled":
            month = np.searchsorted(timeline.grid()["month"], np.arange(timeline.hours), "right")
            hours = np.isin(month, month[hours])
        if deviation.method in ("backup_meter", "logbook"):
            applies = hours & stand_ins & (result.status != NO_DATA)
        else:
            applies = hours & (result.missing > 0)
        if deviation.method == "interval_bounds":
            applies &= len(result.samples) > 1
            result.bounded[applies] = 1
        if deviation.method == "rated_maximum":
            unit = parse_header(header(name, deviation.unit))[1]
            result.rated[applies] = unit.convert(deviation.value)
            result.rated_bases.add(unit.basis)
            if not (unit.convert(deviation.value) > 0 and deviation.value):
                logbook.problems.append(
                    Message(_("The rated maximum of “%(channel)s” must be above 0."), channel=result.channel.title)
                )
        result.status[applies] = DEVIATION
        if hours.any() and not applies.any():
            result.idle_deviations.append(deviation)
    result.present |= bool(result.kind != "spot" and ((stopped == 1) | (result.rated > 0)).all())

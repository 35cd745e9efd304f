"""From a totaliser's readings to the amounts between them."""

from dataclasses import replace

import numpy as np

from calculation.rows.spans import Spans
from calculation.timeline import HOUR

# A rise this many times the usual one, beyond what any plant can deliver, is a changed meter and not a flow.
JUMP = 1000


def _first_at_least(values: np.ndarray, start: int, level: float) -> int:
    size = 16
    while not (reached := values[start : start + size] >= level).any():
        size *= 8
    return start + int(reached.argmax())


def off_track(values: np.ndarray) -> np.ndarray:
    """Readings that leave the counter's track, downwards or upwards, when it then comes back in one leap.

    A counter that was reset also passes its old level some day, but by ordinary steps.
    """
    bad = np.zeros(len(values), bool)
    drops = np.flatnonzero(np.diff(values) < 0) + 1
    highest_to_come = np.maximum.accumulate(values[::-1])[::-1] if len(drops) else values
    track_start = 0
    for drop in drops.tolist():
        if bad[drop]:
            continue
        level = values[drop - 1]
        leap = (level - values[drop]) / 2
        if highest_to_come[drop] >= level:
            back = _first_at_least(values, drop, level)
            if values[back] - values[back - 1] >= leap:
                bad[drop:back] = True
                continue
        good = track_start + np.flatnonzero(~bad[track_start:drop])
        above = int(np.searchsorted(values[good], values[drop], "right"))
        if above and values[good[above]] - values[good[above - 1]] >= leap:
            bad[good[above:]] = True
        else:
            track_start = drop
    return bad


def differences(readings: Spans, usual_rate: float) -> tuple[Spans, Spans, Spans]:
    """The stretches between readings with their rates, the readings skipped, and the stretches that are missing.

    A stretch carries the place of the reading at its end.
    """
    bad = off_track(readings.value)
    good = readings[~bad]
    length = np.diff(good.start)
    rate = np.diff(good.value) / (length / HOUR)
    between = replace(good[1:], start=good.start[:-1], value=rate, step=length)
    typical = np.median(rate[rate > 0]) if (rate > usual_rate).any() else np.inf
    broken = (rate < 0) | ((rate > usual_rate) & (rate > JUMP * typical))
    return between[~broken], readings[bad], between[broken]

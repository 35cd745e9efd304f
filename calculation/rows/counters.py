"""From a totaliser's readings to the amounts between them."""

from dataclasses import replace

import numpy as np

from calculation.rows.spans import Spans
from calculation.timeline import HOUR

# A rise this many times the usual one, beyond what any plant can deliver, is a changed meter and not a flow.
JUMP = 1000
# How many times the usual rise marks the way back from a dip, and the way up to a spike.
RETURN, SPIKE = 1.5, 10


def _first_at_least(values: np.ndarray, start: int, level: float) -> int:
    size = 16
    while not (reached := values[start : start + size] >= level).any():
        size *= 8
    return start + int(reached.argmax())


def off_track(times: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Readings that leave the counter's track, downwards or upwards, when it then comes back by leaps.

    A counter that was reset also passes its old level some day, but by ordinary steps.
    """
    bad = np.zeros(len(values), bool)
    drops = np.flatnonzero(np.diff(values) < 0) + 1
    if not len(drops):
        return bad
    highest_to_come = np.maximum.accumulate(values[::-1])[::-1]
    rates = np.diff(values) / np.diff(times)
    usual = np.quantile(rates[rates > 0], 0.5, method="lower") if (rates > 0).any() else 0

    def leaps(before: int, after: int, drop: int, times_usual: float) -> bool:
        rise = values[after] - values[before]
        sudden = rise > times_usual * usual * (times[after] - times[before])
        return bool(sudden and rise >= (values[drop - 1] - values[drop]) / 2)

    track_start = 0
    for drop in drops.tolist():
        if bad[drop]:
            continue
        level = values[drop - 1]
        if highest_to_come[drop] >= level:
            back = _first_at_least(values, drop, level)
            stuck = values[back - 1] == values[drop]
            if stuck or leaps(back - 1, back, drop, RETURN) or leaps(drop, back, drop, SPIKE):
                bad[drop:back] = True
                continue
        good = track_start + np.flatnonzero(~bad[track_start:drop])
        above = int(np.searchsorted(values[good], values[drop], "right"))
        if above and leaps(good[above - 1], good[above], drop, SPIKE):
            bad[good[above:]] = True
        else:
            track_start = drop
    return bad


def differences(readings: Spans, usual_rate: float) -> tuple[Spans, Spans, Spans]:
    """The stretches between readings with their rates, the readings skipped, and the stretches that are missing.

    A stretch carries the place of the reading at its end.
    """
    bad = off_track(readings.start, readings.value)
    good = readings[~bad]
    length = np.diff(good.start)
    rate = np.diff(good.value) / (length / HOUR)
    between = replace(good[1:], start=good.start[:-1], value=rate, step=length)
    typical = np.median(rate[rate > 0]) if (rate > usual_rate).any() else np.inf
    broken = (rate < 0) | ((rate > usual_rate) & (rate > JUMP * typical))
    return between[~broken], readings[bad], between[broken]

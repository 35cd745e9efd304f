"""From a totaliser's readings to the amounts between them."""

from dataclasses import replace

import numpy as np

from calculation.rows.spans import Spans
from calculation.timeline import HOUR

# A rise this many times the usual one, beyond what any plant can deliver, is a changed meter and not a flow.
JUMP = 1000
# How many times the ordinary rise marks the way back from a dip, and the way up to a spike.
RETURN, SPIKE = 1.5, 10
# A counter's pace is judged by this many readings on either side of a dip, and a late return is looked for as far.
NEARBY = 24


def _quantile(rates: np.ndarray, share: float) -> float:
    return float(np.quantile(rates[rates > 0], share, method="lower")) if (rates > 0).any() else 0


class Track:
    """A counter's readings. One that was reset also passes its old level some day, but by ordinary steps."""

    def __init__(self, times: np.ndarray, values: np.ndarray) -> None:
        self.times, self.values = times, values
        self.rates = np.diff(values) / np.diff(times)
        self.usual = _quantile(self.rates, 0.5)
        # No leap lasts two steps, but a burst of flow does.
        self.fastest = max(self.usual, _quantile(np.minimum(self.rates[1:], self.rates[:-1]), 0.99))
        self.highest_to_come = np.maximum.accumulate(values[::-1])[::-1]

    def rate(self, before: int, after: int) -> float:
        return float((self.values[after] - self.values[before]) / (self.times[after] - self.times[before]))

    def leaps(self, before: int, after: int, drop: int, rate: float) -> bool:
        """Whether the counter rose faster than `rate`, and by at least half of what it fell at `drop`."""
        rise, fall = self.values[after] - self.values[before], self.values[drop - 1] - self.values[drop]
        return bool(self.rate(before, after) > rate and rise >= fall / 2)

    def _regained(self, drop: int) -> int | None:
        """The first reading at the level before a drop or above it, other than a spike."""
        level, at, size = self.values[drop - 1], drop, 16
        while at < len(self.values) and self.highest_to_come[at] >= level:
            while not (reached := self.values[at : at + size] >= level).any():
                size *= 8
            at += int(reached.argmax())
            if not self._is_spike(at, drop):
                return at
            at += 1
        return None

    def _is_spike(self, at: int, drop: int) -> bool:
        """Whether a lone reading among low ones is the fault, rather than they."""
        if at + 1 == len(self.values) or self.values[at + 1] >= self.values[drop - 1]:
            return False
        long_after = at - drop > NEARBY and self.values[at - 1] != self.values[drop]
        return bool(long_after) or self.leaps(drop - 1, at, at + 1, SPIKE * self.fastest)

    def _pace(self, drop: int, back: int) -> float:
        sides = self.rates[max(0, drop - 1 - NEARBY) : drop - 1], self.rates[back : back + NEARBY]
        return max([self.usual, *(np.sort(side)[(len(side) - 1) // 2] for side in sides if len(side) > 2)])

    def way_back(self, drop: int) -> int | None:
        """The reading with which the counter is on its earlier track again, if it ever is."""
        if (back := self._regained(drop)) is None:
            return None
        stuck = self.values[back - 1] == self.values[drop]
        at_rest = np.count_nonzero(self.values[back : back + 2] == self.values[drop - 1]) == 2
        sudden, pace = RETURN * self.fastest, self._pace(drop, back)
        by_leaps = self.leaps(back - 1, back, drop, sudden) or self.rate(drop, back) > sudden
        # Where the flow across the dip is just as around it, a smaller leap is proof enough.
        across, steepest = self.rate(drop - 1, back), self.rates[drop:back].max()
        closely = back - drop <= NEARBY / 2 and abs(across - pace) <= pace / 4
        on_track = across >= pace / 2 and steepest > (RETURN * pace if closely else sudden)
        return back if stuck or at_rest or by_leaps or on_track else self._late_return(drop, back, pace)

    def _late_return(self, drop: int, back: int, pace: float) -> int | None:
        """A counter that reads a little low passes its old level first, and leaps by what it lacked after that."""
        lacking = (pace - self.rates[drop - 1]) * (self.times[drop] - self.times[drop - 1])
        for after in range(back + 1, min(drop + NEARBY + 1, len(self.values))):
            if (rate := self.rates[after - 1]) < 0:
                break
            gained = (rate - pace) * (self.times[after] - self.times[after - 1])
            if rate > RETURN * self.fastest and lacking / 2 <= gained <= lacking * 2:
                return after
        return None


def off_track(times: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Readings that leave the counter's track, downwards or upwards, when it then comes back."""
    bad = np.zeros(len(values), bool)
    drops = np.flatnonzero(np.diff(values) < 0) + 1
    if not len(drops):
        return bad
    track, track_start = Track(times, values), 0
    for drop in drops.tolist():
        if bad[drop]:
            continue
        if back := track.way_back(drop):
            bad[drop:back] = True
            continue
        good = track_start + np.flatnonzero(~bad[track_start:drop])
        above = int(np.searchsorted(values[good], values[drop], "right"))
        if above and track.leaps(good[above - 1], good[above], drop, SPIKE * track.usual):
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

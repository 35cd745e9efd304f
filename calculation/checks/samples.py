"""From a channel's samples to the days, and the tonnes, that a finding names."""

import numpy as np

from calculation.meters import Meters
from calculation.rows.tally import Tally
from calculation.timeline import HOUR


def samples_of(meters: Meters, name: str) -> tuple[np.ndarray, np.ndarray]:
    """The day of the period on which each sample was taken, from 0, and its value."""
    samples = meters.tally(name).instants if name in meters.logbook.names else None
    return (samples.start // (24 * HOUR), samples.value) if samples else (np.zeros(0, int), np.zeros(0))


def days_of(meters: Meters, counted: Tally, chosen: np.ndarray) -> np.ndarray:
    """The hours of the days of some samples. A single value stands for the whole period."""
    days, _values = samples_of(meters, counted.channel.name)
    return np.isin(np.arange(meters.graph.timeline.hours) // 24, days[chosen]) | counted.single_value


def gain_if_samples(meters: Meters, name: str, values: np.ndarray) -> float:
    key = f"{name}_samples"
    return meters.graph.gain({key: values}) if key in meters.graph.values else 0.0

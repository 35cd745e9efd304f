"""Student's t at 90 % confidence. Importing SciPy for this would take longer than a whole calculation."""

from functools import cache
from math import cos, pi, sin, sqrt, tan

import numpy as np


def _within(angle: float, freedom: int) -> float:
    """P(|T| <= t), where t = sqrt(freedom) * tan(angle): Abramowitz and Stegun, 26.7.3 and 26.7.4."""
    steps = np.arange(freedom % 2 + 1, freedom - 1, 2)
    series = 1 + float(np.cumprod(steps / (steps + 1) * cos(angle) ** 2).sum())
    if freedom % 2:
        return 2 / pi * (angle + (freedom > 1) * sin(angle) * cos(angle) * series)
    return sin(angle) * series


@cache
def student_t(freedom: int) -> float:
    low, high = 0.0, pi / 2
    for _ in range(55):
        middle = (low + high) / 2
        low, high = (middle, high) if _within(middle, freedom) < 0.9 else (low, middle)
    return sqrt(freedom) * tan(low)

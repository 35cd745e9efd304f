"""Every finding that follows from the monitoring rules."""

from calculation.finding import Finding
from calculation.meters import Meters
from calculation.result import Result


def review(meters: Meters, result: Result) -> list[Finding]:
    return []

"""Synthetic CPAs on a real server, for the benchmarks of workers and of many people at once."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

from cpas.double_counting import screening_postponed
from cpas.models.registry import Cpa
from monitoring.models.periods import Period
from poa_registry.demo.admission import describe, register
from records.backup import write_backup
from tests.processes import Installation


def first_periods(count: int) -> list[Period]:
    periods = []
    with screening_postponed():
        for number in range(count):
            cpa = register(f"Mill {number}", "Riau", (0.5 - number / 100, 101.5 + number / 100), date(2024, 1, 1))
            describe(cpa)
            cpa.state = Cpa.State.INCLUDED
            cpa.save()
            periods.append(cpa.periods.create(number=1, start=date(2024, 1, 1), end=date(2024, 6, 30)))
    return periods


@contextmanager
def served(*options: str | int) -> Iterator[Installation]:
    """A copy of the scratch database behind `serve`, with default settings."""
    with TemporaryDirectory() as folder, Installation(Path(folder)) as site:
        write_backup(Path(folder, "seed.zip"))
        site.run("restore", "seed.zip")
        site.serve(*options)
        yield site

"""Readings as they come out of a file: the calculation's other input, beside the plant description."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Literal

import polars as pl

PLACE = ("time", "sheet", "row")


@dataclass(frozen=True)
class Readings:
    """Rows of one file that share a time step. A one-tag-per-row export gives one of these for each tag.

    `frame` has `time` (Datetime in microseconds, the plant's local time, no zone), `sheet` (Categorical, empty for
    a text file), `row` (UInt32, as an editor or a spreadsheet numbers it) and one Float64 column for each
    `channel [unit]`, in the file's own unit. A null is no reading. Rows may come in any order.
    A declared `step` takes the place of the rows' most frequent spacing.
    """

    source: str
    frame: pl.DataFrame
    stamps: Literal["start", "end"] = "start"
    correction: bool = False
    step: timedelta | None = None

    @property
    def headers(self) -> list[str]:
        return [name for name in self.frame.columns if name not in PLACE]

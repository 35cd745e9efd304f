"""Readings of one channel as arrays, each reading with the time that it covers and the row that it came from."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from calculation.timeline import HOUR

TYPED_IN = -1
FOREVER = 2**62


@dataclass(frozen=True)
class Spans:
    """`start` and `end` are instants, equal for a sample. A metered `value` is per hour, in the channel's own unit.

    `step` is the length of the whole row, `column` the index of the file's column and `position` its place there.
    """

    start: np.ndarray
    end: np.ndarray
    value: np.ndarray
    step: np.ndarray
    column: np.ndarray
    position: np.ndarray

    @classmethod
    def single(cls, start: int, end: int, value: float, column: int) -> Self:
        return cls(*(np.array([item]) for item in (start, end, float(value), end - start, column, TYPED_IN)))

    @classmethod
    def joined(cls, several: Sequence["Spans"]) -> "Spans":
        """In order of time; among rows of one time, the shortest and then the earliest upload first."""
        several = [spans for spans in several if len(spans)]
        if len(several) < 2:
            return several[0] if several else cls.single(0, 0, 0, 0)[:0]
        whole = cls(*(np.concatenate([getattr(spans, item.name) for spans in several]) for item in fields(cls)))
        return whole if (np.diff(whole.start) > 0).all() else whole[np.lexsort((whole.step, whole.start))]

    def __len__(self) -> int:
        return len(self.start)

    def __getitem__(self, chosen: Any) -> Self:
        if isinstance(chosen, np.ndarray) and chosen.dtype == bool and chosen.all():
            return self
        return type(self)(*(getattr(self, item.name)[chosen] for item in fields(self)))

    def _split(self, first: np.ndarray, last: np.ndarray, edges: np.ndarray) -> tuple["Spans", np.ndarray]:
        counts = last - first + 1
        if (counts == 1).all():
            return self, first
        whole = np.repeat(np.arange(len(self)), counts)
        cell = first[whole] + np.arange(len(whole)) - np.repeat(np.cumsum(counts) - counts, counts)
        pieces = self[whole]
        start, end = np.maximum(pieces.start, edges[cell]), np.minimum(pieces.end, edges[cell + 1])
        return replace(pieces, start=start, end=end), cell

    def within(self, start: int, end: int) -> "Spans":
        """What lies between two instants. A row across either is cut there."""
        if not len(self) or (self.start[0] >= start and self.start[-1] < end and self.end.max() <= end):
            return self
        inside = self[(self.start < end) & ((self.end > start) | (self.start >= start))]
        return replace(inside, start=np.maximum(inside.start, start), end=np.minimum(inside.end, end))

    def under(self, later: "Spans") -> "Spans":
        """These rows with others laid over them, which take the time that they cover."""
        if not len(later):
            return self
        edges = np.concatenate([[-FOREVER], np.column_stack([later.start, later.end]).ravel(), [FOREVER]])
        first, last = np.searchsorted(edges, self.start, "right") - 1, np.searchsorted(edges, self.end) - 1
        pieces, cell = self._split(first, last, edges)
        return Spans.joined([pieces[(cell % 2 == 0) & (pieces.end > pieces.start)], later])

    def by_hour(self, hours: int) -> "Hours":
        first = self.start // HOUR
        return Hours(*self._split(first, np.maximum(first, (self.end - 1) // HOUR), np.arange(hours + 1) * HOUR), hours)


@dataclass(frozen=True)
class Hours:
    """Rows cut at the full hours, each piece with the `hour` in which it lies."""

    pieces: Spans
    hour: np.ndarray
    count: int

    @cached_property
    def _duration(self) -> np.ndarray:
        return (self.pieces.end - self.pieces.start).astype(float)

    def total(self, weights: np.ndarray) -> np.ndarray:
        return np.bincount(self.hour, weights, self.count).astype(float)

    def covered(self, chosen: np.ndarray | None = None) -> np.ndarray:
        """The share of each hour that rows cover."""
        return self.total(self._duration if chosen is None else self._duration * chosen) / HOUR

    def amount(self, chosen: np.ndarray | None = None) -> np.ndarray:
        """Each hour's sum of value times time."""
        amounts = self.pieces.value * (self._duration / HOUR)
        return self.total(amounts if chosen is None else amounts * chosen)

    def extremes(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The lowest and the highest in each hour; 0 in an hour without rows."""
        firsts = np.flatnonzero(np.diff(self.hour, prepend=-1))
        lowest, highest = np.zeros((2, self.count))
        if len(firsts):
            lowest[self.hour[firsts]] = np.minimum.reduceat(values, firsts)
            highest[self.hour[firsts]] = np.maximum.reduceat(values, firsts)
        return lowest, highest

"""The lines under a text file's header, parsed by Polars."""

import re
from collections.abc import Collection
from contextlib import suppress
from typing import Any, NamedTuple

import polars as pl

from records.tables import words
from records.tables.numbers import EITHER_WAY, plain_mark
from records.tables.remarks import Remarks
from records.tables.sheet import ROW

MOST_WORDS = 50


class Body(NamedTuple):
    """`first` is the number of the first line. A result is None where the parser gives up."""

    data: bytes
    names: list[str]
    first: int
    separator: str

    def _scan(self, floats: Collection[str] = (), **options: Any) -> pl.LazyFrame:
        return pl.scan_csv(
            self.data,
            has_header=False,
            skip_lines=self.first - 1,
            separator=self.separator,
            schema={name: pl.Float64 if name in floats else pl.String for name in self.names},
            truncate_ragged_lines=True,
            missing_columns="insert",
            extra_columns="ignore",
            raise_if_empty=False,
            **options,
        )

    def _parse(self, floats: Collection[str] = (), **options: Any) -> pl.DataFrame | None:
        with suppress(pl.exceptions.PolarsError):
            return self._scan(floats, **options).collect().with_row_index(ROW, self.first)
        return None

    def as_text(self) -> pl.DataFrame | None:
        return self._parse()

    def _words(self, floats: Collection[str], decimal: str) -> list[str]:
        """What else than numbers the whole file has in these columns."""
        found = []
        for name in floats:
            number = pl.col(name).str.replace(",", ".", literal=True) if decimal == "," else pl.col(name)
            found.append(pl.when(number.cast(pl.Float64, strict=False).is_null()).then(name).alias(name))
        with suppress(pl.exceptions.PolarsError):
            rows = self._scan().select(found).filter(pl.any_horizontal(pl.all().is_not_null())).collect()
            return pl.concat(rows.get_columns()).drop_nulls().unique().head(MOST_WORDS).to_list()
        return []

    def _only_text_has_points(self, cells: pl.DataFrame) -> bool:
        """With a decimal comma the parser takes 1.250 for 1.25, so no number may have a point."""
        start = 0
        for _ in range(self.first - 1):
            start = self.data.index(b"\n", start) + 1
        in_text = sum(c.str.count_matches(".", literal=True).sum() for c in cells if c.dtype == pl.String)
        return self.data.count(b".", start) == in_text

    def with_numbers(
        self, sample: list[list[str]], stated: str | None, remarks: Remarks
    ) -> tuple[pl.DataFrame | None, str]:
        """Plain numbers as Float64, which saves most of the time and memory, and their decimal mark.

        Only where the sample proves one mark, and the file holds nothing else but words for missing.
        """
        columns = dict(zip(self.names, map(set, zip(*sample, strict=True)), strict=False))
        marks = {
            name: mark
            for name, cells in list(columns.items())[1:]
            if not words.DATE_HEADER.search(name) and not words.CLOCK_HEADER.search(name)
            if (mark := plain_mark(cells)) is not None
        }
        decimal, cells = "".join(set(marks.values())), set().union(*(columns[name] for name in marks))
        proven = any(decimal in cell and "e" not in cell and not re.match(EITHER_WAY, cell) for cell in cells)
        if decimal not in (".", ",") or decimal == self.separator or not proven or stated not in (None, decimal):
            return None, ""
        missing = [cell for cell in cells if cell and not cell[0].isdigit() and words.is_missing(cell)]
        parsed = self._parse(marks, decimal_comma=decimal == ",", null_values=missing or None)
        if parsed is None and (missing := self._words(marks, decimal)) and all(map(words.is_missing, missing)):
            parsed = self._parse(marks, decimal_comma=decimal == ",", null_values=missing)
        if parsed is None or (decimal == "," and not self._only_text_has_points(parsed)):
            return None, ""
        remarks.no_reading(missing)
        return parsed, decimal

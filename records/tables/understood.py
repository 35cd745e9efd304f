"""A file as the product understands it, before anyone has said which column is which."""

from contextlib import suppress

import polars as pl

from calculation.messages import InputError, gettext_noop
from records.tables import words
from records.tables.layout import kind
from records.tables.logs import Log
from records.tables.readings import number_reader, stated_meaning
from records.tables.table import Table


def _kinds(cells: pl.Series) -> list[str]:
    filled = cells.drop_nulls()
    return [kind(words.plain(str(cell))) for cell in filled.gather_every(max(1, filled.len() // 100))]


def holds_numbers(cells: pl.Series) -> bool:
    kinds = _kinds(cells)
    return kinds.count("number") >= sum(map(kinds.count, ("date", "clock"))) + kinds.count("text") / 2


def is_series(log: Log) -> bool:
    """Readings over time, as against a list of sites that happens to have a column of dates."""
    numeric = [holds_numbers(column) for table in log.tables for column in table.cells]
    return bool(numeric) and numeric.count(False) <= max(3, numeric.count(True))


def stated_meanings(table: Table) -> dict[str, str]:
    meanings = {}
    for column in table.columns:
        with suppress(InputError):
            if meaning := stated_meaning(column):
                meanings[column.name] = meaning
    return meanings


def typed_log(log: Log) -> pl.DataFrame:
    """`time` and every column, as numbers where it holds them. Tags are set side by side."""
    reader, columns = number_reader(log, list(map(stated_meanings, log.tables)))
    frames = []
    for table, its in zip(log.tables, columns, strict=True):
        typed = [
            reader.read(column, strict=bool(column.meaning))
            if column.meaning or holds_numbers(column.cells)
            else _typed(table, name)
            for name, column in its.items()
        ]
        renamed = [column.alias("time (2)") if column.name == "time" else column for column in typed]
        frames.append(pl.DataFrame([table.places["time"], *renamed]))
    names = [name for frame in frames for name in frame.columns[1:]]
    if len(frames) == 1 or len(names) > len(set(names)):
        return pl.concat(frames, how="diagonal_relaxed")
    again = pl.int_range(pl.len()).over("time").alias("again\n")
    return pl.concat([frame.with_columns(again) for frame in frames], how="align").drop("again\n")


def _typed(table: Table, name: str) -> pl.Series:
    """A column that is wholly numbers or wholly dates as such, and any other as it reads."""
    column, kinds = table.text(name), set(_kinds(table.cells[name])) - {"", "missing"}
    try:
        if kinds == {"number"} and not column.str.contains(r"^(0[0-9]|\+|[0-9]{16})").any():
            return table.numbers(name)
        if kinds == {"date"}:
            return table.times([name]).alias(name)
    except InputError as error:
        table.remarks.note(gettext_noop("Column “%(column)s” is printed as it is written."), column=name)
        table.notes.append(error.problems[0])
    return column


def typed_table(table: Table) -> pl.DataFrame:
    return pl.DataFrame([_typed(table, name) for name in table.headers])

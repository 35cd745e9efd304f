"""What the mapping page shows of a file."""

import hashlib
import re
from collections.abc import Collection
from dataclasses import asdict
from typing import Any

import polars as pl

from monitoring.uploads.suggestions import Suggestion, as_before, suggest
from records.tables.logs import Log
from records.tables.numbers import finite, tidy, to_floats
from records.tables.remarks import quoted
from records.tables.understood import holds_numbers, stated_meanings
from records.tables.words import SWITCH, fold

SHOWN = 4
JUDGED = 2000


def layout_of(log: Log) -> str:
    """The same for files with the same headers, units and tags, in any order."""
    names = {fold(column.name + column.unit) for table in log.tables for column in table.columns}
    return hashlib.sha256("\n".join(sorted(names | set(map(fold, log.all_headers)))).encode()).hexdigest()


def _rough_numbers(cells: pl.Series, times: pl.Series) -> pl.Series:
    """Good enough to tell a counter from a rate."""
    first = cells.head(JUDGED).gather(times.head(JUDGED).arg_sort())
    return (finite(first) if first.dtype == pl.Float64 else to_floats(tidy(first), ",")).drop_nulls()


def preview_of(log: Log, needed: Collection[str], known: dict[str, str]) -> dict[str, Any]:
    """The first times and cells, and a channel for each column: the one it states, had before (`known`) or suggests."""
    columns: dict[str, dict[str, Any]] = {}
    settled: dict[str, str] = {}
    numeric = []
    for table in log.tables:
        exact = {column.name for column in table.columns if re.fullmatch(r"[a-z0-9_]+( ?\[.*\])?", column.own)}
        settled |= {name: meaning for name, meaning in stated_meanings(table).items() if name in exact}
        for column in table.columns:
            cells = table.cells[column.name]
            shown = [quoted(cell) for cell in table.first_texts(column.name, SHOWN)]
            if column.name not in columns or not columns[column.name]["samples"]:
                usable = bool(shown) and (holds_numbers(cells) or shown[0].lower() in SWITCH)
                about = " ".join(part for part in (column.group, column.unit) if part not in column.name)
                columns[column.name] = {"name": column.name, "about": about, "samples": shown, "numeric": usable}
                if usable:
                    numeric.append((column.name, f"{about} {column.name}", _rough_numbers(cells, table.places["time"])))
    chosen = {name: Suggestion(known[name], guessed=False) for name in columns if name in known}
    chosen |= {name: as_before(known[name], about, values) for name, about, values in numeric if name in known}
    chosen |= {name: Suggestion(meaning, guessed=False) for name, meaning in settled.items()}
    times = pl.concat([table.places["time"] for table in log.tables]) if log.tables else pl.Series([])
    first = times.head(JUDGED)
    daily = first.n_unique() > 1 and first.dt.date().n_unique() == first.n_unique()
    taken = {each.meaning.partition(" ")[0] for each in chosen.values()}
    suggested = suggest([column for column in numeric if column[0] not in chosen], needed, daily=daily)
    chosen |= {name: each for name, each in suggested.items() if each.meaning.partition(" ")[0] not in taken}
    for name, each in chosen.items():
        columns[name] |= asdict(each)
    return {
        "columns": list(columns.values()),
        "stated": settled,
        "headers": log.all_headers,
        "time": log.time,
        "rows": times.len(),
        "times": [time.isoformat() for time in (*times.head(SHOWN), times.min(), times.max()) if time],
    }

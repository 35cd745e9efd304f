"""Print a file as the product understands it, as UTF-8 CSV. What was detected goes to standard error."""

import argparse
import sys
from datetime import date
from pathlib import Path
from zoneinfo import ZoneInfo

import polars as pl

from calculation.messages import Message
from calculation.plant import FileSpec
from records.tables import read_table
from records.tables.dates import ORDERS
from records.tables.limits import read_file
from records.tables.logs import read_log
from records.tables.understood import is_series, typed_log, typed_table


def time_zone(name: str) -> str:
    try:
        return ZoneInfo(name).key
    except (KeyError, OSError) as error:
        raise ValueError(name) from error


def row_number(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a CSV, TSV, text, XLSX, XLS or ODS file")
    option = parser.add_argument_group("options that settle what the file leaves open").add_argument
    option("--sheet", help="read only this sheet")
    option("--header-row", type=row_number, help="the row that names the columns")
    option("--encoding", help="such as windows-1252")
    option("--separator", help="one character, or tab or space")
    option("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark: . or ,")
    option("--date-order", choices=ORDERS)
    option("--year", type=int, choices=range(1970, 2100), metavar="YEAR", help="for dates that have none")
    option("--time", nargs="+", metavar="HEADER", help="the columns of the date and the time")
    option("--time-zone", type=time_zone, help="convert times with a UTC offset to this zone, such as Asia/Jakarta")
    option("--period", nargs=2, type=date.fromisoformat, metavar=("START", "END"), help="the days the file is about")
    option("--tag-column", metavar="HEADER", help="in a file with one tag on each row, the column that names it")
    option("--value-column", metavar="HEADER", help="and the column that holds its value")
    option("--missing", action="append", metavar="WORD", help="one more word for no reading")
    option("--skip-undated", nargs="?", const=True, type=bool, help="leave out rows whose time cannot be read")


def printable(column: pl.Series) -> pl.Series:
    if column.dtype == pl.Float64:
        return column.cast(pl.String).str.strip_suffix(".0")
    if column.dtype == pl.Datetime:
        return column.dt.to_string("%Y-%m-%d" if (column.dt.truncate("1d") == column).all() else "%Y-%m-%d %H:%M:%S%.f")
    return column


def run(options: argparse.Namespace) -> int:
    data, name = read_file(options.file), options.file.name
    given = {key: value for key, value in vars(options).items() if key in FileSpec.model_fields and value is not None}
    spec = FileSpec(path=name, **given)
    log = read_log(data, name, spec, period=options.period, time_zone=options.time_zone)
    if spec.time or is_series(log) or (log.time and not log.tables):
        frame, remarks = typed_log(log) if log.tables else pl.DataFrame(), log.remarks
    else:
        table = read_table(data, name, spec)
        frame, remarks = typed_table(table), table.remarks
        remarks.notes.append(Message("These rows are not taken as readings over time."))
    print(*remarks.notes, sep="\n", file=sys.stderr)
    remarks.raise_problems()
    for number, rows in enumerate(
        pl.DataFrame(list(map(printable, frame))).iter_slices(100_000) if frame.height else [frame]
    ):
        sys.stdout.buffer.write(rows.write_csv(include_header=not number).encode())
    return 0

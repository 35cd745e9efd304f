"""A file's dated rows. Totals and remarks are left out, and a tag on each row becomes a column of its own."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

import polars as pl

from calculation.channels import CHANNELS
from calculation.messages import Message, gettext_noop
from calculation.plant import FileSpec
from records.tables import words
from records.tables.context import with_its_day, with_its_months, with_their_names, with_their_zones
from records.tables.dates import Period
from records.tables.days import DayReader
from records.tables.layout import kind
from records.tables.remarks import LISTED, Question, Remarks, quoted
from records.tables.sheet import ROW
from records.tables.table import Table, note_other_sheet, read_sheets, tables_of
from records.tables.tags import split_tags
from records.tables.time_columns import find_time_columns, stamp_cells
from records.tables.times import TimeReader

ROW_NUMBER = re.compile(r"|no|nr|nomor|index|id|record|row|column1")
NO_TIME = gettext_noop("%(place)s: the row has values but no time.")
BAD_TIME = gettext_noop("%(place)s: “%(text)s” is not a date and time.")
TOTALS = gettext_noop("Left out, totals or averages: rows %(rows)s.")


@dataclass
class Log:
    """Each of `tables` has `time` in its `places`. `spec` has what the period settled, so that it stays settled."""

    tables: list[Table]
    time: list[str]
    all_headers: list[str]
    spec: FileSpec
    remarks: Remarks

    @cached_property
    def headers(self) -> list[str]:
        return list(dict.fromkeys(header for table in self.tables for header in table.headers))


def _time_headers(table: Table) -> list[str]:
    given = [table.matching(header) for header in table.spec.time]
    if given and all(given):
        return list(dict.fromkeys(found[0] for found in given))
    return find_time_columns(table.cells, table.months)


def _side_by_side(table: Table, time: list[str]) -> list[tuple[Table, list[str]]]:
    """Blocks of columns that each begin with a time of their own, as trend exports have them."""
    own = {column.name: column.own for column in table.columns}
    starts = [at for at, column in enumerate(table.columns) if column.own and column.own == own[time[0]]]
    shifts = [table.headers.index(header) - starts[0] for header in time] if starts else []
    if len(starts) < 2 or min(shifts) < 0 or starts[-1] + max(shifts) >= len(own):
        return [(table, time)]
    blocks = [table.headers[start:end] for start, end in zip(starts, [*starts[1:], None], strict=True)]
    return [(table.only(block), [block[s] for s in shifts]) for block in blocks if len(block) > max(shifts) + 1]


def _judge_undated(table: Table, time: list[str], stamps: pl.DataFrame, undated: pl.Series) -> None:
    """Say why each row without a time is left out, or make it a problem if it could be a reading."""
    remarks, rest = table.remarks, table.only(table.headers, undated)
    texts = pl.DataFrame([rest.text(header) for header in table.headers])
    mapped = [header for wanted in table.spec.columns for header in table.matching(wanted)]
    values = [h for h in mapped or table.headers if h not in time and not ROW_NUMBER.fullmatch(words.fold(h))]
    own = {column.name: column.own.lower() for column in table.columns}
    same = [(pl.col(header).str.to_lowercase() == own[header]).fill_null(False) for header in table.headers]
    last = pl.col("row").filter(~pl.col("undated")).max().over("sheet")
    stamp = pl.concat_str("date", "clock", separator=" ", ignore_nulls=True).str.strip_chars()
    rows = stamps.with_columns(undated=undated).with_columns(trailing=pl.col("row") > last).filter(undated)
    rows = rows.select("sheet", "row", "trailing", text=stamp).hstack(
        texts.select(
            filled=pl.sum_horizontal(pl.all().is_not_null()),
            summary=pl.any_horizontal(pl.all().str.contains(words.SUMMARY)).fill_null(False),
            numbers=pl.sum_horizontal(
                pl.lit(0), *(pl.col(h).str.contains(r"^[-+<>]?[.,]?\d[\d.,e+ %-]*$") for h in values)
            ),
            header=same[table.headers.index(time[0])],
            shuffled=pl.any_horizontal(
                pl.col(h).is_not_null() & ~is_own & bool(own[h]) for h, is_own in zip(table.headers, same, strict=True)
            ),
        )
    )
    changed = pl.col("header") & pl.col("shuffled") & ~pl.col("trailing") & (pl.col("numbers") == 0)
    if not any(column.group for column in table.columns):
        other = gettext_noop(
            "%(place)s: a different header starts here. Save each table in a file or sheet of its own."
        )
        remarks.faults(other, rows.filter(changed))
    remark = pl.col("text").str.contains(r"^(#|//)") | pl.col("text").str.contains(words.FOOTER)
    for reason, template in (
        (pl.col("filled") == 0, gettext_noop("Left out, blank: rows %(rows)s.")),
        (pl.col("header"), gettext_noop("Left out, the header again: rows %(rows)s.")),
        (pl.col("summary"), TOTALS),
        ((pl.col("numbers") == 0) | remark, gettext_noop("Left out, remarks: rows %(rows)s.")),
        (pl.lit(table.spec.skip_undated), gettext_noop("Left out as asked, no readable time: rows %(rows)s.")),
    ):
        remarks.left_out(template, rows.filter(reason.fill_null(False)))
        rows = rows.filter(~reason.fill_null(False))
    for row in rows.head(LISTED).iter_rows(named=True):
        question = Question(
            BAD_TIME if row["text"] else NO_TIME, place=remarks.at(row, time[0]), text=quoted(row["text"])
        )
        remarks.problems.append(
            question.settled_by("skip_undated", ("true", Message(gettext_noop("leave such rows out"))))
        )
    remarks.more(rows, time[0])


def _without_totals(table: Table) -> Table:
    """A total that bears a date, such as its month's last, would count everything twice."""
    labels = [pl.col(cells.name).str.contains(words.TOTAL_ALONE) for cells in table.cells if cells.dtype == pl.String]
    totals = table.cells.with_columns(pl.any_horizontal(False, *labels).fill_null(False).alias(ROW))[ROW]
    if not 0 < totals.sum() * 2 < totals.len():
        return table
    table.remarks.left_out(TOTALS, table.places.filter(totals))
    return table.only(table.headers, ~totals)


def read_log(
    data: bytes, name: str, spec: FileSpec, *, period: Period | None = None, time_zone: str | None = None
) -> Log:
    """Problems that leave the rest of the file readable are gathered in the result's `remarks`, not raised."""
    remarks = Remarks(name)
    sheets = [with_its_day(with_its_months(sheet), remarks) for sheet in read_sheets(data, spec, remarks, numeric=True)]
    tables = tables_of(with_their_names(sheets), spec, remarks)
    all_headers = list(dict.fromkeys(header for table in tables for header in table.headers))
    for wanted in spec.time:
        if not any(table.matching(wanted) for table in tables):
            no_column(wanted, all_headers, remarks)
    timed: list[tuple[Table, list[str]]] = []
    for table in tables:
        if time := _time_headers(table):
            timed += _side_by_side(table, time)
        elif len(tables) > 1:
            mapped = [header for wanted in spec.columns for header in table.matching(wanted)]
            stated = [header for header in table.headers if header.partition(" [")[0] in CHANNELS]
            has_values = any(kind(cell) == "number" for h in mapped or stated for cell in table.first_texts(h, 50))
            for sheet in table.months:
                if has_values:
                    remarks.fault(gettext_noop("%(file)s, sheet %(sheet)s has values but no dates."), sheet=sheet)
                else:
                    note_other_sheet(sheet, remarks)
    if not timed:
        if any(table.cells.height for table in tables):
            question = Question(gettext_noop("%(file)s has no column that reads as dates."), file=name)
            remarks.problems.append(question.settled_by("time"))
        else:
            remarks.fault(gettext_noop("%(file)s has a header and no rows."))
        return Log([], [], all_headers, spec, remarks)

    stamps = [stamp_cells(table.cells, table.places, time) for table, time in timed]
    months = {sheet: month for table, _ in timed for sheet, month in table.months.items()}
    days = DayReader(spec, remarks, months, period, year=spec.year)
    all_times, start = TimeReader(days, time_zone).read(with_their_zones(pl.concat(stamps), sheets)), 0
    dated: list[Table] = []
    yearless = any(getattr(problem, "option", "") == "year" for problem in remarks.problems)
    for (table, time), its_stamps in zip(timed, stamps, strict=True):
        times, start = all_times.slice(start, its_stamps.height), start + its_stamps.height
        remarks.note(gettext_noop("Time: %(columns)s."), columns=" + ".join(time))
        if times.has_nulls() and not yearless:
            _judge_undated(table, time, its_stamps, times.is_null())
        table = replace(table, places=table.places.with_columns(times).select("time", "sheet", "row"))
        table = table.only([header for header in table.headers if header not in time], times.is_not_null())
        dated += map(_without_totals, split_tags(table) if table.places.height and table.columns else [])
    if not dated and not remarks.problems:
        remarks.fault(gettext_noop("%(file)s has no rows with a time and a value."))
    settled = spec.model_copy(update={"date_order": spec.date_order or days.order, "year": days.year})
    return Log(dated, timed[0][1], all_headers, settled, remarks)


def no_column(wanted: str, headers: list[str], remarks: Remarks) -> None:
    absent = gettext_noop("%(file)s has no column “%(column)s”. It has: %(headers)s.")
    remarks.fault(absent, column=wanted, headers=", ".join(map(quoted, headers[:60])))

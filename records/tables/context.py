"""What a sheet's name or title says about its rows: their day, their time zone, or where they were measured."""

import re
from collections import Counter
from dataclasses import replace

import polars as pl

from calculation.messages import gettext_noop
from records.tables import words
from records.tables.clocks import zone_in
from records.tables.dates import month_named, readings_of
from records.tables.layout import Header, kind
from records.tables.remarks import Remarks
from records.tables.sheet import ROW, Sheet
from records.tables.time_columns import CLOCK_NAME, MONTH_NAMES, PARTS, find_time_columns

DAY_IN_TEXT = re.compile(r"\b(\d{4}-\d\d-\d\d|\d\d?[-/.]\d\d?[-/.]\d{2,4}|\d\d?[- ][^\W\d]{3,9}[- ]\d{2,4})\b")
WHEN_SAVED = re.compile(r"(?i)print|cetak|export|ekspor|download|unduh|creat|dibuat|generat")
ZONE_LINE = re.compile(r"(?i)(?:time ?zone|zona waktu|times? (?:are )?in)\W+(\w+ ?(?:[+-][0-9:]+)?)")
MONTH_HEADING = rf"(?i)^(?:bulan|month|periode?)?\W*((?:{'|'.join(words.MONTHS)})(?:\W+20[0-9]{{2}})?)$"
LONGEST_LOGBOOK = 20_000
DAY = "Date of the sheet"


def _row_text() -> pl.Expr:
    return pl.concat_str(pl.exclude(ROW), separator=" ", ignore_nulls=True)


def _day_of(sheet: Sheet) -> str | None:
    """The one day that a sheet's title or name states. A name may be the day's number in the title's month."""
    title = "" if WHEN_SAVED.search(sheet.layout.title) else sheet.layout.title
    if days := [day for day in DAY_IN_TEXT.findall(f"{title} | {sheet.name}") if readings_of(day)]:
        return days[0] if len({frozenset(readings_of(day).values()) for day in days}) == 1 else None
    numbered = re.fullmatch("[0-9]{1,2}", sheet.name) and readings_of(sheet.name, month_named(title))
    return str(numbered["ymd"]) if numbered else None


def _day_heading(sheet: Sheet) -> pl.Expr:
    """The date in a row that starts a day. Unlike a remark, it has only labels or the title's words before it."""
    in_title = re.findall(r"[A-Za-z]{1,20}", sheet.layout.title)[:30]
    before = "|".join(["hari|tanggal|tgl|date|day", words.WEEKDAY.pattern, *in_title])
    return _row_text().str.extract_groups(rf"(?i)^\W*(?:(?:{before})\W*)*(?P<day>{DAY_IN_TEXT.pattern})").struct["day"]


def with_its_day(sheet: Sheet, remarks: Remarks) -> Sheet:
    """A daily log has times of day in its rows, and each day's date once above them."""
    clock = next((h.name for h in sheet.layout.headers if CLOCK_NAME.fullmatch(words.fold(h.own))), None)
    if not clock or DAY in sheet.cells or (not (day := _day_of(sheet)) and sheet.cells.height > LONGEST_LOGBOOK):
        return sheet
    written = pl.col(clock).cast(pl.String)
    timed = written.str.contains(r"^\s*[0-9]") & ~written.str.contains(DAY_IN_TEXT.pattern)
    stated = pl.when(~timed.fill_null(False)).then(_day_heading(sheet))
    days = pl.when(timed).then(stated.forward_fill().fill_null(pl.lit(day, pl.String)))
    if find_time_columns(sheet.cells.drop(ROW), {}) or not sheet.cells.select(days.count()).item():
        return sheet
    remarks.note(gettext_noop("The rows have no date; it is taken from above the table."))
    cells = sheet.cells.select(ROW, days.alias(DAY), pl.exclude(ROW))
    cells = cells.with_columns(pl.when(pl.col(DAY).ne_missing(pl.col(DAY).forward_fill().shift())).then(DAY))
    return replace(sheet, cells=cells, layout=replace(sheet.layout, headers=[Header(DAY, DAY), *sheet.layout.headers]))


def with_its_months(sheet: Sheet) -> Sheet:
    """Day numbers under headings such as “Februari 2024” take the month above them."""
    column = next((h.name for h in sheet.layout.headers if re.fullmatch(PARTS["day"], words.fold(h.own))), None)
    if not column or sheet.cells.height > LONGEST_LOGBOOK:
        return sheet
    day, text = pl.col(column).cast(pl.String).str.strip_chars(), _row_text().str.strip_chars()
    rows = sheet.cells.select(
        day=day, heading=text.str.extract(MONTH_HEADING), numbered=day.str.contains("^[0-9]{1,2}$")
    )
    if not rows["heading"].count() or not rows["numbered"].any():
        return sheet
    stated = [month_named(text) for text in (sheet.layout.title, sheet.name)]
    year, month = (above or named for above, named in zip(*stated, strict=True))
    dates = []
    for written, heading, numbered in rows.rows():
        if heading:
            year, month = month_named(heading)[0] or year, month_named(heading)[1]
        dates.append(f"{written} {MONTH_NAMES[str(month)]} {year or ''}" if numbered and month else written)
    return replace(sheet, cells=sheet.cells.with_columns(pl.Series(column, dates, pl.String)))


def with_their_zones(stamps: pl.DataFrame, sheets: list[Sheet]) -> pl.DataFrame:
    """Stamps with the `zone` that a line such as “Time zone: UTC” states above their table."""
    for sheet in sheets:
        if (line := ZONE_LINE.search(sheet.layout.title)) and (zone := zone_in(line[1])) is not None:
            stated = pl.when(pl.col("sheet") == sheet.name).then(pl.lit(zone, pl.Int64))
            stamps = stamps.with_columns(pl.col("zone").fill_null(stated))
    return stamps


def _first_date(sheet: Sheet) -> tuple | None:
    dates = (cell for row in sheet.cells.head(5).rows() for cell in row[1:4] if kind(str(cell or "")) == "date")
    names = frozenset(header.name for header in sheet.layout.headers)
    return None if month_named(sheet.name)[1] else next(((day, names) for day in dates), None)


def with_their_names(sheets: list[Sheet]) -> list[Sheet]:
    """Sheets such as Inlet and Outlet, with the same headers and days, hold different columns."""
    firsts = [_first_date(sheet) for sheet in sheets] if len(sheets) > 1 else [None]
    counts, named = Counter(firsts), []
    for sheet, first in zip(sheets, firsts, strict=True):
        if first and counts[first] > 1:
            time = find_time_columns(sheet.cells.drop(ROW), {})
            headers = [
                h
                if h.name in time
                else replace(h, name=words.column_name(f"{sheet.name}: {h.name}"), group=f"{sheet.name} {h.group}")
                for h in sheet.layout.headers
            ]
            cells = sheet.cells.rename(
                {old.name: new.name for old, new in zip(sheet.layout.headers, headers, strict=True)}
            )
            sheet = replace(sheet, cells=cells, layout=replace(sheet.layout, headers=headers))
        named.append(sheet)
    return named

"""What a sheet's name or title says about its rows: their day, or the place where they were measured."""

import re
from collections import Counter
from dataclasses import replace

import polars as pl

from calculation.messages import gettext_noop
from records.tables import words
from records.tables.dates import month_named, readings_of
from records.tables.layout import Header, kind
from records.tables.remarks import Remarks
from records.tables.sheet import ROW, Sheet
from records.tables.time_columns import CLOCK_NAME, find_time_columns

DAY_IN_TEXT = re.compile(r"\b(\d{4}-\d\d-\d\d|\d\d?[-/.]\d\d?[-/.]\d{2,4}|\d\d?[- ][^\W\d]{3,9}[- ]\d{2,4})\b")
WHEN_SAVED = re.compile(r"(?i)print|cetak|export|ekspor|download|unduh|creat|dibuat|generat")
DAY = "Date of the sheet"


def with_its_day(sheet: Sheet, remarks: Remarks) -> Sheet:
    """A daily log sheet has times of day in its rows, and the date once above them."""
    clock = next((h.name for h in sheet.layout.headers if CLOCK_NAME.fullmatch(words.fold(h.own))), None)
    stated = sheet.name if WHEN_SAVED.search(sheet.layout.title) else f"{sheet.layout.title} | {sheet.name}"
    days = [day for day in DAY_IN_TEXT.findall(stated) if readings_of(day)]
    if not clock or not days or len({frozenset(readings_of(day).values()) for day in days}) > 1:
        return sheet
    if DAY in sheet.cells or find_time_columns(sheet.cells.drop(ROW), {}):
        return sheet
    remarks.note(gettext_noop("The rows have no date; it is taken from above the table."))
    first = pl.col(ROW) == pl.col(ROW).filter(pl.col(clock).str.contains(r"^\s*[0-9]")).min()
    cells = sheet.cells.select(ROW, pl.when(first).then(pl.lit(days[0])).alias(DAY), pl.exclude(ROW))
    return replace(sheet, cells=cells, layout=replace(sheet.layout, headers=[Header(DAY, DAY), *sheet.layout.headers]))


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

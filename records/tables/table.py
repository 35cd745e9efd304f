"""A file's cells under their headers, each row with its place in the file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

import polars as pl

from calculation.messages import InputError, Message, gettext_noop
from calculation.plant import FileSpec
from records.tables import limits, words
from records.tables.dates import Month, month_named
from records.tables.days import DayReader
from records.tables.delimited import read_text
from records.tables.layout import Header
from records.tables.remarks import Remarks, place
from records.tables.sheet import ROW, Sheet
from records.tables.time_columns import stamp_cells
from records.tables.times import TimeReader
from records.tables.values import Column, NumberReader

WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@dataclass(frozen=True)
class Table:
    """`cells` has a column for each header. `places` has the `sheet` and `row` of each of its rows."""

    columns: list[Header]
    cells: pl.DataFrame
    places: pl.DataFrame
    spec: FileSpec
    remarks: Remarks
    separator: str = ""
    decimal: str = ""
    months: dict[str, Month] = field(default_factory=dict)

    @property
    def headers(self) -> list[str]:
        return [column.name for column in self.columns]

    @property
    def notes(self) -> list[Message]:
        """What was detected, and what was left out."""
        return self.remarks.notes

    def matching(self, wanted: str) -> list[str]:
        """The headers that `wanted` may mean, whatever its case, spacing and punctuation."""
        if wanted in self.headers:
            return [wanted]
        levels = zip(*(column.spellings for column in self.columns), strict=True)
        found = (
            [h for h, its in zip(self.headers, level, strict=True) if words.fold(wanted) in its] for level in levels
        )
        return next(filter(None, found), [])

    def only(self, headers: Sequence[str], rows: pl.Series | None = None) -> "Table":
        columns = [column for column in self.columns if column.name in headers]
        cells = pl.DataFrame([self.cells[column.name] for column in columns])
        if rows is None or rows.all():
            return replace(self, columns=columns, cells=cells)
        return replace(
            self, columns=columns, cells=cells.filter(rows) if columns else cells, places=self.places.filter(rows)
        )

    def text(self, header: str) -> pl.Series:
        """A column as it reads, without padding; null where it is blank."""
        return self._as_text(self.cells[header])

    def first_texts(self, header: str, count: int) -> list[str]:
        return self._as_text(self.cells[header].drop_nulls().head(1000)).drop_nulls().head(count).to_list()

    def _as_text(self, cells: pl.Series) -> pl.Series:
        cells = cells.cast(pl.String).str.strip_chars().replace("", None)
        return cells if self.separator else cells.str.replace(r"^(-?[0-9]+\.[0-9]+)e0$", "${1}")

    def rows(self) -> Iterator[tuple[Message, dict[str, str]]]:
        """Each row's place, to name in a message, and its text by header."""
        texts = pl.DataFrame([self.text(header).fill_null("") for header in self.headers])
        for (sheet, row), cells in zip(self.places["sheet", "row"].rows(), texts.iter_rows(named=True), strict=True):
            yield place(self.remarks.file, sheet, row), cells

    def column(self, header: str, meaning: str = "") -> Column:
        return Column(self.cells[header], self.places, meaning)

    def numbers(self, header: str, meaning: str = "") -> pl.Series:
        """A column as Float64, or an InputError. `meaning`, a `channel [unit]`, lets its range settle 55.000."""
        remarks = Remarks(self.remarks.file, self.notes)
        columns = {name: self.column(name, meaning if name == header else "") for name in self.headers}
        values = NumberReader(list(columns.values()), self.spec, remarks, self.separator).read(columns[header])
        remarks.raise_problems()
        return values

    def times(self, headers: Sequence[str], period: tuple[date, date] | None = None) -> pl.Series:
        """The time in these columns, or an InputError; null in a row that has none, such as a total."""
        remarks = Remarks(self.remarks.file, self.notes)
        stamps = stamp_cells(self.cells, self.places, headers)
        times = TimeReader(DayReader(self.spec, remarks, self.months, period)).read(stamps)
        written = stamps["date"].str.contains("[0-9]") & ~stamps["date"].str.contains(words.SUMMARY)
        if not remarks.problems:
            unreadable = stamps.filter(times.is_null() & written).with_columns(text="date")
            remarks.faults(gettext_noop("%(place)s: “%(text)s” is not a date."), unreadable, headers[0])
        remarks.raise_problems()
        return times


def _stacked(sheets: list[Sheet], spec: FileSpec, remarks: Remarks) -> Table:
    """Sheets as one table, their columns matched by name."""
    columns: dict[str, Header] = {}
    frames = []
    for sheet in sheets:
        names = {h.name: columns.setdefault(words.fold(h.name), h).name for h in sheet.layout.headers}
        frames.append(sheet.cells.rename(names))
    cells = pl.concat(frames, how="diagonal")
    names_of_sheets = [pl.repeat(s.name, s.cells.height, dtype=pl.Categorical, eager=True) for s in sheets]
    places = pl.DataFrame({"sheet": pl.concat(names_of_sheets), "row": cells[ROW]})
    months = {}
    for sheet in sheets:
        named, titled = month_named(sheet.name), month_named(sheet.layout.title)
        months[sheet.name] = (spec.year or named[0] or titled[0], named[1] or titled[1])
    first = sheets[0]
    return Table(list(columns.values()), cells.drop(ROW), places, spec, remarks, first.separator, first.decimal, months)


def _without_empty_columns(sheet: Sheet) -> Sheet:
    def is_empty(cells: pl.Series) -> bool:
        return cells.null_count() == cells.len() or (cells.dtype == pl.String and not cells.str.contains(r"\S").any())

    empty = {h.name for h in sheet.layout.headers if not h.own and is_empty(sheet.cells[h.name])}
    layout = replace(sheet.layout, headers=[header for header in sheet.layout.headers if header.name not in empty])
    return replace(sheet, layout=layout, cells=sheet.cells.drop(empty))


def read_sheets(data: bytes, spec: FileSpec, remarks: Remarks, *, numeric: bool = False) -> list[Sheet]:
    limits.check_size(len(data), remarks.file)
    if data.startswith(WORKBOOKS):
        from records.tables.workbooks import read_workbook

        sheets = read_workbook(data, spec, remarks)
    else:
        sheets = read_text(data, spec, remarks, numeric=numeric)
    sheets = [sheet for sheet in map(_without_empty_columns, sheets) if sheet.layout.headers]
    if not sheets:
        raise InputError(Message(gettext_noop("%(file)s is empty."), file=remarks.file))
    for sheet in sheets:
        if sheet.header_row:
            remarks.note(gettext_noop("Header: %(place)s."), place=place(remarks.file, sheet.name, sheet.header_row))
    return sheets


def _names(sheet: Sheet) -> frozenset[str]:
    return frozenset(words.fold(header.name) for header in sheet.layout.headers)


def tables_of(sheets: list[Sheet], spec: FileSpec, remarks: Remarks) -> list[Table]:
    """A table for each set of headers: a sheet for every month makes one."""
    groups: dict[frozenset[str], list[Sheet]] = {}
    for sheet in sheets:
        groups.setdefault(_names(sheet), []).append(sheet)
    return [_stacked(group, spec, remarks) for group in groups.values()]


def note_other_sheet(name: str, remarks: Remarks) -> None:
    remarks.note(gettext_noop("Sheet %(sheet)s is left out: it holds a different table."), sheet=name)


def read_table(data: bytes, name: str, spec: FileSpec | None = None) -> Table:
    """The file's main table as text, without blank rows. Sheets with much the same headers continue it."""
    spec, remarks = spec or FileSpec(path=name or "file"), Remarks(name)
    sheets = read_sheets(data, spec, remarks)
    remarks.raise_problems()
    main = _names(max(sheets, key=lambda sheet: sheet.cells.height * (sheet.cells.width - 2)))
    alike = [sheet for sheet in sheets if len(_names(sheet) & main) * 2 > len(main)]
    for sheet in sheets:
        if sheet.name not in (other.name for other in alike):
            note_other_sheet(sheet.name, remarks)
    table = _stacked(alike, spec, remarks)
    filled = table.cells.select(pl.any_horizontal(pl.all().str.contains(r"\S")).fill_null(False)).to_series()
    return table.only(table.headers, filled)

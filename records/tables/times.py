"""Each row's time, from one column or several, in the plant's local time."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from zoneinfo import ZoneInfo

import polars as pl

from calculation.messages import Message, gettext_noop
from calculation.plant import FileSpec
from records.tables import words
from records.tables.clocks import DAY, SECOND, ZONES, date_part, is_clock, read_clocks, split_stamps
from records.tables.dates import ORDERS, SERIALS, YEARS, Month, Period, possible_orders, readings_of, turned_round
from records.tables.layout import kind
from records.tables.remarks import Question, Remarks, quoted

PARTS = {
    "year": "year|yr|yyyy|tahun|thn",
    "month": "month|mon|bulan|bln",
    "day": "day|dd|date|tanggal|tgl|hari",
    "hour": "hour|hr|hh|jam|time|waktu|pukul",
    "minute": "minute|min|menit",
    "second": "second|sec|detik",
}
CLOCK_NAME = re.compile(
    r"(local|start|sampl\w+|log|rec\w*)?(time|waktu|jam|pukul|uhrzeit|zeit|hour|hr|clock|timestamp)"
    r"(ke|ofday|local|start|mulai|sampl\w+|sampel|pengambilan\w*|catat|ending|wib|wita?|utc|gmt|hh\w*|24h?)?\d*"
)
ISO_FORMATS = {
    r"\d{4}-\d\d-\d\d \d\d:\d\d": "%Y-%m-%d %H:%M",
    r"\d{4}-\d\d-\d\dT\d\d:\d\d": "%Y-%m-%dT%H:%M",
    r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d": "%Y-%m-%d %H:%M:%S",
    r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d": "%Y-%m-%dT%H:%M:%S",
}
MAX_DIFFERENT_DATES = 40_000
UNIX_SERIAL = 25_569
ORDER_NAMES = {
    "dmy": gettext_noop("day, month, year"),
    "mdy": gettext_noop("month, day, year"),
    "ymd": gettext_noop("year, month, day"),
}


def _parts(headers: Sequence[str]) -> dict[str, str]:
    return {part: h for part, names in PARTS.items() for h in reversed(headers) if re.fullmatch(names, words.fold(h))}


def _sample(cells: pl.Series) -> list[str]:
    return [text for cell in cells.head(5000).drop_nulls().head(60) if (text := words.plain(str(cell)[:100]))]


def _mostly(found: Sequence[bool]) -> bool:
    return sum(found) * 2 >= len(found) > 0


def _is_counted_time(text: str) -> bool:
    """A spreadsheet's serial date, or seconds since 1970."""
    found = re.fullmatch(r"([0-9]{5})([.,][0-9e]+)?|1[0-9]{9}([0-9]{3}|\.[0-9e]+)?", text)
    return bool(found and (not found[1] or int(found[1]) in SERIALS))


def find_time_columns(cells: pl.DataFrame, months: dict[str, Month]) -> list[str]:
    """The headers of the date, and of the time of day if that stands apart. Empty if there is no date."""
    samples = {column.name: _sample(column) for column in cells}
    if {"year", "month"} <= (parts := _parts(cells.columns)).keys() and not any(
        kind(cell) == "date" for cell in samples.get(parts.get("day", ""), [])
    ):
        return list(parts.values())
    named = [h for h in samples if words.DATE_HEADER.search(h) or words.CLOCK_HEADER.search(h)]
    within = (2000, next((month for _, month in months.values() if month), 1))
    dates = [h for h in samples if _mostly([kind(cell) == "date" for cell in samples[h] if re.search(r"\d", cell)])]
    dates.sort(key=lambda h: (h not in named and h != cells.columns[0], cells[h].null_count() * 2 > cells.height))
    for header in [] if dates else [*named, cells.columns[0]]:
        sample = [cell for cell in samples[header] if not re.match(words.SUMMARY, cell)]
        loose = words.DATE_HEADER.search(header)
        if header not in named and (
            len({cell[:2] for cell in sample}) > 1 or len(sample) < 2 or sample != sorted(sample)
        ):
            continue  # COD in mg/L is of the size of a serial date, but does not run like one
        if _mostly(
            [_is_counted_time(c) or bool(readings_of(date_part(c), within if loose else (None, None))) for c in sample]
        ):
            dates.append(header)
    if not dates:
        return []
    day = dates[0]
    if any(date_part(cell) != cell and not re.search(r"\b0?0:00(:00)?$", cell) for cell in samples[day]):
        return [day]
    repeats = len(set(samples[day])) < len(samples[day]) or cells[day].null_count() * 2 > cells.height
    for header, sample in samples.items():
        beside = abs(cells.columns.index(header) - cells.columns.index(day)) == 1
        is_named = CLOCK_NAME.fullmatch(words.fold(header))
        with_colons = _mostly([":" in cell and (is_clock(cell) or date_part(cell) != cell) for cell in sample])
        clocks = (
            sample and _mostly(read_clocks(pl.Series(sample))["clock"].is_not_null().to_list()) if is_named else False
        )
        if header != day and (
            (with_colons and (is_named or (beside and repeats))) or (clocks and (repeats or all(map(is_clock, sample))))
        ):
            return [day, header, *([parts["minute"]] if "minute" in parts and not with_colons else [])]
    return [day]


def stamp_cells(cells: pl.DataFrame, places: pl.DataFrame, headers: Sequence[str]) -> pl.DataFrame:
    """`places` with the text of each row's `date` and, if it stands `apart`, its `clock`; and a header's `zone`."""
    text = {header: cells[header].cast(pl.String) for header in headers}
    if len(text) > 1:
        text = {header: column.str.strip_chars().replace("", None) for header, column in text.items()}
    parts = _parts(headers)
    if {"year", "month"} <= parts.keys():
        days = text.pop(parts["day"]) if "day" in parts else "1"
        dates = text.pop(parts["year"]) + "-" + text.pop(parts["month"]) + "-" + days
    else:
        dates = text.pop(max(text, key=lambda h: sum(kind(cell) == "date" for cell in _sample(text[h]))))
    clocks = None
    for header, column in text.items():
        joint = ":" if header in (parts.get("minute"), parts.get("second")) else " "
        clocks = column if clocks is None else clocks + (joint + column).fill_null("")
    stated = re.search(r"(?i)(?<![a-z])(utc|gmt|wib|wita|wit)(?![a-z]) ?([+-]\d\d?(:?\d\d)?)?", " ".join(headers))
    zone = read_clocks(pl.Series(["0:00" + (stated[2] or ZONES[stated[1].lower()])]))["offset"][0] if stated else None
    return places.select("sheet", "row").with_columns(
        date=dates,
        clock=pl.lit(None, pl.String) if clocks is None else clocks,
        apart=clocks is not None,
        zone=pl.lit(zone, pl.Int64),
    )


def _plain_iso(stamps: pl.DataFrame) -> pl.Series | None:
    """The times of a file that needs no interpretation."""
    dates = stamps["date"]
    layout = next((f for pattern, f in ISO_FORMATS.items() if re.fullmatch(pattern, dates[0] or "")), None)
    if not layout or stamps["apart"].any() or stamps["zone"].count():
        return None
    times = dates.str.to_datetime(layout, time_unit="us", strict=False, cache=False)
    years = pl.Series([times.min(), times.max()]).dt.year() if times.count() else [0]
    return times if times.null_count() == dates.null_count() and all(year in YEARS for year in years) else None


def _counted(dates: pl.Series) -> pl.DataFrame:
    """`counted` microseconds since 1970 of serial dates with a time and of Unix times, which are `universal`."""
    number = pl.first().str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
    coarse = not dates.head(1000).str.contains(r"[.,][0-9]{5}").any()
    seconds, unix = (number - UNIX_SERIAL) * 86_400, pl.when(number > 1e12).then(number / 1000).otherwise(number)
    serial = pl.when(number.is_between(SERIALS.start, SERIALS.stop), number % 1 != 0)
    counted = serial.then((seconds / 60).round() * 60 if coarse else seconds.round())
    universal = unix.is_between(1e9, 2e9)
    return dates.to_frame().select(
        counted=(counted.when(universal).then(unix) * SECOND).round().cast(pl.Int64), universal=universal
    )


def _spelt(day: date) -> Message:
    """With the month's name, which Django's own catalogue translates."""
    return Message("%(day)s %(month)s %(year)s", day=day.day, month=Message(f"{day:%B}"), year=day.year)


@dataclass
class TimeReader:
    """After `read`, `order` and `year` hold what was settled from outside the dates themselves."""

    spec: FileSpec
    remarks: Remarks
    months: dict[str, Month]
    period: Period | None = None
    time_zone: str | None = None
    order: str | None = None
    year: int | None = None

    def _within(self, sheet: str) -> Month:
        year, month = self.months.get(sheet, (None, None))
        years = {stated for stated, _ in self.months.values() if stated}
        return year or (years.pop() if len(years) == 1 else self.year), month

    def _days(self, stamps: pl.DataFrame) -> pl.Series:
        different = stamps.select("sheet", "date", "row").drop_nulls().unique(["sheet", "date"], maintain_order=True)
        rows = different.head(MAX_DIFFERENT_DATES).rows(named=True)
        days = [readings_of(row["date"], self._within(row["sheet"])) for row in rows]
        if not any(days) and (
            yearless := [r for r in rows[:50] if readings_of(r["date"], (2000, self._within(r["sheet"])[1]))]
        ):
            if self.period and self.period[0].year == self.period[1].year and not self.year:
                self.year = self.period[0].year
                self.remarks.note(gettext_noop("The dates have no year; %(year)s is the period's."), year=self.year)
                return self._days(stamps)
            self._ask(gettext_noop("%(place)s: “%(text)s” has no year."), yearless[0], "year")
        dated = [(row, day) for row, day in zip(rows, days, strict=True) if day]
        open_to_order = [(row, day) for row, day in dated if len(day) < len(ORDERS) or len(set(day.values())) > 1]
        order: str = self.spec.date_order or "dmy"
        if open_to_order and not self.spec.date_order:
            order, *others = possible_orders(
                [day for _, day in dated],
                [self._within(row["sheet"]) for row, _ in dated],
                self.period,
                continuous=stamps["clock"].count() > len(dated),
                dotted=all("." in row["date"] for row, _ in open_to_order),
            )
            if others:
                row, day = next((row, day) for row, day in dated if day.get(order) != day.get(others[0]))
                choices = [(o, _spelt(day[o])) for o in (order, *others) if o in day]
                self._ask(
                    gettext_noop("%(place)s: the date “%(text)s” can be read in two ways."), row, "date_order", *choices
                )
            self.order = None if others else order
            if not others and all({"dmy", "mdy"} <= day.keys() for _, day in dated):
                fits = gettext_noop("No date proves the order of day and month; the one that fits best is assumed.")
                self.remarks.note(fits)
        if open_to_order and (turned := turned_round([day for _, day in dated], order)) is not None:
            swapped = gettext_noop(
                "%(place)s: the spreadsheet seems to have swapped day and month in “%(text)s”, "
                "and in the other dates up to the 12th. Type these dates again."
            )
            row = dated[turned][0]
            self.remarks.problems.append(Message(swapped, place=self.remarks.at(row), text=quoted(row["date"])))
        shown = order if open_to_order else "ymd" if dated and re.match(r"\d{4}\D", dated[0][0]["date"]) else None
        if shown:
            self.remarks.note(gettext_noop("Date order: %(order)s."), order=Message(ORDER_NAMES[shown]))
        known = different.head(len(rows)).select(
            "sheet", "date", day=pl.Series([d.get(order) for d in days], dtype=pl.Date)
        )
        return stamps.select("sheet", "date").join(known, on=["sheet", "date"], how="left", maintain_order="left")[
            "day"
        ]

    def _ask(self, template: str, row: dict, option: str, *choices: tuple[str, Message]) -> None:
        question = Question(template, place=self.remarks.at(row), text=quoted(row["date"]))
        self.remarks.problems.append(question.settled_by(option, *choices))

    def _carry_dates(self, rows: pl.DataFrame) -> pl.DataFrame:
        """A date written once for its day's rows. A logbook's day may run past midnight."""
        blank = pl.col("date").is_null() & pl.col("clock").is_not_null()
        if not rows.select(blank.any()).item():
            return rows
        self.remarks.note(gettext_noop("Rows with a time and no date continue the date above them."))
        step = pl.col("clock").forward_fill().diff()
        rising = rows.select((step > 0).sum() >= (step < 0).sum()).item()
        rows = rows.with_columns(run=pl.col("date").is_not_null().cum_sum(), past=blank & (step < 0) & rising)
        carried = pl.col("day").first() + pl.duration(days=pl.col("past").fill_null(False).cum_sum())
        return rows.with_columns(day=pl.when(blank).then(carried.over("sheet", "run")).otherwise("day"))

    def _local(self, rows: pl.DataFrame) -> pl.Series:
        """Times with a UTC offset, moved to the plant's zone."""
        stated = rows.drop_nulls(["time", "offset"])
        if stated.is_empty():
            return rows["time"]
        offsets, first = stated["offset"].unique(), stated.row(0, named=True)
        universal = pl.col("time") - pl.duration(microseconds="offset")
        if self.time_zone:
            self.remarks.note(gettext_noop("Times are converted to %(zone)s."), zone=self.time_zone)
            zone = ZoneInfo(self.time_zone).key
            local = universal.dt.replace_time_zone("UTC").dt.convert_time_zone(zone).dt.replace_time_zone(None)
        else:
            offset = next((offset for offset in stated["offset"].unique(maintain_order=True) if offset), 0)
            if self.period and (offset == 0 or (offsets != 0).sum() > 1):
                unknown = gettext_noop("%(place)s: this time is not local, and the plant's time zone is not known.")
                self._ask(unknown, first, "time_zone")
            hours = f"{offset / SECOND / 3600:+g}"
            self.remarks.note(gettext_noop("Times are taken as local at UTC%(offset)s."), offset=hours)
            local = universal + pl.duration(microseconds=offset)
        return rows.select(pl.coalesce(local, "time")).to_series()

    def read(self, stamps: pl.DataFrame) -> pl.Series:
        """The time of each row of `stamp_cells`; null where there is none or it cannot be read."""
        if stamps.is_empty():
            return pl.Series("time", dtype=pl.Datetime("us"))
        if (times := _plain_iso(stamps)) is not None:
            self.remarks.note(gettext_noop("Date order: %(order)s."), order=Message(ORDER_NAMES["ymd"]))
            return times.alias("time")
        dates = stamps["date"].str.strip_chars(" \t\r\n\xa0\ufeff'\"=").replace("", None)
        if dates.str.contains(r"[^ -~]").any():
            dates = dates.str.normalize("NFKC").str.replace_all(r"\s+", " ")
        if dates.head(1000).str.contains(r"^[0-9]{5}[.,]").any():
            dates = dates.str.replace(r"^([0-9]{5})[.,]0*$", "${1}")
        counted, joined = _counted(dates), split_stamps(dates)
        clocks = joined["clock"]
        if stamps["apart"].any():
            apart = stamps["clock"]
            if (apart.str.len_bytes() > 13).any():  # a time of day that a spreadsheet shows without its date
                apart = split_stamps(apart)["clock"].fill_null(apart)
            clocks = apart.zip_with(stamps["apart"], clocks)
        stamps = stamps.with_columns(date=joined["date"].set(counted["counted"].is_not_null(), None), clock=clocks)
        rows = stamps.with_columns(*read_clocks(clocks), *counted, day=self._days(stamps), written=clocks.is_not_null())
        if (rows["clock"] == DAY).any():
            self.remarks.note(gettext_noop("24:00 is read as 00:00 of the next day."))
        clock = pl.when(pl.col("written") | pl.col("apart")).then("clock").otherwise(0)
        time = pl.col("day").cast(pl.Datetime("us")) + pl.duration(microseconds=clock)
        rows = self._carry_dates(rows).with_columns(
            time=pl.coalesce(pl.col("counted").cast(pl.Datetime("us")), time),
            offset=pl.when("universal").then(0).otherwise(pl.coalesce("offset", "zone")),
        )
        return self._local(rows).alias("time")

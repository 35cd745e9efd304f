"""Each row's time, from one column or several, in the plant's local time."""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import date
from zoneinfo import ZoneInfo

import polars as pl

from calculation.messages import Message, gettext_noop
from calculation.plant import FileSpec
from records.tables.clocks import DAY, SECOND, read_clocks, split_stamps
from records.tables.dates import (
    ORDERS,
    SERIALS,
    YEARS,
    Month,
    Period,
    is_partial,
    possible_orders,
    readings_of,
    turned_round,
    years_on,
)
from records.tables.remarks import Question, Remarks, quoted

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
        votes = Counter((row["sheet"], is_partial(row["date"])) for row, day in zip(rows, days, strict=True) if day)
        whole = {sheet for sheet, _ in votes if 2 * votes[sheet, False] >= votes[sheet, True]}
        days = [{} if r["sheet"] in whole and is_partial(r["date"]) else day for r, day in zip(rows, days, strict=True)]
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
        if self.year and not any(year for year, _month in self.months.values()):
            days = self._over_new_year(rows, days, order, self.year)
        known = different.head(len(rows)).select(
            "sheet", "date", day=pl.Series([d.get(order) for d in days], dtype=pl.Date)
        )
        return stamps.select("sheet", "date").join(known, on=["sheet", "date"], how="left", maintain_order="left")[
            "day"
        ]

    def _over_new_year(
        self, rows: list[dict], days: list[dict[str, date]], order: str, year: int
    ) -> list[dict[str, date]]:
        return [
            readings_of(row["date"], (year + on, self._within(row["sheet"])[1])) if on and day else day
            for row, day, on in zip(rows, days, years_on([day.get(order) for day in days]), strict=True)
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

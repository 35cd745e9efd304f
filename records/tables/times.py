"""Each row's time, from one column or several, in the plant's local time."""

import re
from dataclasses import dataclass
from zoneinfo import ZoneInfo

import polars as pl

from calculation.messages import gettext_noop
from records.tables.clocks import DAY, SECOND, read_clocks, split_stamps
from records.tables.dates import SERIALS, YEARS
from records.tables.days import DayReader

ISO_FORMATS = {
    r"\d{4}-\d\d-\d\d \d\d:\d\d": "%Y-%m-%d %H:%M",
    r"\d{4}-\d\d-\d\dT\d\d:\d\d": "%Y-%m-%dT%H:%M",
    r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d": "%Y-%m-%d %H:%M:%S",
    r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d": "%Y-%m-%dT%H:%M:%S",
}
UNIX_SERIAL = 25_569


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
    if not dates.str.contains(r"^[0-9]([0-9]{4}|[.,][0-9]+[eE])").any():
        none = pl.repeat(None, dates.len(), dtype=pl.Int64, eager=True)
        return pl.DataFrame({"counted": none, "universal": none.is_not_null()})
    number = pl.first().str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
    coarse = not dates.head(1000).str.contains(r"[.,][0-9]{5}").any()
    seconds, unix = (number - UNIX_SERIAL) * 86_400, pl.when(number > 1e12).then(number / 1000).otherwise(number)
    serial = pl.when(number.is_between(SERIALS.start, SERIALS.stop), number % 1 != 0)
    counted = serial.then((seconds / 60).round() * 60 if coarse else seconds.round())
    universal = unix.is_between(1e9, 2e9)
    return dates.to_frame().select(
        counted=(counted.when(universal).then(unix) * SECOND).round().cast(pl.Int64), universal=universal
    )


@dataclass
class TimeReader:
    days: DayReader
    time_zone: str | None = None

    def _carry_dates(self, rows: pl.DataFrame) -> pl.DataFrame:
        """A date written once for its day's rows. A logbook's day may run past midnight."""
        blank = pl.col("date").is_null() & pl.col("clock").is_not_null()
        if not rows.select(blank.any()).item():
            return rows
        self.days.remarks.note(gettext_noop("Rows with a time and no date continue the date above them."))
        step = pl.col("clock").forward_fill().diff()
        rising = rows.select((step > 0).sum() >= (step < 0).sum()).item()
        rows = rows.with_columns(run=pl.col("date").is_not_null().cum_sum(), past=blank & (step < 0) & rising)
        carried = pl.col("day").first() + pl.duration(days=pl.col("past").fill_null(False).cum_sum())
        return rows.with_columns(day=pl.when(blank).then(carried.over("sheet", "run")).otherwise("day"))

    def _local(self, rows: pl.DataFrame) -> pl.Series:
        """Times with a UTC offset, moved to the plant's zone."""
        if not rows["offset"].count() or (stated := rows.drop_nulls(["time", "offset"])).is_empty():
            return rows["time"]
        offsets, first = stated["offset"].unique(), stated.row(0, named=True)
        universal = pl.col("time") - pl.duration(microseconds="offset")
        if self.time_zone:
            self.days.remarks.note(gettext_noop("Times are converted to %(zone)s."), zone=self.time_zone)
            zone = ZoneInfo(self.time_zone).key
            local = universal.dt.replace_time_zone("UTC").dt.convert_time_zone(zone).dt.replace_time_zone(None)
        else:
            offset = next((offset for offset in stated["offset"].unique(maintain_order=True) if offset), 0)
            if self.days.period and (offset == 0 or (offsets != 0).sum() > 1):
                unknown = gettext_noop("%(place)s: this time is not local, and the plant's time zone is not known.")
                self.days.ask(unknown, first, "time_zone")
            hours = f"{offset / SECOND / 3600:+g}"
            self.days.remarks.note(gettext_noop("Times are taken as local at UTC%(offset)s."), offset=hours)
            local = universal + pl.duration(microseconds=offset)
        return rows.select(pl.coalesce(local, "time")).to_series()

    def read(self, stamps: pl.DataFrame) -> pl.Series:
        """The time of each row of `stamp_cells`; null where there is none or it cannot be read."""
        if stamps.is_empty():
            return pl.Series("time", dtype=pl.Datetime("us"))
        if (times := _plain_iso(stamps)) is not None:
            self.days.note_order("ymd")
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
        rows = stamps.with_columns(
            *read_clocks(clocks), *counted, day=self.days.read(stamps), written=clocks.is_not_null()
        )
        if (rows["clock"] == DAY).any():
            self.days.remarks.note(gettext_noop("24:00 is read as 00:00 of the next day."))
        clock = pl.when(pl.col("written") | pl.col("apart")).then("clock").otherwise(0)
        time = pl.col("day").cast(pl.Datetime("us")) + pl.duration(microseconds=clock)
        rows = self._carry_dates(rows).with_columns(
            time=pl.coalesce(pl.col("counted").cast(pl.Datetime("us")), time),
            offset=pl.when("universal").then(0).otherwise(pl.coalesce("offset", "zone")),
        )
        return self._local(rows).alias("time")

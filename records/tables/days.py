"""Which day each of a file's dates is, judged by all of them together."""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import date

import polars as pl

from calculation.messages import Message, gettext_noop
from calculation.plant import FileSpec
from records.tables.dates import (
    ORDERS,
    Month,
    Period,
    is_partial,
    month_and_number,
    numbers_are_years,
    possible_orders,
    readings_of,
    turned_round,
    years_on,
)
from records.tables.remarks import Question, Remarks, quoted

MAX_DIFFERENT_DATES = 40_000
TWO_WAYS = gettext_noop("%(place)s: the date “%(text)s” can be read in two ways.")
ORDER_NAMES = {
    "dmy": gettext_noop("day, month, year"),
    "mdy": gettext_noop("month, day, year"),
    "ymd": gettext_noop("year, month, day"),
}


def _spelt(day: date) -> Message:
    """With the month's name, which Django's own catalogue translates."""
    return Message("%(day)s %(month)s %(year)s", day=day.day, month=Message(f"{day:%B}"), year=day.year)


@dataclass
class DayReader:
    """After `read`, `order` and `year` hold what was settled from outside the dates themselves."""

    spec: FileSpec
    remarks: Remarks
    months: dict[str, Month]
    period: Period | None = None
    order: str | None = None
    year: int | None = None

    def _within(self, sheet: str) -> Month:
        year, month = self.months.get(sheet, (None, None))
        years = {stated for stated, _ in self.months.values() if stated}
        return year or (years.pop() if len(years) == 1 else self.year), month

    def _spelt_out(self, rows: list[dict], timed: bool) -> list[dict]:
        """Each row with the `text` to read: its date, or for one such as Mar 24, either 24 Mar or Mar 2024."""
        parts = [month_and_number(row["date"]) for row in rows]
        doubtful = [row for row, found in zip(rows, parts, strict=True) if found]
        as_years = False
        if doubtful:
            others = [readings_of(row["date"]) for row, found in zip(rows, parts, strict=True) if not found]
            stated = [self.year, *(year for year, _ in self.months.values()), *(day.year for day in self.period or ())]
            years = {*filter(None, stated), *(day["dmy"].year for day in others if "dmy" in day)}
            judged = numbers_are_years([row["date"] for row in doubtful], years)
            if sum(map(bool, others)) > len(doubtful):  # headings or totals among whole dates
                as_years = judged is not False
            elif not timed:
                as_years = self._month_or_day(doubtful[0], max(years, default=None)) if judged is None else judged

        def text(month: str, number: str) -> str:
            return f"{month} {readings_of(f'{month} {number}')['dmy'].year}" if as_years else f"{number} {month}"

        return [row | {"text": text(*found) if found else row["date"]} for row, found in zip(rows, parts, strict=True)]

    def _month_or_day(self, row: dict, year: int | None) -> bool:
        """Whether a person said that Mar 24 is a month. If nobody has said, ask."""
        if not self.spec.date_order:
            month = readings_of(row["date"])["dmy"]
            day = readings_of(row["date"], (year or month.year, None)).get("dmy", month)
            self.ask(TWO_WAYS, row, "date_order", ("dmy", _spelt(month)), ("mdy", _spelt(day)))
        return self.spec.date_order != "mdy"

    def read(self, stamps: pl.DataFrame) -> pl.Series:
        """The day of each row. A run of rows with one date is looked at once."""
        starts = stamps["date"].ne_missing(stamps["date"].shift()) | stamps["sheet"].ne_missing(stamps["sheet"].shift())
        runs, clocks = stamps.select("sheet", "date", "row").filter(starts), stamps["clock"]
        days = self._days(runs, clocks.count(), timed=clocks.head(1000).str.contains("[1-9]").any())
        return days.gather(starts.cum_sum() - 1)

    def _days(self, stamps: pl.DataFrame, clocks: int, *, timed: bool) -> pl.Series:
        different = stamps.drop_nulls().unique(["sheet", "date"], maintain_order=True)
        rows = self._spelt_out(different.head(MAX_DIFFERENT_DATES).rows(named=True), timed)
        days = [readings_of(row["text"], self._within(row["sheet"])) for row in rows]
        if not any(days) and (
            yearless := [r for r in rows[:50] if readings_of(r["text"], (2000, self._within(r["sheet"])[1]))]
        ):
            if self.period and self.period[0].year == self.period[1].year and not self.year:
                self.year = self.period[0].year
                self.remarks.note(gettext_noop("The dates have no year; %(year)s is the period's."), year=self.year)
                return self._days(stamps, clocks, timed=timed)
            self.ask(gettext_noop("%(place)s: “%(text)s” has no year."), yearless[0], "year")
        votes = Counter((row["sheet"], is_partial(row["text"])) for row, day in zip(rows, days, strict=True) if day)
        whole = {sheet for sheet, _ in votes if 2 * votes[sheet, False] >= votes[sheet, True]}
        days = [{} if r["sheet"] in whole and is_partial(r["text"]) else day for r, day in zip(rows, days, strict=True)]
        dated = [(row, day) for row, day in zip(rows, days, strict=True) if day]
        if any(len(row["date"]) < 3 for row, _ in dated):
            self._check_day_numbers(stamps)
        open_to_order = [(row, day) for row, day in dated if len(day) < len(ORDERS) or len(set(day.values())) > 1]
        order: str = self.spec.date_order or "dmy"
        if open_to_order and not self.spec.date_order:
            order, *others = possible_orders(
                [day for _, day in dated],
                [self._within(row["sheet"]) for row, _ in dated],
                self.period,
                continuous=clocks > len(dated),
                dotted=all("." in row["date"] for row, _ in open_to_order),
            )
            if others:
                row, day = next((row, day) for row, day in dated if day.get(order) != day.get(others[0]))
                choices = [(o, _spelt(day[o])) for o in (order, *others) if o in day]
                self.ask(TWO_WAYS, row, "date_order", *choices)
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
            self.note_order(shown)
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
            readings_of(row["text"], (year + on, self._within(row["sheet"])[1])) if on and day else day
            for row, day, on in zip(rows, days, years_on([day.get(order) for day in days]), strict=True)
        ]

    def note_order(self, order: str) -> None:
        self.remarks.note(gettext_noop("Date order: %(order)s."), order=Message(ORDER_NAMES[order]))

    def _check_day_numbers(self, stamps: pl.DataFrame) -> None:
        """Day numbers take their month from the title, so those that run on into another month would be misdated."""
        numbered = stamps.filter(pl.col("date").str.contains(r"^[0-9]{1,2}$"))
        step = pl.col("step")
        rising = ((step > 0).sum() > (step < 0).sum()).over("sheet")
        again = gettext_noop(
            "%(place)s: the days start again with “%(text)s”, so the table holds more than one month. "
            "Write whole dates, or give each month a sheet of its own."
        )
        turns = numbered.with_columns(step=pl.col("date").cast(pl.Int8).diff().over("sheet"), text="date")
        self.remarks.faults(again, turns.filter(rising, step < -14))

    def ask(self, template: str, row: dict, option: str, *choices: tuple[str, Message]) -> None:
        question = Question(template, place=self.remarks.at(row), text=quoted(row["date"]))
        self.remarks.problems.append(question.settled_by(option, *choices))

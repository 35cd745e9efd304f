"""Which of a table's columns hold the date and the time of day."""

import re
from collections.abc import Sequence
from datetime import date

import polars as pl

from records.tables import words
from records.tables.clocks import date_part, is_clock, read_clocks, zone_in
from records.tables.dates import SERIALS, Month, readings_of
from records.tables.layout import kind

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
DATE_NAME = re.compile(r"date|tanggal|tgl|(date)?time(stamp)?|waktu")
# A laboratory's sheet has several dates, and a bill two. A reading belongs to the day of sampling, or the first day.
TAKEN = re.compile(r"(?i)sampl|sampel|ambil|collect|\b(start|from|mulai|dari|awal)\b")
AFTERWARDS = re.compile(r"(?i)anal[iy]|report|lapor|receiv|terima|\b(uji|test\w*|end|to|until|sampai|akhir|selesai)\b")
AFTER_A_CLOCK = re.compile(r"(?i)[ap]\.?m\.?|(utc|gmt)([+-][0-9:]+)?|wib|wita?")
MONTH_NAMES = {f"{number:0{width}}": f"{date(2000, number, 1):%b}" for number in range(1, 13) for width in (1, 2)}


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


def _in_parts(parts: dict[str, str], days: list[str]) -> bool:
    """Whether the month has a column of its own, beside the year's or one of day numbers."""
    whole_dates = any(kind(cell) == "date" for cell in days)
    numbered = _mostly([bool(re.fullmatch("[0-9]{1,2}", cell)) for cell in days])
    return "month" in parts and not whole_dates and ("year" in parts or numbered)


def _from_parts(text: dict[str, pl.Series], parts: dict[str, str]) -> pl.Series:
    """Takes the date's columns out of `text`. A year or a month may be written once for all its days."""
    year, month, day = (text.pop(parts.get(part, ""), None) for part in ("year", "month", "day"))
    assert month is not None
    if day is not None:
        month = month.forward_fill()
    dates = ("1" if day is None else day) + " " + month.replace(MONTH_NAMES)
    return dates if year is None else dates + " " + year.forward_fill()


def find_time_columns(cells: pl.DataFrame, months: dict[str, Month]) -> list[str]:
    """The headers of the date, and of the time of day if that stands apart. Empty if there is no date."""
    samples = {column.name: _sample(column) for column in cells}
    parts = _parts(cells.columns)
    whole = any(kind(cell) == "date" for h in samples if DATE_NAME.fullmatch(words.fold(h)) for cell in samples[h])
    if not whole and _in_parts(parts, samples.get(parts.get("day", ""), [])):
        return list(parts.values())
    named = [h for h in samples if words.DATE_HEADER.search(h) or words.CLOCK_HEADER.search(h)]
    within = (2000, next((month for _, month in months.values() if month), 1))
    dates = [h for h in samples if _mostly([kind(cell) == "date" for cell in samples[h] if re.search(r"\d", cell)])]
    dates.sort(key=lambda h: (h not in named and h != cells.columns[0], cells[h].null_count() * 2 > cells.height))
    if dates and AFTERWARDS.search(dates[0]):
        dates.sort(key=lambda h: not TAKEN.search(h) or bool(AFTERWARDS.search(h)))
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
            minutes = [parts["minute"]] if "minute" in parts and not with_colons else []
            after = [h for h, its in samples.items() if its and all(map(AFTER_A_CLOCK.fullmatch, its))]
            return [day, header, *minutes, *after]
    return [day]


def stamp_cells(cells: pl.DataFrame, places: pl.DataFrame, headers: Sequence[str]) -> pl.DataFrame:
    """`places` with the text of each row's `date` and, if it stands `apart`, its `clock`; and a header's `zone`."""
    text = {header: cells[header].cast(pl.String) for header in headers}
    if len(text) > 1:
        text = {header: column.str.strip_chars().replace("", None) for header, column in text.items()}
    parts = _parts(headers)
    if _in_parts(parts, _sample(text[parts["day"]]) if "day" in parts else []):
        dates = _from_parts(text, parts)
    else:
        dates = text.pop(max(text, key=lambda h: sum(kind(cell) == "date" for cell in _sample(text[h]))))
    clocks = None
    for header, column in text.items():
        joint = ":" if header in (parts.get("minute"), parts.get("second")) else " "
        clocks = column if clocks is None else clocks + (joint + column).fill_null("")
    return places.select("sheet", "row").with_columns(
        date=dates,
        clock=pl.lit(None, pl.String) if clocks is None else clocks,
        apart=clocks is not None,
        zone=pl.lit(zone_in(" ".join(headers)), pl.Int64),
    )

"""Times of day: 7:05, 07.05, 24:00, 7:05 PM, an hour alone or a share of a day, with a UTC offset or without."""

import re

import polars as pl

SECOND = 1_000_000
DAY = 86_400 * SECOND
ZONES = {"z": "+0", "utc": "+0", "gmt": "+0", "wib": "+7", "wita": "+8", "wit": "+9"}
_HALF = r"\s*[ap]\.?m\b\.?"
_ZONE = r"\s*\(?(?:(?:utc|gmt)?\s?[+-][0-9]{1,2}(?::?[0-9]{2})?|z|utc|gmt|wib|wita|wit)\)?"
_COLONS = r"[0-9]{1,2}:[0-9]{1,2}(?::[0-9]{1,2}(?:[.,:][0-9]+)?)?"
_POINTS = r"[0-9]{1,2}[.h][0-9]{2}(?:\.[0-9]{2})?"
_TAIL = rf"(?:{_HALF})?(?:{_ZONE})?"
_UNTIL = rf"\s*(?:-|–|s/?d|to)\s*(?:{_COLONS}|{_POINTS})"
# A date and its time in one cell: the time last, the time first, and in the middle as C prints it.
STAMP = rf"(?i)^(?P<date>.*?[0-9])(?:[\s,_T@-]|\bat\b|pukul|jam)+(?P<clock>(?:{_COLONS}){_TAIL})$"
STAMPS = (
    STAMP,
    rf"(?i)^(?P<date>.{{5,}}[0-9]),?\s+(?:pukul |jam )?(?P<clock>(?:{_POINTS}|[0-9]{{1,2}}{_HALF}){_TAIL})$",
    r"(?i)^(?P<date>(?:19|20)[0-9]{6})[T_ -]?(?P<clock>[0-9]{4}(?:[0-9]{2})?(?:z|[+-][0-9]{4})?)$",
    rf"(?i)^(?P<date>[0-9]{{1,2}}[a-z]{{3}}[0-9]{{2,4}}):(?P<clock>{_COLONS})$",
    r"^(?P<date>[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}) +(?P<clock>[0-9]{1,2})$",
    rf"(?i)^(?P<clock>{_COLONS}{_TAIL}),?\s+(?P<date>.{{6,}})$",
    rf"(?i)^(?P<date>[a-z ]+[0-9]{{1,2}}) (?P<clock>{_COLONS})(?P<year> [0-9]{{4}})$",
)
_CLOCK = re.compile(rf"(?i)({_COLONS}|{_POINTS})({_UNTIL})?{_TAIL}")
_PARTS = (
    r"^(?P<h>[0-9]{1,2})(?:[:.,h](?P<m>[0-9]{1,2})(?:[:.](?P<s>[0-9]{1,2}(?:\.[0-9]+)?))?)?"
    r"(?:\s*(?P<half>[ap])\.?m\.?)?"
    r"(?:\s*(?:utc|gmt)?\s?(?P<sign>[+-])(?P<zh>[0-9]{1,2})(?::?(?P<zm>[0-9]{2}))?)?$"
)


def is_clock(text: str) -> bool:
    return bool(_CLOCK.fullmatch(text))


def date_part(text: str) -> str:
    """A cell without its time of day."""
    for stamp in STAMPS if len(text) < 64 else ():
        if found := re.match(stamp, text.strip("'\"=")):
            return found["date"] + found.groupdict().get("year", "")
    return text


def split_stamps(cells: pl.Series) -> pl.DataFrame:
    """`date` and `clock` of cells that may hold both."""
    if cells.len() > 1 and (first := re.match(STAMP, cells[0] or "")) and not cells.has_nulls():
        end, start = first.end("date"), first.start("clock")
        if (cells.str.slice(end, start - end) == first.string[end:start]).all() and first.string[end] in " T":
            parts = pl.DataFrame({"date": cells.str.head(end), "clock": cells.str.slice(start)})
            if parts["clock"].unique().str.contains(rf"(?i)^{_COLONS}{_TAIL}$").all():  # all alike, which is quicker
                return parts
    dates, clocks = cells.clone(), pl.repeat(None, cells.len(), dtype=pl.String, eager=True)
    left = cells.str.contains(r"[0-9][:.h ][0-9]|[0-9]{8}.?[0-9]{4}|(?i)[ap]\.?m").arg_true()
    for stamp in STAMPS:
        if left.is_empty():
            break
        parts = cells.gather(left).str.extract_groups(stamp).struct.unnest().with_columns(at=left)
        left, parts = parts.filter(pl.col("clock").is_null())["at"], parts.drop_nulls("clock")
        dates.scatter(parts["at"], parts["date"] + parts["year"] if "year" in parts else parts["date"])
        clocks.scatter(parts["at"], parts["clock"])
    return pl.DataFrame({"date": dates, "clock": clocks})


def _as_written(clocks: pl.Series) -> pl.Series:
    """Clocks that are bare numbers, rewritten with colons: 0.25 of a day, 7.3 typed for 07.30, 730."""
    numbers = clocks.str.replace(",", ".").cast(pl.Float64, strict=False)
    bare = clocks.filter(numbers.is_not_null())
    if bare.is_empty() or bare.str.contains(r"^[0-9]{1,2}([.,][0-9]{2})?$").all() and not _shares(bare):  # noqa: RUF021
        return clocks
    number = pl.lit(numbers)
    if bare.str.contains(r"^[0-9]{1,6}$").all():
        digits = pl.lit(clocks).str.zfill(6 if (bare.str.len_bytes() > 4).any() else 4)
        written = digits.str.replace(r"^(..)(..)", "${1}:${2}:").str.strip_suffix(":")
    else:
        hundredths = (number % 1 * 100).round(6)
        if numbers.drop_nulls().is_between(0, 1).all():
            seconds = number * 86_400
        elif pl.select(hundredths.is_in([0.0, 25.0, 50.0, 75.0]).all()).item():
            seconds = number * 3600
        else:
            seconds = pl.when(hundredths < 60, hundredths % 1 == 0).then(number.floor() * 3600 + hundredths * 60)
        whole = seconds.round().cast(pl.Int64, strict=False)
        written = pl.format("{}:{}:{}", whole // 3600, whole // 60 % 60, whole % 60)
    return pl.select(pl.when(number.is_not_null()).then(written).otherwise(pl.lit(clocks))).to_series()


def _shares(bare: pl.Series) -> bool:
    """Two decimals that cannot be minutes."""
    return bool(bare.str.contains(r"[.,][6-9][0-9]$").any())


def read_clocks(cells: pl.Series) -> pl.DataFrame:
    """`clock`, microseconds since midnight or null, and `offset` from UTC in microseconds where one is stated."""
    different = cells.drop_nulls().unique()
    text = _as_written(different.str.normalize("NFKC").str.to_lowercase().str.strip_chars(" '\"="))
    text = text.str.replace(r"^([0-9]{2})([0-9]{2})([0-9]{2})?(z|[+-][0-9]{4})$", "${1}:${2}:0${3}${4}")
    text = text.str.replace(r":0([0-9]{2})", ":${1}").str.replace(r"(:[0-9]+:[0-9]+)[,:]([0-9]+)", "${1}.${2}")
    text = text.str.replace_all(r"[()]", "")
    starts = text.str.replace(rf"^([0-9]{{1,2}}[:.][0-9]{{2}}){_UNTIL}", "${1}")
    ends = text.str.extract(rf"({_UNTIL})").drop_nulls()
    if ends.n_unique() > min(2, ends.len() - 1) and (
        ends.len() > 1 or ends.str.starts_with(" - ").any()
    ):  # a stretch, not an offset
        text = starts
    for word, offset in ZONES.items():
        text = text.str.replace(rf"([0-9.m ]){word}$", "${1}" + offset)
    hour, minute, second = (pl.col(part).cast(pl.Float64) for part in "hms")
    half = pl.col("half")
    hours = pl.when(half.is_null() | (hour > 12)).then(hour).otherwise(hour % 12 + (half == "p") * 12)
    seconds = hours * 3600 + minute.fill_null(0) * 60 + second.fill_null(0)
    valid = (minute.fill_null(0) < 60) & (second.fill_null(0) < 60) & (seconds <= 86_400)
    zone = pl.col("zh").cast(pl.Int64) * 60 + pl.col("zm").cast(pl.Int64).fill_null(0)
    parsed = (
        text.str.extract_groups(_PARTS)
        .struct.unnest()
        .select(
            text=different,
            clock=pl.when(valid, zone.fill_null(0) <= 14 * 60).then((seconds * SECOND).round().cast(pl.Int64)),
            offset=pl.when(pl.col("sign") == "-").then(-zone).otherwise(zone) * 60 * SECOND,
        )
    )
    return cells.to_frame("text").join(parsed, on="text", how="left", maintain_order="left").drop("text")


def zone_in(text: str) -> int | None:
    """The offset from UTC, in microseconds, that a header or a title names."""
    stated = re.search(r"(?i)(?<![a-z])(utc|gmt|wib|wita|wit)(?![a-z]) ?([+-]\d\d?(:?\d\d)?)?", text)
    return read_clocks(pl.Series(["0:00" + (stated[2] or ZONES[stated[1].lower()])]))["offset"][0] if stated else None

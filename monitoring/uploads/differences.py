"""How a file's readings differ from those already in use."""

from datetime import timedelta
from typing import Any

import polars as pl

from calculation.channels import parse_header
from calculation.messages import Message, gettext_noop
from calculation.plant import Plant
from calculation.readings import Readings
from calculation.rows.gathering import Logbook
from calculation.timeline import Timeline
from monitoring.models.periods import Period
from monitoring.models.uploads import Stretch
from monitoring.uploads.bearing import bounds
from records.tables.remarks import place

LISTED = 100


def conflicts(
    earlier: list[Readings], new: list[Readings], stretches: list[Stretch], sampled: list[str]
) -> list[Message]:
    """The calculation's own objections to the new readings, each naming both rows."""
    first, last = min(each.start for each in stretches).date(), max(each.end for each in stretches).date()
    timeline = Timeline(first - timedelta(days=1), last, first)

    def objections(readings: list[Readings]) -> list[Message]:
        logbook = Logbook(Plant.model_construct(sampled=sampled), readings, timeline)
        names = dict.fromkeys(each.channel.name for each in stretches)
        return [problem for name in names for problem in logbook.logged(name).problems]

    found = objections([*earlier, *new])
    known = objections(earlier) if found and earlier else []
    return [problem for problem in found if problem not in known]


def _values(readings: list[Readings], stretch: Stretch) -> pl.DataFrame | None:
    """One channel's readings in the order given, each with its place and its size in the channel's own unit."""
    frames = [
        part.frame.filter(pl.col(meaning).is_not_null(), pl.col("time").is_between(stretch.start, stretch.end)).select(
            "time",
            "sheet",
            "row",
            file=pl.lit(part.source),
            meaning=pl.lit(meaning),
            value=pl.col(meaning),
            size=parse_header(meaning)[1].convert(pl.col(meaning)),
        )
        for part in readings
        for meaning in part.headers
        if meaning.partition(" ")[0] == stretch.channel.name
    ]
    return pl.concat(frames).unique("time", keep="last") if frames else None


def changes(earlier: list[Readings], new: list[Readings], stretches: list[Stretch]) -> pl.DataFrame:
    """A row for each reading that the new ones give another value, with the earlier one's columns as `*_before`."""
    frames = []
    for stretch in {each.channel.name: each for each in stretches}.values():
        before, after = _values(earlier, stretch), _values(new, stretch)
        if before is not None and after is not None:
            both = after.join(before, on="time", suffix="_before")
            frames.append(both.filter(~pl.col("size").is_close(pl.col("size_before"))))
    return pl.concat(frames).sort("time", "meaning") if frames else pl.DataFrame()


def listed(changed: pl.DataFrame) -> list[dict[str, Any]]:
    """The first changes, for a page."""
    return [
        {
            "time": row["time"].isoformat(),
            "before": [row["value_before"], row["meaning_before"]],
            "after": [row["value"], row["meaning"]],
            "was_in": place(row["file_before"], row["sheet_before"], row["row_before"]).to_json(),
            "is_in": place(row["file"], row["sheet"], row["row"]).to_json(),
        }
        for row in changed.head(LISTED).iter_rows(named=True)
    ]


def within_locked(changed: pl.DataFrame, locked: list[Period]) -> list[Message]:
    """A correction may not touch a locked period's readings, nor the counter reading on which it ends."""
    sentence = gettext_noop(
        "%(place)s would change %(earlier)s, in the locked period %(start)s to %(end)s. "
        "Remove such rows, or ask the programme's staff to return that period."
    )
    problems = []
    for period in locked if changed.height else ():
        start, end = bounds(period)
        closing = (pl.col("time") == end) & pl.col("meaning").str.ends_with("counter]")
        for row in listed(changed.filter(pl.col("time").is_between(start, end, "left") | closing).head(10)):
            rows = {"place": Message.from_json(row["is_in"]), "earlier": Message.from_json(row["was_in"])}
            problems.append(Message(sentence, start=period.start, end=period.end, **rows))
    return problems

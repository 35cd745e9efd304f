"""Where a counter stood between two periods. A locked period keeps its files, so the two can come to disagree."""

from collections.abc import Iterator
from datetime import datetime

import polars as pl

from calculation.channels import parse_header
from calculation.finding import Finding
from calculation.messages import Message
from calculation.messages import gettext_noop as _
from calculation.result import Result
from monitoring.models.periods import Period
from monitoring.models.uploads import Upload
from monitoring.uploads.bearing import bounds, period_uploads
from monitoring.uploads.parquet import stored_readings

ROUNDING = 1e-6


def _around(uploads: list[Upload], meaning: str, moment: datetime) -> list[Upload]:
    """Those with the counter's nearest readings on both sides of a moment. Empty if one side has no reading."""
    spans = [(upload, each) for upload in uploads for each in upload.stretches if each.meaning == meaning]
    before = [each.end for _upload, each in spans if each.end <= moment]
    after = [each.start for _upload, each in spans if each.start >= moment]
    across = [upload for upload, each in spans if each.start <= moment <= each.end]
    if not (across or (before and after)):
        return []
    first, last = max(before, default=moment), min(after, default=moment)
    return [upload for upload, each in spans if each.end >= first and each.start <= last]


def _level(uploads: list[Upload], meaning: str, moment: datetime) -> float | None:
    """The reading at a moment, on the straight line between its neighbours. None across a reset."""
    parts = [part for upload in uploads for part in stored_readings(upload) if meaning in part.headers]
    rows = pl.concat(part.frame.select("time", level=meaning).filter(pl.col("level") >= 0) for part in parts)
    rows = rows.unique("time", keep="last").sort("time")
    before, after = rows.filter(pl.col("time") <= moment), rows.filter(pl.col("time") >= moment)
    if before.is_empty() or after.is_empty():
        return None
    (start, low), (end, high) = before.row(-1), after.row(0)
    if high < low:
        return None
    return low + (high - low) * ((moment - start) / (end - start) if end > start else 0)


def counted_twice(period: Period, result: Result) -> Iterator[Finding]:
    """Each counter that ends the earlier of two periods higher than it starts the later."""
    own = period_uploads(period)
    counters = {each.meaning for upload in own for each in upload.stretches if each.is_counter}
    beside = Period.objects.filter(cpa=period.cpa_id, number__in=(period.number - 1, period.number + 1))
    for other in beside if counters else ():
        follows, theirs = other.start < period.start, period_uploads(other)
        moment = bounds(period)[0 if follows else 1]
        for meaning in sorted(counters):
            channel = parse_header(meaning)[0]
            views = [_around(uploads, meaning, moment) for uploads in ((theirs, own) if follows else (own, theirs))]
            if channel.name not in result.channels or not all(views) or views[0] == views[1]:
                continue
            ended, began = (_level(uploads, meaning, moment) for uploads in views)
            if ended is None or began is None or ended - began <= ROUNDING:
                continue
            text = _(
                "The counter of “%(channel)s” ends one period at %(ended)s and starts the next at %(began)s, so the "
                "difference counts both here and in period %(number)s."
            )
            cure = _("Staff return the period that was submitted first, so that both use the same files.")
            message = Message(text, channel=channel.title, ended=float(ended), began=float(began), number=other.number)
            day = period.start if follows else period.end
            yield Finding("counted_twice", "blocking", message, Message(cure), channel.name, day, day, None, str(day))

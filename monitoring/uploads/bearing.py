"""Which uploads bear on a period: its own, and those of other periods that reach into it."""

from collections.abc import Iterable
from datetime import datetime, time, timedelta

import polars as pl

from calculation.channels import parse_header
from calculation.plant import FileSpec
from calculation.readings import Readings
from calculation.rows.steps import Clock
from calculation.timeline import HOUR
from monitoring.models.periods import Period
from monitoring.models.uploads import Stretch, Upload
from monitoring.uploads.parquet import stored_readings
from records.models import StoredFile


def bounds(period: Period) -> tuple[datetime, datetime]:
    return datetime.combine(period.start, time()), datetime.combine(period.end + timedelta(days=1), time())


def stretches_of(readings: list[Readings]) -> list[Stretch]:
    found: dict[str, list[Stretch]] = {}
    for part in readings:
        origin = datetime(2000, 1, 1)
        clock = Clock(part, origin)
        for meaning in part.headers:
            channel, unit = parse_header(meaning)
            instants = channel.kind not in ("metered", "state") or unit.form == "counter"
            starts, ends = (clock.times, clock.times) if instants else clock.spans(clock.step or HOUR)
            present = part.frame[meaning].is_not_null().to_numpy()[clock.positions]
            if present.any():
                start, end = (
                    origin + timedelta(microseconds=int(at)) for at in (starts[present][0], ends[present][-1])
                )
                low, high = part.frame.select(low=pl.min(meaning), high=pl.max(meaning)).row(0)
                found.setdefault(meaning, []).append(
                    Stretch(meaning, start, end, int(present.sum()), instants, low, high)
                )
    joined = []
    for meaning, same in found.items():
        _, firsts, lasts, counts, kinds, lows, highs = zip(*same, strict=True)
        joined.append(Stretch(meaning, min(firsts), max(lasts), sum(counts), kinds[0], min(lows), max(highs)))
    return joined


def reaches(upload: Upload, period: Period) -> bool:
    start, end = bounds(period)
    at_end = upload.mapping.get("stamps") == "end"
    return any(
        (each.start < end or (each.start == end and each.instants and (each.is_counter or at_end)))
        and (each.end > start or (each.end == start and each.instants))
        for each in upload.stretches
    )


def _bounding(uploads: Iterable[Upload], period: Period) -> set[int]:
    """Those with the last counter reading before the period, or the first after it, of a counter read within it."""
    start, end = bounds(period)
    counters: dict[str, list[tuple[int, Stretch]]] = {}
    for upload in uploads:
        for each in filter(lambda stretch: stretch.is_counter, upload.stretches):
            counters.setdefault(each.channel.name, []).append((upload.pk, each))
    found = set()
    for stretches in counters.values():
        if any(each.start <= end and each.end >= start for _, each in stretches):
            before = max((min(each.end, start) for _, each in stretches if each.start <= start), default=start)
            after = min((max(each.start, end) for _, each in stretches if each.end >= end), default=end)
            found |= {pk for pk, each in stretches if each.end == before or each.start == after}
    return found


def once_accepted(cpa_id: int) -> list[Upload]:
    uploads = Upload.objects.filter(period__cpa=cpa_id, sequence__isnull=False).defer("inspection")
    return list(uploads.select_related("file", "parquet", "period").order_by("sequence"))


def locked_periods(cpa_id: int) -> list[Period]:
    return list(Period.objects.filter(cpa=cpa_id).exclude(state=Period.State.COLLECTING))


def in_force(uploads: list[Upload], period: Period | None = None) -> list[Upload]:
    """Of those once accepted, the ones in use now, or for a locked period those in use when it was locked."""
    pk = period and period.pk
    return [
        upload
        for upload in uploads
        if pk not in upload.locked_when_accepted
        if upload.state == Upload.State.ACCEPTED or pk in upload.locked_when_withdrawn
    ]


def bearing_on(period: Period, uploads: list[Upload]) -> list[Upload]:
    bounding = _bounding(uploads, period)
    return [u for u in uploads if u.period_id == period.pk or u.pk in bounding or reaches(u, period)]


def period_uploads(period: Period) -> list[Upload]:
    """The uploads in force for a period, in the order in which they were accepted."""
    return bearing_on(period, in_force(once_accepted(period.cpa_id), period))


def period_files(period: Period) -> list[tuple[StoredFile, FileSpec]]:
    """The originals, each with all that is needed to read it again. A `path` is unique among them."""
    return [(upload.file, upload.spec) for upload in period_uploads(period)]


def period_readings(period: Period) -> list[Readings]:
    return [readings for upload in period_uploads(period) for readings in stored_readings(upload)]

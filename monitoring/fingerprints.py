"""Recognising readings that were copied from another period or CPA."""

import hashlib
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby

import polars as pl
from django.db.models import Min

from calculation.finding import Finding
from calculation.messages import Message
from calculation.messages import gettext_noop as _
from calculation.result import Result
from monitoring.models.findings import Fingerprint
from monitoring.models.periods import Period

# A run counts only if it varies too much to recur by chance: (length, different values in it).
HOURS, DAYS, SAMPLES = (24, 8), (10, 8), (6, 5)
BATCH = 500
Prints = dict[int, tuple[date, date]]


def _windows(
    points: Sequence[tuple[date, float]], length: int, variety: int
) -> Iterator[tuple[int, tuple[date, date]]]:
    for at in range(len(points) - length + 1):
        days, values = zip(*points[at : at + length], strict=True)
        spelt = [f"{value:.7g}" for value in values]
        if len(set(spelt)) >= variety:
            digest = hashlib.blake2b(" ".join(spelt).encode(), digest_size=8).digest()
            yield int.from_bytes(digest, signed=True), (days[0], days[-1])


def of_result(result: Result) -> Prints:
    """A hash of each day of logger readings, each run of logbook days and each run of samples, with its days.

    Values are in the equations' units and carry no dates, so neither another layout nor new dates hide a copy.
    """
    prints: Prints = {}
    for name, channel in result.channels.items():
        if name in result.sampling:
            prints.update(
                _windows([(each.time.date(), each.value) for each in result.sampling[name].samples], *SAMPLES)
            )
        elif channel.kind in ("metered", "state"):
            hours = result.hourly.select(day=pl.col("time").dt.date(), value=f"{name}_raw").drop_nulls()
            days = [list(points) for _day, points in groupby(hours.iter_rows(), lambda point: point[0])]
            logged = dict(found for points in days for found in _windows(points, *HOURS))
            totals = [(points[0][0], sum(value for _day, value in points)) for points in days]
            prints.update(logged or _windows(totals, *DAYS))
    return prints


def store(period: Period, prints: Prints) -> None:
    """Rows that are already there stay, as their order tells which period had the readings first."""
    known = dict(period.fingerprints.values_list("digest", "pk"))
    gone = [pk for digest, pk in known.items() if digest not in prints]
    for at in range(0, len(gone), BATCH):
        Fingerprint.objects.filter(pk__in=gone[at : at + BATCH]).delete()
    Fingerprint.objects.bulk_create(
        Fingerprint(period=period, digest=digest) for digest in prints if digest not in known
    )


def copies(period: Period, result: Result) -> Iterator[Finding]:
    """One finding for each period that had the same readings first."""
    prints = of_result(result)
    digests = list(prints)
    shared: dict[int, list[tuple[date, date]]] = {}
    for at in range(0, len(digests), BATCH):
        same = (
            Fingerprint.objects.filter(digest__in=digests[at : at + BATCH]).values("digest").annotate(first=Min("pk"))
        )
        firsts = Fingerprint.objects.filter(pk__in=same.values("first")).exclude(period=period)
        for digest, source in firsts.values_list("digest", "period"):
            shared.setdefault(source, []).append(prints[digest])
    for source in Period.objects.filter(pk__in=shared).select_related("cpa"):
        spans = shared[source.pk]
        days = len({day for first, last in spans for day in range(first.toordinal(), last.toordinal() + 1)})
        length = (result.plant.period.end - period.start).days + 1
        yield Finding(
            "copied_data",
            "blocking",
            Message(
                _(
                    "Readings on %(days)s of the days are the same, value for value, "
                    "as those of %(cpa)s between %(start)s and %(end)s."
                ),
                days=days,
                cpa=source.cpa.reference,
                start=source.start,
                end=source.end,
            ),
            Message(_("Withdraw the copied file and upload the plant's own readings for these days.")),
            start=min(first for first, _last in spans),
            end=max(last for _first, last in spans),
            tonnes_at_stake=max(result.terms["ER"], 0) * days / length or None,
            detail=str(source.pk),
        )

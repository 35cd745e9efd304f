"""Recognising readings that were copied from another period or CPA."""

import hashlib
from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np
from django.db.models import Min
from numpy.lib.stride_tricks import sliding_window_view

from calculation.finding import Finding
from calculation.messages import Message
from calculation.messages import gettext_noop as _
from calculation.result import Result
from monitoring.calibration import each_day
from monitoring.models.findings import Fingerprint
from monitoring.models.periods import Period

# A run counts only if it varies too much to recur by chance: (length, different values in it).
DAYS, SAMPLES = (10, 8), (6, 5)
HOURLY_VARIETY = 8
BATCH = 500
Prints = dict[int, tuple[date, date]]


def _hashed(runs: np.ndarray, firsts: Sequence[date], lasts: Sequence[date], variety: int) -> Prints:
    """Each row is a run. Single precision hides what a change of unit does to the last digits."""
    runs = runs.astype(np.float32) + np.float32(0)
    varied = np.count_nonzero(np.diff(np.sort(runs)), axis=1) + 1 >= variety
    return {
        int.from_bytes(hashlib.blake2b(runs[at].tobytes(), digest_size=8).digest(), signed=True): (
            firsts[at],
            lasts[at],
        )
        for at in np.flatnonzero(varied & ~np.isnan(runs).any(axis=1)).tolist()
    }


def _sliding(values: np.ndarray, days: Sequence[date], length: int, variety: int) -> Prints:
    return (
        _hashed(sliding_window_view(values, length), days, days[length - 1 :], variety) if len(days) >= length else {}
    )


def of_result(result: Result) -> Prints:
    """A hash of each day of logger readings, each run of logbook days and each run of samples, with its days.

    Values are in the equations' units and carry no dates, so neither another layout nor new dates hide a copy.
    """
    prints: Prints = {}
    days = list(each_day(result.plant.period.start, result.plant.period.end))
    for name, channel in result.channels.items():
        if sampling := result.sampling.get(name):
            values = np.array([each.value for each in sampling.samples])
            prints |= _sliding(values, [each.time.date() for each in sampling.samples], *SAMPLES)
        elif channel.kind in ("metered", "state"):
            hours = result.hourly[f"{name}_raw"].to_numpy().reshape(-1, 24)
            prints |= _hashed(hours, days, days, HOURLY_VARIETY) or _sliding(hours.sum(axis=1), days, *DAYS)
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


def _sameness(period: Period, source: Period, days: int) -> Message:
    """The mill and its verifier read this, so it says nothing of another CPA. Staff are shown `source_of` it."""
    if source.cpa_id != period.cpa_id:
        text = _("Readings on %(days)s of the days are the same, value for value, as those of another plant.")
        return Message(text, days=days)
    text = _(
        "Readings on %(days)s of the days are the same, value for value, as this plant's between %(start)s and %(end)s."
    )
    return Message(text, days=days, start=source.start, end=source.end)


def source_of(key: str) -> Period | None:
    """The period that had the readings first, if this is the key of such a finding."""
    code, _colon, detail = key.partition(":")
    return Period.objects.select_related("cpa").filter(pk=detail).first() if code == "copied_data" else None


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
        for digest, source_id in firsts.values_list("digest", "period"):
            shared.setdefault(source_id, []).append(prints[digest])
    for source in Period.objects.filter(pk__in=shared):
        spans = shared[source.pk]
        days = len({day for first, last in spans for day in range(first.toordinal(), last.toordinal() + 1)})
        length = (result.plant.period.end - period.start).days + 1
        yield Finding(
            "copied_data",
            "blocking",
            _sameness(period, source, days),
            Message(_("Withdraw the copied file and upload the plant's own readings for these days.")),
            start=min(first for first, _last in spans),
            end=max(last for _first, last in spans),
            tonnes_at_stake=max(result.terms["ER"], 0) * days / length or None,
            detail=str(source.pk),
        )

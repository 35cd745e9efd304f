"""Instruments and certificates, turned day by day into the gaps that the calculation corrects for."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date, timedelta
from itertools import groupby
from typing import Any

from monitoring.models.instruments import Instrument
from monitoring.models.periods import Period

DAY = timedelta(days=1)


def each_day(start: date, end: date) -> Iterator[date]:
    return (start + DAY * offset for offset in range((end - start).days + 1))


def runs(days: Iterable[date]) -> list[tuple[date, date]]:
    """Ascending days as stretches, both ends included."""
    grouped = (list(run) for _key, run in groupby(enumerate(days), lambda item: item[1].toordinal() - item[0]))
    return [(run[0][1], run[-1][1]) for run in grouped]


def instruments_of(period: Period) -> list[Instrument]:
    return list(Instrument.objects.filter(cpa=period.cpa_id, withdrawn=False).prefetch_related("certificates"))


def in_service(instrument: Instrument, day: date) -> bool:
    return instrument.installed_on <= day <= (instrument.removed_on or date.max)


def error_on(instrument: Instrument, day: date) -> float:
    """0 under a certificate. Otherwise the larger of the permissible error and that found at the next calibration."""
    certificates = instrument.certificates_in_force
    if any(certificate.calibrated_on <= day <= certificate.last_day for certificate in certificates):
        return 0
    late = next((certificate.error_percent for certificate in certificates if certificate.calibrated_on > day), 0)
    return round(max(instrument.accuracy_percent, late) / 100, 12)


def daily_errors(instruments: Sequence[Instrument], channel: str, start: date, end: date) -> list[float]:
    """Where instruments serve a channel side by side, the worst counts.

    On a day when none of them was in service, an unknown device measured. It has no certificate, and is taken to be
    no better than the least accurate one on record.
    """
    own = [instrument for instrument in instruments if channel in instrument.channels]
    unknown = round(max(instrument.accuracy_percent for instrument in own) / 100, 12)
    return [
        max((error_on(instrument, day) for instrument in own if in_service(instrument, day)), default=unknown)
        for day in each_day(start, end)
    ]


def calibration_gaps(period: Period) -> list[dict[str, Any]]:
    """As the plant file spells them. A channel with no instrument on record has none: it gets a finding instead."""
    instruments, gaps = instruments_of(period), []
    for channel in sorted({channel for instrument in instruments for channel in instrument.channels}):
        first = period.start
        for error, days in groupby(daily_errors(instruments, channel, period.start, period.end)):
            last = first + DAY * (len(list(days)) - 1)
            if error:
                gaps.append({"channel": channel, "start": first.isoformat(), "end": last.isoformat(), "error": error})
            first = last + DAY
    return gaps


def days_without_instrument(instruments: Sequence[Instrument], channel: str, start: date, end: date) -> list[date]:
    own = [instrument for instrument in instruments if channel in instrument.channels]
    return [day for day in each_day(start, end) if not any(in_service(instrument, day) for instrument in own)]


def worsened(accepted: list[dict[str, Any]], now: list[dict[str, Any]]) -> bool:
    """Whether any day of any channel has a larger error now than it was accepted with."""

    def by_day(gaps: list[dict[str, Any]]) -> dict[tuple[str, date], float]:
        return {
            (gap["channel"], day): gap["error"]
            for gap in gaps
            for day in each_day(date.fromisoformat(gap["start"]), date.fromisoformat(gap["end"]))
        }

    before = by_day(accepted)
    return any(error > before.get(place, 0) for place, error in by_day(now).items())

"""Findings that need the programme's records, which a calculation from files alone cannot know."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from functools import reduce

import polars as pl
from dateutil.relativedelta import relativedelta

from calculation.channels import CHANNELS
from calculation.constants import SITES
from calculation.finding import Finding
from calculation.messages import Message
from calculation.messages import gettext_noop as _
from calculation.plant.treatment import SLUDGE_ENDS
from calculation.result import Result
from monitoring import calibration
from monitoring.fingerprints import copies
from monitoring.locked_files import disagreements
from monitoring.models.periods import Period
from monitoring.models.uploads import Upload
from monitoring.plan import needs_instrument
from monitoring.uploads.bearing import reaches
from monitoring.uploads.parquet import stored_readings

YEAR = relativedelta(years=1, days=-1)
STRAY_SHARE = 0.05
# A meter that is read monthly bounds a period with readings up to about this far outside it.
COUNTER_REACH = timedelta(days=62)


def record_findings(period: Period, result: Result) -> list[Finding]:
    checks = (
        _instruments,
        _certificates,
        _outside_lab,
        _sludge,
        _scrapping,
        _shutdowns,
        _stray_files,
        _earlier_periods,
        copies,
        disagreements,
    )
    return [finding for check in checks for finding in check(period, result)]


def listed(names: Sequence[str]) -> Message:
    titles = [CHANNELS[name].title for name in names]
    return reduce(lambda first, second: Message("%(first)s; %(second)s", first=first, second=second), titles)


def _instruments(period: Period, result: Result) -> Iterator[Finding]:
    instruments, end = calibration.instruments_of(period), result.plant.period.end
    measured = [
        name for name, channel in result.channels.items() if channel.used and channel.files and needs_instrument(name)
    ]
    recorded = {name for instrument in instruments for name in instrument.channels}
    if bare := [name for name in CHANNELS if name in measured and name not in recorded]:
        yield Finding(
            "no_instrument",
            "blocking",
            Message(
                _("No instrument is on record, so no calibration can be shown, for: %(channels)s."),
                channels=listed(bare),
            ),
            Message(_("Staff add each instrument to the monitoring plan, and its certificates are uploaded.")),
            start=period.start,
            end=end,
        )
    for name in sorted(recorded.intersection(measured)):
        if days := calibration.days_without_instrument(instruments, name, period.start, end):
            yield Finding(
                "instrument_unknown",
                "blocking",
                Message(
                    _(
                        "%(channel)s: on %(days)s of the days no instrument on record was in service. "
                        "They count as not calibrated, with the largest permissible error on record."
                    ),
                    channel=CHANNELS[name].title,
                    days=len(days),
                ),
                Message(_("Staff record the instrument that measured on these days, or correct the days in service.")),
                name,
                days[0],
                days[-1],
            )


def _certificates(period: Period, result: Result) -> Iterator[Finding]:
    for instrument in calibration.instruments_of(period):
        since = instrument.installed_on
        for certificate in instrument.certificates_in_force:
            start = max(since, period.start)
            end = min(certificate.calibrated_on - calibration.DAY, instrument.removed_on or date.max, period.end)
            since = max(since, certificate.calibrated_on)
            if certificate.error_percent > instrument.accuracy_percent and start <= end:
                yield Finding(
                    "out_of_tolerance",
                    "warning",
                    Message(
                        _("On %(day)s, %(instrument)s was found %(found)s %% off, but %(allowed)s %% is allowed."),
                        day=certificate.calibrated_on,
                        instrument=str(instrument),
                        found=certificate.error_percent,
                        allowed=instrument.accuracy_percent,
                    ),
                    Message(_("Explain since when it was off, and have it adjusted or replaced.")),
                    instrument.channels[0],
                    start,
                    end,
                    detail=str(certificate.pk),
                )
    if period.accepted_gaps is not None and (now := calibration.calibration_gaps(period)) != period.accepted_gaps:
        worse = calibration.worsened(period.accepted_gaps, now)
        larger = _("Calibration records added since this period was accepted show larger errors than it was given.")
        smaller = _("Calibration records added since this period was accepted could earn it more.")
        yield Finding(
            "calibration_changed",
            "blocking" if worse else "info",
            Message(larger if worse else smaller),
            Message(_("Staff return the period and accept it again, which applies the new records.")),
        )


def last_outside_check(cpa_id: int, until: date) -> date | None:
    days = []
    for upload in Upload.objects.filter(period__cpa=cpa_id, state=Upload.State.ACCEPTED).only("covered"):
        for stretch in (each for each in upload.stretches if each.channel.checks):
            days += [stretch.start.date(), stretch.end.date()]
            if stretch.readings > 2 and days[-2] <= until < days[-1]:
                frames = (part.frame for part in stored_readings(upload) if stretch.meaning in part.headers)
                days += [time.date() for frame in frames for time in frame.drop_nulls(stretch.meaning)["time"]]
    return max((day for day in days if day <= until), default=None)


def outside_check_due(cpa_id: int, until: date) -> date | None:
    """The last day for the next yearly check, as things stood on `until`. None before monitoring has begun."""
    first = Period.objects.filter(cpa=cpa_id).values_list("start", flat=True).first()
    last = last_outside_check(cpa_id, until)
    return first and max(first, last + calibration.DAY if last else first) + YEAR


def _outside_lab(period: Period, result: Result) -> Iterator[Finding]:
    end = result.plant.period.end
    due = outside_check_due(period.cpa_id, end)
    if "cod_untreated" in result.channels and due and due <= end:
        yield Finding(
            "outside_lab_missing",
            "blocking" if period.is_over else "warning",
            Message(
                _("The yearly check of COD by an outside laboratory was due by %(day)s, and none is on record."),
                day=due,
            ),
            Message(_("Send a sample to an outside laboratory, and enter its result beside your own.")),
            start=max(due, period.start),
            end=end,
        )


def _sludge(period: Period, result: Result) -> Iterator[Finding]:
    designed = result.plant.project.final_sludge
    ends = set(period.sludgeuses.filter(withdrawn=False).values_list("end_use", flat=True))
    if not ends and designed not in ("none", *SITES):
        yield Finding(
            "sludge_end_use",
            "warning" if period.is_over else "info",
            Message(_("Where the final sludge went is not recorded for this period.")),
            Message(_("Record the sludge's end use with its evidence, or that there was none.")),
            start=period.start,
            end=result.plant.period.end,
        )
    counted = SITES[designed][1] if designed in SITES else 0
    for end in sorted(ends.intersection(SITES)):
        if SITES[end][1] > counted:
            yield Finding(
                "sludge_not_counted",
                "blocking",
                Message(
                    _("Sludge went to “%(site)s”, whose methane the plant description does not count."),
                    site=Message(SLUDGE_ENDS[end]),
                ),
                Message(_("Staff change the sludge's end use in the plant description, and its amounts are uploaded.")),
                detail=end,
            )


def _scrapping(period: Period, result: Result) -> Iterator[Finding]:
    audit = period.audits.filter(equipment_installed__isnull=False).last()
    if audit and audit.equipment_scrapped != audit.equipment_installed and not result.plant.leakage:
        yield Finding(
            "scrapping",
            "blocking",
            Message(
                _("The audit counted %(installed)s units that replaced old ones, but %(scrapped)s old units scrapped."),
                installed=audit.equipment_installed or 0,
                scrapped=audit.equipment_scrapped or 0,
            ),
            Message(_("Have the rest scrapped and counted, or add their leakage to the plant description.")),
        )


def _shutdowns(period: Period, result: Result) -> Iterator[Finding]:
    """A shutdown turns missing readings into zeros, so one that the meters contradict is worth a question."""
    for shutdown in result.plant.shutdowns:
        start, end = shutdown.span
        within = result.hourly.filter(pl.col("time").is_between(start, end - timedelta(hours=1)))
        # A digester goes on giving gas while the mill stands still.
        for name in filter(result.channels.__contains__, shutdown.channels or ["wastewater"]):
            if (hours := int((within[f"{name}_raw"] > 0).sum())) > max(1, len(within) * STRAY_SHARE):
                text = _("A shutdown is declared, but “%(channel)s” shows a flow in %(hours)s h of it.")
                cure = _("Withdraw the shutdown and declare only the hours and meters that really stood still.")
                message = Message(text, channel=CHANNELS[name].title, hours=hours)
                days = start.date(), (end - timedelta(seconds=1)).date()
                yield Finding(
                    "running_in_shutdown", "warning", message, Message(cure), name, *days, None, f"{start:%j%H%M}"
                )


def _stray_files(period: Period, result: Result) -> Iterator[Finding]:
    for upload in period.uploads.filter(state=Upload.State.ACCEPTED).defer("inspection"):
        first, last = upload.first_time, upload.last_time
        if not (first and last) or reaches(upload, period):
            continue
        near = first.date() <= period.end + COUNTER_REACH and last.date() >= period.start - COUNTER_REACH
        if not (near and any(each.is_counter for each in upload.stretches)):
            text = _("“%(file)s” has no readings of this half-year. It runs from %(first)s to %(last)s.")
            cure = _("If its dates were misread, open the file and have it read again.")
            message = Message(text, file=upload.name, first=first.date(), last=last.date())
            yield Finding("other_period", "warning", message, Message(cure), detail=str(upload.pk))


def _earlier_periods(period: Period, result: Result) -> Iterator[Finding]:
    earlier = Period.objects.filter(cpa=period.cpa_id, start__lt=period.start)
    if period.is_accepted and (waiting := [each for each in earlier if not each.is_signed_off]):
        yield Finding(
            "earlier_period",
            "blocking",
            Message(
                _("Not signed off yet: period %(numbers)s. The yearly limit and any deficit carry on from there."),
                numbers=", ".join(str(each.number) for each in waiting),
            ),
            Message(_("Sign off the earlier periods first.")),
            start=waiting[0].start,
            end=waiting[-1].end,
        )

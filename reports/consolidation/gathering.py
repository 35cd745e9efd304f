"""One job per CPA gathers its reports, preparing those that are missing. The last to end queues the document."""

import logging
from collections import Counter
from collections.abc import Iterable
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import override

from accounts.models import User
from calculation.messages import InputError, Message, gettext_noop
from cpas.models.registry import Cpa
from monitoring.models.periods import Period
from records import jobs
from records.changes import change, current_actor
from records.models import Job
from reports import frozen, preparation, signoff
from reports.consolidation.document import TERMS, assemble
from reports.holds import shown_holds
from reports.ledger import in_force
from reports.ledger.issuance import unissued
from reports.ledger.status import status_of
from reports.models.consolidation import Consolidation, Contribution, Member
from reports.models.report import Report

logger = logging.getLogger(__name__)
Outcome = Contribution.Outcome
BUILD = f"{preparation.__name__}.{preparation.build.__name__}"


def request_consolidation(cpas: Iterable[Cpa], first_day: date, last_day: date, user: User) -> Consolidation:
    cpas = list(dict.fromkeys(cpas))
    if last_day < first_day:
        raise ValidationError({"last_day": _("The last day is before the first.")})
    if not cpas:
        raise ValidationError(_("There is no included CPA to report on yet."))
    with change():
        consolidation = Consolidation.objects.create(first_day=first_day, last_day=last_day, requested_by=user)
        for cpa in cpas:
            job = jobs.enqueue(gather, consolidation_id=consolidation.pk, cpa_id=cpa.pk)
            consolidation.members.create(cpa=cpa, job=job)
    return consolidation


def gather(consolidation_id: int, cpa_id: int) -> None:
    member = Member.objects.select_related("consolidation", "cpa").get(consolidation=consolidation_id, cpa=cpa_id)
    if member.done:
        return
    asked = member.consolidation
    periods = member.cpa.periods.credited().filter(start__lte=asked.last_day, end__gte=asked.first_day)
    none = Message(gettext_noop("This CPA has no monitoring period in these days."))
    found = [_contribution(member, period) for period in periods] or [_absent(member, None, Outcome.LEFT_OUT, none)]
    with change():
        _settle(member, found)
        assemble_when_ready(asked)


def assemble_when_ready(consolidation: Consolidation) -> None:
    """The page calls this too, since a job that was killed at every attempt cannot."""
    pending = consolidation.members.filter(done=False)
    if consolidation.job_id or pending.exclude(job__state=Job.State.FAILED).exists():
        return
    with change():
        consolidation.refresh_from_db()
        if consolidation.job_id is None:
            for member in pending:
                _settle(member, [_absent(member, None, Outcome.FAILED, *(member.job.messages if member.job else ()))])
            consolidation.job = jobs.enqueue(assemble, consolidation_id=consolidation.pk)
            consolidation.save()


def _settle(member: Member, contributions: list[Contribution]) -> None:
    if Member.objects.filter(pk=member.pk, done=False).update(done=True):
        Contribution.objects.bulk_create(contributions)


def _absent(member: Member, period: Period | None, outcome: str, *reasons: Message) -> Contribution:
    return Contribution(member=member, period=period, outcome=outcome, reasons=[each.to_json() for each in reasons])


def _contribution(member: Member, period: Period) -> Contribution:
    with change():
        period.refresh_from_db()
        if reason := _exclusion(member.consolidation, period):
            return _absent(member, period, Outcome.LEFT_OUT, Message(reason))
        report = period.reports.live().first() or preparation.open_version(period, member.consolidation.requested_by)
    try:
        return _included(member, _built(report))
    except InputError as error:
        return _absent(member, period, Outcome.FAILED, *error.problems)
    except Exception as error:
        if jobs.is_outage(error):
            raise
        logger.exception("Report %s could not be gathered", report.pk)
        fault = gettext_noop("An unexpected fault stopped this work: %(fault)s")
        return _absent(member, period, Outcome.FAILED, Message(fault, fault=f"{type(error).__name__}: {error}"[:300]))


def _exclusion(asked: Consolidation, period: Period) -> str:
    if period.start < asked.first_day or period.end > asked.last_day:
        return gettext_noop("This period lies only partly within the days of the report.")
    if period.state in (Period.State.COLLECTING, Period.State.SUBMITTED):
        return gettext_noop("This period's data has not been audited yet.")
    if not period.reports.live().exists() and preparation.standing_reason(period) == "":
        return gettext_noop("The signed-off report was superseded, and its correction has not been prepared yet.")
    return ""


def _built(report: Report) -> Report:
    """A draft is built here and now, but as the report's own job, so that its page shows progress or the failure."""
    if report.state == Report.State.PREPARING:
        actor = current_actor()
        with change():
            report.refresh_from_db()
            report.job = job = Job.objects.create(
                function=BUILD, arguments={"report_id": report.pk}, actor_id=actor.id, actor=actor.name
            )
            report.save()
        jobs.run(job.pk)
        job.refresh_from_db()
        if job.state == Job.State.FAILED:
            raise InputError(*job.messages)
        if job.is_active:
            raise ConnectionError("The draft waits for the end of an outage")
    elif report.signed_at:
        signoff.seal(report.pk)
    report.refresh_from_db()
    if report.pdf is None or not report.is_live:
        raise InputError(Message(gettext_noop("The report changed while it was being gathered. Generate this again.")))
    return report


def _included(member: Member, report: Report) -> Contribution:
    if report.pdf:
        report.pdf.read()  # A damaged file fails this period, and not the archive of all.
    draft = report.signed_at is None
    outdated = Message(gettext_noop("The data has changed since this draft was prepared."))
    notes = shown_holds(member.cpa) + ([outdated] if draft and signoff.outdated(report) else [])
    return Contribution(
        member=member,
        period=report.period,
        outcome=Outcome.DRAFT if draft else Outcome.INCLUDED,
        reasons=[each.to_json() for each in notes],
        report=report,
        pdf=report.pdf,
        figures=_figures(report, draft=draft),
    )


def _figures(report: Report, *, draft: bool) -> dict[str, Any]:
    vintages = {year: {"draft" if draft else "claimed": tonnes} for year, tonnes in report.vintages.items()}
    for vintage in in_force.verified_vintages(None).filter(opinion__report=report):
        vintages[str(vintage.year)] |= {"verified": vintage.tonnes, "issued": vintage.tonnes - unissued(vintage)}
    standings = status_of([report.period.cpa])[report.period.cpa_id].periods
    with override("en"):
        status = "Draft" if draft else next(str(each.stage.label) for each in standings if each.period == report.period)
    terms = frozen.load(report).result.terms
    return {
        "status": status,
        "vintages": vintages,
        "total": sum(map(Counter, vintages.values()), Counter()),
        "terms": {term: terms.get(term) for term in TERMS},
    }

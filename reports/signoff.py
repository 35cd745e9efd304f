"""The manager's sign-off of a draft, and its release to the verifier."""

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from calculation.messages import InputError, Message, gettext_noop
from cpas.admission.basis import holds_on
from cpas.models.registry import Cpa, Programme
from monitoring.audits.record import print_audit
from monitoring.findings import blockers
from monitoring.models.periods import Period
from monitoring.periods import move
from records.changes import change
from records.jobs import enqueue
from records.models import log
from reports.facts import changed_since
from reports.frozen import load
from reports.later_periods import hand_on, overtaken
from reports.models.report import Report
from reports.verification.notices import announce_release

State = Report.State


def outdated(report: Report) -> list[Message]:
    """What has changed since a draft was made."""
    frozen = load(report)
    return changed_since(frozen.facts, report.period, frozen.result)


def obstacles(report: Report) -> list[Message]:
    """What must be put right before anyone can sign a draft that is up to date."""
    unaudited = Message(gettext_noop("The period's data has not been audited and accepted yet."))
    waiting = [unaudited] if report.period.state == Period.State.SUBMITTED else []
    span = report.period.cpa.credited_span()
    if span is None or report.period.start < span[0] or report.period.end > span[1]:
        waiting.append(Message(gettext_noop("The period reaches outside the days for which the CPA is credited.")))
    period, result = report.period, load(report).result
    return waiting + holds_on(period.cpa) + blockers(period, result) + overtaken(period, result.carry)


def barred(report: Report, user: User) -> Message | None:
    """Why this person is not the one to sign."""
    if not user.is_manager:
        return Message(gettext_noop("Only a manager can sign off a report."))
    if user.pk == report.prepared_by_id and Programme.current().separate_signoff:
        return Message(
            gettext_noop("You prepared this draft. Another manager must sign it off, or someone else must prepare it.")
        )
    return None


def sign_off(report: Report, user: User, digest: str) -> None:
    """`digest` is that of the draft which the manager read. Queues the final PDF and pack."""
    if report.record:
        load(report)
    with change():
        report.refresh_from_db()
        period = report.period
        period.refresh_from_db()
        period.cpa.refresh_from_db()
        if report.state != State.DRAFT:
            raise ValidationError(_refusal(report))
        if digest != report.digest:
            raise ValidationError(_("This is not the draft that you read. Read this one before you sign it off."))
        if problem := barred(report, user):
            raise InputError(problem)
        if changes := outdated(report):
            raise InputError(Message(gettext_noop("This draft is out of date. Prepare it again.")), *changes)
        if problems := obstacles(report):
            raise InputError(*problems)
        move(period, Period.State.SIGNED_OFF)
        hand_on(period, load(report).result.carry)
        report.state, report.signed_by, report.signed_at = State.SIGNED_OFF, user, timezone.now()
        report.draft_pdf, report.pdf, report.pack = report.pdf, None, None
        report.job = enqueue(seal, report_id=report.pk)
        report.save()
        log("signed_off", report, {"sha256": [None, digest]})


def seal(report_id: int) -> None:
    """Render the signed PDF and its pack from the frozen calculation."""
    from reports.outputs import publish

    report = Report.objects.select_related("period__cpa", "signed_by").get(pk=report_id)
    if report.pdf or not (report.record and report.workbook):
        return
    for audit in report.period.audits.filter(closed_at__isnull=False, pdf=None):
        print_audit(audit.pk)
    files = publish(report, load(report), report.record, report.workbook)
    with change():
        report.refresh_from_db()
        if report.pdf is None:
            report.pdf, report.pack = files["pdf"], files["pack"]
            report.save()


def release(report: Report, user: User) -> None:
    with change():
        report.refresh_from_db()
        if not user.is_manager:
            raise ValidationError(_("Only a manager can release a report."))
        if report.state != State.SIGNED_OFF:
            raise ValidationError(_refusal(report))
        if report.pdf is None:
            raise ValidationError(_("The signed PDF is still being made. Release the report when it is ready."))
        cpa = Cpa.objects.get(pk=report.period.cpa_id)
        if holds := holds_on(cpa):
            raise InputError(*holds)
        if cpa.verifier_id is None:
            raise ValidationError(_("No verifier is assigned to this CPA. Assign one on the CPA's page first."))
        move(report.period, Period.State.WITH_VERIFIER)
        report.state, report.released_at = State.RELEASED, timezone.now()
        report.save()
        announce_release(report)


def _refusal(report: Report) -> str:
    reasons: dict[str, str] = {
        State.PREPARING: _("This report is still being prepared."),
        State.DRAFT: _("This report has not been signed off yet."),
        State.SIGNED_OFF: _("This report has already been signed off."),
        State.RELEASED: _("This report has already been signed off and released."),
        State.SUPERSEDED: _("This version has been superseded."),
    }
    return reasons[report.state]

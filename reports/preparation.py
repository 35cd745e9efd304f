"""Starting a version of a period's report, and the worker's job that freezes and renders it."""

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from calculation.messages import Message, gettext_noop
from monitoring.models.periods import Period
from monitoring.periods import move
from records.changes import change
from records.files import store_file
from records.jobs import enqueue, progress
from reports.models.report import Report

State = Period.State


def obstacle(period: Period) -> str:
    """Why no new version can be started. Empty if one can."""
    if period.is_open:
        return _("A report can be prepared once the period has been submitted.")
    if period.state == State.ISSUED:
        return _("Credits were issued on this report, so it cannot be superseded.")
    if period.state == State.VERIFIED:
        return _("This report is verified. It can be corrected only if the verifier withdraws the opinion.")
    return ""


def standing_reason(period: Period) -> str | None:
    """None before any sign-off. After one, a version needs a reason, which a redraft takes over from its draft."""
    if not period.reports.filter(signed_at__isnull=False).exists():
        return None
    last = period.reports.latest("version")
    return "" if last.signed_at else last.reason


def open_version(period: Period, user: User, reason: str = "") -> Report:
    """The next version, not yet built. It supersedes the live one, and takes a signed-off period back to audited."""
    with change():
        period.refresh_from_db()
        if not user.is_team:
            raise ValidationError(_("Only staff can prepare a report."))
        if refusal := obstacle(period):
            raise ValidationError(refusal)
        standing = standing_reason(period)
        reason = reason.strip() or standing or ""
        if standing is not None and not reason:
            raise ValidationError({"reason": _("A correction of a signed-off report needs a reason.")})
        last = period.reports.order_by("version").last()
        if last and last.is_live:
            last.state, last.superseded_at = Report.State.SUPERSEDED, timezone.now()
            last.save()
        if period.is_signed_off:
            move(period, State.AUDITED, reason)
        return period.reports.create(version=last.version + 1 if last else 1, reason=reason, prepared_by=user)


def request_report(period: Period, user: User, reason: str = "") -> Report:
    """Queue a new version. Asked again while one is under way, as by a double click, it gives that one."""
    with change():
        report = period.reports.filter(state=Report.State.PREPARING).first()
        if report is None or not (report.job and report.job.is_active):
            report = report or open_version(period, user, reason)
            report.prepared_by, report.prepared_at = user, timezone.now()
            report.job = enqueue(build, report_id=report.pk)
            report.save()
    return report


def build(report_id: int) -> None:
    """Freeze the calculation and make the draft's files. Nothing is attached to the report until all of it is there."""
    # Web processes only queue this, and need not load the calculation or the renderers.
    from monitoring.running import current_review
    from reports import freezing, outputs
    from reports.workbook import write_workbook

    report = Report.objects.select_related("period__cpa", "prepared_by").get(pk=report_id)
    if report.state != Report.State.PREPARING:
        return
    # A signed-off period's page keeps its last running result, which must be of the same inputs as the report.
    current_review(report.period)
    progress(10, Message(gettext_noop("Calculating…")))
    frozen, files = freezing.freeze(report)
    progress(30, Message(gettext_noop("Writing the workbook…")))
    files["workbook"] = store_file(outputs.file_name(frozen, "workbook.xlsx"), write_workbook(frozen.result))
    files |= outputs.publish(report, frozen, files["record"], files["workbook"])
    with change():
        report.refresh_from_db()
        if report.state == Report.State.PREPARING:
            for name, file in files.items():
                setattr(report, name, file)
            report.state, report.credits = Report.State.DRAFT, frozen.result.credits
            report.vintages = {str(year): tonnes for year, tonnes in frozen.record.vintages.items()}
            report.save()

"""The verifier's opinion on a released report."""

from collections.abc import Mapping

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import Organisation, User
from cpas.models.registry import EarlierClaim
from monitoring.models.periods import Period
from monitoring.periods import move
from pages.wording import number
from records.changes import change
from records.models import StoredFile
from reports.models.issuance import Issuance
from reports.models.report import Report
from reports.models.verification import Opinion, VerifierRequest
from reports.verification.notices import announce_opinion
from reports.verification.requests import check_verifier


def claimed_by_vintage(report: Report) -> dict[int, int]:
    return dict(sorted((int(year), tonnes) for year, tonnes in report.vintages.items()))


def obstacles(report: Report) -> list[str]:
    """Why no opinion can be recorded on this version now."""
    if report.state == Report.State.SUPERSEDED:
        return [_("This version is superseded. The opinion is given on the corrected version, once it is released.")]
    if report.state != Report.State.RELEASED:
        return [_("This version has not been released to the verifier.")]
    if report.opinions.filter(withdrawn_at=None).exists():
        return [_("This version already has an opinion.")]
    found = []
    period = report.period
    if waiting := VerifierRequest.objects.filter(period=period).blocking().order_by("kind", "number"):
        codes = ", ".join(request.code for request in waiting)
        found.append(_("These requests must be closed before an opinion: %(codes)s.") % {"codes": codes})
    if EarlierClaim.objects.filter(cpa=period.cpa_id, until__gte=period.start).exists():
        found.append(_("Some days of this period were claimed before the CPA was entered here."))
    return found


def record_opinion(
    report: Report,
    user: User,
    outcome: str,
    statement: str,
    verified: Mapping[int, int] | None = None,
    file: StoredFile | None = None,
) -> Opinion:
    """A positive opinion gives the `verified` tonnes of every claimed vintage. A negative one verifies none."""
    positive = Opinion.Outcome(outcome) == Opinion.Outcome.POSITIVE
    verified = verified or {}
    with change():
        report.refresh_from_db()
        period = Period.objects.get(pk=report.period_id)
        check_verifier(user, period)
        claimed = claimed_by_vintage(report) if positive else {}
        if problems := obstacles(report) + (_misstatements(claimed, verified) if positive else []):
            raise ValidationError(problems)
        opinion = report.opinions.create(
            cpa=period.cpa,
            first_day=period.start,
            last_day=period.end,
            outcome=outcome,
            statement=statement,
            file=file,
            author=user,
            body=Organisation.objects.get(people=user),
        )
        for year, tonnes in claimed.items():
            opinion.vintages.create(year=year, claimed=tonnes, tonnes=verified[year])
        if positive:
            move(period, Period.State.VERIFIED)
        announce_opinion(opinion)
    return opinion


def withdraw_opinion(opinion: Opinion, user: User, reason: str) -> None:
    """The opinion stays on record, and the report is with the verifier again."""
    with change():
        opinion.refresh_from_db()
        period = Period.objects.get(reports=opinion.report_id)
        check_verifier(user, period)
        if not reason.strip():
            raise ValidationError({"reason": _("Give the reason.")})
        if opinion.withdrawn_at:
            raise ValidationError(_("This opinion is already withdrawn."))
        if Issuance.objects.filter(vintage__opinion=opinion, voided_at=None).exists():
            raise ValidationError(_("Credits have been issued on this opinion, so it cannot be withdrawn."))
        opinion.withdrawn_at, opinion.withdrawn_reason = timezone.now(), reason
        opinion.save()
        if opinion.outcome == Opinion.Outcome.POSITIVE:
            move(period, Period.State.WITH_VERIFIER, reason)
        announce_opinion(opinion)


def _misstatements(claimed: Mapping[int, int], verified: Mapping[int, int]) -> list[str]:
    problems = []
    for year in sorted({*claimed, *verified}):
        values = {"year": year, "claimed": number(claimed.get(year))}
        if year not in claimed:
            problems.append(_("The report claims nothing for vintage %(year)s.") % values)
        elif verified.get(year, -1) not in range(claimed[year] + 1):
            bounds = _("Vintage %(year)s: give the verified tonnes, from 0 to the %(claimed)s tCO₂e claimed.")
            problems.append(bounds % values)
    return problems

"""Starting an audit, filling it in and closing it with a decision."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from monitoring.audits.checklist import ANSWERS, VERDICTS, checklist
from monitoring.audits.record import print_audit, record_of
from monitoring.audits.sample import draw_sample, seed_of
from monitoring.kinds import INCALCULABLE
from monitoring.models.audits import Audit
from monitoring.models.findings import Review
from monitoring.models.periods import Period
from monitoring.periods import move
from monitoring.reviews import follow
from monitoring.running import current_review
from monitoring.submission import return_period
from records.changes import change
from records.jobs import enqueue
from records.models import Job

Pair = tuple[str, str]


def start_audit(period: Period, user: User) -> Audit:
    """Open an audit, or bring the open one's sample up to date with the period's files."""
    seed = seed_of(period)
    sample = draw_sample(period, seed)
    with change():
        period.refresh_from_db()
        audit = period.audits.filter(state=Audit.State.OPEN).first()
        if audit is None:
            number, today = period.audits.count() + 1, period.cpa.today()
            audit = Audit(period=period, number=number, auditor=user, held_on=today)
        if audit.seed != seed:
            audit.seed, audit.sample = seed, sample
            audit.save()
    return audit


def require_open(audit: Audit) -> None:
    audit.refresh_from_db()
    if not audit.is_open:
        raise ValidationError(_("This audit is closed."))


def fill_in(
    audit: Audit, answers: Mapping[str, Pair] | None = None, checks: Mapping[int, Pair] | None = None, **fields: Any
) -> None:
    """`answers` maps a topic to its answer and note, and `checks` a reading's position to its verdict and the paper's
    figure. `fields` are the model's.
    """
    answers, checks = answers or {}, checks or {}
    with change():
        require_open(audit)
        wrong = any(answer not in ("", *ANSWERS) for answer, _note in answers.values())
        if wrong or any(verdict not in ("", *VERDICTS) for verdict, _paper in checks.values()):
            raise ValidationError(_("Choose one of the answers offered."))
        items = [
            replace(item, answer=answers[item.topic][0], note=answers[item.topic][1]) if item.topic in answers else item
            for item in checklist(audit)
        ]
        audit.checklist = [item.to_json() for item in items]
        audit.sample = [
            reading | dict(zip(("verdict", "paper"), checks.get(at, ()), strict=False))
            for at, reading in enumerate(audit.sample)
        ]
        counted = audit.equipment_installed, audit.equipment_scrapped
        for name, value in fields.items():
            setattr(audit, name, value)
        _check_day(audit.held_on, audit.period)
        audit.save()
        if counted != (audit.equipment_installed, audit.equipment_scrapped):
            follow(audit.period)


def _check_day(day: date, period: Period) -> None:
    if not period.start <= day <= period.cpa.today():
        raise ValidationError({"held_on": _("Give a day between the period's start and today.")})


def omissions(audit: Audit) -> list[str]:
    """What must still be filled in before the audit counts as complete."""
    items, problems = checklist(audit), []
    if blank := sum(not item.answer for item in items):
        problems.append(_("Questions of the checklist without an answer: %(count)s.") % {"count": blank})
    if audit.seed != seed_of(audit.period):
        problems.append(_("The period's files have changed. Draw the sample again."))
    elif blank := sum(not reading["verdict"] for reading in audit.sample):
        problems.append(_("Readings of the sample not yet checked: %(count)s.") % {"count": blank})
    if (audit.equipment_installed is None) != (audit.equipment_scrapped is None):
        problems.append(_("Give both equipment counts, or neither."))
    if audit.equipment_scrapped and not audit.scrapping_witness:
        problems.append(_("Say who checked the scrapping independently."))
    faults = any(item.answer == "no" and not item.note for item in items)
    if (faults or any(each["verdict"] in ("differs", "no_record") for each in audit.sample)) and not audit.conclusion:
        problems.append(_("Something is not in order, so write a conclusion."))
    return problems


def accept_period(audit: Audit, user: User) -> None:
    """Close the audit and lock the period's data."""
    current_review(audit.period)
    with change():
        require_open(audit)
        period, problems = audit.period, omissions(audit)
        if period.state != Period.State.SUBMITTED:
            problems.append(_("Only a submitted period can be accepted."))
        elif period.findings.filter(code__in=INCALCULABLE).exists():
            problems.append(_("The period cannot be calculated as it stands: see its findings."))
        elif not Review.objects.filter(period=period, through=period.end, job__state=Job.State.DONE).exists():
            problems.append(_("The period has no finished calculation yet. Try again in a moment."))
        if problems:
            raise ValidationError(problems)
        _close(audit, user, Audit.State.ACCEPTED)
        move(period, Period.State.AUDITED)


def return_with_audit(audit: Audit, user: User) -> None:
    """Close the audit as it stands, and return the period with the conclusion as the reasons."""
    with change():
        require_open(audit)
        if not audit.conclusion.strip():
            raise ValidationError({"conclusion": _("Give the reasons for returning the period.")})
        return_period(audit.period, audit.conclusion)
        _close(audit, user, Audit.State.RETURNED)


def close_audit(audit: Audit, user: User) -> None:
    """For an audit that decides nothing, such as a visit while the half-year is under way."""
    with change():
        require_open(audit)
        if problems := omissions(audit):
            raise ValidationError(problems)
        _close(audit, user, Audit.State.CLOSED)


def _close(audit: Audit, user: User, state: str) -> None:
    audit.checklist, audit.record = [item.to_json() for item in checklist(audit)], record_of(audit)
    audit.state, audit.closed_by, audit.closed_at = state, user, timezone.now()
    audit.job = enqueue(print_audit, audit_id=audit.pk)
    audit.save()

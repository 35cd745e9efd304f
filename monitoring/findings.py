"""Following findings up: gathering and storing them, answering them, and saying what still blocks sign-off."""

from dataclasses import dataclass, replace

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.files import File
from django.utils import translation
from django.utils.translation import gettext as _

from accounts.models import User
from calculation.finding import Finding as Found
from calculation.messages import Message, gettext_noop
from calculation.result import Result
from cpas.models.registry import Cpa
from monitoring import kinds
from monitoring.models.findings import Explanation, Finding
from monitoring.models.periods import Period
from monitoring.record_checks import record_findings
from pages.wording import say
from records.changes import change
from records.files import store_file

Status = Finding.Status


@dataclass(frozen=True)
class Answered:
    """A finding with what people wrote about it, oldest first."""

    finding: Found
    explanations: list[Explanation]

    @property
    def status(self) -> str:
        return _status(self.finding.code, self.finding.blocks, self.finding.message, self.explanations)


def _status(code: str, blocking: bool, message: Message, explanations: list[Explanation]) -> str:
    """An acceptance holds only while the finding reads as it did when it was accepted."""
    if kinds.is_acceptable(code, blocking) and any(
        each.accepts and each.finding == str(message) for each in explanations
    ):
        return Status.ACCEPTED
    return Status.ANSWERED if any(not each.accepts for each in explanations) else Status.OPEN


def gathered(period: Period, result: Result) -> list[Found]:
    """The calculation's findings and those of the records, each under a key of its own."""
    calculated = [
        finding for finding in result.findings if finding.blocks or finding.code not in kinds.JUDGED_FROM_RECORDS
    ]
    if not period.is_over:
        calculated = [kinds.while_under_way(finding, result.plant.period.end) for finding in calculated]
    found: dict[str, Found] = {}
    for finding in calculated:
        while finding.key in found:
            finding = replace(finding, detail=f"{finding.detail}+")
        found[finding.key] = finding
    return [*found.values(), *(finding for finding in record_findings(period, result) if finding.key not in found)]


def answered(period: Period, result: Result) -> list[Answered]:
    written = list(period.explanations.filter(withdrawn=False).select_related("written_by", "file"))
    return [Answered(found, [each for each in written if each.key == found.key]) for found in gathered(period, result)]


def blockers(period: Period, result: Result) -> list[Message]:
    """Why this calculation of the period cannot be signed off. Empty if it can."""
    reasons = [
        each.finding.message
        for each in answered(period, result)
        if each.finding.blocks and each.status != Status.ACCEPTED
    ]
    cpa = Cpa.objects.get(pk=period.cpa_id)
    if cpa.ended_on and period.end > cpa.ended_on:
        reasons.append(Message(gettext_noop("The CPA earns nothing after %(day)s."), day=cpa.ended_on))
    return reasons


def store(period: Period, found: list[Found]) -> None:
    """Replace the period's findings. Call inside `change()`."""
    period.findings.all().delete()
    written = list(period.explanations.filter(withdrawn=False))
    rows = []
    for finding in found:
        words = []
        for language, _name in settings.LANGUAGES:
            with translation.override(language):
                words.append(say(finding.message))
        facts = {name: getattr(finding, name) for name in ("code", "severity", "start", "end", "tonnes_at_stake")}
        facts |= {
            "message": finding.message.to_json(),
            "cure": finding.cure and finding.cure.to_json(),
            "words": " ".join(words),
            "channel": finding.channel or "",
            "acceptable": kinds.is_acceptable(finding.code, finding.blocks),
        }
        status = Answered(finding, [each for each in written if each.key == finding.key]).status
        rows.append(Finding(period=period, key=finding.key, status=status, **facts))
    Finding.objects.bulk_create(rows)


def explanations_of(finding: Finding) -> list[Explanation]:
    written = Explanation.objects.filter(period=finding.period_id, key=finding.key, withdrawn=False)
    return list(written.select_related("written_by", "file"))


def _settle(finding: Finding) -> None:
    blocking = finding.severity == Finding.Severity.BLOCKING
    finding.status = _status(finding.code, blocking, Message.from_json(finding.message), explanations_of(finding))
    finding.save(update_fields=["status"])


def _require_unsigned(period: Period) -> None:
    period.refresh_from_db()
    if period.is_signed_off:
        raise ValidationError(_("This period is signed off, so its findings stay as they are."))


def explain(finding: Finding, user: User, text: str, file: File | None = None, *, accepts: bool = False) -> Explanation:
    """With `accepts`, staff accept the finding as it reads in `finding`, and it no longer blocks."""
    if not text.strip():
        raise ValidationError({"text": _("Write an explanation.")})
    if accepts and not user.is_team:
        raise ValidationError(_("Only staff can accept a finding."))
    stored = store_file(str(file.name), file) if file else None
    with change():
        _require_unsigned(finding.period)
        now = finding.period.findings.filter(key=finding.key).first()
        if accepts and (now is None or str(now) != str(finding)):
            raise ValidationError(_("This finding has changed in the meantime. Read it again."))
        if accepts and now and not now.acceptable:
            raise ValidationError(_("This finding cannot be accepted. Only its cure lifts it."))
        explanation = finding.period.explanations.create(
            key=finding.key, finding=str(finding), text=text.strip(), file=stored, accepts=accepts, written_by=user
        )
        if now:
            _settle(now)
    return explanation


def accept(finding: Finding, user: User, reason: str) -> Explanation:
    return explain(finding, user, reason, accepts=True)


def withdraw_explanation(explanation: Explanation, user: User) -> None:
    if not user.is_team and explanation.written_by_id != user.pk:
        raise ValidationError(_("You can withdraw only what you wrote yourself."))
    with change():
        _require_unsigned(explanation.period)
        explanation.withdrawn = True
        explanation.save()
        for finding in explanation.period.findings.filter(key=explanation.key):
            _settle(finding)

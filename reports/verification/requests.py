"""Raising, answering and closing a verifier's requests."""

from collections.abc import Sequence

from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from accounts.models import Role, User
from calculation.messages import Message
from monitoring.models.periods import Period
from records.changes import change
from records.models import StoredFile
from reports.models.report import Report
from reports.models.verification import Attachment, Opinion, Round, VerifierRequest
from reports.verification.notices import announce_round

Kind, State, Step = VerifierRequest.Kind, VerifierRequest.State, Round.Step
Files = Sequence[StoredFile]


def raise_request(
    report: Report,
    user: User,
    kind: str,
    title: str,
    text: str,
    *,
    parameter: str = "",
    label: Message | None = None,
    files: Files = (),
) -> VerifierRequest:
    """Against the whole report, or one `parameter` of it, shown as `label`. Sending it twice raises it once."""
    with change():
        period = Period.objects.get(pk=report.period_id)
        check_verifier(user, period)
        if latest_released(period) != report:
            raise ValidationError(_("Requests are raised against the latest released version of a report."))
        _check_not_verified(period, kind)
        fields = {"report": report, "kind": Kind(kind), "title": title, "parameter": parameter}
        same = period.requests.filter(**fields, state=State.OPEN, rounds__text=text).first()
        if same and not _adds_files(same.rounds.earliest("pk"), files):
            return same
        request = period.requests.create(
            number=period.requests.filter(kind=kind).count() + 1,
            parameter_label=label.to_json() if label else None,
            **fields,
        )
        _write(request, user, Step.RAISED, State.OPEN, text, files)
    return request


def answer(request: VerifierRequest, user: User, text: str, files: Files = ()) -> None:
    with change():
        request.refresh_from_db()
        if not user.is_team:
            raise ValidationError(_("Only the programme's staff answer a request."))
        if request.state == State.CLOSED:
            raise ValidationError(_("The verifier has closed this request."))
        _write(request, user, Step.ANSWERED, State.ANSWERED, text, files)


def ask_again(request: VerifierRequest, user: User, text: str, files: Files = ()) -> None:
    """Hand the request back to the programme, reopening it if it was closed."""
    with change():
        request.refresh_from_db()
        check_verifier(user, request.period)
        _check_not_verified(request.period, request.kind)
        _write(
            request, user, Step.REOPENED if request.state == State.CLOSED else Step.RETURNED, State.OPEN, text, files
        )


def close(request: VerifierRequest, user: User, text: str, files: Files = ()) -> None:
    with change():
        request.refresh_from_db()
        check_verifier(user, request.period)
        if request.state == State.CLOSED:
            raise ValidationError(_("This request is already closed."))
        _write(request, user, Step.CLOSED, State.CLOSED, text, files)


def forward_actions(period: Period) -> QuerySet[VerifierRequest]:
    """Those of the period before, and older ones that are still not closed. Each comes with its rounds."""
    earlier = VerifierRequest.objects.filter(kind=Kind.FORWARD, period__cpa=period.cpa_id, period__end__lt=period.start)
    due = earlier.filter(Q(period__number=period.number - 1) | ~Q(state=State.CLOSED))
    return due.select_related("period").prefetch_related("rounds").order_by("period__start", "number")


def latest_released(period: Period) -> Report | None:
    """The version that the verifier has in hand. It is superseded while its correction is being prepared."""
    return period.reports.filter(released_at__isnull=False).order_by("version").last()


def is_verified(period: Period) -> bool:
    return Opinion.objects.filter(report__period=period, outcome=Opinion.Outcome.POSITIVE, withdrawn_at=None).exists()


def check_verifier(user: User, period: Period) -> None:
    if user.role != Role.VERIFIER or user.organisation_id != period.cpa.verifier_id:
        raise ValidationError(_("Only the verifier assigned to this CPA can do this."))


def _check_not_verified(period: Period, kind: str) -> None:
    if kind != Kind.FORWARD and is_verified(period):
        raise ValidationError(_("This period is verified. Withdraw the opinion first, or raise a forward action."))


def _write(request: VerifierRequest, user: User, step: str, state: str, text: str, files: Files) -> None:
    if not text.strip():
        raise ValidationError({"text": _("Write a few words for the other side and for the record.")})
    last = request.rounds.last()
    if last and (last.author, last.text, request.state) == (user, text, state) and not _adds_files(last, files):
        return
    in_hand = latest_released(request.period) or request.report
    entry = request.rounds.create(step=step, text=text, author=user, report=in_hand)
    for file in files:
        Attachment.objects.create(round=entry, file=file)
    request.state = state
    request.save()
    announce_round(entry)


def _adds_files(entry: Round, files: Files) -> bool:
    return not {file.sha256 for file in files} <= set(entry.attachments.values_list("file__sha256", flat=True))

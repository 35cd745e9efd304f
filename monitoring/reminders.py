"""E-mail about what is due. Each reminder is carried by one job, and those of one round go in one letter."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from typing import NamedTuple

from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from accounts.models import TEAM, Role, User
from accounts.people import write_to
from calculation.messages import Message
from calculation.messages import gettext_noop as _
from calculation.plant import needed_channels
from cpas.models.registry import Cpa
from monitoring.models.audits import CorrectiveAction
from monitoring.models.instruments import Instrument
from monitoring.models.periods import Period
from monitoring.models.reminders import Reminder
from monitoring.periods import MONITORED
from monitoring.plan import plant_today
from monitoring.record_checks import outside_check_due
from records.changes import change
from records.jobs import enqueue
from records.models import Job

LAB_NOTICE, ACTION_NOTICE = timedelta(days=45), timedelta(days=7)
ACTIVE = (Job.State.QUEUED, Job.State.RUNNING)


class Due(NamedTuple):
    """The mill hears of it unless `mill` is off. Staff hear of it when it is late, or theirs to do."""

    cpa: Cpa
    key: str
    message: Message
    path: str
    day: date
    mill: bool = True

    @property
    def is_late(self) -> bool:
        return self.day < self.cpa.today()


def data_due(cpas: Q) -> Iterator[Due]:
    for period in Period.objects.collecting().filter(cpas).select_related("cpa"):
        if period.is_over:
            text = _("Upload and submit the readings of %(start)s to %(end)s. They are due by %(day)s.")
            message = Message(text, start=period.start, end=period.end, day=period.due_on)
            yield Due(period.cpa, f"data:{period.pk}", message, period.get_absolute_url(), period.due_on)


def audits_due(cpas: Q) -> Iterator[Due]:
    """Two a year means one for each half-year, even if the mill has not submitted it."""
    unaudited = Q(state=Period.State.SUBMITTED) | Q(state=Period.State.COLLECTING, audits=None)
    for period in Period.objects.credited().filter(cpas, unaudited).distinct().select_related("cpa"):
        if not period.is_open or period.cpa.today() > period.audit_due_on:
            text = _("Audit the half-year %(start)s to %(end)s. The audit is due by %(day)s.")
            message = Message(text, start=period.start, end=period.end, day=period.audit_due_on)
            key = f"audit:{period.pk}:{period.submitted_at.timestamp() if period.submitted_at else 0:.0f}"
            yield Due(period.cpa, key, message, period.get_absolute_url(), period.audit_due_on, mill=False)


def calibrations_due(cpas: Q) -> Iterator[Due]:
    for instrument in Instrument.objects.calibration_due().filter(cpas).select_related("cpa"):
        text = _("Have %(instrument)s calibrated and upload its certificate. None is valid from %(day)s.")
        message = Message(text, instrument=str(instrument), day=instrument.due_on)
        key, path = f"calibration:{instrument.pk}:{instrument.due_on}", instrument.get_absolute_url()
        yield Due(instrument.cpa, key, message, path, instrument.due_on - timedelta(1))


def lab_checks_due(cpas: Q) -> Iterator[Due]:
    under_way = Period.objects.filter(cpas, cpa__state__in=MONITORED, end__gte=timezone.localdate())
    for period in under_way.select_related("cpa"):
        cpa = period.cpa
        day = outside_check_due(cpa.pk, cpa.today())
        if (
            day
            and day - LAB_NOTICE <= cpa.today()
            and (plant := plant_today(cpa))
            and "cod_untreated" in needed_channels(plant)
        ):
            text = _("Have an outside laboratory check a COD sample, and enter its result. This is due by %(day)s.")
            lacking = cpa.periods.collecting().filter(end__gte=day).first() or period
            yield Due(cpa, f"lab:{cpa.pk}:{day}", Message(text, day=day), lacking.get_absolute_url(), day)


def actions_due(cpas: Q, notice: timedelta = ACTION_NOTICE) -> Iterator[Due]:
    actions = CorrectiveAction.objects.open().filter(audit__period__in=Period.objects.filter(cpas), response="")
    for action in actions.filter(due_on__lte=timezone.localdate() + notice).select_related("audit__period__cpa"):
        text = _("From the audit, for %(owner)s by %(day)s: %(action)s")
        message = Message(text, owner=action.owner, day=action.due_on, action=action.description)
        key = f"action:{action.pk}:{action.due_on}"
        yield Due(action.audit.period.cpa, key, message, action.get_absolute_url(), action.due_on)


def due_from_mills(cpas: Q) -> list[Due]:
    """For an operator's page, soonest first. A corrective action is shown from the day it is set."""
    due = [*data_due(cpas), *calibrations_due(cpas), *lab_checks_due(cpas), *actions_due(cpas, timedelta(days=36_500))]
    return sorted(due, key=lambda each: each.day)


def send_due() -> None:
    """Queue what has not been sent before: once when it comes due, and once more when it is late."""
    people = list(User.objects.filter(is_active=True))
    team = [user for user in people if user.role in TEAM]
    letters = []
    for source in (data_due, audits_due, calibrations_due, lab_checks_due, actions_due):
        for due in source(Q()):
            mill = _operators(people, due.cpa) if due.mill else []
            readers = mill + team if due.is_late or not mill else mill
            text = _("%(cpa)s, overdue: %(task)s") if due.is_late else "%(cpa)s: %(task)s"
            message = Message(text, cpa=str(due.cpa), task=due.message)
            letters += [(user, f"{due.key}:late" if due.is_late else due.key, message, due.path) for user in readers]
    _post(letters)


def announce_return(period: Period) -> None:
    text = _(
        "%(cpa)s: the half-year %(start)s to %(end)s was returned to you. Correct it and submit it again. %(reason)s"
    )
    message = Message(text, cpa=str(period.cpa), start=period.start, end=period.end, reason=period.returned_reason)
    key, path = f"return:{period.pk}:{timezone.now().timestamp()}", reverse("monitoring:period", args=[period.pk])
    people = User.objects.filter(is_active=True, organisation=period.cpa.operator_id)
    _post([(user, key, message, path) for user in _operators(people, period.cpa)])


def _operators(people: Iterable[User], cpa: Cpa) -> list[User]:
    return [user for user in people if user.role == Role.OPERATOR and user.organisation_id == cpa.operator_id]


def _post(letters: list[tuple[User, str, Message, str]]) -> None:
    with change():
        had = set(Reminder.objects.values_list("user", "key"))
        new = Reminder.objects.bulk_create(
            Reminder(user=user, key=key, message=message.to_json(), path=path)
            for user, key, message, path in letters
            if (user.pk, key) not in had
        )
        under_way = Job.objects.filter(function=f"{__name__}.send_letter", state__in=ACTIVE)
        carried = [
            pk for arguments in under_way.values_list("arguments", flat=True) for pk in arguments["reminder_ids"]
        ]
        # What a failed letter left unsent goes with the person's next one.
        waiting = Reminder.objects.filter(sent_at=None).exclude(pk__in=carried).values_list("pk", flat=True)
        for user_id in sorted({reminder.user_id for reminder in new}):
            enqueue(send_letter, user_id=user_id, reminder_ids=list(waiting.filter(user=user_id)))


def send_letter(user_id: int, reminder_ids: list[int]) -> None:
    """Marked as sent only once the letter has gone. A worker killed in between sends it again: twice, but not never."""
    user, unsent = User.objects.get(pk=user_id), Reminder.objects.filter(pk__in=reminder_ids, sent_at=None)
    if user.is_active and (reminders := list(unsent.order_by("pk"))):
        write_to(user, "monitoring/reminder_email.txt", reminders=reminders)
        unsent.update(sent_at=timezone.now())

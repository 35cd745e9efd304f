"""E-mails that tell one side what the other has done. Each is a job of its own, so a bad address stops no other."""

from django.db.models import Q

from accounts.models import TEAM, Role, User
from accounts.people import write_to
from cpas.models.registry import Cpa
from records.jobs import enqueue
from reports.models.report import Report
from reports.models.verification import Opinion, Round


def announce_release(report: Report) -> None:
    for user_id in _readers(report.period.cpa, team=False):
        enqueue(send_release, user_id=user_id, report_id=report.pk)


def announce_round(entry: Round) -> None:
    for user_id in _readers(entry.request.period.cpa, team=not entry.author.is_team):
        enqueue(send_round, user_id=user_id, round_id=entry.pk)


def announce_opinion(opinion: Opinion) -> None:
    for user_id in _readers(opinion.cpa, team=True):
        enqueue(send_opinion, user_id=user_id, opinion_id=opinion.pk, withdrawn=opinion.withdrawn_at is not None)


def send_release(user_id: int, report_id: int) -> None:
    _send(user_id, "release", Report.objects.get(pk=report_id))


def send_round(user_id: int, round_id: int) -> None:
    entry = Round.objects.get(pk=round_id)
    _send(user_id, "round", entry.report, round=entry)


def send_opinion(user_id: int, opinion_id: int, withdrawn: bool) -> None:
    opinion = Opinion.objects.get(pk=opinion_id)
    _send(user_id, "opinion", opinion.report, opinion=opinion, withdrawn=withdrawn)


def _readers(cpa: Cpa, *, team: bool) -> list[int]:
    side = Q(role__in=TEAM) if team else Q(role=Role.VERIFIER, organisation=cpa.verifier_id)
    return list(User.objects.filter(side, is_active=True).values_list("pk", flat=True))


def _send(user_id: int, letter: str, report: Report, **context: object) -> None:
    """Access may have been taken away while the job waited."""
    user = User.objects.get(pk=user_id)
    if user.is_active and Report.objects.visible_to(user).filter(pk=report.pk).exists():
        template = f"reports/verification/{letter}_email.txt"
        write_to(user, template, report=report, cpa=report.period.cpa, **context)

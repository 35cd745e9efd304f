"""What needs the coordinating entity today."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django.db.models import F, QuerySet
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from cpas.models.registry import Cpa
from cpas.models.screening import Match
from monitoring.models.audits import CorrectiveAction
from monitoring.models.findings import Finding
from monitoring.models.instruments import Instrument
from monitoring.models.periods import Period
from pages.wording import number, say
from reports.models.verification import VerifierRequest

SHOWN = 3


class Task(NamedTuple):
    cpa: Cpa
    what: str
    note: str
    url: str


class Queue(NamedTuple):
    title: str
    size: int
    first: list[Task]
    url: str


def queues() -> list[Queue]:
    """Each with its size and its most pressing few. Empty ones are left out."""
    periods, listed = (
        Period.objects.credited().select_related("cpa").order_by("end", "pk"),
        reverse("monitoring:periods"),
    )
    findings = Finding.objects.open().select_related("period__cpa")

    def waiting(title: str, state: str, page: str) -> Queue:
        rows = periods.filter(state=state)
        return _queue(title, rows, f"{listed}?state={state}", lambda row: _period(row, "", page))

    found = [
        _queue(_("Late data"), periods.late(), f"{listed}?state=late", lambda row: _period(row, _due(row.due_on))),
        _queue(
            _("Audits due"),
            periods.awaiting_audit(),
            f"{listed}?state=submitted",
            lambda row: _period(row, _due(row.audit_due_on)),
        ),
        _queue(
            _("Open findings, by tonnes at stake"),
            findings.order_by(F("tonnes_at_stake").desc(nulls_last=True), "pk"),
            reverse("monitoring:findings"),
            lambda row: Task(row.period.cpa, say(row.message), _tonnes(row.tonnes_at_stake), row.get_absolute_url()),
        ),
        _queue(
            _("Verifier requests to answer"),
            VerifierRequest.objects.filter(state="open").select_related("period__cpa").order_by("raised_at"),
            reverse("reports:requests") + "?state=open",
            lambda row: Task(row.period.cpa, str(row), "", row.get_absolute_url()),
        ),
        _queue(
            _("Possible duplicates to resolve"),
            Match.objects.unresolved().select_related("cpa"),
            reverse("cpas:matches"),
            lambda row: Task(row.cpa, str(row), row.strength, reverse("cpas:screening", args=[row.cpa_id])),
        ),
        _queue(
            _("Calibrations due"),
            Instrument.objects.calibration_due().select_related("cpa").order_by("due_on"),
            reverse("calibrations"),
            lambda row: Task(row.cpa, str(row), _due(row.due_on), row.get_absolute_url()),
        ),
        _queue(
            _("Overdue corrective actions"),
            CorrectiveAction.objects.overdue().select_related("audit__period__cpa"),
            reverse("monitoring:actions") + "?status=overdue",
            lambda row: Task(row.audit.period.cpa, str(row), _due(row.due_on), row.get_absolute_url()),
        ),
        waiting(_("Reports to prepare and sign off"), Period.State.AUDITED, "reports:period"),
        waiting(_("Reports to release"), Period.State.SIGNED_OFF, "reports:period"),
        waiting(_("Verified, awaiting issuance"), Period.State.VERIFIED, "reports:period"),
        _queue(
            _("Assessments reopened"),
            Cpa.objects.filter(reopened=True),
            reverse("cpas:list") + "?state=reopened",
            _assessment,
        ),
        _queue(
            _("CPAs in assessment"),
            Cpa.objects.filter(state=Cpa.State.IN_ASSESSMENT),
            reverse("cpas:list") + "?state=in_assessment",
            _assessment,
        ),
        _queue(
            _("Candidates to assess"),
            Cpa.objects.filter(state=Cpa.State.CANDIDATE),
            reverse("cpas:list") + "?state=candidate",
            lambda row: Task(row, row.owner, "", row.get_absolute_url()),
        ),
    ]
    return [queue for queue in found if queue.size]


def _queue(title: str, rows: QuerySet, url: str, task: Callable[[Any], Task]) -> Queue:
    return Queue(title, rows.count(), [task(row) for row in rows[:SHOWN]], url)


def _period(period: Period, note: str, page: str = "monitoring:period") -> Task:
    days = f"{date_format(period.start)} – {date_format(period.end)}"
    return Task(period.cpa, days, note, reverse(page, args=[period.pk]))


def _assessment(cpa: Cpa) -> Task:
    return Task(cpa, cpa.owner, "", reverse("cpas:eligibility", args=[cpa.pk]))


def _due(day: Any) -> str:
    return _("due %(day)s") % {"day": date_format(day)}


def _tonnes(tonnes: float | None) -> str:
    return "" if tonnes is None else f"{number(tonnes)} tCO₂e"

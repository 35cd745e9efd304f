"""Who audited and who signed. It is all that a signed report adds to its draft."""

from dataclasses import dataclass
from datetime import date, datetime

from django.utils import translation

from reports.facts import evidence
from reports.models.report import Report
from reports.record import Evidence


@dataclass(frozen=True)
class Audited:
    reference: str
    held_on: date
    auditor: str
    on_site: bool
    outcome: str
    conclusion: str
    file: Evidence | None


@dataclass(frozen=True)
class Approval:
    audits: list[Audited]
    signed_by: str
    signed_at: datetime | None

    @property
    def evidence(self) -> list[Evidence]:
        return [audit.file for audit in self.audits if audit.file]


def approval_of(report: Report) -> Approval:
    closed = report.period.audits.filter(closed_at__lte=report.signed_at or report.prepared_at)
    with translation.override("en"):
        audits = [
            Audited(
                str(audit),
                audit.held_on,
                audit.auditor.name,
                audit.on_site,
                audit.get_state_display(),
                audit.conclusion,
                evidence("audits", audit.pdf) if audit.pdf else None,
            )
            for audit in closed.select_related("auditor", "pdf")
        ]
    return Approval(audits, report.signed_by.name if report.signed_by else "", report.signed_at)

"""Verification as it appears on the pages of a period and of a report."""

from decimal import Decimal
from typing import Any

from django import template

from monitoring.models.periods import Period
from pages.wording import number
from reports.ledger.issuance import unissued
from reports.models.issuance import Issuance
from reports.models.report import Report
from reports.verification import opinions, requests

register = template.Library()


@register.inclusion_tag("reports/verification/_forward_actions.html", takes_context=True)
def forward_actions(context: template.Context, period: Period) -> dict[str, Any]:
    """What the verifier asked for in earlier periods. Nothing if there is none."""
    return {"actions": requests.forward_actions(period), "user": context["user"]}


@register.simple_tag
def verification_of(report: Report) -> dict[str, Any]:
    given = list(report.opinions.select_related("author", "body", "file"))
    opinion = next((each for each in given if not each.withdrawn_at), None)
    vintages = [(vintage, unissued(vintage)) for vintage in opinion.vintages.all()] if opinion else []
    issuances = Issuance.objects.filter(vintage__opinion__report=report).select_related("vintage").order_by("pk")
    return {
        "requests": report.period.requests.select_related("report").order_by("kind", "number"),
        "latest": requests.latest_released(report.period),
        "obstacles": opinions.obstacles(report),
        "opinion": opinion,
        "withdrawn": [each for each in given if each.withdrawn_at],
        "vintages": [{"row": row, "issued": row.tonnes - left, "left": left} for row, left in vintages],
        "issuances": issuances,
        "has_issued": any(left < row.tonnes for row, left in vintages),
    }


@register.filter
def per_cent(share: Decimal) -> str:
    """With as many decimals as it has."""
    return f"{number(share, len(f'{share.normalize():f}'.partition('.')[2]))} %"

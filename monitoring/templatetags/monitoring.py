from typing import Any

from django import template
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from calculation import units
from calculation.messages import Message
from monitoring import fingerprints, kinds
from monitoring.models.findings import Finding
from pages.wording import say

register = template.Library()
register.filter("unit", units.display)
register.filter("alike", Finding.alike)
register.filter("copied_from", fingerprints.source_of)


@register.filter
def figure(value: float) -> str:
    """With as many decimals as it needs."""
    return say(Message("%(value)s", value=float(value)))


@register.filter
def remedies(finding: Finding, offered: dict[str, Any]) -> list[tuple[str, str]]:
    """Links to the forms that could cure a finding, of those that are `offered`, with its channel filled in."""
    if kinds.topic_of(finding.code) == "calibration":
        return [(_("Open the monitoring plan"), reverse("monitoring:plan", args=[finding.period.cpa_id]))]
    known = {"channel": finding.channel}
    return [
        (offered[name], f"{reverse('monitoring:declare', args=[finding.period_id, name])}?{urlencode(known)}")
        for name in kinds.declarations_for(finding.code, finding.channel)
        if name in offered
    ]

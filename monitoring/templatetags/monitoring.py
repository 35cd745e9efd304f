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
    links, known = [], urlencode({"channel": finding.channel})
    if finding.code in kinds.CURED_BY_HAND and finding.period.is_open:
        links.append((_("Enter values by hand"), reverse("monitoring:upload_by_hand", args=[finding.period_id])))
    if finding.code == "other_period":
        links.append((_("Open the file"), reverse("monitoring:upload", args=[finding.key.rpartition(":")[2]])))
    return links + [
        (offered[name], f"{reverse('monitoring:declare', args=[finding.period_id, name])}?{known}")
        for name in kinds.declarations_for(finding.code, finding.channel)
        if name in offered
    ]

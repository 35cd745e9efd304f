"""Explaining and accepting a finding."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import Request, allow
from monitoring import findings
from monitoring.models.findings import Explanation, Finding
from monitoring.models.periods import Period
from monitoring.views.declarations import offered
from monitoring.views.scope import TEAM_AND_MILL, EvidenceField, period_for, record_for
from pages.forms import Form, action, bind, form_page

SHOWN_AT_FIRST = 4


class ExplanationForm(Form):
    text = forms.CharField(label=_("Explanation"), widget=forms.Textarea, max_length=4000)
    file = EvidenceField()
    alike = forms.BooleanField(required=False)
    # The finding's words when the page was drawn, so that nobody accepts what they have not read.
    seen = forms.CharField(widget=forms.HiddenInput, required=False, strip=False)


def findings_of(period: Period) -> dict[str, Any]:
    """Each finding with its explanations, in three lists: the gravest, the lesser, and those that ask for nothing."""
    written = list(period.explanations.filter(withdrawn=False).select_related("written_by", "file"))
    pressing: list[tuple[Finding, list[Explanation]]] = []
    settled = pressing.copy()
    every = list(period.findings.gravest_first())
    for finding in every:
        quiet = finding.severity == Finding.Severity.INFO or finding.status == Finding.Status.ACCEPTED
        (settled if quiet else pressing).append((finding, [each for each in written if each.key == finding.key]))
    blocking = sum(finding.blocks for finding, _said in pressing)
    # One outage of a logger gives a finding for each channel, which would crowd out the other troubles.
    first: list[Finding] = []
    for finding, _said in pressing:
        if len(first) < max(blocking + 2, SHOWN_AT_FIRST) and not any(each.alike([finding]) for each in first):
            first.append(finding)
    return {
        "pressing": [pair for pair in pressing if pair[0] in first],
        "lesser": [pair for pair in pressing if pair[0] not in first],
        "settled": settled,
        "blocking": blocking,
        "unexplained": sum(finding.status == Finding.Status.OPEN for finding, _said in pressing),
        "every": every,
    }


@allow(*TEAM_AND_MILL)
def finding_page(request: Request, pk: int, key: str) -> HttpResponse:
    period = period_for(request, pk)
    back = f"{period.get_absolute_url()}#findings"
    finding = period.findings.filter(key=key.replace("\0", "")).first()
    if finding is None:
        messages.info(request, _("That finding is no longer there: newer data has cured it."))
        return redirect(period)
    accepts = "accept" in request.POST

    def act(form: ExplanationForm) -> None:
        text, file, seen = (form.cleaned_data[name] for name in ("text", "file", "seen"))
        if accepts and seen.split() != str(finding).split():
            raise forms.ValidationError(_("This finding has changed in the meantime. Read it again."))
        for each in [finding, *(finding.alike(period.findings.all()) if form.cleaned_data["alike"] else [])]:
            findings.explain(each, request.user, text, file, accepts=accepts)

    return form_page(
        request,
        bind(request, ExplanationForm),
        act,
        title=_("Finding"),
        done=_("The finding is accepted.") if accepts else _("Your explanation is saved."),
        back=back,
        template="monitoring/finding.html",
        period=period,
        finding=finding,
        offered=offered(period, request.user),
        every=list(period.findings.all()),
        explanations=findings.explanations_of(finding),
        tab="monitoring:period",
    )


@allow(*TEAM_AND_MILL)
@require_POST
def withdraw_explanation(request: Request, pk: int) -> HttpResponse:
    explanation = record_for(request, Explanation, pk, "period__cpa")
    back = explanation.period.get_absolute_url()
    return action(
        request, lambda: findings.withdraw_explanation(explanation, request.user), back=back, done=_("Withdrawn.")
    )


urlpatterns = [
    path("periods/<int:pk>/findings/<path:key>/", finding_page, name="finding"),
    path("explanations/<int:pk>/withdraw/", withdraw_explanation, name="withdraw_explanation"),
]

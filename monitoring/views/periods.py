"""A period's pages: the team's overview, the operator's one plain page, and the charts."""

from functools import partial
from typing import Any

from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import TEAM, Request, allow
from accounts.models import Role
from calculation.result import TERMS
from cpas.design import design_in_force
from cpas.models.registry import Cpa
from monitoring import coverage, reminders, submission
from monitoring.models.findings import Review
from monitoring.models.periods import Period
from monitoring.periods import MOVES, next_period, open_due_periods
from monitoring.running import current_review
from monitoring.steps import next_step
from monitoring.views.declarations import declared, offered
from monitoring.views.findings import findings_of
from monitoring.views.scope import TEAM_AND_MILL, period_for
from pages import charts
from pages.forms import ReasonForm, action, bind, form_page

HEADLINE_TERMS = ("BE", "PE", "LE", "MD", "ER_treatment", "ER_utilisation", "ER")


def _calendar(period: Period, review: Review | None, wide: int) -> str:
    if review is None or not review.days:
        return ""
    return charts.responsive(partial(coverage.calendar, review.days, period.start, period.end), wide)


def _standing(request: Request, period: Period) -> dict[str, Any]:
    review = current_review(period)
    return {
        "period": period,
        "review": review,
        "step": next_step(period),
        "described": design_in_force(period.cpa, period.start) is not None,
        "hindrances": submission.hindrances(period) if period.is_open else [],
        "declarations": declared(period),
        "offered": offered(period, request.user),
        "calendar": _calendar(period, review, 1000 if request.user.is_team else 720),
    } | findings_of(period)


@allow(*TEAM_AND_MILL)
def period_page(request: Request, pk: int) -> HttpResponse:
    period = period_for(request, pk)
    if not request.user.is_team:
        return _operator_page(request, period)
    context = _standing(request, period)
    terms = context["review"].terms if context["review"] else {}
    context |= {
        "terms": [(TERMS[name], terms[name]) for name in HEADLINE_TERMS if terms.get(name) or (terms and name == "ER")],
        "audits": period.audits.select_related("auditor").defer("record", "sample", "checklist"),
        "returnable": Period.State.COLLECTING in MOVES[period.state],
    }
    return render(request, "monitoring/period.html", context)


@allow(Role.OPERATOR)
def operator_home(request: Request) -> HttpResponse:
    """Opens on the half-year that needs the operator most: a returned one, or else the oldest still collecting."""
    cpas = Cpa.objects.visible_to(request.user)
    for cpa in cpas:
        open_due_periods(cpa)
    periods = Period.objects.visible_to(request.user).credited().select_related("cpa").order_by("start", "cpa")
    period = periods.collecting().exclude(returned_reason="").first() or periods.collecting().first() or periods.last()
    if period is None:
        waiting = [(cpa, next_period(cpa) if cpa.included_on else None) for cpa in cpas]
        return render(request, "monitoring/operator_waiting.html", {"title": _("My plant"), "waiting": waiting})
    return _operator_page(request, period)


def _operator_page(request: Request, period: Period) -> HttpResponse:
    cpas = Cpa.objects.visible_to(request.user)
    periods = Period.objects.visible_to(request.user).credited().select_related("cpa").order_by("cpa", "-start")
    context = {
        "due": reminders.due_from_mills(Q(cpa__in=cpas)),
        "periods": periods,
        "several_plants": len({each.cpa_id for each in periods}) > 1,
    }
    return render(request, "monitoring/operator.html", _standing(request, period) | context)


@allow(*TEAM_AND_MILL)
def charts_page(request: Request, pk: int) -> HttpResponse:
    period = period_for(request, pk)
    review = current_review(period)
    lines = coverage.line_charts(review.days if review else [], period.start, period.end)
    drawn = [(caption, charts.responsive(draw, 500)) for caption, draw in lines]
    context = {"period": period, "review": review, "step": next_step(period), "title": _("Charts"), "charts": drawn}
    return render(request, "monitoring/charts.html", context)


@allow(*TEAM_AND_MILL)
@require_POST
def submit(request: Request, pk: int) -> HttpResponse:
    period = period_for(request, pk)
    done = _("Submitted. Staff will now audit this half-year.")
    return action(request, lambda: submission.submit(period, request.user), back=period.get_absolute_url(), done=done)


@allow(*TEAM)
def return_period(request: Request, pk: int) -> HttpResponse:
    period = period_for(request, pk)
    return form_page(
        request,
        bind(request, ReasonForm),
        lambda form: submission.return_period(period, form.cleaned_data["reason"]),
        title=_("Return the period for correction"),
        intro=_(
            "The mill gets your reasons by e-mail and can change its data again. "
            "The period then needs a new audit, and any report of it is superseded."
        ),
        submit=_("Return the period"),
        done=_("The period is returned."),
        back=period.get_absolute_url(),
        template="monitoring/form.html",
        period=period,
        tab="monitoring:period",
    )


urlpatterns = [
    path("my-plant/", operator_home, name="operator_home"),
    path("periods/<int:pk>/", period_page, name="period"),
    path("periods/<int:pk>/charts/", charts_page, name="charts"),
    path("periods/<int:pk>/submit/", submit, name="submit"),
    path("periods/<int:pk>/return/", return_period, name="return"),
]

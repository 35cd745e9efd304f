"""The verifier's home, and recording or withdrawing an opinion."""

from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.db.models import Case, Count, Exists, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.functions import Coalesce
from django.http import FileResponse, Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from accounts.access import TEAM, Request, allow
from accounts.models import Role, User
from cpas.models.registry import Cpa
from monitoring.models.periods import Period
from pages.forms import Form, ReasonForm, bind, form_page
from pages.lists import NumberColumn, PeriodColumn, list_page
from pages.templatetags.pages import badge
from pages.wording import number
from records.files import download
from reports.holds import shown_holds
from reports.models.report import Report
from reports.models.verification import Opinion, VerifierRequest
from reports.verification import opinions
from reports.views.fields import WholeNumberField, stored

# What a released report waits for, the verifier's own work first: tone and label.
TURNS = {
    "1-verify": ("warn", _("To verify")),
    "2-answers": ("busy", _("Awaiting answers")),
    "3-correction": ("busy", _("Being corrected")),
    "4-negative": ("bad", _("Negative opinion")),
    "5-verified": ("good", _("Verified")),
}


def assigned_reports(user: User) -> QuerySet[Report]:
    """The latest released version of each period, with whose `turn` it is and its `unclosed` requests."""
    later = Report.objects.filter(period=OuterRef("period"), version__gt=OuterRef("version"), released_at__isnull=False)
    standing = Opinion.objects.filter(report=OuterRef("pk"), withdrawn_at=None)
    requests = VerifierRequest.objects.filter(period=OuterRef("period"))
    turn = Case(
        When(period__state__in=[Period.State.VERIFIED, Period.State.ISSUED], then=Value("5-verified")),
        When(state=Report.State.SUPERSEDED, then=Value("3-correction")),
        When(Exists(standing), then=Value("4-negative")),
        When(Exists(requests.blocking().filter(state=VerifierRequest.State.OPEN)), then=Value("2-answers")),
        default=Value("1-verify"),
    )
    unclosed = Subquery(requests.unclosed().values("period").annotate(count=Count("pk")).values("count"))
    reports = Report.objects.visible_to(user).filter(Q(state=Report.State.RELEASED) | ~Exists(later))
    reports = reports.annotate(turn=turn, unclosed=Coalesce(unclosed, 0)).prefetch_related("period__cpa")
    return reports.order_by("turn", "-released_at")


class AssignedTable(tables.Table):
    cpa = tables.Column(
        _("CPA"),
        accessor="period__cpa",
        order_by="period__cpa__reference",
        linkify=lambda record: record.get_absolute_url(),
    )
    period = PeriodColumn()
    version = NumberColumn(_("Version"))
    credits = NumberColumn(_("Claimed (tCO₂e)"))
    turn = tables.Column(_("Status"))
    unclosed = NumberColumn(_("Requests not closed"))
    evidence = tables.TemplateColumn(
        template_name="reports/verification/_evidence.html",
        verbose_name=pgettext_lazy("verb", "Open"),
        orderable=False,
        exclude_from_export=True,
    )

    def render_turn(self, value: str, record: Report) -> str:
        cpa, turn = record.period.cpa, badge(TURNS[value][0], self.value_turn(value))
        suspended = cpa.state == Cpa.State.SUSPENDED
        return format_html("{} {}", turn, badge(cpa.state, cpa.get_state_display())) if suspended else turn

    def value_turn(self, value: str) -> str:
        return str(TURNS[value][1])


class AssignedFilter(django_filters.FilterSet):
    turn = django_filters.ChoiceFilter(label=_("Status"), choices=[(key, turn[1]) for key, turn in TURNS.items()])


class OpinionForm(Form):
    outcome = forms.ChoiceField(
        label=_("Opinion"),
        widget=forms.RadioSelect,
        choices=[
            (Opinion.Outcome.POSITIVE, _("Positive: the tonnes below are verified")),
            (Opinion.Outcome.NEGATIVE, _("Negative: no tonnes are verified")),
        ],
    )
    statement = forms.CharField(
        label=_("Statement"),
        widget=forms.Textarea({"rows": 5}),
        max_length=20_000,
        help_text=_("Your conclusion, and the reason for any tonnes that you do not verify."),
    )
    file = forms.FileField(label=_("Verification report"), required=False)

    def __init__(self, *args: Any, report: Report, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.years = {f"vintage_{year}": year for year in opinions.claimed_by_vintage(report)}
        for year, claimed in opinions.claimed_by_vintage(report).items():
            self.fields[f"vintage_{year}"] = WholeNumberField(
                label=_("Verified for vintage %(year)s (tCO₂e)") % {"year": year},
                help_text=_("The report claims %(claimed)s tCO₂e.") % {"claimed": number(claimed)},
                initial=claimed,
                required=False,
            )
        self.order_fields(["outcome", *self.years])

    def verified(self) -> dict[int, int]:
        given = {year: self.cleaned_data[name] for name, year in self.years.items()}
        return {year: tonnes for year, tonnes in given.items() if tonnes is not None}


@allow(Role.VERIFIER)
def verifier_home(request: Request) -> HttpResponseBase:
    answered = VerifierRequest.objects.visible_to(request.user).filter(state=VerifierRequest.State.ANSWERED)
    released = Report.objects.visible_to(request.user).filter(period__cpa=OuterRef("pk"))
    silent = Cpa.objects.visible_to(request.user).exclude(Exists(released)).filter(state=Cpa.State.INCLUDED)
    return list_page(
        request,
        assigned_reports(request.user),
        AssignedTable,
        title=_("Assigned reports"),
        empty=_("No report has been released to your organisation yet. Each one appears here on release."),
        search=["period__cpa__reference", "period__cpa__name"],
        filters=AssignedFilter,
        template="reports/verification/home.html",
        answered=answered.select_related("period__cpa").order_by("raised_at")[:8],
        answered_count=answered.count(),
        silent=silent[:25],
        silent_count=silent.count(),
    )


@allow(Role.VERIFIER)
def record_opinion(request: Request, pk: int) -> HttpResponse:
    report = get_object_or_404(Report.objects.visible_to(request.user), pk=pk)
    if request.method == "GET" and (obstacles := opinions.obstacles(report)):
        messages.error(request, " ".join(obstacles))
        return redirect(report)

    def act(form: OpinionForm) -> None:
        outcome, statement, file = (form.cleaned_data[name] for name in ("outcome", "statement", "file"))
        opinions.record_opinion(report, request.user, outcome, statement, form.verified(), file and stored(file))

    return form_page(
        request,
        bind(request, OpinionForm, report=report),
        act,
        title=_("Record the opinion"),
        back=report.get_absolute_url(),
        submit=_("Record the opinion"),
        done=_("The opinion is recorded."),
        intro=_("You can withdraw an opinion until credits are issued on it."),
        template="reports/verification/form.html",
        report=report,
        holds=shown_holds(report.period.cpa),
    )


def visible_opinion(request: Request, pk: int) -> Opinion:
    return get_object_or_404(Opinion, pk=pk, report__in=Report.objects.visible_to(request.user))


@allow(Role.VERIFIER)
def withdraw_opinion(request: Request, pk: int) -> HttpResponse:
    opinion = visible_opinion(request, pk)
    return form_page(
        request,
        bind(request, ReasonForm),
        lambda form: opinions.withdraw_opinion(opinion, request.user, form.cleaned_data["reason"]),
        title=_("Withdraw the opinion"),
        back=opinion.report.get_absolute_url(),
        submit=_("Withdraw the opinion"),
        done=_("The opinion is withdrawn."),
        intro=_("It stays on record with your reason, and its tonnes no longer count as verified."),
        template="reports/verification/form.html",
        report=opinion.report,
    )


@allow(*TEAM, Role.VERIFIER)
def opinion_file(request: Request, pk: int) -> FileResponse:
    opinion = visible_opinion(request, pk)
    if opinion.file is None:
        raise Http404
    return download(opinion.file, opinion)


urlpatterns = [
    path("verifier/", verifier_home, name="verifier_home"),
    path("reports/<int:pk>/opinion/", record_opinion, name="record_opinion"),
    path("opinions/<int:pk>/withdraw/", withdraw_opinion, name="withdraw_opinion"),
    path("opinions/<int:pk>/file/", opinion_file, name="opinion_file"),
]

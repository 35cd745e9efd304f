"""Asking for a programme report, following it and downloading it."""

from datetime import date
from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.db.models import Count, Exists, OuterRef, Q, QuerySet, Sum
from django.http import FileResponse, Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import path, re_path, reverse
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _
from django_htmx.http import HttpResponseClientRefresh

from accounts.access import TEAM, Request, allow
from cpas.models.registry import Cpa
from monitoring.models.periods import Period
from pages.forms import Form, bind, form_page
from pages.lists import NumberColumn, PeriodColumn, StateColumn, list_page
from pages.templatetags.pages import badge
from pages.wording import say
from records.files import download
from records.models import Job
from reports.consolidation.document import contributions_to
from reports.consolidation.gathering import assemble_when_ready, request_consolidation
from reports.models.consolidation import Consolidation, Contribution


class ConsolidationTable(tables.Table):
    days = tables.Column(_("Days covered"), accessor="first_day", linkify=lambda record: record.get_absolute_url())
    cpas = NumberColumn(_("CPAs"))
    requested_by = tables.Column(_("Requested by"), order_by="requested_by__name")
    requested_at = tables.Column(_("Requested at"))
    pdf_id = tables.Column(_("Status"), empty_values=())

    def render_days(self, record: Consolidation) -> str:
        return f"{date_format(record.first_day)} – {date_format(record.last_day)}"

    def render_pdf_id(self, record: Consolidation) -> str:
        state = self._state(record)
        return badge(state, str(state.label))

    def value_pdf_id(self, record: Consolidation) -> str:
        return str(self._state(record).label)

    def _state(self, record: Consolidation) -> Job.State:
        return Job.State(record.job.state) if record.job else Job.State.RUNNING


class ConsolidationFilter(django_filters.FilterSet):
    day = django_filters.DateFilter(label=_("Covering the day"), method="covering")

    class Meta:
        form = Form

    def covering(self, rows: QuerySet[Consolidation], name: str, day: date) -> QuerySet[Consolidation]:
        return rows.filter(first_day__lte=day, last_day__gte=day)


class ContributionTable(tables.Table):
    cpa = tables.Column(_("CPA"), accessor="member__cpa", order_by="member__cpa__reference", linkify=True)
    period = PeriodColumn(linkify=True)
    outcome = StateColumn(_("Outcome"))
    report = tables.Column(
        _("Report"), order_by="report__version", linkify=True, attrs={"td": {"class": "text-nowrap"}}
    )
    credits = NumberColumn(_("Credits (tCO₂e)"), accessor="report__credits")
    reasons = tables.Column(_("Reason"), orderable=False)

    def render_report(self, value: Any) -> str:
        return _("Version %(version)s") % {"version": value.version}

    def render_reasons(self, value: list[dict[str, Any]]) -> str:
        return " ".join(map(say, value))


class ContributionFilter(django_filters.FilterSet):
    outcome = django_filters.ChoiceFilter(label=_("Outcome"), choices=Contribution.Outcome.choices)


class ConsolidationForm(Form):
    first_day = forms.DateField(label=_("First day"))
    last_day = forms.DateField(label=_("Last day"))
    cpas = forms.ModelMultipleChoiceField(
        Cpa.objects.filter(Exists(Period.objects.filter(cpa=OuterRef("pk"))) | Q(state=Cpa.State.INCLUDED)),
        label=_("CPAs"),
        widget=forms.CheckboxSelectMultiple,
        required=False,
        help_text=_("Tick none to take them all."),
    )

    def chosen(self) -> list[Cpa]:
        return list(self.cleaned_data["cpas"] or self.fields["cpas"].queryset)  # type: ignore[attr-defined]


def last_half_year() -> dict[str, Any]:
    today = timezone.localdate()
    if today.month > 6:
        return {"first_day": date(today.year, 1, 1), "last_day": date(today.year, 6, 30)}
    return {"first_day": date(today.year - 1, 7, 1), "last_day": date(today.year - 1, 12, 31)}


@allow(*TEAM)
def consolidation_list(request: Request) -> HttpResponseBase:
    return list_page(
        request,
        Consolidation.objects.select_related("requested_by", "job").annotate(cpas=Count("members")).order_by("-pk"),
        ConsolidationTable,
        title=_("Programme reports"),
        empty=_("A programme report adds up the monitoring reports of the CPAs that you choose. There is none yet."),
        search=["requested_by__name", "first_day", "last_day"],
        filters=ConsolidationFilter,
        template="reports/consolidation/list.html",
    )


@allow(*TEAM)
def new_consolidation(request: Request, like: int | None = None) -> HttpResponse:
    initial = last_half_year()
    if like:
        earlier = get_object_or_404(Consolidation, pk=like)
        cpas = list(earlier.members.values_list("cpa", flat=True))
        initial = {"first_day": earlier.first_day, "last_day": earlier.last_day, "cpas": cpas}

    def act(form: ConsolidationForm) -> str:
        days = form.cleaned_data["first_day"], form.cleaned_data["last_day"]
        return request_consolidation(form.chosen(), *days, request.user).get_absolute_url()

    return form_page(
        request,
        bind(request, ConsolidationForm, initial=initial),
        act,
        title=_("New programme report"),
        back=reverse("reports:consolidated"),
        crumb=_("Programme reports"),
        submit=_("Generate the report"),
        intro=_("It takes each audited period that lies within these days. One that has no report yet gets a draft."),
        template="reports/consolidation/form.html",
    )


def _summary(consolidation: Consolidation) -> dict[str, int]:
    Outcome = Contribution.Outcome
    return contributions_to(consolidation).aggregate(
        cpas=Count("member", filter=Q(pdf__isnull=False), distinct=True),
        claimed=Sum("report__credits", filter=Q(outcome=Outcome.INCLUDED), default=0),
        draft=Sum("report__credits", filter=Q(outcome=Outcome.DRAFT)),
        absent=Count("pk", filter=Q(pdf=None)),
    )


@allow(*TEAM)
def consolidation_page(request: Request, pk: int) -> HttpResponseBase:
    consolidation = get_object_or_404(Consolidation, pk=pk)
    assemble_when_ready(consolidation)
    progress = consolidation.members.aggregate(all=Count("pk"), done=Count("pk", filter=Q(done=True)))
    context = {"consolidation": consolidation, "progress": progress}
    if "HX-Request" in request.headers:
        if consolidation.job:
            return HttpResponseClientRefresh()
        return render(request, "reports/consolidation/_progress.html", context)
    return list_page(
        request,
        contributions_to(consolidation),
        ContributionTable,
        title=_("Programme report"),
        empty=_("Each CPA is listed here once its work is done."),
        search=["member__cpa__reference", "member__cpa__name"],
        filters=ContributionFilter,
        template="reports/consolidation/detail.html",
        summary=consolidation.pdf and _summary(consolidation),
        **context,
    )


@allow(*TEAM)
def consolidation_file(request: Request, pk: str, kind: str) -> FileResponse:
    consolidation = get_object_or_404(Consolidation, pk=pk)
    if (file := getattr(consolidation, kind)) is None:
        raise Http404
    return download(file, consolidation)


urlpatterns = [
    path("programme-reports/", consolidation_list, name="consolidated"),
    path("programme-reports/new/", new_consolidation, name="new_consolidation"),
    path("programme-reports/<int:pk>/", consolidation_page, name="consolidation"),
    path("programme-reports/<int:like>/again/", new_consolidation, name="repeat_consolidation"),
    re_path(
        r"^programme-reports/(?P<pk>[0-9]+)/(?P<kind>pdf|archive)/$", consolidation_file, name="consolidation_file"
    ),
]

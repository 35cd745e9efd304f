"""The list of reports, a report's page, and preparing, signing off and releasing it."""

from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST
from django_stubs_ext import StrOrPromise

from accounts.access import TEAM, Request, allow
from accounts.models import Role
from monitoring.kinds import INCALCULABLE
from monitoring.models.periods import Period
from monitoring.steps import next_step
from pages.forms import Form, ModelForm, action, bind, form_page
from pages.lists import NOWRAP, NumberColumn, PeriodColumn, StateColumn, list_page
from records.files import download as send
from reports import narratives, preparation, signoff
from reports.approval import approval_of
from reports.frozen import load, stored
from reports.holds import shown_holds
from reports.models.narrative import Narrative
from reports.models.report import Report
from reports.record import Evidence
from reports.trace import term_table

READERS = (*TEAM, Role.VERIFIER)


def visible_report(request: Request, pk: int, **where: Any) -> Report:
    reports = Report.objects.visible_to(request.user).select_related(
        "period__cpa", "record", "prepared_by", "signed_by"
    )
    return get_object_or_404(reports, pk=pk, **where)


def _period(request: Request, pk: int) -> Period:
    return get_object_or_404(Period.objects.visible_to(request.user).select_related("cpa"), pk=pk)


class ReportTable(tables.Table):
    period__cpa__reference = tables.Column(_("CPA"), linkify=True, attrs=NOWRAP)
    period__cpa__name = tables.Column(_("Name"))
    period = PeriodColumn()
    version = NumberColumn(_("Version"))
    state = StateColumn(_("Status"))
    credits = NumberColumn(_("Credits (tCO₂e)"))
    prepared_by = tables.Column(_("Prepared by"), order_by="prepared_by__name")
    prepared_at = tables.DateColumn(verbose_name=_("Prepared on"), attrs=NOWRAP)
    carry_changed = tables.Column(_("Note"))

    def render_carry_changed(self, record: Report) -> Any:
        if record.state == Report.State.PREPARING and record.job and record.job.state == "failed":
            return _("Could not be finished")
        return _("An earlier period was corrected") if record.carry_changed else ""


class ReportFilter(django_filters.FilterSet):
    state = django_filters.ChoiceFilter(
        label=_("Status"), choices=Report.State.choices, empty_label=_("Current versions")
    )


@allow(*TEAM)
def report_list(request: Request) -> HttpResponseBase:
    reports = Report.objects.all() if request.GET.get("state") else Report.objects.live()
    return list_page(
        request,
        reports.select_related("period__cpa", "prepared_by", "job").order_by("-pk"),
        ReportTable,
        title=_("Monitoring reports"),
        empty=_("No report yet. Open a submitted period, and prepare its report on the Report tab."),
        search=["period__cpa__reference", "period__cpa__name"],
        filters=ReportFilter,
    )


def _evidence(report: Report) -> list[Evidence]:
    return [*load(report).facts.evidence, *approval_of(report).evidence]


def _report_page(request: Request, period: Period, report: Report | None) -> HttpResponse:
    versions = list(Report.objects.visible_to(request.user).filter(period=period).order_by("-version"))
    context: dict[str, Any] = {"period": period, "report": report, "versions": versions, "tab": "reports:period"}
    context["step"] = next_step(period)
    context["obstacle"] = preparation.obstacle(period)
    context["incalculable"] = period.findings.filter(code__in=INCALCULABLE)
    context["needs_reason"] = preparation.standing_reason(period) == ""
    if report and report.signed_at and report.is_live and period.state != Period.State.ISSUED:
        context["holds"] = shown_holds(period.cpa)
    if report and report.record:
        frozen = load(report)
        earlier = (each for each in versions if each.version < report.version and each.record_id)
        context |= {"frozen": frozen, "terms": term_table(frozen.result), "evidence": _evidence(report)}
        context["earlier"] = next(earlier, None)
        if report.state == Report.State.DRAFT:
            context["outdated"] = signoff.outdated(report)
            context["obstacles"] = signoff.obstacles(report)
            context["barred"] = signoff.barred(report, request.user)
    return render(request, "reports/report/page.html", context)


@allow(*READERS)
def detail(request: Request, pk: int) -> HttpResponse:
    report = visible_report(request, pk)
    return _report_page(request, report.period, report)


@allow(*TEAM)
def period_report(request: Request, pk: int) -> HttpResponse:
    period = _period(request, pk)
    return _report_page(request, period, period.reports.live().first())


class VersionForm(Form):
    reason = forms.CharField(
        label=_("What is corrected, and why"),
        widget=forms.Textarea,
        max_length=2000,
        help_text=_("The new version prints this, with the terms that moved."),
    )


@allow(*TEAM)
@require_POST
def prepare(request: Request, pk: int) -> HttpResponse:
    period = _period(request, pk)
    back = reverse("reports:period", args=[pk])
    return action(request, lambda: preparation.request_report(period, request.user), back=back)


@allow(*TEAM)
def correct(request: Request, pk: int) -> HttpResponse:
    period = _period(request, pk)
    return form_page(
        request,
        bind(request, VersionForm),
        lambda form: preparation.request_report(period, request.user, form.cleaned_data["reason"]),
        title=_("Prepare a corrected version"),
        intro=_(
            "The new version supersedes the signed one and needs a new sign-off. To change readings, shutdowns or "
            "deviations, first return the period on its Overview tab and audit it again."
        ),
        submit=_("Prepare the new version"),
        back=reverse("reports:period", args=[pk]),
        template="monitoring/form.html",
        period=period,
        tab="reports:period",
    )


class NarrativeForm(ModelForm):
    class Meta:
        model = Narrative
        fields = Narrative.PARTS
        widgets = dict.fromkeys(Narrative.PARTS, forms.Textarea(attrs={"rows": 5, "lang": "en"}))


@allow(*TEAM)
def narrative(request: Request, pk: int) -> HttpResponse:
    period = _period(request, pk)
    latest = narratives.latest_narrative(period)
    intro: StrOrPromise = _(
        "Write in English. The report adds your words to what it says by itself, so any part may stay empty."
    )
    if latest and latest.period_id != period.pk:
        taken = _("This is the text of period %(number)s. Bring it up to date before you save it.")
        intro = f"{taken % {'number': latest.period.number}} {intro}"
    return form_page(
        request,
        bind(request, NarrativeForm, initial={part: getattr(latest, part, "") for part in Narrative.PARTS}),
        lambda form: narratives.save_narrative(period, **form.cleaned_data),
        title=_("The report's narrative"),
        intro=intro,
        done=_("The narrative is saved. It goes into the next draft that you prepare."),
        back=reverse("reports:period", args=[pk]),
        template="monitoring/form.html",
        period=period,
        tab="reports:period",
    )


@allow(Role.MANAGER)
@require_POST
def sign_off(request: Request, pk: int) -> HttpResponse:
    report, digest = visible_report(request, pk), request.POST.get("digest", "")
    done = _("You signed off the report.")
    return action(
        request, lambda: signoff.sign_off(report, request.user, digest), back=report.get_absolute_url(), done=done
    )


@allow(Role.MANAGER)
@require_POST
def release(request: Request, pk: int) -> HttpResponse:
    report, done = visible_report(request, pk), _("The report is released to the verifier.")
    return action(request, lambda: signoff.release(report, request.user), back=report.get_absolute_url(), done=done)


@allow(*READERS)
def download(request: Request, pk: int, kind: str) -> HttpResponseBase:
    report = visible_report(request, pk)
    if kind not in ("pdf", "workbook", "pack") or (file := getattr(report, kind)) is None:
        raise Http404
    return send(file, report)


@allow(*READERS)
def evidence(request: Request, pk: int, sha256: str) -> HttpResponseBase:
    report = visible_report(request, pk, record__isnull=False)
    for file in _evidence(report):
        if file.sha256 == sha256:
            return send(stored(file), report)
    raise Http404


urlpatterns = [
    path("reports/", report_list, name="list"),
    path("reports/<int:pk>/", detail, name="detail"),
    path("reports/<int:pk>/sign-off/", sign_off, name="sign_off"),
    path("reports/<int:pk>/release/", release, name="release"),
    path("reports/<int:pk>/download/<slug:kind>/", download, name="download"),
    path("reports/<int:pk>/evidence/<slug:sha256>/", evidence, name="evidence"),
    path("periods/<int:pk>/report/", period_report, name="period"),
    path("periods/<int:pk>/report/prepare/", prepare, name="prepare"),
    path("periods/<int:pk>/report/correct/", correct, name="correct"),
    path("periods/<int:pk>/report/narrative/", narrative, name="narrative"),
]

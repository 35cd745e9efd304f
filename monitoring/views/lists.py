"""The team's lists of periods, findings, audits and corrective actions, and those of one CPA."""

from collections import Counter
from typing import Any

import django_filters as filters
import django_tables2 as tables
from django.db.models import Count, F, OuterRef, QuerySet, Subquery
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.urls import path
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _

from accounts.access import TEAM, Request, allow
from monitoring.models.audits import Audit, CorrectiveAction
from monitoring.models.findings import Finding
from monitoring.models.periods import Period
from monitoring.periods import next_period, open_due_periods
from monitoring.steps import next_step
from monitoring.views.scope import cpa_for
from pages import charts
from pages.lists import NOWRAP, NumberColumn, PeriodColumn, StateColumn, list_page
from pages.templatetags.pages import badge
from pages.wording import say

AUDITS_A_YEAR = 2


def _cpa_column(accessor: str, **options: Any) -> tables.Column:
    return tables.Column(_("CPA"), accessor, order_by=f"{accessor}__reference", **options)


def _count(rows: QuerySet, by: str) -> Subquery:
    return Subquery(rows.filter(**{by: OuterRef("pk")}).order_by().values(by).annotate(n=Count("pk")).values("n"))


class PeriodTable(tables.Table):
    cpa = _cpa_column("cpa", linkify=lambda record: record.get_absolute_url())
    number = NumberColumn(_("No."))
    start = tables.DateColumn(verbose_name=_("First day"), attrs=NOWRAP)
    end = tables.DateColumn(verbose_name=_("Last day"), attrs=NOWRAP)
    state = StateColumn(_("Status"))
    is_late = tables.Column(_("Deadline"), order_by="end")
    open_findings = NumberColumn(_("Open findings"))
    credits = NumberColumn(_("Running result (tCO₂e)"))
    estimate_t = NumberColumn(_("Estimate (tCO₂e)"))

    def render_is_late(self, value: bool) -> str:
        return badge("late", str(_("Late"))) if value else ""

    def value_is_late(self, value: bool) -> str:
        return str(_("Late")) if value else ""


class PeriodFilter(filters.FilterSet):
    state = filters.ChoiceFilter(
        label=_("Status"), choices=[("late", _("Late")), *Period.State.choices], method="by_state"
    )
    year = filters.NumberFilter("start", "year", label=_("Year"), min_value=1900, max_value=2200)

    def by_state(self, rows: Any, _name: str, value: str) -> QuerySet:
        return rows.late() if value == "late" else rows.filter(state=value)


def _with_figures(periods: QuerySet) -> QuerySet:
    counted = _count(Finding.objects.open(), "period")
    figures = {name: F(f"review__{name}") for name in ("credits", "estimate_t")}
    return periods.select_related("cpa").annotate(open_findings=counted, **figures)


@allow(*TEAM)
def periods(request: Request) -> HttpResponseBase:
    open_due_periods()
    return list_page(
        request,
        _with_figures(Period.objects.credited().order_by("-start", "cpa")),
        PeriodTable,
        title=_("Monitoring periods"),
        empty=_("Half-years open by themselves once a CPA is included and its crediting period has begun."),
        search=["cpa__reference", "cpa__name"],
        filters=PeriodFilter,
    )


class FindingTable(tables.Table):
    cpa = _cpa_column("period__cpa")
    message = tables.Column(
        _("Finding"),
        order_by="code",
        linkify=lambda record: record.get_absolute_url(),
        attrs={"td": {"class": "sentence"}},
    )
    severity = StateColumn(_("Severity"))
    status = StateColumn(_("Status"))
    period = PeriodColumn(linkify=True)
    tonnes_at_stake = NumberColumn(_("At stake (tCO₂e)"))

    def render_message(self, value: dict) -> str:
        return say(value)


class FindingFilter(filters.FilterSet):
    severity = filters.ChoiceFilter(label=_("Severity"), choices=Finding.Severity.choices)
    status = filters.ChoiceFilter(label=_("Status"), choices=Finding.Status.choices)
    show = filters.ChoiceFilter(
        label=_("Show"), choices=[("all", _("All findings"))], empty_label=_("Still to settle"), method="unchanged"
    )

    def unchanged(self, rows: QuerySet, _name: str, _value: str) -> QuerySet:
        return rows


@allow(*TEAM)
def findings(request: Request) -> HttpResponseBase:
    asked = request.GET
    everything = asked.get("show") or asked.get("status") == "accepted" or asked.get("severity") == "info"
    rows = Finding.objects.all() if everything else Finding.objects.open()
    return list_page(
        request,
        rows.select_related("period__cpa").order_by(F("tonnes_at_stake").desc(nulls_last=True), "severity", "pk"),
        FindingTable,
        title=_("Findings"),
        empty=_("No finding is waiting. Findings appear as soon as a mill's files have been checked."),
        search=["words", "period__cpa__reference", "period__cpa__name"],
        filters=FindingFilter,
        template="monitoring/findings.html",
    )


class AuditTable(tables.Table):
    held_on = tables.DateColumn(verbose_name=_("Date"), linkify=lambda record: record.get_absolute_url(), attrs=NOWRAP)
    cpa = _cpa_column("period__cpa")
    period = PeriodColumn(linkify=True)
    auditor = tables.Column(_("Auditor"), order_by="auditor__name")
    state = StateColumn(_("Status"))
    open_actions = NumberColumn(_("Open corrective actions"))


class AuditFilter(filters.FilterSet):
    state = filters.ChoiceFilter(label=_("Status"), choices=Audit.State.choices)
    year = filters.NumberFilter("held_on", "year", label=_("Year"), min_value=1900, max_value=2200)


@allow(*TEAM)
def audits(request: Request) -> HttpResponseBase:
    rows = Audit.objects.select_related("period__cpa", "auditor").defer("record", "sample", "checklist")
    waiting = Period.objects.awaiting_audit()
    return list_page(
        request,
        rows.annotate(open_actions=_count(CorrectiveAction.objects.open(), "audit")).order_by("-held_on", "-pk"),
        AuditTable,
        title=_("Audits"),
        empty=_("No audit yet. Start one from the page of a period."),
        search=["period__cpa__reference", "period__cpa__name", "auditor__name", "conclusion"],
        filters=AuditFilter,
        template="monitoring/audits.html",
        waiting=waiting.select_related("cpa").order_by("end", "cpa")[:5],
        waiting_count=waiting.count(),
    )


class ActionTable(tables.Table):
    description = tables.Column(_("What must be done"), linkify=lambda record: record.get_absolute_url())
    cpa = _cpa_column("audit__period__cpa")
    owner = tables.Column(_("Who does it"))
    due_on = tables.DateColumn(verbose_name=_("Due on"), attrs=NOWRAP)
    standing = tables.Column(_("Status"), order_by="closed_on")

    def render_standing(self, value: tuple[str, str]) -> str:
        return badge(*value)

    def value_standing(self, value: tuple[str, str]) -> str:
        return value[1]


class ActionFilter(filters.FilterSet):
    status = filters.ChoiceFilter(
        label=_("Status"),
        choices=[("open", _("Open")), ("overdue", _("Overdue")), ("closed", _("Closed"))],
        method="by_status",
    )

    def by_status(self, rows: Any, _name: str, value: str) -> QuerySet:
        return {"open": rows.open(), "overdue": rows.overdue(), "closed": rows.exclude(closed_on=None)}[value]


@allow(*TEAM)
def actions(request: Request) -> HttpResponseBase:
    rows = CorrectiveAction.objects.select_related("audit__period__cpa").defer("audit__record", "audit__sample")
    return list_page(
        request,
        rows.order_by(F("closed_on").desc(nulls_first=True), "due_on", "pk"),
        ActionTable,
        title=_("Corrective actions"),
        empty=_("None yet. An auditor adds them during an audit."),
        search=["description", "owner", "audit__period__cpa__reference", "audit__period__cpa__name"],
        filters=ActionFilter,
        template="monitoring/audits.html",
    )


@allow(*TEAM)
def cpa_periods(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_for(request, pk)
    open_due_periods(cpa)
    rows = list(_with_figures(cpa.periods.credited()))
    held = list(
        Audit.objects.filter(period__cpa=cpa).select_related("period__cpa", "auditor").order_by("-held_on", "-pk")
    )
    closed = Counter(audit.period.start.year for audit in held if not audit.is_open)
    ended = Counter(period.start.year for period in rows if period.is_over)
    current = next((period for period in rows if not period.is_signed_off), None)
    shown = [period for period in rows if period.credits is not None]
    series = [
        charts.Series(_("Running result"), [period.credits for period in shown]),
        charts.Series(_("Ex-ante estimate"), [period.estimate_t for period in shown]),
    ]
    caption, labels = _("Result against estimate"), [date_format(period.start, "M Y") for period in shown]
    context = {
        "cpa": cpa,
        "title": _("Periods and audits"),
        "periods": rows[::-1],
        "current": current,
        "step": current and next_step(current),
        "first": None if rows or not cpa.included_on else next_period(cpa),
        "chart": shown and charts.responsive(lambda width: charts.bar_chart(caption, labels, series, "tCO₂e", width)),
        "audits": held,
        "years": [(year, closed[year], min(count, AUDITS_A_YEAR)) for year, count in sorted(ended.items())],
        "actions": CorrectiveAction.objects.filter(audit__period__cpa=cpa),
        "trainings": cpa.trainings.filter(withdrawn=False),
    }
    return render(request, "monitoring/cpa_periods.html", context)


urlpatterns = [
    path("periods/", periods, name="periods"),
    path("findings/", findings, name="findings"),
    path("audits/", audits, name="audits"),
    path("audits/actions/", actions, name="actions"),
    path("cpas/<int:pk>/periods/", cpa_periods, name="cpa_periods"),
]

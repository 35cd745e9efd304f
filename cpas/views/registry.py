"""The list of CPAs, a CPA's overview, and registering one."""

from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import Aggregate, Max, Min, OuterRef, QuerySet, Subquery, TextField, Value
from django.db.models.functions import Concat
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import path, reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from accounts.access import TEAM, Request, allow
from cpas import registry
from cpas.admission.basis import PARTS, review
from cpas.admission.next_step import next_step
from cpas.crediting import RENEWALS
from cpas.double_counting import position_check
from cpas.models.registry import Cpa, CreditingPeriod, EarlierClaim, OutsideId, Supply
from cpas.places.boundaries import format_boundary
from cpas.states import moves_from
from cpas.views.registry_forms import CpaForm, RegistrationForm
from pages.forms import bind, form_page
from pages.lists import NOWRAP, StateColumn, list_page
from pages.templatetags.pages import badge

SEARCHED = ["reference", "reference_key", "name", "owner", "implementer", "address", "mill_words", "id_words"]


def cpa_of(request: Request, pk: int) -> Cpa:
    return get_object_or_404(Cpa.objects.visible_to(request.user), pk=pk)


def cpa_form(request: Request, cpa: Cpa, form: Any, act: Any, tab: str = "cpas:detail", **page: Any) -> HttpResponse:
    """A form under one of the CPA's tabs, which it goes back to."""
    usual: dict[str, Any] = {"back": reverse(tab, args=[cpa.pk]), "done": _("Saved."), "template": "cpas/form.html"}
    return form_page(request, form, act, cpa=cpa, tab=tab, **usual | page)


class CpaTable(tables.Table):
    reference = tables.Column(_("Unique ID"), linkify=True, attrs=NOWRAP)
    name = tables.Column(_("Name"))
    owner = tables.Column(_("Owner"))
    industry = tables.Column(_("Industry"))
    state = StateColumn(_("Status"))
    included_on = tables.DateColumn(verbose_name=_("Included on"), attrs=NOWRAP)
    first_day = tables.DateColumn(verbose_name=_("Credited from"), attrs=NOWRAP)
    last_day = tables.DateColumn(verbose_name=_("Credited until"), attrs=NOWRAP)

    def render_state(self, value: str, record: Cpa) -> str:
        reopened = badge("warn", str(_("Reopened"))) if record.reopened else ""
        return format_html("{} {}", badge(record.state, value), reopened)

    def value_state(self, value: str) -> str:
        return value


class CpaFilter(django_filters.FilterSet):
    state = django_filters.ChoiceFilter(
        label=_("Status"), choices=[*Cpa.State.choices, ("reopened", _("Reopened"))], method="by_state"
    )
    industry = django_filters.ChoiceFilter(label=_("Industry"), choices=Cpa.Industry.choices)

    def by_state(self, rows: QuerySet, name: str, value: str) -> QuerySet:
        return rows.filter(reopened=True) if value == "reopened" else rows.filter(state=value)


class Joined(Aggregate):
    template = "%(function)s(%(expressions)s, ' ')"
    function = "GROUP_CONCAT"
    output_field = TextField()

    def as_postgresql(self, compiler: Any, connection: Any) -> Any:
        return self.as_sql(compiler, connection, function="STRING_AGG")


@allow(*TEAM)
def cpa_list(request: Request) -> HttpResponseBase:
    def each(rows: QuerySet, aggregate: Aggregate) -> Subquery:
        return Subquery(rows.filter(cpa=OuterRef("pk")).order_by().values("cpa").annotate(it=aggregate).values("it"))

    periods = CreditingPeriod.objects.all()
    rows = Cpa.objects.annotate(first_day=each(periods, Min("start")), last_day=each(periods, Max("end"))).alias(
        mill_words=each(Supply.objects.filter(removed=False), Joined(Concat("mill__name", Value(" "), "mill__uml_id"))),
        id_words=each(OutsideId.objects.filter(removed=False), Joined("value")),
    )
    return list_page(
        request,
        rows,
        CpaTable,
        title=_("CPAs"),
        empty=_("No CPA is registered yet. Register a treatment plant, or import a table of candidates."),
        search=SEARCHED,
        filters=CpaFilter,
        template="cpas/registry/list.html",
    )


@allow(*TEAM)
def overview(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    step = next_step(cpa)
    changed = review(cpa)
    periods = list(cpa.crediting_periods.all())
    claim = EarlierClaim.objects.filter(cpa=cpa).first()
    inclusion = cpa.inclusions.last()
    checked = position_check(cpa)
    context = {
        "cpa": cpa,
        "step": step,
        "changed": [PARTS[part] for part in changed],
        "doubts": checked.errors + checked.warnings,
        "supplies": cpa.supplies.filter(removed=False).select_related("mill").order_by("pk"),
        "outside_ids": cpa.outside_ids.filter(removed=False).order_by("pk"),
        "periods": periods,
        "may_renew": inclusion and not cpa.is_closed and 0 < len(periods) <= RENEWALS and periods[0].renewable,
        "claim": claim,
        "vintages": sorted(claim.vintages.items()) if claim else [],
        "inclusion": inclusion,
        "documents": cpa.documents.select_related("file"),
        "sides": [("operator", _("Operator"), cpa.operator), ("verifier", _("Verifier"), cpa.verifier)],
        "moves": [move for move in moves_from(cpa) if move.effect and (request.user.is_manager or not move.by_manager)],
    }
    return render(request, "cpas/registry/overview.html", context)


@allow(*TEAM)
def register(request: Request) -> HttpResponse:
    return form_page(
        request,
        bind(request, RegistrationForm, initial={"reference": registry.next_reference()}),
        lambda form: registry.register_cpa(**form.details()).get_absolute_url(),
        title=_("Register a CPA"),
        submit=_("Register"),
        done=_("The CPA is registered."),
        crumb=_("CPAs"),
        back=reverse("cpas:list"),
    )


@allow(*TEAM)
def edit(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    shown = {"position": str(cpa.position), "boundary": format_boundary(cpa.boundary)}
    form = bind(request, CpaForm, initial=vars(cpa) | shown)

    def act(form: CpaForm) -> None:
        # The form shows six decimals; an untouched position keeps all of its own.
        untouched = {name for name, text in shown.items() if form.data.get(name, "").split() == text.split()}
        registry.edit_cpa(cpa, **{name: value for name, value in form.cleaned_data.items() if name not in untouched})

    return cpa_form(request, cpa, form, act, title=_("Edit the CPA"), intro=reopening(cpa))


def reopening(cpa: Cpa) -> Any:
    rests = cpa.included_on and not cpa.is_closed
    return _("This CPA is included. A change here may reopen its assessment.") if rests else ""


urlpatterns = [
    path("cpas/", cpa_list, name="list"),
    path("cpas/new/", register, name="new"),
    path("cpas/<int:pk>/", overview, name="detail"),
    path("cpas/<int:pk>/edit/", edit, name="edit"),
]

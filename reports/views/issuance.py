"""Issuances and the owners' shares."""

from decimal import Decimal
from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.db.models import Count, F, Min, QuerySet, Sum
from django.http import FileResponse, Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _

from accounts.access import TEAM, Request, allow
from accounts.models import Role
from cpas.models.registry import Cpa
from pages.forms import Form, ReasonForm, bind, form_page
from pages.lists import NumberColumn, list_page
from pages.templatetags.pages import badge
from records.files import download
from reports.holds import shown_holds
from reports.ledger import issuance as issuances
from reports.ledger.shares import Holding, set_shares, shares_of
from reports.models.issuance import Allocation, Issuance
from reports.models.verification import VerifiedVintage
from reports.views.fields import PastDayField, WholeNumberField, stored

SPARE_HOLDERS = 3


class IssuanceTable(tables.Table):
    issued_on = tables.DateColumn(
        verbose_name=_("Issued on"), short=False, linkify=lambda record: record.get_absolute_url()
    )
    cpa = tables.Column(_("CPA"), accessor="vintage__opinion__cpa", order_by="vintage__opinion__cpa__reference")
    year = tables.Column(_("Vintage"), accessor="vintage__year")
    series = tables.Column(_("Series"))
    first_serial = tables.Column(_("First serial"), attrs={"cell": {"class": "num"}})
    last_serial = tables.Column(_("Last serial"), attrs={"cell": {"class": "num"}})
    tonnes = NumberColumn(_("Issued (tCO₂e)"))
    voided_at = tables.Column(_("Status"), empty_values=())

    def render_voided_at(self, record: Issuance) -> str:
        return badge(record.tone, record.status)

    def value_voided_at(self, record: Issuance) -> str:
        return record.status

    # As text, because a spreadsheet keeps only 15 digits of a number.
    def value_first_serial(self, value: int) -> str:
        return str(value)

    value_last_serial = value_first_serial


class IssuanceFilter(django_filters.FilterSet):
    vintage = django_filters.NumberFilter("vintage__year", label=_("Vintage"), min_value=1990, max_value=2200)
    serial = django_filters.NumberFilter(
        label=_("Serial number"), method="holding", min_value=0, decimal_places=0, max_digits=18
    )
    void = django_filters.ChoiceFilter(
        label=_("Status"), choices=[("no", _("Issued")), ("yes", _("Void"))], method="with_status"
    )

    def holding(self, rows: QuerySet[Issuance], name: str, serial: Decimal) -> QuerySet[Issuance]:
        return rows.filter(first_serial__lte=int(serial), last_serial__gte=int(serial))

    def with_status(self, rows: QuerySet[Issuance], name: str, void: str) -> QuerySet[Issuance]:
        return rows.filter(voided_at__isnull=void == "no")


class HolderTable(tables.Table):
    holder = tables.Column(_("Holder"))
    year = tables.Column(_("Vintage"))
    ranges = NumberColumn(_("Serial ranges"))
    credits = NumberColumn(_("Issued (tCO₂e)"))


class HolderFilter(django_filters.FilterSet):
    year = django_filters.NumberFilter(label=_("Vintage"), min_value=1990, max_value=2200)


class IssuanceForm(Form):
    issued_on = PastDayField(label=_("Issued on"))
    tonnes = WholeNumberField(label=_("Issued (tCO₂e)"), min_value=1)
    series = forms.CharField(
        label=_("Series"),
        max_length=100,
        required=False,
        help_text=_("The part of the serial number that the whole block shares, such as ID-5."),
    )
    first_serial = WholeNumberField(label=_("First serial number"))
    last_serial = WholeNumberField(label=_("Last serial number"))
    reference = forms.CharField(label=_("Registry's reference"), max_length=100, required=False)
    file = forms.FileField(label=_("Registry's notice"), required=False)
    despite_holds = forms.BooleanField(
        label=_("The registry has issued these credits all the same"),
        help_text=_("The issuance keeps a note of the warning above."),
    )

    def __init__(self, *args: Any, held: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not held:
            del self.fields["despite_holds"]


class SharesForm(Form):
    def __init__(self, *args: Any, shares: list[Holding], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.rows = []
        for row, (holder, percent) in enumerate([*shares, *[("", None)] * SPARE_HOLDERS], start=1):
            self.fields[f"holder_{row}"] = forms.CharField(
                label=_("Holder %(row)s") % {"row": row}, initial=holder, max_length=200, required=False
            )
            self.fields[f"percent_{row}"] = forms.DecimalField(
                label=_("Share of holder %(row)s (%%)") % {"row": row},
                initial=percent and f"{percent.normalize():f}",
                max_digits=7,
                decimal_places=4,
                required=False,
            )
            self.rows.append((self[f"holder_{row}"], self[f"percent_{row}"]))

    def shares(self) -> list[Holding]:
        pairs = [(self.cleaned_data[holder.name], self.cleaned_data[percent.name]) for holder, percent in self.rows]
        return [(holder, percent or Decimal(0)) for holder, percent in pairs if holder or percent]


@allow(*TEAM)
def issuance_list(request: Request) -> HttpResponseBase:
    return list_page(
        request,
        Issuance.objects.select_related("vintage__opinion__cpa").order_by("-issued_on", "-pk"),
        IssuanceTable,
        title=_("Serial ranges"),
        empty=_("Nothing is issued yet. The manager records an issuance on the page of a verified report."),
        search=["series", "reference", "vintage__opinion__cpa__reference", "vintage__opinion__cpa__name"],
        filters=IssuanceFilter,
        template="reports/ledger/list.html",
    )


@allow(*TEAM)
def holder_list(request: Request) -> HttpResponseBase:
    parts = Allocation.objects.filter(issuance__voided_at=None).values("holder", year=F("issuance__vintage__year"))
    # A list breaks ties by `pk`. Were that the allocation's own, sorting would split the groups.
    held = parts.annotate(credits=Sum("tonnes"), ranges=Count("id"), pk=Min("id"))  # type: ignore[no-redef]
    return list_page(
        request,
        held.order_by("holder", "year"),
        HolderTable,
        title=_("Owners' shares"),
        empty=_("Each issuance is divided here among the holders named on its CPA's Credits tab."),
        search=["holder"],
        filters=HolderFilter,
        template="reports/ledger/list.html",
    )


@allow(Role.MANAGER)
def record_issuance(request: Request, pk: int) -> HttpResponse:
    vintage = get_object_or_404(VerifiedVintage, pk=pk)
    left, holds = issuances.unissued(vintage), shown_holds(vintage.opinion.cpa)

    def act(form: IssuanceForm) -> str:
        file = form.cleaned_data["file"]
        details: dict[str, Any] = form.cleaned_data | {"file": file and stored(file)}
        return issuances.record_issuance(vintage, request.user, **details).get_absolute_url()

    return form_page(
        request,
        bind(request, IssuanceForm, held=bool(holds), initial={"tonnes": left}),
        act,
        title=_("Record an issuance"),
        back=vintage.opinion.report.get_absolute_url(),
        submit=_("Record the issuance"),
        done=_("The issuance is recorded."),
        template="reports/ledger/issuance_form.html",
        report=vintage.opinion.report,
        vintage=vintage,
        left=left,
        holds=holds,
        shares=shares_of(vintage.opinion.cpa),
    )


@allow(*TEAM)
def issuance_page(request: Request, pk: int) -> HttpResponse:
    issuance = get_object_or_404(Issuance.objects.select_related("vintage__opinion__report__period__cpa"), pk=pk)
    context = {"issuance": issuance, "report": issuance.vintage.opinion.report, "title": _("Issuance")}
    return render(request, "reports/ledger/issuance.html", context)


@allow(Role.MANAGER)
def void_issuance(request: Request, pk: int) -> HttpResponse:
    issuance = get_object_or_404(Issuance, pk=pk)
    return form_page(
        request,
        bind(request, ReasonForm),
        lambda form: issuances.void_issuance(issuance, request.user, form.cleaned_data["reason"]),
        title=_("Void issuance %(serials)s") % {"serials": issuance},
        back=issuance.get_absolute_url(),
        submit=_("Void the issuance"),
        done=_("The issuance is void. Its tonnes and serial numbers can be recorded again."),
        intro=_("For an entry that was mistyped. It stays on record with your reason. The registry is not told."),
        template="reports/verification/form.html",
        report=issuance.vintage.opinion.report,
    )


@allow(*TEAM)
def issuance_file(request: Request, pk: int) -> FileResponse:
    issuance = get_object_or_404(Issuance, pk=pk)
    if issuance.file is None:
        raise Http404
    return download(issuance.file, issuance)


@allow(Role.MANAGER)
def edit_shares(request: Request, pk: int) -> HttpResponse:
    cpa = get_object_or_404(Cpa, pk=pk)
    return form_page(
        request,
        bind(request, SharesForm, shares=shares_of(cpa)),
        lambda form: set_shares(cpa, form.shares()),
        title=_("Owners' shares"),
        back=reverse("reports:cpa_credits", args=[pk]),
        done=_("The shares apply to issuances recorded from now on."),
        template="reports/ledger/shares_form.html",
        cpa=cpa,
        tab="reports:cpa_credits",
    )


urlpatterns = [
    path("ledger/serials/", issuance_list, name="issuances"),
    path("ledger/holders/", holder_list, name="holders"),
    path("ledger/vintages/<int:pk>/issue/", record_issuance, name="record_issuance"),
    path("ledger/serials/<int:pk>/", issuance_page, name="issuance"),
    path("ledger/serials/<int:pk>/void/", void_issuance, name="void_issuance"),
    path("ledger/serials/<int:pk>/file/", issuance_file, name="issuance_file"),
    path("cpas/<int:pk>/credits/shares/", edit_shares, name="shares"),
]

"""The ledger and the verification status, of the programme and of one CPA, now or as of a past day."""

from collections.abc import Iterator
from datetime import date
from functools import partial
from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django_tables2.rows import BoundRows

from accounts.access import TEAM, Request, allow
from accounts.models import Organisation
from cpas.models.registry import Cpa
from monitoring.models.periods import Period
from pages.forms import Form
from pages.lists import NOWRAP, NumberColumn, list_page
from reports.ledger import balances, in_force
from reports.ledger.shares import shares_of
from reports.ledger.status import status_of
from reports.models.issuance import Issuance
from reports.views.fields import PastDayField, WholeNumberField

Line = dict[str, Any]


class MomentForm(Form):
    as_of = PastDayField(label=_("As of"), required=False)

    def given(self, name: str) -> Any:
        self.is_valid()
        return self.cleaned_data.get(name)


class LedgerForm(MomentForm):
    vintage = WholeNumberField(label=_("Vintage"), required=False, min_value=1990, max_value=2200)


class StatusFilter(django_filters.FilterSet):
    verifier = django_filters.ModelChoiceFilter(
        label=_("Verifier"), queryset=Organisation.objects.filter(kind=Organisation.Kind.VERIFIER)
    )

    class Meta:
        form = MomentForm

    def filter_queryset(self, queryset: QuerySet[Cpa]) -> QuerySet[Cpa]:
        """The form's own fields choose the figures, not the CPAs."""
        return self.filters["verifier"].filter(queryset, self.form.cleaned_data.get("verifier"))


class LedgerFilter(StatusFilter):
    class Meta:
        form = LedgerForm


class CpaTable(tables.Table):
    """Searches, sorts and pages CPAs, and works out the lines of only those that are shown."""

    cpa = tables.Column(
        _("CPA"), order_by="reference", default="", linkify=("reports:cpa_credits", [tables.A("cpa__pk")])
    )
    claimed = NumberColumn(_("Claimed (tCO₂e)"))
    verified = NumberColumn(_("Verified (tCO₂e)"))
    issued = NumberColumn(_("Issued (tCO₂e)"))

    def __init__(self, cpas: QuerySet[Cpa], *, as_of: date | None, year: int | None = None) -> None:
        self.as_of, self.year = as_of, year
        for column in ("claimed", "verified", "issued", "to_issue", "earlier"):
            setattr(self, f"order_{column}", partial(self._order_by_total, column))
        super().__init__(cpas)

    def lines(self, cpas: list[Cpa], *, export: bool = False) -> Iterator[Line]:
        raise NotImplementedError

    @property
    def paginated_rows(self) -> BoundRows:
        return BoundRows(list(self.lines(list(self.page.object_list.data))), self)

    def as_values(self, exclude_columns: Any = None) -> Iterator[list[Any]]:
        self.rows = BoundRows(list(self.lines(list(self.data), export=True)), self)
        return super().as_values(exclude_columns)

    def vintages(self, cpas: balances.Cpas) -> dict[int, list[balances.Balance]]:
        accounts = balances.by_cpa(cpas, self.as_of).items()
        return {key: [each for each in found if self.year in (None, each.vintage)] for key, found in accounts}

    def _order_by_total(self, column: str, cpas: QuerySet[Cpa], descending: bool) -> tuple[QuerySet[Cpa], bool]:
        tonnes = balances.total_of_each_cpa(column, self.as_of, self.year)
        return cpas.order_by(tonnes.desc() if descending else tonnes.asc(), "reference"), True


class LedgerTable(CpaTable):
    page_length = 10  # CPAs, each with a line for every vintage
    vintage = tables.Column(_("Vintage"), orderable=False, default=_("All vintages"), attrs=NOWRAP)
    earlier = NumberColumn(_("Of which earlier claims (tCO₂e)"), default="–")
    to_issue = NumberColumn(_("Left to issue (tCO₂e)"))

    class Meta:
        sequence = ["cpa", "vintage", "claimed", "earlier", "..."]
        row_attrs = {"class": lambda record: None if record["vintage"] else "total"}

    def lines(self, cpas: list[Cpa], *, export: bool = False) -> Iterator[Line]:
        accounts = self.vintages(cpas)
        for cpa in cpas:
            found = accounts.get(cpa.pk, [])
            totals = [] if export or len(found) == 1 else [balances.total(found)]
            for index, balance in enumerate([*found, *totals]):
                named = {"cpa": cpa if export or not index else None, "to_issue": balance.to_issue}
                yield vars(balance) | named | {"earlier": balance.earlier or None}


class StatusTable(CpaTable):
    verifier = tables.Column(_("Verifier"), order_by="verifier__name")
    status = tables.TemplateColumn(
        template_name="reports/ledger/_stages.html", verbose_name=_("Verification status"), orderable=False
    )
    verified_until = tables.Column(_("Verified up to"), orderable=False, attrs=NOWRAP)
    open_requests = NumberColumn(_("Requests not closed"), orderable=False)

    class Meta:
        sequence = ["cpa", "verifier", "status", "verified_until", "open_requests", "..."]

    def lines(self, cpas: list[Cpa], *, export: bool = False) -> Iterator[Line]:
        accounts, statuses = self.vintages(cpas), status_of(cpas, self.as_of)
        for cpa in cpas:
            status = statuses[cpa.pk]
            yield vars(balances.total(accounts.get(cpa.pk, []))) | {
                "cpa": cpa,
                "verifier": cpa.verifier,
                "status": status.current,
                "verified_until": status.verified_until,
                "open_requests": sum(standing.open_requests for standing in status.periods),
            }

    def value_status(self, value: list[Any]) -> str:
        return "; ".join(f"{standing.period}: {standing.stage.label}" for standing in value)


@allow(*TEAM)
def ledger(request: Request) -> HttpResponseBase:
    form = LedgerForm(request.GET)
    as_of, year = form.given("as_of"), form.given("vintage")
    of_year = Q(vintages__has_key=str(year)) if year else Q()
    reported = in_force.claims(as_of).filter(of_year, period__cpa=OuterRef("pk"))
    earlier = in_force.earlier_claims(as_of).filter(of_year, cpa=OuterRef("pk"))
    vintages = [each for each in balances.by_vintage(as_of=as_of) if year in (None, each.vintage)]
    return list_page(
        request,
        Cpa.objects.filter(Exists(reported) | Exists(earlier)),
        partial(LedgerTable, as_of=as_of, year=year),  # type: ignore[arg-type]
        title=_("Ledger"),
        empty=_("Nothing is claimed yet. A report's tonnes enter the ledger when it is signed off."),
        search=["reference", "name", "owner"],
        filters=LedgerFilter,
        template="reports/ledger/ledger.html",
        as_of=as_of,
        year=year,
        vintages=vintages,
        total=balances.total(vintages),
    )


@allow(*TEAM)
def verification_status(request: Request) -> HttpResponseBase:
    as_of = MomentForm(request.GET).given("as_of")
    begun = Period.objects.filter(cpa=OuterRef("pk"), start__lte=as_of or date.max)
    return list_page(
        request,
        Cpa.objects.filter(Exists(begun) | Q(included_on__lte=as_of or date.max)).select_related("verifier"),
        partial(StatusTable, as_of=as_of),  # type: ignore[arg-type]
        title=_("Verification status"),
        empty=_("A CPA appears here once it is included."),
        search=["reference", "name", "owner"],
        filters=StatusFilter,
        template="reports/ledger/list.html",
        as_of=as_of,
    )


@allow(*TEAM)
def cpa_credits(request: Request, pk: int) -> HttpResponse:
    cpa = get_object_or_404(Cpa.objects.visible_to(request.user), pk=pk)
    form = MomentForm(request.GET)
    as_of = form.given("as_of")
    vintages = balances.by_vintage([cpa], as_of)
    issuances = in_force.issuances(as_of) if as_of else Issuance.objects.all()
    context = {
        "title": _("Credits"),
        "cpa": cpa,
        "form": form,
        "as_of": as_of,
        "vintages": vintages,
        "total": balances.total(vintages),
        "earlier": in_force.earlier_claims(as_of).filter(cpa=cpa).first(),
        "status": status_of([cpa], as_of)[cpa.pk],
        "issuances": issuances.filter(vintage__opinion__cpa=cpa)
        .select_related("vintage")
        .order_by("-issued_on", "-pk"),
        "shares": shares_of(cpa),
    }
    return render(request, "reports/ledger/cpa.html", context)


urlpatterns = [
    path("ledger/", ledger, name="ledger"),
    path("ledger/status/", verification_status, name="verification_status"),
    path("cpas/<int:pk>/credits/", cpa_credits, name="cpa_credits"),
]

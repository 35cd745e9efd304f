"""Where each role starts."""

from typing import Any

from django.db.models import Count, Q
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import EVERYONE, TEAM, Request, allow
from accounts.models import Role, User
from accounts.people import unsent_letters
from cpas.design import estimated_by_vintage
from cpas.models.registry import Cpa
from monitoring.models.periods import Period
from monitoring.periods import open_due_periods
from pages.charts import Series, bar_chart, responsive
from poa_registry.today import queues
from records.outages import LOW_BYTES, free_bytes
from reports.ledger import balances

HOMES: dict[str, str] = {Role.OPERATOR: "monitoring:operator_home", Role.VERIFIER: "reports:verifier_home"}


@allow(*EVERYONE)
def home(request: Request) -> HttpResponse:
    return redirect(HOMES.get(request.user.role, "dashboard"))


@allow(*TEAM)
def dashboard(request: Request) -> HttpResponse:
    open_due_periods()
    cpas = Cpa.objects.aggregate(all=Count("pk"), included=Count("pk", filter=Q(state=Cpa.State.INCLUDED)))
    counts = dict(Period.objects.credited().order_by().values_list("state").annotate(Count("state")))
    half_years = [(state, label, counts[state]) for state, label in Period.State.choices if state in counts]
    page = {"title": _("Today"), "cpas": cpas, "queues": queues(), "half_years": half_years}
    return render(request, "dashboard/today.html", page | _tonnes() | _troubles())


def _troubles() -> dict[str, Any]:
    """Faults of the installation that nobody would otherwise meet until too late."""
    addressees = [job.arguments["user_id"] for job in unsent_letters()[:20]]
    free = free_bytes()
    return {"unreached": User.objects.filter(pk__in=addressees), "free_bytes": free, "disk_is_low": free < LOW_BYTES}


def _tonnes() -> dict[str, Any]:
    vintages = {balance.vintage or 0: balance for balance in balances.by_vintage()}
    estimated = estimated_by_vintage()
    years = sorted(year for year in vintages.keys() | estimated.keys() if year <= timezone.localdate().year + 1)
    rows = [vintages.get(year) or balances.Balance(year) for year in years]
    series = [
        Series(_("Estimated"), [estimated.get(year, 0) for year in years]),
        Series(_("Claimed"), [row.claimed for row in rows]),
        Series(_("Issued"), [row.issued for row in rows]),
    ]
    labels = [str(year) for year in years]
    chart = years and responsive(lambda width: bar_chart(_("Tonnes by vintage"), labels, series, "tCO₂e", width), 480)
    return {"total": balances.total(vintages.values()), "chart": chart}


urlpatterns = [path("", home, name="home"), path("today/", dashboard, name="dashboard")]

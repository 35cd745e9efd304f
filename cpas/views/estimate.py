"""The Estimate tab."""

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _

from accounts.access import TEAM, Request, allow
from calculation.ex_ante import Year, crediting_years
from calculation.messages import InputError
from calculation.result import TERMS
from cpas.design import estimates
from cpas.design.estimate_form import FiguresForm, figure_rows
from cpas.design.versions import design_in_force
from cpas.models.registry import Programme
from cpas.views.registry import cpa_of
from pages.charts import Series, bar_chart, responsive
from pages.forms import bind, form_page

COLUMNS = ("baseline", "project", "leakage", "type_iii", "utilisation", "reductions")


def _tables(years: list[Year]) -> dict[str, object]:
    series = [Series(_("Estimated reductions"), [year.reductions for year in years])]
    labels = [str(year.start.year) for year in years]
    terms = {name: [year.terms[name] for year in years] for name in TERMS if name != "MD"}
    return {
        "totals": {column: sum(getattr(year, column) for year in years) for column in COLUMNS},
        "peak": max(year.type_iii for year in years),
        "mean": sum(year.reductions for year in years) / len(years),
        "over_limit": any(year.over_limit > 0.5 for year in years),
        "terms": [(TERMS[name], "_" not in name, values) for name, values in terms.items() if any(values)],
        "chart": responsive(lambda width: bar_chart(series[0].label, labels, series, "tCO₂e", width), 520),
    }


@allow(*TEAM)
def show(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    problems = estimates.refresh_estimate(cpa)
    estimate = estimates.estimate_of(cpa)
    years = estimates.years_of(estimate)
    context = {
        "cpa": cpa,
        "title": _("Estimate"),
        "design": design_in_force(cpa),
        "has_crediting": cpa.crediting_periods.exists(),
        "estimate": estimate,
        "problems": problems,
        "years": years,
        "limit": Programme.current().limit_t,
        "revisions": cpa.estimates.exclude(reason=""),
    }
    if estimate and years:
        plant, _crediting = estimates.estimated_plant(cpa, estimate.design)
        context |= _tables(years) | {"figures": figure_rows(plant, estimate.figures)}
    return render(request, "cpas/design/estimate.html", context)


@allow(*TEAM)
def edit(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    back, estimate = reverse("cpas:estimate", args=[pk]), estimates.estimate_of(cpa)
    try:
        plant, crediting = estimates.estimated_plant(cpa)
    except InputError:
        return redirect(back)
    years = len([year for span in crediting for year in crediting_years(*span)])
    return form_page(
        request,
        bind(request, FiguresForm, cpa=cpa, plant=plant, years=years, figures=estimate.figures if estimate else {}),
        lambda form: estimates.save_estimate(cpa, form.figures, form.cleaned_data.get("reason", "")),
        title=_("Design figures"),
        intro=_("What the plant is designed for, in a year at full load."),
        submit=_("Work out the estimate"),
        done=_("The estimate is worked out."),
        back=back,
        template="cpas/design/form.html",
        cpa=cpa,
        tab="cpas:estimate",
    )


urlpatterns = [
    path("cpas/<int:pk>/estimate/", show, name="estimate"),
    path("cpas/<int:pk>/estimate/figures/", edit, name="edit_estimate"),
]

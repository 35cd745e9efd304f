"""The pages on which a baseline is determined."""

from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.access import TEAM, Request, allow
from calculation.baseline_basis import BASES, TABLES, Evidence
from calculation.messages import InputError
from calculation.plant.treatment import Baseline
from cpas.admission import checks
from cpas.design import summary, versions
from cpas.design.baseline_forms import EvidenceForm, LogbookForm
from cpas.design.determination import BASIS_TITLES, determination_of, determine_baseline, work_out
from cpas.design.editor import ChangeForm
from cpas.models.admission import Topic
from cpas.models.design import Determination
from cpas.models.registry import Cpa
from cpas.views.registry import cpa_of
from pages.forms import bind, refusals
from pages.wording import say
from records.files import download

WHEN = {
    "history": gettext_lazy("For an existing plant with a year of records from before the project. No discount."),
    "partial_records": gettext_lazy(
        "For an existing plant with less than a year of records. The lower baseline counts."
    ),
    "campaign": gettext_lazy("At least 10 days of measurements in the old plant. The baseline is multiplied by 0.89."),
    "comparable_plant": gettext_lazy(
        "For a new plant or added capacity: at least 10 days in a plant like it. The baseline is multiplied by 0.89."
    ),
    "manufacturer": gettext_lazy(
        "For a new plant or added capacity. The figures in the plant description stand, if shown to be conservative."
    ),
}


@allow(*TEAM)
def show(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    design = versions.design_in_force(cpa)
    if design is None:
        return redirect("cpas:design", pk)
    made = determination_of(design)
    context = {
        "cpa": cpa,
        "tab": "cpas:design",
        "title": _("Baseline determination"),
        "bases": [
            (basis, BASIS_TITLES[basis], WHEN[basis]) for basis in BASES.get(design.description["methodology"], ())
        ],
        "determination": made,
        "typed": summary.rows_of(Baseline, design.description["baseline"], design.description),
        "attested": None if made else checks.Evidence(cpa).attested(Topic.BASELINE),
    }
    if made:
        stated = made.evidence | {"basis": say(BASIS_TITLES[made.evidence["basis"]])}
        context |= {"steps": made.working, "stated": list(summary.rows_of(Evidence, stated, design.description))}
    return render(request, "cpas/design/baseline.html", context)


@allow(*TEAM)
def determine(request: Request, pk: int, basis: str) -> HttpResponse:
    cpa = cpa_of(request, pk)
    design = versions.design_in_force(cpa)
    if design is None or basis not in BASES.get(design.description["methodology"], ()):
        return redirect("cpas:baseline", pk)
    plant = versions.bare_plant(design.description)
    form = bind(request, EvidenceForm, plant=plant, basis=basis)
    tables = {name: LogbookForm(request, plant, name) for name in TABLES[basis]}
    keeping = "keep" in request.POST and not any(table.is_new for table in tables.values())
    why = ChangeForm(request.POST if keeping else None, cpa=cpa) if versions.needs_reason(cpa) else None
    outcome, problems = None, []
    if form.is_valid() and all(table.is_valid() for table in tables.values()):
        logbooks = {name: table.logbook for name, table in tables.items()}
        try:
            outcome = work_out(design, form.evidence, logbooks)
            if keeping and not outcome.refusals and (why is None or why.is_valid()):
                determine_baseline(cpa, form.evidence, logbooks, **(why.cleaned_data if why else {}))
                messages.success(
                    request, _("The baseline is determined, and its figures are in the plant description.")
                )
                return redirect("cpas:baseline", pk)
        except InputError as error:
            problems = refusals(error)
    context = {"cpa": cpa, "tab": "cpas:design", "title": say(BASIS_TITLES[basis]), "intro": WHEN[basis], "form": form}
    worked = {"tables": tables.values(), "change_form": why, "outcome": outcome, "problems": problems}
    return render(request, "cpas/design/determine.html", context | worked)


@allow(*TEAM)
def download_table(request: Request, pk: int, table: str) -> FileResponse:
    made = get_object_or_404(Determination, pk=pk, design__cpa__in=Cpa.objects.visible_to(request.user))
    file = {"records": made.records, "campaign": made.campaign}.get(table)
    if file is None:
        raise Http404
    return download(file, made)


urlpatterns = [
    path("cpas/<int:pk>/baseline/", show, name="baseline"),
    path("cpas/<int:pk>/baseline/<slug:basis>/", determine, name="determine_baseline"),
    path("cpas/baselines/<int:pk>/<slug:table>/", download_table, name="baseline_table"),
]

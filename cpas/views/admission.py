"""A CPA's assessment, its evidence, and the decision to include it."""

from collections import Counter
from typing import Any

from django.forms import model_to_dict
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import TEAM, Request, allow
from accounts.models import Role
from cpas.admission import evidence, inclusion
from cpas.admission.basis import PARTS, current_basis, digest, review
from cpas.admission.checks import Evidence, Status
from cpas.admission.criteria import assess, catch_up
from cpas.admission.dossier import additionality_facts
from cpas.admission.next_step import TASKS, address, next_step
from cpas.double_counting import coverage
from cpas.models.admission import Barrier, InvestmentAnalysis
from cpas.models.registry import Cpa
from cpas.views import admission_forms as forms
from cpas.views.registry import cpa_form, cpa_of, reopening
from pages.forms import action, bind
from records.files import download

TAB = "cpas:eligibility"


def evidence_form(request: Request, cpa: Cpa, form: Any, act: Any, **page: Any) -> HttpResponse:
    usual = {"intro": reopening(cpa), "template": "cpas/admission/form.html"}
    return cpa_form(request, cpa, form, act, TAB, **usual | page)


def to_additionality(cpa: Cpa) -> str:
    return address("cpas:additionality", cpa)


@allow(*TEAM)
def eligibility(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    assessment = assess(cpa)
    counts = Counter(criterion.status for criterion in assessment.criteria)
    pages = {check.page for criterion in assessment.open for check in criterion.checks if check.blocks}
    context = {
        "cpa": cpa,
        "title": _("Eligibility"),
        "assessment": assessment,
        "step": next_step(cpa, assessment),
        "changed": [PARTS[part] for part in review(cpa)],
        "counts": [(status, counts[status]) for status in Status if status != Status.ON_INCLUSION],
        "links": [(page, address(page, cpa), TASKS[page][1]) for page in pages],
        "inclusions": cpa.inclusions.select_related("manager", "job").reverse(),
        "running": inclusion.is_running(cpa),
    }
    return render(request, "cpas/admission/eligibility.html", context)


@allow(*TEAM)
def facts(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    form = bind(request, forms.FactsForm, cpa=cpa)
    return evidence_form(
        request, cpa, form, lambda form: evidence.record_facts(cpa, **form.values()), title=_("Site facts")
    )


@allow(*TEAM)
def attest(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    done = _("%(statement)s (already attested)")
    topics = [
        (topic.value, topic.label if check.status == Status.MISSING else done % {"statement": topic.label})
        for topic, check in assess(cpa).topics.items()
    ]
    initial = {"topics": request.GET.getlist("topic"), "person": request.user.name}
    form = bind(request, forms.AttestationForm, cpa=cpa, topics=topics, initial=initial)
    return evidence_form(
        request, cpa, form, lambda form: evidence.attest(cpa, **form.values()), title=_("Attest"), submit=_("Attest")
    )


@allow(*TEAM)
def additionality(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    catch_up(cpa)
    context = {"cpa": cpa, "tab": TAB, "title": _("Additionality")} | additionality_facts(Evidence(cpa))
    return render(request, "cpas/admission/additionality.html", context)


@allow(*TEAM)
def alternative(request: Request, pk: int, number: int | None = None) -> HttpResponse:
    cpa = cpa_of(request, pk)
    found = None if number is None else get_object_or_404(cpa.alternatives, pk=number)
    return evidence_form(
        request,
        cpa,
        bind(request, forms.AlternativeForm, instance=found),
        lambda form: evidence.save_alternative(cpa, found, **form.cleaned_data),
        title=_("Alternative scenario"),
        back=to_additionality(cpa),
    )


@allow(*TEAM)
def barrier(request: Request, pk: int, kind: str) -> HttpResponse:
    cpa = cpa_of(request, pk)
    if kind not in Barrier.Kind.values:
        raise Http404
    found = cpa.barriers.filter(kind=kind).first()
    initial = model_to_dict(found) if found else {"decisive": not cpa.barriers.filter(removed=False).exists()}
    return evidence_form(
        request,
        cpa,
        bind(request, forms.BarrierForm, cpa=cpa, initial=initial),
        lambda form: evidence.save_barrier(cpa, kind, **form.values()),
        title=Barrier.Kind(kind).label,
        back=to_additionality(cpa),
    )


@allow(*TEAM)
@require_POST
def drop(request: Request, pk: int, kind: str, number: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    found = get_object_or_404(getattr(cpa, kind), pk=number)

    def act() -> None:
        if isinstance(found, Barrier):
            evidence.save_barrier(cpa, found.kind, removed=True)
        else:
            evidence.save_alternative(cpa, found, removed=True)

    return action(request, act, back=to_additionality(cpa), done=_("Removed."))


@allow(*TEAM)
def analysis(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    found = InvestmentAnalysis.objects.filter(cpa=cpa).first() or InvestmentAnalysis()
    plain = [line | {"amount": int(line["amount"])} if line["amount"].is_integer() else line for line in found.lines]
    lines = bind(request, forms.LineForms, initial=plain, prefix="lines")  # type: ignore[type-var]
    return evidence_form(
        request,
        cpa,
        bind(request, forms.AnalysisForm, cpa=cpa, lines=lines, initial=model_to_dict(found)),
        lambda form: evidence.save_analysis(cpa, **form.values()),
        title=_("Investment analysis"),
        back=to_additionality(cpa),
    )


@allow(Role.MANAGER)
def include(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    catch_up(cpa)
    seen = digest(current_basis(cpa))
    form = bind(request, forms.InclusionForm, initial={"on": cpa.today(), "seen": seen})
    if cpa.included_on:
        del form.fields["on"]
        form.fields["note"].help_text = _("Printed in the dossier.")
    title = _("Confirm the inclusion") if cpa.included_on else _("Include the CPA")
    return evidence_form(
        request,
        cpa,
        form,
        lambda form: inclusion.include(cpa, request.user, **form.cleaned_data),
        title=title,
        submit=title,
        intro=_("This freezes the assessment and makes the design dossier. A later change to its basis reopens it."),
        done=_("The CPA is included."),
        template="cpas/admission/include.html",
        changed=[PARTS[part] for part in review(cpa)],
        span=cpa.credited_span(),
        unscreened=[row.label for row in coverage(cpa) if not row.dated],
        in_the_way=[] if form.is_bound else inclusion.in_the_way(cpa, assess(cpa)),
    )


@allow(*TEAM)
def dossier(request: Request, pk: int, version: int) -> FileResponse:
    found = get_object_or_404(cpa_of(request, pk).inclusions, version=version)
    if found.dossier is None:
        raise Http404
    return download(found.dossier, found)


urlpatterns = [
    path("cpas/<int:pk>/eligibility/", eligibility, name="eligibility"),
    path("cpas/<int:pk>/eligibility/facts/", facts, name="facts"),
    path("cpas/<int:pk>/eligibility/attest/", attest, name="attest"),
    path("cpas/<int:pk>/additionality/", additionality, name="additionality"),
    path("cpas/<int:pk>/alternatives/new/", alternative, name="add_alternative"),
    path("cpas/<int:pk>/alternatives/<int:number>/", alternative, name="alternative"),
    path("cpas/<int:pk>/alternatives/<int:number>/remove/", drop, {"kind": "alternatives"}, name="remove_alternative"),
    path("cpas/<int:pk>/barriers/<slug:kind>/", barrier, name="barrier"),
    path("cpas/<int:pk>/barriers/<int:number>/remove/", drop, {"kind": "barriers"}, name="remove_barrier"),
    path("cpas/<int:pk>/additionality/analysis/", analysis, name="analysis"),
    path("cpas/<int:pk>/include/", include, name="include"),
    path("cpas/<int:pk>/dossier/<int:version>/", dossier, name="dossier"),
]

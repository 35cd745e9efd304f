"""The CPA design dossier. Its text is fixed at inclusion; a worker only turns that text into a PDF."""

from typing import Any

from django.utils import translation
from django.utils.text import slugify

from calculation.messages import Message, gettext_noop
from calculation.plant.description import METHODOLOGIES
from cpas import design, double_counting
from cpas.admission.additionality import analysis_of, appraisal, investment
from cpas.admission.basis import PARTS
from cpas.admission.checks import Evidence
from cpas.admission.criteria import assess
from cpas.design.estimate_form import figure_rows
from cpas.models.admission import Barrier, Inclusion, Route
from cpas.models.registry import Cpa
from cpas.places.coordinates import Point
from cpas.places.countries import country_names
from cpas.places.locator import locator_svg
from cpas.programme import format_gwp
from pages.pdf import html_to_pdf, render_html
from records.changes import change
from records.files import store_file
from records.jobs import progress


def additionality_facts(of: Evidence) -> dict[str, Any]:
    """What both the page and the dossier show."""
    claimed = {barrier.kind: barrier for barrier in of.cpa.barriers.filter(removed=False).select_related("document")}
    facts: dict[str, Any] = {
        "alternatives": of.cpa.alternatives.filter(removed=False),
        "barriers": [(kind, claimed.get(kind)) for kind in Barrier.Kind],
        "analysis": (analysis := analysis_of(of)),
    }
    if analysis:
        figures = appraisal(analysis, of)
        facts |= {
            "verdict": list(investment(of)),
            "lines": [(line, line.years(analysis.years)) for line in figures.lines],
            "compares": any(line.alternative for line in figures.lines),
            "case": figures.case(),
            "cash": figures.years(),
            "sensitivity": figures.sensitivity() if analysis.method != analysis.Method.SIMPLE_COST else [],
        }
    return facts


def site_fact_rows(of: Evidence) -> list[tuple[Any, Any]]:
    named = {"routes": "; ".join(str(route.label) for route in Route if route in of.routes) or None}
    fields = [field for field in of.facts._meta.fields if field.name not in ("id", "cpa")]
    rows = [(field.verbose_name, named.get(field.name, getattr(of.facts, field.name))) for field in fields]
    return [
        (label, f"{value:,.10g}" if isinstance(value, float) else value) for label, value in rows if value is not None
    ]


def freeze(assessed: Cpa, inclusion: Inclusion) -> str:
    """The dossier as a page, in English whatever the manager's language."""
    with translation.override("en"):
        assessment = assess(assessed, assessed.included_on)
        of, cpa = assessment.evidence, assessment.evidence.cpa
        previous = cpa.inclusions.last()
        columns = ("baseline", "project", "leakage", "type_iii", "utilisation", "reductions")
        context = {
            "cpa": cpa,
            "programme": of.programme,
            "country": country_names()[of.programme.host_country],
            "gwp": format_gwp(of.plant.parameters.gwp_ch4 or of.programme.gwp_ch4),
            "inclusion": inclusion,
            "changed": [PARTS[part] for part in previous.changed] if previous else [],
            "basis": [(title, inclusion.basis[part]) for part, title in PARTS.items()],
            "assessment": assessment,
            "methodology": METHODOLOGIES[of.plant.methodology],
            "uses": of.uses,
            "design": of.design,
            "sections": design.summary_of(of.plant),
            "determination": of.design and design.determination_of(of.design),
            "figures": figure_rows(of.plant, cpa.estimates.latest("pk").figures),
            "site_facts": site_fact_rows(of),
            "map": locator_svg(cpa.position, of.programme.territory),
            "corners": [Point(*corner) for corner in cpa.boundary],
            "supplies": cpa.supplies.filter(removed=False).select_related("mill").order_by("pk"),
            "outside_ids": cpa.outside_ids.filter(removed=False).order_by("pk"),
            "periods": list(cpa.crediting_periods.all()),
            "years": of.years,
            "total": {column: sum(getattr(year, column) for year in of.years) for column in columns},
            "average": sum(year.reductions for year in of.years) / len(of.years),
            "coverage": double_counting.coverage(cpa),
            "matches": cpa.matches.filter(current=True).select_related("resolved_by"),
            "documents": cpa.documents.filter(withdrawn=False).select_related("file"),
        }
        return render_html("cpas/admission/dossier.html", context | additionality_facts(of))


def build_dossier(inclusion_id: int) -> None:
    inclusion = Inclusion.objects.get(pk=inclusion_id)
    if inclusion.dossier_id or not inclusion.assessment:
        return
    progress(20, Message(gettext_noop("Typesetting the dossier")))
    pdf = html_to_pdf(inclusion.assessment.read().decode(), ["css/dossier.css"])
    with change():
        inclusion.refresh_from_db()
        if not inclusion.dossier_id:
            name = f"{slugify(inclusion.cpa.reference)}-design-dossier-v{inclusion.version}.pdf"
            inclusion.dossier = store_file(name, pdf)
            inclusion.save()

"""The consolidated PDF, and the archive that holds it with its members' reports."""

from collections import Counter, defaultdict
from tempfile import TemporaryFile
from typing import Any
from zipfile import ZipFile

from django.core.files import File
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.text import slugify

from cpas.models.registry import Programme
from cpas.places.countries import country_names
from pages.pdf import render_pdf
from records.changes import change
from records.files import store_file
from reports.models.consolidation import Consolidation, Contribution

Outcome = Contribution.Outcome
TERMS = ("BE", "PE", "LE", "MD", "ER_utilisation", "ER")


def contributions_to(consolidation: Consolidation) -> QuerySet[Contribution]:
    found = Contribution.objects.filter(member__consolidation=consolidation)
    return found.select_related("member__cpa", "period", "report", "pdf").order_by("member__cpa__reference", "pk")


def assemble(consolidation_id: int) -> None:
    consolidation = Consolidation.objects.get(pk=consolidation_id)
    if consolidation.pdf:
        return
    context = contents(consolidation)
    name = f"programme-report-{consolidation.first_day}-to-{consolidation.last_day}"
    pdf = render_pdf("reports/consolidation/document.html", context, ["css/consolidation.css"])
    with TemporaryFile() as stream:
        with ZipFile(stream, "w") as archive:
            archive.writestr(f"{name}.pdf", pdf)
            for each in context["included"]:
                archive.writestr(each.path, each.pdf.read())
        files = store_file(f"{name}.pdf", pdf), store_file(f"{name}.zip", File(stream))
    with change():
        consolidation.refresh_from_db()
        if not consolidation.pdf:
            consolidation.pdf, consolidation.archive = files
            consolidation.save()


def contents(consolidation: Consolidation) -> dict[str, Any]:
    """Drafts are summed apart from what is signed off, as they claim nothing yet."""
    contributions: list[Any] = list(contributions_to(consolidation))
    included = [each for each in contributions if each.pdf]
    vintages: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for index, each in enumerate(included, start=1):
        label = slugify(f"{each.member.cpa.reference} period {each.period.number} v{each.report.version}")
        each.path = f"reports/{index:04}-{label}.pdf"
        for year, tonnes in each.figures["vintages"].items():
            vintages[year].update(tonnes)
    programme = Programme.current()
    return {
        "consolidation": consolidation,
        "programme": programme,
        "country": country_names().get(programme.host_country, programme.host_country),
        "today": timezone.localdate(),
        "draft": any(each.outcome == Outcome.DRAFT for each in included),
        "chosen": consolidation.members.count(),
        "cpas": list({each.member.cpa: None for each in included}),
        "included": included,
        "absent": [each for each in contributions if not each.pdf],
        "vintages": sorted(vintages.items()),
        "total": sum(vintages.values(), Counter()),
        "terms": {term: sum(each.figures["terms"].get(term) or 0 for each in included) for term in TERMS},
    }

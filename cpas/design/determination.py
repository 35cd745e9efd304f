"""Determining a CPA's baseline from stored records, and keeping the working with the plant description."""

from collections.abc import Mapping
from datetime import date
from typing import Any, NamedTuple

from calculation import baseline_basis
from calculation.baseline_basis import Evidence
from calculation.messages import InputError, Message
from calculation.messages import gettext_noop as _
from calculation.plant.fields import about
from calculation.plant.treatment import Baseline
from cpas.design import versions
from cpas.design.estimates import refresh_estimate
from cpas.design.logbooks import Columns, read_records, suggest_columns
from cpas.models.design import Design, Determination
from cpas.models.registry import Cpa
from records.changes import change
from records.models import StoredFile
from records.tables import read_table

BASIS_TITLES = about(Baseline.model_fields["basis"]).choices
DERIVED = ("basis", "wastewater_systems", "sludge_generation_ratio", "electricity_per_m3", "fuels")


class Logbook(NamedTuple):
    """Without `columns`, they are recognised by their headers."""

    file: StoredFile
    columns: Columns | None = None


def work_out(design: Design, evidence: Evidence, logbooks: Mapping[str, Logbook]) -> baseline_basis.Determination:
    """`logbooks` holds the `records`, the `campaign` or both, as the basis needs."""
    plant, rows, problems = versions.bare_plant(design.description), {}, []
    for name, (file, columns) in logbooks.items():
        try:
            table = read_table(file.read(), file.name)
            rows[name] = read_records(plant, table, columns or suggest_columns(plant, table.headers))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return baseline_basis.determine(plant, evidence, **rows)


def determine_baseline(
    cpa: Cpa, evidence: Evidence, logbooks: Mapping[str, Logbook], reason: str = "", holds_from: date | None = None
) -> Determination:
    """Put the derived figures into the plant description, or refuse a basis that does not qualify."""
    design = versions.design_in_force(cpa)
    if design is None:
        raise InputError(Message(_("The plant of %(cpa)s has not been described yet."), cpa=cpa.reference))
    outcome = work_out(design, evidence, logbooks)
    if outcome.refusals:
        raise InputError(*outcome.refusals)
    with change():
        newest = versions.design_in_force(cpa)
        if newest != design:
            raise InputError(Message(_("The plant description has just changed. Please try again.")))
        made = Determination.objects.create(
            design=versions.save_design(cpa, design.description | {"baseline": outcome.baseline}, reason, holds_from),
            evidence=evidence.model_dump(mode="json", exclude_defaults=True)
            | {"columns": {name: logbook.columns for name, logbook in logbooks.items()}},
            working=[
                {"title": step.title.to_json(), "working": step.working.to_json(), "passed": step.passed}
                for step in outcome.steps
            ],
            **{name: logbook.file for name, logbook in logbooks.items()},
        )
    refresh_estimate(cpa)
    return made


def baseline_figures(design: Design) -> list[Any]:
    """What a determination or an attestation vouches for. Equal for versions that differ only in other things."""
    baseline = design.description["baseline"]
    figures = {key: value for key, value in baseline.items() if key.removeprefix("campaign_") in DERIVED}
    return [design.description["methodology"], figures]


def determination_of(design: Design) -> Determination | None:
    """The working behind this version's baseline figures, or None if they were typed in or changed since."""
    made = Determination.objects.filter(design__cpa=design.cpa_id).select_related("design").reverse()
    return next((each for each in made if baseline_figures(each.design) == baseline_figures(design)), None)

"""Saving a plant description, and finding the one that holds for a stretch of days."""

from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any

from calculation.baseline_basis import BASES
from calculation.constants import CONSTANTS, OVERRIDABLE
from calculation.messages import InputError, Message
from calculation.messages import gettext_noop as _
from calculation.plant import Plant, parse_plant, plant_problems
from calculation.plant.consistency import Problem
from cpas.admission.basis import review
from cpas.models.design import Design
from cpas.models.registry import Cpa, Programme
from records.changes import change, current_actor

Description = dict[str, Any]

# The rest of a plant file belongs to one monitoring period, or comes from the CPA's registration.
DESIGN_KEYS = (
    "methodology",
    "measures",
    "baseline",
    "project",
    "utilisation",
    "sampled",
    "effluent_limit",
    "leakage",
    "parameters",
)
ANY_DAY = {"period": {"start": "2000-01-01", "end": "2000-01-01"}}
# COD in mg/L, by host country and industry. Indonesia: Minister of Environment Regulation 5/2014.
EFFLUENT_LIMITS = {("ID", "palm_oil"): 350, ("ID", "cassava"): 300}
CHANGEABLE_PERIODS = ("collecting", "submitted")


def design_in_force(cpa: Cpa, day: date | None = None) -> Design | None:
    """The version that holds on a day, or the newest."""
    designs = cpa.designs.all()
    return (designs.exclude(holds_from__gt=day) if day else designs).last()


def design_changes(cpa: Cpa, until: date | None = None) -> list[Design]:
    """The changes made since inclusion that hold by a day, oldest first. Each has `holds_from` and `reason`."""
    return list(cpa.designs.filter(holds_from__lte=until or date.max))


def describe_plant(cpa: Cpa, start: date, end: date, design: Design | None = None) -> Plant:
    """The plant for these days: the description in force on the first, with the CPA's and the programme's settings."""
    design = design or design_in_force(cpa, start)
    if design is None:
        raise InputError(Message(_("The plant of %(cpa)s has not been described yet."), cpa=cpa.reference))
    programme, crediting = Programme.current(), cpa.crediting_periods.filter(start__lte=start).last()
    parameters = dict(design.description.get("parameters", {}))
    for name, value in (("gwp_ch4", programme.gwp_ch4), ("yearly_limit", programme.limit_t)):
        if name not in parameters and value != CONSTANTS[name].value:
            sources = parameters.get("sources", {}) | {name: f"Settings of the programme {programme.name}"}
            parameters |= {name: value, "sources": sources}
    settings = {
        "name": str(cpa),
        "period": {"start": start, "end": end},
        "crediting_start": crediting and crediting.start,
        "time_zone": cpa.time_zone,
        "effluent_limit": EFFLUENT_LIMITS.get((programme.host_country, cpa.industry)),
    }
    return parse_plant(settings | design.description | {"parameters": parameters})


def bare_plant(description: Description) -> Plant:
    """The plant apart from any CPA or period."""
    return parse_plant(description | ANY_DAY)


def design_problems(description: Description) -> list[Problem]:
    """What is wrong with a description, each problem with the path of its field. A CPA is held to more than a file."""
    if problems := plant_problems(description | ANY_DAY):
        return problems
    plant = bare_plant(description)
    overrides, unsourced = dict(plant.parameters), _("The override of “%(name)s” needs a source.")
    problems = [
        (("parameters", "sources", name), Message(unsourced, name=Message(constant.title)))
        for name, constant in OVERRIDABLE.items()
        if overrides[name] is not None and not overrides["sources"].get(name, "").strip()
    ]
    if plant.baseline.basis not in BASES.get(plant.methodology, [plant.baseline.basis]):
        barred = Message(_("%(methodology)s does not allow this basis."), methodology=plant.methodology)
        problems.append((("baseline", "basis"), barred))
    return problems


def to_finish(plant_file: Mapping[str, Any]) -> Description | None:
    """The description in a sound plant file that lacks what only a CPA is asked for, such as an override's source."""
    lasting = _lasting(plant_file)
    return _tidy(bare_plant(lasting)) if design_problems(lasting) and not plant_problems(lasting | ANY_DAY) else None


def _lasting(plant_file: Mapping[str, Any]) -> Description:
    return {key: value for key, value in plant_file.items() if key in DESIGN_KEYS or key not in Plant.model_fields}


def _tidy(plant: Plant) -> Description:
    return plant.model_dump(mode="json", exclude_defaults=True, include=set(DESIGN_KEYS))


def needs_reason(cpa: Cpa) -> bool:
    return cpa.included_on is not None and cpa.designs.exists()


def change_days(cpa: Cpa) -> list[date]:
    """The days from which a change can hold: a period is calculated with one description, and keeps it once audited."""
    periods = list(cpa.periods.order_by("start"))
    if not periods:
        return [crediting.start for crediting in cpa.crediting_periods.all()] or [cpa.included_on or cpa.today()]
    locked = max((period.end for period in periods if period.state not in CHANGEABLE_PERIODS), default=date.min)
    return [period.start for period in periods if period.start > locked] + [periods[-1].end + timedelta(days=1)]


def save_design(cpa: Cpa, description: Mapping[str, Any], reason: str = "", holds_from: date | None = None) -> Design:
    """Keep a description as the next version, unless it changes nothing. A plant file's other keys are left out."""
    lasting = _lasting(description)
    plant = bare_plant(lasting)
    if problems := design_problems(lasting):
        raise InputError(*(problem for _path, problem in problems))
    tidy = _tidy(plant)
    with change():
        cpa.refresh_from_db()
        newest = design_in_force(cpa)
        if not needs_reason(cpa):
            reason, holds_from = "", None
        if newest and newest.description == tidy and design_in_force(cpa, holds_from) == newest:
            return newest
        if newest and needs_reason(cpa):
            _check_change(cpa, newest.description["methodology"], plant.methodology, reason, holds_from)
        design = Design.objects.create(
            cpa=cpa,
            version=newest.version + 1 if newest else 1,
            description=tidy,
            holds_from=holds_from,
            reason=reason.strip(),
            author=current_actor().name,
        )
        review(cpa)
    return design


def _check_change(cpa: Cpa, included_under: str, methodology: str, reason: str, holds_from: date | None) -> None:
    problems = []
    if methodology != included_under:
        kept = _("This CPA was included under %(methodology)s and keeps that version.")
        problems.append(Message(kept, methodology=included_under))
    if not reason.strip():
        problems.append(Message(_("A change after inclusion needs a reason.")))
    if holds_from not in (days := change_days(cpa)):
        first_day = _(
            "A change holds from the first day of a monitoring period that has not been audited yet. "
            "The earliest such day is %(day)s."
        )
        problems.append(Message(first_day, day=days[0]))
    if problems:
        raise InputError(*problems)

"""A CPA's ex-ante estimate. It follows the design until inclusion, and from then on changes only with a reason."""

import hashlib
import json
from dataclasses import asdict
from datetime import date

from django.db.models import Sum

from calculation import ex_ante
from calculation.ex_ante import Figures, Year
from calculation.messages import InputError, Message
from calculation.messages import gettext_noop as _
from calculation.plant import Plant
from cpas.admission.basis import review
from cpas.design.versions import Description, describe_plant, design_in_force, save_design
from cpas.models.design import Design, Estimate, EstimatedVintage
from cpas.models.registry import Cpa
from records.changes import change

Span = tuple[date, date]


def estimate_of(cpa: Cpa) -> Estimate | None:
    """The newest. It makes no query where `estimates` was prefetched."""
    return max(cpa.estimates.all(), key=lambda estimate: estimate.pk, default=None)


def years_of(estimate: Estimate | None) -> list[Year]:
    return [
        Year(**year | {side: date.fromisoformat(year[side]) for side in ("start", "end")})
        for year in (estimate.years if estimate else ())
    ]


def yearly_estimate(cpa: Cpa) -> list[Year]:
    """Each crediting year, or nothing if there is no estimate."""
    return years_of(estimate_of(cpa))


def estimate_for_days(cpa: Cpa, start: date, end: date) -> float | None:
    """The reductions expected from one day to another, both included, or None where the estimate does not reach."""
    shares = [(year.share(start, end), year) for year in yearly_estimate(cpa)]
    return sum(share * year.reductions for share, year in shares) if any(share for share, _year in shares) else None


def estimated_by_vintage() -> dict[int, float]:
    """The tCO₂e expected in each calendar year from all CPAs that have been included."""
    rows = EstimatedVintage.objects.filter(cpa__included_on__isnull=False)
    return dict(rows.values_list("year").annotate(Sum("tonnes")).order_by("year"))


def estimated_plant(cpa: Cpa, design: Design | None = None) -> tuple[Plant, list[Span]]:
    crediting = list(cpa.crediting_periods.values_list("start", "end"))
    if not crediting:
        raise InputError(Message(_("The estimate needs the crediting period. Enter it on the CPA's overview.")))
    return describe_plant(cpa, crediting[0][0], crediting[0][0], design or design_in_force(cpa)), crediting


def _inputs(plant: Plant, figures: Figures, crediting: list[Span]) -> str:
    described = plant.model_dump(mode="json", exclude_defaults=True, exclude={"name", "time_zone"})
    return hashlib.sha256(json.dumps([described, figures, crediting], sort_keys=True, default=str).encode()).hexdigest()


def _worked_out(cpa: Cpa, design: Design | None, figures: Figures) -> Estimate:
    plant, crediting = estimated_plant(cpa, design)
    years = [asdict(year) for year in ex_ante.estimate(plant, figures, crediting)]
    return Estimate(
        cpa=cpa,
        design=design,
        figures=figures,
        years=json.loads(json.dumps(years, default=date.isoformat)),
        inputs=_inputs(plant, figures, crediting),
    )


def _keep(estimate: Estimate) -> Estimate:
    with change():
        newest = Estimate.objects.filter(cpa=estimate.cpa).last()
        if newest and (newest.inputs, newest.years) == (estimate.inputs, estimate.years):
            return newest
        estimate.save()
        years = years_of(estimate)
        estimate.cpa.estimated_vintages.all().delete()
        EstimatedVintage.objects.bulk_create(
            EstimatedVintage(
                cpa=estimate.cpa,
                year=vintage,
                tonnes=sum(year.reductions * year.share(date(vintage, 1, 1), date(vintage, 12, 31)) for year in years),
            )
            for vintage in {day.year for year in years for day in (year.start, year.end)}
        )
        review(estimate.cpa)
    return estimate


def save_estimate(cpa: Cpa, figures: Figures, reason: str = "") -> Estimate:
    """Work out and keep the estimate of the newest plant description. For `figures`, see `calculation.ex_ante`."""
    if cpa.included_on and cpa.estimates.exists() and not reason.strip():
        raise InputError(Message(_("A change after inclusion needs a reason.")))
    estimate = _worked_out(cpa, design_in_force(cpa), figures)
    estimate.reason = reason.strip()
    return _keep(estimate)


def refresh_estimate(cpa: Cpa) -> list[Message]:
    """Bring the estimate up to date. Gives what stands in the way, and then the CPA has no years until that is mended.

    An included CPA keeps the years that it has, and gains those of a renewal.
    """
    old = Estimate.objects.filter(cpa=cpa).last()
    if old is None:
        return []
    design = design_in_force(cpa)
    kept = old.years if cpa.included_on else []
    try:
        plant, crediting = estimated_plant(cpa, design)
        days = [(str(first), str(last)) for span in crediting for first, last, _share in ex_ante.crediting_years(*span)]
        if days == [(year["start"], year["end"]) for year in kept] or (
            old.years and old.inputs == _inputs(plant, old.figures, crediting)
        ):
            return []
        new = _worked_out(cpa, design, old.figures)
    except InputError as error:
        if old.years and not kept:
            _keep(Estimate(cpa=cpa, design=design, figures=old.figures, years=[]))
        return error.problems
    earlier = {(year["start"], year["end"]): year for year in kept}
    new.years = [earlier.get((year["start"], year["end"]), year) for year in new.years]
    _keep(new)
    return []


def redesign(cpa: Cpa, description: Description, reason: str = "", holds_from: date | None = None) -> Design:
    """Save a description, and let the estimate follow it."""
    design = save_design(cpa, description, reason, holds_from)
    refresh_estimate(cpa)
    return design

"""What one period hands to the next: Type III tonnes counted towards the yearly limit, a deficit, stored biomass."""

from datetime import date
from typing import Any

from django.db.models import F

from calculation.timeline import Timeline
from cpas.models.registry import CreditingPeriod, EarlierClaim
from monitoring.models.findings import Review
from monitoring.models.periods import Period


def same_crediting_year(cpa_id: int, one: date, other: date) -> bool:
    """Of two days, the earlier first. Years count from the start of the crediting period in force, as in a plant."""
    span = CreditingPeriod.objects.filter(cpa=cpa_id, start__lte=other).last()
    return span is not None and Timeline(one, other, span.start).crediting_year(other)[0] <= one


def handed_on(carry: dict[str, Any], after: date, period: Period) -> dict[str, Any]:
    """A carry made up to the day `after`, as it reaches a later period. Each crediting year has a fresh limit."""
    return carry if same_crediting_year(period.cpa_id, after, period.start) else carry | {"claimed_earlier": 0}


def carried_in(period: Period) -> dict[str, Any]:
    """From the latest earlier period that has a result: as signed off, or until then as last calculated."""
    earlier = Period.objects.filter(cpa=period.cpa_id, start__lt=period.start).order_by("-start")
    whole = Review.objects.filter(period__in=earlier, through=F("period__end"))
    running = dict(whole.values_list("period", "carry"))
    for each in earlier:
        if found := each.carry if each.is_signed_off else running.get(each.pk):
            return handed_on(found, each.end, period)
    claim = EarlierClaim.objects.filter(cpa=period.cpa_id).first()
    if claim is None:
        return {}
    return handed_on({"claimed_earlier": claim.type_iii_t, "deficit_earlier": claim.deficit_t}, claim.until, period)

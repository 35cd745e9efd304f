"""Reading and saving the narrative of a period."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from monitoring.models.periods import Period
from records.changes import change
from reports.models.narrative import Narrative


def latest_narrative(period: Period) -> Narrative | None:
    """The period's own, or else the last one before it."""
    so_far = Narrative.objects.filter(period__cpa=period.cpa_id, period__start__lte=period.start)
    return so_far.select_related("period").order_by("period__start").last()


def narrative_of(period: Period) -> dict[str, str]:
    """What a report prints. An earlier account of events is printed only once it is saved for this period."""
    latest = latest_narrative(period)
    parts = () if latest is None else Narrative.PARTS if latest.period_id == period.pk else Narrative.STANDING
    return {part: getattr(latest, part) if part in parts else "" for part in Narrative.PARTS}


def save_narrative(period: Period, **parts: str) -> None:
    with change():
        period.refresh_from_db()
        if period.state == Period.State.ISSUED:
            raise ValidationError(_("Credits were issued for this period, so its report can no longer change."))
        narrative = Narrative.objects.filter(period=period).first() or Narrative(period=period, **narrative_of(period))
        for part, text in parts.items():
            setattr(narrative, part, text.replace("\r\n", "\n").strip())
        narrative.save()

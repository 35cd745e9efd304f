"""The running calculation: what a period's data would earn as it stands, and what is wrong with it."""

import hashlib
import json
from dataclasses import asdict
from datetime import date, timedelta
from typing import Any

from django.utils import timezone

import calculation
from calculation.messages import InputError, Message, gettext_noop
from calculation.plant.events import Days
from cpas.design import design_in_force, estimate_for_days
from monitoring import coverage, findings, fingerprints
from monitoring.calibration import DAY
from monitoring.inputs import period_plant
from monitoring.models.findings import Review
from monitoring.models.periods import Period
from monitoring.models.uploads import Upload
from monitoring.provisional import Attempt, attempt, refusals
from monitoring.record_checks import outside_check_due
from monitoring.reviews import follow, refresh
from monitoring.uploads import period_readings, period_uploads
from monitoring.uploads.bearing import bounds
from records.changes import change
from records.jobs import progress


def has_data(period: Period) -> bool:
    """A plant that stood still throughout may have nothing but its shutdown to show."""
    uploads = period_uploads(period)
    return any(_is_for(period, each) for each in uploads) or period.shutdowns.filter(withdrawn=False).exists()


def _is_for(period: Period, upload: Upload) -> bool:
    """A neighbouring period's file that only closes with a row on this one's first day is not its data."""
    start, end = bounds(period)
    within = (min(each.end, end) - max(each.start, start) for each in upload.stretches)
    return upload.period_id == period.pk or any(time > DAY or time == end - start for time in within)


def last_day_to_calculate(period: Period) -> date | None:
    """While a period is under way, the last whole day that its meters have reported. Later days are no gap yet."""
    if not has_data(period):
        return None
    if period.is_over:
        return period.end
    stretches = [stretch for upload in period_uploads(period) for stretch in upload.stretches]
    logged = [stretch for stretch in stretches if stretch.channel.kind == "metered"]
    if not logged:
        return None
    whole = (max(stretch.end for stretch in logged) + timedelta(hours=1)).date() - DAY
    return max(period.start, min(whole, period.cpa.today(), period.end))


def inputs_hash(period: Period) -> str:
    """Changes with what is decided outside this package, such as the design, and as the period comes to its end."""
    try:
        plant = period_plant(period).model_dump(mode="json")
    except InputError:
        plant = {}
    estimate = estimate_for_days(period.cpa, period.start, period.end)
    facts = [
        calculation.__version__,
        plant,
        estimate,
        period.is_over,
        str(outside_check_due(period.cpa_id, period.end)),
    ]
    return hashlib.sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()


def current_review(period: Period) -> Review | None:
    """The period's review, with a new calculation queued if it is out of date."""
    reviews = Review.objects.filter(period=period).select_related("job")
    stored = reviews.first()
    if period.is_signed_off or (stored and stored.job and stored.job.is_active):
        return stored
    if stored.inputs != inputs_hash(period) if stored else has_data(period):
        refresh(period)
        return reviews.first()
    return stored


def review(period: Period) -> None:
    """Calculate and store. Where a newer calculation has been asked for meanwhile, that one stores instead."""
    before = Review.objects.get(period=period)
    if period.is_signed_off and before.calculated_at:
        return
    latest = Review.objects.filter(period=period, job=before.job_id)
    latest.update(inputs=inputs_hash(period))
    through = last_day_to_calculate(period) if design_in_force(period.cpa, period.start) else None
    progress(20, Message(gettext_noop("Checking the readings…")))
    result, found, has_tonnes = _attempt(period, through) if through else Attempt(None, [], False)
    figures: dict[str, Any] = {
        "through": None,
        "credits": None,
        "estimate_t": None,
        "terms": {},
        "carry": None,
        "days": [],
    }
    if result:
        found += findings.gathered(period, result)
        figures |= {"through": through, "days": coverage.daily(result)}
    if result and has_tonnes:
        figures |= {"credits": result.credits, "terms": result.terms, "carry": asdict(result.carry)}
        figures["estimate_t"] = estimate_for_days(period.cpa, period.start, result.plant.period.end)
    prints = fingerprints.of_result(result) if result else {}
    with change():
        if latest.update(calculated_at=timezone.now(), **figures):
            fingerprints.store(period, prints)
            findings.store(period, found)
            later = Period.objects.filter(cpa=period.cpa_id, start__gt=period.start, review__isnull=False).first()
            if later and figures["carry"] != before.carry:
                follow(later)


def _attempt(period: Period, through: date) -> Attempt:
    try:
        plant = period_plant(period).model_copy(update={"period": Days(start=period.start, end=through)})
    except InputError as error:
        return Attempt(None, refusals(error), False)
    return attempt(plant, period_readings(period), under_way=not period.is_over)

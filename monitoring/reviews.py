"""The running calculation, done again after each change to a period's data."""

from monitoring.models.findings import Review
from monitoring.models.periods import Period
from records.changes import change
from records.jobs import enqueue
from records.models import Job


def refresh(period: Period) -> None:
    """Queue the running calculation, unless one is already waiting."""
    with change():
        review, _new = Review.objects.select_related("job").get_or_create(period=period)
        if review.job is None or review.job.state != Job.State.QUEUED:
            review.job = enqueue(review_period, period_id=period.pk)
            review.save(update_fields=["job"])


def review_period(period_id: int) -> None:
    Period.objects.get(pk=period_id)

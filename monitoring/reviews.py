"""Asking for a period's running calculation. The worker's side is in `monitoring.running`."""

from monitoring.models.findings import Review
from monitoring.models.periods import Period
from records.changes import change
from records.jobs import enqueue
from records.models import Job


def refresh(period: Period) -> None:
    """Queue the running calculation, unless one is already waiting. Call it after any change of data."""
    with change():
        review, _new = Review.objects.get_or_create(period=period)
        # The lock keeps a waiting job from starting before this change has been committed.
        if not Job.objects.select_for_update().filter(pk=review.job_id or 0, state=Job.State.QUEUED):
            review.job = enqueue(review_period, period_id=period.pk)
            review.save(update_fields=["job"])


def follow(period: Period) -> None:
    """Refresh a period that has been calculated before and is not signed off: something around it has changed."""
    if not period.is_signed_off and Review.objects.filter(period=period).exists():
        refresh(period)


def review_period(period_id: int) -> None:
    # The uploads call `refresh`, and the calculation reads the uploads.
    from monitoring.running import review

    review(Period.objects.select_related("cpa").get(pk=period_id))

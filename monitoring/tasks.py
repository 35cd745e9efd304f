from celery import shared_task

from monitoring import reminders
from monitoring.models.periods import Period
from monitoring.periods import open_due_periods
from monitoring.running import current_review


@shared_task
def keep_calendar() -> None:
    """Open the half-years that have begun, send reminders, and calculate again what has gone out of date."""
    open_due_periods()
    reminders.send_due()
    for period in Period.objects.filter(state__in=Period.UNSIGNED, review__isnull=False).select_related("cpa"):
        current_review(period)

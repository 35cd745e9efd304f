from celery import shared_task
from django.db.models import F

from cpas.models.registry import Cpa
from monitoring import reminders
from monitoring.models.periods import Period
from monitoring.periods import open_due_periods
from monitoring.running import current_review


@shared_task
def keep_calendar() -> None:
    """Open the half-years that have begun, review afresh those that have ended, and send reminders."""
    open_due_periods()
    for period in Period.objects.collecting().filter(review__through__lt=F("end")).select_related("cpa"):
        if period.is_over:
            current_review(period)
    reminders.send_due()


@shared_task
def follow_cpa(cpa_id: int) -> None:
    """Catch up with an inclusion, a renewal or a new plant description."""
    cpa = Cpa.objects.get(pk=cpa_id)
    open_due_periods(cpa)
    for period in cpa.periods.filter(review__isnull=False):
        current_review(period)

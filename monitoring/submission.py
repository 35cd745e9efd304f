"""Handing a period in, and handing it back."""

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from accounts.models import User
from monitoring import reminders
from monitoring.calibration import DAY
from monitoring.models.periods import Period
from monitoring.periods import move
from monitoring.running import has_data
from monitoring.uploads import unfinished
from records.changes import change


def hindrances(period: Period) -> list[str]:
    """Why the period cannot be submitted now. Findings are no hindrance: the audit deals with them."""
    reasons = []
    if period.end > (period.cpa.ended_on or period.end):
        return [_("The CPA earns nothing after %(day)s.") % {"day": date_format(period.cpa.ended_on or period.end)}]
    if not period.is_over:
        reasons.append(_("This half-year can be submitted from %(day)s.") % {"day": date_format(period.end + DAY)})
    if names := [upload.name for upload in unfinished(period)]:
        reasons.append(_("Finish or withdraw these files first: %(names)s.") % {"names": ", ".join(names)})
    elif period.is_over and not has_data(period):
        reasons.append(_("Upload the half-year's readings first."))
    return reasons


def submit(period: Period, user: User) -> None:
    """From now on the mill can change nothing but its explanations."""
    with change():
        period.refresh_from_db()
        if period.is_open and (reasons := hindrances(period)):
            raise ValidationError(reasons)
        move(period, Period.State.SUBMITTED)
        period.submitted_by, period.submitted_at = user, timezone.now()
        period.save()


def return_period(period: Period, reason: str) -> None:
    """Open it for correction and tell the mill. Its report, if it has one, is superseded."""
    with change():
        move(period, Period.State.COLLECTING, reason)
        reminders.announce_return(period)

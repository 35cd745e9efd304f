"""The period, and what happened in it that the readings do not show."""

from datetime import date, datetime, time, timedelta
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, model_validator

from calculation.channels import CHANNELS
from calculation.messages import gettext_noop as _
from calculation.plant.fields import Model, asked, refusal

MEASURED = {name: channel.label for name, channel in CHANNELS.items() if not channel.checks and not channel.backs_up}


def day_or_time(given: Any) -> date:
    if isinstance(given, str):
        try:
            given = date.fromisoformat(given) if len(given) <= len("2024-01-31") else datetime.fromisoformat(given)
        except ValueError:
            given = None
    if not isinstance(given, date) or getattr(given, "tzinfo", None):
        raise refusal(_("Give a day such as 2024-01-31, or a local time such as 2024-01-31 14:00."))
    return given


Moment = Annotated[datetime | date, BeforeValidator(day_or_time)]


class Days(Model):
    start: date = asked(_("First day"))
    end: date = asked(_("Last day"))

    @property
    def span(self) -> tuple[datetime, datetime]:
        """From the first instant to the one after the last. A day is included whole."""
        start = self.start if isinstance(self.start, datetime) else datetime.combine(self.start, time())
        end = self.end if isinstance(self.end, datetime) else datetime.combine(self.end + timedelta(days=1), time())
        return start, end

    @model_validator(mode="after")
    def run_forwards(self) -> Self:
        if not (self.start.year > 1900 and self.end.year < 2200):
            raise refusal(_("Give a year between 1901 and 2199."))
        if self.span[0] >= self.span[1]:
            raise refusal(_("The end comes before the start."))
        return self


class CalibrationGap(Days):
    channel: str = asked(_("Channel"), choices=MEASURED)
    error: float = asked(_("Error"), unit="fraction", ge=0, lt=1)


class Stretch(Days):
    start: Moment = asked(_("From"))
    end: Moment = asked(_("Until"))
    reason: str = asked(_("Reason"), min_length=1)
    evidence: str = asked(_("Evidence"), "")


class Shutdown(Stretch):
    channels: list[str] = asked(
        _("Meters that stood still"),
        [],
        choices={name: label for name, label in MEASURED.items() if CHANNELS[name].kind == "metered"},
        hint=_("Leave it empty if the whole plant stood still."),
    )


BY_VALUE = {"method": ["backup_meter", "logbook", "rated_maximum"]}


class Deviation(Stretch):
    channel: str = asked(_("Channel"), choices=MEASURED)
    method: str = asked(
        _("Method"),
        choices={
            "backup_meter": _("A backup meter"),
            "logbook": _("A logbook"),
            "rated_maximum": _("The instrument's rated maximum"),
            "interval_bounds": _("The bounds of the period's confidence interval"),
        },
    )
    value: float | None = asked(
        _("Value"),
        None,
        when=BY_VALUE,
        hint=_(
            "The total or the mean over these dates, or the rated maximum. "
            "Leave it empty to use uploaded readings of the backup meter or logbook."
        ),
    )
    unit: str = asked(_("Unit"), "", when=BY_VALUE)

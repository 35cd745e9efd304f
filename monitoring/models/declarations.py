"""What people state about a period that its readings do not show, each with its evidence."""

from datetime import date, datetime
from typing import Any

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from calculation.channels import CHANNELS
from calculation.messages import Message
from calculation.plant import events
from calculation.plant.fields import about
from calculation.plant.treatment import SLUDGE_ENDS
from monitoring.models.periods import Period
from records.models import Recorded, StoredFile

METHODS = about(events.Deviation.model_fields["method"]).choices


class Declaration(Recorded):
    period = models.ForeignKey(Period, models.PROTECT, related_name="%(class)ss", verbose_name=_("monitoring period"))
    reason = models.TextField(_("reason"), max_length=2000)
    evidence = models.CharField(_("evidence"), max_length=300, blank=True)
    file = models.ForeignKey(
        StoredFile, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("evidence file")
    )
    declared_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("recorded by"))
    declared_at = models.DateTimeField(_("recorded at"), default=timezone.now)
    withdrawn = models.BooleanField(_("withdrawn"), default=False)

    class Meta:
        abstract = True

    @property
    def proof(self) -> str:
        """The evidence in one line."""
        return "; ".join(filter(None, [self.evidence, self.file.name if self.file else ""]))


class Stretch(Declaration):
    """Whole days, both included, unless a local time is given."""

    start = models.DateField(_("first day"))
    start_time = models.TimeField(_("from the time"), null=True, blank=True)
    end = models.DateField(_("last day"))
    end_time = models.TimeField(_("until the time"), null=True, blank=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.start:%d/%m/%Y} – {self.end:%d/%m/%Y}"

    @property
    def first(self) -> date:
        return self.start if self.start_time is None else datetime.combine(self.start, self.start_time)

    @property
    def last(self) -> date:
        return self.end if self.end_time is None else datetime.combine(self.end, self.end_time)

    def describe(self) -> dict[str, Any]:
        """As the plant file spells it."""
        dates = {"start": self.first.isoformat(), "end": self.last.isoformat()}
        return dates | {"reason": self.reason, "evidence": self.proof}


class Shutdown(Stretch):
    # Empty where the whole plant stood still.
    channels = models.JSONField(_("meters that stood still"), default=list, blank=True)

    class Meta:
        verbose_name = _("shutdown")
        ordering = ["start", "pk"]

    @property
    def titles(self) -> list[Message]:
        return [CHANNELS[name].title for name in self.channels]

    def describe(self) -> dict[str, Any]:
        return super().describe() | {"channels": self.channels}


class Deviation(Stretch):
    channel = models.CharField(_("channel"), max_length=40)
    method = models.CharField(_("method"), max_length=20, choices={key: _(label) for key, label in METHODS.items()})
    value = models.FloatField(_("value"), null=True, blank=True)
    unit = models.CharField(_("unit"), max_length=20, blank=True)

    class Meta:
        verbose_name = _("deviation")
        ordering = ["start", "pk"]

    @property
    def title(self) -> Message:
        return CHANNELS[self.channel].title

    def describe(self) -> dict[str, Any]:
        return super().describe() | {name: getattr(self, name) for name in ("channel", "method", "value", "unit")}


class DeclaredZero(Declaration):
    """None of a fuel, sludge or stored biomass in the whole period."""

    channel = models.CharField(_("channel"), max_length=40)

    class Meta:
        verbose_name = _("declared zero")
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.title)

    @property
    def title(self) -> Message:
        return CHANNELS[self.channel].title


class SludgeUse(Declaration):
    """Where the period's final sludge went. `reason` says where, and who took it."""

    end_use = models.CharField(_("end use"), max_length=30, choices={key: _(text) for key, text in SLUDGE_ENDS.items()})
    tonnes = models.FloatField(_("amount (t)"), null=True, blank=True)

    class Meta:
        verbose_name = _("end use of sludge")
        ordering = ["pk"]

    def __str__(self) -> str:
        return SLUDGE_ENDS[self.end_use]

"""A CPA's instruments and their calibration certificates."""

from datetime import date, timedelta

from dateutil.relativedelta import relativedelta
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from calculation.channels import CHANNELS
from calculation.messages import Message
from cpas.models.registry import Cpa
from records.models import Recorded, RecordedQuerySet, StoredFile

CALIBRATION_NOTICE = timedelta(days=30)


class InstrumentQuerySet(RecordedQuerySet["Instrument"]):
    def in_service(self) -> "InstrumentQuerySet":
        return self.filter(withdrawn=False, removed_on=None)

    def calibration_due(self) -> "InstrumentQuerySet":
        """In service at an included CPA, with no certificate or one that runs out within the notice."""
        soon = timezone.localdate() + CALIBRATION_NOTICE
        return self.in_service().filter(cpa__state=Cpa.State.INCLUDED, due_on__lte=soon)


class Instrument(Recorded):
    """One device. A photometer or a two-way power meter serves several channels."""

    cpa = models.ForeignKey(Cpa, models.PROTECT, related_name="instruments", verbose_name=_("CPA"))
    channels = models.JSONField(_("what it measures"), default=list)
    name = models.CharField(_("make and model"), max_length=200)
    serial = models.CharField(_("serial number"), max_length=100)
    accuracy_percent = models.FloatField(_("maximum permissible error (%)"))
    interval_months = models.PositiveSmallIntegerField(_("calibration interval (months)"), default=12)
    installed_on = models.DateField(_("first day in service"))
    removed_on = models.DateField(_("last day in service"), null=True, blank=True)
    replaces = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="replacements", verbose_name=_("replaces")
    )
    # The first day that no certificate covers any more.
    due_on = models.DateField(_("next calibration due"), db_index=True)
    withdrawn = models.BooleanField(_("withdrawn"), default=False)

    objects = InstrumentQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        verbose_name = _("instrument")
        ordering = ["installed_on", "pk"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(accuracy_percent__gt=0, accuracy_percent__lt=100, interval_months__gt=0),
                name="instrument_has_error_and_interval",
            )
        ]

    def __str__(self) -> str:
        return f"{self.name} ({self.serial})"

    def get_absolute_url(self) -> str:
        return reverse("monitoring:instrument", args=[self.pk])

    @property
    def titles(self) -> list[Message]:
        return [CHANNELS[name].title for name in self.channels]

    @property
    def certificates_in_force(self) -> list["Certificate"]:
        """Oldest first. Prefetch `certificates` where there are many instruments."""
        return [certificate for certificate in self.certificates.all() if not certificate.withdrawn]

    @property
    def standing(self) -> tuple[str, str]:
        """A badge's state and label."""
        today = self.cpa.today()
        if self.withdrawn or self.removed_on or self.cpa.ended_on:
            return "removed", str(_("Withdrawn") if self.withdrawn else _("Out of service"))
        if not self.certificates_in_force:
            return "overdue", str(_("No certificate"))
        if self.due_on <= today:
            return "overdue", str(_("Calibration overdue"))
        if self.due_on <= today + CALIBRATION_NOTICE:
            return "due", str(_("Calibration due"))
        return "valid", str(_("Calibrated"))


class Certificate(Recorded):
    instrument = models.ForeignKey(
        Instrument, models.PROTECT, related_name="certificates", verbose_name=_("instrument")
    )
    number = models.CharField(_("certificate number"), max_length=100)
    laboratory = models.CharField(_("calibrated by"), max_length=200)
    calibrated_on = models.DateField(_("calibrated on"))
    valid_until = models.DateField(_("valid until"), null=True, blank=True)
    error_percent = models.FloatField(_("error found (%)"))
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+", verbose_name=_("certificate"))
    added_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("added by"))
    withdrawn = models.BooleanField(_("withdrawn"), default=False)

    class Meta:
        verbose_name = _("calibration certificate")
        ordering = ["calibrated_on", "pk"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(error_percent__gte=0, error_percent__lt=100), name="error_found_is_a_percentage"
            )
        ]

    def __str__(self) -> str:
        return self.number

    @property
    def trail_cpa_id(self) -> int:
        return self.instrument.cpa_id

    @property
    def last_day(self) -> date:
        """The earlier of what the certificate states and what the plan's interval allows."""
        planned = self.calibrated_on + relativedelta(months=self.instrument.interval_months, days=-1)
        return min(planned, self.valid_until or planned)

"""Monitoring periods."""

from datetime import date, timedelta

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Role, User
from cpas.models.registry import Cpa
from records.models import Recorded, RecordedQuerySet

TIME_TO_SUBMIT = timedelta(days=15)
TIME_TO_AUDIT = timedelta(days=45)


class PeriodQuerySet(RecordedQuerySet["Period"]):
    def visible_to(self, user: User) -> "PeriodQuerySet":
        """Verifiers reach a period only through its released report."""
        if user.is_team:
            return self
        return self.filter(cpa__operator=user.organisation) if user.role == Role.OPERATOR else self.none()

    def late(self) -> "PeriodQuerySet":
        """Not submitted by the day it was due."""
        return self.collecting().filter(end__lt=timezone.localdate() - TIME_TO_SUBMIT)

    def collecting(self) -> "PeriodQuerySet":
        return self.credited().filter(state=Period.State.COLLECTING)

    def credited(self) -> "PeriodQuerySet":
        """Without those that opened after the day on which their CPA later turned out to have left."""
        return self.exclude(pk__in=Period.objects.void())

    def void(self) -> "PeriodQuerySet":
        left = Cpa.objects.filter(ended_on__isnull=False)
        return self.filter(cpa__in=left, start__gt=models.F("cpa__ended_on"))

    def awaiting_audit(self) -> "PeriodQuerySet":
        return self.credited().filter(state=Period.State.SUBMITTED)


class Period(Recorded):
    """Half a year of one CPA, both days included. Triggers keep a CPA's periods free of gaps and overlaps."""

    class State(models.TextChoices):
        COLLECTING = "collecting", _("Collecting")
        SUBMITTED = "submitted", _("Submitted")
        AUDITED = "audited", _("Audited")
        SIGNED_OFF = "signed_off", _("Signed off")
        WITH_VERIFIER = "with_verifier", _("With verifier")
        VERIFIED = "verified", _("Verified")
        ISSUED = "issued", _("Issued")

    UNSIGNED = (State.COLLECTING, State.SUBMITTED, State.AUDITED)

    cpa = models.ForeignKey(Cpa, models.PROTECT, related_name="periods", verbose_name=_("CPA"))
    number = models.PositiveSmallIntegerField(_("number"))
    start = models.DateField(_("first day"))
    end = models.DateField(_("last day"))
    state = models.CharField(_("status"), max_length=15, choices=State, default=State.COLLECTING, db_index=True)
    cut_short = models.BooleanField(_("cut short as the CPA left"), default=False)
    returned_reason = models.TextField(_("reason for return"), blank=True)
    submitted_by = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("submitted by")
    )
    submitted_at = models.DateTimeField(_("submitted at"), null=True, blank=True)
    # Instruments and certificates outlive a period, so acceptance locks what they meant for it.
    accepted_gaps = models.JSONField(_("calibration gaps as accepted"), null=True, blank=True)
    # What the signed-off calculation hands to the next period: Type III tonnes counted, and any deficit.
    carry = models.JSONField(_("carried forward"), null=True, blank=True)

    objects = PeriodQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        verbose_name = _("monitoring period")
        ordering = ["cpa_id", "start"]
        constraints = [
            models.UniqueConstraint(fields=["cpa", "number"], name="one_period_per_number"),
            models.CheckConstraint(condition=models.Q(end__gte=models.F("start")), name="period_ends_after_start"),
        ]

    def __str__(self) -> str:
        return f"{self.start:%d/%m/%Y} – {self.end:%d/%m/%Y}"

    def get_absolute_url(self) -> str:
        return reverse("monitoring:period", args=[self.pk])

    @property
    def is_open(self) -> bool:
        """Whether its data may still change."""
        return self.state == self.State.COLLECTING

    @property
    def is_accepted(self) -> bool:
        return self.state not in (self.State.COLLECTING, self.State.SUBMITTED)

    @property
    def is_signed_off(self) -> bool:
        return self.state not in self.UNSIGNED

    @property
    def is_over(self) -> bool:
        """Whether its last day has passed where the plant stands."""
        return self.cpa.today() > self.end

    @property
    def due_on(self) -> date:
        return self.end + TIME_TO_SUBMIT

    @property
    def audit_due_on(self) -> date:
        return self.end + TIME_TO_AUDIT

    @property
    def is_late(self) -> bool:
        return self.is_open and not self.is_void and self.cpa.today() > self.due_on

    @property
    def is_void(self) -> bool:
        """Whether its CPA left the programme before its first day."""
        return self.start > (self.cpa.ended_on or date.max)

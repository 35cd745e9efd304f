"""Monitoring periods."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.models import Role, User
from cpas.models.registry import Cpa
from records.models import Recorded, RecordedQuerySet


class PeriodQuerySet(RecordedQuerySet["Period"]):
    def visible_to(self, user: User) -> "PeriodQuerySet":
        """Verifiers reach a period only through its released report."""
        if user.is_team:
            return self
        return self.filter(cpa__operator=user.organisation) if user.role == Role.OPERATOR else self.none()


class Period(Recorded):
    """Half a year of one CPA, both days included."""

    class State(models.TextChoices):
        COLLECTING = "collecting", _("Collecting")
        SUBMITTED = "submitted", _("Submitted")
        AUDITED = "audited", _("Audited")
        SIGNED_OFF = "signed_off", _("Signed off")
        WITH_VERIFIER = "with_verifier", _("With verifier")
        VERIFIED = "verified", _("Verified")
        ISSUED = "issued", _("Issued")

    cpa = models.ForeignKey(Cpa, models.PROTECT, related_name="periods", verbose_name=_("CPA"))
    number = models.PositiveSmallIntegerField(_("number"))
    start = models.DateField(_("first day"))
    end = models.DateField(_("last day"))
    state = models.CharField(_("status"), max_length=15, choices=State, default=State.COLLECTING, db_index=True)
    returned_reason = models.TextField(_("reason for return"), blank=True)
    # What the signed-off calculation hands to the next period: Type III tonnes counted, and any deficit.
    carry = models.JSONField(_("carried forward"), null=True, blank=True)

    objects = PeriodQuerySet.as_manager()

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

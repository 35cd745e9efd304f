"""Issued credits, their serial numbers and their owners."""

from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from cpas.models.registry import Cpa
from records.models import Recorded, StoredFile
from reports.models.verification import VerifiedVintage


class Share(Recorded):
    """A holder's part of a CPA's future issuances, as the credit ownership agreement sets it."""

    cpa = models.ForeignKey(Cpa, models.PROTECT, related_name="shares", verbose_name=_("CPA"))
    holder = models.CharField(_("holder"), max_length=200)
    percent = models.DecimalField(_("share (%)"), max_digits=7, decimal_places=4)
    removed = models.BooleanField(_("removed"), default=False)

    class Meta:
        verbose_name = _("owner's share")
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.holder


class Issuance(Recorded):
    """One block of serial numbers. Triggers keep blocks apart and their sum within what was verified."""

    vintage = models.ForeignKey(VerifiedVintage, models.PROTECT, related_name="issuances", verbose_name=_("vintage"))
    tonnes = models.PositiveIntegerField(_("issued (tCO₂e)"))
    series = models.CharField(_("series"), max_length=100, blank=True)
    # The series without its spelling: capitals, spaces and punctuation do not make another one.
    series_key = models.TextField(_("series as compared"), blank=True)
    first_serial = models.PositiveBigIntegerField(_("first serial number"))
    last_serial = models.PositiveBigIntegerField(_("last serial number"))
    issued_on = models.DateField(_("issued on"), db_index=True)
    reference = models.CharField(_("registry's reference"), max_length=100, blank=True)
    file = models.ForeignKey(
        StoredFile, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("registry's notice")
    )
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("recorded by"))
    recorded_at = models.DateTimeField(_("recorded at"), default=timezone.now)
    # Messages: the suspension or reopened assessment of which the manager knew.
    holds = models.JSONField(_("recorded despite"), null=True, blank=True)
    voided_at = models.DateTimeField(_("voided at"), null=True, blank=True)
    voided_reason = models.TextField(_("reason for voiding"), blank=True)

    technical = ("series_key",)

    class Meta:
        verbose_name = _("issuance")
        indexes = [models.Index(fields=["series_key", "first_serial"], name="issuance_by_serial")]
        constraints = [
            models.CheckConstraint(
                condition=Q(tonnes__gt=0, tonnes=F("last_serial") - F("first_serial") + 1), name="one_serial_per_tonne"
            )
        ]

    def __str__(self) -> str:
        return f"{self.series} {self.first_serial}–{self.last_serial}".strip()

    def get_absolute_url(self) -> str:
        return reverse("reports:issuance", args=[self.pk])

    @property
    def status(self) -> str:
        return str(_("Void") if self.voided_at else _("Issued while on hold") if self.holds else _("Issued"))

    @property
    def tone(self) -> str:
        return "bad" if self.voided_at else "warn" if self.holds else "good"

    @property
    def trail_cpa_id(self) -> int:
        return self.vintage.trail_cpa_id


class Allocation(Recorded):
    """A holder's whole tonnes of one issuance. A later change of shares leaves it as it is."""

    issuance = models.ForeignKey(Issuance, models.PROTECT, related_name="allocations", verbose_name=_("issuance"))
    holder = models.CharField(_("holder"), max_length=200)
    percent = models.DecimalField(_("share (%)"), max_digits=7, decimal_places=4)
    tonnes = models.PositiveIntegerField(_("credits (tCO₂e)"))

    class Meta:
        verbose_name = _("allocation")
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.holder

    @property
    def trail_cpa_id(self) -> int:
        return self.issuance.trail_cpa_id

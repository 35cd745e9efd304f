"""A version of a period's monitoring report, with the calculation that it froze."""

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Role, User
from monitoring.models.periods import Period
from records.models import Job, Recorded, RecordedQuerySet, StoredFile


class ReportQuerySet(RecordedQuerySet["Report"]):
    def visible_to(self, user: User) -> "ReportQuerySet":
        if user.is_team:
            return self
        if user.role == Role.VERIFIER:
            return self.filter(period__cpa__verifier=user.organisation, released_at__isnull=False)
        return self.none()


class Report(Recorded):
    class State(models.TextChoices):
        PREPARING = "preparing", _("Being prepared")
        DRAFT = "draft", _("Draft")
        SIGNED_OFF = "signed_off", _("Signed off")
        RELEASED = "released", _("Released")
        SUPERSEDED = "superseded", _("Superseded")

    period = models.ForeignKey(Period, models.PROTECT, related_name="reports", verbose_name=_("monitoring period"))
    version = models.PositiveSmallIntegerField(_("version"))
    state = models.CharField(_("status"), max_length=15, choices=State, default=State.PREPARING)
    reason = models.TextField(_("reason for this version"), blank=True)
    job = models.ForeignKey(Job, models.PROTECT, null=True, blank=True, related_name="+")
    credits = models.PositiveIntegerField(_("credits (tCO₂e)"), null=True, blank=True)
    # Year to whole tonnes.
    vintages = models.JSONField(_("credits by vintage"), default=dict, blank=True)
    pdf = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")
    workbook = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")
    pack = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")
    prepared_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("prepared by"))
    prepared_at = models.DateTimeField(_("prepared at"), default=timezone.now)
    signed_by = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("signed off by")
    )
    signed_at = models.DateTimeField(_("signed off at"), null=True, blank=True)
    released_at = models.DateTimeField(_("released at"), null=True, blank=True)
    superseded_at = models.DateTimeField(_("superseded at"), null=True, blank=True)

    objects = ReportQuerySet.as_manager()

    class Meta:
        verbose_name = _("monitoring report")
        constraints = [
            models.UniqueConstraint(fields=["period", "version"], name="one_report_per_version"),
            models.UniqueConstraint(
                fields=["period"], condition=~models.Q(state="superseded"), name="one_live_report_per_period"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.period}, v{self.version}"

    def get_absolute_url(self) -> str:
        return reverse("reports:detail", args=[self.pk])

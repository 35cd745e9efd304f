"""A version of a period's monitoring report, with the calculation that it froze."""

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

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

    def live(self) -> "ReportQuerySet":
        return self.exclude(state=Report.State.SUPERSEDED)


def kept_file(title: StrOrPromise) -> "models.ForeignKey[StoredFile | None, StoredFile | None]":
    return models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=title)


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
    # The frozen calculation: its record, and the two halves of its result.
    record = kept_file(_("frozen calculation"))
    summary = kept_file(_("result"))
    hours = kept_file(_("hourly values"))
    pdf = kept_file("PDF")
    draft_pdf = kept_file(_("draft that was signed off"))
    workbook = kept_file(_("workbook"))
    pack = kept_file(_("verification pack"))
    carry_changed = models.BooleanField(_("an earlier period was corrected since"), default=False)
    prepared_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("prepared by"))
    prepared_at = models.DateTimeField(_("prepared at"), default=timezone.now)
    signed_by = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("signed off by")
    )
    signed_at = models.DateTimeField(_("signed off at"), null=True, blank=True)
    released_at = models.DateTimeField(_("released at"), null=True, blank=True)
    superseded_at = models.DateTimeField(_("superseded at"), null=True, blank=True)

    objects = ReportQuerySet.as_manager()  # type: ignore[misc]
    untracked = ("job",)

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

    @property
    def digest(self) -> str:
        """The hash of the frozen calculation, which covers its inputs, its result and every fact that is printed."""
        return self.record.sha256 if self.record else ""

    @property
    def is_live(self) -> bool:
        return self.state != self.State.SUPERSEDED

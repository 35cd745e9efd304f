"""A programme report over chosen CPAs, and what each of them brought to it."""

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from cpas.models.registry import Cpa
from monitoring.models.periods import Period
from records.models import Job, Recorded, StoredFile
from reports.models.report import Report


class Consolidation(Recorded):
    first_day = models.DateField(_("first day"))
    last_day = models.DateField(_("last day"))
    requested_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("requested by"))
    requested_at = models.DateTimeField(_("requested at"), default=timezone.now)
    # Puts the document together, once every member's own job has ended.
    job = models.ForeignKey(Job, models.PROTECT, null=True, blank=True, related_name="+")
    pdf = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="PDF")
    archive = models.ForeignKey(
        StoredFile, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("member reports")
    )

    class Meta:
        verbose_name = _("programme report")

    def __str__(self) -> str:
        return f"{self.first_day:%d/%m/%Y} – {self.last_day:%d/%m/%Y}"

    def get_absolute_url(self) -> str:
        return reverse("reports:consolidation", args=[self.pk])


class Member(models.Model):
    """One CPA's share of the work."""

    consolidation = models.ForeignKey(Consolidation, models.PROTECT, related_name="members")
    cpa = models.ForeignKey(Cpa, models.PROTECT, related_name="+")
    job = models.ForeignKey(Job, models.PROTECT, null=True, related_name="+")
    done = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["consolidation", "cpa"], name="one_member_per_cpa")]

    def __str__(self) -> str:
        return str(self.cpa)


class Contribution(models.Model):
    """One period of a member as it stood when it was gathered, or the reason for its absence."""

    class Outcome(models.TextChoices):
        INCLUDED = "included", _("Included")
        DRAFT = "draft", _("Included as a draft")
        LEFT_OUT = "left_out", _("Left out")
        FAILED = "failed", _("Failed")

    member = models.ForeignKey(Member, models.PROTECT, related_name="contributions")
    period = models.ForeignKey(Period, models.PROTECT, null=True, related_name="+")
    outcome = models.CharField(max_length=10, choices=Outcome)
    reasons = models.JSONField(default=list)
    report = models.ForeignKey(Report, models.PROTECT, null=True, related_name="+")
    # The report's PDF at that time: a draft's is replaced at sign-off.
    pdf = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    figures = models.JSONField(default=dict)

    def __str__(self) -> str:
        return f"{self.member} {self.outcome}"

"""The running calculation of a period, what it found, and what people answered."""

from collections.abc import Iterable

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from calculation.channels import CHANNELS
from calculation.messages import Message
from monitoring.models.periods import Period
from records.models import Job, Recorded, StoredFile


class Review(models.Model):
    """The latest running calculation. It can be rebuilt, and nothing is claimed from it."""

    period = models.OneToOneField(Period, models.PROTECT, related_name="review")
    job = models.ForeignKey(Job, models.PROTECT, null=True, related_name="+")
    # A hash of what was calculated from, which tells whether this is out of date.
    inputs = models.CharField(max_length=64, blank=True)
    calculated_at = models.DateTimeField(null=True)
    # The last day calculated: before the period's end while it is under way, and None with nothing to calculate.
    through = models.DateField(null=True)
    credits = models.PositiveIntegerField(null=True)
    estimate_t = models.FloatField(null=True)
    terms = models.JSONField(default=dict)
    carry = models.JSONField(null=True)
    # For each channel, by day: its values and how much of the day has readings.
    days = models.JSONField(default=list)

    def __str__(self) -> str:
        return str(self.period)

    @property
    def percent_of_estimate(self) -> float | None:
        return 100 * self.credits / self.estimate_t if self.estimate_t and self.credits is not None else None


class FindingQuerySet(models.QuerySet["Finding"]):
    def open(self) -> "FindingQuerySet":
        """What staff have not accepted, in periods that are not signed off. Information asks for nothing."""
        live = self.filter(period__state__in=Period.UNSIGNED).exclude(period__in=Period.objects.void())
        return live.exclude(status=Finding.Status.ACCEPTED).exclude(severity=Finding.Severity.INFO)

    def gravest_first(self) -> "FindingQuerySet":
        ranks = (models.When(severity=value, then=rank) for rank, value in enumerate(Finding.Severity.values))
        return self.order_by(models.Case(*ranks), models.F("tonnes_at_stake").desc(nulls_last=True), "start", "pk")


class Finding(models.Model):
    """As of the latest review. Each review replaces them all; the answers to them stay."""

    class Severity(models.TextChoices):
        BLOCKING = "blocking", _("Blocks sign-off")
        WARNING = "warning", _("Needs attention")
        INFO = "info", _("For information")

    class Status(models.TextChoices):
        OPEN = "open", _("Open")
        ANSWERED = "answered", _("Explained")
        ACCEPTED = "accepted", _("Accepted")

    period = models.ForeignKey(Period, models.PROTECT, related_name="findings", verbose_name=_("monitoring period"))
    # Names the same finding from one calculation to the next.
    key = models.CharField(max_length=200)
    code = models.CharField(max_length=60)
    severity = models.CharField(_("severity"), max_length=10, choices=Severity)
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.OPEN)
    message = models.JSONField(_("finding"))
    cure = models.JSONField(_("what would cure it"), null=True)
    # The message in every language, for searching.
    words = models.TextField()
    channel = models.CharField(_("channel"), max_length=40, blank=True)
    start = models.DateField(_("first day"), null=True)
    end = models.DateField(_("last day"), null=True)
    tonnes_at_stake = models.FloatField(_("at stake (tCO₂e)"), null=True)
    acceptable = models.BooleanField(default=True)

    objects = FindingQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["period", "key"], name="one_finding_per_key")]

    def __str__(self) -> str:
        return str(Message.from_json(self.message))

    def get_absolute_url(self) -> str:
        return reverse("monitoring:finding", args=[self.period_id, self.key])

    @property
    def title(self) -> Message | str:
        return CHANNELS[self.channel].title if self.channel in CHANNELS else ""

    def alike(self, others: Iterable["Finding"]) -> list["Finding"]:
        """The same trouble on the same days in other channels, as one outage of a logger gives. None of it blocks."""
        same = (self.code, self.start, self.end, self.Severity.WARNING)
        return [
            other
            for other in others
            if (other.code, other.start, other.end, other.severity) == same and other.channel != self.channel
        ]

    @property
    def blocks(self) -> bool:
        return self.severity == self.Severity.BLOCKING and self.status != self.Status.ACCEPTED


class Explanation(Recorded):
    """An answer to the finding with this key. With `accepts`, staff accepted it in the words of `finding`."""

    period = models.ForeignKey(Period, models.PROTECT, related_name="explanations", verbose_name=_("monitoring period"))
    key = models.CharField(_("key"), max_length=200)
    finding = models.TextField(_("finding"))
    text = models.TextField(_("explanation"))
    file = models.ForeignKey(
        StoredFile, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("evidence file")
    )
    accepts = models.BooleanField(_("accepts the finding"), default=False)
    written_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("written by"))
    written_at = models.DateTimeField(_("written at"), default=timezone.now)
    withdrawn = models.BooleanField(_("withdrawn"), default=False)

    technical = ("key",)

    class Meta:
        verbose_name = _("explanation")
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.finding[:80]


class Fingerprint(models.Model):
    """A hash of a run of readings, by which the same run is recognised in another period or CPA."""

    period = models.ForeignKey(Period, models.PROTECT, related_name="fingerprints")
    digest = models.BigIntegerField(db_index=True)

    def __str__(self) -> str:
        return f"{self.digest:x}"

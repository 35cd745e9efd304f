"""Audits, and what they record."""

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from cpas.models.registry import Cpa
from monitoring.models.periods import Period
from records.models import Job, Recorded, RecordedQuerySet, StoredFile


class Audit(Recorded):
    class State(models.TextChoices):
        OPEN = "open", _("Under way")
        ACCEPTED = "accepted", _("Period accepted")
        RETURNED = "returned", _("Period returned")
        CLOSED = "closed", _("Closed without a decision")

    period = models.ForeignKey(Period, models.PROTECT, related_name="audits", verbose_name=_("monitoring period"))
    number = models.PositiveSmallIntegerField(_("number"))
    state = models.CharField(_("status"), max_length=10, choices=State, default=State.OPEN)
    auditor = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("auditor"))
    held_on = models.DateField(_("date of the audit"))
    on_site = models.BooleanField(_("held at the plant"), default=False)
    # Each item: `topic`, `answer`, `note`, and the keys of the `findings` that stood against it when it was answered.
    checklist = models.JSONField(_("checklist"), default=list)
    # A hash of the period's files. The same files always give the same sample.
    seed = models.CharField(_("seed of the sample"), max_length=64, blank=True)
    # Each reading: `channel`, `unit`, `time`, `value`, `file`, `sheet`, `row`, `verdict`, `paper`.
    sample = models.JSONField(_("sample of readings"), default=list)
    equipment_installed = models.PositiveSmallIntegerField(_("units that replaced old ones"), null=True, blank=True)
    equipment_scrapped = models.PositiveSmallIntegerField(_("old units scrapped"), null=True, blank=True)
    scrapping_witness = models.CharField(_("scrapping checked independently by"), max_length=200, blank=True)
    conclusion = models.TextField(_("conclusion"), blank=True, max_length=4000)
    closed_by = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("closed by")
    )
    closed_at = models.DateTimeField(_("closed at"), null=True, blank=True)
    # What the PDF prints beside the audit's own fields, as it stood at closing.
    record = models.JSONField(null=True, blank=True)
    job = models.ForeignKey(Job, models.PROTECT, null=True, blank=True, related_name="+")
    pdf = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="PDF")

    untracked = ("job", "record")

    class Meta:
        verbose_name = _("audit")
        ordering = ["period_id", "number"]
        constraints = [
            models.UniqueConstraint(fields=["period", "number"], name="one_audit_per_number"),
            models.UniqueConstraint(fields=["period"], condition=models.Q(state="open"), name="one_open_audit"),
        ]

    def __str__(self) -> str:
        return f"{self.period.cpa.reference}/{self.period.number}/{self.number}"

    def get_absolute_url(self) -> str:
        return reverse("monitoring:audit", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.state == self.State.OPEN


class ActionQuerySet(RecordedQuerySet["CorrectiveAction"]):
    def open(self) -> "ActionQuerySet":
        return self.filter(closed_on=None)

    def overdue(self) -> "ActionQuerySet":
        return self.open().filter(due_on__lt=timezone.localdate())


class CorrectiveAction(Recorded):
    """It outlives its audit: the mill reports what was done, and staff close it."""

    audit = models.ForeignKey(Audit, models.PROTECT, related_name="actions", verbose_name=_("audit"))
    description = models.TextField(_("what must be done"), max_length=2000)
    owner = models.CharField(_("who does it"), max_length=200)
    due_on = models.DateField(_("due on"))
    response = models.TextField(_("what was done"), blank=True, max_length=2000)
    file = models.ForeignKey(
        StoredFile, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("evidence file")
    )
    closed_on = models.DateField(_("closed on"), null=True, blank=True)

    objects = ActionQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        verbose_name = _("corrective action")
        ordering = ["due_on", "pk"]

    def __str__(self) -> str:
        return self.description[:80]

    def get_absolute_url(self) -> str:
        return reverse("monitoring:action", args=[self.pk])

    @property
    def trail_cpa_id(self) -> int:
        return self.audit.period.cpa_id

    @property
    def standing(self) -> tuple[str, str]:
        """A badge's state and label."""
        if self.closed_on:
            return "closed", str(_("Closed"))
        if self.response:
            return "answered", str(_("Reported done"))
        return ("overdue", str(_("Overdue"))) if self.due_on < timezone.localdate() else ("open", str(_("Open")))


class Training(Recorded):
    cpa = models.ForeignKey(Cpa, models.PROTECT, related_name="trainings", verbose_name=_("CPA"))
    held_on = models.DateField(_("held on"))
    topic = models.CharField(_("topic"), max_length=200)
    attendees = models.TextField(_("who attended"), max_length=2000)
    trainer = models.CharField(_("trainer"), max_length=200, blank=True)
    file = models.ForeignKey(
        StoredFile, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("attendance sheet")
    )
    withdrawn = models.BooleanField(_("withdrawn"), default=False)

    class Meta:
        verbose_name = _("training record")
        ordering = ["held_on", "pk"]

    def __str__(self) -> str:
        return self.topic

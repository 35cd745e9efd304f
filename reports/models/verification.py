"""A verifier's requests, the rounds in which they are answered, and the opinion."""

from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Organisation, Role, User
from cpas.models.registry import Cpa
from monitoring.models.periods import Period
from records.models import Recorded, RecordedQuerySet, StoredFile
from reports.models.report import Report


class VerifierRequestQuerySet(RecordedQuerySet["VerifierRequest"]):
    def visible_to(self, user: User) -> "VerifierRequestQuerySet":
        if user.is_team:
            return self
        return self.filter(period__cpa__verifier=user.organisation) if user.role == Role.VERIFIER else self.none()

    def unclosed(self) -> "VerifierRequestQuerySet":
        return self.filter(state__in=[VerifierRequest.State.OPEN, VerifierRequest.State.ANSWERED])

    def blocking(self) -> "VerifierRequestQuerySet":
        """Those that stand in the way of an opinion."""
        return self.unclosed().exclude(kind=VerifierRequest.Kind.FORWARD)


class VerifierRequest(Recorded):
    """It belongs to the period, so it carries over to every later version of the report."""

    class Kind(models.TextChoices):
        CORRECTIVE = "CAR", _("Corrective action")
        CLARIFICATION = "CL", _("Clarification")
        FORWARD = "FAR", _("Forward action")

    class State(models.TextChoices):
        OPEN = "open", _("Open")
        ANSWERED = "answered", _("Answered")
        CLOSED = "closed", _("Closed")

    period = models.ForeignKey(Period, models.PROTECT, related_name="requests", verbose_name=_("monitoring period"))
    report = models.ForeignKey(Report, models.PROTECT, related_name="requests", verbose_name=_("raised against"))
    kind = models.CharField(_("kind"), max_length=3, choices=Kind)
    number = models.PositiveSmallIntegerField(_("number"))
    title = models.CharField(_("subject"), max_length=200)
    # A symbol or channel of the report, with its label as a Message. Empty for the report as a whole.
    parameter = models.CharField(_("parameter"), max_length=200, blank=True)
    parameter_label = models.JSONField(_("name of the parameter"), null=True, blank=True)
    state = models.CharField(_("status"), max_length=10, choices=State, default=State.OPEN, db_index=True)
    raised_at = models.DateTimeField(_("raised at"), default=timezone.now, db_index=True)

    objects = VerifierRequestQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        verbose_name = _("verifier request")
        constraints = [models.UniqueConstraint(fields=["period", "kind", "number"], name="one_request_per_number")]

    def __str__(self) -> str:
        return f"{self.code}: {self.title}"

    def get_absolute_url(self) -> str:
        return reverse("reports:request", args=[self.pk])

    @property
    def code(self) -> str:
        return f"{self.kind} {self.number}"


class Round(Recorded):
    """What one side wrote on a request. The first round is the request's own text."""

    class Step(models.TextChoices):
        RAISED = "raised", _("Raised")
        ANSWERED = "answered", _("Answered")
        RETURNED = "returned", _("Asked again")
        CLOSED = "closed", _("Closed")
        REOPENED = "reopened", _("Reopened")

    request = models.ForeignKey(VerifierRequest, models.PROTECT, related_name="rounds", verbose_name=_("request"))
    step = models.CharField(_("step"), max_length=10, choices=Step)
    text = models.TextField(_("text"))
    report = models.ForeignKey(Report, models.PROTECT, related_name="+", verbose_name=_("latest released version"))
    author = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("written by"))
    written_at = models.DateTimeField(_("written at"), default=timezone.now)

    class Meta:
        verbose_name = _("round of a request")
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.request.code

    @property
    def trail_cpa_id(self) -> int | None:
        return self.request.trail_cpa_id


class Attachment(Recorded):
    round = models.ForeignKey(Round, models.PROTECT, related_name="attachments", verbose_name=_("round of a request"))
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+", verbose_name=_("file"))

    class Meta:
        verbose_name = _("attachment")
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.file.name

    @property
    def trail_cpa_id(self) -> int | None:
        return self.round.trail_cpa_id


class Opinion(Recorded):
    """It names its CPA and days itself, so that a trigger on this table can refuse to verify a day twice."""

    class Outcome(models.TextChoices):
        POSITIVE = "positive", _("Positive")
        NEGATIVE = "negative", _("Negative")

    report = models.ForeignKey(Report, models.PROTECT, related_name="opinions", verbose_name=_("monitoring report"))
    cpa = models.ForeignKey(Cpa, models.PROTECT, related_name="opinions", verbose_name=_("CPA"))
    first_day = models.DateField(_("first day"))
    last_day = models.DateField(_("last day"))
    outcome = models.CharField(_("opinion"), max_length=10, choices=Outcome)
    statement = models.TextField(_("statement"))
    file = models.ForeignKey(
        StoredFile, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("verification report")
    )
    author = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("recorded by"))
    body = models.ForeignKey(Organisation, models.PROTECT, related_name="+", verbose_name=_("verification body"))
    recorded_at = models.DateTimeField(_("recorded at"), default=timezone.now)
    withdrawn_at = models.DateTimeField(_("withdrawn at"), null=True, blank=True)
    withdrawn_reason = models.TextField(_("reason for withdrawal"), blank=True)

    class Meta:
        verbose_name = _("verification opinion")
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["report"], condition=Q(withdrawn_at=None), name="one_opinion_per_report")
        ]

    def __str__(self) -> str:
        return f"{self.first_day:%d/%m/%Y} – {self.last_day:%d/%m/%Y}"


class VerifiedVintage(Recorded):
    """The tonnes of one calendar year that a positive opinion confirms."""

    opinion = models.ForeignKey(Opinion, models.PROTECT, related_name="vintages", verbose_name=_("opinion"))
    year = models.PositiveSmallIntegerField(_("vintage"))
    claimed = models.PositiveIntegerField(_("claimed (tCO₂e)"))
    tonnes = models.PositiveIntegerField(_("verified (tCO₂e)"))

    class Meta:
        verbose_name = _("verified vintage")
        ordering = ["year", "pk"]
        constraints = [
            models.UniqueConstraint(fields=["opinion", "year"], name="one_figure_per_vintage"),
            models.CheckConstraint(condition=Q(tonnes__lte=F("claimed")), name="verified_within_the_claim"),
        ]

    def __str__(self) -> str:
        return str(self.year)

    @property
    def trail_cpa_id(self) -> int:
        return self.opinion.cpa_id

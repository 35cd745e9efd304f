"""Registry exports, what screening found in them, and the facts on which debundling is judged."""

from django.core.validators import MinValueValidator
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accounts.models import User
from cpas.models.registry import Cpa
from cpas.screening.activities import entry_label, registry_label
from records.models import Job, Recorded, RecordedQuerySet, StoredFile

GIVEN_UP = (Cpa.State.REJECTED, Cpa.State.WITHDRAWN)


class RegistryExport(Recorded):
    """A registry's list of projects as of one day. `registry` is a known registry's key, or any other's name."""

    class State(models.TextChoices):
        READING = "reading", _("Being read")
        NEEDS_COLUMNS = "needs_columns", _("Needs its columns named")
        IN_USE = "in_use", _("In use")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    registry = models.CharField(_("registry"), max_length=100, blank=True)
    dated = models.DateField(_("exported on"))
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+", verbose_name=_("file"))
    layout = models.JSONField(_("columns"), default=dict)
    state = models.CharField(_("status"), max_length=15, choices=State, default=State.READING)
    entries = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+", verbose_name=_("entries"))
    count = models.PositiveIntegerField(_("number of entries"), default=0)
    notes = models.JSONField(_("notes"), default=list)
    reason = models.TextField(_("reason"), blank=True)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")

    untracked = ("job", "notes")
    technical = ("layout",)

    class Meta:
        verbose_name = _("registry export")
        ordering = ["-dated", "-pk"]

    def __str__(self) -> str:
        return f"{self.label} {self.dated}".strip()

    @property
    def label(self) -> str:
        return registry_label(self.registry)

    @property
    def tone(self) -> str:
        return {"in_use": "good", "needs_columns": "warn"}.get(self.state, "plain")


class Screening(Recorded):
    """That a CPA was screened, and against which exports: each `[registry, day, entries]`, newest first."""

    cpa = models.ForeignKey(Cpa, models.PROTECT, related_name="screenings")
    at = models.DateTimeField(_("screened at"), default=timezone.now)
    covered = models.JSONField(_("registries covered"), default=list)
    found = models.PositiveIntegerField(_("matches found"))

    class Meta:
        verbose_name = _("screening")
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.at:%d/%m/%Y}"


# A CPA that was never included earns nothing, and its own side of the match keeps it out.
HARMLESS = Q(state="open", cpa__included_on__isnull=False, other__isnull=False, other__included_on=None)


class MatchQuerySet(RecordedQuerySet["Match"]):
    def standing(self) -> "MatchQuerySet":
        """What today's data gives, and any confirmed double counting: editing a CPA does not undo that."""
        return self.filter(Q(current=True) | Q(state=Match.State.CONFIRMED))

    def blocking(self) -> "MatchQuerySet":
        """What keeps a candidate from inclusion, and an included CPA's reports from sign-off."""
        return self.standing().filter(~HARMLESS, state__in=[Match.State.OPEN, Match.State.CONFIRMED])

    def unresolved(self) -> "MatchQuerySet":
        """What waits for staff, across the programme."""
        return self.filter(~HARMLESS, current=True, state=Match.State.OPEN).exclude(cpa__state__in=GIVEN_UP)


class Match(Recorded):
    """Something that a CPA may be the same as. Two CPAs that match have one of these each."""

    class State(models.TextChoices):
        OPEN = "open", _("Unresolved")
        DISTINCT = "distinct", _("Different site")
        COMPATIBLE = "compatible", _("Same site, nothing counted twice")
        CONFIRMED = "confirmed", _("Double counting")

    cpa = models.ForeignKey(Cpa, models.PROTECT, related_name="matches")
    key = models.CharField(max_length=64)
    other = models.ForeignKey(Cpa, models.PROTECT, null=True, related_name="+", verbose_name=_("other CPA"))
    registry = models.CharField(_("registry"), max_length=100, blank=True)
    outside_id = models.TextField(_("ID"))
    title = models.TextField(_("name"))
    details = models.JSONField(default=dict)
    distance_m = models.FloatField(_("distance (m)"), null=True)
    score = models.FloatField(_("score"))
    reasons = models.JSONField(default=list)
    evidence = models.JSONField(_("kinds of evidence"), default=list)
    current = models.BooleanField(_("still found"), default=True)
    state = models.CharField(_("status"), max_length=12, choices=State, default=State.OPEN)
    resolution = models.TextField(_("reason"), blank=True)
    resolved_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("resolved by"))
    resolved_at = models.DateTimeField(_("resolved at"), null=True)
    # The evidence and the distance that the person saw. More of the one or less of the other reopens the match.
    resolved_on = models.JSONField(default=dict)

    untracked = ("key", "details", "reasons", "resolved_on")
    technical = ("evidence",)
    objects = MatchQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        verbose_name = _("match")
        ordering = ["-score", "pk"]
        constraints = [
            models.UniqueConstraint(fields=["cpa", "key"], name="one_match_per_pair"),
            models.CheckConstraint(condition=Q(state="open") | ~Q(resolution=""), name="match_resolved_with_reason"),
        ]

    def __str__(self) -> str:
        return f"{self.label} {self.title}"

    @property
    def label(self) -> str:
        """`Verra 6027`, or the other CPA's unique ID."""
        return entry_label(self.registry, self.outside_id)

    @property
    def is_harmless(self) -> bool:
        """As `HARMLESS`."""
        return bool(
            self.state == self.State.OPEN and self.other and not self.other.included_on and self.cpa.included_on
        )

    @property
    def tone(self) -> str:
        return "plain" if self.is_harmless else {"open": "warn", "confirmed": "bad"}.get(self.state, "good")

    @property
    def strength(self) -> str:
        return str(_("Strong") if self.score >= 0.65 else _("Possible") if self.score >= 0.45 else _("Weak"))

    @property
    def particulars(self) -> list[str]:
        evidence = _("Evidence: %(strength)s") % {"strength": self.strength}
        return [evidence, *filter(None, (self.details[name] for name in ("owner", "sector", "status")))]


def amount(label: StrOrPromise) -> models.FloatField:
    return models.FloatField(label, null=True, blank=True, validators=[MinValueValidator(0)])


class Sized(Recorded):
    electrical_mw = amount(_("electrical capacity (MWe)"))
    thermal_mw = amount(_("thermal capacity (MWth)"))
    yearly_t = amount(_("Type III reductions in the highest year (tCO₂e)"))
    source = models.TextField(_("source of these answers"), max_length=2000)

    class Meta:
        abstract = True


class Subsystem(Sized):
    """The largest of a CPA's independent subsystems. If it is small enough, the CPA is exempt from the check."""

    cpa = models.OneToOneField(Cpa, models.PROTECT, related_name="largest_subsystem")

    class Meta:
        verbose_name = _("largest subsystem")

    def __str__(self) -> str:
        return self.cpa.reference


class NearbyActivity(Sized):
    """What staff know of an activity near a CPA: one that screening found, or one they add themselves."""

    cpa = models.ForeignKey(Cpa, models.PROTECT, related_name="nearby_activities")
    match = models.OneToOneField(Match, models.PROTECT, null=True, related_name="nearby")
    name = models.CharField(_("name"), max_length=300)
    distance_m = amount(_("distance between the nearest points (m)"))
    same_implementer = models.BooleanField(_("Has it the same implementer as this CPA?"), null=True)
    large_scale_poa = models.BooleanField(
        _("Does its coordinating entity also run a large-scale programme of the same technology?"), null=True
    )
    set_aside = models.BooleanField(_("It is not a separate activity that is registered or applying"), default=False)

    class Meta:
        verbose_name = _("nearby activity")
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name


class CandidateImport(Recorded):
    """A table of CPAs on its way in. `rows` is the preview; `problems` are those that no single row of it has."""

    class State(models.TextChoices):
        CHECKING = "checking", _("Being checked")
        CHECKED = "checked", _("Not imported yet")
        IMPORTING = "importing", _("Being imported")
        DONE = "done", _("Imported")

    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+", verbose_name=_("file"))
    user = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("imported by"))
    layout = models.JSONField(_("columns"), default=dict)
    date_order = models.CharField(_("order of dates"), max_length=3, blank=True)
    state = models.CharField(_("status"), max_length=10, choices=State, default=State.CHECKING)
    rows = models.JSONField(default=list)
    problems = models.JSONField(default=list)
    handled = models.PositiveIntegerField(default=0)
    imported = models.PositiveIntegerField(default=0)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")

    untracked = ("rows", "problems", "handled", "imported", "job")

    class Meta:
        verbose_name = _("import of CPAs")

    def __str__(self) -> str:
        return self.file.name

    @property
    def ready(self) -> list[dict]:
        return [row for row in self.rows if not row["problems"]]

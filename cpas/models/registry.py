"""The programme, its CPAs and the mills that feed them."""

import unicodedata
from datetime import date, datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Organisation, Role, User
from cpas.places.coordinates import Point
from cpas.places.positions import Territory
from records.models import Recorded, RecordedQuerySet, StoredFile


def last_day(start: date, years: int) -> date:
    """The last day of so many years from `start`."""
    return date(start.year + years, start.month, 1) + timedelta(start.day - 2)


def id_key(text: str) -> str:
    """Equal for IDs that differ only in case, spacing or punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).upper()))


def registered_gwp() -> int:
    return 21


class Programme(Recorded):
    """The one programme of this installation. The defaults are those of the Indonesia Biogas Projects PoA-DD."""

    name = models.CharField(_("name"), max_length=200, default="Indonesia Biogas Projects")
    reference = models.CharField(_("registration number"), max_length=50, blank=True)
    scheme = models.CharField(_("crediting scheme"), max_length=100, default="CDM")
    coordinating_entity = models.CharField(_("coordinating entity"), max_length=200, blank=True)
    host_country = models.CharField(_("host country"), max_length=2, default="ID")
    north = models.FloatField(_("northern boundary (°)"), default=6)
    south = models.FloatField(_("southern boundary (°)"), default=-11)
    west = models.FloatField(_("western boundary (°)"), default=97)
    east = models.FloatField(_("eastern boundary (°)"), default=141)
    start = models.DateField(_("start date"), null=True, blank=True)
    years = models.PositiveSmallIntegerField(_("length (years)"), default=28)
    limit_t = models.PositiveIntegerField(_("Type III limit (tCO₂e a year)"), default=60_000)
    limit_mwe = models.FloatField(_("electrical capacity limit (MWe)"), default=15)
    limit_mwth = models.FloatField(_("thermal capacity limit (MWth)"), default=45)
    # A number, or first year to value, as in the plant file.
    gwp_ch4 = models.JSONField(_("global warming potential of methane"), default=registered_gwp)
    separate_signoff = models.BooleanField(_("A report is signed off by someone other than its preparer"), default=True)

    class Meta:
        verbose_name = _("programme")

    def __str__(self) -> str:
        return self.name

    @classmethod
    def current(cls) -> "Programme":
        return cls.objects.first() or cls(pk=1)

    @property
    def end(self) -> date | None:
        return last_day(self.start, self.years) if self.start else None

    @property
    def territory(self) -> Territory:
        return Territory(self.host_country, self.south, self.north, self.west, self.east)


class CpaQuerySet(RecordedQuerySet["Cpa"]):
    def visible_to(self, user: User) -> "CpaQuerySet":
        if user.is_team:
            return self
        side = "operator" if user.role == Role.OPERATOR else "verifier"
        return self.filter(**{side: user.organisation})


class Cpa(Recorded):
    """One treatment plant."""

    class State(models.TextChoices):
        CANDIDATE = "candidate", _("Candidate")
        IN_ASSESSMENT = "in_assessment", _("In assessment")
        INCLUDED = "included", _("Included")
        SUSPENDED = "suspended", _("Suspended")
        ENDED = "ended", _("Ended")
        REJECTED = "rejected", _("Rejected")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    class Industry(models.TextChoices):
        PALM_OIL = "palm_oil", _("Palm oil")
        CASSAVA = "cassava", _("Cassava")

    reference = models.CharField(_("unique ID"), max_length=40, unique=True)
    reference_key = models.CharField(_("unique ID, as compared"), max_length=200, unique=True, editable=False)
    name = models.CharField(_("name"), max_length=200)
    state = models.CharField(_("status"), max_length=15, choices=State, default=State.CANDIDATE, db_index=True)
    state_reason = models.TextField(_("reason for the status"), blank=True)
    industry = models.CharField(_("industry"), max_length=10, choices=Industry, default=Industry.PALM_OIL)
    owner = models.CharField(_("owner"), max_length=200)
    implementer = models.CharField(_("implementer"), max_length=200, blank=True)
    address = models.CharField(_("village, district and province"), max_length=300, blank=True)
    latitude = models.FloatField(_("latitude"))
    longitude = models.FloatField(_("longitude"))
    # Corners as [latitude, longitude]; empty where only the position is known.
    boundary = models.JSONField(_("boundary"), default=list, blank=True)
    time_zone = models.CharField(_("time zone"), max_length=50, default="Asia/Jakarta")
    included_on = models.DateField(_("included on"), null=True, blank=True)
    ended_on = models.DateField(_("last day in the programme"), null=True, blank=True)
    reopened = models.BooleanField(_("assessment reopened"), default=False)
    operator = models.ForeignKey(
        Organisation, models.PROTECT, null=True, blank=True, related_name="operated_cpas", verbose_name=_("operator")
    )
    verifier = models.ForeignKey(
        Organisation, models.PROTECT, null=True, blank=True, related_name="verified_cpas", verbose_name=_("verifier")
    )

    technical = ("reference_key",)
    objects = CpaQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        verbose_name = _("CPA")
        ordering = ["reference"]

    def __str__(self) -> str:
        return f"{self.reference} {self.name}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.reference_key = id_key(self.reference)
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("cpas:detail", args=[self.pk])

    @property
    def trail_cpa_id(self) -> int:
        return self.pk

    @property
    def position(self) -> Point:
        return Point(self.latitude, self.longitude)

    @property
    def is_closed(self) -> bool:
        return self.state in (self.State.ENDED, self.State.REJECTED, self.State.WITHDRAWN)

    def credited_span(self) -> tuple[date, date] | None:
        """The first and last day that can earn credits: renewals leave no gap, and leaving cuts them short."""
        periods = list(self.crediting_periods.all())
        if not periods:
            return None
        start, end = periods[0].start, min(periods[-1].end, self.ended_on or date.max)
        return (start, end) if start <= end else None

    def claimed_until(self) -> date | None:
        """The last day claimed before the CPA was entered here, or covered by a submitted monitoring period."""
        submitted = self.periods.exclude(state="collecting").values_list("end", flat=True)
        return max([*submitted, *EarlierClaim.objects.filter(cpa=self).values_list("until", flat=True)], default=None)

    def now(self) -> datetime:
        return timezone.now().astimezone(ZoneInfo(self.time_zone))

    def today(self) -> date:
        return self.now().date()


class CreditingPeriod(Recorded):
    """The first crediting period of a CPA, or a renewal."""

    cpa = models.ForeignKey(Cpa, models.PROTECT, related_name="crediting_periods")
    start = models.DateField(_("first day"))
    end = models.DateField(_("last day"))
    renewable = models.BooleanField(_("renewable"), default=True)

    class Meta:
        verbose_name = _("crediting period")
        ordering = ["start"]
        constraints = [
            models.CheckConstraint(condition=models.Q(end__gte=models.F("start")), name="crediting_ends_after_start")
        ]

    def __str__(self) -> str:
        return f"{self.start:%d/%m/%Y} – {self.end:%d/%m/%Y}"


class Mill(Recorded):
    name = models.CharField(_("name"), max_length=200)
    owner = models.CharField(_("owner"), max_length=200, blank=True)
    uml_id = models.CharField(_("Universal Mill List ID"), max_length=20, blank=True)
    latitude = models.FloatField(_("latitude"), null=True, blank=True)
    longitude = models.FloatField(_("longitude"), null=True, blank=True)

    class Meta:
        verbose_name = _("mill")
        constraints = [
            models.UniqueConstraint(fields=["uml_id"], condition=~models.Q(uml_id=""), name="one_mill_per_id")
        ]
        indexes = [models.Index(fields=["latitude"], name="mill_by_latitude")]

    def __str__(self) -> str:
        return self.name

    @property
    def position(self) -> Point | None:
        return None if self.latitude is None or self.longitude is None else Point(self.latitude, self.longitude)

    @property
    def trail_cpa_id(self) -> int | None:
        return self.supplies.filter(removed=False).order_by("pk").values_list("cpa_id", flat=True).first()


class Supply(Recorded):
    """A mill's wastewater going to a CPA."""

    cpa = models.ForeignKey(Cpa, models.PROTECT, related_name="supplies")
    mill = models.ForeignKey(Mill, models.PROTECT, related_name="supplies", verbose_name=_("mill"))
    start = models.DateField(_("first day"), null=True, blank=True)
    end = models.DateField(_("last day"), null=True, blank=True)
    removed = models.BooleanField(_("removed"), default=False)

    class Meta:
        verbose_name = _("mill supply")

    def __str__(self) -> str:
        return str(self.mill)

    def others(self) -> "CpaQuerySet":
        """The other CPAs that name the same mill."""
        return Cpa.objects.filter(supplies__mill=self.mill_id, supplies__removed=False).exclude(pk=self.cpa_id)


class Reservation(Recorded):
    """The days for which an included CPA holds a mill. A trigger refuses two CPAs the same mill and day."""

    cpa = models.ForeignKey(Cpa, models.PROTECT, related_name="reservations")
    mill = models.ForeignKey(Mill, models.PROTECT, related_name="reservations", verbose_name=_("mill"))
    start = models.DateField(_("first day"))
    end = models.DateField(_("last day"))
    released = models.BooleanField(_("released"), default=False)

    class Meta:
        verbose_name = _("reservation of a mill")

    def __str__(self) -> str:
        return f"{self.mill}, {self.start:%d/%m/%Y} – {self.end:%d/%m/%Y}"


class OutsideId(Recorded):
    """What a registry calls this CPA."""

    cpa = models.ForeignKey(Cpa, models.PROTECT, related_name="outside_ids")
    registry = models.CharField(_("registry"), max_length=100)
    value = models.CharField(_("ID"), max_length=100)
    removed = models.BooleanField(_("removed"), default=False)

    class Meta:
        verbose_name = _("outside ID")

    def __str__(self) -> str:
        return f"{self.registry} {self.value}"


class EarlierClaim(Recorded):
    """What a CPA had claimed before it was entered here. Its first monitoring period starts the day after."""

    cpa = models.OneToOneField(Cpa, models.PROTECT, related_name="earlier_claim")
    until = models.DateField(_("claimed up to and including"))
    periods = models.PositiveSmallIntegerField(_("monitoring periods so far"), default=0)
    # Year to whole tonnes.
    vintages = models.JSONField(_("credits by vintage"), default=dict, blank=True)
    type_iii_t = models.FloatField(_("Type III reductions in the crediting year under way (tCO₂e)"), default=0)
    deficit_t = models.FloatField(_("deficit carried forward (tCO₂e)"), default=0)

    class Meta:
        verbose_name = _("earlier claim")

    def __str__(self) -> str:
        return f"{self.cpa.reference}, {self.until:%d/%m/%Y}"


class Document(Recorded):
    cpa = models.ForeignKey(Cpa, models.PROTECT, related_name="documents")
    title = models.CharField(_("title"), max_length=200)
    dated = models.DateField(_("date of the document"))
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+", verbose_name=_("file"))
    withdrawn = models.BooleanField(_("withdrawn"), default=False)

    class Meta:
        verbose_name = _("document")
        ordering = ["dated", "pk"]

    def __str__(self) -> str:
        return f"{self.title} ({self.dated:%d/%m/%Y})"

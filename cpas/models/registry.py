"""The programme, its CPAs and the mills that feed them."""

from datetime import date, datetime
from zoneinfo import ZoneInfo

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Organisation, Role, User
from records.models import Recorded, RecordedQuerySet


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
    gwp_ch4 = models.JSONField(_("global warming potential of methane"), default=21)
    separate_signoff = models.BooleanField(_("A report is signed off by someone other than its preparer"), default=True)

    class Meta:
        verbose_name = _("programme")

    def __str__(self) -> str:
        return self.name

    @classmethod
    def current(cls) -> "Programme":
        return cls.objects.first() or cls(pk=1)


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
    name = models.CharField(_("name"), max_length=200)
    state = models.CharField(_("status"), max_length=15, choices=State, default=State.CANDIDATE, db_index=True)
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
    operator = models.ForeignKey(
        Organisation, models.PROTECT, null=True, blank=True, related_name="operated_cpas", verbose_name=_("operator")
    )
    verifier = models.ForeignKey(
        Organisation, models.PROTECT, null=True, blank=True, related_name="verified_cpas", verbose_name=_("verifier")
    )

    objects = CpaQuerySet.as_manager()

    class Meta:
        verbose_name = _("CPA")
        ordering = ["reference"]

    def __str__(self) -> str:
        return f"{self.reference} {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("cpas:detail", args=[self.pk])

    @property
    def trail_cpa_id(self) -> int:
        return self.pk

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

    def __str__(self) -> str:
        return f"{self.start} – {self.end}"


class Mill(Recorded):
    name = models.CharField(_("name"), max_length=200)
    owner = models.CharField(_("owner"), max_length=200, blank=True)
    uml_id = models.CharField(_("Universal Mill List ID"), max_length=20, blank=True)
    latitude = models.FloatField(_("latitude"), null=True, blank=True)
    longitude = models.FloatField(_("longitude"), null=True, blank=True)

    class Meta:
        verbose_name = _("mill")

    def __str__(self) -> str:
        return self.name


class Supply(Recorded):
    """A mill's wastewater going to a CPA."""

    cpa = models.ForeignKey(Cpa, models.PROTECT, related_name="supplies")
    mill = models.ForeignKey(Mill, models.PROTECT, related_name="supplies", verbose_name=_("mill"))
    removed = models.BooleanField(_("removed"), default=False)

    class Meta:
        verbose_name = _("mill supply")

    def __str__(self) -> str:
        return str(self.mill)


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
        return f"Claimed until {self.until}"

"""What a CPA's plant is, how its baseline was determined, and what it is expected to earn."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from cpas.models.registry import Cpa
from records.models import Recorded, StoredFile


class Design(Recorded):
    """One version of a plant description. A change is a new version; the newest that holds on a day is in force."""

    cpa = models.ForeignKey(Cpa, models.PROTECT, related_name="designs")
    version = models.PositiveIntegerField(_("version"))
    # The keys of a plant file that last beyond one period.
    description = models.JSONField(_("description"))
    # Empty for a version that holds from the start.
    holds_from = models.DateField(_("holds from"), null=True, blank=True)
    reason = models.TextField(_("reason"), blank=True)
    author = models.TextField(_("saved by"))
    created_at = models.DateTimeField(_("saved at"), default=timezone.now)

    class Meta:
        verbose_name = _("plant description")
        ordering = ["version"]
        constraints = [models.UniqueConstraint(fields=["cpa", "version"], name="one_design_per_version")]

    def __str__(self) -> str:
        return f"{self.cpa.reference}, v{self.version}"


class Determination(Recorded):
    """The records from which a version's baseline parameters were derived, and the working."""

    design = models.ForeignKey(Design, models.PROTECT, related_name="determinations")
    evidence = models.JSONField(_("what was stated"))
    records = models.ForeignKey(
        StoredFile, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("records")
    )
    campaign = models.ForeignKey(
        StoredFile, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("campaign")
    )
    working = models.JSONField(_("working"))

    class Meta:
        verbose_name = _("baseline determination")
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.design)

    @property
    def trail_cpa_id(self) -> int:
        return self.design.cpa_id


class Estimate(Recorded):
    """The ex-ante estimate. The newest one counts; the earlier ones are its history."""

    cpa = models.ForeignKey(Cpa, models.PROTECT, related_name="estimates")
    design = models.ForeignKey(Design, models.PROTECT, related_name="+", verbose_name=_("plant description"))
    figures = models.JSONField(_("design figures"))
    years = models.JSONField(_("estimate by year"))
    # A hash of everything that the years were worked out from.
    inputs = models.CharField(_("fingerprint of the inputs"), max_length=64)
    reason = models.TextField(_("reason"), blank=True)
    created_at = models.DateTimeField(_("saved at"), default=timezone.now)

    class Meta:
        verbose_name = _("ex-ante estimate")
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.cpa.reference


class EstimatedVintage(models.Model):
    """A CPA's newest estimate by calendar year, so that the database can sum a whole programme's."""

    cpa = models.ForeignKey(Cpa, models.PROTECT, related_name="estimated_vintages")
    year = models.PositiveSmallIntegerField()
    tonnes = models.FloatField()

    def __str__(self) -> str:
        return f"{self.year}: {self.tonnes:.0f} tCO2e"

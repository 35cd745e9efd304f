"""The parts of a monitoring report that staff write."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from monitoring.models.periods import Period
from records.models import Recorded


def passage(title: StrOrPromise, hint: StrOrPromise) -> models.TextField:
    return models.TextField(title, blank=True, max_length=20_000, help_text=hint)


class Narrative(Recorded):
    # These describe the plant, not the half-year, so they hold until someone rewrites them.
    STANDING = ("summary", "technology", "monitoring", "quality")
    PARTS = ("summary", "technology", "implementation", "changes", "monitoring", "quality", "remarks")

    period = models.OneToOneField(Period, models.PROTECT, related_name="narrative", verbose_name=_("monitoring period"))
    summary = passage(
        _("A.1 Purpose and summary"), _("What the plant does, and what happened to the wastewater before.")
    )
    technology = passage(_("A.4 Technology"), _("The equipment as built: makes, sizes and capacities."))
    implementation = passage(
        _("B.1 Status of implementation"),
        _("Construction and commissioning dates, and how the plant ran in this period."),
    )
    changes = passage(_("B.4 Changes"), _("Changes to the plant or the monitoring plan since inclusion."))
    monitoring = passage(
        _("C.1 Organisation and data flow"),
        _("Who reads, records and checks the data, and what is done in an emergency."),
    )
    quality = passage(_("C.3 Quality assurance"), _("Procedures, training and archiving at the plant."))
    remarks = passage(
        _("E.6 Remarks on the difference from the estimate"), _("Why the result is above or below the estimate.")
    )

    class Meta:
        verbose_name = _("report narrative")

    def __str__(self) -> str:
        return str(self.period)

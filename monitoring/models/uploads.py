"""Files of readings, as mills hand them in."""

from datetime import datetime
from typing import Any, NamedTuple

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calculation.channels import CHANNELS, Channel
from calculation.plant import FileSpec
from monitoring.models.periods import Period
from records.models import Job, Recorded, StoredFile


class Stretch(NamedTuple):
    """The time that an upload's readings of one channel cover. For samples and counters, `end` is the last reading."""

    meaning: str
    start: datetime
    end: datetime
    readings: int
    instants: bool
    low: float
    high: float

    @property
    def channel(self) -> Channel:
        return CHANNELS[self.meaning.partition(" ")[0]]

    @property
    def unit(self) -> str:
        return self.meaning.partition("[")[2].removesuffix("]")

    @property
    def is_counter(self) -> bool:
        return self.unit.endswith("counter")


class Upload(Recorded):
    """An original file and how it is read. Once accepted it can only be superseded or withdrawn."""

    class State(models.TextChoices):
        READING = "reading", _("Being read")
        MAPPING = "mapping", _("Needs your answer")
        CONFLICT = "conflict", _("Disagrees with earlier data")
        ACCEPTED = "accepted", _("In use")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    UNFINISHED = (State.READING, State.MAPPING, State.CONFLICT)
    untracked = ("job", "inspection")
    technical = ("layout", "covered", "locked_when_accepted", "locked_when_withdrawn")

    period = models.ForeignKey(Period, models.PROTECT, related_name="uploads", verbose_name=_("monitoring period"))
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+", verbose_name=_("original file"))
    # Unique within the CPA, so that a file and a row name one reading.
    name = models.CharField(_("name"), max_length=255)
    by_hand = models.BooleanField(_("entered by hand"), default=False)
    uploaded_by = models.TextField(_("uploaded by"))
    uploaded_at = models.DateTimeField(_("uploaded at"), default=timezone.now)
    state = models.CharField(_("status"), max_length=10, choices=State, default=State.READING)
    mapping = models.JSONField(_("how it is read"), default=dict)
    layout = models.CharField(_("layout"), max_length=64, blank=True)
    correction_reason = models.TextField(_("reason for the correction"), blank=True)
    replaces = models.ForeignKey("self", models.PROTECT, null=True, related_name="+", verbose_name=_("replaces"))
    replacement_reason = models.TextField(_("reason for reading it again"), blank=True)

    sequence = models.PositiveIntegerField(_("order of acceptance"), null=True)
    parquet = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+", verbose_name=_("readings"))
    row_count = models.PositiveIntegerField(_("rows"), default=0)
    covered = models.JSONField(_("channels and times"), default=list)
    withdrawal_reason = models.TextField(_("reason for withdrawal"), blank=True)
    # A locked period keeps the files it had: it takes none that came later, and loses none that is withdrawn.
    locked_when_accepted = models.JSONField(_("periods locked when it was accepted"), default=list)
    locked_when_withdrawn = models.JSONField(_("periods locked when it was withdrawn"), default=list)

    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    # What the last reading found, for the upload's page: a preview, notes, problems, questions and changes.
    inspection = models.JSONField(default=dict)

    class Meta:
        verbose_name = _("upload")
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("monitoring:upload", args=[self.pk])

    @property
    def spec(self) -> FileSpec:
        settled: dict[str, Any] = self.mapping | {"path": self.name, "correction": bool(self.correction_reason)}
        return FileSpec.model_validate(settled)

    @property
    def stretches(self) -> list[Stretch]:
        return [
            Stretch(meaning, datetime.fromisoformat(start), datetime.fromisoformat(end), *rest)
            for meaning, start, end, *rest in self.covered
        ]

    @property
    def first_time(self) -> datetime | None:
        return min((stretch.start for stretch in self.stretches), default=None)

    @property
    def last_time(self) -> datetime | None:
        return max((stretch.end for stretch in self.stretches), default=None)

    @property
    def is_unfinished(self) -> bool:
        return self.state in self.UNFINISHED

    @property
    def tone(self) -> str:
        return {"reading": "busy", "mapping": "warn", "conflict": "bad", "accepted": "good"}.get(self.state, "plain")

"""The audit trail, the base of every model that it follows, stored files and jobs."""

import hashlib
import json
from collections.abc import Iterable
from typing import Any, ClassVar, NoReturn, TypeVar

from django.conf import settings
from django.core.files.storage import default_storage
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calculation.messages import Message
from records.changes import change, current_actor

M = TypeVar("M", bound=models.Model)


class KeptError(Exception):
    """An attempt to delete a record, or to change one behind the trail's back."""


class Entry(models.Model):
    """One link of the trail. Its hash covers the hash before it; triggers refuse updates and deletions."""

    number = models.PositiveBigIntegerField(primary_key=True)
    at = models.DateTimeField()
    actor_id = models.BigIntegerField(null=True)
    actor = models.TextField()
    action = models.CharField(max_length=40)
    model = models.CharField(max_length=80)
    object_id = models.BigIntegerField()
    label = models.TextField()
    cpa_id = models.BigIntegerField(null=True, db_index=True)
    # JSON as text, because PostgreSQL's jsonb would respell what was hashed.
    changes = models.TextField()
    hash = models.CharField(max_length=64)

    class Meta:
        indexes = [models.Index(fields=["model", "object_id"], name="entry_by_object")]

    def __str__(self) -> str:
        return f"{self.number}: {self.label} {self.action}"

    def digest(self, previous: str) -> str:
        facts = [self.actor_id, self.actor, self.action, self.model, self.object_id, self.label, self.cpa_id]
        linked = [previous, self.number, self.at.timestamp(), *facts, self.changes]
        return hashlib.sha256(json.dumps(linked).encode()).hexdigest()

    @property
    def fields(self) -> dict[str, list[Any]]:
        """Field name to `[before, after]`."""
        return json.loads(self.changes)


def log(action: str, subject: "Recorded", changes: dict[str, list[Any]] | None = None) -> Entry:
    """Append to the trail. Saving does this itself; call it for what changes nothing, such as a download."""
    actor = current_actor()
    with change():
        number, previous = Entry.objects.order_by("-number").values_list("number", "hash").first() or (0, "")
        entry = Entry(
            number=number + 1,
            at=timezone.now(),
            actor_id=actor.id,
            actor=actor.name,
            action=action,
            model=subject._meta.label_lower,
            object_id=subject.pk,
            label=str(subject),
            cpa_id=subject.trail_cpa_id,
            changes=json.dumps(changes or {}),
        )
        entry.hash = entry.digest(previous)
        entry.save(force_insert=True)
    return entry


class RecordedQuerySet(models.QuerySet[M]):
    def delete(self) -> NoReturn:
        raise KeptError(f"{self.model.__name__} records are kept; mark them withdrawn instead")

    def update(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise KeptError(f"Save {self.model.__name__} records one by one, so that the trail follows")

    bulk_create = bulk_update = update


class Recorded(models.Model):
    """A model whose every save is written to the trail in the same transaction, and which is never deleted."""

    untracked: ClassVar[tuple[str, ...]] = ()
    secret: ClassVar[tuple[str, ...]] = ()
    # Keys and codes: in the trail and its export, but not on its page.
    technical: ClassVar[tuple[str, ...]] = ()

    objects = RecordedQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        with change():
            before = self._stored() if self.pk else {}
            super().save(*args, **kwargs)
            changes = {
                name: [before.get(name), value]
                for name, value in self._stored().items()
                if not before or before[name] != value
            }
            if changes:
                log("changed" if before else "created", self, changes)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise KeptError(f"{type(self).__name__} records are kept; mark them withdrawn instead")

    @property
    def trail_cpa_id(self) -> int | None:
        """The CPA in whose history this appears. Override where it is not the record's or its period's."""
        return getattr(self, "cpa_id", None) or getattr(getattr(self, "period", None), "cpa_id", None)

    @classmethod
    def snapshots(cls, **where: Any) -> Iterable[dict[str, Any]]:
        """Rows as the trail spells them."""
        names = [field.attname for field in cls._meta.fields if field.name not in cls.untracked]
        for row in cls._base_manager.filter(**where).values(*names).iterator():
            hidden = {name: hashlib.sha256(str(row[name]).encode()).hexdigest()[:8] for name in cls.secret}
            yield json.loads(json.dumps(row | hidden, cls=DjangoJSONEncoder))

    def _stored(self) -> dict[str, Any]:
        return next(iter(list(self.snapshots(pk=self.pk))), {})


def storage_key(sha256: str) -> str:
    return f"{sha256[:2]}/{sha256}"


class StoredFile(Recorded):
    """Bytes that never change, kept under their hash. Files with the same content share one copy."""

    name = models.CharField(_("name"), max_length=255)
    sha256 = models.CharField("SHA-256", max_length=64, db_index=True)
    size = models.PositiveBigIntegerField(_("size"))
    created_at = models.DateTimeField(_("stored at"), default=timezone.now)

    class Meta:
        verbose_name = _("file")

    def __str__(self) -> str:
        return self.name

    @property
    def key(self) -> str:
        return storage_key(self.sha256)

    def read(self) -> bytes:
        """The content, checked against its hash."""
        with default_storage.open(self.key) as stream:
            data = stream.read()
        if hashlib.sha256(data).hexdigest() != self.sha256:
            raise DamagedFileError(f"{self.name} no longer matches its hash {self.sha256}; restore it from a backup")
        return data


class DamagedFileError(Exception):
    """A stored file is not what was stored."""


class Job(models.Model):
    """Work for a worker. This row is the truth; the queue only carries its number."""

    class State(models.TextChoices):
        QUEUED = "queued", _("Waiting")
        RUNNING = "running", _("Working")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")

    function = models.CharField(max_length=200)
    arguments = models.JSONField(default=dict)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    percent = models.PositiveSmallIntegerField(default=0)
    notes = models.JSONField(default=list)
    attempts = models.PositiveSmallIntegerField(default=0)
    actor_id = models.BigIntegerField(null=True)
    actor = models.TextField()
    created_at = models.DateTimeField(default=timezone.now)
    touched_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"{self.function} ({self.state})"

    @property
    def messages(self) -> list[Message]:
        """The step under way, why it waits, or why it failed."""
        return [Message.from_json(note) for note in self.notes]

    @property
    def is_active(self) -> bool:
        return self.state in (self.State.QUEUED, self.State.RUNNING)

    @property
    def is_stalled(self) -> bool:
        since = self.created_at if self.state == self.State.QUEUED else self.touched_at
        return self.is_active and timezone.now() - since > settings.JOB_PATIENCE / 2

"""Importing a registry's export, after which every CPA is screened again."""

import json
from datetime import date

from django.core.exceptions import ValidationError
from django.core.files import File
from django.utils.translation import gettext as _

from calculation.messages import Message, gettext_noop
from cpas.double_counting import screen_all
from cpas.models.screening import RegistryExport
from cpas.screening.columns import Layout
from cpas.screening.listings import UnknownLayoutError, read_export
from records.changes import change
from records.files import store_file
from records.jobs import enqueue, progress

State = RegistryExport.State


def import_export(name: str, content: bytes | File, dated: date, registry: str = "") -> RegistryExport:
    """Keep the file and queue its reading. Without `registry`, the file says whose it is."""
    file = store_file(name, content)
    with change():
        twin = RegistryExport.objects.filter(file__sha256=file.sha256, state=State.IN_USE, dated=dated).first()
        if twin:
            raise ValidationError(_("This file is already in use, as %(name)s.") % {"name": twin.file.name})
        export = RegistryExport.objects.create(file=file, dated=dated, registry=registry)
        queue_reading(export)
    return export


def name_columns(export: RegistryExport, registry: str, layout: Layout) -> None:
    """Read the file again with these columns. What was read before stays in use until that has worked."""
    with change():
        export.refresh_from_db()
        if export.state == State.WITHDRAWN:
            raise ValidationError(_("This export has been withdrawn."))
        export.registry, export.layout = registry, layout
        export.state = State.IN_USE if export.entries_id else State.READING
        queue_reading(export)


def queue_reading(export: RegistryExport) -> None:
    export.job = enqueue(read, export_id=export.pk)
    export.save()


def read(export_id: int) -> None:
    export = RegistryExport.objects.get(pk=export_id)
    progress(0, Message(gettext_noop("Reading %(file)s"), file=export.file.name))
    try:
        listing = read_export(export.file.read(), export.file.name, export.layout, export.registry)
    except UnknownLayoutError:
        listing = None
    outcome: dict[str, object] = {"state": State.NEEDS_COLUMNS}
    if listing and listing.registry != "other":
        entries = json.dumps([entry.to_json() for entry in listing.activities]).encode()
        outcome = {
            "state": State.IN_USE,
            "registry": listing.registry,
            "entries": store_file(f"{listing.registry} entries.json", entries),
            "count": len(listing.activities),
            "notes": [note.to_json() for note in listing.notes],
        }
    with change():
        latest = RegistryExport.objects.get(pk=export_id)
        if latest.state == State.WITHDRAWN or latest.job_id != export.job_id:
            return
        for name, value in outcome.items():
            setattr(latest, name, value)
        latest.save()
    if latest.state == State.IN_USE:
        screen_all()


def withdraw(export: RegistryExport, reason: str) -> None:
    """Stop screening against an export, as when it was the wrong file."""
    with change():
        export.refresh_from_db()
        was_in_use = export.state == State.IN_USE
        export.state, export.reason = State.WITHDRAWN, reason
        export.job = enqueue(screen_all) if was_in_use else None
        export.save()

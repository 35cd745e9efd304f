"""Checking that nothing was changed behind the product's back."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from django.apps import apps
from django.core.files.storage import default_storage

from records.changes import snapshot
from records.files import sha256_of
from records.models import Entry, Recorded, StoredFile, storage_key


@dataclass
class Verdict:
    entries: int = 0
    files: int = 0
    head: str = ""
    problems: list[str] = field(default_factory=list)


def check_records() -> Verdict:
    verdict = Verdict()
    with snapshot():
        for entry in Entry.objects.order_by("number").iterator():
            if entry.number != verdict.entries + 1:
                verdict.problems.append(f"Trail entries {verdict.entries + 1} to {entry.number - 1} are missing.")
            elif entry.hash != entry.digest(verdict.head):
                verdict.problems.append(f"Trail entry {entry.number} does not match its hash.")
            verdict.entries, verdict.head = entry.number, entry.hash
        for model in apps.get_models():
            if issubclass(model, Recorded):
                verdict.problems += _departures(model)
        names = dict(StoredFile.objects.values_list("sha256", "name"))
    verdict.files = len(names)
    verdict.problems += filter(None, (file_problem(sha256, name) for sha256, name in names.items()))
    return verdict


def file_problem(sha256: str, name: str) -> str:
    try:
        with default_storage.open(storage_key(sha256)) as stream:
            found = sha256_of(stream)
    except FileNotFoundError:
        return f"File {name} ({sha256}) is missing."
    return "" if found == sha256 else f"File {name} ({sha256}) does not match its hash."


def _departures(model: type[Recorded]) -> Iterator[str]:
    """Replay the trail and compare it with the table. This also finds entries cut from the trail's end."""
    label = model._meta.label_lower
    expected: dict[int, dict[str, Any]] = defaultdict(dict)
    for entry in Entry.objects.filter(model=label, action__in=["created", "changed"]).order_by("number").iterator():
        try:
            expected[entry.object_id] |= {name: after for name, (_before, after) in entry.fields.items()}
        except (ValueError, TypeError, AttributeError):
            yield f"Trail entry {entry.number} cannot be read."
    for row in model.snapshots():
        key = row[model._meta.pk.attname]
        if key not in expected:
            yield f"Record {label} {key} is not in the trail."
        elif differing := [name for name, value in expected.pop(key).items() if row.get(name, value) != value]:
            yield f"Record {label} {key} differs from the trail in {', '.join(differing)}."
    yield from (f"Record {label} {key} is in the trail but has been deleted." for key in expected)

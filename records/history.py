"""Trail entries in words."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, NamedTuple

from django.apps import apps
from django.core.exceptions import FieldDoesNotExist
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.formats import localize
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from pages.wording import say
from records.json_words import in_words
from records.models import Entry

ACTIONS = {
    "created": _("Created"),
    "changed": _("Changed"),
    "downloaded": _("Downloaded"),
    "signed_off": _("Signed off"),
    "authenticator_added": _("Authenticator added"),
    "authenticator_removed": _("Authenticator removed"),
}
LOGGED = {"file": _("file"), "sha256": "SHA-256"}
Names = dict[tuple[str, int], str]


class Difference(NamedTuple):
    field: str
    before: str
    after: str


def action_of(entry: Entry) -> str:
    return str(ACTIONS.get(entry.action) or capfirst(entry.action.replace("_", " ")))


def kind_of(entry: Entry) -> str:
    with suppress(LookupError):
        return capfirst(str(apps.get_model(entry.model)._meta.verbose_name))
    return entry.model


def names_in(entries: Iterable[Entry]) -> Names:
    """What the trail calls each record that these entries point to, in one query."""
    wanted: dict[str, set[int]] = defaultdict(set)
    for entry in entries:
        for name, values in entry.fields.items():
            if target := _target(_field(entry, name)):
                wanted[target].update(filter(None, values))
    of_them = Q(Q(pk=0), *(Q(model=model, object_id__in=ids) for model, ids in wanted.items()), _connector=Q.OR)
    created = Entry.objects.filter(of_them, action="created").values_list("model", "object_id", "label")
    return {(model, object_id): say(label) for model, object_id, label in created}


def differences(entry: Entry, names: Names | None = None) -> list[Difference]:
    """Each changed field under its label. A description held as JSON shows only the values that moved."""
    names, found = names_in([entry]) if names is None else names, []
    for name, values in entry.fields.items():
        field = _field(entry, name)
        label = _label(field, name)
        model = getattr(field, "model", None)
        if name in getattr(model, "secret", ()):
            found.append(Difference(label, "", "•••"))
        elif name not in ("id", *getattr(model, "technical", ())):
            old, new = (_spell(field, value, names) for value in values)
            shown = (Difference(label + place, old.get(place, ""), new.get(place, "")) for place in old | new)
            found += [difference for difference in shown if difference.before != difference.after]
    return found


def _field(entry: Entry, name: str) -> Any:
    with suppress(LookupError, FieldDoesNotExist):
        return apps.get_model(entry.model)._meta.get_field(name)
    return None


def _label(field: Any, name: str) -> str:
    if _target(field) and field._verbose_name is None:
        field = field.related_model._meta
    return capfirst(str(getattr(field, "verbose_name", LOGGED.get(name, name))))


def _target(field: Any) -> str:
    return field.target_field.model._meta.label_lower if isinstance(field, models.ForeignKey) else ""


def _spell(field: Any, value: Any, names: Names) -> dict[str, str]:
    if value in (None, ""):
        return {}
    if target := _target(field):
        return {"": names.get((target, value), f"#{value}")}
    if isinstance(field, models.DateField):
        return {"": localize(timezone.template_localtime(field.to_python(value)))}  # type: ignore[attr-defined]
    if getattr(field, "choices", None):
        return {"": str(dict(field.flatchoices).get(value, value))}
    if isinstance(field, models.DecimalField):
        return in_words(float(value))
    return {"": value} if isinstance(value, str) else in_words(value)

"""Trail entries in words."""

from contextlib import suppress
from typing import Any, NamedTuple

from django.apps import apps
from django.core.exceptions import FieldDoesNotExist
from django.db import models
from django.utils import timezone
from django.utils.formats import localize
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from records.models import Entry

ACTIONS = {
    "created": _("Created"),
    "changed": _("Changed"),
    "downloaded": _("Downloaded"),
    "signed_off": _("Signed off"),
    "authenticator_added": _("Authenticator added"),
    "authenticator_removed": _("Authenticator removed"),
}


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


def differences(entry: Entry) -> list[Difference]:
    """Each changed field under its label. A description held as JSON shows only the values that moved."""
    found = []
    for name, (before, after) in entry.fields.items():
        field = None
        with suppress(LookupError, FieldDoesNotExist):
            field = apps.get_model(entry.model)._meta.get_field(name)
        label = capfirst(str(getattr(field, "verbose_name", name)))
        if name == "id":
            continue
        if name in getattr(getattr(field, "model", None), "secret", ()):
            found.append(Difference(label, "", "•••"))
            continue
        old, new = _leaves(before), _leaves(after)
        for place in old | new:
            if (shown := (_spell(field, old.get(place)), _spell(field, new.get(place)))) and shown[0] != shown[1]:
                found.append(Difference(label + place, *shown))
    return found


def _leaves(value: Any, place: str = "") -> dict[str, Any]:
    if not isinstance(value, dict | list):
        return {place: value}
    items = value.items() if isinstance(value, dict) else enumerate(value, 1)
    return {key: leaf for name, item in items for key, leaf in _leaves(item, f"{place} › {name}").items()}


def _spell(field: Any, value: Any) -> str:
    if value in (None, ""):
        return ""
    if isinstance(value, bool):
        return str(_("Yes") if value else _("No"))
    if isinstance(field, models.ForeignKey):
        return f"#{value}"
    if isinstance(field, models.DateField):
        moment = field.to_python(value)
        return localize(timezone.template_localtime(moment))  # type: ignore[attr-defined]
    if getattr(field, "choices", None):
        return str(dict(field.flatchoices).get(value, value))
    return localize(value)

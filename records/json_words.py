"""Values stored as JSON, such as a plant description or a file's mapping, under the labels that their forms use."""

import re
from contextlib import suppress
from datetime import datetime
from decimal import Decimal
from typing import Any, get_args

from django.utils.formats import localize
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from pydantic.fields import FieldInfo

from calculation.baseline_basis import Evidence
from calculation.channels import CHANNELS
from calculation.plant import FileSpec, Plant
from calculation.plant.fields import About, Model, about
from pages.wording import say

DESCRIBED = (Plant, Evidence, FileSpec)
LABELS = {
    "name": _("name"),
    "kind": _("kind"),
    "amount": _("Amount"),
    "alternative": _("Alternative"),
    "start": _("First day"),
    "end": _("Last day"),
    "time": _("Time"),
    "row": _("Row"),
    "sheet": _("Sheet"),
    "value": _("Value"),
    "unit": _("Unit"),
    "file": _("file"),
    "channel": _("Channel"),
    "topic": _("Topic"),
    "answer": _("Answer"),
    "note": _("Note"),
    "terms": _("Terms"),
    "type_iii": _("Type III"),
    "fruit": _("Fruit"),
    "wastewater_per_fruit": _("Wastewater per tonne of fruit"),
    "identity": _("Identity"),
    "position": _("Position"),
    "mills": _("Mills"),
    "crediting": _("Crediting period"),
    "matches": _("Possible duplicates"),
    "design": _("plant description"),
    "estimate": _("Estimate"),
    "debundling": _("Debundling"),
    "programme": _("Programme"),
    "facts": _("site facts"),
    "attestations": _("Attestations"),
    "additionality": _("Additionality"),
    "findings": _("Findings"),
    "verdict": _("Result"),
}
ISO_TIME = re.compile(r"\d{4}-\d\d-\d\d(T\d\d:\d\d:00)?")


def in_words(value: Any) -> dict[str, str]:
    """Each plain value within, under the path that leads to it."""
    fitting = (model for model in DESCRIBED if isinstance(value, dict) and value.keys() <= model.model_fields.keys())
    return _leaves(value, "", next(fitting, None), About())


def _leaves(value: Any, place: str, model: type[Model] | None, asked: About) -> dict[str, str]:
    if isinstance(value, dict) and value.keys() == {"template", "values"}:
        return {place: say(value)}
    if isinstance(value, list) and not any(isinstance(item, dict | list) for item in value):
        return {place: "; ".join(_word(item, asked) for item in value)}
    found: dict[str, str] = {}
    if isinstance(value, list):
        for number, item in enumerate(value, 1):
            found |= _leaves(item, f"{place} {number}", model, asked)
    elif isinstance(value, dict):
        for key, item in value.items():
            info = (model and model.model_fields.get(key)) or FieldInfo()
            found |= _leaves(item, f"{place} › {_label(key, info)}", _model_in(info.annotation), about(info))
    else:
        found[place] = _word(value, asked)
    return found


def _model_in(annotation: Any) -> type[Model] | None:
    if not get_args(annotation) and isinstance(annotation, type) and issubclass(annotation, Model):
        return annotation
    return next(filter(None, map(_model_in, get_args(annotation))), None)


def _label(key: str, info: FieldInfo) -> str:
    if info.title:
        return say(info.title)
    if key in CHANNELS:
        return say(CHANNELS[key].title)
    return capfirst(str(LABELS[key])) if key in LABELS else key


def _word(value: Any, asked: About) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(_("Yes") if value else _("No"))
    if value in asked.choices:
        return say(asked.choices[value])
    if not isinstance(value, str):
        figure = localize(Decimal(f"{float(value):.15g}"))
        return f"{figure} {'' if asked.unit == 'fraction' else asked.unit}".strip()
    if ISO_TIME.fullmatch(value):
        with suppress(ValueError):
            moment = datetime.fromisoformat(value)
            return localize(moment if "T" in value else moment.date())
    return say(CHANNELS[value].title) if value in CHANNELS else value

"""The Django field that asks a question of the plant description."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.html import escape
from django.utils.translation import gettext as _

from cpas.design.outline import Question
from pages.wording import say

LONGEST_TEXT = 1000


def labelled(title: str, unit: str) -> str:
    unit = _("0 to 1") if unit == "fraction" else unit
    return f"{title} ({unit})" if unit else title


def plain_number(value: Any) -> Any:
    """500.0 as 500, for an input."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


class RangeWidget(forms.MultiWidget):
    def __init__(self) -> None:
        ends = {"-0": _("Lowest"), "-1": _("Highest")}
        super().__init__(
            {
                suffix[1:]: forms.NumberInput({"step": "any", "placeholder": end, "aria-label": end})
                for suffix, end in ends.items()
            }
        )
        self.widgets_names = list(ends)

    def decompress(self, value: Any) -> list[Any]:
        return [None, None]


class RangeField(forms.MultiValueField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__((forms.FloatField(), forms.FloatField()), widget=RangeWidget(), **kwargs)

    def compress(self, ends: list[float | None]) -> list[float | None] | None:
        if None in ends:
            raise ValidationError(_("Give both the lowest and the highest."))
        return ends or None


def form_field(question: Question, siblings: Mapping[str, Any]) -> forms.Field:
    unit, choices = question.unit(siblings), list(question.choices(siblings).items())
    required = question.info.is_required() or question.about.required
    hint = say(question.info.description or "")
    if unit == "fraction":
        hint = " ".join([_("For example, 0.2 means 20 in 100."), hint])
    common: dict[str, Any] = {
        "label": labelled(question.title, unit),
        "help_text": escape(hint),
        "required": required,
    }
    if question.kind == "choices":
        return forms.MultipleChoiceField(choices=choices, widget=forms.CheckboxSelectMultiple, **common)
    if question.kind == "range":
        return RangeField(**common)
    if question.type is bool and not question.default:
        return forms.BooleanField(**common)
    if question.type is bool:
        # A browser says nothing about an unticked box, and silence stands for the default.
        answers = [(True, _("Yes")), (False, _("No"))]
        return forms.TypedChoiceField(choices=answers, coerce=lambda answer: answer == "True", **common)
    if choices:
        blank = [("", _("Choose…") if required else _("Not stated"))] if question.default is None else []
        return forms.TypedChoiceField(choices=blank + choices, coerce=question.type, **common)
    if question.type is str:
        return forms.CharField(max_length=LONGEST_TEXT, **common)
    if question.type is date:
        return forms.DateField(widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"), **common)
    limits = {
        bound: getattr(limit, name)
        for limit in question.info.metadata
        for name, bound in (("ge", "min_value"), ("le", "max_value"))
        if hasattr(limit, name)
    }
    return {int: forms.IntegerField, float: forms.FloatField}[question.type](**limits, **common)

"""Typing numbers in a language that has a decimal comma.

A browser's own number input follows the browser's language, not the page's: set to English, it takes 0,2 as 02.
"""

import re

from django import forms
from django.core.exceptions import ValidationError
from django.utils.formats import get_format
from django.utils.translation import gettext as _

GROUPED = re.compile(r"\s*[-+]?[1-9]\d{0,2}\.\d{3}\s*")


def take_decimal_commas(bound: forms.BoundField) -> None:
    """Swap a field's number inputs for text inputs that show and read a comma, and that do not guess at 1.500."""
    field = bound.field
    parts = field.fields if isinstance(field, forms.MultiValueField) else [field]
    inputs = getattr(field.widget, "widgets", [field.widget])
    if (
        get_format("DECIMAL_SEPARATOR") != ","
        or field.localize
        or not all(isinstance(part, forms.FloatField | forms.DecimalField) for part in parts)
        or not all(isinstance(each, forms.NumberInput) for each in inputs)
    ):
        return

    def refuse_doubt(_value: object) -> None:
        for typed in bound.data if isinstance(bound.data, list) else [bound.data]:
            if isinstance(typed, str) and GROUPED.fullmatch(typed):
                readings = {"typed": typed, "whole": typed.replace(".", ""), "decimal": typed.replace(".", ",")}
                raise ValidationError(
                    _("%(typed)s can be read in two ways. Write %(whole)s or %(decimal)s.") % readings
                )

    for each in (field, *parts):
        each.localize = True
    for each in inputs:
        each.input_type, each.is_localized = "text", True
        if each.attrs.get("min", -1) >= 0:  # A phone's decimal keypad may have no minus sign.
            each.attrs["inputmode"] = "decimal"
        each.attrs = {name: value for name, value in each.attrs.items() if name not in ("min", "max", "step")}
    field.validators = [*field.validators, refuse_doubt]

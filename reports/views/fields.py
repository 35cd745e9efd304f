"""Form fields that the verification and ledger pages share."""

import re
from datetime import date
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from records.files import store_file
from records.models import StoredFile


class WholeNumberField(forms.IntegerField):
    """Takes 12000, 12,000 and 12.000 as the same number. Django's own field reads the last as 12."""

    widget = forms.TextInput({"inputmode": "numeric", "autocomplete": "off"})

    def to_python(self, value: Any) -> int | None:
        text = "" if value is None else str(value).strip()
        if text and not re.fullmatch(r"[0-9]{1,30}|[1-9][0-9]{0,2}([., ])[0-9]{3}(\1[0-9]{3}){0,8}", text):
            raise ValidationError(_("Enter a whole number, without decimals."))
        return int(re.sub(r"\D", "", text)) if text else None


class PastDayField(forms.DateField):
    def validate(self, value: date | None) -> None:
        super().validate(value)
        if value and not date(1990, 1, 1) <= value <= timezone.localdate():
            raise ValidationError(_("Give a date between 1990 and today."))


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    widget = FilesInput

    def clean(self, data: Any, initial: Any = None) -> list[UploadedFile]:
        return [forms.FileField.clean(self, file) for file in data or []]


def stored(file: UploadedFile) -> StoredFile:
    return store_file(file.name or "", file)

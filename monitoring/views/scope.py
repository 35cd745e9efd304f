"""Fetching what a person may see of monitoring, and what the views' forms share."""

from typing import Any

from django import forms
from django.db.models import Model, QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from accounts.access import TEAM, Request
from accounts.models import Role
from calculation.channels import CHANNELS
from cpas.models.registry import Cpa
from monitoring.models.periods import Period
from pages.wording import say

TEAM_AND_MILL = (*TEAM, Role.OPERATOR)
MAX_EVIDENCE_MB = 50


def period_for(request: Request, pk: int) -> Period:
    return get_object_or_404(Period.objects.visible_to(request.user).select_related("cpa"), pk=pk)


def cpa_for(request: Request, pk: int) -> Cpa:
    return get_object_or_404(Cpa.objects.visible_to(request.user), pk=pk)


def record_for(request: Request, rows: type[Model] | QuerySet, pk: int, cpa_path: str) -> Any:
    """A record that belongs, by `cpa_path`, to a CPA that the person may see."""
    return get_object_or_404(rows, pk=pk, **{f"{cpa_path}__in": Cpa.objects.visible_to(request.user)})


def channel_choices(names: list[str]) -> list[tuple[str, str]]:
    return [(name, say(CHANNELS[name].title)) for name in names]


class EvidenceField(forms.FileField):
    def __init__(self, **options: Any) -> None:
        defaults: dict[str, Any] = {"label": _("Evidence file"), "required": False}
        super().__init__(**defaults | options)

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and value.size > MAX_EVIDENCE_MB * 2**20:
            raise forms.ValidationError(_("The file is larger than %(size)s MB.") % {"size": MAX_EVIDENCE_MB})

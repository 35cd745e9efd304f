"""Calibrations due across the programme."""

import django_filters
import django_tables2 as tables
from django import forms
from django.http.response import HttpResponseBase
from django.urls import path
from django.utils.translation import gettext_lazy as _

from accounts.access import TEAM, Request, allow
from monitoring.models.instruments import Instrument
from pages.lists import list_page


class CalibrationTable(tables.Table):
    due_on = tables.Column(_("Next calibration due"))
    cpa = tables.Column(_("CPA"), order_by="cpa__reference")
    name = tables.Column(_("Instrument"), linkify=True)
    serial = tables.Column(_("Serial number"))


class CalibrationFilter(django_filters.FilterSet):
    until = django_filters.DateFilter("due_on", "lte", label=_("Until"), widget=forms.DateInput({"type": "date"}))


@allow(*TEAM)
def calibrations(request: Request) -> HttpResponseBase:
    return list_page(
        request,
        Instrument.objects.calibration_due().select_related("cpa").order_by("due_on", "pk"),
        CalibrationTable,
        title=_("Calibrations due"),
        empty=_("No calibration is due in the next 30 days."),
        search=["cpa__reference", "cpa__name", "name", "serial"],
        filters=CalibrationFilter,
    )


urlpatterns = [path("today/calibrations/", calibrations, name="calibrations")]

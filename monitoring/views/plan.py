"""The monitoring plan, its instruments and their certificates."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import TEAM, Request, allow
from calculation.plant.events import MEASURED
from cpas.models.registry import Cpa
from monitoring import calibration, instruments
from monitoring.models.instruments import Certificate, Instrument
from monitoring.plan import plan_channels, plan_lines, plant_today, takes_instrument, uploaded_channels
from monitoring.record_checks import last_outside_check, outside_check_due
from monitoring.views.scope import TEAM_AND_MILL, EvidenceField, channel_choices, cpa_for, record_for
from pages.forms import Form, action, bind, form_page


class PercentField(forms.FloatField):
    """Takes `±0,2 %` as a certificate prints it. No percentage here has thousands, so a comma is the decimal mark."""

    widget = forms.TextInput({"inputmode": "decimal"})

    def to_python(self, value: Any) -> Any:
        return super().to_python(str(value or "").strip("±% ").replace(",", ".").replace("−", "-"))


class ConfirmingForm(Form):
    """The box that confirms an unusual percentage appears only once that has been queried."""

    percentage: str
    confirmed = forms.BooleanField(
        label=_("I confirm this unusual percentage"), required=False, widget=forms.HiddenInput
    )

    def add_error(self, field: str | None, error: Any) -> None:
        super().add_error(field, error)
        if self.has_error(self.percentage, instruments.UNUSUAL):
            self.fields["confirmed"].widget = forms.CheckboxInput()


class InstrumentForm(ConfirmingForm):
    percentage = "accuracy_percent"
    name = forms.CharField(label=_("Make and model"), max_length=200)
    serial = forms.CharField(label=_("Serial number"), max_length=100)
    accuracy_percent = PercentField(
        label=_("Maximum permissible error (%)"),
        help_text=_("In per cent, as on the data sheet: type 0.2 for ±0.2 per cent, and 2 for ±2 per cent."),
    )
    interval_months = forms.IntegerField(
        label=_("Calibration interval (months)"), initial=12, min_value=1, max_value=instruments.LONGEST_INTERVAL_MONTHS
    )
    installed_on = forms.DateField(label=_("First day in service"))
    channels = forms.MultipleChoiceField(label=_("What it measures"), widget=forms.CheckboxSelectMultiple)
    field_order = ["name", "serial", "accuracy_percent", "confirmed"]

    def __init__(self, *args: Any, cpa: Cpa, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        plant = plant_today(cpa)
        wanted = {*(plan_channels(plant) if plant else ()), *uploaded_channels(cpa), *self.initial.get("channels", ())}
        wanted |= {"gas_temperature", "gas_pressure"} if plant and plant.recovers_biogas else set()
        names = [name for name in MEASURED if name in wanted and takes_instrument(name)]
        self.fields["channels"].choices = channel_choices(names)  # type: ignore[attr-defined]


class InstrumentEditForm(InstrumentForm):
    removed_on = forms.DateField(label=_("Last day in service"), required=False, help_text=_("Empty while it serves."))
    field_order = [*InstrumentForm.field_order, "interval_months", "installed_on", "removed_on"]


class CertificateForm(ConfirmingForm):
    percentage = "error_percent"
    file = EvidenceField(label=_("Certificate (scan or photo)"), required=True)
    number = forms.CharField(label=_("Certificate number"), max_length=100)
    laboratory = forms.CharField(label=_("Calibrated by"), max_length=200)
    calibrated_on = forms.DateField(label=_("Calibrated on"))
    valid_until = forms.DateField(
        label=_("Valid until"), required=False, help_text=_("Only if the certificate states it.")
    )
    error_percent = PercentField(
        label=_("Error found (%)"), help_text=_("The largest error before any adjustment, in per cent.")
    )
    field_order = ["file", "number", "laboratory", "calibrated_on", "valid_until", "error_percent"]


def _frame(request: Request, cpa: Cpa) -> dict[str, Any]:
    """The CPA's tabs are the team's alone."""
    frame = "cpas/base.html" if request.user.is_team else "monitoring/plant_base.html"
    return {"cpa": cpa, "frame": frame, "tab": "monitoring:plan"}


def _plan_url(cpa: Cpa) -> str:
    return reverse("monitoring:plan", args=[cpa.pk])


def _instrument(request: Request, pk: int) -> Instrument:
    return record_for(request, Instrument.objects.select_related("cpa"), pk, "cpa")


@allow(*TEAM_AND_MILL)
def plan(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_for(request, pk)
    plant = plant_today(cpa)
    on_record = list(cpa.instruments.filter(withdrawn=False).prefetch_related("certificates"))
    lines = plan_lines(plant, on_record, uploaded_channels(cpa)) if plant else []
    context = {
        "title": _("Monitoring plan"),
        "lines": lines,
        "lacking": sum(line.lacks_instrument for line in lines),
        "due": cpa.instruments.calibration_due().count(),
        "checks_cod": any(line.channel.name == "cod_untreated" for line in lines),
        "lab_checked": last_outside_check(cpa.pk, cpa.today()),
        "lab_due": outside_check_due(cpa.pk, cpa.today()),
    }
    return render(request, "monitoring/plan.html", context | _frame(request, cpa))


@allow(*TEAM)
def add_instrument(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_for(request, pk)
    first_day = cpa.crediting_periods.values_list("start", flat=True).first()
    initial = {"channels": request.GET.getlist("channel"), "installed_on": first_day}
    return form_page(
        request,
        bind(request, InstrumentForm, cpa=cpa, initial=initial),
        lambda form: instruments.add_instrument(cpa, **form.cleaned_data).get_absolute_url(),
        title=_("Add an instrument"),
        done=_("The instrument is on record. Now add its certificate."),
        back=_plan_url(cpa),
        template="cpas/form.html",
        **_frame(request, cpa),
    )


@allow(*TEAM)
def edit_instrument(request: Request, pk: int) -> HttpResponse:
    instrument = _instrument(request, pk)
    return form_page(
        request,
        bind(request, InstrumentEditForm, cpa=instrument.cpa, initial=forms.model_to_dict(instrument)),
        lambda form: instruments.edit_instrument(instrument, **form.cleaned_data),
        title=_("Correct the instrument's details"),
        done=_("Saved."),
        back=instrument.get_absolute_url(),
        template="cpas/form.html",
        **_frame(request, instrument.cpa),
    )


@allow(*TEAM)
def replace_instrument(request: Request, pk: int) -> HttpResponse:
    old = _instrument(request, pk)
    initial = forms.model_to_dict(old, ["name", "channels", "accuracy_percent", "interval_months"])
    return form_page(
        request,
        bind(request, InstrumentForm, cpa=old.cpa, initial=initial),
        lambda form: instruments.replace_instrument(old, **form.cleaned_data).get_absolute_url(),
        title=_("Replace %(instrument)s") % {"instrument": old},
        intro=_("Describe the new instrument. The old one counts until the day before the new one's first."),
        done=_("The instrument is on record. Now add its certificate."),
        back=old.get_absolute_url(),
        template="cpas/form.html",
        **_frame(request, old.cpa),
    )


@allow(*TEAM_AND_MILL)
def instrument_page(request: Request, pk: int) -> HttpResponse:
    instrument = _instrument(request, pk)
    cpa = instrument.cpa
    first = max([instrument.installed_on, *cpa.periods.values_list("start", flat=True)[:1]])
    days = calibration.each_day(first, instrument.removed_on or cpa.ended_on or cpa.today())
    uncovered = [day for day in days if calibration.error_on(instrument, day)]
    return form_page(
        request,
        bind(request, CertificateForm),
        lambda form: instruments.add_certificate(instrument, request.user, **form.cleaned_data),
        title=str(instrument),
        submit=_("Add the certificate"),
        done=_("The certificate is on record."),
        back=instrument.get_absolute_url(),
        template="monitoring/instrument.html",
        instrument=instrument,
        gaps=[
            (start, end, 100 * calibration.error_on(instrument, start)) for start, end in calibration.runs(uncovered)
        ],
        **_frame(request, cpa),
    )


@allow(*TEAM)
@require_POST
def withdraw_instrument(request: Request, pk: int) -> HttpResponse:
    instrument = _instrument(request, pk)
    back = _plan_url(instrument.cpa)
    return action(request, lambda: instruments.withdraw_instrument(instrument), back=back, done=_("Withdrawn."))


@allow(*TEAM)
@require_POST
def withdraw_certificate(request: Request, pk: int) -> HttpResponse:
    certificate = record_for(request, Certificate, pk, "instrument__cpa")
    back = certificate.instrument.get_absolute_url()
    return action(request, lambda: instruments.withdraw_certificate(certificate), back=back, done=_("Withdrawn."))


urlpatterns = [
    path("cpas/<int:pk>/plan/", plan, name="plan"),
    path("cpas/<int:pk>/instruments/new/", add_instrument, name="add_instrument"),
    path("cpas/instruments/<int:pk>/", instrument_page, name="instrument"),
    path("cpas/instruments/<int:pk>/edit/", edit_instrument, name="edit_instrument"),
    path("cpas/instruments/<int:pk>/replace/", replace_instrument, name="replace_instrument"),
    path("cpas/instruments/<int:pk>/withdraw/", withdraw_instrument, name="withdraw_instrument"),
    path("cpas/certificates/<int:pk>/withdraw/", withdraw_certificate, name="withdraw_certificate"),
]

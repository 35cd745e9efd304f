"""The forms for shutdowns, zeros, the sludge's end use and deviations."""

import json
from collections.abc import Callable
from typing import Any, NamedTuple

from crispy_forms.layout import Column, Layout, Row
from django import forms
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST
from django_stubs_ext import StrOrPromise

from accounts.access import Request, allow
from accounts.models import User
from calculation import units
from calculation.channels import CHANNELS
from calculation.messages import InputError
from calculation.plant.events import MEASURED
from cpas.design import describe_plant
from monitoring import declarations
from monitoring.models.declarations import Declaration, DeclaredZero, Deviation, Shutdown, SludgeUse
from monitoring.models.periods import Period
from monitoring.plan import plan_channels
from monitoring.views.scope import TEAM_AND_MILL, EvidenceField, channel_choices, period_for, record_for
from pages.forms import Form, action, bind, form_page

EMPTY = [("", "---------")]


def planned(period: Period, *kinds: str) -> list[str]:
    try:
        plant = describe_plant(period.cpa, period.start, period.end)
    except InputError:
        return []
    names = {*plan_channels(plant), *["gas_temperature", "gas_pressure"] * plant.recovers_biogas}
    return [name for name in MEASURED if name in names and CHANNELS[name].kind in kinds]


class DeclarationForm(Form):
    reason = forms.CharField(label=_("Reason"), widget=forms.Textarea, max_length=2000)
    file = EvidenceField(help_text=_("For example a photo of the logbook page, a work order or a delivery note."))
    evidence = forms.CharField(label=_("Or where the evidence is kept"), max_length=300, required=False)

    def __init__(self, *args: Any, period: Period, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.order_fields([name for name in self.fields if name not in DeclarationForm.base_fields])
        self.prepare(period)

    def prepare(self, period: Period) -> None:
        """Fit the fields to the period's plant."""

    def offer(self, name: str, choices: list[Any]) -> None:
        self.fields[name].choices = choices  # type: ignore[attr-defined]


class StretchForm(DeclarationForm):
    start = forms.DateField(label=_("First day"))
    start_time = forms.TimeField(
        label=_("From the time"), required=False, widget=forms.TimeInput({"type": "time"}, "%H:%M")
    )
    end = forms.DateField(label=_("Last day"))
    end_time = forms.TimeField(
        label=_("Until the time"), required=False, widget=forms.TimeInput({"type": "time"}, "%H:%M")
    )

    def prepare(self, period: Period) -> None:
        for name in ("start", "end"):
            self.fields[name].widget.attrs |= {"min": period.start.isoformat(), "max": period.end.isoformat()}
            self.fields[f"{name}_time"].help_text = _("Empty for the whole day.")
        rows = [
            Row(Column(name, css_class="col-6"), Column(f"{name}_time", css_class="col-6")) for name in ("start", "end")
        ]
        self.helper.layout = Layout(*rows, *(name for name in self.fields if not name.startswith(("start", "end"))))


class ShutdownForm(StretchForm):
    channels = forms.MultipleChoiceField(
        label=_("Meters that stood still"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Leave it empty if the whole plant stood still."),
    )

    def prepare(self, period: Period) -> None:
        super().prepare(period)
        self.offer("channels", channel_choices(planned(period, "metered")))


class DeviationForm(StretchForm):
    channel = forms.ChoiceField(label=_("Channel"))
    method = forms.ChoiceField(label=_("Method"), choices=Deviation._meta.get_field("method").get_choices)
    value = forms.FloatField(
        label=_("Value"),
        required=False,
        help_text=_(
            "The total or the mean over these dates, or the rated maximum. "
            "Leave it empty to use uploaded readings of the backup meter or logbook."
        ),
    )
    unit = forms.ChoiceField(label=_("Unit"), required=False)

    def prepare(self, period: Period) -> None:
        super().prepare(period)
        names = planned(period, "metered", "state", "sampled", "batch")
        usable = {name: [unit for unit, how in CHANNELS[name].units.items() if how.form != "counter"] for name in names}
        self.offer("channel", EMPTY + channel_choices(names))
        offered_units = dict.fromkeys(unit for each in usable.values() for unit in each if unit)
        self.offer("unit", EMPTY + [(unit, units.display(unit)) for unit in offered_units])
        self.fields["unit"].widget.attrs["data-units"] = json.dumps(usable)

    def clean(self) -> None:
        if self.cleaned_data.get("value") is None:
            self.cleaned_data["unit"] = ""


class ZeroForm(DeclarationForm):
    channel = forms.ChoiceField(label=_("There was none of"))

    def prepare(self, period: Period) -> None:
        self.offer("channel", channel_choices(planned(period, "batch")))


class SludgeForm(DeclarationForm):
    end_use = forms.ChoiceField(label=_("End use"), choices=SludgeUse._meta.get_field("end_use").get_choices)
    tonnes = forms.FloatField(label=_("Amount as weighed (t)"), required=False, min_value=0)

    def prepare(self, period: Period) -> None:
        self.fields["reason"].label = _("Where it went and who took it, or why there was none")


class Kind(NamedTuple):
    model: type[Declaration]
    form: type[DeclarationForm]
    declare: Callable[..., Declaration]
    title: StrOrPromise
    intro: StrOrPromise


KINDS = {
    "shutdown": Kind(
        Shutdown,
        ShutdownForm,
        declarations.declare_shutdown,
        _("Declare a shutdown"),
        _("Only for times when the plant or a part of it really stood still, not for a logger that failed."),
    ),
    "sludge": Kind(
        SludgeUse,
        SludgeForm,
        declarations.record_sludge_use,
        _("Record where the sludge went"),
        _("Sludge left to rot gives off methane, so the verifier asks where it went. Add one record for each end use."),
    ),
    "zero": Kind(
        DeclaredZero,
        ZeroForm,
        declarations.declare_zero,
        _("Declare that there was none"),
        _("No entry is never taken to mean zero. Say here that there was none in the whole half-year."),
    ),
    "deviation": Kind(
        Deviation,
        DeviationForm,
        declarations.record_deviation,
        _("Record a deviation"),
        _("Another method stands in for missing readings over these dates. The report prints it with its reason."),
    ),
}


def offered(period: Period, user: User) -> dict[str, StrOrPromise]:
    """What this person may declare now, by kind."""
    if not (period.is_open or (user.is_team and period.state == Period.State.SUBMITTED)):
        return {}
    fits = {"deviation": user.is_team, "zero": bool(planned(period, "batch"))}
    return {name: kind.title for name, kind in KINDS.items() if fits.get(name, True)}


def declared(period: Period) -> list[tuple[str, Any]]:
    return [
        (name, each)
        for name, kind in KINDS.items()
        for each in kind.model._default_manager.filter(period=period, withdrawn=False).select_related("file")
    ]


def _kind(name: str) -> Kind:
    if name not in KINDS:
        raise Http404
    return KINDS[name]


@allow(*TEAM_AND_MILL)
def declare(request: Request, pk: int, name: str) -> HttpResponse:
    period, kind = period_for(request, pk), _kind(name)
    if kind.model is Deviation and not request.user.is_team:
        raise PermissionDenied
    return form_page(
        request,
        bind(request, kind.form, period=period, initial=request.GET.dict()),
        lambda form: kind.declare(period, request.user, **form.cleaned_data),
        title=kind.title,
        intro=kind.intro,
        done=_("Saved. The half-year is being calculated again."),
        back=period.get_absolute_url(),
        template="monitoring/declare.html",
        period=period,
        tab="monitoring:period",
    )


@allow(*TEAM_AND_MILL)
@require_POST
def withdraw(request: Request, name: str, pk: int) -> HttpResponse:
    declaration = record_for(request, _kind(name).model, pk, "period__cpa")
    back = declaration.period.get_absolute_url()
    return action(request, lambda: declarations.withdraw(declaration, request.user), back=back, done=_("Withdrawn."))


urlpatterns = [
    path("periods/<int:pk>/declare/<slug:name>/", declare, name="declare"),
    path("declarations/<slug:name>/<int:pk>/withdraw/", withdraw, name="withdraw_declaration"),
]

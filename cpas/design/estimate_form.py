"""The design figures that a plant's estimate needs, as a form and in words."""

from typing import Any

from crispy_forms.layout import Div, Field, Fieldset, Layout
from django import forms
from django.utils.dates import MONTHS
from django.utils.translation import gettext as _

from calculation import ex_ante
from calculation.channels import CHANNELS
from calculation.ex_ante import Figures
from calculation.plant import Plant
from calculation.units import display
from cpas.design.fields import labelled, plain_number
from cpas.design.summary import Row, exact
from cpas.models.registry import Cpa
from pages.forms import Form
from pages.wording import number, say

LARGEST = {"%": 100, "mg/L": 1e6}


def _asked(plant: Plant) -> dict[str, tuple[str, str]]:
    """Each figure's title and unit."""
    yearly = _("%(unit)s a year")
    fruit = {
        "fruit": (_("Fresh fruit bunches processed"), yearly % {"unit": "t"}),
        "wastewater_per_fruit": (_("Wastewater from each tonne of fruit"), "m³/t"),
    }
    channels = {
        name: (say(CHANNELS[name].label), yearly % {"unit": display(unit)} if ex_ante.is_yearly(name) else unit)
        for name, unit in ex_ante.figures_for(plant).items()
    }
    return fruit | channels if "wastewater" in channels else channels


def figure_rows(plant: Plant, given: Figures) -> list[Row]:
    figures, rows = ex_ante.completed(plant, given), []
    for name, (title, unit) in _asked(plant).items():
        if given.get(name) is not None:
            rows.append((title, f"{exact(figures[name])} {unit}"))
        elif name in figures:
            rows.append((title, _("%(amount)s %(unit)s, worked out") % {"amount": number(figures[name]), "unit": unit}))
    if given.get("cold_months"):
        rows.append((_("Months at or below 15 °C"), ", ".join(str(MONTHS[month]) for month in given["cold_months"])))
    loads = enumerate(given.get("load", ()), 1)
    return rows + [(_("Load in year %(year)s") % {"year": at}, f"{exact(load)} %") for at, load in loads if load != 100]


class FiguresForm(Form):
    def __init__(self, *args: Any, cpa: Cpa, plant: Plant, years: int, figures: Figures, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        asked = _asked(plant)
        if cpa.industry != Cpa.Industry.PALM_OIL:
            asked = {name: about for name, about in asked.items() if "fruit" not in name}
        optional = {
            "biogas_flare": _("Leave it empty to flare what the COD removed yields and the other uses leave."),
            "fruit": "",
            "wastewater_per_fruit": _("From the mill's water balance."),
        } | ({"wastewater": _("Leave it empty if you give the fruit.")} if "fruit" in asked else {})
        for name, (title, unit) in asked.items():
            self.fields[name] = forms.FloatField(
                label=labelled(title, unit),
                required=name not in optional,
                help_text=optional.get(name, ""),
                min_value=0,
                max_value=LARGEST.get(unit, 1e10),
                initial=plain_number(figures.get(name)),
            )
        self.names = list(asked)
        layout = [Div(*asked, css_class="plant-grid")]
        if not plant.recovers_biogas:
            self.names.append("cold_months")
            self.fields["cold_months"] = forms.TypedMultipleChoiceField(
                label=_("Months at or below 15 °C"),
                help_text=_("By mean air temperature. The lagoon's methane does not count in them."),
                choices=MONTHS.items(),
                coerce=int,
                required=False,
                widget=forms.CheckboxSelectMultiple,
                initial=figures.get("cold_months"),
            )
            layout.append(Div(Field("cold_months"), css_class="plant-months"))
        self.loads = [f"load_{at + 1}" for at in range(years)]
        for at, (name, load) in enumerate(zip(self.loads, [*figures.get("load", ()), *[100] * years], strict=False)):
            label = _("Year %(year)s") % {"year": at + 1}
            self.fields[name] = forms.FloatField(label=label, min_value=0, max_value=500, initial=plain_number(load))
        title = _("Load in each crediting year, in per cent of the yearly amounts above")
        layout.append(Fieldset(title, Div(*self.loads, css_class="plant-loads")))
        if cpa.included_on and figures:
            self.fields["reason"] = forms.CharField(
                label=_("Reason for the change"), max_length=2000, widget=forms.Textarea({"rows": 2})
            )
            layout.append(Field("reason"))
        self.helper.layout = Layout(*layout)

    @property
    def figures(self) -> Figures:
        given = {name: self.cleaned_data[name] for name in self.names if self.cleaned_data[name] is not None}
        return given | {"load": [self.cleaned_data[name] for name in self.loads]}

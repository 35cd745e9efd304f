"""The programme's settings."""

from typing import Any

from crispy_forms.layout import Fieldset, Layout
from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _

from accounts.access import TEAM, Request, allow
from accounts.models import Role
from cpas.models.registry import Programme
from cpas.places.countries import country_label, country_names
from cpas.programme import format_gwp, gwp_advice, parse_gwp, save_programme
from cpas.views.registry_forms import ParsedField, side_by_side
from pages.forms import ModelForm, bind, form_page
from pages.wording import say


def countries() -> list[tuple[str, str]]:
    return sorted(((code, say(country_label(code))) for code in country_names()), key=lambda country: country[1])


class ProgrammeForm(ModelForm):
    host_country = forms.ChoiceField(label=_("Host country"), choices=countries)
    gwp_ch4 = ParsedField(
        parse_gwp,
        label=_("Global warming potential of methane (tCO₂e/tCH₄)"),
        max_length=500,
        widget=forms.Textarea,
        help_text=_("One number, or one line for each year from which a value holds, like “2013: 25”."),
    )

    class Meta:
        model = Programme
        fields = (
            *("name", "reference", "scheme", "coordinating_entity", "start", "years"),
            *("host_country", "north", "south", "west", "east"),
            *("limit_t", "limit_mwe", "limit_mwth", "gwp_ch4", "separate_signoff"),
        )
        help_texts = {"start": _("The day on which the scheme registered the programme.")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["gwp_ch4"] = format_gwp(self.instance.gwp_ch4)
        dates = side_by_side("start", "years")
        self.helper.layout = Layout(
            Fieldset(_("Programme"), "name", "coordinating_entity", side_by_side("scheme", "reference"), dates),
            Fieldset(_("Boundary"), "host_country", side_by_side("north", "south"), side_by_side("west", "east")),
            Fieldset(_("Limits for each CPA"), "limit_t", side_by_side("limit_mwe", "limit_mwth")),
            Fieldset(_("Calculation and reports"), "gwp_ch4", "separate_signoff"),
        )


@allow(*TEAM)
def settings_page(request: Request) -> HttpResponse:
    programme = Programme.current()
    gwp = programme.gwp_ch4
    context = {
        "title": _("Programme settings"),
        "programme": programme,
        "country": say(country_label(programme.host_country)),
        "gwps": sorted(gwp.items()) if isinstance(gwp, dict) else [("", gwp)],
        "advice": gwp_advice(programme),
    }
    return render(request, "cpas/registry/programme.html", context)


@allow(Role.MANAGER)
def edit_settings(request: Request) -> HttpResponse:
    return form_page(
        request,
        bind(request, ProgrammeForm, instance=Programme.current()),
        lambda form: save_programme(**form.cleaned_data),
        title=_("Edit the programme"),
        intro=_("Signed reports keep their values. New dates, limits or a new boundary reopen the CPAs' assessments."),
        done=_("Saved."),
        crumb=_("Programme settings"),
        back=reverse("cpas:programme"),
    )


urlpatterns = [
    path("programme/", settings_page, name="programme"),
    path("programme/edit/", edit_settings, name="edit_programme"),
]

"""The registries against which CPAs are screened."""

from datetime import date, timedelta
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.access import TEAM, Request, allow
from calculation.messages import InputError
from cpas import registry_exports
from cpas.double_counting import coverage
from cpas.models.screening import Match, RegistryExport
from cpas.screening.activities import REGISTRIES, registry_key, registry_label
from cpas.screening.columns import COLUMNS
from cpas.screening.listings import layout_of, open_table
from cpas.views.column_form import ColumnForm
from pages.forms import Form, ReasonForm, bind, form_page, refusals
from records.files import download


class RegistryField(forms.CharField):
    def __init__(self, **kwargs: Any) -> None:
        widget = forms.TextInput({"list": "registries", "autocomplete": "off"})
        super().__init__(label=_("Registry"), max_length=100, widget=widget, **kwargs)

    def to_python(self, value: Any) -> str:
        return registry_key(super().to_python(value) or "")


class ExportForm(Form):
    file = forms.FileField(label=_("Export"), help_text=_("A CSV file or workbook, or UNFCCC's XML map feed."))
    dated = forms.DateField(
        label=_("Exported on"), help_text=_("The day on which it was taken from the registry. Screenings cite it.")
    )
    registry = RegistryField(required=False, help_text=_("Leave it empty to have it recognised from the file."))

    def clean_dated(self) -> date:
        dated = self.cleaned_data["dated"]
        if not date(2000, 1, 1) <= dated <= timezone.localdate() + timedelta(1):
            raise forms.ValidationError(_("Give a day between 2000 and today."))
        return dated


class ExportColumnsForm(ColumnForm):
    registry = RegistryField(help_text=_("Choose one, or type another registry's name."))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["name"].required = True


@allow(*TEAM)
def registries(request: Request) -> HttpResponse:
    def act(form: ExportForm) -> None:
        given = form.cleaned_data
        registry_exports.import_export(given["file"].name, given["file"], given["dated"], given["registry"])

    return form_page(
        request,
        bind(request, ExportForm),
        act,
        title=_("Registries"),
        back=reverse("cpas:registries"),
        template="cpas/screening/registries.html",
        coverage=coverage(),
        exports=RegistryExport.objects.select_related("file", "job"),
        unresolved=Match.objects.unresolved().count(),
        known=REGISTRIES.values(),
    )


@allow(*TEAM)
def export_columns(request: Request, pk: int) -> HttpResponse:
    export = get_object_or_404(RegistryExport, pk=pk)
    try:
        table = open_table(export.file.read(), export.file.name)
    except InputError as error:
        messages.error(request, " ".join(refusals(error)))
        return redirect("cpas:registries")
    layout, initial = layout_of(table, export.layout), {"registry": registry_label(export.registry)}
    return form_page(
        request,
        bind(request, ExportColumnsForm, table=table, columns=COLUMNS, layout=layout, initial=initial),
        lambda form: registry_exports.name_columns(export, form.cleaned_data["registry"], form.layout),
        title=_("Columns of %(file)s") % {"file": export.file.name},
        intro=_("Only the name is required. Every further column makes the screening better."),
        submit=_("Import"),
        back=reverse("cpas:registries"),
        crumb=_("Registries"),
        template="cpas/screening/export_columns.html",
        known=REGISTRIES.values(),
    )


@allow(*TEAM)
def withdraw_export(request: Request, pk: int) -> HttpResponse:
    export = get_object_or_404(RegistryExport, pk=pk)
    return form_page(
        request,
        bind(request, ReasonForm),
        lambda form: registry_exports.withdraw(export, form.cleaned_data["reason"]),
        title=_("Withdraw %(file)s") % {"file": export.file.name},
        intro=_("CPAs will no longer be screened against it. The file and the decisions already taken are kept."),
        submit=_("Withdraw"),
        back=reverse("cpas:registries"),
        crumb=_("Registries"),
    )


@allow(*TEAM)
def export_file(request: Request, pk: int) -> HttpResponseBase:
    export = get_object_or_404(RegistryExport, pk=pk)
    return download(export.file, export)


urlpatterns = [
    path("registries/", registries, name="registries"),
    path("registries/<int:pk>/columns/", export_columns, name="export_columns"),
    path("registries/<int:pk>/withdraw/", withdraw_export, name="withdraw_export"),
    path("registries/<int:pk>/file/", export_file, name="export_file"),
]

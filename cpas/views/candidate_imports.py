"""Importing CPAs from a table, with a preview."""

from datetime import date

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _

from accounts.access import TEAM, Request, allow
from calculation.messages import InputError
from cpas import candidate_imports
from cpas.models.screening import CandidateImport, Match
from cpas.screening.candidates import CANDIDATE_COLUMNS, candidate_layout
from cpas.views.column_form import ColumnForm
from pages.forms import Form, action, bind, form_page, refusals
from pages.lists import spreadsheet
from pages.wording import say


class TableForm(Form):
    file = forms.FileField(label=_("Table"), help_text=_("A CSV file or a workbook, one row for each plant."))


class CandidateColumnsForm(ColumnForm):
    date_order = forms.ChoiceField(
        label=_("Dates are written"),
        required=False,
        choices=[("", _("As the file shows")), ("dmy", _("Day first")), ("mdy", _("Month first"))],
    )


def preview_url(batch: CandidateImport) -> str:
    return reverse("cpas:import_preview", args=[batch.pk])


@allow(*TEAM)
def start(request: Request) -> HttpResponse:
    def act(form: TableForm) -> str:
        file = form.cleaned_data["file"]
        return preview_url(candidate_imports.start_import(file.name, file, request.user))

    return form_page(
        request,
        bind(request, TableForm),
        act,
        title=_("Import CPAs from a table"),
        intro=_("You will see a preview with every problem before anything is registered."),
        submit=_("Check the table"),
        back=reverse("cpas:list"),
        crumb=_("CPAs"),
        template="cpas/screening/import.html",
        earlier=CandidateImport.objects.select_related("file").defer("rows").order_by("-pk")[:10],
    )


@allow(*TEAM)
def blank_table(request: Request) -> HttpResponseBase:
    skipped = ("position", "district", "province")
    headers = [say(column.label) for name, column in CANDIDATE_COLUMNS.items() if name not in skipped]
    year = date.today().year
    vintages = [_("Credits %(year)s") % {"year": year - back} for back in (2, 1, 0)]
    return spreadsheet(str(_("CPAs")), [headers + vintages])


@allow(*TEAM)
def preview(request: Request, pk: int) -> HttpResponse:
    batch = get_object_or_404(CandidateImport, pk=pk)
    if request.method == "POST":
        return action(request, lambda: candidate_imports.confirm(batch, request.user), back=preview_url(batch))
    ready = [
        row | {name: date.fromisoformat(row[name]) for name in candidate_imports.SHOWN_DATES if row.get(name)}
        for row in batch.ready
    ]
    page = {
        "batch": batch,
        "title": batch.file.name,
        "faulty": [row for row in batch.rows if row["problems"]],
        "page": Paginator(sorted(ready, key=lambda row: not row["warnings"]), 50).get_page(request.GET.get("page")),
        "running": sum(bool(row["included_on"]) for row in ready),
        "left_out": len(batch.rows) - batch.imported,
        "unresolved": Match.objects.unresolved().count(),
    }
    return render(request, "cpas/screening/preview.html", page)


@allow(*TEAM)
def columns(request: Request, pk: int) -> HttpResponse:
    batch = get_object_or_404(CandidateImport, pk=pk)
    try:
        table = candidate_imports.table_of(batch)
    except InputError as error:
        messages.error(request, " ".join(refusals(error)))
        return redirect("cpas:import")
    given = {"table": table, "columns": CANDIDATE_COLUMNS, "layout": candidate_layout(table, batch.layout)}
    return form_page(
        request,
        bind(request, CandidateColumnsForm, initial={"date_order": batch.date_order}, **given),
        lambda form: candidate_imports.name_columns(batch, form.layout, form.cleaned_data["date_order"]),
        title=_("Columns of %(file)s") % {"file": batch.file.name},
        intro=_("An owner and a position are required."),
        submit=_("Check the table"),
        back=preview_url(batch),
        crumb=_("Preview"),
    )


urlpatterns = [
    path("cpas/import/", start, name="import"),
    path("cpas/import/blank/", blank_table, name="import_blank"),
    path("cpas/import/<int:pk>/", preview, name="import_preview"),
    path("cpas/import/<int:pk>/columns/", columns, name="import_columns"),
]

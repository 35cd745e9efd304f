"""The list of verifier requests, raising one, and its exchange."""

from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.db.models import QuerySet
from django.http import FileResponse, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils.translation import gettext_lazy as _

from accounts.access import TEAM, Request, allow
from accounts.models import Role
from pages.forms import Form, bind, form_page
from pages.lists import NOWRAP, PeriodColumn, StateColumn, list_page
from pages.wording import say
from records.files import download
from records.models import StoredFile
from reports.models.report import Report
from reports.models.verification import Attachment, VerifierRequest
from reports.verification import requests
from reports.verification.parameters import parameters_of
from reports.views.fields import FilesField, stored

Kind, State = VerifierRequest.Kind, VerifierRequest.State


class RequestTable(tables.Table):
    code = tables.Column(_("Request"), order_by=("kind", "number"), linkify=True, attrs=NOWRAP)
    title = tables.Column(_("Subject"))
    parameter_label = tables.Column(_("Parameter"), order_by="parameter", default=_("Whole report"))
    cpa = tables.Column(_("CPA"), accessor="period__cpa", order_by="period__cpa__reference")
    period = PeriodColumn()
    raised_at = tables.DateColumn(verbose_name=_("Raised"), attrs=NOWRAP)
    state = StateColumn(_("Status"))

    def render_parameter_label(self, value: dict[str, Any]) -> str:
        return say(value)


class RequestFilter(django_filters.FilterSet):
    kind = django_filters.ChoiceFilter(label=_("Kind"), choices=Kind.choices)
    state = django_filters.ChoiceFilter(
        label=_("Status"), choices=[("unclosed", _("Not closed")), *State.choices], method="in_state"
    )

    def in_state(self, rows: Any, name: str, state: str) -> QuerySet[VerifierRequest]:
        return rows.unclosed() if state == "unclosed" else rows.filter(state=state)


class RoundForm(Form):
    text = forms.CharField(label=_("Message"), widget=forms.Textarea({"rows": 5}), max_length=20_000)
    attachments = FilesField(label=_("Attachments"), required=False)

    def store(self) -> list[StoredFile]:
        return [stored(file) for file in self.cleaned_data["attachments"]]


class RequestForm(RoundForm):
    kind = forms.ChoiceField(
        label=_("Kind"),
        widget=forms.RadioSelect,
        choices=[
            (Kind.CORRECTIVE, _("Corrective action (CAR): something is wrong and must be put right")),
            (Kind.CLARIFICATION, _("Clarification (CL): something is unclear or lacks evidence")),
            (Kind.FORWARD, _("Forward action (FAR): something to do by the next verification")),
        ],
    )
    parameter = forms.ChoiceField(label=_("Parameter"), required=False)
    title = forms.CharField(label=_("Subject"), max_length=200)
    field_order = ["kind", "parameter", "title"]

    def __init__(self, *args: Any, report: Report, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        groups = parameters_of(report)
        self.labels = {key: label for group in groups.values() for key, label in group.items()}
        self.fields["parameter"].choices = [  # type: ignore[attr-defined]
            ("", _("Whole report")),
            *((say(heading), [(key, say(label)) for key, label in group.items()]) for heading, group in groups.items()),
        ]


@allow(*TEAM, Role.VERIFIER)
def request_list(request: Request) -> HttpResponseBase:
    return list_page(
        request,
        VerifierRequest.objects.visible_to(request.user).select_related("period__cpa").order_by("-raised_at"),
        RequestTable,
        title=_("Verifier requests"),
        empty=_("No requests yet. A verifier raises them on the page of a released report."),
        search=["title", "kind", "parameter", "period__cpa__reference", "period__cpa__name"],
        filters=RequestFilter,
    )


@allow(Role.VERIFIER)
def raise_request(request: Request, pk: int) -> HttpResponse:
    report = get_object_or_404(Report.objects.visible_to(request.user), pk=pk)

    def act(form: RequestForm) -> str:
        kind, title, text, key = (form.cleaned_data[name] for name in ("kind", "title", "text", "parameter"))
        about = {"parameter": key, "label": form.labels.get(key), "files": form.store()}
        return requests.raise_request(report, request.user, kind, title, text, **about).get_absolute_url()

    return form_page(
        request,
        bind(request, RequestForm, report=report, initial={"parameter": request.GET.get("parameter")}),
        act,
        title=_("Raise a request"),
        back=report.get_absolute_url(),
        submit=_("Raise the request"),
        done=_("The request is with the programme's staff."),
        template="reports/verification/form.html",
        report=report,
    )


@allow(*TEAM, Role.VERIFIER)
def exchange(request: Request, pk: int) -> HttpResponse:
    item = get_object_or_404(VerifierRequest.objects.visible_to(request.user), pk=pk)
    verifiers_step = requests.close if request.POST.get("step") == "close" else requests.ask_again
    write = requests.answer if request.user.is_team else verifiers_step
    return form_page(
        request,
        bind(request, RoundForm),
        lambda form: write(item, request.user, form.cleaned_data["text"], form.store()),
        title=str(item),
        back=item.get_absolute_url(),
        done=_("Your message is recorded."),
        template="reports/verification/request.html",
        item=item,
        report=requests.latest_released(item.period),
        rounds=item.rounds.select_related("author__organisation", "report").prefetch_related("attachments__file"),
        settled=item.kind != Kind.FORWARD and requests.is_verified(item.period),
    )


@allow(*TEAM, Role.VERIFIER)
def attachment(request: Request, pk: int) -> FileResponse:
    found = get_object_or_404(Attachment, pk=pk, round__request__in=VerifierRequest.objects.visible_to(request.user))
    return download(found.file, found.round.request)


urlpatterns = [
    path("requests/", request_list, name="requests"),
    path("requests/<int:pk>/", exchange, name="request"),
    path("requests/attachments/<int:pk>/", attachment, name="request_attachment"),
    path("reports/<int:pk>/requests/new/", raise_request, name="raise_request"),
]

"""Changing the parts of a CPA's entry: mills, outside IDs, dates, status, people and documents."""

from datetime import timedelta
from typing import Any

from django.core.exceptions import PermissionDenied
from django.forms import model_to_dict
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import TEAM, Request, allow
from accounts.models import Organisation, Role
from accounts.people import organisation_named
from calculation.messages import Message
from cpas import crediting, documents, registry, running, states
from cpas.mills import MillEntry
from cpas.models.registry import EarlierClaim
from cpas.models.screening import Match
from cpas.views import registry_forms as forms
from cpas.views.registry import cpa_form, cpa_of, reopening
from pages.forms import Form, ReasonForm, action, bind
from pages.wording import say
from records.files import download


@allow(*TEAM)
def mill(request: Request, pk: int, number: int | None = None) -> HttpResponse:
    cpa = cpa_of(request, pk)
    supply = None if number is None else get_object_or_404(cpa.supplies, pk=number, removed=False)
    position = supply.mill.position if supply else None
    initial = vars(supply.mill) | vars(supply) | {"position": str(position or "")} if supply else {}

    def act(form: forms.MillForm) -> None:
        entry = MillEntry(**form.cleaned_data)
        untouched = "position" not in form.changed_data
        registry.save_mill(cpa, entry._replace(position=position) if untouched else entry, supply)

    title = _("Edit the mill") if supply else _("Add a mill")
    return cpa_form(
        request, cpa, bind(request, forms.MillForm, initial=initial), act, title=title, intro=reopening(cpa)
    )


@allow(*TEAM)
def outside_id(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    return cpa_form(
        request,
        cpa,
        bind(request, forms.OutsideIdForm),
        lambda form: registry.add_outside_id(cpa, **form.cleaned_data),
        title=_("Add an outside ID"),
        intro=reopening(cpa),
    )


@allow(*TEAM)
@require_POST
def remove(request: Request, pk: int, kind: str, number: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    record = get_object_or_404(getattr(cpa, kind), pk=number)
    return action(request, lambda: registry.remove(record), back=cpa.get_absolute_url(), done=_("Removed."))


@allow(*TEAM)
def crediting_period(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    period = cpa.crediting_periods.last()
    initial = model_to_dict(period) if period else {}
    if period and period.end == crediting.longest_end(period.start, period.renewable):
        del initial["end"]
    form = bind(request, forms.CreditingForm, initial=initial)
    if period and crediting.start_is_fixed(cpa):
        forms.lock(form["start"], say(Message(crediting.START_FIXED, day=period.start)))
    if period and cpa.included_on:
        forms.lock(form["renewable"], _("The kind of crediting period is fixed at inclusion."))
    return cpa_form(
        request,
        cpa,
        form,
        lambda form: crediting.set_crediting_period(cpa, **form.cleaned_data),
        title=_("Crediting period"),
        intro=reopening(cpa),
    )


@allow(Role.MANAGER)
def renew(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    last = cpa.crediting_periods.last()
    intro = _(
        "The renewal starts on %(day)s. It reopens the assessment, so that baseline and estimate are checked again."
    )
    return cpa_form(
        request,
        cpa,
        bind(request, forms.RenewalForm),
        lambda form: crediting.renew(cpa, request.user, **form.cleaned_data),
        title=_("Renew the crediting period"),
        intro=intro % {"day": date_format(last.end + timedelta(1))} if last else "",
        submit=_("Renew"),
    )


@allow(Role.MANAGER)
def enter_running(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_of(request, pk)

    def act(form: forms.RunningForm) -> None:
        given = form.cleaned_data
        running.enter_running(cpa, request.user, given["included_on"], form.claimed(), given["note"])

    intro = _("For a CPA that was assessed and included before the programme came to this registry.")
    form = bind(request, forms.RunningForm, cpa=cpa)
    checking = form.is_bound and not form.is_valid() and form.read_back
    return cpa_form(
        request,
        cpa,
        form,
        act,
        title=_("Enter as already included"),
        intro=intro,
        submit=_("These dates are right") if checking else _("Check the dates"),
        template="cpas/registry/running.html",
        has_matches=Match.objects.blocking().filter(cpa=cpa).exists(),
    )


@allow(Role.MANAGER)
def earlier_claim(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    initial: Any = EarlierClaim.objects.filter(cpa=cpa).values().first() or {"vintages": {}}
    lines = "\n".join(f"{year}: {tonnes}" for year, tonnes in sorted(initial["vintages"].items()))
    form = bind(request, forms.ClaimForm, initial={**initial, "vintages": lines})
    if "until" in initial and cpa.periods.exists():
        forms.lock(form["until"], _("This day is fixed, because the monitoring periods here start on the next."))
    return cpa_form(
        request,
        cpa,
        form,
        lambda form: running.record_claim(cpa, request.user, form.claimed()),
        title=_("Claimed before this registry"),
    )


@allow(*TEAM)
def move(request: Request, pk: int, state: str) -> HttpResponse:
    cpa = cpa_of(request, pk)
    step = next((step for step in states.moves_from(cpa) if step.to == state), None)
    if step is None:
        return redirect(cpa)
    if step.by_manager and not request.user.is_manager:
        raise PermissionDenied
    form_class = forms.LeavingForm if step in (states.END, states.LEAVE) else ReasonForm
    return cpa_form(
        request,
        cpa,
        bind(request, form_class, initial={"last_day": cpa.today()}),
        lambda form: states.move(cpa, request.user, state, **form.cleaned_data),
        title=say(step.label),
        intro=say(step.effect),
        submit=say(step.label),
    )


@allow(*TEAM)
def assign(request: Request, pk: int, role: str) -> HttpResponse:
    """Staff may invite an operator; only a manager invites a verifier."""
    cpa = cpa_of(request, pk)
    if role not in Organisation.Kind.values:
        raise Http404
    operator = role == Role.OPERATOR
    form_class = forms.InvitingForm if operator or request.user.is_manager else forms.OrganisationForm

    def act(form: forms.OrganisationForm) -> str | None:
        if form.cleaned_data.get("email"):
            return reverse("accounts:person", args=[registry.invite_to(cpa, role, **form.cleaned_data).pk])
        name = form.cleaned_data["organisation"]
        registry.assign(cpa, role, organisation_named(name, role) if name else None)
        return None

    return cpa_form(
        request,
        cpa,
        bind(request, form_class, initial={"organisation": getattr(cpa, role) or (cpa.owner if operator else "")}),
        act,
        title=_("Invite the operator") if operator else _("Assign the verifier"),
        template="cpas/registry/assign.html",
        organisations=Organisation.objects.filter(kind=role),
    )


@allow(*TEAM)
def add_document(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    form = bind(request, forms.DocumentForm)
    return cpa_form(request, cpa, form, lambda form: form.store(cpa), title=_("Add a document"), submit=_("Upload"))


@allow(*TEAM)
def document(request: Request, pk: int, number: int) -> FileResponse:
    found = get_object_or_404(cpa_of(request, pk).documents, pk=number)
    return download(found.file, found)


@allow(*TEAM)
def withdraw_document(request: Request, pk: int, number: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    found = get_object_or_404(cpa.documents, pk=number)
    return cpa_form(
        request,
        cpa,
        bind(request, Form),
        lambda form: documents.withdraw_document(found),
        title=_("Withdraw %(document)s") % {"document": found},
        intro=_("The file is kept, but whatever rests on it will need new evidence."),
        submit=_("Withdraw"),
    )


urlpatterns = [
    path("cpas/<int:pk>/mills/new/", mill, name="add_mill"),
    path("cpas/<int:pk>/mills/<int:number>/", mill, name="edit_mill"),
    path("cpas/<int:pk>/mills/<int:number>/remove/", remove, {"kind": "supplies"}, name="remove_mill"),
    path("cpas/<int:pk>/ids/new/", outside_id, name="add_id"),
    path("cpas/<int:pk>/ids/<int:number>/remove/", remove, {"kind": "outside_ids"}, name="remove_id"),
    path("cpas/<int:pk>/crediting/", crediting_period, name="crediting"),
    path("cpas/<int:pk>/crediting/renew/", renew, name="renew"),
    path("cpas/<int:pk>/running/", enter_running, name="running"),
    path("cpas/<int:pk>/running/claim/", earlier_claim, name="claim"),
    path("cpas/<int:pk>/status/<slug:state>/", move, name="move"),
    path("cpas/<int:pk>/assign/<slug:role>/", assign, name="assign"),
    path("cpas/<int:pk>/documents/new/", add_document, name="add_document"),
    path("cpas/<int:pk>/documents/<int:number>/", document, name="document"),
    path("cpas/<int:pk>/documents/<int:number>/withdraw/", withdraw_document, name="withdraw_document"),
]

"""An audit's page, its corrective actions, and training records."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import TEAM, Request, allow
from monitoring.audits import conduct, follow_up
from monitoring.audits.checklist import ANSWERS, VERDICTS, checklist
from monitoring.audits.record import closed_checklist, readable_sample
from monitoring.audits.sample import seed_of
from monitoring.models.audits import Audit, CorrectiveAction, Training
from monitoring.running import current_review
from monitoring.views.scope import TEAM_AND_MILL, EvidenceField, cpa_for, period_for, record_for
from pages.forms import Form, ModelForm, action, bind, form_page
from pages.wording import say

DETAILS = ["held_on", "on_site", "equipment_installed", "equipment_scrapped", "scrapping_witness", "conclusion"]


class AuditForm(Form):
    held_on = forms.DateField(label=_("Date of the audit"))
    on_site = forms.BooleanField(label=_("Held at the plant"), required=False)
    equipment_installed = forms.IntegerField(
        label=_("Units that replaced old ones"), required=False, min_value=0, max_value=9999
    )
    equipment_scrapped = forms.IntegerField(label=_("Old units scrapped"), required=False, min_value=0, max_value=9999)
    scrapping_witness = forms.CharField(label=_("Scrapping checked independently by"), required=False, max_length=200)
    conclusion = forms.CharField(
        label=_("Conclusion, or the reasons for returning"), required=False, widget=forms.Textarea, max_length=4000
    )
    seed = forms.CharField(widget=forms.HiddenInput)

    def __init__(self, *args: Any, audit: Audit, **kwargs: Any) -> None:
        super().__init__(*args, initial=forms.model_to_dict(audit, [*DETAILS, "seed"]), **kwargs)
        self.audit = audit
        self.items = [
            (item, *self._pair(item.topic, ANSWERS, item.answer, item.note, _("Note"))) for item in checklist(audit)
        ]
        self.readings = [
            (
                reading,
                *self._pair(f"reading_{at}", VERDICTS, reading["verdict"], reading["paper"], _("The record says")),
            )
            for at, reading in enumerate(readable_sample(audit))
        ]

    def _pair(self, name: str, choices: dict[str, str], chosen: str, note: str, hint: Any) -> tuple[Any, Any]:
        options = [(value, say(label)) for value, label in choices.items()]
        look = {"class": "form-control form-control-sm", "aria-label": hint, "placeholder": hint}
        self.fields[name] = forms.ChoiceField(choices=options, initial=chosen, required=False, widget=forms.RadioSelect)
        self.fields[f"{name}_note"] = forms.CharField(
            initial=note, required=False, max_length=500, widget=forms.TextInput(look)
        )
        return self[name], self[f"{name}_note"]

    def save(self, otherwise: str = "") -> None:
        """`otherwise` is the verdict on readings that have none."""
        given = self.cleaned_data
        answers = {item.topic: (given[answer.name], given[note.name]) for item, answer, note in self.items}
        checks = {
            at: (given[verdict.name] or otherwise, given[paper.name])
            for at, (_reading, verdict, paper) in enumerate(self.readings)
            if given["seed"] == self.audit.seed
        }
        conduct.fill_in(self.audit, answers, checks, **{name: given[name] for name in DETAILS})


class ActionForm(ModelForm):
    class Meta:
        model = CorrectiveAction
        fields = ["description", "owner", "due_on"]


class ResponseForm(Form):
    response = forms.CharField(label=_("What was done"), widget=forms.Textarea, max_length=2000)
    file = EvidenceField()


class TrainingForm(ModelForm):
    sheet = EvidenceField(label=_("Attendance sheet"))

    class Meta:
        model = Training
        fields = ["held_on", "topic", "attendees", "trainer"]


@allow(*TEAM)
@require_POST
def start(request: Request, pk: int) -> HttpResponse:
    period = period_for(request, pk)
    return action(
        request, lambda: conduct.start_audit(period, request.user).get_absolute_url(), back=period.get_absolute_url()
    )


@allow(*TEAM)
def audit_page(request: Request, pk: int) -> HttpResponse:
    audit = get_object_or_404(Audit.objects.select_related("period__cpa"), pk=pk)
    period, here = audit.period, audit.get_absolute_url()
    title = _("Audit %(number)s") % {"number": audit}
    page: dict[str, Any] = {
        "audit": audit,
        "period": period,
        "trainings": period.cpa.trainings.filter(withdrawn=False),
        "tab": "monitoring:period",
    }
    if not audit.is_open:
        if request.method == "POST":
            messages.error(request, _("This audit is closed."))
        closed = {"title": title, "items": closed_checklist(audit), "sample": readable_sample(audit)}
        return render(request, "monitoring/audit_closed.html", page | closed)
    step = request.POST.get("step", "")
    decisions = {
        "accept": (conduct.accept_period, _("The period is accepted, and its data is locked.")),
        "return": (conduct.return_with_audit, _("The period is returned.")),
        "close": (conduct.close_audit, _("The audit is closed.")),
    }
    decide, done = decisions.get(step, (None, _("The audit is saved.")))

    def act(form: AuditForm) -> str:
        form.save("agrees" if step == "agree" else "")
        if decide:
            decide(audit, request.user)
        elif step == "redraw":
            conduct.start_audit(period, request.user)
        onwards = {
            "action": reverse("monitoring:add_action", args=[audit.pk]),
            "training": reverse("monitoring:add_training", args=[period.cpa_id]),
            "agree": f"{here}?saved#sample",
        }
        return onwards.get(step, here)

    return form_page(
        request,
        bind(request, AuditForm, audit=audit),
        act,
        title=title,
        done=done,
        back=here,
        template="monitoring/audit.html",
        review=current_review(period),
        outdated=audit.seed != seed_of(period),
        blocking=period.findings.open().filter(severity="blocking").count(),
        **page,
    )


@allow(*TEAM)
def add_action(request: Request, pk: int) -> HttpResponse:
    audit = get_object_or_404(Audit, pk=pk)
    return form_page(
        request,
        bind(request, ActionForm),
        lambda form: follow_up.add_action(audit, **form.cleaned_data),
        title=_("Add a corrective action"),
        intro=_("The mill sees it on its page, and is reminded by e-mail."),
        done=_("Saved."),
        back=f"{audit.get_absolute_url()}#actions",
        template="monitoring/form.html",
        period=audit.period,
        tab="monitoring:period",
    )


@allow(*TEAM_AND_MILL)
def action_page(request: Request, pk: int) -> HttpResponse:
    task, closing = record_for(request, CorrectiveAction, pk, "audit__period__cpa"), request.user.is_team
    period = task.audit.period
    return form_page(
        request,
        bind(request, ResponseForm, initial={"response": task.response}),
        lambda form: follow_up.answer_action(task, **form.cleaned_data, close=closing),
        title=_("Corrective action"),
        submit=_("Close the action") if closing else _("Report it as done"),
        done=_("Saved."),
        back=reverse("monitoring:cpa_periods", args=[period.cpa_id]) if closing else reverse("home"),
        template="monitoring/action.html",
        action=task,
        period=period,
        tab="monitoring:period",
    )


@allow(*TEAM)
def add_training(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_for(request, pk)
    audit = Audit.objects.filter(period__cpa=cpa, state=Audit.State.OPEN).last()

    def act(form: TrainingForm) -> None:
        fields = dict(form.cleaned_data)
        follow_up.add_training(cpa, file=fields.pop("sheet"), **fields)

    return form_page(
        request,
        bind(request, TrainingForm),
        act,
        title=_("Add a training record"),
        done=_("Saved."),
        back=f"{audit.get_absolute_url()}#training" if audit else reverse("monitoring:cpa_periods", args=[cpa.pk]),
        template="cpas/form.html",
        cpa=cpa,
        tab="monitoring:cpa_periods",
    )


@allow(*TEAM)
@require_POST
def withdraw_training(request: Request, pk: int) -> HttpResponse:
    training = get_object_or_404(Training, pk=pk)
    back = reverse("monitoring:cpa_periods", args=[training.cpa_id])
    return action(request, lambda: follow_up.withdraw_training(training), back=back, done=_("Withdrawn."))


urlpatterns = [
    path("periods/<int:pk>/audit/", start, name="start_audit"),
    path("audits/<int:pk>/", audit_page, name="audit"),
    path("audits/<int:pk>/actions/new/", add_action, name="add_action"),
    path("audits/actions/<int:pk>/", action_page, name="action"),
    path("cpas/<int:pk>/trainings/new/", add_training, name="add_training"),
    path("cpas/trainings/<int:pk>/withdraw/", withdraw_training, name="withdraw_training"),
]

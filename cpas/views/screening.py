"""A CPA's matches and debundling check, and the programme's list of matches."""

from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import path, reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import TEAM, Request, allow
from cpas import debundling, double_counting
from cpas.admission.basis import review
from cpas.admission.inclusion import is_running
from cpas.models.registry import Cpa
from cpas.models.screening import GIVEN_UP, Match, NearbyActivity, Screening, Subsystem
from cpas.states import REJECT, SUSPEND, moves_from
from cpas.views.map import distance_text
from cpas.views.registry import cpa_form, cpa_of
from pages.forms import ModelForm, ReasonForm, action, bind
from pages.lists import list_page
from pages.templatetags.pages import badge
from pages.wording import say

TAB = "cpas:screening"
VERDICTS = {
    "exempt": ("good", _("Exempt")),
    "independent": ("good", _("Not debundled")),
    "within_limits": ("good", _("Within the limits together")),
    "debundled": ("bad", _("Debundled")),
    "incomplete": ("warn", _("Answers missing")),
}
SIZES = ["electrical_mw", "thermal_mw", "yearly_t"]


class ResolutionForm(ReasonForm):
    state = forms.ChoiceField(
        label=_("Decision"),
        widget=forms.RadioSelect,
        choices=[
            (Match.State.DISTINCT, _("A different site")),
            (
                Match.State.COMPATIBLE,
                _("The same site, but nothing is counted twice: another measure, other dates, or this CPA's own entry"),
            ),
            (Match.State.CONFIRMED, _("The same reductions: this CPA must not be credited")),
        ],
    )
    field_order = ["state", "reason"]


class SubsystemForm(ModelForm):
    class Meta:
        model = Subsystem
        fields = [*SIZES, "source"]


class NeighbourForm(ModelForm):
    class Meta:
        model = NearbyActivity
        fields = ["name", "distance_m", "same_implementer", "large_scale_poa", *SIZES, "set_aside", "source"]
        help_texts = {
            "electrical_mw": _("The three sizes are needed only if an answer above is yes. Enter 0 for none."),
            "set_aside": _("For example: it was withdrawn, or it is listed here twice."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["distance_m"].required = True
        self.fields["same_implementer"].required = self.fields["large_scale_poa"].required = False
        if self.instance.match_id:
            del self.fields["name"], self.fields["distance_m"]


def tab_url(cpa: Cpa) -> str:
    return reverse(TAB, args=[cpa.pk])


@allow(*TEAM)
def screening(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    double_counting.screen_cpa(cpa)
    review(cpa)
    matches = list(Match.objects.standing().filter(cpa=cpa).select_related("cpa", "other", "resolved_by"))
    unresolved = [match for match in matches if match.state == Match.State.OPEN and not match.is_harmless]
    neighbours = debundling.neighbours(cpa)
    verdict = debundling.verdict(cpa, neighbours)
    coverage = double_counting.coverage(cpa)
    confirmed = any(match.state == Match.State.CONFIRMED for match in matches)
    # Debundling is judged when a manager includes or confirms, so a later neighbour sets no task here.
    is_judged = not cpa.is_closed and (not cpa.included_on or (cpa.reopened and not is_running(cpa)))
    page = {
        "cpa": cpa,
        "is_settled": not (confirmed or unresolved) and (verdict.passed or not is_judged),
        "stop": next((move for move in moves_from(cpa) if move in (REJECT, SUSPEND)), None),
        "title": _("Screening"),
        "matches": sorted(matches, key=lambda match: match not in unresolved),
        "unresolved": unresolved,
        "confirmed": confirmed,
        "position": double_counting.position_check(cpa),
        "coverage": coverage,
        "absent": ", ".join(row.label for row in coverage if not row.dated),
        "last": Screening.objects.filter(cpa=cpa).last(),
        "verdict": verdict,
        "verdict_badge": badge(*VERDICTS[verdict.outcome]),  # type: ignore[arg-type]
        "neighbours": neighbours,
        "bundled": any(neighbour.related and not neighbour.set_aside for neighbour in neighbours),
        "size": debundling.size_of(cpa),
    }
    return render(request, "cpas/screening/cpa.html", page)


@allow(*TEAM)
@require_POST
def screen_again(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    return action(request, lambda: double_counting.screen_cpa(cpa, record=True), back=tab_url(cpa), done=_("Screened."))


@allow(*TEAM)
def resolve(request: Request, pk: int) -> HttpResponse:
    match = get_object_or_404(Match, pk=pk)
    decided = {} if match.state == Match.State.OPEN else {"state": match.state}

    def act(form: ResolutionForm) -> str | None:
        double_counting.resolve(match, user=request.user, **form.cleaned_data)
        return reverse("cpas:matches") if "from_list" in request.GET else None

    form = bind(request, ResolutionForm, initial=decided)
    page = {"title": _("Resolve a match"), "template": "cpas/screening/resolve.html", "match": match}
    return cpa_form(request, match.cpa, form, act, TAB, done=_("The decision is recorded."), **page)


@allow(*TEAM)
def subsystem(request: Request, pk: int) -> HttpResponse:
    cpa = cpa_of(request, pk)
    form = bind(request, SubsystemForm, instance=Subsystem.objects.filter(cpa=cpa).first() or Subsystem(cpa=cpa))
    intro = _(
        "A CPA made of independent subsystems, each at most one per cent of the small-scale limits, is exempt from "
        "the debundling check. Give all three sizes of the largest, with 0 for none. Leave them empty for a plant "
        "that works as one system."
    )
    return cpa_form(
        request,
        cpa,
        form,
        lambda form: debundling.record(form.instance),
        TAB,
        title=_("Largest subsystem"),
        intro=intro,
    )


@allow(*TEAM)
def neighbour(request: Request, pk: int, match: int | None = None, added: int | None = None) -> HttpResponse:
    cpa = cpa_of(request, pk)
    if match is not None:
        activity = debundling.answers_about(get_object_or_404(Match, cpa=cpa, pk=match))
    elif added is not None:
        activity = get_object_or_404(NearbyActivity, cpa=cpa, pk=added)
    else:
        activity = NearbyActivity(cpa=cpa)
    title = activity.name or _("Add a nearby activity")
    form = bind(request, NeighbourForm, instance=activity)
    return cpa_form(request, cpa, form, lambda form: debundling.record(form.instance), TAB, title=title)


class MatchTable(tables.Table):
    cpa = tables.Column(_("CPA"), order_by="cpa__reference", linkify=lambda value: tab_url(value))
    title = tables.Column(_("Matches"), empty_values=())
    reasons = tables.Column(_("Reasons"), orderable=False)
    distance_m = tables.Column(_("Distance"), attrs={"cell": {"class": "num"}})
    score = tables.Column(_("Evidence"))
    state = tables.Column(_("Status"))

    def render_title(self, record: Match) -> str:
        url = reverse("cpas:resolve_match", args=[record.pk], query={"from_list": 1})
        return format_html('<a href="{}">{}</a><br>{}', url, record.label, record.title)

    def value_title(self, record: Match) -> str:
        return str(record)

    def render_reasons(self, value: list[dict]) -> str:
        return " ".join(map(say, value))

    def render_distance_m(self, value: float) -> str:
        return distance_text(value)

    def render_score(self, record: Match) -> str:
        return record.strength

    def render_state(self, record: Match) -> str:
        return badge(record.tone, record.get_state_display())

    def value_state(self, record: Match) -> str:
        return record.get_state_display()


class MatchFilter(django_filters.FilterSet):
    state = django_filters.ChoiceFilter(
        label=_("Status"), choices=Match.State.choices[1:], empty_label=Match.State.OPEN.label
    )
    cpa__state = django_filters.ChoiceFilter(
        label=_("CPA's status"),
        choices=[choice for choice in Cpa.State.choices if choice[0] not in GIVEN_UP],
        empty_label=_("All"),
    )


@allow(*TEAM)
def matches(request: Request) -> HttpResponseBase:
    rows = Match.objects.standing() if request.GET.get("state") else Match.objects.unresolved()
    return list_page(
        request,
        rows.select_related("cpa", "other"),
        MatchTable,
        title=_("Possible duplicates"),
        empty=_("No match is waiting to be resolved."),
        search=["cpa__reference", "cpa__name", "cpa__owner", "title", "outside_id", "registry"],
        filters=MatchFilter,
        template="cpas/screening/matches.html",
        absent=", ".join(row.label for row in double_counting.coverage() if not row.dated),
    )


urlpatterns = [
    path("cpas/<int:pk>/screening/", screening, name="screening"),
    path("cpas/<int:pk>/screening/again/", screen_again, name="screen_again"),
    path("cpas/<int:pk>/screening/subsystem/", subsystem, name="subsystem"),
    path("cpas/<int:pk>/screening/nearby/new/", neighbour, name="add_neighbour"),
    path("cpas/<int:pk>/screening/nearby/<int:added>/", neighbour, name="edit_neighbour"),
    path("cpas/<int:pk>/screening/nearby/match/<int:match>/", neighbour, name="describe_neighbour"),
    path("matches/", matches, name="matches"),
    path("matches/<int:pk>/", resolve, name="resolve_match"),
]

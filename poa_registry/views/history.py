"""Browsing the audit trail."""

from functools import cached_property
from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.db.models import QuerySet
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.template.loader import render_to_string
from django.urls import path
from django.utils.translation import gettext_lazy as _

from accounts.access import TEAM, Request, allow
from cpas.models.registry import Cpa
from pages.lists import list_page
from pages.wording import say
from records import history
from records.models import Entry


class TrailTable(tables.Table):
    number = tables.Column(_("No."))
    at = tables.Column(_("When"), attrs={"td": {"class": "text-nowrap"}})
    actor = tables.Column(_("Who"))
    action = tables.Column(_("Action"))
    label = tables.Column(_("Record"), empty_values=())
    changes = tables.Column(_("Before and after"), orderable=False)
    hash = tables.Column(visible=False, verbose_name="SHA-256")

    @cached_property
    def names(self) -> history.Names:
        return history.names_in(row.record for row in self.paginated_rows)

    def render_actor(self, record: Entry) -> str:
        return record.actor.rpartition(" <")[0] if record.actor_id else str(_("System"))

    def value_actor(self, value: str) -> str:
        return value

    def render_action(self, record: Entry) -> str:
        return history.action_of(record)

    def render_label(self, record: Entry) -> str:
        kind, label = history.kind_of(record), say(record.label)
        return label if label.startswith((f"{kind} ", f"{kind},")) else f"{kind}: {label}"

    def render_changes(self, record: Entry) -> str:
        return render_to_string("records/_differences.html", {"differences": history.differences(record, self.names)})

    def value_changes(self, value: str) -> str:
        return value


class TrailFilter(django_filters.FilterSet):
    action = django_filters.ChoiceFilter(label=_("Action"), choices=list(history.ACTIONS.items()))
    since = django_filters.DateFilter("at", "date__gte", label=_("From"), widget=forms.DateInput({"type": "date"}))
    until = django_filters.DateFilter("at", "date__lte", label=_("Until"), widget=forms.DateInput({"type": "date"}))


def _trail(request: Request, entries: QuerySet[Entry], **page: Any) -> HttpResponseBase:
    return list_page(
        request,
        entries.order_by("-number"),
        TrailTable,
        title=_("Audit trail"),
        empty=_("Nothing has been recorded yet."),
        search=["actor", "label", "changes"],
        filters=TrailFilter,
        **page,
    )


@allow(*TEAM)
def programme_history(request: Request) -> HttpResponseBase:
    return _trail(request, Entry.objects.all())


@allow(*TEAM)
def cpa_history(request: Request, pk: int) -> HttpResponseBase:
    cpa = get_object_or_404(Cpa, pk=pk)
    last = cpa.crediting_periods.order_by("end").last()
    entries = Entry.objects.filter(cpa_id=pk)
    return _trail(request, entries, template="records/cpa_history.html", cpa=cpa, crediting_end=last and last.end)


urlpatterns = [
    path("history/", programme_history, name="history"),
    path("cpas/<int:pk>/history/", cpa_history, name="cpa_history"),
]

"""The status board: CPAs down, half-years across."""

from datetime import date
from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import Exists, OuterRef, Prefetch, QuerySet
from django.http.response import HttpResponseBase
from django.urls import path
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext_lazy as _

from accounts.access import TEAM, Request, allow
from cpas.models.registry import Cpa
from monitoring.models.periods import Period
from monitoring.periods import half_year_end, open_due_periods
from pages.lists import list_page
from pages.templatetags.pages import badge

YEARS_SHOWN = 3


class HalfYearColumn(tables.Column):
    def __init__(self, end: date) -> None:
        start = date(end.year, end.month - 5, 1)
        super().__init__(f"{date_format(start, 'M')}–{date_format(end, 'M Y')}", orderable=False, empty_values=())
        self.end = end

    def states(self, cpa: Any) -> list[tuple[Period, str, Any]]:
        periods = [period for period in cpa.shown if half_year_end(period.start) == self.end]
        return [
            (period, "late", _("Late")) if period.is_late else (period, period.state, period.get_state_display())
            for period in periods
        ]

    def render(self, record: Cpa) -> str:
        links = ((period.get_absolute_url(), badge(*state)) for period, *state in self.states(record))
        return format_html_join(" ", '<a href="{}">{}</a>', links)

    def value(self, record: Cpa) -> str:
        return ", ".join(str(label) for _period, _state, label in self.states(record))


class BoardFilter(django_filters.FilterSet):
    state = django_filters.ChoiceFilter(label=_("Has a period that is"), choices=Period.State.choices, method="having")

    def having(self, cpas: QuerySet[Cpa], name: str, state: str) -> QuerySet[Cpa]:
        return cpas.filter(Exists(Period.objects.credited().filter(cpa=OuterRef("pk"), state=state)))


class BoardTable(tables.Table):
    reference = tables.Column(_("CPA"))

    def render_reference(self, record: Cpa) -> str:
        link = '<a href="{}">{}</a><br><small>{}</small>'
        return format_html(link, record.get_absolute_url(), record.reference, record.name)

    def value_reference(self, record: Cpa) -> str:
        return str(record)


@allow(*TEAM)
def board(request: Request) -> HttpResponseBase:
    open_due_periods()
    this_year = timezone.localdate().year
    asked = request.GET.get("until", "")
    last = int(asked) if asked.isascii() and asked.isdigit() and len(asked) == 4 and asked > "1990" else this_year
    ends = [date(year, *day) for year in range(last - YEARS_SHOWN + 1, last + 1) for day in ((6, 30), (12, 31))]
    shown = Period.objects.credited().filter(start__year__range=(ends[0].year, last)).defer("carry", "accepted_gaps")
    cpas = Cpa.objects.filter(Exists(Period.objects.filter(cpa=OuterRef("pk"))))
    return list_page(
        request,
        cpas.prefetch_related(Prefetch("periods", shown, to_attr="shown")),
        type("Board", (BoardTable,), {f"to_{end:%Y%m}": HalfYearColumn(end) for end in ends}),
        title=_("Status board"),
        empty=_("Half-years appear here once a CPA is included and its crediting period has begun."),
        search=["reference", "name", "owner"],
        filters=BoardFilter,
        template="dashboard/board.html",
        earlier=last - YEARS_SHOWN,
        later=last + YEARS_SHOWN if last < this_year else None,
    )


urlpatterns = [path("board/", board, name="board")]

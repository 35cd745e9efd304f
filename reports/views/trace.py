"""Looking inside a frozen calculation: the trace of a figure, and the comparison of two versions."""

from collections.abc import Iterator
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import path

from accounts.access import Request, allow
from calculation.channels import CHANNELS
from calculation.result import TERMS
from calculation.trace import rows_behind
from reports import comparison
from reports.frozen import load, readings_of
from reports.models.report import Report
from reports.trace import Opened, as_written, open_figure
from reports.views.report import READERS, visible_report

MOST_ROWS = 200


@allow(*READERS)
def trace(request: Request, pk: int) -> HttpResponse:
    report = visible_report(request, pk, record__isnull=False)
    frozen = load(report)
    opened = open_figure(frozen.result, request.GET.get("figure", "ER"), request.GET.get("hours", ""))
    if opened is None:
        raise Http404
    constants = [each.key for each in frozen.result.constants]
    parameter = opened.figure.channel or (opened.key if opened.key in (*TERMS, *constants) else "")
    context = {"report": report, "period": report.period, "opened": opened, "parameter": parameter}
    return render(request, "reports/report/trace.html", context | {"sources": list(_sources(report, opened))})


def _sources(report: Report, opened: Opened) -> Iterator[dict[str, Any]]:
    frozen, hour = load(report), opened.moment(opened.extent.first)
    hashes = {upload.name: upload.sha256 for upload in frozen.facts.uploads}
    for name in filter(None, [opened.sampled_channel, *opened.logged_channels]):
        readings = readings_of(report, name)
        sampled = name == opened.sampled_channel
        places = opened.samples if sampled else rows_behind(frozen.result.plant, readings, name, hour)
        rows = [(place, as_written(readings, name, place), hashes.get(place.file)) for place in places[:MOST_ROWS]]
        yield {"title": CHANNELS[name].title, "rows": rows, "more": len(places) - len(rows)}


@allow(*READERS)
def compare(request: Request, pk: int, other: int) -> HttpResponse:
    report = visible_report(request, pk, record__isnull=False)
    earlier = visible_report(request, other, record__isnull=False, period=report.period)
    before, after = load(earlier), load(report)
    context = {
        "report": report,
        "earlier": earlier,
        "period": report.period,
        "change": after.result.credits - before.result.credits,
        "moves": comparison.moves(before.result, after.result),
        "changes": comparison.changes(before.facts, after.facts),
    }
    return render(request, "reports/report/comparison.html", context)


urlpatterns = [
    path("reports/<int:pk>/trace/", trace, name="trace"),
    path("reports/<int:pk>/compare/<int:other>/", compare, name="compare"),
]

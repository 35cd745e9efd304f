import csv
import json
from io import StringIO
from typing import Literal
from zoneinfo import ZoneInfo

import pydantic
from django.db.models import QuerySet
from django.http import FileResponse, Http404
from django.shortcuts import get_object_or_404
from ninja import File, Form, Router, Status, UploadedFile
from ninja.errors import HttpError
from ninja.pagination import paginate

from accounts.access import EVERYONE, TEAM, Request, allow
from accounts.models import Role
from calculation.channels import parse_header
from calculation.plant import FileSpec
from cpas.models.registry import Cpa
from monitoring import uploads
from monitoring.models.findings import Finding, Review
from monitoring.models.periods import Period
from monitoring.models.uploads import Upload
from monitoring.periods import open_due_periods
from monitoring.running import current_review
from poa_registry.api import schemas
from records.files import download
from reports.models.report import Report

router = Router()
MILL_SIDE = (*TEAM, Role.OPERATOR)
VERIFYING_SIDE = (*TEAM, Role.VERIFIER)


def _cpa(request: Request, cpa_id: int) -> Cpa:
    return get_object_or_404(Cpa.objects.visible_to(request.user), pk=cpa_id)


def _period(request: Request, period_id: int) -> Period:
    return get_object_or_404(Period.objects.visible_to(request.user), pk=period_id)


def _periods(cpa: Cpa) -> QuerySet[Period]:
    open_due_periods(cpa)
    return cpa.periods.credited()


@router.get("/cpas", response=list[schemas.CpaOut], tags=["CPAs"], summary="List CPAs")
@paginate
@allow(*EVERYONE)
def list_cpas(request: Request) -> QuerySet[Cpa]:
    return Cpa.objects.visible_to(request.user)


@router.get("/cpas/{int:cpa_id}", response=schemas.CpaOut, tags=["CPAs"], summary="Get a CPA")
@allow(*EVERYONE)
def get_cpa(request: Request, cpa_id: int) -> Cpa:
    return _cpa(request, cpa_id)


@router.get("/cpas/{int:cpa_id}/periods", response=list[schemas.PeriodOut], tags=["Periods"])
@paginate
@allow(*MILL_SIDE)
def list_periods(request: Request, cpa_id: int) -> QuerySet[Period]:
    return _periods(_cpa(request, cpa_id))


@router.get("/periods/{int:period_id}", response=schemas.PeriodOut, tags=["Periods"])
@allow(*MILL_SIDE)
def get_period(request: Request, period_id: int) -> Period:
    return _period(request, period_id)


@router.get("/periods/{int:period_id}/findings", response=list[schemas.FindingOut], tags=["Periods"])
@paginate
@allow(*MILL_SIDE)
def list_findings(request: Request, period_id: int) -> QuerySet[Finding]:
    """Gravest first, in the language of the token's owner."""
    return Finding.objects.filter(period=_period(request, period_id)).gravest_first()


@router.get("/periods/{int:period_id}/result", response=schemas.RunningResultOut, tags=["Periods"])
@allow(*MILL_SIDE)
def get_running_result(request: Request, period_id: int) -> dict[str, object]:
    period = _period(request, period_id)
    review = current_review(period) or Review()
    done = review.job is not None and review.job.state == "done" and not uploads.unfinished(period).exists()
    return {"up_to_date": done} | {
        name: getattr(review, name) for name in ("through", "credits", "estimate_t", "terms")
    }


@router.post("/periods/{int:period_id}/files", response={202: schemas.UploadOut}, tags=["Data"])
@allow(*MILL_SIDE)
def push_file(
    request: Request,
    period_id: int,
    file: File[UploadedFile],
    mapping: Form[str] = "",
    correction_reason: Form[str] = "",
) -> Status:
    """Store a file as the logger saved it, and have it read. Sending the same file again changes nothing.

    `mapping` is JSON with the keys of a plant file's `files` entry, such as `time` and `columns`. Without it, the file
    is read as the last one of its layout was.
    """
    period, name = _period(request, period_id), file.name or "file"
    try:
        spec = FileSpec.model_validate(json.loads(mapping) | {"path": name}) if mapping else None
    except pydantic.ValidationError as error:
        causes = (f"{'.'.join(map(str, each['loc']))}: {each['msg']}" for each in error.errors())
        raise HttpError(422, f"mapping: {'; '.join(causes)}") from error
    except (ValueError, TypeError, RecursionError) as error:
        raise HttpError(422, "mapping: not a JSON object") from error
    return Status(202, uploads.receive(period, name, file, spec, correction_reason))


@router.post("/cpas/{int:cpa_id}/readings", response={202: schemas.UploadOut}, tags=["Data"])
@allow(*MILL_SIDE)
def push_readings(request: Request, cpa_id: int, batch: schemas.ReadingsIn) -> Status:
    """Store readings, keyed `channel [unit]`, as a CSV file of the period that holds the latest of them.

    Each batch is kept as a file, so send an hour's or a day's readings together.
    """
    cpa = _cpa(request, cpa_id)
    zone = ZoneInfo(cpa.time_zone)
    times = [row.time.astimezone(zone).replace(tzinfo=None) if row.time.tzinfo else row.time for row in batch.readings]
    headers = list(dict.fromkeys(header for row in batch.readings for header in row.values))
    channels = [parse_header(header) for header in headers]
    stepped = any(channel.kind in ("metered", "state") and unit.form != "counter" for channel, unit in channels)
    if stepped and batch.step_minutes is None:
        raise HttpError(422, "Give step_minutes: the time that each reading of a flow or a state covers.")
    period = _periods(cpa).filter(start__lte=max(times).date(), end__gte=max(times).date()).first()
    if period is None:
        raise HttpError(422, f"{cpa.reference} has no monitoring period that holds {max(times):%Y-%m-%d}.")
    text = StringIO()
    rows = (
        [time.isoformat(" "), *map(row.values.get, headers)] for time, row in zip(times, batch.readings, strict=True)
    )
    csv.writer(text).writerows([["time", *headers], *rows])
    name = f"readings-{min(times):%Y%m%d-%H%M}.csv"
    columns = {header: header for header in headers}
    spec = FileSpec(path=name, time=["time"], columns=columns, decimal=".", step_minutes=batch.step_minutes)
    return Status(202, uploads.receive(period, name, text.getvalue().encode(), spec, batch.correction_reason))


@router.get("/uploads/{int:upload_id}", response=schemas.UploadOut, tags=["Data"])
@allow(*MILL_SIDE)
def get_upload(request: Request, upload_id: int) -> Upload:
    """Ask until `state` is no longer `reading`."""
    return get_object_or_404(Upload, pk=upload_id, period__in=Period.objects.visible_to(request.user))


@router.get("/reports", response=list[schemas.ReportOut], tags=["Reports"])
@paginate
@allow(*VERIFYING_SIDE)
def list_reports(request: Request, cpa_id: int | None = None) -> QuerySet[Report]:
    reports = Report.objects.visible_to(request.user).select_related("period").order_by("pk")
    return reports if cpa_id is None else reports.filter(period__cpa=cpa_id)


@router.get("/reports/{int:report_id}", response=schemas.ReportResultOut, tags=["Reports"])
@allow(*VERIFYING_SIDE)
def get_report(request: Request, report_id: int) -> Report:
    return get_object_or_404(Report.objects.visible_to(request.user), pk=report_id)


@router.get("/reports/{int:report_id}/{kind}", tags=["Reports"])
@allow(*VERIFYING_SIDE)
def download_report(request: Request, report_id: int, kind: Literal["pdf", "workbook", "pack"]) -> FileResponse:
    report = get_report(request, report_id)
    if (file := getattr(report, kind)) is None:
        raise Http404
    return download(file, report)

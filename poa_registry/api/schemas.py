"""What the API takes and gives."""

from datetime import date, datetime
from typing import Any

from django.urls import reverse
from ninja import Field, Schema
from pydantic import ConfigDict, FiniteFloat, field_validator

from monitoring.models.findings import Finding
from monitoring.models.uploads import Upload
from pages.wording import say
from reports import frozen
from reports.models.report import Report


class CpaOut(Schema):
    id: int
    reference: str = Field(description="The unique ID")
    name: str
    state: str
    owner: str
    latitude: float
    longitude: float
    time_zone: str


class PeriodOut(Schema):
    id: int
    cpa_id: int
    number: int
    start: date
    end: date = Field(description="The last day, included")
    state: str
    due_on: date


class FindingOut(Schema):
    key: str
    code: str
    severity: str
    status: str
    message: str
    cure: str
    channel: str
    start: date | None
    end: date | None
    tonnes_at_stake: float | None

    @staticmethod
    def resolve_message(finding: Finding) -> str:
        return say(finding.message)

    @staticmethod
    def resolve_cure(finding: Finding) -> str:
        return say(finding.cure or "")


class RunningResultOut(Schema):
    """Nothing is claimed from this; a report holds the frozen figures."""

    up_to_date: bool
    through: date | None = Field(description="The last day calculated")
    credits: int | None
    estimate_t: float | None = Field(description="The ex-ante estimate for the same days, tCO2e")
    terms: dict[str, float] = Field(description="tCO2e")


class UploadOut(Schema):
    id: int
    period_id: int
    name: str
    sha256: str
    state: str = Field(description="reading, mapping, conflict, accepted or withdrawn")
    row_count: int
    problems: list[str]
    page: str = Field(description="Where a person settles a mapping or a conflict")

    @staticmethod
    def resolve_sha256(upload: Upload) -> str:
        return upload.file.sha256

    @staticmethod
    def resolve_problems(upload: Upload) -> list[str]:
        stopped = upload.job.notes if upload.job and upload.job.state == "failed" else []
        return [say(problem) for problem in [*upload.inspection.get("problems", []), *stopped]]

    @staticmethod
    def resolve_page(upload: Upload) -> str:
        return upload.get_absolute_url()


class Reading(Schema):
    model_config = ConfigDict(extra="forbid")

    time: datetime = Field(description="The plant's local time, unless it has an offset")
    values: dict[str, FiniteFloat | None] = Field(examples=[{"wastewater [m3]": 24.7, "methane [%]": 59.3}])

    @field_validator("time")
    @classmethod
    def of_our_age(cls, time: datetime) -> datetime:
        if not 1990 <= time.year <= 2100:
            raise ValueError("the time must lie between 1990 and 2100")
        return time


class ReadingsIn(Schema):
    model_config = ConfigDict(extra="forbid")

    readings: list[Reading] = Field(min_length=1)
    step_minutes: float | None = Field(None, gt=0, le=44_640, description="What each reading covers, from its time on")
    correction_reason: str = Field("", max_length=2000, description="Given, these supersede earlier readings")


class ReportOut(Schema):
    id: int
    period: PeriodOut
    version: int
    state: str
    credits: int | None
    vintages: dict[int, int]
    signed_at: datetime | None
    released_at: datetime | None
    downloads: dict[str, str]

    @staticmethod
    def resolve_downloads(report: Report) -> dict[str, str]:
        kinds = [kind for kind in ("pdf", "workbook", "pack") if getattr(report, f"{kind}_id")]
        return {kind: reverse("api:download_report", args=[report.pk, kind]) for kind in kinds}


class ReportResultOut(ReportOut):
    terms: dict[str, float] = Field(description="tCO2e, unrounded; empty while the report is being prepared")

    @staticmethod
    def resolve_terms(report: Report) -> dict[str, Any]:
        return frozen.load(report).result.terms if report.digest else {}

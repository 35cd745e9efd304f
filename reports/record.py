"""The record of a frozen calculation: every fact that a report prints beside its result. No Django."""

import hashlib
from datetime import date, datetime
from functools import cache
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel

import calculation
from calculation.finding import SEVERITIES, Finding
from calculation.messages import gettext_noop as _

FOLDERS = {
    "uploads": _("Readings"),
    "baseline": _("Records behind the baseline"),
    "certificates": _("Calibration certificate"),
    "evidence": _("Supporting evidence"),
    "audits": _("Audit record"),
}


@cache
def code_version() -> str:
    """The release, and a hash of the calculation's source that tells apart two builds of one release."""
    sources = sorted(Path(calculation.__file__).parent.rglob("*.py"), key=Path.as_posix)
    digest = hashlib.sha256("".join(path.read_text("utf-8") for path in sources).encode())
    return f"{calculation.__version__}+{digest.hexdigest()[:10]}"


class Evidence(BaseModel):
    """A file, under its path in the pack."""

    path: str
    sha256: str
    size: int

    @property
    def name(self) -> str:
        return self.path.rpartition("/")[2]

    @property
    def kind(self) -> str:
        return FOLDERS[self.path.partition("/")[0]]


class Upload(Evidence):
    by: str
    on: date
    rows: int
    correction: str


class Programme(BaseModel):
    name: str
    reference: str
    scheme: str
    coordinating_entity: str
    host_country: str
    # Country code, south, north, west, east.
    territory: tuple[str, float, float, float, float]
    limit_mwe: float
    limit_mwth: float


class Crediting(BaseModel):
    start: date
    end: date
    renewable: bool
    number: int


class Leaving(BaseModel):
    last_day: date
    reason: str


class Cpa(BaseModel):
    reference: str
    name: str
    industry: str
    owner: str
    implementer: str
    address: str
    latitude: float
    longitude: float
    time_zone: str
    included_on: date | None
    mills: list[str]
    outside_ids: list[str]
    crediting: Crediting | None
    capacity_mwe: float | None
    capacity_mwth: float | None
    # Only in the report of its last period.
    left: Leaving | None = None


class Period(BaseModel):
    number: int
    start: date
    end: date

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1


class Certificate(BaseModel):
    number: str
    laboratory: str
    calibrated_on: date
    last_day: date
    error_percent: float
    file: Evidence


class Instrument(BaseModel):
    channels: list[str]
    name: str
    serial: str
    accuracy_percent: float
    interval_months: int
    installed_on: date
    removed_on: date | None
    certificates: list[Certificate]


class Statement(BaseModel):
    """Something that a person put on record."""

    subject: str = ""
    text: str
    by: str = ""
    on: date | None = None
    file: Evidence | None = None


class AnsweredFinding(BaseModel):
    finding: Finding
    status: str
    answers: list[Statement]

    @property
    def severity(self) -> str:
        return SEVERITIES[self.finding.severity]


class ForwardAction(BaseModel):
    code: str
    period: int
    title: str
    rounds: list[Statement]


class Facts(BaseModel):
    """What the registry held when the draft was made. A draft is signed off only while all of it still holds."""

    code_version: str
    programme: Programme
    cpa: Cpa
    period: Period
    plant: dict[str, Any]
    carry: dict[str, Any]
    design: list[tuple[str, list[tuple[str, str]]]]
    design_changes: list[Statement]
    baseline_records: list[Evidence]
    estimate_t: float | None
    uploads: list[Upload]
    instruments: list[Instrument]
    declarations: dict[str, list[Statement]]
    findings: list[AnsweredFinding]
    forward_actions: list[ForwardAction]
    narrative: dict[str, str]

    @property
    def evidence(self) -> list[Evidence]:
        """Every file that the report rests on, each once."""
        statements = [each for group in self.declarations.values() for each in group]
        statements += [answer for each in self.findings for answer in each.answers]
        certificates = [certificate.file for each in self.instruments for certificate in each.certificates]
        files = [*self.uploads, *self.baseline_records, *certificates, *(each.file for each in statements if each.file)]
        return list({file.path: file for file in files}.values())


class Version(BaseModel):
    number: int
    prepared_at: datetime
    prepared_by: str
    reason: str
    credits: int


class Move(BaseModel):
    term: str
    before: float
    after: float
    causes: list[str]


class Record(BaseModel):
    """Its hash is the report's digest. `earlier` are the released versions, and `moves` compare with the last."""

    format: Literal[1] = 1
    version: Version
    earlier: list[Version]
    moves: list[Move]
    changes: list[str]
    facts: Facts
    # For each deviation, the tonnes that it adds; None where nothing could be calculated without it.
    deviation_effects: list[float | None]
    terms: dict[str, float]
    vintages: dict[int, int]
    constants: dict[str, list[float]]
    summary_sha256: str
    hours_sha256: str

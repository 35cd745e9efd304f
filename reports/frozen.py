"""A report's frozen calculation, from which its page, PDF, workbook and pack all come."""

from dataclasses import dataclass
from functools import lru_cache

from calculation.readings import Readings
from calculation.result import Result
from monitoring.models.uploads import Upload
from monitoring.uploads.parquet import stored_readings
from records.models import StoredFile
from reports.models.report import Report
from reports.record import Evidence, Facts, Record


@dataclass(frozen=True)
class Frozen:
    record: Record
    result: Result
    digest: str

    @property
    def facts(self) -> Facts:
        return self.record.facts


def load(report: Report) -> Frozen:
    """Of a report that has been built."""
    return _opened(report.digest)


@lru_cache(maxsize=4)
def _opened(digest: str) -> Frozen:
    record = Record.model_validate_json(_content(digest))
    return Frozen(record, Result.from_bytes(_content(record.summary_sha256), _content(record.hours_sha256)), digest)


def _content(sha256: str) -> bytes:
    return StoredFile(name="The frozen calculation", sha256=sha256).read()


def stored(evidence: Evidence) -> StoredFile:
    return StoredFile(name=evidence.name, sha256=evidence.sha256, size=evidence.size)


def readings_of(report: Report, channel: str) -> list[Readings]:
    """The readings of the files that fed a channel, as they were calculated with."""
    names = [upload.name for upload in load(report).facts.uploads]
    uploads = Upload.objects.filter(period__cpa=report.period.cpa_id, name__in=names).select_related("parquet")
    return [
        readings
        for upload in sorted(uploads.defer("inspection"), key=lambda upload: names.index(upload.name))
        if any(channel in (each.channel.name, each.channel.backs_up) for each in upload.stretches)
        for readings in stored_readings(upload)
    ]

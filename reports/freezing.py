"""Calculating a period for a report, and keeping the result with all that it rested on."""

from django.utils import translation

from calculation.calculate import calculate
from calculation.messages import InputError
from calculation.plant import Plant
from calculation.readings import Readings
from calculation.result import Result
from monitoring.inputs import period_plant
from monitoring.uploads import period_uploads
from monitoring.uploads.parquet import stored_readings
from records.files import store_file
from records.models import StoredFile
from reports import comparison
from reports.facts import gather
from reports.frozen import Frozen, load
from reports.models.report import Report
from reports.record import Facts, Move, Record, Version


def freeze(report: Report) -> tuple[Frozen, dict[str, StoredFile]]:
    """The frozen calculation, and its files by the report's field for each."""
    period = report.period
    plant, uploads = period_plant(period), period_uploads(period)
    readings = [each for upload in uploads for each in stored_readings(upload)]
    result = calculate(plant, readings)
    facts = Facts.model_validate_json(gather(period, plant, uploads, result).model_dump_json())
    summary, hours = result.to_bytes()
    files = {"summary": store_file("result.json", summary), "hours": store_file("hours.parquet", hours)}
    released = [load(each) for each in period.reports.filter(released_at__isnull=False).order_by("version")]
    moves, changes = [], []
    if released:
        with translation.override("en"):
            changes = [str(each) for each in comparison.changes(released[-1].facts, facts)]
        moves = [
            Move(term=move.term, before=move.before, after=move.after, causes=[str(each) for each in move.causes])
            for move in comparison.moves(released[-1].result, result)
        ]
    record = Record(
        version=Version(
            number=report.version,
            prepared_at=report.prepared_at,
            prepared_by=report.prepared_by.name,
            reason=report.reason,
            credits=result.credits,
        ),
        earlier=[each.record.version for each in released],
        moves=moves,
        changes=changes,
        facts=facts,
        deviation_effects=[_effect(plant, readings, result, at) for at in range(len(plant.deviations))],
        terms=result.terms,
        vintages={vintage.year: vintage.credits for vintage in result.vintages},
        constants={constant.key: constant.values for constant in result.constants},
        summary_sha256=files["summary"].sha256,
        hours_sha256=files["hours"].sha256,
    )
    files["record"] = store_file("calculation.json", record.model_dump_json(indent=1).encode())
    return Frozen(record, result, files["record"].sha256), files


def _effect(plant: Plant, readings: list[Readings], result: Result, deviation: int) -> float | None:
    others = [each for at, each in enumerate(plant.deviations) if at != deviation]
    try:
        return result.terms["ER"] - calculate(plant.model_copy(update={"deviations": others}), readings).terms["ER"]
    except InputError:
        return None

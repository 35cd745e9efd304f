"""A report's PDF and pack, as a draft or as signed off."""

from tempfile import TemporaryFile

from django.core.files import File
from django.utils.text import slugify

from calculation.messages import Message, gettext_noop
from records.files import store_file
from records.jobs import progress
from records.models import StoredFile
from reports import pack
from reports.approval import approval_of
from reports.document.pdf import render_report
from reports.frozen import Frozen, stored
from reports.models.report import Report


def file_name(frozen: Frozen, ending: str) -> str:
    facts = frozen.facts
    return (
        f"{slugify(facts.cpa.reference).upper()}-period-{facts.period.number}-v{frozen.record.version.number}-{ending}"
    )


def publish(report: Report, frozen: Frozen, record: StoredFile, workbook: StoredFile) -> dict[str, StoredFile]:
    approval = approval_of(report)
    draft = "" if approval.signed_at else "-draft"
    progress(55, Message(gettext_noop("Typesetting the report…")))
    pdf = store_file(file_name(frozen, f"monitoring-report{draft}.pdf"), render_report(frozen, approval))
    progress(90, Message(gettext_noop("Packing the evidence…")))
    files = {pack.PDF: pdf, pack.WORKBOOK: workbook, pack.RECORD: record}
    files |= {each.path: stored(each) for each in (*frozen.facts.evidence, *approval.evidence)}
    with TemporaryFile() as stream:
        pack.write(stream, frozen.record, ((path, file.read()) for path, file in files.items()))
        return {"pdf": pdf, "pack": store_file(file_name(frozen, f"pack{draft}.zip"), File(stream))}

"""Taking a period through monitoring by the product's own functions."""

from datetime import date

from django.core.files.base import ContentFile

from calculation.plant import FileSpec
from cpas.design import design_in_force
from monitoring import findings, instruments
from monitoring.audits import conduct
from monitoring.audits.checklist import checklist
from monitoring.submission import submit
from monitoring.uploads import receive
from monitoring.uploads.reading import read_upload
from tests.cpas.builders import CASES, case_description, give_plant


def upload(period, name, content, spec=None, reason=""):
    """Hand in a file and read it at once."""
    received = receive(period, name, content.encode() if isinstance(content, str) else content, spec, reason)
    read_upload(received.pk)
    received.refresh_from_db()
    return received


def upload_case(period, run_jobs, case="2-palm-clean"):
    """Upload a worked case's files. A CPA without a plant description gets the case's."""
    if design_in_force(period.cpa) is None:
        give_plant(period.cpa, case)
    for item in case_description(case)["files"]:
        spec = FileSpec.model_validate(item)
        receive(period, spec.path, (CASES / case / spec.path).read_bytes(), spec)
    run_jobs()


def give_instrument(cpa, channel="wastewater", **changes):
    fields = {"channels": [channel], "name": "Synthetic meter", "serial": f"SN-{channel}", "accuracy_percent": 2}
    return instruments.add_instrument(cpa, **fields | {"installed_on": date(2023, 12, 1)} | changes)


def give_certificate(instrument, user, calibrated_on=date(2023, 12, 1), error_percent=0.5, **changes):
    fields = {"number": f"C-{calibrated_on}", "laboratory": "Synthetic Calibration"} | changes
    file = ContentFile(f"Synthetic certificate {instrument.serial} {calibrated_on}".encode(), "certificate.txt")
    return instruments.add_certificate(
        instrument, user, file, calibrated_on=calibrated_on, error_percent=error_percent, **fields
    )


def accept_blocking_findings(period, user):
    for finding in period.findings.filter(severity="blocking", acceptable=True).exclude(status="accepted"):
        findings.accept(finding, user, "Synthetic data, accepted for the test.")


def completed_audit(period, user):
    audit = conduct.start_audit(period, user)
    answers = {item.topic: (item.answer or "yes", "") for item in checklist(audit)}
    conduct.fill_in(audit, answers, dict.fromkeys(range(len(audit.sample)), ("agrees", "")), conclusion="In order.")
    return audit


def audit_and_accept(period, people, run_jobs):
    """From collecting, with its data in, to audited with nothing left that staff could accept."""
    submit(period, people.operator)
    run_jobs()
    accept_blocking_findings(period, people.staff)
    conduct.accept_period(completed_audit(period, people.staff), people.staff)
    run_jobs()
    accept_blocking_findings(period, people.staff)
    period.refresh_from_db()
    return period


def audited(period, people, run_jobs, case="2-palm-clean"):
    upload_case(period, run_jobs, case)
    return audit_and_accept(period, people, run_jobs)

"""Reports made by the product's own functions, from a worked case's files."""

from contextlib import contextmanager
from unittest.mock import patch

from reports.preparation import request_report
from reports.signoff import release, sign_off
from tests.monitoring.builders import audited


@contextmanager
def untypeset():
    """For tests that read neither: a PDF is its HTML and a workbook is empty, which saves seconds a report."""
    with (
        patch("pages.pdf.html_to_pdf", lambda html, *_: html.encode()),
        patch("reports.workbook.write_workbook", lambda result: b""),
    ):
        yield


def drafted(period, people, run_jobs, case="2-palm-clean", reason=""):
    """A period that is still collecting first gets the case's plant and files, and is audited."""
    period.refresh_from_db()
    if period.is_open:
        audited(period, people, run_jobs, case)
    report = request_report(period, people.staff, reason)
    run_jobs()
    report.refresh_from_db()
    return report


def signed(period, people, run_jobs, case="2-palm-clean", reason=""):
    report = drafted(period, people, run_jobs, case, reason)
    sign_off(report, people.manager, report.digest)
    run_jobs()
    report.refresh_from_db()
    return report


def released(period, people, run_jobs, case="2-palm-clean", reason=""):
    """17,590 credits for case 2. Called again with a reason, it gives a corrected version."""
    report = signed(period, people, run_jobs, case, reason)
    release(report, people.manager)
    run_jobs()
    period.refresh_from_db()
    return report

"""Reports made by the product's own functions, from a worked case's files."""

from contextlib import contextmanager
from datetime import date, timedelta
from unittest.mock import patch

from cpas.design import design_in_force
from monitoring.models.periods import Period
from monitoring.submission import return_period
from monitoring.uploads import receive
from reports.preparation import request_report
from reports.signoff import release, sign_off
from tests.cpas.builders import give_plant
from tests.monitoring.builders import audit_and_accept, audited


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


def two_days(cpa, number=1):
    """Consecutive periods of two days from 1 January 2024."""
    start = date(2024, 1, 2 * number - 1)
    return Period.objects.create(cpa=cpa, number=number, start=start, end=start + timedelta(1))


def steady_log(period, flow=100):
    header = (
        "time,wastewater [m3],biogas_flare [Nm3],biogas_engine [Nm3],methane [%],flare_temperature [degC],"
        "electricity_used [kWh],electricity_exported [kWh]\n"
    )
    hours = (f"{day} {hour:02}:00" for day in (period.start, period.end) for hour in range(24))
    return header + "".join(f"{hour},{flow},0,{17 * flow},60,30,0,3000\n" for hour in hours)


def steady(period, people, run_jobs, accept=True, logged=True):
    """Case 2's plant at constant readings. In each hour, by hand:

    BE = 100 × 0.05 × 0.9 × 0.8 × 0.25 × 0.89 × 21 + 100 × 0.005 × 0.1 × 0.25 × 0.89 × 21 = 17.054625
    PE = 100 × (0.0047 × 0.2 + 0.0003 × 0.1 + 0.1 × 0.045 × 0.8) × 0.25 × 1.12 × 21 = 2.68716
    So two days give 48 × 14.367465 = 689.63832 of Type III, and 48 × 3 × 0.743 = 106.992 from the grid: 796 credits.
    """
    if design_in_force(period.cpa) is None:
        give_plant(period.cpa)
    samples = "".join(f"{day},50000,5000,300\n" for day in (period.start, period.end))
    lab = "time,cod_untreated [mg/L],cod_treated [mg/L],cod_discharge [mg/L]\n" + samples
    if logged:
        receive(period, f"log-{period.number}.csv", steady_log(period).encode())
    receive(period, f"lab-{period.number}.csv", lab.encode())
    run_jobs()
    return audit_and_accept(period, people, run_jobs) if accept else period


def with_corrected_flow(period, people, run_jobs, flow):
    return_period(period, "The flow meter's factor was wrong.")
    receive(period, "corrected.csv", steady_log(period, flow).encode(), reason="Meter factor")
    run_jobs()
    return audit_and_accept(period, people, run_jobs)

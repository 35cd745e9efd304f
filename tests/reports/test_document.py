import re
import subprocess
from dataclasses import replace
from html import unescape

from django.urls import reverse
from django.utils import translation

from calculation.channels import CHANNELS
from calculation.plant import needed_channels, parse_plant
from monitoring.declarations import declare_shutdown, record_deviation
from monitoring.uploads import receive
from pages import pdf
from reports.approval import approval_of
from reports.document import parameters
from reports.document.diagram import metering_diagram
from reports.document.outline import HEADINGS
from reports.document.pdf import report_html
from reports.frozen import load
from reports.narratives import save_narrative
from tests import needs
from tests.calculation.plants import WORKED, run, worked_result
from tests.calculation.test_doubts import MARCH_SAMPLES, TWO_MONTHS
from tests.cpas.builders import case_description, give_estimate, give_plant
from tests.monitoring.builders import audit_and_accept, audited, give_certificate, give_instrument
from tests.reports import builders
from tests.reports.builders import drafted, steady, steady_log, two_days

MARKUP = "<img src=x>"


def words(html):
    return " ".join(unescape(re.sub(r"</?(var|sub|strong)>|(<[^>]+>)", lambda tag: " " * bool(tag[2]), html)).split())


def test_the_pdf_of_case_2_is_complete_and_its_contents_give_the_right_pages(period, people, run_jobs):
    reader = needs.program("pdftotext")
    give_plant(period.cpa)
    give_estimate(period.cpa)
    with builders.untypeset():
        audited(period, people, run_jobs)
        with translation.override("id"):
            html = drafted(period, people, run_jobs).pdf.read().decode()
    typeset = pdf.html_to_pdf(html, ["css/monitoring-report.css"])
    text = subprocess.run(
        [reader, "-layout", "-nodiag", "-", "-"], input=typeset, capture_output=True, check=True
    ).stdout.decode()
    pages = [" ".join(page.split()) for page in text.split("\f")[:-1]]
    for fact in (
        "17,590 credits",
        "01/01/2024 to 30/06/2024, both days included",
        "AMS-III.H, version 16",
        "Indonesia",
    ):
        assert fact in pages[0]
    assert all("DRAFT · 01/01/2024 to 30/06/2024 · version 1" in page for page in pages[1:])
    for heading in HEADINGS.values():
        number = int(re.search(rf"{re.escape(heading)} (\d+)", pages[1])[1])
        assert heading in pages[number - 1]
    for line in (needs.CASES / "2-palm-clean" / "lab.csv").read_text().splitlines()[1:]:
        day, untreated = line.split(",")[:2]
        assert f"{day[8:10]}/{day[5:7]}/{day[:4]} {float(untreated):,.0f}" in words(html)


def test_gaps_deviations_and_late_calibrations_are_printed_with_their_effect(cpa, people, run_jobs, untypeset):
    period = two_days(cpa)
    give_certificate(give_instrument(cpa, "electricity_used"), people.staff, period.end, error_percent=3)
    give_plant(cpa)
    rows = steady_log(period).splitlines()
    rows[25:] = [row.removesuffix("3000") for row in rows[25:]]
    receive(period, "log-1.csv", "\n".join(rows).encode())
    steady(period, people, run_jobs, accept=False, logged=False)
    day = {"start": period.end, "end": period.end, "evidence": "Shift log"}
    bill = {"channel": "electricity_exported", "method": "logbook", "value": 50, "unit": "MWh"}
    record_deviation(period, people.staff, reason="The utility's bill", **day | bill)
    declare_shutdown(period, people.staff, reason="Flare repair", channels=["biogas_flare"], **day)
    text = words(drafted(audit_and_accept(period, people, run_jobs), people, run_jobs).pdf.read().decode())
    # 50 MWh × 0.743 tCO₂/MWh.
    assert re.search(r"A logbook: 50 MWh The utility's bill .*? \+37\.15", text)
    assert "Biogas to the flare Flare repair Evidence: Shift log" in text
    assert "Electricity used 01/01/2024 01/01/2024 3 % = 0.03" in text
    assert "serial number SN-electricity_used, accuracy ±2 %" in text
    assert "× GWPCH₄ = 240 × 0.9 × 0.8 × 0.25 × 0.89 × 21 = 807.408 tCO₂e" in text
    assert "n = 2; mean = 50,000.00; s = 0.00; t = 6.3138" in text


def test_what_people_typed_stays_text(short, people, run_jobs, client_of):
    short.cpa.name = short.cpa.owner = people.staff.name = MARKUP
    short.cpa.save()
    people.staff.save()
    give_instrument(short.cpa, name=MARKUP, serial=MARKUP)
    save_narrative(short, summary=MARKUP, remarks=MARKUP)
    report = drafted(short, people, run_jobs, reason=MARKUP)
    routes = {"detail": [], "trace": [], "compare": [report.pk]}
    pages = [
        client_of(people.staff).get(reverse(f"reports:{name}", args=[report.pk, *more]))
        for name, more in routes.items()
    ]
    for html in (report.pdf.read().decode(), *(page.text for page in pages)):
        assert MARKUP not in html and "&lt;img src=x&gt;" in html


def test_every_equation_of_every_worked_plant_is_printed(draft):
    frozen, approval = load(draft), approval_of(draft)
    # The cases that bring a figure which none before them had.
    seen = set()
    for case in WORKED["case"]:
        result = worked_result(case["name"])
        shapes = {figure.formula for figure in result.figures.values()}
        if result.plant.stage == "ex_post" and len(shapes - seen) > 2:
            seen |= shapes
            text = words(report_html(replace(frozen, result=result), approval))
            for key, value in result.terms.items():
                assert not value or f"{value:,.2f}" in text, (case["name"], key)
            assert not re.search(r"\b(None|nan)\b(?! (on record|applies))", text), case["name"]


def test_a_month_without_samples_shows_its_low_side_of_zero(draft):
    result = run(MARCH_SAMPLES, period=TWO_MONTHS)
    _months, rows = parameters.monthly(result, parameters.monitored(result, load(draft).facts, {}))
    sides = next(dict(row["sides"]) for row in rows if row["parameter"].name == "cod_untreated")
    assert (sides["raw"][1], sides["low"][1]) == (None, 0)


def test_the_diagram_gives_every_meter_one_point_of_its_own():
    plant = parse_plant(case_description())
    diagram = metering_diagram(plant, needed_channels(plant))
    assert {name: diagram.tags[name] for name in ("wastewater", "cod_untreated", "flare_temperature")} == {
        "wastewater": "F1",
        "cod_untreated": "A1",
        "flare_temperature": "T1",
    }
    assert all(box in diagram.svg for box in ("Anaerobic reactor", "Enclosed flare", "Gas engine", "Grid"))
    crowded = metering_diagram(plant, list(CHANNELS))
    centres = re.findall(r'<circle cx="([\d.]+)" cy="([\d.]+)"', crowded.svg)
    measured = [name for name, channel in CHANNELS.items() if not channel.checks and not channel.backs_up]
    assert len(set(centres)) == len(set(crowded.tags.values())) == len(measured)

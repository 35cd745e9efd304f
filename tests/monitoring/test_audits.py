import csv
import hashlib
from datetime import date
from io import BytesIO

import pytest
from django.core.exceptions import ValidationError
from pypdf import PdfReader

from calculation.messages import InputError
from monitoring.audits import conduct, follow_up
from monitoring.audits.checklist import checklist
from monitoring.submission import submit
from monitoring.uploads import receive
from tests.cpas.builders import CASES
from tests.monitoring.builders import completed_audit

EXTRA_SAMPLE = b"time,cod_untreated [mg/L]\n2024-06-29,55000"


def test_a_period_cannot_be_submitted_before_its_end_or_empty_or_twice(period, people, run_jobs, travel):
    travel("2024-06-30 10:00")
    with pytest.raises(ValidationError, match="from 1 Jul 2024"):
        submit(period, people.operator)
    travel("2024-07-01")
    with pytest.raises(ValidationError, match="readings first"):
        submit(period, people.operator)
    receive(period, "lab.csv", EXTRA_SAMPLE)
    with pytest.raises(ValidationError, match="Finish or withdraw"):
        submit(period, people.operator)
    run_jobs()
    submit(period, people.operator)
    with pytest.raises(ValidationError, match="cannot become"):
        submit(period, people.operator)


def test_the_checklist_is_filled_in_from_the_findings_and_the_sample_leads_to_its_rows(clean, people):
    audit = conduct.start_audit(clean, people.staff)
    answers = {item.topic: item.answer for item in checklist(audit)}
    expected = {"completeness": "yes", "calibration": "no", "sludge": "no", "aeration": "not_applicable", "records": ""}
    assert expected.items() <= answers.items()
    assert len(audit.sample) == 20
    for reading in audit.sample:
        rows = list(csv.DictReader((CASES / "2-palm-clean" / reading["file"]).read_text().splitlines()))
        assert float(rows[reading["row"] - 2][f"{reading['channel']} [{reading['unit']}]"]) == reading["value"]
    drawn = int(hashlib.sha256(f"{audit.seed}:wastewater:0".encode()).hexdigest(), 16) % 4368
    assert drawn + 2 in [reading["row"] for reading in audit.sample if reading["channel"] == "wastewater"]


def test_an_incomplete_or_outdated_audit_accepts_nothing(clean, people, run_jobs):
    audit = completed_audit(clean, people.staff)
    receive(clean, "more.csv", EXTRA_SAMPLE)
    run_jobs()
    submit(clean, people.operator)
    run_jobs()
    with pytest.raises(ValidationError, match="Draw the sample again"):
        conduct.accept_period(audit, people.staff)
    assert conduct.start_audit(clean, people.staff) == audit
    with pytest.raises(ValidationError, match="not yet checked: 20"):
        conduct.accept_period(audit, people.staff)


def test_acceptance_locks_the_data_and_yields_a_pdf(clean, people, run_jobs):
    submit(clean, people.operator)
    audit = completed_audit(clean, people.staff)
    follow_up.add_action(audit, "Label the <b>sample</b> points", "Lab head", date(2150, 1, 1))
    follow_up.add_training(clean.cpa, held_on=date(2024, 1, 3), topic="COD sampling", attendees="Lab staff")
    conduct.fill_in(audit, equipment_installed=2, equipment_scrapped=1, scrapping_witness="District office")
    run_jobs()
    assert clean.findings.get(code="scrapping").blocks
    conduct.accept_period(audit, people.staff)
    run_jobs()
    with pytest.raises(InputError):
        receive(clean, "more.csv", EXTRA_SAMPLE)
    with pytest.raises(ValidationError, match="closed"):
        conduct.fill_in(audit, conclusion="Second thoughts")
    text = " ".join(" ".join(page.extract_text().split()) for page in PdfReader(BytesIO(audit.pdf.read())).pages)
    for words in ("Period accepted", "17,590", "Label the <b>sample</b> points", "COD sampling", "District office"):
        assert words in text


def test_a_returned_period_opens_again_and_the_mill_hears_why(clean, people, run_jobs, mailoutbox):
    submit(clean, people.operator)
    audit = conduct.start_audit(clean, people.staff)
    with pytest.raises(ValidationError, match="reasons"):
        conduct.return_with_audit(audit, people.staff)
    conduct.fill_in(audit, conclusion="March's lab sheet is missing.")
    conduct.return_with_audit(audit, people.staff)
    run_jobs()
    clean.refresh_from_db()
    assert clean.is_open
    assert [(letter.to, "March's lab sheet" in letter.body) for letter in mailoutbox] == [
        ([people.operator.email], True)
    ]
    assert conduct.start_audit(clean, people.staff).sample == audit.sample

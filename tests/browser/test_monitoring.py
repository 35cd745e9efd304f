from playwright.sync_api import expect

from monitoring.submission import submit
from tests.browser.accessibility import serious_violations
from tests.browser.steps import accept_finding, answer_audit
from tests.cpas.builders import CASES, give_plant
from tests.monitoring.builders import give_instrument, upload_case

PHOTO = {"name": "certificate.jpg", "mimeType": "image/jpeg", "buffer": b"synthetic"}


def test_an_operator_uploads_explains_and_submits_on_a_phone(page_of, people, period):
    give_plant(period.cpa)
    give_instrument(period.cpa, "electricity_exported")
    page = page_of(people.operator, width=390)
    page.goto("/")
    page.set_input_files(
        "#files input[type=file]", [CASES / "2-palm-clean" / name for name in ("logger.csv", "lab.csv")]
    )
    page.get_by_text("17,530").wait_for()
    assert serious_violations(page) == []

    page.get_by_role("link", name="Have Synthetic meter").click()
    page.get_by_label("Certificate (scan or photo)").set_input_files(PHOTO)
    typed = {
        "Certificate number": "K-17",
        "Calibrated by": "Synthetic lab",
        "Calibrated on": "2023-12-20",
        "Error found": "0,4 %",
    }
    for label, text in typed.items():
        page.get_by_label(label).fill(text)
    page.get_by_role("button", name="Add the certificate").click()
    page.get_by_text("error found: 0.4 %").wait_for()
    assert serious_violations(page) == []

    page.goto("/")
    page.get_by_text("17,590").wait_for()
    finding = page.locator(".finding", has_text="No instrument is on record")
    finding.get_by_text("Explain", exact=True).click()
    finding.get_by_label("What happened?").fill("The papers are at head office.")
    page.reload()
    finding.get_by_role("button", name="Save the explanation").click()
    expect(finding.locator("blockquote")).to_contain_text("The papers are at head office.")

    page.get_by_role("link", name="Record where the sludge went").first.click()
    page.get_by_label("End use").select_option(label="Applied to soil, aerobically")
    page.get_by_label("Where it went").fill("Estate block 4")
    page.get_by_label("Or where the evidence is kept").fill("Delivery notes")
    page.get_by_role("button", name="Save", exact=True).click()
    page.get_by_role("button", name="Submit this half-year").click()
    page.get_by_text("Staff are auditing this half-year").wait_for()
    period.refresh_from_db()
    assert (period.state, period.sludgeuses.count()) == ("submitted", 1)


def test_an_auditor_accepts_a_finding_checks_the_sample_and_accepts_the_period(page_of, people, period, run_jobs):
    upload_case(period, run_jobs)
    submit(period, people.operator)
    page = page_of(people.staff)
    page.goto("/audits/")
    page.get_by_role("link", name="CPA-001").click()
    accept_finding(page.locator(".finding", has_text="No instrument is on record"), "Certificates seen on site.")
    page.get_by_text("The finding is accepted.").wait_for()
    assert serious_violations(page) == []

    page.get_by_role("button", name="Audit this period").click()
    page.get_by_role("button", name="Accept the period").click()
    page.get_by_text("Readings of the sample not yet checked: 20.").wait_for()
    assert serious_violations(page) == []
    answer_audit(page)
    page.get_by_role("button", name="Add a corrective action").click()
    for label, text in {
        "What must be done": "Record the sludge",
        "Who does it": "Mill manager",
        "Due on": "2150-01-01",
    }.items():
        page.get_by_label(label).fill(text)
    page.get_by_role("button", name="Save", exact=True).click()
    page.get_by_label("Conclusion").fill("In order but for the sludge record.")
    page.get_by_role("button", name="Accept the period").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the PDF").click()
    assert download.value.path().read_bytes().startswith(b"%PDF")
    period.refresh_from_db()
    assert period.state == "audited"
    for address in ("/periods/", "/findings/", f"/cpas/{period.cpa_id}/plan/", f"/periods/{period.pk}/charts/"):
        page.goto(address)
        assert serious_violations(page) == []

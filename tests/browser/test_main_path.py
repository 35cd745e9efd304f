from playwright.sync_api import expect
from pypdf import PdfReader

from cpas.models.registry import Cpa
from tests.browser.steps import (
    accept_finding,
    answer_audit,
    choose_password,
    download,
    fill,
    give_flare_ranges,
    press,
)
from tests.cpas.admission_builders import give_evidence
from tests.cpas.builders import give_estimate
from tests.needs import CASES

CASE = CASES / "2-palm-clean"


def test_a_mills_files_go_in_and_the_verifiers_pdf_comes_out(page_of, people):
    staff, manager = page_of(people.staff), page_of(people.manager)

    staff.goto("/cpas/")
    press(staff, "Register a CPA")
    fill(staff, name="Contoh Sawit Biogas", owner="PT Contoh Sawit", mill="PKS Contoh", position="0.5123, 101.4471")
    fill(staff, reference="CPA-101", crediting_start="2024-01-01")
    press(staff, "Register")
    overview = staff.url
    press(staff, "Describe the plant")
    staff.get_by_role("link", name="Palm-oil digester with flare and engine").click()
    staff.get_by_label("Share of COD removed").fill("0.9")
    give_flare_ranges(staff)
    staff.get_by_label("Grid losses").fill("0.2")
    press(staff, "Save the description")

    press(staff, "Overview")
    press(staff, "Assign the verifier")
    fill(staff, organisation=people.verifier.organisation.name)
    press(staff, "Save")
    press(staff, "Invite the operator")
    fill(staff, name="Mill operator", email="mill@example.org", language="English")
    press(staff, "Save")
    invitation = staff.input_value("#invitation-link")

    cpa = Cpa.objects.get()
    give_estimate(cpa)
    give_evidence(cpa)
    manager.goto(overview)
    press(manager, "Include")
    fill(manager, on="2023-12-01", note="Decided at the December meeting.")
    press(manager, "Include the CPA")

    operator = page_of(width=390)
    operator.goto(invitation)
    choose_password(operator)
    expect(operator.locator(".subtitle")).to_contain_text("1 Jan 2024 – 30 Jun 2024")
    # Headers that name a channel and its unit need no mapping, so the lab's are put in a mill's own words.
    samples = (CASE / "lab.csv").read_bytes().partition(b"\n")[2]
    files = {"logger.csv": (CASE / "logger.csv").read_bytes(), "lab.csv": b"Day,Point A,Point B,Point C\n" + samples}
    operator.set_input_files(
        "#files input[type=file]", [{"name": name, "mimeType": "text/csv", "buffer": files[name]} for name in files]
    )
    operator.get_by_role("link", name="Continue : lab.csv").click()
    for point, channel in zip("ABC", ("cod_untreated", "cod_treated", "cod_discharge"), strict=True):
        operator.get_by_label(f"What “Point {point}” measures").select_option(channel)
        operator.get_by_label(f"Unit of “Point {point}”").select_option(label="mg/L")
    press(operator, "Use this file")
    press(operator, "Back to the period")
    operator.get_by_text("17,590").wait_for()
    press(operator, "Submit this half-year")

    staff.goto("/audits/")
    press(staff, "CPA-101 Contoh Sawit Biogas")
    accept_finding(staff.locator(".finding.blocking.open"), "Certificates seen on site.")
    press(staff, "Audit this period")
    answer_audit(staff)
    staff.get_by_label("Conclusion").fill("In order.")
    press(staff, "Accept the period")
    press(staff, "Report")
    press(staff, "Prepare the report")
    staff.get_by_text("Next, for a manager").wait_for()

    manager.goto("/reports/")
    press(manager, "CPA-101")
    press(manager, "Sign off")
    press(manager, "Release to the verifier")

    verifier, stranger = page_of(people.verifier), page_of(people.other_verifier)
    verifier.goto("/")
    press(verifier, "CPA-101 Contoh Sawit Biogas")
    pdf = download(verifier, "Download the PDF")
    cover = PdfReader(pdf.path()).pages[0].extract_text()
    assert "17,590" in cover and "CPA-101" in cover
    assert [stranger.goto(address).status for address in (verifier.url, pdf.url)] == [404, 404]

import json
import re

from playwright.sync_api import expect

from monitoring.periods import move
from monitoring.uploads import receive
from tests.browser.accessibility import serious_violations
from tests.cpas.builders import give_plant
from tests.monitoring.builders import audit_and_accept
from tests.needs import CASES
from tests.reports.builders import released, untypeset

CASE = CASES / "2-palm-clean"
CREDITS = json.loads((CASE / "expected.json").read_text())["credits"]


def click(page, name, role="link"):
    page.get_by_role(role, name=name).first.click()
    page.wait_for_load_state()


def write(page, text, button):
    page.get_by_label("Message").fill(text)
    click(page, button, "button")


@untypeset()
def test_a_finding_runs_from_raised_to_closed_through_a_corrected_report_to_issuance(
    page_of, period, people, run_jobs, mailoutbox
):
    give_plant(period.cpa)
    samples = (CASE / "lab.csv").read_text().splitlines()
    receive(period, "logger.csv", (CASE / "logger.csv").read_bytes())
    receive(period, "lab.csv", "\n".join(row for row in samples if "2024-06" not in row).encode())
    first = released(audit_and_accept(period, people, run_jobs), people, run_jobs)
    assert first.credits < CREDITS
    verifier, staff, manager = page_of(people.verifier), page_of(people.staff, 390), page_of(people.manager)
    violations = []

    verifier.goto("/")
    with verifier.expect_download() as download:
        click(verifier, "Pack")
    assert download.value.path().read_bytes() == first.pack.read()
    expect(verifier.get_by_role("link", name="Trace")).to_be_visible()
    violations += serious_violations(verifier)
    click(verifier, "CPA-001")
    click(verifier, "Raise a request")
    verifier.get_by_label("Corrective action").check()
    verifier.get_by_label("Parameter").select_option(label="COD before treatment")
    verifier.get_by_label("Subject").fill("June has no samples")
    write(verifier, "The laboratory's book shows samples in June.", "Raise the request")
    click(verifier, "Report, version 1")
    expect(verifier.get_by_text("must be closed before an opinion: CAR 1.")).to_be_visible()

    staff.goto(re.search(r"http\S+", mailoutbox[-1].body)[0])
    move(period, "collecting", "Upload June's samples.")
    receive(period, "lab-with-june.csv", (CASE / "lab.csv").read_bytes())
    audit_and_accept(period, people, run_jobs)
    book = {"name": "laboratory-book.pdf", "mimeType": "application/pdf", "buffer": b"%PDF synthetic"}
    staff.get_by_label("Attachments").set_input_files(book)
    write(staff, "They were not uploaded. Version 2 has them.", "Send the answer")
    violations += serious_violations(staff)
    click(staff, "Go to the period's report")
    click(staff, "Prepare a corrected version")
    staff.get_by_role("textbox").fill("June's samples added, for CAR 1.")
    click(staff, "Prepare the new version", "button")
    expect(staff.get_by_role("heading", name="Monitoring report, version 2")).to_be_visible(timeout=60_000)

    manager.goto(staff.url)
    click(manager, "Sign off", "button")
    click(manager, "Release to the verifier", "button")

    verifier.goto("/")
    click(verifier, "CAR 1: June has no samples")
    expect(verifier.get_by_role("link", name="laboratory-book.pdf")).to_be_visible()
    write(verifier, "Checked against the book.", "Close the request")
    click(verifier, f"Version 2, {CREDITS:,} tCO₂e")
    click(verifier, "Record the opinion")
    verifier.get_by_label("Positive").check()
    expect(verifier.get_by_label("vintage 2024")).to_have_value(str(CREDITS))
    verifier.get_by_label("Statement").fill("The reductions are fairly stated.")
    click(verifier, "Record the opinion", "button")

    manager.reload()
    click(manager, "Record an issuance")
    manager.get_by_label("Issued on").fill("2024-12-02")
    manager.get_by_label("Series").fill("ID-5")
    manager.get_by_label("First serial number").fill("1")
    manager.get_by_label("Last serial number").fill(str(CREDITS + 1))
    click(manager, "Record the issuance", "button")
    expect(manager.get_by_text("Each tonne has one.")).to_be_visible()
    manager.get_by_label("Last serial number").fill(str(CREDITS))
    click(manager, "Record the issuance", "button")
    click(manager, "Ledger")
    cells = manager.get_by_role("row", name="CPA-001").get_by_role("cell")
    expect(cells).to_have_text([str(period.cpa), "2024", f"{CREDITS:,}", "–", f"{CREDITS:,}", f"{CREDITS:,}", "0"])
    violations += serious_violations(manager)
    period.refresh_from_db()
    assert (period.state, violations) == ("issued", [])

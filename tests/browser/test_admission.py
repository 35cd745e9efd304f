from datetime import timedelta

from django.utils import timezone
from playwright.sync_api import expect

from cpas.models.registry import Cpa
from cpas.programme import save_programme
from tests.browser.accessibility import serious_violations
from tests.browser.steps import fill, press
from tests.cpas.builders import give_estimate, give_plant

LETTER = {"name": "evidence.pdf", "mimeType": "application/pdf", "buffer": b"%PDF synthetic evidence"}


def test_a_candidate_goes_from_refusal_through_evidence_to_inclusion_and_its_dossier(page_of, people):
    staff, manager, faults = page_of(people.staff), page_of(people.manager), []
    today = timezone.localdate()
    save_programme(start=today - timedelta(3650), coordinating_entity="PT Contoh Karbon")

    staff.goto("/cpas/")
    press(staff, "Register a CPA")
    fill(staff, name="Contoh Sawit Biogas", owner="PT Contoh Sawit", mill="PKS Contoh", position="101.4471, 0.5123")
    fill(staff, crediting_start=str(today + timedelta(30)))
    press(staff, "Register")
    expect(staff.locator("main")).to_contain_text("seem to be swapped")
    faults += serious_violations(staff)
    fill(staff, position="0°30'44.3\" LU; 101°26'49.6\" BT")
    press(staff, "Register")
    expect(staff.locator(".next-step")).to_contain_text("Describe the plant")
    cpa = Cpa.objects.get(reference="CPA-001")
    give_plant(cpa)
    give_estimate(cpa)

    manager.goto(f"/cpas/{cpa.pk}/include/")
    press(manager, "Include the CPA")
    expect(manager.locator("form .alert")).to_contain_text("Authorisation letter: Nobody has attested")

    staff.reload()
    press(staff, "Determine the baseline")
    expect(staff.locator("main")).to_contain_text("Share of COD removed: 90 %")
    faults += serious_violations(staff)
    press(staff, "Attest the typed figures")
    staff.set_input_files("[name=file]", LETTER)
    fill(staff, title="Application file", dated=str(today - timedelta(10)))
    press(staff, "Attest")
    document = str(cpa.documents.get())
    expect(staff.locator("#baseline")).to_contain_text("Attested by")

    press(staff, "Open the site facts")
    fill(staff, lagoon_depth_m="1.8", lagoon_aerated="No", warmest_month_c="28", desludging_days="365")
    fill(staff, capacity_mwe="1.2", new_capacity="No", replaces_equipment="No")
    press(staff, "Save")
    expect(staff.locator(".next-step")).to_contain_text("is not met")
    expect(staff.locator("#h2")).to_contain_text("Not met")
    faults += serious_violations(staff)
    press(staff, "Site facts")
    fill(staff, lagoon_depth_m="4.5")
    press(staff, "Save")

    press(staff, "Attest")
    for statement in staff.locator("[name=topics]").all():
        statement.check()
    fill(staff, document=document)
    press(staff, "Attest")

    press(staff, "Open additionality")
    press(staff, "Add an alternative")
    fill(staff, description="The open ponds stay in use.")
    press(staff, "Save")
    press(staff, "Investment barrier")
    fill(staff, explanation="The return is below the lending rate.")
    press(staff, "Save")
    press(staff, "Enter the figures")
    fill(staff, rate_percent="13", rate_source="Synthetic lending rate", credit_price="8", document=document)
    lines = [("Digester", "Investment", "3000000"), ("Power, net of costs", "Yearly revenue or saving", "320000")]
    for row, line in enumerate(lines):
        fill(
            staff, **{f"lines-{row}-{name}": text for name, text in zip(("name", "kind", "amount"), line, strict=True)}
        )
    faults += serious_violations(staff)
    press(staff, "Save")
    expect(staff.locator(".analysis")).to_contain_text("IRR is 6.55 %")
    faults += serious_violations(staff)
    press(staff, "Back to the criteria")
    expect(staff.locator(".next-step")).to_contain_text("Next, for a manager")

    manager.goto(cpa.get_absolute_url())
    press(manager, "Include")
    press(manager, "Include the CPA")
    with manager.expect_download() as download:
        manager.get_by_role("link", name="Design dossier (PDF)").click()
    assert download.value.suggested_filename == "cpa-001-design-dossier-v1.pdf"
    assert download.value.path().read_bytes().startswith(b"%PDF")

    press(staff, "Overview")
    press(staff, "Invite the operator")
    fill(staff, name="Mill operator", email="mill@example.org")
    press(staff, "Save")
    expect(staff.locator("#invitation-link")).to_be_visible()
    staff.set_viewport_size({"width": 390, "height": 800})
    staff.goto(f"/cpas/{cpa.pk}/edit/")
    fill(staff, position="0.5201, 101.4471")
    press(staff, "Save")
    expect(staff.locator(".alert-warning")).to_contain_text("Position or boundary")
    faults += serious_violations(staff)
    press(manager, "Overview")
    press(manager, "Confirm")
    press(manager, "Confirm the inclusion")
    expect(manager.get_by_role("link", name="Design dossier (PDF)")).to_have_count(2)
    assert faults == []

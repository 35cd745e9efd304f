from playwright.sync_api import expect

from cpas.design import design_in_force
from tests.browser.accessibility import serious_violations
from tests.browser.steps import give_flare_ranges
from tests.cpas.builders import case_description


def test_staff_describe_the_plant_of_a_palm_oil_mill_and_estimate_it(page_of, people, cpa):
    page = page_of(people.staff)
    page.goto(f"/cpas/{cpa.pk}/plant/")
    page.get_by_role("link", name="Palm-oil digester with flare and engine").click()
    page.get_by_label("Share of COD removed").fill("90")

    page.get_by_label("Type of flare").select_option(label="Open")
    expect(page.get_by_text("The maker's temperature range")).to_have_count(0, timeout=60_000)
    page.get_by_label("Type of flare").select_option(label="Enclosed")
    give_flare_ranges(page)
    page.get_by_label("Grid losses").fill("0.2")

    page.get_by_role("button", name="Add: Use of the gas").click()
    expect(page.locator("#id_utilisation-1-methodology")).to_be_focused(timeout=60_000)
    page.reload()
    page.get_by_role("button", name="Remove: Use of the gas 2").click()
    expect(page.locator("#id_utilisation-1-methodology")).to_have_count(0, timeout=60_000)

    page.get_by_label("Grid losses").press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("less than or equal to 1", timeout=60_000)
    assert not serious_violations(page)
    page.get_by_label("Share of COD removed").fill("0.9")
    page.get_by_role("button", name="Save the description").click()
    page.get_by_text("Share of COD removed: 90 %").wait_for()
    saved = design_in_force(cpa).description
    assert saved == {key: case_description()[key] for key in saved} and "utilisation" in saved

    page.get_by_role("link", name="Enter the design figures").click()
    for label, value in {
        "Fresh fruit bunches": "300000",
        "Wastewater from each tonne": "0.65",
        "COD before treatment": "55000",
        "COD after the first": "6000",
        "COD at discharge": "300",
        "Biogas to the engine": "3500000",
        "Methane content": "60",
        "Electricity used": "300",
        "Electricity exported": "7000",
    }.items():
        page.get_by_label(label).fill(value)
    page.get_by_role("button", name="Work out the estimate").click()
    expect(page.get_by_role("cell", name="36,582").first).to_be_visible(timeout=60_000)
    page.set_viewport_size({"width": 390, "height": 800})
    assert not serious_violations(page)

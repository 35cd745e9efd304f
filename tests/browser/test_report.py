from tests.browser.accessibility import serious_violations
from tests.reports.builders import steady, two_days, untypeset


def test_a_report_goes_from_narrative_to_a_verifier_who_traces_it_on_a_phone(cpa, people, run_jobs, page_of):
    with untypeset():
        period = steady(two_days(cpa), people, run_jobs)
        staff = page_of(people.staff)
        staff.goto(f"/periods/{period.pk}/report/")
        staff.get_by_role("link", name="Write the narrative").click()
        staff.get_by_label("A.1 Purpose and summary").fill("A covered lagoon.")
        staff.get_by_role("button", name="Save").click()
        staff.get_by_role("button", name="Prepare the report").click()
        staff.get_by_text("Next, for a manager").wait_for()

        manager = page_of(people.manager)
        manager.goto("/reports/")
        manager.get_by_role("link", name="CPA-001").click()
        assert serious_violations(manager) == []
        manager.get_by_role("button", name="Sign off").click()
        manager.get_by_role("button", name="Release to the verifier").click()
        manager.get_by_text("Next, for the verifier").wait_for()

    verifier = page_of(people.verifier, width=390)
    verifier.goto(period.reports.get().get_absolute_url())
    with verifier.expect_download() as download:
        verifier.get_by_role("link", name="Download the PDF").click()
    assert "A covered lagoon." in download.value.path().read_text()
    verifier.get_by_role("link", name="807.41").click()
    assert serious_violations(verifier) == []
    for link in ("Wastewater treated: Low side", "2 Jan 2024", "2 Jan 2024, 06:00–07:00"):
        verifier.get_by_role("link", name=link, exact=True).click()
    assert verifier.get_by_role("row").filter(has_text="log-1.csv").inner_text().split()[-1] == "32"

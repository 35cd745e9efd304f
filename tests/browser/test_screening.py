import pytest

from tests.browser.accessibility import serious_violations

SITES = b"""Name,Owner,Latitude,Longitude
Contoh,PT. Contoh Sawit,0.5123,101.4471
<img src=x>,PT CONTOH SAWIT,0.5163,101.4491
Laut,PT Laut,-5,110
"""
VERRA = b"ID,Name,Proponent\n6001,Biogas at PT Contoh Sawit,Developer\n"


def upload(page, name, data):
    page.set_input_files("[name=file]", {"name": name, "mimeType": "text/csv", "buffer": data})


@pytest.mark.django_db(transaction=True)
def test_staff_import_candidates_and_a_registry_and_resolve_a_match_on_the_map(people, page_of):
    page = page_of(people.staff)
    page.goto("/cpas/import/")
    upload(page, "sites.csv", SITES)
    page.get_by_role("button", name="Check the table").click()
    page.get_by_text("is at sea").wait_for()
    faults = serious_violations(page)
    page.get_by_role("button", name="Import these and leave out the rest").click()
    page.get_by_text("Registered and screened: 2. Left out: 1.").wait_for()

    page.goto("/registries/")
    upload(page, "verra.csv", VERRA)
    page.fill("[name=dated]", "2026-07-01")
    page.get_by_role("button", name="Import").click()
    page.get_by_text("Unresolved matches: 4").click()
    page.get_by_role("link", name="CPA-001 Contoh").first.click()
    page.locator(".map[data-drawn]").wait_for()
    assert page.inner_text(".leaflet-tooltip") == "CPA-002 · 495 m"
    faults += serious_violations(page)
    page.get_by_role("button", name="Show on the map").click()
    assert "<img src=x>" in page.inner_text(".leaflet-popup")

    page.get_by_role("link", name="Start with the strongest").click()
    page.get_by_label("A different site").check()
    page.get_by_label("Reason").fill("Visited both: each has its own ponds.")
    page.get_by_role("button", name="Save").click()
    page.get_by_text("Next, staff resolve 1 match.").wait_for()
    page.get_by_role("link", name="Overview").click()
    page.locator(".map[data-drawn]").wait_for()
    assert page.inner_text(".leaflet-tooltip") == "CPA-001"
    assert faults == []

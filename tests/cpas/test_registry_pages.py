from datetime import date
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.forms import model_to_dict
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from cpas.mills import MillEntry
from cpas.models.registry import EarlierClaim, Programme
from cpas.places.coordinates import Point
from cpas.running import Claimed, enter_running
from monitoring.models.periods import Period
from tests.cpas.admission_builders import candidate


@pytest.fixture
def manager(people, client_of):
    return client_of(people.manager)


def at(name, cpa, *args):
    return reverse(f"cpas:{name}", args=[cpa.pk, *args])


def test_the_list_finds_mills_and_ids_in_a_fixed_number_of_queries(manager):
    def listed(**query):
        with CaptureQueriesContext(connection) as queries:
            rows = manager.get(reverse("cpas:list"), query).context["table"].data
        return [cpa.reference for cpa in rows], len(queries)

    mills = [MillEntry("PKS Satu", uml_id="PO1000000777"), MillEntry("PKS Dua")]
    candidate("=1+1", mills=mills, outside_ids=[("Verra", "4321")])
    _one, queries = listed()
    candidate("Lain", Point(-2.2, 113.9), industry="cassava")
    assert listed() == (["CPA-001", "CPA-002"], queries)
    for words in ("dua satu", "0777", "4321", "cpa001"):
        assert listed(q=words)[0] == ["CPA-001"]
    assert listed(industry="cassava", sort="-first_day")[0] == ["CPA-002"]
    assert listed(state="reopened")[0] == []
    book = ZipFile(BytesIO(b"".join(manager.get(reverse("cpas:list"), {"export": "xlsx"}).streaming_content)))
    assert b"=1+1" in book.read("xl/sharedStrings.xml")


def test_a_running_cpa_is_entered_and_saving_it_untouched_changes_nothing(manager):
    cpa = candidate(position=Point(0.51234567891, 101.44712345678))
    claim = {"until": "2025-06-30", "vintages": "2024: 31.200\r\n2025 14,000", "type_iii_t": "12500"}
    assert "no day is claimed twice" in manager.post(at("running", cpa), {"included_on": "2023-12-01"}).text
    claim |= {"included_on": "2023-12-01", "seen": ""}
    for until, monitored in [("2025-05-31", "1 June 2025"), ("2025-06-30", "1 July 2025")]:
        page = manager.post(at("running", cpa), claim | {"until": until})
        assert f"Monitoring here starts on</dt><dd>{monitored}" in page.text and not cpa.inclusions.exists()
        claim["seen"] = page.context["form"]["seen"].value()
    assert manager.post(at("running", cpa), claim).status_code == 302
    assert cpa.earlier_claim.vintages == {"2024": 31_200, "2025": 14_000}
    for url in (at("edit", cpa), at("edit_mill", cpa, cpa.supplies.get().pk), at("crediting", cpa), at("claim", cpa)):
        shown = {field.name: field.value() for field in manager.get(url).context["form"]}
        assert (
            manager.post(url, {name: "" if text is None else text for name, text in shown.items()}).status_code == 302
        )
    page = manager.get(at("detail", cpa))
    assert not page.context["changed"] and "31,200 tCO₂e" in page.text


def test_dates_that_periods_hang_on_are_shown_as_fixed_and_the_rest_can_be_corrected(manager, people):
    cpa = candidate()
    enter_running(cpa, people.manager, date(2023, 12, 1), Claimed(date(2024, 12, 31), {2024: 100}))
    Period.objects.create(cpa=cpa, number=1, start=date(2025, 1, 1), end=date(2025, 6, 30))
    assert "fixed at 1 Jan 2024, because" in manager.get(at("crediting", cpa)).text
    assert "This day is fixed, because" in manager.get(at("claim", cpa)).text
    manager.post(at("crediting", cpa), {"end": "2029-12-31"})
    manager.post(at("claim", cpa), {"vintages": "2024: 200"})
    assert cpa.credited_span() == (date(2024, 1, 1), date(2029, 12, 31))
    assert (cpa.earlier_claim.until, EarlierClaim.objects.get().vintages) == (date(2024, 12, 31), {"2024": 200})


def test_a_manager_sets_dated_gwps(manager):
    settings = model_to_dict(Programme.current()) | {"start": "2012-10-01", "gwp_ch4": "2013: 25\n2021: 28"}
    page = manager.post(reverse("cpas:edit_programme"), settings, follow=True)
    assert Programme.current().gwp_ch4 == {"2013": 25, "2021": 28}
    assert "From 2021" in page.text and "Consider dated" not in page.text


def test_staff_assign_a_verifier_but_cannot_invite_one_or_reject(people, client_of):
    cpa, staff = candidate(), client_of(people.staff)
    staff.post(at("assign", cpa, "verifier"), {"organisation": "example verification", "email": "a@example.org"})
    cpa.refresh_from_db()
    assert list(cpa.verifier.people.all()) == [people.verifier]
    assert staff.post(at("move", cpa, "rejected"), {"reason": "No"}).status_code == 403


def test_an_upload_survives_a_refused_form(manager):
    cpa = candidate()
    answers = {"lagoon_depth_m": 3, "lagoon_low_depth_m": 4, "dated": date(2023, 1, 1)}
    page = manager.post(at("facts", cpa), answers | {"file": SimpleUploadedFile("survey.pdf", b"synthetic")})
    assert "cannot exceed" in page.text
    assert f'<option value="{cpa.documents.get().pk}" selected>' in page.text

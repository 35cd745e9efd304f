from datetime import date

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from cpas import double_counting, registry_exports, states
from cpas.double_counting import coverage, obstacles, resolve, screen_all
from cpas.mills import MillEntry
from cpas.models.registry import Cpa
from cpas.models.screening import Match, RegistryExport
from cpas.places.coordinates import Point
from cpas.registry import edit_cpa, register_cpa
from cpas.running import enter_running
from tests import needs

HERE, FAR = Point(0.5123, 101.4471), Point(-2.9123, 104.2471)
VERRA = b"ID,Name,Proponent,Country/Area\n6001,Biogas at PT Kemuning Sawit,Developer,Indonesia\n"
JULY = date(2026, 7, 1)


def register(name="Kemuning Sawit", position=HERE, **more):
    return register_cpa(name=name, owner=name, position=position, **more)


def blocks(cpa):
    return [str(obstacle) for obstacle in obstacles(cpa)]


@pytest.fixture
def imported(run_jobs):
    def run(name="verra.csv", data=VERRA, dated=JULY):
        export = registry_exports.import_export(name, data, dated)
        run_jobs()
        return RegistryExport.objects.get(pk=export.pk)

    return run


def test_two_spellings_at_one_spot_are_flagged_also_after_the_first_is_withdrawn(people):
    first = register("PT. Contoh Sawit")
    states.move(first, people.manager, "withdrawn", "The owner left.")
    second = register("PT CONTOH SAWIT")
    assert blocks(second) == ["The match with CPA-001, “PT. Contoh Sawit”, is not resolved."]
    match = Match.objects.unresolved().get()
    assert (match.cpa, match.distance_m, match.evidence) == (second, 0, ["same_name", "same_owner", "within_1_km"])


def test_a_shared_mill_or_outside_id_matches_at_any_distance(db):
    register("Satu", mills=[MillEntry("Mill", uml_id="PO1000000001")], outside_ids=[("Verra", "VCS 0866")])
    by_mill = register("Dua", FAR, mills=[MillEntry("Other", uml_id="po 1000000001")])
    by_id = register("Tiga", Point(-1.5, 113.2), outside_ids=[("VCS", "866")])
    screen_all()
    assert "same_mill" in by_mill.matches.get().evidence
    assert (by_id.matches.get().evidence[0], by_id.matches.get().score) == ("same_id", 1)


def test_different_sites_are_resolved_for_both_until_they_come_closer(people):
    first, second = register("Satu"), register("Dua", Point(0.5203, 101.4471))
    assert len(blocks(second)) == 1
    with pytest.raises(ValidationError):
        resolve(second.matches.get(), "distinct", " ", people.staff)
    resolve(second.matches.get(), "distinct", "Two mills with their own ponds.", people.staff)
    edit_cpa(second, Point(0.5204, 101.4471))
    assert blocks(first) == blocks(second) == []
    edit_cpa(second, Point(0.5133, 101.4471))
    assert len(blocks(first)) == len(blocks(second)) == 1


def test_a_corrected_position_ends_a_match_but_not_a_confirmed_one(people):
    first, second = register("Satu"), register("Dua")
    blocks(second)
    resolve(second.matches.get(), "confirmed", "The same lagoon.", people.staff)
    edit_cpa(second, FAR)
    assert blocks(second) == ["It would be counted twice with CPA-001, “Satu”."]
    assert blocks(first) == []


def test_a_new_import_screens_and_reopens_an_included_cpa(people, imported):
    cpa = register(mills=[MillEntry("Kemuning")], crediting_start=date(2024, 1, 1))
    enter_running(cpa, people.manager, date(2023, 12, 1))
    imported()
    assert [match.label for match in Match.objects.unresolved()] == ["Verra 6001"]
    assert Cpa.objects.get().reopened


def test_a_decision_outlives_a_newer_export_with_other_headers(people, imported):
    cpa = register()
    imported()
    resolve(cpa.matches.get(), "distinct", "Another province.", people.staff)
    imported("vcs.csv", b"project_id,project_name\n6001,Biogas at PT. Kemuning Sawit\n", date(2026, 8, 1))
    assert (blocks(cpa), cpa.matches.count()) == ([], 1)
    assert ("Verra", date(2026, 8, 1), 1) in coverage(cpa)


def test_a_screening_records_what_it_covered_and_names_what_it_did_not(people, client_of, imported, run_jobs):
    cpa, export = register("Lain Sekali"), imported()
    assert [row[:2] for row in coverage(cpa)] == [
        ("UNFCCC CDM", None),
        ("IGES CDM database", None),
        ("Verra", JULY),
        ("Gold Standard", None),
    ]
    page = client_of(people.staff).get(reverse("cpas:screening", args=[cpa.pk])).text
    assert "Nothing is known about: UNFCCC CDM, IGES CDM database, Gold Standard." in page
    registry_exports.withdraw(export, "The wrong file.")
    run_jobs()
    assert [screening.covered for screening in cpa.screenings.all()][-2:] == [[["verra", "2026-07-01", 1]], []]


def test_an_unknown_layout_waits_for_its_columns(people, client_of, run_jobs):
    cpa, client = register(), client_of(people.staff)
    file = SimpleUploadedFile("aksi.csv", b"Akun;Aksi;U;T\nR-1;<b>PLTBg</b>;0,5125;101,4471\n")
    client.post(reverse("cpas:registries"), {"file": file, "dated": JULY})
    run_jobs()
    export = RegistryExport.objects.get()
    assert (export.state, blocks(cpa)) == ("needs_columns", [])
    chosen = {"registry": "SRN PPI", "id": "Akun", "name": "Aksi", "latitude": "U", "longitude": "T"}
    client.post(reverse("cpas:export_columns", args=[export.pk]), chosen)
    run_jobs()
    assert (cpa.matches.get().label, round(cpa.matches.get().distance_m)) == ("SRN PPI R-1", 22)
    assert "&lt;b&gt;PLTBg" in client.get(reverse("cpas:matches")).text


def test_every_real_export_is_imported_as_it_is(run_jobs):
    cpa = register_cpa(name="Pangkalan Lesung", owner="Musim Mas Holdings Pte Ltd", position=HERE)
    for path in sorted((needs.public_data() / "registries").iterdir()):
        registry_exports.import_export(f"export{path.suffix}", path.read_bytes(), JULY)
    run_jobs()
    exports = RegistryExport.objects.filter(state="in_use").order_by("pk")
    assert [export.registry for export in exports] == ["gold_standard", "gold_standard", "iges", "cdm", "verra"]
    assert {match.label for match in cpa.matches.all()[:2]} == {"Gold Standard 1268", "IGES00948"}


@pytest.mark.parametrize("route", ["cpas:map_data", "cpas:matches"])
def test_the_map_and_the_list_take_as_many_queries_for_many_cpas_as_for_few(people, client_of, route):
    client, counts = client_of(people.staff), []
    for total in (2, 5):
        for number in range(total):
            register(f"Mill {total} {number}", screen=False)
        screen_all()
        client.get(reverse(route))
        with CaptureQueriesContext(connection) as queries:
            assert f"Mill {total} 1" in client.get(reverse(route)).text
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_a_cpa_that_moves_during_its_screening_is_judged_where_it_now_stands(db, monkeypatch):
    first, second = register("Satu"), register("Dua", screen=False)
    change = double_counting.change

    def moved_meanwhile():
        second.latitude, second.longitude = FAR
        second.save()
        return change()

    monkeypatch.setattr(double_counting, "change", moved_meanwhile)
    double_counting.screen_cpa(first)
    assert not Match.objects.exists()


def test_the_screening_tab_leads_on_whatever_was_decided(people, client_of):
    register("Satu")
    cpa, client = register("Dua", Point(0.5203, 101.4471)), client_of(people.manager)
    tab = reverse("cpas:screening", args=[cpa.pk])
    resolve(cpa.matches.get(), "confirmed", "The same lagoon.", people.staff)
    assert reverse("cpas:move", args=[cpa.pk, "rejected"]) in client.get(tab).text
    resolve(cpa.matches.get(), "distinct", "Its position was mistyped.", people.staff)
    assert "complete the debundling check" in client.get(tab).text
    edit_cpa(cpa, FAR)
    assert "Describe the plant as it was" in client.get(tab).text

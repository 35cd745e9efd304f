import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta

import pytest
from django.db import IntegrityError, connection, transaction
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import translation

from calculation.messages import InputError
from cpas import crediting, debundling, registry, states
from cpas.admission import evidence, inclusion
from cpas.admission.basis import current_basis, digest, holds_on, review
from cpas.admission.inclusion import include
from cpas.design import save_design, save_estimate
from cpas.documents import add_document, withdraw_document
from cpas.double_counting import obstacles, resolve
from cpas.mills import MillEntry
from cpas.models.registry import Cpa, Reservation
from cpas.models.screening import Match, Subsystem
from cpas.places.coordinates import Point
from cpas.programme import save_programme
from cpas.running import enter_running
from monitoring.models.periods import Period
from records.models import Job
from tests.cpas.admission_builders import INCLUDED_ON, bring_to_inclusion, candidate, ready
from tests.cpas.builders import PALM_FIGURES, case_description, give_estimate, give_plant


@pytest.fixture
def included(people):
    cpa = candidate()
    give_plant(cpa)
    bring_to_inclusion(cpa, people.manager)
    Job.objects.update(state=Job.State.DONE)  # Its dossier is slow to typeset.
    return cpa


def neighbour():
    return candidate("Tetangga", Point(0.514, 101.449), owner="PT Lain", mills=[MillEntry("PKS Tetangga")])


def test_only_a_manager_includes_and_only_when_all_is_met(people):
    cpa = ready()
    with pytest.raises(InputError, match="Only a manager"):
        include(cpa, people.staff, INCLUDED_ON, "Minutes")
    evidence.record_facts(cpa, lagoon_depth_m=1.5, capacity_mwe=None)
    with pytest.raises(InputError, match=r"say in the note(.|\n)*capacity is not given(.|\n)*1.5 m deep"):
        include(cpa, people.manager, INCLUDED_ON)
    with pytest.raises(InputError, match="in the future"):
        include(cpa, people.manager, cpa.today() + timedelta(1))
    assert (Cpa.objects.get().state, Reservation.objects.count()) == ("in_assessment", 0)


def test_a_manager_approves_only_what_they_saw(people):
    cpa = ready()
    seen = digest(current_basis(cpa))
    evidence.record_facts(cpa, lagoon_depth_m=3)
    with pytest.raises(InputError, match="changed while"):
        include(cpa, people.manager, INCLUDED_ON, "Minutes", seen)


def test_the_dossier_is_english_and_says_what_held_at_inclusion(people, run_jobs):
    cpa = ready(name="<b>Contoh</b> & Co")
    with translation.override("id"):
        decision = include(cpa, people.manager, INCLUDED_ON, "Minutes")
    registry.edit_cpa(cpa, name="Renamed")
    run_jobs()
    decision.refresh_from_db()
    text = decision.assessment.read().decode()
    assert decision.dossier.read().startswith(b"%PDF") and "Renamed" not in text
    for said in ("&lt;b&gt;Contoh&lt;/b&gt; &amp; Co", "4.5 m deep", "6.55 %", "3,000,000", decision.fingerprint):
        assert said in text


def test_each_change_to_the_basis_reopens_and_is_named(people, included, run_jobs):
    cpa = included
    changes = {
        "identity": lambda: registry.add_outside_id(cpa, "CDM", "6209-0001"),
        "mills": lambda: registry.save_mill(cpa, MillEntry("PKS Kedua", position=Point(0.53, 101.46))),
        "position": lambda: registry.edit_cpa(cpa, boundary=[(0.512, 101.447), (0.513, 101.447), (0.513, 101.448)]),
        "matches": lambda: enter_running(neighbour(), people.manager, INCLUDED_ON),
        "programme": lambda: (save_programme(limit_t=50_000), run_jobs()),
        "estimate": lambda: give_revised_estimate(cpa),
        "design": lambda: give_revised_plant(cpa),
        "debundling": lambda: debundling.record(Subsystem(cpa=cpa, electrical_mw=1, source="Data sheet")),
        "facts": lambda: evidence.record_facts(cpa, lagoon_depth_m=5),
        "additionality": lambda: evidence.save_alternative(cpa, description="Composting"),
        "attestations": lambda: withdraw_document(cpa.documents.first()),
        "crediting": lambda: crediting.renew(cpa, people.manager),
    }
    assert set(changes) == set(cpa.inclusions.get().basis)
    for count, (part, make) in enumerate(changes.items(), 1):
        make()
        changed = cpa.inclusions.get().changed
        assert part in changed and len(changed) == count, (part, changed)


def give_revised_estimate(cpa):
    save_estimate(cpa, PALM_FIGURES | {"fruit": 290_000}, "A smaller harvest")


def give_revised_plant(cpa):
    save_design(cpa, case_description() | {"effluent_limit": 200}, "A stricter permit", date(2024, 1, 1))


def test_what_it_did_not_rest_on_leaves_it_closed(people, included, run_jobs):
    registry.assign(included, "verifier", people.verifier.organisation)
    add_document(included, "photo.jpg", b"synthetic", date(2024, 1, 1))
    save_programme(coordinating_entity="PT Contoh Karbon")
    candidate("Jauh", Point(-2.2, 113.9), owner="PT Jauh", mills=[MillEntry("PKS Jauh")])
    run_jobs()
    assert holds_on(included) == []
    with pytest.raises(InputError, match="nothing that this rested on has changed"):
        include(included, people.manager)


def test_a_candidate_that_matches_an_included_cpa_is_held_and_does_not_hold_it(people, included):
    rival = neighbour()
    assert (holds_on(included), obstacles(included), len(obstacles(rival))) == ([], [], 1)
    assert Match.objects.unresolved().get().cpa == rival
    resolve(rival.matches.get(), "confirmed", "The same lagoon", people.staff)
    states.move(rival, people.manager, "rejected", "A duplicate")
    assert (holds_on(included), Match.objects.unresolved().count()) == ([], 0)


def test_including_a_cpa_on_the_same_site_reopens_the_first(people, included):
    second = ready(name="Tetangga", position=Point(0.514, 101.449), owner="PT Lain", mills=[MillEntry("PKS Tetangga")])
    resolve(second.matches.get(), "compatible", "Another mill's wastewater", people.staff)
    debundling.record(Subsystem(cpa=second, electrical_mw=0.1, thermal_mw=0, yearly_t=100, source="Data sheet"))
    include(second, people.manager, INCLUDED_ON, "Minutes")
    assert (Cpa.objects.get(reopened=True), included.inclusions.get().changed) == (included, ["matches"])


def test_looking_at_a_cpa_takes_no_write_lock(people, client_of, included):
    other, client = neighbour(), client_of(people.manager)
    give_plant(other)
    give_estimate(other)
    tabs = ("detail", "design", "estimate", "screening", "eligibility", "additionality", "attest", "include")
    addresses = [reverse(f"cpas:{tab}", args=[cpa.pk]) for tab in tabs for cpa in (included, other)]
    client.get(reverse("cpas:screening", args=[included.pk]))
    with CaptureQueriesContext(connection) as queries:
        assert {client.get(address).status_code for address in addresses} == {200}
    assert {query["sql"].split()[0] for query in queries} - {"DECLARE"} == {"SELECT"}  # A cursor only reads.


def test_it_stays_reopened_until_a_manager_confirms(people, included):
    evidence.record_facts(included, lagoon_depth_m=1)
    with pytest.raises(InputError, match="1 m deep"):
        include(included, people.manager)
    evidence.record_facts(included, lagoon_depth_m=4.5)
    assert review(included) == ["facts"] and holds_on(included)
    assert include(included, people.manager).version == 2
    assert (included.reopened, included.included_on, holds_on(included)) == (False, INCLUDED_ON, [])


def test_ending_a_reopened_cpa_does_not_free_its_unsigned_periods(people, included):
    Period.objects.create(cpa=included, number=1, start=date(2024, 1, 1), end=date(2024, 6, 30))
    evidence.record_facts(included, lagoon_depth_m=5)
    states.move(included, people.manager, "ended", "Sold", date(2024, 6, 30))
    assert holds_on(included)
    include(included, people.manager)
    assert (included.state, holds_on(included)) == ("ended", [])


def test_an_aerobic_plant_is_included_under_its_own_methodology(people):
    cpa = candidate(industry="cassava")
    give_plant(cpa, "6-aerobic")
    figures = {"wastewater": 200_000, "cod_untreated": 10_000, "cod_treated": 250, "electricity_used": 400}
    save_estimate(cpa, figures | {"cod_discharge": 250})
    text = bring_to_inclusion(cpa, people.manager).assessment.read().decode()
    assert "loading rate is 0.458 kg" in text  # 500 m³ × 55 kg/m³ a day into 60,000 m³
    assert "Not applicable. The CPA applies AMS-III.I." in text


def test_a_changed_design_needs_a_new_estimate_before_it_is_confirmed(people, included):
    give_revised_plant(included)
    with pytest.raises(InputError, match="earlier plant description"):
        include(included, people.manager)
    give_revised_estimate(included)
    assert include(included, people.manager).assessment


def test_a_running_cpa_rests_on_its_registry_entry_alone(people):
    cpa = candidate()
    enter_running(cpa, people.manager, INCLUDED_ON)
    give_plant(cpa)
    give_estimate(cpa)
    assert review(cpa) == []
    enter_running(neighbour(), people.manager, INCLUDED_ON)
    with pytest.raises(InputError, match="not resolved"):
        include(cpa, people.manager)
    resolve(cpa.matches.get(), "distinct", "Another company's plant", people.staff)
    assert (include(cpa, people.manager).assessment, cpa.reopened) == (None, False)


def at_once(work, subjects):
    def run(subject):
        try:
            return work(subject)
        except (InputError, IntegrityError) as error:
            return error
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        return [str(outcome) for outcome in pool.map(run, subjects) if isinstance(outcome, Exception)]


def test_of_two_simultaneous_inclusions_of_one_mill_only_one_succeeds(transactional_db, people, monkeypatch):
    mill = MillEntry("PKS Contoh", uml_id="PO1000009999")
    pair = [ready(mills=[mill]), ready(name="Lain", owner="PT Lain", position=Point(-2.2, 113.9), mills=[mill])]
    for cpa in pair:
        resolve(cpa.matches.get(), "distinct", "Wrongly thought to be another mill", people.staff)
        debundling.record(Subsystem(cpa=cpa, electrical_mw=0.1, thermal_mw=0, yearly_t=100, source="Data sheet"))
    both_assessed, freeze = threading.Barrier(2, timeout=120), inclusion.freeze

    def freeze_together(*args):
        frozen = freeze(*args)
        both_assessed.wait()
        return frozen

    monkeypatch.setattr(inclusion, "freeze", freeze_together)
    monkeypatch.setattr("records.jobs._send", lambda job: None)
    (refusal,) = at_once(lambda cpa: include(cpa, people.manager, INCLUDED_ON, "Minutes"), pair)
    assert "One mill cannot feed two CPAs" in refusal
    assert Reservation.objects.get().cpa == Cpa.objects.get(state="included")


def test_the_database_alone_stops_two_writers_who_bypass_the_product(transactional_db):
    pair, start = [candidate(), candidate()], threading.Barrier(2, timeout=120)
    mill = pair[0].supplies.get().mill_id
    insert = 'INSERT INTO cpas_reservation (cpa_id, mill_id, start, "end", released) VALUES (%s, %s, %s, %s, %s)'

    def reserve(cpa):
        connection.ensure_connection()
        start.wait()
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(insert, [cpa.pk, mill, "2024-01-01", "2030-12-31", False])
            threading.Event().wait(0.2)  # Uncommitted while the other writer checks.

    (refusal,) = at_once(reserve, pair)
    assert "two CPAs" in refusal

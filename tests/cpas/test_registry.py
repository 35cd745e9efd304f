from datetime import date

import pytest
from django.db import IntegrityError, connection, transaction

from calculation.messages import InputError
from cpas import crediting, registry, states
from cpas.admission.basis import holds_on
from cpas.mills import MillEntry
from cpas.models.registry import Cpa, Mill, Reservation, last_day
from cpas.places.coordinates import Point
from cpas.programme import save_programme
from cpas.running import Claimed, enter_running, record_claim
from monitoring.models.periods import Period
from tests.cpas.admission_builders import INCLUDED_ON, candidate

pytestmark = pytest.mark.django_db
ELSEWHERE = Point(-2.2, 113.9)
SHARED = MillEntry("PKS Contoh", uml_id="PO1000009999")


@pytest.fixture
def running(people):
    cpa = candidate(mills=[SHARED])
    enter_running(cpa, people.manager, INCLUDED_ON)
    return cpa


def rival(start=date(2024, 1, 1), **days):
    mill = MillEntry("Another name", uml_id="po 1000009999", **days)
    return candidate("Lain", ELSEWHERE, owner="PT Lain", mills=[mill], crediting_start=start)


def test_ids_are_suggested_in_the_style_of_the_last():
    assert [candidate().reference, candidate().reference] == ["CPA-001", "CPA-002"]
    candidate(reference="6209-0009")
    candidate(reference="PO1000001234")
    assert registry.next_reference() == "6209-0010"


@pytest.mark.parametrize("again", ["CPA-001", "cpa-001", " CPA 001", "CPA–001", "ＣＰＡ001"])
def test_an_id_is_not_used_again_after_withdrawal(people, again):
    states.move(candidate(), people.staff, "withdrawn", "The mill closed")
    with pytest.raises(InputError, match="CPA-001 belongs to Contoh Sawit Biogas"):
        candidate(reference=again)


def test_the_database_keeps_ids_unique_and_fixed():
    cpa = candidate()
    with pytest.raises(IntegrityError), transaction.atomic():
        Cpa.objects.create(reference="cpa 001", latitude=0, longitude=100)
    cpa.reference = "CPA-777"
    with pytest.raises(IntegrityError, match="never changes"):
        cpa.save()


def test_a_refused_registration_names_every_problem_and_leaves_nothing():
    with pytest.raises(InputError) as refusal:
        candidate("x" * 201, Point(0, 0), owner=" ", reference="--")
    assert len(refusal.value.problems) == 4
    with pytest.raises(InputError, match="at most 7 years"):
        candidate(crediting_end=date(2031, 1, 1))
    assert not Cpa.objects.exists() and not Mill.objects.exists()


def test_the_time_zone_and_a_mill_on_site_follow_the_position():
    cpa = candidate()
    registry.edit_cpa(cpa, Point(-5.14, 119.43))
    assert (cpa.time_zone, cpa.supplies.get().mill.position) == ("Asia/Makassar", (-5.14, 119.43))


def test_a_mill_is_known_by_its_id_or_by_name_and_place():
    first = candidate(mills=[SHARED]).supplies.get().mill
    assert rival().supplies.get().mill == first
    assert candidate(mills=[MillEntry("CONTOH, PKS")], position=Point(0.513, 101.447)).supplies.get().mill == first
    assert candidate(position=ELSEWHERE).supplies.get().mill != first
    assert candidate(mills=[SHARED._replace(uml_id="PO1000000001")]).supplies.get().mill != first


def test_an_id_that_a_candidate_gives_to_an_included_cpas_mill_is_a_change_to_that_cpa(people):
    first = candidate()
    enter_running(first, people.manager, INCLUDED_ON)
    candidate("Lain", mills=[SHARED], screen=False)
    assert (Cpa.objects.get(reopened=True), first.inclusions.get().changed) == (first, ["mills"])


def test_correcting_a_wrong_mill_id_leaves_the_other_cpas_mill_alone(running):
    other = rival()
    registry.save_mill(other, MillEntry("PKS Lain", uml_id="PO1000000002"), other.supplies.get())
    assert (running.supplies.get().mill.name, other.supplies.get().mill.name) == ("PKS Contoh", "PKS Lain")


@pytest.mark.parametrize(
    ("start", "years", "end"),
    [
        (date(2024, 1, 1), 7, date(2030, 12, 31)),
        (date(2024, 2, 29), 7, date(2031, 2, 28)),
        (date(2018, 3, 1), 10, date(2028, 2, 29)),
    ],
)
def test_a_period_ends_the_day_before_its_anniversary(start, years, end):
    assert last_day(start, years) == end


def test_a_period_is_renewed_twice_and_never_past_the_programme(people, running):
    save_programme(start=date(2012, 10, 1))
    renewals = [crediting.renew(running, people.manager) for _ in range(2)]
    assert [(period.start, period.end) for period in renewals] == [
        (date(2031, 1, 1), date(2037, 12, 31)),
        (date(2038, 1, 1), date(2040, 9, 30)),
    ]
    assert running.reservations.get(released=False).end == date(2040, 9, 30)
    with pytest.raises(InputError, match=r"only twice(.|\n)*programme's end on 30/09/2040"):
        crediting.renew(running, people.manager)


def test_a_fixed_period_lasts_ten_years_once(people):
    cpa = candidate(renewable=False)
    enter_running(cpa, people.manager, INCLUDED_ON)
    assert cpa.credited_span() == (date(2024, 1, 1), date(2033, 12, 31))
    with pytest.raises(InputError, match="cannot be renewed"):
        crediting.renew(cpa, people.manager)
    with pytest.raises(InputError, match="fixed at inclusion"):
        crediting.set_crediting_period(cpa, date(2024, 1, 1), renewable=True)


def test_monitored_days_pin_the_dates_and_the_mill(people, running):
    Period.objects.create(cpa=running, number=1, start=date(2024, 1, 1), end=date(2024, 6, 30), state="submitted")
    with pytest.raises(InputError, match="fixed at 01/01/2024"):
        crediting.set_crediting_period(running, date(2024, 2, 1))
    with pytest.raises(InputError, match="already run until 30/06/2024"):
        crediting.set_crediting_period(running, date(2024, 1, 1), date(2024, 6, 29))
    with pytest.raises(InputError, match="already claimed"):
        registry.remove(running.supplies.get())
    with pytest.raises(InputError, match="cannot be before 30/06/2024"):
        states.move(running, people.manager, "withdrawn", "Sold", date(2024, 6, 29))
    registry.save_mill(running, SHARED._replace(end=date(2024, 6, 30)), running.supplies.get())
    assert running.reservations.get(released=False).end == date(2024, 6, 30)


def test_a_mill_is_free_only_from_the_day_after_its_cpa_leaves(people, running):
    states.move(running, people.manager, "withdrawn", "A new plant replaces it", date(2024, 6, 30))
    other = rival(date(2024, 6, 30))
    with pytest.raises(InputError, match="from 30/06/2024 to 30/06/2024"):
        enter_running(other, people.manager, INCLUDED_ON)
    crediting.set_crediting_period(other, date(2024, 7, 1))
    enter_running(other, people.manager, INCLUDED_ON)
    assert other.state == "included"


def test_an_included_cpa_cannot_take_a_held_mill_by_adding_or_renewing(people, running):
    later = rival(date(2031, 1, 1))
    enter_running(later, people.manager, INCLUDED_ON)
    with pytest.raises(InputError, match="already feeds CPA-002"):
        crediting.renew(running, people.manager)
    third = candidate("Ketiga", Point(-3.0, 104.5), mills=[MillEntry("PKS Ketiga")])
    enter_running(third, people.manager, INCLUDED_ON)
    with pytest.raises(InputError, match="already feeds CPA-001"):
        registry.save_mill(third, SHARED)
    assert (running.crediting_periods.count(), third.supplies.count()) == (1, 1)


def test_the_database_refuses_two_cpas_one_mill_and_day(running):
    days = {"cpa": rival(), "mill": running.supplies.get().mill, "end": date(2035, 1, 1)}
    with pytest.raises(IntegrityError, match="two CPAs"):
        Reservation.objects.create(start=date(2030, 12, 31), **days)
    Reservation.objects.create(start=date(2031, 1, 1), **days)
    with pytest.raises(IntegrityError, match="two CPAs"), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("UPDATE cpas_reservation SET start = '2030-12-31'")


def test_a_running_cpa_brings_its_date_and_its_claims(people):
    cpa, claimed = candidate(), Claimed(date(2025, 6, 30), {2024: 30_000, 2025: 14_000}, 3, 12_500)
    with pytest.raises(InputError, match="Only a manager"):
        enter_running(cpa, people.staff, INCLUDED_ON, claimed)
    with pytest.raises(InputError, match=r"before the inclusion(.|\n)*vintage 2026(.|\n)*Give the Type III"):
        enter_running(cpa, people.manager, date(2024, 1, 2), Claimed(date(2025, 6, 30), {2026: 1}))
    enter_running(cpa, people.manager, INCLUDED_ON, claimed)
    claim = Cpa.objects.get(state="included", included_on=INCLUDED_ON, reopened=False).earlier_claim
    assert (claim.vintages, claim.type_iii_t) == ({"2024": 30_000, "2025": 14_000}, 12_500)
    with pytest.raises(InputError, match="new crediting year"):
        record_claim(cpa, people.manager, Claimed(date(2024, 12, 31), {2024: 30_000}, 2, 30_000))


def test_moves_need_the_right_person_a_reason_and_the_right_state(people, running):
    for user, state, reason, refusal in [
        (people.staff, "suspended", "Leak", "Only a manager"),
        (people.manager, "suspended", " ", "Give a reason"),
        (people.manager, "rejected", "Late", "does not allow"),
    ]:
        with pytest.raises(InputError, match=refusal):
            states.move(running, user, state, reason)
    states.move(running, people.manager, "suspended", "The cover tore")
    assert [str(hold) for hold in holds_on(running)] == ["The CPA is suspended: The cover tore"]
    states.move(running, people.manager, "included", "Mended")
    assert holds_on(running) == []
    states.move(running, people.manager, "withdrawn", "Sold")
    assert states.moves_from(running) == []


def test_no_move_includes_a_candidate(people):
    with pytest.raises(InputError, match="does not allow"):
        states.move(candidate(), people.manager, "included", "It looks fine")

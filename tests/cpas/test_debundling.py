import pytest
from django.urls import reverse

from cpas import states
from cpas.debundling import assess, size_of
from cpas.models.admission import SiteFacts
from cpas.places.coordinates import Point
from cpas.registry import register_cpa
from cpas.screening.debundling import Neighbour, Size, judge
from tests.cpas.builders import give_estimate, give_plant

OWN = Size(2, 0, 35_000)


@pytest.mark.parametrize(
    ("neighbours", "outcome"),
    [
        ([], "independent"),
        ([Neighbour("B", 1000.1, True, True, Size(20, 0, 0))], "independent"),
        ([Neighbour("B", 200, False, False, Size(20, 0, 0))], "independent"),
        ([Neighbour("B", 200, False, None)], "incomplete"),
        ([Neighbour("B", 200, True, None, Size(1, None, 100))], "incomplete"),
        ([Neighbour("B", 1000, True, False, Size(13, 45, 25_000))], "within_limits"),
        ([Neighbour("B", 1000, True, False, Size(13, 45, 25_001))], "debundled"),
        ([Neighbour("B", 0, False, True, Size(13.1, None, None))], "debundled"),
        ([Neighbour("B", 0, True, False, Size(0, 45.1, 0))], "debundled"),
        ([Neighbour(name, 500, True, False, Size(0, 0, 15_000)) for name in "BC"], "debundled"),
    ],
)
def test_related_neighbours_within_a_kilometre_count_towards_the_limits(neighbours, outcome):
    assert judge(OWN, Size(), neighbours).outcome == outcome


@pytest.mark.parametrize(
    ("subsystem", "outcome"),
    [(Size(0.15, 0.45, 600), "exempt"), (Size(0.15, 0.45, 601), "debundled"), (Size(0.1, 0, None), "debundled")],
)
def test_subsystems_of_at_most_one_per_cent_are_exempt(subsystem, outcome):
    assert judge(OWN, subsystem, [Neighbour("B", 0, True, False, Size(15, 0, 0))]).outcome == outcome


@pytest.fixture
def candidate(db):
    cpa = register_cpa(name="Satu", owner="PT. Contoh Sawit", position=Point(0.5123, 101.4471))
    SiteFacts.objects.create(cpa=cpa, capacity_mwe=8, capacity_mwth=0)
    return cpa


def test_a_neighbouring_cpa_counts_from_its_boundary_until_it_is_withdrawn(people, candidate):
    corners = [Point(0.5203, 101.4461), Point(0.5203, 101.4481), Point(0.5263, 101.4471)]
    other = register_cpa(name="Dua", owner="CONTOH SAWIT PT", position=Point(0.5243, 101.4471), boundary=corners)
    assert assess(candidate).outcome == "incomplete"
    SiteFacts.objects.create(cpa=other, capacity_mwe=7.5, capacity_mwth=0)
    assert [str(reason) for reason in assess(candidate).reasons] == [
        "Debundled: with “CPA-002 Dua” it reaches 15.5 MWe, over the limit of 15."
    ]
    states.move(other, people.manager, "withdrawn", "Not built.")
    assert assess(candidate).outcome == "independent"


def test_staff_answer_for_a_neighbour_and_add_their_own(people, client_of, cpa):
    give_plant(cpa)
    give_estimate(cpa)
    SiteFacts.objects.create(cpa=cpa, capacity_mwe=1, capacity_mwth=0)
    register_cpa(name="Dua", owner="PT Lain", position=Point(0.5153, 101.4471))
    client = client_of(people.staff)
    assert assess(cpa).passed is None
    unrelated = {"same_implementer": "false", "large_scale_poa": "false", "source": "Company register"}
    client.post(reverse("cpas:describe_neighbour", args=[cpa.pk, cpa.matches.get().pk]), unrelated)
    assert assess(cpa).outcome == "independent"
    added = {"name": "Composting", "distance_m": 400, "same_implementer": "true", "electrical_mw": 0, "thermal_mw": 0}
    client.post(reverse("cpas:add_neighbour", args=[cpa.pk]), unrelated | added | {"yearly_t": 100})
    assert assess(cpa).outcome == "within_limits"
    edit = reverse("cpas:edit_neighbour", args=[cpa.pk, cpa.nearby_activities.last().pk])
    client.post(edit, unrelated | added | {"yearly_t": 59_990})
    assert assess(cpa).passed is False


def test_a_neighbour_that_rounding_may_have_put_beyond_a_kilometre_is_named(candidate):
    register_cpa(name="Dua", owner="Contoh Sawit", position=Point(0.51, 101.46))
    assert str(assess(candidate).reasons[-1]).startswith("“CPA-002 Dua” is not counted, but may be within 1 km")


def test_an_aerobic_plant_has_no_capacity_to_give(db):
    cpa = register_cpa(name="Satu", owner="PT Satu", position=Point(0.5123, 101.4471))
    give_plant(cpa, "6-aerobic")
    assert size_of(cpa) == Size(0, 0, None)

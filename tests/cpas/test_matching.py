import random
from itertools import combinations

import pytest
from pyproj import Geod

from cpas.places.coordinates import Point
from cpas.screening.activities import Activity, outside_id
from cpas.screening.matching import screen
from cpas.screening.unfccc import read_feed

HERE = Point(0.5123, 101.4471)
GEOD = Geod(ellps="WGS84")


def east(metres, origin=HERE):
    return Point(*reversed(GEOD.fwd(origin.longitude, origin.latitude, 90, metres)[:2]))


def site(name, point=HERE, owner="", **more):
    return Activity(name, name, owners=[owner], points=[point], country="ID", **more)


def codes(sites, *entries):
    return [{reason.code for reason in match.reasons} for match in screen(sites, entries)]


@pytest.mark.parametrize(
    ("name", "owner", "title", "code"),
    [
        ("PKS Telaga Biru", "", "Methane recovery at PT.Telaga Biru Palm Oil Mill, Riau", "name"),
        ("TELAGABIRU POM", "", "Telaga Biru Biogas Project", "name"),
        ("Sungai Djernih", "", "Biogas at Sei Jernih mill", "name"),
        ("Kemuning Lestari", "", "Biogas at Kemunig Lestari", "name"),
        ("Maju Jaya Abadi", "", "Methane capture at PT Maju Jaya Abadi", "name"),
        ("Hulu Mill (Kemuning)", "", "Kemuning Co-composting Project", "name"),
        ("Satu", "Contoh Sawit Industri, PT", "Contoh Sawit Industri Co-Composting Project", "owner"),
        ("Kemuning Agro Jaya", "", "Kemuning Biogas Project", "part"),
        ("Contoh Kemuningsari", "", "Methane recovery at Contoh Kemunings...", "part"),
        ("Contoh Kemuning Tani", "", "Organic Waste Composting at CKT Palm Oil Mill", "initials"),
    ],
)
def test_a_title_is_found_by_the_name_in_it(name, owner, title, code):
    assert codes([site(name, owner=owner)], Activity("1", title, "verra")) == [{code}]


@pytest.mark.parametrize(
    ("name", "entry"),
    [
        ("Banyuasin", Activity("1", "Methane recovery at PT Lain, Musi Banyuasin", "iges")),
        ("Sawit Jaya", Activity("1", "Biogas at PT Kemuning Sawit Jaya", "iges")),
        ("Kemuning", Activity("1", "Kemuning Hydroelectric Power Plant", "iges")),
        ("Kemuning", Activity("1", "Kemuning Biogas Project", "iges", country="MY")),
        ("Palm Oil Mill", Activity("1", "Biogas at a Palm Oil Mill", "iges")),
    ],
)
def test_a_place_a_common_word_or_another_sector_is_no_match(name, entry):
    assert codes([site(name)], entry) == []


@pytest.mark.parametrize(
    ("name", "title"),
    [
        ("Kemuning", "Methane recovery in Kemuning, Riau"),
        ("Sekadau", "Methane recovery at Sekadau Palm Oil Mill"),
        ("Sekadau", "Sekadau Biogas Project"),
    ],
)
def test_a_mill_named_after_its_place_is_still_a_weak_match(name, title):
    [match] = screen([site(name, places=[name])], [Activity("1", title, "iges")])
    assert match.score < 0.45


def test_a_miscoded_methodology_does_not_hide_a_wastewater_project():
    entry = Activity("1", "KEMUNING WASTEWATER TREATMENT", "verra", sector="AMS-II.H.; Transport")
    assert codes([site("Kemuning")], entry) == [{"name"}]


def test_every_pair_within_a_kilometre_is_found_also_across_the_date_line():
    chance = random.Random(1)
    points = [Point(-16.8 + chance.random() / 15, (359.97 + chance.random() / 15) % 360 - 180) for _ in range(60)]
    near = {
        (f"S{a}", f"S{b}")
        for (a, p), (b, q) in combinations(enumerate(points), 2)
        if GEOD.inv(p[1], p[0], q[1], q[0])[2] <= 1000
    }
    assert len(near) > 50
    assert {(m.a.id, m.b.id) for m in screen([site(f"S{n}", point) for n, point in enumerate(points)])} == near


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        (site("Dua", east(999.9)), [{"within_1_km"}]),
        (site("Dua", east(1000.1)), []),
        (site("Dua", Point(0.51, 101.46)), [{"rounded"}]),
        (site("Dua", Point(0.51, 101.45)), [{"within_1_km", "rounded_near"}]),
        (site("Dua", HERE.mirrored), [{"lost_minus"}]),
        (site("Dua", east(1500), boundary=[east(900), east(2000), Point(0.52, 101.46)]), [{"within_1_km"}]),
        (site("CONTOH SAWITT, PT", east(4000)), [{"same_name", "nearby"}]),
        (site("Contoh Sawit", east(90_000), "PT Induk"), [{"same_name", "same_owner"}]),
        (site("Contoh Sawit", east(90_000), "PT Lain"), []),
        (site("Contoh Sawit 2", east(90_000), "PT Induk"), []),
        (site("Dua", east(90_000), outside_ids=[outside_id("0866", "Verra")]), [{"same_id"}]),
    ],
)
def test_two_sites_match_by_place_name_owner_or_id(other, expected):
    assert codes([site("PT. Contoh Sawit", owner="Induk Tbk", outside_ids=[outside_id("VCS 866")]), other]) == expected


def test_the_same_number_in_two_registries_is_not_the_same_id():
    mill = site("Satu", outside_ids=[outside_id("7553", "Gold Standard")])
    entries = [
        Activity("7553", "Hydro", key, outside_ids=[outside_id("7553", key)]) for key in ("cdm", "gold_standard")
    ]
    assert [match.b.registry for match in screen([mill], entries)] == ["gold_standard"]


def test_a_project_of_the_unfccc_feed_is_matched_once_at_its_nearest_point():
    points = [("Location A of 0042", "0,0"), ("Location B of 0042", "101.4471,0.5123"), ("Location C of 0042", "1,102")]
    states = "".join(
        f'<state id="point"><name>{label}: Biogas &#150; Bundled ... (SMALL, 100)</name><loc>{loc}</loc></state>'
        for label, loc in points
    )
    listing = read_feed(f"<countrydata>{states}</countrydata>".encode(), "feed.xml")
    [match] = screen([site("Satu")], listing.activities)
    assert (match.b.id, match.b.name, match.distance_m) == ("0042", "Biogas – Bundled ...", 0)
    assert [str(note)[-2:] for note in listing.notes] == ["l.", "1.", "1."]

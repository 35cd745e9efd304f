from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculation.messages import InputError
from cpas.places.boundaries import parse_boundary
from cpas.places.coordinates import Point, parse_position
from cpas.places.countries import country_at, country_names, time_zone_at
from cpas.places.country_catalogue import TRANSLATED
from cpas.places.distances import distance_m, nearest_distance_m, rounding_m
from cpas.places.locator import locator_svg
from cpas.places.positions import Territory, check_position
from cpas.screening.listings import read_sites

SQUARE = [Point(0.5, 101.5), Point(0.5, 101.51), Point(0.51, 101.51), Point(0.51, 101.5)]


@pytest.mark.parametrize(
    "typed",
    [
        ["-0.5075, 101.4475"],
        ["-0.5075,101.4475"],
        ["(−0.5075\t101.4475)"],
        ["-0,5075 101,4475"],
        ["-0,5075, 101,4475"],
        ["-0,5075,101,4475"],
        ["-0,5075; 101,4475"],
        ["0°30'27\"S 101°26'51\"E"],
        ["0°30'27\"S101°26'51\"E"],
        ["0º 30’ 27,0” LS, 101º 26’ 51,0” BT"],
        ["101°26'51'' BT 00°30'27'' LS"],
        ["S 0 30 27 E 101 26 51"],
        ["S0°30.45' E101°26.85'"],
        ["-0°30'27\" 101°26'51\""],
        ["Lat: -0.5075 Long: 101.4475"],
        ["https://maps.example/place/@-0.5075,101.4475,15z"],
        ["0,5075 ls", "101,4475 bt"],
        ["-0:30:27", "101:26:51"],
        [-0.5075, 101.4475],
    ],
)
def test_every_usual_spelling_gives_the_same_position(typed):
    assert parse_position(*typed) == pytest.approx((-0.5075, 101.4475))


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        (["0,51"], "cannot be read"),
        (["1 2 3"], "cannot be read"),
        (["0°75'0\" LU", "101"], "below 60"),
        (["-0.5 LU", "101"], "contradicts"),
        (["0.5 LU", "1.5 LS"], "one latitude"),
        (["101.4475, -0.5075"], "swapped. Did you mean -0.507500, 101.447500"),
        (["95", "200"], "between -90 and 90"),
        (["nan", "inf"], "“NAN” is not a coordinate.*\n“INF”"),
    ],
)
def test_a_doubtful_position_is_refused_with_its_cause(typed, cause):
    with pytest.raises(InputError, match=cause):
        parse_position(*typed)


@settings(max_examples=60, deadline=None)
@given(st.floats(-89, 89), st.floats(-179, 179))
def test_a_printed_position_reads_back(latitude, longitude):
    point = Point(latitude, longitude)
    assert parse_position(str(point.dms)) == pytest.approx(point, abs=2e-5)
    assert parse_position(str(point)) == pytest.approx(point, abs=1e-6)


@pytest.mark.parametrize(
    ("point", "cause"),
    [
        (Point(0, 0), "not a real position"),
        (Point(101.4, 0.5), "swapped"),
        (Point(-10, 95), "at sea"),
        (Point(-5, 110), "at sea"),  # the Java Sea, which keeps Jakarta's time
        (Point(3.139, 101.687), "in Malaysia, not in Indonesia"),
        (Point(4.9, 105.2), "minus sign lost? -4.900000, 105.200000"),
    ],
)
def test_an_impossible_position_is_an_error(point, cause):
    assert cause in " ".join(map(str, check_position(point, Territory()).errors))


def test_only_a_doubt_that_changes_the_answer_is_a_warning():
    assert check_position(Point(0.51, 101.45), Territory()) == ([], [])
    assert "outside the programme's boundary" in str(check_position(Point(4.2, 96.3), Territory()).warnings[0])
    assert "rounded" in str(check_position(Point(4.5, 97.0), Territory()).warnings[0])


def test_a_point_gives_its_country_and_time_zone():
    assert time_zone_at(Point(-0.5, 117.15)) == "Asia/Makassar"
    assert [country_at(Point(*city)) for city in [(21.03, 105.85), (15.23, 104.86), (1.55, 110.35)]] == [
        "VN",
        "TH",
        "MY",
    ]


def test_distances_are_geodesic_and_taken_between_nearest_points():
    assert distance_m(Point(0, 100), Point(0, 101)) == pytest.approx(111_319.49, abs=0.01)
    assert distance_m(Point(0, 100), Point(1, 100)) == pytest.approx(110_574.39, abs=0.01)
    assert nearest_distance_m(SQUARE, [Point(0.505, 101.515)]) == pytest.approx(556.6, abs=0.1)
    assert nearest_distance_m([Point(0.505, 101.505)], SQUARE) == 0
    assert (rounding_m(Point(0.51, 101.45)), rounding_m(Point(0.5123, 101.45))) == (pytest.approx(784.5, abs=1), 0)


@pytest.mark.parametrize(
    "text",
    [
        "0.5, 101.5\n0.5, 101.51\n\n0.51, 101.51\n0.51, 101.5",
        "POLYGON ((101.5 0.5, 101.51 0.5, 101.51 0.51, 101.5 0.51, 101.5 0.5))",
        '{"type": "Polygon", "coordinates": [[[101.5,0.5],[101.51,0.5],[101.51,0.51],[101.5,0.51],[101.5,0.5]]]}',
        "<Polygon><outerBoundaryIs> <LinearRing> <coordinates>101.5,0.5,0 101.51,0.5,0 101.51,0.51,0 101.5,0.51,0"
        "</coordinates></LinearRing></outerBoundaryIs></Polygon>",
    ],
)
def test_a_boundary_is_typed_or_pasted(text):
    assert parse_boundary(text) == SQUARE


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0.5, 101.5\nhere\n0.51, 101.51\nthere", "Line 2.*\nLine 4"),
        ("0.5, 101.5\n0.51, 101.51\n0.5, 101.51\n0.51, 101.5", "crosses itself"),
        ("0.5, 101.5\n0.5, 101.51\n-0.51, 101.51", "km across"),
        ("0.5, 101.5", "between 3"),
        ("{not json", "one polygon"),
    ],
)
def test_a_bad_boundary_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_boundary(text)


def test_the_locator_marks_the_site_within_the_boundary():
    svg = ElementTree.fromstring(locator_svg(Point(-2.5, 119), Territory()))
    _sea, coast, _boundary, site, _credit = svg
    assert (float(site.get("cx")), float(site.get("cy"))) == (320, pytest.approx(int(svg.get("height")) / 2, abs=0.5))
    assert coast.get("d").count("M") > 50


def test_hemispheres_and_countries_can_be_told_in_another_language():
    words = {"%(angle)s S": "%(angle)s LS", "%(angle)s E": "%(angle)s BT", "Philippines": "Filipina"}

    def translate(text):
        return words.get(text, text)

    assert Point(-0.5075, 101.4475).dms.render(translate) == "0°30′27.0″ LS, 101°26′51.0″ BT"
    assert "is in Filipina," in check_position(Point(7.2, 125.4), Territory()).errors[0].render(translate)
    assert set(TRANSLATED) < set(country_names().values())


@pytest.mark.parametrize(("written", "meant"), [("5e-05", 0.00005), ("-5,1E-04", -0.00051), ("-.5", -0.5), ("1.", 1)])
def test_a_latitude_is_read_as_programs_write_it(written, meant):
    assert parse_position(written, "1.014471E+02") == (meant, 101.4471)


def test_a_site_needs_only_an_id_and_a_position_and_its_header_may_say_south():
    (site,) = read_sites(b"ID,Lintang (LS),Bujur\nK1,5e-05,101.4471\n", "sites.csv")
    assert (site.id, site.points) == ("K1", [(-0.00005, 101.4471)])

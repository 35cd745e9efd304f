"""Geodesic distances on WGS 84, between points and between boundaries."""

import math
from collections.abc import Sequence

import shapely
from pyproj import Geod

from cpas.places.coordinates import Point

WGS84 = Geod(ellps="WGS84")
SHORTEST_DEGREE_M = 110_574


def distance_m(a: Point, b: Point) -> float:
    return WGS84.inv(a.longitude, a.latitude, b.longitude, b.latitude)[2]


def nearest_distance_m(a: Sequence[Point], b: Sequence[Point]) -> float:
    """Between two sites at their nearest points. Each is one point or a boundary's corners; overlap gives 0."""
    if len(a) == len(b) == 1:
        return distance_m(a[0], b[0])
    origin = a[0]

    def flat(corners: Sequence[Point]) -> shapely.Geometry:
        """Azimuthal equidistant about the origin: true to millimetres over a few kilometres."""
        lines = [WGS84.inv(origin.longitude, origin.latitude, corner[1], corner[0]) for corner in corners]
        xy = [(far * math.sin(math.radians(way)), far * math.cos(math.radians(way))) for way, _, far in lines]
        return shapely.Polygon(xy) if len(xy) > 2 else shapely.MultiPoint(xy)

    return flat(a).distance(flat(b))


def surroundings(corners: Sequence[Point], radius_m: float) -> list[tuple[float, float, float, float]]:
    """Boxes (west, south, east, north) that hold all within the radius: two where it crosses the date line."""
    latitudes, longitudes = zip(*corners, strict=True)
    tall = radius_m / SHORTEST_DEGREE_M
    south, north = min(latitudes) - tall, max(latitudes) + tall
    wide = tall / math.cos(math.radians(min(max(-south, north), 89.999)))
    west, east = min(longitudes) - wide, max(longitudes) + wide
    turns = [0] + [360] * (west < -180) + [-360] * (east > 180)
    return [(west + turn, south, east + turn, north) for turn in turns]


def rounding_m(point: Point) -> float:
    """How far off a point may be if it was rounded to two decimals or to whole minutes; 0 for a finer one."""
    for steps_per_degree in (100, 60):
        if all(abs(angle * steps_per_degree - round(angle * steps_per_degree)) < 5e-5 for angle in point):
            half = 0.5 / steps_per_degree
            return distance_m(point, Point(point.latitude - math.copysign(half, point.latitude), point[1] + half))
    return 0.0

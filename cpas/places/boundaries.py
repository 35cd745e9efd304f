"""A site's boundary: typed as corners, or pasted as GeoJSON, KML or WKT."""

import re
from collections.abc import Sequence

import shapely

from calculation.messages import InputError, Message, gettext_noop
from cpas.places.coordinates import Point, off_the_earth_message, parse_position
from cpas.places.distances import distance_m

MOST_CORNERS = 1000
WIDEST_KM = 20


def parse_boundary(text: str) -> list[Point]:
    """The corners in order, the first not repeated; none for a blank. Raises InputError."""
    if not (text := text.strip()):
        return []
    corners = drawn_corners(text) if re.match(r"[{<]|(MULTI)?POLYGON", text.upper()) else typed_corners(text)
    if corners[0] == corners[-1]:
        corners.pop()
    if not 3 <= len(corners) <= MOST_CORNERS:
        raise InputError(Message(gettext_noop("A boundary needs between 3 and %(most)s corners."), most=MOST_CORNERS))
    if not all(corner.exists for corner in corners):
        raise InputError(off_the_earth_message())
    if max(distance_m(corners[0], corner) for corner in corners) > WIDEST_KM * 1000:
        template = gettext_noop("The boundary is more than %(km)s km across. Check each corner's digits and sign.")
        raise InputError(Message(template, km=WIDEST_KM))
    if not shapely.Polygon(corners).is_valid:
        raise InputError(Message(gettext_noop("The boundary crosses itself. List the corners in order around it.")))
    return corners


def format_boundary(corners: Sequence[Sequence[float]]) -> str:
    return "\n".join(str(Point(*corner)) for corner in corners)


def typed_corners(text: str) -> list[Point]:
    corners, problems = [], []
    for number, line in enumerate(text.splitlines()[: 2 * MOST_CORNERS + 2], 1):
        try:
            corners += [parse_position(line)] if line.strip() else []
        except InputError as error:
            template = gettext_noop("Line %(line)s: %(problem)s")
            problems += [Message(template, line=number, problem=problem) for problem in error.problems]
    if problems:
        raise InputError(*problems)
    return corners


def drawn_corners(text: str) -> list[Point]:
    """These formats all put the longitude first."""
    try:
        if text.startswith("<"):
            rings = re.findall(r"<outerBoundaryIs>\s*<LinearRing>[^c]{0,200}coordinates>([^<]*)", text)
            shapes = [shapely.Polygon([[*map(float, xyz.split(","))] for xyz in ring.split()]) for ring in rings]
        else:
            shape = shapely.from_geojson(text) if text.startswith("{") else shapely.from_wkt(text)
            shapes = list(shapely.get_parts(shapely.get_parts(shape)))
    except (ValueError, shapely.errors.ShapelyError):
        shapes = []
    polygons = [shape for shape in shapes if shape.geom_type == "Polygon" and not shape.is_empty]
    if len(polygons) != 1:
        raise InputError(Message(gettext_noop("The pasted GeoJSON, KML or WKT must hold exactly one polygon.")))
    return [Point(latitude, longitude) for longitude, latitude, *_ in polygons[0].exterior.coords]

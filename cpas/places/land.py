"""Land outlines from Natural Earth (public domain), simplified by tools/simplify_land.py."""

import json
import lzma
from functools import cache
from importlib.resources import files

import numpy as np
import shapely

from cpas.places.coordinates import Point
from cpas.places.distances import distance_m

STEPS_PER_DEGREE = 500


@cache
def landmasses() -> tuple[list[str], shapely.STRtree]:
    """Each country's name once per polygon, and the polygons."""
    stored = json.loads(lzma.decompress((files("cpas.places") / "land.json.xz").read_bytes()))
    rings = [np.reshape(steps, (-1, 2)).cumsum(axis=0) / STEPS_PER_DEGREE for _, steps in stored]
    return [name for name, _ in stored], shapely.STRtree([shapely.Polygon(ring) for ring in rings])


def nearest_land(point: Point) -> tuple[str, float]:
    """The nearest country's name and the metres to its coast; 0 on land."""
    names, tree = landmasses()
    spot = shapely.Point(point.longitude, point.latitude)
    if len(under := tree.query(spot, predicate="intersects")):
        return names[under[0]], 0.0
    index = tree.nearest(spot)
    longitude, latitude = shapely.shortest_line(spot, tree.geometries[index]).coords[1]
    return names[index], distance_m(point, Point(latitude, longitude))


def outlines(west: float, south: float, east: float, north: float, pixels: int = 8000) -> list[list[Point]]:
    """The land within a box as rings, with the detail that shows when it is drawn this wide."""
    tree = landmasses()[1]
    pieces = tree.geometries[np.sort(tree.query(shapely.box(west, south, east, north)))]
    pieces = shapely.intersection(shapely.make_valid(pieces), shapely.box(west, south, east, north))
    pieces = shapely.get_parts(shapely.get_parts(shapely.simplify(pieces, (east - west) / pixels)))
    return [
        [Point(round(y, 3), round(x, 3)) for x, y in piece.exterior.coords[:-1]]
        for piece in pieces
        if piece.geom_type == "Polygon" and not piece.is_empty
    ]

"""Whether a position can be that of a plant in the programme."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from calculation.messages import Message, gettext_noop
from cpas.places.coordinates import Point, off_the_earth_message, swapped_message
from cpas.places.countries import country_at, country_label
from cpas.places.distances import nearest_distance_m, rounding_m, surroundings
from cpas.places.land import nearest_land

# The coastline is good to a kilometre or two, so a point just off it gets only a warning.
OFFSHORE_M = 2000
AT_SEA_M = 6000


@dataclass(frozen=True)
class Territory:
    """A programme's host country (ISO 3166 two-letter code) and boundary. The defaults are the PoA-DD's."""

    country: str = "ID"
    south: float = -11
    north: float = 6
    west: float = 97
    east: float = 141

    def in_boundary(self, point: Point) -> bool:
        return self.south <= point.latitude <= self.north and self.west <= point.longitude <= self.east

    def in_host_country(self, point: Point) -> bool:
        return point.exists and country_at(point) == self.country

    def on_land(self, point: Point) -> bool:
        return self.in_host_country(point) and nearest_land(point)[1] <= AT_SEA_M


class PositionCheck(NamedTuple):
    errors: list[Message]
    warnings: list[Message]


def check_position(point: Point, territory: Territory, boundary: Sequence[Point] = ()) -> PositionCheck:
    """Errors mean that the position is wrong. Outside the programme's boundary is a warning: eligibility judges it."""
    if error := position_error(point, territory):
        return PositionCheck([error, *lost_minus(point, territory)], [])
    errors, warnings = [], []
    if boundary and (gap_m := nearest_distance_m([point], boundary)) > 1000:
        template = gettext_noop("The position lies %(km)s km outside the site's own boundary.")
        errors.append(Message(template, km=gap_m / 1000))
    if (offshore_m := nearest_land(point)[1]) > OFFSHORE_M:
        template = gettext_noop("The position seems to be %(km)s km off the coast. Check it on the map.")
        warnings.append(Message(template, km=round(offshore_m / 1000)))
    if not territory.in_boundary(point):
        warnings += [Message(gettext_noop("The position is outside the programme's boundary."))]
        warnings += lost_minus(point, territory)
    if doubt_m := rounding_m(point):
        west, south, east, north = surroundings([point], doubt_m)[0]
        if len({territory.in_boundary(Point(y, x)) for y in (south, north) for x in (west, east)}) > 1:
            template = gettext_noop(
                "The position is rounded and may be %(metres)s m off, enough to cross the programme's boundary. "
                "Give at least four decimals."
            )
            warnings.append(Message(template, metres=round(doubt_m)))
    return PositionCheck(errors, warnings)


def position_error(point: Point, territory: Territory) -> Message | None:
    if point == (0, 0):
        return Message(gettext_noop("0, 0 is not a real position: devices write it when they have none."))
    if territory.on_land(point):
        return None
    if territory.on_land(point.swapped):
        return swapped_message(point)
    if not point.exists:
        return off_the_earth_message()
    country = country_at(point)
    if not country or (nearest_land(point)[1] > AT_SEA_M):
        return Message(gettext_noop("%(position)s is at sea."), position=str(point))
    template = gettext_noop("%(position)s is in %(country)s, not in %(host)s.")
    return Message(template, position=str(point), country=country_label(country), host=country_label(territory.country))


def lost_minus(point: Point, territory: Territory) -> list[Message]:
    south, west = point.mirrored, Point(point.latitude, -point.longitude)
    options = [south] * (point.latitude > 0) + [west] * (point.longitude > 0) + [west.mirrored] * (min(point) > 0)
    template = gettext_noop("Was a minus sign lost? %(position)s is on land within the programme's boundary.")
    return [
        Message(template, position=str(option))
        for option in options
        if territory.in_boundary(option) and territory.on_land(option)
    ]

"""A point's time zone and, through it, its country. Territorial waters count as the country."""

from functools import cache
from importlib.resources import files

import tzfpy

from calculation.messages import Message
from cpas.places import land
from cpas.places.coordinates import Point

OTHER_NAMES = {"viet nam": "VN", "lao pdr": "LA", "myanmar": "MM", "timor-leste": "TL", "brunei darussalam": "BN"}


def tzdata_table(name: str) -> list[list[str]]:
    lines = (files("tzdata.zoneinfo") / name).read_text(encoding="utf-8").splitlines()
    return [line.split("\t") for line in lines if not line.startswith("#")]


@cache
def country_names() -> dict[str, str]:
    """English names by ISO 3166 two-letter code."""
    return {row[0]: row[1] for row in tzdata_table("iso3166.tab")}


def country_label(code: str) -> Message:
    """For pages. `cpas.places.country_catalogue` marks the names that a translation spells differently."""
    return Message(country_names().get(code, code))


@cache
def zone_countries() -> dict[str, str]:
    return {row[2]: row[0] for row in tzdata_table("zone.tab")}


@cache
def country_code(name: str) -> str:
    """The code for an English name or a code; "" if it is neither."""
    known = {text.casefold(): code for code, title in country_names().items() for text in (code, title)}
    return (known | OTHER_NAMES).get(name.strip().casefold(), "")


def time_zone_at(point: Point) -> str:
    return tzfpy.get_tz(point.longitude, point.latitude)


def country_at(point: Point) -> str:
    """The ISO 3166 two-letter code; "" on the high seas."""
    zone = time_zone_at(point)
    # Northern Vietnam keeps Bangkok's time.
    if zone == "Asia/Bangkok" and point.longitude > 102 and land.nearest_land(point)[0] == "Vietnam":
        return "VN"
    return zone_countries().get(zone, "")

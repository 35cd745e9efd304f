"""Coordinates as people type and paste them."""

import re
from contextlib import suppress
from typing import NamedTuple

from calculation.messages import InputError, Message, gettext_noop

# Indonesian: lintang utara and selatan, bujur timur and barat.
HEMISPHERES = {
    **dict.fromkeys(["N", "NORTH", "LU", "U", "UTARA"], "N"),
    **dict.fromkeys(["S", "SOUTH", "LS", "SELATAN"], "S"),
    **dict.fromkeys(["E", "EAST", "BT", "T", "TIMUR"], "E"),
    **dict.fromkeys(["W", "WEST", "BB", "B", "BARAT"], "W"),
}
MARKS = str.maketrans(
    dict.fromkeys("º˚⁰", "°")
    | dict.fromkeys("′’‘`´", "'")
    | dict.fromkeys("″”“", '"')
    | dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("()[]", " ")
)
NUMBER = r"\d{1,3}(?:[.,]\d+)?"
ANGLE = re.compile(
    rf"""(?P<before>[A-Z]+)?\ ?(?P<sign>[-+])?\ ?(?P<degrees>{NUMBER})
    (?:(?:\ ?[°:]\ ?|\ )(?P<minutes>{NUMBER})
        (?:(?:\ ?[':]\ ?|\ )(?P<seconds>{NUMBER})(?:\ ?")?|\ ?')?
    |\ ?°)?\ ?(?P<after>[A-Z]+)?""",
    re.VERBOSE,
)
PROGRAM_NUMBER = re.compile(r"[-+]?(?:\d(?:\.\d+)?[eE][-+]?\d{1,2}|\.\d+|\d{1,3}\.)")
MAP_LINK = re.compile(r"(?:@|[?&](?:q|ll|query)=|geo:)(-?\d+\.\d+)(?:,|%2C)\+?(-?\d+\.\d+)")
PINNED_LINK = re.compile(r"!3d(-?\d+\.\d+)!4d(-?\d+\.\d+)")
LONGEST_TEXT = 120


class Point(NamedTuple):
    """Degrees on WGS 84."""

    latitude: float
    longitude: float

    def __str__(self) -> str:
        return f"{self.latitude:.6f}, {self.longitude:.6f}"

    @property
    def mirrored(self) -> "Point":
        return Point(-self.latitude, self.longitude)

    @property
    def swapped(self) -> "Point":
        return Point(self.longitude, self.latitude)

    @property
    def exists(self) -> bool:
        return abs(self.latitude) <= 90 and abs(self.longitude) <= 180

    @property
    def dms(self) -> Message:
        def spell(degrees: float, positive: str, negative: str) -> Message:
            minutes, tenths = divmod(round(abs(degrees) * 36_000), 600)
            angle = f"{minutes // 60}°{minutes % 60:02}′{tenths / 10:04.1f}″"
            return Message(negative if degrees < 0 else positive, angle=angle)

        latitude = spell(self.latitude, gettext_noop("%(angle)s N"), gettext_noop("%(angle)s S"))
        longitude = spell(self.longitude, gettext_noop("%(angle)s E"), gettext_noop("%(angle)s W"))
        return Message("%(latitude)s, %(longitude)s", latitude=latitude, longitude=longitude)


class Angle(NamedTuple):
    degrees: float
    hemisphere: str


def tidy(text: str) -> str:
    text = text.translate(MARKS).upper().replace("''", '"')
    text = re.sub(r"\b(?:LATITUDE|LONGITUDE|LINTANG|BUJUR|LAT|LONG|LON|LNG)\b\.?\s?[:=]?", " ", text)
    text = re.sub(r"(?<=\d) ?(?:DEG|O)(?= ?\d)", "°", text)
    return " ".join(text.split())


def plain_decimal(text: str) -> str:
    """`5E-05` and `.5`, as programs write a latitude near the equator, in plain digits. Other text is left as it is."""
    number = text.strip().replace(",", ".")
    return f"{float(number):.10f}" if PROGRAM_NUMBER.fullmatch(number) else text


def read_angle(text: str) -> Angle:
    found = ANGLE.fullmatch(text.strip())
    letters = [word for word in (found["before"], found["after"]) if word] if found else []
    if not found or len(letters) > 1 or (letters and letters[0] not in HEMISPHERES):
        template = gettext_noop("“%(text)s” is not a coordinate. Write it like -0.5071 or 0°30'25.6\" LS.")
        raise InputError(Message(template, text=text[:LONGEST_TEXT]))
    parts = [part.replace(",", ".") for part in found.group("degrees", "minutes", "seconds") if part]
    if any("." in part for part in parts[:-1]) or any(float(part) >= 60 for part in parts[1:]):
        template = gettext_noop(
            "In “%(text)s”, minutes and seconds must be below 60, and only the last number may have decimals."
        )
        raise InputError(Message(template, text=text))
    hemisphere = HEMISPHERES[letters[0]] if letters else ""
    if (found["sign"], hemisphere) in {("-", "N"), ("-", "E"), ("+", "S"), ("+", "W")}:
        raise InputError(Message(gettext_noop("In “%(text)s”, the sign contradicts the hemisphere."), text=text))
    degrees = sum(float(part) / 60**place for place, part in enumerate(parts))
    return Angle(-degrees if found["sign"] == "-" or hemisphere in {"S", "W"} else degrees, hemisphere)


def join(first: Angle, second: Angle) -> Point:
    """Latitude comes first unless the hemispheres say otherwise."""
    if first.hemisphere in {"E", "W"} or second.hemisphere in {"N", "S"}:
        first, second = second, first
    if first.hemisphere in {"E", "W"} or second.hemisphere in {"N", "S"}:
        raise InputError(Message(gettext_noop("A position needs one latitude (N or S) and one longitude (E or W).")))
    return Point(first.degrees, second.degrees)


def split_pair(text: str) -> Point:
    """Try the cuts from the plainest separator to the vaguest, and accept only a single reading."""
    for separator in (r"[;/|]", r", ", r",", r" ", r"(?<=[A-Z\"])(?=[-\dA-Z])|(?<=[\d'\"°])(?=[A-Z])"):
        readings = set()
        for cut in re.finditer(separator, text):
            with suppress(InputError):
                readings.add(join(read_angle(text[: cut.start()]), read_angle(text[cut.end() :])))
        if len(readings) > 1:
            readings = {point for point in readings if point.exists}
        # "0,5071" is one number with a decimal comma, not a pair.
        if len(readings) == 1 and not re.fullmatch(rf"[-+]?{NUMBER}", text):
            return readings.pop()
        if readings:
            break
    template = gettext_noop(
        "“%(text)s” cannot be read as one latitude and one longitude. "
        "Write them like -0.5071, 101.4478 or 0°30'25.6\" LS; 101°26'52.1\" BT."
    )
    raise InputError(Message(template, text=text))


def read_point(text: str | float, longitude: str | float | None = None) -> Point:
    """Like `parse_position`, but the point may lie beyond the poles."""
    first, second = (f"{part:.10f}" if isinstance(part, float) else str(part) for part in (text, longitude))
    if longitude is not None and not (first.strip() and second.strip()):
        with suppress(InputError):
            return read_point(first.strip() or second)
        raise InputError(Message(gettext_noop("A position needs one latitude (N or S) and one longitude (E or W).")))
    if longitude is None:
        if link := PINNED_LINK.search(first) or MAP_LINK.search(first):
            return Point(float(link[1]), float(link[2]))
        return split_pair(tidy(first[: LONGEST_TEXT + 1]) + "…" * (len(first) > LONGEST_TEXT))
    angles, problems = [], []
    for part in (first, second):
        try:
            angles.append(read_angle(tidy(plain_decimal(part))))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return join(*angles)


def parse_position(text: str | float, longitude: str | float | None = None) -> Point:
    """Read a pasted pair or map link, or a latitude and a longitude given apart. Raises InputError."""
    point = read_point(text, longitude)
    if not point.exists:
        raise InputError(swapped_message(point) if point.swapped.exists else off_the_earth_message())
    return point


def swapped_message(point: Point) -> Message:
    template = gettext_noop("Latitude and longitude seem to be swapped. Did you mean %(position)s?")
    return Message(template, position=str(point.swapped))


def off_the_earth_message() -> Message:
    return Message(gettext_noop("A latitude lies between -90 and 90, and a longitude between -180 and 180."))

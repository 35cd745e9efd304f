"""What is compared: a site of the programme, or a project in a registry."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, Self

from calculation.messages import InputError, Message, gettext_noop
from cpas.places.coordinates import Point, read_point
from cpas.places.distances import rounding_m
from cpas.screening import vocabulary
from cpas.screening.names import name_key

REGISTRIES = {
    "cdm": "UNFCCC CDM",
    "iges": "IGES CDM database",
    "verra": "Verra",
    "gold_standard": "Gold Standard",
}
SCHEME_WORDS = {
    "uml": r"uml|universalmilllist|(?=po\d{10})",
    "iges": r"iges(?:cdmdatabase)?",
    "cdm": r"unfccc(?:cdm)?|cdm",
    "verra": r"verra(?:vcs)?|vcs",
    "gold_standard": r"goldstandard|gs",
}


def registry_label(registry: str) -> str:
    return REGISTRIES.get(registry, registry)


def entry_label(registry: str, entry_id: str) -> str:
    """`Verra 6027`; an ID that names its registry, like `IGES00948`, stands alone."""
    return entry_id if entry_id.casefold().startswith(registry) else f"{registry_label(registry)} {entry_id}"


def registry_key(name: str) -> str:
    """A known registry's key for any of its names; another registry keeps the name it was given."""
    plain = re.sub(r"[\W_]", "", name).casefold()
    return next((key for key in REGISTRIES if plain and re.fullmatch(SCHEME_WORDS[key], plain)), " ".join(name.split()))


def outside_id(value: str, scheme: str = "") -> str:
    """One spelling for an ID: `VCS 0866` and Verra's `866` are both `verra 866`. A bare number is "": anyone's."""
    value, scheme = (re.sub(r"[\W_]", "", text).casefold() for text in (value, scheme))
    for known, pattern in SCHEME_WORDS.items():
        if prefix := re.match(rf"(?:{pattern})(?:id|ref|no)?(?=(?:po)?\d+$)", value):
            return f"{known} {value[prefix.end() :].lstrip('0')}"
    known = next((known for known, pattern in SCHEME_WORDS.items() if scheme and re.fullmatch(pattern, scheme)), "")
    if value and (known or (scheme not in {"", "other"} and value.isdecimal())):
        return f"{known or scheme} {value.lstrip('0')}"
    return "" if value.isdecimal() else value


@dataclass
class Activity:
    """`registry` is "" for a site. `places` are its province and district; `sector` is its type and methodologies."""

    id: str
    name: str
    registry: str = ""
    aliases: list[str] = field(default_factory=list)
    owners: list[str] = field(default_factory=list)
    groups: list[str] = field(default_factory=list)
    places: list[str] = field(default_factory=list)
    outside_ids: list[str] = field(default_factory=list)
    points: list[Point] = field(default_factory=list)
    boundary: list[Point] = field(default_factory=list)
    country: str = ""
    sector: str = ""
    description: str = ""
    status: str = ""

    @cached_property
    def doubt_m(self) -> float:
        return max(map(rounding_m, self.points), default=0)

    @cached_property
    def shapes(self) -> list[list[Point]]:
        return [[point] for point in self.points] + [self.boundary] * bool(self.boundary)

    @cached_property
    def name_keys(self) -> dict[str, str]:
        return {key: name for name in reversed([self.name, *self.aliases]) if (key := name_key(name))}

    @cached_property
    def owner_keys(self) -> dict[str, str]:
        return {key: owner for owner in reversed(self.owners) if (key := name_key(owner))}

    @cached_property
    def relevance(self) -> float:
        """1 if it could be a mill's wastewater or methane project, least if it plainly is something else."""
        text = f"{self.name} {self.sector}"
        if vocabulary.MILL_SECTOR.search(text):
            return 1
        if vocabulary.OTHER_SECTOR.search(text):
            return 0.36
        return 1 if vocabulary.METHANE_SECTOR.search(text) else 0.75

    def to_json(self) -> dict[str, Any]:
        return {name: value for name in self.__dataclass_fields__ if (value := getattr(self, name))}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        points = {name: [Point(*pair) for pair in stored.get(name, [])] for name in ("points", "boundary")}
        facts: dict[str, Any] = {"id": "", "name": ""} | stored | points
        return cls(**facts)


def distinct(entries: Iterable[Activity]) -> list[Activity]:
    """The first of each project that several exports list, with what only the later ones know."""
    kept: dict[tuple[str, str, str], Activity] = {}
    for entry in entries:
        first = kept.setdefault((entry.registry, entry.id, name_key(entry.name)), entry)
        first.owners = list(dict.fromkeys(first.owners + entry.owners))
        first.points = list(dict.fromkeys(first.points + entry.points))
        first.description = first.description or entry.description
    return list(kept.values())


class Listing(NamedTuple):
    """What a file holds. `notes` say what was repaired or left out."""

    activities: list[Activity]
    notes: list[Message]
    registry: str = ""


def usable_point(texts: list[str], repairs: Counter[str]) -> Point | None:
    """A registry's position. Nobody here can correct it, so a fault is counted in `repairs` and the entry is kept."""
    try:
        point = read_point(*texts)
    except InputError:
        point = None
    if point and not point.exists and point.swapped.exists:
        repairs[gettext_noop("Positions with latitude and longitude swapped, and read swapped back: %(count)s.")] += 1
        return point.swapped
    if point and point.exists and point != (0, 0):
        return point
    repairs[gettext_noop("Positions that are 0, 0 or unreadable, so that only names are compared: %(count)s.")] += 1
    return None

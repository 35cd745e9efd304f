"""Matching by ID, distance and name. Each kind of evidence has an index, so the work grows with the number of sites."""

import math
import re
from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import shapely

from calculation.messages import Message, gettext_noop
from cpas.places.coordinates import Point
from cpas.places.distances import nearest_distance_m, surroundings
from cpas.screening.activities import Activity
from cpas.screening.names import NameIndex, Sighting, alike, name_key

SAME_SPOT_M = 1000
NEARBY_M = 10_000
FAR_M = 50_000
LOWEST_SCORE = 0.3
MILL = "mill #"

REASONS = {
    "same_id": gettext_noop("Both carry the ID %(id)s."),
    "same_mill": gettext_noop("The same mill feeds both."),
    "within_1_km": gettext_noop("They are %(metres)s m apart."),
    "rounded": gettext_noop("They are %(metres)s m apart, but a position is rounded: they may be within 1 km."),
    "rounded_near": gettext_noop("A position is rounded, so they may be more than 1 km apart."),
    "lost_minus": gettext_noop("If a latitude has lost its minus sign, they are %(metres)s m apart."),
    "nearby": gettext_noop("They are %(km)s km apart."),
    "nearby_project": gettext_noop("This wastewater or methane project is %(km)s km away."),
    "same_name": gettext_noop("They have the same name, “%(name)s”."),
    "similar_name": gettext_noop("The names “%(name)s” and “%(other)s” are nearly the same."),
    "same_owner": gettext_noop("They have the same owner, “%(name)s”."),
    "name": gettext_noop("The entry mentions the site's name, “%(name)s”."),
    "owner": gettext_noop("The entry mentions the owner, “%(name)s”."),
    "group": gettext_noop("The entry mentions the owner's group, “%(name)s”."),
    "part": gettext_noop("The entry mentions a part of “%(name)s”."),
    "initials": gettext_noop("The entry has the initials of “%(name)s”."),
    "place": gettext_noop("The entry mentions the place “%(name)s”, which is weak evidence."),
}
NAME_PARTS = re.compile(r"[()/;,]| [-–] ")
ROLE_WEIGHTS = {"name": 1, "owner": 0.85, "group": 0.55}
FIELD_WEIGHTS = {"title": 1, "owner": 0.95, "description": 0.7}


class Reason(NamedTuple):
    code: str
    strength: float
    message: Message


def reason(code: str, strength: float, **values: str | int | float) -> Reason:
    return Reason(code, strength, Message(REASONS[code], **values))


@dataclass
class Match:
    a: Activity
    b: Activity
    distance_m: float | None
    reasons: list[Reason]

    @property
    def score(self) -> float:
        """From 0 to 1, for ranking: every reason removes its share of the remaining doubt. Not a probability."""
        return round(1 - math.prod(1 - found.strength for found in self.reasons), 3)


class Index:
    """Activities found by ID and by place."""

    def __init__(self, activities: Sequence[Activity]) -> None:
        self.activities = activities
        self.by_id: dict[str, set[int]] = defaultdict(set)
        for number, activity in enumerate(activities):
            for key in activity.outside_ids:
                self.by_id[key].add(number)
        boxes = [(n, box) for n, one in enumerate(activities) for s in one.shapes for box in surroundings(s, 1)]
        self.numbers = [number for number, _ in boxes]
        self.tree = shapely.STRtree([shapely.box(*box) for _, box in boxes])

    def around(self, site: Activity, radius_m: float) -> set[int]:
        boxes = [box for shape in site.shapes for box in surroundings(shape, radius_m)]
        boxes += [box for point in site.points for box in surroundings([point.mirrored], SAME_SPOT_M)]
        near = {self.numbers[at] for box in boxes for at in self.tree.query(shapely.box(*box))}
        return near.union(*(self.by_id.get(key, ()) for key in site.outside_ids))


def gap_m(a: Sequence[Sequence[Point]], b: Sequence[Sequence[Point]]) -> float | None:
    return min((nearest_distance_m(one, other) for one in a for other in b), default=None)


def compare(a: Activity, b: Activity) -> Match:
    """What IDs and positions alone say."""
    gap = gap_m(a.shapes, b.shapes)
    reasons = [
        reason("same_mill", 1) if key.startswith(MILL) else reason("same_id", 1, id=key.upper().replace("_", " "))
        for key in a.outside_ids
        if key in b.outside_ids
    ]
    if gap is None:
        return Match(a, b, None, reasons)
    relevance = b.relevance if b.registry else 1
    if gap <= SAME_SPOT_M:
        reasons.append(reason("within_1_km", (0.9 - 0.25 * gap / SAME_SPOT_M) * relevance**0.5, metres=round(gap)))
        if gap + a.doubt_m + b.doubt_m > SAME_SPOT_M:
            reasons.append(reason("rounded_near", 0))
    elif gap <= SAME_SPOT_M + a.doubt_m + b.doubt_m:
        reasons.append(reason("rounded", 0.5 * relevance**0.5, metres=round(gap)))
    elif mirrored := [[p.mirrored] for p in a.points if any(p.latitude * q.latitude < 0 for q in b.points)]:
        flipped = gap_m(mirrored, b.shapes) or 0
        if flipped <= SAME_SPOT_M:
            reasons.append(reason("lost_minus", 0.45 * relevance**0.3, metres=round(flipped)))
    return Match(a, b, gap, reasons)


def kept(match: Match) -> bool:
    match.reasons.sort(key=lambda found: -found.strength)
    return match.score >= LOWEST_SCORE


class Sites(Index):
    """Sites, to be screened against each other."""

    def __init__(self, activities: Sequence[Activity]) -> None:
        super().__init__(activities)
        self.by_name: dict[tuple[str, str], set[int]] = defaultdict(set)
        for number, site in enumerate(activities):
            for pair in self.namings(site):
                self.by_name[pair].add(number)

    @staticmethod
    def namings(site: Activity) -> list[tuple[str, str]]:
        """Far apart, a name counts only with the same owner. A site with no owner goes by its own name."""
        return [(name, owner) for name in site.name_keys for owner in site.owner_keys or [name]]

    def matches(self, number: int, among: Container[int] | None = None) -> Iterator[Match]:
        site = self.activities[number]
        namesakes = set().union(*(self.by_name[pair] for pair in self.namings(site)))
        for other in sorted(self.around(site, NEARBY_M) | namesakes):
            if other != number and (among is None or other in among):
                match = compare(site, self.activities[other])
                close = match.distance_m is not None and match.distance_m <= NEARBY_M
                if match.reasons or close or other in namesakes:
                    match.reasons += self.likeness(match, close=close)
                if kept(match):
                    yield match

    @staticmethod
    def likeness(match: Match, *, close: bool) -> list[Reason]:
        a, b, found = match.a, match.b, []
        if same := sorted(a.name_keys.keys() & b.name_keys.keys()):
            found.append(reason("same_name", 0.7 if close or match.reasons else 0.45, name=a.name_keys[same[0]]))
        elif pairs := [(x, y) for x in a.name_keys for y in b.name_keys if alike(x, y)]:
            found.append(reason("similar_name", 0.5, name=a.name_keys[pairs[0][0]], other=b.name_keys[pairs[0][1]]))
        if owners := [name for key, name in a.owner_keys.items() if any(alike(key, o) for o in b.owner_keys)]:
            found.append(reason("same_owner", 0.2, name=owners[0]))
        if found and close and not match.reasons and match.distance_m:
            found.append(
                reason("nearby", 0.25 * (1 - match.distance_m / NEARBY_M), km=round(match.distance_m / 1000, 1))
            )
        return found


class Registries(Index):
    """The entries of registry exports. A site's matches do not depend on which other sites are screened."""

    def __init__(self, activities: Sequence[Activity]) -> None:
        super().__init__(activities)
        self.names = NameIndex(
            [
                {
                    "title": ", ".join([*entry.aliases, entry.name]),
                    "owner": ", ".join(entry.owners),
                    "description": entry.description if entry.relevance > 0.5 else "",
                }
                for entry in activities
            ]
        )

    def matches(self, site: Activity) -> Iterator[Match]:
        named = self.named(site)
        for number in sorted(self.around(site, NEARBY_M) | named.keys()):
            entry = self.activities[number]
            match = compare(site, entry)
            gap, placed = match.distance_m, bool(match.reasons)
            close = gap is not None and gap <= NEARBY_M
            trust = entry.relevance
            if placed or close:
                trust **= 0.5
            elif site.country and entry.country and site.country != entry.country:
                continue
            elif gap is not None and gap > FAR_M:
                trust *= 0.5  # not 0: registries have wrong coordinates too
            names = [found._replace(strength=found.strength * trust) for found in named.get(number, [])]
            # Hints such as a place or a common word add to other evidence, and never add up to a match.
            if placed or close or any(found.strength >= LOWEST_SCORE for found in names):
                match.reasons += names
            if gap and close and not placed and (entry.relevance == 1 or names):
                code, most = ("nearby_project", 0.5) if entry.relevance == 1 else ("nearby", 0.2)
                match.reasons.append(reason(code, most * (1 - 0.55 * gap / NEARBY_M), km=round(gap / 1000, 1)))
            if kept(match):
                yield match

    def named(self, site: Activity) -> dict[int, list[Reason]]:
        """Per entry, the best sighting of the site's name, of its owner, of its group and of its district."""
        places = {name_key(place) for place in site.places}
        roles = {"name": [site.name, *site.aliases], "owner": site.owners, "group": site.groups}
        best: dict[int, dict[str, Reason]] = defaultdict(dict)
        seen: dict[str, str] = {}

        def note(role: str, name: str, sighting: Sighting) -> None:
            strength = sighting.strength * ROLE_WEIGHTS[role] * FIELD_WEIGHTS[sighting.field]
            slot = role if sighting.how == "full" else sighting.how
            if slot not in best[sighting.entry] or strength > best[sighting.entry][slot].strength:
                best[sighting.entry][slot] = reason(slot, strength, name=name)

        for role, names in roles.items():
            for name in dict.fromkeys(part.strip() for whole in names for part in [whole, *NAME_PARTS.split(whole)]):
                if (key := name_key(name).rstrip("0123456789")) and seen.setdefault(key, role) == role:
                    for sighting in self.names.find(name, places):
                        if role != "group" or sighting.how in {"full", "part"}:
                            note(role, name, sighting)
        for place in site.places:
            for mention in self.names.mentions.get(name_key(place), ()):
                if mention.entry in best:
                    best[mention.entry].setdefault("place", reason("place", 0.1, name=place))
        for found in best.values():
            if "part" in found and any(found[r].strength > found["part"].strength for r in found.keys() & roles):
                del found["part"]
        return {entry: [r for r in found.values() if r.strength >= 0.05] for entry, found in best.items()}


def screen(sites: Sequence[Activity], entries: Sequence[Activity] = ()) -> list[Match]:
    """Every match among the sites and between a site and an entry, best first."""
    own, registries = Sites(sites), Registries(entries)
    matches = [match for number in range(len(sites)) for match in own.matches(number, range(number, len(sites)))]
    if entries:
        matches += [match for site in sites for match in registries.matches(site)]
    return sorted(matches, key=lambda match: (-match.score, match.a.id, match.b.registry, match.b.id))

"""Screening the programme's CPAs against each other and the imported registries, and resolving what it finds."""

import hashlib
import json
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date
from functools import lru_cache
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from calculation.messages import Message, gettext_noop
from cpas.admission.basis import review
from cpas.models.registry import Cpa, OutsideId, Programme, Supply
from cpas.models.screening import GIVEN_UP, Match, RegistryExport, Screening
from cpas.places.coordinates import Point
from cpas.places.positions import PositionCheck, check_position
from cpas.screening import matching
from cpas.screening.activities import REGISTRIES, Activity, distinct, outside_id, registry_label
from cpas.screening.names import name_key
from records.changes import change, snapshot
from records.jobs import progress
from records.models import StoredFile

MOVED_M = 50
BATCH = 50
# SQLite does not queue writers: a waiting one tries every 0.1 s, and must find the lock free.
TURN_FOR_OTHERS_S = 0.11
# A match as the fields of its record.
Facts = dict[str, Any]
_postponed: ContextVar[bool] = ContextVar("postponed", default=False)


def position_check(cpa: Cpa) -> PositionCheck:
    return check_position(cpa.position, Programme.current().territory, [Point(*pair) for pair in cpa.boundary])


def own_sites() -> tuple[list[int], matching.Sites]:
    """Every CPA, whatever its state, with the names and positions of its mills. Call it inside a transaction."""
    cpa = ("pk", "reference", "name", "owner", "implementer", "address", "boundary", "state", "latitude", "longitude")
    mill = ("cpa", "mill", "mill__name", "mill__owner", "mill__uml_id", "mill__latitude", "mill__longitude")
    tables: list[QuerySet] = [
        Cpa.objects.values_list(*cpa),
        Supply.objects.filter(removed=False).values_list(*mill),
        OutsideId.objects.filter(removed=False).values_list("cpa", "registry", "value"),
    ]
    return site_index(Programme.current().host_country, json.dumps([list(rows.order_by("pk")) for rows in tables]))


@lru_cache(maxsize=1)
def site_index(country: str, rows: str) -> tuple[list[int], matching.Sites]:
    """Keyed by the rows themselves, so it is never stale."""
    cpas, mills, ids = json.loads(rows)
    sites = {
        pk: Activity(
            reference,
            name,
            owners=[owner],
            groups=[implementer],
            places=[part.strip() for part in address.split(",")],
            outside_ids=[outside_id(reference)],
            points=[Point(*position)],
            boundary=[Point(*pair) for pair in boundary],
            country=country,
            status=state,
        )
        for pk, reference, name, owner, implementer, address, boundary, state, *position in cpas
    }
    for pk, mill, name, owner, uml_id, *position in mills:
        sites[pk].aliases.append(name)
        sites[pk].owners.append(owner)
        sites[pk].outside_ids += [f"{matching.MILL}{mill}", outside_id(uml_id, "uml")]
        sites[pk].points += [] if None in position else [Point(*position)]
    for pk, registry, value in ids:
        sites[pk].outside_ids.append(outside_id(value, registry))
    for site in sites.values():
        site.outside_ids = list(dict.fromkeys(filter(None, site.outside_ids)))
        site.points = list(dict.fromkeys(site.points))
    return list(sites), matching.Sites(list(sites.values()))


@lru_cache(maxsize=1)
def registry_index(hashes: tuple[str, ...]) -> matching.Registries:
    files = [StoredFile.objects.filter(sha256=sha256)[0] for sha256 in hashes]
    return matching.Registries(distinct(Activity.from_json(e) for file in files for e in json.loads(file.read())))


def exports_in_use() -> tuple[list[list], matching.Registries]:
    """What is covered, newest first, and the index of its entries."""
    exports = RegistryExport.objects.filter(state=RegistryExport.State.IN_USE)
    rows = list(exports.values_list("registry", "dated", "count", "entries__sha256"))
    return [[row[0], row[1].isoformat(), row[2]] for row in rows], registry_index(tuple(row[3] for row in rows))


@contextmanager
def screening_postponed() -> Iterator[None]:
    """For entering many CPAs at once. Call `screen_all` afterwards."""
    token = _postponed.set(True)
    try:
        yield
    finally:
        _postponed.reset(token)


def screen_cpa(cpa: Cpa, *, record: bool = False) -> None:
    """Bring the CPA's matches up to date, on both sides. A screening is recorded if anything changed, or on request."""
    if not _postponed.get():
        screen_batch([cpa.pk], record=record)


def screen_all() -> None:
    pks = list(Cpa.objects.values_list("pk", flat=True))
    for start in range(0, len(pks), BATCH):
        step = Message(gettext_noop("Screening CPA %(number)s of %(total)s"), number=start + 1, total=len(pks))
        progress(100 * start // len(pks), step)
        time.sleep(TURN_FOR_OTHERS_S if start else 0)
        screen_batch(pks[start : start + BATCH])


class Search:
    """Every CPA and registry entry as they stand. Make it inside a transaction."""

    def __init__(self) -> None:
        self.covered, self.registries = exports_in_use()
        every, self.sites = own_sites()
        self.pk_of = {site.id: pk for pk, site in zip(every, self.sites.activities, strict=True)}
        self.number_of = {pk: number for number, pk in enumerate(every)}

    def is_same_as(self, other: "Search") -> bool:
        return self.sites is other.sites and self.registries is other.registries

    def find(self, pk: int) -> tuple[list[Facts], list[Facts]]:
        """The CPA's matches, and those that other CPAs have with it."""
        number = self.number_of[pk]
        others = {self.pk_of[match.b.id]: match for match in self.sites.matches(number)}
        found = [stored(pk, match, other) for other, match in others.items()]
        found += [stored(pk, match) for match in self.registries.matches(self.sites.activities[number])]
        facing = [
            stored(other, match, pk)
            for other in others
            for match in self.sites.matches(self.number_of[other], among=[number])
        ]
        return found, facing


def screen_batch(pks: list[int], *, record: bool = False) -> None:
    """Searches without the write lock, and takes it only to store news."""
    with snapshot():
        search = Search()
        results = {pk: search.find(pk) for pk in pks}
        due = [pk for pk in pks if unsaved(pk, *results[pk], search.covered, record=record)]
    if not due:
        return
    with change():
        latest = Search()
        for pk in due:
            found, facing = results[pk] if latest.is_same_as(search) else latest.find(pk)
            news = unsaved(pk, found, facing, latest.covered, record=record)
            for each in news:
                each.save()
            for cpa in {each.cpa for each in news if isinstance(each, Match)}:
                review(cpa)


def unsaved(
    pk: int, found: list[Facts], facing: list[Facts], covered: list[list], *, record: bool
) -> list[Match | Screening]:
    """The records to save so that what is stored of a CPA's screening is what was found."""
    own = updated(found, Match.objects.filter(cpa=pk))
    news: list[Match | Screening] = [*own, *updated(facing, Match.objects.filter(other=pk))]
    last = Screening.objects.filter(cpa=pk).values_list("covered", "found").last()
    if record or own or last != (covered, len(found)):
        news.append(Screening(cpa_id=pk, covered=covered, found=len(found)))
    return news


def stored(cpa: int, match: matching.Match, other: int | None = None) -> Facts:
    entry = match.b
    identity = [other] if other else [entry.registry, entry.id, name_key(entry.name)]
    # That the other CPA was given up may be why a match was resolved, so its return is new evidence.
    alive = ["other_cpa_alive"] * bool(other and entry.status not in GIVEN_UP)
    return {
        "cpa_id": cpa,
        "key": hashlib.sha256(json.dumps(identity).encode()).hexdigest(),
        "other_id": other,
        "registry": entry.registry,
        "outside_id": entry.id,
        "title": entry.name,
        "details": {
            "owner": "; ".join(entry.owner_keys.values()),
            "sector": entry.sector[:300],
            "status": "" if other else entry.status,
            "points": [list(point) for point in entry.points[:50]],
        },
        "distance_m": match.distance_m,
        "score": match.score,
        "reasons": [reason.message.to_json() for reason in match.reasons],
        "evidence": sorted({reason.code for reason in match.reasons}) + alive,
        "current": True,
    }


def updated(found: list[Facts], before: Iterable[Match]) -> list[Match]:
    """The matches that are new, have changed or are no longer found, ready to be saved."""
    known, changed = {(match.cpa_id, match.key): match for match in before}, []
    for facts in found:
        match = known.pop((facts["cpa_id"], facts["key"]), None) or Match()
        if any(getattr(match, name) != value for name, value in facts.items()):
            for name, value in facts.items():
                setattr(match, name, value)
            if match.state in (Match.State.DISTINCT, Match.State.COMPATIBLE) and has_outgrown_resolution(match):
                match.state = Match.State.OPEN
            changed.append(match)
    for match in known.values():
        if match.current:
            match.current = False
            changed.append(match)
    return changed


def has_outgrown_resolution(match: Match) -> bool:
    seen_m = match.resolved_on["distance_m"]
    closer = match.distance_m is not None and seen_m is not None and match.distance_m < seen_m - MOVED_M
    return closer or not set(match.evidence) <= set(match.resolved_on["evidence"])


def resolve(match: Match, state: str, reason: str, user: User) -> None:
    """Decide a match. That two CPAs are different sites holds for both of them."""
    if state not in Match.State.values or not reason.strip():
        raise ValidationError(_("Choose a decision and give the reason for it."))
    with change():
        match.refresh_from_db()
        sides = [match]
        if match.other_id and state == Match.State.DISTINCT:
            sides += Match.objects.filter(cpa=match.other_id, other=match.cpa_id, state=Match.State.OPEN)
        elif match.other_id and match.state == Match.State.DISTINCT:
            for facing in Match.objects.filter(cpa=match.other_id, other=match.cpa_id, state=Match.State.DISTINCT):
                facing.state = Match.State.OPEN
                facing.save()
                review(facing.cpa)
        for side in sides:
            side.state, side.resolution = state, reason.strip()
            side.resolved_by, side.resolved_at = user, timezone.now()
            side.resolved_on = {"evidence": side.evidence, "distance_m": side.distance_m}
            side.save()
            review(side.cpa)


def obstacles(cpa: Cpa) -> list[Message]:
    """What keeps the CPA from being included, judged on today's data."""
    screen_cpa(cpa)
    templates = {
        Match.State.OPEN.value: gettext_noop("The match with %(other)s, “%(title)s”, is not resolved."),
        Match.State.CONFIRMED.value: gettext_noop("It would be counted twice with %(other)s, “%(title)s”."),
    }
    blocking = Match.objects.blocking().filter(cpa=cpa)
    return position_check(cpa).errors + [Message(templates[m.state], other=m.label, title=m.title) for m in blocking]


class Coverage(NamedTuple):
    """`dated` is the day of the newest export, and None where the registry was not screened."""

    label: str
    dated: date | None
    entries: int


def coverage(cpa: Cpa | None = None) -> list[Coverage]:
    """What the CPA's last screening covered, or without a CPA what is in use. Expected registries are always listed."""
    if cpa:
        last = Screening.objects.filter(cpa=cpa).last()
        covered = [
            (registry, date.fromisoformat(day), count) for registry, day, count in (last.covered if last else [])
        ]
    else:
        in_use = RegistryExport.objects.filter(state=RegistryExport.State.IN_USE)
        covered = list(in_use.values_list("registry", "dated", "count"))
    exports: dict[str, list[tuple[date, int]]] = defaultdict(list, {registry: [] for registry in REGISTRIES})
    for registry, dated, count in covered:
        exports[registry].append((dated, count))
    return [Coverage(registry_label(key), *(its[0] if its else (None, 0))) for key, its in exports.items()]

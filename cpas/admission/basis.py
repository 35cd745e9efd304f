"""What an inclusion rested on, and reopening it when that changes. Reads stored rows only, so anyone may call it."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from django.db.models import Model

from calculation.messages import Message, gettext_noop
from cpas.models.admission import Alternative, Attestation, Barrier, Inclusion, InvestmentAnalysis, SiteFacts
from cpas.models.registry import Cpa, CreditingPeriod, OutsideId, Programme
from cpas.models.screening import Match, NearbyActivity, Subsystem
from records.changes import change, snapshot

PARTS = {
    "identity": gettext_noop("Name, owner, implementer or outside IDs"),
    "position": gettext_noop("Position or boundary"),
    "mills": gettext_noop("Mills"),
    "crediting": gettext_noop("Crediting period"),
    "matches": gettext_noop("Possible duplicates"),
    "programme": gettext_noop("Programme limits, boundary or dates"),
    "design": gettext_noop("Plant description"),
    "estimate": gettext_noop("Estimate"),
    "debundling": gettext_noop("Debundling"),
    "facts": gettext_noop("Site facts"),
    "attestations": gettext_noop("Attestations"),
    "additionality": gettext_noop("Additionality"),
}
# A running CPA was assessed elsewhere: here it rests on its registry entry alone.
REGISTRY_PARTS = ("identity", "position", "mills", "crediting", "matches")
# Hashing a field that stored inclusions did not hash would reopen them all.
UNHASHED = [Attestation._meta.get_field("design")]
UNSIGNED = ("collecting", "submitted", "audited")


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=str).encode()).hexdigest()


def current_basis(cpa: Cpa) -> dict[str, str]:
    """The SHA-256 of each part."""

    def rows(model: type[Model], *joined: str, **where: Any) -> list[Any]:
        names = [field.attname for field in model._meta.fields if field not in UNHASHED]
        return list(model._base_manager.filter(cpa=cpa, **where).order_by("pk").values_list(*names, *joined))

    programme = Programme.current()
    limits = (programme.limit_t, float(programme.limit_mwe), float(programme.limit_mwth))
    box = [float(edge) for edge in (programme.north, programme.south, programme.west, programme.east)]
    mill = ("mill__name", "mill__owner", "mill__uml_id", "mill__latitude", "mill__longitude", "start", "end")
    parts = {
        "identity": [cpa.name, cpa.owner, cpa.implementer, cpa.industry, rows(OutsideId, removed=False)],
        "position": [cpa.latitude, cpa.longitude, cpa.boundary],
        "mills": list(cpa.supplies.filter(removed=False).order_by("pk").values_list(*mill)),
        "crediting": rows(CreditingPeriod),
        "matches": sorted(Match.objects.blocking().filter(cpa=cpa).values_list("key", flat=True)),
        "design": cpa.designs.values_list("pk", "description").last(),
        "estimate": cpa.estimates.values_list("figures", "years").last(),
        "debundling": [rows(Subsystem), rows(NearbyActivity)],
        "programme": [programme.host_country, box, programme.start, programme.years, limits],
        "facts": rows(SiteFacts, "document__withdrawn"),
        "attestations": rows(Attestation, "document__withdrawn", superseded=False),
        "additionality": [
            rows(Alternative, removed=False),
            rows(Barrier, "document__withdrawn", removed=False),
            rows(InvestmentAnalysis, "document__withdrawn"),
        ],
    }
    return {name: digest(part) for name, part in parts.items()}


class Standing(NamedTuple):
    """A CPA and its latest inclusion as they are stored, and what they should say."""

    cpa: Cpa
    inclusion: Inclusion | None
    changed: list[str]
    reopened: bool

    @property
    def is_stored(self) -> bool:
        return not self.inclusion or (self.inclusion.changed, self.cpa.reopened) == (self.changed, self.reopened)


def _standing(pk: int) -> Standing:
    cpa = Cpa.objects.get(pk=pk)
    inclusion = cpa.inclusions.last()
    if inclusion is None:
        return Standing(cpa, None, [], False)
    now = current_basis(cpa)
    changed = [
        part
        for part in PARTS
        if part in inclusion.changed or (part in inclusion.basis and now[part] != inclusion.basis[part])
    ]
    reopened = bool(changed) and (not cpa.is_closed or cpa.periods.credited().filter(state__in=UNSIGNED).exists())
    return Standing(cpa, inclusion, changed, reopened)


def review(cpa: Cpa) -> list[str]:
    """Reopen an included CPA whose basis has changed, and name the changed parts. Call it after such a change.

    Undoing the change does not close the assessment again; only a manager does. A CPA that has left
    stays subject to this while it has periods to sign off. The write lock is taken only if there is news to store.
    """
    with snapshot():
        found = _standing(cpa.pk)
    if not found.is_stored:
        with change():
            found = _standing(cpa.pk)
            assert found.inclusion
            found.inclusion.changed, found.cpa.reopened = found.changed, found.reopened
            found.inclusion.save()
            found.cpa.save()
    if found.inclusion:
        cpa.reopened = found.reopened
    return found.changed if found.reopened else []


def review_matched(cpa: Cpa) -> None:
    """Once a CPA is included, the open matches that other included CPAs have with it start to count."""
    for other in Cpa.objects.filter(matches__other=cpa, included_on__isnull=False):
        review(other)


@contextmanager
def changing(cpa: Cpa) -> Iterator[None]:
    """A change to something that an inclusion may rest on."""
    with change():
        cpa.refresh_from_db()
        yield
        review(cpa)


def holds_on(cpa: Cpa) -> list[Message]:
    """Why this CPA's reports may not be signed off now."""
    holds = []
    if cpa.state == Cpa.State.SUSPENDED:
        holds.append(Message(gettext_noop("The CPA is suspended: %(reason)s"), reason=cpa.state_reason))
    if review(cpa):
        holds.append(Message(gettext_noop("The CPA's assessment is reopened. A manager must confirm its inclusion.")))
    return holds

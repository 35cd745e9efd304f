"""What an inclusion rested on, and reopening it when that changes. Reads stored rows only, so anyone may call it."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db.models import Model

from calculation.messages import Message, gettext_noop
from cpas.models.admission import Alternative, Attestation, Barrier, InvestmentAnalysis, SiteFacts
from cpas.models.registry import Cpa, CreditingPeriod, OutsideId, Programme
from cpas.models.screening import Match, NearbyActivity, Subsystem
from records.changes import change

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
UNSIGNED = ("collecting", "submitted", "audited")


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=str).encode()).hexdigest()


def current_basis(cpa: Cpa) -> dict[str, str]:
    """The SHA-256 of each part."""

    def rows(model: type[Model], *joined: str, **where: Any) -> list[Any]:
        names = [field.attname for field in model._meta.fields]
        return list(model._base_manager.filter(cpa=cpa, **where).order_by("pk").values_list(*names, *joined))

    programme = Programme.current()
    limits = (programme.limit_t, float(programme.limit_mwe), float(programme.limit_mwth))
    box = [float(edge) for edge in (programme.north, programme.south, programme.west, programme.east)]
    mill = ("mill__name", "mill__owner", "mill__uml_id", "mill__latitude", "mill__longitude", "start", "end")
    blocking = Match.objects.standing().filter(cpa=cpa, state__in=[Match.State.OPEN, Match.State.CONFIRMED])
    parts = {
        "identity": [cpa.name, cpa.owner, cpa.implementer, cpa.industry, rows(OutsideId, removed=False)],
        "position": [cpa.latitude, cpa.longitude, cpa.boundary],
        "mills": list(cpa.supplies.filter(removed=False).order_by("pk").values_list(*mill)),
        "crediting": rows(CreditingPeriod),
        "matches": sorted(blocking.values_list("key", flat=True)),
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


def review(cpa: Cpa) -> list[str]:
    """Reopen an included CPA whose basis has changed, and name the changed parts. Call it after such a change.

    Undoing the change does not close the assessment again; only a manager does. A CPA that has left
    stays subject to this while it has periods to sign off.
    """
    with change():
        stored = Cpa.objects.get(pk=cpa.pk)
        inclusion = stored.inclusions.last()
        if inclusion is None:
            return []
        now = current_basis(stored)
        changed = [
            part
            for part in PARTS
            if part in inclusion.changed or (part in inclusion.basis and now[part] != inclusion.basis[part])
        ]
        if changed != inclusion.changed:
            inclusion.changed = changed
            inclusion.save()
        cpa.reopened = bool(changed) and (not stored.is_closed or stored.periods.filter(state__in=UNSIGNED).exists())
        if stored.reopened != cpa.reopened:
            stored.reopened = cpa.reopened
            stored.save()
    return changed if cpa.reopened else []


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

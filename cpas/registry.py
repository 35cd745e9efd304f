"""Registering a CPA and keeping its entry. Every refusal is an InputError."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from typing import Any

from accounts.models import Organisation, Role, User
from accounts.people import invite, organisation_named
from calculation.messages import InputError, Message, gettext_noop
from cpas.admission.basis import changing, review
from cpas.crediting import set_crediting_period
from cpas.double_counting import screen_cpa
from cpas.mills import MillEntry, link_mill, mill_problems, reserve_mills
from cpas.models.registry import Cpa, OutsideId, Programme, Supply, id_key
from cpas.places.coordinates import Point
from cpas.places.countries import time_zone_at
from cpas.places.positions import check_position
from records.changes import change

LABELS = {
    "reference": gettext_noop("Unique ID"),
    "name": gettext_noop("Name"),
    "owner": gettext_noop("Owner"),
    "implementer": gettext_noop("Implementer"),
    "industry": gettext_noop("Industry"),
    "address": gettext_noop("Address"),
    "registry": gettext_noop("Registry"),
    "value": gettext_noop("ID"),
}


def next_reference() -> str:
    """The ID after the latest numbered one, in the same style."""
    taken = list(Cpa.objects.order_by("-pk").values_list("reference", "reference_key"))
    numbered = (re.fullmatch(r"(.{0,30}?)([0-9]{1,4})", reference) for reference, _key in taken)
    latest = next((found for found in numbered if found and not found[1][-1:].isdigit()), None)
    prefix, digits = latest.groups() if latest else ("CPA-", "000")
    keys, number = {key for _reference, key in taken}, int(digits) + 1
    while id_key(reference := f"{prefix}{number:0{len(digits)}}") in keys:
        number += 1
    return reference


def reference_problems(reference: str) -> list[Message]:
    if not id_key(reference):
        return [Message(gettext_noop("A unique ID needs letters or digits."))]
    template = gettext_noop(
        "The ID %(reference)s belongs to %(name)s. An ID is never used twice, even after withdrawal."
    )
    holders = Cpa.objects.filter(reference_key=id_key(reference))
    return [Message(template, reference=holder.reference, name=holder.name) for holder in holders]


def register_cpa(
    *,
    name: str,
    owner: str,
    position: Point,
    reference: str = "",
    mills: Sequence[MillEntry] = (),
    outside_ids: Sequence[tuple[str, str]] = (),
    crediting_start: date | None = None,
    crediting_end: date | None = None,
    renewable: bool = True,
    screen: bool = True,
    **details: Any,
) -> Cpa:
    """A new candidate. `details` are implementer, industry, address and boundary; `outside_ids` (registry, ID).

    An import passes `screen=False` and screens all its rows at once.
    """
    with change():
        cpa = Cpa(reference=" ".join(reference.split()) or next_reference())
        problems = _describe(cpa, position, name=name, owner=owner, **details) + reference_problems(cpa.reference)
        problems += [problem for entry in mills for problem in mill_problems(entry) if problem not in problems]
        if problems:
            raise InputError(*problems)
        cpa.save()
        for entry in mills:
            link_mill(cpa, entry)
        for registry, value in outside_ids:
            _add_outside_id(cpa, registry, value)
        if crediting_start:
            set_crediting_period(cpa, crediting_start, crediting_end, renewable)
    if screen:
        screen_cpa(cpa)
    return cpa


def edit_cpa(cpa: Cpa, position: Point | None = None, **details: Any) -> None:
    """Everything but the unique ID can be corrected. A mill that stood at the plant's position moves with it."""
    with _editing(cpa):
        old = cpa.position
        if problems := _describe(cpa, position or old, **details):
            raise InputError(*problems)
        cpa.save()
        on_site = cpa.supplies.filter(removed=False, mill__latitude=old.latitude, mill__longitude=old.longitude)
        for supply in on_site if cpa.position != old else ():
            mill = supply.mill
            if not mill.supplies.exclude(cpa=cpa).exists():
                link_mill(cpa, MillEntry(mill.name, mill.owner, mill.uml_id, None, supply.start, supply.end), supply)
        reserve_mills(cpa)


def save_mill(cpa: Cpa, entry: MillEntry, supply: Supply | None = None) -> Supply:
    if problems := mill_problems(entry):
        raise InputError(*problems)
    with _editing(cpa):
        supply = link_mill(cpa, entry, supply and cpa.supplies.get(pk=supply.pk))
        reserve_mills(cpa)
    return supply


def add_outside_id(cpa: Cpa, registry: str, value: str) -> None:
    with _editing(cpa):
        _add_outside_id(cpa, registry, value)


def remove(record: Supply | OutsideId) -> None:
    with _editing(record.cpa):
        record.refresh_from_db(fields=["removed"])
        record.removed = True
        record.save()
        reserve_mills(record.cpa)


def assign(cpa: Cpa, role: str, organisation: Organisation | None) -> None:
    """Give an operator's or a verifier's organisation access to this CPA, in place of the one before."""
    if role not in (Role.OPERATOR, Role.VERIFIER) or (organisation and organisation.kind != role):
        raise InputError(Message(gettext_noop("An operator is a mill company, and a verifier a verification body.")))
    with change():
        cpa.refresh_from_db()
        setattr(cpa, role, organisation)
        cpa.save()


def invite_to(cpa: Cpa, role: str, organisation: str, email: str, name: str, language: str = "en") -> User:
    """Assign the organisation of this name and invite one of its people."""
    with change():
        assign(cpa, role, organisation_named(organisation, role))
        return invite(email, name, role, getattr(cpa, role), language)


@contextmanager
def _editing(cpa: Cpa) -> Iterator[None]:
    with changing(cpa):
        yield
    screen_cpa(cpa)
    review(cpa)


def _describe(cpa: Cpa, position: Point, boundary: Sequence[Point] | None = None, **texts: str) -> list[Message]:
    if unknown := texts.keys() - {"name", "owner", "implementer", "industry", "address"}:
        raise TypeError(f"Not details of a CPA: {sorted(unknown)}")
    for name, text in texts.items():
        setattr(cpa, name, " ".join(text.replace("\0", "").split()))
    cpa.latitude, cpa.longitude = position
    if boundary is not None:
        cpa.boundary = [list(corner) for corner in boundary]
    corners = [Point(*corner) for corner in cpa.boundary]
    problems = check_position(position, Programme.current().territory, corners).errors
    # Times with a UTC offset were read in the zone that it had, and a verification pack must read them alike.
    if not problems and not (cpa.pk and cpa.periods.filter(uploads__parquet__isnull=False).exists()):
        cpa.time_zone = time_zone_at(position)
    if not cpa.name or not cpa.owner:
        problems.append(Message(gettext_noop("A CPA needs a name and an owner.")))
    if cpa.industry not in Cpa.Industry.values:
        problems.append(Message(gettext_noop("The industry must be palm oil or cassava.")))
    return problems + _too_long(cpa, "reference", *texts)


def _too_long(record: Cpa | OutsideId, *names: str) -> list[Message]:
    template = gettext_noop("%(field)s: at most %(most)s characters.")
    return [
        Message(template, field=Message(LABELS[field.name]), most=field.max_length)
        for field in record._meta.fields
        if field.name in names and field.max_length and len(getattr(record, field.name)) > field.max_length
    ]


def _add_outside_id(cpa: Cpa, registry: str, value: str) -> None:
    outside = OutsideId(cpa=cpa, registry=" ".join(registry.split()), value=" ".join(value.split()))
    problems = _too_long(outside, "registry", "value")
    if not outside.registry or not id_key(value):
        problems.append(Message(gettext_noop("An outside ID needs the registry's name and the ID.")))
    if any(id_key(str(known)) == id_key(str(outside)) for known in cpa.outside_ids.filter(removed=False)):
        problems.append(Message(gettext_noop("This CPA already has the ID %(id)s."), id=str(outside)))
    if problems:
        raise InputError(*problems)
    outside.save()

"""The mills that feed a CPA, and the rule that one mill cannot feed two CPAs for the same days."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from calculation.messages import InputError, Message, gettext_noop
from cpas.admission.basis import review
from cpas.models.registry import Cpa, Mill, Programme, Reservation, Supply, id_key
from cpas.places.coordinates import Point
from cpas.places.distances import distance_m
from cpas.places.positions import position_error
from cpas.screening.names import name_key

SAME_SITE_M = 1000
SAME_SITE_DEGREES = 0.01


class MillEntry(NamedTuple):
    """A mill as a person gives it. Owner and position default to the CPA's; the days to its whole life."""

    name: str
    owner: str = ""
    uml_id: str = ""
    position: Point | None = None
    start: date | None = None
    end: date | None = None


def mill_problems(entry: MillEntry) -> list[Message]:
    problems = []
    if not 0 < len(entry.name.strip()) <= 200 or len(entry.owner) > 200:
        problems.append(Message(gettext_noop("A mill needs a name. Names have at most 200 characters.")))
    if len(id_key(entry.uml_id)) > 20:
        problems.append(Message(gettext_noop("A Universal Mill List ID has at most 20 characters.")))
    if entry.start and entry.end and entry.end < entry.start:
        problems.append(Message(gettext_noop("The last day is before the first.")))
    if entry.position and (error := position_error(entry.position, Programme.current().territory)):
        problems.append(error)
    return problems


def known_mills(name: str, uml_id: str, position: Point) -> list[Mill]:
    """Mills on record that are this one: by Universal Mill List ID first, then by name within a kilometre."""
    band = (position.latitude - SAME_SITE_DEGREES, position.latitude + SAME_SITE_DEGREES)
    near = Mill.objects.filter(latitude__range=band).order_by("pk")
    key = name_key(name) or id_key(name)
    return [
        *(Mill.objects.filter(uml_id=uml_id) if uml_id else []),
        *(
            mill
            for mill in (near.filter(uml_id="") if uml_id else near)
            if (name_key(mill.name) or id_key(mill.name)) == key
            and mill.position
            and distance_m(position, mill.position) <= SAME_SITE_M
        ),
    ]


def link_mill(cpa: Cpa, entry: MillEntry, supply: Supply | None = None) -> Supply:
    """Add a mill to a CPA, or correct `supply`. A mill on record is shared, never entered twice. Needs `change()`."""
    position, uml_id = entry.position or cpa.position, id_key(entry.uml_id)
    own = supply.mill if supply else None
    known = known_mills(entry.name, uml_id, position)
    shared = own is not None and own.supplies.exclude(cpa=cpa).exists()
    mill = known[0] if known else own if own and not shared else Mill()
    if cpa.supplies.filter(mill=mill.pk, removed=False).exclude(pk=supply.pk if supply else 0).exists():
        raise InputError(Message(gettext_noop("%(mill)s already feeds this CPA."), mill=mill.name))
    if mill.pk is None or mill == own:
        mill.name, mill.owner = entry.name.strip(), entry.owner.strip() or cpa.owner
        mill.latitude, mill.longitude = position
        mill.uml_id = uml_id or (mill.uml_id if shared else "")
    else:
        mill.uml_id = mill.uml_id or uml_id
    mill.save()
    supply = supply or Supply(cpa=cpa)
    supply.mill, supply.start, supply.end = mill, entry.start, entry.end
    supply.save()
    for other in supply.others() if known else ():
        review(other)
    return supply


def fed_days(cpa: Cpa) -> Iterator[tuple[Mill, date, date]]:
    """Each mill with the first and last credited day on which it feeds this CPA."""
    if span := cpa.credited_span():
        for supply in cpa.supplies.filter(removed=False).select_related("mill").order_by("pk"):
            start, end = max(span[0], supply.start or date.min), min(span[1], supply.end or date.max)
            if start <= end:
                yield supply.mill, start, end


def mill_conflicts(cpa: Cpa) -> list[Message]:
    template = gettext_noop(
        "%(mill)s already feeds %(other)s from %(start)s to %(end)s. One mill cannot feed two CPAs for the same days."
    )
    others = Reservation.objects.filter(released=False).exclude(cpa=cpa).select_related("cpa")
    return [
        Message(template, mill=mill.name, other=str(held.cpa), start=max(start, held.start), end=min(end, held.end))
        for mill, start, end in fed_days(cpa)
        for held in others.filter(mill=mill, start__lte=end, end__gte=start)
    ]


def reserve_mills(cpa: Cpa) -> None:
    """Make an included CPA's reservations follow its mills and dates. Days already claimed are never given up."""
    if cpa.included_on is None:
        return
    problems = mill_conflicts(cpa)
    wanted = {mill.pk: (start, end) for mill, start, end in fed_days(cpa)}
    claimed = cpa.claimed_until()
    for held in cpa.reservations.filter(released=False).select_related("mill"):
        start, end = wanted.get(held.mill_id, (date.max, date.min))
        if (start, end) == (held.start, held.end):
            del wanted[held.mill_id]
            continue
        if claimed and held.start <= claimed and (start > held.start or end < min(claimed, held.end)):
            template = gettext_noop(
                "%(mill)s has fed days that are already claimed, from %(start)s to %(end)s. "
                "It must stay on record for those; give it a later last day instead."
            )
            problems.append(Message(template, mill=held.mill.name, start=held.start, end=min(claimed, held.end)))
        held.released = True
        held.save()
    if problems:
        raise InputError(*problems)
    for mill_id, (start, end) in wanted.items():
        Reservation.objects.create(cpa=cpa, mill_id=mill_id, start=start, end=end)

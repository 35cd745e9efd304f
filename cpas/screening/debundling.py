"""Whether a CPA is a piece of a larger activity: Guidelines on assessment of debundling, version 03, section II."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from calculation.messages import Message, gettext_noop

WITHIN_M = 1000
EXEMPT_SHARE = 0.01


class Size(NamedTuple):
    """None where it is not known. `yearly_t` is the Type III reduction of the highest year, in tCO₂e."""

    electrical_mw: float | None = None
    thermal_mw: float | None = None
    yearly_t: float | None = None


LIMITS = Size(15.0, 45.0, 60_000.0)
UNITS = ("MWe", "MWth", "tCO₂e/year")


@dataclass
class Neighbour:
    """Another registered or applying activity. None marks a question that nobody has answered yet."""

    name: str
    distance_m: float
    same_implementer: bool | None = None
    large_scale_poa: bool | None = None
    size: Size = field(default_factory=Size)

    @property
    def related(self) -> bool | None:
        if self.distance_m > WITHIN_M:
            return False
        if self.same_implementer or self.large_scale_poa:
            return True
        return None if None in (self.same_implementer, self.large_scale_poa) else False


class Verdict(NamedTuple):
    outcome: Literal["exempt", "independent", "within_limits", "debundled", "incomplete"]
    reasons: list[Message]
    together: Size | None = None

    @property
    def passed(self) -> bool | None:
        """None while an answer is missing."""
        return None if self.outcome == "incomplete" else self.outcome != "debundled"


def judge(own: Size, largest_subsystem: Size, neighbours: Sequence[Neighbour], limits: Size = LIMITS) -> Verdict:
    if all(
        size is not None and limit and size / limit <= EXEMPT_SHARE + 1e-12
        for size, limit in zip(largest_subsystem, limits, strict=True)
    ):
        template = gettext_noop("Exempt from the check: no subsystem exceeds one per cent of the small-scale limits.")
        return Verdict("exempt", [Message(template)])

    related = [neighbour for neighbour in neighbours if neighbour.related]
    template = gettext_noop("Say who implements and who coordinates “%(name)s”, which is within 1 km.")
    missing = [Message(template, name=neighbour.name) for neighbour in neighbours if neighbour.related is None]
    if not related:
        template = gettext_noop(
            "No known activity within 1 km has the same implementer, "
            "or a coordinating entity that also runs a large-scale programme of this technology."
        )
        return Verdict("incomplete", missing) if missing else Verdict("independent", [Message(template)])

    names = ", ".join(f"“{neighbour.name}”" for neighbour in related)
    sizes = [own, *(neighbour.size for neighbour in related)]
    totals = [round(float(sum(value or 0 for value in column)), 9) for column in zip(*sizes, strict=True)]
    template = gettext_noop("Debundled: with %(names)s it reaches %(total)s %(unit)s, over the limit of %(limit)s.")
    if excess := [
        Message(template, names=names, total=total, unit=unit, limit=limit)
        for total, limit, unit in zip(totals, limits, UNITS, strict=True)
        if limit is not None and total > limit
    ]:
        return Verdict("debundled", excess, Size(*totals))
    if None in own:
        template = gettext_noop("Enter this CPA's installed capacities in its site facts, and make its estimate.")
        missing.append(Message(template))
    template = gettext_noop("Enter the capacities and yearly reductions of “%(name)s”.")
    missing += [Message(template, name=neighbour.name) for neighbour in related if None in neighbour.size]
    if missing:
        return Verdict("incomplete", missing)
    template = gettext_noop(
        "It forms a bundle with %(names)s, but together they stay within the small-scale limits: "
        "%(electrical)s MWe, %(thermal)s MWth and %(tonnes)s tCO₂e a year."
    )
    message = Message(template, names=names, electrical=totals[0], thermal=totals[1], tonnes=totals[2])
    return Verdict("within_limits", [message], Size(*totals))

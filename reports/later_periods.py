"""What signing off a period means for later ones that are signed off already."""

from dataclasses import asdict

from calculation.messages import Message, gettext_noop
from calculation.result import Carry
from monitoring.calibration import DAY
from monitoring.carry import carried_in, same_crediting_year
from monitoring.models.periods import Period
from reports.frozen import load
from reports.models.report import Report

NOTHING = asdict(Carry(0, 0, {}))
ROUNDING_T = 0.001


def _signed_after(period: Period) -> list[Report]:
    signed = Report.objects.live().filter(period__cpa=period.cpa_id, signed_at__isnull=False, record__isnull=False)
    return list(signed.filter(period__start__gt=period.start).select_related("period").order_by("period__start"))


def overtaken(period: Period, carry: Carry) -> list[Message]:
    """Names the first later report that would claim too much if the period handed on this carry."""
    later = _signed_after(period)
    if not later:
        return []
    taken = NOTHING | load(later[0]).facts.carry
    untaken = carry.deficit_earlier > taken["deficit_earlier"] + ROUNDING_T or any(
        tonnes > taken["stored_earlier"].get(store, {}).get(month, 0) + ROUNDING_T
        for store, months in carry.stored_earlier.items()
        for month, tonnes in months.items()
    )
    stale = later[0] if untaken else _over_the_limit(period, carry.claimed_earlier, later)
    text = gettext_noop(
        "Period %(number)s was signed off on other figures carried over from this one, and would now claim too "
        "much. Start a new version of its report first."
    )
    return [Message(text, number=stale.period.number)] if stale else []


def _over_the_limit(period: Period, claimed: float, later: list[Report]) -> Report | None:
    """Adds what each report counted in the crediting year in which the period ends."""
    for report in later:
        if not same_crediting_year(period.cpa_id, period.end, report.period.start):
            break
        year = load(report).result.limit_use[0]
        claimed += year.counted
        if year.counted > 0 and claimed > year.limit + ROUNDING_T:
            return report
    return None


def hand_on(period: Period, carry: Carry) -> None:
    """After a correction, the year's running total moves in later signed-off periods too, and their reports say so."""
    period.carry = asdict(carry)
    period.save()
    for report in _signed_after(period):
        later, frozen = report.period, load(report)
        now, then = NOTHING | carried_in(later), frozen.facts.carry
        if same_crediting_year(later.cpa_id, later.start, later.end + DAY):
            claimed = frozen.result.carry.claimed_earlier + now["claimed_earlier"] - then["claimed_earlier"]
            later.carry = asdict(frozen.result.carry) | {"claimed_earlier": max(0, claimed)}
            later.save()
        report.carry_changed = now != then
        report.save()

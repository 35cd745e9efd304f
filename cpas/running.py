"""Entering a CPA that was included before the programme came to this registry."""

from collections.abc import Mapping
from datetime import date, timedelta
from typing import NamedTuple

from accounts.models import User
from calculation.messages import InputError, Message, gettext_noop
from cpas.admission.basis import REGISTRY_PARTS, current_basis, digest, review, review_matched
from cpas.crediting import crediting_problems, require_manager
from cpas.mills import reserve_mills
from cpas.models.admission import Inclusion
from cpas.models.registry import Cpa, EarlierClaim, Programme, last_day
from records.changes import change


class Claimed(NamedTuple):
    """What was claimed up to and including `until`. `type_iii_t` is needed unless a crediting year ends that day."""

    until: date
    vintages: Mapping[int, int] = {}
    periods: int = 0
    type_iii_t: float | None = None
    deficit_t: float = 0


def enter_running(cpa: Cpa, user: User, included_on: date, claimed: Claimed | None = None, note: str = "") -> None:
    """Include a registered CPA on its real date, without an assessment here. Unresolved matches reopen it at once."""
    require_manager(user)
    with change():
        cpa.refresh_from_db()
        if problems := running_problems(cpa, included_on, claimed):
            raise InputError(*problems)
        cpa.state, cpa.state_reason, cpa.included_on = Cpa.State.INCLUDED, "", included_on
        cpa.save()
        reserve_mills(cpa)
        if claimed:
            record_claim(cpa, user, claimed)
        basis = {part: value for part, value in current_basis(cpa).items() if part in REGISTRY_PARTS}
        basis["matches"] = digest([])
        Inclusion.objects.create(cpa=cpa, version=1, manager=user, note=note, basis=basis, fingerprint=digest(basis))
        review(cpa)
        review_matched(cpa)


def running_problems(cpa: Cpa, included_on: date, claimed: Claimed | None) -> list[Message]:
    if cpa.state not in (Cpa.State.CANDIDATE, Cpa.State.IN_ASSESSMENT):
        return [Message(gettext_noop("Only a candidate or a CPA in assessment can be included."))]
    periods = list(cpa.crediting_periods.all())
    problems = inclusion_date_problems(cpa, included_on)
    if periods:
        problems += crediting_problems(periods, Programme.current(), included_on)
        problems += _claim_problems(cpa, claimed) if claimed else []
    else:
        problems.append(Message(gettext_noop("No crediting period is set.")))
    if not cpa.supplies.filter(removed=False).exists():
        problems.append(Message(gettext_noop("No mill is named.")))
    return problems


def inclusion_date_problems(cpa: Cpa, day: date) -> list[Message]:
    start = Programme.current().start
    if day > cpa.today():
        return [Message(gettext_noop("The date of inclusion cannot be in the future."))]
    if start and day < start:
        return [Message(gettext_noop("A CPA cannot be included before the programme starts, on %(day)s."), day=start)]
    return []


def record_claim(cpa: Cpa, user: User, claimed: Claimed) -> None:
    """Record or correct the earlier claim, until a monitoring period here builds on it."""
    require_manager(user)
    with change():
        cpa.refresh_from_db()
        if cpa.included_on is None:
            raise InputError(Message(gettext_noop("Only an included CPA can have claimed credits.")))
        claim = EarlierClaim.objects.filter(cpa=cpa).first() or EarlierClaim(cpa=cpa)
        problems = _claim_problems(cpa, claimed)
        first = cpa.periods.order_by("start").first()
        if cpa.periods.exclude(state="collecting").exists():
            problems.append(Message(gettext_noop("A submitted monitoring period rests on the earlier claim.")))
        elif first and first.start - timedelta(1) != claimed.until:
            template = gettext_noop("Monitoring here starts on %(day)s, so the earlier claim must end the day before.")
            problems.append(Message(template, day=first.start))
        if problems:
            raise InputError(*problems)
        claim.until, claim.periods = claimed.until, claimed.periods
        claim.type_iii_t, claim.deficit_t = claimed.type_iii_t or 0, claimed.deficit_t
        claim.vintages = {str(year): tonnes for year, tonnes in sorted(claimed.vintages.items())}
        claim.save()


def _claim_problems(cpa: Cpa, claimed: Claimed) -> list[Message]:
    periods, until = list(cpa.crediting_periods.all()), claimed.until
    period = next((period for period in periods if period.start <= until <= period.end), None)
    if period is None or until > cpa.today():
        return [Message(gettext_noop("The last day claimed must lie within the crediting period, and be past."))]
    problems = [
        Message(gettext_noop("The vintage %(year)s lies outside the days claimed."), year=year)
        for year in claimed.vintages
        if not periods[0].start.year <= year <= until.year
    ]
    if any(tonnes < 0 or tonnes != int(tonnes) for tonnes in claimed.vintages.values()):
        problems.append(Message(gettext_noop("Credits are whole tonnes, zero or more.")))
    if not (0 <= claimed.deficit_t < 1e9 and 0 <= claimed.periods < 1000):
        problems.append(Message(gettext_noop("Check the deficit and the number of periods: both are zero or more.")))
    limit = Programme.current().limit_t
    year_ends = until == period.end or until in {last_day(period.start, years) for years in range(1, 11)}
    if year_ends and claimed.type_iii_t:
        template = gettext_noop("A new crediting year starts after %(day)s, so its Type III reductions so far are 0.")
        problems.append(Message(template, day=until))
    elif not year_ends and (claimed.type_iii_t is None or not 0 <= claimed.type_iii_t <= limit):
        template = gettext_noop(
            "Give the Type III reductions claimed in the crediting year under way: between 0 and %(limit)s tCO₂e."
        )
        problems.append(Message(template, limit=float(limit)))
    return problems

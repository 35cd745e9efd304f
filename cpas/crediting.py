"""Crediting periods: up to 7 years renewable twice, or up to 10 years once, within the programme's life."""

from collections.abc import Sequence
from datetime import date, timedelta

from accounts.models import User
from calculation.messages import InputError, Message, gettext_noop
from cpas.admission.basis import changing
from cpas.mills import reserve_mills
from cpas.models.registry import Cpa, CreditingPeriod, Programme, last_day

RENEWABLE_YEARS, FIXED_YEARS, RENEWALS = 7, 10, 2
EARLIEST, LATEST = date(1990, 1, 1), date(2199, 12, 31)
BEFORE_INCLUSION = gettext_noop("Crediting starts on %(start)s, before the inclusion on %(day)s.")
START_FIXED = gettext_noop("The first day is fixed at %(day)s, because other periods are counted from it.")


def require_manager(user: User) -> None:
    if not user.is_manager:
        raise InputError(Message(gettext_noop("Only a manager may do this.")))


def longest_end(start: date, renewable: bool) -> date:
    if not EARLIEST <= start <= LATEST:
        raise InputError(Message(gettext_noop("Check the year of %(day)s."), day=start))
    end = last_day(start, RENEWABLE_YEARS if renewable else FIXED_YEARS)
    closing = Programme.current().end
    return min(end, closing) if closing and closing >= start else end


def crediting_problems(
    periods: Sequence[CreditingPeriod], programme: Programme, included_on: date | None
) -> list[Message]:
    problems = []
    first, last = periods[0], periods[-1]
    years = RENEWABLE_YEARS if first.renewable else FIXED_YEARS
    for period in periods:
        if period.end < period.start:
            problems.append(Message(gettext_noop("The last day is before the first.")))
        elif period.end > (limit := last_day(period.start, years)):
            template = gettext_noop("This kind of crediting period lasts at most %(years)s years, so until %(day)s.")
            problems.append(Message(template, years=years, day=limit))
    if len(periods) > 1 and not first.renewable:
        problems.append(Message(gettext_noop("A fixed crediting period cannot be renewed.")))
    if len(periods) > 1 + RENEWALS:
        problems.append(Message(gettext_noop("A crediting period can be renewed only twice.")))
    if programme.start and first.start < programme.start:
        template = gettext_noop("Crediting cannot start before the programme does, on %(day)s.")
        problems.append(Message(template, day=programme.start))
    if programme.end and last.end > programme.end:
        template = gettext_noop("Crediting cannot run past the programme's end on %(day)s.")
        problems.append(Message(template, day=programme.end))
    if included_on and first.start < included_on:
        problems.append(Message(BEFORE_INCLUSION, start=first.start, day=included_on))
    return problems


def start_is_fixed(cpa: Cpa) -> bool:
    """Whether other periods, or an earlier claim, hang on the latest crediting period's first day."""
    return cpa.periods.exists() or cpa.claimed_until() is not None or cpa.crediting_periods.count() > 1


def set_crediting_period(cpa: Cpa, start: date, end: date | None = None, renewable: bool = True) -> CreditingPeriod:
    """Set or correct the latest period. Without `end` it is as long as the rules allow."""
    with changing(cpa):
        periods = list(cpa.crediting_periods.all()) or [CreditingPeriod(cpa=cpa, start=start)]
        period, problems = periods[-1], []
        monitored = [*cpa.periods.values_list("end", flat=True), *filter(None, [cpa.claimed_until()])]
        if start != period.start and start_is_fixed(cpa):
            problems.append(Message(START_FIXED, day=period.start))
        if cpa.included_on and period.pk and period.renewable != (renewable or len(periods) > 1):
            problems.append(Message(gettext_noop("The kind of crediting period is fixed at inclusion.")))
        period.renewable = renewable or len(periods) > 1
        period.start, longest = start, longest_end(start, period.renewable)
        period.end = end or longest
        if monitored and period.end < max(monitored):
            template = gettext_noop("Monitoring periods already run until %(day)s.")
            problems.append(Message(template, day=max(monitored)))
        _save(cpa, periods, problems)
    return period


def renew(cpa: Cpa, user: User, end: date | None = None) -> CreditingPeriod:
    """Add the next period, which starts on the day after the last. This reopens the assessment."""
    require_manager(user)
    with changing(cpa):
        periods = list(cpa.crediting_periods.all())
        if not periods or cpa.included_on is None or cpa.is_closed:
            raise InputError(Message(gettext_noop("Only an included CPA's crediting period can be renewed.")))
        start = periods[-1].end + timedelta(1)
        periods.append(CreditingPeriod(cpa=cpa, start=start, end=end or longest_end(start, renewable=True)))
        _save(cpa, periods, [])
    return periods[-1]


def _save(cpa: Cpa, periods: list[CreditingPeriod], problems: list[Message]) -> None:
    if problems := problems + crediting_problems(periods, Programme.current(), cpa.included_on):
        raise InputError(*problems)
    periods[-1].save()
    reserve_mills(cpa)

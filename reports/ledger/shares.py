"""Who owns a CPA's credits, and how whole tonnes are divided among them."""

from collections.abc import Sequence
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from cpas.models.registry import Cpa
from pages.wording import number
from records.changes import change

Holding = tuple[str, Decimal]
FINEST = Decimal("0.0001")


def shares_of(cpa: Cpa) -> list[Holding]:
    """Holder and per cent. Until shares are recorded, everything is the CPA owner's."""
    return list(cpa.shares.filter(removed=False).values_list("holder", "percent")) or [(cpa.owner, Decimal(100))]


def set_shares(cpa: Cpa, shares: Sequence[Holding]) -> None:
    """They apply to issuances recorded from now on."""
    shares = [(" ".join(holder.split()), Decimal(percent)) for holder, percent in shares]
    problems = []
    if len({holder.casefold() for holder, _percent in shares if holder}) < len(shares):
        problems.append(_("Name each holder once."))
    if any(percent <= 0 or percent % FINEST for _holder, percent in shares):
        problems.append(_("Each share must be above zero, with at most four decimals."))
    if (total := sum(percent for _holder, percent in shares)) != 100:
        problems.append(_("The shares add up to %(total)s per cent, not 100.") % {"total": number(total, -4)})
    if problems:
        raise ValidationError(problems)
    with change():
        standing = list(cpa.shares.filter(removed=False))
        if [(share.holder, share.percent) for share in standing] == shares:
            return
        for share in standing:
            share.removed = True
            share.save()
        for holder, percent in shares:
            cpa.shares.create(holder=holder, percent=percent)


def divide(tonnes: int, percents: Sequence[Decimal]) -> list[int]:
    """Whole tonnes that sum exactly: what rounding down leaves goes to the largest remainders, the first on a tie."""
    exact = [tonnes * percent / 100 for percent in percents]
    whole = [int(part) for part in exact]
    by_remainder = sorted(range(len(whole)), key=lambda index: whole[index] - exact[index])
    for index in by_remainder[: tonnes - sum(whole)]:
        whole[index] += 1
    return whole

"""Recording what a registry has issued, and voiding what was mistyped."""

import re
import unicodedata
from datetime import date

from django.core.exceptions import ValidationError
from django.db.models import Sum
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from accounts.models import User
from calculation.messages import InputError, Message, gettext_noop
from cpas.admission.basis import holds_on
from monitoring.models.periods import Period
from monitoring.periods import move
from pages.wording import number
from records.changes import change
from records.models import StoredFile
from reports.ledger.shares import divide, shares_of
from reports.models.issuance import Issuance
from reports.models.verification import Opinion, VerifiedVintage

LAST_SERIAL = 10**18


def series_key(series: str) -> str:
    """The words and numbers of a series, so that `ID-5-01` and `id 5/1-` are the same one."""
    parts = re.findall(r"\d+|[^\W\d_]+", unicodedata.normalize("NFKC", series).upper())
    return "-".join(str(int(part)) if part.isdecimal() else part for part in parts)


def unissued(vintage: VerifiedVintage) -> int:
    return vintage.tonnes - vintage.issuances.filter(voided_at=None).aggregate(sum=Sum("tonnes", default=0))["sum"]


def record_issuance(
    vintage: VerifiedVintage,
    user: User,
    *,
    tonnes: int,
    series: str,
    first_serial: int,
    last_serial: int,
    issued_on: date,
    reference: str = "",
    file: StoredFile | None = None,
    despite_holds: bool = False,
) -> Issuance:
    """All or part of a verified vintage. The period counts as issued once every verified tonne is.

    What a registry has issued is a fact, so a hold on the CPA does not bar it. The manager must confirm it, and the
    issuance keeps the hold.
    """
    _check_manager(user)
    issuance = Issuance(
        vintage=vintage,
        tonnes=tonnes,
        series=series.strip(),
        series_key=series_key(series),
        first_serial=first_serial,
        last_serial=last_serial,
        issued_on=issued_on,
        reference=reference,
        file=file,
        recorded_by=user,
    )
    with change():
        opinion = Opinion.objects.get(pk=vintage.opinion_id)
        if opinion.withdrawn_at:
            raise ValidationError(_("The verifier has withdrawn this opinion, so nothing can be issued on it."))
        if problems := _serial_problems(issuance) | _amount_and_date_problems(issuance, opinion):
            raise ValidationError(problems)
        holds = holds_on(opinion.cpa)
        if holds and not despite_holds:
            raise InputError(*holds, Message(gettext_noop("Confirm that the registry has issued these credits.")))
        issuance.holds = [each.to_json() for each in holds] or None
        issuance.recorded_at = timezone.now()
        issuance.save()
        shares = shares_of(opinion.cpa)
        for (holder, percent), part in zip(shares, divide(tonnes, [share[1] for share in shares]), strict=True):
            issuance.allocations.create(holder=holder, percent=percent, tonnes=part)
        if not any(map(unissued, opinion.vintages.all())):
            move(opinion.report.period, Period.State.ISSUED)
    return issuance


def void_issuance(issuance: Issuance, user: User, reason: str) -> None:
    """It stays in the list, and its tonnes and serial numbers can be recorded again."""
    _check_manager(user)
    if not reason.strip():
        raise ValidationError({"reason": _("Give the reason.")})
    with change():
        issuance.refresh_from_db()
        if issuance.voided_at:
            raise ValidationError(_("This issuance is already void."))
        issuance.voided_at, issuance.voided_reason = timezone.now(), reason
        issuance.save()
        period = Period.objects.get(reports=issuance.vintage.opinion.report_id)
        if period.state == Period.State.ISSUED:
            move(period, Period.State.VERIFIED, reason)


def _check_manager(user: User) -> None:
    if not user.is_manager:
        raise ValidationError(_("Only a manager records or voids an issuance."))


def _serial_problems(new: Issuance) -> dict[str, str]:
    if not 0 <= new.first_serial <= new.last_serial <= LAST_SERIAL:
        return {"last_serial": _("Serial numbers run upwards from the first to the last, with at most 18 digits.")}
    problems = {}
    if (length := new.last_serial - new.first_serial + 1) != new.tonnes:
        mismatch = _("This range holds %(length)s serial numbers, but %(tonnes)s tCO₂e are issued. Each tonne has one.")
        problems["last_serial"] = mismatch % {"length": number(length), "tonnes": number(new.tonnes)}
    series = Issuance.objects.filter(series_key=new.series_key, voided_at=None)
    if other := series.filter(first_serial__lte=new.last_serial, last_serial__gte=new.first_serial).first():
        problems["first_serial"] = _(
            "Serials %(first)s to %(last)s are already recorded for %(cpa)s, vintage %(year)s."
        ) % {
            "first": max(new.first_serial, other.first_serial),
            "last": min(new.last_serial, other.last_serial),
            "cpa": other.vintage.opinion.cpa,
            "year": other.vintage.year,
        }
    return problems


def _amount_and_date_problems(new: Issuance, opinion: Opinion) -> dict[str, str]:
    problems = {}
    if new.tonnes > (left := unissued(new.vintage)):
        excess = _("Only %(left)s of the %(verified)s tCO₂e verified are left to issue.")
        problems["tonnes"] = excess % {"left": number(left), "verified": number(new.vintage.tonnes)}
    if not opinion.last_day < new.issued_on <= timezone.localdate():
        span = _("Give a date after the period's last day, %(day)s, and not in the future.")
        problems["issued_on"] = span % {"day": date_format(opinion.last_day)}
    return problems

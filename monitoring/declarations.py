"""Declaring shutdowns, zeros and the sludge's end use, and recording deviations."""

from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.core.files import File
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from accounts.models import User
from calculation.channels import CHANNELS
from calculation.plant import plant_problems
from calculation.plant.treatment import SLUDGE_ENDS
from monitoring.inputs import period_plant
from monitoring.models.declarations import Declaration, DeclaredZero, Deviation, Shutdown, SludgeUse, Stretch
from monitoring.models.periods import Period
from monitoring.periods import require_open
from monitoring.reviews import refresh
from pages.wording import say
from records.changes import change
from records.files import store_file

D = TypeVar("D", bound=Declaration)


def declare_shutdown(period: Period, user: User, *, file: File | None = None, **fields: Any) -> Shutdown:
    """`fields`, here and below, are the model's. Evidence is a `file`, or `evidence` saying where it is kept."""
    return _declare(Shutdown(period=period, **fields), user, file)


def record_deviation(period: Period, user: User, *, file: File | None = None, **fields: Any) -> Deviation:
    return _declare(Deviation(period=period, **fields), user, file)


def declare_zero(period: Period, user: User, *, file: File | None = None, **fields: Any) -> DeclaredZero:
    return _declare(DeclaredZero(period=period, **fields), user, file)


def record_sludge_use(period: Period, user: User, *, file: File | None = None, **fields: Any) -> SludgeUse:
    return _declare(SludgeUse(period=period, **fields), user, file)


def withdraw(declaration: Declaration, user: User) -> None:
    with change():
        _require_right(declaration, user)
        declaration.withdrawn = True
        declaration.save()
        refresh(declaration.period)


def _require_right(declaration: Declaration, user: User) -> None:
    """Staff can still add to a submitted period, as its audit is when deviations are settled."""
    if isinstance(declaration, Deviation) and not user.is_team:
        raise ValidationError(_("Only staff record deviations."))
    declaration.period.refresh_from_db()
    if not (user.is_team and declaration.period.state == Period.State.SUBMITTED):
        require_open(declaration.period)


def _declare(declaration: D, user: User, file: File | None) -> D:
    _require_right(declaration, user)
    if problems := _problems(declaration, file):
        raise ValidationError(problems)
    declaration.declared_by, declaration.file = user, store_file(str(file.name), file) if file else None
    with change():
        _require_right(declaration, user)
        _check_against_the_rest(declaration)
        declaration.save()
        refresh(declaration.period)
    return declaration


def _problems(declaration: Declaration, file: File | None) -> dict[str, str]:
    problems, period = {}, declaration.period
    if not declaration.reason.strip():
        problems["reason"] = _("Give a reason.")
    if not (file or declaration.evidence.strip()):
        problems["evidence"] = _("Attach the evidence, or say where it is kept.")
    if isinstance(declaration, Stretch):
        days = {"start": date_format(period.start), "end": date_format(min(period.end, period.cpa.today()))}
        for name in ("start", "end"):
            if not period.start <= getattr(declaration, name) <= min(period.end, period.cpa.today()):
                problems[name] = _("Give a day from %(start)s to %(end)s. Other days go with their own period.") % days
    if isinstance(declaration, DeclaredZero) and getattr(CHANNELS.get(declaration.channel), "kind", "") != "batch":
        problems["channel"] = _("Only fuel, sludge and biomass can be declared zero. For a meter, declare a shutdown.")
    if isinstance(declaration, SludgeUse):
        if declaration.end_use not in SLUDGE_ENDS:
            problems["end_use"] = _("Choose the end use.")
        if (declaration.tonnes or 0) < 0 or (declaration.end_use == "none" and declaration.tonnes):
            problems["tonnes"] = _("This amount does not fit the end use.")
    return problems


def _check_against_the_rest(declaration: Declaration) -> None:
    """The plant description has the last word, so that nothing is stored which the calculation would refuse."""
    period = declaration.period
    if isinstance(declaration, DeclaredZero):
        if period.declaredzeros.filter(withdrawn=False, channel=declaration.channel).exists():
            raise ValidationError({"channel": _("This is already declared.")})
    elif isinstance(declaration, Stretch):
        key = "shutdowns" if isinstance(declaration, Shutdown) else "deviations"
        plant = period_plant(period).model_dump(mode="json", exclude_defaults=True)
        if declaration.describe() in [each.describe() for each in getattr(period, key).filter(withdrawn=False)]:
            raise ValidationError(_("This is already declared."))
        plant[key] = [*plant.get(key, []), declaration.describe()]
        problems: dict[str, list[str]] = {}
        for place, message in plant_problems(plant):
            problems.setdefault(str(place[2]) if len(place) > 2 else "__all__", []).append(say(message))
        if problems:
            raise ValidationError(problems)

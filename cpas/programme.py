"""The programme's settings, and advice on its global warming potential."""

import re
from typing import Any

from django.db.models import Max, Min
from django.utils import timezone

from calculation.messages import InputError, Message, gettext_noop
from cpas.admission.basis import review
from cpas.models.registry import Cpa, CreditingPeriod, Programme
from records.changes import change
from records.jobs import enqueue

Gwp = float | dict[str, float]
GWP = r"([0-9]{1,3}(?:[.,][0-9]+)?)"


def parse_gwp(text: str) -> Gwp:
    """One number, or a line such as `2013: 25` for each year from which a value holds."""

    def value(digits: str) -> float:
        number = float(digits.replace(",", "."))
        if not 1 <= number <= 100:
            raise InputError(Message(gettext_noop("A global warming potential lies between 1 and 100.")))
        return int(number) if number.is_integer() else number

    if re.fullmatch(GWP, text.strip()):
        return value(text.strip())
    lines = [
        re.fullmatch(rf"([12][0-9]{{3}})\s*[:=\s]\s*{GWP}", line.strip())
        for line in re.split(r"[;\r\n]+", text.strip())
    ]
    dated = {line[1]: value(line[2]) for line in lines if line}
    if len(dated) != len(lines):
        raise InputError(Message(gettext_noop("Write one number, or one line for each first year, like “2013: 25”.")))
    return dict(sorted(dated.items()))


def format_gwp(gwp: float | dict[Any, float]) -> str:
    return "\n".join(f"{year}: {gwp[year]:g}" for year in sorted(gwp)) if isinstance(gwp, dict) else f"{gwp:g}"


def gwp_in(gwp: Gwp, year: int) -> float | None:
    if not isinstance(gwp, dict):
        return gwp
    return next((gwp[first] for first in sorted(gwp, reverse=True) if int(first) <= year), None)


def gwp_advice(programme: Programme) -> list[Message]:
    """Where the years that the CPAs are credited for call for other values than those set."""
    credited = CreditingPeriod.objects.exclude(cpa__state=Cpa.State.REJECTED).aggregate(Min("start"), Max("end"))
    today = timezone.localdate()
    years = range((credited["start__min"] or today).year, (credited["end__max"] or today).year + 1)
    values = {year: gwp_in(programme.gwp_ch4, year) for year in years}
    advice = []
    if values[years[0]] is None:
        advice.append(Message(gettext_noop("No value is set for %(year)s, which is credited."), year=years[0]))
    scheme = programme.scheme.upper()
    if "CDM" in scheme and any(value != 25 for year, value in values.items() if 2013 <= year <= 2020):
        advice.append(Message(gettext_noop("The CDM asks for 25 for reductions from 2013 to 2020.")))
    later = {value for year, value in values.items() if year > 2020}
    if later & {21, 25} or ("6.4" in scheme and later - {28}):
        advice.append(
            Message(gettext_noop("Article 6.4 uses 28 for reductions from 2021. Check what your scheme asks."))
        )
    return advice


def save_programme(**settings: Any) -> Programme:
    """New limits, dates or a new boundary reopen the assessments that rested on the old ones."""
    with change():
        programme = Programme.current()
        for name, value in settings.items():
            setattr(programme, Programme._meta.get_field(name).name, value)
        if problems := _problems(programme):
            raise InputError(*problems)
        programme.save()
        if Cpa.objects.filter(inclusions__isnull=False).exists():
            enqueue(review_inclusions)
    return programme


def review_inclusions() -> None:
    for cpa in Cpa.objects.filter(state__in=[Cpa.State.INCLUDED, Cpa.State.SUSPENDED]):
        review(cpa)


def _problems(programme: Programme) -> list[Message]:
    problems = []
    if not (-90 <= programme.south < programme.north <= 90 and -180 <= programme.west < programme.east <= 180):
        template = gettext_noop(
            "The boundary needs south below north and west below east. South and west are negative."
        )
        problems.append(Message(template))
    if min(programme.limit_t, programme.limit_mwe, programme.limit_mwth) <= 0:
        problems.append(Message(gettext_noop("Each limit must be above zero.")))
    if not 1 <= programme.years <= 100 or (programme.start and not 1990 <= programme.start.year <= 2100):
        problems.append(Message(gettext_noop("A programme starts between 1990 and 2100 and lasts 1 to 100 years.")))
    elif programme.start and programme.end:
        included = CreditingPeriod.objects.filter(cpa__included_on__isnull=False).select_related("cpa")
        template = gettext_noop("%(cpa)s is credited from %(start)s to %(end)s, outside these dates.")
        problems += [
            Message(template, cpa=str(period.cpa), start=period.start, end=period.end)
            for period in included.exclude(start__gte=programme.start, end__lte=programme.end)[:5]
        ]
    return problems

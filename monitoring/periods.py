"""Opening a CPA's half-years, and moving each through its states."""

from datetime import date

from django.core.exceptions import ValidationError
from django.db.models import F, Max, OuterRef, Q, Subquery
from django.utils import timezone
from django.utils.translation import gettext as _

from cpas.models.registry import Cpa, CreditingPeriod, EarlierClaim
from monitoring.calibration import DAY, calibration_gaps
from monitoring.models.periods import Period
from monitoring.reviews import follow
from monitoring.uploads import catch_up
from records.changes import SYSTEM, acting_as, change

State = Period.State
# A verified period steps back only when the opinion is withdrawn, an issued one only when its issuance is voided.
MOVES: dict[str, tuple[str, ...]] = {
    State.COLLECTING: (State.SUBMITTED,),
    State.SUBMITTED: (State.AUDITED, State.COLLECTING),
    State.AUDITED: (State.SIGNED_OFF, State.COLLECTING),
    State.SIGNED_OFF: (State.WITH_VERIFIER, State.AUDITED, State.COLLECTING),
    State.WITH_VERIFIER: (State.VERIFIED, State.AUDITED, State.COLLECTING),
    State.VERIFIED: (State.ISSUED, State.WITH_VERIFIER),
    State.ISSUED: (State.VERIFIED,),
}
# A suspended CPA keeps its calendar, as periods may have no gap.
MONITORED = (Cpa.State.INCLUDED, Cpa.State.SUSPENDED)


def half_year_end(day: date) -> date:
    return date(day.year, 6, 30) if day.month <= 6 else date(day.year, 12, 31)


def open_due_periods(cpa: Cpa | None = None) -> list[Period]:
    """Open every half-year that has begun where its plant stands. One query when there is nothing to open."""
    last_day = Period.objects.credited().filter(cpa=OuterRef("pk")).order_by("-number").values("end")[:1]
    final_day = CreditingPeriod.objects.filter(cpa=OuterRef("pk")).values("cpa").annotate(day=Max("end")).values("day")
    cpas = Cpa.objects.filter(Q(state__in=MONITORED) | Q(ended_on__isnull=False)).annotate(
        last_day=Subquery(last_day), final_day=Subquery(final_day)
    )
    # No plant's date is more than a day ahead of UTC.
    behind = Q(last_day__lte=timezone.now().date()) & Q(last_day__lt=F("final_day"))
    running = Q(ended_on=None) & (Q(last_day=None) | behind)
    left = Q(ended_on__isnull=False) & (
        Q(last_day=None) | Q(last_day__gt=F("ended_on")) | behind & Q(last_day__lt=F("ended_on"))
    )
    due = cpas.filter(running | left, final_day__isnull=False)
    return [period for each in (due.filter(pk=cpa.pk) if cpa else due) for period in _open_next(each)]


def _open_next(cpa: Cpa) -> list[Period]:
    opened = []
    if cpa.ended_on:
        with change(), acting_as(SYSTEM):
            last = Period.objects.filter(cpa=cpa, start__lte=cpa.ended_on).last()
            if last and last.is_open and cpa.ended_on < last.end:
                last.end, last.cut_short = cpa.ended_on, True
                last.save()
                follow(last)
    while next_period(cpa, begun=True):
        with change(), acting_as(SYSTEM):
            if period := next_period(cpa, begun=True):
                period.save()
                opened.append(period)
    return opened


def next_period(cpa: Cpa, *, begun: bool = False) -> Period | None:
    """Unsaved. A half-year is cut where a crediting period ends, so that each lies within one."""
    spans = list(CreditingPeriod.objects.filter(cpa=cpa))
    if last := Period.objects.filter(cpa=cpa).last():
        number, start = last.number + 1, last.end + DAY
    elif not spans:
        return None
    elif claim := EarlierClaim.objects.filter(cpa=cpa).first():
        number, start = claim.periods + 1, max(claim.until + DAY, spans[0].start)
    else:
        number, start = 1, spans[0].start
    span = next((span for span in spans if span.start <= start <= span.end), None)
    if span is None or start > (cpa.ended_on or date.max) or (begun and start > cpa.today()):
        return None
    return Period(
        cpa=cpa, number=number, start=start, end=min(half_year_end(start), span.end, cpa.ended_on or date.max)
    )


def move(period: Period, state: str, reason: str = "") -> None:
    """The one way in which a period changes state. Going back to collecting needs a reason."""
    with change():
        period.refresh_from_db()
        if state not in MOVES[period.state]:
            raise ValidationError(
                _("This period is “%(now)s”, so it cannot become “%(next)s”.")
                % {"now": period.get_state_display(), "next": State(state).label}
            )
        if state == State.COLLECTING:
            if not reason.strip():
                raise ValidationError(_("Give the reasons for returning the period."))
            period.returned_reason, period.accepted_gaps = reason.strip(), None
            for report in period.reports.filter(superseded_at=None):
                report.state, report.superseded_at = report.State.SUPERSEDED, timezone.now()
                report.save()
        elif (period.state, state) == (State.SUBMITTED, State.AUDITED):
            period.returned_reason, period.accepted_gaps = "", calibration_gaps(period)
        period.state = state
        period.save()
        if period.is_open:
            catch_up(period)
        # An earlier period may have disagreed with the files that this one kept while it was locked.
        for each in Period.objects.filter(cpa=period.cpa_id, start__gte=date.min if period.is_open else period.start):
            follow(each)


def require_open(period: Period) -> None:
    """Call inside `change()`, before changing a period's data."""
    period.refresh_from_db()
    if not period.is_open:
        raise ValidationError(_("This period's data is locked. Staff can return it for a correction."))

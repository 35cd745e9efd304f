"""The moves between a CPA's states. Inclusion itself is in `cpas.admission.inclusion`."""

from datetime import date, timedelta
from typing import NamedTuple

from accounts.models import User
from calculation.messages import InputError, Message, gettext_noop
from cpas.admission.basis import review
from cpas.crediting import require_manager
from cpas.double_counting import screen_cpa
from cpas.mills import reserve_mills
from cpas.models.registry import Cpa
from records.changes import change

State = Cpa.State


class Move(NamedTuple):
    to: str
    label: str
    effect: str
    by_manager: bool = True


ASSESS = Move(State.IN_ASSESSMENT, gettext_noop("Start the assessment"), "", by_manager=False)
REJECT = Move(State.REJECTED, gettext_noop("Reject"), gettext_noop("It keeps its ID and is still screened against."))
DROP = REJECT._replace(to=State.WITHDRAWN, label=gettext_noop("Withdraw"), by_manager=False)
REVIVE = Move(State.IN_ASSESSMENT, gettext_noop("Assess again"), gettext_noop("It keeps its ID and its evidence."))
SUSPEND = Move(
    State.SUSPENDED,
    gettext_noop("Suspend"),
    gettext_noop("Monitoring goes on, but no report can be signed off or released until the suspension is lifted."),
)
RESUME = Move(
    State.INCLUDED, gettext_noop("Lift the suspension"), gettext_noop("Reports can be signed off and released again.")
)
END = Move(
    State.ENDED,
    gettext_noop("End"),
    gettext_noop("It earns nothing after its last day, and its mills are free from the next. This cannot be undone."),
)
LEAVE = END._replace(to=State.WITHDRAWN, label=gettext_noop("Withdraw"))
MOVES: dict[str, list[Move]] = {
    State.CANDIDATE: [ASSESS, REJECT, DROP],
    State.IN_ASSESSMENT: [REJECT, DROP],
    State.INCLUDED: [SUSPEND, END, LEAVE],
    State.SUSPENDED: [RESUME, END, LEAVE],
    State.REJECTED: [REVIVE],
    State.WITHDRAWN: [REVIVE],
}


def moves_from(cpa: Cpa) -> list[Move]:
    return [] if cpa.ended_on else MOVES.get(cpa.state, [])


def move(cpa: Cpa, user: User, state: str, reason: str = "", last_day: date | None = None) -> None:
    """`last_day` is for an included CPA that ends or withdraws; it defaults to today."""
    with change():
        cpa.refresh_from_db()
        step = next((step for step in moves_from(cpa) if step.to == state), None)
        if step is None:
            raise InputError(Message(gettext_noop("The CPA's present status does not allow this.")))
        if step.by_manager:
            require_manager(user)
        if step != ASSESS and not reason.strip():
            raise InputError(Message(gettext_noop("Give a reason.")))
        if step in (END, LEAVE):
            cpa.ended_on = _checked_last_day(cpa, last_day or cpa.today())
        cpa.state, cpa.state_reason = state, reason.strip()
        cpa.save()
        if cpa.ended_on:
            reserve_mills(cpa)
        review(cpa)
    screen_cpa(cpa)


def _checked_last_day(cpa: Cpa, day: date) -> date:
    earliest = max(filter(None, [cpa.claimed_until(), (cpa.included_on or cpa.today()) - timedelta(1)]))
    if day > cpa.today():
        raise InputError(Message(gettext_noop("The last day cannot be in the future.")))
    if day < earliest:
        template = gettext_noop(
            "The last day cannot be before %(day)s, given its inclusion and the days it has claimed."
        )
        raise InputError(Message(template, day=earliest))
    return day

"""A manager's decision to include a CPA, or to confirm it once it has been reopened."""

from datetime import date

from accounts.models import User
from calculation.messages import InputError, Message, gettext_noop
from cpas.admission.basis import REGISTRY_PARTS, current_basis, digest, review, review_matched
from cpas.admission.checks import Status
from cpas.admission.criteria import Assessment, Criterion, assess, catch_up
from cpas.admission.dossier import build_dossier, freeze
from cpas.crediting import require_manager
from cpas.mills import reserve_mills
from cpas.models.admission import Inclusion
from cpas.models.registry import Cpa
from cpas.running import inclusion_date_problems
from records.changes import change
from records.files import store_file
from records.jobs import enqueue

CHANGED = Message(gettext_noop("The CPA changed while you were deciding. Look at its assessment again."))


def is_running(cpa: Cpa) -> bool:
    """Whether it was assessed elsewhere, and has not been assessed here since."""
    last = cpa.inclusions.last()
    return last is not None and last.assessment_id is None


def in_the_way(cpa: Cpa, assessment: Assessment) -> list[Criterion]:
    """For a running CPA only its registry entry counts, because its evidence lies with its first inclusion."""
    if not is_running(cpa):
        return assessment.open
    entry = [assessment[key] for key in ("territory", "crediting") if assessment[key].status == Status.NOT_MET]
    return entry + [criterion for criterion in assessment.open if criterion.key in ("mills", "double_counting")]


def include(cpa: Cpa, user: User, on: date | None = None, note: str = "", seen: str = "") -> Inclusion:
    """Freeze the assessment and queue its dossier. An included CPA keeps its date and gets a further version.

    `on` may be an earlier day on which the decision was taken; `seen` is the fingerprint that the manager was shown.
    """
    require_manager(user)
    catch_up(cpa)
    basis, versions, state = current_basis(cpa), cpa.inclusions.count(), cpa.state
    if seen and seen != digest(basis):
        raise InputError(CHANGED)
    day = cpa.included_on or on or cpa.today()
    assessment = assess(cpa, day)
    if problems := _problems(cpa, assessment, day, note):
        raise InputError(*problems)
    kept = {part: basis[part] for part in REGISTRY_PARTS} if assessment.open else basis
    inclusion = Inclusion(cpa=cpa, version=versions + 1, manager=user, note=note.strip(), basis=kept)
    inclusion.fingerprint = digest(kept)
    frozen = None if assessment.open else freeze(assessment.evidence.cpa, inclusion)
    with change():
        cpa.refresh_from_db()
        if (current_basis(cpa), cpa.inclusions.count(), cpa.state) != (basis, versions, state):
            raise InputError(CHANGED)
        if cpa.included_on is None:
            cpa.state, cpa.state_reason, cpa.included_on = Cpa.State.INCLUDED, "", day
        cpa.reopened = False
        cpa.save()
        reserve_mills(cpa)
        review_matched(cpa)
        if frozen:
            inclusion.assessment = store_file(f"assessment-{cpa.pk}-v{inclusion.version}.html", frozen.encode())
        inclusion.save()
        if frozen:
            inclusion.job = enqueue(build_dossier, inclusion_id=inclusion.pk)
            inclusion.save()
    inclusion.refresh_from_db()
    return inclusion


def _problems(cpa: Cpa, assessment: Assessment, day: date, note: str) -> list[Message]:
    if cpa.is_closed and not cpa.included_on:
        return [Message(gettext_noop("The CPA's present status does not allow this."))]
    if cpa.included_on and not review(cpa) and not (is_running(cpa) and not assessment.open):
        return [Message(gettext_noop("The CPA is included, and nothing that this rested on has changed."))]
    problems = [] if cpa.included_on else inclusion_date_problems(cpa, day)
    if not cpa.included_on and day < cpa.today() and not note.strip():
        problems.append(Message(gettext_noop("For an earlier date, say in the note where that decision is recorded.")))
    reasons = {
        (check.topic, check.reason): Message("%(title)s: %(why)s", title=Message(criterion.title), why=check.reason)
        for criterion in in_the_way(cpa, assessment)
        for check in criterion.checks
        if check.blocks
    }
    return problems + list(reasons.values())

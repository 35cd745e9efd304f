"""The debundling check for a CPA: its neighbours from screening, and what staff have said about them."""

from dataclasses import dataclass

from django.db.models import Q
from django.utils.translation import gettext as _

from calculation.messages import Message, gettext_noop
from cpas import design
from cpas.admission.basis import changing
from cpas.design.versions import bare_plant
from cpas.double_counting import screen_cpa
from cpas.models.registry import Cpa, Programme
from cpas.models.screening import GIVEN_UP, Match, NearbyActivity, Sized, Subsystem
from cpas.screening.debundling import WITHIN_M, Neighbour, Size, Verdict, judge
from cpas.screening.names import alike, name_key


@dataclass
class KnownNeighbour(Neighbour):
    match: Match | None = None
    answers: NearbyActivity | None = None

    @property
    def set_aside(self) -> bool:
        return bool(self.answers and self.answers.set_aside)

    @property
    def relation(self) -> str:
        if self.set_aside:
            return _("Set aside")
        if self.related:
            return _("Same implementer") if self.same_implementer else _("Its coordinator runs a large-scale programme")
        return _("Not answered yet") if self.related is None else _("Not related")


def entered(record: Sized | None) -> Size:
    return Size(record.electrical_mw, record.thermal_mw, record.yearly_t) if record else Size()


def larger(a: Size, b: Size) -> Size:
    return Size(*(max((x for x in pair if x is not None), default=None) for pair in zip(a, b, strict=True)))


def size_of(cpa: Cpa) -> Size:
    """From the site facts and the estimate's highest year. A plant without biogas is not asked for capacities."""
    capacities = Cpa.objects.values_list("site_facts__capacity_mwe", "site_facts__capacity_mwth").get(pk=cpa.pk)
    described = design.design_in_force(cpa)
    if described and not bare_plant(described.description).recovers_biogas:
        capacities = (capacities[0] or 0, capacities[1] or 0)
    return Size(*capacities, max((year.type_iii for year in design.yearly_estimate(cpa)), default=None))


def implementer_key(cpa: Cpa) -> str:
    return name_key(cpa.implementer or cpa.owner)


def neighbours(cpa: Cpa) -> list[KnownNeighbour]:
    """Matches within 1 km or found to be on the same site, and the activities that staff have added."""
    answers = list(NearbyActivity.objects.filter(cpa=cpa))
    by_match = {answer.match_id: answer for answer in answers}
    near = Q(distance_m__lte=WITHIN_M) | Q(state=Match.State.COMPATIBLE)
    matches = Match.objects.filter(near, cpa=cpa, current=True).exclude(other__state__in=GIVEN_UP)
    found = [known(cpa, match, by_match.get(match.pk)) for match in matches.select_related("other")]
    return found + [known(cpa, None, answer) for answer in answers if not answer.match_id]


def known(cpa: Cpa, match: Match | None, answers: NearbyActivity | None) -> KnownNeighbour:
    neighbour = KnownNeighbour(str(match or answers), 0, size=entered(answers), match=match, answers=answers)
    if answers:
        neighbour.same_implementer, neighbour.large_scale_poa = answers.same_implementer, answers.large_scale_poa
        neighbour.distance_m = answers.distance_m or 0
    if match:
        measured_m = match.distance_m or 0
        neighbour.distance_m = measured_m if measured_m <= WITHIN_M else 0  # further only if it is the same site
        owners = match.details["owner"].split("; ")
        theirs = [implementer_key(match.other)] if match.other else [name_key(owner) for owner in owners]
        if any(alike(implementer_key(cpa), key) for key in theirs):
            neighbour.same_implementer = True
        if match.other:
            neighbour.size = larger(neighbour.size, size_of(match.other))
    return neighbour


def assess(cpa: Cpa) -> Verdict:
    screen_cpa(cpa)
    return verdict(cpa, neighbours(cpa))


def verdict(cpa: Cpa, around: list[KnownNeighbour]) -> Verdict:
    programme, subsystem = Programme.current(), entered(Subsystem.objects.filter(cpa=cpa).first())
    limits = Size(float(programme.limit_mwe), float(programme.limit_mwth), float(programme.limit_t))
    found = judge(size_of(cpa), subsystem, [neighbour for neighbour in around if not neighbour.set_aside], limits)
    template = gettext_noop("“%(name)s” is not counted, but may be within 1 km. Check both positions.")
    further = Match.objects.filter(cpa=cpa, current=True, distance_m__gt=WITHIN_M).exclude(other__state__in=GIVEN_UP)
    doubtful = [m for m in further.exclude(state=Match.State.COMPATIBLE) if {"rounded", "lost_minus"} & {*m.evidence}]
    return found._replace(reasons=found.reasons + [Message(template, name=str(match)) for match in doubtful])


def answers_about(match: Match) -> NearbyActivity:
    """What staff have said about a neighbour that screening found, or else what is known of it already."""
    if answers := NearbyActivity.objects.filter(match=match).first():
        return answers
    found = known(match.cpa, match, None)
    facts = {"name": found.name[:300], "same_implementer": found.same_implementer} | found.size._asdict()
    return NearbyActivity(cpa=match.cpa, match=match, **facts)


def record(answers: NearbyActivity | Subsystem) -> None:
    with changing(answers.cpa):
        answers.save()

"""The outcome of a check, and the evidence that checks read."""

import operator
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import NamedTuple

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy

from calculation.ex_ante import Year
from calculation.messages import Message, Value, english
from calculation.messages import gettext_noop as _
from calculation.plant import Plant
from calculation.plant.uses import III_AQ, III_O
from cpas import design
from cpas.design.determination import baseline_figures
from cpas.design.versions import bare_plant
from cpas.models.admission import Attestation, Route, SiteFacts, Topic
from cpas.models.design import Design
from cpas.models.registry import Cpa, Programme


class Status(TextChoices):
    """From the gravest down."""

    NOT_MET = "not_met", gettext_lazy("Not met")
    MISSING = "missing", gettext_lazy("Evidence missing")
    ON_INCLUSION = "on_inclusion", gettext_lazy("Awaits a manager")
    MET = "met", gettext_lazy("Met")
    NOT_APPLICABLE = "not_applicable", gettext_lazy("Not applicable")


class Check(NamedTuple):
    """`page` is the route on which its evidence is given; `topic` and `attestation` are set where a person attests."""

    status: Status
    reason: Message
    page: str = ""
    topic: Topic | None = None
    attestation: Attestation | None = None

    @property
    def blocks(self) -> bool:
        return self.status in (Status.NOT_MET, Status.MISSING)


Checks = Iterable[Check]


def met(template: str, **values: Value) -> Check:
    return Check(Status.MET, Message(template, **values))


def not_applicable(template: str) -> Check:
    return Check(Status.NOT_APPLICABLE, Message(template))


def missing(page: str, template: str, **values: Value) -> Check:
    return Check(Status.MISSING, Message(template, **values), page)


def judged(holds: object, page: str, template: str, otherwise: str = "", **values: Value) -> Check:
    """Without `otherwise`, the one sentence states the fact and the rule."""
    reason = Message(template if holds else otherwise or template, **values)
    return Check(Status.MET if holds else Status.NOT_MET, reason, page)


def measured(
    value: float | None, limit: float, template: str, unknown: str, test: Callable[[float, float], bool] = operator.gt
) -> Check:
    """A site fact against its limit."""
    if value is None:
        return missing("cpas:facts", unknown)
    # Enough digits to show on which side of the limit the value is.
    shown: Value = (
        f"{value:.10g}" if english(float(value)) == english(float(limit)) and value != limit else float(value)
    )
    return judged(test(round(value, 9), limit), "cpas:facts", template, value=shown, limit=float(limit))


NO_DESIGN = missing("cpas:design", _("The plant has not been described yet."))


class Evidence:
    """What is on record for a CPA, each part read once."""

    def __init__(self, cpa: Cpa) -> None:
        self.cpa = cpa
        self.programme = Programme.current()
        self.facts = SiteFacts.objects.filter(cpa=cpa).select_related("document").first() or SiteFacts()
        standing = cpa.attestations.filter(superseded=False).select_related("document")
        self.attestations = {attestation.topic: attestation for attestation in standing}
        self.design = design.design_in_force(cpa)

    @cached_property
    def plant(self) -> Plant:
        """Only where there is a `design`."""
        return bare_plant(self.design.description if self.design else {})

    @cached_property
    def years(self) -> list[Year]:
        return design.yearly_estimate(self.cpa)

    @property
    def uses(self) -> list[str]:
        return [use.methodology for use in self.plant.utilisation]

    @property
    def type_i(self) -> list[str]:
        return [use.methodology for use in self.plant.utilisation if not use.type_iii]

    @cached_property
    def routes(self) -> set[str]:
        """The uses of the gas that staff have ticked, and those that the plant description implies."""
        routes = set(self.facts.routes)
        if self.design:
            burners = {"biogas_engine", "biogas_boiler"} & set(self.plant.project.meters)
            carried = routes & {Route.BOTTLED, Route.GRID, Route.PIPED, Route.TRUCKED}
            implied = {
                Route.DIRECT: burners or (self.type_i and not carried),
                Route.HYDROGEN: III_O in self.uses,
                Route.TRANSPORT: III_AQ in self.uses,
            }
            routes |= {route for route, holds in implied.items() if holds}
        return routes

    def _has_baseline_of(self, other: Design | None) -> bool:
        return bool(self.design and other and baseline_figures(self.design) == baseline_figures(other))

    def attested(self, topic: Topic) -> Check:
        word = self.attestations.get(topic)
        if word is None:
            status, reason = Status.MISSING, Message(_("Nobody has attested this with a document yet."))
        else:
            if topic == Topic.BASELINE and not self._has_baseline_of(word.design):
                status, template = Status.MISSING, _("The figures have changed since %(person)s attested them.")
            elif not word.holds:
                status, template = (
                    Status.NOT_MET,
                    _("%(person)s attests that this is not so, by “%(title)s” of %(day)s."),
                )
            elif word.document.withdrawn:
                status, template = Status.MISSING, _("“%(title)s” of %(day)s, cited by %(person)s, is withdrawn.")
            else:
                status, template = Status.MET, _("Attested by %(person)s, with “%(title)s” of %(day)s.")
            reason = Message(template, person=word.person, title=word.document.title, day=word.document.dated)
        return Check(status, reason, "cpas:attest", topic, word)

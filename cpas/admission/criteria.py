"""Every criterion for inclusion, judged on what is on record today."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import NamedTuple

from calculation.messages import Message
from calculation.messages import gettext_noop as _
from cpas import debundling, design, double_counting
from cpas.admission import applicability as applies
from cpas.admission.additionality import additionality
from cpas.admission.baseline import baseline_evidence
from cpas.admission.checks import NO_DESIGN, Check, Checks, Evidence, Status, judged, met, missing, not_applicable
from cpas.crediting import crediting_problems
from cpas.mills import fed_days, mill_conflicts
from cpas.models.admission import Topic
from cpas.models.registry import Cpa
from cpas.models.screening import Match
from cpas.places.countries import country_label

Test = Callable[[Evidence], Checks]


class Criterion(NamedTuple):
    key: str
    title: str
    source: str
    checks: list[Check]

    @property
    def status(self) -> Status:
        return min((check.status for check in self.checks), key=list(Status).index)


class Group(NamedTuple):
    title: str
    criteria: list[Criterion]

    @property
    def applies(self) -> bool:
        return any(criterion.status != Status.NOT_APPLICABLE for criterion in self.criteria)


@dataclass
class Assessment:
    evidence: Evidence
    groups: list[Group]

    def __getitem__(self, key: str) -> Criterion:
        return {criterion.key: criterion for criterion in self.criteria}[key]

    @property
    def criteria(self) -> list[Criterion]:
        return [criterion for group in self.groups for criterion in group.criteria]

    @property
    def open(self) -> list[Criterion]:
        """Those that stand in the way of inclusion."""
        return [criterion for criterion in self.criteria if any(check.blocks for check in criterion.checks)]

    @property
    def topics(self) -> dict[Topic, Check]:
        """What must be attested for this CPA."""
        found = {check.topic: check for criterion in self.criteria for check in criterion.checks}
        return {topic: found[topic] for topic in Topic if topic in found}


def attested(topic: Topic) -> Test:
    return lambda of: [of.attested(topic)]


def under(recovery: bool, test: Test, of: Evidence) -> Checks:
    if not of.design:
        return [NO_DESIGN]
    if of.plant.recovers_biogas == recovery:
        return test(of)
    return [not_applicable(_("The CPA applies AMS-III.I.") if recovery else _("The CPA applies AMS-III.H."))]


def approval(of: Evidence) -> Checks:
    if of.cpa.included_on:
        return [met(_("A manager approved the inclusion of %(day)s."), day=of.cpa.included_on)]
    return [Check(Status.ON_INCLUSION, Message(_("A manager gives this approval by including the CPA.")))]


def limits(of: Evidence) -> Checks:
    return [*applies.capacity(of), *applies.yearly_limit(of)] if of.design else [NO_DESIGN]


def territory(of: Evidence) -> Checks:
    area, country = of.programme.territory, country_label(of.programme.host_country)
    mills = [supply.mill for supply in of.cpa.supplies.filter(removed=False).select_related("mill")]
    sites = {mill.position: mill.name for mill in mills if mill.position} | {of.cpa.position: of.cpa.name}
    for point, name in reversed(sites.items()):
        if not area.in_host_country(point):
            yield judged(False, "cpas:edit", _("%(site)s is not in %(country)s."), site=name, country=country)
        else:
            inside = _("%(site)s is in %(country)s, within the programme's boundary.")
            outside = _("%(site)s is in %(country)s, but outside the programme's boundary.")
            yield judged(area.in_boundary(point), "cpas:edit", inside, outside, site=name, country=country)


def crediting_dates(of: Evidence) -> Checks:
    periods = list(of.cpa.crediting_periods.all())
    if not periods:
        return [missing("cpas:crediting", _("No crediting period is set."))]
    problems = crediting_problems(periods, of.programme, of.cpa.included_on or of.cpa.today())
    checks = [Check(Status.NOT_MET, problem, "cpas:crediting") for problem in problems]
    if not of.programme.start:
        checks.append(missing("cpas:programme", _("The programme's start date is not set, so its end is not known.")))
    template = _("Crediting runs from %(start)s to %(end)s, after inclusion and within the programme's life.")
    return checks or [met(template, start=periods[0].start, end=periods[-1].end)]


def own_mills(of: Evidence) -> Checks:
    if not any(fed_days(of.cpa)):
        page = "cpas:add_mill" if of.cpa.credited_span() else "cpas:crediting"
        return [missing(page, _("No mill feeds the plant within a crediting period."))]
    conflicts = [Check(Status.NOT_MET, conflict, "cpas:detail") for conflict in mill_conflicts(of.cpa)]
    return conflicts or [met(_("No other CPA holds any of its mills on these days."))]


def not_counted_twice(of: Evidence) -> Checks:
    if obstacles := double_counting.obstacles(of.cpa):
        proven = (
            of.cpa.matches.filter(state=Match.State.CONFIRMED).exists() or double_counting.position_check(of.cpa).errors
        )
        return [Check(Status.NOT_MET if proven else Status.MISSING, why, "cpas:screening") for why in obstacles]
    coverage = double_counting.coverage(of.cpa)
    checks = [met(_("No match is left unresolved among the programme's own CPAs."))]
    template = _("Nor in %(registry)s, as exported on %(day)s.")
    checks += [met(template, registry=row.label, day=row.dated) for row in coverage if row.dated]
    if absent := ", ".join(str(row.label) for row in coverage if not row.dated):
        unscreened = Message(_("Not screened, because no export is imported: %(registries)s."), registries=absent)
        checks.append(Check(Status.NOT_APPLICABLE, unscreened))
    return checks


def not_debundled(of: Evidence) -> Checks:
    verdict = debundling.assess(of.cpa)
    status = {True: Status.MET, False: Status.NOT_MET, None: Status.MISSING}[verdict.passed]
    return [Check(status, reason, "cpas:screening") for reason in verdict.reasons]


ELIGIBILITY: list[tuple[str, Test]] = [
    (_("Biogas is recovered by one of the six measures"), partial(under, True, applies.measures)),
    (_("No enforced regulation requires methane recovery"), attested(Topic.REGULATION)),
    (_("Compliance with laws and regulations"), attested(Topic.COMPLIANCE)),
    (_("Approval by the coordinating entity"), approval),
    (_("Within the small-scale limits"), limits),
    (_("Additionality"), additionality),
]
RECOVERY: list[tuple[str, Test]] = [
    (_("Measures that recover biogas"), applies.measures),
    (_("Baseline lagoons: depth, aeration, temperature and sludge removal"), applies.lagoons),
    (_("Use of the recovered biogas"), applies.utilisation),
    (_("Direct use for energy"), applies.direct_use),
    (_("Bottled gas"), applies.bottled),
    (_("Injection into a natural gas grid"), applies.gas_grid),
    (_("A dedicated piped network"), applies.piped),
    (_("Losses in storing and carrying upgraded gas"), applies.transport_losses),
    (_("Methane content of upgraded gas"), applies.upgraded_methane),
    (_("Hydrogen production"), applies.hydrogen),
    (_("Fuel for transport"), applies.vehicle_fuel),
    (_("New facilities, added capacity and replaced equipment"), applies.new_capacity),
    (_("The plant and the source of its wastewater are located"), applies.locations),
    (_("Yearly limit on Type III reductions"), applies.yearly_limit),
]
AERATION: list[tuple[str, str, str, Test]] = [
    ("i1", _("Anaerobic treatment is replaced by aerobic treatment"), "§1", applies.aerobic_substitution),
    (
        "i1_lagoons",
        _("Baseline lagoons: depth, aeration, temperature and loading rate"),
        "§1 n. 1",
        applies.loaded_lagoons,
    ),
    ("i2", _("Yearly limit on Type III reductions"), "§2", applies.yearly_limit),
    ("i25", _("Scrapping of replaced equipment"), "§25", applies.scrapping),
]
PROGRAMME: list[tuple[str, str, str, Test]] = [
    ("territory", _("Host country and programme boundary"), "A.4.1", territory),
    ("crediting", _("Crediting dates"), "B.1, B.2", crediting_dates),
    ("baseline", _("The baseline rests on evidence"), "E.4", baseline_evidence),
    ("mills", _("Its mills feed no other CPA"), "A.4.4.1 (ii)", own_mills),
    ("double_counting", _("No double counting in what was screened"), "A.4.4.1 (ii)", not_counted_twice),
    ("authority", _("The national authority's answer"), "A.4.4.1 (ii)", attested(Topic.AUTHORITY)),
    ("debundling", _("Not a debundled part of a larger activity"), "A.4.4.1 (iii)", not_debundled),
    ("authorisation", _("Authorisation letter"), "A.4.4.1 (iv)", attested(Topic.AUTHORISATION)),
    ("ownership", _("Credit ownership agreement"), "A.4.4.1 (iv)", attested(Topic.OWNERSHIP)),
    ("funding", _("No public funding"), "A.4.5", attested(Topic.FUNDING)),
    ("environment", _("Environmental analysis and plan"), "C.1–C.3", attested(Topic.ENVIRONMENT)),
    ("consultation", _("Stakeholder consultation"), "D.1", attested(Topic.CONSULTATION)),
]
GROUPS: dict[str, list[tuple[str, str, str, Test]]] = {
    _("Eligibility criteria"): [
        (f"e{number}", title, f"PoA-DD A.4.2.2 ({number})" + ", E.5" * (test is additionality), test)
        for number, (title, test) in enumerate(ELIGIBILITY, 1)
    ],
    _("Requirements of the programme"): [(key, title, f"PoA-DD {at}", test) for key, title, at, test in PROGRAMME],
    _("Applicability of AMS-III.H"): [
        (f"h{number}", title, f"PoA-DD E.2; AMS-III.H §{number}", partial(under, True, test))
        for number, (title, test) in enumerate(RECOVERY, 1)
    ],
    _("Applicability of AMS-III.I"): [
        (key, title, f"AMS-III.I {at}", partial(under, False, test)) for key, title, at, test in AERATION
    ],
}


def catch_up(cpa: Cpa) -> None:
    """Bring the estimate and the screening up to date."""
    cpa.refresh_from_db()
    design.refresh_estimate(cpa)
    double_counting.screen_cpa(cpa)


def assess(cpa: Cpa, included_on: date | None = None) -> Assessment:
    """With `included_on`, as it stands once a manager has included the CPA on that day."""
    cpa = Cpa.objects.get(pk=cpa.pk)
    catch_up(cpa)
    cpa.included_on = cpa.included_on or included_on
    evidence = Evidence(cpa)
    with double_counting.screening_postponed():
        groups = [
            Group(heading, [Criterion(key, title, source, list(test(evidence))) for key, title, source, test in rows])
            for heading, rows in GROUPS.items()
        ]
    return Assessment(evidence, groups)

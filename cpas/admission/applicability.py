"""The applicability conditions of AMS-III.H (paragraphs 1 to 14) and AMS-III.I. Each needs a plant description."""

import math
import operator

from calculation.constants import LAGOONS
from calculation.messages import Message
from calculation.messages import gettext_noop as _
from calculation.plant.uses import I_A, I_C, I_D, I_F, III_AQ, III_O
from cpas.admission.checks import Checks, Evidence, judged, measured, met, missing, not_applicable
from cpas.models.admission import Route, Topic

DEPTH_M, TEMPERATURE_C, DESLUDGING_DAYS, LOADING_KG_PER_M3_DAY, METHANE_PERCENT = 2, 15, 30, 0.1, 96
UPGRADED = {Route.BOTTLED, Route.GRID, Route.PIPED, Route.TRUCKED, Route.TRANSPORT}
FACTS, DESIGN = "cpas:facts", "cpas:design"
NOT_USED_SO = not_applicable(_("The biogas is not used in this way."))


def is_anaerobic(kind: str) -> bool:
    return kind.startswith(("anaerobic", "septic"))


def baseline_types(of: Evidence) -> list[str]:
    before = of.plant.baseline
    return [system.type for system in before.wastewater_systems] + [system.type for system in before.sludge_systems]


def has_lagoon(of: Evidence) -> bool:
    return any("lagoon" in kind for kind in baseline_types(of))


def measures(of: Evidence) -> Checks:
    before, after = of.plant.baseline, of.plant.project
    water = any(system.biogas_recovery for system in after.wastewater_systems)
    sludge = any(system.biogas_recovery for system in after.sludge_systems)
    was_aerobic = any(kind.startswith(("aerobic", "compost")) for kind in baseline_types(of))
    was_anaerobic = any(is_anaerobic(system.type) for system in before.wastewater_systems)
    fits = {
        "a": was_aerobic and (water or sludge),
        "b": sludge and not before.sludge_systems,
        "c": sludge and before.sludge_systems,
        "d": water and was_anaerobic,
        "e": water and (not before.wastewater_systems or len(of.plant.measures) > 1),
        "f": water and was_anaerobic,
    }
    for letter in of.plant.measures:
        yield judged(
            fits[letter],
            DESIGN,
            _("The plant recovers biogas by measure (%(letter)s), and its systems before and after agree with that."),
            _("The systems described before and after the project do not amount to measure (%(letter)s)."),
            letter=letter,
        )
    if not of.plant.measures:
        yield missing(DESIGN, _("The plant description names no measure."))


def _anaerobic_pond(of: Evidence) -> Checks:
    facts = of.facts
    depth = facts.lagoon_depth_m
    if depth is not None and facts.lagoon_low_depth_m is not None:
        depth = (depth + facts.lagoon_low_depth_m) / 2
    template = _("The lagoons are %(value)s m deep; more than %(limit)s m is required.")
    yield measured(depth, DEPTH_M, template, _("The lagoons' depth is not given."))
    if facts.lagoon_aerated is None:
        yield missing(FACTS, _("It is not said whether the lagoons are aerated."))
    else:
        yield judged(not facts.lagoon_aerated, FACTS, _("The lagoons are not aerated."), _("The lagoons are aerated."))
    template = _("The warmest month averages %(value)s °C; more than %(limit)s °C is required.")
    yield measured(facts.warmest_month_c, TEMPERATURE_C, template, _("The warmest month's temperature is not given."))
    if facts.document and facts.document.withdrawn:
        yield missing(FACTS, _("The document behind the site facts is withdrawn."))


NO_LAGOON = not_applicable(_("The baseline has no anaerobic lagoon."))


def lagoons(of: Evidence) -> Checks:
    if not has_lagoon(of):
        return [NO_LAGOON]
    template = _("Sludge is removed at intervals of %(value)s days or more; at least %(limit)s days are required.")
    unknown = _("The time between sludge removals is not given.")
    return [*_anaerobic_pond(of), measured(of.facts.desludging_days, DESLUDGING_DAYS, template, unknown, operator.ge)]


def utilisation(of: Evidence) -> Checks:
    if of.plant.project.upgrading and not of.routes & UPGRADED:
        return [missing(FACTS, _("The plant upgrades gas, but it is not said where that gas goes."))]
    if not of.routes:
        return [not_applicable(_("All the biogas is flared."))]
    used = ", ".join(route.label.split()[0] for route in Route if route in of.routes)
    return [met(_("The biogas is used as in paragraph %(paragraphs)s."), paragraphs=used)]


def _type_i(of: Evidence, route: Route) -> Checks:
    if route not in of.routes:
        return [NOT_USED_SO]
    if not of.type_i:
        return [met(_("No reductions are claimed for the energy that the gas displaces."))]
    return [met(_("The displaced energy is credited under %(methodologies)s."), methodologies=", ".join(of.type_i))]


def direct_use(of: Evidence) -> Checks:
    return _type_i(of, Route.DIRECT)


def piped(of: Evidence) -> Checks:
    return _type_i(of, Route.PIPED)


def bottled(of: Evidence) -> Checks:
    if Route.BOTTLED not in of.routes:
        return [NOT_USED_SO]
    if of.facts.bottles_sold_outside is None:
        return [missing(FACTS, _("It is not said whether bottles are sold outside the project boundary."))]
    if not of.facts.bottles_sold_outside:
        return [met(_("The bottled gas is used within the project boundary."))]
    unclaimed = judged(
        not of.type_i or of.routes & {Route.DIRECT, Route.GRID, Route.PIPED},
        DESIGN,
        _("No reductions are claimed for the fuel that the bottles displace."),
        _("Bottles are sold outside the boundary, so the fuel they displace cannot be credited."),
    )
    return [of.attested(Topic.BOTTLES), unclaimed]


def gas_grid(of: Evidence) -> Checks:
    return [of.attested(Topic.GAS_GRID) if Route.GRID in of.routes else NOT_USED_SO]


def transport_losses(of: Evidence) -> Checks:
    if not of.routes & {Route.BOTTLED, Route.TRUCKED}:
        return [NOT_USED_SO]
    counted = _("The plant description counts the losses in storage and transport.")
    omitted = _("The plant description leaves out the losses in storage and transport.")
    return [judged(of.plant.project.upgrading, DESIGN, counted, omitted)]


def upgraded_methane(of: Evidence) -> Checks:
    if not of.routes & UPGRADED:
        return [not_applicable(_("No gas is upgraded."))]
    template = _("The upgraded gas is %(value)s %% methane; at least %(limit)s %% is required.")
    least, unknown = (
        of.facts.national_methane_percent or METHANE_PERCENT,
        _("The upgraded gas's methane content is not given."),
    )
    return [measured(of.facts.upgraded_methane_percent, least, template, unknown, operator.ge)]


def _under(of: Evidence, route: Route, methodology: str) -> Checks:
    if route not in of.routes:
        return [NOT_USED_SO]
    applied, omitted = _("The plant description applies %(name)s."), _("The plant description does not apply %(name)s.")
    return [judged(methodology in of.uses, DESIGN, applied, omitted, name=methodology)]


def hydrogen(of: Evidence) -> Checks:
    return _under(of, Route.HYDROGEN, III_O)


def vehicle_fuel(of: Evidence) -> Checks:
    return _under(of, Route.TRANSPORT, III_AQ)


def _replacement(of: Evidence, topic: Topic) -> Checks:
    if of.facts.replaces_equipment is None:
        return [missing(FACTS, _("It is not said whether the project replaces equipment."))]
    return [of.attested(topic) if of.facts.replaces_equipment else not_applicable(_("No equipment is replaced."))]


def new_capacity(of: Evidence) -> Checks:
    if of.facts.new_capacity is None:
        yield missing(FACTS, _("It is not said whether the facility is new or enlarged."))
    elif of.facts.new_capacity:
        yield of.attested(Topic.NEW_CAPACITY)
    elif of.plant.baseline.basis in ("comparable_plant", "manufacturer"):
        yield of.attested(Topic.NEW_CAPACITY)  # These bases are open only to new or enlarged facilities.
    else:
        yield not_applicable(_("The facility exists and its treatment capacity stays the same."))
    yield from _replacement(of, Topic.LIFETIME)


def scrapping(of: Evidence) -> Checks:
    if of.plant.leakage:
        return [not_applicable(_("The replaced equipment is used elsewhere, and that leakage is counted."))]
    return _replacement(of, Topic.SCRAPPING)


def locations(of: Evidence) -> Checks:
    yield met(_("The treatment plant stands at %(position)s."), position=str(of.cpa.position))
    mills = [supply.mill for supply in of.cpa.supplies.filter(removed=False).select_related("mill").order_by("pk")]
    for mill in mills:
        yield met(_("%(mill)s stands at %(position)s."), mill=mill.name, position=str(mill.position or of.cpa.position))
    if not mills:
        yield missing("cpas:add_mill", _("No mill is named."))


def capacity(of: Evidence) -> Checks:
    facts, programme, uses = of.facts, of.programme, set(of.uses)
    generates = bool(uses & {I_A, I_D, I_F}) or "biogas_engine" in of.plant.project.meters
    heats = I_C in uses or "biogas_boiler" in of.plant.project.meters
    if generates or facts.capacity_mwe or (Route.DIRECT in of.routes and not heats and not facts.capacity_mwth):
        template = _("The installed capacity is %(value)s MWe; at most %(limit)s MWe is allowed.")
        unknown = _("The installed electrical capacity is not given.")
        yield measured(facts.capacity_mwe or None, programme.limit_mwe, template, unknown, operator.le)
    if (heats and not (I_C in uses and facts.capacity_mwe and facts.capacity_mwth == 0)) or facts.capacity_mwth:
        template = _("The installed capacity is %(value)s MWth; at most %(limit)s MWth is allowed.")
        unknown = _("The installed thermal capacity is not given.")
        yield measured(facts.capacity_mwth or None, programme.limit_mwth, template, unknown, operator.le)


def yearly_limit(of: Evidence) -> Checks:
    span, years, limit = of.cpa.credited_span(), of.years, float(of.programme.limit_t)
    if not years:
        return [missing("cpas:estimate", _("There is no estimate yet."))]
    if not span or years[0].start > span[0] or years[-1].end < span[1]:
        return [missing("cpas:estimate", _("The estimate does not cover the whole crediting period."))]
    estimated_for = of.cpa.estimates.values_list("design__description", flat=True).last()
    if of.cpa.inclusions.exists() and of.design and estimated_for != of.design.description:
        return [missing("cpas:estimate", _("The estimate rests on an earlier plant description."))]
    over = [year for year in years if year.type_iii > limit]
    highest = max(years, key=lambda year: year.type_iii)
    # Rounded as on the estimate's page, unless that would hide that it is over the limit.
    tonnes = max(round(highest.type_iii), math.floor(limit) + 1 if over else 0)
    peak = Message(_("%(tonnes)s tCO₂e in the year from %(day)s"), tonnes=float(tonnes), day=highest.start)
    within = _("Type III reductions stay within %(limit)s tCO₂e in every year. The highest estimate is %(peak)s.")
    beyond = _("Type III reductions exceed %(limit)s tCO₂e in %(over)s of %(years)s years, with %(peak)s.")
    return [judged(not over, "cpas:estimate", within, beyond, limit=limit, peak=peak, over=len(over), years=len(years))]


def aerobic_substitution(of: Evidence) -> Checks:
    before = [system.type for system in of.plant.baseline.wastewater_systems]
    if of.plant.methodology == LAGOONS:
        yes, no = _("The baseline is an anaerobic lagoon."), _("The baseline has no anaerobic lagoon.")
        yield judged(has_lagoon(of), DESIGN, yes, no)
    else:
        yes, no = _("The baseline treats the wastewater anaerobically."), _("The baseline has no anaerobic system.")
        yield judged(any(map(is_anaerobic, before)), DESIGN, yes, no)
    aerobic = any(system.type.startswith("aerobic") for system in of.plant.project.wastewater_systems)
    yield judged(aerobic, DESIGN, _("The project treats it aerobically."), _("The project has no aerobic system."))
    yield judged(
        not of.routes, FACTS, _("No methane is recovered or burnt."), _("The site facts name a use of biogas.")
    )


def loaded_lagoons(of: Evidence) -> Checks:
    if not has_lagoon(of):
        return [NO_LAGOON]
    flow, cod, volume = of.facts.inflow_m3_per_day, of.facts.inflow_cod_mg_per_l, of.facts.lagoon_volume_m3
    loading = None if flow is None or cod is None or not volume else flow * cod / 1000 / volume
    template = _("The loading rate is %(value)s kg COD per m³ and day; more than %(limit)s is required.")
    unknown = _("The loading rate needs the lagoons' volume, inflow and COD.")
    return [*_anaerobic_pond(of), measured(loading, LOADING_KG_PER_M3_DAY, template, unknown)]

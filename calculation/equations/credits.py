"""From the terms to whole credits: emission reductions, the yearly limit, vintages and deficits."""

from calculation.constants import III_I, LAGOONS, POA_DD, RULES
from calculation.equations.biomass import EARLIER
from calculation.graph.equation import TONNES, Equation
from calculation.graph.figures import Graph, Share
from calculation.messages import gettext_noop as _
from calculation.result import TERMS

_TREATMENT, _DIFFERENCE = TERMS["ER_treatment"], "ER_treatment = BE - (PE + LE)"

ESTIMATED = Equation(_DIFFERENCE, _("Reductions from treatment, estimated"), h=19)
BY_EMISSIONS = Equation("ER_by_emissions = BE - PE - LE", _("First arm: baseline less project emissions"), h=20)
BY_METHANE = Equation("ER_by_methane = MD - PE_power - PE_biomass - LE", _("Second arm: methane destroyed"), h=20)
LOWER_OF_TWO = Equation("ER_treatment = MIN(ER_by_emissions, ER_by_methane)", _TREATMENT, h=20)
DIFFERENCE = Equation(_DIFFERENCE, _TREATMENT, h=22, i=14)
LAGOON_DIFFERENCE = Equation(_DIFFERENCE, _TREATMENT, source=f"{LAGOONS} paragraph 7")

UTILISATION = Equation("ER_utilisation = ADD(uses)", TERMS["ER_utilisation"], source=POA_DD)
TYPE_III = Equation("ER_type_III = ADD(limited)", _("Reductions that fall under the yearly limit"), source=RULES)
_BEFORE = "same_year * PREVIOUS(claimed, claimed_earlier)"
CLAIMED = Equation(
    f"claimed = {_BEFORE} + MIN(ER_type_III, MAX(0, ER_limit - {_BEFORE}))",
    _("Claimed in the crediting year by the end of the part"),
    TONNES,
    RULES,
)
COUNTED = Equation(
    f"ER_counted = MIN(ER_type_III, MAX(0, ER_limit - {_BEFORE}))",
    _("Reductions within the yearly limit"),
    source=RULES,
)
REDUCTIONS = Equation("ER = ADD(counted)", TERMS["ER"], source=RULES)

VINTAGE = Equation("ER_vintage = SUM(ER)", _("Reductions of the vintage"), TONNES, RULES, "vintage")
DEFICIT = Equation(
    "deficit = MAX(0, PREVIOUS(deficit, deficit_earlier) - ER_vintage)",
    _("Deficit carried forward"),
    TONNES,
    RULES,
    "vintage",
)
VINTAGE_CREDITS = Equation(
    "vintage_credits = FLOOR(MAX(0, ER_vintage - PREVIOUS(deficit, deficit_earlier)))",
    _("Credits of the vintage"),
    TONNES,
    RULES,
    "vintage",
)
CREDITS = Equation("credits = SUM(vintage_credits)", _("Credits"), TONNES, RULES, "period")


def add_treatment_reductions(graph: Graph) -> None:
    plant = graph.plant
    if plant.recovers_biogas and plant.stage == "ex_post":
        graph.slips.add("equation_numbers")
    if plant.lower_of_two:
        for equation in (BY_EMISSIONS, BY_METHANE, LOWER_OF_TWO):
            graph.apply(equation)
    else:
        by_stage = ESTIMATED if plant.stage == "ex_ante" else DIFFERENCE
        graph.apply({III_I: DIFFERENCE, LAGOONS: LAGOON_DIFFERENCE}.get(plant.methodology, by_stage))


def add_credits(graph: Graph, type_i: list[str], type_iii: list[str]) -> None:
    plant, timeline, uses = graph.plant, graph.timeline, type_i + type_iii
    graph.term("ER_utilisation", TERMS["ER_utilisation"], [Share(UTILISATION, {"uses": uses})] if uses else [])
    graph.apply(TYPE_III, limited=["ER_treatment", *type_iii])
    same_year = [day == timeline.first_day or timeline.crediting_year(day)[0] != day for day in timeline.parts]
    graph.given("same_year", _("The crediting year goes on from before"), same_year, "", "part", "Calendar")
    graph.stated("claimed_earlier", plant, "claimed_earlier", EARLIER)
    graph.apply(CLAIMED)
    graph.apply(REDUCTIONS, counted=[graph.apply(COUNTED), *type_i])
    graph.stated("deficit_earlier", plant, "deficit_earlier", EARLIER)
    for equation in (VINTAGE, DEFICIT, VINTAGE_CREDITS, CREDITS):
        graph.apply(equation)

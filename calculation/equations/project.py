"""Project emissions and leakage."""

from calculation.constants import POA_DD
from calculation.equations import biogas, sludge, wastewater
from calculation.equations.biomass import stored_biomass
from calculation.equations.energy import project_power
from calculation.equations.yearly import pro_rata
from calculation.graph.equation import Equation
from calculation.graph.figures import Share
from calculation.messages import gettext_noop as _
from calculation.meters import Meters
from calculation.result import TERMS

PROJECT = Equation(
    "PE = PE_power + PE_ww_treatment + PE_s_treatment + PE_ww_discharge + PE_s_final + PE_fugitive + PE_biomass"
    " + PE_flaring",
    TERMS["PE"],
    h=8,
)
AEROBIC_PROJECT = Equation(
    "PE = PE_power + PE_ww_treatment + PE_ww_discharge + PE_s_treatment + PE_s_final", TERMS["PE"], i=8
)
FUGITIVE = Equation("PE_fugitive = ADD(PE_fugitive_ww) + ADD(PE_fugitive_s)", TERMS["PE_fugitive"], h=14)
LEAKAGE = Equation("LE = ADD(leaks)", TERMS["LE"], source=POA_DD)


def _fugitive(meters: Meters) -> list[Share]:
    if meters.graph.plant.project.fugitive == "default_leak":
        return [biogas.default_leak(meters)]
    water, solids = wastewater.fugitive_from_wastewater(meters), sludge.fugitive_from_sludge(meters)
    return [Share(FUGITIVE, {"PE_fugitive_ww": water, "PE_fugitive_s": solids})] if water or solids else []


def add_project(meters: Meters) -> None:
    graph = meters.graph

    def add(term: str, shares: list[Share]) -> None:
        graph.term(term, TERMS[term], shares)

    add("PE_power", project_power(meters))
    add("PE_ww_treatment", wastewater.project_treatment(meters))
    add("PE_s_treatment", sludge.project_sludge_treatment(meters))
    add("PE_ww_discharge", wastewater.project_discharge(meters))
    add("PE_s_final", sludge.project_final_sludge(meters))
    if not graph.plant.recovers_biogas:
        graph.apply(AEROBIC_PROJECT)
        return
    add("PE_fugitive", _fugitive(meters))
    add("PE_biomass", stored_biomass(meters))
    destroyed, flared = biogas.destroyed_and_flared(meters)
    add("PE_flaring", flared)
    graph.apply(PROJECT)
    add("MD", destroyed)


def add_leakage(meters: Meters) -> None:
    graph, title = meters.graph, _("Leakage from transferred equipment")
    leaks = [
        pro_rata(graph, f"LE_transferred_{at}", title, leak, "tonnes_per_year", leak.description)
        for at, leak in enumerate(graph.plant.leakage, 1)
    ]
    if graph.plant.recovers_biogas:
        leaks += biogas.balance(meters) + biogas.upgrading(meters)
    graph.term("LE", TERMS["LE"], [Share(LEAKAGE, {"leaks": leaks})] if leaks else [])

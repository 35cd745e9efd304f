"""The earlier text of AMS-III.I, for lagoons. It has no model correction factors and no discharge terms."""

from calculation.constants import LAGOONS, SITES
from calculation.equations.energy import project_power
from calculation.equations.sludge import decay
from calculation.equations.wastewater import capacity, warm_months
from calculation.graph.equation import Equation
from calculation.graph.figures import Share
from calculation.messages import Message
from calculation.messages import gettext_noop as _
from calculation.meters import Meters
from calculation.result import TERMS

_PROJECT, _BASELINE = f"{LAGOONS} paragraph 3", f"{LAGOONS} paragraph 5"

LAGOON = Equation(
    "BE_ww_treatment = SUM(Q_ww * warm * COD) * B_o * MCF * GWP_CH4", TERMS["BE_ww_treatment"], source=_BASELINE
)
BASELINE = Equation("BE = BE_ww_treatment", TERMS["BE"], source=_BASELINE)
AEROBIC = Equation("PE_ww_treatment = SUM(Q_ww * COD) * B_o * MCF * GWP_CH4", TERMS["PE_ww_treatment"], source=_PROJECT)
SLUDGE = Equation(
    "PE_s_final = SUM(S_wet) * DOC_s * MCF * DOC_F * F * 16 / 12 * GWP_CH4", TERMS["PE_s_final"], source=_PROJECT
)
PROJECT = Equation("PE = PE_power + PE_ww_treatment + PE_s_final", TERMS["PE"], source=_PROJECT)


def _sludge(meters: Meters) -> list[Share]:
    site = meters.graph.plant.project.final_sludge
    if site not in SITES:
        return []
    stems, raw = meters.require("sludge_final"), meters.tally("sludge_final").raw
    if "" in raw and (raw[""] > 0).any():
        meters.problems.append(Message(_("The earlier text of AMS-III.I takes final sludge by its wet weight.")))
    return [Share(SLUDGE, {"S_wet": f"{stems.get('wet') or stems['']}_high"} | decay(meters.graph, site))]


def add_lagoon_terms(meters: Meters) -> None:
    graph, plant = meters.graph, meters.graph.plant
    cod, systems = f"{plant.organic}_untreated", plant.project.wastewater_systems
    lagoon = {
        "Q_ww": meters.low("wastewater"),
        "COD": meters.low(cod),
        "warm": warm_months(
            meters, "lagoon_temperature" if meters.has("lagoon_temperature") else "ambient_temperature"
        ),
        "B_o": capacity(graph),
        "MCF": graph.constant(f"mcf_{plant.baseline.wastewater_systems[0].type}"),
    }
    # The text knows one project system, so the one that emits most stands for all.
    worst = max((graph.constant(f"mcf_{system.type}") for system in systems), key=lambda key: graph.values[key][0])
    aerobic = {"Q_ww": meters.high("wastewater"), "COD": meters.high(cod), "B_o": capacity(graph), "MCF": worst}
    graph.term("BE_ww_treatment", TERMS["BE_ww_treatment"], [Share(LAGOON, lagoon)])
    graph.apply(BASELINE)
    graph.term("PE_power", TERMS["PE_power"], project_power(meters))
    graph.term("PE_ww_treatment", TERMS["PE_ww_treatment"], [Share(AEROBIC, aerobic)])
    graph.term("PE_s_final", TERMS["PE_s_final"], _sludge(meters))
    graph.apply(PROJECT)

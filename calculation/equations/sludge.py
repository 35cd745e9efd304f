"""Methane from treating sludge and from the decay of final sludge."""

from calculation.constants import POA_DD, SITES
from calculation.graph.equation import Equation
from calculation.graph.figures import Graph, Share, numbered
from calculation.messages import gettext_noop as _
from calculation.meters import Meters

_DECAY = "MCF * DOC_s * {} * DOC_F * F * 16 / 12"
_BASELINE, _PROJECT = _DECAY.format("UF_BL"), _DECAY.format("UF_PJ")

BASELINE_TREATMENT = Equation(
    f"BE_s_treatment = S_BL * {_BASELINE} * GWP_CH4", _("Baseline sludge treatment"), h=3, i=4
)
BASELINE_COMPOSTING = Equation("BE_s_treatment = S_BL * EF_composting * GWP_CH4", _("Baseline composting"), h=4, i=5)
BASELINE_SLUDGE = Equation(
    "S_BL = IF(SGR_PJ > 0, SUM(S_PJ) * SGR_BL / SGR_PJ, 0)", _("Sludge of the baseline"), "t dry", h=5, i=6
)
SAME_SLUDGE = Equation("S_BL = SUM(S_PJ)", _("Sludge of a baseline with the same systems"), "t dry", POA_DD)
BASELINE_FINAL = Equation(f"BE_s_final = S_BL * {_BASELINE} * GWP_CH4", _("Baseline final sludge"), h=7, i=7)
COD_REMOVED = Equation(
    "COD_removed_PJ = Q_ww * MAX(0, COD_inflow - COD_outflow)", _("COD that the project removes"), "t", POA_DD, "hour"
)
GENERATION_RATIO = Equation(
    "SGR_PJ = IF(SUM(COD_removed_PJ) > 0, SUM(ADD(S_PJ)) / SUM(COD_removed_PJ), 0)",
    _("Sludge generation ratio of the project"),
    "t/t",
    POA_DD,
    "period",
)
PROJECT_TREATMENT = Equation(
    f"PE_s_treatment = SUM(S_PJ) * {_PROJECT} * GWP_CH4", _("Project sludge treatment without recovery"), h=10, i=11
)
PROJECT_COMPOSTING = Equation(
    "PE_s_treatment = SUM(S_PJ) * EF_composting * GWP_CH4", _("Project composting"), h=11, i=12
)
PROJECT_FINAL = Equation(f"PE_s_final = SUM(S_PJ) * {_PROJECT} * GWP_CH4", _("Project final sludge"), h=13, i=13)
FUGITIVE = Equation("PE_fugitive_s = (1 - CFE_s) * ADD(MEP_s) * GWP_CH4", _("Fugitive emissions from sludge"), h=17)
POTENTIAL = Equation(f"MEP_s = SUM(S_PJ) * {_PROJECT}", _("Methane potential of the sludge"), "tCH4", h=18)


def decay(graph: Graph, system: str) -> dict[str, str]:
    domestic = graph.plant.project.sludge_origin == "domestic"
    content = graph.constant("doc_sludge_domestic" if domestic else "doc_sludge", "doc_sludge")
    return {"MCF": graph.constant(f"mcf_{system}"), "DOC_s": content}


def _project_ratio(meters: Meters) -> str:
    """Over the whole period, as sludge is drawn off only now and then. A higher ratio earns less."""
    graph, plant = meters.graph, meters.graph.plant
    if GENERATION_RATIO.symbol in graph.figures:
        return GENERATION_RATIO.symbol
    if plant.project.sludge_generation_ratio:
        return graph.stated(GENERATION_RATIO.symbol, plant.project, "sludge_generation_ratio")
    systems = plant.project.wastewater_systems
    ends = {"COD_inflow": meters.low(systems[0].inflow), "COD_outflow": meters.high(systems[-1].outflow)}
    graph.apply(COD_REMOVED, Q_ww=meters.low("wastewater"), **ends)
    treated = {system.sludge for system in (*plant.baseline.sludge_systems, *plant.project.sludge_systems)}
    return graph.apply(GENERATION_RATIO, S_PJ=[meters.high(name) for name in sorted(treated) or ["sludge_final"]])


def baseline_sludge(meters: Meters, prefix: str, suffix: str) -> tuple[list[Share], list[Share]]:
    """Treatment and final sludge. `prefix` and `suffix` are as for wastewater."""
    graph, plant = meters.graph, meters.graph.plant

    def amount(channel: str) -> str:
        key, ratio = f"S_BL_{channel}{suffix}", f"SGR_BL{suffix}"
        if plant.baseline.sludge_generation_ratio is None:
            return graph.apply(SAME_SLUDGE, key, S_PJ=meters.low(channel))
        if ratio not in graph.figures:
            graph.stated(ratio, plant.baseline, f"{prefix}sludge_generation_ratio")
        return graph.apply(BASELINE_SLUDGE, key, S_PJ=meters.low(channel), SGR_BL=ratio, SGR_PJ=_project_ratio(meters))

    treatment = [
        Share(BASELINE_COMPOSTING, {"S_BL": amount(system.sludge)})
        if system.type == "composting"
        else Share(BASELINE_TREATMENT, {"S_BL": amount(system.sludge)} | decay(graph, system.type))
        for system in plant.baseline.sludge_systems
    ]
    site = plant.baseline.final_sludge
    if site not in SITES or plant.project.equivalent_final_sludge:
        return treatment, []
    return treatment, [Share(BASELINE_FINAL, {"S_BL": amount("sludge_final")} | decay(graph, site))]


def project_sludge_treatment(meters: Meters) -> list[Share]:
    return [
        Share(PROJECT_COMPOSTING, {"S_PJ": meters.high(system.sludge)})
        if system.type == "composting"
        else Share(PROJECT_TREATMENT, {"S_PJ": meters.high(system.sludge)} | decay(meters.graph, system.type))
        for system in meters.graph.plant.project.sludge_systems
        if system.type == "composting" or not system.biogas_recovery
    ]


def project_final_sludge(meters: Meters) -> list[Share]:
    project = meters.graph.plant.project
    if project.final_sludge not in SITES or project.equivalent_final_sludge:
        return []
    return [Share(PROJECT_FINAL, {"S_PJ": meters.high("sludge_final")} | decay(meters.graph, project.final_sludge))]


def fugitive_from_sludge(meters: Meters) -> list[str]:
    graph = meters.graph
    potentials = [
        graph.apply(
            POTENTIAL,
            f"MEP_s_{at}",
            numbered(POTENTIAL.title, at),
            S_PJ=meters.high(system.sludge),
            **decay(graph, system.type),
        )
        for at, system in enumerate(graph.plant.project.sludge_systems, 1)
        if system.biogas_recovery and system.type != "composting"
    ]
    return [graph.apply(FUGITIVE, MEP_s=potentials)] if potentials else []

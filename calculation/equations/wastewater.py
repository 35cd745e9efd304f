"""Methane from treating and discharging wastewater, in the baseline and in the project."""

from calculation.constants import III_I, POA_DD, RULES
from calculation.equations.aeration import aerobic_mcf
from calculation.graph.equation import Equation
from calculation.graph.figures import Graph, Share, numbered
from calculation.messages import gettext_noop as _
from calculation.meters import Meters
from calculation.plant.treatment import ProjectSystem

BASELINE_TREATMENT = Equation(
    "BE_ww_treatment = SUM(Q_ww * COD_inflow) * eta_COD_BL * MCF * B_o * UF_BL * GWP_CH4",
    _("Baseline wastewater treatment"),
    h=2,
)
WARM_BASELINE_TREATMENT = Equation(
    "BE_ww_treatment = SUM(Q_ww * warm * COD_inflow) * eta_COD_BL * MCF * B_o * UF_BL * GWP_CH4",
    _("Baseline wastewater treatment"),
    i=2,
)
COD_LEFT = Equation(
    "COD_outflow = COD_inflow * (1 - eta_COD_BL)", _("COD that leaves a baseline system"), "t/m3", POA_DD, "hour"
)
BASELINE_DISCHARGE = Equation(
    "BE_ww_discharge = SUM(Q_ww * COD_discharge_BL) * MCF * B_o * UF_BL * GWP_CH4", _("Baseline discharge"), h=6, i=3
)
_WARMTH = f"{III_I} paragraph 7"
READ_SHARE = Equation("read = 1 - missing", _("Share of the hour with readings"), "", _WARMTH, "hour")
MONTH_TEMPERATURE = Equation(
    "T_month = IF(SUM(read) > 0, SUM(T * read) / SUM(read), 0)", _("Month's mean temperature"), "degC", _WARMTH, "month"
)
WARM = Equation("warm = IF(ROUND(T_month) > T_min, 1, 0)", _("The month is warm enough to count"), "", _WARMTH, "hour")

COD_REMOVED = Equation(
    "COD_removed = MAX(0, COD_inflow - COD_outflow)", _("COD that a project system removes"), "t/m3", RULES, "hour"
)
PROJECT_TREATMENT = Equation(
    "PE_ww_treatment = SUM(Q_ww * COD_removed * MCF) * B_o * UF_PJ * GWP_CH4",
    _("Project wastewater treatment without recovery"),
    h=9,
    i=9,
)
PROJECT_DISCHARGE = Equation(
    "PE_ww_discharge = SUM(Q_ww * COD_discharge_PJ) * MCF * B_o * UF_PJ * GWP_CH4", _("Project discharge"), h=12, i=10
)
FUGITIVE = Equation(
    "PE_fugitive_ww = (1 - CFE_ww) * ADD(MEP_ww) * GWP_CH4", _("Fugitive emissions from wastewater"), h=15
)
POTENTIAL = Equation(
    "MEP_ww = SUM(Q_ww * COD_removed * MCF) * B_o * UF_PJ", _("Methane potential of the wastewater"), "tCH4", h=16
)


def capacity(graph: Graph) -> str:
    return graph.constant("bo_bod" if graph.plant.organic == "bod" else "bo", "bo")


def discharged(meters: Meters) -> str:
    return "wastewater_discharged" if meters.has("wastewater_discharged") else "wastewater"


def warm_months(meters: Meters, channel: str) -> str:
    graph = meters.graph
    if WARM.symbol in graph.figures:
        return WARM.symbol
    if channel in graph.plant.sampled:
        return graph.apply(WARM, T_month=meters.factor(channel, "raw"))
    temperature = meters.low(channel)
    graph.apply(MONTH_TEMPERATURE, T=temperature, read=graph.apply(READ_SHARE, missing=f"{channel}_missing"))
    return graph.apply(WARM)


def baseline_wastewater(meters: Meters, prefix: str, suffix: str) -> tuple[list[Share], list[Share]]:
    """Treatment and discharge. `prefix` picks the description's fields, and `suffix` keeps a second basis apart."""
    graph, plant = meters.graph, meters.graph.plant
    baseline = plant.baseline
    if plant.project.equivalent_outflow or (not baseline.wastewater_systems and baseline.discharge == "none"):
        return [], []
    cod, treatment = meters.low(f"{plant.organic}_untreated"), []
    for at, system in enumerate(baseline.wastewater_systems, 1):
        removal = graph.stated(f"eta_COD_BL_{at}{suffix}", system, f"{prefix}cod_removal")
        inputs = {"Q_ww": meters.low("wastewater"), "COD_inflow": cod, "eta_COD_BL": removal}
        inputs |= {"MCF": graph.constant(f"mcf_{system.type}"), "B_o": capacity(graph)}
        if plant.methodology == III_I:
            inputs["warm"] = warm_months(meters, "ambient_temperature")
        treatment.append(Share(WARM_BASELINE_TREATMENT if "warm" in inputs else BASELINE_TREATMENT, inputs))
        key, title = f"COD_outflow_BL_{at}{suffix}", numbered(COD_LEFT.title, at)
        cod = graph.apply(COD_LEFT, key, title, COD_inflow=cod, eta_COD_BL=removal)
    if baseline.discharge == "none":
        return treatment, []
    inputs = {"Q_ww": meters.low(discharged(meters)), "COD_discharge_BL": cod, "B_o": capacity(graph)}
    return treatment, [Share(BASELINE_DISCHARGE, inputs | {"MCF": graph.constant(f"mcf_{baseline.discharge}")})]


def _project_system(meters: Meters, at: int, system: ProjectSystem) -> dict[str, str]:
    graph = meters.graph
    ends = {"COD_inflow": meters.high(system.inflow), "COD_outflow": meters.low(system.outflow)}
    return {
        "Q_ww": meters.high("wastewater"),
        "COD_removed": graph.apply(COD_REMOVED, f"COD_removed_{at}", numbered(COD_REMOVED.title, at), **ends),
        "MCF": aerobic_mcf(meters) if system.type == "aerobic_well_managed" else graph.constant(f"mcf_{system.type}"),
        "B_o": capacity(graph),
    }


def project_treatment(meters: Meters) -> list[Share]:
    systems = enumerate(meters.graph.plant.project.wastewater_systems, 1)
    return [Share(PROJECT_TREATMENT, _project_system(meters, *pair)) for pair in systems if not pair[1].biogas_recovery]


def project_discharge(meters: Meters) -> list[Share]:
    graph, project = meters.graph, meters.graph.plant.project
    if project.discharge == "none" or project.equivalent_outflow:
        return []
    inputs = {"Q_ww": meters.high(discharged(meters)), "MCF": graph.constant(f"mcf_{project.discharge}")}
    cod = meters.high(project.wastewater_systems[-1].outflow)
    return [Share(PROJECT_DISCHARGE, inputs | {"COD_discharge_PJ": cod, "B_o": capacity(graph)})]


def fugitive_from_wastewater(meters: Meters) -> list[str]:
    graph = meters.graph
    potentials = [
        graph.apply(POTENTIAL, f"MEP_ww_{at}", numbered(POTENTIAL.title, at), **_project_system(meters, at, system))
        for at, system in enumerate(graph.plant.project.wastewater_systems, 1)
        if system.biogas_recovery
    ]
    if not potentials:
        return []
    if not graph.constants[graph.constant("capture_efficiency")].overridden:
        graph.slips.add("capture_efficiency")
    return [graph.apply(FUGITIVE, MEP_ww=potentials)]

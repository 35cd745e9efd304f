"""Synthetic plants, from candidate to inclusion."""

from copy import deepcopy
from datetime import date, timedelta
from typing import Any

from accounts.models import User
from cpas.admission import evidence
from cpas.admission.finance import Line
from cpas.admission.inclusion import include
from cpas.design import save_design, save_estimate
from cpas.design.starting_points import STARTING_POINTS
from cpas.documents import add_document
from cpas.mills import MillEntry
from cpas.models.admission import Topic
from cpas.models.registry import Cpa
from cpas.places.coordinates import Point
from cpas.registry import register_cpa
from cpas.running import enter_running
from poa_registry.demo.readings import COD, M3_AN_HOUR, Kind
from records.changes import acting_as

FIGURES: dict[Kind, dict[str, float]] = {
    "palm": {"fruit": 300_000, "wastewater_per_fruit": 0.65, "biogas_engine": 3_900_000, "electricity_exported": 7_800},
    "cassava": {"wastewater": 790_000, "biogas_boiler": 3_900_000, "heat_supplied": 67_000},
    "aerobic": {"wastewater": 350_000},
}
CAPACITY: dict[Kind, dict[str, float]] = {
    "palm": {"capacity_mwe": 1.2},
    "cassava": {"capacity_mwe": 0, "capacity_mwth": 3},
    "aerobic": {},
}
FACTS = {
    "lagoon_depth_m": 4.5,
    "lagoon_aerated": False,
    "warmest_month_c": 28,
    "desludging_days": 365,
    "lagoon_volume_m3": 60_000,
    "new_capacity": False,
    "replaces_equipment": False,
}
# What every CPA must have attested, up to a typed baseline.
TOPICS = Topic.values[: Topic.values.index(Topic.BASELINE) + 1]
CASH_FLOW = [
    Line("Plant and equipment", "investment", 3_000_000),
    Line("Operation and maintenance", "cost", 200_000),
    Line("Energy sold or saved", "revenue", 520_000),
]


def register(name: str, province: str, position: tuple[float, float], start: date, kind: Kind = "palm") -> Cpa:
    """`Contoh` is Indonesian for example."""
    return register_cpa(
        name=f"Contoh {name} (synthetic)",
        owner=f"PT Contoh {name}",
        position=Point(*position),
        mills=[MillEntry(f"{'PKS' if kind == 'palm' else 'Pabrik Tapioka'} Contoh {name}")],
        crediting_start=start,
        industry=Cpa.Industry.PALM_OIL if kind == "palm" else Cpa.Industry.CASSAVA,
        address=province,
    )


def describe(cpa: Cpa, kind: Kind = "palm") -> None:
    plant: dict[str, Any] = deepcopy(STARTING_POINTS[kind].description)
    plant["baseline"]["wastewater_systems"][0]["cod_removal"] = 0.9
    plant["project"]["final_sludge"] = "none"
    figures = FIGURES[kind] | COD[kind] | {"electricity_used": 315}
    if kind != "aerobic":
        plant["project"] |= {"meters": ["biogas_captured"], "flow_basis": "dry", "methane_basis": "dry"}
        figures["methane"] = 59
    if kind == "palm":
        plant["project"]["flare"] |= {"temperature_range": [500, 1100], "flow_range": [40, 900]}
    if kind == "cassava":
        plant["utilisation"][0]["baseline_efficiency"] = 0.9
    save_design(cpa, plant)
    save_estimate(cpa, figures)


def assess(cpa: Cpa, dated: date, kind: Kind = "palm") -> None:
    describe(cpa, kind)
    inflow = {"inflow_m3_per_day": M3_AN_HOUR[kind] * 24, "inflow_cod_mg_per_l": COD[kind]["cod_untreated"]}
    record_evidence(cpa, dated, FACTS | inflow | CAPACITY[kind])


def record_evidence(cpa: Cpa, dated: date, facts: dict[str, Any]) -> None:
    """All that a described plant with an estimate still needs."""
    papers = add_document(cpa, "synthetic-evidence.txt", b"Stands in for signed papers.\n", dated, "Synthetic evidence")
    evidence.record_facts(cpa, **facts)
    evidence.attest(cpa, TOPICS, papers, "Demo staff")
    evidence.save_alternative(cpa, description="The open ponds stay in use, which meets the effluent limit.")
    evidence.save_barrier(cpa, "investment", explanation="Without credits the return is below the lending rate.")
    terms = {"rate_percent": 13, "rate_source": "Synthetic lending rate", "credit_price": 8, "document": papers}
    evidence.save_analysis(cpa, CASH_FLOW, **terms)


def admit(cpa: Cpa, manager: User, kind: Kind, *, assessed: bool) -> Cpa:
    """With an assessment and its dossier, or entered as already included, which is quicker."""
    included_on = cpa.crediting_periods.get().start - timedelta(days=30)
    if assessed:
        assess(cpa, included_on - timedelta(days=60), kind)
    else:
        describe(cpa, kind)
    with acting_as(manager.actor):
        (include if assessed else enter_running)(cpa, manager, included_on, note="Synthetic decision")
    cpa.refresh_from_db()
    return cpa

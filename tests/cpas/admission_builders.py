"""Bringing a CPA to inclusion through the product's own functions."""

from datetime import date

from cpas.admission import evidence
from cpas.admission.finance import Line
from cpas.admission.inclusion import include
from cpas.documents import add_document
from cpas.mills import MillEntry
from cpas.models.admission import Topic
from cpas.models.registry import Programme
from cpas.places.coordinates import Point
from cpas.programme import save_programme
from cpas.registry import register_cpa
from tests.cpas.builders import give_estimate, give_plant

INCLUDED_ON = date(2023, 12, 1)
FACTS = {
    "lagoon_depth_m": 4.5,
    "lagoon_aerated": False,
    "warmest_month_c": 28,
    "desludging_days": 365,
    "lagoon_volume_m3": 60_000,
    "inflow_m3_per_day": 500,
    "inflow_cod_mg_per_l": 55_000,
    "new_capacity": False,
    "replaces_equipment": False,
}
LINES = [
    Line("Digester and engine", "investment", 3_000_000),
    Line("Operation", "cost", 200_000),
    Line("Electricity sold", "revenue", 520_000),
]


def candidate(name="Contoh Sawit Biogas", position=Point(0.5123, 101.4471), **details):  # noqa: B008
    usual = {"owner": "PT Contoh Sawit", "mills": [MillEntry("PKS Contoh")], "crediting_start": date(2024, 1, 1)}
    return register_cpa(name=name, position=position, **usual | details)


def give_evidence(cpa):
    """All that a described plant with an estimate still needs."""
    if not Programme.current().start:
        save_programme(start=date(2012, 10, 1))
    document = add_document(cpa, "evidence.txt", b"Synthetic evidence", date(2023, 10, 2), "Synthetic evidence")
    uses = cpa.designs.last().description.get("utilisation")
    evidence.record_facts(cpa, **FACTS, capacity_mwe=1.2 if uses else None)
    evidence.attest(cpa, Topic.values[:8], document, "Staff")
    evidence.save_alternative(cpa, description="The open ponds stay in use.")
    evidence.save_barrier(cpa, "investment", explanation="The return is below the lending rate.")
    terms = {"rate_percent": 13, "rate_source": "Synthetic lending rate", "credit_price": 8, "document": document}
    evidence.save_analysis(cpa, LINES, **terms)
    return cpa


def ready(case="2-palm-clean", **details):
    cpa = candidate(**details)
    give_plant(cpa, case)
    give_estimate(cpa)
    return give_evidence(cpa)


def bring_to_inclusion(cpa, manager, on=INCLUDED_ON):
    """Include a registered CPA that has a plant description. Its dossier is queued."""
    if not cpa.estimates.exists():
        give_estimate(cpa)
    give_evidence(cpa)
    return include(cpa, manager, on, "Synthetic decision")

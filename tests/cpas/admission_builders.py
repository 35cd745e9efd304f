"""Bringing a CPA to inclusion through the product's own functions."""

from datetime import date

from cpas.admission.inclusion import include
from cpas.mills import MillEntry
from cpas.models.registry import Programme
from cpas.places.coordinates import Point
from cpas.programme import save_programme
from cpas.registry import register_cpa
from poa_registry.demo import admission as demo
from tests.cpas.builders import give_estimate, give_plant

INCLUDED_ON = date(2023, 12, 1)
FACTS = demo.FACTS | {"inflow_m3_per_day": 500, "inflow_cod_mg_per_l": 55_000}
LINES = demo.CASH_FLOW


def candidate(name="Contoh Sawit Biogas", position=Point(0.5123, 101.4471), **details):  # noqa: B008
    usual = {"owner": "PT Contoh Sawit", "mills": [MillEntry("PKS Contoh")], "crediting_start": date(2024, 1, 1)}
    return register_cpa(name=name, position=position, **usual | details)


def give_evidence(cpa):
    """All that a described plant with an estimate still needs."""
    if not Programme.current().start:
        save_programme(start=date(2012, 10, 1))
    uses = cpa.designs.last().description.get("utilisation")
    demo.record_evidence(cpa, date(2023, 10, 2), FACTS | {"capacity_mwe": 1.2 if uses else None})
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

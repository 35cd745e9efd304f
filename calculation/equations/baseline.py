"""Baseline emissions, on each basis that the PoA-DD allows (section E.4)."""

from calculation.constants import ELECTRICITY, FOSSIL_FUEL
from calculation.equations.energy import electricity_factor, electricity_losses, fuel_coefficient
from calculation.equations.sludge import baseline_sludge
from calculation.equations.wastewater import baseline_wastewater
from calculation.graph.equation import Equation
from calculation.graph.figures import Share
from calculation.messages import Message
from calculation.messages import gettext_noop as _
from calculation.meters import Meters
from calculation.plant.energy import Electricity
from calculation.result import TERMS

BASELINE = Equation("BE = BE_power + BE_ww_treatment + BE_s_treatment + BE_ww_discharge + BE_s_final", TERMS["BE"], h=1)
AEROBIC_BASELINE = Equation("BE = BE_ww_treatment + BE_ww_discharge + BE_s_treatment + BE_s_final", TERMS["BE"], i=1)
ELECTRICITY_BEFORE = Equation(
    "BE_EC = SUM(Q_ww) * SEC / 1000 * EF_EL * (1 + TDL)", _("Baseline electricity"), source=ELECTRICITY
)
FUEL_BEFORE = Equation("BE_FC = SUM(Q_ww) * SFC / 1000 * COEF", _("Baseline fossil fuel"), source=FOSSIL_FUEL)
DISCOUNTED = Equation(
    "term = measured * F_campaign", _("A baseline term that rests on a campaign"), source="PoA-DD E.4"
)
LOWER_BASIS = Equation(
    "term = IF(BE_records <= BE_campaign, by_records, by_campaign)",
    _("A baseline term on the lower of two bases"),
    source="PoA-DD E.4",
)
BASIS_TITLES = {
    "_measured": _("%(term)s, before the discount"),
    "_records": _("%(term)s, by the records"),
    "_campaign": _("%(term)s, by the campaign"),
}


def _power(meters: Meters, prefix: str, suffix: str) -> list[Share]:
    graph, baseline = meters.graph, meters.graph.plant.baseline
    shares, key = [], f"baseline{suffix}"
    if baseline.electricity_per_m3 is not None:
        supply = baseline.electricity or Electricity()
        inputs = {
            "Q_ww": meters.low("wastewater"),
            "SEC": graph.stated(f"SEC_{key}", baseline, f"{prefix}electricity_per_m3"),
            "EF_EL": electricity_factor(meters, key, supply, "low"),
            "TDL": electricity_losses(graph, key, supply, "low"),
        }
        shares.append(Share(ELECTRICITY_BEFORE, inputs))
    for at, fuel in enumerate(baseline.fuels, 1):
        inputs = {"Q_ww": meters.low("wastewater"), "SFC": graph.stated(f"SFC_{key}_{at}", fuel, "kg_per_m3")}
        shares.append(Share(FUEL_BEFORE, inputs | {"COEF": fuel_coefficient(meters, f"{key}_{at}", fuel, "low")}))
    return shares


def _title(term: str, suffix: str) -> Message:
    return Message(BASIS_TITLES[suffix], term=Message(TERMS[term])) if suffix else Message(TERMS[term])


def _on_one_basis(meters: Meters, campaign: bool, prefix: str = "", suffix: str = "") -> dict[str, str]:
    """Adds the terms and their sum, and gives the key of each term that applies."""
    graph, plant = meters.graph, meters.graph.plant
    shares = {"BE_power": _power(meters, prefix, suffix)}
    shares["BE_ww_treatment"], shares["BE_ww_discharge"] = baseline_wastewater(meters, prefix, suffix)
    shares["BE_s_treatment"], shares["BE_s_final"] = baseline_sludge(meters, prefix, suffix)
    keys = {term: term + suffix for term in shares}
    for term, key in keys.items():
        metered_sludge = term.startswith("BE_s_") and plant.baseline.sludge_generation_ratio is None
        if campaign and shares[term] and not metered_sludge:
            measured = graph.term(f"{key}_measured", _title(term, "_measured"), shares[term])
            graph.apply(DISCOUNTED, key, _title(term, suffix), measured=measured)
        else:
            graph.term(key, _title(term, suffix), shares[term])
    graph.apply(BASELINE if plant.recovers_biogas else AEROBIC_BASELINE, f"BE{suffix}", _title("BE", suffix), **keys)
    return {term: key for term, key in keys.items() if shares[term]}


def add_baseline(meters: Meters) -> None:
    graph, plant = meters.graph, meters.graph.plant
    if plant.baseline.basis != "partial_records":
        _on_one_basis(meters, plant.baseline.basis in ("campaign", "comparable_plant"))
        return
    records, campaign = (
        _on_one_basis(meters, False, "", "_records"),
        _on_one_basis(meters, True, "campaign_", "_campaign"),
    )
    for term in (term for term in TERMS if term.startswith("BE_")):
        bases = {"by_records": records[term], "by_campaign": campaign[term]} if term in records else {}
        graph.term(term, TERMS[term], [Share(LOWER_BASIS, bases)] if bases else [])
    graph.apply(BASELINE if plant.recovers_biogas else AEROBIC_BASELINE)

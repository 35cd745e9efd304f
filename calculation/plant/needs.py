"""Which channels a plant must measure."""

from calculation.channels import CHANNELS
from calculation.constants import III_I, LAGOONS, SITES
from calculation.plant.description import Plant
from calculation.plant.uses import I_A, I_C, I_D, I_F, III_AQ, III_O, Use


def credited_channels(use: Use) -> list[str]:
    """The readings from which a use earns."""
    heat, on_site = ["heat_supplied"], ["electricity_displaced"]
    by_case = {
        (I_A, 2): ["electricity_generated"],
        (I_C, 2): on_site,
        (I_C, 3): heat + on_site,
        (I_C, 7): ["biomass_burnt"] if use.biomass_ncv else heat,
        (I_D, 3): ["electricity_exported", "electricity_existing"],
        (III_AQ, 2): ["cng_vehicles", "cng_produced"],
    }
    usual = {
        I_A: [],
        I_C: heat,
        I_D: ["electricity_exported"],
        I_F: on_site,
        III_O: ["hydrogen", "lpg_feedstock"],
        III_AQ: ["cng_sold", "cng_produced"],
    }
    return by_case.get((use.methodology, use.case), usual[use.methodology])


def gas_meter(use: Use) -> str:
    if use.methodology == I_C and use.case not in (2, 3):
        return "biogas_boiler"
    return {III_O: "biogas_hydrogen", III_AQ: "biogas_upgrading"}.get(use.methodology, "biogas_engine")


def _gas_channels(plant: Plant) -> list[str]:
    project, flare = plant.project, plant.project.flare
    names = ["methane", *map(gas_meter, plant.utilisation)]
    if flare:
        names.append("biogas_flare")
    if flare and flare.efficiency is None:
        names.append("flame" if flare.type == "open" else "flare_temperature")
        names += ["exhaust_oxygen", "exhaust_methane"] * flare.measured_exhaust
    if project.upgrading:
        names += ["biogas_upgrading"] + ["transport_fuel"] * bool(project.upgrading.transport_fuel)
    for use in plant.utilisation:
        names += credited_channels(use)
        names += ["utilisation_electricity"] * bool(use.electricity) + ["utilisation_fuel"] * bool(use.fuel)
    return names + ["gas_temperature", "gas_pressure"] * project.actual_volumes


def needed_channels(plant: Plant) -> list[str]:
    """The channels of the monitoring plan, in the order of `CHANNELS`. Wet sludge also needs its dry matter."""
    baseline, project = plant.baseline, plant.project
    names = [*project.meters, *(limits.channel for limits in project.operating_ranges)]
    if baseline.wastewater_systems or project.wastewater_systems or baseline.discharge not in (None, "none"):
        names += ["wastewater", f"{plant.organic}_untreated"]
    if plant.methodology != LAGOONS:
        names += [name for system in project.wastewater_systems for name in (system.inflow, system.outflow)]
    if plant.recovers_biogas:
        names += _gas_channels(plant)
    elif "lagoon_temperature" not in project.meters or plant.methodology == III_I:
        names.append("ambient_temperature")
    aerated = any(system.type == "aerobic_well_managed" for system in project.wastewater_systems)
    if aerated and plant.methodology != LAGOONS and not project.operating_ranges:
        names.append("dissolved_oxygen")
    names += ["electricity_used"] * bool(project.electricity) + [f"{fuel.type}_used" for fuel in project.fuels]
    names += [system.sludge for system in (*baseline.sludge_systems, *project.sludge_systems)]
    names += [store.channel for store in project.stored_biomass]
    if {baseline.final_sludge, project.final_sludge} & set(SITES) and not project.equivalent_final_sludge:
        names.append("sludge_final")
    return [name for name in CHANNELS if name in names]

"""The tools for emissions from electricity consumption and from fossil fuel combustion."""

from calculation.constants import ELECTRICITY, FOSSIL_FUEL, FUELS, III_H
from calculation.graph.equation import Equation
from calculation.graph.figures import Graph, Share
from calculation.messages import Message
from calculation.messages import gettext_noop as _
from calculation.meters import Meters
from calculation.plant.energy import FUEL_TYPES, Electricity, Fuel

CONSUMPTION = Equation("E_EC = SUM(EC) * EF_EL * (1 + TDL)", _("Emissions from electricity"), source=ELECTRICITY)
CAPTIVE_FACTOR = Equation(
    "EF_captive = FC * COEF / EG", _("Emission factor of the plant on site"), "tCO2/MWh", ELECTRICITY, "period"
)
_BOTH = _("Emission factor where both supply")
DEARER = Equation("EF_EL = MAX(EF_grid, EF_captive)", _BOTH, "tCO2/MWh", ELECTRICITY, "period")
CHEAPER = Equation("EF_EL = MIN(EF_grid, EF_captive)", _BOTH, "tCO2/MWh", ELECTRICITY, "period")

COMBUSTION = Equation("E_FC = SUM(FC) * COEF", _("Emissions from fossil fuel"), source=FOSSIL_FUEL)
_COEFFICIENT = _("CO₂ from a tonne of fuel")
BY_CARBON = Equation("COEF = w_C * 44 / 12", _COEFFICIENT, "tCO2/t", f"{FOSSIL_FUEL}, option A", "period")
BY_ENERGY = Equation("COEF = NCV * EF_CO2 / 1000", _COEFFICIENT, "tCO2/t", f"{FOSSIL_FUEL}, option B", "period")
PER_ENERGY = Equation("EF_CO2 = COEF / NCV * 1000", _("CO₂ factor"), "tCO2/TJ", FOSSIL_FUEL, "period")

PRINTED_GRID_FACTOR = 0.743


def fuel_figure(meters: Meters, key: str, fuel: Fuel, name: str, side: str) -> str:
    """The supplier's `ncv` or `emission_factor`, or else the IPCC limit: high where it costs, low where it earns."""
    if getattr(fuel, name) is not None:
        return meters.graph.stated(f"{key}_{name}", fuel, name)
    if fuel.type not in FUELS:
        lacking = _("%(fuel)s has no default figures. Give its calorific value and CO₂ factor.")
        meters.problems.append(Message(lacking, fuel=Message(FUEL_TYPES[fuel.type])))
        return meters.graph.given(f"{key}_{name}", FUEL_TYPES[fuel.type], 1)
    return meters.graph.constant(f"{'ncv' if name == 'ncv' else 'ef'}_{fuel.type}_{side}")


def fuel_coefficient(meters: Meters, key: str, fuel: Fuel, side: str) -> str:
    graph = meters.graph
    if fuel.carbon_fraction is not None:
        return graph.apply(BY_CARBON, f"{key}_COEF", w_C=graph.stated(f"{key}_carbon", fuel, "carbon_fraction"))
    ncv, factor = (fuel_figure(meters, key, fuel, name, side) for name in ("ncv", "emission_factor"))
    return graph.apply(BY_ENERGY, f"{key}_COEF", NCV=ncv, EF_CO2=factor)


def displaced_fuel_factor(meters: Meters, key: str, fuel: Fuel) -> str:
    if fuel.carbon_fraction is None:
        return fuel_figure(meters, key, fuel, "emission_factor", "low")
    # The same carbon over more energy is the lower factor.
    coefficient, ncv = fuel_coefficient(meters, key, fuel, "low"), fuel_figure(meters, key, fuel, "ncv", "high")
    return meters.graph.apply(PER_ENERGY, f"{key}_EF", COEF=coefficient, NCV=ncv)


def fuel_burnt(meters: Meters, channel: str, fuel: Fuel) -> Share:
    density = ""
    if "volume" in meters.require(channel):
        if fuel.density:
            density = meters.graph.stated(f"{channel}_density", fuel, "density")
        elif fuel.type == "diesel":
            density = meters.graph.constant("diesel_density")
    return Share(
        COMBUSTION, {"FC": meters.high(channel, density), "COEF": fuel_coefficient(meters, channel, fuel, "high")}
    )


def stated_factor(graph: Graph, key: str, model: object) -> str:
    if graph.values[graph.stated(key, model, "emission_factor")][0] == PRINTED_GRID_FACTOR:
        graph.slips.add("grid_factor")
    return key


def electricity_factor(meters: Meters, key: str, supply: Electricity, side: str) -> str:
    graph, captive = meters.graph, ""
    if supply.captive_fuel:
        captive = graph.apply(
            CAPTIVE_FACTOR,
            f"{key}_EF_captive",
            FC=graph.stated(f"{key}_captive_fuel", supply, "captive_fuel_use"),
            COEF=fuel_coefficient(meters, f"{key}_captive", supply.captive_fuel, side),
            EG=graph.stated(f"{key}_captive_generation", supply, "captive_generation"),
        )
        if supply.scenario == "B":
            return captive
    default = "electricity_factor_project" if side == "high" else "electricity_factor_baseline"
    factor = graph.constant(default) if supply.emission_factor is None else stated_factor(graph, f"{key}_EF", supply)
    if supply.scenario != "C":
        return factor
    both = {"EF_grid": factor, "EF_captive": captive or graph.constant(default)}
    return graph.apply(DEARER if side == "high" else CHEAPER, f"{key}_EF_both", **both)


def electricity_losses(graph: Graph, key: str, supply: Electricity, side: str) -> str:
    if supply.losses is not None:
        return graph.stated(f"{key}_TDL", supply, "losses")
    if supply.scenario == "B":
        return graph.given(f"{key}_TDL", _("Grid losses"), 0, source=f"{ELECTRICITY}, scenario B")
    if graph.plant.methodology != III_H:
        return graph.given(f"{key}_TDL", _("Grid losses"), 0, source="AMS-I.D, which adds no losses")
    return graph.constant("losses_project" if side == "high" else "losses_baseline")


def electricity_consumed(meters: Meters, channel: str, supply: Electricity) -> Share:
    factor = electricity_factor(meters, channel, supply, "high")
    losses = electricity_losses(meters.graph, channel, supply, "high")
    return Share(CONSUMPTION, {"EC": meters.high(channel), "EF_EL": factor, "TDL": losses})


def project_power(meters: Meters) -> list[Share]:
    """Whatever was metered is charged, at the tools' defaults if the description gives no figures for it."""
    project, shares = meters.graph.plant.project, []
    if project.electricity or meters.has("electricity_used"):
        shares.append(electricity_consumed(meters, "electricity_used", project.electricity or Electricity()))
    metered = {name: Fuel(type=name) for name in FUEL_TYPES if meters.has(f"{name}_used")}
    fuels = metered | {fuel.type: fuel for fuel in project.fuels}
    return shares + [fuel_burnt(meters, f"{name}_used", fuel) for name, fuel in fuels.items()]

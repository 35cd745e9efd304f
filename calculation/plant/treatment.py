"""The treatment systems as they were (the baseline) and as they are (the project)."""

from calculation.channels import BIOGAS_USES, CHANNELS
from calculation.constants import III_H, III_I, SITES, SYSTEM_TYPES, WASTES
from calculation.messages import gettext_noop as _
from calculation.plant.energy import BaselineFuel, Electricity, Fuel
from calculation.plant.fields import Model, asked

RECOVERY = {"plant.methodology": [III_H]}
AERATION = {"plant.methodology": [III_I]}
BY_SYSTEM = {"plant.methodology": [III_H, III_I]}
TWO_BASES = {"basis": ["partial_records"]}


def channels(*prefixes: str) -> dict[str, str]:
    measured = [channel for channel in CHANNELS.values() if not channel.checks and not channel.backs_up]
    return {channel.name: channel.label for channel in measured if channel.name.startswith(prefixes)}


DISCHARGES = SYSTEM_TYPES | {"none": _("No discharge")}
SLUDGE_SYSTEMS = {name: label for name, label in SYSTEM_TYPES.items() if name != "sea_river_lake"} | {
    "composting": _("Composting")
}
DISPOSAL_SITES = {name: label for name, (label, _mcf) in SITES.items()}
SLUDGE_ENDS = {
    "none": _("No final sludge"),
    "soil_application": _("Applied to soil, aerobically"),
    "combusted": _("Burnt under control"),
    "landfill_with_recovery": _("Landfill with gas recovery"),
} | DISPOSAL_SITES
GAS_BASES = {"dry": _("Dry gas"), "wet": _("Wet gas")}


class BaselineSystem(Model):
    type: str = asked(_("Type of system"), choices=SYSTEM_TYPES)
    cod_removal: float | None = asked(
        _("Share of COD removed"), None, unit="fraction", ge=0, le=1, when=BY_SYSTEM, required=True, tolerated=True
    )
    campaign_cod_removal: float | None = asked(
        _("Share of COD removed in the campaign"),
        None,
        unit="fraction",
        ge=0,
        le=1,
        when=BY_SYSTEM,
        hint=_("Only where partial records are set against a campaign."),
    )


class SludgeSystem(Model):
    type: str = asked(_("Type of system"), choices=SLUDGE_SYSTEMS)
    sludge: str = asked(_("Sludge measured as"), "sludge_treated", choices=channels("sludge_treated"))


class Baseline(Model):
    basis: str = asked(
        _("Basis of the baseline"),
        "history",
        choices={
            "history": _("A year of records"),
            "campaign": _("A measurement campaign"),
            "partial_records": _("Partial records and a campaign (the lower counts)"),
            "comparable_plant": _("A campaign at a comparable plant"),
            "manufacturer": _("The maker's or designer's value"),
        },
    )
    wastewater_systems: list[BaselineSystem] = asked(_("Wastewater systems, in the order of flow"), [])
    discharge: str | None = asked(
        _("Discharge to"), None, choices=DISCHARGES, when=BY_SYSTEM, required=True, tolerated=True
    )
    sludge_systems: list[SludgeSystem] = asked(_("Sludge systems"), [], when=BY_SYSTEM)
    final_sludge: str | None = asked(_("End use of the final sludge"), None, choices=SLUDGE_ENDS, when=BY_SYSTEM)
    sludge_generation_ratio: float | None = asked(
        _("Dry sludge for each tonne of COD removed"),
        None,
        unit="t/t",
        ge=0,
        le=2,
        when=BY_SYSTEM,
        hint=_("Needed for baseline sludge unless the project keeps the same wastewater systems."),
    )
    campaign_sludge_generation_ratio: float | None = asked(
        _("Dry sludge for each tonne of COD removed in the campaign"), None, unit="t/t", ge=0, le=2, when=TWO_BASES
    )
    electricity_per_m3: float | None = asked(
        _("Electricity used for each m³ of wastewater"), None, unit="kWh/m3", ge=0, when=RECOVERY
    )
    campaign_electricity_per_m3: float | None = asked(
        _("Electricity used for each m³ in the campaign"), None, unit="kWh/m3", ge=0, when=TWO_BASES | RECOVERY
    )
    electricity: Electricity | None = asked(_("Electricity supply"), None, when=RECOVERY)
    fuels: list[BaselineFuel] = asked(_("Fossil fuels"), [], when=RECOVERY)


class ProjectSystem(Model):
    type: str = asked(_("Type of system"), choices=SYSTEM_TYPES)
    inflow: str = asked(_("Sampled at the inlet as"), choices=channels("cod_", "bod_"))
    outflow: str = asked(_("Sampled at the outlet as"), choices=channels("cod_", "bod_"))
    biogas_recovery: bool = asked(_("Its biogas is recovered"), False, when=RECOVERY)


class ProjectSludgeSystem(SludgeSystem):
    biogas_recovery: bool = asked(_("Its biogas is recovered"), False, when=RECOVERY)


ENCLOSED = {"type": ["enclosed"]}


class Flare(Model):
    type: str | None = asked(_("Type of flare"), None, choices={"open": _("Open"), "enclosed": _("Enclosed")})
    measured_exhaust: bool = asked(_("Methane and oxygen in the exhaust are measured"), False, when=ENCLOSED)
    temperature_range: tuple[float, float] | None = asked(
        _("The maker's temperature range"), None, unit="degC", when=ENCLOSED, tolerated=True
    )
    flow_range: tuple[float, float] | None = asked(
        _("The maker's flow range"), None, unit="Nm3/h", when=ENCLOSED, tolerated=True
    )
    efficiency: float | None = asked(
        _("Fixed efficiency"),
        None,
        unit="fraction",
        ge=0,
        le=1,
        hint=_("For estimates only. A monitoring report that uses it cannot be signed off."),
    )


class OperatingRange(Model):
    channel: str = asked(
        _("Measured as"), choices=channels("aerators_running", "wastewater", "electricity_used", "cod_", "bod_")
    )
    unit: str = asked(_("Unit"), "", hint=_("For example m3/h, kW or mg/L. Empty for running aerators."))
    low: float | None = asked(_("Lowest allowed"), None)
    high: float | None = asked(_("Highest allowed"), None)


class StoredBiomass(Model):
    waste: str = asked(_("Kind of biomass"), choices={name: label for name, (label, *_rest) in WASTES.items()})
    site: str = asked(_("Kind of store"), "unmanaged_shallow", choices=DISPOSAL_SITES)
    channel: str = asked(_("Weighed as"), "stored_biomass", choices=channels("stored_biomass"))
    captured: float = asked(_("Share of its methane that is captured"), 0, unit="fraction", ge=0, le=1)


class Upgrading(Model):
    leak_rate: float = asked(_("Share of the methane lost in storage and transport"), unit="fraction", ge=0, le=1)
    transport_fuel: Fuel | None = asked(_("Fuel of the vehicles that carry the gas"), None)
    source: str = asked(_("Source of these figures"), "")


CASE_A = {"plant.measures": ["a"]}
OPTIONAL_METERS = ["biogas_captured", *BIOGAS_USES[1:], "wastewater_discharged", "electricity_generated"]
OPTIONAL_METERS += ["electricity_imported", "lagoon_temperature", "gas_co2", "gas_co", "gas_o2", "gas_h2"]


class Project(Model):
    wastewater_systems: list[ProjectSystem] = asked(_("Wastewater systems, in the order of flow"), [])
    discharge: str | None = asked(
        _("Discharge to"), None, choices=DISCHARGES, when=BY_SYSTEM, required=True, tolerated=True
    )
    flare: Flare | None = asked(_("Flare"), None, when=RECOVERY)
    meters: list[str] = asked(_("Further meters"), [], choices={name: CHANNELS[name].label for name in OPTIONAL_METERS})
    actual_volumes: bool = asked(
        _("Gas meters read actual m³, so temperature and pressure are logged too"), False, when=RECOVERY
    )
    flow_basis: str | None = asked(_("Gas flow is measured as"), None, choices=GAS_BASES, when=RECOVERY)
    methane_basis: str | None = asked(_("Methane content is measured in"), None, choices=GAS_BASES, when=RECOVERY)
    fugitive: str = asked(
        _("Fugitive emissions from"),
        "capture_efficiency",
        choices={"capture_efficiency": _("The capture efficiency"), "default_leak": _("The default leak of 5 in 100")},
        when=RECOVERY,
    )
    electricity: Electricity | None = asked(_("Electricity supply"), None)
    fuels: list[Fuel] = asked(_("Fossil fuels"), [])
    sludge_systems: list[ProjectSludgeSystem] = asked(_("Sludge systems"), [], when=BY_SYSTEM)
    final_sludge: str | None = asked(_("End use of the final sludge"), None, choices=SLUDGE_ENDS)
    sludge_origin: str = asked(
        _("Origin of the sludge"), "industrial", choices={"industrial": _("Industrial"), "domestic": _("Domestic")}
    )
    sludge_generation_ratio: float | None = asked(
        _("Dry sludge for each tonne of COD removed"),
        None,
        unit="t/t",
        gt=0,
        le=2,
        when=BY_SYSTEM,
        hint=_("For estimates only. In a monitoring period it is worked out from the readings."),
    )
    stored_biomass: list[StoredBiomass] = asked(_("Biomass stored without air"), [], when=RECOVERY)
    upgrading: Upgrading | None = asked(_("Gas that is bottled, or upgraded and carried by road"), None, when=RECOVERY)
    equivalent_outflow: bool = asked(_("Flow and COD removal equal the baseline's (simpler route)"), False, when=CASE_A)
    equivalent_final_sludge: bool = asked(_("Final sludge equals the baseline's (simpler route)"), False, when=CASE_A)
    oxygen_interval: float = asked(_("Longest time between oxygen readings"), 24, unit="h", gt=0, le=8784)
    operating_ranges: list[OperatingRange] = asked(_("Design ranges of the aerobic system"), [])

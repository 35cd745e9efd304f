"""Everything that a plant can measure, and how a `channel [unit]` header names it."""

import re
from dataclasses import dataclass, replace
from difflib import get_close_matches
from math import inf
from typing import Literal

from calculation import units
from calculation.messages import InputError, Message
from calculation.messages import gettext_noop as _
from calculation.units import Unit

# Oxygen is "spot": its readings are used one by one.
Kind = Literal["metered", "state", "sampled", "batch", "spot"]
Range = tuple[float, float]


@dataclass(frozen=True)
class Channel:
    """`unit` is the one the equations use. `possible` and `usual` are in it, and per hour for a metered channel.

    `units` lists the commonest first. A `backs_up` channel counts only where a deviation names it, and a `checks`
    channel (an outside laboratory's result) enters no equation.
    """

    name: str
    kind: Kind
    label: str
    unit: str
    units: dict[str, Unit]
    possible: Range = (0, inf)
    usual: Range = (0, inf)
    backs_up: str = ""
    checks: str = ""

    @property
    def title(self) -> Message:
        """The label, ready to translate."""
        if self.backs_up:
            return Message(_("%(channel)s (backup meter or logbook)"), channel=Message(self.label))
        if self.checks:
            return Message(_("%(channel)s (outside laboratory)"), channel=Message(self.label))
        return Message(self.label)


def _family(
    kind: Kind, unit: str, table: dict[str, Unit], possible: Range = (0, inf), usual: Range = (0, inf), **labels: str
) -> dict[str, Channel]:
    return {name: Channel(name, kind, label, unit, table, possible, usual) for name, label in labels.items()}


# fmt: off
_MEASURED = {
    **_family("metered", "m3", units.WATER, usual=(0, 2_000),
              wastewater=_("Wastewater treated"), wastewater_discharged=_("Wastewater discharged")),
    **_family("sampled", "t/m3", units.CONCENTRATION, (0, 1), (5e-4, 0.15), cod_untreated=_("COD before treatment")),
    **_family("sampled", "t/m3", units.CONCENTRATION, (0, 1), (2e-5, 0.05),
              cod_treated=_("COD after the first treatment"), cod_stage_2=_("COD after the second treatment"),
              cod_stage_3=_("COD after the third treatment"), cod_stage_4=_("COD after the fourth treatment")),
    **_family("sampled", "t/m3", units.CONCENTRATION, (0, 1), (5e-6, 0.01), cod_discharge=_("COD at discharge")),
    **_family("metered", "Nm3", units.GAS, usual=(0, 10_000),
              biogas_captured=_("Biogas captured"), biogas_flare=_("Biogas to the flare"),
              biogas_engine=_("Biogas to the engine"), biogas_boiler=_("Biogas to the boiler"),
              biogas_upgrading=_("Biogas to upgrading or bottling"), biogas_hydrogen=_("Biogas to the hydrogen plant")),
    **_family("state", "fraction", units.FRACTION, (0, 1), (0.3, 0.85), methane=_("Methane content")),
    **_family("state", "degC", units.TEMPERATURE, (-50, 200), (5, 70), gas_temperature=_("Biogas temperature")),
    **_family("state", "kPa", units.PRESSURE, (0, 30_000), (70, 250), gas_pressure=_("Biogas pressure")),
    **_family("state", "degC", units.TEMPERATURE, (-50, 2_500), (0, 1_400), flare_temperature=_("Flare temperature")),
    **_family("state", "", units.FLAG, (0, 1), (0, 1), flame=_("Flame detected")),
    **_family("metered", "MWh", units.ELECTRICITY, usual=(0, 15),
              electricity_used=_("Electricity used"), electricity_exported=_("Electricity exported"),
              electricity_imported=_("Electricity imported by the power plant"),
              electricity_generated=_("Electricity generated"), electricity_displaced=_("Electricity supplied on site"),
              electricity_existing=_("Electricity exported by the older units"),
              utilisation_electricity=_("Electricity used to process the gas")),
    **_family("metered", "TJ", units.HEAT, usual=(0, 0.162), heat_supplied=_("Heat supplied")),
    **_family("state", "degC", units.TEMPERATURE, (-70, 70), (-10, 45),
              ambient_temperature=_("Air temperature"), lagoon_temperature=_("Lagoon temperature")),
    **_family("spot", "mg/L", units.scaled({"mg/L": 1}), (0, 50), (0, 12), dissolved_oxygen=_("Dissolved oxygen")),
    **_family("state", "", units.FLAG, (0, 1), (0, 1), aerators_running=_("Aerators running")),
    **_family("sampled", "t/m3", units.CONCENTRATION, (0, 1), (0, 0.08),
              bod_untreated=_("BOD before treatment"), bod_treated=_("BOD after the first treatment"),
              bod_stage_2=_("BOD after the second treatment"), bod_stage_3=_("BOD after the third treatment"),
              bod_stage_4=_("BOD after the fourth treatment"), bod_discharge=_("BOD at discharge")),
    **_family("state", "fraction", units.FRACTION, (0, 0.2095), (0, 0.18), exhaust_oxygen=_("Oxygen in flare exhaust")),
    **_family("state", "mg/Nm3", units.scaled({"mg/Nm3": 1, "ppm": 0.716}), (0, 716_000), (0, 20_000),
              exhaust_methane=_("Methane in flare exhaust")),
    **_family("state", "fraction", units.FRACTION, (0, 1), (0, 0.7),
              gas_co2=_("Carbon dioxide in the biogas"), gas_co=_("Carbon monoxide in the biogas"),
              gas_o2=_("Oxygen in the biogas"), gas_h2=_("Hydrogen in the biogas")),
    **_family("batch", "t dry", units.SLUDGE,
              sludge_treated=_("Sludge treated"), sludge_treated_2=_("Sludge treated in a second system"),
              sludge_treated_3=_("Sludge treated in a third system"), sludge_final=_("Final sludge")),
    **_family("sampled", "fraction", units.FRACTION | units.scaled({"kg/m3": 1e-3, "t/m3": 1}), (0, 1), (0.005, 0.95),
              dry_matter=_("Dry matter in treated sludge"), dry_matter_final=_("Dry matter in final sludge")),
    **_family("batch", "t", units.FUEL,
              diesel_used=_("Diesel used"), fuel_oil_used=_("Fuel oil used"), lpg_used=_("LPG used"),
              natural_gas_used=_("Natural gas used"), coal_used=_("Coal used"), gasoline_used=_("Gasoline used"),
              utilisation_fuel=_("Fossil fuel used to process or use the gas"),
              transport_fuel=_("Fuel used to transport the gas")),
    **_family("batch", "t", units.MASS,
              stored_biomass=_("Biomass put into storage"), stored_biomass_2=_("Second kind of biomass stored"),
              stored_biomass_3=_("Third kind of biomass stored"), biomass_burnt=_("Biomass fuel burnt"),
              lpg_feedstock=_("LPG used as feedstock"), cng_produced=_("Bio-CNG produced"),
              cng_sold=_("Bio-CNG sold"), cng_vehicles=_("Bio-CNG used by the project's vehicles")),
    **_family("metered", "Nm3", units.NORMAL_GAS, hydrogen=_("Hydrogen produced")),
}
# fmt: on

BIOGAS_USES = ("biogas_flare", "biogas_engine", "biogas_boiler", "biogas_upgrading", "biogas_hydrogen")
_BACKED_UP = ("wastewater", "biogas_captured", *BIOGAS_USES, "methane", "electricity_used", "electricity_exported")
_CHECKED = ("cod_untreated", "cod_treated", "cod_discharge")

CHANNELS: dict[str, Channel] = (
    _MEASURED
    | {f"{name}_outside": replace(_MEASURED[name], name=f"{name}_outside", checks=name) for name in _CHECKED}
    | {f"{name}_backup": replace(_MEASURED[name], name=f"{name}_backup", backs_up=name) for name in _BACKED_UP}
)


def header(channel: str, unit: str) -> str:
    return f"{channel} [{unit}]" if unit else channel


def parse_header(text: str) -> tuple[Channel, Unit]:
    """The channel and unit of `wastewater [m3/h]`."""
    found = re.fullmatch(r"([^\[\]]*)(?:\[([^\[\]]*)\])?", text.strip())
    name = found[1].strip() if found else text
    if not found or name not in CHANNELS:
        if near := get_close_matches(name.lower()[:80], CHANNELS, 1):
            unknown = _("“%(name)s” is not a channel. Did you mean “%(near)s”?")
            raise InputError(Message(unknown, name=name, near=near[0]))
        raise InputError(Message(_("“%(name)s” is not a channel."), name=name))
    channel, unit = CHANNELS[name], units.plain_spelling(found[2] or "")
    if unit in channel.units:
        return channel, channel.units[unit]
    if channel.units is units.FLAG:
        raise InputError(Message(_("“%(header)s” takes no unit: it is 1 or 0."), header=text))
    wrong = _("“%(header)s” needs one of these units in square brackets: %(units)s.")
    raise InputError(Message(wrong, header=text, units=", ".join(channel.units)))

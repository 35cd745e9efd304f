"""Where electricity comes from and which fossil fuels are burnt."""

from calculation.constants import FUELS
from calculation.messages import gettext_noop as _
from calculation.plant.fields import Model, asked

FUEL_TYPES = {name: label for name, (label, *_limits) in FUELS.items()} | {"gasoline": _("Gasoline")}
SUPPLIER_FIRST = _("The supplier's figure. Leave it empty to use the IPCC value.")


class Fuel(Model):
    type: str = asked(_("Fuel"), choices=FUEL_TYPES)
    ncv: float | None = asked(_("Net calorific value"), None, unit="GJ/t", gt=0, le=150, hint=SUPPLIER_FIRST)
    emission_factor: float | None = asked(_("CO₂ factor"), None, unit="tCO2/TJ", ge=1, le=300, hint=SUPPLIER_FIRST)
    carbon_fraction: float | None = asked(
        _("Carbon content"), None, unit="fraction", gt=0, le=1, hint=_("If given, it replaces the two figures above.")
    )
    density: float | None = asked(
        _("Density"), None, unit="t/m3", gt=0, le=3, hint=_("Needed if the fuel is recorded by volume, except diesel.")
    )
    source: str = asked(_("Source of these figures"), "")


class BaselineFuel(Fuel):
    kg_per_m3: float = asked(_("Fuel burnt for each m³ of wastewater"), unit="kg/m3", ge=0)


CAPTIVE = {"scenario": ["B", "C"]}


class Electricity(Model):
    scenario: str = asked(
        _("Supplied by"),
        "A",
        choices={"A": _("The grid"), "B": _("A fossil-fuel plant on site"), "C": _("Both grid and plant on site")},
    )
    emission_factor: float | None = asked(
        _("Emission factor"),
        None,
        unit="tCO2/MWh",
        ge=0,
        le=5,
        hint=_("The grid's combined margin. Leave it empty to use the tool's cautious default."),
    )
    losses: float | None = asked(
        _("Grid losses"), None, unit="fraction", ge=0, lt=1, hint=_("Leave it empty to use the default.")
    )
    captive_fuel: Fuel | None = asked(_("Fuel of the plant on site"), None, when=CAPTIVE)
    captive_fuel_use: float | None = asked(_("Fuel that it burnt"), None, unit="t", gt=0, when=CAPTIVE)
    captive_generation: float | None = asked(_("Electricity made from that fuel"), None, unit="MWh", gt=0, when=CAPTIVE)
    source: str = asked(_("Source of these figures"), "")

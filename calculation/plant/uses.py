"""A use of the recovered gas that earns credits under a methodology of its own."""

from datetime import date
from typing import Any

from pydantic import field_validator

from calculation.messages import gettext_noop as _
from calculation.plant.energy import Electricity, Fuel
from calculation.plant.fields import Condition, Model, asked

I_A, I_C, I_D, I_F = "AMS-I.A/15", "AMS-I.C/19", "AMS-I.D/17", "AMS-I.F/02"
III_O, III_AQ = "AMS-III.O/01", "AMS-III.AQ/01"

USES = {
    I_D: _("Electricity to the grid (AMS-I.D)"),
    I_F: _("Electricity used on site or in a mini-grid (AMS-I.F)"),
    I_C: _("Heat, with or without electricity (AMS-I.C)"),
    I_A: _("Electricity for off-grid users (AMS-I.A)"),
    III_O: _("Hydrogen production (AMS-III.O)"),
    III_AQ: _("Bio-CNG for transport (AMS-III.AQ)"),
}
# The cases of each methodology, numbered as in the PoA-DD.
CASES = {
    I_A: {1: _("Consumers' average use"), 2: _("Metered output"), 3: _("Fuel burnt before")},
    I_C: {
        1: _("Heat from fossil fuel"),
        2: _("Electricity from a captive plant"),
        3: _("Cogeneration"),
        4: _("Co-fired plant"),
        5: _("Retrofit"),
        6: _("Retrofit for higher efficiency"),
        7: _("Less than 45 kW thermal"),
    },
    I_D: {1: _("New plant"), 2: _("Retrofit"), 3: _("Added capacity")},
    I_F: {1: _("Displaced electricity")},
    III_O: {1: _("Displaced LPG")},
    III_AQ: {1: _("Sold to filling stations"), 2: _("Converted gasoline vehicles")},
}


def under(methodology: str, *cases: int) -> Condition:
    return {"methodology": [methodology], "case": list(cases or CASES[methodology])}


def needed(title: str, unit: str, *when: Condition, **limits: Any) -> Any:
    return asked(title, None, unit=unit, when=list(when), required=True, **limits)


class Use(Model):
    methodology: str = asked(_("Use of the gas"), choices=USES)
    case: int = asked(_("Case"), 1, ge=1, le=7)
    emission_factor: float | None = asked(
        _("Emission factor of the electricity displaced"),
        None,
        unit="tCO2/MWh",
        ge=0,
        le=5,
        when=[under(I_D), under(I_F), under(I_A, 1, 2)],
    )
    displaced_supply: Electricity | None = asked(
        _("Plant on site that is displaced"),
        None,
        when=under(I_F),
        hint=_("Give this in place of the emission factor."),
    )
    displaced_fuel: Fuel | None = needed(_("Fossil fuel displaced"), "", under(I_A, 3), under(I_C))
    displaced_fuel_per_year: float | None = needed(_("Fuel burnt before, each year"), "t", under(I_A, 3), ge=0)
    consumers: int | None = needed(_("Consumers supplied"), "", under(I_A, 1), ge=0)
    consumption_per_year: float | None = needed(_("Yearly use of one consumer"), "kWh", under(I_A, 1), ge=0)
    distribution_losses: float | None = needed(_("Losses of a mini-grid"), "fraction", under(I_A, 1, 2), ge=0, lt=1)
    baseline_efficiency: float | None = needed(
        _("Efficiency of the plant displaced"), "fraction", under(I_C, 1, 2, 3, 4, 7), gt=0, le=1
    )
    project_efficiency: float | None = asked(
        _("Efficiency of the project's equipment"),
        None,
        unit="fraction",
        gt=0,
        le=1,
        when=under(I_C, 7),
        hint=_("With the calorific value below, where fuel is weighed and heat is not metered."),
    )
    biomass_ncv: float | None = asked(_("Calorific value of the biomass"), None, unit="GJ/t", gt=0, when=under(I_C, 7))
    historical_heat: float | None = needed(_("Yearly heat before the retrofit"), "TJ", under(I_C, 5, 6), ge=0)
    estimated_heat: float | None = needed(_("Yearly heat the old units would make"), "TJ", under(I_C, 5, 6), ge=0)
    historical_electricity: float | None = needed(_("Yearly export before the retrofit"), "MWh", under(I_D, 2), ge=0)
    estimated_electricity: float | None = needed(
        _("Yearly export the old units would make"), "MWh", under(I_D, 2, 3), ge=0
    )
    retrofit_date: date | None = needed(
        _("Date when the old units would have been replaced"), "", under(I_C, 5, 6), under(I_D, 2, 3)
    )
    propane_fraction: float | None = needed(_("Propane in the LPG, by mole"), "fraction", under(III_O), ge=0, le=1)
    butane_fraction: float | None = asked(
        _("Butane in the LPG, by mole"),
        None,
        unit="fraction",
        ge=0,
        le=1,
        when=under(III_O),
        hint=_("Leave it empty if all the rest is butane."),
    )
    lpg_per_hydrogen: float | None = needed(_("LPG burnt for each Nm³ of hydrogen"), "kg/Nm3", under(III_O), ge=0)
    lpg_factor: float | None = asked(
        _("CO₂ factor of LPG"),
        None,
        unit="kgCO2/kg",
        gt=0,
        le=4,
        when=under(III_O),
        hint=_("Leave it empty to use the IPCC value."),
    )
    cng_ncv: float | None = needed(_("Net calorific value of the Bio-CNG"), "GJ/t", under(III_AQ), gt=0, le=60)
    cng_factor: float | None = asked(
        _("CO₂ factor of fossil CNG"),
        None,
        unit="tCO2/TJ",
        ge=1,
        le=300,
        when=under(III_AQ, 1),
        hint=_("Leave it empty to use the IPCC value."),
    )
    cng_upstream_factor: float | None = asked(
        _("Upstream emissions of fossil CNG"), None, unit="tCO2e/TJ", ge=0, le=100, when=under(III_AQ, 1)
    )
    gasoline_ncv: float | None = needed(_("Net calorific value of gasoline"), "GJ/t", under(III_AQ, 2), gt=0, le=60)
    gasoline_factor: float | None = needed(_("CO₂ factor of gasoline"), "tCO2/TJ", under(III_AQ, 2), ge=1, le=300)
    blend_ncv: float | None = asked(
        _("Net calorific value of the blend, if blended"), None, unit="GJ/t", gt=0, le=60, when=under(III_AQ, 2)
    )
    fossil_fraction: float | None = needed(_("Fossil share of the gasoline"), "fraction", under(III_AQ, 2), ge=0, le=1)
    efficiency_discount: float | None = needed(
        _("Fuel efficiency of a converted vehicle, against gasoline"), "fraction", under(III_AQ, 2), gt=0, le=1
    )
    upstream_gasoline: bool = asked(_("Count avoided refining as negative leakage"), True, when=under(III_AQ, 2))
    electricity: Electricity | None = asked(_("Electricity that this use consumes"), None)
    fuel: Fuel | None = asked(_("Fossil fuel that this use consumes"), None)
    other_emissions_per_year: float = asked(_("Other project emissions, each year"), 0, unit="tCO2e", ge=0)
    leakage_per_year: float = asked(_("Leakage, each year"), 0, unit="tCO2e", ge=0)
    source: str = asked(_("Source of these figures"), "")

    @field_validator("methodology")
    @classmethod
    def accept_a_version_without_its_zero(cls, given: str) -> str:
        return next((name for name in USES if name.replace("/0", "/") == given), given)

    @property
    def type_iii(self) -> bool:
        """Whether its reductions count towards the yearly limit."""
        return self.methodology in (III_O, III_AQ)

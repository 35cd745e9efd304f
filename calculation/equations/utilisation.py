"""Reductions from the uses of the gas: which equations each methodology and case takes."""

from datetime import datetime, time
from typing import Any

from calculation.equations import displacement as eq
from calculation.equations import energy
from calculation.equations.yearly import pro_rata, year_share
from calculation.graph.equation import Equation
from calculation.messages import gettext_noop as _
from calculation.meters import Meters
from calculation.plant.energy import Fuel
from calculation.plant.uses import I_A, I_C, I_D, I_F, III_AQ, III_O, Use


class Utilisation:
    """One use. Its figures are keyed `use1_BE` and so on, and later equations find them by their symbols."""

    def __init__(self, meters: Meters, number: int, use: Use) -> None:
        self.meters, self.graph, self.use, self.key = meters, meters.graph, use, f"use{number}"
        self.bound: dict[str, Any] = {}
        self.leakage: list[str] = []

    def apply(self, *equations: Equation, **inputs: Any) -> str:
        self.bound |= inputs
        for equation in equations:
            key = self.bound[equation.symbol] = self.graph.apply(
                equation, f"{self.key}_{equation.symbol}", **self.bound
            )
        return key

    def state(self, **fields: str) -> None:
        self.bound |= {
            symbol: self.graph.stated(f"{self.key}_{name}", self.use, name) for symbol, name in fields.items()
        }

    def reductions(self) -> str:
        by_methodology = {
            I_A: self.off_grid,
            I_C: self.heat,
            I_D: self.grid,
            I_F: self.on_site,
            III_O: self.hydrogen,
            III_AQ: self.transport,
        }
        by_methodology[self.use.methodology]()
        use, graph, shares = self.use, self.graph, []
        if use.electricity:
            shares.append(energy.electricity_consumed(self.meters, "utilisation_electricity", use.electricity))
        if use.fuel:
            shares.append(energy.fuel_burnt(self.meters, "utilisation_fuel", use.fuel))
        emissions = [graph.term(f"{self.key}_PE", _("Energy consumed by this use"), shares)] if shares else []
        if use.other_emissions_per_year:
            title = _("Other project emissions")
            emissions.append(pro_rata(graph, f"{self.key}_PE_other", title, use, "other_emissions_per_year"))
        if use.leakage_per_year:
            self.leakage.append(pro_rata(graph, f"{self.key}_LE", _("Leakage"), use, "leakage_per_year"))
        return self.apply(eq.USE_REDUCTIONS, PE=emissions, LE=self.leakage)

    def _factor(self) -> str:
        return energy.stated_factor(self.graph, f"{self.key}_EF", self.use)

    def _before_retrofit(self) -> None:
        """From the date when the old units would have been replaced anyway, there are no reductions."""
        assert self.use.retrofit_date
        timeline = self.graph.timeline
        before = timeline.share((timeline.start, max(timeline.start, datetime.combine(self.use.retrofit_date, time()))))
        self.bound["before"] = self.graph.given(f"{self.key}_before", _("Before the retrofit date"), before, "", "hour")
        year_share(self.graph)

    def off_grid(self) -> None:
        use = self.use
        year_share(self.graph)
        if use.displaced_fuel:
            self.state(FC="displaced_fuel_per_year")
            self.apply(eq.FORMER_FUEL, COEF=energy.fuel_coefficient(self.meters, self.key, use.displaced_fuel, "low"))
            return
        self.state(L="distribution_losses")
        self.bound["EF_CO2"] = self.graph.constant("off_grid_factor") if use.emission_factor is None else self._factor()
        if use.case == 1:
            self.state(n="consumers", EC="consumption_per_year")
            self.apply(eq.CONSUMERS)
        else:
            self.apply(eq.OFF_GRID, EG=self.meters.low("electricity_generated"))

    def heat(self) -> None:
        use, meters = self.use, self.meters
        assert use.displaced_fuel
        self.bound["EF_FF"] = energy.displaced_fuel_factor(meters, self.key, use.displaced_fuel)
        if use.case in (2, 3):
            self.bound["EG_electrical"] = meters.low("electricity_displaced")
        if use.case != 2 and not use.biomass_ncv:
            self.bound["EG_thermal"] = meters.low("heat_supplied")
        if use.case in (5, 6):
            self._before_retrofit()
            self.state(EG_historical="historical_heat", EG_estimated="estimated_heat")
            self.apply(eq.FORMER_HEAT, eq.ADDED_HEAT)
            return
        self.state(eta_BL="baseline_efficiency")
        if use.biomass_ncv:
            self.state(NCV_biomass="biomass_ncv", eta_PJ="project_efficiency")
            self.apply(eq.SMALL_BIOMASS, B_biomass=meters.low("biomass_burnt"))
        else:
            self.apply({1: eq.HEAT, 2: eq.CAPTIVE, 3: eq.COGENERATION, 4: eq.COFIRED, 7: eq.SMALL_HEAT}[use.case])
        if use.case == 3:
            self.graph.slips.add("cogeneration")

    def grid(self) -> None:
        meters = self.meters
        self.bound |= {"EG": meters.low("electricity_exported"), "EF_CO2": self._factor()}
        if meters.has("electricity_imported"):
            self.apply(eq.NET_EXPORT, EG_export=self.bound["EG"], EG_import=meters.high("electricity_imported"))
        if self.use.case == 1:
            self.apply(eq.GRID)
            return
        self._before_retrofit()
        self.graph.slips.add("retrofit_date")
        self.state(EG_estimated="estimated_electricity")
        if self.use.case == 2:
            self.state(EG_historical="historical_electricity")
            self.apply(eq.FORMER_EXPORT, eq.RETROFIT)
        else:
            self.apply(eq.EXISTING_EXPORT, eq.ADDED_CAPACITY, EG_actual=meters.high("electricity_existing"))

    def on_site(self) -> None:
        supply = self.use.displaced_supply
        factor = (
            energy.electricity_factor(self.meters, f"{self.key}_displaced", supply, "low") if supply else self._factor()
        )
        self.apply(eq.ON_SITE, EG=self.meters.low("electricity_displaced"), EF_CO2=factor)

    def hydrogen(self) -> None:
        self.graph.slips |= {"kg_to_t", "butane", "lpg_fractions"}
        self.state(m_1="propane_fraction", SFC_LPG="lpg_per_hydrogen")
        if self.use.butane_fraction is None:
            self.apply(eq.REST_IS_BUTANE)
        else:
            self.state(m_2="butane_fraction")
        if self.use.lpg_factor is None:
            self.bound["EF_LPG"] = energy.fuel_coefficient(self.meters, self.key, Fuel(type="lpg"), "low")
        else:
            self.state(EF_LPG="lpg_factor")
        self.bound |= {"V_H2": self.meters.low("hydrogen"), "M_LPG": self.meters.high("lpg_feedstock")}
        self.apply(eq.HYDROGEN_YIELD, eq.CO2_YIELD, eq.LPG_WEIGHT, eq.HYDROGEN_MADE, eq.HYDROGEN_FROM_LPG)
        self.apply(eq.HYDROGEN_FROM_BIOGAS, eq.HYDROGEN_VOLUME, eq.LPG_FEEDSTOCK, eq.LPG_FUEL, eq.HYDROGEN)

    def transport(self) -> None:
        use, meters = self.use, self.meters
        others = [key for key, figure in self.graph.figures.items() if figure.formula == eq.CNG_COUNTED.formula]
        supplied = meters.low("cng_sold" if use.case == 1 else "cng_vehicles")
        self.apply(eq.CNG_COUNTED, supplied=supplied, FP=meters.low("cng_produced"), FS_others=others)
        self.state(NCV_CNG="cng_ncv")
        if use.case == 1:
            if use.cng_factor is None:
                self.bound["EF_CNG"] = self.graph.constant("ef_natural_gas_low")
            else:
                self.state(EF_CNG="cng_factor")
            self.apply(eq.CNG)
            if use.cng_upstream_factor:
                self.state(EF_upstream="cng_upstream_factor")
                self.leakage.append(self.apply(eq.CNG_UPSTREAM))
            return
        self.state(NCV_gasoline="gasoline_ncv", EF_gasoline="gasoline_factor")
        self.state(n="efficiency_discount", f_FO="fossil_fraction")
        self.bound["NCV_i"] = self.bound["NCV_gasoline"]
        if use.blend_ncv:
            self.state(NCV_i="blend_ncv")
        self.apply(eq.GASOLINE_SAVED, eq.GASOLINE)
        if use.upstream_gasoline:
            self.leakage.append(self.apply(eq.GASOLINE_UPSTREAM))


def reductions_from_uses(meters: Meters) -> tuple[list[str], list[str]]:
    """The reductions of the uses outside the yearly limit (Type I), and of those inside it (Type III)."""
    keys: tuple[list[str], list[str]] = [], []
    for number, use in enumerate(meters.graph.plant.utilisation, 1):
        keys[use.type_iii].append(Utilisation(meters, number, use).reductions())
    return keys

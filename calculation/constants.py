"""Every fixed figure of the methodologies and tools, with its source. A plant overrides one under `parameters`."""

from dataclasses import dataclass, field
from math import inf

from calculation.messages import gettext_noop as _

III_H, III_I, LAGOONS = "AMS-III.H/16", "AMS-III.I/08", "AMS-III.I/lagoons"
POA_DD = "PoA-DD E.6.2"
FLARING = "Flaring tool v01"
ELECTRICITY = "Electricity tool v01"
FOSSIL_FUEL = "Fossil fuel tool v02"
SOLID_WASTE = "Solid waste disposal tool v06.0.1"
RULES = "Monitoring rules of the programme"


@dataclass(frozen=True)
class Constant:
    """`value` and `source` hold unless `versions` has others for the plant's methodology.

    `unconfirmed` marks a figure that was not checked against its primary text. One with `bounds` can be overridden.
    """

    symbol: str
    title: str
    value: float
    unit: str
    source: str
    bounds: tuple[float, float] | None = None
    unconfirmed: bool = False
    versions: dict[str, tuple[float, str]] = field(default_factory=dict)

    def under(self, methodology: str) -> tuple[float, str]:
        return self.versions.get(methodology, (self.value, self.source))


SYSTEM_TYPES = {
    "sea_river_lake": _("Sea, river or lake"),
    "aerobic_well_managed": _("Aerobic treatment, well managed"),
    "aerobic_poorly_managed": _("Aerobic treatment, poorly managed or overloaded"),
    "anaerobic_sludge_digester": _("Anaerobic sludge digester"),
    "anaerobic_reactor": _("Anaerobic reactor"),
    "anaerobic_shallow_lagoon": _("Anaerobic lagoon, less than 2 m deep"),
    "anaerobic_deep_lagoon": _("Anaerobic lagoon, more than 2 m deep"),
    "septic_system": _("Septic system"),
}
_SYSTEM_MCF = dict(zip(SYSTEM_TYPES, (0.1, 0.0, 0.3, 0.8, 0.8, 0.2, 0.8, 0.5), strict=True))
_LAGOON_TEXT_MCF = {"aerobic_well_managed": 0.1, "aerobic_poorly_managed": 0.4}

# Label, MCF.
SITES = {
    "managed_anaerobic": (_("Managed anaerobic landfill"), 1.0),
    "semi_aerobic": (_("Managed semi-aerobic landfill"), 0.5),
    "unmanaged_deep": (_("Unmanaged deep site"), 0.8),
    "unmanaged_shallow": (_("Unmanaged shallow site or stockpile"), 0.4),
}
# Label, degradable organic carbon on a wet basis, decay rate per year in a wet tropical climate.
WASTES = {
    "wood": (_("Wood"), 0.43, 0.035),
    "paper": (_("Paper"), 0.40, 0.07),
    "garden": (_("Garden waste"), 0.20, 0.17),
    "empty_fruit_bunches": (_("Empty fruit bunches"), 0.20, 0.17),
    "food": (_("Food waste"), 0.15, 0.40),
    "industrial_sludge": (_("Industrial sludge"), 0.09, 0.40),
}
# Label, then the lower and upper limits of the net calorific value (GJ/t) and of the factor (tCO2/TJ).
FUELS = {
    "diesel": (_("Diesel"), (41.4, 43.3), (72.6, 74.8)),
    "fuel_oil": (_("Residual fuel oil"), (39.8, 41.7), (75.5, 78.8)),
    "lpg": (_("LPG"), (44.8, 52.2), (61.6, 65.6)),
    "natural_gas": (_("Natural gas"), (46.5, 50.4), (54.3, 58.3)),
    "coal": (_("Sub-bituminous coal"), (11.5, 26.0), (92.8, 100.0)),
}

SHARE, POSITIVE = (0, 1), (0, inf)

# fmt: off
CONSTANTS: dict[str, Constant] = {
    "gwp_ch4": Constant("GWP_CH4", _("Global warming potential of methane"), 21, "tCO2e/tCH4", POA_DD, (1, 200)),
    "bo": Constant("B_o", _("Methane producing capacity"), 0.25, "tCH4/tCOD", POA_DD, SHARE, versions={
        III_I: (0.21, f"{III_I} paragraph 7"), LAGOONS: (0.21, f"{LAGOONS} paragraph 3")}),
    "bo_bod": Constant("B_o,BOD", _("Methane producing capacity, by BOD"), 0.6, "tCH4/tBOD", f"{POA_DD} footnote 17",
        versions={III_I: (0.6, f"{III_I} footnote 5"), LAGOONS: (0.504, f"{LAGOONS} paragraph 3")}),
    "uf_baseline": Constant("UF_BL", _("Model correction factor, baseline"), 0.89, "", POA_DD, (0, 2),
        versions={III_I: (0.94, f"{III_I} paragraph 7")}),
    "uf_project": Constant("UF_PJ", _("Model correction factor, project"), 1.12, "", POA_DD, (0, 2),
        versions={III_I: (1.06, f"{III_I} paragraph 15")}),
    "capture_efficiency": Constant("CFE_ww", _("Capture efficiency, wastewater"), 0.9, "", III_H, SHARE, True),
    "capture_efficiency_sludge": Constant("CFE_s", _("Capture efficiency, sludge"), 0.9, "", "PoA-DD E.6.3", SHARE),
    "leak_rate": Constant("LR", _("Default leak per m³ of biogas produced"), 0.05, "m3/m3", III_H, SHARE, True),
    "campaign_factor": Constant("F_campaign", _("Discount on a measurement campaign"), 0.89, "", "PoA-DD E.4",
        versions={III_I: (0.89, f"{III_I} paragraph 6")}),
    "doc_sludge": Constant("DOC_s", _("Degradable organic content of industrial sludge"), 0.257, "",
        f"{III_I} paragraph 10 (dry basis)", SHARE, versions={LAGOONS: (0.09, f"{LAGOONS} paragraph 3 (wet basis)")}),
    "doc_sludge_domestic": Constant("DOC_s,domestic", _("Degradable organic content of domestic sludge"), 0.5, "",
        f"{III_I} paragraph 10 (dry basis)", versions={LAGOONS: (0.05, f"{LAGOONS} paragraph 3 (wet basis)")}),
    "doc_f": Constant("DOC_F", _("Share of degradable carbon that becomes biogas"), 0.5, "", "PoA-DD E.6.3"),
    "methane_share": Constant("F", _("Share of methane in gas from sludge"), 0.5, "", "PoA-DD E.6.3"),
    "ef_composting": Constant("EF_composting", _("Emission factor for composting"), 0.01, "tCH4/t",
        f"{III_I} paragraph 10", SHARE),
    "warm_month": Constant("T_min", _("Mean temperature above which a month counts"), 15, "degC",
        f"{III_I} paragraph 7"),
    "mcf_upset": Constant("MCF_upset", _("Methane correction factor without proof of aeration"), 0.3, "",
        f"{III_I} paragraph 22"),
    "oxygen_minimum": Constant("DO_min", _("Lowest dissolved oxygen of an aerobic system"), 1, "mg/L",
        f"{III_I} paragraph 22"),
    "methane_density": Constant("D_CH4", _("Density of methane at 0 °C and 101.325 kPa"), 0.000716, "t/Nm3", FLARING),
    "flare_open": Constant("FE_open", _("Efficiency of an open flare with a flame"), 0.5, "", FLARING),
    "flare_enclosed": Constant("FE_enclosed", _("Efficiency of an enclosed flare within its ranges"), 0.9, "", FLARING,
        SHARE, True),
    "flare_off_range": Constant("FE_off,range", _("Efficiency of an enclosed flare outside its ranges"), 0.5, "",
        FLARING, SHARE, True),
    "electricity_gap_factor": Constant("F_gap", _("Surcharge on missing readings of electricity used"), 1.1, "", RULES,
        (1, 10), True),
    "electricity_factor_project": Constant("EF_EL,PJ", _("Default electricity factor where it costs credit"), 1.3,
        "tCO2/MWh", ELECTRICITY, (0, 5), True),
    "electricity_factor_baseline": Constant("EF_EL,BL", _("Default electricity factor where it earns credit"), 0.4,
        "tCO2/MWh", ELECTRICITY),
    "losses_project": Constant("TDL_PJ", _("Default grid losses where they cost credit"), 0.2, "", ELECTRICITY, SHARE,
        True),
    "losses_baseline": Constant("TDL_BL", _("Default grid losses where they earn credit"), 0.03, "", ELECTRICITY),
    "off_grid_factor": Constant("EF_CO2,IA", _("Default factor of off-grid electricity"), 0.8, "tCO2/MWh",
        "AMS-I.A/15", (0, 5), True),
    "diesel_density": Constant("rho_diesel", _("Density of diesel"), 0.84, "t/m3", FOSSIL_FUEL),
    "waste_correction": Constant("phi", _("Model correction factor, stored biomass"), 1, "", SOLID_WASTE, SHARE, True),
    "waste_oxidation": Constant("OX", _("Share of methane oxidised in the cover"), 0.1, "", SOLID_WASTE, SHARE, True),
    "waste_methane_share": Constant("F_SWDS", _("Share of methane in landfill gas"), 0.5, "", SOLID_WASTE, SHARE, True),
    "waste_doc_f": Constant("DOC_f,SWDS", _("Share of stored carbon that decays"), 0.5, "", SOLID_WASTE, SHARE, True),
    "mw_co2": Constant("MW_CO2", _("Molecular weight of carbon dioxide"), 44, "kg/kmol", "PoA-DD E.6.3"),
    "mw_propane": Constant("MW_C3H8", _("Molecular weight of propane"), 44, "kg/kmol", "PoA-DD E.6.3"),
    "mw_butane": Constant("MW_C4H10", _("Molecular weight of butane"), 58, "kg/kmol", "PoA-DD E.6.3, corrected"),
    "kg_to_t": Constant("C_1,3", _("Tonnes in a kilogram"), 0.001, "t/kg", "PoA-DD E.6.3, corrected"),
    "gas_constant": Constant("R_gas", _("Gas constant"), 8.314, "Pa m3/(mol K)", "PoA-DD E.6.3"),
    "normal_temperature": Constant("T_N", _("Normal temperature for hydrogen"), 273, "K", "PoA-DD E.6.3"),
    "normal_pressure": Constant("P_N", _("Normal pressure for hydrogen"), 101_325, "Pa", "PoA-DD E.6.3", POSITIVE),
    "ef_refining": Constant("EF_REF", _("Emissions of refining gasoline"), 0.241, "tCO2e/t", POA_DD),
    "ef_crude": Constant("EF_PROD", _("Emissions of producing crude oil"), 0.075, "tCO2e/t", POA_DD),
    "yearly_limit": Constant("ER_limit", _("Small-scale limit for each crediting year"), 60_000, "tCO2e",
        "AMS-III.H/16 and AMS-III.I/08", POSITIVE),
}
for _name, _mcf in _SYSTEM_MCF.items():
    _versions = {III_I: (_mcf, f"{III_I} table III.I.1"),
                 LAGOONS: (_LAGOON_TEXT_MCF.get(_name, _mcf), f"{LAGOONS} paragraphs 3 and 5")}
    CONSTANTS[f"mcf_{_name}"] = Constant(f"MCF_{_name.replace('_', ',')}", SYSTEM_TYPES[_name], _mcf, "",
        "PoA-DD table III.H.1", versions=_versions)
for _name, (_label, _mcf) in SITES.items():
    CONSTANTS[f"mcf_{_name}"] = Constant(f"MCF_{_name.replace('_', ',')}", _label, _mcf, "", SOLID_WASTE, SHARE, True)
for _name, (_label, _doc, _rate) in WASTES.items():
    _index = _name.replace("_", ",")
    CONSTANTS[f"doc_{_name}"] = Constant(f"DOC_{_index}", _label, _doc, "", SOLID_WASTE, SHARE, True)
    CONSTANTS[f"decay_{_name}"] = Constant(f"k_{_index}", _label, _rate, "1/year", SOLID_WASTE, (0, 10), True)
for _name, (_label, _ncv, _factor) in FUELS.items():
    for _at, _side in enumerate(("low", "high")):
        _index, _source = f"{_name.replace('_', ',')},{_side}", f"IPCC 2006, {('lower', 'upper')[_at]} limit"
        CONSTANTS[f"ncv_{_name}_{_side}"] = Constant(f"NCV_{_index}", _label, _ncv[_at], "GJ/t", _source)
        CONSTANTS[f"ef_{_name}_{_side}"] = Constant(f"EF_{_index}", _label, _factor[_at], "tCO2/TJ", _source)
# fmt: on

OVERRIDABLE = {name: constant for name, constant in CONSTANTS.items() if constant.bounds}

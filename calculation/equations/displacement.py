"""Baseline emissions of each use of the gas, as section E.6.2 of the PoA-DD gives them."""

from calculation.constants import POA_DD
from calculation.graph.equation import TONNES, Equation
from calculation.messages import gettext_noop as _
from calculation.plant.uses import I_A, I_C, I_D, I_F, III_AQ, III_O


def under(methodology: str, case: str, statement: str, title: str, unit: str = TONNES, scope: str = "part") -> Equation:
    return Equation(statement, title, unit, f"{methodology} {case}".strip() + f", {POA_DD}", scope)


# fmt: off
CONSUMERS = under(I_A, "option 1", "BE = n * EC / 1000 * year_share / (1 - L) * EF_CO2",
    _("Off-grid consumers supplied"))
OFF_GRID = under(I_A, "option 2", "BE = SUM(EG) / (1 - L) * EF_CO2", _("Off-grid electricity generated"))
FORMER_FUEL = under(I_A, "option 3", "BE = FC * year_share * COEF", _("Fuel no longer burnt"))

HEAT = under(I_C, "case 1", "BE = SUM(EG_thermal) / eta_BL * EF_FF", _("Heat from fossil fuel displaced"))
CAPTIVE = under(I_C, "case 2", "BE = SUM(EG_electrical) * 3.6 / 1000 / eta_BL * EF_FF", _("Captive power displaced"))
COGENERATION = under(I_C, "case 3", "BE = (SUM(EG_thermal) + SUM(EG_electrical) / 1000 * 3.6) / eta_BL * EF_FF",
    _("Cogeneration displaced"))
COFIRED = under(I_C, "case 4", "BE = SUM(EG_thermal) / eta_BL * EF_FF", _("Co-fired energy displaced"))
FORMER_HEAT = under(I_C, "case 5", "EG_BL = MAX(EG_historical, EG_estimated) * SUM(before) / 24 / year_days",
    _("Heat that the old units would have supplied"), "TJ")
ADDED_HEAT = under(I_C, "case 6", "BE = (SUM(EG_thermal * before) - EG_BL) * EF_FF", _("Heat added by a retrofit"))
SMALL_HEAT = under(I_C, "case 7", "BE = SUM(EG_thermal) / eta_BL * EF_FF", _("Heat from a small unit, metered"))
SMALL_BIOMASS = under(I_C, "case 7", "BE = SUM(B_biomass) * NCV_biomass / 1000 * eta_PJ / eta_BL * EF_FF",
    _("Heat from a small unit, by its fuel"))

NET_EXPORT = under(I_D, "", "EG = EG_export - EG_import", _("Net electricity to the grid"), "MWh", "hour")
GRID = under(I_D, "case 1", "BE = SUM(EG) * EF_CO2", _("Grid electricity displaced"))
FORMER_EXPORT = under(I_D, "case 2", "EG_BL = MAX(EG_historical, EG_estimated) * SUM(before) / 24 / year_days",
    _("Electricity that the old units would have exported"), "MWh")
RETROFIT = under(I_D, "case 2", "BE = (SUM(EG * before) - EG_BL) * EF_CO2", _("Electricity added by a retrofit"))
EXISTING_EXPORT = under(I_D, "case 3",
    "EG_BL = MAX(SUM(EG_actual * before), EG_estimated * SUM(before) / 24 / year_days)",
    _("Electricity of the existing units"), "MWh")
ADDED_CAPACITY = under(I_D, "case 3", "BE = (SUM(EG * before) - EG_BL) * EF_CO2", _("Electricity from added capacity"))

ON_SITE = under(I_F, "", "BE = SUM(EG) * EF_CO2", _("Electricity displaced on site"))

REST_IS_BUTANE = under(III_O, "", "m_2 = 1 - m_1", _("Butane in the LPG, by mole"), "", "period")
HYDROGEN_YIELD = under(III_O, "", "R_H2_LPG = 10 * m_1 + 13 * m_2", _("Hydrogen from a mole of LPG"), "", "period")
CO2_YIELD = under(III_O, "", "R_CO2_H2 = (3 * m_1 + 4 * m_2) / R_H2_LPG", _("CO₂ for a mole of hydrogen"), "", "period")
LPG_WEIGHT = under(III_O, "", "MW_LPG = m_1 * MW_C3H8 + m_2 * MW_C4H10", _("Molecular weight of the LPG"), "kg/kmol",
    "period")
HYDROGEN_MADE = under(III_O, "", "m_H2_T = P_N * SUM(V_H2) / (R_gas * T_N * 1000)", _("Hydrogen produced"), "kmol")
HYDROGEN_FROM_LPG = under(III_O, "", "m_H2_LPG = R_H2_LPG * SUM(M_LPG) * 1000 / MW_LPG", _("Hydrogen from LPG"), "kmol")
HYDROGEN_FROM_BIOGAS = under(III_O, "", "m_H2_BIO = MAX(0, m_H2_T - m_H2_LPG)", _("Hydrogen from biogas"), "kmol")
HYDROGEN_VOLUME = under(III_O, "", "V_H2_BIO = m_H2_BIO * R_gas * T_N * 1000 / P_N",
    _("Volume of the hydrogen from biogas"), "Nm3")
LPG_FEEDSTOCK = under(III_O, "", "BE_LPG_FEED = R_CO2_H2 * m_H2_BIO * MW_CO2 * C_1_3", _("LPG feedstock displaced"))
LPG_FUEL = under(III_O, "", "BE_LPG_FUEL = SFC_LPG * V_H2_BIO * EF_LPG * C_1_3", _("LPG fuel displaced"))
HYDROGEN = under(III_O, "", "BE = BE_LPG_FEED + BE_LPG_FUEL", _("LPG displaced"))

CNG_COUNTED = under(III_AQ, "", "FS = MIN(SUM(supplied), SUM(FP) - ADD(FS_others))",
    _("Bio-CNG supplied, and no more than was produced"), "t")
CNG = under(III_AQ, "case 1", "BE = FS * NCV_CNG * EF_CNG / 1000", _("Fossil CNG displaced"))
CNG_UPSTREAM = under(III_AQ, "case 1", "LE_process = -FS * NCV_CNG * EF_upstream / 1000",
    _("Upstream emissions of fossil CNG avoided"))
GASOLINE_SAVED = under(III_AQ, "case 2", "FC_gasoline = FS * NCV_CNG / NCV_i * n * f_FO", _("Gasoline saved"), "t")
GASOLINE = under(III_AQ, "case 2", "BE = FC_gasoline * NCV_gasoline * EF_gasoline / 1000", _("Gasoline displaced"))
GASOLINE_UPSTREAM = under(III_AQ, "case 2", "LE_process = -FC_gasoline * (EF_PROD + EF_REF)",
    _("Upstream emissions of gasoline avoided"))
# fmt: on

USE_REDUCTIONS = Equation("ER_use = BE - ADD(PE) - ADD(LE)", _("Reductions from one use of the gas"), source=POA_DD)

"""The efficiency of an enclosed flare from its measured exhaust (flaring tool, steps 1 to 6), per Nm³ of gas."""

from calculation.constants import FLARING
from calculation.graph.equation import Equation
from calculation.messages import gettext_noop as _
from calculation.meters import Meters


def step(statement: str, title: str, unit: str) -> Equation:
    return Equation(statement, title, unit, FLARING, "hour")


NITROGEN = step("v_N2 = MAX(0, 1 - v_CH4 - v_CO - v_CO2 - v_O2 - v_H2)", _("Nitrogen, as the rest of the gas"), "")
MOLAR_MASS = step(
    "MM_RG = 16.04 * v_CH4 + 28.01 * v_CO + 44.01 * v_CO2 + 32.0 * v_O2 + 2.02 * v_H2 + 28.02 * v_N2",
    _("Molar mass of the gas"),
    "kg/kmol",
)
DENSITY = step("rho_RG = 101325 * MM_RG / (8314.472 * 273.15)", _("Density of the gas"), "kg/Nm3")
CARBON = step("fm_C = 12.0 * (v_CH4 + v_CO + v_CO2) / MM_RG", _("Carbon in the gas, by mass"), "")
HYDROGEN = step("fm_H = 1.01 * (4 * v_CH4 + 2 * v_H2) / MM_RG", _("Hydrogen in the gas, by mass"), "")
OXYGEN = step("fm_O = 16.0 * (v_CO + 2 * v_CO2 + 2 * v_O2) / MM_RG", _("Oxygen in the gas, by mass"), "")
NITROGEN_MASS = step("fm_N = 14.01 * 2 * v_N2 / MM_RG", _("Nitrogen in the gas, by mass"), "")
OXYGEN_NEEDED = step(
    "F_O2 = fm_C / 12.0 + fm_H / (4 * 1.01) - fm_O / (2 * 16.0)", _("Oxygen to burn the gas"), "kmol/kg"
)
OXYGEN_LEFT = step(
    "n_O2 = IF(t_O2 < 0.21, t_O2 / (1 - t_O2 / 0.21), 0) * (fm_C / 12.0 + fm_N / (2 * 14.01) + 0.79 / 0.21 * F_O2)",
    _("Oxygen left in the exhaust"),
    "kmol/kg",
)
EXHAUST_VOLUME = step(
    "V_exhaust = rho_RG * 22.414 * (fm_C / 12.0 + n_O2 + fm_N / (2 * 14.01) + 0.79 / 0.21 * (F_O2 + n_O2))",
    _("Exhaust from one Nm³ of gas"),
    "Nm3/Nm3",
)
MEASURED_EFFICIENCY = step(
    "FE_measured = IF(v_CH4 > 0 and t_O2 < 0.21, MAX(0, 1 - V_exhaust * c_CH4 / 1000000000 / (v_CH4 * D_CH4)), 0)",
    _("Measured flare efficiency"),
    "",
)
STEPS = [NITROGEN, MOLAR_MASS, DENSITY, CARBON, HYDROGEN, OXYGEN, NITROGEN_MASS, OXYGEN_NEEDED, OXYGEN_LEFT]
STEPS += [EXHAUST_VOLUME, MEASURED_EFFICIENCY]


def measured_efficiency(meters: Meters) -> str:
    inputs = {"v_CH4": meters.low("methane"), "t_O2": meters.high("exhaust_oxygen")}
    inputs["c_CH4"] = meters.high("exhaust_methane")
    for symbol in ("v_CO", "v_CO2", "v_O2", "v_H2"):
        channel = f"gas_{symbol[2:].lower()}"
        if meters.has(channel):
            inputs[symbol] = meters.low(channel)
        else:
            meters.graph.given(symbol, _("Not analysed, and counted as nitrogen"), 0, source=FLARING)
    for equation in STEPS:
        meters.graph.apply(equation, **inputs)
    return MEASURED_EFFICIENCY.symbol

"""The units in which readings may be given, each with its conversion to the unit that the equations use."""

from dataclasses import dataclass, replace
from typing import Any, Literal

Form = Literal["amount", "rate", "counter"]
# A basis marks an amount that a later equation converts: gas at line conditions, wet sludge, fuel by volume.
Basis = Literal["", "actual", "wet", "volume"]

ATMOSPHERE_KPA = 101.325


@dataclass(frozen=True)
class Unit:
    factor: float = 1
    offset: float = 0
    form: Form = "amount"
    basis: Basis = ""

    def convert(self, value: Any) -> Any:
        """A number, array or Polars expression in the channel's own unit; per hour for a rate."""
        return value * self.factor + self.offset if self.offset else value * self.factor


def scaled(factors: dict[str, float], basis: Basis = "") -> dict[str, Unit]:
    return {name: Unit(factor, basis=basis) for name, factor in factors.items()}


def metered(amounts: dict[str, float], rates: dict[str, float], basis: Basis = "") -> dict[str, Unit]:
    units = scaled(amounts, basis)
    return (
        units
        | {name: Unit(factor, form="rate", basis=basis) for name, factor in rates.items()}
        | {f"{name} counter": replace(unit, form="counter") for name, unit in units.items()}
    )


def flows(volume: str, basis: Basis = "") -> dict[str, Unit]:
    rates = {f"{volume}/h": 1, f"{volume}/d": 1 / 24, f"{volume}/min": 60, f"{volume}/s": 3600}
    return metered({volume: 1}, rates, basis)


WATER = flows("m3") | metered({"L": 1e-3}, {"L/h": 1e-3, "L/min": 0.06, "L/s": 3.6})
NORMAL_GAS = flows("Nm3")
GAS = NORMAL_GAS | flows("m3", "actual")
ELECTRICITY = metered({"kWh": 1e-3, "MWh": 1, "GWh": 1e3}, {"kW": 1e-3, "MW": 1})
HEAT = metered(
    {"GJ": 1e-3, "TJ": 1, "MJ": 1e-6, "MWh": 3.6e-3, "kWh": 3.6e-6}, {"GJ/h": 1e-3, "kW": 3.6e-6, "MW": 3.6e-3}
)
CONCENTRATION = scaled({"mg/L": 1e-6, "g/L": 1e-3, "kg/m3": 1e-3, "t/m3": 1})
FRACTION = scaled({"%": 0.01, "fraction": 1})
TEMPERATURE = {"degC": Unit(), "K": Unit(offset=-273.15), "degF": Unit(5 / 9, -160 / 9)}
_PRESSURES = {"kPa": 1, "Pa": 1e-3, "hPa": 0.1, "mbar": 0.1, "bar": 100, "psi": 6.894757, "mmH2O": 0.00980665}
PRESSURE = scaled(_PRESSURES) | {f"{name} gauge": Unit(kpa, ATMOSPHERE_KPA) for name, kpa in _PRESSURES.items()}
MASS = scaled({"t": 1, "kg": 1e-3})
FUEL = MASS | scaled({"L": 1e-3, "m3": 1}, "volume")
SLUDGE = scaled({"t dry": 1, "kg dry": 1e-3}) | scaled({"t wet": 1, "kg wet": 1e-3, "m3": 1}, "wet")
FLAG = {"": Unit()}


def plain_spelling(unit: str) -> str:
    """`Nm³/h` and `°C` as the unit tables spell them."""
    return " ".join(unit.replace("³", "3").replace("°", "deg").replace("₂", "2").replace("/l", "/L").split())


def display(unit: str) -> str:
    """`Nm3/h` and `degC` as people write them."""
    return unit.replace("m3", "m³").replace("deg", "°").replace("CO2", "CO₂").replace("CH4", "CH₄").replace("H2", "H₂")

"""What came out against what went in: methane from COD, and electricity from methane."""

from collections.abc import Iterator

import numpy as np

from calculation.channels import BIOGAS_USES
from calculation.constants import CONSTANTS
from calculation.finding import Finding
from calculation.findings.doubts import Wording, gain_if
from calculation.messages import gettext_noop as _
from calculation.meters import Meters

# Sampling error explains a small excess over a period. In one month, so does gas from the month before's COD.
PERIOD_EXCESS, MONTH_EXCESS = 1.05, 1.5
# The lower heating value of methane, 35.8 MJ/Nm³.
METHANE_MWH_PER_NM3 = 35.8 / 3600
# Gas engines turn about 30 to 43 % of it into electricity.
ENGINE_LEAST, ENGINE_MOST = 0.15, 0.5

TOO_MUCH_METHANE = Wording(
    "methane_yield",
    "blocking",
    _(
        "The gas meters show %(methane)s t of methane (%(when)s), "
        "but the organic load removed in that time can yield at most %(most)s t."
    ),
    _(
        "Check the units and calibration of the gas and wastewater meters, and the laboratory's results. "
        "If anything else is fed to the digester, say what."
    ),
)
TOO_MUCH_POWER = Wording(
    "power_out_of_line",
    "blocking",
    _(
        "%(power)s MWh of electricity were metered (%(when)s), "
        "but the gas sent to the engine can give at most %(most)s MWh."
    ),
    _("Check the units and calibration of both meters, and whether another generator is on the same meter."),
)
TOO_LITTLE_POWER = Wording(
    "power_out_of_line",
    "warning",
    _(
        "Only %(share)s %% of the energy in the engine's gas was metered as electricity (%(when)s). "
        "Engines give 30 to 43 %%."
    ),
    _("Check the units and calibration of both meters. If the rest was used on site, upload the generator's meter."),
)


def _per_hour(starts: np.ndarray, hourly: np.ndarray) -> np.ndarray:
    """Each hour with the sum of the day or month in which it lies."""
    return np.repeat(np.add.reduceat(hourly, starts), np.diff([*starts, len(hourly)]))


def methane_yield(meters: Meters) -> Iterator[Finding]:
    """The least methane against the most COD, so that a gap raises no alarm. Gas from sludge has no such ceiling."""
    plant, values = meters.graph.plant, meters.graph.values
    systems = [system for system in plant.project.wastewater_systems if system.biogas_recovery]
    sides = ["wastewater_high", "methane_low", *(f"{system.inflow}_high" for system in systems)]
    sides += [f"{system.outflow}_low" for system in systems]
    from_sludge = any(system.biogas_recovery for system in plant.project.sludge_systems)
    if not systems or from_sludge or not set(sides) <= set(values):
        return
    removed = sum(np.maximum(values[f"{each.inflow}_high"] - values[f"{each.outflow}_low"], 0) for each in systems)
    most = values["wastewater_high"] * removed * CONSTANTS["bo" if plant.organic == "cod" else "bo_bod"].value
    gases = {name: values[f"{name}_low"] for name in BIOGAS_USES if f"{name}_low" in values}
    gas = np.maximum(sum(gases.values()), values.get("biogas_captured_low", 0))
    methane, months = gas * values["methane_low"] * CONSTANTS["methane_density"].value, meters.graph.grid["month"]
    hours = _per_hour(months, methane) > _per_hour(months, most) * MONTH_EXCESS + 1e-9
    whole = methane.sum() > most.sum() * PERIOD_EXCESS + 1e-9
    # A pond goes on gassing in a month in which the mill stands still.
    if not whole:
        hours &= _per_hour(months, values["wastewater_high"]) >= values["wastewater_high"].sum() / len(months) / 2
    if (hours := hours | whole).any():
        found, ceiling = float(methane[hours].sum()), float(most[hours].sum())
        stake = -gain_if(meters, hours, {f"{name}_low": low * ceiling / found for name, low in gases.items()})
        yield TOO_MUCH_METHANE.finding(meters, "methane", hours, stake, methane=found, most=ceiling)


def engine_output(meters: Meters) -> Iterator[Finding]:
    values = meters.graph.values
    outputs = [name for name in ("electricity_exported", "electricity_displaced") if meters.has(name)]
    generated = ["electricity_generated"] if meters.has("electricity_generated") else []
    if not (outputs or generated) or "biogas_engine_low" not in values or not meters.read("biogas_engine"):
        return

    def total(names: list[str]) -> np.ndarray:
        return sum((np.nan_to_num(meters.tally(name).raw[""]) for name in names), np.zeros(meters.graph.timeline.hours))

    older = total(["electricity_existing"] * meters.has("electricity_existing"))
    power = np.maximum(total(generated), total(outputs) - older)
    low, high = (
        values[f"biogas_engine_{side}"] * values[f"methane_{side}"] * METHANE_MWH_PER_NM3 for side in ("low", "high")
    )
    tallies = [meters.tally(name) for name in ("biogas_engine", *outputs, *generated)]
    spread = any(counted.infrequent.any() or counted.single_value for counted in tallies)
    rows = meters.graph.grid["period"] if spread else np.arange(0, len(power), 24)
    made, most = _per_hour(rows, power), _per_hour(rows, high * ENGINE_MOST)
    if (hours := made > most + power.mean()).any():
        share = most / np.maximum(made, 1e-9)
        earning = {key: values[key] * share for name in outputs + generated if (key := f"{name}_low") in values}
        totals = {"power": float(power[hours].sum()), "most": float(high[hours].sum() * ENGINE_MOST)}
        yield TOO_MUCH_POWER.finding(meters, "biogas_engine", hours, -gain_if(meters, hours, earning), "high", **totals)
    # Hours without any output have a finding of their own.
    running = (power > 0) & np.all([counted.missing == 0 for counted in tallies], axis=0)
    months = meters.graph.grid["period" if spread else "month"]
    made, fuel = _per_hour(months, power * running), _per_hour(months, low * running)
    if (hours := made < fuel * ENGINE_LEAST).any():
        efficiency = float(made[hours].sum() / fuel[hours].sum())
        stake = -gain_if(meters, hours, {"biogas_engine_low": values["biogas_engine_low"] * efficiency / ENGINE_LEAST})
        yield TOO_LITTLE_POWER.finding(meters, "biogas_engine", hours, stake, "low", share=efficiency * 100)

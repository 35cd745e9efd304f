"""Findings about the biogas: the flare's hours, the engine, and the balance in both directions."""

from collections.abc import Iterator

import numpy as np

from calculation.equations.biogas import gas_uses
from calculation.equations.flare import FAILING, FLARE_REASONS
from calculation.finding import Finding
from calculation.findings.doubts import Wording, best_flare_efficiency, gain_if
from calculation.messages import Message
from calculation.messages import gettext_noop as _
from calculation.meters import Meters
from calculation.plant.needs import gas_meter
from calculation.result import Result

# Two meters within their accuracy can differ by this much over a month.
METER_AGREEMENT = 0.01

FLARE_HOURS = Wording(
    "flare_hours",
    "warning",
    _(
        "In %(hours)s h gas went to the flare at an efficiency of "
        "only %(efficiency)s %% (%(when)s). The reason: %(reason)s."
    ),
    _("Check the burner, its ignition and its sensors, and upload any readings of these hours that are missing."),
)
FIXED_EFFICIENCY = Wording(
    "fixed_flare_efficiency",
    "blocking",
    _("The flare is calculated at a fixed efficiency, which is allowed for estimates only."),
    _("Describe the flare as open or enclosed, and upload its flame or temperature readings."),
)
IDLE_ENGINE = Wording(
    "engine_without_generation",
    "warning",
    _("In %(hours)s h gas went to the engine but no electricity was metered (%(when)s). It still counts as burnt."),
    _("Show that the engine ran, for example by its run-hour log, or correct the readings."),
)
LOSS = Wording(
    "balance_loss",
    "warning",
    _("Less methane was burnt or used than was captured. The difference, %(tonnes)s tCO₂e, is deducted as a leak."),
    _("Look for leaks, open vents and unmetered uses between the digester and the burners, and compare the meters."),
)
EXCESS = Wording(
    "balance_excess",
    "warning",
    _("The meters show %(share)s %% more biogas used than captured (%(when)s), so at least one of them is wrong."),
    _("Check the units of the gas columns, and have the meters compared or calibrated."),
)
NO_CAPTURED_METER = Wording(
    "no_captured_meter",
    "warning",
    _(
        "The biogas captured is not metered, so the biogas balance that the monitoring "
        "plan asks for cannot be drawn up."
    ),
    _("Fit a meter between the digester and the first use, and upload its readings."),
)
GAS_UNACCOUNTED = Wording(
    "gas_unaccounted",
    "blocking",
    _("No meter shows that the biogas was burnt or used."),
    _("Upload the readings of the gas meters at the flare, the engine or the boiler."),
)
NO_USE_METER = Wording(
    "no_use_meter",
    "warning",
    _("A use of the gas earns credits, but “%(channel)s” has no readings. That gas does not count as destroyed."),
    _("Upload the readings of that gas meter."),
)
MIXED_BASES = Wording(
    "wet_and_dry",
    "blocking",
    _("Gas flow and methane content are on different bases, one wet and one dry, so their product is wrong."),
    _("Measure both on the same basis, or convert one of them and upload it as a correction."),
)
UNDECLARED_BASES = Wording(
    "basis_not_declared",
    "info",
    _("The plant description does not say whether gas flow and methane content are measured wet or dry."),
    _("Declare both in the plant description. They must be the same."),
)


def biogas_findings(meters: Meters, result: Result) -> Iterator[Finding]:
    plant = meters.graph.plant
    bases = {plant.project.flow_basis, plant.project.methane_basis}
    if None in bases:
        yield UNDECLARED_BASES.finding(meters)
    elif len(bases) > 1:
        yield MIXED_BASES.finding(meters, "methane")
    if not gas_uses(meters):
        yield GAS_UNACCOUNTED.finding(meters)
    for name in dict.fromkeys(map(gas_meter, plant.utilisation)):
        if not {name, "biogas_engine", "biogas_boiler"} & meters.used:
            yield NO_USE_METER.finding(meters, name)
    if "FE" in result.figures:
        yield from _flare(meters, result)
    if "biogas_engine" in meters.used:
        yield from _engine(meters)
    if "LE_balance" in result.figures:
        yield from _balance(meters)
    elif not meters.has("biogas_captured"):
        yield NO_CAPTURED_METER.finding(meters, "biogas_captured")


def _flare(meters: Meters, result: Result) -> Iterator[Finding]:
    values = meters.graph.values
    if "FE_fixed" in values:
        yield FIXED_EFFICIENCY.finding(meters, "biogas_flare", stake=-meters.graph.gain({"FE": 0}))
    flowing = np.nan_to_num(sum(meters.tally("biogas_flare").raw.values())) > 0
    for reason in FAILING:
        if (hours := flowing & (result.hourly["flare_reason"] == reason).to_numpy()).any():
            stake = gain_if(meters, hours, {"FE": best_flare_efficiency(meters)})
            facts = {"reason": Message(FLARE_REASONS[reason]), "efficiency": float(values["FE"][hours].max() * 100)}
            yield FLARE_HOURS.finding(meters, "biogas_flare", hours, stake, reason, **facts)  # type: ignore[arg-type]


def _engine(meters: Meters) -> Iterator[Finding]:
    names = ("electricity_generated", "electricity_exported", "electricity_displaced")
    outputs = [meters.tally(name) for name in names if meters.has(name)]
    nothing = [(output.raw[""] == 0) & (output.missing == 0) for output in outputs]
    if outputs and (hours := np.all(nothing, axis=0) & (meters.graph.values["biogas_engine_low"] > 0)).any():
        stake = -gain_if(meters, hours, {"biogas_engine_low": 0})
        yield IDLE_ENGINE.finding(meters, "biogas_engine", hours, stake)


def _balance(meters: Meters) -> Iterator[Finding]:
    graph, values = meters.graph, meters.graph.values
    if (lost := values["LE_balance"]).sum() > 0:
        hours = np.repeat(lost > 0, np.diff([*graph.grid["part"], graph.timeline.hours]))
        yield LOSS.finding(meters, "biogas_captured", hours, graph.gain({"LE_balance": 0}), tonnes=float(lost.sum()))
    uses, months = gas_uses(meters), graph.grid["month"]
    used = np.add.reduceat(sum(values[f"{name}_low"] for name in uses) * values["complete"], months)
    captured = np.add.reduceat(values["biogas_captured_high"] * values["complete"], months)
    if (excess := used > captured * (1 + METER_AGREEMENT)).any():
        hours = np.repeat(excess, np.diff([*months, graph.timeline.hours]))
        scale = captured[excess].sum() / used[excess].sum()
        stake = -gain_if(meters, hours, {f"{name}_low": values[f"{name}_low"] * scale for name in uses})
        share = round(float(1 / max(scale, 1e-3) - 1) * 100, 1)
        yield EXCESS.finding(meters, "biogas_captured", hours, stake, share=share)

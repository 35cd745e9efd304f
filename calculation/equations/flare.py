"""The flare's efficiency in each hour, and the reason for it (flaring tool, version 01)."""

import numpy as np

from calculation.constants import FLARING
from calculation.equations.exhaust import measured_efficiency, step
from calculation.graph.equation import Equation
from calculation.graph.figures import Graph
from calculation.messages import Message
from calculation.messages import gettext_noop as _
from calculation.meters import Meters
from calculation.rows.tally import HOT_FLARE_DEGC

_EFFICIENCY, _HOT = _("Flare efficiency"), _("Minutes above 500 °C")
FIXED = step("FE = FE_fixed", _EFFICIENCY, "")
OPEN = step("FE = IF(minutes_flame > 20, FE_open, 0)", _("Efficiency of an open flare"), "")
ENCLOSED = step(
    "FE = IF(minutes_hot > 40, IF(temperature_in_range * flow_in_range > 0, FE_enclosed, FE_off_range), 0)",
    _("Efficiency of an enclosed flare"),
    "",
)
MEASURED = step("FE = IF(minutes_hot > 40, FE_measured, 0)", _("Efficiency of a flare with a measured exhaust"), "")
HOT_MINUTES = step(f"minutes_hot = IF(ROUND(T) > {HOT_FLARE_DEGC}, minutes_logged, 0)", _HOT, "min")
IN_RANGE = step(
    "in_range = IF(minutes_logged >= 60 and ROUND(low - below) >= lowest and ROUND(high + above) <= highest, 1, 0)",
    _("Within the maker's range for the whole hour"),
    "",
)
FLARING_EMISSIONS = Equation(
    "PE_flaring = SUM(BG_flare * w_CH4 * (1 - FE)) * D_CH4 * GWP_CH4", _("Incomplete flaring"), source=FLARING
)

FLARE_REASONS = {
    "idle": _("No gas to the flare"),
    "fixed": _("Fixed efficiency"),
    "flame": _("Flame for more than 20 minutes"),
    "in_range": _("Above 500 °C and within the maker's ranges"),
    "measured": _("Above 500 °C, with the exhaust measured"),
    "temperature_off_range": _("Above 500 °C, but the temperature was not within its range all hour"),
    "flow_off_range": _("Above 500 °C, but the flow was not within its range all hour"),
    "no_record": _("Too few readings of the flame or the temperature"),
    "no_flame": _("Flame for 20 minutes or less"),
    "cold": _("Above 500 °C for 40 minutes or less"),
}
FAILING = ("temperature_off_range", "flow_off_range", "no_record", "no_flame", "cold")


def add_efficiency(meters: Meters) -> None:
    graph, flare = meters.graph, meters.graph.plant.project.flare
    if flare is None:
        meters.problems.append(Message(_("Gas went to a flare, but the plant description has none (project.flare).")))
        graph.given("FE", _EFFICIENCY, 0, scope="hour")
        return
    sensor = "flame" if flare.type == "open" else "flare_temperature"
    if flare.efficiency is not None:
        graph.apply(FIXED, FE_fixed=graph.stated("FE_fixed", flare, "efficiency"))
    elif graph.plant.stage == "ex_ante" and not meters.has(sensor):
        graph.apply(FIXED, FE_fixed=graph.constant(f"flare_{flare.type}"))
    elif not meters.has(sensor) and not graph.values[meters.high("biogas_flare")].any():
        graph.given("FE", _EFFICIENCY, 0, scope="hour", source=FLARING)
    else:
        low, evidence = meters.low(sensor), meters.tally(sensor).flare
        assert evidence
        logged = meters.given(sensor, "minutes_logged", _("Minutes logged"), evidence.minutes, "min")
        if flare.type == "open":
            meters.given(sensor, "minutes_flame", _("Minutes with a flame"), evidence.burning, "min")
            graph.apply(OPEN)
            return
        if (evidence.lowest == evidence.highest).all():
            graph.apply(HOT_MINUTES, T=low)
        else:
            meters.given(sensor, "minutes_hot", _HOT, evidence.burning, "min")
        if flare.measured_exhaust:
            graph.apply(MEASURED, FE_measured=measured_efficiency(meters))
        else:
            _in_range(meters, "temperature", sensor, low, meters.high(sensor), logged)
            flow = meters.side("biogas_flare", "raw")
            _in_range(meters, "flow", "biogas_flare", flow, flow)
            graph.apply(ENCLOSED)


def _in_range(meters: Meters, quantity: str, channel: str, low: str, high: str, logged: str = "") -> None:
    """Rows shorter than an hour enter as their distance from the hour's value, so that the test follows that value."""
    graph, counted = meters.graph, meters.tally(channel)
    evidence, limits = counted.flare, getattr(graph.plant.project.flare, f"{quantity}_range")
    assert evidence
    unit = "degC" if quantity == "temperature" else "Nm3/h"
    read, converted = np.nan_to_num(sum(counted.raw.values())), np.nan_to_num(graph.values[f"{channel}_raw"])
    scale = np.divide(converted, read, out=np.ones_like(read), where=read > 0) * (evidence.minutes >= 60)
    spreads = {"below": (read - evidence.lowest) * scale, "above": (evidence.highest - read) * scale}
    titles = {"below": _("Lowest reading, below the hour's mean"), "above": _("Highest reading, above the hour's mean")}
    inputs = {"low": low, "high": high}
    for name, spread in spreads.items():
        values, scope = (spread, "hour") if spread.any() else (0, "period")
        inputs[name] = meters.given(channel, f"flare_{quantity}_{name}", titles[name], values, unit, scope)
    inputs["lowest"] = graph.given(f"flare_{quantity}_lowest", _("Lowest allowed"), limits[0], unit)
    inputs["highest"] = graph.given(f"flare_{quantity}_highest", _("Highest allowed"), limits[1], unit)
    inputs["minutes_logged"] = logged or meters.given(
        channel, "minutes_flow_logged", _("Minutes logged"), evidence.minutes, "min"
    )
    title = Message("%(channel)s: %(aspect)s", channel=counted.channel.title, aspect=Message(IN_RANGE.title))
    graph.apply(IN_RANGE, f"{quantity}_in_range", title, **inputs)


def flare_reasons(graph: Graph) -> np.ndarray:
    """Each hour's place in `FLARE_REASONS`."""
    values = graph.values
    tests = {"idle": values["biogas_flare_high"] == 0}
    if "minutes_flame" in values:
        tests |= {"flame": values["minutes_flame"] > 20, "no_record": values["minutes_logged"] <= 20, "no_flame": True}
    elif "minutes_hot" in values:
        tests |= {"no_record": values["minutes_logged"] <= 40, "cold": values["minutes_hot"] <= 40}
        if "FE_measured" in values:
            tests["measured"] = True
        else:
            tests |= {f"{name}_off_range": values[f"{name}_in_range"] == 0 for name in ("temperature", "flow")}
            tests["in_range"] = True
    else:
        tests["fixed"] = True
    return np.select(np.broadcast_arrays(*tests.values()), [list(FLARE_REASONS).index(name) for name in tests])

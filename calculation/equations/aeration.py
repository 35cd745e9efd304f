"""The methane correction factor of a well-managed aerobic system, hour by hour (AMS-III.I, paragraph 22)."""

import numpy as np

from calculation.channels import header, parse_header
from calculation.constants import III_I
from calculation.graph.equation import Equation
from calculation.graph.figures import numbered
from calculation.messages import gettext_noop as _
from calculation.meters import Meters
from calculation.timeline import HOUR

SOURCE = f"{III_I} paragraph 22"
OUT_OF_RANGE = Equation(
    "outside = IF(missing > 0 or ROUND(low / scale) < lowest or ROUND(high / scale) > highest, 1, 0)",
    _("Outside a design range, or not shown to be inside"),
    "",
    SOURCE,
    "hour",
)
AEROBIC_MCF = Equation(
    "MCF_aerobic = IF(ADD(upsets) > 0, MCF_upset, MCF_aerobic_well_managed)",
    _("Methane correction factor of the aerobic system"),
    "",
    SOURCE,
    "hour",
)
AERATION_REASONS = {
    "aerobic": _("Shown to be aerobic"),
    "oxygen_low": _("Dissolved oxygen below 1 mg/L"),
    "out_of_range": _("Outside the design ranges"),
    "oxygen_unknown": _("No oxygen reading near enough"),
}
UNLIMITED = 1e15


def aerobic_mcf(meters: Meters) -> str:
    graph, project = meters.graph, meters.graph.plant.project
    if AEROBIC_MCF.symbol in graph.figures:
        return AEROBIC_MCF.symbol
    upsets = _oxygen(meters) if meters.has("dissolved_oxygen") or not project.operating_ranges else []
    for at, limits in enumerate(project.operating_ranges, 1):
        name, key = limits.channel, f"out_of_range_{at}"
        low, high, unit = meters.low(name), meters.high(name), parse_header(header(name, limits.unit))[1]
        if f"{name}_missing" not in graph.figures:
            meters.given(name, f"{name}_missing", _("Share of the hour without readings"), meters.tally(name).missing)
        lowest, highest = limits.low or 0, UNLIMITED if limits.high is None else limits.high
        ends = {
            "scale": graph.given(f"{key}_scale", _("Size of the range's unit"), unit.factor),
            "lowest": graph.given(f"{key}_lowest", _("Lowest allowed"), lowest, limits.unit),
            "highest": graph.given(f"{key}_highest", _("Highest allowed"), highest, limits.unit),
        }
        title = numbered(OUT_OF_RANGE.title, at)
        upsets.append(graph.apply(OUT_OF_RANGE, key, title, low=low, high=high, missing=f"{name}_missing", **ends))
    return graph.apply(AEROBIC_MCF, upsets=upsets)


def _oxygen(meters: Meters) -> list[str]:
    graph, name = meters.graph, "dissolved_oxygen"
    counted, starts = meters.tally(name), np.arange(graph.timeline.hours) * HOUR
    minimum = graph.values[graph.constant("oxygen_minimum")][0]
    low, unknown = np.zeros(len(starts), bool), np.ones(len(starts), bool)
    if (readings := counted.instants) is not None and len(readings):
        meters.require(name)
        times = readings.start
        if counted.single_value:
            low, unknown = readings.value[0] * (1 - counted.error) < minimum, ~unknown
        else:
            below = readings.value * (1 - counted.error[times // HOUR]) < minimum
            since, until = np.concatenate([[0], times[:-1]])[below], times[below]
            low = np.searchsorted(since, starts + HOUR) > np.searchsorted(until, starts, "right")
            reach = graph.plant.project.oxygen_interval * HOUR
            unknown = np.searchsorted(times, starts + reach, "right") == np.searchsorted(times, starts - reach)
    flags = {"oxygen_low": low, "oxygen_unknown": unknown}
    return [meters.given(name, key, AERATION_REASONS[key], hours) for key, hours in flags.items()]


def aeration_reasons(values: dict[str, np.ndarray]) -> np.ndarray:
    """Each hour's place in `AERATION_REASONS`."""
    none = np.zeros_like(values[AEROBIC_MCF.symbol])
    ranges = sum((hours for key, hours in values.items() if key.removeprefix("out_of_range_").isdigit()), none)
    causes = [values.get("oxygen_low", none), ranges, values.get("oxygen_unknown", none)]
    return np.select([hours > 0 for hours in causes], [1, 2, 3], 0)

"""Findings about one channel's readings: gaps, bad rows, too few samples, late calibrations."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from calculation.finding import Finding
from calculation.findings.doubts import Wording, gain_if, gain_if_read
from calculation.messages import Value
from calculation.messages import gettext_noop as _
from calculation.meters import Meters
from calculation.result import Result
from calculation.rows.columns import named
from calculation.rows.tally import NO_DATA, Fault, Tally

GAP = Wording(
    "gap",
    "warning",
    _("“%(channel)s” has readings missing in %(hours)s h (%(when)s). The most cautious value is used for them."),
    _(
        "Upload the missing readings. If the plant stood still, declare a shutdown. "
        "If a backup meter or a logbook covers this time, ask for a deviation to be recorded."
    ),
)
STATE_GAP = replace(
    GAP,
    cure=_("Upload the missing readings. If a backup instrument or a logbook covers this time, ask for a deviation."),
)
NO_SAMPLES = Wording(
    "no_samples",
    "warning",
    _(
        "“%(channel)s” has a month without a sample (%(when)s). It counts as 0 where it earns "
        "and as the highest sample where it costs."
    ),
    _("Enter the laboratory's results for that month, or ask for a deviation that uses the other samples."),
)
FAULTS = {
    "impossible": Wording(
        "impossible_value",
        "warning",
        _(
            "“%(channel)s” has readings that cannot be true, %(count)s in all, the first "
            "in %(place)s. They are not used."
        ),
        _("Check the instrument and the column's unit. If the true values are known, upload them as a correction."),
    ),
    "dip": Wording(
        "counter_dip",
        "warning",
        _(
            "The counter of “%(channel)s” left its track and came back. Such readings are skipped, "
            "%(count)s in all, the first in %(place)s. The readings on either side give the amount."
        ),
        _("Check the logger's connection to the meter, and say what happened."),
    ),
    "reset": Wording(
        "counter_reset",
        "warning",
        _(
            "The counter of “%(channel)s” went on from another level, first in %(place)s. "
            "The amount across each such step is unknown and counts as missing (%(when)s)."
        ),
        _("Say whether the meter was reset or changed. A note of its last and first readings supports a deviation."),
    ),
}
INFREQUENT = Wording(
    "infrequent_readings",
    "warning",
    _("“%(channel)s” was read less often than every hour (%(when)s). Each amount is spread evenly over its time."),
    _("The monitoring plan asks for hourly readings. Upload the logger's file, or explain why there is none."),
)
TOO_FEW_SAMPLES = Wording(
    "too_few_samples",
    "blocking",
    _("“%(channel)s” rests on a single value, so its precision is unknown."),
    _("Enter each dated sample of the period. At least two are needed."),
)
PRECISION_MISSED = Wording(
    "precision_missed",
    "warning",
    _(
        "The %(count)s samples of “%(channel)s” give a precision of %(precision)s %%, where 10 %% is required "
        "at 90 %% confidence. Every value is moved that far to the cautious side."
    ),
    _("Enter more samples from within the period: about %(more)s more like these would meet the precision."),
)
OXYGEN_PRECISION_MISSED = Wording(
    PRECISION_MISSED.code,
    "warning",
    _("The %(count)s samples of “%(channel)s” give a precision of %(precision)s %%, where 10 %% is required."),
    PRECISION_MISSED.cure,
)
CALIBRATION_GAP = Wording(
    "calibration_gap",
    "warning",
    _(
        "The instrument for “%(channel)s” had no valid calibration (%(when)s). "
        "Its readings there are moved up to %(error)s %% to the cautious side."
    ),
    _("Upload a certificate that covers these days. If there is none, have the instrument calibrated now."),
)
IDLE_DEVIATION = Wording(
    "deviation_without_effect",
    "warning",
    _("The deviation for “%(channel)s” from %(start)s changes nothing: no gap or no readings fit its method."),
    _("Upload the backup meter's or the logbook's readings, give the value, or withdraw the deviation."),
)
UNCOUNTED = Wording(
    "readings_not_counted",
    "warning",
    _("“%(channel)s” has readings, but the plant description has nothing that takes them, so they are not counted."),
    _("Add the system or the fuel to the plant description, or explain why it lies outside the project."),
)
COSTING = ("sludge_treated", "stored_biomass", "utilisation_", "transport_fuel", "biogas_")


def channel_findings(meters: Meters, result: Result) -> Iterator[Finding]:
    for name, counted in meters.tallies.items():
        for kind, fault in counted.faults.items():
            yield _fault(meters, counted, kind, fault)
        for deviation in counted.idle_deviations:
            yield IDLE_DEVIATION.finding(meters, name, detail=deviation.start.isoformat(), start=deviation.start)
        if name in meters.used:
            yield from _doubts(meters, counted)
            yield from _sampling(meters, result, name)
        elif name.startswith(COSTING) and not counted.channel.backs_up and np.nansum(sum(counted.raw.values())) > 0:
            yield UNCOUNTED.finding(meters, name)


def _fault(meters: Meters, counted: Tally, kind: str, fault: Fault) -> Finding:
    name, stake = counted.channel.name, None
    if name in meters.used and counted.kind in ("metered", "state"):
        stake = gain_if_read(meters, name, fault.hours & (counted.status == NO_DATA))
    place = named(fault.examples[0])
    return FAULTS[kind].finding(meters, name, fault.hours, stake, count=fault.count, place=place)


def _doubts(meters: Meters, counted: Tally) -> Iterator[Finding]:
    name = counted.channel.name
    if (hours := counted.status == NO_DATA).any():
        wording = {"sampled": NO_SAMPLES, "metered": GAP}.get(counted.kind, STATE_GAP)
        yield wording.finding(meters, name, hours, gain_if_read(meters, name, hours))
    if name.startswith(("wastewater", "biogas_")) and counted.infrequent.any():
        yield INFREQUENT.finding(meters, name, counted.infrequent)
    if (hours := counted.error > 0).any():
        stake = gain_if(meters, hours, {f"{name}_error": 0})
        yield CALIBRATION_GAP.finding(meters, name, hours, stake, error=float(counted.error.max() * 100))


def _sampling(meters: Meters, result: Result, name: str) -> Iterator[Finding]:
    sampling = result.sampling.get(name)
    if sampling is None or not sampling.more_needed:
        return
    always = np.ones(meters.graph.timeline.hours, bool)
    if sampling.precision is None:
        yield TOO_FEW_SAMPLES.finding(meters, name, always)
        return
    values: dict[str, Value] = {"count": len(sampling.samples), "more": sampling.more_needed}
    values["precision"] = round(sampling.precision * 100, 2)
    if sampling.adjusted:
        yield PRECISION_MISSED.finding(meters, name, always, meters.graph.gain({f"{name}_w": 0}), "", **values)
    else:
        yield OXYGEN_PRECISION_MISSED.finding(meters, name, always, None, "", **values)

"""Findings about an aerobic plant: hours without proof of aeration, and months too cold to count."""

from collections.abc import Iterator

from calculation.finding import Finding
from calculation.findings.doubts import Wording, gain_if
from calculation.messages import gettext_noop as _
from calculation.meters import Meters
from calculation.result import Result

UPSETS = (
    Wording(
        "oxygen_low",
        "warning",
        _("Dissolved oxygen fell below 1 mg/L, so %(hours)s h count as poorly managed treatment (%(when)s)."),
        _("Check the aerators and the load. Measuring more often shortens the time that one low reading affects."),
    ),
    Wording(
        "oxygen_unknown",
        "warning",
        _("No oxygen reading lies near enough to %(hours)s h, so they count as poorly managed treatment (%(when)s)."),
        _("Upload the oxygen readings of these days."),
    ),
    Wording(
        "out_of_range",
        "warning",
        _("In %(hours)s h the aerobic system was not shown to be within its design ranges (%(when)s)."),
        _("Upload any readings that are missing, and keep the system within its ranges."),
    ),
)
COLD_MONTHS = Wording(
    "cold_months",
    "info",
    _("Months without a mean temperature above 15 °C earn nothing for treatment (%(when)s)."),
    _("If temperature readings of these months are missing, upload them."),
)


def aeration_findings(meters: Meters, result: Result) -> Iterator[Finding]:
    values = meters.graph.values
    for wording in UPSETS if "MCF_aerobic" in values else ():
        if (hours := (result.hourly["aeration_reason"] == wording.code).to_numpy()).any():
            stake = gain_if(meters, hours, {"MCF_aerobic": values["MCF_aerobic_well_managed"]})
            yield wording.finding(meters, None if wording.code == "out_of_range" else "dissolved_oxygen", hours, stake)
    if "warm" in values and (hours := values["warm"] == 0).any():
        yield COLD_MONTHS.finding(meters, None, hours, gain_if(meters, hours, {"warm": 1}))

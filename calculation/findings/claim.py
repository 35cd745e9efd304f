"""Findings about the claim as a whole: overrides, the warming potential, the yearly limit and deficits."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from calculation.finding import Finding
from calculation.findings.doubts import Wording
from calculation.messages import gettext_noop as _
from calculation.meters import Meters
from calculation.result import Result

# From which year the CDM, and then Article 6.4, ask for which warming potential. Unconfirmed.
ADVISED_GWP = {2013: 25, 2021: 28}

UNSOURCED = Wording(
    "override_without_source",
    "blocking",
    _("“%(constant)s” replaces the methodology's value of %(default)s, but no source is given for it."),
    _("Give the source of the override, or remove it."),
)
GWP_ADVICE = Wording(
    "gwp_advice",
    "info",
    _(
        "Methane is counted at a warming potential of %(used)s in %(year)s, where %(advised)s may be due: "
        "the CDM asks for 25 from 2013 to 2020, and Article 6.4 uses 28."
    ),
    _("Check which value the programme's scheme requires, and set it as a dated value with its source."),
)
LIMIT_REACHED = Wording(
    "limit_reached",
    "warning",
    _(
        "The limit of %(limit)s tCO₂e for the crediting year from %(start)s is "
        "reached. Reductions above it earn nothing."
    ),
    _("Nothing can be claimed above the small-scale limit. Explain why the plant exceeds it."),
)
DEFICIT = Wording(
    "deficit",
    "warning",
    _("A deficit of %(tonnes)s tCO₂e is left at the end of the period. It will be taken from later credits."),
    _("Cure the other findings, starting with those that have the most tonnes at stake."),
)
NO_ELECTRICITY = Wording(
    "no_electricity",
    "warning",
    _("No electricity supply is described and none is metered, so nothing is deducted for electricity."),
    _("Describe the supply and upload its readings, or explain that the plant runs only on its own biogas."),
)
FIXED_SLUDGE_RATIO = Wording(
    "fixed_sludge_ratio",
    "blocking",
    _("The project's sludge generation ratio is a fixed figure, which is allowed for estimates only."),
    _("Remove it from the plant description, so that it is worked out from the readings."),
)
OVERSOLD = Wording(
    "more_sold_than_produced",
    "warning",
    _("More Bio-CNG was sold or used than was produced. Only what was produced counts."),
    _("Compare the sales records with the production meter, and correct the one that is wrong."),
)


def claim_findings(meters: Meters, result: Result) -> Iterator[Finding]:
    """These apply to an estimate too."""
    graph = meters.graph
    for constant in result.constants:
        if constant.overridden and not constant.source:
            stake = abs(graph.gain({constant.key: constant.default}))
            facts = {"constant": constant.title, "default": float(constant.default)}
            yield UNSOURCED.finding(meters, None, None, stake, constant.name, **facts)  # type: ignore[arg-type]
    for year in result.limit_use:
        if year.counted < year.achieved:
            hours, lost = _days(meters, year.start, year.end), year.achieved - year.counted
            yield LIMIT_REACHED.finding(meters, None, hours, lost, str(year.start), limit=year.limit, start=year.start)


def monitored_claim_findings(meters: Meters, result: Result) -> Iterator[Finding]:
    graph, values = meters.graph, meters.graph.values
    yield from _gwp_advice(meters)
    if deficit := result.carry.deficit_earlier:
        yield DEFICIT.finding(meters, tonnes=deficit)
    if "electricity_used" not in meters.used:
        yield NO_ELECTRICITY.finding(meters, "electricity_used")
    if "SGR_PJ" in values and graph.plant.project.sludge_generation_ratio:
        yield FIXED_SLUDGE_RATIO.finding(meters)
    if "cng_produced" in meters.used:
        supplied = sum(values[f"{name}_low"] for name in ("cng_sold", "cng_vehicles") if name in meters.used)
        if (np.add.reduceat(supplied - values["cng_produced_low"], graph.grid["part"]) > 1e-9).any():
            yield OVERSOLD.finding(meters, "cng_produced", None, graph.gain({"cng_produced_low": supplied}))


def _days(meters: Meters, first: date, last: date) -> np.ndarray:
    timeline, hours = meters.graph.timeline, meters.graph.grid["hour"]
    return (hours >= timeline.hour(first)) & (hours < timeline.hour(last) + 24)


def _gwp_advice(meters: Meters) -> Iterator[Finding]:
    graph = meters.graph
    years, used = np.array([day.year for day in graph.timeline.parts]), graph.values.get("GWP_CH4")
    for year in (day.year for day in graph.timeline.vintages if day.year >= min(ADVISED_GWP)):
        advised = ADVISED_GWP[max(first for first in ADVISED_GWP if first <= year)]
        if used is not None and (current := float(used[years == year][0])) != advised:
            stake = abs(graph.gain({"GWP_CH4": np.where(years == year, advised, used)}))
            hours = _days(meters, date(year, 1, 1), date(year, 12, 31))
            yield GWP_ADVICE.finding(meters, None, hours, stake, str(year), used=current, year=year, advised=advised)

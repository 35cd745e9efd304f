"""The laboratory's results against each other and against the law, and where the sludge went."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from calculation.channels import CHANNELS
from calculation.checks.samples import days_of, gain_if_samples, samples_of
from calculation.finding import Finding
from calculation.findings.doubts import Wording
from calculation.messages import gettext_noop as _
from calculation.meters import Meters

MG_PER_L = 1e6
# Two laboratories' COD results for one stream differ by up to this share, if sampled within these days of each other.
LABORATORIES_AGREE, NEAR_DAYS = 0.2, 3

RISING = Wording(
    "cod_out_above_in",
    "warning",
    _("“%(channel)s” is higher than “%(inflow)s” (%(when)s), although treatment can only lower it."),
    _("Check whether the two samples or columns were swapped or mistyped, and upload a correction."),
)
OVER_LIMIT = Wording(
    "effluent_limit",
    "warning",
    _(
        "“%(channel)s” is above the legal limit of %(limit)s mg/L in %(count)s of %(samples)s samples (%(when)s). "
        "The highest is %(highest)s mg/L."
    ),
    _("Say what caused it and what was done, and whether the authority was told. A verifier checks the permit."),
)
DISAGREEMENT = Wording(
    "outside_lab",
    "warning",
    _(
        "The outside laboratory's “%(channel)s” differs from the plant's own by more than a fifth (%(when)s). "
        "At worst it found %(theirs)s mg/L where the plant found %(ours)s mg/L."
    ),
    _("Have both laboratories analyse one split sample, and check the plant's reagents and dilution."),
)
SLUDGE_END = Wording(
    "sludge_end_use",
    "warning",
    _("Where the final sludge went is not recorded. Sludge left to rot without air gives off methane that must count."),
    _("Record the sludge's end use with evidence, or state that none was removed."),
)


def _near(days: np.ndarray, values: np.ndarray, day: int, within: int) -> float:
    """The mean of the samples nearest to a day, or NaN if none is that near."""
    apart = np.abs(days - day)
    return float(values[apart == apart.min()].mean()) if len(days) and apart.min() <= within else np.nan


def _or_month(meters: Meters, name: str, other_days: np.ndarray, within: int) -> np.ndarray:
    """What a channel read on or near each of these days, or else on average in that month."""
    days, values = samples_of(meters, name)
    near = np.array([_near(days, values, day, within) for day in other_days])
    months, other_months = (
        np.searchsorted(meters.graph.grid["month"], each * 24, "right") for each in (days, other_days)
    )
    same = [values if meters.tally(name).single_value else values[months == month] for month in other_months]
    return np.where(np.isnan(near), [month.mean() if len(month) else np.nan for month in same], near)


def rising_cod(meters: Meters) -> Iterator[Finding]:
    for system in meters.graph.plant.project.wastewater_systems:
        days, outflow = samples_of(meters, system.outflow)
        inflow = _or_month(meters, system.inflow, days, 0)
        if (rising := outflow > inflow).any():
            usual = outflow[~rising].mean() if not rising.all() else inflow
            stake = abs(gain_if_samples(meters, system.outflow, np.where(rising, usual, outflow)))
            hours, title = days_of(meters, meters.tally(system.outflow), rising), CHANNELS[system.inflow].title
            yield RISING.finding(meters, system.outflow, hours, stake, system.inflow, inflow=title)


def effluent_limit(meters: Meters) -> Iterator[Finding]:
    """A breach changes no tonne, but a verifier must report it."""
    plant = meters.graph.plant
    if not plant.effluent_limit or plant.project.discharge == "none":
        return
    last = [system.outflow for system in plant.project.wastewater_systems[-1:] if plant.organic == "cod"]
    name = last[0] if last and "cod_discharge" not in meters.logbook.names else "cod_discharge"
    values = samples_of(meters, name)[1] * MG_PER_L
    if (over := values > plant.effluent_limit * (1 + 1e-9)).any():
        yield OVER_LIMIT.finding(
            meters,
            name,
            days_of(meters, meters.tally(name), over),
            0,
            limit=float(plant.effluent_limit),
            count=int(over.sum()),
            samples=len(values),
            highest=float(values.max()),
        )


def outside_laboratory(meters: Meters) -> Iterator[Finding]:
    for outside in [CHANNELS[name] for name in meters.logbook.names if CHANNELS[name].checks]:
        days, theirs = samples_of(meters, outside.name)
        ours = _or_month(meters, outside.checks, days, NEAR_DAYS)
        apart = np.nan_to_num(np.abs(ours - theirs) / np.maximum(theirs, 1 / MG_PER_L))
        if (differing := apart > LABORATORIES_AGREE + 1e-9).any():
            scale = theirs[differing].sum() / max(ours[differing].sum(), 1 / MG_PER_L)
            stake = abs(gain_if_samples(meters, outside.checks, samples_of(meters, outside.checks)[1] * scale))
            hours, worst = days_of(meters, meters.tally(outside.name), differing), apart.argmax()
            found = {"theirs": float(theirs[worst] * MG_PER_L), "ours": float(ours[worst] * MG_PER_L)}
            yield DISAGREEMENT.finding(meters, outside.checks, hours, stake, "", **found)


def sludge_end_use(meters: Meters) -> Iterator[Finding]:
    """Where sludge is known to have left the plant, its methane may be missing from the claim: that blocks."""
    project = meters.graph.plant.project
    if project.final_sludge is None and not project.equivalent_final_sludge:
        removed = meters.has("sludge_final") and np.nansum(sum(meters.tally("sludge_final").raw.values())) > 0
        wording = replace(SLUDGE_END, severity="blocking") if removed else SLUDGE_END
        yield wording.finding(meters, hours=np.ones(meters.graph.timeline.hours, bool))

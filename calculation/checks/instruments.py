"""A channel by itself: an instrument that sticks, and readings that are far too large or in another unit."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from calculation import units
from calculation.checks.samples import days_of, gain_if_samples
from calculation.finding import Finding
from calculation.findings.doubts import Wording, gain_if
from calculation.messages import gettext_noop as _
from calculation.meters import Meters
from calculation.rows.tally import DEVIATION, Tally
from calculation.timeline import HOUR, stretches

STUCK_HOURS = UNUSUAL_HOURS = 24
# Pumps alone take more than this, in MWh for each m³ of wastewater.
LEAST_ELECTRICITY = 2e-5
# An amount is outsized at this many times what nine in ten of its kind stay under, if there are that many to go by.
OUTSIZED = {"metered": (10, 24), "batch": (100, 3)}

STUCK = Wording(
    "stuck_value",
    "warning",
    _("“%(channel)s” showed exactly the same value for a day or more (%(when)s). The instrument may have stuck."),
    _("Check the instrument and the logger. Upload the true readings as a correction, or explain why the value held."),
)
UNUSUAL = Wording(
    "unusual_value",
    "warning",
    _("“%(channel)s” was about %(value)s %(unit)s (%(when)s), where plants usually read %(low)s to %(high)s %(unit)s."),
    _(
        "Check the unit that was chosen for this column, and its decimal mark. "
        "Upload a correction if either is wrong, or explain the readings."
    ),
)
LITTLE_ELECTRICITY = replace(
    UNUSUAL,
    message=_("“%(channel)s” comes to only %(value)s kWh for each m³ of wastewater. Were MWh read as kWh?"),
)
TOO_LARGE = Wording(
    UNUSUAL.code,
    "blocking",
    _("“%(channel)s” was up to %(times)s times as much as is usual at this plant (%(when)s). It is counted as read."),
    _("Check these readings for a slip of the decimal mark or a jump of the counter. Correct them, or explain them."),
)


def _read(counted: Tally) -> np.ndarray:
    return np.asarray(sum(counted.raw.values()), float)


def _gain_if_missing(meters: Meters, name: str, hours: np.ndarray) -> float:
    if name in ("flame", "flare_temperature"):
        return gain_if(meters, hours, {"FE": 0})
    return gain_if(meters, hours, {f"{name}_missing": 1} | {f"{stem}_raw": 0 for stem in meters.enter(name).values()})


def _flows(meters: Meters, name: str) -> np.ndarray:
    return _read(meters.tally(name)) > 0 if name in meters.used else np.zeros(meters.graph.timeline.hours, bool)


def _held(read: np.ndarray, telling: np.ndarray) -> np.ndarray:
    same = np.isclose(read[1:], read[:-1], rtol=1e-9, atol=0) & telling[1:] & telling[:-1]
    hours = np.zeros(len(read), bool)
    for first, last in stretches(same):
        hours[first : last + 1] |= last + 1 - first >= STUCK_HOURS
    return hours


def _in_long_rows(meters: Meters, name: str) -> np.ndarray:
    """The hours of rows of half a day or more, such as where a counter bridges an outage."""
    hours = meters.logbook.logged(name).spans.by_hour(meters.graph.timeline.hours)
    return hours.covered(hours.pieces.step >= STUCK_HOURS * HOUR // 2) > 0


def stuck_values(meters: Meters) -> Iterator[Finding]:
    """Long rows and typed values are spread evenly by rule, so they say nothing about an instrument."""
    for name in sorted(meters.used):
        counted = meters.tally(name)
        if counted.kind not in ("metered", "state") or counted.channel.units is units.FLAG or counted.single_value:
            continue
        read = _read(counted)
        # Zero is a plant at rest, unless wastewater goes on flowing without electricity.
        telling = (read != 0) | (_flows(meters, "wastewater") if name == "electricity_used" else False)
        telling &= ~counted.infrequent.astype(bool) & (counted.status != DEVIATION)
        if name == "flare_temperature":
            telling &= _flows(meters, "biogas_flare")
        # Merging a channel's rows again is slow, so long rows are looked for only once there is a suspect.
        if _held(read, telling).any() and (hours := _held(read, telling & ~_in_long_rows(meters, name))).any():
            yield STUCK.finding(meters, name, hours, -_gain_if_missing(meters, name, hours))


def unusual_values(meters: Meters) -> Iterator[Finding]:
    """Odd readings block sign-off if they could inflate the claim, or if most are odd and the unit probably wrong."""
    for name in sorted(meters.used):
        counted = meters.tally(name)
        sampled = counted.kind in ("sampled", "spot")
        values = counted.instants.value if sampled and counted.instants else _read(counted)
        low, high = counted.channel.usual
        above = values > high * (1 + 1e-9)
        # An analyser reads zero while it is switched off.
        odd = ((values < low - abs(low) * 1e-9) | above) & (values != 0)
        mostly = 2 * odd.sum() > np.count_nonzero(np.nan_to_num(values))
        # One absurd amount adds its whole size to the total, and one absurd pressure multiplies its hour's gas.
        inflates = above.any() and (counted.kind == "metered" or name == "gas_pressure")
        if not (mostly or inflates or odd.sum() >= (UNUSUAL_HOURS if counted.kind == "state" else 1)):
            continue
        if sampled:
            hours = days_of(meters, counted, odd)
            gain = gain_if_samples(meters, name, np.where(odd, values.clip(low, high), values))
            inflates |= gain < 0
        else:
            hours, gain = odd, _gain_if_missing(meters, name, odd)
        unit, scale = _as_people_read(counted)
        figures = {"value": float(np.median(values[odd])), "low": low, "high": high}
        shown = {key: float(value / scale) for key, value in figures.items()}
        wording = replace(UNUSUAL, severity="blocking") if mostly or inflates else UNUSUAL
        yield wording.finding(meters, name, hours, abs(gain), "", unit=unit, **shown)
    yield from _little_electricity(meters)


def _usual_high(meters: Meters, name: str) -> float:
    """What nine in ten of a channel's hours with an amount stay under; 0 if they are too few to tell."""
    counted = meters.tally(name)
    amounts = (read := _read(counted))[read > 0]
    return float(np.quantile(amounts, 0.9, method="lower")) if len(amounts) >= OUTSIZED[counted.kind][1] else 0


def outsized_amounts(meters: Meters) -> Iterator[Finding]:
    """Amounts that some plant might have, but not this one. Any use of the gas may take all of it for a while."""
    levels = {name: _usual_high(meters, name) for name in sorted(meters.used) if meters.tally(name).kind in OUTSIZED}
    gas = {name: level for name, level in levels.items() if name.startswith("biogas_")}
    for name, level in (levels | dict.fromkeys(gas, max(gas.values(), default=0))).items():
        counted = meters.tally(name)
        read = _read(counted)
        hours = (read > level * OUTSIZED[counted.kind][0]) & (read <= counted.channel.usual[1])
        if level and hours.any():
            usual = {f"{stem}_raw": np.minimum(counted.raw[basis], level) for basis, stem in meters.enter(name).items()}
            stake, times = abs(gain_if(meters, hours, usual)), float(round(read[hours].max() / level))
            yield TOO_LARGE.finding(meters, name, hours, stake, "outsized", times=times)


def _as_people_read(counted: Tally) -> tuple[str, float]:
    name, unit = next(iter(counted.channel.units.items()))
    return units.display(f"{name}/h" if counted.kind == "metered" else name), unit.factor


def _little_electricity(meters: Meters) -> Iterator[Finding]:
    if not {"electricity_used", "wastewater"} <= meters.used:
        return
    used, water = (_read(meters.tally(name)) for name in ("electricity_used", "wastewater"))
    hours = (used > 0) & (water > 0)
    if hours.any() and (ratio := used[hours].sum() / water[hours].sum()) < LEAST_ELECTRICITY:
        stake = -gain_if(meters, hours, {"electricity_used_raw": used * 1000})
        yield LITTLE_ELECTRICITY.finding(meters, "electricity_used", hours, stake, "little", value=float(ratio * 1000))

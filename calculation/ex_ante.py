"""The ex-ante estimate: design figures put through the monitoring equations, one crediting year at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import count, takewhile
from typing import Any

import polars as pl

from calculation.calculate import calculate
from calculation.channels import BIOGAS_USES, CHANNELS, header
from calculation.constants import CONSTANTS, SITES
from calculation.messages import InputError, Message
from calculation.messages import gettext_noop as _
from calculation.plant import Plant, needed_channels, parse_plant
from calculation.readings import Readings
from calculation.timeline import anniversary

# Design figures by name. An amount is for one year at full load; a channel's is in the unit that `figures_for` gives.
Figures = dict[str, Any]

# An estimate takes these as in order: the flare burns, the aerators run, and gas volumes are normal ones.
ASSUMED = ("flame", "flare_temperature", "exhaust_", "gas_", "dissolved_", "aerators_", "ambient_", "lagoon_")
DESIGN_UNITS = {"t/m3": "mg/L", "fraction": "%", "TJ": "GJ"}
WARM_C, COLD_C, AERATED_MG_L = 25.0, 10.0, 2.0


@dataclass(frozen=True)
class Year:
    """A crediting year, both days included, in tCO₂e. `type_iii` is before the yearly limit, `reductions` after it."""

    start: date
    end: date
    type_iii: float
    terms: dict[str, float]

    @property
    def baseline(self) -> float:
        return self.terms["BE"]

    @property
    def project(self) -> float:
        return self.terms["PE"]

    @property
    def leakage(self) -> float:
        return self.terms["LE"]

    @property
    def utilisation(self) -> float:
        return self.terms["ER_utilisation"]

    @property
    def reductions(self) -> float:
        return self.terms["ER"]

    @property
    def over_limit(self) -> float:
        return self.terms["ER_treatment"] + self.utilisation - self.reductions

    def share(self, start: date, end: date) -> float:
        """How much of the year lies within these days."""
        return max((min(end, self.end) - max(start, self.start)).days + 1, 0) / ((self.end - self.start).days + 1)


def figures_for(plant: Plant) -> dict[str, str]:
    """The channels for which an estimate of this plant needs a design figure, each with its unit."""
    names = [name for name in needed_channels(plant) if not name.startswith(ASSUMED) and name != "biogas_captured"]
    if plant.project.final_sludge in SITES and "sludge_final" not in names:
        names.append("sludge_final")
    return {name: DESIGN_UNITS.get(CHANNELS[name].unit, CHANNELS[name].unit) for name in names}


def is_yearly(channel: str) -> bool:
    return CHANNELS[channel].kind in ("metered", "batch")


def _constant(plant: Plant, name: str) -> float:
    given = getattr(plant.parameters, name, None)
    return CONSTANTS[name].under(plant.methodology)[0] if given is None else given


def expected_biogas(plant: Plant, figures: Figures) -> float | None:
    """Nm³ captured in a year, from the COD that the systems with recovery remove. None where that cannot tell."""
    systems = [system for system in plant.project.wastewater_systems if system.biogas_recovery]
    if not systems or not figures.get("methane"):
        return None
    removed_t_per_m3 = sum(
        max(figures[system.inflow] - figures[system.outflow], 0) * 1e-6 * _constant(plant, f"mcf_{system.type}")
        for system in systems
    )
    capacity = _constant(plant, "bo" if plant.organic == "cod" else "bo_bod")
    methane_t = figures["wastewater"] * removed_t_per_m3 * capacity * _constant(plant, "capture_efficiency")
    return methane_t / _constant(plant, "methane_density") / (figures["methane"] / 100)


def completed(plant: Plant, given: Figures) -> Figures:
    """The figures with those that follow from the others: wastewater from fruit, and the gas left for the flare."""
    figures = {name: value for name, value in given.items() if value is not None}
    wanted = figures_for(plant)
    if "fruit" in figures or "wastewater_per_fruit" in figures:
        if "wastewater" in figures or not {"fruit", "wastewater_per_fruit"} <= set(figures):
            either = _("Give either the wastewater, or both the fruit and the wastewater from each tonne of it.")
            raise InputError(Message(either))
        figures["wastewater"] = figures["fruit"] * figures["wastewater_per_fruit"]
    _require([name for name in wanted if name not in figures and name != "biogas_flare"])
    _check(plant, figures, wanted)
    if "biogas_flare" in wanted and "biogas_flare" not in figures:
        captured, used = expected_biogas(plant, figures), sum(figures.get(name, 0) for name in BIOGAS_USES)
        _require(["biogas_flare"] if captured is None else [])
        figures["biogas_flare"] = max((captured or 0) - used, 0)
    return figures


def _require(missing: list[str]) -> None:
    if missing:
        needed = _("The estimate needs a design figure for “%(channel)s”.")
        raise InputError(*(Message(needed, channel=CHANNELS[name].title) for name in missing))


def _check(plant: Plant, figures: Figures, wanted: dict[str, str]) -> None:
    problems = [
        Message(
            _("“%(outflow)s” cannot be higher than “%(inflow)s”."),
            outflow=CHANNELS[system.outflow].title,
            inflow=CHANNELS[system.inflow].title,
        )
        for system in plant.project.wastewater_systems
        if {system.inflow, system.outflow} <= set(wanted) and figures[system.outflow] > figures[system.inflow]
    ]
    if 0 < figures.get("methane", 0) <= 1:
        problems.append(Message(_("Give the methane content in per cent, such as 60.")))
    if problems:
        raise InputError(*problems)


def crediting_years(start: date, end: date) -> Iterator[tuple[date, date, float]]:
    """Each year's first and last day, and its length as a share of a whole year."""
    for at in takewhile(lambda at: anniversary(start, at) <= end, count()):
        first, following = anniversary(start, at), anniversary(start, at + 1)
        last = min(following - timedelta(days=1), end)
        yield first, last, ((last - first).days + 1) / (following - first).days


def _as_designed(plant: Plant) -> dict[str, Any]:
    description: dict[str, Any] = plant.model_dump(mode="json", exclude_defaults=True)
    description |= {"stage": "ex_ante", "sampled": []}
    project = description["project"]
    project |= {"actual_volumes": False, "operating_ranges": []}
    project["meters"] = [name for name in plant.project.meters if name in figures_for(plant)]
    if (flare := plant.project.flare) and flare.efficiency is None:
        project["flare"] = {"type": flare.type, "efficiency": _constant(plant, f"flare_{flare.type}")}
    return description


def _conditions(plant: Plant, cold_months: Sequence[int]) -> list[Readings]:
    """Hourly air temperature and oxygen, where the plant needs them, on the right side of each threshold."""
    times = pl.datetime_range(*plant.period.span, "1h", closed="left", eager=True)
    warmth = pl.when(pl.col("time").dt.month().is_in(list(cold_months))).then(COLD_C).otherwise(WARM_C)
    assumed = {"ambient_temperature": warmth, "dissolved_oxygen": pl.lit(AERATED_MG_L)}
    columns = {header(name, CHANNELS[name].unit): assumed[name] for name in needed_channels(plant) if name in assumed}
    places = {"sheet": pl.lit("", pl.Categorical), "row": pl.int_range(1, pl.len() + 1, dtype=pl.UInt32)}
    return [Readings("design figures", pl.DataFrame({"time": times}).with_columns(**places, **columns))] * bool(columns)


def estimate(plant: Plant, given: Figures, crediting: Sequence[tuple[date, date]]) -> list[Year]:
    """Every year of these crediting periods. `load` lists the first years' amounts, in per cent of the design."""
    figures, units, description = completed(plant, given), figures_for(plant), _as_designed(plant)
    loads, years = iter(figures.get("load", ())), []
    stored: dict[str, dict[str, float]] = {}
    for start, end in crediting:
        for first, last, length in crediting_years(start, end):
            scale = length * next(loads, 100) / 100
            values = {
                header(name, unit): figures[name] * (scale if is_yearly(name) else 1) for name, unit in units.items()
            }
            days = {"period": {"start": first, "end": last}, "crediting_start": start}
            year = parse_plant(description | days | {"values": values, "stored_earlier": stored})
            result = calculate(year, _conditions(year, figures.get("cold_months", ())))
            stored = result.carry.stored_earlier
            years.append(Year(first, last, sum(use.achieved for use in result.limit_use), result.terms))
    return years

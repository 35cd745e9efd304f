"""The arithmetic on a baseline plant's records: COD removal, specific energy and sludge generation."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise
from statistics import fmean, median_high

from calculation.messages import Message
from calculation.messages import gettext_noop as _
from calculation.plant import Plant
from calculation.plant.energy import FUEL_TYPES


@dataclass(frozen=True)
class Record:
    """A row of a logbook. `cod` is in t/m³, at the inlet and then after each system; None is no sample.

    `amounts` are for the time up to the next row: `wastewater` in m³, `electricity` in kWh, `sludge` in dry tonnes,
    and `fuel_0`, `fuel_1`, … in kg.
    """

    day: date
    cod: tuple[float | None, ...]
    amounts: dict[str, float] = field(default_factory=dict)

    @property
    def month(self) -> date:
        return self.day.replace(day=1)

    @property
    def is_sampled(self) -> bool:
        return None not in self.cod


@dataclass(frozen=True)
class Step:
    """A test with its outcome, or a figure with its working."""

    title: Message
    working: Message
    passed: bool | None = None


def span_days(rows: Sequence[Record]) -> int:
    """The last row stands for as long as rows usually do. 12 monthly or 52 weekly rows make a year."""
    days = sorted({row.day for row in rows})
    step = median_high([(later - day).days for day, later in pairwise(days)] or [1])
    return (days[-1] - days[0]).days + min(step + (step == 7), 31)


def year_gaps(rows: Sequence[Record]) -> list[date]:
    """The months that the best twelve in a row lack. One in which the mill stood still needs no samples."""
    complete = {row.month for row in rows if row.is_sampled}
    if any("electricity" in row.amounts for row in rows):
        complete &= {row.month for row in rows if "electricity" in row.amounts}
    running = {row.month for row in rows if row.amounts.get("wastewater")}
    complete |= {row.month for row in rows if row.amounts.get("wastewater") == 0} - running
    numbers = sorted({row.day.year * 12 + row.day.month - 1 for row in rows})
    starts = [start for start in numbers if start + 11 <= numbers[-1]] or numbers[:1]
    years = [
        [date(at // 12, at % 12 + 1, 1) for at in range(start, min(start + 11, numbers[-1]) + 1)] for start in starts
    ]
    return min(([month for month in year if month not in complete] for year in years), key=len)


def derive(plant: Plant, rows: Sequence[Record], campaign: bool) -> tuple[dict[str, float], list[Step]]:
    """Figures by their key in the plant file, with `.0`, `.1`, … for those of a system or a fuel, and the working."""
    figures, steps = {}, []
    for key, title, value, working in (*_removals(plant, rows), *_ratios(plant, rows)):
        named = Message(_("%(figure)s, in the campaign"), figure=title) if campaign else title
        steps.append(Step(named, working, False if value is None else None))
        if value is not None:
            figures[key] = value
    return figures, steps


Derived = tuple[str, Message, float | None, Message]


def _removals(plant: Plant, rows: Sequence[Record]) -> Iterator[Derived]:
    sampled = [row for row in rows if row.is_sampled]
    flows = [row.amounts.get("wastewater") for row in sampled]
    weights = [flow or 0 for flow in flows] if None not in flows and any(flows) else None
    for at in range(len(plant.baseline.wastewater_systems) if sampled else 0):
        inflow, outflow = (fmean([(row.cod[point] or 0) * 1e6 for row in sampled], weights) for point in (at, at + 1))
        key, title = f"cod_removal.{at}", Message(_("Share of COD removed by system %(number)s"), number=at + 1)
        if outflow > inflow or not inflow:
            wrong = _("On average %(inflow)s mg/L go in and %(outflow)s mg/L come out. Check the order of the columns.")
            yield key, title, None, Message(wrong, inflow=inflow, outflow=outflow)
            continue
        working = (
            _("1 − %(outflow)s mg/L / %(inflow)s mg/L = %(share)s %%. Means of %(count)s samples, weighted by flow.")
            if weights
            else _("1 − %(outflow)s mg/L / %(inflow)s mg/L = %(share)s %%. Means of %(count)s samples.")
        )
        share = 1 - outflow / inflow
        yield key, title, share, Message(working, outflow=outflow, inflow=inflow, share=share * 100, count=len(sampled))


def _total(rows: Sequence[Record], name: str, months: set[date]) -> float:
    return float(sum(row.amounts.get(name, 0) for row in rows if row.month in months))


def _ratios(plant: Plant, rows: Sequence[Record]) -> Iterator[Derived]:
    """A figure that the description counts on must be in the records; one that it lacks is taken if it is there."""
    baseline = plant.baseline
    sludge = Message(_("Dry sludge for each tonne of COD removed"))
    wanted = [("sludge", "t", "sludge_generation_ratio", sludge, baseline.sludge_generation_ratio)]
    if plant.recovers_biogas:
        power = Message(_("Electricity used for each m³ of wastewater"))
        wanted.append(("electricity", "kWh", "electricity_per_m3", power, baseline.electricity_per_m3))
    for at, fuel in enumerate(baseline.fuels):
        burnt = Message(_("%(fuel)s burnt for each m³ of wastewater"), fuel=Message(FUEL_TYPES[fuel.type]))
        wanted.append((f"fuel_{at}", "kg", f"kg_per_m3.{at}", burnt, fuel.kg_per_m3))
    for name, unit, key, title, described in wanted:
        holding = [row for row in rows if name in row.amounts]
        if not holding:
            if described is not None:
                yield key, title, None, Message(_("The plant description counts this, but the table has no figures."))
            continue
        # A month without a row of sludge or fuel had none, but one without electricity was not read.
        months = {row.month for row in (holding if name == "electricity" else rows)}
        if name == "sludge":
            months &= {row.month for row in rows if row.is_sampled}
            base, per = sum(_removed(rows, month) for month in months), "t"
        else:
            base, per = _total(rows, "wastewater", months), "m³"
        if base <= 0 or any("wastewater" not in row.amounts for row in holding):
            yield key, title, None, Message(_("Each row with this figure also needs the wastewater of the same time."))
            continue
        amount = _total(rows, name, months)
        working = Message(
            "%(amount)s %(unit)s / %(base)s %(per)s = %(ratio)s %(unit)s/%(per)s",
            amount=amount,
            unit=unit,
            base=base,
            per=per,
            ratio=amount / base,
        )
        yield key, title, amount / base, working


def _removed(rows: Sequence[Record], month: date) -> float:
    """Tonnes of COD: the month's wastewater times the mean drop from the first inlet to the last outlet."""
    drops = [(row.cod[0] or 0) - (row.cod[-1] or 0) for row in rows if row.month == month and row.is_sampled]
    return _total(rows, "wastewater", {month}) * fmean(drops)

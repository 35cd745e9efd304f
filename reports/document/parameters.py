"""Section D: the fixed and the monitored parameters, the samples, and the hours of the flare and the aerators."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

import polars as pl

from calculation import units
from calculation.channels import CHANNELS
from calculation.equations.aeration import AERATION_REASONS
from calculation.equations.flare import FLARE_REASONS
from calculation.graph.equation import Figure
from calculation.result import STATUSES, TERMS, Coverage, Result
from monitoring.coverage import FAMILIAR_UNITS
from monitoring.plan import frequency
from reports.document.equations import Worked, worked
from reports.record import Facts, Instrument
from reports.typesetting import named_inputs

PURPOSES = {
    "BE": "baseline emissions",
    "PE": "project emissions",
    "LE": "leakage",
    "MD": "methane destroyed",
    "ER_utilisation": "use of the gas",
}
QUALITY = {
    "metered": "Missing time counts as zero on the low side and as the period's highest hour on the high side.",
    "state": "An hour without a reading counts as zero on the low side and as the period's highest on the high side.",
    "sampled": "The samples are tested for 90/10 precision (D.3). A month without a sample counts as zero on the low "
    "side and as the period's highest sample on the high side.",
    "batch": "The entries are added up. A period without any entry needs a declared zero.",
    "spot": "Each reading is used by itself (D.5).",
}
# Constants whose titles name only what they are about.
KINDS = {"MCF": "Methane correction factor", "DOC": "Degradable organic carbon", "k": "Decay rate"}
KINDS |= {"NCV": "Net calorific value", "EF": "CO₂ factor"}
# Limits whose titles do not say of what.
RANGES = {
    "flare_temperature_": "Flare temperature",
    "flare_flow_": "Flow to the flare",
    "out_of_range_": "Design range",
}

# More than these come from a logger, and are left to the workbook.
MOST_SAMPLES = 1_000


@dataclass(frozen=True)
class Monitored:
    name: str
    coverage: Coverage
    tag: str
    frequency: str
    instruments: list[Instrument]
    purpose: str
    scale: float
    # How an amount as logged becomes the one that the equations take, where it is not that already.
    conversion: Worked | None
    unit: str

    @property
    def is_total(self) -> bool:
        return self.coverage.kind in ("metered", "batch")

    @property
    def is_check(self) -> bool:
        return bool(CHANNELS[self.name].checks)

    @property
    def has_sides(self) -> bool:
        return self.coverage.used and self.coverage.kind != "spot"

    @property
    def summary(self) -> str:
        """A sampled channel's mean weighs each month by its hours, so it is not the mean of the 90/10 test."""
        if self.is_total:
            return "Total for the period"
        return "Mean of the months" if self.coverage.kind == "sampled" else "Mean for the period"

    @property
    def values(self) -> list[float]:
        return [value * self.scale for value in (self.coverage.raw, self.coverage.low, self.coverage.high)]

    @property
    def places(self) -> int:
        largest = max(map(abs, self.values))
        return 0 if largest >= 10_000 or not largest else 1 if largest >= 100 else 2 if largest >= 1 else 4

    @property
    def quality(self) -> str:
        return QUALITY[self.coverage.kind]


def _below(result: Result, root: str, through_readings: bool = True) -> set[str]:
    found, waiting = set(), [root]
    for key in waiting:
        if key not in found:
            found.add(key)
            if through_readings or not result.figures[key].channel:
                waiting += [below for _name, below in named_inputs(result.figures[key])]
    return found


def _purposes(result: Result, through_readings: bool = True) -> dict[str, list[str]]:
    """For each figure, what it helps to calculate."""
    purposes: dict[str, list[str]] = {}
    for root, purpose in PURPOSES.items():
        for key in _below(result, root, through_readings):
            purposes.setdefault(key, []).append(purpose)
    return purposes


def fixed(result: Result) -> Iterator[dict[str, Any]]:
    """The constants, and the figures of the plant description that an equation takes."""
    constants, purposes = {each.key: each for each in result.constants}, _purposes(result)
    purposes.setdefault("oxygen_minimum", [PURPOSES["PE"]])  # It is applied to the rows, not in an equation.
    for key, figure in result.figures.items():
        carried = key.endswith("_earlier") or key == "same_year"
        if key in constants or not (
            figure.formula or figure.channel or key in TERMS or carried or figure.scope != "period"
        ):
            yield {
                "figure": figure,
                "title": _title(figure, key in constants),
                "values": list(dict.fromkeys(figure.values)),
                "source": figure.source,
                "constant": constants.get(key),
                "purpose": ", ".join(purposes.get(key, ["reductions"])).replace(" emissions", "").capitalize(),
            }


def _title(figure: Figure, constant: bool) -> str:
    title, kind = str(figure.title), KINDS.get(figure.key.partition("_")[0], "")
    if constant and kind and not any(word in title.lower() for word in ("factor", "degradable", "emissions")):
        return f"{kind}: {title[0].lower() + title[1:] if title[1].islower() else title}"
    subject = next((subject for start, subject in RANGES.items() if figure.key.startswith(start)), "")
    return f"{subject}: {title.lower()}" if subject else title


def monitored(result: Result, facts: Facts, tags: dict[str, str]) -> list[Monitored]:
    purposes, direct, rows = _purposes(result), _purposes(result, through_readings=False), []
    for name, coverage in result.channels.items():
        own = [key for key, figure in result.figures.items() if figure.channel == name]
        served = {purpose for key in own for purpose in purposes.get(key, [])}
        unit, scale = FAMILIAR_UNITS.get(coverage.unit, (coverage.unit, 1))
        idle = "Not used in any equation; it serves as a check"
        rows.append(
            Monitored(
                name,
                coverage,
                tags.get(name, ""),
                "At least yearly" if CHANNELS[name].checks else str(frequency(result.plant, name)),
                [each for each in facts.instruments if name in each.channels],
                "; ".join(_with_sides(each, name, direct) for each in PURPOSES.values() if each in served) or idle,
                scale,
                worked(result, raw) if (raw := result.figures.get(f"{name}_raw")) and raw.formula else None,
                units.display(unit),
            )
        )
    return rows


def _with_sides(purpose: str, channel: str, direct: dict[str, list[str]]) -> str:
    sides = [side for side in ("low", "high") if purpose in direct.get(f"{channel}_{side}", [])]
    return f"{purpose} ({' and '.join(sides)} side)" if sides else purpose


def samples(result: Result, parameters: list[Monitored]) -> Iterator[dict[str, Any]]:
    """The dated samples in columns, each read from the top."""
    for each in parameters:
        if sampling := result.sampling.get(each.name):
            places = [(place, place.value * each.scale) for place in sampling.samples]
            if len(places) > MOST_SAMPLES:
                places = []
            files = {place.file for place in sampling.samples}
            widths = [16, 9, 8] * 3 if len(places) > 90 and len(files) == 1 else [16, 10, 24] * 2
            columns = len(widths) // 3
            height = -(-len(places) // columns)
            yield {
                "parameter": each,
                "test": sampling,
                "mean": sampling.mean * each.scale,
                "deviation": sampling.deviation and sampling.deviation * each.scale,
                "percent": sampling.precision and 100 * sampling.precision,
                "timed": any(place.time.hour or place.time.minute for place in sampling.samples),
                "file": files.pop() if len(files) == 1 else "",
                "widths": widths,
                "rows": [(places[row::height] + [None] * columns)[:columns] for row in range(height)],
            }


def monthly(result: Result, parameters: list[Monitored]) -> tuple[list[datetime], list[dict[str, Any]]]:
    """Raw values, and the low and high sides where they differ from them."""
    months, rows = result.hourly.group_by(pl.col("time").dt.truncate("1mo"), maintain_order=True), []
    for each in (each for each in parameters if each.has_sides):
        columns = {side: pl.col(f"{each.name}_{side}") for side in ("raw", "low", "high")}
        table = months.agg(
            **{
                side: pl.when(column.count() > 0).then(column.sum() if each.is_total else column.mean()) * each.scale
                for side, column in columns.items()
            }
        )
        if each.coverage.kind == "batch":  # No entry means none.
            table = table.fill_null(0)
        sides = [side for side in ("low", "high") if ((table[side] - table["raw"]).abs() > 1e-9).fill_null(True).any()]
        rows.append({"parameter": each, "sides": [(side, table[side].to_list()) for side in ("raw", *sides)]})
    return result.rows("month"), rows


def flare_hours(result: Result) -> list[dict[str, Any]]:
    gas = pl.col("biogas_flare_low")
    return _hours_by_reason(result, "flare_reason", FLARE_REASONS, "FE", gas=gas.sum())


def aeration_hours(result: Result) -> list[dict[str, Any]]:
    return _hours_by_reason(result, "aeration_reason", AERATION_REASONS, "MCF_aerobic", water=pl.sum("wastewater_high"))


def _hours_by_reason(
    result: Result, column: str, labels: dict[str, str], factor: str, **sums: pl.Expr
) -> list[dict[str, Any]]:
    if column not in result.hourly.columns:
        return []
    groups = result.hourly.group_by(column).agg(hours=pl.len(), factor=pl.mean(factor), **sums)
    rows = {row[column]: row for row in groups.iter_rows(named=True)}
    return [rows[code] | {"code": code, "label": label} for code, label in labels.items() if code in rows]


def gaps(result: Result) -> list[dict[str, Any]]:
    """Stretches of hours that are not complete. A logger's outage is one row, with all its channels."""
    found: dict[tuple[date, date, str], list[str]] = {}
    for coverage in result.channels.values():
        for stretch in coverage.stretches if coverage.used and coverage.kind != "spot" else []:
            found.setdefault((stretch.start, stretch.end, STATUSES[stretch.status]), []).append(str(coverage.title))
    return [
        {"start": start, "end": end, "hours": (end - start).total_seconds() / 3600, "label": label, "titles": titles}
        for (start, end, label), titles in sorted(found.items())
    ]

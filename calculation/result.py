"""A finished calculation. It is plain data, so that it can be frozen and opened by later versions of the code."""

import io
import json
from dataclasses import dataclass, field, fields
from datetime import date, datetime
from functools import cache, cached_property
from typing import Any, Self

import numpy as np
import polars as pl
from pydantic import TypeAdapter

from calculation.finding import Finding, Text
from calculation.graph.equation import Figure
from calculation.graph.formula import Bound, parse
from calculation.graph.notation import FilledIn
from calculation.messages import InputError, Message
from calculation.messages import gettext_noop as _
from calculation.plant import Plant

FORMAT = 1

TERMS = {
    "BE_power": _("Baseline electricity and fuel"),
    "BE_ww_treatment": _("Baseline wastewater treatment"),
    "BE_s_treatment": _("Baseline sludge treatment"),
    "BE_ww_discharge": _("Baseline discharge"),
    "BE_s_final": _("Baseline final sludge"),
    "BE": _("Baseline emissions"),
    "PE_power": _("Project electricity and fuel"),
    "PE_ww_treatment": _("Project wastewater treatment without recovery"),
    "PE_s_treatment": _("Project sludge treatment without recovery"),
    "PE_ww_discharge": _("Project discharge"),
    "PE_s_final": _("Project final sludge"),
    "PE_fugitive": _("Fugitive emissions"),
    "PE_biomass": _("Stored biomass"),
    "PE_flaring": _("Incomplete flaring"),
    "PE": _("Project emissions"),
    "LE": _("Leakage"),
    "MD": _("Methane destroyed"),
    "ER_treatment": _("Reductions from treatment, before the yearly limit"),
    "ER_utilisation": _("Reductions from using the gas"),
    "ER": _("Emission reductions"),
}
STATUSES = {
    "complete": _("Complete"),
    "no_data": _("No data"),
    "shutdown": _("Declared shutdown"),
    "deviation": _("Recorded deviation"),
}


@dataclass(frozen=True)
class Part:
    start: date
    end: date
    terms: dict[str, float]


@dataclass(frozen=True)
class Vintage:
    """`deficit` is what is left to take from later vintages."""

    year: int
    reductions: float
    credits: int
    deficit: float


@dataclass(frozen=True)
class LimitUse:
    """Type III tonnes of one crediting year: `achieved` in this period, and how many of them `counted`."""

    start: date
    end: date
    limit: float
    claimed_earlier: float
    achieved: float
    counted: float


@dataclass(frozen=True)
class Carry:
    """What the next period's plant takes over, under the same names."""

    claimed_earlier: float
    deficit_earlier: float
    stored_earlier: dict[str, dict[str, float]]


@dataclass(frozen=True)
class UsedConstant:
    """`key` is its figure and `name` its entry in `parameters`. Only a dated constant has several `values`."""

    key: str
    name: str
    title: Text
    values: list[float]
    unit: str
    source: str
    default: float
    overridden: bool
    unconfirmed: bool


@dataclass(frozen=True)
class Slip:
    says: str
    used: str


@dataclass(frozen=True)
class Place:
    """A reading and its row. `value` is in the channel's own unit; `file` is empty for a value that was typed in."""

    time: datetime
    value: float
    file: str
    sheet: str
    row: int | None


@dataclass(frozen=True)
class Sampling:
    """The 90/10 test. `precision` is None with fewer than two samples, and `adjusted` says whether it was applied."""

    samples: list[Place]
    mean: float
    deviation: float | None
    t: float | None
    precision: float | None
    adjusted: bool
    more_needed: int


@dataclass(frozen=True)
class Stretch:
    """Hours of one status, up to but not including `end`."""

    start: datetime
    end: datetime
    status: str


@dataclass(frozen=True)
class Coverage:
    """A channel over the period. `raw`, `low` and `high` are totals, or means for a state or a sample, in `unit`.

    `hours` counts the hours of each status, and `used` says whether an equation takes the channel.
    """

    title: Text
    kind: str
    unit: str
    used: bool
    raw: float
    low: float
    high: float
    hours: dict[str, int]
    stretches: list[Stretch]
    files: list[str]


@dataclass(frozen=True)
class Summary:
    """All of a result but its hourly table. `grid` has the first hour of each row of each scope."""

    code_version: str
    description: dict[str, Any]
    terms: dict[str, float]
    parts: list[Part]
    vintages: list[Vintage]
    credits: int
    limit_use: list[LimitUse]
    carry: Carry
    figures: dict[str, Figure]
    grid: dict[str, list[int]]
    constants: list[UsedConstant]
    slips: list[Slip]
    channels: dict[str, Coverage]
    sampling: dict[str, Sampling]
    findings: list[Finding]


@cache
def _codec() -> TypeAdapter[Summary]:
    return TypeAdapter(Summary)


@dataclass(frozen=True)
class Result(Summary):
    """`hourly` has `time`, each hourly figure by its key, and for each channel `_raw` (null without a reading), `_low`,
    `_high`, `_missing` (the share of the hour) and `_status`. With a flare it has `FE` and `flare_reason`, and with a
    well-managed aerobic system `MCF_aerobic` and `aeration_reason`.
    """

    hourly: pl.DataFrame = field(compare=False, repr=False)

    @cached_property
    def plant(self) -> Plant:
        return Plant.model_validate(self.description)

    @property
    def blocking(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.blocks]

    def values(self, key: str) -> np.ndarray:
        """A figure's value in each row of its scope."""
        figure = self.figures[key]
        return self.hourly[key].to_numpy() if figure.scope == "hour" else np.array(figure.values)

    def rows(self, scope: str) -> list[datetime]:
        """When each row of a scope starts."""
        return (self.hourly["time"] if scope == "hour" else self.hourly["time"].gather(self.grid[scope])).to_list()

    def bound(self, key: str) -> Bound:
        inputs = self.figures[key].inputs
        keys = [key for keys in inputs.values() for key in keys]
        grid = {scope: np.array(hours) for scope, hours in self.grid.items()} | {"hour": np.arange(len(self.hourly))}
        return Bound(
            inputs, {key: self.figures[key].scope for key in keys}, {key: self.values(key) for key in keys}, grid
        )

    def working(self, key: str, row: int = 0) -> str:
        """A figure's formula with the numbers of one row (a part, a month, an hour) filled in."""
        figure = self.figures[key]
        return FilledIn(self.bound(key), figure.scope, row).write(parse(figure.formula)) if figure.formula else ""

    def to_json(self) -> dict[str, Any]:
        return {"format": FORMAT} | _codec().dump_python(self, mode="json")

    def to_bytes(self) -> tuple[bytes, bytes]:
        """The summary as JSON and the hourly table as Parquet."""
        table = io.BytesIO()
        self.hourly.write_parquet(table)
        return json.dumps(self.to_json(), allow_nan=False).encode(), table.getvalue()

    @classmethod
    def from_bytes(cls, summary: bytes, hourly: bytes) -> Self:
        stored = json.loads(summary)
        if stored.get("format", 0) > FORMAT:
            raise InputError(Message(_("This calculation was saved by a newer version. Upgrade to open it.")))
        opened = _codec().validate_python(stored)
        contents = {item.name: getattr(opened, item.name) for item in fields(Summary)}
        return cls(**contents, hourly=pl.read_parquet(io.BytesIO(hourly)))

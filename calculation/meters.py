"""Brings each channel into the graph as a low and a high side, when an equation first asks for it."""

from typing import Any

import numpy as np

from calculation.channels import CHANNELS
from calculation.equations import sides
from calculation.graph.equation import Equation
from calculation.graph.figures import IN_ALL, Graph
from calculation.messages import Message
from calculation.messages import gettext_noop as _
from calculation.rows.gathering import Logbook
from calculation.rows.tally import Tally, tally
from calculation.timeline import HOUR

READINGS = "Readings"
OPPOSITE = {"low": "high", "high": "low", "raw": "raw"}
SIDE_TITLES = {"raw": _("As read"), "low": sides.LOW, "high": sides.HIGH}
BASIS_UNITS = {"actual": "m3", "wet": "t wet", "volume": "m3"}


class Meters:
    def __init__(self, graph: Graph, logbook: Logbook) -> None:
        self.graph, self.logbook = graph, logbook
        self.tallies: dict[str, Tally] = {}
        self.used: set[str] = set()
        self.problems: list[Message] = []
        self._stems: dict[str, dict[str, str]] = {}

    def tally(self, name: str) -> Tally:
        if name not in self.tallies:
            self.tallies[name] = tally(self.logbook, name)
        return self.tallies[name]

    def has(self, name: str) -> bool:
        """Whether the channel has readings, or the plant declares the meter."""
        return name in self.graph.plant.project.meters or (name in self.logbook.names and self.read(name))

    def read(self, name: str) -> bool:
        return any(not np.isnan(raw).all() for raw in self.tally(name).raw.values())

    def low(self, name: str, density: str = "") -> str:
        return self.side(name, "low", density)

    def high(self, name: str, density: str = "") -> str:
        return self.side(name, "high", density)

    def side(self, name: str, side: str, density: str = "") -> str:
        """The key of a channel's hourly figure, in the channel's own unit. Fuel by volume needs its `density`."""
        stems = self.require(name)
        if list(stems) != [""] and f"{name}_low" not in self.graph.figures:
            for each in SIDE_TITLES:
                self._convert(name, stems, each, density)
        return f"{name}_{side}"

    def require(self, name: str) -> dict[str, str]:
        """The start of the keys of a channel's figures for each basis, before any conversion."""
        if name not in self.used and not self.tally(name).present:
            if CHANNELS[name].kind == "batch":
                lacking = _(
                    "“%(channel)s” (%(name)s) has no entry in this period. Enter it, or declare that it is zero."
                )
            else:
                lacking = _("“%(channel)s” (%(name)s) is needed, but has no readings in this period.")
            self.problems.append(Message(lacking, channel=CHANNELS[name].title, name=name))
        self.used.add(name)
        return self.enter(name)

    def enter(self, name: str) -> dict[str, str]:
        if name not in self._stems:
            counted = self.tally(name)
            bases = list(counted.raw)
            self._stems[name] = {basis: name if bases == [""] else f"{name}_{basis or 'direct'}" for basis in bases}
            self._enter_sides(counted, self._stems[name])
        return self._stems[name]

    def given(self, name: str, key: str, title: str, values: Any, unit: str = "", scope: str = "hour") -> str:
        return self.graph.given(key, _titled(name, title), values, unit, scope, READINGS, name)

    def _optional(
        self, name: str, key: str, title: str, values: np.ndarray, unit: str = "", scope: str = "hour"
    ) -> str:
        """A doubt that is absent throughout takes one cell in place of a column."""
        if not values.any():
            return self.given(name, f"{name}_{key}", title, 0, unit, "period")
        return self.given(name, f"{name}_{key}", title, values[self.graph.grid[scope]], unit, scope)

    def _apply(self, name: str, equation: Equation, key: str, unit: str = "", scope: str = "", **inputs: Any) -> str:
        title = _titled(name, equation.title)
        return self.graph.apply(equation, key, title, unit=unit, scope=scope, channel=name, **inputs)

    def _enter_sides(self, counted: Tally, stems: dict[str, str]) -> None:
        name, kind = counted.channel.name, counted.kind
        error = self._optional(name, "error", _("Error for a late calibration"), counted.error)
        if counted.logged is not None:
            self.given(name, f"{name}_logged", _("As logged, before the deviation"), counted.logged)
        if kind in ("metered", "state"):
            self._optional(name, "missing", _("Share of the hour without readings"), counted.missing)
        # Where meters of both kinds served in turn, a missing hour is filled once, from the one that read higher.
        filled = max(stems, key=lambda basis: np.nan_to_num(counted.raw[basis]).max())
        if counted.rated_bases - {filled} and self.read(name):
            wrong = _("Give the rated maximum of “%(channel)s” in the unit of its readings.")
            self.problems.append(Message(wrong, channel=counted.channel.title))
        for basis, stem in stems.items():
            unit = BASIS_UNITS.get(basis, counted.channel.unit)
            if kind == "sampled":
                low, high = self._months(counted, unit)
            else:
                low = high = self.given(name, f"{stem}_raw", SIDE_TITLES["raw"], counted.raw[basis], unit)
            self._apply(name, sides.AMOUNT_LOW, f"{stem}_low", unit, raw=low, e=error)
            if kind in ("metered", "state") and basis == filled:
                equation = sides.METERED_HIGH if kind == "metered" else sides.STATE_HIGH
                fill = self._fill(counted, stem, high, unit, "hour")
                self._apply(
                    name, equation, f"{stem}_high", unit, raw=high, e=error, missing=f"{name}_missing", fill=fill
                )
            else:
                self._apply(name, sides.AMOUNT_HIGH, f"{stem}_high", unit, raw=high, e=error)
        if kind == "spot" and counted.samples:
            self._precision(counted, counted.channel.unit)

    def _fill(self, counted: Tally, stem: str, raw: str, unit: str, scope: str) -> str:
        name = counted.channel.name
        fill = self._apply(name, sides.PEAK, f"{stem}_peak", unit, raw=raw)
        if name == "electricity_used" and counted.missing.any():
            fill = self._apply(name, sides.ELECTRICITY_FILL, f"{stem}_surcharged", unit, peak=fill)
        if counted.rated.any():
            rated = self._optional(name, "rated", _("Rated maximum"), counted.rated, unit, scope)
            fill = self._apply(name, sides.RATED_FILL, f"{stem}_fill", unit, scope, rated=rated, otherwise=fill)
        return fill

    def _precision(self, counted: Tally, unit: str) -> dict[str, str]:
        """The 90/10 test. With fewer than two samples the precision is unknown, and nothing is adjusted."""
        name, samples = counted.channel.name, counted.instants
        assert samples is not None
        self.graph.grid[f"sample:{name}"] = samples.start // HOUR
        keys = {"samples": self.given(name, f"{name}_samples", _("Samples"), samples.value, unit, f"sample:{name}")}
        steps = [(sides.SAMPLE_COUNT, ""), (sides.SAMPLE_MEAN, unit)]
        if len(samples) > 1:
            steps += [(sides.SAMPLE_DEVIATION, unit), (sides.STUDENT, ""), (sides.PRECISION, "")]
        for equation, own_unit in steps:
            keys[equation.symbol] = self._apply(name, equation, f"{name}_{equation.symbol}", own_unit, **keys)
        if len(samples) < 2:
            keys["p"] = self.given(name, f"{name}_p", _("Precision, unknown and so not applied"), 0, scope="period")
        return keys

    def _months(self, counted: Tally, unit: str) -> tuple[str, str]:
        name = counted.channel.name
        keys = self._precision(counted, unit)
        if counted.single_value:
            return keys["mean"], keys["mean"]
        keys["w"] = self._apply(name, sides.WIDENING, f"{name}_w", **keys)
        keys["n_month"] = self._apply(name, sides.SAMPLE_COUNT, f"{name}_n_month", scope="month", **keys)
        keys["mean_month"] = self._apply(name, sides.SAMPLE_MEAN, f"{name}_mean_month", unit, "month", **keys)
        keys["fill"] = self._fill(counted, name, keys["samples"], unit, "month")
        bounded = _("Months that take the bounds of the confidence interval")
        keys["bounded"] = self._optional(name, "bounded", bounded, counted.bounded, scope="month")
        low = self._apply(name, sides.MONTH_LOW, f"{name}_low_month", unit, **keys)
        return low, self._apply(name, sides.MONTH_HIGH, f"{name}_high_month", unit, **keys)

    def _convert(self, name: str, stems: dict[str, str], side: str, density: str) -> None:
        title, unit, shares = _titled(name, SIDE_TITLES[side]), CHANNELS[name].unit, []
        for basis, stem in stems.items():
            key, source = f"{name}_{side}" if len(stems) == 1 else f"{stem}_converted_{side}", f"{stem}_{side}"
            if basis:
                equation, inputs = self._conversion(name, basis, side, density)
                source = self.graph.apply(equation, key, title, unit=unit, channel=name, V=source, **inputs)
            shares.append(source)
        if len(stems) > 1:
            self.graph.apply(IN_ALL, f"{name}_{side}", title, unit=unit, scope="hour", channel=name, shares=shares)

    def _conversion(self, name: str, basis: str, side: str, density: str) -> tuple[Equation, dict[str, Any]]:
        if basis == "actual":
            conditions = {"P": self.factor("gas_pressure", side), "T": self.factor("gas_temperature", OPPOSITE[side])}
            return sides.NORMAL_VOLUME, conditions
        if basis == "wet":
            content = "dry_matter_final" if name == "sludge_final" and self.has("dry_matter_final") else "dry_matter"
            return sides.DRY_SLUDGE, {"dry_matter": self.factor(content, side)}
        if not density and side == "raw":
            lacking = _("“%(channel)s” is given by volume, so the fuel needs a density.")
            self.problems.append(Message(lacking, channel=CHANNELS[name].title))
        return sides.FUEL_MASS, {"density": density or []}

    def factor(self, name: str, side: str) -> str:
        """As `side`, but a sampled channel as read is its month's mean."""
        key = self.side(name, side)
        if key in self.graph.figures:
            return key
        return f"{name}_mean" if self.tally(name).single_value else f"{name}_mean_month"


def _titled(name: str, aspect: str) -> Message:
    return Message("%(channel)s: %(aspect)s", channel=CHANNELS[name].title, aspect=Message(aspect))

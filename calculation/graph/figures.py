"""The figures of one calculation, built up by applying equations, and worked out again for a what-if."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from calculation.constants import CONSTANTS, POA_DD
from calculation.graph.equation import TONNES, Equation, Figure
from calculation.graph.formula import Bound, parse, symbols
from calculation.messages import Message
from calculation.messages import gettext_noop as _
from calculation.plant import Plant
from calculation.plant.fields import about
from calculation.result import UsedConstant
from calculation.timeline import Timeline

DESCRIPTION = "Plant description"
IN_ALL = Equation("total = ADD(shares)", _("Sum"), source=POA_DD)
BY_SYMBOL = {constant.symbol.replace(",", "_"): name for name, constant in CONSTANTS.items()}


@dataclass(frozen=True)
class Share:
    """One system's, fuel's or use's share of a term: an equation waiting to be applied."""

    equation: Equation
    inputs: Mapping[str, Any]


def numbered(title: str, number: int) -> Message:
    return Message(_("%(title)s, no. %(number)s"), title=Message(title), number=number)


class Graph:
    def __init__(self, plant: Plant) -> None:
        self.plant = plant
        self.timeline = Timeline(plant.period.start, plant.period.end, plant.crediting_start or plant.period.start)
        self.grid = self.timeline.grid()
        self.figures: dict[str, Figure] = {}
        self.scopes: dict[str, str] = {}
        self.values: dict[str, np.ndarray] = {}
        self.constants: dict[str, UsedConstant] = {}
        self.slips: set[str] = set()

    def _keep(self, figure: Figure, values: Any) -> str:
        if figure.key in self.figures:
            raise KeyError(f"{figure.key} is defined twice")
        self.figures[figure.key], self.scopes[figure.key] = figure, figure.scope
        self.values[figure.key] = np.zeros(len(self.grid[figure.scope])) + values
        return figure.key

    def given(
        self,
        key: str,
        title: str | Message,
        values: Any,
        unit: str = "",
        scope: str = "period",
        source: str = "",
        channel: str = "",
    ) -> str:
        return self._keep(Figure(key, _text(title), unit, scope, source or DESCRIPTION, channel=channel), values)

    def stated(self, key: str, model: Any, name: str, source: str = "") -> str:
        """A number of the plant description, under the title and unit that its field has there."""
        info = type(model).model_fields[name]
        source = source or getattr(model, "source", "")
        return self.given(key, info.title, getattr(model, name), about(info).unit, source=source)

    def constant(self, name: str, overridden_as: str = "") -> str:
        """`overridden_as` names the entry of `parameters` that also overrides this constant."""
        constant, parameters = CONSTANTS[name], dict(self.plant.parameters)
        key, entry = constant.symbol.replace(",", "_"), overridden_as or name
        if key in self.figures:
            return key
        default, source = constant.under(self.plant.methodology)
        override = parameters.get(entry)
        if name == "gwp_ch4":
            scope, values = "part", [_dated(override, day.year, default) for day in self.timeline.parts]
        else:
            scope, values = "period", [default if override is None else override]
        overridden = any(value != default for value in values)
        if overridden or parameters["sources"].get(entry, "").strip():
            source = parameters["sources"].get(entry, "").strip()
        unconfirmed = constant.unconfirmed and not overridden
        title = Message(constant.title)
        self.constants[key] = UsedConstant(
            key, entry, title, list(dict.fromkeys(values)), constant.unit, source, default, overridden, unconfirmed
        )
        return self.given(key, title, values, constant.unit, scope, source or "No source given")

    def apply(
        self,
        equation: Equation,
        key: str = "",
        title: str | Message = "",
        /,
        *,
        unit: str | None = None,
        scope: str = "",
        channel: str = "",
        **bindings: Any,
    ) -> str:
        """A symbol that is not bound here means the figure or the constant of the same name."""
        key, inputs = key or equation.symbol, {}
        for symbol in symbols(parse(equation.formula)):
            bound = bindings.get(symbol, key if symbol == equation.symbol else symbol)
            if symbol not in bindings and bound != key and symbol not in self.figures:
                self.constant(BY_SYMBOL[symbol])
            inputs[symbol] = [bound] if isinstance(bound, str) else list(bound)
        source, number = equation.cited(self.plant.methodology)
        unit, scope = equation.unit if unit is None else unit, scope or equation.scope
        title = _text(title or equation.title)
        self._keep(Figure(key, title, unit, scope, source, number, equation.formula, inputs, channel), 0)
        self._work_out(self.figures[key], self.values)
        return key

    def term(self, key: str, title: str | Message, shares: Sequence[Share]) -> str:
        """The sum of some shares in each part, which is 0 where there are none."""
        if not shares:
            return self.given(key, title, 0, TONNES, "part", "Does not apply")
        if len(shares) == 1:
            return self.apply(shares[0].equation, key, title, **shares[0].inputs)
        keys = [
            self.apply(share.equation, f"{key}_{at}", numbered(share.equation.title, at), **share.inputs)
            for at, share in enumerate(shares, 1)
        ]
        first = shares[0].equation
        alike = len({share.equation.cited(self.plant.methodology) for share in shares}) == 1
        total = replace(first, statement=IN_ALL.statement) if alike else IN_ALL
        return self.apply(total, key, title, shares=keys)

    def _work_out(self, figure: Figure, values: dict[str, np.ndarray]) -> None:
        bound = Bound(figure.inputs, self.scopes, values, self.grid)
        # A formula that refers to its own previous row settles one more row with each pass.
        for _pass in range(len(values[figure.key]) if [figure.key] in figure.inputs.values() else 1):
            values[figure.key] = bound.evaluate(parse(figure.formula), figure.scope)

    def gain(self, changes: Mapping[str, Any]) -> float:
        """The tonnes by which the period's reductions would rise if some figures had other values."""
        values = self.values | {key: np.zeros_like(self.values[key]) + value for key, value in changes.items()}
        changed = set(changes)
        for key, figure in self.figures.items():
            if key not in changed and any(changed.intersection(keys) for keys in figure.inputs.values()):
                self._work_out(figure, values)
                changed.add(key)
        return float(values["ER"].sum() - self.values["ER"].sum())


def _dated(given: float | dict[int, float] | None, year: int, default: float) -> float:
    if isinstance(given, dict):
        years = [first for first in given if first <= year]
        return given[max(years)] if years else default
    return default if given is None else given


def _text(title: str | Message) -> Message:
    return title if isinstance(title, Message) else Message(title)

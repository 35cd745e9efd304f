"""Section E: each equation, in the order of working, with its numbers filled in."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta

import numpy as np
from django.utils.safestring import SafeString

from calculation.graph.equation import Figure
from calculation.result import TERMS, Result
from reports import typesetting

ROOTS = {"baseline": ["BE"], "project": ["PE"], "leakage": ["LE"], "reductions": ["MD", "ER_treatment", "credits"]}
PREFIXES = {"baseline": "BE_", "project": "PE_"}


@dataclass(frozen=True)
class Line:
    when: str
    working: str
    value: float


@dataclass(frozen=True)
class Worked:
    figure: Figure
    formula: SafeString
    lines: list[Line]
    total: float | None
    # Each symbol that the reader has not met with this meaning, and the figure it stands for.
    legend: list[tuple[str, Figure]]


@dataclass(frozen=True)
class Group:
    equations: list[Worked]
    not_applicable: list[str]


def worked_equations(result: Result) -> dict[str, Group]:
    done: set[str] = set()

    def visit(key: str) -> Iterator[Worked]:
        figure = result.figures[key]
        if key not in done and figure.formula and not figure.channel:
            done.add(key)
            for _name, below in typesetting.named_inputs(figure):
                yield from visit(below)
            yield worked(result, figure)

    def absent(prefix: str) -> list[str]:
        return [title for key, title in TERMS.items() if key.startswith(prefix) and not result.figures[key].formula]

    return {
        name: Group(
            [each for root in roots for each in visit(root)], absent(PREFIXES[name]) if name in PREFIXES else []
        )
        for name, roots in ROOTS.items()
    }


def worked(result: Result, figure: Figure) -> Worked:
    values, starts = result.values(figure.key), result.rows(figure.scope)
    if figure.scope == "hour":
        row = int(np.argmax(np.nan_to_num(values) != 0))
        rows = {row: f"Each hour; here {starts[row]:%d/%m/%Y %H:%M}"}
    elif len(values) == 1:
        rows = {0: ""}
    elif figure.scope == "part":
        ends = [start - timedelta(days=1) for start in starts[1:]] + [result.plant.period.end]
        rows = {row: f"{start:%d/%m/%Y} to {ends[row]:%d/%m/%Y}" for row, start in enumerate(starts)}
    else:
        rows = {
            row: f"{start:%Y}" if figure.scope == "vintage" else f"{start:%m/%Y}" for row, start in enumerate(starts)
        }
    lines = [Line(when, typesetting.working(result, figure.key, row), float(values[row])) for row, when in rows.items()]
    adds_up = len(lines) > 1 and figure.additive
    inputs = [(name, result.figures[key]) for name, key in typesetting.named_inputs(figure)]
    legend = [(name, each) for name, each in inputs if name != each.key or not (each.formula or name in TERMS)]
    return Worked(figure, typesetting.formula(figure), lines, float(values.sum()) if adds_up else None, legend)

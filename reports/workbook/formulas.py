"""A figure's formula in a spreadsheet's syntax."""

import ast
from collections.abc import Iterator

import numpy as np

from calculation.graph.equation import Figure
from calculation.graph.formula import AGGREGATES, Bound, parse
from calculation.graph.notation import Notation
from reports.workbook.layout import FIRST_HOUR_ROW, Layout

FUNCTIONS = {
    "MEAN": "AVERAGE({})",
    "HIGHEST": "MAX({})",
    "ROUND": "ROUND({},6)",
    "FLOOR": "ROUNDDOWN(ROUND({},6),0)",
    "STUDENT_T": "TINV(0.1,{})",
}


class CellFormula(Notation):
    """For one row of a scope. Inside an aggregate, the symbols of the `narrower` scope stand for ranges."""

    spreadsheet = True

    def __init__(self, layout: Layout, bound: Bound, scope: str, row: int, narrower: str = "") -> None:
        self.layout, self.bound, self.scope, self.row, self.narrower = layout, bound, scope, row, narrower

    def symbol(self, symbol: str) -> str:
        return (self.addends(symbol) or ["0"])[0]

    def addends(self, symbol: str) -> list[str]:
        return [self._reference(key) for key in self.bound.inputs[symbol]]

    def _reference(self, key: str) -> str:
        own = self.bound.scopes[key]
        if own == self.narrower:
            return self.layout.cells(key, *self.bound.inside(own, self.scope)[self.row])
        if own == self.scope == "hour":
            return self.layout.same_hour(key)
        row = self.row if own == self.scope else int(self.bound.around(own, self.scope)[self.row])
        return self.layout.cells(key, row, row + 1, self.scope)

    def call(self, node: ast.Call, name: str) -> str:
        writer = self
        if name == "PREVIOUS":
            series, first = node.args
            return (
                CellFormula(self.layout, self.bound, self.scope, self.row - 1).write(series)
                if self.row
                else self.write(first)
            )
        if name in AGGREGATES:
            writer = CellFormula(self.layout, self.bound, self.scope, self.row, self.bound.narrowest(node.args[0]))
            start, after = self.bound.inside(writer.narrower, self.scope)[self.row]
            if start == after:
                return "0"
            name = name if isinstance(node.args[0], ast.Name) else "SUMPRODUCT"
        return FUNCTIONS.get(name, name + "({})").format(",".join(map(writer.write, node.args)))


def formulas(layout: Layout, figure: Figure) -> Iterator[str]:
    """One for each row of the figure's scope."""
    bound, node = layout.result.bound(figure.key), parse(figure.formula)
    if figure.scope != "hour":
        yield from (CellFormula(layout, bound, figure.scope, row).write(node) for row in range(len(figure.values)))
        return
    # Within one month and part, the formulas of the hours differ only in their row.
    edges = np.union1d(bound.grid["month"], bound.grid["part"]).tolist()
    for first, after in zip(edges, [*edges[1:], len(bound.grid["hour"])], strict=True):
        pattern = CellFormula(layout, bound, "hour", first).write(node)
        yield from map(pattern.format, range(FIRST_HOUR_ROW + first + 1, FIRST_HOUR_ROW + after + 1))

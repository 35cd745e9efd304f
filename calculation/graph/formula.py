"""The value of a formula.

A formula is arithmetic on symbols, with comparisons, `and`, `or` and the functions below. Each figure has one value for
each row of its scope: the period, a vintage, a part, a month, an hour or a sample. A symbol of a wider scope stands for
the value of the row around this one. An aggregate such as `SUM` runs over the narrower rows inside this one.
`ADD(x)` adds the several figures bound to `x`. `PREVIOUS(x, first)` is `x` in the row before, or else `first`.
"""

import ast
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, reduce
from typing import Any

import numpy as np

from calculation.student import student_t

OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Eq: operator.eq,
    ast.And: np.logical_and,
    ast.Or: np.logical_or,
}
FUNCTIONS: dict[str, Callable[..., Any]] = {
    "IF": np.where,
    "MIN": np.minimum,
    "MAX": np.maximum,
    "EXP": np.exp,
    "SQRT": np.sqrt,
    # Six decimals are kept so that the last bit of a float never decides a limit or a whole tonne.
    "ROUND": lambda value: np.round(value, 6),
    "FLOOR": lambda value: np.floor(np.round(value, 6)),
    "STUDENT_T": np.vectorize(lambda freedom: student_t(max(1, int(freedom)))),
}
AGGREGATES: dict[str, Callable[[np.ndarray], Any]] = {
    "SUM": np.sum,
    "MEAN": np.mean,
    "HIGHEST": np.max,
    "COUNT": len,
    "STDEV": lambda values: np.std(values, ddof=1) if len(values) > 1 else 0,
}
WIDEST_FIRST = ("period", "vintage", "part", "month", "sample", "hour")


@cache
def parse(formula: str) -> ast.expr:
    return ast.parse(formula, mode="eval").body


@cache
def symbols(node: ast.expr) -> tuple[str, ...]:
    """The symbols of a formula, in reading order."""
    called = {call.func for call in ast.walk(node) if isinstance(call, ast.Call)}
    names = [name for name in ast.walk(node) if isinstance(name, ast.Name) and name not in called]
    return tuple(dict.fromkeys(name.id for name in sorted(names, key=lambda name: name.col_offset)))


@dataclass(frozen=True)
class Bound:
    """A formula's symbols bound to figures. `grid` has the first hour of each row of each scope; NaN is a blank."""

    inputs: Mapping[str, list[str]]
    scopes: Mapping[str, str]
    values: Mapping[str, np.ndarray]
    grid: Mapping[str, np.ndarray]

    def narrowest(self, node: ast.expr) -> str:
        scopes = [self.scopes[key] for symbol in symbols(node) for key in self.inputs[symbol]]
        return max(scopes, key=lambda scope: WIDEST_FIRST.index(scope.partition(":")[0]))

    def around(self, wider: str, scope: str) -> np.ndarray:
        """For each row of a scope, the row of the wider scope that holds it."""
        return np.searchsorted(self.grid[wider], self.grid[scope], "right") - 1

    def inside(self, narrower: str, scope: str) -> list[tuple[int, int]]:
        """For each row of a scope, the range of the narrower scope's rows that it holds."""
        edges = np.searchsorted(self.grid[narrower], self.grid[scope]).tolist()
        return list(zip(edges, [*edges[1:], len(self.grid[narrower])], strict=True))

    def figure(self, key: str, scope: str) -> np.ndarray:
        values = self.values[key]
        values = np.where(np.isnan(values), 0, values)
        return values if self.scopes[key] in (scope, "period") else values[self.around(self.scopes[key], scope)]

    def evaluate(self, node: ast.expr, scope: str) -> np.ndarray:
        with np.errstate(all="ignore"):
            return self._value(node, scope) + np.zeros(len(self.grid[scope]))

    def _value(self, node: ast.expr, scope: str) -> Any:
        match node:
            case ast.Constant(value):
                return np.float64(value)  # type: ignore[arg-type]
            case ast.Name(symbol) | ast.Call(ast.Name("ADD"), [ast.Name(symbol)]):
                return sum(self.figure(key, scope) for key in self.inputs[symbol])
            case ast.UnaryOp(ast.USub(), operand):
                return -self._value(operand, scope)
            case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]):
                return OPERATORS[type(op)](self._value(left, scope), self._value(right, scope))
            case ast.BoolOp(op, operands):
                return reduce(OPERATORS[type(op)], (self._value(operand, scope) for operand in operands))
            case ast.Call(ast.Name("PREVIOUS"), [series, first]):
                return np.concatenate([self.evaluate(first, scope)[:1], self.evaluate(series, scope)[:-1]])
            case ast.Call(ast.Name(name), [argument]) if name in AGGREGATES:
                return self._aggregate(AGGREGATES[name], argument, scope)
            case ast.Call(ast.Name(name), arguments):
                return FUNCTIONS[name](*(self._value(argument, scope) for argument in arguments))
        raise SyntaxError(ast.unparse(node))

    def _aggregate(self, function: Callable[[np.ndarray], Any], argument: ast.expr, scope: str) -> np.ndarray:
        narrower = self.narrowest(argument)
        bare = isinstance(argument, ast.Name) and self.inputs[argument.id][0]
        values = self.values[bare] if bare else self.evaluate(argument, narrower)
        groups = (values[first:after] for first, after in self.inside(narrower, scope))
        filled = (group[~np.isnan(group)] for group in groups) if bare else groups
        return np.array([function(group) if len(group) else 0 for group in filled], float)

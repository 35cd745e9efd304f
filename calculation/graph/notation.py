"""A formula as text: in symbols, with its numbers filled in, or in a spreadsheet's syntax."""

import ast
from collections.abc import Mapping

from calculation.graph.formula import AGGREGATES, Bound

ATOM = 9
# The sign in print, the sign in a spreadsheet, and how tightly it binds.
SIGNS: dict[type, tuple[str, str, int]] = {
    ast.Or: (" or ", "OR", 1),
    ast.And: (" and ", "AND", 2),
    ast.Gt: (" > ", ">", 3),
    ast.GtE: (" ≥ ", ">=", 3),
    ast.Lt: (" < ", "<", 3),
    ast.LtE: (" ≤ ", "<=", 3),
    ast.Eq: (" = ", "=", 3),
    ast.Add: (" + ", "+", 4),
    ast.Sub: (" − ", "-", 4),
    ast.Mult: (" × ", "*", 5),
    ast.Div: (" / ", "/", 5),
}
GREEK = {"eta": "η", "rho": "ρ", "phi": "φ"}


def subscripted(symbol: str) -> tuple[str, str]:
    """`eta_COD_BL` as its letter and its subscript: η and COD,BL."""
    letter, _, index = symbol.partition("_")
    return GREEK.get(letter, letter), index.replace("_", ",")


def number(value: float) -> str:
    """Enough digits to redo the sum by hand."""
    if abs(value) >= 1000:
        return f"{value:,.3f}".rstrip("0").rstrip(".")
    return f"{value + 0.0:.7g}" if abs(value) >= 1e-4 else f"{value + 0.0:.12f}".rstrip("0").rstrip(".")


class Notation:
    """A formula in symbols. Subclasses change how symbols and functions are written."""

    spreadsheet = False

    def __init__(self, inputs: Mapping[str, list[str]] | None = None) -> None:
        self.inputs = inputs

    def symbol(self, symbol: str) -> str:
        return symbol

    def addends(self, symbol: str) -> list[str]:
        return [f"Σ {symbol}"] if self.inputs is None else self.inputs[symbol]

    def call(self, node: ast.Call, name: str) -> str:
        arguments = [self.write(argument) for argument in node.args]
        names = {"SUM": "Σ", "SQRT": "√", "STUDENT_T": "t₀.₉₅", "ROUND": ""}
        return f"{names.get(name, name.lower())}({', '.join(arguments)})"

    def write(self, node: ast.expr, tightness: int = 0) -> str:
        text, own = self._written(node)
        return f"({text})" if own < tightness else text

    def _written(self, node: ast.expr) -> tuple[str, int]:
        match node:
            case ast.Constant(value):
                return str(value), ATOM
            case ast.Name(symbol):
                return self.symbol(symbol), ATOM
            case ast.UnaryOp(ast.USub(), operand):
                return ("-" if self.spreadsheet else "−") + self.write(operand, ATOM), SIGNS[ast.Mult][2]
            case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]):
                *signs, tightness = SIGNS[type(op)]
                sides = self.write(left, tightness), self.write(right, tightness + 1)
                return str(signs[self.spreadsheet]).join(sides), tightness
            case ast.BoolOp(op, operands):
                word, function, tightness = SIGNS[type(op)]
                if self.spreadsheet:
                    return f"{function}({','.join(map(self.write, operands))})", ATOM
                return word.join(self.write(operand, tightness) for operand in operands), tightness
            case ast.Call(ast.Name("ADD"), [ast.Name(symbol)]):
                addends = self.addends(symbol) or ["0"]
                *signs, tightness = SIGNS[ast.Add]
                return str(signs[self.spreadsheet]).join(addends), tightness if len(addends) > 1 else ATOM
            case ast.Call(ast.Name("ROUND"), [argument]) if not self.spreadsheet:
                return self._written(argument)
            case ast.Call(ast.Name(name)):
                return self.call(node, name), ATOM
        raise SyntaxError(ast.unparse(node))


class FilledIn(Notation):
    """A formula with the numbers of one row in place of its symbols and sums."""

    def __init__(self, bound: Bound, scope: str, row: int) -> None:
        self.bound, self.scope, self.row = bound, scope, row

    def _number(self, value: float) -> str:
        return f"(−{number(-value)})" if value < 0 else number(value)

    def symbol(self, symbol: str) -> str:
        return self.addends(symbol)[0]

    def addends(self, symbol: str) -> list[str]:
        columns = [self.bound.figure(key, self.scope) for key in self.bound.inputs[symbol]]
        return [self._number(values[min(self.row, len(values) - 1)]) for values in columns]

    def call(self, node: ast.Call, name: str) -> str:
        if name in AGGREGATES or name == "PREVIOUS":
            return self._number(self.bound.evaluate(node, self.scope)[self.row])
        return super().call(node, name)

"""An equation as its source gives it, and a figure: one named quantity of one calculation."""

from dataclasses import dataclass, field

from calculation.constants import III_H, III_I, POA_DD
from calculation.finding import Text
from calculation.graph.formula import parse
from calculation.graph.notation import Notation

TONNES = "tCO2e"


@dataclass(frozen=True)
class Equation:
    """`statement` reads `symbol = formula`. `h` and `i` are its numbers for AMS-III.H (in the PoA-DD) and AMS-III.I."""

    statement: str
    title: str
    unit: str = TONNES
    source: str = ""
    scope: str = "part"
    h: int | None = None
    i: int | None = None

    @property
    def symbol(self) -> str:
        return self.statement.partition(" = ")[0]

    @property
    def formula(self) -> str:
        return self.statement.partition(" = ")[2]

    @property
    def printed(self) -> str:
        return f"{self.symbol} = {Notation().write(parse(self.formula))}"

    def cited(self, methodology: str) -> tuple[str, int | None]:
        if self.i and (methodology == III_I or not self.h):
            return III_I, self.i
        return (f"{III_H}, {POA_DD}", self.h) if self.h else (self.source, None)


@dataclass(frozen=True)
class Figure:
    """`values` has one number for each row of `scope`; hourly ones are in the result's table instead.

    A figure without a `formula` is a constant, a figure of the plant description or, with a `channel`, a reading.
    `inputs` binds each symbol of the formula to the keys of other figures: one key, or several that are added.
    """

    key: str
    title: Text
    unit: str
    scope: str
    source: str = ""
    number: int | None = None
    formula: str = ""
    inputs: dict[str, list[str]] = field(default_factory=dict)
    channel: str = ""
    values: list[float] = field(default_factory=list)

    @property
    def citation(self) -> str:
        return f"{self.source}, equation {self.number}" if self.number else self.source

    @property
    def printed(self) -> str:
        """`key = formula`, as a reader would write it."""
        return f"{self.key} = {Notation(self.inputs).write(parse(self.formula))}" if self.formula else self.key

    @property
    def additive(self) -> bool:
        """Whether its rows add up to a meaningful total."""
        amount = self.unit in (TONNES, "tCH4", "t", "t dry", "MWh", "TJ", "kmol", "Nm3")
        return amount and self.scope in ("part", "vintage") and [self.key] not in self.inputs.values()

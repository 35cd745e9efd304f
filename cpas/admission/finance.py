"""Cash flows, IRR and NPV with and without credits, and their sensitivity. Year 0 is the year of the investment."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, cast

import pyxirr

from calculation.messages import Message
from calculation.messages import gettext_noop as _

KINDS = {
    "investment": _("Investment"),
    "cost": _("Yearly cost"),
    "revenue": _("Yearly revenue or saving"),
    "residual": _("Residual value"),
}
TOTALS = {"investment": _("All investment"), "cost": _("All yearly costs"), "revenue": _("All revenues")}
MATERIAL_SHARE = 0.2
VARIATION = 0.1


@dataclass(frozen=True)
class Line:
    """An amount in each of some years. By default: investment in year 0, residual value in the last, others yearly."""

    name: str
    kind: str
    amount: float
    first_year: int | None = None
    last_year: int | None = None
    alternative: bool = False

    @property
    def is_income(self) -> bool:
        return self.kind in ("revenue", "residual")

    @property
    def kind_label(self) -> str:
        return KINDS[self.kind]

    def years(self, horizon: int) -> range:
        first = {"investment": 0, "residual": horizon}.get(self.kind, 1) if self.first_year is None else self.first_year
        usual_last = horizon if self.kind in ("cost", "revenue") else first
        return range(first, (usual_last if self.last_year is None else self.last_year) + 1)


class Returns(NamedTuple):
    """`irr_percent` is None where no rate brings the flows to zero."""

    irr_percent: float | None
    npv: float


class Case(NamedTuple):
    without: Returns
    with_credits: Returns
    alternative: Returns
    attractive: bool


class Variation(NamedTuple):
    name: Message
    share_percent: float
    lower: Case
    higher: Case


class Year(NamedTuple):
    number: int
    costs: float
    income: float
    net: float
    tonnes: float
    net_with_credits: float
    alternative: float


def returns(flows: Sequence[float], rate: float) -> Returns:
    irr = pyxirr.irr(flows, silent=True) if min(flows) < 0 < max(flows) else None
    return Returns(None if irr is None else 100 * irr, cast(float, pyxirr.npv(rate, flows)))


@dataclass(frozen=True)
class Appraisal:
    """`tonnes` are the credits of years 1, 2, …; `rate` is a fraction."""

    lines: Sequence[Line]
    horizon: int
    rate: float
    price: float
    tonnes: Sequence[float]

    def years(self) -> list[Year]:
        def total(year: int, income: bool, alternative: bool = False) -> float:
            side = (line for line in self.lines if (line.is_income, line.alternative) == (income, alternative))
            return sum(line.amount for line in side if year in line.years(self.horizon))

        years = []
        for year in range(self.horizon + 1):
            costs, income = total(year, False), total(year, True)
            tonnes = max(0, self.tonnes[year - 1]) if 0 < year <= len(self.tonnes) else 0
            other = total(year, True, True) - total(year, False, True)
            years.append(Year(year, costs, income, income - costs, tonnes, income - costs + tonnes * self.price, other))
        return years

    def case(self) -> Case:
        """Attractiveness is judged on NPV, which agrees with the IRR test and also holds where IRR is not unique."""
        columns = zip(*((year.net, year.net_with_credits, year.alternative) for year in self.years()), strict=True)
        without, with_credits, alternative = (returns(flows, self.rate) for flows in columns)
        return Case(without, with_credits, alternative, round(without.npv - alternative.npv, 6) >= 0)

    def sensitivity(self) -> list[Variation]:
        """Each input above 20 % of its scenario's costs or revenues, 10 % lower and higher."""

        def varied(chosen: list[int], factor: float) -> Case:
            lines = [replace(x, amount=x.amount * factor) if at in chosen else x for at, x in enumerate(self.lines)]
            return replace(self, lines=lines).case()

        sums = [line.amount * len(line.years(self.horizon)) for line in self.lines]
        sides = [(line.is_income, line.alternative) for line in self.lines]
        variations = []
        for name, chosen in self._inputs():
            whole = sum(amount for amount, side in zip(sums, sides, strict=True) if side == sides[chosen[0]])
            if whole and (share := sum(sums[at] for at in chosen) / whole) > MATERIAL_SHARE:
                lower, higher = varied(chosen, 1 - VARIATION), varied(chosen, 1 + VARIATION)
                variations.append(Variation(name, 100 * share, lower, higher))
        return variations

    def _inputs(self) -> Iterator[tuple[Message, list[int]]]:
        """Each line, and each kind as a whole, so that an input split into small lines is still varied."""
        for at, line in enumerate(self.lines):
            yield Message(_("%(name)s (alternative)") if line.alternative else "%(name)s", name=line.name), [at]
        for kind, title in TOTALS.items():
            chosen = [at for at, line in enumerate(self.lines) if line.kind == kind and not line.alternative]
            if len(chosen) > 1:
                yield Message(title), chosen

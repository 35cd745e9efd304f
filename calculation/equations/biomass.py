"""Methane from biomass stored without air: the solid waste tool's first-order decay, month by month."""

from calendar import monthrange
from datetime import date

import numpy as np

from calculation.constants import SOLID_WASTE
from calculation.graph.equation import Equation
from calculation.graph.figures import Share, numbered
from calculation.messages import gettext_noop as _
from calculation.meters import Meters

STOCK = Equation(
    "stock = (PREVIOUS(stock, stock_earlier) + SUM(W) + W_earlier) * EXP(-k / 12)",
    _("Biomass not yet decayed at the month's end"),
    "t",
    SOLID_WASTE,
    "month",
)
OPENING_STOCK = Equation(
    "opening = PREVIOUS(stock, stock_earlier)",
    _("Biomass not yet decayed at the month's start"),
    "t",
    SOLID_WASTE,
    "month",
)
DECAYED = Equation(
    "decayed = (W + opening / month_hours) * (1 - EXP(-k / 12))", _("Biomass that decays"), "t", SOLID_WASTE, "hour"
)
STORED = Equation(
    "PE_biomass = phi * (1 - f) * GWP_CH4 * (1 - OX) * 16 / 12 * F_SWDS * DOC_f_SWDS * MCF * SUM(decayed) * DOC_j",
    _("Stored biomass"),
    source=SOLID_WASTE,
)
EARLIER = "Earlier periods"


def stored_biomass(meters: Meters) -> list[Share]:
    """A deposit's first month of decay is charged when it is made, and each later month's evenly over that month."""
    graph, plant, shares = meters.graph, meters.graph.plant, []
    months = graph.timeline.months
    if plant.project.stored_biomass:
        hours = [24 * monthrange(day.year, day.month)[1] for day in months]
        graph.given("month_hours", _("Hours in the month"), hours, "h", "month", "Calendar")
    for at, store in enumerate(plant.project.stored_biomass, 1):
        key, rate = store.channel, graph.constant(f"decay_{store.waste}")
        ages = {_age(month, months[0]): mass for month, mass in plant.stored_earlier.get(key, {}).items()}
        left = sum(mass * np.exp(-graph.values[rate][0] * age / 12) for age, mass in ages.items() if age)
        same_month = np.append(ages.get(0, 0), np.zeros(len(months) - 1))
        inputs = {
            "W": meters.high(key),
            "k": rate,
            "stock_earlier": graph.given(f"{key}_earlier", _("Left from earlier months"), left, "t", source=EARLIER),
            "W_earlier": graph.given(
                f"{key}_before", _("Stored earlier in the month"), same_month, "t", "month", EARLIER
            ),
        }
        for equation in (STOCK, OPENING_STOCK, DECAYED):
            title = numbered(equation.title, at)
            inputs[equation.symbol] = graph.apply(equation, f"{key}_{equation.symbol}", title, **inputs)
        inputs |= {"MCF": graph.constant(f"mcf_{store.site}"), "DOC_j": graph.constant(f"doc_{store.waste}")}
        shares.append(Share(STORED, inputs | {"f": graph.stated(f"{key}_captured", store, "captured")}))
    return shares


def _age(month: str, now: date) -> int:
    return (now.year - int(month[:4])) * 12 + now.month - int(month[5:])


def stored_so_far(meters: Meters) -> dict[str, dict[str, float]]:
    """Each store's deposits by month, for the next period."""
    graph, deposits = meters.graph, {}
    for store in graph.plant.project.stored_biomass:
        months = deposits[store.channel] = dict(graph.plant.stored_earlier.get(store.channel, {}))
        masses = np.add.reduceat(graph.values[f"{store.channel}_high"], graph.grid["month"])
        for day, mass in zip(graph.timeline.months, masses.tolist(), strict=True):
            months[f"{day:%Y-%m}"] = months.get(f"{day:%Y-%m}", 0) + mass
    return deposits

"""Figures that are given for a year, shared out over the parts of a period."""

from datetime import timedelta

from calculation.constants import RULES
from calculation.graph.equation import Equation
from calculation.graph.figures import Graph
from calculation.messages import gettext_noop as _

YEAR_SHARE = Equation("year_share = days / year_days", _("Share of the crediting year"), "", RULES)
PRO_RATA = Equation("amount = per_year * year_share", _("A yearly figure's share"), source=RULES)


def year_share(graph: Graph) -> str:
    if YEAR_SHARE.symbol not in graph.figures:
        timeline = graph.timeline
        ends = [*timeline.parts[1:], timeline.last_day + timedelta(days=1)]
        days = [(end - start).days for start, end in zip(timeline.parts, ends, strict=True)]
        years = [(end - start).days for start, end in map(timeline.crediting_year, timeline.parts)]
        graph.given("days", _("Days in the part"), days, "d", "part", "Calendar")
        graph.given("year_days", _("Days in the crediting year"), years, "d", "part", "Calendar")
        graph.apply(YEAR_SHARE)
    return YEAR_SHARE.symbol


def pro_rata(graph: Graph, key: str, title: str, model: object, name: str, source: str = "") -> str:
    yearly = graph.stated(f"{key}_per_year", model, name, source)
    return graph.apply(PRO_RATA, key, title, per_year=yearly, year_share=year_share(graph))

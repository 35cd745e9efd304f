"""The one way from a plant and its readings to credits."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from calculation.checks import plausibility
from calculation.constants import LAGOONS
from calculation.equations.baseline import add_baseline
from calculation.equations.credits import add_credits, add_treatment_reductions
from calculation.equations.lagoons import add_lagoon_terms
from calculation.equations.project import add_leakage, add_project
from calculation.equations.utilisation import reductions_from_uses
from calculation.finding import SEVERITIES
from calculation.findings.review import review
from calculation.freezing import freeze
from calculation.graph.figures import Graph
from calculation.messages import InputError, Message
from calculation.messages import gettext_noop as _
from calculation.meters import Meters
from calculation.plant import Plant, parse_plant
from calculation.readings import Readings
from calculation.result import TERMS, Result
from calculation.rows.gathering import Logbook

LARGEST = 1e15


def calculate(plant: Plant, readings: Sequence[Readings] = ()) -> Result:
    """`readings` come in the order of upload. Raises an InputError that names every conflict and missing input."""
    graph = Graph(parse_plant(plant))
    meters = Meters(graph, Logbook(plant, readings, graph.timeline))
    _add_terms(meters)
    for name in meters.logbook.names:
        if meters.read(name):
            meters.enter(name)
    if problems := meters.logbook.problems + meters.problems:
        raise InputError(*dict.fromkeys(problems))
    for key, values in graph.values.items():
        if (abs(values) > LARGEST).any() or (graph.figures[key].formula and np.isnan(values).any()):
            wrong = _("“%(figure)s” is too large to be true. Check the values and units behind it.")
            raise InputError(Message(wrong, figure=graph.figures[key].title))
    result = freeze(meters)
    findings = review(meters, result) + plausibility(meters)
    order = list(SEVERITIES)
    findings.sort(key=lambda finding: (order.index(finding.severity), -(finding.tonnes_at_stake or 0)))
    return replace(result, findings=findings)


def _add_terms(meters: Meters) -> None:
    graph = meters.graph
    if graph.plant.methodology == LAGOONS:
        add_lagoon_terms(meters)
    else:
        add_baseline(meters)
        add_project(meters)
    add_leakage(meters)
    add_treatment_reductions(graph)
    add_credits(graph, *reductions_from_uses(meters))
    for term in [term for term in TERMS if term not in graph.figures]:
        graph.term(term, TERMS[term], [])

"""Loads of fuel, sludge and biomass that may have been written down twice."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from calculation.finding import Finding
from calculation.findings.doubts import Wording
from calculation.messages import gettext_noop as _
from calculation.meters import Meters
from calculation.rows.columns import named
from calculation.rows.merging import SECOND
from calculation.rows.spans import Spans

REPEATED = Wording(
    "counted_twice",
    "warning",
    _(
        "“%(channel)s” has the same amount more than once on one date (%(when)s), first in %(here)s and %(there)s. "
        "Each counts as a load of its own."
    ),
    _("If they are separate loads, say so. If one was written down twice, upload the day's total as a correction."),
)


def _repeats(loads: Spans) -> dict[int, int]:
    """The position of each load that is like an earlier one of its date, and of that one."""
    first: dict[tuple[int, float], int] = {}
    alike = zip((loads.start // SECOND).tolist(), loads.value.tolist(), strict=True)
    return {at: first[load] for at, load in enumerate(alike) if load[1] and first.setdefault(load, at) != at}


def repeated_loads(meters: Meters) -> Iterator[Finding]:
    """Repeats that cost credit are a warning. Those that earn it block sign-off."""
    graph = meters.graph
    for name in sorted(name for name in meters.used if meters.tally(name).kind == "batch"):
        series = meters.logbook.logged(name)
        if not (repeats := _repeats(series.spans)):
            continue
        again = series.spans[list(repeats)].by_hour(graph.timeline.hours)
        bases = series.each(again.pieces, [column.unit.basis for column in series.columns])
        gain = graph.gain(
            {
                f"{stem}_raw": graph.values[f"{stem}_raw"] - again.total(again.pieces.value * (bases == basis))
                for basis, stem in meters.enter(name).items()
            }
        )
        there, here = (named(series.place(series.spans, at)) for at in next(iter(repeats.items())))
        days = np.isin(graph.grid["hour"] // 24, again.hour // 24)
        wording = replace(REPEATED, severity="blocking") if gain < 0 else REPEATED
        yield wording.finding(meters, name, days, abs(gain), "loads", here=here, there=there)

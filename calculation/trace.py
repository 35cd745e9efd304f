"""From an hour of a channel back to the rows of the uploaded files."""

from collections.abc import Sequence
from datetime import datetime

import numpy as np

from calculation.plant import Plant
from calculation.readings import Readings
from calculation.result import Place
from calculation.rows.gathering import Logbook
from calculation.timeline import HOUR, Timeline


def rows_behind(plant: Plant, readings: Sequence[Readings], channel: str, hour: datetime) -> list[Place]:
    """The readings that gave a channel's value in the hour that starts at `hour`, in order of time.

    For a counter these include the readings on either side, and for a sampled channel they are the month's samples.
    """
    timeline = Timeline(plant.period.start, plant.period.end, plant.period.start)
    logbook = Logbook(plant, readings, timeline)
    series = logbook.with_deviations(logbook.logged(channel))
    start = timeline.instant(hour)
    end = start + HOUR
    if series.kind == "sampled":
        edges = np.append(timeline.grid()["month"] * HOUR, timeline.length)
        start, end = edges[edges <= start].max(initial=0), edges[edges > start].min(initial=timeline.length)
    rows = series.spans.within(start, end)
    places = [series.place(rows, at) for at in range(len(rows))]
    counter = series.counter_readings
    if len(counter) and len(rows) and series.columns[rows.column[0]].unit.form == "counter":
        places.insert(0, series.place(counter, max(0, int(np.searchsorted(counter.start, rows.start[0], "right")) - 1)))
    return list(dict.fromkeys(places))

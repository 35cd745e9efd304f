"""The hours that a finding is about, and the tonnes that depend on it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from calculation.channels import CHANNELS
from calculation.finding import Finding, Severity
from calculation.messages import Message, Value
from calculation.messages import gettext_noop as _
from calculation.meters import Meters
from calculation.timeline import HOUR, stretches

LISTED_STRETCHES = 3


@dataclass(frozen=True)
class Wording:
    """A kind of finding. Its sentences may use `channel`, `hours` and `when`, and whatever else its caller gives."""

    code: str
    severity: Severity
    message: str
    cure: str

    def finding(
        self,
        meters: Meters,
        channel: str | None = None,
        hours: np.ndarray | None = None,
        stake: float | None = None,
        detail: str = "",
        **values: Value,
    ) -> Finding:
        timeline, start, end = meters.graph.timeline, None, None
        if channel:
            values["channel"] = CHANNELS[channel].title
        if hours is not None:
            start, end = map(timeline.day, np.flatnonzero(hours)[[0, -1]])
            values |= {"hours": float(np.count_nonzero(hours)), "when": _when(meters, hours)}
        message, cure = (
            Message(sentence, **{name: value for name, value in values.items() if f"%({name})" in sentence})
            for sentence in (self.message, self.cure)
        )
        stake = None if stake is None else round(max(0.0, stake), 3)
        return Finding(self.code, self.severity, message, cure, channel, start, end, stake, detail)


def _when(meters: Meters, hours: np.ndarray) -> Message:
    timeline, runs, texts = meters.graph.timeline, stretches(hours > 0), []
    for first, after in runs[:LISTED_STRETCHES]:
        start: Value = timeline.moment(first * HOUR)
        end: Value = timeline.moment(after * HOUR)
        if first % 24 == after % 24 == 0:
            start, end = timeline.day(first), timeline.day(after - 1)
        texts.append(
            Message("%(day)s", day=start) if start == end else Message(_("%(start)s to %(end)s"), start=start, end=end)
        )
    text = texts[0]
    for other in texts[1:]:
        text = Message("%(first)s; %(second)s", first=text, second=other)
    if len(runs) > len(texts):
        return Message(_("%(stretches)s; and %(count)s more"), stretches=text, count=len(runs) - len(texts))
    return text


def gain_if(meters: Meters, hours: np.ndarray, changes: Mapping[str, Any]) -> float:
    """The tonnes gained if some hourly figures had other values in these hours."""
    values = meters.graph.values
    return meters.graph.gain({key: np.where(hours, new, values[key]) for key, new in changes.items() if key in values})


def best_flare_efficiency(meters: Meters) -> float:
    values = meters.graph.values
    return float(max((values[key].max() for key in ("FE_open", "FE_enclosed", "FE") if key in values), default=0))


def gain_if_read(meters: Meters, name: str, hours: np.ndarray) -> float:
    """The tonnes gained if what is missing in these hours had been read, and had been like the rest of the period."""
    counted, values = meters.tally(name), meters.graph.values
    if name in ("flame", "flare_temperature"):
        return gain_if(meters, hours, {"FE": best_flare_efficiency(meters)})
    if counted.kind == "sampled":
        months = hours[meters.graph.grid["month"]]
        return gain_if(meters, months, {f"{name}_n_month": 1, f"{name}_mean_month": values[f"{name}_mean"]})
    changes: dict[str, Any] = {f"{name}_missing": 0} | ({"flow_in_range": 1} if name == "biogas_flare" else {})
    for basis, stem in meters.enter(name).items():
        raw, read = np.nan_to_num(counted.raw[basis]), 1 - counted.missing
        mean = (raw if counted.kind == "metered" else raw * read).sum() / max(read.sum(), 1e-9)
        changes[f"{stem}_raw"] = (
            raw + counted.missing * mean if counted.kind == "metered" else np.where(read, raw, mean)
        )
    return gain_if(meters, hours, changes)

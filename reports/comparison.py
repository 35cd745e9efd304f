"""Two versions of a report side by side: which terms moved, and why."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from calculation import units
from calculation.channels import CHANNELS
from calculation.messages import Message
from calculation.messages import gettext_noop as _
from calculation.plant.events import day_or_time
from calculation.result import TERMS, Result
from cpas.design.summary import differences
from cpas.design.versions import DESIGN_KEYS
from monitoring.coverage import FAMILIAR_UNITS
from reports.facts import SUBJECTS, differing
from reports.record import Facts

NOISE_T = 0.005
EVENTS = {
    "calibration_gaps": _("%(channel)s: days without a calibration, %(start)s to %(end)s, at an error of %(error)s %%"),
    "shutdowns": _("A shutdown, %(start)s to %(end)s"),
    "deviations": _("%(channel)s: a deviation, %(start)s to %(end)s"),
}
ADDED, REMOVED = _("Added: %(what)s."), _("Removed: %(what)s.")


@dataclass(frozen=True)
class Move:
    term: str
    before: float
    after: float
    causes: list[Message]

    @property
    def title(self) -> str:
        return TERMS[self.term]

    @property
    def change(self) -> float:
        return self.after - self.before


def moves(before: Result, after: Result) -> list[Move]:
    """Each moved term, with the terms, readings and constants below it that differ."""
    moved = [term for term in TERMS if abs(after.terms[term] - before.terms[term]) >= NOISE_T]
    return [
        Move(term, before.terms[term], after.terms[term], list(dict.fromkeys(_causes(before, after, term, set()))))
        for term in moved
    ]


def _differs(before: Result, after: Result, key: str) -> bool:
    old, new = before.values(key), after.values(key)
    return old.shape != new.shape or not np.allclose(old, new, rtol=1e-12, atol=0, equal_nan=True)


def _causes(before: Result, after: Result, key: str, seen: set[str]) -> Iterator[Message]:
    old, new = before.figures.get(key), after.figures.get(key)
    if not (old and new and (old.formula, old.inputs) == (new.formula, new.inputs)):
        yield Message(_("%(figure)s is worked out differently"), figure=new.title if new else Message(key))
        return
    if not new.formula:
        yield _figure_change(before, after, key)
    for below in dict.fromkeys(each for keys in new.inputs.values() for each in keys):
        if below in seen or below == key or not _differs(before, after, below):
            continue
        seen.add(below)
        figure = after.figures[below]
        if below in TERMS:
            yield Message(TERMS[below])
        elif figure.channel in before.channels and figure.channel in after.channels:
            yield _channel_change(before, after, figure.channel)
        else:
            yield from _causes(before, after, below, seen)


def _figure_change(before: Result, after: Result, key: str) -> Message:
    figure, old, new = after.figures[key], np.unique(before.values(key)), np.unique(after.values(key))
    if len(old) > 1 or len(new) > 1:
        return figure.title
    return _from_to(figure.title, old[0], new[0], figure.unit)


def _channel_change(before: Result, after: Result, name: str) -> Message:
    old, new = before.channels[name], after.channels[name]
    unit, factor = FAMILIAR_UNITS.get(new.unit, (new.unit, 1))
    for side, label in (
        ("raw", "%(channel)s"),
        ("low", _("%(channel)s, low side")),
        ("high", _("%(channel)s, high side")),
    ):
        if not np.isclose(getattr(old, side), getattr(new, side), rtol=1e-9, atol=0):
            title = Message(label, channel=new.title)
            return _from_to(title, getattr(old, side) * factor, getattr(new, side) * factor, unit)
    return Message(_("%(channel)s, in single hours"), channel=new.title)


def _from_to(title: Message, old: float, new: float, unit: str) -> Message:
    shown = f" {units.display(unit)}".rstrip()
    return Message(
        _("%(what)s: from %(old)s to %(new)s%(unit)s"), what=title, old=float(old), new=float(new), unit=shown
    )


def changes(before: Facts, after: Facts) -> list[Message]:
    """What people changed between two versions. The plant description's labels are in the active language."""
    found = list(_uploads(before, after))
    for kind in EVENTS:
        old, new = before.plant.get(kind, []), after.plant.get(kind, [])
        found += [Message(REMOVED, what=_event(kind, each)) for each in old if each not in new]
        found += [Message(ADDED, what=_event(kind, each)) for each in new if each not in old]
    designs = ({key: value for key, value in facts.plant.items() if key in DESIGN_KEYS} for facts in (before, after))
    for each in differences(*designs):
        sides = {name: getattr(each, name).replace("\n", "; ") or "–" for name in ("before", "after")}
        found.append(Message(_("%(label)s: was “%(before)s”, now “%(after)s”."), label=each.label, **sides))
    told = {"uploads", "design", "design_changes", "baseline_records"} | ({"plant"} if found else set())
    return found + [Message(SUBJECTS[name]) for name in differing(before, after) if name not in told]


def _uploads(before: Facts, after: Facts) -> Iterator[Message]:
    old, new = ({upload.name: upload for upload in facts.uploads} for facts in (before, after))
    for name in (name for name in old if name not in new):
        yield Message(_("The file %(file)s is no longer used."), file=name)
    for upload in (upload for name, upload in new.items() if name not in old):
        if upload.correction:
            corrects = _("The file %(file)s corrects earlier readings: %(reason)s")
            yield Message(corrects, file=upload.name, reason=upload.correction)
        else:
            yield Message(_("The file %(file)s was added."), file=upload.name)


def _event(kind: str, event: dict[str, Any]) -> Message:
    days = {name: day_or_time(event[name]) for name in ("start", "end")}
    channel = CHANNELS[event["channel"]].title if "channel" in event else ""
    return Message(EVENTS[kind], channel=channel, error=float(100 * event.get("error", 0)), **days)

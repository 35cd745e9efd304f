"""Calculating a period whose data is not all in yet, so that each file is checked as soon as it arrives."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from calculation.calculate import calculate
from calculation.channels import CHANNELS, header
from calculation.finding import Finding
from calculation.messages import InputError, Message
from calculation.messages import gettext_noop as _
from calculation.plant import Plant
from calculation.readings import Readings
from calculation.result import Result
from monitoring import kinds
from monitoring.record_checks import listed


class Attempt(NamedTuple):
    """`lacks` says why a report could not be calculated. Without `has_tonnes`, the result's figures mean nothing."""

    result: Result | None
    lacks: list[Finding]
    has_tonnes: bool


def attempt(plant: Plant, readings: Sequence[Readings], *, under_way: bool) -> Attempt:
    try:
        return Attempt(calculate(plant, readings), [], True)
    except InputError as error:
        problems = error.problems
    absent = [name for name in CHANNELS if any(problem.values.get("name") == name for problem in problems)]
    batches = [name for name in absent if CHANNELS[name].kind == "batch"]
    others = [name for name in absent if name not in batches]
    days: dict[str, Any] = {"start": plant.period.start, "end": plant.period.end}
    lacks = [
        Finding(
            "no_entry",
            "info" if under_way else "blocking",
            Message(
                _("“%(channel)s” has no entry yet. The running result counts it as none."), channel=CHANNELS[name].title
            ),
            Message(_("Enter the amounts, or declare that there was none.")),
            name,
            **days,
        )
        for name in batches
    ]
    if others:
        text = _("Tonnes cannot be calculated yet, as there are no readings of: %(channels)s.")
        cure = Message(_("Upload these readings, or enter them by hand."))
        lacks.append(
            Finding(
                "no_readings",
                "warning" if under_way else "blocking",
                Message(text, channels=listed(others)),
                cure,
                **days,
            )
        )
    # Any value serves, as only what is found in the other channels' own readings is kept.
    stand_ins = {header(name, CHANNELS[name].unit): CHANNELS[name].usual[0] for name in others}
    try:
        result = calculate(
            plant.model_copy(update={"declared_zero": plant.declared_zero + batches, "values": stand_ins}), readings
        )
    except InputError as error:
        return Attempt(None, lacks + refusals(error), False)
    if others:
        kept = [each for each in result.findings if each.code in kinds.ABOUT_ONE_CHANNEL and each.channel not in others]
        result = replace(
            result,
            findings=[replace(finding, tonnes_at_stake=None) for finding in kept],
            channels={name: channel for name, channel in result.channels.items() if name not in others},
            terms=dict.fromkeys(result.terms, 0.0),
        )
    return Attempt(result, lacks, not others)


def refusals(error: InputError) -> list[Finding]:
    cure = Message(_("Nothing can be calculated until this is put right in the files or the plant description."))
    return [
        Finding("refused", "blocking", problem, cure, detail=str(at)) for at, problem in enumerate(error.problems[:20])
    ]

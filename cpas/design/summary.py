"""A plant description in words, in the active language: for the Plant tab, the dossier and the monitoring report."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any, NamedTuple

from django.utils.formats import get_format
from django.utils.translation import gettext as _

from calculation.messages import Message
from calculation.plant import Plant
from calculation.plant.fields import Model
from calculation.plant.treatment import DISCHARGES
from cpas.design import outline
from cpas.design.outline import Outline, Question
from cpas.design.versions import DESIGN_KEYS, Description
from pages.wording import say

Row = tuple[str, str]


class Section(NamedTuple):
    """Each row is a label and a text, which may have several lines."""

    title: str
    rows: list[Row]


class Difference(NamedTuple):
    section: str
    label: str
    before: str
    after: str


def summary_of(plant: Plant | Mapping[str, Any]) -> list[Section]:
    if isinstance(plant, Plant):
        plant = plant.model_dump(mode="json", exclude_defaults=True, include=set(DESIGN_KEYS))
    whole = outline.to_outline(plant)
    sections = (
        Section(say(title), list(rows_of(Outline, whole, whole, names))) for title, names in outline.SECTIONS.items()
    )
    return [section for section in sections if section.rows]


def differences(before: Description, after: Description) -> list[Difference]:
    old, new = (
        {(section.title, label): text for section in summary_of(side) for label, text in section.rows}
        for side in (before, after)
    )
    return [Difference(*at, old.get(at, ""), new.get(at, "")) for at in old | new if old.get(at) != new.get(at)]


def flow_of(side: Description) -> list[tuple[str, bool]]:
    """The stations of the baseline's or the project's wastewater, each with whether its biogas is recovered."""
    stations = [*side.get("wastewater_systems", []), {"type": side.get("discharge", "none")}]
    return [(say(DISCHARGES[at["type"]]), at.get("biogas_recovery", False)) for at in stations if at["type"] != "none"]


def exact(value: float) -> str:
    """A figure with the digits that were typed, up to six decimals."""
    marks = {ord(","): get_format("THOUSAND_SEPARATOR"), ord("."): get_format("DECIMAL_SEPARATOR")}
    return f"{value:,.6f}".rstrip("0").rstrip(".").translate(marks)


def rows_of(model: type[Model], values: Description, plant: Description, only: tuple[str, ...] = ()) -> Iterator[Row]:
    values = outline.with_defaults(model, values)
    for question in outline.applicable(model, values, plant):
        value = values[question.name]
        if (only and question.name not in only) or value in (None, "", []) or (not value and value == question.default):
            continue
        if question.kind == "parts":
            for at, item in enumerate(value):
                yield question.item_title(at if len(value) > 1 else None), _lines(question.type, item, plant)
        elif question.kind != "part":
            yield question.title, _text(question, values)
        elif question.info.is_required():
            yield from rows_of(question.type, value, plant)
        else:
            yield question.title, _lines(question.type, value, plant)


def _lines(model: type[Model], values: Description, plant: Description) -> str:
    """A nested part. Its first answer names it, so that line needs no label."""
    first = outline.questions(model)[0]
    return "\n".join(
        text if label == first.title and first.type is str else f"{label}: {text}".replace("\n", "; ")
        for label, text in rows_of(model, values, plant)
    )


def _text(question: Question, values: Description) -> str:
    value, choices, unit = values[question.name], question.choices(values), question.unit(values)
    if choices:
        return "\n".join(choices[item] for item in (value if question.kind == "choices" else [value]))
    if question.type is bool:
        return _("Yes") if value else _("No")
    if question.type is date:
        return say(Message("%(day)s", day=date.fromisoformat(value)))
    if question.type in (str, int):
        return str(value)
    if unit == "fraction":
        value, unit = value * 100, "%"
    return f"{' – '.join(map(exact, value if question.kind == 'range' else [value]))} {unit}".strip()

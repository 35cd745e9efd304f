"""A description while it is being typed: nested like the real one, but its values are still text."""

from collections.abc import Iterator, Mapping
from itertools import count, takewhile
from typing import Any

from django.utils.datastructures import MultiValueDict

from calculation.plant.fields import Model
from calculation.plant.uses import CASES
from cpas.design.outline import Outline, Question, questions
from cpas.design.versions import Description

MOST_ITEMS = 20


def field_name(*path: str | int) -> str:
    return "-".join(map(str, path))


def read_draft(posted: MultiValueDict, model: type[Model] = Outline, path: tuple[str | int, ...] = ()) -> Description:
    """What a form sent. A hidden input named after each nested part says that the part is there."""
    draft: Description = {}
    for question in questions(model):
        here = (*path, question.name)
        name = field_name(*here)
        if question.kind == "parts":
            sent = takewhile(lambda item: field_name(*item) in posted, ((*here, at) for at in range(MOST_ITEMS)))
            draft[question.name] = [read_draft(posted, question.type, item) for item in sent]
        elif question.kind == "part":
            if name in posted or question.info.is_required():
                draft[question.name] = read_draft(posted, question.type, here)
        elif question.kind == "choices":
            draft[question.name] = posted.getlist(name)
        elif question.kind == "range":
            draft[question.name] = [posted.get(field_name(*here, end), "") for end in (0, 1)]
        elif name in posted:
            draft[question.name] = posted[name] in ("on", "True") if question.type is bool else posted[name]
    if "case" in draft:
        cases = {str(case): case for case in CASES.get(draft.get("methodology", ""), ())}
        draft["case"] = cases.get(draft["case"], 1)
    return draft


def _holders(
    model: type[Model], values: Description, path: tuple[str | int, ...] = ()
) -> Iterator[tuple[str, Question, Description]]:
    """Every nested part and list, by its field name, with the part that holds it."""
    for question in questions(model):
        here, value = (*path, question.name), values.get(question.name)
        if question.kind in ("part", "parts"):
            yield field_name(*here), question, values
        if question.kind == "parts":
            for at, item in zip(count(), value or ()):
                yield from _holders(question.type, item, (*here, at))
        elif question.kind == "part" and value is not None:
            yield from _holders(question.type, value, here)


def reshape(draft: Description, command: str) -> str:
    """Carry out a button's `add:NAME`, `remove:NAME:AT` or `raise:NAME:AT`. Gives the name of the part to look at."""
    verb, name, place, *_rest = (*command.split(":"), "", "")
    for _name, question, holder in [found for found in _holders(Outline, draft) if found[0] == name]:
        if question.kind == "part":
            if verb == "add":
                holder.setdefault(question.name, {})
            elif not question.info.is_required():
                holder.pop(question.name, None)
            return name
        items = holder.setdefault(question.name, [])
        at = {str(at): at for at in range(len(items))}.get(place)
        if verb == "add" and len(items) < MOST_ITEMS:
            items.append(_next_system(items) if name == "project-wastewater_systems" else {})
            return field_name(name, len(items) - 1)
        if verb == "remove" and at is not None:
            del items[at]
        elif verb == "raise" and at:
            items.insert(at - 1, items.pop(at))
            return field_name(name, at - 1)
    return name


def _next_system(systems: list[Mapping[str, Any]]) -> Description:
    """A system in series takes in what the one before lets out."""
    if not systems:
        return {"inflow": "cod_untreated", "outflow": "cod_treated"}
    inflow = systems[-1].get("outflow", "")
    return {} if inflow.endswith("_discharge") else {"inflow": inflow, "outflow": f"{inflow[:3]}_discharge"}
